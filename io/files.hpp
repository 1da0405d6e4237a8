// Arrays in users' files. The extension chooses the format, and after it may come a variable and
// options: data.mat:A, scan.mat:s.sinogram, scan.h5:exchange/data, b.csv:volts:decimal=comma.
#pragma once

#include <any>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <sparsop/base/sparse_array.hpp>

namespace sparsop::io {

using Values = std::variant<Array, SparseArray>;

struct Contents {
  /// Sparse if the file is.
  Values values;
  /// The values are levels from 0 to 1, or the numbers of a TIFF file. The pages of a stack are the
  /// first axis.
  bool is_picture = false;
  /// The frames in a second of sound, which has a column for each channel. For other files it is 0.
  int sample_rate = 0;
  /// The last axis of a picture holds its colours or bands.
  bool has_channels = false;
  /// The bits in a sample of a picture whose values are levels. Otherwise it is 0.
  int bits = 0;
  /// Where the values of a NIfTI or SEG-Y file lie in space and time. It is for Output::header.
  std::any header{};
};

struct ReadOptions {
  /// Refuse NaN and infinity, and say where they stand.
  bool finite = false;
  /// The expected length of a vector. It helps to tell a table's header or index from its data.
  std::optional<Index> length{};
  /// Called with a warning when the file could also be read in another way. The warning names the
  /// option that asks for the other way.
  std::function<void(const std::string&)> warn{};
  /// Keep the channels of a colour picture. Otherwise it is read in grey, with a warning.
  bool colour = false;
};

/// Throws an Error that names the file and the cause if it cannot be read, or only by guessing.
Contents read_file(const std::filesystem::path& path, const ReadOptions& options = {});
/// The values of read_file, as a dense array.
Array read_array(const std::filesystem::path& path, const ReadOptions& options = {});
Array dense_form(Values values);

/// Writes every digit, except that .cfl and SEG-Y hold single precision. It replaces the file in
/// one step, so that a failure leaves the old one whole. Move a large array in, to spare a copy.
void write_array(const std::filesystem::path& path, Array values);
void write_sparse(const std::filesystem::path& path, SparseArray values);

struct Output {
  std::filesystem::path path;
  /// An array, or the very bytes of the file.
  std::variant<Array, SparseArray, std::string> contents;
  /// From the Contents of an input. It counts if the format is the same and the shape still fits.
  std::any header{};
};

/// Writes every file in full before it replaces any. Variables of one .mat, .npz or HDF5
/// file go together.
void write_files(const std::vector<Output>& outputs);

/// Throws unless all the paths are distinct and writable, and those for arrays have a format that
/// can be written. SEG-Y, which rounds, is only for signals. Call it before long work.
void check_writable(const std::vector<std::filesystem::path>& for_arrays,
                    const std::vector<std::filesystem::path>& for_bytes = {},
                    const std::vector<std::filesystem::path>& for_signals = {});

/// Whether the name is that of a format that `write_array` takes.
bool can_hold_array(const std::filesystem::path& path);

/// The extension in lower case, with its dot.
std::string extension_of(const std::filesystem::path& path);

}  // namespace sparsop::io
