#include <algorithm>

#include <sparsop/base/error.hpp>
#include <sparsop/io/hdf5/file.hpp>

namespace sparsop::io::detail {
namespace {

std::recursive_mutex& hdf5_mutex() {
  static std::recursive_mutex mutex;
  return mutex;
}

/// No exception may pass through HDF5, so a callback that throws fails instead.
template <class Work>
herr_t as_callback(const Work& work) noexcept {
  try {
    return work();
  } catch (const std::exception&) {
    return -1;
  }
}

hid_t open_for_reading(const std::filesystem::path& path) {
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  if (file >= 0) return file;
  const std::string fault = hdf5_fault();
  require(H5Fis_hdf5(path.c_str()) != 0, "this is not an HDF5 file");
  require(fault.find("to lock") == std::string::npos, "another program has it open for writing");
  sparsop::detail::fail("the file is damaged or cut short ({})", fault);
}

/// Calls `follow` with properties of access that stop at an external link, and refuses one.
template <class Follow>
auto within_file(const std::string& path, const Follow& follow) {
  const auto note = [](const char*, const char*, const char* file, const char* object, unsigned*,
                       hid_t, void* target) {
    return as_callback([&] {
      *static_cast<std::string*>(target) = fmt::format("{}:{}", file, object);
      return -1;
    });
  };
  std::string target;
  const Hdf5Handle access(H5Pcreate(H5P_LINK_ACCESS));
  check_hdf5(H5Pset_elink_cb(access, note, &target));
  const auto result = follow(access);
  require(target.empty(), "{} leads to another file, and such links are not followed; name {}",
          path, target);
  return result;
}

}  // namespace

Hdf5Session::Hdf5Session() : lock_(hdf5_mutex()) {
  H5Eget_auto2(H5E_DEFAULT, &reporter_, &reporter_data_);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Hdf5Session::~Hdf5Session() { H5Eset_auto2(H5E_DEFAULT, reporter_, reporter_data_); }

std::string hdf5_fault() {
  const auto note = [](unsigned depth, const H5E_error2_t* error, void* fault) {
    return as_callback([&] {
      if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(fault) = error->desc;
      return 0;
    });
  };
  std::string fault = "no cause is given";
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note, &fault);
  std::erase(fault, '\n');
  return fault;
}

void check_hdf5(std::int64_t result) {
  if (result < 0) sparsop::detail::fail("HDF5 reports: {}", hdf5_fault());
}

Hdf5File::Hdf5File(const std::filesystem::path& path)
    : file_(open_for_reading(path)), bytes_(static_cast<double>(file_size(path))) {}

bool Hdf5File::has(const std::string& path) const {
  return within_file(path, [&](hid_t access) { return H5Lexists(file_, path.c_str(), access); }) >
         0;
}

Hdf5Handle Hdf5File::open(const std::string& path) const {
  std::string fault;
  const hid_t object = within_file(path, [&](hid_t access) {
    const hid_t id = H5Oopen(file_, path.c_str(), access);
    if (id < 0) fault = hdf5_fault();
    return id;
  });
  require(object >= 0, "{} is damaged, or a link that leads nowhere ({})", path, fault);
  return Hdf5Handle(object);
}

std::vector<Hdf5Link> links_in(hid_t group, bool is_deep) {
  // HDF5 visits by recursion, which would overflow the stack.
  static constexpr int deepest = 256;
  const auto note = [](hid_t, const char* path, const H5L_info_t* link, void* list) {
    return as_callback([&] {
      static_cast<std::vector<Hdf5Link>*>(list)->push_back({path, link->type == H5L_TYPE_HARD});
      return std::ranges::count(std::string_view(path), '/') < deepest ? 0 : 1;
    });
  };
  std::vector<Hdf5Link> links;
  const herr_t stop = is_deep
                          ? H5Lvisit(group, H5_INDEX_NAME, H5_ITER_INC, note, &links)
                          : H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, nullptr, note, &links);
  check_hdf5(stop);
  require(stop == 0, "its groups nest more than {} deep", deepest);
  return links;
}

}  // namespace sparsop::io::detail
