#include <sparsop/base/memory.hpp>
#include <sparsop/solvers/run/input_checks.hpp>

namespace sparsop::detail {

void check_data(const Run& run, const WorkVector& b) {
  const Operator& A = run.A.op();
  const Index vectors = run.A.vectors();
  const Index size = b.visit([](const auto& entries) { return entries.size(); });
  if (size != run.A.range().size()) {
    fail("{}: {} has {} rows{} but b has {} {}", run.solver(), short_name(A), A.rows(),
         shape_note(A.range()), size / vectors, vectors == 1 ? "entries" : "rows");
  }
  if (!b.is_complex() && A.is_complex()) fail_real_output(Access::describe(A));
  require_memory_for(run, 3, b);
  b.visit([&]<class T>(const Vector<T>& entries) {
    require_finite<T>(run.solver() + ": b", block_of(entries));
  });
  check_magnitude(run, "b", b);
}

void check_magnitude(const Run& run, std::string_view what, const WorkVector& values) {
  // Single precision is squared in double, so there only the entries themselves need headroom.
  const double limit = values.is_single() ? 1e25 : 1e100;
  // Not max_norm, which squares the parts of a complex entry.
  const double largest = values.space().max(values.visit([]<class T>(const Vector<T>& entries) {
    const In<RealOf<T>> reals(real_data(entries.data()), entries.size() * reals_per_entry<T>);
    return reals.size() == 0 ? 0.0 : reals.cwiseAbs().maxCoeff();
  }));
  require(largest == 0 || (largest >= 1 / limit && largest <= limit),
          "{}: the entries of {} reach {:g}, outside the workable range of {:g} to {:g}; rescale "
          "the problem",
          run.solver(), what, largest, 1 / limit, limit);
}

void require_memory_for(const Run& run, int count, const WorkVector& b) {
  const double entries =
      static_cast<double>(run.A.domain().size()) + static_cast<double>(run.A.range().size());
  require_memory("the problem", count * entries * b.entry_bytes());
}

WorkVector starting_point(const Run& run, const Array& x0, const WorkVector& b) {
  const Operator& A = run.A.op();
  const Index vectors = run.A.vectors();
  if (x0.size() != run.A.domain().size()) {
    fail("{}: {} has {} columns{}{} but x0 has {} entries", run.solver(), short_name(A), A.cols(),
         shape_note(A.domain()), vectors == 1 ? "" : fmt::format(" and b has {},", vectors),
         x0.size());
  }
  require(b.is_complex() || !x0.is_complex(), "{}: x0 is complex but the problem is real",
          run.solver());
  return b.visit([&]<class T>(const Vector<T>& /*entries*/) {
    Vector<T> x = x0.vector<T>();
    require_finite<T>(run.solver() + ": x0", block_of(x));
    return WorkVector(std::move(x), run.A.domain());
  });
}

}  // namespace sparsop::detail
