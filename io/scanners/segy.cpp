// SEG-Y, through segyio: a textual header, a binary header, perhaps more textual headers, and then
// traces of equal length, each behind a header of its own.
#include <algorithm>
#include <array>
#include <climits>
#include <memory>
#include <segyio/segy.h>

#include <sparsop/base/memory.hpp>
#include <sparsop/base/staged_file.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/numpy/npy.hpp>
#include <sparsop/io/scanners/single.hpp>

namespace sparsop::io::detail {
namespace {

using SegyFile = std::unique_ptr<segy_file, int (*)(segy_file*)>;
using TraceHeader = std::array<char, SEGY_TRACE_HEADER_SIZE>;
/// segyio ends the text with a null.
using TextualHeader = std::array<char, SEGY_TEXT_HEADER_SIZE + 1>;

/// All of a file but its samples, in big-endian order.
struct SegyHeaders {
  std::vector<TextualHeader> texts;
  std::array<char, SEGY_BINARY_HEADER_SIZE> binary{};
  std::vector<TraceHeader> traces;
  /// Of the array, whose last axis holds the samples of a trace.
  Shape shape;

  int field(int byte) const {
    std::int32_t value = 0;
    segy_get_bfield(binary.data(), byte, &value);
    return value;
  }
};

struct SampleFormat {
  int code;
  std::string_view in_numpy;
};

/// Those of revision 2 but the obsolete 4, and the integers of three bytes. IBM's floats, which
/// are 1, become IEEE's.
constexpr std::array sample_formats{
    SampleFormat{1, "f4"},  SampleFormat{2, "i4"},  SampleFormat{3, "i2"}, SampleFormat{5, "f4"},
    SampleFormat{6, "f8"},  SampleFormat{8, "i1"},  SampleFormat{9, "i8"}, SampleFormat{10, "u4"},
    SampleFormat{11, "u2"}, SampleFormat{12, "u8"}, SampleFormat{16, "u1"}};

void check_segyio(int code) {
  if (code != SEGY_OK) sparsop::detail::fail("{}", sparsop::detail::last_system_error());
}

SegyFile open_segy(const std::filesystem::path& path, const char* mode) {
  SegyFile file(segy_open(path.c_str(), mode), segy_close);
  check_segyio(file ? SEGY_OK : SEGY_FOPEN_ERROR);
  return file;
}

/// The field that begins at this byte of each header, counting from 1.
std::vector<std::int32_t> trace_field(const std::vector<TraceHeader>& headers, Index byte) {
  std::vector<std::int32_t> values;
  for (const TraceHeader& header : headers) {
    require(
        segy_get_field(header.data(), static_cast<int>(byte), &values.emplace_back()) == SEGY_OK,
        "no field of a trace's header begins at byte {}", byte);
  }
  return values;
}

/// Lines x traces in a line, and x offsets if a place has several traces.
Shape cube_of(const std::vector<TraceHeader>& headers, const Source& source) {
  const std::vector<ParameterInfo> declared{{"iline", +SEGY_TR_INLINE, {}},
                                            {"xline", +SEGY_TR_CROSSLINE, {}}};
  const ParameterReader bytes("a cube", declared, source.options);
  auto line = trace_field(headers, bytes.integer("iline", 1, SEGY_TRACE_HEADER_SIZE));
  auto place = trace_field(headers, bytes.integer("xline", 1, SEGY_TRACE_HEADER_SIZE));
  const auto offset = trace_field(headers, SEGY_TR_OFFSET);
  const auto first_run = [](const std::vector<std::int32_t>& numbers) {
    return std::ranges::find_if(numbers, [&](int n) { return n != numbers[0]; }) - numbers.begin();
  };
  const bool is_by_crossline = first_run(place) > first_run(line);
  if (is_by_crossline) std::swap(line, place);

  const Index traces = std::ssize(headers);
  const Index in_line = first_run(line);
  const Index offsets = first_run(place);
  bool is_cube =
      traces % in_line == 0 && in_line % offsets == 0 && (offsets == 1 || first_run(offset) == 1);
  for (Index t = 0; is_cube && t < traces; ++t) {
    const Index first_in_line = t - (t % in_line);
    is_cube = line[t] == line[first_in_line] && place[t] == place[(t % in_line) - (t % offsets)] &&
              (offsets == 1 || offset[t] == offset[t % offsets]);
  }
  require(is_cube,
          "its traces do not fill a grid of inlines and crosslines; leave out :cube, or give the "
          "bytes of their numbers, as in :cube:iline=9:xline=21");
  if (is_by_crossline) source.wanted.warn("it is sorted by crossline, which is the first axis");
  Shape shape{traces / in_line, in_line / offsets};
  if (offsets > 1) shape.push_back(offsets);
  return shape;
}

/// Numbers the inlines, crosslines and offsets from 1. A matrix is one inline.
SegyHeaders new_segy_headers(const Shape& shape) {
  constexpr int microseconds = 4000;
  constexpr int revision_1 = 0x100;
  constexpr int cards = 40;
  SegyHeaders headers{.texts = {{}}, .traces = {}, .shape = shape};
  std::array<std::string_view, cards> text{"WRITTEN BY SPARSOP",
                                           "INLINE AT BYTE 189, CROSSLINE AT BYTE 193"};
  text[cards - 2] = "SEG Y REV1";
  text[cards - 1] = "END TEXTUAL HEADER";
  char* end = headers.texts[0].data();
  for (int i = 0; i < cards; ++i) end = fmt::format_to(end, "C{:2} {:76}", i + 1, text.at(i));

  const auto samples = static_cast<int>(shape.back());
  segy_set_bfield(headers.binary.data(), SEGY_BIN_INTERVAL, microseconds);
  segy_set_bfield(headers.binary.data(), SEGY_BIN_SAMPLES, samples);
  segy_set_bfield(headers.binary.data(), SEGY_BIN_SEGY_REVISION, revision_1);
  segy_set_bfield(headers.binary.data(), SEGY_BIN_TRACE_FLAG, 1);  // All have one length.

  Shape grid(shape.begin(), shape.end() - 1);
  if (grid.size() == 1) grid.insert(grid.begin(), 1);
  grid.resize(3, 1);
  headers.traces.resize(grid[0] * grid[1] * grid[2]);
  for (Index t = 0; t < std::ssize(headers.traces); ++t) {
    const auto set = [&](int byte, Index value) {
      segy_set_field(headers.traces[t].data(), byte, static_cast<std::int32_t>(value));
    };
    set(SEGY_TR_SEQ_LINE, t + 1);
    set(SEGY_TR_SEQ_FILE, t + 1);
    set(SEGY_TR_TRACE_ID, 1);  // Seismic data.
    set(SEGY_TR_SAMPLE_COUNT, samples);
    set(SEGY_TR_SAMPLE_INTER, microseconds);
    set(SEGY_TR_INLINE, (t / grid[2] / grid[1]) + 1);
    set(SEGY_TR_CROSSLINE, (t / grid[2] % grid[1]) + 1);
    set(SEGY_TR_OFFSET, (t % grid[2]) + 1);
  }
  return headers;
}

void write_segy(const Array& values, const SegyHeaders& headers,
                const std::filesystem::path& path) {
  SegyFile file = open_segy(path, "r+b");
  auto binary = headers.binary;
  segy_set_bfield(binary.data(), SEGY_BIN_FORMAT, SEGY_IEEE_FLOAT_4_BYTE);
  check_segyio(segy_write_binheader(file.get(), binary.data()));
  for (int i = 0; i < std::ssize(headers.texts); ++i)
    check_segyio(segy_write_textheader(file.get(), i, headers.texts[i].data()));

  const long first = segy_trace0(binary.data());
  const Index samples = headers.shape.back();
  const auto bytes = static_cast<int>(samples * sizeof(float));
  // With the axes reversed, the traces lie end to end in the order of the file.
  values.transposed().visit_stored([&]<class T>(const Matrix<T>& entries) {
    Vector<float> trace;
    for (int t = 0; t < std::ssize(headers.traces); ++t) {
      trace = In<T>(entries.data() + (t * samples), samples).real().template cast<float>();
      segy_from_native(SEGY_IEEE_FLOAT_4_BYTE, samples, trace.data());
      check_segyio(segy_write_traceheader(file.get(), t, headers.traces[t].data(), first, bytes));
      check_segyio(segy_writetrace(file.get(), t, trace.data(), first, bytes));
    }
  });
  check_segyio(segy_close(file.release()));
}

}  // namespace

Contents decode_segy(Source& source) {
  const bool as_cube = source.variable == "cube";
  require(as_cube || source.variable.empty(), "a SEG-Y file takes :cube, not :{}", source.variable);
  require(as_cube || source.options.empty(), "options go with :cube");
  std::error_code is_a_pipe;
  const auto size = static_cast<Index>(std::filesystem::file_size(source.path, is_a_pipe));
  require(!is_a_pipe, "SEG-Y is read only from a regular file");
  require(size >= SEGY_TEXT_HEADER_SIZE + SEGY_BINARY_HEADER_SIZE,
          "the file ends inside its SEG-Y headers");
  const SegyFile file = open_segy(source.path, "rb");

  // The format's code is below 256, so it shows the byte order.
  SegyHeaders headers;
  check_segyio(segy_binheader(file.get(), headers.binary.data()));
  const int order = (headers.field(SEGY_BIN_FORMAT) & 0xff) == 0 ? SEGY_LSB : SEGY_MSB;
  const bool is_ibm =
      std::ranges::count(std::array{0x1, 0x100}, headers.field(SEGY_BIN_FORMAT)) > 0;
  // segyio converts IBM's floats. Other samples it hands over as bytes.
  segy_set_format(file.get(), order | (is_ibm ? SEGY_IBM_FLOAT_4_BYTE : SEGY_SIGNED_CHAR_1_BYTE));
  check_segyio(segy_binheader(file.get(), headers.binary.data()));
  const int code = headers.field(SEGY_BIN_FORMAT);
  const auto* format = std::ranges::find(sample_formats, code, &SampleFormat::code);
  require(format != sample_formats.end(),
          "this is not a SEG-Y file, or its samples have a format that is not read: {}", code);
  NpyHeader layout{.type = std::string(format->in_numpy),
                   .big_endian = order == SEGY_MSB && !is_ibm,
                   .shape = {}};

  const int samples = static_cast<std::uint16_t>(headers.field(SEGY_BIN_SAMPLES));
  const int more_texts = static_cast<std::int16_t>(headers.field(SEGY_BIN_EXT_HEADERS));
  require(samples > 0, "the binary header gives no number of samples");
  require(more_texts >= 0, "the binary header gives no number of extended textual headers");
  const long first = segy_trace0(headers.binary.data());
  const auto bytes = static_cast<int>(samples * npy_entry_bytes(layout));
  const Index step = SEGY_TRACE_HEADER_SIZE + bytes;
  require(size > first, "the file ends before its first trace");
  require((size - first) % step == 0,
          "the file is cut short, or its traces do not all have {} samples", samples);
  const Index traces = (size - first) / step;
  // The file and its numbers are held together.
  sparsop::detail::require_memory("the file",
                                  static_cast<double>(size + (traces * samples * sizeof(float))));
  require(traces <= INT_MAX, "it has {} traces, which is more than segyio counts", traces);

  headers.texts.resize(1 + more_texts);
  check_segyio(segy_read_textheader(file.get(), headers.texts[0].data()));
  for (int i = 0; i < more_texts; ++i)
    check_segyio(segy_read_ext_textheader(file.get(), i, headers.texts[i + 1].data()));
  headers.traces.resize(traces);
  std::string data(traces * bytes, '\0');
  for (int t = 0; t < traces; ++t) {
    check_segyio(segy_traceheader(file.get(), t, headers.traces[t].data(), first, bytes));
    check_segyio(segy_readtrace(file.get(), t, &data[Index{t} * bytes], first, bytes));
  }
  if (is_ibm) segy_to_native(SEGY_IBM_FLOAT_4_BYTE, traces * samples, data.data());

  headers.shape = as_cube ? cube_of(headers.traces, source) : Shape{traces};
  headers.shape.push_back(samples);
  layout.shape = headers.shape;
  return {.values = npy_entries(layout, std::string_view(data)), .header = std::move(headers)};
}

void encode_segy(const Sink& sink) {
  const Variable& survey = sink.variables.front();
  survey.visit_dense([&](const Array& values) {
    const Shape shape = values.shape();
    require(!values.is_complex() && values.size() > 0, "SEG-Y holds traces of real numbers");
    require_single_range(values);
    const auto* kept = std::any_cast<SegyHeaders>(&survey.output->header);
    if (kept != nullptr && kept->shape == shape) {
      write_segy(values, *kept, sink.path);
      return;
    }
    require(shape.size() <= 4, "SEG-Y has at most 4 axes, not {}", shape.size());
    require(shape.back() <= INT16_MAX,
            "a trace, which is the last axis, has at most {} samples, "
            "not {}",
            INT16_MAX, shape.back());
    require(values.size() / shape.back() <= INT_MAX, "there are more traces than segyio counts");
    write_segy(values, new_segy_headers(shape), sink.path);
  });
}

}  // namespace sparsop::io::detail
