"""The library's own operators: a typed function for each entry of the table of operators.

A `shape` is a length, or the lengths of an array's axes. `axes` chooses some of those axes, as in
NumPy, and by default all.
"""

import math
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._algebra import with_shapes
from ._arrays import vector
from ._factories import OPERATORS, converted
from ._operator import Operator, OperatorLike, leaf
from ._scalars import Count, Shape, Switch, lengths, whole
from ._tables import built
from .pickling import recorded

__all__ = [
    "Wavelet",
    "along",
    "bernoulli",
    "binary",
    "cholesky",
    "circulant",
    "convolution",
    "curvelet",
    "dct",
    "dft",
    "diag",
    "difference",
    "extension",
    "eye",
    "gabor",
    "gaussian",
    "gradient",
    "haar",
    "hadamard",
    "heaviside",
    "hermitian",
    "incomplete_cholesky",
    "incomplete_lu",
    "laplacian",
    "ldl",
    "lu",
    "mask",
    "ones",
    "packed_dft",
    "pad",
    "permutation",
    "permute_axes",
    "qr",
    "radon",
    "random_toeplitz",
    "real_dft",
    "real_part",
    "restriction",
    "sparse_binary",
    "tilewise",
    "toeplitz",
    "wavelet",
    "window",
    "zeros",
]

Boundary: TypeAlias = Literal["zero", "valid", "periodic", "reflect"]
Scheme: TypeAlias = Literal["forward", "backward", "centered"]
Normalization: TypeAlias = Literal["none", "unit_columns", "orthonormal_rows"]


def _build(name: str, given: dict[str, object]) -> Operator:
    """The table's entry of this name. `given` is the caller's `locals()`: its arguments."""
    return leaf(name, converted(OPERATORS, name, given))


def eye(rows: Shape, cols: Count | None = None) -> Operator:
    """The identity on vectors, or on arrays of a shape. With `cols`, ones on the main diagonal."""
    if np.asarray(rows).ndim > 0 and cols is None:
        return with_shapes(eye(math.prod(lengths(rows))), rows, rows)
    return _build("eye", locals())


def zeros(rows: Count, cols: Count | None = None) -> Operator:
    """The operator whose entries are all 0."""
    return _build("zeros", locals())


def ones(rows: Count, cols: Count | None = None) -> Operator:
    """The operator whose entries are all 1."""
    return _build("ones", locals())


def diag(entries: ArrayLike) -> Operator:
    """Multiplies a vector, or an array of this one's shape, by a copy of these entries."""
    if np.ndim(entries) < 2:
        entries = vector(entries, "the diagonal")
    return _build("diag", locals())


def _refuse_flat_selection(n: Shape, kept: ArrayLike | slice) -> None:
    """NumPy counts entries by rows and sparsop by columns, so flat indices would mislead."""
    shape = tuple(lengths(n, "n"))
    if len(shape) > 1 and np.ndim(np.asarray(kept)) < 2:
        raise ValueError(f"entries of an array of shape {shape} are kept by a mask of that shape")


def restriction(n: Shape, kept: ArrayLike | slice) -> Operator:
    """x[kept], for indices, a mask or a slice. The adjoint adds where an index repeats.

    `n` is the length of x, or its shape, with a mask of that shape.
    """
    _refuse_flat_selection(n, kept)
    return _build("restriction", locals())


def mask(n: Shape, kept: ArrayLike | slice) -> Operator:
    """Sets to zero the entries that are not kept. The arguments are those of `restriction`."""
    _refuse_flat_selection(n, kept)
    return _build("mask", locals())


def permutation(order: ArrayLike) -> Operator:
    """x[order], where each index stands once."""
    return _build("permutation", locals())


def permute_axes(shape: Shape, axes: Shape | None = None) -> Operator:
    """``numpy.transpose(x, axes)``"""
    return _build("permute_axes", locals())


def heaviside(n: Count, *, normalized: Switch = False) -> Operator:
    """The running sum. `normalized` scales its columns to norm 1."""
    return _build("heaviside", locals())


def real_part(n: Count) -> Operator:
    """x.real, which is linear over the reals only."""
    return _build("real_part", locals())


def pad(
    shape: Shape,
    before: Shape,
    after: Shape | None = None,
    *,
    mode: Literal["zero", "symmetric", "reflect", "periodic", "edge"] = "zero",
) -> Operator:
    """Extends each axis by so many entries before and after; by default by as many after."""
    return _build("pad", locals())


def extension(shape: Shape, new_shape: Shape) -> Operator:
    """Grows each axis at its far end by symmetric padding, or crops it."""
    return _build("extension", locals())


def gaussian(
    rows: Count,
    cols: Count,
    *,
    seed: Count = 0,
    normalization: Normalization = "none",
    implicit: Switch = False,
) -> Operator:
    """Standard normal entries. They are stored, or if `implicit` drawn again in each product."""
    return _build("gaussian", locals())


def bernoulli(
    rows: Count,
    cols: Count,
    *,
    seed: Count = 0,
    normalization: Normalization = "none",
    implicit: Switch = False,
) -> Operator:
    """Random signs. They are stored, or if `implicit` drawn again in each product."""
    return _build("bernoulli", locals())


def binary(
    rows: Count,
    cols: Count,
    *,
    seed: Count = 0,
    normalization: Normalization = "none",
    implicit: Switch = False,
) -> Operator:
    """Random zeros and ones. They are stored, or if `implicit` drawn again in each product."""
    return _build("binary", locals())


def sparse_binary(rows: Count, cols: Count, *, per_column: Count = 8, seed: Count = 0) -> Operator:
    """A sparse matrix with so many ones at random places in each column."""
    return _build("sparse_binary", locals())


def random_toeplitz(
    rows: Count,
    cols: Count,
    *,
    distribution: Literal["gaussian", "bernoulli", "binary"] = "gaussian",
    circular: Switch = False,
    normalized: Switch = False,
    seed: Count = 0,
) -> Operator:
    """A Toeplitz matrix with independent diagonals.

    `circular` makes it the top-left part of a circulant. `normalized` scales each column to norm 1.
    """
    return _build("random_toeplitz", locals())


def convolution(
    shape: Shape,
    kernel: ArrayLike,
    *,
    mode: Literal["full", "truncated", "cyclic", "valid", "same"] | None = None,
    boundary: Literal["zero", "periodic", "reflect"] | None = None,
    axes: Shape | None = None,
    origin: Shape | None = None,
) -> Operator:
    """y[j] = sum of kernel[a] x[j - a + origin]. The kernel has an axis for each of `axes`.

    The mode is "full" by default, or "same" if a boundary is given. "same" keeps the shape, and
    counts the origin from the kernel's centre. With the boundary "zero" (the default), "periodic"
    or "reflect", it is ``scipy.ndimage.convolve`` in the mode "constant", "wrap" or "reflect".
    """
    # The compiled half would take the vector for a column, and blur along one axis only.
    if axes is not None and len(lengths(axes, "axes")) == 2 and np.ndim(kernel) == 1:
        raise ValueError(
            f"convolution: a kernel of shape {np.shape(kernel)} does not have one axis for each "
            f"of the axes {axes} of an array of shape {shape}"
        )
    return _build("convolution", locals())


def toeplitz(
    column: ArrayLike, row: ArrayLike | None = None, *, normalized: Switch = False
) -> Operator:
    """Constant diagonals, from the first column and row. The row defaults to the conjugate.

    `normalized` scales each column to norm 1.
    """
    return _build("toeplitz", locals())


def circulant(column: ArrayLike, *, normalized: Switch = False) -> Operator:
    """Cyclic convolution with the first column. `normalized` scales each column to norm 1."""
    return _build("circulant", locals())


def window(n: Count, family: str, alpha: float | None = None) -> Operator:
    """Multiplies by a symmetric window, such as "hann", or "kaiser" with its parameter."""
    return _build("window", locals())


def difference(
    shape: Shape, axis: Count = 0, *, boundary: Boundary = "zero", scheme: Scheme = "forward"
) -> Operator:
    """Finite differences along one axis. `boundary` decides the differences past an end."""
    return _build("difference", locals())


def gradient(
    shape: Shape,
    *,
    boundary: Boundary = "zero",
    scheme: Scheme = "forward",
    axes: Shape | None = None,
) -> Operator:
    """The differences along each axis. Where there are several, they are the output's last axis."""
    return _build("gradient", locals())


def laplacian(shape: Shape, *, boundary: Boundary = "zero", axes: Shape | None = None) -> Operator:
    """-gradient.H @ gradient"""
    return _build("laplacian", locals())


def dct(shape: Shape, *, axes: Shape | None = None) -> Operator:
    """The orthonormal DCT-II along each axis."""
    return _build("dct", locals())


def dft(
    shape: Shape, *, centered: Switch | Literal["both"] = False, axes: Shape | None = None
) -> Operator:
    """The unitary DFT along each axis.

    `centered` moves frequency 0 to the middle. With "both", the input has its origin in the middle
    too, as in MRI: ``fftshift(fftn(ifftshift(x)))``.
    """
    return _build("dft", locals())


def real_dft(shape: Shape, *, axes: Shape | None = None) -> Operator:
    """The DFT of x.real, halved along the first of the axes and scaled to keep norms."""
    return _build("real_dft", locals())


def packed_dft(n: Count) -> Operator:
    """The DFT of real data as an orthogonal matrix: c[0], Re c[1], Im c[1], Re c[2], ..."""
    return _build("packed_dft", locals())


def hadamard(n: Shape, *, normalized: Switch = False, axes: Shape | None = None) -> Operator:
    """The Walsh-Hadamard transform in Sylvester's order, for lengths that are powers of 2."""
    return _build("hadamard", locals())


class Wavelet(Operator):
    """A wavelet analysis, as `wavelet` and `haar` return it."""

    _arguments: dict[str, Any]

    def synthesis(self) -> Operator:
        """Undoes the levels and the padding, so that ``W.synthesis() @ W`` is the identity.

        For an orthogonal W this is ``W.H``. Otherwise it is neither ``W.H`` nor ``pinv(W)``.
        """
        return leaf("wavelet_synthesis", self._arguments)


@recorded("wavelet")
def _wavelet(arguments: dict[str, Any]) -> Wavelet:
    W = Wavelet(built("wavelet", arguments))
    W._arguments = arguments
    return W


def wavelet(
    shape: Shape,
    *,
    taps: Count = 8,
    levels: Count = 5,
    redundant: Switch = False,
    phase: Literal["min", "max", "mid"] = "min",
    normalized: Switch = False,
    axes: Shape | None = None,
) -> Wavelet:
    """Periodic analysis with Daubechies's filters, after padding to multiples of 2**levels.

    `redundant` leaves out the decimation, and puts the bands on a last axis. `normalized` then
    scales it to a tight frame.
    """
    return _wavelet(converted(OPERATORS, "wavelet", locals()))


def haar(
    shape: Shape, *, levels: Count = 5, redundant: Switch = False, axes: Shape | None = None
) -> Wavelet:
    """The wavelet transform with two taps."""
    return wavelet(shape, taps=2, levels=levels, redundant=redundant, axes=axes)


def curvelet(
    shape: tuple[Count, Count], *, scales: Count | None = None, angles: Count = 16
) -> Operator:
    """The real curvelet analysis of an image, which is a tight frame."""
    return _build("curvelet", locals())


def gabor(
    n: Count,
    window: ArrayLike,
    *,
    hop: Count | None = None,
    channels: Count | None = None,
    real: Switch = False,
) -> Operator:
    """The windowed DFT as a tight frame. The window is a vector, or the length of Hann's.

    With `real`, each frame goes through `packed_dft`.
    """
    if np.ndim(window) == 0:
        window = whole(window, "the length of the window")
    return _build("gabor", locals())


def radon(
    shape: tuple[Count, Count],
    angles: ArrayLike,
    *,
    detectors: Count | None = None,
    spacing: float = 1,
) -> Operator:
    """Parallel-beam projections of an image, as a detectors x angles sinogram.

    `angles` is a vector of radians, or a count to spread over half a turn.
    """
    if np.ndim(angles) == 0:
        angles = whole(angles, "the number of angles")
    return _build("radon", locals())


def along(A: OperatorLike, shape: Shape, axis: Count = 0, *, axes: Shape | None = None) -> Operator:
    """A applied along one axis of an array, whose length becomes the number of A's rows.

    With `axes`, A is applied to each slice that they span, and its output takes their places.
    """
    return _build("along", locals())


def tilewise(A: OperatorLike, shape: Shape, tile: Shape, new_tile: Shape | None = None) -> Operator:
    """Cuts an array into tiles, and replaces each tile by A times it.

    A takes the shape `tile` to the shape `new_tile`, which by default is equal to `tile`.
    """
    return _build("tilewise", locals())


def hermitian(M: OperatorLike, *, name: str | None = None) -> Operator:
    """The Hermitian matrix with the lower triangle of M, whose diagonal must be real."""
    return _build("hermitian", locals())


def lu(M: OperatorLike, *, max_refinements: Count = 3, tol: float = 1e-8) -> Operator:
    """The inverse of a square M, dense or sparse, by LU with pivoting: ``lu(M) @ b`` solves Mx = b.

    M is factored once, in double precision. A solution is refined, at most `max_refinements` times,
    while the residual's largest entry is at least `tol` times that of b.
    """
    return _build("lu", locals())


def qr(M: OperatorLike, *, max_refinements: Count = 3, tol: float = 1e-8) -> Operator:
    """The pseudo-inverse of an M of full rank and any shape, by QR. The options are as for `lu`."""
    return _build("qr", locals())


def cholesky(M: OperatorLike, *, max_refinements: Count = 3, tol: float = 1e-8) -> Operator:
    """The inverse of the positive definite matrix with M's lower triangle. See `lu`."""
    return _build("cholesky", locals())


def ldl(M: OperatorLike, *, max_refinements: Count = 3, tol: float = 1e-8) -> Operator:
    """The inverse of the real symmetric, maybe indefinite, matrix with M's lower triangle.

    The options are as for `lu`.
    """
    return _build("ldl", locals())


def incomplete_lu(M: OperatorLike, *, drop_tol: float | None = None) -> Operator:
    """A preconditioner: the inverse of L @ U, from elimination that drops entries and never pivots.

    By default the factors have entries only where M has. With `drop_tol` they fill in, and drop the
    entries below `drop_tol` times the norm of their row of M.
    """
    return _build("incomplete_lu", locals())


def incomplete_cholesky(M: OperatorLike, *, drop_tol: float | None = None) -> Operator:
    """A preconditioner for a positive definite M: the inverse of L @ L.H. See `incomplete_lu`."""
    return _build("incomplete_cholesky", locals())
