"""The library's own operators.

A `shape` is a length, or the lengths of an array's axes. Such an array is a vector in which the
first index varies fastest: ``image.ravel(order="F")``.
"""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import columns, integers, positions, vector
from ._operator import Operator
from ._scalars import (
    Count,
    Shape,
    Switch,
    lengths,
    maybe_whole,
    random_seed,
    switch,
    two_lengths,
    whole,
)

Boundary: TypeAlias = Literal["zero", "valid", "periodic"]
Scheme: TypeAlias = Literal["forward", "backward", "centered"]
Normalization: TypeAlias = Literal["none", "unit_columns", "orthonormal_rows"]


def _size(rows: Count, cols: Count | None) -> tuple[int, int]:
    return whole(rows, "rows"), whole(rows if cols is None else cols, "cols")


def eye(rows: Count, cols: Count | None = None) -> Operator:
    """The identity, or with two sizes, ones on the main diagonal."""
    return Operator(_core.eye(*_size(rows, cols)))


def zeros(rows: Count, cols: Count | None = None) -> Operator:
    """The operator whose entries are all 0."""
    return Operator(_core.zeros(*_size(rows, cols)))


def ones(rows: Count, cols: Count | None = None) -> Operator:
    """The operator whose entries are all 1."""
    return Operator(_core.ones(*_size(rows, cols)))


def diag(entries: ArrayLike) -> Operator:
    """The diagonal operator with a copy of this vector."""
    return Operator(_core.diag(vector(entries, "the diagonal")))


def restriction(n: Count, kept: ArrayLike | slice) -> Operator:
    """x[kept], for indices, a mask or a slice. The adjoint adds where an index repeats."""
    n = whole(n, "n")
    return Operator(_core.restriction(n, positions(kept, n)))


def mask(n: Count, kept: ArrayLike | slice) -> Operator:
    """Sets to zero the entries that are not kept."""
    n = whole(n, "n")
    return Operator(_core.mask(n, positions(kept, n)))


def permutation(order: ArrayLike) -> Operator:
    """x[order], where each index stands once."""
    return Operator(_core.permutation(integers(order, "the order")))


def heaviside(n: Count, *, normalized: Switch = False) -> Operator:
    """The running sum. `normalized` scales its columns to norm 1."""
    return Operator(_core.heaviside(whole(n, "n"), switch(normalized, "normalized")))


def real_part(n: Count) -> Operator:
    """x.real, which is linear over the reals only."""
    return Operator(_core.real_part(whole(n, "n")))


def pad(
    shape: Shape,
    before: Shape,
    after: Shape,
    *,
    mode: Literal["zero", "symmetric", "reflect", "periodic", "edge"] = "zero",
) -> Operator:
    """Extends each axis by so many entries before and after."""
    margins = lengths(before, "before"), lengths(after, "after")
    return Operator(_core.pad(lengths(shape), *margins, mode))


def _ensemble(kind: str, rows: Count, cols: Count, seed: Count, normalization: str) -> Operator:
    return Operator(_core.ensemble(kind, *_size(rows, cols), random_seed(seed), normalization))


def gaussian(
    rows: Count, cols: Count, *, seed: Count = 0, normalization: Normalization = "none"
) -> Operator:
    """A stored matrix of standard normal entries."""
    return _ensemble("gaussian", rows, cols, seed, normalization)


def bernoulli(
    rows: Count, cols: Count, *, seed: Count = 0, normalization: Normalization = "none"
) -> Operator:
    """A stored matrix of random signs."""
    return _ensemble("bernoulli", rows, cols, seed, normalization)


def binary(
    rows: Count, cols: Count, *, seed: Count = 0, normalization: Normalization = "none"
) -> Operator:
    """A stored matrix of random zeros and ones."""
    return _ensemble("binary", rows, cols, seed, normalization)


def sparse_binary(rows: Count, cols: Count, *, per_column: Count = 8, seed: Count = 0) -> Operator:
    """A sparse matrix with so many ones at random places in each column."""
    count = whole(per_column, "per_column")
    return Operator(_core.sparse_binary(*_size(rows, cols), count, random_seed(seed)))


def convolution(
    shape: Shape,
    kernel: ArrayLike,
    *,
    mode: Literal["full", "truncated", "cyclic", "valid"] = "full",
    origin: Shape | None = None,
) -> Operator:
    """y[j] = sum of kernel[a] x[j - a + origin], for a signal or along both axes of an image."""
    sides = lengths(shape)
    lag = [0] * len(sides) if origin is None else lengths(origin, "origin")
    if len(sides) not in (1, 2):
        raise ValueError(
            f"convolution: the shape must have one or two axes, but {shape} has {len(sides)}"
        )
    if len(lag) != len(sides):
        raise ValueError(f"convolution: the origin {origin} needs a value for each axis of {shape}")
    taps = (vector if len(sides) == 1 else columns)(kernel, "the kernel")
    return Operator(_core.convolution(sides, taps, mode, [*lag, 0][:2]))


def toeplitz(column: ArrayLike, row: ArrayLike | None = None) -> Operator:
    """Constant diagonals, from the first column and row. The row defaults to the conjugate."""
    first = vector(column, "the column")
    return Operator(_core.toeplitz(first, first.conj() if row is None else vector(row, "the row")))


def circulant(column: ArrayLike) -> Operator:
    """Cyclic convolution with the first column."""
    return Operator(_core.circulant(vector(column, "the column")))


def window(n: Count, family: str, alpha: float | None = None) -> Operator:
    """Multiplies by a symmetric window, such as "hann", or "kaiser" with its parameter."""
    return Operator(_core.window(whole(n, "n"), family, alpha))


def difference(
    shape: Shape, axis: Count = 0, *, boundary: Boundary = "zero", scheme: Scheme = "forward"
) -> Operator:
    """Finite differences along one axis. `boundary` says what becomes of those past an end."""
    return Operator(_core.difference(lengths(shape), whole(axis, "axis"), boundary, scheme))


def gradient(shape: Shape, *, boundary: Boundary = "zero", scheme: Scheme = "forward") -> Operator:
    """The differences along every axis, one above another."""
    return Operator(_core.gradient(lengths(shape), boundary, scheme))


def laplacian(shape: Shape, *, boundary: Boundary = "zero") -> Operator:
    """-gradient.H @ gradient"""
    return Operator(_core.laplacian(lengths(shape), boundary))


def dct(shape: Shape) -> Operator:
    """The orthonormal DCT-II along every axis."""
    return Operator(_core.dct(lengths(shape)))


def dft(shape: Shape, *, centered: Switch = False) -> Operator:
    """The unitary DFT along every axis. `centered` moves frequency 0 to the middle."""
    return Operator(_core.dft(lengths(shape), switch(centered, "centered")))


def real_dft(shape: Shape) -> Operator:
    """The DFT of x.real, halved along the first axis and scaled to keep norms."""
    return Operator(_core.real_dft(lengths(shape)))


def packed_dft(n: Count) -> Operator:
    """The DFT of real data as an orthogonal matrix: c[0], Re c[1], Im c[1], Re c[2], ..."""
    return Operator(_core.packed_dft(whole(n, "n")))


def hadamard(n: Count, *, normalized: Switch = False) -> Operator:
    """The Walsh-Hadamard transform in Sylvester's order, for a power of two."""
    return Operator(_core.hadamard(whole(n, "n"), switch(normalized, "normalized")))


def wavelet(
    shape: Shape,
    *,
    taps: Count = 8,
    levels: Count = 5,
    redundant: Switch = False,
    phase: Literal["min", "max", "mid"] = "min",
    normalized: Switch = False,
) -> Operator:
    """Periodic analysis with Daubechies's filters, after padding to multiples of 2**levels.

    `redundant` leaves out the decimation, and `normalized` then scales it to a tight frame.
    """
    counts = whole(taps, "taps"), whole(levels, "levels")
    redundant, normalized = switch(redundant, "redundant"), switch(normalized, "normalized")
    return Operator(_core.wavelet(lengths(shape), *counts, redundant, phase, normalized))


def haar(shape: Shape, *, levels: Count = 5) -> Operator:
    """The wavelet transform with two taps."""
    return wavelet(shape, taps=2, levels=levels)


def curvelet(
    shape: tuple[Count, Count], *, scales: Count | None = None, angles: Count = 16
) -> Operator:
    """The real curvelet analysis of an image, which is a tight frame."""
    counts = maybe_whole(scales, "scales"), whole(angles, "angles")
    return Operator(_core.curvelet(*two_lengths(shape, "curvelet"), *counts))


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
    n = whole(n, "n")
    options = maybe_whole(hop, "hop"), maybe_whole(channels, "channels"), switch(real, "real")
    if np.ndim(window) == 0:
        return Operator(_core.hann_gabor(n, whole(window, "the length of the window"), *options))
    return Operator(_core.gabor(n, vector(window, "the window"), *options))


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
    rows, cols = two_lengths(shape, "radon")
    if np.ndim(angles) == 0:
        count = whole(angles, "the number of angles", range(2**63))
        angles = np.linspace(0, np.pi, count, endpoint=False)
    detectors = maybe_whole(detectors, "detectors")
    return Operator(_core.radon(rows, cols, vector(angles, "the angles"), detectors, spacing))
