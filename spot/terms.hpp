// Sums of terms in Spot's syntax: the table of terms as functions, and the signs that join them.
#pragma once

#include <sparsop/spot/functions.hpp>

namespace sparsop::spot::detail {

/// One for each entry of the table of terms. They take arguments by position, and then in pairs of
/// a name and a value.
std::vector<Function> term_functions();

/// `left sign right`, where one side is a sum or the sign is "<=".
Value combine_terms(const Value& left, std::string_view sign, const Value& right);

}  // namespace sparsop::spot::detail
