// What the command prints, for people and for scripts.
#pragma once

#include <string>
#include <vector>

#include <nlohmann/json.hpp>

namespace sparsop::cli {

using Json = nlohmann::ordered_json;
using Table = std::vector<std::vector<std::string>>;

/// Infinite numbers are null.
std::string json_text(const Json& json);
std::string table_text(const Table& table, std::string_view indent = "");
void print_json(const Json& json);
void print_table(const Table& table, std::string_view indent = "");
/// On standard error, and only once.
void print_warning(const std::string& message);

/// A whole number as an integer, so that it prints without ".0".
Json json_number(double value);

}  // namespace sparsop::cli
