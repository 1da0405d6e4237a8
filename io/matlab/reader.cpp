// Numeric variables of MATLAB files, through matio.
#include <algorithm>
#include <cstdint>
#include <span>

#include <sparsop/io/formats.hpp>
#include <sparsop/io/matlab/session.hpp>
#include <sparsop/operators/base/memory.hpp>

namespace sparsop::io::detail {
namespace {

template <class Stored>
double stored_entry(const void* data, Index i) {
  return static_cast<double>(static_cast<const Stored*>(data)[i]);
}

struct MatType {
  matio_types code;
  double (*entry)(const void*, Index);
};

constexpr std::array mat_types{MatType{MAT_T_DOUBLE, stored_entry<double>},
                               MatType{MAT_T_SINGLE, stored_entry<float>},
                               MatType{MAT_T_INT8, stored_entry<std::int8_t>},
                               MatType{MAT_T_UINT8, stored_entry<std::uint8_t>},
                               MatType{MAT_T_INT16, stored_entry<std::int16_t>},
                               MatType{MAT_T_UINT16, stored_entry<std::uint16_t>},
                               MatType{MAT_T_INT32, stored_entry<std::int32_t>},
                               MatType{MAT_T_UINT32, stored_entry<std::uint32_t>},
                               MatType{MAT_T_INT64, stored_entry<std::int64_t>},
                               MatType{MAT_T_UINT64, stored_entry<std::uint64_t>}};

/// Calls build(value_at), where that gives the double or complex entries of `data`.
template <class Build>
Values with_entries(const matvar_t& variable, const void* data, const Build& build) {
  const auto* type = std::ranges::find(mat_types, variable.data_type, &MatType::code);
  const auto entry = [&](const void* part, Index i) {
    if (type == mat_types.end() || part == nullptr) MatSession::check(false);
    return type->entry(part, i);
  };
  if (variable.isComplex == 0) return build([&](Index i) { return entry(data, i); });
  const mat_complex_split_t parts =
      data != nullptr ? *static_cast<const mat_complex_split_t*>(data) : mat_complex_split_t{};
  return build([&](Index i) { return Complex(entry(parts.Re, i), entry(parts.Im, i)); });
}

Values dense_variable(const matvar_t& variable, Index rows, Index cols) {
  return with_entries(variable, variable.data, [&](const auto& value_at) {
    Matrix<decltype(value_at(0))> values(rows, cols);
    for (Index i = 0; i < values.size(); ++i) values(i) = value_at(i);
    return variable.isLogical != 0 ? Array(values.real().array() != 0.0)
                                   : Array::owning(std::move(values));
  });
}

Values sparse_variable(const matvar_t& variable, Index rows, Index cols) {
  MatSession::check(variable.data != nullptr);
  const auto& sparse = *static_cast<const mat_sparse_t*>(variable.data);
  const std::span starts(sparse.jc, sparse.jc != nullptr ? sparse.njc : 0);
  require(std::ssize(starts) == cols + 1 && std::ranges::is_sorted(starts) &&
              starts.back() <= std::min(sparse.nir, sparse.ndata),
          "the indices of the sparse matrix {} are damaged", variable.name);
  return with_entries(variable, sparse.data, [&](const auto& value_at) {
    sparsop::detail::Triplets<decltype(value_at(0))> entries;
    entries.reserve(starts.back());
    for (Index j = 0; j < cols; ++j) {
      for (Index k = starts[j]; k < starts[j + 1]; ++k)
        entries.emplace_back(sparse.ir[k], j, value_at(k));
    }
    return SparseArray(rows, cols, entries, variable.isLogical != 0);
  });
}

/// Judges a variable by its header, before any memory is set aside for it.
void require_readable(const matvar_t& info, const std::filesystem::path& path,
                      bool may_be_compressed) {
  const bool is_sparse = info.class_type == MAT_C_SPARSE;
  require(is_sparse || (info.class_type >= MAT_C_DOUBLE && info.class_type <= MAT_C_UINT64),
          "{} is not an array of numbers", info.name);
  require(info.rank == 2, "{0} has {1} dimensions; save a vector, as {0}(:), or a matrix",
          info.name, info.rank);
  const double count =
      static_cast<double>(is_sparse ? 1 : info.dims[0]) * static_cast<double>(info.dims[1]);
  const auto bytes = static_cast<double>(std::filesystem::file_size(path));
  require(count <= bytes * (may_be_compressed ? best_compression : 1) &&
              std::max(info.dims[0], info.dims[1]) < std::size_t{1} << 53,
          "{} claims to be {} x {}, more than the file can hold", info.name, info.dims[0],
          info.dims[1]);
  const auto stored = static_cast<double>(Mat_SizeOfClass(info.class_type));
  sparsop::detail::require_memory(info.name, count * (8 + stored) * (info.isComplex != 0 ? 2 : 1));
}

}  // namespace

std::vector<std::string> list_mat(const std::filesystem::path& path) {
  const MatSession session;
  return MatSession::names_in(MatSession::open(path).get());
}

Contents decode_mat(Source& source) {
  const MatSession session;
  const MatFile file = MatSession::open(source.path);
  const std::string name = choose_variable(source, MatSession::names_in(file.get()));
  const MatVariable info(Mat_VarReadInfo(file.get(), name.c_str()), Mat_VarFree);
  MatSession::check(info != nullptr);
  require_readable(
      *info, source.path,
      info->compression != MAT_COMPRESSION_NONE || Mat_GetVersion(file.get()) == MAT_FT_MAT73);
  const MatVariable variable(Mat_VarRead(file.get(), name.c_str()), Mat_VarFree);
  MatSession::check(variable != nullptr);
  const auto rows = static_cast<Index>(variable->dims[0]);
  const auto cols = static_cast<Index>(variable->dims[1]);
  return {(variable->class_type == MAT_C_SPARSE ? sparse_variable : dense_variable)(*variable, rows,
                                                                                    cols)};
}

}  // namespace sparsop::io::detail
