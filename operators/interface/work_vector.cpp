#include <limits>

#include <sparsop/base/simd/vector_kernels.hpp>
#include <sparsop/base/threads.hpp>
#include <sparsop/operators/interface/magnitudes.hpp>
#include <sparsop/operators/interface/together.hpp>
#include <sparsop/operators/interface/work_vector.hpp>

namespace sparsop::detail {
namespace {

void run_on(const Operator& A, bool adjoint, const WorkVector& x, WorkVector& y, Index vectors) {
  const Index rows = adjoint ? A.cols() : A.rows();
  const Index cols = adjoint ? A.rows() : A.cols();
  if (x.size() != cols * vectors || y.size() != rows * vectors) {
    fail_apply(Access::describe(A), adjoint, Space(cols), Space(rows), {x.size(), 1},
               {y.size(), 1});
  }
  if (A.is_complex() && !y.is_complex()) fail_real_output(Access::describe(A));
  if (y.size() == 0 && !is_split(A)) return;
  y.visit([&]<class T>(Vector<T>& result) {
    Access::run<T>(A, {.adjoint = adjoint}, {x.as<T>().data(), cols, vectors, cols},
                   {result.data(), rows, vectors, rows});
  });
}

template <Scalar T>
const T* entries_of(const Term& term, const Vector<T>& sum) {
  const Vector<T>& entries = term.vector->as<T>();
  require(entries.size() == sum.size(), "cannot add vectors of {} and {} entries", entries.size(),
          sum.size());
  return entries.data();
}

// With real factors, complex entries combine as twice as many real ones.
template <Scalar T>
void combine_with_real_factors(std::span<const Term> terms, Vector<T>& sum) {
  const Scratch<Tap<RealOf<T>>> taps(std::ssize(terms));
  for (std::size_t i = 0; i < terms.size(); ++i) {
    taps.data()[i] = {real_data(entries_of(terms[i], sum)),
                      static_cast<RealOf<T>>(terms[i].factor.real())};
  }
  for_each_range(sum.size() * reals_per_entry<T>, std::ssize(terms), [&](Index first, Index end) {
    vector_kernels<T>().combine({taps.data(), terms.size()}, first, end, real_data(sum.data()));
  });
}

template <ComplexScalar T>
void combine_with_complex_factors(std::span<const Term> terms, Vector<T>& sum) {
  const Scratch<Tap<T>> taps(std::ssize(terms));
  for (std::size_t i = 0; i < terms.size(); ++i)
    taps.data()[i] = {entries_of(terms[i], sum), T(terms[i].factor)};
  for_each_range(sum.size(), 2 * std::ssize(terms), [&](Index first, Index end) {
    vector_kernels<T>().combine_entries({taps.data(), terms.size()}, first, end, sum.data());
  });
}

}  // namespace

WorkVector::WorkVector() = default;
WorkVector::WorkVector(const WorkVector& other) = default;
WorkVector::WorkVector(WorkVector&& other) noexcept = default;
WorkVector& WorkVector::operator=(const WorkVector& other) = default;
WorkVector& WorkVector::operator=(WorkVector&& other) noexcept = default;
WorkVector::~WorkVector() = default;

WorkVector WorkVector::zeros(const Space& space, bool is_complex) {
  return (is_complex ? WorkVector(Vector<Complex>(), Space()) : WorkVector()).zeros_in(space);
}

void WorkVector::assign(std::span<const Term> terms) {
  visit([&]<class T>(Vector<T>& sum) {
    if constexpr (ComplexScalar<T>) {
      if (std::ranges::any_of(terms, [](const Term& term) { return term.factor.imag() != 0; }))
        return combine_with_complex_factors(terms, sum);
    }
    combine_with_real_factors(terms, sum);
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

WorkVector WorkVector::in_precision_of(const WorkVector& other) const {
  if (is_single() == other.is_single()) return *this;
  WorkVector copy = other.zeros_in(space_);
  copy.convert_from(*this);
  return copy;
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
  Random random(seed, space_.rank());
  set_random(random);
}

void WorkVector::set_random(Random& random) {
  visit([&]<class T>(Vector<T>& entries) { entries = random.normal_vector<T>(size()); });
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

void WorkVector::divide_by(double divisor) {
  visit([&]<class T>(Vector<T>& entries) {
    Out<RealOf<T>>(real_data(entries.data()), size() * reals_per_entry<T>) /=
        static_cast<RealOf<T>>(divisor);
  });
}

bool WorkVector::is_complex() const {
  return visit([]<class T>(const Vector<T>& /*entries*/) { return ComplexScalar<T>; });
}

bool WorkVector::is_single() const { return epsilon() > detail::epsilon<double>; }

double WorkVector::epsilon() const {
  return visit([]<class T>(const Vector<T>& /*entries*/) { return detail::epsilon<T>; });
}

double WorkVector::squared_norm() const { return dot(*this, *this); }

double WorkVector::safe_norm() const {
  return visit([&](const auto& entries) { return detail::safe_norm(space_, entries); });
}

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

Complex inner(const WorkVector& x, const WorkVector& y) {
  return x.visit([&]<class T>(const Vector<T>& entries) -> Complex {
    return x.space().inner(entries, y.as<T>());
  });
}

LocalSum local_dot(const WorkVector& x, const WorkVector& y) {
  const Space own_entries(x.size());
  return {x.visit([&]<class T>(const Vector<T>& entries) {
            return own_entries.dot(entries, y.as<T>());
          }),
          &x.space()};
}

void reduce_in_place(std::span<LocalSum> sums) {
  for (auto first = sums.begin(); first != sums.end();) {
    const Space& space = *first->space;
    const auto end = std::find_if(first, sums.end(), [&](const LocalSum& sum) {
      return sum.space->reducer() != space.reducer();
    });
    if (space.reducer()) {
      const Scratch<double> values(end - first);
      std::transform(first, end, values.data(), [](const LocalSum& sum) { return sum.value; });
      space.sum({values.data(), values.data() + (end - first)});
      for (Index i = 0; i < end - first; ++i) first[i].value = values.data()[i];
    }
    first = end;
  }
}

Out<double> reals_of(WorkVector& x) {
  if (!x.is_complex()) return as_output(x.as<double>());
  return {real_data(x.as<Complex>().data()), 2 * x.size()};
}

double normalize_by(double length, WorkVector& x) {
  const double shortest =
      x.is_single() ? std::numeric_limits<float>::min() : std::numeric_limits<double>::min();
  if (length < shortest) return 0;
  x *= 1 / length;
  return length;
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
