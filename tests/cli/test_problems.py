"""The problems that need no file, against their definitions."""

import numpy as np
import pytest
from definitions import (
    SplitMix,
    blurred,
    centred_spectrum,
    haar,
    radial_lines,
    rounded,
    variable_density,
)
from numpy.linalg import norm
from numpy.testing import assert_allclose
from scipy.fft import dct


def settings(name, **values):
    return [name, *(word for key in values for word in ("--set", f"{key}={values[key]}"))]


def square(vector):
    return vector.reshape(round(len(vector) ** 0.5), -1, order="F")


def dense(sparsop, *problem):
    sparsop("dense", *problem, "--out", "A.npy")
    return sparsop.load("A")


def test_the_sets(sparsop):
    listed = sparsop.json("list", "problems")
    sets = [problem["set"] for problem in listed]
    counts = {"sparco": 29, "workloads": 18, "joint": 5, "nonneg": 7, "completion": 12, "sums": 8}
    assert {name: sets.count(name) for name in sets} == counts
    assert len({p["id"] for p in listed}) == len({p["name"] for p in listed}) == len(listed)


def test_steps_and_sines(sparsop):
    n = 50
    t = np.arange(1, n + 1) / n
    steps = np.tril(np.ones((n, n))) / np.sqrt(n - np.arange(n))
    problem = settings("zheavisgn", n=n)
    made = sparsop.export(*problem)
    assert_allclose(
        made.b, 4 * np.sin(4 * np.pi * t) - np.sign(t - 0.3) - np.sign(0.72 - t), atol=1e-12
    )
    assert_allclose(
        dense(sparsop, *problem),
        np.hstack([np.fft.fft(np.eye(n), norm="ortho"), steps]),
        atol=1e-13,
    )
    assert made.facts["optimal_one_norm"] is None

    made = sparsop.export(*settings("blknheavi", n=n))
    assert made.facts["optimal_one_norm"] == pytest.approx(norm(np.linalg.solve(steps, made.b), 1))
    made = sparsop.export("blocksig")
    assert_allclose(made.x0, haar(made.b), atol=1e-12)


def test_a_seed_gives_the_cubics_of_the_generator(sparsop):
    random = SplitMix(5, 6)
    edges = sorted([0, 64, *(rounded(64 * random.uniform()) for _ in range(2))])
    pieces = [
        np.polyval(rounded(100 * random.normals(4))[::-1] / 100, np.linspace(3, -3, length)[::-1])
        for length in np.diff(edges)
    ]
    made = sparsop.export(*settings("p3poly", m=20, n=64, p=3), "--seed", 5)
    assert_allclose(made.signal, np.concatenate(pieces), atol=1e-12)
    seed = random.bits()
    columns = [SplitMix(seed, j).normals(20) for j in range(64)]
    assert_allclose(made.b, made.signal @ columns, atol=1e-11)


def test_spike_train(sparsop):
    random = SplitMix(2, 903)
    x0 = np.zeros(1024)
    for i in random.positions(1024, 12):
        x0[i] = random.sign() * (0.1 + abs(random.normal()))
    t = np.linspace(-1, 1, 1024)[467:] / 0.05
    wavelet = (t**2 - 1) * np.exp(-(t**2) / 2)
    b = sparsop.export("spiketrn", "--seed", 2).b
    assert_allclose(b, np.convolve(x0, wavelet / wavelet[0])[:1024], atol=1e-11)


def test_blurred_spikes(sparsop):
    random = SplitMix(3, 702)
    spikes = np.array([random.sign() if random.uniform() < 0.1 else 0.0 for _ in range(400)])
    noise = 0.02 * random.normals(400)
    made = sparsop.export(*settings("blurspike", n=20, p=0.1, sigma=0.02), "--seed", 3)
    assert_allclose(made.b, blurred(square(spikes)).ravel("F") + noise, atol=1e-14)
    assert made.facts["sigma"] == pytest.approx(norm(noise))


def test_field_with_an_edge(sparsop):
    spectrum = np.fft.fft2(square(SplitMix(1, 603).normals(4096)))
    spectrum[2:62] = spectrum[:, 2:62] = 0
    i, j = np.indices((64, 64)) + 1
    field = np.fft.ifft2(spectrum).real + (j / 64 >= 15 * (i / 64 - 0.5) ** 3 + 0.4)
    problem = [*settings("yinyang", m=3), "--seed", 1]
    assert_allclose(square(sparsop.export(*problem).signal), field, atol=1e-13)
    assert_allclose(
        np.abs(sparsop.apply(haar(square(np.eye(4096)[70])).ravel("F"), *problem)), 1 / 64
    )


def test_phantom_from_radial_lines(sparsop):
    problem = settings("phantom1", n=32, l=7)
    made = sparsop.export(*problem)
    phantom = square(made.signal.real)
    # Outside, the skull, the brain, the upper blob, and the dark ellipses, which lean outwards.
    assert_allclose(
        [phantom[p] for p in [(0, 0), (2, 16), (21, 16), (10, 15), (12, 20), (10, 10)]],
        [0, 1, 0.2, 0.3, 0, 0],
        atol=1e-15,
    )
    assert_allclose(
        made.b, np.fft.fft2(phantom, norm="ortho").ravel("F")[radial_lines(32, 7)], atol=1e-13
    )
    assert_allclose(sparsop.apply(haar(phantom).ravel("F"), *problem), made.b, atol=1e-13)


@pytest.mark.parametrize(
    ("name", "n", "draw", "more"),
    [("angiogram", 100, 16000, {}), ("angiogram", 45, 3, {}), ("phantom2", 48, 9, {"sigma": 0})],
)
def test_variable_density(sparsop, name, n, draw, more):
    made = sparsop.export(*settings(name, n=n, draw=draw, **more))
    assert_allclose(
        made.b,
        centred_spectrum(square(made.signal)).ravel("F")[variable_density(n, draw)],
        atol=1e-13,
    )
    if n == 100:
        assert (np.count_nonzero(made.signal), made.signal.sum()) == (575, pytest.approx(1153 / 3))


def test_the_default_sigma_is_the_size_of_the_noise(sparsop):
    for name in ["phantom2", "yinyang", "blurrycam"]:
        noisy, clean = sparsop.export(name), sparsop.export(name, "--set", "sigma=0")
        assert noisy.facts["sigma"] == pytest.approx(norm(noisy.b - clean.b))
        deviation = noisy.facts["parameters"]["sigma"] * (2**0.5 if name == "phantom2" else 1)
        assert noisy.facts["sigma"] == pytest.approx(deviation * len(noisy.b) ** 0.5, rel=0.1)


def test_partial_dct_workloads(sparsop):
    for name, n, m, k, largest in [
        ("hdr-20", 2**18, 2**15, 6553, 10),
        ("hdr-100", 2**18, 2**15, 6553, 1e5),
        ("exact-32", 2**19, 2**17, 2**14, None),
        ("exact-16", 2**19, 2**17, 2**15, None),
        ("exact-hdr", 2**17, 2**15, 2621, 1e5),
    ]:
        made = sparsop.export(name)
        sizes = np.abs(made.x0[made.x0 != 0])
        assert (len(made.x0), len(made.b), len(sizes)) == (n, m, k)
        if largest:
            assert_allclose(
                np.quantile(np.log(sizes) / np.log(largest), [0, 0.5, 1]), [0, 0.5, 1], atol=0.03
            )
        noise = 0.1 if name.startswith("hdr") else 0
        assert np.std(made.b - sparsop.apply(made.x0, name)) == pytest.approx(noise, rel=0.02)
        assert made.facts["sigma"] == pytest.approx(noise * (m + 2 * (2 * m) ** 0.5) ** 0.5)

    made = sparsop.export("compressible-1e-3")
    assert_allclose(np.sort(made.x0), np.geomspace(1e-3, 10, 4096))
    assert_allclose(
        made.b, dct(made.x0, norm="ortho")[SplitMix(0, 0).positions(4096, 1400)], atol=1e-12
    )
    assert made.facts["sigma"] == pytest.approx(1e-3 * made.x0.sum())


def test_dense_workloads(sparsop):
    plain, alike = (
        dense(sparsop, name, "--set", "scale=0.1") for name in ["coherent-0", "coherent-0.6"]
    )
    assert plain.shape == (60, 180)
    assert_allclose(alike, 0.4 * plain + 0.6)

    problem = settings("dense-lasso-0.01", scale=0.05)
    design, made = dense(sparsop, *problem), sparsop.export(*problem)
    assert_allclose(
        [np.mean(design[:, lag:] * design[:, : 500 - lag]) for lag in range(3)],
        [1, 0.6, 0.36],
        atol=0.03,
    )
    assert norm(made.b - design @ made.x0) == pytest.approx(norm(design @ made.x0) / 3)
    penalty = 0.01 * np.abs(design.T @ made.b).max()
    summary, x, _ = sparsop.solve(*problem)
    assert summary["objective"] == pytest.approx(
        norm(made.b - design @ x) ** 2 / 2 + penalty * norm(x, 1)
    )


@pytest.mark.parametrize(
    ("name", "noise", "allowance", "gauge"),
    [
        ("mmv1d", 0.01, 1.2, lambda x: norm(x, axis=1).sum()),
        ("nonnegn01", 0.01, 1.02, lambda x: x.sum() if x.min() >= 0 else np.inf),
        ("massspec", 0.012, 1, lambda x: x.sum() if x.min() >= 0 else np.inf),
        ("nucnormn02", 0.01, 1, lambda x: norm(square(x), "nuc")),
    ],
)
def test_a_problem_carries_its_gauge(sparsop, name, noise, allowance, gauge):
    made = sparsop.export(name)
    clean = sparsop.apply(made.x0, name)
    assert norm(made.b - clean) == pytest.approx(noise * norm(clean))
    summary, x, _ = sparsop.solve(name)
    assert summary["status"] == "optimal"
    assert summary["objective"] == pytest.approx(gauge(x))
    assert summary["residual_norm"] == pytest.approx(allowance * noise * norm(clean), rel=0.01)
    assert norm(x - made.x0) < 0.3 * norm(made.x0)


def test_another_gauge_may_be_chosen(sparsop):
    summary, x, _ = sparsop.solve("mmv1a", "--norm", "l1")
    assert summary["objective"] == pytest.approx(np.abs(x).sum())
    summary, x, _ = sparsop.solve("telescope")
    assert (summary["data"], x.shape) == ("stand-in", (109, 2))
    assert summary["objective"] == pytest.approx(norm(x, axis=1).sum())
    summary, x, _ = sparsop.solve(*settings("phantom2", n=32), "--norm", "tv", "--tol", 0.01)
    down, across = (np.diff(square(x), axis=k, append=square(x).take([-1], k)) for k in (0, 1))
    assert summary["objective"] == pytest.approx(np.hypot(abs(down), abs(across)).sum())
    sparsop.refuses("has its own norm, nuclear", "solve", "nucnorm01", "--weights", "x.npy")


def test_a_sum_shows_its_terms(sparsop):
    made = sparsop.export(*settings("photons", n=16, penalty=0.5))
    names = [term.split("(")[0] for term in made.facts["terms"]]
    assert names == ["poisson", "0.5 * total_variation", "nonnegative"]
    assert (made.b == np.round(made.b)).all()
    assert made.b.min() >= 0
    assert " + nonnegative()" in sparsop("show", "photons").stdout
    assert sparsop.json("show", "jitter")["terms"] is None


def test_salt_and_pepper_are_white_and_black(sparsop):
    made = sparsop.export(*settings("saltpepper", n=20, corrupted=0.25))
    wrong = made.b[made.b != made.x0]
    assert len(wrong) == 100
    assert set(wrong) == {0, 1}
