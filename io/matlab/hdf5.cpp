#include <algorithm>
#include <array>
#include <hdf5.h>

#include <sparsop/base/text.hpp>
#include <sparsop/io/matlab/hdf5.hpp>
#include <sparsop/io/matlab/session.hpp>
#include <sparsop/io/matlab/variable.hpp>

namespace sparsop::io::detail {
namespace {

/// An open file, object, attribute, type or space.
class Hdf5Handle {
 public:
  explicit Hdf5Handle(hid_t id) : id_(id) {
    if (id < 0) MatSession::check(false);
  }
  ~Hdf5Handle() { H5Idec_ref(id_); }
  Hdf5Handle(const Hdf5Handle&) = delete;
  Hdf5Handle& operator=(const Hdf5Handle&) = delete;

  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

Hdf5Handle open_hdf5(const std::filesystem::path& path) {
  return Hdf5Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
}

/// Reads an attribute of one value, in the given type.
void read_attribute(const Hdf5Handle& attribute, hid_t type, void* value) {
  MatSession::check(H5Sget_simple_extent_npoints(Hdf5Handle(H5Aget_space(attribute))) == 1 &&
                    H5Aread(attribute, type, value) >= 0);
}

std::optional<std::uint64_t> count_attribute(hid_t object, const char* name) {
  if (H5Aexists(object, name) <= 0) return std::nullopt;
  std::uint64_t count = 0;
  read_attribute(Hdf5Handle(H5Aopen(object, name, H5P_DEFAULT)), H5T_NATIVE_UINT64, &count);
  return count;
}

/// The class name is read in its stored type, since a conversion may replace its last letter by a
/// null.
std::string matlab_class(hid_t object, const std::string& name) {
  require(H5Aexists(object, "MATLAB_class") > 0,
          "{} has no attribute MATLAB_class, so its type and order are unknown", name);
  const Hdf5Handle attribute(H5Aopen(object, "MATLAB_class", H5P_DEFAULT));
  const Hdf5Handle type(H5Aget_type(attribute));
  MatSession::check(H5Tget_class(type) == H5T_STRING);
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

/// The names of the real and the imaginary member of a compound type.
std::array<std::string, 2> complex_members(hid_t type, const std::string& name) {
  std::array<std::string, 2> parts;
  for (unsigned i = 0; i < 2 && H5Tget_nmembers(type) == 2; ++i) {
    const std::unique_ptr<char, herr_t (*)(void*)> member(H5Tget_member_name(type, i),
                                                          H5free_memory);
    MatSession::check(member != nullptr);
    const std::string word = sparsop::detail::lower_case(member.get());
    if (word == "real" || word == "re" || word == "r") parts[0] = member.get();
    if (word == "imag" || word == "im" || word == "i") parts[1] = member.get();
  }
  require(!parts[0].empty() && !parts[1].empty(),
          "the entries of {} are records, but not of a real and an imaginary part", name);
  return parts;
}

class Hdf5Variable {
 public:
  Hdf5Variable(const std::filesystem::path& path, const std::string& name)
      : path_(path),
        file_(open_hdf5(path)),
        object_(H5Oopen(file_, name.c_str(), H5P_DEFAULT)),
        header_{name} {}

  Values read() {
    constexpr std::array numeric{"double", "single", "logical", "int8",  "uint8", "int16",
                                 "uint16", "int32",  "uint32",  "int64", "uint64"};
    const std::string kind = matlab_class(object_, header_.name);
    if (std::ranges::count(numeric, kind) == 0) refuse_mat_variable(header_.name, kind);
    header_.is_logical = kind == "logical";
    if (const auto rows = count_attribute(object_, "MATLAB_sparse")) return read_sparse(*rows);
    if (count_attribute(object_, "MATLAB_empty").value_or(0) != 0) return read_empty();
    header_.set_size(lengths_of(object_));
    return header_.dense(entries(object_, header_.rows, header_.cols));
  }

 private:
  /// The lengths of the axes in MATLAB's order, which is the reverse of HDF5's.
  static std::vector<std::uint64_t> lengths_of(hid_t dataset) {
    std::array<hsize_t, H5S_MAX_RANK> lengths{};
    const Hdf5Handle space(H5Dget_space(dataset));
    const int axes = H5Sget_simple_extent_dims(space, lengths.data(), nullptr);
    MatSession::check(axes >= 0 && H5Sget_simple_extent_type(space) != H5S_NULL);
    return {lengths.rend() - axes, lengths.rend()};
  }

  static Index count_of(hid_t dataset) {
    const Index count = H5Sget_simple_extent_npoints(Hdf5Handle(H5Dget_space(dataset)));
    MatSession::check(count >= 0);
    return count;
  }

  template <class T>
  Matrix<T> read_as(hid_t type, hid_t dataset, Index rows, Index cols) const {
    header_.require_room(static_cast<double>(rows) * static_cast<double>(cols), sizeof(T), path_,
                         true);
    Matrix<T> values = Matrix<T>::Zero(rows, cols);
    MatSession::check(values.size() == 0 ||
                      H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) >= 0);
    return values;
  }

  Array entries(hid_t dataset, Index rows, Index cols) const {
    const Hdf5Handle stored(H5Dget_type(dataset));
    if (H5Tget_class(stored) != H5T_COMPOUND)
      return Array::owning(read_as<double>(H5T_NATIVE_DOUBLE, dataset, rows, cols));
    const auto [real, imaginary] = complex_members(stored, header_.name);
    const Hdf5Handle pair(H5Tcreate(H5T_COMPOUND, sizeof(Complex)));
    H5Tinsert(pair, real.c_str(), 0, H5T_NATIVE_DOUBLE);
    H5Tinsert(pair, imaginary.c_str(), sizeof(double), H5T_NATIVE_DOUBLE);
    return Array::owning(read_as<Complex>(pair, dataset, rows, cols));
  }

  std::vector<Index> indices(hid_t dataset) const {
    const auto list = read_as<std::int64_t>(H5T_NATIVE_INT64, dataset, count_of(dataset), 1);
    return {list.data(), list.data() + list.size()};
  }

  /// The dataset holds the lengths of the axes.
  Values read_empty() {
    const std::vector<Index> lengths = indices(object_);
    header_.set_size({lengths.begin(), lengths.end()});
    MatSession::check(header_.rows == 0 || header_.cols == 0);
    return header_.dense(Matrix<double>(header_.rows, header_.cols));
  }

  Values read_sparse(std::uint64_t rows) {
    const auto member = [&](const char* name) {
      return Hdf5Handle(H5Dopen2(object_, name, H5P_DEFAULT));
    };
    const std::vector<Index> starts = indices(member("jc"));
    header_.set_size({rows, starts.size() - 1});
    // A matrix of zeros need have nothing else.
    if (starts.back() == 0) return header_.sparse(starts, {}, Array());
    const Hdf5Handle data = member("data");
    return header_.sparse(starts, indices(member("ir")), entries(data, count_of(data), 1));
  }

  const std::filesystem::path& path_;
  Hdf5Handle file_;
  Hdf5Handle object_;
  MatHeader header_;
};

}  // namespace

std::vector<std::string> list_hdf5_mat(const std::filesystem::path& path) {
  const Hdf5Handle file = open_hdf5(path);
  H5G_info_t root{};
  MatSession::check(H5Gget_info(file, &root) >= 0);
  std::vector<std::string> names;
  for (hsize_t i = 0; i < root.nlinks; ++i) {
    std::array<char, 1024> name{};
    MatSession::check(H5Lget_name_by_idx(file, ".", H5_INDEX_NAME, H5_ITER_INC, i, name.data(),
                                         name.size(), H5P_DEFAULT) > 0);
    // #refs# and #subsystem# hold parts of other variables.
    if (name[0] != '#') names.emplace_back(name.data());
  }
  return names;
}

Values read_hdf5_mat(const std::filesystem::path& path, const std::string& name) {
  return Hdf5Variable(path, name).read();
}

}  // namespace sparsop::io::detail
