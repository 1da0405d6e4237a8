"""The commands pareto, coherence and recoverable."""

import numpy as np
import pytest
from gauges import cone_optimum, one_norm
from numpy.linalg import norm
from scipy.optimize import linprog

MATRIX = ("--op", "A", "--let", "A=A.npy")


@pytest.mark.parametrize("solver", ["auto", "pqn", "parnes", "homotopy"])
def test_the_curve_is_that_of_a_cone_solver(sparsop, solver):
    random = np.random.default_rng(0)
    matrix, b = random.standard_normal((10, 25)), random.standard_normal(10)
    sparsop.save(A=matrix, b=b)
    options = ("--b", "b.npy", "--points", 6, "--tol", 1e-7, "--solver", solver, "--out", "c.npy")
    curve = sparsop.json("pareto", *MATRIX, *options)
    points = np.array([[p["tau"], p["sigma"], p["lambda"]] for p in curve["points"]])
    assert curve["status"] == "optimal"
    assert curve["products"] == pytest.approx(sum(p["products"] for p in curve["points"]), 1e-14)
    np.testing.assert_array_equal(sparsop.load("c"), points)

    end = linprog(np.ones(50), A_eq=np.hstack([matrix, -matrix]), b_eq=b).fun
    np.testing.assert_allclose(points[:, 0], np.linspace(0, end, 6), rtol=2e-7)
    np.testing.assert_allclose(points[0, 1:], [norm(b), norm(matrix.T @ b, np.inf)])
    for tau, sigma, penalty in points[1:-1]:
        optimum, multiplier = cone_optimum(matrix, b, one_norm(25), sigma)
        assert (tau, penalty) == (pytest.approx(optimum, 1e-6), pytest.approx(multiplier, 1e-3))


def test_warm_starts_save_products(sparsop):
    curve = sparsop.json("pareto", "gausspike", "--tau", 30)
    cold = [sparsop.json("solve", "gausspike", "--tau", p["tau"]) for p in curve["points"]]
    assert curve["products"] < sum(result["products"] for result in cold)


def test_curves_that_end_early(sparsop):
    cut = sparsop.json("pareto", "gausspike", "--tau", 30, "--max-products", 90, code=3)
    assert (cut["status"], cut["products"] <= 90, len(cut["points"]) < 20) == ("limit", True, True)
    sparsop.save(A=np.ones((2, 1)), b=[1, 3])
    last = sparsop.json("pareto", *MATRIX, "--b", "b.npy")["points"][-1]
    assert (last["tau"], last["sigma"]) == pytest.approx((2, 2**0.5))
    assert "sigma" in sparsop("pareto", *MATRIX, "--b", "b.npy", "--sigma", 9).stdout
    sparsop.refuses("from 2 to", "pareto", "jitter", "--points", 1)
    sparsop.refuses("not tau", "pareto", "jitter", "--solver", "nesta")


@pytest.mark.parametrize("imaginary", [0, 1j])
def test_coherence(sparsop, imaginary):
    random = np.random.default_rng(1)
    matrix = random.standard_normal((30, 150)) + imaginary * random.standard_normal((30, 150))
    sparsop.save(A=matrix * random.uniform(0.1, 10, 150))
    unit = matrix / norm(matrix, axis=0)
    cosines = np.triu(np.abs(unit.conj().T @ unit), 1)
    found = sparsop.json("coherence", *MATRIX)
    assert found["coherence"] == pytest.approx(cosines.max(), rel=1e-12)
    assert np.subtract(found["columns"], 1).tolist() == list(divmod(cosines.argmax(), 150))
    assert found["lower_bound"] == pytest.approx(np.sqrt(120 / (30 * 149)))


def test_the_guarantee_from_coherence_is_strict(sparsop):
    # Spikes and sinusoids have the coherence 1 / sqrt(n), and (1 + 7) / 2 is a whole number.
    assert sparsop.json("coherence", "--op", "[opEye(49), opDFT(49)]")["guaranteed_sparsity"] == 3
    assert sparsop.json("coherence", "--op", "opEye(5)")["guaranteed_sparsity"] == 5
    sparsop.refuses("is zero", "coherence", "--op", "[opEye(2), opZeros(2, 1)]")


def least_correlation(matrix, x0):
    on, off = matrix[:, x0 != 0].T, matrix[:, x0 == 0].T
    m = len(matrix)
    return linprog(
        np.eye(m + 1)[m],
        A_ub=np.hstack([np.vstack([off, -off]), -np.ones((2 * len(off), 1))]),
        b_ub=np.zeros(2 * len(off)),
        A_eq=np.hstack([on, np.zeros((len(on), 1))]),
        b_eq=np.sign(x0[x0 != 0]),
        bounds=(None, None),
    ).fun


def test_recoverability_agrees_with_linear_programming(sparsop):
    random = np.random.default_rng(2)
    verdicts = set()
    for nonzeros in [*range(1, 13), 20] * 3:
        matrix = random.standard_normal((20, 45)) * 10.0 ** random.integers(-8, 9)
        x0 = random.standard_normal(45) * (random.permutation(45) < nonzeros)
        sparsop.save(A=matrix, x0=x0)
        found = sparsop.json("recoverable", *MATRIX, "--x0", "x0.npy", "--dual-out", "y.npy")
        least = least_correlation(matrix / norm(matrix), x0)
        assert found["recoverable"] == ("yes" if least < 1 else "no")
        assert found["lowest_correlation"] <= least * (1 + 1e-7)
        correlations = matrix.T @ sparsop.load("y")
        np.testing.assert_allclose(correlations[x0 != 0], np.sign(x0[x0 != 0]), atol=1e-10)
        assert norm(correlations[x0 == 0], np.inf) == pytest.approx(found["correlation"])
        verdicts.add((found["recoverable"], found["iterations"] > 0))
    assert verdicts == {("yes", False), ("yes", True), ("no", True)}


@pytest.mark.parametrize(
    ("matrix", "x0", "verdict"),
    [
        ([[1, 0, 1], [0, 1, 1]], [0, 0, 2j], "yes"),
        ([[1, 0, 1], [0, 1, 1]], [1, -1, 0], "yes"),
        ([[1, 0, 1], [0, 1, 1]], [1j, 1j, 0], "no"),
        ([[1, 0, 1], [0, 1, 1]], [1, 1, 1], "no"),  # Dependent columns.
        ([[1, 0, 1], [0, 1, 1]], [0, 0, 0], "yes"),
        ([[1, 1, 0], [0, 0, 1]], [1, 0, 0], "no"),  # One of many solutions.
        ([[1, 5], [0, 1]], [1, 0], "yes"),  # Nothing else is feasible.
    ],
)
def test_recoverability_by_hand(sparsop, matrix, x0, verdict):
    sparsop.save(A=matrix, x0=x0)
    assert sparsop.json("recoverable", *MATRIX, "--x0", "x0.npy")["recoverable"] == verdict


def test_recoverability_of_a_problem_and_under_a_budget(sparsop):
    assert "yes" in sparsop("recoverable", "sgnspike").stdout
    cut = sparsop.json("recoverable", "sgnspike", "--max-products", 5, code=3)
    assert (cut["recoverable"], cut["products"]) == ("undecided", 5)
    sparsop.refuses("--x0", "recoverable", "--op", "opEye(2)")
