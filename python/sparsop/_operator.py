"""The operator class, and what converts to it."""

import math
import weakref
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from numbers import Number
from typing import Any, Protocol, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, DTypeLike
from scipy.sparse.linalg import LinearOperator

from . import _core
from ._arrays import Array, Returning, columns, numbers, positions, working_type
from ._protocols import ForeignProtocols
from ._real_linear import Kernel, of_real_part, real_sides
from ._scalars import Count, random_seed, switch, two_lengths, whole

__all__ = ["Operator", "Structure", "as_operator", "from_functions", "matrix", "parse"]


class HasShape(Protocol):
    @property
    def shape(self) -> tuple[int, ...]: ...


#: An Operator, a matrix, a SciPy or PyLops operator, or a string in Spot's syntax.
OperatorLike: TypeAlias = HasShape | ArrayLike


@dataclass(frozen=True)
class Structure:
    """What is known of an operator A without a product. Solvers rely on each claim being exact."""

    row_gram: float | None = None
    """c such that A @ A.H = c I."""
    column_gram: float | None = None
    """c such that A.H @ A = c I."""
    norm_bound: float = math.inf
    """The spectral norm is at most this."""
    identity: bool = False
    real_linear: bool = False
    """A is linear over the reals only, as taking the real part is."""

    def __post_init__(self) -> None:
        for name in ("identity", "real_linear"):
            object.__setattr__(self, name, switch(getattr(self, name), name))


class Operator(ForeignProtocols, LinearOperator):  # type: ignore[misc]
    """A linear map, known by its products. It is immutable, and threads may share it.

    ``A @ x`` is a product with a vector, or with each column of a matrix, in the precision of x.
    ``A @ B``, ``A + B``, ``2 * A``, ``A ** 3``, ``A.H``, ``A.T`` and ``A[rows, cols]`` are new
    operators. It is a `scipy.sparse.linalg.LinearOperator`, so ``*`` also stands for ``@``.

    Make one with a function such as `dct`, or with `as_operator`.
    """

    __array_ufunc__ = None
    shape: tuple[int, int]
    dtype: np.dtype[Any]

    def __init__(self, handle: _core.Handle, *owners: object) -> None:
        """`owners` keep alive the Python functions that the handle calls; see `from_functions`."""
        if not isinstance(handle, _core.Handle):
            raise TypeError("Operator is not called directly; use as_operator or from_functions")
        super().__init__(np.complex128 if handle.is_complex() else np.float64, handle.shape())
        self._handle = handle
        self._owners = owners

    def __repr__(self) -> str:
        is_flat = len(self.input_shape) == len(self.output_shape) == 1
        shapes = "" if is_flat else f", from {self.input_shape} to {self.output_shape}"
        return f"<{self.shape[0]} x {self.shape[1]} sparsop.Operator {self}{shapes}>"

    @property
    def input_shape(self) -> tuple[int, ...]:
        """The shape of x, which has one axis if the operator knows only flat vectors."""
        return tuple(self._handle.shapes()[0])

    @property
    def output_shape(self) -> tuple[int, ...]:
        """The shape of A @ x."""
        return tuple(self._handle.shapes()[1])

    def __str__(self) -> str:
        return self._handle.formula()

    def __deepcopy__(self, memo: object) -> "Operator":
        return self

    def tree(self) -> str:
        """A line for each part of the expression, with its size."""
        return self._handle.tree()

    @property
    def structure(self) -> Structure:
        """What is known exactly, such as A @ A.H = 2 I."""
        return Structure(*self._handle.structure())

    def toarray(self) -> Array:
        """The entries, as a matrix."""
        return self._handle.dense().reshape(self.shape, order="F")

    def _apply(self, x: object, adjoint: bool) -> Array:
        given = numbers(x, "x")
        rows, cols = self.shape[::-1] if adjoint else self.shape
        if given.ndim not in (1, 2) or len(given) != cols:
            A = self.H if adjoint else self
            if given.shape == A.input_shape:
                return self._apply(given.ravel("F"), adjoint).reshape(A.output_shape, order="F")
            note = f" {A.input_shape}" if len(A.input_shape) > 1 else ""
            if note or given.ndim in (1, 2):
                raise ValueError(f"{A} has {cols} columns{note}, but x has the shape {given.shape}")
        block = columns(given, "x", self._handle.is_complex())
        product = np.empty((rows, block.shape[1]), block.dtype, order="F")
        self._handle.apply(block, product, adjoint)
        return product[:, 0] if given.ndim == 1 else product

    def matvec(self, x: ArrayLike) -> Array:
        """A @ x, for a vector or for each column of a matrix."""
        return self._apply(x, adjoint=False)

    def rmatvec(self, x: ArrayLike) -> Array:
        """A.H @ x, for a vector or for each column of a matrix."""
        return self._apply(x, adjoint=True)

    def matmat(self, x: ArrayLike, pool: object = None) -> Array:
        """A @ x. PyLops passes a `pool` of workers, which is not used."""
        return self.matvec(x)

    def rmatmat(self, x: ArrayLike, pool: object = None) -> Array:
        """A.H @ x. PyLops passes a `pool` of workers, which is not used."""
        return self.rmatvec(x)

    _matvec = _matmat = matvec
    _rmatvec = _rmatmat = rmatvec

    def adjoint(self) -> "Operator":
        """The conjugate transpose, also written ``A.H``."""
        return Operator(_core.adjoint(self._handle), self)

    def conj(self) -> "Operator":
        """The operator with conjugated entries."""
        return Operator(_core.conj(self._handle), self) if self._handle.is_complex() else self

    def transpose(self) -> "Operator":
        """The transpose without conjugation, also written ``A.T``."""
        return self.adjoint().conj()

    _adjoint = adjoint
    _transpose = transpose

    @property
    def H(self) -> "Operator":
        """The conjugate transpose."""
        return self.adjoint()

    @property
    def T(self) -> "Operator":
        """The transpose without conjugation."""
        return self.transpose()

    @property
    def real(self) -> "Operator":
        """The operator whose entries are the real parts of this one's."""
        return Operator(_core.real(self._handle), self)

    @property
    def imag(self) -> "Operator":
        """The operator whose entries are the imaginary parts of this one's."""
        return Operator(_core.imag(self._handle), self)

    def _scaled(self, factor: Any) -> "Operator":
        return Operator(_core.scaled(self._handle, complex(factor), np.iscomplexobj(factor)), self)

    def __matmul__(self, other: Any) -> Any:
        """A dense array is data, and is multiplied at once. Anything else is an operator."""
        if _is_data(other):
            return self.matvec(other)
        return combined(_core.product, [self, other])

    def __rmatmul__(self, other: Any) -> Any:
        if _is_data(other):
            return self.T.matvec(numbers(other, "x").T).T
        return combined(_core.product, [other, self])

    def __mul__(self, other: Any) -> Any:
        return self._scaled(other) if _is_number(other) else self.__matmul__(other)

    def __rmul__(self, other: Any) -> Any:
        return self._scaled(other) if _is_number(other) else self.__rmatmul__(other)

    dot = __mul__

    def __truediv__(self, divisor: complex) -> "Operator":
        if not _is_number(divisor):
            raise TypeError("an operator can be divided by a number only; see inv and pinv")
        if divisor == 0:
            raise ValueError("an operator cannot be divided by zero")
        return self._scaled(
            1 / (complex(divisor) if np.iscomplexobj(divisor) else float(divisor.real))
        )

    def __neg__(self) -> "Operator":
        return self._scaled(-1)

    def _term(self, other: OperatorLike) -> "Operator":
        """A number is added to every entry, as in NumPy."""
        if _is_number(other):
            return _leaf("ones", rows=self.shape[0], cols=self.shape[1])._scaled(other)
        return as_operator(other)

    def __add__(self, other: OperatorLike) -> "Operator":
        return combined(_core.sum, [self, self._term(other)])

    def __radd__(self, other: OperatorLike) -> "Operator":
        if isinstance(other, int) and other == 0:  # The built-in sum starts from 0.
            return self
        return self._term(other) + self

    def __sub__(self, other: OperatorLike) -> "Operator":
        return self + -self._term(other)

    def __rsub__(self, other: OperatorLike) -> "Operator":
        return self._term(other) + -self

    def __pow__(self, exponent: Count) -> "Operator":
        exponent = whole(exponent, "the exponent")
        base = _core.inv(self._handle) if exponent < 0 else self._handle
        return Operator(_core.power(base, abs(exponent)), self)

    def __getitem__(self, key: Any) -> Any:
        """``A[rows]`` or ``A[rows, cols]``, each a slice, an integer, a list of them or a mask.

        Two lists choose a submatrix, as `numpy.ix_` does. Two integers give that entry.
        """
        indices = key if isinstance(key, tuple) else (key,)
        if not 1 <= len(indices) <= 2:
            raise ValueError(f"an operator has two axes, but there are {len(indices)} indices")
        rows, cols = (*indices, ...)[:2]
        left, right = _selection(rows, self.output_shape), _selection(cols, self.input_shape)
        factors = [*left, self, *(each.H for each in right)]
        chosen = combined(_core.product, factors) if left or right else self
        return chosen.toarray()[0, 0] if _is_number(rows) and _is_number(cols) else chosen


def _leaf(name: str, **arguments: object) -> Operator:
    """An entry of the table of operators, from arguments that need no conversion."""
    return Operator(_core.build_operator(name, arguments))


def _is_number(value: object) -> bool:
    if isinstance(value, np.ndarray | np.generic):
        return value.shape == () and value.dtype.kind in "biufc"
    return isinstance(value, Number)


def _is_data(value: object) -> bool:
    return not (isinstance(value, str) or hasattr(value, "matvec") or scipy.sparse.issparse(value))


def _selection(index: object, shape: tuple[int, ...]) -> list[Operator]:
    """The factor that picks these entries, or no factor if they are all the entries."""
    if index is ... or (isinstance(index, slice) and index == slice(None)):
        return []
    return [_leaf("restriction", n=[math.prod(shape)], kept=positions(index, shape))]


def combined(
    rule: Callable[[list[_core.Handle]], _core.Handle], parts: Iterable[OperatorLike]
) -> Operator:
    operators = [as_operator(part) for part in parts]
    return Operator(rule([each._handle for each in operators]), *operators)


def as_operator(A: OperatorLike) -> Operator:
    """An operator from a matrix, a SciPy or PyLops operator, or a string in Spot's syntax.

    Every function that takes an operator applies this itself. Any object with ``shape``,
    ``matvec`` and ``rmatvec`` will do; it is taken for real unless its ``dtype`` is complex.
    """
    if isinstance(A, Operator):
        return A
    if isinstance(A, str):
        return parse(A)
    return _from_methods(A) if hasattr(A, "matvec") else matrix(A)


def _from_methods(source: Any) -> Operator:
    name = type(source).__name__
    for attribute in ("shape", "rmatvec"):
        if not hasattr(source, attribute):
            raise TypeError(f"{name} has no {attribute}, which an operator needs")

    def adjoint(y: Array) -> Any:
        try:
            return source.rmatvec(y)
        except NotImplementedError as error:
            raise TypeError(f"{name} has no adjoint; give it rmatvec") from error

    # PyLops marks in this way the operators that are linear over the reals only.
    if not getattr(source, "clinear", True):
        return _real_linear(two_lengths(source.shape, name), source.matvec, adjoint, name)
    dtype = getattr(source, "dtype", None)
    return from_functions(source.shape, source.matvec, adjoint, dtype=dtype, name=name)


def _real_linear(shape: tuple[int, int], forward: Kernel, adjoint: Kernel, name: str) -> Operator:
    """A side that is real gets real vectors. With two such sides, the operator is real."""
    has_real_domain, has_real_range = real_sides(shape, forward, adjoint)
    if has_real_domain and has_real_range:
        M = from_functions(shape, forward, adjoint, name=name)
        return combined(_core.product, [M, _leaf("real_part", n=shape[1])])
    return from_functions(
        shape,
        of_real_part(forward) if has_real_domain else forward,
        of_real_part(adjoint) if has_real_range else adjoint,
        dtype=complex,
        name=name,
        structure=Structure(real_linear=True),
    )


def from_functions(
    shape: tuple[Count, Count],
    forward: Kernel,
    adjoint: Kernel,
    *,
    dtype: DTypeLike | None = float,
    name: str = "function",
    structure: Structure | None = None,
) -> Operator:
    """An operator from functions for A @ x and A.H @ y.

    Each gets a flat vector of its own in double precision, which is complex only if `dtype` is.
    `structure` holds what you know, and lets solvers take shortcuts. Check it with `dot_test`.
    """
    if not (callable(forward) and callable(adjoint)):
        raise TypeError(f"{name}: forward and adjoint must be functions")
    rows, cols = two_lengths(shape, name)
    kernels = Returning(forward, rows, name), Returning(adjoint, cols, f"the adjoint of {name}")
    # The garbage collector cannot see into C++. So the handle refers to the functions weakly, and
    # an object that holds an operator made from its own methods can still be freed.
    weak_forward, weak_adjoint = map(weakref.proxy, kernels)
    is_complex = np.dtype(dtype).kind == "c"
    handle = _core.from_functions(
        rows, cols, weak_forward, weak_adjoint, is_complex, name, structure or Structure()
    )
    return Operator(handle, kernels)


def matrix(
    entries: OperatorLike, *, name: str = "", structure: Structure | None = None
) -> Operator:
    """A dense or SciPy sparse matrix as an operator. `structure` holds what you know of it.

    An array of floats whose rows or columns are contiguous is not copied, so it must not be
    changed while the operator is in use. A sparse matrix is copied.
    """
    structure = structure or Structure()
    if scipy.sparse.issparse(entries):
        return Operator(_core.sparse_matrix(sparse_entries(entries), name, structure))
    array = dense_entries(entries)
    array = np.require(array, working_type(array.dtype), ["A"])
    if not _has_plain_columns(array) and _has_plain_columns(array.T):
        return Operator(_core.dense_matrix(array.T, True, name, structure))
    stored = array if _has_plain_columns(array) else np.array(array, order="F")
    return Operator(_core.dense_matrix(stored, False, name, structure))


def _has_plain_columns(array: Array) -> bool:
    """Whether each column is contiguous, and they follow each other at one distance."""
    (rows, cols), (down, across), size = array.shape, array.strides, array.itemsize
    return (rows == 1 or down == size) and (
        cols == 1 or (across >= rows * size and across % size == 0)
    )


def dense_entries(entries: object) -> Array:
    array = numbers(entries, "an operator")
    if array.ndim != 2:
        raise ValueError(f"a matrix must have two dimensions, but the shape is {array.shape}")
    return array


def sparse_entries(entries: Any) -> _core.Sparse:
    if entries.ndim != 2:
        raise ValueError(f"a matrix must have two dimensions, but the shape is {entries.shape}")
    own = entries.copy()
    if hasattr(own, "check_format"):  # SciPy's conversions trust the indices.
        own.check_format(full_check=True)
    compressed = own.tocsc().astype(complex if entries.dtype.kind == "c" else float, copy=False)
    compressed.sum_duplicates()
    starts, rows = (np.asarray(each, np.int64) for each in (compressed.indptr, compressed.indices))
    return _core.Sparse(entries.shape[0], starts, rows, compressed.data)


def parse(program: str, /, *, seed: Count = 0, **names: OperatorLike) -> Operator:
    """The operator that a program in the syntax of MATLAB's Spot evaluates to.

    Keywords bind its names to numbers, arrays and operators. Indices in it count from 1, as in
    ``parse("F = opDCT(8); F(rows, :)", rows=[1, 2, 5])``. `seed` is for its random matrices.
    """
    bound: dict[str, _core.Handle | _core.Sparse | Array] = {}
    operators = []
    for name, value in names.items():
        if scipy.sparse.issparse(value):
            bound[name] = sparse_entries(value)
        elif _is_data(value):
            array = np.atleast_1d(numbers(value, name))
            block = columns(array, name)
            bound[name] = block.astype(bool) if array.dtype.kind == "b" else block
        else:
            operators.append(as_operator(value))
            bound[name] = operators[-1]._handle
    return Operator(_core.parse(program, bound, random_seed(seed)), *operators)
