#include <algorithm>
#include <charconv>
#include <span>

#include <sparsop/base/error.hpp>
#include <sparsop/io/media/raster.hpp>
#include <sparsop/io/media/tiff_stack.hpp>

namespace sparsop::io::detail {
namespace {

using sparsop::detail::without_unit_axes;

/// What follows the first `key`, or nothing.
std::string_view text_after(std::string_view text, std::string_view key) {
  const std::size_t at = text.find(key);
  return at == std::string_view::npos ? "" : text.substr(at + key.size());
}

/// Takes a positive integer off the front of the text.
std::optional<Index> take_axis_length(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" ,\"'"), text.size()));
  Index length = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), length);
  text.remove_prefix(end - text.data());
  require(error != std::errc::result_out_of_range, "the description of the stack has a huge size");
  return length > 0 ? std::optional(length) : std::nullopt;
}

Index length_after(std::string_view text, std::string_view key) {
  text = text_after(text, key);
  return take_axis_length(text).value_or(1);
}

/// Lines such as images=6, channels=2 and slices=3.
Shape imagej_pages(std::string_view text) {
  const Shape axes{length_after(text, "\nframes="), length_after(text, "\nslices="),
                   length_after(text, "\nchannels=")};
  const Index count = length_after(text, "\nimages=");
  return without_unit_axes(page_count(axes) == count ? axes : Shape{count});
}

/// <Pixels DimensionOrder="XYCZT" SizeC="2" SizeZ="3" ...>, with the fastest axis first. SizeC also
/// counts the samples of a pixel.
Shape ome_pages(std::string_view text, Index samples) {
  const std::string_view order = text_after(text, "DimensionOrder=").substr(0, 6);
  Shape axes;
  for (const char axis : order) {
    if (axis != 'Z' && axis != 'C' && axis != 'T') continue;
    const Index length = length_after(text, fmt::format(" Size{}=", axis));
    axes.insert(axes.begin(), axis == 'C' ? length / samples : length);
  }
  return without_unit_axes(axes);
}

/// {"shape": [2, 3, 48, 64]}, or in old files shape=(2, 3, 48, 64).
std::optional<TiffStack> shaped_stack(std::string_view text, const TiffPages& held) {
  if (text.starts_with('{')) {
    // The user's own keys come first, and may hold another "shape".
    text = text_after(text.substr(std::min(text.rfind(R"("shape":)"), text.size())), "[");
  } else {
    text = text.starts_with("shape=") ? text_after(text, "(") : "";
  }
  Shape shape;
  while (const std::optional<Index> length = take_axis_length(text)) shape.push_back(*length);

  Shape page{held.rows, held.cols};
  if (held.samples > 1) page.insert(held.is_planar ? page.begin() : page.end(), held.samples);
  // Only axes of length 1 may follow those of a page.
  for (std::size_t unit_axes = 0; shape.size() >= page.size(); ++unit_axes, shape.pop_back()) {
    if (std::ranges::equal(std::span(shape).last(page.size()), page))
      return TiffStack{{shape.begin(), shape.end() - std::ssize(page)}, unit_axes, true};
    if (shape.back() > 1) break;
  }
  return std::nullopt;
}

}  // namespace

TiffStack described_stack(std::string_view description, const TiffPages& held) {
  TiffStack plain{without_unit_axes({held.count})};
  if (description.find("<OME") != std::string_view::npos && !description.starts_with("ImageJ=")) {
    // The other pages of an OME stack may be in other files.
    const Shape pages = ome_pages(description, held.samples);
    return page_count(pages) == held.count ? TiffStack{pages} : plain;
  }
  const bool is_imagej = description.starts_with("ImageJ=");
  const bool is_truncated = description.find(R"("truncated": true)") != std::string_view::npos;
  const std::optional<TiffStack> stack =
      is_imagej ? TiffStack{imagej_pages(description)} : shaped_stack(description, held);
  require(stack || !is_truncated, "the description of the stack does not fit its first page");
  if (!stack) return plain;
  const Index count = page_count(stack->pages);
  if (count == held.count || (held.count == 1 && (is_imagej || is_truncated))) return *stack;
  // A page that was taken out of a stack often keeps the description.
  require(count < held.count || held.count == 1,
          "the TIFF file announces a stack of {} pages, but holds {}", count, held.count);
  return plain;
}

std::string shaped_description(const Shape& shape, std::string_view comment) {
  std::string text = R"({"comment": ")";
  for (const char c : comment) {
    const bool is_special =
        c == '"' || c == '\\' || c == '<' || static_cast<unsigned char>(c) < ' ';
    text += is_special ? fmt::format("\\u{:04x}", int{c}) : std::string(1, c);
  }
  text += R"(", "shape": [)";
  for (const Index length : shape)
    text += fmt::format("{}{}", text.ends_with('[') ? "" : ", ", length);
  return text + "]}";
}

}  // namespace sparsop::io::detail
