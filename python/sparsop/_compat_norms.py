"""The spgl1 package's norms and projections, and gauges from functions in their form."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import gauges
from ._arrays import Array, Returning, columns, numbers, vector
from ._scalars import Count, whole


def oneprojector(b: ArrayLike, d: ArrayLike, tau: float) -> Array:
    """The x nearest to b with ``sum(abs(d * x)) <= tau``. `d` is a vector, or one number."""
    x = vector(b, "b")[:, 0].copy()
    weights = abs(_one_each(d, x.size, "d"))
    bounded = weights != 0
    if bounded.any():
        x[bounded] = _projected(gauges.one_norm(weights[bounded]), x[bounded], tau)
    return x


def norm_l1nn_primal(x: ArrayLike, weights: ArrayLike) -> float:
    """``sum(weights * x)``, or infinity if an entry of x is negative."""
    return norm_l12nn_primal(1, x, weights)


def norm_l1nn_dual(x: ArrayLike, weights: ArrayLike) -> float:
    """The largest of ``x / weights``, or 0 if none is positive."""
    return norm_l12nn_dual(1, x, weights)


def norm_l1nn_project(x: ArrayLike, weights: ArrayLike, tau: float) -> Array:
    """The point nearest to x at which `norm_l1nn_primal` is at most tau."""
    return norm_l12nn_project(1, x, weights, tau)


def norm_l12nn_primal(g: Count, x: ArrayLike, weights: ArrayLike) -> float:
    """The weighted sum of the norms of the rows of ``x.reshape(-1, g)``, on x >= 0."""
    gauge, X = _nonnegative_rows(g, x, weights)
    return gauge(X)


def norm_l12nn_dual(g: Count, x: ArrayLike, weights: ArrayLike) -> float:
    """The largest norm of the positive part of a row of ``x.reshape(-1, g)``, over its weight."""
    gauge, X = _nonnegative_rows(g, x, weights)
    return gauge.polar(X)


def norm_l12nn_project(g: Count, x: ArrayLike, weights: ArrayLike, tau: float) -> Array:
    """The point nearest to x at which `norm_l12nn_primal` is at most tau, flattened by rows."""
    gauge, X = _nonnegative_rows(g, x, weights)
    return _projected(gauge, X, tau).ravel()


def _one_each(weights: ArrayLike, count: int, what: str) -> Array:
    given = numbers(weights, what)
    each = np.full(count, given.item()) if given.size == 1 else vector(given, what)[:, 0]
    if each.size != count:
        raise ValueError(f"{what} must have one value or {count}, but has {each.size}")
    return each


def row_norm(rows: int, cols: int, weights: ArrayLike | None) -> gauges.Gauge:
    """The weighted sum of the norms of the rows, which for one column is the one-norm."""
    each = None if weights is None else _one_each(weights, rows, "weights")
    return gauges.one_norm(each) if cols == 1 else gauges.joint_norm(cols, each)


def _nonnegative_rows(g: Count, x: ArrayLike, weights: ArrayLike) -> tuple[gauges.Gauge, Array]:
    cols, entries = whole(g, "g"), numbers(x, "x")
    if cols < 1 or entries.size % cols != 0:
        raise ValueError(f"the {entries.size} entries of x do not form rows of g = {cols}")
    X = vector(entries.ravel(), "x").reshape(-1, cols)
    if np.iscomplexobj(X):
        raise ValueError("the nonnegative norms need a real x")
    return gauges.nonnegative(row_norm(len(X), cols, weights)), X


def _projected(gauge: gauges.Gauge, X: Array, tau: float) -> Array:
    if math.isnan(tau):
        raise ValueError("tau must be a number, got NaN")
    nearest = columns(X, "x").copy(order="F")
    # As in the package, a negative radius counts as 0.
    gauge._handle.project(nearest, max(tau, 0))
    return nearest.reshape(X.shape)


class Norm(NamedTuple):
    """The three functions by which the package takes a norm."""

    project: Callable[..., Any]
    primal: Callable[..., Any]
    dual: Callable[..., Any]


L1NN = Norm(norm_l1nn_project, norm_l1nn_primal, norm_l1nn_dual)
L12NN = Norm(norm_l12nn_project, norm_l12nn_primal, norm_l12nn_dual)


def by_columns(norm: Norm, groups: int) -> Norm:
    """Turns functions of `groups` and X flattened by rows into functions of X by columns."""

    def by_rows(x: Array) -> Array:
        return x.reshape((-1, groups), order="F").ravel()

    def project(x: Array, weights: Any, tau: float) -> Array:
        nearest = numbers(norm.project(groups, by_rows(x), weights, tau), "the result of project")
        # A result of the wrong size is passed on unchanged, for a later check to refuse.
        return nearest.reshape(-1, groups).ravel(order="F") if nearest.size == x.size else nearest

    return Norm(
        project,
        lambda x, weights: norm.primal(groups, by_rows(x), weights),
        lambda x, weights: norm.dual(groups, by_rows(x), weights),
    )


class WeightedNorm:
    """A `Norm` with its weights, and the proximal map that follows from its projection.

    Its functions get copies, which they may change.
    """

    def __init__(self, norm: Norm, weights: ArrayLike | None) -> None:
        scales = 1 if weights is None else weights
        self._norm = norm
        self._weights = scales
        self.project = Returning(
            lambda x, radius: norm.project(x.copy(), scales, radius), None, "the function project"
        )

    def gauge(self) -> gauges.Gauge:
        return gauges.from_functions(self.value, self.polar, self.project, self.prox)

    def value(self, x: Array) -> float:
        return float(np.real(self._norm.primal(x.copy(), self._weights)))

    def polar(self, x: Array) -> float:
        return float(np.real(self._norm.dual(x.copy(), self._weights)))

    def prox(self, x: Array, step: float) -> Array:
        """The projection that leaves a remainder whose polar is the step."""
        from scipy.optimize import brentq  # Slow to import, and seldom needed.

        def excess(radius: float) -> float:
            return self.polar(x - self.project(x, radius) if radius > 0 else x) - step

        if step > 0 and excess(0) <= 0:
            return np.zeros_like(x)
        nearest = self._onto_cone(x)
        largest = self.value(nearest)
        if step == 0 or excess(largest) >= 0:  # A tiny step is lost in rounding.
            return nearest
        rounding = float(np.finfo(x.dtype).eps) * largest
        return self.project(x, brentq(excess, 0, largest, xtol=rounding, disp=False))

    def _onto_cone(self, x: Array) -> Array:
        """The nearest point with a finite value: a projection that falls inside its ball."""
        if self.value(x) < math.inf or not np.isfinite(x).all():
            return x
        radius = float(abs(x).max())
        while 0 < radius < math.inf:
            nearest = self.project(x, radius)
            if self.value(nearest) <= radius / 2:
                return nearest
            radius *= 16
        raise ValueError("project gives points at which primal_norm exceeds the radius")
