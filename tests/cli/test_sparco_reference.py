"""Comparisons with Sparco's published values and original data, where those are at hand."""

import json

import numpy as np
import pytest
from definitions import haar
from numpy.linalg import norm
from scipy.io import loadmat

CURVELET_PROBLEMS = {"finger", "seismic"}
LACKING_FILES = {"srcsep2", "srcsep3", "classuncorr", "classcorr"}


@pytest.fixture
def published(reference, sparsop, monkeypatch):
    monkeypatch.setenv("SPARSOP_DATA", str(reference / "sparco/data"))
    problems = json.loads((reference / "sparco/reference.json").read_text())["problems"]
    return {problem["name"]: problem for problem in problems}


def check_figures(sparsop, figures, *problem):
    made = sparsop.export(*problem)
    correlations = sparsop.apply(made.b, *problem, "--adjoint")
    measured = {
        "m": len(made.b),
        "b_norm": norm(made.b),
        "Atb_inf": np.abs(correlations).max(),
        "signal_norm": norm(made.signal),
        "x0_nonzeros": made.x0 is not None and np.count_nonzero(np.abs(made.x0) > 1e-9),
    }
    for key, value in measured.items():
        if key in figures:
            assert value == pytest.approx(figures[key]["value"], rel=1e-10), (problem, key)
        if band := figures.get(f"{key}_band"):
            assert band["value"][0] <= value <= band["value"][1], (problem, key)
    return made


def test_sizes_and_norms(sparsop, published, monkeypatch):
    listed = [p["name"] for p in sparsop.json("list", "problems") if p["set"] == "sparco"]
    assert listed == list(published)
    for name, problem in published.items():
        with monkeypatch.context() as patch:
            if name in LACKING_FILES:
                sparsop.refuses(f"{name} needs prob", "show", name)
                patch.delenv("SPARSOP_DATA")
            shown = sparsop.json("show", name)
            assert sparsop.json("check", name)["passed"]
        assert (shown["id"], shown["complex"]) == (problem["id"], problem["field"] == "complex")
        assert shown["rows"] == problem["m"] or name == "finger"  # Its scratches are random.
        assert shown["cols"] == problem["n"] or name in CURVELET_PROBLEMS
        if name in LACKING_FILES:
            continue
        assert shown["data"] == ("original" if problem["data_files"] else "generated")
        made = check_figures(sparsop, problem["test"], name)
        if optimum := problem["test"].get("one_norm"):
            assert shown["optimal_one_norm"] == pytest.approx(optimum["value"], rel=optimum["rtol"])
        elif problem.get("x0_is_optimal"):
            assert shown["optimal_one_norm"] == pytest.approx(np.abs(made.x0).sum(), rel=1e-12)


def test_variants(sparsop, published):
    for name, variant, setting in [
        ("phantom2", "mask_from_MT2000_no_noise", "sigma=0"),
        ("blurrycam", "sigma0", "sigma=0"),
        ("seismic", "rescaled", "rescale=1"),
    ]:
        check_figures(sparsop, published[name]["variants"][variant], name, "--set", setting)


def test_expected_vectors(sparsop, published, reference):
    files = sorted((reference / "sparco/expected").glob("*_b.npy"))
    assert len(files) == 8
    for file in files:
        name = file.name.split("_")[0]
        problem = [name, "--set", "sigma=0"] if "sigma0" in file.name else [name]
        b = sparsop.export(*problem).b
        np.testing.assert_allclose(b, np.load(file), rtol=0, atol=1e-12)
        expected = np.load(str(file).replace("_b.npy", "_Atb.npy"))
        np.testing.assert_allclose(sparsop.apply(b, *problem, "--adjoint"), expected, atol=1e-11)


def test_signals(sparsop, published, reference):
    for name, wavelets in [("phantom1", "Haar"), ("soccer1", "Daubechies"), ("soccer2", "Haar")]:
        signal = sparsop.export(name).signal
        if wavelets == "Haar":
            coefficients = haar(signal.real.reshape(64, 64, order="F"))
        else:
            coefficients = sparsop.apply(signal, "--op", "opWavelet2(64, 64, 'Daubechies', 8, 5)")
        expected = published[name]["test"]["signal_coefficient_one_norm"]["value"]
        assert np.abs(coefficients).sum() == pytest.approx(expected, rel=1e-10)
    for name in ["soccer1", "soccer2"]:
        assert sparsop.json("show", name, "--set", "scale=1")["cols"] == 1024

    kernel = sparsop.apply(np.eye(1024)[0], "spiketrn")
    assert norm(kernel) == pytest.approx(published["spiketrn"]["test"]["kernel_norm"]["value"])
    stored = loadmat(reference / "sparco/data/prob502_angiogram.mat")["angiogram"]
    np.testing.assert_allclose(sparsop.export("angiogram").signal, stored.ravel("F"), atol=1e-15)


def test_pareto_points(sparsop, published):
    for name, problem in published.items():
        for point in problem["test"].get("pareto_points", {}).get("value", []):
            summary = sparsop.json("solve", name, "--tau", point["tau"], "--tol", 1e-7)
            assert summary["residual_norm"] == pytest.approx(point["residual_norm"], rel=1e-6)


def test_optima(sparsop, published):
    for name, problem in published.items():
        if name == "srcsep1" or not ("one_norm" in problem["test"] or "x0_is_optimal" in problem):
            continue
        optimum = sparsop.json("show", name)["optimal_one_norm"]
        summary = sparsop.json("solve", name)
        assert summary["status"] == "optimal", name
        assert summary["objective"] == pytest.approx(optimum, rel=1e-4), name


def test_the_optima_that_are_stored_as_numbers(sparsop, published):
    for name, solver, tolerance in [("phantom1", "csalsa", 1e-9), ("srcsep1", "csalsa", 1e-2)]:
        summary = sparsop.json("solve", name, "--solver", solver, "--tol", tolerance)
        optimum = published[name]["test"]["one_norm"]
        allowed = optimum["rtol"] + tolerance
        assert summary["objective"] == pytest.approx(optimum["value"], rel=allowed)
