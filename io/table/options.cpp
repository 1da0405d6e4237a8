#include <sparsop/io/table/options.hpp>

namespace sparsop::io::detail {

TableOptions::TableOptions(const Parameters& given) {
  std::vector<ParameterInfo> declared;
  for (const char* name : {"delimiter", "decimal", "header", "index", "encoding", "skip"})
    declared.push_back({name, {}, {}});
  const ParameterReader reader("a table", declared, given);
  if (reader.has("delimiter")) {
    delimiter = std::string_view(",;\t |").at(
        reader.choice("delimiter", {"comma", "semicolon", "tab", "space", "bar"}));
  }
  if (reader.has("decimal"))
    decimal_mark = reader.choice("decimal", {"point", "comma"}) == 0 ? '.' : ',';
  if (reader.has("header")) has_header = reader.choice("header", {"yes", "no"}) == 0;
  if (reader.has("index")) has_index = reader.choice("index", {"yes", "no"}) == 0;
  if (reader.has("encoding")) encoding = given.at("encoding").text();
  if (reader.has("skip")) skipped_lines = reader.integer("skip", 0);
}

}  // namespace sparsop::io::detail
