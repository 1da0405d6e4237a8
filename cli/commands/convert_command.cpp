#include "arguments.hpp"
#include "inputs.hpp"
#include "media_files.hpp"

namespace sparsop::cli {
namespace {

io::Output as_media(const Arguments& arguments, io::Contents contents) {
  const std::string& path = arguments.out;
  const Array values = io::dense_form(std::move(contents.values));
  require(!values.is_complex() && values.size() > 0, "{} must hold real numbers for {}",
          arguments.x, path);
  const Matrix<double> entries = values.matrix();
  const bool is_sound = !is_picture_name(path);
  const double lowest = is_sound ? -1 : 0;
  require(is_tiff_name(path) || (entries.minCoeff() >= lowest && entries.maxCoeff() <= 1),
          "{} holds values from {} to 1, but those of {} run from {} to {}", path, lowest,
          arguments.x, entries.minCoeff(), entries.maxCoeff());
  if (!is_sound) return picture_file(path, entries, {.comment = "Converted by sparsop"});
  const int usual = contents.sample_rate > 0 ? contents.sample_rate : io::SoundOptions().rate;
  return {path, io::encode_wav(entries.rows() == 1 ? entries.transpose() : entries,
                               {.rate = arguments.rate.value_or(usual)})};
}

}  // namespace

ExitCode convert_command(const Arguments& arguments) {
  const std::string& path = arguments.out;
  const bool is_sound = io::extension_of(path) == ".wav";
  require(is_sound || !arguments.rate, "--rate is for a .wav file");
  if (is_sound || is_picture_name(path)) {
    io::check_writable({}, {path});
    io::write_files({as_media(arguments, read_input(arguments.x, {.finite = true}))});
    return success;
  }
  io::check_writable({path});
  io::Values values = read_input(arguments.x).values;
  if (const auto* sparse = std::get_if<SparseArray>(&values)) {
    io::write_sparse(path, *sparse);
  } else {
    io::write_array(path, std::get<Array>(std::move(values)));
  }
  return success;
}

}  // namespace sparsop::cli
