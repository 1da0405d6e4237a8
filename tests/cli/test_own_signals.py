"""The commands of the manual that restore a user's own picture or sound."""

import numpy as np
import pytest
from numpy.linalg import norm
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from scipy.io import wavfile
from scipy.signal import convolve2d

RANDOM = np.random.default_rng(3)
# Dark, so that stretching it to the full range would show.
PHOTO = np.kron([[20, 90, 40], [70, 10, 100]], np.ones((10, 10))).astype(np.uint8)


def picture(sparsop, name):
    return np.asarray(Image.open(sparsop.folder / name).convert("F"))


def test_inpainting(sparsop):
    known = np.ones(PHOTO.shape, bool)
    known[4:6, 2:28] = known[12:18, 14] = False
    Image.fromarray(np.where(known, PHOTO, np.uint8(255))).save(sparsop.folder / "photo.png")
    Image.fromarray(known).save(sparsop.folder / "mask.png")
    words = "solve --b photo.png --known mask.png --norm tv --signal-out".split()
    for name, white in [("a.png", 255), ("a.bmp", 255), ("a.pgm", 255), ("a.tif", 1)]:
        sparsop(*words, name)
        assert_allclose(picture(sparsop, name) * 255 / white, PHOTO, atol=2)
    Image.fromarray(known.T).save(sparsop.folder / "mask.png")
    sparsop.refuses("mask.png is 30 x 20", *words, "a.png")


def test_deblurring(sparsop):
    kernel = np.outer([1, 2, 1], [1, 2, 1]) / 16
    np.savetxt(sparsop.folder / "blur.csv", kernel, delimiter=",")
    blurred = convolve2d(PHOTO, kernel, "same").round().astype(np.uint8)
    Image.fromarray(blurred).save(sparsop.folder / "photo.png")
    sparsop(
        *("solve", "--op", "opConvolve(size(b,1), size(b,2), k, [2 2], 'truncated')"),
        *"--let b=photo.png --let k=blur.csv --b photo.png --norm tv --lambda 1e-3".split(),
        *("--signal-out", "sharp.png"),
    )
    assert norm(picture(sparsop, "sharp.png") - PHOTO) < norm(1.0 * blurred - PHOTO) / 5


def test_gaps_in_sound(sparsop):
    tone = 0.5 * np.cos(np.pi * np.outer(np.arange(512) + 0.5, [40, 77]) / 512)
    known = RANDOM.random(512) < 0.6
    wavfile.write(
        sparsop.folder / "take.wav", 44100, np.float32(np.where(known[:, None], tone, np.nan))
    )
    sparsop.save(good=known)
    sparsop(*"solve --b take.wav --known good.npy --analysis opDCT(512) --signal-out a.wav".split())
    rate, frames = wavfile.read(sparsop.folder / "a.wav")
    assert rate == 44100
    assert_allclose(frames / 32768, tone, atol=1e-3)


@pytest.mark.parametrize("name", ["a.png", "a.bmp", "a.pgm"])
def test_converting_to_a_picture_clips_nothing(sparsop, name):
    sparsop.save(a=PHOTO / 255, bright=PHOTO)
    sparsop("convert", "a.npy", name)
    assert_array_equal(picture(sparsop, name), PHOTO)
    sparsop.refuses("run from 10 to 100", "convert", "bright.npy", name)


def test_converting_to_sound(sparsop):
    sparsop.save(a=[0.5, -0.25, 0])
    sparsop("convert", "a.npy", "a.wav", "--rate", 22050)
    rate, frames = wavfile.read(sparsop.folder / "a.wav")
    assert (rate, list(frames)) == (22050, [16384, -8192, 0])


def test_an_array_with_a_shape_is_a_picture(sparsop):
    Image.fromarray(PHOTO).save(sparsop.folder / "photo.png")
    sparsop.save(photo=PHOTO / 255, flat=PHOTO.ravel("F") / 255)
    options = "--norm tv --lambda 0.01 --signal-out a.png".split()
    _, expected, _ = sparsop.solve("--b", "photo.png", *options)
    shown = picture(sparsop, "a.png")
    for name in ["flat.npy", "photo.npy"]:
        _, x, _ = sparsop.solve("--b", name, "--shape", "20x30", *options)
        assert_allclose(x, expected)
    assert_array_equal(picture(sparsop, "a.png"), shown)
    sparsop.refuses("is 20 x 30, but --shape is 30x20", "solve", "--b", name, "--shape", "30x20")
