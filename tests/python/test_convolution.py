"""Convolutions of arrays with unequal sides, against SciPy."""

import numpy as np
import pytest
import scipy.ndimage
import scipy.signal
import sparsop as so

NDIMAGE_MODES = {"zero": "constant", "periodic": "wrap", "reflect": "reflect"}
PAD_MODES = {"zero": "constant", "periodic": "wrap", "reflect": "symmetric"}
SCALARS = [np.float32, np.float64, np.complex64, np.complex128]

boundaries = pytest.mark.parametrize("boundary", NDIMAGE_MODES)


def check(A, shape, reference, draw, scalars=SCALARS):
    """A is the reference in either order of memory, and A.H is its adjoint."""
    assert A.input_shape == shape
    for scalar in scalars:
        x = draw(*shape, dtype=scalar)
        expected = reference(x.astype(np.result_type(scalar, float)))
        assert A.output_shape == expected.shape
        rounding = 100 * np.finfo(scalar).eps
        for order in "CF":
            y = A @ np.asarray(x, order=order)
            assert y.shape == expected.shape
            assert np.finfo(y.dtype).eps == np.finfo(scalar).eps
            assert np.abs(y - expected).max() <= rounding * np.abs(expected).max()
        w = draw(*expected.shape, dtype=scalar)
        error = abs(np.vdot(expected, w) - np.vdot(x, (A.H @ w).astype(complex)))
        assert error <= rounding * np.linalg.norm(expected) * np.linalg.norm(w) / w.size**0.25


def spread_over(kernel, axes, count):
    """The kernel with its axes where the array has them, and axes of length 1 between."""
    padded = kernel.reshape(kernel.shape + (1,) * (count - kernel.ndim))
    return np.moveaxis(padded, range(kernel.ndim), axes)


@boundaries
@pytest.mark.parametrize("taps_type", [float, complex])
@pytest.mark.parametrize(
    ("shape", "taps"),
    [
        ((9,), (4,)),
        ((3000,), (301,)),
        ((7, 10), (3, 4)),
        ((7, 10), (5, 1)),
        ((5, 6, 7), (3, 2, 5)),
        ((5, 6, 7), (1, 1, 1)),
        ((1, 6, 7), (3, 4, 3)),
        ((5, 1, 7), (2, 3, 1)),
        ((1, 1, 1), (2, 3, 2)),
        ((3, 4, 5), (7, 6, 9)),
        ((37, 35, 18), (3, 4, 3)),
        ((3, 40, 21), (3, 3, 2)),
        ((14, 13, 12), (11, 10, 9)),
        ((4, 3, 5, 6), (2, 3, 3, 4)),
    ],
    ids=str,
)
def test_same_is_ndimage(shape, taps, taps_type, boundary, draw):
    kernel = draw(*taps, dtype=taps_type)
    A = so.convolution(shape, kernel, mode="same", boundary=boundary)
    check(A, shape, lambda x: scipy.ndimage.convolve(x, kernel, mode=NDIMAGE_MODES[boundary]), draw)


@boundaries
@pytest.mark.parametrize("origin", [(1, -2, 0), (-1, 1, 2)], ids=str)
def test_the_origin_moves_the_centre_as_in_ndimage(origin, boundary, draw):
    kernel, mode = draw(3, 4, 5), NDIMAGE_MODES[boundary]
    A = so.convolution((5, 6, 7), kernel, mode="same", boundary=boundary, origin=origin)
    check(A, (5, 6, 7), lambda x: scipy.ndimage.convolve(x, kernel, mode=mode, origin=origin), draw)


@boundaries
@pytest.mark.parametrize(
    ("taps", "origin"),
    [((23, 4, 31), (0, 0, 0)), ((2, 3, 2), (2, -3, 1)), ((4, 6, 9), (9, 0, -14))],
)
def test_a_kernel_may_reach_over_many_periods(taps, origin, boundary, draw):
    shape, kernel, margin = (2, 3, 4), draw(*taps), 20

    def reference(x):
        whole = scipy.signal.convolve(np.pad(x, margin, PAD_MODES[boundary]), kernel)
        starts = margin + np.array(taps) // 2 + origin
        return whole[tuple(map(slice, starts, starts + shape))]

    A = so.convolution(shape, kernel, boundary=boundary, origin=origin)
    x = draw(*shape)
    np.testing.assert_allclose(A @ x, reference(x), rtol=0, atol=1e-12)
    np.testing.assert_allclose(A.H.toarray(), A.toarray().T, rtol=0, atol=1e-12)


@pytest.mark.parametrize(
    ("shape", "taps", "axes"),
    [
        ((5, 6, 7), (3, 2, 4), (0, 1, 2)),
        ((5, 6, 7), (4, 3, 2), (2, 0, 1)),
        ((5, 6, 7), (5, 6, 7), (0, 1, 2)),
        ((40, 21, 3), (5, 4), (0, 1)),
        ((40, 21, 3), (5, 1), (1, 0)),
        ((3, 40, 21), (5, 4), (-2, -1)),
        ((3, 40, 37), (31, 30), (1, 2)),
        ((33, 4, 35), (30, 31), (2, 0)),
        ((2, 500), (9,), (1,)),
        ((4, 3, 300, 2), (200,), (2,)),
    ],
    ids=str,
)
@pytest.mark.parametrize("mode", ["full", "valid", "truncated", "cyclic", "same"])
def test_every_mode_along_chosen_axes(mode, shape, taps, axes, draw):
    kernel = draw(*taps)
    spread = spread_over(kernel, axes, len(shape))

    def reference(x):
        if mode == "same":
            return scipy.ndimage.convolve(x, spread, mode="reflect")
        if mode == "cyclic":
            before = [(k - 1, 0) for k in spread.shape]
            return scipy.signal.convolve(np.pad(x, before, "wrap"), spread, "valid")
        if mode == "truncated":
            return scipy.signal.convolve(x, spread)[tuple(map(slice, shape))]
        return scipy.signal.convolve(x, spread, mode)

    boundary = "reflect" if mode == "same" else None
    A = so.convolution(shape, kernel, mode=mode, boundary=boundary, axes=axes)
    check(A, shape, reference, draw, [np.float32, np.complex128])


@pytest.mark.parametrize("taps", [3, 41])
def test_pages_do_not_mix(taps, draw):
    stack = draw(4, 50, 45)
    stack[2] = np.nan
    y = so.convolution(stack.shape, draw(taps, taps), mode="same", axes=(1, 2)) @ stack
    assert np.isnan(y).any(axis=(1, 2)).tolist() == [False, False, True, False]


def test_any_array_of_numbers_is_a_kernel(draw):
    kernel, x = (draw(3, 4, 2) > 0).astype(float), draw(5, 6, 7)
    given = [kernel.tolist(), kernel[::-1].copy()[::-1], np.asfortranarray(kernel)]
    for each in given + [kernel.astype(kind) for kind in (bool, np.uint8, np.float32, ">f8")]:
        np.testing.assert_allclose(
            so.convolution(x.shape, each) @ x, scipy.signal.convolve(x, kernel), atol=1e-13
        )


def test_defaults():
    kernel = np.arange(1.0, 7).reshape(2, 3)

    def entries(**options):
        return so.convolution((4, 5), kernel, **options).toarray()

    assert np.array_equal(entries(), entries(mode="full", boundary="zero"))
    assert np.array_equal(entries(mode="same"), entries(mode="truncated", origin=(1, 1)))
    assert np.array_equal(entries(mode="cyclic"), entries(mode="cyclic", boundary="periodic"))
    for boundary in NDIMAGE_MODES:
        assert np.array_equal(entries(boundary=boundary), entries(mode="same", boundary=boundary))
    assert so.convolution((4, 5), [1, 2]).output_shape == (5, 5)


@pytest.mark.parametrize("axes", [(0, 1, 2), (2, 1)])
@pytest.mark.parametrize("is_singular", [False, True])
def test_a_periodic_convolution_has_its_pseudo_inverse(axes, is_singular, draw):
    kernel = draw(*(3, 2, 4)[: len(axes)])
    A = so.convolution(
        (3, 4, 5), kernel - is_singular * kernel.mean(), boundary="periodic", axes=axes
    )
    inverse = so.pinv(A)
    assert inverse.input_shape == inverse.output_shape == (3, 4, 5)
    np.testing.assert_allclose(inverse.toarray(), np.linalg.pinv(A.toarray(), 1e-12), atol=1e-11)


def test_spot_syntax_counts_axes_from_one(draw):
    kernel, x = draw(3, 4), draw(5, 6, 7)
    A = so.parse("opConvolution([5 6 7], k, 'same', 'reflect', [3 1], [1 0])", k=kernel)
    expected = scipy.ndimage.convolve(x, spread_over(kernel, (2, 0), 3), origin=(0, 0, 1))
    np.testing.assert_allclose(A @ x, expected, atol=1e-13)


@pytest.mark.parametrize(
    ("cause", "taps", "options"),
    [
        ("kernel of 3 x 3 .* array of 5 x 6 x 7; choose its axes", (3, 3), {}),
        ("kernel of 3 x 3 x 2 .* the 2 .* array of 5 x 6 x 7", (3, 3, 2), {"axes": (0, 1)}),
        ("kernel of 3 x 3 .* the 1 .* array of 5 x 6 x 7", (3, 3), {"axes": 1}),
        (r"kernel of shape \(3,\) .* array of shape \(5, 6, 7\)", (3,), {"axes": (0, 1)}),
        ("has no axis 3", (3,), {"axes": 3}),
        ("axis 2 is listed twice", (3, 3), {"axes": (2, -1)}),
        ("the kernel is empty", (3, 0, 3), {}),
        ("origin 1 x 1 needs a value for each axis", (3, 3, 3), {"origin": (1, 1)}),
        ("no output is valid", (3, 7, 3), {"mode": "valid"}),
        ("did you mean 'reflect'", (3, 3, 3), {"boundary": "reflct"}),
        *(
            (
                f"mode '{mode}' cannot have the boundary '{boundary}'",
                (3, 3, 3),
                {"mode": mode, "boundary": boundary},
            )
            for mode, boundary in [
                ("full", "reflect"),
                ("truncated", "periodic"),
                ("cyclic", "zero"),
                ("valid", "reflect"),
            ]
        ),
    ],
)
def test_bad_arguments_are_named(cause, taps, options):
    with pytest.raises(ValueError, match=cause):
        so.convolution((5, 6, 7), np.ones(taps), **options)
