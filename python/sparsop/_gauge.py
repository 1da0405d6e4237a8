"""The gauge class, and the recipes of gauges."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, Returning
from ._geometry import End, Map, between, matched, own
from ._operator import Operator
from ._sides import Side, clash
from .pickling import Rebuildable, recorded

T = TypeVar("T")

#: Stands for the side of a gauge that takes any number of entries.
NO_SHAPE = Side((0,))


class Gauge(Rebuildable):
    """A convex, nonnegative, positively homogeneous function. Calling it gives its value."""

    def __init__(
        self, handle: _core.GaugeHandle, side: Side = NO_SHAPE, W: Map | None = None
    ) -> None:
        """`side` is that of x. For k(Wx) it is the input of W, by default the handle's own."""
        analysis = handle.analysis()
        if analysis is not None:
            W = own(analysis) if W is None else between(analysis, W.input, W.output)
        self._handle = handle
        self._analysis = W
        self._side = side if W is None else W.input

    def __repr__(self) -> str:
        return f"<sparsop.gauges.Gauge {self._handle.name()}>"

    def __call__(self, x: ArrayLike) -> float:
        entries = self._side.columns(x, "x")
        # A gauge with signs on x applies its own W.
        if self._analysis is not None and self._handle.analysis() is not None:
            if entries.size != self._side.size:
                raise ValueError(
                    f"{self._analysis} has {self._side.size} columns{self._side.note}, but x has "
                    f"the shape {np.shape(x)}"
                )
            entries = Operator(self._analysis).matvec(entries.reshape((-1, 1), order="F"))
        return self._handle.measure(entries, False)

    def polar(self, u: ArrayLike) -> float:
        """The largest Re <u, w> with k(w) <= 1. For k(Wx), the polar of k at a u like Wx."""
        side = self._side if self._analysis is None else self._analysis.output
        return self._handle.measure(side.columns(u, "u"), True)


def checked_gauge(gauge: T) -> T:
    if not isinstance(gauge, Gauge):
        raise TypeError(f"a gauge must come from sparsop.gauges, got {type(gauge).__name__}")
    return gauge


def matched_to_gauge(A: Map, end: End, gauge: Gauge, side: Side) -> Map:
    """`matched`, for a side of the gauge's. A transposed gauge is refused on a declared side."""
    name, ours = f"the gauge {gauge._handle.name()}", A.side(end)
    is_declared = side.is_declared or ours.is_declared
    if is_declared and clash(ours.shape, side.shape):
        raise ValueError(
            f"the {end} of {A} has the shape {ours.shape}, but {name} has the shape {side.shape}"
        )
    return matched(A, end, side, name)


def _own_side(arguments: dict[str, Any]) -> Side:
    """What the arguments say of the shape of x."""
    if "labels" in arguments:
        return Side(arguments["labels"].shape, is_declared=arguments["labels"].ndim > 1)
    if "shape" in arguments:
        return Side(tuple(arguments["shape"]))
    each = arguments.get("signs", arguments.get("weights"))
    if each is None:
        return NO_SHAPE
    cols = arguments.get("cols", 1)  # The weights of a joint norm belong to the rows of x.
    return Side((*each.shape, cols) if cols > 1 else each.shape, is_declared=each.ndim > 2)


@recorded("gauge")
def built_gauge(name: str, arguments: dict[str, Any]) -> Gauge:
    """An entry of the table of gauges, from arguments as `converted` gives them."""
    given, side, W = dict(arguments), _own_side(arguments), None
    norm: Gauge | None = arguments.get("norm")
    if "labels" in given:
        given["labels"] = given["labels"].ravel(order="F")
    for key, value in arguments.items():
        if isinstance(value, Operator):
            W = value._map
            W = W if norm is None else matched_to_gauge(W, "output", norm, norm._side)
            given[key] = W.handle
    if norm is not None:
        given["norm"] = norm._handle
        if norm._analysis is not None:
            W = norm._analysis if W is None else W._replace(output=norm._analysis.output)
        if "signs" in given:
            given["signs"] = norm._side.columns(given["signs"], "signs")
        side = side if side.has_order else norm._side
    return Gauge(_core.build_gauge(name, given), side, W)


@recorded("gauge of functions")
def gauge_of_functions(
    value: Callable[[Array], float],
    polar: Callable[[Array], float],
    project: Callable[[Array, float], ArrayLike],
    prox: Callable[[Array, float], ArrayLike],
    name: str,
    like: Gauge | None,
) -> Gauge:
    handle = _core.gauge_from_functions(
        name,
        lambda x: float(np.real(value(x))),
        lambda x: float(np.real(polar(x))),
        Returning(project, None, f"the projection of {name}"),
        Returning(prox, None, f"the proximal map of {name}"),
        None if like is None else checked_gauge(like)._handle,
    )
    return Gauge(handle, NO_SHAPE if like is None else like._side)
