#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include <sparsop/base/threads.hpp>
#include <sparsop/operators/interface/leaf.hpp>
#include <sparsop/operators/matrices/bit_matrix.hpp>

namespace sparsop::detail {
namespace {

/// The method of the Four Russians: the 256 sums that eight entries of x can give are tabulated,
/// and a byte of the matrix picks one.
class BitRows {
 public:
  BitRows(Index rows, Index cols, double low)
      : rows_(rows),
        cols_(cols),
        low_(low),
        words_(checked_product("matrix", rows, (cols + 63) / 64)) {}

  Index rows() const { return rows_; }
  void set(Index row, Index col) {
    words_[((col / 64) * rows_) + row] |= std::uint64_t{1} << (col % 64);
  }

  void multiply(const double* x, double* y) const {
    for_each_range(rows_, cols_ / 8, [&](Index first, Index end) {
      std::fill(y + first, y + end, 0.0);
      std::array<Table, 8> tables{};
      for (Index col = 0; col < cols_; col += 64) {
        for (Index byte = 0; byte < 8; ++byte) tabulate(x, col + (8 * byte), tables[byte]);
        const std::uint64_t* words = words_.data() + ((col / 64) * rows_);
        for (Index row = first; row < end; ++row) {
          const auto pick = [&](unsigned byte) {
            return tables[byte][(words[row] >> (8 * byte)) & 255U];
          };
          y[row] += ((pick(0) + pick(1)) + (pick(2) + pick(3))) +
                    ((pick(4) + pick(5)) + (pick(6) + pick(7)));
        }
      }
    });
  }

 private:
  using Table = std::array<double, 256>;

  void tabulate(const double* x, Index first, Table& sums) const {
    sums[0] = 0;
    for (Index bit = 0, filled = 1; bit < 8; ++bit, filled *= 2) {
      const double entry = first + bit < cols_ ? x[first + bit] : 0;
      for (Index i = 0; i < filled; ++i) {
        sums[filled + i] = sums[i] + entry;
        sums[i] += low_ * entry;
      }
    }
  }

  Index rows_;
  Index cols_;
  double low_;
  /// For each 64 columns, a word for each row.
  std::vector<std::uint64_t> words_;
};

class TwoValuedMatrix : public TestedLeaf<TwoValuedMatrix> {
 public:
  static constexpr bool real_kernels = true;

  TwoValuedMatrix(std::string name, BitRows plain, BitRows transposed)
      : name_(std::move(name)),
        plain_(std::make_shared<const BitRows>(std::move(plain))),
        transposed_(std::make_shared<const BitRows>(std::move(transposed))) {}

  Index rows() const { return plain_->rows(); }
  Index cols() const { return transposed_->rows(); }
  std::string name() const { return name_; }
  Structure structure() const { return {.norm_bound = std::sqrt(entries())}; }
  Capabilities capabilities() const { return {.stored_entries = entries() / 4}; }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    multiply_by<T>(*plain_, x, y);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    multiply_by<T>(*transposed_, y, x);
  }

 private:
  double entries() const { return static_cast<double>(rows()) * static_cast<double>(cols()); }

  template <class T>
  static void multiply_by(const BitRows& bits, InBlock<T> x, OutBlock<T> y) {
    run_converted<double, T>(x, y, [&](InBlock<double> in, OutBlock<double> out) {
      for (Index k = 0; k < in.cols; ++k) bits.multiply(in.col(k).data(), out.col(k).data());
    });
  }

  std::string name_;
  std::shared_ptr<const BitRows> plain_;
  std::shared_ptr<const BitRows> transposed_;
};

}  // namespace

Operator two_valued_matrix(std::string name, Index rows, Index cols, double low,
                           const std::function<void(Index, Out<double>)>& fill) {
  BitRows plain(rows, cols, low);
  BitRows transposed(cols, rows, low);
  Vector<double> column(rows);
  for (Index j = 0; j < cols; ++j) {
    fill(j, as_output(column));
    for (Index i = 0; i < rows; ++i) {
      if (column[i] != 1) continue;
      plain.set(i, j);
      transposed.set(j, i);
    }
  }
  return TwoValuedMatrix(std::move(name), std::move(plain), std::move(transposed));
}

}  // namespace sparsop::detail
