// A page that needs no other file, no network and no script.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sparsop::detail::report {

using Table = std::vector<std::vector<std::string>>;

/// Text as it must be written inside an element or an attribute.
std::string escaped(std::string_view text);

std::string base64(std::string_view bytes);

/// Every argument is plain text, but for the figures.
class Page {
 public:
  Page(std::string title, std::string_view subtitle);

  void warning(std::string_view text);
  void section(std::string_view heading);
  void paragraph(std::string_view text);
  /// A name and a value in each row.
  void facts(const Table& rows);
  /// The first row is the heading. A column named "status" is coloured.
  void table(const Table& rows);
  void figures(const std::vector<std::string>& markup);

  std::string html() const;

 private:
  std::string title_;
  std::string body_;
};

}  // namespace sparsop::detail::report
