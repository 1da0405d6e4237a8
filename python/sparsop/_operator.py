"""The operator class, and the three kinds of recipe that its algebra needs."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Number
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator

from ._arrays import Array, columns, numbers, positions
from ._geometry import COMBINATIONS, DERIVATIONS, Map
from ._protocols import ForeignProtocols, is_data
from ._scalars import Count, switch, whole
from ._sides import Side, is_columns
from ._tables import built, remembered
from .pickling import Rebuildable, Recipe, record, recorded

__all__ = ["Operator", "Structure"]


class HasShape(Protocol):
    @property
    def shape(self) -> tuple[int, ...]: ...


class HasShapes(Protocol):
    @property
    def ishape(self) -> Iterable[int]: ...


#: An Operator, a matrix, an operator of SciPy, PyLops or SigPy, or a string in Spot's syntax.
OperatorLike: TypeAlias = HasShape | HasShapes | ArrayLike


@record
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


class Operator(Rebuildable, ForeignProtocols, LinearOperator):  # type: ignore[misc]
    """A linear map, known by its products. It is immutable, and threads may share it.

    ``A @ x`` takes an array of `input_shape` to one of `output_shape`, in the precision of x. It
    takes a flat vector to a flat vector, and a matrix of such columns to another.
    ``A @ B``, ``A + B``, ``2 * A``, ``A ** 3``, ``A.H``, ``A.T`` and ``A[rows, cols]`` are new
    operators. It is a `scipy.sparse.linalg.LinearOperator`, so ``*`` also stands for ``@``.

    Make one with a function such as `dct`, or with `as_operator`.
    """

    __array_ufunc__ = None
    shape: tuple[int, int]
    dtype: np.dtype[Any]

    def __init__(self, compiled: Map, *kernels: object) -> None:
        """`kernels` are Python functions to which the handle refers only weakly."""
        if not isinstance(compiled, Map):
            raise TypeError("Operator is not called directly; use as_operator or from_functions")
        handle = compiled.handle
        super().__init__(np.complex128 if handle.is_complex() else np.float64, handle.shape())
        self._map = compiled
        self._handle = handle
        self._kernels = kernels

    def __repr__(self) -> str:
        is_flat = len(self.input_shape) == len(self.output_shape) == 1
        shapes = "" if is_flat else f", from {self.input_shape} to {self.output_shape}"
        return f"<{self.shape[0]} x {self.shape[1]} sparsop.Operator {self}{shapes}>"

    def __str__(self) -> str:
        return self._handle.formula()

    @property
    def input_shape(self) -> tuple[int, ...]:
        """The shape of x, which has one axis if the operator knows only flat vectors."""
        return self._map.input.shape

    @property
    def output_shape(self) -> tuple[int, ...]:
        """The shape of A @ x."""
        return self._map.output.shape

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
        given, A = numbers(x, "x"), self._map
        source, target = (A.output, A.input) if adjoint else (A.input, A.output)
        cols = self.shape[not adjoint]
        if not is_columns(given, cols):
            if given.shape == source.shape:
                return target.shaped(self._apply(source.flattened(given), adjoint))
            if given.ndim in (1, 2) or not source.is_flat:
                raise ValueError(
                    f"{self.H if adjoint else self} has {cols} columns{source.note}, but x has "
                    f"the shape {given.shape}"
                )
        product = A.times(columns(given, "x", A.handle.is_complex()), adjoint)
        return product[:, 0] if given.ndim == 1 else product

    def matvec(self, x: ArrayLike) -> Array:
        """A @ x, for a shaped array, a flat vector, or each column of a matrix."""
        return self._apply(x, adjoint=False)

    def rmatvec(self, x: ArrayLike) -> Array:
        """A.H @ x, for a shaped array, a flat vector, or each column of a matrix."""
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
        return derived("adjoint", self)

    def conj(self) -> "Operator":
        """The operator with conjugated entries."""
        return derived("conj", self) if self._handle.is_complex() else self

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
        return derived("real", self)

    @property
    def imag(self) -> "Operator":
        """The operator whose entries are the imaginary parts of this one's."""
        return derived("imag", self)

    def _scaled(self, factor: Any) -> "Operator":
        return derived("scaled", self, complex(factor), np.iscomplexobj(factor))

    def __matmul__(self, other: Any) -> Any:
        """A dense array is data, and is multiplied at once. Anything else is an operator."""
        if is_data(other):
            return self.matvec(other)
        return combined("product", [self, _operand(other)])

    def __rmatmul__(self, other: Any) -> Any:
        if is_data(other):
            x = numbers(other, "x")
            is_rows = is_columns(x.T, self.shape[0]) or len(self.output_shape) == 1
            return self.T.matvec(x.T).T if is_rows else self.T.matvec(x)
        return combined("product", [_operand(other), self])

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
            return leaf("ones", {"rows": self.shape[0], "cols": self.shape[1]})._scaled(other)
        return _operand(other)

    def __add__(self, other: OperatorLike) -> "Operator":
        return combined("sum", [self, self._term(other)])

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
        return derived("power", derived("inv", self) if exponent < 0 else self, abs(exponent))

    def __getitem__(self, key: Any) -> Any:
        """``A[rows]`` or ``A[rows, cols]``, each a slice, an integer, a list of them or a mask.

        Two lists choose a submatrix, as `numpy.ix_` does. Two integers give that entry. A mask may
        have the shape of its side, so that ``A[mask] @ x`` is ``(A @ x)[mask]``.
        """
        indices = key if isinstance(key, tuple) else (key,)
        if not 1 <= len(indices) <= 2:
            raise ValueError(f"an operator has two axes, but there are {len(indices)} indices")
        rows, cols = (*indices, ...)[:2]
        left, right = _selection(rows, self._map.output), _selection(cols, self._map.input)
        factors = [*left, self, *(each.H for each in right)]
        chosen = combined("product", factors) if left or right else self
        return chosen.toarray()[0, 0] if _is_number(rows) and _is_number(cols) else chosen


@recorded("leaf")
def leaf(name: str, arguments: dict[str, Any]) -> Operator:
    """An entry of the table of operators, from arguments as `converted` gives them."""
    A = Operator(built(name, arguments))
    A._recipe = Recipe("leaf", (name, remembered(name, arguments, A._map)))
    return A


@recorded("combined")
def combined(rule: str, parts: list[Operator]) -> Operator:
    return Operator(COMBINATIONS[rule]([part._map for part in parts]))


@recorded("derived")
def derived(rule: str, A: Operator, *arguments: object) -> Operator:
    return Operator(DERIVATIONS[rule](A._map, *arguments))


def _operand(value: OperatorLike) -> Operator:
    from ._sources import as_operator  # That module makes operators, so it imports this one.

    return as_operator(value)


def _is_number(value: object) -> bool:
    if isinstance(value, np.ndarray | np.generic):
        return value.shape == () and value.dtype.kind in "biufc"
    return isinstance(value, Number)


def _selection(index: Any, side: Side) -> list[Operator]:
    """The factor that picks these entries, or no factor if they are all the entries."""
    if index is ... or (isinstance(index, slice) and index == slice(None)):
        return []
    shape = side.shape if np.ndim(index) > 1 else (side.size,)
    return [leaf("restriction", {"n": list(shape), "kept": positions(index, shape)})]
