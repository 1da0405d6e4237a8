"""Which shapes the commands take, and which they give."""

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from scipy.fft import dctn, idctn
from scipy.io import wavfile

RANDOM = np.random.default_rng(7)
IMAGE = RANDOM.integers(0, 256, (4, 6), np.uint8)
VOLUME = RANDOM.standard_normal((3, 4, 5))
DCT2 = "--op", "opDCT2(4, 6)"
DCT3 = "--op", "opDCTN([3 4 5])"


def shrunk(values):
    return np.sign(values) * np.maximum(abs(values) - 0.5, 0)


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize(("op", "values"), [(DCT2, IMAGE / 100), (DCT3, VOLUME)])
def test_shaped_data_gives_shaped_results(sparsop, op, values, order):
    sparsop.save(b=np.asarray(values, order=order))
    inverse = idctn(values, norm="ortho")
    _, x, y = sparsop.solve(*op, *"--b b.npy --lambda 0.5 --tol 1e-13 --signal-out s.npy".split())
    assert_allclose(x, shrunk(inverse), atol=1e-6)
    assert_allclose(sparsop.load("s"), x)
    assert y.shape == values.shape
    sparsop("lstsq", *op, "--b", "b.npy", "--x0", "s.npy", "--out", "x.npy")
    assert_allclose(sparsop.load("x"), inverse, atol=1e-7)
    assert_allclose(sparsop.apply(values, *op), dctn(values, norm="ortho"))
    assert_allclose(sparsop.apply(values, *op, "--adjoint"), inverse)
    points = sparsop.json("pareto", *op, "--b", "b.npy", "--points", 2)["points"]
    assert points[-1]["tau"] == pytest.approx(abs(inverse).sum(), rel=1e-3)


def test_flat_data_and_columns_give_flat_results_and_tv_takes_the_operators_shape(sparsop):
    flat = dctn(VOLUME, norm="ortho").ravel("F")
    sparsop.save(flat=flat, columns=np.c_[flat, flat])
    squares = sum(np.diff(VOLUME, axis=k, append=VOLUME.take([-1], k)) ** 2 for k in range(3))
    for name, shape in [("flat.npy", (60,)), ("columns.npy", (60, 2))]:
        summary, x, _ = sparsop.solve(*DCT3, "--b", name, "--norm", "tv")
        assert x.shape == shape
        assert summary["objective"] == pytest.approx(np.sqrt(squares).sum() * x.size / 60, rel=1e-4)


def test_flat_data_may_be_written_as_a_picture_or_as_sound(sparsop):
    sparsop.save(b=dctn(IMAGE / 255, norm="ortho").ravel("F"))
    for name in ["s.tif", "s.wav"]:
        sparsop("solve", *DCT2, "--b", "b.npy", "--signal-out", name)
    assert_allclose(np.asarray(Image.open(sparsop.folder / "s.tif")), IMAGE / 255, atol=1e-4)
    assert_allclose(
        wavfile.read(sparsop.folder / "s.wav")[1] / 32768, IMAGE.ravel("F") / 255, atol=1e-3
    )


def test_a_mask_and_weights_may_be_shaped(sparsop):
    known, weights = RANDOM.random(VOLUME.shape) < 0.7, RANDOM.uniform(1, 2, VOLUME.shape)
    sparsop.save(b=np.where(known, VOLUME, np.nan), known=known, w=weights)
    _, x, _ = sparsop.solve(*"--b b.npy --known known.npy --weights w.npy --lambda 0.5".split())
    assert_allclose(x, known * weights * shrunk(VOLUME / weights), atol=1e-4)


def test_a_matrix_with_a_mask_of_its_own_shape_is_a_picture(sparsop):
    known = RANDOM.random(IMAGE.shape) < 0.7
    sparsop.save(b=IMAGE, all=known, rows=known[:, 0] | True)
    assert_allclose(
        sparsop.solve("--b", "b.npy", "--known", "all.npy")[1], IMAGE * known, atol=1e-3
    )
    heading = sparsop("solve", "--b", "b.npy", "--known", "rows.npy").stdout
    assert "6 measurement vectors" in heading


def test_a_grey_picture_gives_flat_results_unless_colour_is_asked_for(sparsop):
    Image.fromarray(IMAGE).save(sparsop.folder / "a.png")
    expected = dctn(IMAGE / 255, norm="ortho")
    words = "apply", *DCT2, "--x", "a.png", "--out"
    sparsop(*words, "y.npy")
    assert_allclose(sparsop.load("y"), expected.ravel("F"))
    sparsop(*words, "y.npy", "--colour")
    assert_allclose(sparsop.load("y"), expected)
    sparsop(*words, "y.h5")
    assert_allclose(h5py.File(sparsop.folder / "y.h5")["y"][:], expected)
    _, x, y = sparsop.solve("--b", "a.png", "--signal-out", "s.npy")
    assert x.shape == y.shape == sparsop.load("s").shape == (24,)


def test_a_transposed_picture_gets_a_warning_and_a_transposed_array_an_error(sparsop):
    Image.fromarray(IMAGE.T).save(sparsop.folder / "a.png")
    [warning] = sparsop("solve", *DCT2, "--b", "a.png").stderr.splitlines()
    assert "a.png is 6 x 4, but the operator's rows have the shape 4 x 6" in warning
    sparsop.save(b=IMAGE.T, v=VOLUME.T)
    sparsop.refuses(
        "6 x 4 matrix but the operator has 24 rows (4 x 6)", "lstsq", *DCT2, "--b", "b.npy"
    )
    sparsop.refuses(
        "5 x 4 x 3 array but the operator has 60 columns (3 x 4 x 5)",
        *("apply", *DCT3, "--x", "v.npy", "--out", "y.npy"),
    )


def test_an_operator_with_no_shape_takes_an_array_that_shape_describes(sparsop):
    sparsop.save(b=VOLUME)
    words = "--op", "2*opEye(60)", "--b", "b.npy"
    sparsop.refuses("--shape", "solve", *words)
    assert_allclose(sparsop.solve(*words, "--shape", "3x4x5")[1], VOLUME / 2, atol=1e-4)


def test_the_precision_is_double_unless_single_is_asked_for(sparsop):
    sparsop.save(b=np.float32(VOLUME))
    words = *DCT3, "--b", "b.npy", "--lambda", 0.5
    assert sparsop.solve(*words)[1].dtype == np.float64
    assert sparsop.solve(*words, "--precision", "single")[1].dtype == np.float32
    exact = dctn(np.float32(VOLUME).astype(float), norm="ortho")
    assert_allclose(sparsop.apply(np.float32(VOLUME), *DCT3), exact, rtol=1e-11)


def test_a_volume_is_refused_for_a_table_before_the_work(sparsop):
    sparsop.save(b=VOLUME)
    # The solver is looked up when the work starts.
    sparsop.refuses("x.csv", "solve", "--b", "b.npy", "--solver", "none", "--out", "x.csv")


def test_show_gives_the_shapes(sparsop):
    op = "--op", "opGradient([4 6])"
    facts = sparsop.json("show", *op)
    assert (facts["input_shape"], facts["output_shape"]) == ([4, 6], [4, 6, 2])
    assert "output shape  4 x 6 x 2" in sparsop("show", *op).stdout
    assert sparsop.json("show", "--op", "opEye(3)")["input_shape"] == [3]
