#pragma once

#include <sparsop/operators/factories.hpp>
#include <sparsop/operators/filters/heaviside.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/operators/leaves/diagonal.hpp>
#include <sparsop/operators/leaves/real_part.hpp>

namespace sparsop::detail::factory {

template <class Constant>
OperatorEntry constant_entry(std::string_view name, std::string_view summary) {
  return {name,
          summary,
          {{"rows", Kind::integer}, {"cols", Kind::integer, Unset()}},
          [](const Arguments& a) -> Operator {
            return Constant(a.integer("rows"), a.maybe<Index>("cols").value_or(a.integer("rows")));
          }};
}

inline std::vector<OperatorEntry> elementary_entries() {
  return {
      constant_entry<Eye>("eye", "ones on the diagonal"),
      constant_entry<Ones>("ones", "every entry 1"),
      constant_entry<Zeros>("zeros", "every entry 0"),
      {"diag",
       "a diagonal",
       {{"entries", Kind::array}},
       [](const Arguments& a) { return diag(a.array("entries")); }},
      {"heaviside",
       "running sum",
       {{"n", Kind::integer}, {"normalized", Kind::flag, HeavisideOptions().normalized}},
       [](const Arguments& a) -> Operator {
         return heaviside(a.integer("n"), {.normalized = a.flag("normalized")});
       }},
      {"real_part",
       "the real part of a vector",
       {{"n", Kind::integer}},
       [](const Arguments& a) -> Operator { return real_part(a.integer("n")); }},
  };
}

}  // namespace sparsop::detail::factory
