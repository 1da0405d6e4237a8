// The Matrix Market exchange format: a banner, comments, the sizes, and an entry on each line.
#include <algorithm>
#include <cmath>
#include <ostream>

#include <sparsop/base/memory.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/gzip.hpp>
#include <sparsop/io/text/encoding.hpp>
#include <sparsop/io/text/lines.hpp>
#include <sparsop/io/text/numbers.hpp>

namespace sparsop::io::detail {
namespace {

enum class Field : char { real, complex, integer, pattern };
enum class Symmetry : char { general, symmetric, skew, hermitian };

class MarketReader {
 public:
  MarketReader(std::string_view text, bool wants_finite)
      : lines_(text), wants_finite_(wants_finite) {
    read_banner();
    read_sizes();
  }

  Values read() { return field_ == Field::complex ? read_as<Complex>() : read_as<double>(); }

 private:
  template <class Meaning>
  Meaning word(std::size_t column,
               std::initializer_list<std::pair<const char*, Meaning>> known) const {
    std::vector<std::string> names;
    for (const auto& [name, meaning] : known) {
      if (sparsop::detail::lower_case(cells_[column]) == name) return meaning;
      names.emplace_back(name);
    }
    fail_at(line_, column,
            quoted_cell(cells_[column]) + " is none of " + sparsop::detail::joined(names));
  }

  void read_banner() {
    while (!lines_.has_ended() && cells_.empty()) {
      const Line line = lines_.take();
      line_ = line.number;
      split(line.text, ' ', cells_);
    }
    require(cells_.size() == 5 && sparsop::detail::lower_case(cells_[0]).ends_with("%matrixmarket"),
            "a Matrix Market file begins like '%%MatrixMarket matrix coordinate real general'");
    word<bool>(1, {{"matrix", true}});
    is_sparse_ = word<bool>(2, {{"coordinate", true}, {"array", false}});
    field_ = word<Field>(3, {{"real", Field::real},
                             {"double", Field::real},
                             {"complex", Field::complex},
                             {"integer", Field::integer},
                             {"unsigned-integer", Field::integer},
                             {"pattern", Field::pattern}});
    symmetry_ = word<Symmetry>(4, {{"general", Symmetry::general},
                                   {"symmetric", Symmetry::symmetric},
                                   {"skew-symmetric", Symmetry::skew},
                                   {"hermitian", Symmetry::hermitian}});
    if (!is_sparse_ && field_ == Field::pattern) fail_at(line_, 3, "an array cannot be a pattern");
  }

  /// Returns false at the end of the file.
  bool next_line(std::size_t numbers) {
    const std::optional<Line> line = lines_.take_content();
    if (!line) return false;
    line_ = line->number;
    split(line->text, ' ', cells_);
    if (cells_.size() != numbers) {
      fail_at(line_, std::min(cells_.size(), numbers),
              fmt::format("the line has {} values, but should have {}", cells_.size(), numbers));
    }
    return true;
  }

  Index whole(std::size_t column, std::string_view what, Index lowest, Index highest) const {
    const double value = parse_real(cells_[column]).value_or(-1);
    if (value != std::floor(value) || value < static_cast<double>(lowest) ||
        value > static_cast<double>(highest)) {
      fail_at(line_, column,
              fmt::format("{} must be a whole number from {} to {}, not {}", what, lowest, highest,
                          quoted_cell(cells_[column])));
    }
    return static_cast<Index>(value);
  }

  void read_sizes() {
    require(next_line(is_sparse_ ? 3 : 2), "the file ends before the sizes of the matrix");
    constexpr Index largest = Index{1} << 53;
    rows_ = whole(0, "a size", 0, largest);
    cols_ = whole(1, "a size", 0, largest);
    if (symmetry_ != Symmetry::general && rows_ != cols_)
      fail_at(line_, 1, "a matrix with a symmetry must be square");
    count_ = is_sparse_ ? whole(2, "the number of entries", 0, largest)
                        : sparsop::detail::checked_product("the matrix", rows_, cols_);
    if (!is_sparse_ && symmetry_ != Symmetry::general)
      count_ = ((count_ - rows_) / 2) + (symmetry_ == Symmetry::skew ? 0 : rows_);
    // An entry takes a digit and a line end at least.
    require(count_ <= static_cast<Index>(lines_.bytes_left() + 1) / 2,
            "line {} announces {} entries, but only {} bytes follow", line_, count_,
            lines_.bytes_left());
  }

  double real_at(std::size_t column) const {
    const std::optional<double> value = parse_real(cells_[column]);
    if (!value) fail_at(line_, column, quoted_cell(cells_[column]) + " is not a number");
    if (field_ == Field::integer && *value != std::floor(*value))
      fail_at(line_, column, quoted_cell(cells_[column]) + " is not an integer");
    if (wants_finite_) require_finite_at(line_, column, *value);
    return *value;
  }

  /// Reads the line of entry k, and returns its value.
  Complex next_entry(Index k) {
    const std::size_t first = is_sparse_ ? 2 : 0;
    const std::size_t parts = field_ == Field::complex ? 2 : 1;
    require(next_line(first + (field_ == Field::pattern ? 0 : parts)),
            "the file ends after line {}, with {} of its {} entries", line_, k, count_);
    if (field_ == Field::pattern) return 1;
    return {real_at(first), parts == 2 ? real_at(first + 1) : 0};
  }

  /// Calls put(i, j, value) for the entry and for its mirror image.
  template <class Put>
  void place(Index i, Index j, Complex value, const Put& put) {
    put(i, j, value);
    if (symmetry_ == Symmetry::general) return;
    Complex mirrored = symmetry_ == Symmetry::hermitian ? std::conj(value) : value;
    if (symmetry_ == Symmetry::skew) mirrored = -value;
    if (i == j) {
      if (std::abs(mirrored - value) > 0)
        fail_at(line_, 0, "this diagonal entry breaks the symmetry");
      return;
    }
    if (is_lower_.value_or(i > j) != (i > j))
      fail_at(line_, 0, "a matrix with a symmetry lists one triangle, but this is in the other");
    is_lower_ = i > j;
    put(j, i, mirrored);
  }

  template <Scalar T>
  Values read_as() {
    Values values = is_sparse_ ? Values(read_coordinates<T>()) : Values(read_columns<T>());
    if (const std::optional<Line> extra = lines_.take_content()) {
      fail_at(extra->number, 0,
              fmt::format("more follows the {} entries that were announced", count_));
    }
    return values;
  }

  template <Scalar T>
  SparseArray read_coordinates() {
    sparsop::detail::Triplets<T> entries;
    const Index most = count_ * (symmetry_ == Symmetry::general ? 1 : 2);
    sparsop::detail::require_memory("the matrix", 3 * static_cast<double>(most) * (8 + sizeof(T)));
    entries.reserve(most);
    for (Index k = 0; k < count_; ++k) {
      const Complex value = next_entry(k);
      const Index row = whole(0, "the row", 1, rows_);
      place(
          row - 1, whole(1, "the column", 1, cols_) - 1, value,
          [&](Index i, Index j, Complex entry) { entries.emplace_back(i, j, narrowed<T>(entry)); });
    }
    return {rows_, cols_, entries};
  }

  template <Scalar T>
  Array read_columns() {
    Matrix<T> values = Matrix<T>::Zero(rows_, cols_);
    const Index below_diagonal = symmetry_ == Symmetry::skew ? 1 : 0;
    for (Index k = 0, col = 0; k < count_; ++col) {
      for (Index row = symmetry_ == Symmetry::general ? 0 : col + below_diagonal; row < rows_;
           ++row) {
        place(row, col, next_entry(k++),
              [&](Index i, Index j, Complex entry) { values(i, j) = narrowed<T>(entry); });
      }
    }
    return Array::owning(std::move(values));
  }

  Lines lines_;
  bool wants_finite_;
  Cells cells_;
  Index line_ = 0;
  bool is_sparse_ = false;
  Field field_ = Field::real;
  Symmetry symmetry_ = Symmetry::general;
  std::optional<bool> is_lower_;
  Index rows_ = 0;
  Index cols_ = 0;
  Index count_ = 0;
};

std::string market_text(double value) { return fmt::format("{}\n", value); }
std::string market_text(Complex value) {
  return fmt::format("{} {}\n", value.real(), value.imag());
}

std::string market_banner(std::string_view storage, bool is_complex) {
  return fmt::format("%%MatrixMarket matrix {} {} general\n", storage,
                     is_complex ? "complex" : "real");
}

void write_market(const Array& values, std::ostream& out) {
  require_two_axes(values, "a Matrix Market file");
  out << market_banner("array", values.is_complex())
      << fmt::format("{} {}\n", values.rows(), values.cols());
  values.visit_stored([&]<class T>(const Matrix<T>& entries) {
    for (Index k = 0; k < entries.size(); ++k)
      out << market_text(sparsop::detail::InPrecision<T, double>(entries(k)));
  });
}

void write_market(const SparseArray& values, std::ostream& out) {
  values.visit([&](const auto& matrix) {
    out << market_banner("coordinate", values.is_complex())
        << fmt::format("{} {} {}\n", matrix.rows(), matrix.cols(), matrix.nonZeros());
    sparsop::detail::for_each_stored(matrix, [&](Index i, Index j, auto value) {
      out << fmt::format("{} {} {}", i + 1, j + 1, market_text(value));
    });
  });
}

}  // namespace

Contents decode_matrix_market(Source& file) {
  // Browsers unpack a download and keep its name, so the contents decide.
  if (is_gzip(file.bytes)) file.bytes = gunzip(file.bytes);
  const std::string text = plain_text(std::move(file.bytes));
  return {MarketReader(text, file.wanted.finite).read()};
}

void encode_matrix_market(const Sink& sink) {
  const Variable& matrix = sink.variables.front();
  const auto write = [&](std::ostream& out) {
    matrix.visit([&](const auto& values) { write_market(values, out); });
  };
  matrix.name.extension().ends_with(".gz") ? gzip(sink.out, write) : write(sink.out);
}

}  // namespace sparsop::io::detail
