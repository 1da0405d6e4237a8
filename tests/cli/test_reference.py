"""Comparisons with values computed by Spot and published for Sparco, where those are at hand."""

import json
import re

import numpy as np
import pytest

# Solves, assignment to parts, the plain transpose and overlapping blocks: see docs/spot-syntax.md.
UNSUPPORTED_SYNTAX = re.compile(r"\\|\^-|/ op|\) = |\.'|opBlockDiag\(.*, -?[1-9]\d*\)")


def test_spot_cases(sparsop, reference):
    known = {entry["name"] for entry in sparsop.json("list", "operators")}
    compared = 0
    for line in (reference / "spot/cases.jsonl").read_text().splitlines():
        case = json.loads(line)
        called = set(re.findall(r"\b(?:op[A-Za-z]\w*|p?inv|real|imag|conj)\b", case["expr"]))
        done = sparsop("dense", "--op", case["expr"], "--out", "A.npy", code=None)
        if case.get("error"):
            assert done.returncode == 2, case["id"]
        elif done.returncode == 0:
            expected = np.array(case["re"]) + 1j * np.array(case.get("im", 0))
            actual = sparsop.load("A")
            assert actual.shape == (case["rows"], case["cols"]), case["id"]
            error = np.abs(actual.ravel("F") - expected).max(initial=0)
            assert error <= case["tol"] * np.abs(expected).max(initial=1), case["id"]
            compared += 1
        else:
            assert called - known or UNSUPPORTED_SYNTAX.search(case["expr"]), done.stderr
    print(compared, "cases compared")
    assert compared >= 50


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
