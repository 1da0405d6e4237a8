"""The bench command: one accuracy for all, and a true status in every row."""

import csv
import json
import signal
import subprocess

import numpy as np
import pytest
from numpy.linalg import norm
from scipy.optimize import brentq, minimize

SMALL = ("gausspike", "--set", "scale=0.1")
FOR_SUMS = ["auto", "chambolle_pock", "condat_vu", "admm", "fista"]


def bench(command, *arguments):
    return command.json("bench", *arguments, "--quiet")


def statuses(rows):
    return {row["solver"]: row["status"] for row in rows}


def test_every_solver_is_taken_to_the_same_point(sparsop):
    # With an orthogonal A, shrinking A'b by lambda solves all three formulations.
    made = sparsop.export("blocksig")
    sizes = np.abs(made.x0)
    solvers = [s for s in sparsop.json("list", "solvers") if s["convex"]]
    names = ",".join(s["name"] for s in solvers)
    rows = bench(sparsop, "blocksig", "--misfit", 0.1, "--tol", 1e-5, "--solvers", names)
    sigma = rows[0]["sigma"]
    penalty = brentq(lambda t: norm(np.minimum(sizes, t)) - sigma, 0, sizes.max(), xtol=1e-14)
    optimum = np.maximum(sizes - penalty, 0).sum()
    assert sigma == pytest.approx(0.1 * norm(made.b), rel=1e-5)
    for row, solver in zip(rows, solvers, strict=True):
        assert (row["solver"], row["status"]) == (solver["name"], "optimal")
        assert row["formulation"] == solver["formulations"][0]
        assert (row["sigma"], row["tau"], row["lambda"]) == pytest.approx((sigma, optimum, penalty))
        assert row["objective"] == pytest.approx(optimum, rel=1.1e-5)
        assert row["residual_norm"] <= sigma * (1 + 1e-5)


def test_all_29_get_a_true_status_within_the_budget(sparsop):
    rows = bench(sparsop, "--max-products", 80)
    assert [row["solver"] for row in rows] == ["spgl1", "parnes", "nesta", "fista"] * 29
    assert {row["status"] for row in rows} >= {"optimal", "limit"}
    for row in rows:
        assert row["products"] <= 80
        assert row["status"] in ("optimal", "limit")
        passes = row["feasible"] and row["gap"] is not None and row["gap"] <= 1e-4
        assert passes == (row["status"] == "optimal")


def test_sigma_leaves_zero_only_for_a_solver_that_needs_it_to(sparsop):
    shown = sparsop.json("show", "jitter")
    [exact] = bench(sparsop, "jitter", "--solvers", "spgl1")
    assert (exact["sigma"], exact["objective"]) == (
        0,
        pytest.approx(shown["optimal_one_norm"], rel=1e-4),
    )
    for row in bench(sparsop, "jitter", "--solvers", "spgl1,fista"):
        assert row["sigma"] == pytest.approx(1e-3 * shown["norm_b"], rel=0.01)
    assert "sigma near 0.001 |b|" in sparsop("bench", "jitter").stdout
    rows = bench(sparsop, "jitter", "--solvers", "spgl1,fista", "--sigma", 0)
    assert statuses(rows) == {"spgl1": "optimal", "fista": "unsupported"}


def test_a_failure_is_a_row_and_the_rest_go_on(host):
    rows = bench(
        host,
        "unbuildable",
        "srcsep1",
        *SMALL,
        "zsinspike",
        "--data-dir",
        ".",
        "--solvers",
        "thrower,quitter,homotopy,spgl1",
    )
    unbuildable, lacking, small, complex_rows = (rows[i : i + 4] for i in range(0, 16, 4))
    assert {(row["status"], row["message"]) for row in unbuildable} == {("error", "no data today")}
    assert all(
        row["status"] == "error" and "prob401_Guitar.wav" in row["message"] for row in lacking
    )
    assert [row["status"] for row in small] == ["error", "error", "optimal", "optimal"]
    assert small[0]["message"].startswith("one, two")
    assert [row["status"] for row in complex_rows] == ["unsupported"] * 3 + ["optimal"]
    assert complex_rows[2]["products"] is None


def test_a_solver_that_stops_short_is_not_optimal(host):
    rows = bench(host, "blocksig", "--misfit", 0.1, "--solvers", "quitter,omp,nesta:mu=1,nesta")
    assert list(statuses(rows).values()) == ["converged"] * 3 + ["optimal"]
    assert all((row["gap"] or np.inf) > 1e-4 for row in rows[:3])


def test_the_further_sets_and_ones_own_data(sparsop):
    rows = bench(sparsop, "joint", "nonnegn01", "1311", "mmv1a", "--solvers", "spgl1,fista")
    assert len(rows) == 14
    assert {row["status"] for row in rows} == {"optimal"}
    assert rows[0]["objective"] == pytest.approx(
        sparsop.json("solve", "mmv1a")["objective"], rel=2e-4
    )

    sparsop.save(b=[3, -4, 0.5])
    own = ("--op", "opEye(3)", "--b", "b.npy")
    for row in bench(sparsop, *own, "--lambda", 1):
        assert (row["sigma"], row["objective"]) == pytest.approx((1.5, 5), rel=1.1e-4)
    rows = bench(
        sparsop, *own, "--norm", "tv", "--shape", "3x1", "--sigma", 1, "--solvers", "nesta,fista"
    )
    assert statuses(rows) == {"nesta": "optimal", "fista": "unsupported"}


def test_the_formats_agree(host):
    awkward = '=1+"<b>"'
    outputs = ["--out", "rows.csv", "--out", "rows.json", "--out", "rows.txt"]
    done = host(
        "bench",
        "blocksig",
        "jitter",
        "--solvers",
        f"spgl1,thrower,{awkward}",
        "--set",
        "k=2",
        *outputs,
    )
    assert done.stdout == (host.folder / "rows.txt").read_text()
    assert done.stderr.startswith("[1/2] blocksig: spgl1 optimal, thrower error")
    rows = json.loads((host.folder / "rows.json").read_text())
    with (host.folder / "rows.csv").open(newline="") as file:
        lines = list(csv.DictReader(file))
    assert [line["solver"] for line in lines[:3]] == ["spgl1", "thrower", "'" + awkward]
    for row, line in zip(rows, lines, strict=True):
        assert list(row) == list(line)
        assert row["message"] == line["message"].lstrip("'")
        assert row["gap"] == (float(line["gap"]) if line["gap"] else None)
    assert host("bench", "jitter", "--csv").stdout.startswith(",".join(rows[0]))


def test_ctrl_c_keeps_the_rows_so_far(sparsop):
    words = [sparsop.program, "bench", "jitter", "seismic", "--max-time", "600", "--json"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as running:
        assert running.stderr.readline().startswith(b"[1/2] jitter")
        running.send_signal(signal.SIGINT)
        rows = json.loads(running.communicate()[0])
    assert running.returncode == 3
    assert [(row["problem"], row["status"]) for row in rows] == [("jitter", "optimal")] * 4


@pytest.mark.parametrize(
    ("cause", "arguments"),
    [
        ("did you mean 'fista'", "--solvers fsta"),
        ("did you mean 'cosspike'", "jitter cospike"),
        ("unknown fista parameter", "--solvers fista:speed=9"),
        ("a name, '=' and a value", "--solvers fista:restart"),
        ("named twice", "--solvers fista,fista"),
        ("none of the problems has the parameter 'q'", "--set q=1"),
        ("only one of", "--misfit 0.1 --sigma 1"),
        ("misfit must be", "--misfit 1"),
        ("tolerance must be", "--tol 2"),
        ("budget of time", "--max-time -1"),
        ("unknown file format", "--out rows.xlsx"),
        ("cannot write", "--out absent/rows.csv"),
        ("two outputs", "--out a.html --report a.html"),
        ("--b needs --op", "--b b.npy"),
        ("excludes", "--csv --json"),
    ],
)
def test_bad_usage_is_refused_before_any_run(sparsop, cause, arguments):
    sparsop.refuses(cause, "bench", *arguments.split())


def test_the_solvers_for_sums_reach_the_optimum_of_the_elastic_net(sparsop):
    problem = ("elasticnet", "--set", "m=30", "--set", "n=40", "--set", "k=5")
    b = sparsop.export(*problem).b
    sparsop("dense", *problem, "--out", "A.npy")
    A = sparsop.load("A")

    # The slopes are p - q, for p and q >= 0, so the objective is smooth.
    def objective(v):
        slopes = v[:40] - v[40:80]
        r = A @ np.append(slopes, v[80]) - b
        g = A.T @ r + np.append(2 * slopes, 0)
        value = r @ r / 2 + 15 * v[:80].sum() + slopes @ slopes
        return value, np.concatenate([15 + g[:40], 15 - g[:40], g[40:]])

    bounds = [(0, None)] * 80 + [(None, None)]
    optimum = minimize(objective, np.zeros(81), jac=True, bounds=bounds, tol=1e-14).fun
    rows = bench(sparsop, *problem, "--tol", 1e-6)
    assert [row["solver"] for row in rows] == FOR_SUMS
    for row in rows:
        assert (row["status"], row["formulation"]) == ("optimal", "sum")
        assert optimum * (1 - 1e-9) <= row["objective"] <= optimum * (1 + 1.01e-6)
        assert row["reference_accurate"]
        assert row["sigma"] is row["tau"] is row["lambda"] is row["residual_norm"] is None
    for rough, close in zip(bench(sparsop, *problem, "--tol", 1e-2), rows, strict=True):
        assert rough["products"] < close["products"]


def test_every_sum_gets_a_true_status_within_the_budget(sparsop):
    rows = bench(sparsop, "sums", "--max-products", 300)
    assert [row["solver"] for row in rows] == FOR_SUMS * 8
    assert {row["status"] for row in rows} == {"optimal", "limit", "unsupported"}
    for row in rows:
        if row["status"] == "unsupported":
            assert row["solver"] == "fista"
            continue
        assert row["products"] <= 300
        passes = row["feasible"] and row["gap"] is not None and row["gap"] <= 1e-4
        assert passes == (row["status"] == "optimal")


def test_a_solver_that_cannot_take_the_sum_says_so(sparsop):
    arguments = ("saltpepper", "--set", "n=16", "--solvers", "spgl1,fista,admm")
    rows = bench(sparsop, *arguments, "--report", "page.html")
    assert statuses(rows) == {"spgl1": "unsupported", "fista": "unsupported", "admm": "optimal"}
    assert "only one gauge" in rows[0]["message"]
    assert "gap, or infeasibility" in (sparsop.folder / "page.html").read_text()
    assert "objective" in sparsop("bench", *arguments).stdout
    sparsop.refuses("did you mean 'condat_vu'", "bench", "sums", "--solvers", "condat_v")
    sparsop.refuses("'speed'", "bench", "sums", "--solvers", "admm:speed=2")


def test_a_formulation_or_a_norm_sets_the_sum_aside(sparsop):
    problem = ("logistic", "--set", "m=40", "--set", "n=60")
    for choice in (("--misfit", 0.5), ("--lambda", 3), ("--norm", "l1")):
        rows = bench(sparsop, *problem, *choice)
        assert [row["formulation"] for row in rows] == ["sigma", "sigma", "sigma", "lambda"]


def test_the_solvers_for_sums_take_one_gauge_too(sparsop):
    rows = bench(
        sparsop, *SMALL, "--misfit", 0.1, "--solvers", "spgl1,chambolle_pock,condat_vu,admm"
    )
    for row in rows:
        assert (row["status"], row["formulation"]) == ("optimal", "sigma")
        assert row["objective"] == pytest.approx(rows[0]["objective"], rel=2e-4)
