"""Gauges: the function k(x) whose small values make x simple. Pass one to `solve` as `gauge`.

A matrix of unknowns is read column by column. A weight of 0 leaves its entry or group unpenalised.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array
from ._factories import GAUGES, converted
from ._gauge import Gauge, built_gauge, checked_gauge, gauge_of_functions
from ._leaves import gradient
from ._operator import Operator, OperatorLike
from ._scalars import Count, Shape, Switch, lengths, whole

__all__ = [
    "Gauge",
    "analysis_norm",
    "from_functions",
    "group_norm",
    "joint_norm",
    "nonnegative",
    "nuclear_norm",
    "one_norm",
    "sign_restricted",
    "total_variation",
]


def _build(name: str, given: dict[str, object]) -> Gauge:
    return built_gauge(name, converted(GAUGES, name, given))


def or_one_norm(gauge: Gauge | None) -> Gauge:
    return one_norm() if gauge is None else checked_gauge(gauge)


def one_norm(weights: ArrayLike | None = None) -> Gauge:
    """The sum of weights[i] * abs(x[i]). Without weights it is the default gauge."""
    return _build("one_norm", locals())


def group_norm(labels: ArrayLike, weights: ArrayLike | None = None) -> Gauge:
    """The sum of the norms of the groups of entries with equal labels.

    `weights` has a value for each distinct label, in rising order of label.
    """
    return _build("group_norm", locals())


def joint_norm(cols: Count, weights: ArrayLike | None = None) -> Gauge:
    """The sum of the norms of the rows of x, which has a column for each measurement vector."""
    return _build("joint_norm", locals())


def nuclear_norm(shape: tuple[Count, Count]) -> Gauge:
    """The sum of the singular values of ``x.reshape(shape, order="F")``."""
    return _build("nuclear_norm", locals())


def nonnegative(norm: Gauge | None = None) -> Gauge:
    """The norm, by default the one-norm, on x >= 0. x is then real, whatever the data."""
    return _build("nonnegative", locals())


def sign_restricted(signs: ArrayLike, norm: Gauge | None = None) -> Gauge:
    """The norm, where entries marked 1 are not negative and those marked -1 not positive."""
    return _build("sign_restricted", locals())


def analysis_norm(W: OperatorLike, norm: Gauge | None = None) -> Gauge:
    """norm(W @ x), by default with the one-norm."""
    return _build("analysis_norm", locals())


def total_variation(
    shape: Shape,
    *,
    axes: Shape | None = None,
    channel_axis: Count | None = None,
    weights: ArrayLike | None = None,
    isotropic: Switch = True,
) -> Gauge:
    """The sum over the pixels of the length of the forward differences along `axes`.

    The channels of a pixel lie along `channel_axis` and share one length, which makes their edges
    coincide. `axes` defaults to all the others. `weights` has a factor for each pixel. Unless it
    is `isotropic`, each axis has a length of its own.
    """
    pixels = lengths(shape)
    differences, channels = _differences(shape, axes, channel_axis)
    if channels is not None:
        del pixels[channels]
    if weights is not None and np.ndim(weights) > 1 and np.shape(weights) != tuple(pixels):
        raise ValueError(
            f"total_variation: the weights have the shape {np.shape(weights)}, but the pixels "
            f"{tuple(pixels)}"
        )
    directions = differences.shape[0] // differences.shape[1]
    return _build(
        "total_variation",
        {
            "gradient": differences,
            "axes": directions,
            "weights": weights,
            "channel_axis": channels,
            "isotropic": isotropic,
        },
    )


def _differences(
    shape: Shape, axes: Shape | None, channel_axis: Count | None
) -> tuple[Operator, int | None]:
    """The gradient of total variation, and the channel axis counted from 0."""
    if channel_axis is None:
        return gradient(shape, axes=axes), None
    pixels = lengths(shape)
    channels = _axis_of(pixels, channel_axis)
    others = [axis for axis in range(len(pixels)) if axis != channels]
    axes = others if axes is None else [_axis_of(pixels, axis) for axis in lengths(axes, "axes")]
    if channels in axes:
        raise ValueError(f"total_variation: the channel axis {channels} is among the axes")
    return gradient(shape, axes=axes), channels


def _axis_of(shape: list[int], axis: Count) -> int:
    position = whole(axis, "an axis")
    if not -len(shape) <= position < len(shape):
        raise ValueError(f"total_variation: an array of shape {tuple(shape)} has no axis {axis}")
    return position % len(shape)


def from_functions(
    value: Callable[[Array], float],
    polar: Callable[[Array], float],
    project: Callable[[Array, float], ArrayLike],
    prox: Callable[[Array, float], ArrayLike],
    *,
    name: str = "custom",
    like: Gauge | None = None,
) -> Gauge:
    """A gauge of your own, from functions of flat vectors.

    ``project(x, radius)`` gives the nearest point with k <= radius, and ``prox(x, step)`` the w
    that minimises |w - x|**2 / 2 + step * k(w). `like` is a built-in gauge whose structure yours
    has: its groups, weights and signs. Solvers test that claim, and can then use their fast phases.
    """
    return gauge_of_functions(value, polar, project, prox, name, like)
