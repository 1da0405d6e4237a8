"""Leaves and the algebra, against the matrices that NumPy and SciPy make from the definitions."""

import copy
import gc

import numpy as np
import pytest
import scipy.fft
import scipy.linalg
import scipy.signal
import scipy.sparse
import sparsop as so
from numpy.testing import assert_allclose, assert_array_equal

KERNEL = np.array([1.0, -2.0, 4.0])
PATCH = np.array([[1.0, 2.0, 3.0], [4.0, 5.0, 7.0]])
HAAR = np.array([[1, 1, 0, 0], [0, 0, 1, 1], [1, -1, 0, 0], [0, 0, 1, -1]]) / np.sqrt(2)


def acts_as(A, M):
    assert isinstance(A, so.Operator)
    assert A.shape == M.shape
    assert_allclose(A.toarray(), M, atol=1e-12)
    assert_allclose(A.H @ np.eye(len(M)), M.conj().T, atol=1e-12)


def tabulated(function, *shape):
    units = np.eye(np.prod(shape))
    return np.array([np.ravel(function(e.reshape(shape, order="F")), "F") for e in units]).T


def forward_difference(x, axis):
    return np.diff(x, axis=axis, append=np.take(x, [-1], axis))


def on_tiles(x, M):
    """Each 2 x 2 tile becomes the column M @ tile."""
    rows, cols = x.shape
    return np.block(
        [
            [M @ x[i : i + 2, j : j + 2].reshape((4, 1), order="F") for j in range(0, cols, 2)]
            for i in range(0, rows, 2)
        ]
    )


LEAVES = {
    "along": (
        lambda: so.along(PATCH, (2, 3, 4), 1),
        tabulated(lambda x: np.einsum("ij,ajb->aib", PATCH, x), 2, 3, 4),
    ),
    "along_columns": (lambda: so.along("opHeaviside(3)", (3, 2)), np.kron(np.eye(2), np.tri(3))),
    "tilewise": (
        lambda: so.tilewise(HAAR[:3], (4, 6), (2, 2), (3, 1)),
        tabulated(lambda x: on_tiles(x, HAAR[:3]), 4, 6),
    ),
    "equal_tiles": (lambda: so.tilewise(HAAR, 8, 4), scipy.linalg.block_diag(HAAR, HAAR)),
    "extension": (
        lambda: so.extension((2, 3), (5, 2)),
        tabulated(lambda x: np.pad(x, [(0, 3), (0, 0)], "symmetric")[:, :2], 2, 3),
    ),
    "pad": (lambda: so.pad(2, 1), np.eye(4)[:, 1:3]),
    "unit_toeplitz": (lambda: so.toeplitz([3, 4], normalized=True), np.array([[3, 4], [4, 3]]) / 5),
    "unit_circulant": (
        lambda: so.circulant(KERNEL, normalized=True),
        scipy.linalg.circulant(KERNEL) / np.linalg.norm(KERNEL),
    ),
    "eye": (lambda: so.eye(3, 5), np.eye(3, 5)),
    "zeros": (lambda: so.zeros(2), np.zeros((2, 2))),
    "ones": (lambda: so.ones(2, 3), np.ones((2, 3))),
    "diag": (lambda: so.diag([1, 2j, 3]), np.diag([1, 2j, 3])),
    "restriction": (lambda: so.restriction(4, [1, 1, -1]), np.eye(4)[[1, 1, 3]]),
    "mask": (lambda: so.mask(3, [True, False, True]), np.diag([1, 0, 1])),
    "permutation": (lambda: so.permutation([2, 0, 1]), np.eye(3)[[2, 0, 1]]),
    "heaviside": (lambda: so.heaviside(4), np.tri(4)),
    "dct": (lambda: so.dct(6), tabulated(lambda x: scipy.fft.dct(x, norm="ortho"), 6)),
    "dct2": (lambda: so.dct((3, 4)), tabulated(lambda x: scipy.fft.dctn(x, norm="ortho"), 3, 4)),
    "dft": (
        lambda: so.dft((3, 4), centered=True),
        tabulated(lambda x: np.fft.fftshift(np.fft.fft2(x, norm="ortho")), 3, 4),
    ),
    "hadamard": (lambda: so.hadamard(4, normalized=True), scipy.linalg.hadamard(4) / 2),
    "haar": (lambda: so.haar(4, levels=1), HAAR),
    "toeplitz": (lambda: so.toeplitz([1, 2, 3], [1, 5]), scipy.linalg.toeplitz([1, 2, 3], [1, 5])),
    "hermitian": (lambda: so.toeplitz([1, 2j]), scipy.linalg.toeplitz([1, 2j])),
    "circulant": (lambda: so.circulant(KERNEL), scipy.linalg.circulant(KERNEL)),
    "window": (lambda: so.window(5, "hamming"), np.diag(np.hamming(5))),
    "convolution": (lambda: so.convolution(5, KERNEL), scipy.linalg.convolution_matrix(KERNEL, 5)),
    "truncated": (
        lambda: so.convolution(5, KERNEL, mode="truncated", origin=1),
        scipy.linalg.convolution_matrix(KERNEL, 5, "same"),
    ),
    "cyclic": (lambda: so.convolution(3, KERNEL, mode="cyclic"), scipy.linalg.circulant(KERNEL)),
    "convolution2": (
        lambda: so.convolution((4, 5), PATCH, mode="valid"),
        tabulated(lambda x: scipy.signal.convolve2d(x, PATCH, "valid"), 4, 5),
    ),
    "difference": (lambda: so.difference(4, boundary="valid"), np.diff(np.eye(4), axis=0)),
    "backward": (
        lambda: so.difference((2, 3), 1, boundary="periodic", scheme="backward"),
        tabulated(lambda x: x - np.roll(x, 1, 1), 2, 3),
    ),
    "gradient": (
        lambda: so.gradient((2, 3)),
        tabulated(lambda x: np.dstack([forward_difference(x, k) for k in (0, 1)]), 2, 3),
    ),
    "laplacian": (
        lambda: so.laplacian(4, boundary="periodic"),
        scipy.linalg.circulant([-2, 1, 0, 1]),
    ),
}


@pytest.mark.parametrize("name", LEAVES)
def test_leaves(name):
    make, entries = LEAVES[name]
    acts_as(make(), entries)


@pytest.mark.parametrize("mode", ["zero", "symmetric", "reflect", "periodic", "edge"])
def test_padding(mode):
    theirs = {"zero": "constant", "periodic": "wrap"}.get(mode, mode)
    expected = tabulated(lambda x: np.pad(x, [(1, 2), (2, 0)], theirs), 3, 4)
    acts_as(so.pad((3, 4), (1, 2), (2, 0), mode=mode), expected)


@pytest.mark.parametrize(
    "frame",
    [
        so.wavelet((8, 16), taps=4, levels=2, phase="max"),
        so.wavelet(16, levels=2, redundant=True, normalized=True),
        so.curvelet((32, 32), scales=2, angles=8),
        so.gabor(40, 8, hop=4, channels=16),
        so.gabor(40, np.hamming(8), real=True),
        so.packed_dft(9),
        so.real_dft((6, 5)),
        so.real_part(3),
        so.gaussian(4, 9, normalization="orthonormal_rows").H,
    ],
    ids=str,
)
def test_tight_frames(frame, draw):
    x = draw(frame.shape[1])
    assert_allclose(frame.H @ (frame @ x), x, atol=1e-12)


@pytest.mark.parametrize(
    "W",
    [so.wavelet((9, 6), taps=4, levels=2), so.wavelet(16, phase="max"), so.haar(8, redundant=True)],
    ids=str,
)
def test_synthesis_undoes_the_analysis(W):
    acts_as(W.synthesis() @ W, np.eye(W.shape[1]))


def test_synthesis_inverts_the_levels_and_crops():
    acts_as(so.haar(3, levels=1).synthesis(), HAAR.T[:3])


def test_an_arrangement_keeps_its_functions_alive():
    A = so.along(so.from_functions((2, 2), lambda x: 2 * x, lambda y: 2 * y), (2, 3))
    gc.collect()
    acts_as(A, 2 * np.eye(6))


def test_projections_sum_the_image(draw):
    image = draw(4, 4)
    sinogram = (so.radon((4, 4), 2, detectors=4) @ image.ravel("F")).reshape((4, 2), order="F")
    assert_allclose(sinogram.T, [image.sum(0), image.sum(1)[::-1]], atol=1e-12)


def test_ensembles():
    assert set(so.bernoulli(9, 9).toarray().flat) == {-1, 1}
    assert set(so.binary(9, 9).toarray().flat) == {0, 1}
    assert_array_equal(so.sparse_binary(9, 5, per_column=3).toarray().sum(0), 3)
    unit = so.gaussian(3, 4, seed=1, normalization="unit_columns").toarray()
    assert_allclose(np.linalg.norm(unit, axis=0), 1)
    assert (so.gaussian(3, 4, seed=1).toarray() != so.gaussian(3, 4).toarray()).all()
    assert "implicit" in str(so.gaussian(3, 4, implicit=True))
    acts_as(so.gaussian(3, 4, seed=1, implicit=True), so.gaussian(3, 4, seed=1).toarray())


def test_random_diagonals():
    signs = so.random_toeplitz(9, 4, distribution="bernoulli", normalized=True).toarray()
    assert_allclose(signs, scipy.linalg.toeplitz(signs[:, 0], signs[0]))
    assert_allclose(abs(signs), 1 / 3)
    cyclic = so.random_toeplitz(5, 5, circular=True, seed=3).toarray()
    assert_allclose(cyclic, scipy.linalg.circulant(cyclic[:, 0]))


def test_algebra(draw):
    P, Q, R, S = draw(3, 4, dtype=complex), draw(3, 4), draw(4, 2), draw(3, 3)
    A, B, C, D = map(so.as_operator, (P, Q, R, S))
    for ours, expected in [
        (A @ C, P @ R),
        (A * C, P @ R),
        (A @ scipy.sparse.csr_array(R), P @ R),
        (scipy.sparse.csr_array(S) @ A, S @ P),
        (A + B, P + Q),
        (A - Q, P - Q),
        (Q - A, Q - P),
        (sum([A, B, B]), P + 2 * Q),
        (1 - B, 1 - Q),
        (-A, -P),
        (np.float32(2) * B / 4, Q / 2),
        (B * 2j, 2j * Q),
        (A / 2j, P / 2j),
        (A.H, P.conj().T),
        (A.T, P.T),
        (A.conj(), P.conj()),
        (A.real, P.real),
        (A.imag, P.imag),
        (D**3, S @ S @ S),
        (D**-1, np.linalg.inv(S)),
        (so.inv(S), np.linalg.inv(S)),
        (so.pinv(A), np.linalg.pinv(P)),
        (so.hcat(A, Q, D), np.hstack([P, Q, S])),
        (so.vcat([A, B]), np.vstack([P, Q])),
        (so.block_diag(A, C), scipy.linalg.block_diag(P, R)),
        (so.kron(A, C, D), np.kron(np.kron(P, R), S)),
        (copy.deepcopy(A), P),
    ]:
        acts_as(ours, expected)
    assert (B.dtype, (2 * B).dtype, (2j * B).dtype, A.real.dtype) == (float, float, complex, float)


def test_arrays_are_data_on_either_side(draw):
    P, x, X = draw(3, 4, dtype=complex), draw(3, dtype=complex), draw(2, 3)
    assert_allclose(x @ so.matrix(P), x @ P)
    assert_allclose(X @ so.matrix(P), X @ P)
    assert_allclose(so.matrix(P) @ [1, 2, 3, 4], P @ [1, 2, 3, 4])


def test_slicing(draw):
    M = draw(5, 6)
    A = so.matrix(M)
    for key in [
        np.s_[1:4],
        np.s_[::-2, :],
        np.s_[:, -3:],
        np.s_[..., 1:2],
        np.s_[[4, 0, 0, -2], 1::2],
        np.s_[:, M[0] > 0],
        np.s_[3:3, :],
        np.s_[[]],
        np.s_[:],
    ]:
        acts_as(A[key], M[key])
    acts_as(A[[0, 2], [5, 1, 1]], M[np.ix_([0, 2], [5, 1, 1])])
    acts_as(A[-1], M[-1:])
    assert A[2, -1] == M[2, -1]


def test_structure_reaches_python():
    A = so.hcat(so.eye(8), so.dct(8).H)
    assert (A.structure.row_gram, A.structure.column_gram) == (2, None)
    assert so.dct(8)[[1, 5]].structure.row_gram == 1
    assert so.norm_estimate(A) == pytest.approx(np.sqrt(2))
    assert repr(A) == "<8 x 16 sparsop.Operator [eye(8), dct(8)']>"
    assert "dct(8)" in A.tree()


def test_spot_syntax(draw):
    M, C = draw(3, 8), scipy.fft.dct(np.eye(8), axis=0, norm="ortho")
    acts_as(so.as_operator("[opEye(8), opDCT(8)']"), np.hstack([np.eye(8), C.T]))
    acts_as(so.matrix(M) @ "opDCT(8)", M @ C)
    acts_as(so.parse("F = opDCT(n); F(rows, :)", n=8, rows=[1, 5]), C[[0, 4]])
    acts_as(so.parse("F(kept, :)", F=so.dct(8), kept=M[0] > 0), C[M[0] > 0])
    acts_as(so.parse("[M; S] * opDCT(8)", M=M, S=scipy.sparse.eye(8)), np.vstack([M @ C, C]))


@pytest.mark.parametrize(
    ("kind", "cause", "action"),
    [
        (ValueError, r"dct\(8\) has 8 rows but eye\(6\) has 6", lambda A: so.hcat(A, so.eye(6))),
        (ValueError, r"8 columns, but x has the shape \(7,\)", lambda A: A @ np.ones(7)),
        (ValueError, r"shape \(1, 8\)", lambda A: A @ np.ones((1, 8))),
        (ValueError, "one or two dimensions", lambda A: A @ np.ones((8, 1, 1))),
        (ValueError, "one or two dimensions", lambda A: A @ 2),
        (ValueError, "masked", lambda A: A @ np.ma.masked_less(np.arange(8), 1)),
        (TypeError, "array of numbers", lambda A: A @ (["a"] * 8)),
        (TypeError, "array of numbers, got NoneType", lambda A: A + None),
        (ValueError, "index 8 is out of range", lambda A: A[8]),
        (IndexError, "index -9 is out of range", lambda A: A[:, [0, -9]]),
        (ValueError, "too large", lambda A: A[np.uint64(2**64 - 1)]),
        (ValueError, "mask", lambda A: A[[True, False]]),
        (TypeError, "must be integers", lambda A: A[[1.5]]),
        (ValueError, "two axes", lambda A: A[0, 0, 0]),
        (ValueError, "divided by zero", lambda A: A / 0),
        (TypeError, "exponent", lambda A: A**0.5),
        (ValueError, "hcat", lambda _: so.hcat()),
        (ValueError, "dct", lambda _: so.dct(-1)),
        (TypeError, "integer", lambda _: so.dct(2.5)),
        (ValueError, "must be a vector", lambda _: so.diag(2.0)),
        (ValueError, "complex", lambda _: so.radon((4, 4), [1j])),
        (ValueError, "cyclic", lambda _: so.convolution(4, [1], mode="cyclc")),
        (ValueError, "8 columns but axis 1 .* length 3", lambda A: so.along(A, (8, 3), 1)),
        (ValueError, "8 x 3 has no axis 2", lambda A: so.along(A, (8, 3), 2)),
        (ValueError, "do not divide", lambda A: so.tilewise(A, (5, 4), (2, 4))),
        (ValueError, "opDCT", lambda _: so.parse("opDTC(4)")),
        (ValueError, "row 0, column 1", lambda _: so.matrix([[1, np.nan], [0, 1], [0, 0]])),
        (ValueError, "two dimensions", lambda _: so.matrix([1, 2])),
        (TypeError, "as_operator", lambda _: so.Operator(np.eye(2))),
    ],
)
def test_errors_name_their_cause(kind, cause, action):
    with pytest.raises(kind, match=cause):
        action(so.dct(8))
