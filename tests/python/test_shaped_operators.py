"""Operators on arrays with unequal sides, against NumPy, SciPy and PyWavelets."""

import itertools

import numpy as np
import pytest
import pywt
import scipy.fft
import scipy.linalg
import scipy.ndimage
import sparsop as so
from sparsop import gauges

SHAPE = (5, 6, 7)
AXES = [None, 1, (0, 2), (-1, 0), (2, 1, 0)]


def listed(axes, count=3):
    return list(range(count)) if axes is None else [axis % count for axis in np.atleast_1d(axes)]


def layouts(x):
    backwards = np.ascontiguousarray(x[::-1])[::-1]
    return np.ascontiguousarray(x), np.asfortranarray(x), backwards


def check(A, shape, reference, draw, dtypes=(np.float64, np.float32, np.complex128)):
    """A is the reference on arrays, and on their flat vectors; A.H is its adjoint."""
    assert A.input_shape == shape
    for dtype in dtypes:
        x = draw(*shape, dtype=dtype)
        expected = reference(x.astype(np.result_type(dtype, float)))
        tolerance = 200 * np.finfo(dtype).eps * max(np.abs(expected).max(initial=0), 1)
        assert A.output_shape == expected.shape
        for given in layouts(x):
            y = A @ given
            assert y.shape == expected.shape
            assert np.finfo(y.dtype).eps == np.finfo(dtype).eps
            np.testing.assert_allclose(y, expected, rtol=0, atol=tolerance)
        flat = A @ x.ravel(order="F")
        np.testing.assert_allclose(flat, expected.ravel(order="F"), rtol=0, atol=tolerance)
    x, y = draw(*shape), draw(*A.output_shape, dtype=complex)
    for given in layouts(y):
        back = A.H @ given
        assert back.size == x.size
        assert back.shape == (shape if y.ndim > 1 else (x.size,))
        inner = np.vdot(x, back.reshape(shape, order="F"))
        assert inner.real == pytest.approx(np.vdot(reference(x), y).real, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("axes", AXES)
def test_dct(axes, draw):
    A = so.dct(SHAPE, axes=axes)
    check(A, SHAPE, lambda x: scipy.fft.dctn(x, axes=listed(axes), norm="ortho"), draw)


@pytest.mark.parametrize("centered", [False, True, "both"])
@pytest.mark.parametrize("axes", AXES)
def test_dft(axes, centered, draw):
    chosen = listed(axes)

    def reference(x):
        x = np.fft.ifftshift(x, chosen) if centered == "both" else x
        spectrum = np.fft.fftn(x, axes=chosen, norm="ortho")
        return np.fft.fftshift(spectrum, chosen) if centered else spectrum

    check(so.dft(SHAPE, centered=centered, axes=axes), SHAPE, reference, draw)


@pytest.mark.parametrize("axes", AXES)
def test_real_dft(axes, draw):
    halved, *others = listed(axes)
    n = SHAPE[halved]
    pairs = np.where(2 * np.arange(n // 2 + 1) % n == 0, 1, np.sqrt(2))

    def reference(x):
        spectrum = np.fft.rfftn(x.real, axes=[*others, halved], norm="ortho")
        return np.moveaxis(np.moveaxis(spectrum, halved, -1) * pairs, -1, halved)

    check(so.real_dft(SHAPE, axes=axes), SHAPE, reference, draw)


@pytest.mark.parametrize("dtype", ["f4", "f8", "c8", "c16", ">f8", "i2"])
@pytest.mark.parametrize("shape", [(150, 230), (33, 35, 37), (130, 1, 90, 3)])
def test_a_large_array_in_any_layout(shape, dtype, draw):
    x = (100 * draw(*shape, dtype=complex if "c" in dtype else float)).astype(dtype)
    for given in layouts(x):
        np.testing.assert_array_equal(so.permute_axes(shape) @ given, x.T)


def test_hadamard(draw):
    rows, pages = scipy.linalg.hadamard(4), scipy.linalg.hadamard(8)
    A = so.hadamard((4, 3, 8), axes=(0, 2))
    check(A, (4, 3, 8), lambda x: np.einsum("ia,kc,ajc->ijk", rows, pages, x), draw)


@pytest.mark.parametrize("axes", AXES)
def test_haar(axes, draw):
    def reference(x):
        bands = pywt.wavedecn(x, "haar", "periodization", 2, listed(axes))
        return pywt.coeffs_to_array(bands, axes=listed(axes))[0]

    check(so.haar((8, 4, 12), levels=2, axes=axes), (8, 4, 12), reference, draw)


@pytest.mark.parametrize("axes", AXES)
def test_daubechies_with_padding(axes, draw):
    chosen = listed(axes)

    def analysis(x, levels):
        if levels == 0:
            return x
        # PyWavelets centres its filters, whose first tap is at lag 0 here.
        bands = pywt.dwtn(np.roll(x, -3, chosen), "db4", "periodization", chosen)
        coarse = analysis(bands.pop("a" * len(chosen)), levels - 1)
        return pywt.coeffs_to_array([coarse, bands], axes=chosen)[0]

    def reference(x):
        widths = [(0, -n % 4 if axis in chosen else 0) for axis, n in enumerate(x.shape)]
        return analysis(np.pad(x, widths, "symmetric"), 2)

    W = so.wavelet((9, 6, 16), levels=2, axes=axes)
    check(W, (9, 6, 16), reference, draw)
    x = draw(9, 6, 16)
    np.testing.assert_allclose(W.synthesis() @ (W @ x), x, atol=1e-12)


@pytest.mark.parametrize("axes", [(0, 1), (2, 0)])
def test_redundant_wavelets_have_their_bands_last(axes, draw):
    def reference(x):
        coarse, fine = pywt.swtn(x, "haar", 2, axes=axes)
        details = [level[band] for level in (fine, coarse) for band in ("da", "ad", "dd")]
        return np.stack([coarse["aa"], *details], axis=-1)

    check(so.haar((8, 4, 12), levels=2, redundant=True, axes=axes), (8, 4, 12), reference, draw)


def differences(x, axis, boundary, scheme):
    taps = {"forward": [0, -1, 1], "backward": [-1, 1, 0], "centered": [-0.5, 0, 0.5]}[scheme]
    y = scipy.ndimage.correlate1d(
        x, taps, axis, mode="wrap" if boundary == "periodic" else "reflect"
    )
    ends = [end for end, tap in ((0, taps[0]), (-1, taps[2])) if tap != 0]
    if boundary == "zero":
        np.moveaxis(y, axis, 0)[ends] = 0
    return np.delete(y, ends, axis) if boundary == "valid" else y


@pytest.mark.parametrize("scheme", ["forward", "backward", "centered"])
@pytest.mark.parametrize("boundary", ["zero", "valid", "periodic", "reflect"])
def test_differences(boundary, scheme, draw):
    for axis in (0, 1, -1):
        A = so.difference(SHAPE, axis, boundary=boundary, scheme=scheme)
        check(A, SHAPE, lambda x, axis=axis: differences(x, axis, boundary, scheme), draw)


@pytest.mark.parametrize(("boundary", "mode"), [("periodic", "wrap"), ("reflect", "reflect")])
@pytest.mark.parametrize("axes", AXES)
def test_gradient_and_laplacian(axes, boundary, mode, draw):
    def gradient(x):
        parts = [differences(x, axis, boundary, "centered") for axis in listed(axes)]
        return np.stack(parts, axis=-1) if len(parts) > 1 else parts[0]

    def laplacian(x):
        return sum(scipy.ndimage.convolve1d(x, [1, -2, 1], k, mode=mode) for k in listed(axes))

    check(
        so.gradient(SHAPE, boundary=boundary, scheme="centered", axes=axes), SHAPE, gradient, draw
    )
    check(so.laplacian(SHAPE, boundary=boundary, axes=axes), SHAPE, laplacian, draw)


def test_entries_are_chosen_and_moved_by_index(draw):
    image, kept = draw(*SHAPE), draw(*SHAPE) > 0
    for weights, marks in zip(layouts(image), layouts(kept), strict=True):
        check(so.diag(weights), SHAPE, lambda x: image * x, draw)
        check(so.mask(SHAPE, marks), SHAPE, lambda x: kept * x, draw)
    check(so.eye(SHAPE), SHAPE, lambda x: x, draw)
    np.testing.assert_array_equal(so.restriction(SHAPE, kept) @ image, image[kept])
    for order in [None, *itertools.permutations(range(3))]:
        check(so.permute_axes(SHAPE, order), SHAPE, lambda x, k=order: x.transpose(k), draw)
    padding = so.pad(SHAPE, (1, 0, 2), (3, 1, 0), mode="reflect")
    check(padding, SHAPE, lambda x: np.pad(x, [(1, 3), (0, 1), (2, 0)], "reflect"), draw)


def test_operators_on_fibres_slices_and_tiles(draw):
    M = draw(2, 7)
    check(so.along(M, SHAPE, -1), SHAPE, lambda x: x @ M.T, draw)
    R = so.radon((5, 7), 4, detectors=9)
    assert (R.input_shape, R.output_shape) == ((5, 7), (9, 4))
    sinograms = so.along(R, SHAPE, axes=(0, 2))
    check(sinograms, SHAPE, lambda x: np.stack([R @ x[:, j] for j in range(6)], axis=1), draw)
    rows = draw(3, 35)
    measured = so.along(rows, SHAPE, axes=(0, 2))
    check(measured, SHAPE, lambda x: np.einsum("mki,ijk->jm", rows.reshape(3, 7, 5), x), draw)
    sums = so.tilewise(so.ones(1, 6), (4, 9), (2, 3), (1, 1))
    check(sums, (4, 9), lambda x: x.reshape(2, 2, 3, 3).sum(axis=(1, 3)), draw)
    assert so.curvelet((16, 12)).input_shape == (16, 12)
    assert so.gabor(20, 8, hop=4).output_shape == (8, 6)


@pytest.mark.parametrize(
    ("channel_axis", "axes"), [(None, None), (None, (0, 2)), (-1, None), (0, None), (1, 2)]
)
def test_total_variation(channel_axis, axes, draw):
    x = draw(*SHAPE, dtype=complex)
    others = [axis for axis in range(3) if channel_axis is None or axis != channel_axis % 3]
    squares = sum(
        abs(differences(x, axis, "zero", "forward")) ** 2
        for axis in (others if axes is None else listed(axes))
    )
    lengths = np.sqrt(squares if channel_axis is None else squares.sum(channel_axis))
    weights = 1 + draw(*lengths.shape) ** 2
    plain = gauges.total_variation(SHAPE, axes=axes, channel_axis=channel_axis)
    weighted = gauges.total_variation(SHAPE, axes=axes, channel_axis=channel_axis, weights=weights)
    for given in layouts(x):
        assert plain(given) == pytest.approx(lengths.sum())
        assert weighted(given) == pytest.approx((weights * lengths).sum())


@pytest.mark.parametrize("channel_axis", [0, 1, 2])
def test_coupled_channels_shrink_an_edge_along_its_colour(channel_axis):
    # Across one edge between halves 4 pixels wide, each side moves by lam / 4 towards the other.
    colour, lam = np.array([3.0, 0, 4]), 2
    step = np.tile(np.repeat([0.0, 1], 4), (5, 1))
    moved = np.where(step > 0, 5 - lam / 4, lam / 4) / 5
    b, expected = (np.moveaxis(each[..., None] * colour, 2, channel_axis) for each in (step, moved))
    variation = gauges.total_variation(b.shape, channel_axis=channel_axis)
    result = so.solve(so.eye(b.shape), b, gauge=variation, lam=lam, tol=1e-9)
    assert result.status == "optimal"
    np.testing.assert_allclose(result.x, expected, atol=1e-3)


class Trees:
    """Random expressions on arrays of a given shape, each with its function in NumPy."""

    def __init__(self, seed):
        self.random = np.random.default_rng(seed)

    def shape(self, count):
        return tuple(self.random.permutation([2, 3, 4, 5])[:count].tolist())

    def axes(self, shape):
        count = self.random.integers(1, len(shape) + 1)
        return self.random.permutation(len(shape))[:count].tolist()

    def leaf(self, shape):
        axes, weights = self.axes(shape), self.random.normal(size=shape)
        order = self.random.permutation(len(shape))
        M = self.random.normal(size=(self.random.integers(2, 5), shape[-1]))
        taps = self.random.normal(size=self.random.integers(1, 4, len(shape)))
        leaves = [
            (
                so.convolution(shape, taps, boundary="reflect"),
                lambda x: scipy.ndimage.convolve(x, taps, mode="reflect"),
            ),
            (so.dct(shape, axes=axes), lambda x: scipy.fft.dctn(x, axes=axes, norm="ortho")),
            (so.dft(shape, axes=axes), lambda x: np.fft.fftn(x, axes=axes, norm="ortho")),
            (so.diag(weights), lambda x: weights * x),
            (so.permute_axes(shape, order), lambda x: x.transpose(order)),
            (so.along(M, shape, -1), lambda x: x @ M.T),
        ]
        return leaves[self.random.integers(len(leaves))]

    def tree(self, shape, depth):
        if depth == 0:
            return self.leaf(shape)
        rules = [self.product, self.sum, self.conjugate, self.normal, self.stack]
        if len(shape) > 2:
            rules += [self.row, self.diagonal, self.kron, self.slices]
        return rules[self.random.integers(len(rules))](shape, depth - 1)

    def product(self, shape, depth):
        A, f = self.tree(shape, depth)
        B, g = self.leaf(f(np.zeros(shape)).shape)
        return B @ A, lambda x: g(f(x))

    def sum(self, shape, depth):
        A, f = self.tree(shape, depth)
        return so.matrix(A.toarray()) + 2j * A, lambda x: (1 + 2j) * f(x)

    def conjugate(self, shape, depth):
        A, f = self.tree(shape, depth)
        return A.H.T, lambda x: f(x.conj()).conj()

    def normal(self, shape, depth):
        A, f = self.tree(shape, depth)
        units = np.eye(np.prod(shape)).reshape(-1, *shape)
        columns = np.array([f(unit).ravel() for unit in units])
        return (A.H @ A) ** 1, lambda x: (columns.conj() @ f(x).ravel()).reshape(shape)

    def stack(self, shape, depth):
        A, f = self.tree(shape, depth)
        return so.vcat(A, -A), lambda x: np.stack([f(x), -f(x)], axis=-1)

    def row(self, shape, depth):
        A, f = self.tree(shape[:-1], depth)
        scales = range(1, shape[-1] + 1)
        return so.hcat(*(k * A for k in scales)), lambda x: f(x @ np.array(scales))

    def diagonal(self, shape, depth):
        A, f = self.tree(shape[:-1], depth)
        pages = range(shape[-1])
        return so.block_diag(*(A for _ in pages)), lambda x: np.stack(
            [f(x[..., k]) for k in pages], axis=-1
        )

    def kron(self, shape, depth):
        A, f = self.tree(shape[:-1], depth)
        M = self.random.normal(size=(2, shape[-1]))
        return so.kron(M, A), lambda x: np.stack([f(x @ row) for row in M], axis=-1)

    def slices(self, shape, depth):
        A, f = self.tree(shape[1:], depth)
        if len(A.output_shape) < len(shape) - 1:
            return self.leaf(shape)
        return so.along(A, shape, axes=range(1, len(shape))), lambda x: np.stack(list(map(f, x)))


def test_random_trees_pass_their_shapes_on(draw):
    for seed in range(300):
        trees = Trees(seed)
        shape = trees.shape(2 + seed % 3)
        A, reference = trees.tree(shape, 1 + seed // 3 % 3)
        check(A, shape, reference, draw, dtypes=[np.complex128])


def test_sides_whose_shapes_disagree_are_flat():
    image, other = so.dct((4, 6)), so.dct((3, 8))
    with pytest.warns(UserWarning, match=r"the shape \(3, 8\), but meets the shape \(4, 6\)"):
        assert (image + other).input_shape == (24,)
    assert so.vcat(image, so.eye(24)).input_shape == (4, 6)
    assert so.vcat(image, so.eye(24)).output_shape == (48,)
    assert so.gradient((4, 6), boundary="valid").output_shape == (38,)


@pytest.mark.parametrize(
    ("cause", "action"),
    [
        (r"24 columns \(4 x 6\) but .* 20 rows \(4 x 5\)", lambda: so.dct((4, 6)) @ so.dct((4, 5))),
        (r"24 rows \(4 x 6\) but .* 20 \(4 x 5\)", lambda: so.dct((4, 6)) + so.dct((4, 5))),
        ("an array of 4 x 6 has no axis 2", lambda: so.dct((4, 6), axes=2)),
        ("axis 1 is listed twice", lambda: so.gradient((4, 6), axes=(1, -1))),
        ("the list of axes is empty", lambda: so.wavelet((4, 6), axes=())),
        ("unknown centered 'input'", lambda: so.dft(4, centered="input")),
        ("lists 1 of the 2 axes", lambda: so.permute_axes((4, 6), 1)),
        ("do not fill the shape 5 x 5", lambda: so.with_shapes(so.eye(24), (5, 5))),
        (r"\(4 x 6\) but .* span 6 x 4", lambda: so.along(so.dct((4, 6)), (6, 4, 2), axes=(0, 1))),
        ("by a mask of that shape", lambda: so.restriction((4, 6), [0, 5])),
        ("among the axes", lambda: gauges.total_variation(SHAPE, axes=(0, 2), channel_axis=-1)),
        ("has no axis 3", lambda: gauges.total_variation(SHAPE, channel_axis=3)),
        (
            r"\(6, 4\), but the pixels \(4, 6\)",
            lambda: gauges.total_variation((4, 6), weights=np.ones((6, 4))),
        ),
    ],
)
def test_faults_name_shapes_and_axes(cause, action):
    with pytest.raises(ValueError, match=cause):
        action()
