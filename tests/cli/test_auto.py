"""The default solver: its products on the workloads, its phases, its budgets and its options."""

import csv

import numpy as np
import pytest
from certificate import gap_if_feasible
from gauges import Groups
from numpy.linalg import norm
from scipy.fft import dct, idct
from scipy.sparse.linalg import LinearOperator

SEEDS = [0, 1, 2]
SMALL = ("--set", "n=16384")


def partial_dct(sparsop, *problem):
    """The problem's operator, made again from SciPy's DCT."""
    n = sparsop.json("show", *problem)["cols"]
    rows = np.rint(sparsop.apply(idct(np.arange(float(n)), norm="ortho"), *problem)).astype(int)

    def adjoint(y):
        return idct(np.bincount(rows, y, n), norm="ortho")

    return LinearOperator((len(rows), n), lambda x: dct(x, norm="ortho")[rows], adjoint)


def prove(sparsop, operator, *problem):
    made = sparsop.export(*problem)
    summary, x, y = sparsop.solve(*problem, "--tol", 1e-6)
    assert summary["status"] == "optimal"
    form = "sigma" if made.facts["lambda"] is None else "lambda"
    assert gap_if_feasible(operator, made.b, x, y, tol=1e-6, **{form: made.facts[form]}) <= 1e-6
    return summary, x


def dense(sparsop, *problem):
    sparsop("dense", *problem, "--out", "matrix.npy")
    return sparsop.load("matrix")


def near(measured):
    """Rounding differs between processors, and moves a count by some percent."""
    return pytest.approx(measured, rel=0.25)


def phases(summary):
    return [phase["name"] for phase in summary["phases"]]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("decibels", "to_one_norm", "to_proof"),
    [
        (20, 35, [114, 114, 118]),
        (40, 39, [140, 136, 144]),
        (60, 39, [164, 146, 168]),
        (80, 36, [246, 208, 224]),
        (100, 41, [234, 252, 184]),
    ],
)
def test_high_dynamic_range(sparsop, decibels, to_one_norm, to_proof, seed):
    problem = (f"hdr-{decibels}", *SMALL, "--seed", seed)
    operator = partial_dct(sparsop, *problem)
    summary, optimum = prove(sparsop, operator, *problem)
    assert summary["products"] == near(to_proof[seed])

    budget = int(1.2 * to_one_norm)
    made = sparsop.export(*problem)
    summary, x, _ = sparsop.solve(*problem, "--max-products", budget, code=None)
    assert summary["products"] <= budget
    assert norm(x, 1) == pytest.approx(norm(optimum, 1), rel=1e-4)
    assert norm(made.b - operator @ x) <= 1.05 * made.facts["sigma"]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("name", "counts"), [("exact-32", [76, 78, 78]), ("exact-16", [214, 260, 256])]
)
def test_products_without_noise(sparsop, name, counts, seed):
    problem = (name, "--set", "n=32768", "--seed", seed)
    summary, _ = prove(sparsop, partial_dct(sparsop, *problem), *problem)
    assert summary["products"] == near(counts[seed])


@pytest.mark.parametrize("seed", SEEDS)
def test_products_on_a_compressible_signal(sparsop, seed):
    """It takes more where the constant row is kept."""
    problem = ("compressible-1e-2", "--seed", seed)
    operator = partial_dct(sparsop, *problem)
    sees_the_mean = norm(operator @ np.ones(operator.shape[1])) > 1
    assert prove(sparsop, operator, *problem)[0]["products"] == near(76 if sees_the_mean else 48)


@pytest.mark.parametrize("seed", SEEDS)
def test_twelve_digits(sparsop, seed):
    problem = ("exact-hdr", *SMALL, "--seed", seed)
    _, x, _ = sparsop.solve(*problem, "--tol", 0, "--max-products", 66, code=3)
    x0 = sparsop.export(*problem).x0
    assert norm(x - x0) < 1e-12 * norm(x0)


@pytest.mark.parametrize(
    ("name", "count"),
    [("coherent-0", 303), ("coherent-0.4", 307), ("coherent-0.8", 318), ("blkheavi", 162)],
)
def test_products_on_ill_conditioned_operators(sparsop, name, count):
    summary, x = prove(sparsop, dense(sparsop, name), name)
    assert summary["products"] == near(count)
    x0 = sparsop.export(name).x0
    assert norm(x - x0) <= 1e-5 * norm(x0)


def test_a_working_set_counts_parts_of_products(sparsop):
    problem = ("dense-lasso", "--set", "m=200", "--set", "n=1000", "--set", "k=20")
    summary, _ = prove(sparsop, dense(sparsop, *problem), *problem)
    assert phases(summary) == ["coordinate descent"]
    assert summary["products"] % 1 != 0
    assert summary["iterations"] < summary["products"] == near(18)


@pytest.mark.parametrize(("form", "count"), [("tau", 226), ("lambda", 168)])
def test_the_other_forms_are_as_quick(sparsop, form, count):
    problem = ("hdr-60", *SMALL)
    operator = partial_dct(sparsop, *problem)
    first, _ = prove(sparsop, operator, *problem)
    value = first["gauge_value" if form == "tau" else "multiplier"]
    summary, x, y = sparsop.solve(*problem, f"--{form}", value, "--tol", 1e-6)
    b = sparsop.export(*problem).b
    assert gap_if_feasible(operator, b, x, y, tol=1e-6, **{form: value}) <= 1e-6
    assert summary["products"] == near(count)


def test_the_phases_add_up(sparsop):
    summary = sparsop.json("solve", "blkheavi")
    assert phases(summary) == ["start", "splitting", "homotopy"]
    for work in ("products", "iterations"):
        assert sum(phase[work] for phase in summary["phases"]) == summary[work]
    assert "homotopy" in sparsop("solve", "blkheavi").stdout
    assert sparsop.json("solve", "blkheavi", "--solver", "homotopy")["phases"] == []


def test_without_leaves_phases_out(sparsop):
    matrix, b = dense(sparsop, "blkheavi"), sparsop.export("blkheavi").b
    summary, x, y = sparsop.solve("blkheavi", "--option", "without=splitting, interior point")
    assert phases(summary) == ["start", "homotopy"]
    assert gap_if_feasible(matrix, b, x, y, sigma=0) <= 1e-4

    sparsop.refuses("did you mean 'homotopy'?", "solve", "blkheavi", "--option", "without=homotpy")
    everything = "without=splitting,homotopy,interior point"
    sparsop.refuses("no phase applies", "solve", "blkheavi", "--option", everything)


def test_without_is_listed_with_its_phases(sparsop):
    (auto,) = (solver for solver in sparsop.json("list", "solvers") if solver["name"] == "auto")
    (without,) = auto["parameters"]
    assert without["name"] == "without"
    assert "homotopy, interior point" in without["meaning"]
    assert "options: without" in sparsop("list", "solvers").stdout


def test_a_contestant_keeps_its_list_of_phases(sparsop):
    labels = ["auto", "auto:without=homotopy, interior point", "homotopy"]
    options = ("--solvers", ",".join(labels), "--max-products", 400, "--quiet", "--csv")
    rows = list(csv.DictReader(sparsop("bench", "blkheavi", *options).stdout.splitlines()))
    assert [row["solver"] for row in rows] == labels
    # Homotopy is what finishes this problem so soon.
    assert [row["status"] == "optimal" for row in rows] == [True, False, True]


def test_orthonormal_rows_are_noticed(sparsop):
    random = np.random.default_rng(0)
    matrix = 7 * np.linalg.qr(random.standard_normal((400, 120)))[0].T
    b = matrix[:, :12].sum(axis=1)
    assert "message passing" in phases(sparsop.solve_matrix(matrix, b)[0])
    matrix[0] *= 1.001
    assert "message passing" not in phases(sparsop.solve_matrix(matrix, b)[0])


@pytest.mark.parametrize("precision", ["single", "double"])
def test_groups_on_badly_scaled_columns(sparsop, precision):
    random = np.random.default_rng(1)
    matrix = random.standard_normal((30, 60)) * 10 ** random.uniform(-2, 2, 60)
    matrix = matrix @ (np.eye(60) + np.eye(60, k=1)).T
    b = random.standard_normal(30)
    sparsop.save(g=np.arange(60) % 20)
    options = ("--norm", "group", "--groups", "g.npy", "--sigma", 0.1, "--precision", precision)
    summary, x, y = sparsop.solve_matrix(matrix, b, *options)
    assert phases(summary)[-1] == "interior point"
    gauge = Groups([[i, i + 20, i + 40] for i in range(20)])
    assert (
        gap_if_feasible(matrix, b, x.astype(float), y.astype(float), gauge=gauge, sigma=0.1) <= 1e-4
    )


@pytest.mark.parametrize("name", ["cosspike", "gcosspike", "blkheavi", "zheavisgn"])
def test_a_larger_budget_gives_a_point_that_fits_no_worse(sparsop, name):
    allowed = 1e-6 * sparsop.json("show", name)["norm_b"]
    residuals = []
    for budget in (0, 1, 2, 5, 17, 40, 99, 160):
        summary = sparsop.json("solve", name, "--max-products", budget, code=None)
        assert summary["products"] <= budget
        residuals.append(max(summary["residual_norm"], allowed))
    assert residuals == sorted(residuals, reverse=True)
    assert residuals[-1] < residuals[3] < residuals[0]


def test_a_warm_start_saves_products(sparsop):
    problem = ("hdr-80", *SMALL, "--tol", 1e-4)
    cold, x, _ = sparsop.solve(*problem)
    sparsop.save(start=x)
    warm = sparsop.json("solve", *problem, "--x0", "start.npy")
    assert warm["products"] < 0.6 * cold["products"]


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("problem", [("hdr-20", "--set", "n=524288"), ("gausspike",)])
def test_a_run_repeats_exactly(sparsop, problem, threads):
    options = ("--threads", threads, "--max-products", 30)
    first, second = (sparsop.solve(*problem, *options, code=None) for _ in range(2))
    assert first[0]["products"] == second[0]["products"]
    np.testing.assert_array_equal(first[1], second[1])
    np.testing.assert_array_equal(first[2], second[2])


def test_wisdom_is_saved_and_makes_measured_plans_repeat(sparsop):
    _, plain, _ = sparsop.solve("dcthdr")
    _, first, _ = sparsop.solve("dcthdr", "--fft-wisdom", "plans.txt")
    assert "fftw_codelet" in (sparsop.folder / "plans.txt").read_text()
    _, second, _ = sparsop.solve("dcthdr", "--fft-wisdom", "plans.txt")
    np.testing.assert_array_equal(first, second)
    assert norm(first - plain) <= 1e-6 * norm(plain)

    sparsop.refuses("threads must be at least 1", "solve", "dcthdr", "--threads", 0)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e5, 1e9])
def test_the_first_point_is_a_step_of_steepest_descent_at_any_scale(sparsop, scale):
    random = np.random.default_rng(0)
    matrix, b = scale * random.normal(size=(30, 80)), random.normal(size=30)
    negative_gradient = matrix.T @ b
    step = (norm(negative_gradient) / norm(matrix @ negative_gradient)) ** 2 * negative_gradient
    _, x, _ = sparsop.solve_matrix(matrix, b, "--max-products", 4, code=3)
    assert norm(x - step) <= 1e-9 * norm(step)
