"""The terms of a sum as flat vectors for the compiled half, and the way back to arrays."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, numbers, working_type
from ._gauge import NO_SHAPE
from ._geometry import Map, between, matched
from ._sides import Side, has_order
from ._warnings import warn

#: Makes a compiled term from K and the flat arrays. The side is that of Kx.
Maker = Callable[[_core.Handle | None, dict[str, Array], Side], _core.SumHandle]


@dataclass(frozen=True, eq=False)
class Part:
    """One term. It is compiled once the order of x's entries is known."""

    name: str
    make: Maker
    K: Map | None
    #: Those with an entry for each of Kx.
    arrays: dict[str, Array] = field(default_factory=dict)
    #: What a gauge says of the side of x, where there is no K.
    side: Side = NO_SHAPE
    #: The factors and the radius, in the order in which they were applied.
    changes: tuple[tuple[str, float], ...] = ()

    @property
    def input(self) -> Side:
        if self.K is not None:
            return self.K.input
        sides = [self.side, *(Side(each.shape) for each in self.arrays.values() if each.ndim > 0)]
        return max(sides, key=lambda side: (side.has_order, side.size))

    @property
    def has_shaped_data(self) -> bool | None:
        """By the rule of `solve`. It is None for a term without data."""
        listed = [each for each in self.arrays.values() if each.ndim > 0]
        if not listed:
            return None
        is_declared = self.K is not None and self.K.is_declared and self.K.output.is_flat
        return is_declared or any(has_order(each.shape) for each in listed)


def authority(side: Side) -> tuple[bool, bool, int]:
    """The side with the most decides the order of x's entries."""
    return side.has_order, not side.by_rows, side.size


class Arranged:
    """A sum as the compiled half takes it, with one order for the entries of x, and the way back.

    Shaped data, or none, gives a shaped x and shaped duals, and flat data flat ones.
    """

    def __init__(self, parts: Sequence[Part], x: Array | None = None) -> None:
        sides = [part.input for part in parts]
        if x is not None and not any(side.has_order for side in sides):
            stated = max(side.size for side in sides)
            sides.append(Side(x.shape) if stated in (0, x.size) and x.ndim > 0 else NO_SHAPE)
        leader = max(sides, key=authority)
        self._inner = replace(leader, is_declared=True)
        # A flat x has the order of the first operator's own vectors.
        first = next((part.K.input for part in parts if part.K is not None), leader)
        self._outer = first.filled_from(leader) if first.size == leader.size else leader
        shaped = [part.has_shaped_data for part in parts]
        self.is_shaped = True in shaped or (False not in shaped and (x is None or x.ndim > 1))
        self._outputs: list[Side | None] = []
        self.handle = reduce(_core.SumHandle.plus, [self._compiled(part) for part in parts])

    def _compiled(self, part: Part) -> _core.SumHandle:
        K = part.K
        if K is not None:
            _refuse_other_shape(part.name, K.input, self._inner)
            K = matched(K, "input", self._inner, "the other terms")
            # The shapes have been matched here, where the orders are known.
            K = between(
                K.handle, self._inner if K.input.size == self._inner.size else K.input, K.output
            )
        elif part.side.has_order:
            _refuse_other_shape(part.name, part.side, self._inner)
        self._outputs.append(None if K is None else K.output)
        arrays = {
            key: self._flat(each, None if K is None else K.output, f"{part.name}: {key}")
            for key, each in part.arrays.items()
        }
        handle = part.make(K and K.handle, arrays, self._inner if K is None else K.output)
        for change, number in part.changes:
            handle = getattr(handle, change)(number)
        return handle

    def _flat(self, array: Array, side: Side | None, what: str) -> Array:
        """For the side of an operator's output, or with None for that of x."""
        if side is None:
            is_reordered = (
                array.ndim == 1 and array.size == self._outer.size and self._outer.has_order
            )
            array, side = self._outer.shaped(array) if is_reordered else array, self._inner
        if not has_order(array.shape):
            return array.reshape(-1)
        if array.size != side.size:  # The compiled half names both shapes.
            return array
        if array.shape == side.shape:
            return side.flattened(array)
        if side.has_order or side.by_rows:
            raise ValueError(f"{what} has the shape {array.shape}, where {side.shape} is expected")
        warn(
            f"{what} has the shape {array.shape}, but the operator gives flat vectors, so it is "
            "read column by column; say which order the operator needs with sparsop.with_shapes"
        )
        return array.ravel(order="F")

    def flat_x(self, x: ArrayLike, what: str) -> Array:
        return self._flat(as_numbers(x, what), None, what)

    def flat_duals(self, duals: Sequence[ArrayLike], is_strict: bool = True) -> list[Array]:
        """Unless `is_strict`, one of another shape is passed as empty."""
        flat = []
        for i, given in enumerate(duals):
            u, side = (
                as_numbers(given, f"dual {i}"),
                self._outputs[i] if i < len(self._outputs) else None,
            )
            fits = u.ndim == 1 or u.shape == (side or self._inner).shape
            flat.append(self._flat(u, side, f"dual {i}") if fits or is_strict else np.empty(0))
        return flat

    def x(self, flat: Array) -> Array:
        flat = flat.ravel(order="F")
        if flat.size != self._inner.size:
            return flat
        shaped = self._inner.shaped(flat)
        if self.is_shaped:
            return shaped
        return self._outer.flattened(shaped) if self._outer.shape == shaped.shape else flat

    def duals(self, flat: Sequence[Array]) -> list[Array]:
        def shaped(u: Array, side: Side | None) -> Array:
            if side is None:
                return self.x(u)
            return side.shaped(u.ravel(order="F")) if self.is_shaped else u.ravel(order="F")

        return [shaped(u, side) for u, side in zip(flat, self._outputs, strict=True)]


def _refuse_other_shape(name: str, side: Side, x: Side) -> None:
    if side.has_order and x.has_order and side.shape != x.shape:
        raise ValueError(
            f"the shapes disagree: x is {side.shape} in {name}, but {x.shape} in another term"
        )


def as_numbers(values: object, what: str) -> Array:
    """A copy in one of the four scalars."""
    array = numbers(values, what)
    return np.array(array, working_type(array.dtype))
