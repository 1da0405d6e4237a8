"""The input or the output of an operator: its shape, and how such an array lies in a vector."""

import itertools
import math
import operator
from dataclasses import dataclass, replace

import numpy as np

from ._arrays import Array, columns, numbers, raveled_by_columns
from ._warnings import warn


def has_order(shape: tuple[int, ...]) -> bool:
    """Whether it matters if such an array is flattened by rows or by columns."""
    return sum(length > 1 for length in shape) > 1


def clash(first: tuple[int, ...], second: tuple[int, ...]) -> bool:
    """Whether the shapes have one size, but neither merely joins neighbouring axes of the other.

    (4, 6) clashes with (6, 4). (4, 6, 2) does not with (24, 2), nor with (48,).
    """
    cuts, others = ({1, *itertools.accumulate(each, operator.mul)} for each in (first, second))
    return math.prod(first) == math.prod(second) and not (cuts <= others or others <= cuts)


def is_columns(array: Array, length: int) -> bool:
    """Whether this is a flat vector of that length, or a matrix of them. This wins a tie."""
    return array.ndim in (1, 2) and len(array) == length


@dataclass(frozen=True)
class Side:
    shape: tuple[int, ...]
    by_rows: int = 0
    """So many leading axes are flattened by rows: none of ours, and all of PyLops's and SigPy's."""
    is_declared: bool = False
    """The user has asked for arrays here, as by a mask or `with_shapes`.

    No flat program relies on the numbering of such a side, so it may be reordered to match another.
    """

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def is_flat(self) -> bool:
        return len(self.shape) == 1

    @property
    def has_order(self) -> bool:
        return has_order(self.shape)

    @property
    def axes(self) -> list[int]:
        """From the one whose index varies fastest. This permutation is its own inverse."""
        return [*reversed(range(self.by_rows)), *range(self.by_rows, len(self.shape))]

    @property
    def stored_shape(self) -> list[int]:
        """The lengths of `axes`."""
        return [self.shape[axis] for axis in self.axes]

    @property
    def is_by_rows(self) -> bool:
        return self.by_rows == len(self.shape)

    @property
    def note(self) -> str:
        """To follow a size in a message."""
        return "" if self.is_flat else f" (arrays of shape {self.shape})"

    def __str__(self) -> str:
        return f"{self.shape} by {'rows' if self.by_rows else 'columns'}"

    def is_ordered_like(self, other: "Side") -> bool:
        return self.by_rows == other.by_rows or (self.is_by_rows and other.is_by_rows)

    def filled_from(self, other: "Side") -> "Side":
        """A flat side takes the other's shape, and its order too unless it is by rows itself."""
        if self.has_order or not other.has_order:
            return self
        by_rows = other.by_rows or (len(other.shape) if self.by_rows else 0)
        return replace(self, shape=other.shape, by_rows=by_rows)

    def flattened(self, array: Array) -> Array:
        return raveled_by_columns(array.transpose(self.axes))

    def shaped(self, flat: Array) -> Array:
        return flat.reshape(self.stored_shape, order="F").transpose(self.axes)

    def columns(self, values: object, what: str, is_strict: bool = False) -> Array:
        """An array of this shape as one column, or else any array, read by columns.

        A matrix that seems to be a transposed image gets a warning, or if `is_strict` an error.
        """
        array = numbers(values, what)
        if array.shape == self.shape:
            return columns(self.flattened(array), what)
        is_matrix = array.ndim == 2 and has_order(array.shape) and array.size == self.size
        is_doubtful = is_matrix and (self.by_rows > 0 or clash(array.shape, self.shape))
        if self.has_order and (is_doubtful or array.ndim > 2):
            message = f"{what} has the shape {array.shape}, where {self.shape} is expected"
            if is_strict or self.is_declared or array.ndim > 2:
                raise ValueError(message)
            warn(f"{message}; it is read as a flat vector, column by column")
        return columns(array.ravel(order="F") if array.ndim > 2 else array, what)


def reordered_columns(block: Array, old: Side, new: Side) -> Array:
    """Each column, from the order of one side to that of another with the same shape."""
    return np.stack([new.flattened(old.shaped(column)) for column in block.T]).T
