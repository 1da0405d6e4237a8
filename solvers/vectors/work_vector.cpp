#include <limits>

#include <sparsop/base/random.hpp>
#include <sparsop/base/simd/vector_kernels.hpp>
#include <sparsop/base/threads.hpp>
#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/vectors/work_vector.hpp>

namespace sparsop::detail {
namespace {

template <class Entries>
using EntryOf = typename std::remove_cvref_t<Entries>::Scalar;

void run_on(const Operator& A, bool adjoint, const WorkVector& x, WorkVector& y, Index vectors) {
  const Index rows = adjoint ? A.cols() : A.rows();
  const Index cols = adjoint ? A.rows() : A.cols();
  if (x.size() != cols * vectors || y.size() != rows * vectors) {
    fail_apply(Access::describe(A), adjoint, {x.size(), 1}, {y.size(), 1});
  }
  if (A.is_complex() && !y.is_complex()) fail_real_output(Access::describe(A));
  if (y.size() == 0 && !is_split(A)) return;
  y.visit([&]<class T>(Vector<T>& result) {
    Access::run<T>(A, {.adjoint = adjoint}, {x.as<T>().data(), cols, vectors, cols},
                   {result.data(), rows, vectors, rows});
  });
}

}  // namespace

WorkVector::WorkVector() = default;
WorkVector::WorkVector(const WorkVector& other) = default;
WorkVector::WorkVector(WorkVector&& other) noexcept = default;
WorkVector& WorkVector::operator=(const WorkVector& other) = default;
WorkVector& WorkVector::operator=(WorkVector&& other) noexcept = default;
WorkVector::~WorkVector() = default;

// The factors are real, so complex entries combine as twice as many real ones.
void WorkVector::assign(std::span<const Term> terms) {
  visit([&]<class T>(Vector<T>& sum) {
    const Scratch<Tap<RealOf<T>>> taps(std::ssize(terms));
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const Vector<T>& entries = terms[i].vector->as<T>();
      require(entries.size() == sum.size(), "cannot add vectors of {} and {} entries",
              entries.size(), sum.size());
      taps.data()[i] = {real_data(entries.data()), static_cast<RealOf<T>>(terms[i].factor)};
    }
    for_each_range(sum.size() * reals_per_entry<T>, std::ssize(terms), [&](Index first, Index end) {
      vector_kernels<T>().combine({taps.data(), terms.size()}, first, end, real_data(sum.data()));
    });
  });
}

WorkVector WorkVector::zeros_in(const Space& space) const {
  return visit([&]<class T>(const Vector<T>& /*entries*/) {
    return WorkVector(Vector<T>(Vector<T>::Zero(space.size())), space);
  });
}

WorkVector WorkVector::in_double() const {
  WorkVector wide = is_complex() ? WorkVector(Vector<Complex>(size()), space_)
                                 : WorkVector(Vector<double>(size()), space_);
  wide.convert_from(*this);
  return wide;
}

Array WorkVector::to_array() const {
  const WorkVector wide = in_double();
  return is_complex() ? Array(wide.as<Complex>()) : Array(wide.as<double>());
}

void WorkVector::convert_from(const WorkVector& other) {
  if (is_single() == other.is_single()) {
    *this = other;
    return;
  }
  visit([&]<class T>(Vector<T>& entries) {
    using Other = InPrecision<T, std::conditional_t<std::same_as<RealOf<T>, float>, double, float>>;
    std::copy_n(real_data(other.as<Other>().data()), size() * reals_per_entry<T>,
                real_data(entries.data()));
  });
}

void WorkVector::set_random(Index seed) {
  visit([&]<class T>(Vector<T>& entries) {
    entries = Random(seed, space_.rank()).normal_vector<T>(size());
  });
}

void WorkVector::set_zero() {
  visit([](auto& entries) { entries.setZero(); });
}

void WorkVector::fill(Complex value) {
  visit([&]<class T>(Vector<T>& entries) {
    if constexpr (ComplexScalar<T>) {
      entries.setConstant(static_cast<T>(value));
    } else {
      entries.setConstant(static_cast<T>(value.real()));
    }
  });
}

void WorkVector::scale_by(const Vector<double>& factors) {
  visit([&]<class T>(Vector<T>& entries) {
    for (Index i = 0; i < entries.size(); ++i) entries[i] *= static_cast<RealOf<T>>(factors[i]);
  });
}

bool WorkVector::is_complex() const {
  return visit([](const auto& entries) { return ComplexScalar<EntryOf<decltype(entries)>>; });
}

bool WorkVector::is_single() const { return epsilon() > std::numeric_limits<double>::epsilon(); }

double WorkVector::epsilon() const {
  return visit([](const auto& entries) -> double {
    return std::numeric_limits<RealOf<EntryOf<decltype(entries)>>>::epsilon();
  });
}

double WorkVector::squared_norm() const { return dot(*this, *this); }

double WorkVector::max_norm() const {
  return visit([&](const auto& entries) { return space_.max_norm(entries); });
}

Index WorkVector::nonzeros() const {
  return visit([&](const auto& entries) { return space_.nonzeros(entries); });
}

double dot(const WorkVector& x, const WorkVector& y) {
  return x.visit(
      [&]<class T>(const Vector<T>& entries) { return x.space().dot(entries, y.as<T>()); });
}

Vector<double> moduli_of(const WorkVector& x) {
  Vector<double> moduli(x.size());
  x.visit([&](const auto& entries) {
    for (Index i = 0; i < entries.size(); ++i) moduli[i] = std::abs(entries[i]);
  });
  return moduli;
}

void multiply(const Operator& A, const WorkVector& x, WorkVector& y, Index vectors) {
  run_on(A, false, x, y, vectors);
}

void multiply_adjoint(const Operator& A, const WorkVector& x, WorkVector& y, Index vectors) {
  run_on(A, true, x, y, vectors);
}

}  // namespace sparsop::detail
