#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <limits>

#include <sparsop/base/staged_file.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/matlab/session.hpp>

namespace sparsop::io::detail {
namespace {

enum class MatVersion : char { plain, compressed, hdf5 };

std::optional<MatVersion> version_in(const FileName& name) {
  const std::array declared{ParameterInfo{"version", {}, {}}};
  const ParameterReader reader("a MAT file", declared, name.options);
  if (!reader.has("version")) return std::nullopt;
  return static_cast<MatVersion>(reader.choice("version", {"5", "7", "7.3"}));
}

/// A variable as matio takes it, with the real and imaginary parts apart.
class MatStorage {
 public:
  explicit MatStorage(const Array& values)
      : MatStorage(values.rows(), values.cols(), values.is_mask()) {
    values.visit([&](const auto& entries) { keep(entries.data(), entries.size()); });
  }

  explicit MatStorage(const SparseArray& values)
      : MatStorage(values.rows(), values.cols(), values.is_mask()) {
    values.visit([&](const auto& M) {
      require(std::max(M.rows(), M.nonZeros()) <= std::numeric_limits<std::int32_t>::max(),
              "the sparse matrix is too large for a MAT file");
      keep(M.valuePtr(), M.nonZeros());
      rows_.assign(M.innerIndexPtr(), M.innerIndexPtr() + M.nonZeros());
      starts_.assign(M.outerIndexPtr(), M.outerIndexPtr() + M.cols() + 1);
    });
  }

  double bytes() const {
    return (8 * static_cast<double>(real_.size() + imaginary_.size())) +
           (4 * static_cast<double>(rows_.size() + starts_.size()));
  }

  void write(mat_t* file, const std::string& name, bool compresses) {
    mat_complex_split_t parts{real_.data(), imaginary_.data()};
    void* data = is_complex_ ? static_cast<void*>(&parts) : real_.data();
    if (is_mask_) data = truths_.data();
    const auto count = static_cast<mat_uint32_t>(rows_.size());
    mat_sparse_t sparse{std::max(count, 1U),
                        rows_.data(),
                        count,
                        starts_.data(),
                        static_cast<mat_uint32_t>(starts_.size()),
                        count,
                        data};
    const bool is_sparse = !starts_.empty();
    const matio_classes dense_class = is_mask_ ? MAT_C_UINT8 : MAT_C_DOUBLE;
    const int flags =
        MAT_F_DONT_COPY_DATA | (is_complex_ ? MAT_F_COMPLEX : 0) | (is_mask_ ? MAT_F_LOGICAL : 0);
    const MatVariable variable(Mat_VarCreate(name.c_str(), is_sparse ? MAT_C_SPARSE : dense_class,
                                             is_mask_ ? MAT_T_UINT8 : MAT_T_DOUBLE, 2, size_.data(),
                                             is_sparse ? &sparse : data, flags),
                               Mat_VarFree);
    if (!variable) throw std::bad_alloc();
    MatSession::check(Mat_VarWrite(file, variable.get(),
                                   compresses ? MAT_COMPRESSION_ZLIB : MAT_COMPRESSION_NONE) == 0);
  }

 private:
  MatStorage(Index rows, Index cols, bool is_mask)
      : size_{static_cast<std::size_t>(rows), static_cast<std::size_t>(cols)}, is_mask_(is_mask) {}

  template <class T>
  void keep(const T* entries, Index count) {
    is_complex_ = ComplexScalar<T>;
    for (Index i = 0; i < count; ++i) {
      is_mask_ ? truths_.push_back(entries[i] != T(0) ? 1 : 0)
               : real_.push_back(std::real(entries[i]));
      if (is_complex_) imaginary_.push_back(std::imag(entries[i]));
    }
  }

  std::array<std::size_t, 2> size_;
  bool is_mask_;
  bool is_complex_ = false;
  std::vector<double> real_;
  std::vector<double> imaginary_;
  std::vector<std::uint8_t> truths_;
  std::vector<mat_uint32_t> rows_;
  std::vector<mat_uint32_t> starts_;
};

}  // namespace

void check_mat_output(const FileName& name) {
  version_in(name);
  require(is_identifier(written_name(name)), "MATLAB takes no variable named '{}'", name.variable);
}

void encode_mat(const Sink& sink) {
  std::vector<MatStorage> stored;
  MatVersion version = MatVersion::compressed;
  double bytes = 0;
  for (const Variable& variable : sink.variables) {
    variable.visit([&](const auto& values) { bytes += stored.emplace_back(values).bytes(); });
    version = version_in(variable.name).value_or(version);
  }
  if (bytes > 2e9) version = MatVersion::hdf5;  // The others count bytes in 31 bits.

  // matio does not check what it writes, so the room is claimed beforehand.
  sparsop::detail::claim_room(sink.path, (1.01 * bytes) + 16384);
  const MatSession session;
  MatFile file(Mat_CreateVer(sink.path.c_str(), nullptr,
                             version == MatVersion::hdf5 ? MAT_FT_MAT73 : MAT_FT_MAT5),
               Mat_Close);
  require(file != nullptr, "{}", sparsop::detail::last_system_error());
  for (std::size_t i = 0; i < stored.size(); ++i) {
    stored[i].write(file.get(), written_name(sink.variables[i].name),
                    version == MatVersion::compressed);
  }
  MatSession::check(Mat_Close(file.release()) == 0);
  // Another program may have taken that room since.
  const MatFile again = MatSession::open(sink.path);
  for (const Variable& variable : sink.variables) {
    const MatVariable copy(Mat_VarRead(again.get(), written_name(variable.name).c_str()),
                           Mat_VarFree);
    MatSession::check(copy != nullptr);
  }
}

}  // namespace sparsop::io::detail
