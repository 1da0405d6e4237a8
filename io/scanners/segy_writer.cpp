#include <algorithm>
#include <climits>

#include <sparsop/io/formats.hpp>
#include <sparsop/io/scanners/segy.hpp>
#include <sparsop/io/scanners/single.hpp>
#include <sparsop/io/slabs.hpp>

namespace sparsop::io::detail {
namespace {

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
  for (int i = 0; i < cards; ++i)
    end = std::ranges::copy(fmt::format("C{:2} {:76}", i + 1, text.at(i)), end).out;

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
  BinaryHeader binary = headers.binary;
  segy_set_bfield(binary.data(), SEGY_BIN_FORMAT, SEGY_IEEE_FLOAT_4_BYTE);
  check_segyio(segy_write_binheader(file.get(), binary.data()));
  for (int i = 0; i < std::ssize(headers.texts); ++i)
    check_segyio(segy_write_textheader(file.get(), i, headers.texts[i].data()));

  const long first = segy_trace0(binary.data());
  const Index samples = headers.shape.back();
  const auto bytes = static_cast<int>(samples * sizeof(float));
  int t = 0;
  values.visit_stored([&]<class T>(const Matrix<T>& entries) {
    if constexpr (RealScalar<T>) {
      write_in_c_order<T>(entries.data(), headers.shape, [&](const Slab& slab, const T* next) {
        for (const T* end = next + slab.size; next != end; next += samples, ++t) {
          Vector<float> trace = In<T>(next, samples).template cast<float>();
          segy_from_native(SEGY_IEEE_FLOAT_4_BYTE, samples, trace.data());
          check_segyio(
              segy_write_traceheader(file.get(), t, headers.traces[t].data(), first, bytes));
          check_segyio(segy_writetrace(file.get(), t, trace.data(), first, bytes));
        }
      });
    }
  });
  check_segyio(segy_close(file.release()));
}

}  // namespace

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
