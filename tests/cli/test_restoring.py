"""One command restores a colour photograph or a volume. NumPy judges each result's objective."""

import h5py
import nibabel
import numpy as np
import pytest
import tifffile
from numpy.linalg import norm
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from scipy.ndimage import convolve

RANDOM = np.random.default_rng(5)
COLOURS = np.kron(RANDOM.integers(40, 215, (2, 3, 3)), np.ones((6, 5, 1))).astype(np.uint8)
NOISY = (COLOURS + RANDOM.integers(-30, 31, COLOURS.shape)).astype(np.uint8)
BLOCKS = np.kron(RANDOM.random((2, 2, 2)), np.ones((3, 4, 5)))
TV = "--norm tv --lambda 0.1".split()


def variation(x, axes, channel_axis=None, weights=1):
    squares = sum(np.diff(x, axis=k, append=x.take([-1], k)) ** 2 for k in axes)
    return (weights * np.sqrt(squares if channel_axis is None else squares.sum(channel_axis))).sum()


def assert_minimises(summary, residual, penalty):
    assert summary["status"] == "optimal"
    assert summary["objective"] == pytest.approx(norm(residual) ** 2 / 2 + penalty, rel=1e-9)


def save_picture(sparsop, name, pixels):
    Image.fromarray(pixels).save(sparsop.folder / name)
    return load_picture(sparsop, name) / 255


def load_picture(sparsop, name):
    return np.asarray(Image.open(sparsop.folder / name))


@pytest.mark.parametrize(("name", "flag"), [("a.png", "--colour"), ("a.jpg", "--color")])
def test_denoising_in_colour(sparsop, name, flag):
    b = save_picture(sparsop, name, NOISY)
    summary, x, y = sparsop.solve("--b", name, flag, *TV, "--signal-out", "out.png")
    assert x.shape == y.shape == b.shape
    assert_minimises(summary, x - b, 0.1 * variation(x, [0, 1], 2))
    assert_allclose(load_picture(sparsop, "out.png"), 255 * x, atol=0.5)
    assert norm(255 * x - COLOURS) < norm(255 * b - COLOURS)


def test_one_notice_for_a_picture_read_in_grey_and_none_for_a_mask(sparsop):
    save_picture(sparsop, "a.png", NOISY)
    save_picture(sparsop, "mask.png", np.uint8(np.full(NOISY.shape, [255, 250, 240])))
    words = "solve --op opEye(numel(b)) --let b=a.png --b a.png --known mask.png".split()
    [notice] = sparsop(*words, *TV, "--signal-out", "out.png").stderr.splitlines()
    assert "a.png" in notice
    assert "grey" in notice
    assert load_picture(sparsop, "out.png").shape == NOISY.shape[:2]


@pytest.mark.parametrize("channels", [1, 3])
def test_inpainting_in_colour(sparsop, channels):
    known = RANDOM.random((*COLOURS.shape[:2], channels)) < 0.8
    known[5:7] = known[:, 4:6] = known[:, 9:11] = True  # Beside the edges.
    save_picture(sparsop, "a.png", COLOURS * known)
    save_picture(sparsop, "mask.png", np.uint8(255 * known.squeeze()))
    sparsop(*"solve --b a.png --colour --known mask.png --norm tv --signal-out out.png".split())
    assert_allclose(load_picture(sparsop, "out.png"), 1.0 * COLOURS, atol=2)


def test_an_operator_for_one_channel_acts_on_each(sparsop):
    kernel = np.outer([1, 5, 2], [2, 5, 1]) / 64
    b = save_picture(sparsop, "a.png", NOISY)
    sparsop.save(k=kernel)
    blur = "--op", "opConvolution([size(b,1) size(b,2)], k, 'same')"
    given = *blur, "--let", "b=a.png", "--let", "k=k.npy", "--colour"
    summary, x, _ = sparsop.solve(*given, "--b", "a.png", *TV)
    blurred = convolve(x, kernel[..., None], mode="constant")
    assert_minimises(summary, blurred - b, 0.1 * variation(x, [0, 1], 2))
    assert_allclose(sparsop.apply(x, *given), blurred)


def test_other_norms_of_channels(sparsop):
    b = save_picture(sparsop, "a.png", NOISY)
    weights = RANDOM.uniform(1, 2, b.shape[:2])
    sparsop.save(w=weights)
    for words, value in [
        ("--norm joint", norm(b, axis=2).sum()),
        ("--weights w.npy", (weights[..., None] * b).sum()),
        ("--norm tv --weights w.npy", variation(b, [0, 1], 2, weights)),
        ("--norm tv --shape 12x15", variation(b, [0, 1], 2)),
        ("--norm tv --norm-option channel_axis=none", variation(b, [0, 1])),
        ("--analysis opDFT2(12,15)", abs(np.fft.fft2(b, axes=(0, 1), norm="ortho")).sum()),
    ]:
        summary = sparsop.json("solve", "--b", "a.png", "--colour", *words.split())
        assert summary["objective"] == pytest.approx(value, rel=1e-4), words


def test_sixteen_bits_stay_or_their_loss_is_told(sparsop):
    levels = RANDOM.integers(0, 65536, (5, 7), np.uint16)
    Image.fromarray(levels).save(sparsop.folder / "a.png")
    words = "lstsq --b a.png --signal-out out.png".split()
    assert sparsop(*words, "--colour").stderr == ""
    assert_array_equal(load_picture(sparsop, "out.png"), levels)
    assert "out.png gets 8 of the data's 16 bits" in sparsop(*words).stderr
    assert_array_equal(load_picture(sparsop, "out.png"), np.round(levels / 257))


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("out.tif", tifffile.imread),
        ("out.npy", np.load),
        ("out.h5", lambda path: h5py.File(path)["out"][:]),
        ("out.nii", lambda path: nibabel.load(path).get_fdata()),
    ],
)
def test_denoising_a_stack(sparsop, name, read):
    b = np.float32(BLOCKS + RANDOM.normal(0, 0.1, BLOCKS.shape))
    tifffile.imwrite(sparsop.folder / "stack.tif", b)
    summary, x, _ = sparsop.solve("--b", "stack.tif", *TV, "--signal-out", name)
    assert x.dtype == np.float64
    assert_minimises(summary, x - b, 0.1 * variation(x, [0, 1, 2]))
    assert_allclose(read(sparsop.folder / name), x, rtol=1e-7)


def test_deconvolving_a_stack(sparsop):
    psf = np.float32(RANDOM.random((3, 3, 5)) / 45)
    psf[1, 1, 2] = 0.5
    b = np.float32(convolve(BLOCKS, psf, mode="constant"))
    for name, values in [("stack.tif", b), ("psf.tif", psf)]:
        tifffile.imwrite(sparsop.folder / name, values, photometric="minisblack")
    summary, x, _ = sparsop.solve(
        *(
            "--op",
            "opConvolution(size(b), k, 'same')",
            "--let",
            "b=stack.tif",
            "--let",
            "k=psf.tif",
        ),
        *"--b stack.tif --norm tv --lambda 1e-3".split(),
    )
    assert_minimises(summary, convolve(x, psf, mode="constant") - b, variation(x, [0, 1, 2]) / 1000)
    assert norm(x - BLOCKS) < norm(b - BLOCKS) / 10


@pytest.mark.parametrize(
    ("options", "axes", "channel_axis"),
    [
        (["axes=1,-1"], [1, 2], None),
        (["channel_axis=0"], [1, 2], 0),
        (["channel_axis=-2", "axes=0"], [0], 1),
    ],
)
def test_the_axes_of_tv(sparsop, options, axes, channel_axis):
    b = RANDOM.random((3, 4, 5))
    sparsop.save(b=b)
    summary, x, _ = sparsop.solve("--b", "b.npy", *TV, *(f"--norm-option={o}" for o in options))
    assert_minimises(summary, x - b, 0.1 * variation(x, axes, channel_axis))


def test_channels_on_the_first_axis_make_a_colour_picture(sparsop):
    sparsop.save(b=NOISY.transpose(2, 0, 1) / 255)
    options = "--norm-option", "channel_axis=0", "--signal-out", "out.png"
    _, x, _ = sparsop.solve("--b", "b.npy", *TV, *options)
    assert_allclose(load_picture(sparsop, "out.png"), 255 * x.transpose(1, 2, 0), atol=0.5)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--b v.npy --signal-out out.png", ".tif"),
        ("--b rgb.npy --signal-out out.png", "give --colour"),
        ("--b v.npy --signal-out out.wav", "the signal is a picture"),
        ("--b v.npy --shape 10x8x6", "is 6 x 8 x 10, but --shape is 10x8x6"),
        ("--b v.npy --known t.npy", "t.npy is 10 x 8 x 6, but --known"),
        ("--b v.npy --weights t.npy", "t.npy is 10 x 8 x 6, but the norm is of an array of 6 x 8"),
        ("--b v.npy --op opDCT2(6,8)", "give --colour"),
        ("--b v.npy --colour --norm-option axes=0,2", "axis 2 holds the channels"),
    ],
)
def test_refusals(sparsop, words, cause):
    sparsop.save(v=BLOCKS, t=BLOCKS.T, rgb=BLOCKS[..., :3])
    sparsop.refuses(cause, "solve", *TV, *words.split())
