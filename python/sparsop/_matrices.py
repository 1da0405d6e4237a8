"""Brings dense and sparse matrices into the forms that the compiled half takes."""

from typing import Any

import numpy as np
import scipy.sparse

from . import _core
from ._arrays import Array, numbers


def dense_entries(entries: object) -> Array:
    array = numbers(entries, "an operator")
    if array.ndim != 2:
        raise ValueError(f"a matrix must have two dimensions, but the shape is {array.shape}")
    return array


def has_plain_columns(array: Array) -> bool:
    """Whether each column is contiguous, and they follow each other at one distance."""
    (rows, cols), (down, across), size = array.shape, array.strides, array.itemsize
    return (rows == 1 or down == size) and (
        cols == 1 or (across >= rows * size and across % size == 0)
    )


def sparse_snapshot(entries: Any) -> Any:
    """A checked copy in double precision, compressed by columns, with no repeated entry."""
    if entries.ndim != 2:
        raise ValueError(f"a matrix must have two dimensions, but the shape is {entries.shape}")
    own = entries.copy()
    if hasattr(own, "check_format"):  # SciPy's conversions trust the indices.
        own.check_format(full_check=True)
    compressed = own.tocsc().astype(complex if entries.dtype.kind == "c" else float, copy=False)
    compressed.sum_duplicates()
    return scipy.sparse.csc_array(compressed)


def compiled_sparse(entries: Any) -> _core.Sparse:
    """From the result of `sparse_snapshot`."""
    starts, rows = (np.asarray(each, np.int64) for each in (entries.indptr, entries.indices))
    return _core.Sparse(entries.shape[0], starts, rows, entries.data)


def sparse_entries(entries: Any) -> _core.Sparse:
    return compiled_sparse(sparse_snapshot(entries))
