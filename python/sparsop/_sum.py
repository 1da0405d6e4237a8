"""The class of sums of terms, and the recipes of terms."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arranged import Arranged, Part, as_numbers, authority
from ._arrays import Array, Returning, numbers
from ._gauge import NO_SHAPE, Gauge, matched_to_gauge
from ._geometry import matched, own, product
from ._operator import Operator
from ._scalars import plain, real
from ._sides import Side
from .pickling import Rebuildable, recorded


class Sum(Rebuildable):
    """One term or more. Sums add, and scale by a positive number. Calling one gives its value.

    ``norm <= radius`` is the constraint that a single norm or gauge is at most the radius.
    """

    __array_ufunc__ = None

    def __init__(self, parts: Sequence[Part], to_check: Sequence[Part] | None = None) -> None:
        """It compiles some parts, by default all, so that a mistake is refused where it is made."""
        self._parts = tuple(parts)
        checked = parts if to_check is None else to_check
        Arranged(checked)
        self._leader: Part = max(checked, key=lambda part: authority(part.input))

    def __repr__(self) -> str:
        return f"<sparsop.terms.Sum {Arranged(self._parts).handle.name()}>"

    def __len__(self) -> int:
        return len(self._parts)

    def __getitem__(self, i: int) -> "Sum":
        return _term_of(self, range(len(self))[i])

    def __iter__(self) -> Iterator["Sum"]:
        return (self[i] for i in range(len(self)))

    def __add__(self, other: "Sum") -> "Sum":
        return _added(self, other) if isinstance(other, Sum) else NotImplemented

    def __radd__(self, other: int) -> "Sum":
        """For the built-in `sum`, which starts from 0."""
        return self if isinstance(other, Number) and other == 0 else NotImplemented

    def __mul__(self, factor: float) -> "Sum":
        if not isinstance(plain(factor), Number):
            return NotImplemented
        return _changed(self, "scaled", real(factor, "the factor of a term"))

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> "Sum":
        return self * (1 / real(divisor, "the divisor of a term"))

    def __le__(self, radius: float) -> "Sum":
        radius = real(radius, "the radius")
        if len(self) > 1:
            Arranged(self._parts).handle.bounded(radius)  # It says why that cannot be.
        return _changed(self, "bounded", radius)

    def __call__(self, x: ArrayLike) -> float:
        """It is infinite where x breaks a constraint by more than rounding."""
        point = as_numbers(x, "x")
        arranged = Arranged(self._parts, point)
        return arranged.handle.value(arranged.flat_x(point, "x"))

    def prox(self, v: ArrayLike, step: float = 1) -> Array:
        """For one term f(Kx), the w that minimises |w - v|**2 / 2 + step * f(w)."""
        return self._mapped("prox", v, step)

    def prox_conjugate(self, u: ArrayLike, step: float = 1) -> Array:
        """The proximal map of `conjugate`."""
        return self._mapped("prox_conjugate", u, step)

    def conjugate(self, u: ArrayLike) -> float:
        """For one term f(Kx), the largest value of Re <u, v> - f(v). f has the factor and b."""
        arranged, flat = self._argument(u)
        return arranged.handle.conjugate(flat)

    def _argument(self, v: ArrayLike) -> tuple[Arranged, Array]:
        array = as_numbers(v, "the argument")
        arranged = Arranged(self._parts, array if self._parts[0].K is None else None)
        return arranged, arranged.flat_duals([array])[0]

    def _mapped(self, name: str, v: ArrayLike, step: float) -> Array:
        arranged, flat = self._argument(v)
        result = getattr(arranged.handle, name)(flat, real(step, "step"))
        arranged.is_shaped = np.ndim(v) > 1
        return arranged.duals([result])[0]


@recorded("sum of terms")
def _added(left: Sum, right: Sum) -> Sum:
    return Sum(left._parts + right._parts, (left._leader, right._leader))


@recorded("changed terms")
def _changed(terms: Sum, change: str, number: float) -> Sum:
    return Sum([replace(part, changes=(*part.changes, (change, number))) for part in terms._parts])


@recorded("term of a sum")
def _term_of(terms: Sum, i: int) -> Sum:
    return Sum(terms._parts[i : i + 1])


@recorded("term")
def built_term(
    name: str, K: Operator | None, arrays: dict[str, Array], others: dict[str, Any]
) -> Sum:
    """An entry of the table of terms. Among the others, `labels` and `shape` give Kx a shape."""
    others, side = dict(others), NO_SHAPE
    if "labels" in others:
        side = Side(others["labels"].shape)
        others["labels"] = others["labels"].ravel(order="F")
    if "shape" in others:
        side = Side(tuple(others["shape"]))
    operator = None if K is None else K._map
    if operator is not None and side.size == operator.output.size:
        operator = matched(operator, "output", replace(side, is_declared=True), name)
        operator = operator.with_side("output", operator.output.filled_from(side))
    key = "gradient" if name == "total_variation" else "K"

    def make(handle: _core.Handle | None, flat: dict[str, Array], _: Side) -> _core.SumHandle:
        return _core.build_term(name, {**flat, **others, **({key: handle} if handle else {})})

    return Sum([Part(name, make, operator, arrays, side)])


@recorded("term of a gauge")
def gauge_term(k: Gauge, K: Operator | None) -> Sum:
    operator = (
        None
        if K is None
        else matched_to_gauge(K._map, "output", k, replace(k._side, is_declared=True))
    )
    if k._analysis is not None and k._handle.analysis() is not None:
        operator = k._analysis if operator is None else product([k._analysis, operator])

    def make(handle: _core.Handle | None, *_: object) -> _core.SumHandle:
        return _core.build_term("gauge", {"k": k._handle.without_analysis(), "K": handle})

    return Sum([Part("gauge", make, operator, side=k._side)])


@recorded("term of functions")
def term_of_functions(
    value: Callable[[Array], float] | None,
    prox: Callable[[Array, float], ArrayLike],
    conjugate: Callable[[Array], float] | None,
    K: Operator | None,
) -> Sum:
    def make(handle: _core.Handle | None, _: object, side: Side) -> _core.SumHandle:
        def shaped(z: Array) -> Array:
            return side.shaped(z) if z.size == side.size else z

        def measure(function: Callable[[Array], float] | None) -> Callable[[Array], float] | None:
            return function and (lambda z: float(np.real(function(shaped(z)))))

        def flat_prox(z: Array, step: float) -> Array:
            result = numbers(prox(shaped(z), step), "the result of prox")
            return side.flattened(result) if result.shape == side.shape else result

        checked = Returning(flat_prox, None, "the prox of from_functions")
        return _core.term_from_functions(measure(value), checked, measure(conjugate), handle)

    return Sum([Part("from_functions", make, None if K is None else K._map)])


def sum_of_handle(handle: _core.SumHandle) -> Sum:
    """For a sum that the compiled half has made. Its arrays are flat, and by columns."""

    def part(term: _core.SumHandle) -> Part:
        K, shape = term.operator(), term.shape()
        side = Side(tuple(shape)) if shape else NO_SHAPE
        return Part(
            term.name(), lambda *_: term, None if K is None else own(K), {"b": np.empty(0)}, side
        )

    return Sum([part(handle.term(i)) for i in range(handle.size())])
