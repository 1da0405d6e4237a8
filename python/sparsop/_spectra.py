"""A few eigenvalues or singular values, with their vectors, in double precision."""

from numbers import Complex
from typing import Any, Literal, TypeAlias

from . import _core
from ._operator import OperatorLike
from ._results import EigenResult, SvdResult
from ._scalars import Count, plain, random_seed, real, text, whole
from ._sources import as_operator

__all__ = ["eigs", "eigsh", "svds"]

Which: TypeAlias = Literal[
    "largest_magnitude", "smallest_magnitude", "largest_real", "smallest_real"
]


def _search(tol: float, max_restarts: Count, seed: Count) -> tuple[float, int, int]:
    return real(tol, "tol"), whole(max_restarts, "max_restarts"), random_seed(seed)


def _make_columns(fields: dict[str, Any], name: str, length: int) -> None:
    fields[name] = fields[name].reshape((length, len(fields["values"])), order="F")


def _eigenpairs(
    is_hermitian: bool,
    A: OperatorLike,
    k: Count,
    which: Which,
    shift: complex | None,
    inverse: OperatorLike | None,
    search: tuple[float, int, int],
) -> EigenResult:
    if shift is not None and not isinstance(plain(shift), Complex):
        raise TypeError(f"shift must be a number, got {shift!r}")
    A = as_operator(A)
    B = None if inverse is None else as_operator(inverse)
    wanted = text(which, "which"), plain(shift), None if B is None else B._handle
    fields = _core.eigs(A._handle, whole(k, "k"), is_hermitian, *wanted, *search)
    _make_columns(fields, "vectors", A.shape[1])
    return EigenResult(**fields)


def eigs(
    A: OperatorLike,
    k: Count,
    *,
    which: Which = "largest_magnitude",
    shift: complex | None = None,
    inverse: OperatorLike | None = None,
    tol: float = 1e-10,
    max_restarts: Count = 1000,
    seed: Count = 0,
) -> EigenResult:
    """k eigenpairs of a square A, as complex arrays. A repeated value comes as often as it occurs.

    Parameters
    ----------
    which
        The values wanted, which come in that order.
    shift
        In place of `which`, the values nearest to this number.
    inverse
        The inverse of A - shift * I, or of A for the smallest magnitude. By default `inv` makes it,
        so give `lu` of an explicit matrix.
    tol
        The status is "converged" if |A v - value v| <= tol |A| for every pair.
    max_restarts, seed
        The budget of the Krylov method, and the seed of its starting vectors.
    """
    return _eigenpairs(False, A, k, which, shift, inverse, _search(tol, max_restarts, seed))


def eigsh(
    A: OperatorLike,
    k: Count,
    *,
    which: Which = "largest_magnitude",
    shift: float | None = None,
    inverse: OperatorLike | None = None,
    tol: float = 1e-10,
    max_restarts: Count = 1000,
    seed: Count = 0,
) -> EigenResult:
    """`eigs` for a Hermitian A: the values are real, and the vectors orthonormal."""
    return _eigenpairs(True, A, k, which, shift, inverse, _search(tol, max_restarts, seed))


def svds(
    A: OperatorLike, k: Count, *, tol: float = 1e-10, max_restarts: Count = 1000, seed: Count = 0
) -> SvdResult:
    """The k largest singular values, with their vectors.

    The status is "converged" if |A v - value u| and |A.H u - value v| are at most tol |A|. Values
    below about 1e-5 of the largest may miss that, because they come from A.H @ A or A @ A.H.
    """
    A = as_operator(A)
    fields = _core.svds(A._handle, whole(k, "k"), *_search(tol, max_restarts, seed))
    _make_columns(fields, "U", A.shape[0])
    _make_columns(fields, "V", A.shape[1])
    return SvdResult(**fields)
