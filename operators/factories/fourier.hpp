#pragma once

#include <sparsop/operators/factories.hpp>
#include <sparsop/operators/transforms/dct.hpp>
#include <sparsop/operators/transforms/dft.hpp>
#include <sparsop/operators/transforms/gabor.hpp>
#include <sparsop/operators/transforms/hadamard.hpp>
#include <sparsop/operators/transforms/real_dft.hpp>

namespace sparsop::detail::factory {

inline Operator make_gabor(const Arguments& a) {
  const GaborOptions options{.hop = a.maybe<Index>("hop"), .channels = a.maybe<Index>("channels")};
  const auto with_window = [&](const auto& window) {
    return a.flag("real") ? real_gabor(a.integer("n"), window, options)
                          : Operator(gabor(a.integer("n"), window, options));
  };
  const Index* length = std::get_if<Index>(&a["window"]);
  return length != nullptr ? with_window(*length) : with_window(a.array("window").vector());
}

inline Operator make_dft(const Arguments& a) {
  const bool both = std::holds_alternative<std::string>(a["centered"]);
  return dftn(a.integers("shape"),
              {.centered = both || a.flag("centered"), .centered_input = both, .axes = a.axes()});
}

inline std::vector<OperatorEntry> fourier_entries() {
  const Parameter shape{"shape", Kind::shape};
  const Parameter axes{"axes", Kind::axes, Unset()};
  return {
      {"dct",
       "orthonormal DCT-II along each axis",
       {shape, axes},
       [](const Arguments& a) { return dctn(a.integers("shape"), {a.axes()}); }},
      {"dft",
       "unitary DFT along each axis; centered may be 'both'",
       {shape, {"centered", Kind::flag, DftOptions().centered, {"both"}}, axes},
       make_dft},
      {"real_dft",
       "half spectrum of real data",
       {shape, axes},
       [](const Arguments& a) -> Operator { return real_dftn(a.integers("shape"), {a.axes()}); }},
      {"packed_dft",
       "spectrum of real data, as n real numbers",
       {{"n", Kind::integer}},
       [](const Arguments& a) -> Operator { return packed_dft(a.integer("n")); }},
      {"hadamard",
       "Walsh-Hadamard",
       {{"n", Kind::shape}, {"normalized", Kind::flag, HadamardOptions().normalized}, axes},
       [](const Arguments& a) {
         return hadamardn(a.integers("n"), {a.flag("normalized"), a.axes()});
       }},
      {"gabor",
       "windowed DFT, a tight frame",
       {{"n", Kind::integer},
        {"window", Kind::count_or_vector},
        {"hop", Kind::integer, Unset()},
        {"channels", Kind::integer, Unset()},
        {"real", Kind::flag, false}},
       make_gabor},
  };
}

}  // namespace sparsop::detail::factory
