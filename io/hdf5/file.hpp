// The HDF5 library, for its own files and for MAT files of version 7.3.
#pragma once

#include <filesystem>
#include <hdf5.h>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

namespace sparsop::io::detail {

/// Holds the library for one thread, and keeps it from printing. Sessions may nest.
class Hdf5Session {
 public:
  Hdf5Session();
  ~Hdf5Session();
  Hdf5Session(const Hdf5Session&) = delete;
  Hdf5Session& operator=(const Hdf5Session&) = delete;

 private:
  std::unique_lock<std::recursive_mutex> lock_;
  /// How the program itself has HDF5 report faults.
  H5E_auto2_t reporter_ = nullptr;
  void* reporter_data_ = nullptr;
};

/// The cause of the last call's failure, in HDF5's words.
std::string hdf5_fault();
/// Throws that cause if the result is negative.
void check_hdf5(std::int64_t result);

/// An open file, object, attribute, type, space or list of properties.
class Hdf5Handle {
 public:
  explicit Hdf5Handle(hid_t id) : id_(id) { check_hdf5(id); }
  Hdf5Handle(Hdf5Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  ~Hdf5Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

struct Hdf5Link {
  std::string path;
  /// As opposed to a soft or an external link, which only names its target.
  bool is_hard;
};

/// A file to read. It never opens another: any file could be named in it.
class Hdf5File {
 public:
  explicit Hdf5File(const std::filesystem::path& path);

  double bytes() const { return bytes_; }
  bool has(const std::string& path) const;
  Hdf5Handle open(const std::string& path) const;

 private:
  Hdf5Session session_;
  Hdf5Handle file_;
  double bytes_;
};

/// The links in a group, by name. If `is_deep`, also those of its groups, each visited once.
std::vector<Hdf5Link> links_in(hid_t group, bool is_deep);

}  // namespace sparsop::io::detail
