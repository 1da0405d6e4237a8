"""The algebra of compiled operators together with their sides.

The compiled half passes the shapes on, and takes every array to be flattened by columns. Here are
the rules for sides that are flattened by rows, and for sides that disagree where they meet.
"""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from . import _core
from ._arrays import Array
from ._sides import Side, clash
from ._warnings import warn

End: TypeAlias = Literal["input", "output"]
ENDS: tuple[End, End] = ("input", "output")


class Map(NamedTuple):
    handle: _core.Handle
    input: Side
    output: Side

    def __str__(self) -> str:
        return self.handle.formula()

    def side(self, end: End) -> Side:
        return self.input if end == "input" else self.output

    def with_side(self, end: End, side: Side) -> "Map":
        """The same matrix."""
        sides = (side, self.output) if end == "input" else (self.input, side)
        return between(self.handle, *sides)

    @property
    def is_declared(self) -> bool:
        return self.input.is_declared or self.output.is_declared

    def times(self, block: Array, adjoint: bool = False) -> Array:
        """The products with the columns of a matrix that has the right type and layout."""
        rows = self.handle.shape()[adjoint]
        product = np.empty((rows, block.shape[1]), block.dtype, order="F")
        self.handle.apply(block, product, adjoint)
        return product


def own(handle: _core.Handle, is_declared: bool = False) -> Map:
    """With the handle's own shapes, by columns."""
    return Map(handle, *(Side(tuple(shape), 0, is_declared) for shape in handle.shapes()))


def between(handle: _core.Handle, input_side: Side, output_side: Side) -> Map:
    """With these sides, whose shapes the handle is given too."""
    shapes = list(input_side.shape), list(output_side.shape)
    if shapes != handle.shapes():
        given = {"A": handle, "input_shape": shapes[0], "output_shape": shapes[1]}
        handle = _core.build_operator("with_shapes", given)
    return Map(handle, input_side, output_side)


def _transposition(old: Side, new: Side) -> _core.Handle:
    axes = [old.axes.index(axis) for axis in new.axes]
    return _core.build_operator("permute_axes", {"shape": old.stored_shape, "axes": axes})


def reordered(A: Map, end: End, by_rows: int) -> Map:
    """The same map of arrays, which at this end are flattened in another order."""
    old = A.side(end)
    new = replace(old, by_rows=by_rows, is_declared=True)
    if not old.has_order or old.axes == new.axes:
        return A.with_side(end, new)
    if end == "input":
        return between(_core.product([A.handle, _transposition(new, old)]), new, A.output)
    return between(_core.product([_transposition(old, new), A.handle]), A.input, new)


def matched(A: Map, end: End, other: Side, owner: object) -> Map:
    """A, ready at this end to meet a side of the `owner`'s, entry by entry of their flat vectors.

    Sides in different orders are matched by index if either is declared. If neither is, a flat
    program may rely on the numbering, which therefore stays, with a warning.
    """
    side = A.side(end)
    if side == other or side.size != other.size or not (side.has_order or other.has_order):
        return A
    ours, theirs = side.filled_from(other), other.filled_from(side)
    if ours.is_ordered_like(theirs):
        if clash(ours.shape, theirs.shape):
            warn(
                f"the {end} of {A} has the shape {side.shape}, but meets the shape {other.shape} "
                f"of {owner}; they are matched as flat vectors, not by index. See "
                "sparsop.permute_axes to transpose, or sparsop.with_shapes to reshape"
            )
        return A
    meeting = f"the {end} of {A} is {side}, but meets {owner}, which is {other}"
    if not (side.is_declared or other.is_declared):
        # A flat program has reversed one shape, so that the axes agree.
        if ours.shape != theirs.shape and ours.stored_shape == theirs.stored_shape:
            return A
        shape = (ours if side.by_rows else theirs).shape
        warn(
            f"{meeting}; they are matched as flat vectors, which mixes up the axes. To match them "
            f"by index, give the operator from PyLops its shape {shape} with sparsop.with_shapes"
        )
        return A
    if ours.shape != theirs.shape:
        raise ValueError(f"{meeting}; the shapes must be equal, see sparsop.permute_axes")
    return reordered(A.with_side(end, ours), end, theirs.by_rows)


def by_columns(A: Map, user: str | None, is_declared: bool = False) -> Map:
    """A as the compiled half may arrange it. An undeclared side by rows can only become flat.

    That gets a warning if the `user` of A is named.
    """
    for end in ENDS:
        side = A.side(end)
        if side.is_flat or not side.by_rows:
            continue
        if side.is_declared or is_declared:
            A = reordered(A, end, 0)
            continue
        if user and side.has_order:
            warn(
                f"the {end} of {A} is {side}, but {user} takes it for ({side.size},), in which "
                "arrays lie by columns. To match axes by index, wrap it in sparsop.with_shapes"
            )
        A = A.with_side(end, Side((side.size,)))
    return A


def _joined_side(shape: list[int], sides: Sequence[Side], is_any_declared: bool) -> Side:
    """The side that these make up, to which the compiled half has given this shape."""
    orders = {side.by_rows for side in sides if not side.is_flat}
    is_declared = any(side.is_declared for side in sides)
    if len(shape) > 1 and len(orders) <= 1:
        return Side(tuple(shape), max(orders, default=0), is_declared)
    size = Side(tuple(shape)).size
    if 0 not in orders and any(side.by_rows for side in sides):
        return Side((size,), 1, is_declared)
    # A flat side of ours is never reordered, so it can stand for the whole expression.
    return Side((size,), 0, is_any_declared)


def _joined(
    handle: _core.Handle, parts: Sequence[Map], inputs: Sequence[Map], outputs: Sequence[Map]
) -> Map:
    """A combination of the parts, some of which make up its input, and some its output."""
    is_declared = any(part.is_declared for part in parts)
    input_shape, output_shape = handle.shapes()
    return between(
        handle,
        _joined_side(input_shape, [part.input for part in inputs], is_declared),
        _joined_side(output_shape, [part.output for part in outputs], is_declared),
    )


def _handles(parts: Sequence[Map]) -> list[_core.Handle]:
    return [part.handle for part in parts]


def product(parts: Sequence[Map]) -> Map:
    factors = [matched(A, "input", B.output, B) for A, B in itertools.pairwise(parts)]
    factors.extend(parts[-1:])
    return _joined(_core.product(_handles(factors)), factors, factors[-1:], factors[:1])


def _sharing(parts: Sequence[Map], end: End) -> list[Map]:
    """All the parts meet at this end. Where orders differ, ours is taken."""

    def rank(part: Map) -> tuple[bool, ...]:
        side = part.side(end)
        return side.has_order, not side.by_rows, side.is_declared

    leader = max(parts, key=rank)
    return [matched(part, end, leader.side(end), leader) for part in parts]


def _end_to_end(parts: Sequence[Map], end: End) -> list[Map]:
    """Arrays of one shape are stacked along a last axis, for which they need one order."""
    sides = [part.side(end) for part in parts]
    is_stack = len({side.shape for side in sides}) == 1 and sides[0].has_order
    is_mixed = len({side.by_rows for side in sides}) > 1
    if is_stack and is_mixed and any(part.is_declared for part in parts):
        return [reordered(part, end, 0) for part in parts]
    return list(parts)


def _blockwise(
    rule: Callable[[list[_core.Handle]], _core.Handle], *shared: End
) -> Callable[[Sequence[Map]], Map]:
    def combine(parts: Sequence[Map]) -> Map:
        for end in ENDS if parts else ():
            parts = (_sharing if end in shared else _end_to_end)(parts, end)
        return _joined(rule(_handles(parts)), parts, parts, parts)

    return combine


def kron(parts: Sequence[Map]) -> Map:
    """The last factor's axes lead, so only they can stay by rows."""
    factors = [*(by_columns(part, None) for part in parts[:-1]), *parts[-1:]]
    return _joined(_core.kron(_handles(factors)), factors, factors[-1:], factors[-1:])


#: Pickles hold these names, and those of `DERIVATIONS`.
COMBINATIONS: dict[str, Callable[[Sequence[Map]], Map]] = {
    "product": product,
    "sum": _blockwise(_core.sum, "input", "output"),
    "hcat": _blockwise(_core.hcat, "output"),
    "vcat": _blockwise(_core.vcat, "input"),
    "block_diag": _blockwise(_core.block_diag),
    "kron": kron,
}


def _power(A: Map, exponent: int) -> Map:
    """A's input meets its own output."""
    step = A if exponent == 1 else matched(A, "input", A.output, A)
    if step is A or exponent == 0:
        return between(_core.power(step.handle, exponent), step.input, step.output)
    return product([_power(step, exponent - 1), A])


def _with_shapes(
    A: Map, input_shape: list[int] | None, output_shape: list[int] | None, order: str | None
) -> Map:
    def side(old: Side, given: list[int] | None) -> Side:
        shape = old.shape if given is None else tuple(given)
        if order is None and shape == old.shape:
            return replace(old, is_declared=True)
        is_by_rows = old.is_by_rows if order is None else order == "C"
        return Side(shape, len(shape) if is_by_rows else 0, is_declared=True)

    return between(A.handle, side(A.input, input_shape), side(A.output, output_shape))


def _with_order(A: Map, order: str) -> Map:
    for end in ENDS:
        A = reordered(A, end, len(A.side(end).shape) if order == "C" else 0)
    return A


def _entrywise(rule: Callable[..., _core.Handle]) -> Callable[..., Map]:
    return lambda A, *arguments: between(rule(A.handle, *arguments), A.input, A.output)


def _reversing(rule: Callable[[_core.Handle], _core.Handle]) -> Callable[[Map], Map]:
    return lambda A: between(rule(A.handle), A.output, A.input)


#: Each takes an operator, and perhaps plain values.
DERIVATIONS: dict[str, Callable[..., Map]] = {
    "adjoint": _reversing(_core.adjoint),
    "inv": _reversing(_core.inv),
    "pinv": _reversing(_core.pinv),
    "conj": _entrywise(_core.conj),
    "real": _entrywise(_core.real),
    "imag": _entrywise(_core.imag),
    "scaled": _entrywise(_core.scaled),
    "power": _power,
    "with_shapes": _with_shapes,
    "with_order": _with_order,
}
