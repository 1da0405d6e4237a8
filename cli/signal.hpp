// The signal that a solution stands for, and the files that hold it.
#pragma once

#include <sparsop/io/files.hpp>

#include "unknowns.hpp"

namespace sparsop::cli {

class Signal {
 public:
  /// For a problem, Bx. With --op, x itself.
  Signal(const Arguments& arguments, const Target& target, Index vectors);

  const report::Layout& layout() const { return layout_; }
  /// The true signal, which is known if b is the problem's own.
  const std::optional<Array>& truth() const { return truth_; }
  Array from(const Array& x) const;

  /// Refuses --out and --signal-out unless their formats can hold x and the signal. With these two,
  /// it checks that the other outputs can be written.
  void check_outputs(bool is_complex, std::vector<std::filesystem::path> arrays,
                     std::vector<std::filesystem::path> others) const;
  /// The files of --out and --signal-out.
  std::vector<io::Output> outputs(const Array& x) const;

 private:
  void check_sound(const std::string& path, bool is_complex) const;
  io::Output signal_file(const std::string& path, const Array& x) const;
  /// The shape of all the parts together.
  Shape whole_shape() const;

  const SolveArguments& given_;
  const Target& target_;
  Shape shape_of_x_;
  report::Layout layout_;
  /// Only the operator gives the signal several axes, so it may still be written as sound.
  bool may_be_sound_ = false;
  int sample_rate_ = 0;
  std::optional<Array> truth_;
};

}  // namespace sparsop::cli
