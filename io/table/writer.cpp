#include <algorithm>
#include <ostream>

#include <sparsop/io/formats.hpp>
#include <sparsop/io/table/options.hpp>

namespace sparsop::io::detail {
namespace {

/// The shortest text that reads back as the same number. It has a decimal mark, so that neither
/// 1,5 nor a column 0, 1, 2 leaves a reader in doubt.
void append_number(double value, std::string& text) {
  const std::size_t start = text.size();
  text += fmt::format("{}", value);
  if (text.find_first_not_of("-0123456789", start) == std::string::npos) text += ".0";
}

void append_number(Complex value, std::string& text) {
  text += fmt::format("{}{:+}j", value.real(), value.imag());
}

struct Style {
  char delimiter;
  char decimal_mark;
};

Style style_of(const FileName& name) {
  for (const auto& [key, value] : name.options) {
    require(key == "delimiter" || key == "decimal",
            "a table is written with the options delimiter and decimal only, not '{}'", key);
  }
  const TableOptions options(name.options);
  const char mark = options.decimal_mark.value_or('.');
  char usual = mark == ',' ? ';' : ',';
  if (name.extension() != ".csv") usual = name.extension() == ".tsv" ? '\t' : ' ';
  require(options.delimiter != mark, "commas cannot both separate numbers and stand within them");
  return {options.delimiter.value_or(usual), mark};
}

}  // namespace

void check_table_output(const FileName& name) { style_of(name); }

void encode_table(const Sink& sink) {
  const Style style = style_of(sink.variables.front().name);
  // Single precision is widened, because a reader takes the digits for those of a double.
  const auto write = [&]<class T>(const Matrix<T>& entries) {
    std::string cell;
    for (Index i = 0; i < entries.rows(); ++i) {
      for (Index j = 0; j < entries.cols(); ++j) {
        cell.clear();
        append_number(sparsop::detail::InPrecision<T, double>(entries(i, j)), cell);
        std::ranges::replace(cell, '.', style.decimal_mark);
        cell += j + 1 < entries.cols() ? style.delimiter : '\n';
        sink.out << cell;
      }
    }
  };
  sink.variables.front().visit_dense([&](const Array& values) {
    require_two_axes(values, "a table");
    values.visit_stored(write);
  });
}

}  // namespace sparsop::io::detail
