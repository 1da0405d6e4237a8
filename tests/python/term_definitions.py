"""Each term by its definition: in NumPy, for a cone solver, and as the library is asked for it."""

import warnings
from dataclasses import dataclass, field, replace

import numpy as np
import sparsop
from scipy.special import xlogy
from sparsop import gauges
from sparsop import terms as T

GAUGES = ("one_norm", "two_norm", "max_norm", "group_norm", "nuclear_norm", "signed")
REAL = ("poisson", "logistic", "box", "signed")
#: How far a dual vector may lie outside its domain, relatively.
ROUNDING = 1e-12


@dataclass
class Term:
    """factor * g(K @ x - b), or with a radius the constraint g(K @ x - b) <= radius."""

    kind: str
    K: np.ndarray | None = None
    b: np.ndarray | None = None
    factor: float = 1.0
    radius: float | None = None
    #: weights, delta, counts, background, labels, shape, lower or upper
    own: dict = field(default_factory=dict)
    #: The same map as K, for the library. A gradient's term is made from `variation`.
    operator: object = None
    variation: dict | None = None

    def product(self, x):
        return x if self.K is None else self.K @ x

    def adjoint(self, u):
        return u if self.K is None else self.K.conj().T @ u

    def shifted(self, v):
        return v if self.b is None else v - self.b

    def lengths(self, z):
        """The numbers whose sum a gauge is, or for the max-norm whose largest."""
        if self.kind == "group_norm":
            return np.sqrt(np.bincount(self.own["labels"], abs(z) ** 2))
        if self.kind == "nuclear_norm":
            return np.linalg.svd(z.reshape(self.own["shape"], order="F"), compute_uv=False)
        return np.array([np.linalg.norm(z)]) if self.kind == "two_norm" else abs(z)

    def gauge(self, z):
        lengths = self.own.get("weights", 1) * self.lengths(z)
        return lengths.max() if self.kind == "max_norm" else lengths.sum()

    def polar(self, u):
        lengths = self.lengths(np.maximum(u.real, 0) if self.kind == "signed" else u)
        with np.errstate(divide="ignore", invalid="ignore"):
            lengths = np.where(lengths == 0, 0, lengths / self.own.get("weights", 1))
        return lengths.sum() if self.kind == "max_norm" else lengths.max()

    def bounds(self):
        lower = {"poisson": -self.own.get("background", 0), "signed": 0}.get(self.kind, -np.inf)
        return self.own.get("lower", lower), self.own.get("upper", np.inf)

    def violation(self, v):
        """The distance from the domain, or for a ball the excess of the gauge."""
        z = self.shifted(v)
        if self.radius is not None:
            return max(self.gauge(z) - self.radius, 0)
        return np.linalg.norm(z - np.clip(z.real, *self.bounds())) if self.kind in REAL else 0

    def value(self, v):
        """At the nearest point of the domain."""
        z, own = self.shifted(v), self.own
        if self.kind in REAL:
            z = np.clip(z.real, *self.bounds())
        if self.kind == "box" or self.radius is not None:
            return 0.0
        if self.kind in GAUGES:
            return self.factor * self.gauge(z)
        if self.kind == "huber":
            delta, size = own["delta"], abs(z)
            each = np.where(size <= delta, size**2 / 2, delta * (size - delta / 2))
        elif self.kind == "poisson":
            c, m = own["counts"].astype(float), z + own["background"]
            each = m - c + xlogy(c, c) - xlogy(c, m)
        elif self.kind == "logistic":
            each = np.logaddexp(0, -own["labels"] * z)
        else:
            each = own.get("weights", 1) * abs(z) ** 2 / 2
        return self.factor * each.sum()

    def conjugate(self, u):
        offset = 0 if self.b is None else np.vdot(self.b.astype(complex), u).real
        if self.radius is not None:
            return offset + (self.radius * self.polar(u) if self.radius > 0 else 0)
        return offset + self.factor * self._conjugate(u / self.factor)

    def _conjugate(self, u):
        own, size, edge = self.own, abs(u), 1 + ROUNDING
        if self.kind in GAUGES:
            return 0 if self.polar(u) <= edge else np.inf
        if self.kind == "huber":
            return np.sum(size**2) / 2 if size.max() <= edge * own["delta"] else np.inf
        u = u.real
        with np.errstate(divide="ignore", invalid="ignore"):
            if self.kind == "poisson":
                each = -xlogy(own["counts"], np.maximum(1 - u, 0)) - own["background"] * u
                return each.sum() if u.max() <= edge else np.inf
            if self.kind == "logistic":
                p = -own["labels"] * u
                each = xlogy(p, p) + xlogy(1 - p, np.maximum(1 - p, 1e-300))
                return each.sum() if p.min() >= 0 and p.max() <= edge else np.inf
            if self.kind == "box":
                lower, upper = self.bounds()
                return np.where(u == 0, 0, u * np.where(u > 0, upper, lower)).sum()
            return np.where(size == 0, 0, size**2 / own.get("weights", 1)).sum() / 2

    def in_units(self, of_x, of_z, of_objective):
        """The same term, where x, Kx and the objective are so many times as large."""
        of_z = of_x if self.K is None or self.variation else of_z
        of_z = 1.0 if self.kind == "logistic" else of_z
        sized = ("delta", "counts", "background", "lower", "upper")
        degree = 2 if self.kind in ("least_squares", "huber", "users_square") else 1
        return replace(
            self,
            K=None if self.K is None else self.K * (of_z / of_x),
            b=None if self.b is None else self.b * of_z,
            factor=1.0 if self.radius is not None else self.factor * of_objective / of_z**degree,
            radius=None if self.radius is None else self.radius * of_z,
            own={key: at * of_z if key in sized else at for key, at in self.own.items()},
            operator=None if self.operator is None else (of_z / of_x) * self.operator,
        )

    def for_library(self):
        K = self.K if self.operator is None else self.operator
        if self.variation:
            term = T.total_variation(**self.variation)
        elif self.kind == "signed":
            term = T.gauge(gauges.nonnegative(), K)
        elif self.kind == "users_square":
            half_square = lambda z: np.vdot(z, z).real / 2  # noqa: E731
            term = T.from_functions(half_square, lambda z, t: z / (1 + t), half_square, K)
        elif self.radius == 0:
            return T.equals(K, self.b)
        else:
            offset = {} if self.b is None else {"b": self.b}
            term = getattr(T, self.kind)(K=K, **offset, **self.own)
        return self.factor * term if self.radius is None else term <= self.radius

    def for_cone_solver(self, cp, x):
        """The cost, and a list of constraints."""
        z, own, constraints = self.shifted(self.product(x)), self.own, []
        if self.kind in REAL:
            if z.is_complex():
                constraints, z = [cp.imag(z) == 0], cp.real(z)
            for sign, bound in zip((1, -1), self.bounds(), strict=True):
                bound = np.broadcast_to(bound, z.shape)
                if (kept := np.flatnonzero(np.isfinite(bound))).size > 0:
                    constraints.append(sign * (z[kept] - bound[kept]) >= 0)
        if self.radius == 0:
            return 0, [z == 0]
        weights = own.get("weights", 1)
        cost = {
            "box": lambda: 0,
            "least_squares": lambda: cp.sum(cp.multiply(weights, cp.square(cp.abs(z)))) / 2,
            "users_square": lambda: cp.sum(cp.square(cp.abs(z))) / 2,
            "huber": lambda: cp.sum(cp.huber(cp.abs(z), own["delta"])) / 2,
            "poisson": lambda: cp.sum(cp.kl_div(own["counts"], z + own["background"])),
            "logistic": lambda: cp.sum(cp.logistic(-cp.multiply(own["labels"], z))),
            "one_norm": lambda: cp.sum(cp.multiply(weights, cp.abs(z))),
            "signed": lambda: cp.sum(z),
            "two_norm": lambda: cp.norm2(z),
            "max_norm": lambda: cp.max(cp.abs(z)),
            "nuclear_norm": lambda: cp.normNuc(cp.reshape(z, own["shape"], order="F")),
            "group_norm": lambda: sum(
                cp.norm2(z[np.flatnonzero(own["labels"] == g)]) for g in set(own["labels"])
            ),
        }[self.kind]()
        if self.radius is not None:
            return 0, [*constraints, cost <= self.radius]
        return self.factor * cost, constraints


def variation(shape, isotropic=True, factor=1.0):
    """Total variation of a picture, as the groups of its differences."""

    def along(n):
        return np.diag(np.arange(n) < n - 1) @ (np.eye(n, k=1) - np.eye(n))

    rows, cols = shape
    D = np.vstack([np.kron(np.eye(cols), along(rows)), np.kron(along(cols), np.eye(rows))])
    labels = np.arange(len(D)) % (rows * cols if isotropic else len(D))
    made_by = {"shape": shape, "isotropic": isotropic}
    return Term("group_norm", D, factor=factor, own={"labels": labels}, variation=made_by)


def is_complex(terms):
    has_complex = any(np.iscomplexobj(t.K) or np.iscomplexobj(t.b) for t in terms)
    return has_complex and not any(t.K is None and t.kind in REAL for t in terms)


def library_sum(terms):
    return sum(term.for_library() for term in terms)


def minimized(terms, n, **options):
    """The library's result, with a flat x."""
    result = sparsop.minimize(library_sum(terms), **options)
    assert result.x.size == n
    return result


def cone_optimum(terms, n):
    """By Clarabel. It is infinite if nothing is feasible, and None if Clarabel is unsure."""
    import cvxpy as cp

    x = cp.Variable(n, complex=is_complex(terms))
    costs, constraints = zip(*(term.for_cone_solver(cp, x) for term in terms), strict=True)
    problem = cp.Problem(cp.Minimize(sum(costs)), [each for some in constraints for each in some])
    try:
        with warnings.catch_warnings(action="ignore"):  # The status says it too.
            problem.solve(solver="CLARABEL")
    except cp.SolverError:
        return None
    return problem.value if problem.status in ("optimal", "infeasible") else None


def faults_of(terms, result, tol):
    """What is wrong with the figures and the status, judged from x and the duals alone."""
    x = result.x.ravel(order="F").astype(np.result_type(result.x, float))
    duals = [u.ravel(order="F") for u in result.duals]
    norm = np.linalg.norm
    objective = sum(term.value(term.product(x)) for term in terms)
    if np.iscomplexobj(x) != is_complex(terms):
        yield f"x is {x.dtype}"
    if not np.isclose(objective, result.objective, rtol=1e-7, atol=0) and result.gap < 0.5:
        yield f"the objective is {objective}, not {result.objective}"
    if any(t.K is None and t.kind in REAL and t.violation(x) > 0 for t in terms):
        yield "x breaks a bound on x itself"

    e = sum(term.adjoint(u) for term, u in zip(terms, duals, strict=True))
    e = e if np.iscomplexobj(x) else e.real
    gains = [1 if term.K is None else norm(term.K, 2) for term in terms]
    bound = -sum(term.conjugate(u) for term, u in zip(terms, duals, strict=True))
    bound -= norm(e) * norm(x)
    # One gauge in single precision keeps its duals in single too.
    rounding = 1e-10 if result.x.dtype.char in "dD" else 1e-5
    if result.dual_objective > 0:
        if norm(e) > rounding * sum(g * norm(u) for g, u in zip(gains, duals, strict=True)):
            yield f"the duals leave e = {norm(e)}"
        if not abs(bound - result.dual_objective) <= max(rounding, 1e-6) * abs(objective):
            yield f"the bound is {bound}, not {result.dual_objective}"
    if result.status != "optimal":
        return
    if abs(objective - max(bound, 0)) > tol * objective:
        yield f"the gap is {1 - bound / objective}"
    for term, gain in zip(terms, gains, strict=True):
        size = gain * norm(x) if not np.any(term.b) else norm(term.b)
        # A gauge's excess is at most its largest weight times sqrt(m) times the distance.
        slack = size / 100 * np.sqrt(len(term.product(x))) * np.max(term.own.get("weights", 1))
        if term.violation(term.product(x)) > tol * max(slack, term.radius or 0):
            yield f"x breaks {term.kind}"
