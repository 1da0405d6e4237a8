"""The terms of a sum. Add them, scale them by positive numbers, and pass the sum to `minimize`.

Each is a convex function of z = K @ x - b whose least value is 0. K is anything that `as_operator`
takes, and defaults to the identity. Arrays have the shape of K's output, or are flat. x is complex
if any K or b is, unless a term bounds x itself or is `real`.
"""

from collections.abc import Callable, Mapping

from numpy.typing import ArrayLike

from ._arranged import as_numbers
from ._arrays import Array
from ._factories import TERMS, converted
from ._gauge import Gauge, checked_gauge
from ._operator import Operator, OperatorLike
from ._scalars import Count, Shape, Switch
from ._sources import as_operator
from ._sum import Sum, built_term, gauge_term, term_of_functions
from .gauges import _differences

__all__ = [
    "Sum",
    "box",
    "equals",
    "from_functions",
    "gauge",
    "group_norm",
    "huber",
    "least_squares",
    "logistic",
    "max_norm",
    "nonnegative",
    "nuclear_norm",
    "one_norm",
    "poisson",
    "real",
    "total_variation",
    "two_norm",
]


def _map(K: OperatorLike | None) -> Operator | None:
    return None if K is None else as_operator(K)


def _build(name: str, given: Mapping[str, object]) -> Sum:
    kinds = {key: TERMS[name][key].kind for key, value in given.items() if value is not None}
    arrays = {key: as_numbers(given[key], key) for key in kinds if kinds[key] == "array"}
    others = converted(TERMS, name, {key: given[key] for key in kinds if key not in arrays})
    return built_term(name, others.pop("K", others.pop("gradient", None)), arrays, others)


def least_squares(
    K: OperatorLike | None = None, b: ArrayLike | None = None, weights: ArrayLike | None = None
) -> Sum:
    """The sum of weights * abs(z)**2 / 2, for weights >= 0."""
    return _build("least_squares", locals())


def one_norm(
    K: OperatorLike | None = None, b: ArrayLike | None = None, weights: ArrayLike | None = None
) -> Sum:
    """The sum of weights * abs(z). A weight of 0 leaves its entry free, as for an intercept."""
    return _build("one_norm", locals())


def two_norm(K: OperatorLike | None = None, b: ArrayLike | None = None) -> Sum:
    """The length of z."""
    return _build("two_norm", locals())


def max_norm(K: OperatorLike | None = None, b: ArrayLike | None = None) -> Sum:
    """The largest of abs(z)."""
    return _build("max_norm", locals())


def huber(K: OperatorLike | None = None, b: ArrayLike | None = None, delta: float = 1) -> Sum:
    """The sum of abs(z)**2 / 2 up to delta, and of delta * (abs(z) - delta / 2) beyond."""
    return _build("huber", locals())


def poisson(
    K: OperatorLike | None = None, counts: ArrayLike | None = None, background: ArrayLike = 0
) -> Sum:
    """The sum of m - c + c * log(c / m), for the means m = K @ x + background and counts c >= 0."""
    return _build("poisson", locals())


def logistic(K: OperatorLike | None = None, labels: ArrayLike | None = None) -> Sum:
    """The sum of log(1 + exp(-labels * (K @ x))), for labels of 1 and -1."""
    return _build("logistic", locals())


def group_norm(labels: ArrayLike, K: OperatorLike | None = None) -> Sum:
    """The sum of the norms of the groups of K @ x, which the entries with equal labels form."""
    return _build("group_norm", locals())


def nuclear_norm(shape: tuple[Count, Count], K: OperatorLike | None = None) -> Sum:
    """The sum of the singular values of K @ x, as a matrix. A flat one is read by columns."""
    return _build("nuclear_norm", locals())


def gauge(k: Gauge, K: OperatorLike | None = None) -> Sum:
    """k(K @ x), for any gauge from `sparsop.gauges`. The dual of k(Wx) is like W's output."""
    return gauge_term(checked_gauge(k), _map(K))


def total_variation(
    shape: Shape,
    *,
    axes: Shape | None = None,
    channel_axis: Count | None = None,
    isotropic: Switch = True,
) -> Sum:
    """The sum over the pixels of the length of the forward differences along `axes`.

    The channels of a pixel lie along `channel_axis` and share one length. Unless it is
    `isotropic`, each axis has a length of its own. Its K is ``gradient(shape, axes=axes)``.
    """
    gradient, channels = _differences(shape, axes, channel_axis)
    given = {"gradient": gradient, "channel_axis": channels, "isotropic": isotropic}
    return _build("total_variation", given)


def box(
    lower: ArrayLike | None = None, upper: ArrayLike | None = None, K: OperatorLike | None = None
) -> Sum:
    """The constraint lower <= K @ x <= upper. A bound is a number, an array or None."""
    return _build("box", locals())


def nonnegative(K: OperatorLike | None = None) -> Sum:
    """The constraint K @ x >= 0."""
    return _build("nonnegative", locals())


def real() -> Sum:
    """The constraint that x is real, whatever the data."""
    return _build("real", {})


def equals(K: OperatorLike | None = None, b: ArrayLike | None = None) -> Sum:
    """The constraint K @ x = b."""
    return _build("equals", locals())


def from_functions(
    value: Callable[[Array], float] | None,
    prox: Callable[[Array, float], ArrayLike],
    conjugate: Callable[[Array], float] | None = None,
    K: OperatorLike | None = None,
) -> Sum:
    """A convex function g of your own, at z = K @ x. Each function gets an array in z's shape.

    ``prox(z, step)`` gives the w that minimises |w - z|**2 / 2 + step * g(w). ``conjugate(u)``
    is the largest value of Re <u, z> - g(z), or infinity; without it there is no certificate.

    For plug-and-play, `value` is None and ``prox(z, step)`` removes noise of variance `step`.
    """
    for name, function in ("value", value), ("prox", prox), ("conjugate", conjugate):
        if not callable(function) and (function is not None or name == "prox"):
            raise TypeError(f"{name} must be a function, got {type(function).__name__}")
    return term_of_functions(value, prox, conjugate, _map(K))
