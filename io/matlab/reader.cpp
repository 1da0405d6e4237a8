// Numeric variables of MATLAB files. Those before version 7.3 go through matio.
#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <fstream>

#include <sparsop/io/formats.hpp>
#include <sparsop/io/matlab/elements.hpp>
#include <sparsop/io/matlab/hdf5.hpp>
#include <sparsop/io/matlab/session.hpp>
#include <sparsop/io/matlab/variable.hpp>
#include <sparsop/io/table/octave.hpp>

namespace sparsop::io::detail {
namespace {

template <class Stored>
double stored_entry(const void* data, Index i) {
  Stored entry = 0;
  std::memcpy(&entry, static_cast<const char*>(data) + (i * sizeof(Stored)), sizeof(Stored));
  return static_cast<double>(entry);
}

struct MatType {
  unsigned code;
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

/// The real or the imaginary parts of a variable.
struct MatPart {
  unsigned type;
  const void* data;

  /// `values` is a matrix, or one part of a complex one.
  template <class Entries>
  void copy_to(Entries&& values) const {
    if (values.size() == 0) return;
    const auto* stored = std::ranges::find(mat_types, type, &MatType::code);
    if (stored == mat_types.end() || data == nullptr) MatSession::check(false);
    for (Index i = 0; i < values.size(); ++i) values(i) = stored->entry(data, i);
  }
};

Array mat_entries(const matvar_t& variable, const void* data, Index rows, Index cols,
                  const std::optional<MatPart>& imaginary = {}) {
  const unsigned type = variable.data_type;
  if (variable.isComplex == 0) {
    Matrix<double> values(rows, cols);
    MatPart{type, data}.copy_to(values);
    return Array::owning(std::move(values));
  }
  const mat_complex_split_t parts =
      data != nullptr ? *static_cast<const mat_complex_split_t*>(data) : mat_complex_split_t{};
  Matrix<Complex> values(rows, cols);
  MatPart{type, parts.Re}.copy_to(values.real());
  imaginary.value_or(MatPart{type, parts.Im}).copy_to(values.imag());
  return Array::owning(std::move(values));
}

Values sparse_variable(const matvar_t& variable, const MatHeader& header,
                       const std::filesystem::path& path, mat_ft version) {
  MatSession::check(variable.data != nullptr);
  const auto& sparse = *static_cast<const mat_sparse_t*>(variable.data);
  const auto indices = [](const mat_uint32_t* list, mat_uint32_t count) {
    return std::vector<Index>(list, list + (list != nullptr ? count : 0));
  };
  Index count = sparse.ndata;
  MatElement element;
  std::optional<MatPart> imaginary;
  if (variable.isComplex != 0 && version == MAT_FT_MAT5 && count > 0) {
    element = sparse_imaginary_parts(path, header.name);
    imaginary = {element.type, element.bytes.data()};
    count = std::min(count, element.count);
  }
  return header.sparse(indices(sparse.jc, sparse.njc), indices(sparse.ir, sparse.nir),
                       mat_entries(variable, sparse.data, count, 1, imaginary));
}

Values read_with_matio(mat_t* file, const std::filesystem::path& path, const std::string& name) {
  const MatVariable info(Mat_VarReadInfo(file, name.c_str()), Mat_VarFree);
  MatSession::check(true);
  if (!info) refuse_mat_variable(name);
  const bool is_sparse = info->class_type == MAT_C_SPARSE;
  if (!is_sparse && (info->class_type < MAT_C_DOUBLE || info->class_type > MAT_C_UINT64))
    refuse_mat_variable(name, info->class_type == MAT_C_STRUCT ? "struct" : "");
  MatHeader header{.name = name, .is_logical = info->isLogical != 0};
  header.set_size({info->dims, info->dims + info->rank});
  const auto stored = static_cast<double>(Mat_SizeOfClass(info->class_type));
  header.require_room(
      static_cast<double>(is_sparse ? 1 : header.rows) * static_cast<double>(header.cols),
      (8 + stored) * (info->isComplex != 0 ? 2 : 1), path,
      info->compression != MAT_COMPRESSION_NONE);

  const MatVariable variable(Mat_VarRead(file, name.c_str()), Mat_VarFree);
  MatSession::check(variable != nullptr);
  // Version 4 gives the size of a sparse matrix only with its entries.
  header.set_size({variable->dims, variable->dims + variable->rank});
  if (is_sparse) return sparse_variable(*variable, header, path, Mat_GetVersion(file));
  return header.dense(mat_entries(*variable, variable->data, header.rows, header.cols));
}

/// Octave saves in formats of its own, whatever the file is called.
MatFile open_mat(const std::filesystem::path& path) {
  std::string front(1024, '\0');
  std::ifstream(path, std::ios::binary).read(front.data(), std::ssize(front));
  const bool is_text =
      front.starts_with("# Created by Octave") || (front.starts_with('#') && is_octave_text(front));
  require(!is_text && !front.starts_with("Octave-1-"),
          "this is Octave's {} format, not MATLAB's; write it with save -v7",
          is_text ? "text" : "binary");
  return MatSession::open(path);
}

}  // namespace

std::vector<std::string> list_mat(const std::filesystem::path& path) {
  const MatSession session;
  const MatFile file = open_mat(path);
  const mat_ft version = Mat_GetVersion(file.get());
  if (version == MAT_FT_MAT73) return list_hdf5_mat(path);
  return version == MAT_FT_MAT5 ? list_mat_elements(path) : MatSession::names_in(file.get());
}

Contents decode_mat(Source& source) {
  const MatSession session;
  const MatFile file = open_mat(source.path);
  const mat_ft version = Mat_GetVersion(file.get());
  if (version == MAT_FT_MAT73)
    return {read_hdf5_mat(source.path, choose_variable(source, list_hdf5_mat(source.path)))};
  // matio passes over objects, so the only array needs no name even beside one.
  std::vector<std::string> names = MatSession::names_in(file.get());
  if (version == MAT_FT_MAT5 && (names.size() != 1 || !source.variable.empty()))
    names = list_mat_elements(source.path);
  return {read_with_matio(file.get(), source.path, choose_variable(source, names))};
}

}  // namespace sparsop::io::detail
