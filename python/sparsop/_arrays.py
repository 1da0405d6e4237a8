"""Brings arrays into the types and layouts that the compiled half takes, with few copies."""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._warnings import warn

Array: TypeAlias = NDArray[Any]


class OutOfRangeError(IndexError, ValueError):
    """An index lies outside its axis."""


def numbers(values: object, what: str) -> Array:
    if np.ma.is_masked(values):
        raise ValueError(f"{what} has masked entries; fill them, or leave them out")
    array = np.asarray(values)
    if array.dtype.kind not in "biufc":
        given = f"entries of type {array.dtype}" if array.ndim else type(values).__name__
        raise TypeError(f"{what} must be an array of numbers, got {given}")
    return array


def working_type(dtype: np.dtype[Any], is_complex: bool = False) -> np.dtype[Any]:
    """Single precision stays, and everything else becomes double."""
    is_single = dtype.char in "fF"
    if is_complex or dtype.kind == "c":
        return np.dtype(np.complex64 if is_single else np.complex128)
    return np.dtype(np.float32 if is_single else np.float64)


def columns(values: object, what: str, is_complex: bool = False) -> Array:
    """A vector as one column, or a matrix stored by columns."""
    array = numbers(values, what)
    if array.ndim not in (1, 2):
        raise ValueError(f"{what} must have one or two dimensions, but its shape is {array.shape}")
    dtype = working_type(array.dtype, is_complex)
    return np.require(array[:, None] if array.ndim == 1 else array, dtype, ["F", "A"])


def raveled_by_columns(array: Array) -> Array:
    """``array.ravel(order="F")``. NumPy transposes a large array with little regard for cache."""
    is_large = array.size >= 2**15 and array.dtype == working_type(array.dtype)
    if (
        is_large
        and array.flags.c_contiguous
        and array.flags.aligned
        and not array.flags.f_contiguous
    ):
        array = _core.in_fortran_order(array)
    return array.ravel(order="F")


def snapshot(values: object, what: str) -> Array:
    """A copy with any number of axes, which a recipe may keep."""
    array = numbers(values, what)
    if array.ndim == 0:
        raise ValueError(f"{what} must have one or more dimensions, but its shape is ()")
    return np.array(array, working_type(array.dtype), order="F")


def vector(values: object, what: str) -> Array:
    """As one column. A matrix is refused, because the order of its entries would be a guess."""
    array = numbers(values, what)
    if array.ndim == 0 or max(array.shape) != array.size > 0:
        raise ValueError(f"{what} must be a vector, but its shape is {array.shape}")
    return columns(array.reshape(-1), what)


class Returning:
    """A user's function of a vector x, made to return a flat vector of x's type.

    The result must have `size` entries, or where that is None as many as x.
    """

    def __init__(self, function: Callable[..., object], size: int | None, who: str) -> None:
        self._function = function
        self._size = size
        self._who = who
        self._has_warned = False

    def __call__(self, x: Array, *arguments: float) -> Array:
        who, size = self._who, x.size if self._size is None else self._size
        array = numbers(self._function(x, *arguments), f"the result of {who}")
        if array.size != size:
            raise ValueError(f"{who} returned {array.size} entries instead of {size}")
        if array.dtype.kind == "c" and x.dtype.kind != "c":
            if np.any(array.imag):
                raise TypeError(
                    f"{who} returned complex numbers, but is declared real by its dtype"
                )
            array = array.real
        if array.ndim > 1 and max(array.shape) < size and not self._has_warned:
            warn(
                f"{who} returned an array of shape {array.shape}, which is flattened by rows "
                '(order="C"), whereas sparsop stores images by columns (order="F"); return '
                '.ravel(order="F") or .ravel(order="C") to say which you mean'
            )
            self._has_warned = True
        return np.require(array.reshape(-1), x.dtype, ["C", "A"])


def integers(values: object, what: str, may_have_axes: bool = False) -> Array:
    """A copy, which a recipe may keep."""
    array = np.atleast_1d(numbers(values, what))
    if array.size > 0 and array.dtype.kind not in "iu":
        raise TypeError(f"{what} must be integers, got {array.dtype}")
    if array.ndim != 1 and not may_have_axes:
        raise ValueError(f"{what} must have one dimension, but its shape is {array.shape}")
    # The largest unsigned values would wrap round, and then count from the end.
    if array.dtype.kind == "u" and np.any(array > np.iinfo(np.int64).max):
        raise OutOfRangeError(f"{what} reach {array.max()}, which is too large")
    return np.array(array, np.int64, order="F")


def _looks_like_a_mask(array: Array, length: int) -> bool:
    """Whether there is an integer for each entry, and all are 0 or 1, or a picture's 0 or 255."""
    is_bytes = array.itemsize == 1
    # On a shorter axis, [1, 0] is an ordinary list of indices.
    if array.shape != (length,) or length < (1 if is_bytes else 3):
        return False
    marks = array[array != 0]
    return bool(np.all(marks == 1) or (is_bytes and np.all(marks == 255)))


def positions(index: object, shape: int | Sequence[int]) -> Array:
    """The places in a flat vector that a slice, an integer, a list of them or a mask picks.

    `shape` is the vector's length, or the shape of the array whose columns it holds. A mask of that
    shape picks in the order of NumPy's ``image[mask]``, which is by rows.
    """
    shape = tuple(shape) if isinstance(shape, Sequence) else (shape,)
    length = math.prod(shape)
    if isinstance(index, slice):
        return np.arange(*index.indices(length), dtype=np.int64)
    array = numbers(index, "an index")
    if array.dtype.kind == "b":
        if array.shape == (length,):
            return np.flatnonzero(array)
        if array.shape != shape:
            raise OutOfRangeError(f"a mask of shape {array.shape} does not fit the shape {shape}")
        return np.asarray(np.ravel_multi_index(np.nonzero(array), shape, order="F"))
    if array.ndim > 1 and array.shape == shape:
        raise ValueError(f"a mask must have the dtype bool, not {array.dtype}; write .astype(bool)")
    listed = integers(array, "indices")
    if _looks_like_a_mask(array, length):
        warn(
            f"these {length} integers look like a mask, but are read as indices, which pick only "
            f"the entries {np.unique(listed).tolist()}; for a mask, write .astype(bool)"
        )
    outside = listed[(listed < -length) | (listed >= length)]
    if outside.size > 0:
        raise OutOfRangeError(f"index {outside[0]} is out of range for {length} entries")
    return np.where(listed < 0, listed + length, listed)
