#include <sparsop/solvers/objective/terms/factories.hpp>

namespace sparsop::detail::factory {
namespace {

terms::Map given_map(const Arguments& a) { return a.maybe<Operator>("K"); }
terms::Offset given_offset(const Arguments& a) { return a.maybe<Array>("b"); }

std::optional<terms::PerEntry> given_entries(const Arguments& a, std::string_view name) {
  if (!a.has(name)) return std::nullopt;
  const terms::PerEntry values = a.array(name);
  return values.count() == 1 ? values[0] : values;
}

std::vector<TermEntry> term_entries() {
  const Parameter K{"K", Kind::op, Unset()};
  const Parameter b{"b", Kind::array, Unset()};
  const Parameter weights{"weights", Kind::array, Unset()};
  return {
      {"least_squares",
       "the sum of w |Kx - b|^2 / 2",
       {K, b, weights},
       [](const Arguments& a) {
         return terms::least_squares(given_map(a), given_offset(a), {given_entries(a, "weights")});
       }},
      {"one_norm",
       "the sum of w |Kx - b|",
       {K, b, weights},
       [](const Arguments& a) {
         return terms::one_norm(given_map(a), given_offset(a), {given_entries(a, "weights")});
       }},
      {"two_norm",
       "the length of Kx - b",
       {K, b},
       [](const Arguments& a) { return terms::two_norm(given_map(a), given_offset(a)); }},
      {"max_norm",
       "the largest modulus in Kx - b",
       {K, b},
       [](const Arguments& a) { return terms::max_norm(given_map(a), given_offset(a)); }},
      {"huber",
       "a loss of Kx - b that is square up to delta, and linear beyond",
       {K, b, {"delta", Kind::real, terms::default_delta}},
       [](const Arguments& a) {
         return terms::huber(given_map(a), given_offset(a), a.real("delta"));
       }},
      {"poisson",
       "the misfit of counts whose means are Kx + background",
       {K, {"counts", Kind::array}, {"background", Kind::array, Unset()}},
       [](const Arguments& a) {
         return terms::poisson(given_map(a), a.array("counts"),
                               given_entries(a, "background").value_or(0));
       }},
      {"logistic",
       "the sum of log(1 + exp(-label Kx))",
       {K, {"labels", Kind::array}},
       [](const Arguments& a) { return terms::logistic(given_map(a), a.array("labels")); }},
      {"group_norm",
       "the sum of the norms of the groups of Kx",
       {{"labels", Kind::labels}, K},
       [](const Arguments& a) { return terms::group_norm(a.integers("labels"), given_map(a)); }},
      {"nuclear_norm",
       "the sum of the singular values of Kx",
       {{"shape", Kind::image_shape}, K},
       [](const Arguments& a) { return terms::nuclear_norm(a.integers("shape"), given_map(a)); }},
      {"gauge",
       "any gauge of Kx",
       {{"k", Kind::gauge}, K},
       [](const Arguments& a) {
         return terms::gauge(*std::get<std::shared_ptr<const Gauge>>(a["k"]), given_map(a));
       }},
      // The solvers see no concrete operator, so the caller makes the gradient.
      {"total_variation",
       "the sum over the pixels of the length of the gradient",
       {{"gradient", Kind::op},
        {"channel_axis", Kind::integer, Unset()},
        {"isotropic", Kind::flag, true}},
       [](const Arguments& a) {
         return terms::total_variation(a.op("gradient"),
                                       {a.maybe<Index>("channel_axis"), a.flag("isotropic")});
       }},
      {"box",
       "the constraint lower <= Kx <= upper",
       {{"lower", Kind::array, Unset()}, {"upper", Kind::array, Unset()}, K},
       [](const Arguments& a) {
         return terms::box(given_entries(a, "lower"), given_entries(a, "upper"), given_map(a));
       }},
      {"nonnegative",
       "the constraint Kx >= 0",
       {K},
       [](const Arguments& a) { return terms::nonnegative(given_map(a)); }},
      {"real",
       "the constraint that x is real",
       {},
       [](const Arguments& /*a*/) { return terms::real(); }},
      {"equals",
       "the constraint Kx = b",
       {K, b},
       [](const Arguments& a) { return terms::equals(given_map(a), given_offset(a)); }},
  };
}

}  // namespace

const std::vector<TermEntry>& term_table() {
  static const std::vector<TermEntry> table = term_entries();
  return table;
}

}  // namespace sparsop::detail::factory
