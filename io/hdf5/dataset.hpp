#pragma once

#include <array>

#include <sparsop/io/entries.hpp>
#include <sparsop/io/hdf5/file.hpp>
#include <sparsop/io/slabs.hpp>

namespace sparsop::io::detail {

/// The names of the real and the imaginary member of a compound type.
using PartNames = std::array<std::string, 2>;

/// The type in memory of one of the four scalars.
Hdf5Handle hdf5_scalar(EntryKind kind, const PartNames& parts);
Hdf5Handle hdf5_space(const Shape& shape);
/// The dataset's space, with the slab selected.
Hdf5Handle hdf5_selection(hid_t dataset, const Slab& slab);

class Hdf5Dataset {
 public:
  Hdf5Dataset(const Hdf5File& file, std::string path);

  /// What it holds in place of an array of numbers, such as "text". Empty if it can be read.
  const std::string& obstacle() const { return obstacle_; }
  /// A scalar has one axis.
  const Shape& shape() const { return shape_; }

  /// With the indices that C and NumPy give the entries.
  Array read() const;
  /// With the axes reversed, as MATLAB and Fortran see them, which is the order of an Array.
  Array read_reversed() const;

 private:
  std::string inspect();
  std::string inspect_type(hid_t type);
  void require_readable() const;
  Shape chunk() const;
  void read_into(void* entries, Index count, hid_t selection, hid_t memory) const;

  std::string path_;
  double file_bytes_;
  Hdf5Handle dataset_;
  Hdf5Handle properties_;
  Shape shape_;
  EntryKind kind_;
  PartNames parts_;
  std::string obstacle_;
};

}  // namespace sparsop::io::detail
