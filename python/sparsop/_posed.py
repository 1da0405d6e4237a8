"""An operator, its data and a gauge as flat vectors for a solver, and the way back to arrays."""

from dataclasses import replace

from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, columns, numbers
from ._gauge import NO_SHAPE, Gauge, matched_to_gauge
from ._geometry import ENDS, Map, between, matched
from ._operator import Operator
from ._sides import Side, has_order, is_columns, reordered_columns
from ._warnings import warn


class Posed:
    """Data of the operator's output shape gives shaped results, and flat data flat ones.

    Where that shape has one axis, as after a mask, data counts as shaped if a side is declared.
    """

    def __init__(
        self, A: Operator, b: ArrayLike, gauge: Gauge | None = None, is_strict: bool = True
    ) -> None:
        """Unless `is_strict`, matrices of the wrong shape are read by columns, with a warning."""
        self._owners = A, gauge
        data = numbers(b, "b")
        wanted = NO_SHAPE if gauge is None else gauge._side
        given = _taking_shapes(A._map, data, wanted)
        rows, cols = A.shape
        is_flat = is_columns(data, rows)
        is_tie_shaped = data.ndim == 1 and given.is_declared
        self._is_shaped = data.shape == given.output.shape and (is_tie_shaped or not is_flat)
        if is_strict and data.ndim > 1 and not (is_flat or self._is_shaped):
            raise ValueError(
                f"{A} has {rows} rows{given.output.note}, but b has the shape {data.shape}"
            )
        self.b = columns(data, "b") if is_flat else given.output.columns(data, "b")
        self._is_strict = is_strict and self._is_shaped
        self._has_columns = is_flat and data.ndim == 2
        self._vectors = self.b.shape[1] if is_flat else 1

        if self._has_columns and wanted.shape[-1] == self._vectors > 1 and not wanted.by_rows:
            wanted = replace(wanted, shape=wanted.shape[:-1])
        is_misfit = wanted.size not in (cols, cols * self._vectors)
        if gauge is not None and wanted.has_order and is_misfit and not given.input.is_flat:
            raise ValueError(
                f"{A} has {cols} columns{given.input.note}, but the gauge has the shape "
                f"{wanted.shape}"
            )
        if gauge is None or wanted.size != cols:
            self._map, wanted = given, NO_SHAPE
        else:
            wanted = replace(wanted, is_declared=wanted.is_declared or self._is_shaped)
            self._map = matched_to_gauge(given, "input", gauge, wanted)
        self.handle = self._map.handle
        # The order of the caller's flat x, and that of the solver's.
        self._outer = given.input.filled_from(wanted)
        self._inner = self._map.input.filled_from(wanted)
        self._analysis = None if gauge is None else gauge._analysis

    def data(self, *others: _core.Handle | None) -> Array:
        """b. A problem is complex if b or any of its operators is."""
        operators = (self.handle, self._analysis.handle if self._analysis else None, *others)
        return columns(self.b, "b", any(each.is_complex() for each in operators if each))

    def preconditioner(self, M: Operator) -> _core.Handle:
        """M maps a vector like x to another."""
        inverse = M._map
        for end in ENDS:
            inverse = matched(inverse, end, self._inner, self._map)
        return inverse.handle

    def flat_x(self, x: ArrayLike, what: str) -> Array:
        block = self._outer.columns(x, what, self._is_strict)
        if self._outer.axes == self._inner.axes or block.size != self._outer.size * self._vectors:
            return block
        block = block.reshape((-1, self._vectors), order="F")
        return reordered_columns(block, self._outer, self._inner)

    def flat_y(self, y: ArrayLike) -> Array:
        return self._map.output.columns(y, "y", self._is_strict)

    def flat_u(self, u: ArrayLike) -> Array:
        side = NO_SHAPE if self._analysis is None else self._analysis.output
        return side.columns(u, "u", self._is_strict)

    def start(self, x: Array, duals: list[Array]) -> _core.Start:
        """Duals of other shapes are passed as they are, and then only x is resumed."""
        sides = self._map.output, NO_SHAPE if self._analysis is None else self._analysis.output
        flat = [
            side.flattened(u) if u.shape == side.shape else u
            for u, side in zip(duals, sides, strict=False)
        ]
        return _core.Start(self.flat_x(x, "the start's x"), flat)

    def x(self, flat: Array) -> Array:
        if self._is_shaped:
            return self._inner.shaped(flat)
        if self._outer.axes != self._inner.axes:
            block = flat.reshape((-1, self._vectors), order="F")
            flat = reordered_columns(block, self._inner, self._outer).ravel(order="F")
        return self._like_b(flat)

    def y(self, flat: Array) -> Array:
        return self._map.output.shaped(flat) if self._is_shaped else self._like_b(flat)

    def u(self, flat: Array | None) -> Array | None:
        if flat is None or self._analysis is None or not self._is_shaped:
            return flat
        return self._analysis.output.shaped(flat)

    def _like_b(self, flat: Array) -> Array:
        """Vectors that lie end to end, as columns if b has columns."""
        if not self._has_columns:
            return flat
        return flat.reshape((flat.size // self._vectors, self._vectors), order="F")


def _taking_shapes(A: Map, b: Array, wanted: Side) -> Map:
    """For a shaped b, a flat square operator takes the gauge's shape, or the identity b's."""
    is_square = A.input.is_flat and A.output.shape == A.input.shape == (b.size,)
    if not (is_square and has_order(b.shape)):
        return A
    is_identity = A.handle.structure()[3]
    if not (wanted.has_order and wanted.size == b.size):
        if not is_identity:
            return A
        wanted = Side(b.shape)
    elif not (is_identity or A.output.by_rows) and b.shape == wanted.shape:
        warn(
            f"{A} takes flat vectors of shape {A.input.shape}, so b is flattened like the gauge's "
            f"arrays, {wanted}; say which order the operator needs with sparsop.with_shapes"
        )
    return between(A.handle, A.input.filled_from(wanted), A.output.filled_from(wanted))
