"""Operators from what the user already has: matrices, other libraries' operators, and programs."""

from typing import Any

import numpy as np
import scipy.sparse

from . import _core
from ._arrays import numbers, snapshot, working_type
from ._foreign import from_methods, from_sigpy
from ._geometry import own
from ._matrices import dense_entries, has_plain_columns, sparse_entries, sparse_snapshot
from ._operator import Operator, OperatorLike, Structure
from ._protocols import is_data, is_from_sigpy
from ._scalars import Count, random_seed
from ._tables import compiled, has_declared
from .pickling import ReadBack, Recipe, recorded

__all__ = ["as_operator", "matrix", "parse"]


def as_operator(A: OperatorLike) -> Operator:
    """An operator from a matrix, one of SciPy, PyLops or SigPy, or a string in Spot's syntax.

    Every function that takes an operator applies this itself. Any object with ``shape``,
    ``matvec`` and ``rmatvec`` will do; it is taken for real unless its ``dtype`` is complex.
    An operator of PyLops or SigPy brings its shapes, and its flat vectors hold arrays by rows.
    """
    if isinstance(A, Operator):
        return A
    if isinstance(A, str):
        return parse(A)
    if hasattr(A, "matvec"):
        return from_methods(A)
    return from_sigpy(A) if is_from_sigpy(A) else matrix(A)


def matrix(
    entries: OperatorLike, *, name: str = "", structure: Structure | None = None
) -> Operator:
    """A dense or SciPy sparse matrix as an operator. `structure` holds what you know of it.

    An array of floats whose rows or columns are contiguous is not copied, so it must not be
    changed while the operator is in use. A sparse matrix is copied.
    """
    structure = structure or Structure()
    if scipy.sparse.issparse(entries):
        return _sparse(entries, name, structure)
    return _dense(entries, name, structure)


@recorded("dense")
def _dense(entries: object, name: str, structure: Structure) -> Operator:
    array = dense_entries(entries)
    array = np.require(array, working_type(array.dtype), ["A"])
    is_transposed = not has_plain_columns(array) and has_plain_columns(array.T)
    if not (is_transposed or has_plain_columns(array)):
        array = np.array(array, order="F")
    stored = array.T if is_transposed else array
    A = Operator(own(_core.dense_matrix(stored, is_transposed, name, structure)))
    A._recipe = Recipe("dense", (array, name, structure))
    return A


@recorded("sparse")
def _sparse(entries: Any, name: str, structure: Structure) -> Operator:
    handle, read = _core.sparse_matrix(sparse_entries(entries), name, structure)
    A = Operator(own(handle))
    stored = ReadBack(lambda: scipy.sparse.csc_array(read(), shape=handle.shape()))
    A._recipe = Recipe("sparse", (stored, name, structure))
    return A


def parse(program: str, /, *, seed: Count = 0, **names: OperatorLike) -> Operator:
    """The operator that a program in the syntax of MATLAB's Spot evaluates to.

    Keywords bind its names to numbers, arrays and operators. Indices in it count from 1, as in
    ``parse("F = opDCT(8); F(rows, :)", rows=[1, 2, 5])``. `seed` is for its random matrices.
    """
    bound = {name: _binding(value, name) for name, value in names.items()}
    return _parsed(program, bound, random_seed(seed))


def _binding(value: OperatorLike, name: str) -> object:
    if scipy.sparse.issparse(value):
        return sparse_snapshot(value)
    if not is_data(value):
        return as_operator(value)
    array = np.atleast_1d(numbers(value, name))
    return array.copy() if array.dtype.kind == "b" else snapshot(array, name)


@recorded("parse")
def _parsed(program: str, names: dict[str, Any], seed: int) -> Operator:
    bound = {name: compiled(value, "Spot's syntax") for name, value in names.items()}
    return Operator(own(_core.parse(program, bound, seed), has_declared(names)))
