#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <limits>

#include <sparsop/base/memory.hpp>
#include <sparsop/base/staged_file.hpp>
#include <sparsop/io/entries.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/matlab/session.hpp>
#include <sparsop/io/matlab/versions.hpp>

namespace sparsop::io::detail {
namespace {

enum class MatVersion : char { plain, compressed, hdf5 };

std::optional<MatVersion> version_in(const FileName& name) {
  const std::array declared{ParameterInfo{"version", {}, {}}};
  const ParameterReader reader("a MAT file", declared, name.options);
  if (!reader.has("version")) return std::nullopt;
  return static_cast<MatVersion>(reader.choice("version", {"5", "7", "7.3"}));
}

/// A variable as matio takes it. Real entries are borrowed, and complex ones are taken apart.
class MatStorage {
 public:
  explicit MatStorage(const Array& values) : MatStorage(values.shape(), values.is_mask()) {
    values.visit_stored([&](const auto& entries) { keep(entries.data(), entries.size()); });
  }

  explicit MatStorage(const SparseArray& values)
      : MatStorage({values.rows(), values.cols()}, values.is_mask()) {
    values.visit([&](const auto& M) {
      require(std::max(M.rows(), M.nonZeros()) <= std::numeric_limits<std::int32_t>::max(),
              "the sparse matrix is too large for a MAT file");
      keep(M.valuePtr(), M.nonZeros());
      rows_.assign(M.innerIndexPtr(), M.innerIndexPtr() + M.nonZeros());
      starts_.assign(M.outerIndexPtr(), M.outerIndexPtr() + M.cols() + 1);
    });
  }

  double bytes() const {
    return static_cast<double>(entry_bytes_ + (4 * (rows_.size() + starts_.size())));
  }

  void write(mat_t* file, const std::string& name, bool compresses) {
    mat_complex_split_t parts{copy_.data(), copy_.data() + (copy_.size() / 2)};
    void* data = is_complex_ ? static_cast<void*>(&parts) : const_cast<void*>(borrowed_);
    if (is_mask_) data = copy_.data();
    const auto count = static_cast<mat_uint32_t>(rows_.size());
    mat_sparse_t sparse{std::max(count, 1U),
                        rows_.data(),
                        count,
                        starts_.data(),
                        static_cast<mat_uint32_t>(starts_.size()),
                        count,
                        data};
    const bool is_sparse = !starts_.empty();
    const int flags =
        MAT_F_DONT_COPY_DATA | (is_complex_ ? MAT_F_COMPLEX : 0) | (is_mask_ ? MAT_F_LOGICAL : 0);
    const MatVariable variable(Mat_VarCreate(name.c_str(), is_sparse ? MAT_C_SPARSE : class_, type_,
                                             static_cast<int>(size_.size()), size_.data(),
                                             is_sparse ? &sparse : data, flags),
                               Mat_VarFree);
    if (!variable) throw std::bad_alloc();
    MatSession::check(Mat_VarWrite(file, variable.get(),
                                   compresses ? MAT_COMPRESSION_ZLIB : MAT_COMPRESSION_NONE) == 0);
  }

 private:
  /// A vector is a column.
  MatStorage(const Shape& shape, bool is_mask)
      : size_(shape.begin(), shape.end()), is_mask_(is_mask) {
    if (size_.size() == 1) size_.push_back(1);
  }

  template <class T>
  void keep(const T* entries, Index count) {
    using Real = typename Eigen::NumTraits<T>::Real;
    entry_bytes_ = count * (is_mask_ ? 1 : sizeof(T));
    if (is_mask_) {
      copy_ = truth_bytes(entries, count);
      return;
    }
    class_ = std::same_as<Real, float> ? MAT_C_SINGLE : MAT_C_DOUBLE;
    type_ = std::same_as<Real, float> ? MAT_T_SINGLE : MAT_T_DOUBLE;
    is_complex_ = ComplexScalar<T>;
    borrowed_ = entries;
    if (!is_complex_) return;
    sparsop::detail::require_memory("the array", 2 * static_cast<double>(entry_bytes_));
    copy_.resize(entry_bytes_);
    for (Index i = 0; i < count; ++i) {
      const std::array<Real, 2> parts{std::real(entries[i]), std::imag(entries[i])};
      std::memcpy(&copy_[i * sizeof(Real)], parts.data(), sizeof(Real));
      std::memcpy(&copy_[(count + i) * sizeof(Real)], &parts[1], sizeof(Real));
    }
  }

  std::vector<std::size_t> size_;
  bool is_mask_;
  bool is_complex_ = false;
  matio_classes class_ = MAT_C_UINT8;
  matio_types type_ = MAT_T_UINT8;
  std::size_t entry_bytes_ = 0;
  const void* borrowed_ = nullptr;
  /// The bytes of a mask, or the real parts and then the imaginary ones.
  std::string copy_;
  std::vector<mat_uint32_t> rows_;
  std::vector<mat_uint32_t> starts_;
};

}  // namespace

void check_mat_output(const FileName& name) {
  version_in(name);
  const std::string field = name.variable.substr(name.variable.rfind('.') + 1);
  require(field == name.variable || !is_identifier(field),
          "a field of a struct cannot be written; name a variable, as in {}:{}",
          name.path.filename().string(), field);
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
  if (version != MatVersion::hdf5) {
    std::ifstream again(sink.path, std::ios::binary);
    require_whole_mat5(again);
  }
  MatSession::check(list_mat(sink.path).size() == stored.size());
}

}  // namespace sparsop::io::detail
