// A parser may refuse its input with an Error, or find no memory for it. All else is a finding.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <new>
#include <sstream>

#include <sparsop/io/formats.hpp>

namespace sparsop::test {

/// Returns whether the work got through.
template <class Work>
bool is_accepted(const Work& work) {
  try {
    work();
    return true;
  } catch (const Error&) {
    return false;
  } catch (const std::bad_alloc&) {
    return false;
  }
}

inline bool is_same_dense(const Array& a, const Array& b) {
  // A table cannot tell a column from a vector.
  if (a.rows() != b.rows() || a.cols() != b.cols() || a.is_single() != b.is_single()) return false;
  if ((a.shape().size() > 2 || b.shape().size() > 2) && a.shape() != b.shape()) return false;
  if (a.size() == 0) return true;
  const Eigen::ArrayXcd left = a.vector<Complex>();
  const Eigen::ArrayXcd right = b.vector<Complex>();
  return (left == right || (left != left && right != right)).all();
}

/// Whatever is read must be the same after it is written and read again.
inline void decode_and_round_trip(io::detail::Source source) {
  const io::detail::Format& format = io::detail::format_of(source, io::detail::Use::reading);
  Array values;
  if (!is_accepted([&] { values = io::dense_form(format.decode(source).values); })) return;
  constexpr Index longest = 1000;
  if (values.rows() > longest || values.cols() > longest || values.size() > 10 * longest) return;

  const io::Output output{source.path, values};
  std::ostringstream text;
  format.encode({{{{source.path}, &output}}, text, {}});
  io::detail::Source again{{source.path}, text.str()};
  if (!is_same_dense(values, io::dense_form(format.decode(again).values))) std::abort();
}

}  // namespace sparsop::test

/// The input is `bytes`.
#define SPARSOP_FUZZ_TARGET(bytes)                                                    \
  static void try_input(std::string_view bytes);                                      \
  extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) { \
    try_input({reinterpret_cast<const char*>(data), size});                           \
    return 0;                                                                         \
  }                                                                                   \
  static void try_input(std::string_view bytes)
