// Version 4 has matrices alone, and goes through matio.
#include <sparsop/base/memory.hpp>
#include <sparsop/io/matlab/session.hpp>
#include <sparsop/io/matlab/versions.hpp>

namespace sparsop::io::detail {
namespace {

class Mat4Reader : public MatReader {
 public:
  explicit Mat4Reader(const std::filesystem::path& path)
      : file_(MatSession::open(path)), file_bytes_(static_cast<double>(file_size(path))) {}

  std::vector<std::string> variables() override {
    std::vector<std::string> names;
    Mat_Rewind(file_.get());
    while (const MatVariable next{Mat_VarReadNextInfo(file_.get()), Mat_VarFree}) {
      if (next->name != nullptr && *next->name != '\0') names.emplace_back(next->name);
    }
    MatSession::check(true);
    return names;
  }

  MatHeader describe(const MatRoute& route) override {
    const MatVariable info(Mat_VarReadInfo(file_.get(), route[0].c_str()), Mat_VarFree);
    MatSession::check(info != nullptr);
    MatHeader header{route[0], mat_class_name(info->class_type)};
    header.is_sparse = info->class_type == MAT_C_SPARSE;
    if (header.kind == "double" && info->data_type == MAT_T_SINGLE) header.kind = "single";
    header.set_shape({info->dims, info->dims + info->rank});
    return header;
  }

  Values read(const MatRoute& route) override {
    MatHeader header = describe(route);
    const auto count = static_cast<double>(sparsop::detail::entry_count(header.name, header.shape));
    require(count <= file_bytes_, "{} claims {} entries, more than the file holds", header.name,
            count);
    sparsop::detail::require_memory(header.name, 16 * count);
    const MatVariable variable(Mat_VarRead(file_.get(), route[0].c_str()), Mat_VarFree);
    MatSession::check(variable != nullptr);
    // Only the entries of a sparse matrix give its size, and tell whether it is complex.
    header.set_shape({variable->dims, variable->dims + variable->rank});
    header.is_complex = variable->isComplex != 0;
    if (!header.is_sparse) return entries(header, header.shape, *variable, variable->data);

    MatSession::check(variable->data != nullptr);
    const auto& sparse = *static_cast<const mat_sparse_t*>(variable->data);
    const auto indices = [](const mat_uint32_t* list, mat_uint32_t length) {
      return std::vector<Index>(list, list + (list != nullptr ? length : 0));
    };
    return header.sparse(indices(sparse.jc, sparse.njc), indices(sparse.ir, sparse.nir),
                         entries(header, {sparse.ndata}, *variable, sparse.data));
  }

 private:
  static Array entries(const MatHeader& header, const Shape& shape, const matvar_t& variable,
                       const void* data) {
    const std::size_t bytes =
        sparsop::detail::entry_count(header.name, shape) * Mat_SizeOf(variable.data_type);
    bool is_first = true;
    return header.entries(shape, [&] {
      const void* part = data;
      if (header.is_complex && data != nullptr) {
        const auto& parts = *static_cast<const mat_complex_split_t*>(data);
        part = std::exchange(is_first, false) ? parts.Re : parts.Im;
      }
      MatSession::check(part != nullptr);
      return MatNumbers{variable.data_type, std::endian::native,
                        std::string_view(static_cast<const char*>(part), bytes)};
    });
  }

  MatFile file_;
  double file_bytes_;
};

}  // namespace

std::unique_ptr<MatReader> mat4_reader(const std::filesystem::path& path) {
  return std::make_unique<Mat4Reader>(path);
}

}  // namespace sparsop::io::detail
