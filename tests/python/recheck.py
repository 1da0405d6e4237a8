"""The statuses of docs/solvers.md, worked out again in long double without the library."""

from dataclasses import dataclass

import numpy as np

#: A reported figure may be off by this many roundings of the terms that it sums.
ROUNDINGS = 100 * np.finfo(float).eps


def wide(values):
    return np.asarray(values).astype(np.clongdouble if np.iscomplexobj(values) else np.longdouble)


def norm(values):
    return np.sqrt((np.abs(wide(values)) ** 2).sum())


@dataclass
class Definition:
    """k(x): the sum of weights[g] |z[labels == g]|, or of the singular values of z in that shape.

    z is x or `analysis @ x`, and k is infinite unless signs * x >= 0.
    """

    labels: np.ndarray | None = None
    weights: np.ndarray | float = 1.0
    shape: tuple | None = None
    signs: np.ndarray | float = 0.0
    analysis: np.ndarray | None = None

    def parts(self, z):
        if self.shape:
            z = z.astype(complex).reshape(self.shape, order="F")
            return np.linalg.svd(z, compute_uv=False)
        if self.labels is None:
            return np.abs(z)
        return np.array([norm(z[self.labels == label]) for label in np.unique(self.labels)])

    def in_cone(self, v):
        return np.where(self.signs * v.real < 0, 0, v)

    def value(self, x):
        if np.any(self.signs * x.real < 0):
            return np.inf
        return (self.weights * self.parts(x if self.analysis is None else self.analysis @ x)).sum()

    def term_size(self, x):
        """The value if nothing in `analysis @ x` cancelled."""
        z = x if self.analysis is None else np.abs(self.analysis) @ np.abs(x)
        return (self.weights * self.parts(z)).sum()

    def polar(self, v):
        return (self.parts(self.in_cone(v)) / self.weights).max()


class Recheck:
    """A result's own figures. Several measurement vectors lie end to end."""

    def __init__(self, matrix, b, gauge, form, value, tol, result):
        self.epsilon = np.finfo(b.dtype).eps
        self.A = wide(np.kron(np.eye(b.size // len(matrix)), matrix))
        self.b, self.x, self.y = (wide(v).ravel(order="F") for v in (b, result.x, result.y))
        self.gauge, self.form, self.value, self.tol = gauge, form, np.longdouble(value), tol
        self.result = result
        self.r = self.b - self.A @ self.x
        self.residual, self.norm_b, self.k = norm(self.r), norm(self.b), gauge.value(self.x)
        self.correlations = self.A.conj().T @ self.y
        self.overlap = (self.b.conj() * self.y).sum().real
        self.negligible = tol * self.norm_b / 100
        self.allowed = self.value + max(tol * self.value, self.negligible)

    def polar(self):
        if self.gauge.analysis is None:
            return self.gauge.polar(self.correlations)
        u = wide(self.result.u)
        mismatch = norm(self.correlations - self.gauge.analysis.conj().T @ u)
        allowed = 1e-5 if self.epsilon > 1e-10 else 1e-10
        return self.gauge.polar(u) if mismatch <= allowed * norm(self.correlations) else None

    def bound(self):
        length, polar = norm(self.y), self.polar()
        if length == 0 or polar is None:
            return 0
        if self.form == "tau":
            return max(self.overlap - self.value * polar, 0) / length
        if self.form == "sigma":
            return (self.overlap - self.value * length) / polar if polar > 0 else 0
        scale = self.value / polar if polar > self.value else 1
        return scale * self.overlap - (scale * length) ** 2 / 2

    def is_optimal(self, k):
        if self.form == "sigma":
            if k == 0 and self.residual <= self.value * (1 + ROUNDINGS):
                return True
            objective, is_feasible = k, self.residual <= self.allowed
        elif self.form == "tau":
            objective, is_feasible = self.residual, k <= self.value * (1 + self.tol)
            if is_feasible and self.residual <= self.negligible:
                return True
        else:
            objective, is_feasible = self.residual**2 / 2 + self.value * k, np.isfinite(k)
        return is_feasible and abs(objective - self.bound()) <= self.tol * objective

    def is_infeasible(self):
        excess = self.overlap - self.value * norm(self.y)
        size = np.linalg.norm(self.A.astype(complex), 2)
        slope = norm(self.gauge.in_cone(self.correlations))
        return self.form == "sigma" and excess > 0 and excess * size >= 1e8 * self.norm_b * slope

    def is_stationary(self):
        """The library estimates the columns' lengths, so it is allowed a factor of three."""
        gradient = self.A.conj().T @ self.r
        lengths = np.sqrt((np.abs(self.A) ** 2).sum(axis=0))
        allowed = 3 * (self.tol * self.residual / 100 + 4 * self.epsilon * self.norm_b)
        # An entry that is about to meet its bound can move no further than to zero.
        is_blocked = (self.gauge.signs * gradient.real < 0) & (np.abs(self.x) * lengths <= allowed)
        return np.all(is_blocked | (np.abs(gradient) <= allowed * lengths))

    def has_vanished(self):
        return self.k <= 100 * self.epsilon * self.gauge.term_size(self.x)

    def meets_its_rule(self):
        message = self.result.message
        if "the residual is within tol" in message:
            return self.residual <= self.negligible
        if "orthogonal to every column" in message:
            return self.is_stationary()
        if "objective is zero" in message:
            most = self.allowed if self.form == "sigma" else 64 * self.epsilon * self.norm_b
            return self.has_vanished() and self.residual <= most
        if "rounding error in Wx" in message:
            return self.has_vanished() and self.is_optimal(0)
        # The rest are the rules of the methods that only fit, which allow for the rounding of b.
        rounding = 5 * self.epsilon * self.norm_b + self.residual_rounding()
        return self.form == "sigma" and self.residual <= self.allowed + rounding

    def residual_rounding(self):
        return ROUNDINGS * (self.norm_b + norm(np.abs(self.A) @ np.abs(self.x)))

    def faults(self):
        result = self.result
        if abs(result.residual_norm - self.residual) > self.residual_rounding():
            yield f"the residual is {self.residual}"
        if abs(result.gauge_value - self.k) > ROUNDINGS * self.gauge.term_size(self.x):
            yield f"the gauge is {self.k}"
        if not result.converged and self.residual > self.norm_b + self.residual_rounding():
            yield "x = 0 would be better"
        is_earned = {
            "optimal": lambda: self.is_optimal(self.k),
            "infeasible": self.is_infeasible,
            "converged": self.meets_its_rule,
        }.get(result.status, lambda: True)
        if not is_earned():
            yield f"{result.status} is not earned: |r| {self.residual}, bound {self.bound()}"
