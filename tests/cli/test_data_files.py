"""The problems that read files: from a folder made here, and as stand-ins."""

import json

import numpy as np
import pytest
from definitions import blurred, haar, overlapping_cosines, rounded
from numpy.linalg import norm
from numpy.testing import assert_allclose
from PIL import Image
from scipy.io import savemat, wavfile

RANDOM = np.random.default_rng(0)
HERE = ("--data-dir", ".")


def save_picture(sparsop, name, rows, cols):
    pixels = RANDOM.integers(0, 256, (rows, cols), dtype=np.uint8)
    Image.fromarray(pixels).save(sparsop.folder / name)
    return pixels.astype(float)


def test_recordings(sparsop):
    sources = []
    for name, shape, first, step in [
        ("Guitar", (87497, 1), 0, 6),
        ("Piano", (100000, 2), 24995, 5),
        ("English", (90000, 2), 0, 6),
    ]:
        frames = RANDOM.integers(-32768, 32768, shape, dtype=np.int16)
        wavfile.write(sparsop.folder / f"prob401_{name}.wav", 48000, frames)
        sources.append(frames[first::step, 0][:14583] / 32768)
    for name, weights in [
        ("srcsep1", np.array([[0.1375, 0.7250], [0.9905, 0.6888]])),
        ("srcsep2", np.array([[0.6118, 0.9648, 0.2360], [0.7910, 0.2629, 0.9718]])),
    ]:
        count = weights.shape[1]
        assert_allclose(
            sparsop.export(name, *HERE).b, (weights @ sources[:count]).ravel(), atol=1e-15
        )
        x = RANDOM.standard_normal((count, 56 * 512))
        expected = weights @ [overlapping_cosines(part, 14583) for part in x]
        assert_allclose(sparsop.apply(x.ravel(), name, *HERE), expected.ravel(), atol=1e-12)
    wavfile.write(sparsop.folder / "prob401_Piano.wav", 48000, frames[:9])
    sparsop.refuses("prob401_Piano.wav has 9 frames", "show", "srcsep1", *HERE)


def test_photographs(sparsop):
    camera = save_picture(sparsop, "prob701_Camera.tif", 256, 256) / 256
    made = sparsop.export("blurrycam", "--set", "sigma=0", *HERE)
    assert_allclose(made.b, blurred(camera).ravel("F"), atol=1e-14)
    assert_allclose(sparsop.apply(haar(camera).ravel("F"), "blurrycam", *HERE), made.b, atol=1e-13)

    portrait = save_picture(sparsop, "prob403_Lena512.bmp", 512, 512)
    made = sparsop.export("srcsep3", *HERE)
    first, second, stars = (
        part.reshape(256, 256, order="F") for part in made.signal.reshape(3, -1)
    )
    assert_allclose(first, camera)
    assert_allclose(second, (portrait[::2, ::2] + portrait[::2, 1::2]) / 512)
    assert 550 < stars.sum() == np.count_nonzero(stars) < 770
    weights = [[0.2081, 0.0501, 0.7418], [0.6592, 0.1986, 0.1422], [0.1167, 0.6758, 0.2075]]
    parts = [
        part.reshape(256, 256, order="F")
        for part in np.linalg.solve(weights, made.b.reshape(3, -1))
    ]
    kept = norm(parts[0], axis=0) > 1
    assert kept.sum() == 220
    assert_allclose(parts, [first * kept, second, 3 * blurred(stars)], atol=1e-12)


def test_balls(sparsop):
    for name, file, white in [
        ("soccer1", "prob601_ballsmooth32.png", 256),
        ("soccer2", "prob602_ball32.png", 255),
    ]:
        ball = save_picture(sparsop, file, 32, 32) / white
        made = sparsop.export(name, "--set", "scale=1", *HERE)
        assert_allclose(made.signal, ball.ravel("F"))
        assert (len(made.b), made.b.mean()) == (800, pytest.approx(ball.sum() / 2, rel=0.01))


def test_fingerprint(sparsop):
    pixels = save_picture(sparsop, "prob703_FingerA104_8.tif", 300, 300)
    lines = rounded(np.arange(128) * 299 / 127)
    small = pixels[np.ix_(lines, lines)].reshape(64, 2, 64, 2).mean(axis=(1, 3))
    ink = (small.max() - small) / np.ptp(small)
    ridges = np.select([ink < 0.375, ink > 0.625], [0, 1], (1 + np.sin(4 * np.pi * ink)) / 2)
    made = sparsop.export("finger", "--set", "n=64", *HERE)
    assert_allclose(made.signal, ridges.ravel("F"), atol=1e-13)
    assert 0.55 < len(made.b) / 4096 < 0.8
    remaining = iter(made.signal)
    assert all(value in remaining for value in made.b)  # In order.


def test_seismic_traces(sparsop):
    record = RANDOM.standard_normal((256, 250))
    savemat(sparsop.folder / "prob901_seismic.mat", {"model2d": record}, do_compression=True)
    traces = sparsop.export("seismic", *HERE).b.reshape(256, 162, order="F")
    assert_allclose(traces, record[:, np.isin(record[0], traces[0])])
    rescaled = sparsop.export("seismic", "--set", "rescale=1", *HERE).signal
    assert_allclose(rescaled, ((record - record.min()) / np.ptp(record)).ravel("F"))
    savemat(sparsop.folder / "prob901_seismic.mat", {"model2d": record.reshape(256, 25, 10)})
    sparsop.refuses("256 x 25 x 10, not a matrix", "show", "seismic", *HERE)


def test_faces(sparsop):
    faces = np.array(
        [
            [
                save_picture(sparsop, f"prob80x_{person}_{shot:02}.pgm", 192, 168).ravel("F") / 255
                for shot in range(1, 26)
            ]
            for person in range(1, 9)
        ]
    )
    problem = ["classuncorr", "--set", "m=32256", "--set", "n=2", *HERE]
    made = sparsop.export(*problem)
    sparsop("dense", *problem, "--out", "A.npy")
    gallery = sparsop.load("A")

    def identity(picture):
        return tuple(np.argwhere((faces == picture).all(axis=2))[0])

    person, shot = identity(made.b)
    people, shots = zip(*map(identity, gallery.T), strict=True)
    assert person + 1 == made.facts["label"]
    assert (people, shots) == (tuple(np.repeat(range(8), 2)), shots[:2] * 8)
    assert shot not in shots
    closest = np.linalg.lstsq(gallery, made.b, rcond=None)[1][0] ** 0.5
    assert made.facts["sigma"] == pytest.approx(closest + (norm(made.b) - closest) / 20)

    corrupted = sparsop.export("classcorr", *HERE)
    assert (faces[corrupted.facts["label"] - 1] != corrupted.signal).sum(axis=1).min() == 9676


@pytest.mark.parametrize("seed", range(3))
def test_the_stand_in_faces_can_be_told_apart(sparsop, seed):
    _, x, _ = sparsop.solve("classuncorr", "--seed", seed, "--tol", 1e-3)
    label = sparsop.json("show", "classuncorr", "--seed", seed)["label"]
    assert np.abs(x).reshape(8, 18).sum(axis=1).argmax() + 1 == label


def test_a_folder_that_lacks_a_file_is_an_error(sparsop, monkeypatch):
    for problem in sparsop.json("list", "problems"):
        if problem["data_files"]:
            sparsop.refuses(problem["data_files"][0][:7], "solve", problem["name"], *HERE)
    monkeypatch.setenv("SPARSOP_DATA", "elsewhere")
    sparsop.refuses("elsewhere/prob701_Camera.tif", "solve", "blurrycam", "--out", "x.npy")
    assert sparsop.json("show", "angiogram")["data"] == "generated"
    save_picture(sparsop, "prob701_Camera.tif", 256, 256)
    assert sparsop.json("show", "blurrycam", *HERE)["data"] == "original"
    save_picture(sparsop, "prob701_Camera.tif", 256, 255)
    sparsop.refuses("prob701_Camera.tif to be 256 x 256, not 256 x 255", "show", "701", *HERE)


def test_every_output_says_stand_in(sparsop):
    ball = ["soccer2", "--set", "scale=1", "--set", "m=20"]
    budget = ["--max-products", 20]
    sparsop.save(x=np.eye(1024)[0])
    for command in [
        ["show"],
        ["check"],
        ["coherence"],
        ["solve", *budget],
        ["pareto", *budget],
        ["lstsq", *budget],
        ["recoverable", "--x0", "x.npy", *budget],
    ]:
        assert "stand-in" in sparsop(*command, *ball, code=None).stdout, command
        assert sparsop.json(*command, *ball, code=None)["data"] == "stand-in", command
    for command in [
        ["dense", "--out", "A.npy"],
        ["apply", "--x", "x.npy", "--out", "y.npy"],
        ["export", "--dir", "."],
        ["solve", *budget, "--report", "solve.html", "--signal-out", "ball.png"],
        ["pareto", *budget, "--report", "pareto.html"],
        ["bench", *budget, "--report", "bench.html", "--out", "rows.csv", "--out", "rows.json"],
    ]:
        assert "stand-in" in sparsop(*command, *ball, code=None).stdout, command
    sparsop("solve", "srcsep1", *budget, "--signal-out", "sound.wav", code=3)
    for name in ["solve.html", "pareto.html", "bench.html", "ball.png", "sound.wav", "rows.csv"]:
        assert b"stand-in" in (sparsop.folder / name).read_bytes(), name
    assert json.loads((sparsop.folder / "rows.json").read_text())[0]["data"] == "stand-in"
    assert "stand-in" not in sparsop("solve", "cosspike").stdout


def test_a_stand_in_does_not_follow_the_seed(sparsop):
    for name in ["srcsep2", "soccer1", "blurrycam", "finger", "seismic"]:
        first, second = (sparsop.export(name, "--seed", seed).signal for seed in (0, 1))
        assert np.array_equal(first, second)
        assert first.std() > 0.1
