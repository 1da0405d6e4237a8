// Datasets of HDF5 files, by their paths.
#include <algorithm>

#include <sparsop/base/text.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/hdf5/dataset.hpp>

namespace sparsop::io::detail {
namespace {

struct DatasetListing {
  /// The paths of the datasets that can be read.
  std::vector<std::string> arrays;
  /// Those with their shapes, and then the other datasets and the links.
  std::vector<std::string> descriptions;
};

/// `group` is empty for the whole file.
DatasetListing datasets_below(const Hdf5File& file, const std::string& group) {
  DatasetListing listing;
  std::vector<std::string> others;
  for (const Hdf5Link& link : links_in(file.open(group.empty() ? "/" : group), true)) {
    const std::string path = group.empty() ? link.path : group + '/' + link.path;
    if (!link.is_hard) {
      others.push_back(path + " (a link)");
    } else if (H5Iget_type(file.open(path)) != H5I_DATASET) {
      continue;
    } else if (const Hdf5Dataset dataset(file, path); !dataset.obstacle().empty()) {
      others.push_back(fmt::format("{} ({})", path, dataset.obstacle()));
    } else {
      listing.arrays.push_back(path);
      listing.descriptions.push_back(
          fmt::format("{} ({})", path, sparsop::detail::shape_text(dataset.shape())));
    }
  }
  std::ranges::move(others, std::back_inserter(listing.descriptions));
  return listing;
}

std::string shortened_list(std::vector<std::string> words) {
  constexpr std::size_t most = 40;
  if (const std::size_t count = words.size(); count > most) {
    words.resize(most);
    words.push_back(fmt::format("and {} more", count - most));
  }
  return words.empty() ? "no dataset" : sparsop::detail::joined(words);
}

/// The dataset that the file name asks for, or else the only array in the file.
std::string choose_dataset(const Hdf5File& file, const FileName& name) {
  const std::string& path = name.variable;
  if (!path.empty() && !file.has(path)) {
    const DatasetListing all = datasets_below(file, "");
    if (sparsop::detail::closest_name(path, all.arrays))
      sparsop::detail::fail_unknown("dataset", path, all.arrays);
    sparsop::detail::fail("unknown dataset '{}'; the file holds {}", path,
                          shortened_list(all.descriptions));
  }
  if (!path.empty() && H5Iget_type(file.open(path)) != H5I_GROUP) return path;

  const DatasetListing listing = datasets_below(file, path);
  if (path.empty() && listing.arrays.size() == 1) return listing.arrays[0];
  const std::string held = fmt::format("{} holds {}", path.empty() ? "it" : "the group " + path,
                                       shortened_list(listing.descriptions));
  require(!listing.arrays.empty(), "there is no array to read: {}", held);
  sparsop::detail::fail("{}; choose one, as in {}:{}", held, name.path.filename().string(),
                        listing.arrays[0]);
}

bool has_attributes(hid_t object) {
  const auto stop = [](hid_t, const char*, const H5A_info_t*, void*) { return 1; };
  return H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, stop, nullptr) != 0;
}

}  // namespace

Contents decode_hdf5(Source& source) {
  const Hdf5File file(source.path);
  return {Hdf5Dataset(file, choose_dataset(file, source)).read()};
}

// A group with members is not listed, because writing them makes it again.
std::vector<std::string> list_hdf5(const std::filesystem::path& path) {
  const Hdf5File file(path);
  const Hdf5Handle root = file.open("/");
  bool is_annotated = has_attributes(root);
  std::vector<std::string> names;
  for (const Hdf5Link& link : links_in(root, true)) {
    if (link.is_hard) {
      const Hdf5Handle object = file.open(link.path);
      is_annotated = is_annotated || has_attributes(object);
      if (H5Iget_type(object) == H5I_GROUP && !links_in(object, false).empty()) continue;
    }
    names.push_back(link.path);
  }
  if (is_annotated) names.emplace_back("HDF5 attributes");
  return names;
}

}  // namespace sparsop::io::detail
