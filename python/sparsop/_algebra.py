"""Operators made of others, and questions about them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from . import _core
from ._operator import Operator, OperatorLike, as_operator, combined
from ._scalars import Count, random_seed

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
]

Parts = OperatorLike | Sequence[OperatorLike]


def _listed(parts: tuple[Any, ...]) -> Sequence[OperatorLike]:
    return parts[0] if len(parts) == 1 and isinstance(parts[0], list | tuple) else parts


def hcat(*blocks: Parts) -> Operator:
    """[A, B, ...], side by side. The blocks may also come as one list."""
    return combined(_core.hcat, _listed(blocks))


def vcat(*blocks: Parts) -> Operator:
    """[A; B; ...], one above another. The blocks may also come as one list."""
    return combined(_core.vcat, _listed(blocks))


def block_diag(*blocks: Parts) -> Operator:
    """Blocks of any shape down the diagonal. They may also come as one list."""
    return combined(_core.block_diag, _listed(blocks))


def kron(*factors: Parts) -> Operator:
    """The Kronecker product, as `numpy.kron` forms it. The factors may also come as one list."""
    return combined(_core.kron, _listed(factors))


def inv(A: OperatorLike) -> Operator:
    """The inverse of a square A: direct where its structure allows, and otherwise by LSQR."""
    A = as_operator(A)
    return Operator(_core.inv(A._handle), A)


def pinv(A: OperatorLike) -> Operator:
    """The Moore-Penrose inverse: ``pinv(A) @ b`` is the shortest least-squares solution."""
    A = as_operator(A)
    return Operator(_core.pinv(A._handle), A)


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
