"""Comparisons with values computed by Spot and published for Sparco, where those are at hand."""

import json

import numpy as np
import pytest


def spot_cases(reference):
    return [json.loads(line) for line in (reference / "spot/cases.jsonl").read_text().splitlines()]


def test_spot_values(sparsop, reference):
    cases = [case for case in spot_cases(reference) if not case.get("error")]
    assert cases
    for case in cases:
        shape = (case["rows"], case["cols"])
        entries = np.array(case["re"]) + 1j * np.array(case.get("im", 0))
        expected = entries.reshape(shape, order="F")
        allowed = case["tol"] * np.abs(expected).max(initial=1)
        sparsop("dense", "--op", case["expr"], "--out", "A.npy")
        assert sparsop.load("A").shape == shape, case["id"]
        assert np.abs(sparsop.load("A") - expected).max(initial=0) <= allowed, case["id"]
        if expected.size > 0:
            sparsop.save(I=np.eye(case["rows"]))
            sparsop("apply", "--op", case["expr"], "--adjoint", "--x", "I.npy", "--out", "H.npy")
            assert np.abs(sparsop.load("H") - expected.conj().T).max() <= allowed, case["id"]


def test_spot_refusals(sparsop, reference):
    cases = [case for case in spot_cases(reference) if case.get("error")]
    assert cases
    for case in cases:
        done = sparsop("dense", "--op", case["expr"], "--out", "A.npy", code=2)
        assert "unknown name" not in done.stderr, case["id"]
        assert "expected" not in done.stderr, case["id"]


def test_sparco_figures(sparsop, reference):
    published = json.loads((reference / "sparco/reference.json").read_text())["problems"]
    by_name = {problem["name"]: problem for problem in published}
    for entry in sparsop.json("list", "problems"):
        name = entry["name"]
        problem = by_name[name]
        test = problem["test"]
        shown = sparsop.json("show", name)
        assert (shown["id"], shown["rows"], shown["cols"]) == tuple(
            map(problem.get, ["id", "m", "n"])
        )
        assert shown["complex"] == (problem["field"] == "complex")
        if "b_norm" in test:
            assert shown["norm_b"] == pytest.approx(test["b_norm"]["value"], rel=1e-10)
        else:
            low, high = test["b_norm_band"]["value"]
            assert low <= shown["norm_b"] <= high, name
        if "one_norm" in test:
            optimum = test["one_norm"]["value"]
            assert sparsop.json("solve", name)["objective"] == pytest.approx(optimum, rel=1e-4)
        for point in test.get("pareto_points", {}).get("value", []):
            summary = sparsop.json("solve", name, "--tau", point["tau"], "--tol", 1e-7)
            assert summary["residual_norm"] == pytest.approx(point["residual_norm"], rel=1e-6)


def test_blkheavi_vectors(sparsop, reference):
    sparsop("export", "blkheavi", "--dir", ".")
    sparsop("apply", "blkheavi", "--adjoint", "--x", "b.npy", "--out", "Atb.npy")
    for name in ["b", "Atb"]:
        expected = np.load(reference / f"sparco/expected/blkheavi_{name}.npy")
        np.testing.assert_allclose(sparsop.load(name), expected, atol=1e-11)
