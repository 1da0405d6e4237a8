import os
import pty
import signal
import subprocess

import numpy as np
import pytest
from certificate import gap_if_feasible
from scipy.fft import dct, idct
from scipy.optimize import linprog
from scipy.sparse.linalg import LinearOperator


def test_a_named_problem(sparsop):
    assert "optimal" in sparsop("solve", "cosspike").stdout
    summary, x, _ = sparsop.solve("3", "--seed", 2, "--signal-out", "s.csv")
    sparsop("export", "--set", "n=1024", "cosspike", "--seed", 2, "--dir", ".")
    np.testing.assert_allclose(x, sparsop.load("x0"), atol=1e-3)
    signal_out = np.loadtxt(sparsop.folder / "s.csv")
    np.testing.assert_allclose(signal_out, sparsop.load("signal"), atol=1e-3)
    assert (summary["status"], summary["solver"]) == ("optimal", "auto")
    assert summary["objective"] == pytest.approx(np.abs(x).sum(), rel=1e-12)
    assert summary["residual_norm"] == pytest.approx(np.linalg.norm(signal_out - sparsop.load("b")))
    assert summary["nonzeros"] == np.count_nonzero(x)
    assert summary["products"] > 2 * summary["iterations"] > 0
    assert summary["seconds"] > 0


def test_a_large_partial_dct_with_60_db_of_dynamic_range(sparsop):
    n, m = 262_144, 32_768
    random = np.random.default_rng(60)
    rows = random.permutation(n)[:m]

    def scatter(y):
        spectrum = np.zeros(n)
        spectrum[rows] = y
        return idct(spectrum, norm="ortho")

    matrix = LinearOperator((m, n), lambda x: dct(x, norm="ortho")[rows], scatter, dtype=float)
    x0 = np.zeros(n)
    k = m // 5
    x0[random.permutation(n)[:k]] = random.choice([-1, 1], k) * 10 ** (3 * random.random(k))
    b = matrix @ x0 + 0.1 * random.standard_normal(m)
    sigma = 0.1 * np.sqrt(m + 2 * np.sqrt(2 * m))
    sparsop.save(rows=rows + 1, b=b)

    expression = f"opRestriction({n}, rows) * opDCT({n})"
    summary, x, y = sparsop.solve(
        "--op", expression, "--let", "rows=rows.npy", "--b", "b.npy", "--sigma", sigma
    )
    gap = gap_if_feasible(matrix, b, x, y, sigma=sigma)
    print(summary, gap)
    assert summary["status"] == "optimal"
    assert gap <= 1e-4
    assert summary["gap"] == pytest.approx(gap, abs=1e-10)


@pytest.mark.parametrize("seed", range(4))
def test_basis_pursuit_agrees_with_linear_programming(sparsop, seed):
    random = np.random.default_rng(seed)
    matrix, b = random.standard_normal((8, 20)), random.standard_normal(8)
    optimum = linprog(np.ones(40), A_eq=np.hstack([matrix, -matrix]), b_eq=b).fun
    summary, _, _ = sparsop.solve_matrix(matrix, b, "--tol", 1e-6)
    assert summary["objective"] == pytest.approx(optimum, rel=1e-6)
    assert summary["dual_objective"] <= optimum * (1 + 1e-12)


def awkward_problem(random, kind):
    m, n = (30, 12) if kind == "tall" else (15, 40)
    matrix = random.standard_normal((m, n))
    if kind == "complex":
        matrix = matrix + 1j * random.standard_normal((m, n))
    if kind == "scaled columns":
        matrix *= 10 ** random.uniform(-1, 1, n)
    if kind == "repeated columns":
        matrix[:, 20:] = matrix[:, :20]
    if kind == "low rank":
        matrix = matrix[:, :5] @ random.standard_normal((5, n))
    x0 = random.standard_normal(n) * (random.permutation(n) < 3)
    matrix *= 10.0 ** random.integers(-8, 9)
    return matrix, matrix @ x0, x0


@pytest.mark.parametrize(("precision", "tol"), [("double", 1e-6), ("single", 1e-3)])
@pytest.mark.parametrize(
    "kind", ["plain", "tall", "complex", "scaled columns", "repeated columns", "low rank"]
)
def test_optimal_is_earned(sparsop, kind, precision, tol):
    random = np.random.default_rng(len(kind))
    for name, share in [("sigma", 0), ("sigma", 0.01), ("sigma", 0.9), ("tau", 0.3), ("tau", 3)]:
        matrix, b, x0 = awkward_problem(random, kind)
        value = share * (np.linalg.norm(b) if name == "sigma" else np.abs(x0).sum())
        options = (f"--{name}", value, "--tol", tol, "--precision", precision)
        summary, x, y = sparsop.solve_matrix(matrix, b, *options)
        assert summary["status"] == "optimal"
        assert gap_if_feasible(matrix, b, x, y, tol=tol, **{name: value}) <= tol


@pytest.mark.parametrize("seed", [1, 2, 4, 6, 7, 8])
def test_a_bound_lost_in_rounding_is_found_further_back(sparsop, seed):
    # The solution is dense, so only a residual near 1e-9 |b| fits, and that is a poor dual vector.
    random = np.random.default_rng(seed)
    matrix = random.standard_normal((20, 50)) / 20**0.5
    b = matrix @ (random.standard_normal(50) * (random.permutation(50) < 9))
    b += 0.01 * random.standard_normal(20)
    _, x, y = sparsop.solve_matrix(matrix, b, "--solver", "parnes", "--tol", 1e-7)
    assert gap_if_feasible(matrix, b, x, y, tol=1e-7) <= 1e-7


def test_the_columns_of_b_are_measurement_vectors(sparsop):
    matrix = np.array([[1, 0, 1], [0, 1, 1]])
    b = np.array([[1, 2, 0], [1, 0, 3j]])
    summary, x, y = sparsop.solve_matrix(matrix, b)
    np.testing.assert_allclose(x, [[0, 2, 0], [0, 0, 3j], [1, 0, 0]], atol=1e-4)
    assert y.shape == b.shape
    assert sparsop.solve_matrix(matrix, b, "--max-products", 11, code=3)[0]["products"] == 9
    summary, _, _ = sparsop.solve_matrix(matrix, b, "--solver", "spgl1")
    judging = 3
    assert summary["products"] == 3 * (2 * summary["iterations"] + 1 + judging)


def test_a_budget_ends_with_the_best_point_which_a_later_run_takes_up(sparsop):
    summary, x, _ = sparsop.solve("dcthdr", "--max-products", 40, "--threads", 1, code=3)
    assert summary["status"] == "limit"
    assert summary["products"] <= 40
    assert summary["objective"] == pytest.approx(np.abs(x).sum())
    resumed = sparsop.json("solve", "dcthdr", "--x0", "x.npy")
    assert resumed["products"] < sparsop.json("solve", "dcthdr")["products"]


def test_an_unreachable_sigma(sparsop):
    summary, x, _ = sparsop.solve_matrix(np.ones((2, 1)), [1, 3], code=3)
    assert summary["status"] == "infeasible"
    np.testing.assert_allclose(x, [2])


def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_point(sparsop):
    screen, terminal = pty.openpty()
    words = [sparsop.program, "solve", "blkheavi", "--set", "n=200000", "--out", "x.npy"]
    with subprocess.Popen(
        words, cwd=sparsop.folder, stdout=subprocess.PIPE, stderr=terminal
    ) as run:
        os.close(terminal)
        line = os.read(screen, 1000)
        run.send_signal(signal.SIGINT)
        summary = run.stdout.read()
    os.close(screen)
    assert b"products" in line
    assert b"interrupted" in summary
    assert run.returncode == 3
    assert sparsop.load("x").any()
