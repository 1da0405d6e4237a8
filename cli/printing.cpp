#include "printing.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <set>

#include <fmt/core.h>

namespace sparsop::cli {

std::string json_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string table_text(const Table& table, std::string_view indent) {
  std::vector<std::size_t> widths;
  for (const auto& row : table) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t j = 0; j < row.size(); ++j) widths[j] = std::max(widths[j], row[j].size());
  }
  std::string text;
  for (const auto& row : table) {
    std::string line(indent);
    for (std::size_t j = 0; j < row.size(); ++j)
      line += fmt::format("{:{}}", row[j], widths[j] + 2);
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

void print_json(const Json& json) { fmt::print("{}", json_text(json)); }

void print_table(const Table& table, std::string_view indent) {
  fmt::print("{}", table_text(table, indent));
}

void print_warning(const std::string& message) {
  static std::set<std::string> printed;
  if (printed.insert(message).second) fmt::print(stderr, "sparsop: warning: {}\n", message);
}

Json json_number(double value) {
  const bool whole = value == std::floor(value) && std::abs(value) <= 0x1p53;
  return whole ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

}  // namespace sparsop::cli
