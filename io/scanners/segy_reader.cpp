#include <algorithm>
#include <climits>

#include <sparsop/base/memory.hpp>
#include <sparsop/io/entries.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/scanners/segy.hpp>
#include <sparsop/io/slabs.hpp>

namespace sparsop::io::detail {
namespace {

struct SampleFormat {
  int code;
  std::string_view number_type;
};

/// Those of revision 2 but the obsolete 4, and the integers of three bytes. IBM's floats, which
/// are 1, become IEEE's.
constexpr std::array sample_formats{
    SampleFormat{1, "f4"},  SampleFormat{2, "i4"},  SampleFormat{3, "i2"}, SampleFormat{5, "f4"},
    SampleFormat{6, "f8"},  SampleFormat{8, "i1"},  SampleFormat{9, "i8"}, SampleFormat{10, "u4"},
    SampleFormat{11, "u2"}, SampleFormat{12, "u8"}, SampleFormat{16, "u1"}};

class SegyReader {
 public:
  /// Reads the binary header, and refuses a file whose size does not agree with it.
  explicit SegyReader(const std::filesystem::path& path) : file_(open_segy(path, "rb")) {
    const auto size = static_cast<Index>(std::filesystem::file_size(path));
    require(size >= SEGY_TEXT_HEADER_SIZE + SEGY_BINARY_HEADER_SIZE,
            "the file ends inside its SEG-Y headers");
    read_format();
    samples_ = static_cast<std::uint16_t>(field(SEGY_BIN_SAMPLES));
    more_texts_ = static_cast<std::int16_t>(field(SEGY_BIN_EXT_HEADERS));
    require(samples_ > 0, "the binary header gives no number of samples");
    require(more_texts_ >= 0, "the binary header gives no number of extended textual headers");
    first_ = segy_trace0(binary_.data());
    trace_bytes_ = samples_ * static_cast<int>(type_->bytes);
    const Index step = SEGY_TRACE_HEADER_SIZE + trace_bytes_;
    require(size > first_, "the file ends before its first trace");
    require((size - first_) % step == 0,
            "the file is cut short, or its traces do not all have {} samples", samples_);
    traces_ = (size - first_) / step;
    const int held = SEGY_TRACE_HEADER_SIZE + (samples_ * (type_->code == "f4" ? 4 : 8));
    sparsop::detail::require_memory("the array", static_cast<double>(traces_) * held);
    require(traces_ <= INT_MAX, "it has more traces than segyio counts");
  }

  SegyHeaders read_headers() const {
    SegyHeaders headers{std::vector<TextualHeader>(1 + more_texts_),
                        binary_,
                        std::vector<TraceHeader>(traces_),
                        {traces_, samples_}};
    check_segyio(segy_read_textheader(file_.get(), headers.texts[0].data()));
    for (int i = 0; i < more_texts_; ++i)
      check_segyio(segy_read_ext_textheader(file_.get(), i, headers.texts[i + 1].data()));
    for (int t = 0; t < traces_; ++t) {
      check_segyio(
          segy_traceheader(file_.get(), t, headers.traces[t].data(), first_, trace_bytes_));
    }
    return headers;
  }

  Array read_samples(const Shape& shape) const {
    std::string trace(trace_bytes_, '\0');
    int t = 0;
    return filled_array("the array", shape, {type_->code == "f4"}, [&]<class T>(T* entries) {
      read_in_c_order<T>(entries, shape, {}, [&](const Slab& slab, T* next) {
        for (const T* end = next + slab.size; next != end; next += samples_, ++t) {
          check_segyio(segy_readtrace(file_.get(), t, trace.data(), first_, trace_bytes_));
          if (is_ibm_) segy_to_native(SEGY_IBM_FLOAT_4_BYTE, samples_, trace.data());
          ByteStream bytes(trace);
          read_numbers(bytes, *type_, is_ibm_ ? std::endian::native : order_, real_numbers(next),
                       samples_);
        }
      });
    });
  }

 private:
  int field(int byte) const {
    std::int32_t value = 0;
    segy_get_bfield(binary_.data(), byte, &value);
    return value;
  }

  void read_format() {
    // The format's code is below 256, so it shows the byte order.
    check_segyio(segy_binheader(file_.get(), binary_.data()));
    int code = field(SEGY_BIN_FORMAT);
    if (code % 256 == 0) {
      order_ = std::endian::little;
      code /= 256;
    }
    const auto* format = std::ranges::find(sample_formats, code, &SampleFormat::code);
    require(format != sample_formats.end(),
            "this is not a SEG-Y file, or its samples have a format that is not read: {}", code);
    type_ = number_type(format->number_type);
    is_ibm_ = code == SEGY_IBM_FLOAT_4_BYTE;
    // segyio 1.8 knows only some formats, so it hands over all but IBM's as bytes.
    const int as_read = is_ibm_ ? SEGY_IBM_FLOAT_4_BYTE : SEGY_SIGNED_CHAR_1_BYTE;
    segy_set_format(file_.get(), as_read | (order_ == std::endian::big ? SEGY_MSB : SEGY_LSB));
    check_segyio(segy_binheader(file_.get(), binary_.data()));
  }

  SegyFile file_;
  BinaryHeader binary_{};
  std::endian order_ = std::endian::big;
  const NumberType* type_ = nullptr;
  bool is_ibm_ = false;
  int samples_ = 0;
  int more_texts_ = 0;
  Index traces_ = 0;
  /// The byte at which the first trace's header begins.
  long first_ = 0;
  int trace_bytes_ = 0;
};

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

/// Lines x places in a line x samples, with an axis of offsets if a place has several traces.
Shape cube_of(const SegyHeaders& survey, const Source& source) {
  const std::vector<TraceHeader>& headers = survey.traces;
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
  const bool is_numbered = offsets < traces || line[0] != 0;
  bool is_cube = is_numbered && traces % in_line == 0 && in_line % offsets == 0 &&
                 (offsets == 1 || first_run(offset) == 1);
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
  shape.push_back(survey.shape.back());
  return shape;
}

}  // namespace

Contents decode_segy(Source& source) {
  const bool as_cube = source.variable == "cube";
  require(as_cube || source.variable.empty(), "a SEG-Y file takes :cube, not :{}", source.variable);
  require(as_cube || source.options.empty(), "options go with :cube");
  require(is_regular_file(source.path), "a SEG-Y file cannot be read from a pipe");
  const SegyReader reader(source.path);
  SegyHeaders headers = reader.read_headers();
  if (as_cube) headers.shape = cube_of(headers, source);
  return {.values = reader.read_samples(headers.shape), .header = std::move(headers)};
}

}  // namespace sparsop::io::detail
