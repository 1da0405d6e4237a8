"""Operators made of others, and questions about them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from . import _core
from ._operator import Operator, OperatorLike, combined, derived
from ._scalars import Count, Shape, lengths, random_seed
from ._sources import as_operator
from .pickling import record

__all__ = [
    "DotTest",
    "block_diag",
    "dot_test",
    "hcat",
    "inv",
    "kron",
    "norm_estimate",
    "pinv",
    "vcat",
    "with_order",
    "with_shapes",
]

Parts = OperatorLike | Sequence[OperatorLike]


def _listed(parts: tuple[Any, ...]) -> list[Operator]:
    is_one_list = len(parts) == 1 and isinstance(parts[0], list | tuple)
    return [as_operator(part) for part in (parts[0] if is_one_list else parts)]


def hcat(*blocks: Parts) -> Operator:
    """[A, B, ...], side by side. The blocks may also come as one list."""
    return combined("hcat", _listed(blocks))


def vcat(*blocks: Parts) -> Operator:
    """[A; B; ...], one above another. The blocks may also come as one list."""
    return combined("vcat", _listed(blocks))


def block_diag(*blocks: Parts) -> Operator:
    """Blocks of any shape down the diagonal. They may also come as one list."""
    return combined("block_diag", _listed(blocks))


def kron(*factors: Parts) -> Operator:
    """The Kronecker product, as `numpy.kron` forms it. The factors may also come as one list."""
    return combined("kron", _listed(factors))


def inv(A: OperatorLike) -> Operator:
    """The inverse of a square A: direct where its structure allows, and otherwise by LSQR."""
    return derived("inv", as_operator(A))


def pinv(A: OperatorLike) -> Operator:
    """The Moore-Penrose inverse: ``pinv(A) @ b`` is the shortest least-squares solution."""
    return derived("pinv", as_operator(A))


def _checked_order(order: str) -> str:
    if order not in ("C", "F"):
        raise ValueError(f'order must be "C", for by rows, or "F", for by columns, got {order!r}')
    return order


def with_shapes(
    A: OperatorLike,
    input_shape: Shape | None = None,
    output_shape: Shape | None = None,
    *,
    order: Literal["C", "F"] | None = None,
) -> Operator:
    """The same matrix, between arrays of these shapes. A shape that is not given stays.

    `order` says how A's flat vectors hold the arrays, as in `numpy.reshape`. It defaults to "C" for
    an operator of PyLops or SigPy, and to "F" for any other. Wherever the result meets a shaped
    operator or gauge, the two are matched by index, whatever their orders.
    """
    shapes = [
        None if shape is None else lengths(shape, what) or None
        for shape, what in [(input_shape, "input_shape"), (output_shape, "output_shape")]
    ]
    order_given = None if order is None else _checked_order(order)
    return derived("with_shapes", as_operator(A), *shapes, order_given)


def with_order(A: OperatorLike, order: Literal["C", "F"]) -> Operator:
    """The same map of arrays, whose flat vectors hold them by rows ("C") or by columns ("F").

    "C" is for use inside PyLops, or with vectors from `numpy.ravel`.
    """
    return derived("with_order", as_operator(A), _checked_order(order))


@record
@dataclass(frozen=True)
class DotTest:
    """The outcome of `dot_test`. As a truth value, it says whether the test passed."""

    passed: bool
    error: float
    """How far <Ax, y> is from <x, A.H y>, relatively."""

    def __bool__(self) -> bool:
        return self.passed


def dot_test(A: OperatorLike, *, tol: float = 1e-10, seed: Count = 0) -> DotTest:
    """Tests on random vectors that the adjoint belongs to the forward map.

    Raise `tol` to about 1e-5 for an operator that computes in single precision.
    """
    A = as_operator(A)
    return DotTest(*_core.dot_test(A._handle, tol, random_seed(seed)))


def norm_estimate(A: OperatorLike) -> float:
    """The spectral norm: exact where the structure gives it, or else from below."""
    A = as_operator(A)
    return _core.norm_estimate(A._handle)
