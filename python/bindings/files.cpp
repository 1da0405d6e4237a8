#include "arrays.hpp"

#ifdef SPARSOP_WITHOUT_IO

void sparsop::python::bind_files(nb::module_& /*module*/) {}

#else

#include <mutex>

#include <sparsop/io/formats.hpp>
#include <sparsop/io/media.hpp>
#include <sparsop/io/media/conversion.hpp>

namespace sparsop::python {
namespace {

/// Holds Contents::header while Python has the values.
struct FileHeader {
  std::any held;
};

/// Names are bytes, as os.fsencode gives them.
std::filesystem::path file_path(const nb::bytes& name) {
  return std::string(name.c_str(), name.size());
}

nb::bytes bytes_of(const std::string& text) { return nb::bytes(text.data(), text.size()); }

std::mutex& files_mutex() {
  static std::mutex mutex;
  return mutex;
}

/// Runs work(warn) without the GIL, and returns the warnings. Some of the formats' libraries keep
/// their state in globals, so only one file is handled at a time.
template <class Work>
nb::list with_one_file(const Work& work) {
  std::vector<std::string> warnings;
  {
    const ReleasedGil released;
    const std::scoped_lock lock(files_mutex());
    work([&](const std::string& warning) { warnings.push_back(warning); });
  }
  nb::list all;
  for (const std::string& warning : warnings) all.append(bytes_of(warning));
  return all;
}

/// The arguments of SciPy's csc_array.
nb::object compressed_columns(const SparseArray& values) {
  const nb::tuple arrays = values.visit([](const auto& M) { return compressed_arrays(M); });
  nb::object entries = arrays[0];
  if (values.is_mask()) entries = entries.attr("astype")("bool");
  return nb::make_tuple(nb::make_tuple(entries, arrays[1], arrays[2]),
                        nb::make_tuple(values.rows(), values.cols()));
}

nb::tuple read_named_file(const nb::bytes& name, bool colour) {
  const std::filesystem::path path = file_path(name);
  io::Contents file;
  const nb::list warnings = with_one_file(
      [&](const auto& warn) { file = io::read_file(path, {.warn = warn, .colour = colour}); });
  auto* dense = std::get_if<Array>(&file.values);
  return nb::make_tuple(
      dense != nullptr ? to_shaped_numpy(std::move(*dense))
                       : compressed_columns(std::get<SparseArray>(file.values)),
      nb::make_tuple(file.is_picture, file.sample_rate, file.has_channels, file.bits,
                     file.header.has_value() ? nb::cast(FileHeader{file.header}) : nb::none()),
      warnings);
}

using FileFacts = std::tuple<bool, int, bool, int, std::optional<FileHeader>>;

nb::list write_named_file(const nb::bytes& name, nb::handle values, bool is_mask,
                          const FileFacts& facts, bool colour, std::optional<int> bits,
                          std::optional<int> rate) {
  const auto& [is_picture, sample_rate, has_channels, own_bits, header] = facts;
  io::Contents file{Array(), is_picture, sample_rate, has_channels, own_bits};
  if (header) file.header = header->held;
  if (SparseArray* sparse = nullptr; nb::try_cast(values, sparse)) {
    file.values = is_mask ? io::detail::as_mask(*sparse) : *sparse;
  } else {
    file.values = copy_of(nb::cast<Strided>(values));
  }
  const std::filesystem::path path = file_path(name);
  return with_one_file([&](const auto& warn) {
    io::detail::write_converted(std::move(file), {path, "the array", colour, bits, rate, warn});
  });
}

}  // namespace

void bind_files(nb::module_& module) {
  const nb::class_<FileHeader> header(module, "FileHeader");
  module.def("read_file", &read_named_file, "name"_a, "colour"_a);
  module.def("write_file", &write_named_file, "name"_a, "values"_a, "is_mask"_a, "facts"_a,
             "colour"_a, "bits"_a.none(), "rate"_a.none());
  module.def("file_of", [](const nb::bytes& name) {
    return bytes_of(io::detail::parse_file_name(file_path(name)).path.string());
  });
  module.def("is_picture_name",
             [](const nb::bytes& name) { return io::is_picture_name(file_path(name)); });
}

}  // namespace sparsop::python

#endif
