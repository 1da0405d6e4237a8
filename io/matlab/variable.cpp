#include <algorithm>
#include <array>
#include <matio.h>

#include <sparsop/base/text.hpp>
#include <sparsop/io/entries.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/matlab/variable.hpp>

namespace sparsop::io::detail {
namespace {

/// In the order of their codes. A sparse matrix is of doubles.
constexpr std::array mat_classes{"",       "cell",   "struct", "",       "char",           "double",
                                 "double", "single", "int8",   "uint8",  "int16",          "uint16",
                                 "int32",  "uint32", "int64",  "uint64", "function_handle"};

/// Takes the first name off a.b.c. Other programs than MATLAB may put dots in a name itself.
std::string take_name(std::string& names, const std::vector<std::string>& known) {
  const std::size_t dot = std::ranges::count(known, names) > 0 ? names.size() : names.find('.');
  std::string first = names.substr(0, dot);
  names.erase(0, first.size() + 1);
  return first;
}

[[noreturn]] void refuse_struct(MatReader& reader, MatRoute route, const MatHeader& header,
                                const FileName& file) {
  require(!header.fields.empty(), "{} is a struct with no fields", header.name);
  route.emplace_back();
  // Finding a field may take a pass through the file, so only the first few are tried.
  const auto tried = std::span(header.fields).first(std::min<std::size_t>(header.fields.size(), 8));
  const auto array = std::ranges::find_if(tried, [&](const std::string& field) {
    route.back() = field;
    return reader.describe(route).is_numeric();
  });
  sparsop::detail::fail("{0} is a struct with the fields {1}; choose one, as in {2}:{0}.{3}",
                        header.name, sparsop::detail::joined(header.fields),
                        file.path.filename().string(), array != tried.end() ? *array : tried[0]);
}

}  // namespace

const NumberType& MatNumbers::stored() const {
  constexpr std::array codes{"",   "i1", "u1", "i2", "u2", "i4", "u4",
                             "f4", "",   "f8", "",   "",   "i8", "u8"};
  const NumberType* found = type < codes.size() ? number_type(codes[type]) : nullptr;
  if (found == nullptr)
    sparsop::detail::fail("the MAT file is damaged: {} is no type of number", type);
  return *found;
}

std::string mat_class_name(unsigned code) {
  return code < mat_classes.size() && *mat_classes[code] != '\0' ? mat_classes[code]
                                                                 : "MATLAB object";
}

bool MatHeader::is_numeric() const {
  const auto numeric = std::span(mat_classes).subspan(MAT_C_DOUBLE, MAT_C_FUNCTION - MAT_C_DOUBLE);
  return kind == "logical" || std::ranges::count(numeric, kind) > 0;
}

void MatHeader::set_shape(Shape lengths) {
  shape = std::move(lengths);
  const auto is_one = [](Index length) { return length == 1; };
  if (shape.size() < 2 || std::all_of(shape.begin() + 2, shape.end(), is_one)) shape.resize(2, 1);
}

Array MatHeader::entries(const Shape& lengths, const std::function<MatNumbers()>& next_part) const {
  const Index count = sparsop::detail::entry_count(name, lengths);
  const auto whole_part = [&] {
    MatNumbers part = next_part();
    require(count <= part.count(), "{} claims {} entries, more than the file holds", name, count);
    return part;
  };
  // The real parts are checked before any memory is taken. An empty array need have none.
  MatNumbers part = count > 0 ? whole_part() : MatNumbers{};
  const EntryKind entry{kind == "single", is_complex, kind == "logical"};
  return filled_array(name, lengths, entry, [&](auto* values) {
    const Index parts = is_complex ? 2 : 1;
    for (Index k = 0; k < parts; ++k) {
      if (k > 0) part = whole_part();
      read_numbers(part.bytes, part.stored(), part.order, real_numbers(values) + k, count, parts);
    }
  });
}

Values MatHeader::sparse(std::span<const Index> starts, std::span<const Index> row_indices,
                         const Array& entries) const {
  require(shape.size() == 2 && std::ranges::min(shape) >= 0 && std::ssize(starts) == shape[1] + 1 &&
              starts[0] >= 0 && std::ranges::is_sorted(starts) &&
              starts.back() <= std::min<Index>(std::ssize(row_indices), entries.size()),
          "the indices of the sparse matrix {} are damaged", name);
  return entries.visit([&]<class T>(const Matrix<T>& values) {
    sparsop::detail::Triplets<T> triplets;
    triplets.reserve(starts.back());
    for (Index j = 0; j < shape[1]; ++j) {
      for (Index k = starts[j]; k < starts[j + 1]; ++k)
        triplets.emplace_back(row_indices[k], j, values(k));
    }
    const SparseArray matrix(shape[0], shape[1], triplets);
    return kind == "logical" ? as_mask(matrix) : matrix;
  });
}

Values read_mat_variable(MatReader& reader, const FileName& file) {
  std::string rest = file.variable;
  const std::vector<std::string> names = rest.empty() ? reader.candidates() : reader.variables();
  MatRoute route{choose_variable({file.path, take_name(rest, names)}, names)};
  MatHeader header = reader.describe(route);
  while (header.kind == "struct") {
    if (rest.empty() || header.fields.empty()) refuse_struct(reader, route, header, file);
    route.push_back(take_name(rest, header.fields));
    if (std::ranges::count(header.fields, route.back()) == 0)
      sparsop::detail::fail_unknown("field", route.back(), header.fields);
    header = reader.describe(route);
  }
  const bool has_elements = header.kind == "cell" || header.kind == "struct array";
  require(header.is_numeric(), "{} is not an array of numbers, but a {}{}", header.name,
          header.kind, has_elements ? "; save the element that you need as a variable" : "");
  require(rest.empty(), "{} is an array, and has no field '{}'", header.name, rest);
  return reader.read(route);
}

}  // namespace sparsop::io::detail
