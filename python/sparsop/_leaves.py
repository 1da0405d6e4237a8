"""The library's own operators.

A `shape` is a length, or the lengths of an array's axes. Such an array is a vector in which the
first index varies fastest: ``image.ravel(order="F")``.
"""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Shape, columns, integers, lengths, positions, vector
from ._operator import Operator

Boundary: TypeAlias = Literal["zero", "valid", "periodic"]
Scheme: TypeAlias = Literal["forward", "backward", "centered"]
Normalization: TypeAlias = Literal["none", "unit_columns", "orthonormal_rows"]


def eye(rows: int, cols: int | None = None) -> Operator:
    """The identity, or with two sizes, ones on the main diagonal."""
    return Operator(_core.eye(rows, rows if cols is None else cols))


def zeros(rows: int, cols: int | None = None) -> Operator:
    """The operator whose entries are all 0."""
    return Operator(_core.zeros(rows, rows if cols is None else cols))


def ones(rows: int, cols: int | None = None) -> Operator:
    """The operator whose entries are all 1."""
    return Operator(_core.ones(rows, rows if cols is None else cols))


def diag(entries: ArrayLike) -> Operator:
    """The diagonal operator with a copy of this vector."""
    return Operator(_core.diag(vector(entries, "the diagonal")))


def restriction(n: int, kept: ArrayLike | slice) -> Operator:
    """x[kept], for indices, a mask or a slice. The adjoint adds where an index repeats."""
    return Operator(_core.restriction(n, positions(kept, n)))


def mask(n: int, kept: ArrayLike | slice) -> Operator:
    """Sets to zero the entries that are not kept."""
    return Operator(_core.mask(n, positions(kept, n)))


def permutation(order: ArrayLike) -> Operator:
    """x[order], where each index stands once."""
    return Operator(_core.permutation(integers(order, "the order")))


def heaviside(n: int, *, normalized: bool = False) -> Operator:
    """The running sum. `normalized` scales its columns to norm 1."""
    return Operator(_core.heaviside(n, normalized))


def real_part(n: int) -> Operator:
    """x.real, which is linear over the reals only."""
    return Operator(_core.real_part(n))


def pad(
    shape: Shape,
    before: Shape,
    after: Shape,
    *,
    mode: Literal["zero", "symmetric", "reflect", "periodic", "edge"] = "zero",
) -> Operator:
    """Extends each axis by so many entries before and after."""
    return Operator(_core.pad(lengths(shape), lengths(before), lengths(after), mode))


def gaussian(
    rows: int, cols: int, *, seed: int = 0, normalization: Normalization = "none"
) -> Operator:
    """A stored matrix of standard normal entries."""
    return Operator(_core.ensemble("gaussian", rows, cols, seed, normalization))


def bernoulli(
    rows: int, cols: int, *, seed: int = 0, normalization: Normalization = "none"
) -> Operator:
    """A stored matrix of random signs."""
    return Operator(_core.ensemble("bernoulli", rows, cols, seed, normalization))


def binary(
    rows: int, cols: int, *, seed: int = 0, normalization: Normalization = "none"
) -> Operator:
    """A stored matrix of random zeros and ones."""
    return Operator(_core.ensemble("binary", rows, cols, seed, normalization))


def sparse_binary(rows: int, cols: int, *, per_column: int = 8, seed: int = 0) -> Operator:
    """A sparse matrix with so many ones at random places in each column."""
    return Operator(_core.sparse_binary(rows, cols, per_column, seed))


def convolution(
    shape: Shape,
    kernel: ArrayLike,
    *,
    mode: Literal["full", "truncated", "cyclic", "valid"] = "full",
    origin: Shape | None = None,
) -> Operator:
    """y[j] = sum of kernel[a] x[j - a + origin], for a signal or along both axes of an image."""
    sides = lengths(shape)
    lag = [0] * len(sides) if origin is None else lengths(origin)
    if len(sides) not in (1, 2) or len(lag) != len(sides):
        raise ValueError("convolution: the shape and the origin must both have one axis, or two")
    taps = (vector if len(sides) == 1 else columns)(kernel, "the kernel")
    return Operator(_core.convolution(sides, taps, mode, [*lag, 0][:2]))


def toeplitz(column: ArrayLike, row: ArrayLike | None = None) -> Operator:
    """Constant diagonals, from the first column and row. The row defaults to the conjugate."""
    first = vector(column, "the column")
    return Operator(_core.toeplitz(first, first.conj() if row is None else vector(row, "the row")))


def circulant(column: ArrayLike) -> Operator:
    """Cyclic convolution with the first column."""
    return Operator(_core.circulant(vector(column, "the column")))


def window(n: int, family: str, alpha: float | None = None) -> Operator:
    """Multiplies by a symmetric window, such as "hann", or "kaiser" with its parameter."""
    return Operator(_core.window(n, family, alpha))


def difference(
    shape: Shape, axis: int = 0, *, boundary: Boundary = "zero", scheme: Scheme = "forward"
) -> Operator:
    """Finite differences along one axis. `boundary` says what becomes of those past an end."""
    return Operator(_core.difference(lengths(shape), axis, boundary, scheme))


def gradient(shape: Shape, *, boundary: Boundary = "zero", scheme: Scheme = "forward") -> Operator:
    """The differences along every axis, one above another."""
    return Operator(_core.gradient(lengths(shape), boundary, scheme))


def laplacian(shape: Shape, *, boundary: Boundary = "zero") -> Operator:
    """-gradient.H @ gradient"""
    return Operator(_core.laplacian(lengths(shape), boundary))


def dct(shape: Shape) -> Operator:
    """The orthonormal DCT-II along every axis."""
    return Operator(_core.dct(lengths(shape)))


def dft(shape: Shape, *, centered: bool = False) -> Operator:
    """The unitary DFT along every axis. `centered` moves frequency 0 to the middle."""
    return Operator(_core.dft(lengths(shape), centered))


def real_dft(shape: Shape) -> Operator:
    """The DFT of x.real, halved along the first axis and scaled to keep norms."""
    return Operator(_core.real_dft(lengths(shape)))


def packed_dft(n: int) -> Operator:
    """The DFT of real data as an orthogonal matrix: c[0], Re c[1], Im c[1], Re c[2], ..."""
    return Operator(_core.packed_dft(n))


def hadamard(n: int, *, normalized: bool = False) -> Operator:
    """The Walsh-Hadamard transform in Sylvester's order, for a power of two."""
    return Operator(_core.hadamard(n, normalized))


def wavelet(
    shape: Shape,
    *,
    taps: int = 8,
    levels: int = 5,
    redundant: bool = False,
    phase: Literal["min", "max", "mid"] = "min",
    normalized: bool = False,
) -> Operator:
    """Periodic analysis with Daubechies's filters, after padding to multiples of 2**levels.

    `redundant` leaves out the decimation, and `normalized` then scales it to a tight frame.
    """
    return Operator(_core.wavelet(lengths(shape), taps, levels, redundant, phase, normalized))


def haar(shape: Shape, *, levels: int = 5) -> Operator:
    """The wavelet transform with two taps."""
    return wavelet(shape, taps=2, levels=levels)


def curvelet(shape: tuple[int, int], *, scales: int | None = None, angles: int = 16) -> Operator:
    """The real curvelet analysis of an image, which is a tight frame."""
    rows, cols = shape
    return Operator(_core.curvelet(rows, cols, scales, angles))


def gabor(
    n: int,
    window: ArrayLike,
    *,
    hop: int | None = None,
    channels: int | None = None,
    real: bool = False,
) -> Operator:
    """The windowed DFT as a tight frame. The window is a vector, or the length of Hann's.

    With `real`, each frame goes through `packed_dft`.
    """
    if isinstance(window, int | np.integer):
        return Operator(_core.hann_gabor(n, int(window), hop, channels, real))
    return Operator(_core.gabor(n, vector(window, "the window"), hop, channels, real))


def radon(
    shape: tuple[int, int], angles: ArrayLike, *, detectors: int | None = None, spacing: float = 1
) -> Operator:
    """Parallel-beam projections of an image, as a detectors x angles sinogram.

    `angles` is a vector of radians, or a count to spread over half a turn.
    """
    if isinstance(angles, int | np.integer):
        angles = np.linspace(0, np.pi, angles, endpoint=False)
    rows, cols = shape
    return Operator(_core.radon(rows, cols, vector(angles, "the angles"), detectors, spacing))
