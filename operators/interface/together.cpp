#include <exception>

#include <sparsop/operators/interface/together.hpp>

namespace sparsop::detail {
namespace {

std::string current_cause() {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return "the problem is too large for the memory";
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "something was thrown that is no std::exception";
  }
}

bool is_current_known_to(const Reducer& ranks) {
  try {
    throw;
  } catch (const SharedError& error) {
    return error.is_known_to(ranks);
  } catch (...) {
    return false;
  }
}

}  // namespace

void share_failure(const Reducer& ranks) {
  if (is_current_known_to(ranks)) throw;
  std::optional<SharedError> shared;
  try {
    ranks.report_failure(current_cause());
  } catch (const SharedError& error) {
    shared = error;
  }
  if (shared) std::throw_with_nested(*shared);
  throw;
}

void require_whole(std::string_view who, const Operator& A) {
  if (is_split(A)) fail("{} needs whole vectors, but {} is distributed", who, short_name(A));
}

void require_split_alike(std::string_view who, const Operator& A) {
  if (A.domain().max(A.range().is_split_like(A.domain()) ? 0 : 1) == 0) return;
  fail("{}: {} splits its input and its output differently; see mpi::redistribution", who,
       short_name(A));
}

}  // namespace sparsop::detail
