// Version 7.3 is HDF5 with the axes reversed. Structs and sparse matrices are groups.
#include <algorithm>

#include <sparsop/base/text.hpp>
#include <sparsop/io/hdf5/dataset.hpp>
#include <sparsop/io/matlab/versions.hpp>

namespace sparsop::io::detail {
namespace {

/// Reads an attribute of one value, in the given type.
void read_attribute(const Hdf5Handle& attribute, hid_t type, void* value) {
  require(H5Sget_simple_extent_npoints(Hdf5Handle(H5Aget_space(attribute))) == 1,
          "an attribute of the MAT file is damaged");
  check_hdf5(H5Aread(attribute, type, value));
}

std::optional<Index> count_attribute(hid_t object, const char* name) {
  if (H5Aexists(object, name) <= 0) return std::nullopt;
  std::int64_t count = 0;
  read_attribute(Hdf5Handle(H5Aopen(object, name, H5P_DEFAULT)), H5T_NATIVE_INT64, &count);
  return count;
}

bool has_matlab_class(hid_t object) { return H5Aexists(object, "MATLAB_class") > 0; }

/// The class name is read in its stored type, since a conversion may replace its last letter by a
/// null.
std::string matlab_class(hid_t object, const std::string& name) {
  require(has_matlab_class(object),
          "{} has no attribute MATLAB_class, so its type and order are unknown", name);
  const Hdf5Handle attribute(H5Aopen(object, "MATLAB_class", H5P_DEFAULT));
  const Hdf5Handle type(H5Aget_type(attribute));
  require(H5Tget_class(type) == H5T_STRING, "the class of {} is damaged", name);
  if (H5Tis_variable_str(type) > 0) {
    char* letters = nullptr;
    read_attribute(attribute, type, static_cast<void*>(&letters));
    const std::unique_ptr<void, herr_t (*)(void*)> owner(letters, H5free_memory);
    return letters != nullptr ? letters : "";
  }
  std::string text(H5Tget_size(type), '\0');
  read_attribute(attribute, type, text.data());
  return text.substr(0, std::min(text.find('\0'), text.find(' ')));
}

std::vector<std::string> mat_members(hid_t group) {
  std::vector<std::string> names;
  for (const Hdf5Link& link : links_in(group, false)) {
    // #refs# and #subsystem# hold parts of other variables.
    if (!link.path.starts_with('#')) names.push_back(link.path);
  }
  return names;
}

class Mat73Reader : public MatReader {
 public:
  explicit Mat73Reader(const std::filesystem::path& path) : file_(path) {}

  std::vector<std::string> variables() override { return mat_members(file_.open("/")); }

  MatHeader describe(const MatRoute& route) override {
    const std::string path = sparsop::detail::joined(route, "/");
    const Hdf5Handle object = file_.open(path);
    MatHeader header{sparsop::detail::joined(route, ".")};
    header.kind = matlab_class(object, header.name);
    if (header.kind != "struct" || H5Iget_type(object) != H5I_GROUP) return header;
    header.fields = mat_members(object);
    if (!header.fields.empty() && is_field_of_array(file_.open(path + '/' + header.fields[0])))
      header.kind = "struct array";
    return header;
  }

  Values read(const MatRoute& route) override {
    const std::string path = sparsop::detail::joined(route, "/");
    const Hdf5Handle object = file_.open(path);
    MatHeader header = describe(route);
    if (const std::optional<Index> rows = count_attribute(object, "MATLAB_sparse"))
      return read_sparse(header, path, *rows);
    const bool is_empty = count_attribute(object, "MATLAB_empty").value_or(0) != 0;
    Array values = is_empty ? read_empty(header, path) : entries(path);
    header.set_shape(values.shape());
    if (header.kind == "logical") values = as_mask(values);
    return std::move(values).reshaped(header.shape);
  }

 private:
  /// In a struct array, a field refers to its value in each element, and has no class.
  static bool is_field_of_array(hid_t field) {
    return !has_matlab_class(field) && H5Iget_type(field) == H5I_DATASET &&
           H5Tget_class(Hdf5Handle(H5Dget_type(field))) == H5T_REFERENCE;
  }

  Array entries(const std::string& path) const { return Hdf5Dataset(file_, path).read_reversed(); }
  std::vector<Index> indices(const std::string& path) const {
    return as_indices(path, entries(path));
  }

  /// The dataset holds the lengths of the axes.
  Array read_empty(const MatHeader& header, const std::string& path) const {
    const Shape lengths = indices(path);
    require(std::ranges::count(lengths, 0) > 0, "the size of {} is damaged", header.name);
    return filled_array(header.name, lengths, {.is_single = header.kind == "single"}, [](void*) {});
  }

  Values read_sparse(MatHeader& header, const std::string& path, Index rows) const {
    const std::vector<Index> starts = indices(path + "/jc");
    require(rows < Index{1} << 53, "{} claims a size of {}, which is too large", header.name, rows);
    header.set_shape({rows, std::ssize(starts) - 1});
    // A matrix of zeros need have nothing else.
    if (starts.empty() || starts.back() == 0) return header.sparse(starts, {}, Array());
    return header.sparse(starts, indices(path + "/ir"), entries(path + "/data"));
  }

  Hdf5File file_;
};

}  // namespace

std::unique_ptr<MatReader> mat73_reader(const std::filesystem::path& path) {
  return std::make_unique<Mat73Reader>(path);
}

}  // namespace sparsop::io::detail
