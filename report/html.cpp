#include <fmt/core.h>

#include <sparsop/report/html.hpp>

namespace sparsop::detail::report {
namespace {

constexpr std::string_view page_style = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #1d2329; background: #fff; max-width: 1140px;
       margin: 0 auto; padding: 16px 20px 32px; overflow-wrap: anywhere; }
h1 { font-size: 24px; margin: 0; }
h2 { font-size: 18px; margin: 24px 0 8px; padding-bottom: 3px; border-bottom: 1px solid #d5dae0; }
p { margin: 4px 0 10px; color: #4b5560; }
.warning { background: #fff3d6; border-left: 4px solid #d98e00; color: #1d2329; padding: 8px 12px; }
dl { display: flex; flex-wrap: wrap; gap: 6px 28px; margin: 12px 0; }
dt { font-size: 12px; color: #5b6570; }
dd { margin: 0; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 14px 2px 0; text-align: left; vertical-align: top; white-space: nowrap; }
th { border-bottom: 1px solid #8a949e; }
tr.first td { border-top: 1px solid #e3e7eb; }
td:last-child { white-space: normal; }
.good { color: #0a7040; font-weight: 600; }
.short { color: #96590a; font-weight: 600; }
.bad { color: #b3261e; font-weight: 600; }
.figures { display: flex; flex-wrap: wrap; gap: 10px 15px; margin-bottom: 10px; }
figure { margin: 0; max-width: 100%; }
figcaption { font-weight: 600; font-size: 14px; }
.legend { font-size: 12px; text-align: center; }
.legend span { margin: 0 5px; display: inline-block; }
svg { max-width: 100%; height: auto; font-size: 11px; fill: #39424b; }
figure > svg { display: block; }
svg .label { font-size: 12px; }
svg .grid { stroke: #e6e9ed; }
svg .frame { stroke: #8a949e; fill: none; }
svg path { fill: none; stroke-linejoin: round; stroke-linecap: round; }
)";

std::string_view status_class(std::string_view status) {
  if (status.starts_with("optimal")) return "good";
  return status.starts_with("error") || status.starts_with("infeasible") ? "bad" : "short";
}

std::string element(std::string_view tag, std::string_view text, std::string_view style = "") {
  return fmt::format("<{0}{1}>{2}</{0}>", tag,
                     style.empty() ? "" : fmt::format(" class=\"{}\"", style), escaped(text));
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    const bool is_markup = std::string_view("&<>\"'").find(letter) != std::string_view::npos;
    safe += is_markup ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
  }
  return safe;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t first = 0; first < bytes.size(); first += 3) {
    const std::string_view group = bytes.substr(first, 3);
    unsigned bits = 0;
    for (std::size_t i = 0; i < group.size(); ++i)
      bits |= unsigned{static_cast<unsigned char>(group[i])} << (16 - (8 * i));
    for (std::size_t i = 0; i < 4; ++i)
      text += i <= group.size() ? digits[(bits >> (18 - (6 * i))) & 63U] : '=';
  }
  return text;
}

Page::Page(std::string title, std::string_view subtitle)
    : title_(std::move(title)), body_(element("h1", title_) + '\n') {
  if (!subtitle.empty()) paragraph(subtitle);
}

void Page::warning(std::string_view text) { body_ += element("p", text, "warning") + '\n'; }
void Page::section(std::string_view heading) { body_ += element("h2", heading) + '\n'; }
void Page::paragraph(std::string_view text) { body_ += element("p", text) + '\n'; }

void Page::facts(const Table& rows) {
  body_ += "<dl>\n";
  for (const auto& row : rows) {
    body_ += fmt::format("<div>{}{}</div>\n", element("dt", row.at(0)),
                         element("dd", row.at(1), row[0] == "status" ? status_class(row[1]) : ""));
  }
  body_ += "</dl>\n";
}

void Page::table(const Table& rows) {
  body_ += "<div class=\"scroll\"><table>\n";
  for (std::size_t i = 0; i < rows.size(); ++i) {
    body_ += i > 1 && rows[i][0] != rows[i - 1][0] ? "<tr class=\"first\">" : "<tr>";
    for (std::size_t j = 0; j < rows[i].size(); ++j) {
      const bool is_status = i > 0 && rows[0].at(j) == "status";
      body_ += element(i == 0 ? "th" : "td", rows[i][j], is_status ? status_class(rows[i][j]) : "");
    }
    body_ += "</tr>\n";
  }
  body_ += "</table></div>\n";
}

void Page::figures(const std::vector<std::string>& markup) {
  body_ += "<div class=\"figures\">\n";
  for (const std::string& figure : markup) body_ += figure;
  body_ += "</div>\n";
}

std::string Page::html() const {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
{}
<style>{}</style>
</head>
<body>
{}</body>
</html>
)",
                     element("title", "sparsop: " + title_), page_style, body_);
}

}  // namespace sparsop::detail::report
