// Each format, between bytes and arrays. Decoders and encoders throw an Error that names the cause.
#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

#include <sparsop/io/byte_stream.hpp>
#include <sparsop/io/file_name.hpp>
#include <sparsop/io/files.hpp>

namespace sparsop::io::detail {

/// A file to decode, whose bytes the decoder may take. They are left unread unless the format
/// needs them all at once.
struct Source : FileName {
  std::string bytes{};
  ReadOptions wanted{};
  /// The open file, if its bytes are unread.
  std::istream* unread = nullptr;

  /// The bytes in order, from wherever they are.
  ByteStream stream();
};

struct Variable {
  FileName name;
  /// This Output holds an array, not bytes.
  const Output* output = nullptr;

  /// Calls the visitor with the Array or the SparseArray.
  template <class Visitor>
  void visit(const Visitor& visitor) const {
    const auto* dense = std::get_if<Array>(&output->contents);
    dense != nullptr ? visitor(*dense) : visitor(std::get<SparseArray>(output->contents));
  }
  /// Calls it with an Array, which is a copy if the values are sparse.
  void visit_dense(const std::function<void(const Array&)>& visitor) const;
};

/// A file to fill, through the stream or else by its path. Only archives have several variables.
struct Sink {
  const std::vector<Variable>& variables;
  std::ostream& out;
  std::filesystem::path path;
};

struct Format {
  std::string_view name;
  Contents (*decode)(Source&);
  /// Null for pictures and sound, which round the values.
  void (*encode)(const Sink&) = nullptr;
  /// Refuses a variable's name or options for writing. Null if it takes neither.
  void (*check_output)(const FileName&) = nullptr;
  /// All that a file holds, whether it can be read or not. Null unless it is an archive.
  std::vector<std::string> (*list)(const std::filesystem::path&) = nullptr;
  bool needs_bytes = true;
  /// Its variables lie in groups, as in exchange/data, and it takes no options.
  bool has_groups = false;
  /// Whether the decoder takes a word and options after the file's name.
  bool reads_options = false;
  /// Whether it rounds, as pictures do, and so is not for results that others will check.
  bool is_for_signals = false;
  /// The extension of a second file that belongs with this one.
  std::string_view partner{};
  /// The Debian package without which this build has left the format out.
  std::string_view missing{};
};

enum class Use : char { reading, writing };
FileName parse_file_name(const std::filesystem::path& given);
const Format& format_of(const FileName& name, Use use);
/// The other file of a pair, as x.hdr is for x.cfl.
std::optional<std::filesystem::path> partner_of(const FileName& name);

Contents decode_table(Source& file);
void encode_table(const Sink& sink);
void check_table_output(const FileName& name);

Contents decode_matrix_market(Source& file);
void encode_matrix_market(const Sink& sink);

Contents decode_npy(Source& file);
void encode_npy(const Sink& sink);

Contents decode_npz(Source& file);
void encode_npz(const Sink& sink);
void check_npz_output(const FileName& name);
std::vector<std::string> list_npz(const std::filesystem::path& path);

Contents decode_mat(Source& source);
void encode_mat(const Sink& sink);
void check_mat_output(const FileName& name);
std::vector<std::string> list_mat(const std::filesystem::path& path);

Contents decode_hdf5(Source& source);
void encode_hdf5(const Sink& sink);
std::vector<std::string> list_hdf5(const std::filesystem::path& path);

Contents decode_nifti(Source& source);
void encode_nifti(const Sink& sink);

Contents decode_segy(Source& source);
void encode_segy(const Sink& sink);

Contents decode_cfl(Source& source);
void encode_cfl(const Sink& sink);
void encode_cfl_header(const Sink& sink);
void check_cfl_header_output(const FileName& name);

Contents decode_png(Source& file);
Contents decode_jpeg(Source& file);
Contents decode_tiff(Source& source);
Contents decode_bmp(Source& file);
Contents decode_netpbm(Source& source);
Contents decode_wav(Source& file);

/// The variable that the file name asks for, or else the archive's only variable.
std::string choose_variable(const FileName& file, const std::vector<std::string>& names);
/// The name to write a variable under: as given, or the file's own if that is an identifier, or x.
std::string written_name(const FileName& file);
bool is_identifier(std::string_view name);

/// Writes one output without the copy that a list in braces would make.
void write_one(Output output);

/// Throws what write_files would throw for these outputs, but replaces no file.
void rehearse_writing(const std::vector<Output>& outputs);

/// Refuses an array that `format`, such as "a table", cannot hold.
void require_two_axes(const Array& values, std::string_view format);

/// True where the matrix is not zero, so that true entries at one place do not add up to 2.
SparseArray as_mask(const SparseArray& values);

/// Deflate shrinks nothing by more than this, so a header that claims more is false.
inline constexpr double best_compression = 1032;

void require_finite_at(Index line, std::size_t column, Complex value);

template <Scalar T>
T narrowed(Complex value) {
  if constexpr (ComplexScalar<T>) {
    return value;
  } else {
    return value.real();
  }
}

}  // namespace sparsop::io::detail
