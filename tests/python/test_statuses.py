"""Problems on which a solver is tempted to claim what it has not shown."""

import numpy as np
import pytest
import sparsop
from recheck import Definition, Recheck, norm
from scipy.linalg import hilbert
from scipy.optimize import minimize, nnls
from sparsop import gauges
from sweep import total_variation

SOLVERS = sparsop.list_solvers()
UNDER_SIGMA = [each.name for each in SOLVERS if "sigma" in each.formulations]
UNDER_LAMBDA = [each.name for each in SOLVERS if "lambda" in each.formulations]
UNDER_LAMBDA.remove("l1ls")  # It refuses lambda = 0.


def alternating(n):
    return (-1.0) ** np.arange(n)


def checked(matrix, b, gauge=(None, None), *, operator=None, tol=1e-4, method=None, **problem):
    """The result, once its status and figures have held in long double and under `certify`."""
    [(form, value)] = problem.items()
    A, b = matrix if operator is None else operator, np.asarray(b)
    result = sparsop.solve(A, b, gauge=gauge[0], tol=tol, **problem, **method or {})
    assert not list(Recheck(matrix, b, gauge[1] or Definition(), form, value, tol, result).faults())
    proof = sparsop.certify(
        A, b, result.x, result.y, gauge=gauge[0], tol=tol, u=result.u, **problem
    )
    assert (proof.gap, proof.dual_objective) == (result.gap, result.dual_objective)
    assert proof.optimal == (result.status == "optimal")
    assert proof.infeasible == (result.status == "infeasible")
    return result


@pytest.fixture(scope="module")
def blurred_edge():
    """A blur of a 4 x 4 picture, and the least total variation within sigma = 0.1, from SciPy."""
    i = np.arange(16)
    A = np.exp(-(((i[:, None] - i) / 3) ** 2))
    b = A @ (i > 7)
    W = total_variation(16)[1].analysis
    x = np.linalg.solve(A, b)
    for smoothing in (1e-2, 1e-4, 1e-6):
        x = minimize(
            lambda x, e=smoothing: np.sqrt(((W @ x).reshape(2, 16) ** 2).sum(0) + e**2).sum(),
            x,
            constraints={"type": "ineq", "fun": lambda x: 0.01 - ((A @ x - b) ** 2).sum()},
            options={"maxiter": 1000, "ftol": 1e-12},
        ).x
    return A, b, total_variation(16)[1].value(x)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("start", [None, 5, 1e4, 1e12])
@pytest.mark.parametrize("claim", [None, 1e-6, 1, 1e4])
def test_neither_a_far_start_nor_a_false_claim_misleads(blurred_edge, dtype, start, claim):
    A, b, optimum = blurred_edge
    structure = sparsop.Structure(row_gram=claim)
    method = {"x0": None if start is None else np.full(16, start)}
    for operator in (
        sparsop.matrix(A, structure=structure),
        sparsop.from_functions(A.shape, A.dot, A.T.dot, structure=structure),
    ):
        result = checked(
            A, b.astype(dtype), total_variation(16), operator=operator, sigma=0.1, method=method
        )
        assert result.status == "optimal"
        assert result.objective == pytest.approx(optimum, rel=3e-4)


@pytest.mark.parametrize("solver", UNDER_LAMBDA)
def test_least_squares_in_a_cone(solver):
    info = next(each for each in SOLVERS if each.name == solver)
    assert "nonneg" in info.norms
    gauge = gauges.nonnegative(), Definition(signs=1.0)
    result = checked(np.eye(2), [-1.0, 1], gauge, lam=0, method={"solver": solver})
    assert result.converged
    np.testing.assert_allclose(result.x, [0, 1], atol=1e-5)


@pytest.mark.parametrize("solver", UNDER_LAMBDA)
@pytest.mark.parametrize("scale", [1e6, 1e12])
def test_a_long_column_does_not_hide_a_short_one(solver, scale):
    method = {"solver": solver, "max_products": 2000}
    result = checked(np.diag([scale, 1]), [1.0, 1], lam=0, method=method)
    assert result.converged or solver != "auto"
    if result.converged:
        np.testing.assert_allclose(result.x, [1 / scale, 1], rtol=1e-5)


@pytest.mark.parametrize("is_signed", [False, True])
@pytest.mark.parametrize("start", [0, 1e9])
def test_least_squares_whatever_the_scale_of_the_columns(draw, is_signed, start):
    A, b, scales = draw(60, 20), draw(60), np.logspace(-6, 6, 20)
    gauge = (gauges.nonnegative(), Definition(signs=1.0)) if is_signed else (None, None)
    result = checked(A * scales, b, gauge, lam=0, method={"x0": np.full(20, start)})
    assert result.status == "converged"
    expected = nnls(A, b)[0] if is_signed else np.linalg.lstsq(A, b, rcond=None)[0]
    np.testing.assert_allclose(result.x * scales, expected, atol=1e-5)


def test_least_squares_gives_the_shortest_solution(draw):
    A, b = draw(10, 30), draw(10)
    np.testing.assert_allclose(checked(A, b, lam=0).x, np.linalg.pinv(A) @ b, atol=1e-5)


@pytest.mark.parametrize(
    "solver",
    [each.name for each in SOLVERS if each.name in UNDER_SIGMA and "weights" in each.features],
)
def test_an_invertible_system_is_not_infeasible(solver):
    A, w = np.vander(np.linspace(0, 1, 8), increasing=True), np.logspace(-3, 3, 8)
    gauge = gauges.one_norm(w), Definition(weights=w)
    method = {"solver": solver, "max_products": 20_000}
    assert checked(A, A @ alternating(8), gauge, sigma=0, method=method).status != "infeasible"


def test_full_row_rank_is_not_infeasible_in_single_precision():
    problem = sparsop.sparco.load("gcosspike")
    result = sparsop.solve(
        problem.A, problem.b.astype(np.float32), solver="spgl1", max_products=30_000
    )
    assert result.status != "infeasible"
    assert norm(problem.b - problem.A @ result.x) <= 1e-3 * norm(problem.b)


@pytest.mark.parametrize("solver", UNDER_SIGMA)
@pytest.mark.parametrize("misfit", [1, 1e-5])
def test_infeasible_comes_with_its_proof(draw, solver, misfit):
    A = draw(40, 10)
    b = A @ draw(10) + misfit * draw(40)
    result = checked(A, b, sigma=0, method={"solver": solver})
    assert result.status == "infeasible"
    np.testing.assert_allclose(result.x, np.linalg.lstsq(A, b, rcond=None)[0], atol=1e-8)


def test_single_precision_says_when_it_cannot_hold_that_proof(draw):
    A = draw(12, 10)
    b = A @ draw(10) + 1e-2 * draw(12)
    result = checked(A, b.astype(np.float32), sigma=0)
    assert result.status == "stalled"
    assert "cannot prove" in result.message
    np.testing.assert_allclose(result.x, np.linalg.lstsq(A, b, rcond=None)[0], atol=1e-4)


@pytest.mark.parametrize("solver", UNDER_SIGMA)
def test_an_iteration_that_breaks_down_keeps_its_best_point(solver):
    A = hilbert(6)
    b = (A @ alternating(6)).astype(np.float32)
    result = checked(A, b, sigma=0, method={"solver": solver, "max_products": 50_000})
    assert result.status != "infeasible"
    assert result.residual_norm < norm(b)


@pytest.mark.parametrize("solver", ["auto", "nesta"])
@pytest.mark.parametrize("distance", [5, 1e4, 1e8])
def test_the_objective_does_not_vanish_beside_a_far_start(draw, solver, distance):
    # With W = I the optimum is that of the one-norm, which the path gives exactly.
    A, b = draw(8, 12), draw(8)
    optimum = sparsop.solve(A, b, sigma=0.1, solver="homotopy").objective
    unseen = np.linalg.svd(A)[2][-1]
    gauge = gauges.analysis_norm(np.eye(12)), Definition(analysis=np.eye(12))
    result = checked(A, b, gauge, sigma=0.1, method={"solver": solver, "x0": distance * unseen})
    assert result.status != "converged"
    assert result.status != "optimal" or result.objective == pytest.approx(optimum, rel=2e-4)


@pytest.mark.parametrize("lam", [1e-6, 1e-9, 1e-12])
def test_nor_beside_a_tiny_lambda(draw, lam):
    A, b = draw(8, 12), draw(8)
    optimum = lam * sparsop.solve(A, b, solver="homotopy").objective
    gauge = gauges.analysis_norm(np.eye(12)), Definition(analysis=np.eye(12))
    result = checked(A, b, gauge, lam=lam, method={"max_products": 20_000})
    assert not result.converged or result.objective == pytest.approx(optimum, rel=2e-4)


@pytest.mark.parametrize("shortfall", [1e-9, 1e-12, 1e-14])
def test_a_bound_that_cancels_proves_nothing(draw, shortfall):
    statuses = set()
    for _ in range(20):
        A, b = draw(5, 9), draw(5)
        statuses.add(checked(A, b, sigma=float(norm(b) * (1 - shortfall))).status)
    assert statuses == ({"optimal"} if shortfall == 1e-9 else {"stalled"})


def test_a_product_that_cancels_proves_nothing(draw):
    # b = Ax to the last bit in the library's arithmetic, but the true residual is 1e-4 |b|.
    left, right = (np.linalg.qr(draw(6, 6))[0] for _ in range(2))
    A, x = sparsop.matrix(left * np.logspace(0, -12, 6) @ right.T), right[:, -1]
    proof = sparsop.certify(A, A @ x, x, np.zeros(6), tau=10)
    assert (proof.residual_norm, proof.feasible, proof.optimal) == (0, True, False)
    # Entries of any size are no obstacle where nothing cancels.
    scales = np.logspace(0, -12, 6)
    assert sparsop.certify(np.diag(scales), np.ones(6), 1 / scales, np.zeros(6), tau=1e13).optimal


def test_nor_does_a_correlation_that_rounds_to_zero():
    # A'y is 1e-17, but is computed as 0 at any scale. Under so wide a tau, that decides the bound.
    A, y = np.array([[1.0], [1e-17], [-1.0]]), np.ones(3)
    rounding = sparsop.from_functions(A.shape, A.dot, lambda v: [(v[0] + 1e-17 * v[1]) - v[2]])
    proof = sparsop.certify(rounding, y, [0.0], y, tau=1e16)
    assert proof.gap < 1e-12
    assert not proof.optimal


def test_feasibility_has_the_documented_slack():
    A = hilbert(8)
    b = A @ alternating(8)
    loose, tight = checked(A, b, sigma=0), checked(A, b, sigma=0, tol=1e-9)
    assert loose.status == "optimal"
    assert loose.objective < 6
    assert tight.objective == pytest.approx(8, rel=0.05)


@pytest.mark.parametrize("dtype", [np.float32, np.float64, np.complex128])
@pytest.mark.parametrize("problem", [{"tau": 0}, {"lam": 1e6}, {"sigma": 6.5}])
def test_the_best_constant_image(draw, dtype, problem):
    A = draw(20, 36, dtype=np.result_type(dtype, float))
    b = (A @ np.full(36, 3) + draw(20, dtype=A.dtype)).astype(dtype)
    result = checked(A, b, total_variation(36), **problem)
    assert result.status == "optimal"
    column = A.sum(axis=1)
    np.testing.assert_allclose(result.x, np.vdot(column, b) / np.vdot(column, column), rtol=1e-6)


def test_the_pareto_curve_of_total_variation(draw):
    b = np.repeat([1.0, 3], 18) + 0.1 * draw(36)
    curve = sparsop.pareto(sparsop.eye(36), b, gauge=gauges.total_variation((6, 6)), points=4)
    assert curve.status == "optimal"
    assert curve.points[0].sigma == pytest.approx(norm(b - b.mean()))


@pytest.mark.parametrize("problem", [{"tau": 0}, {"lam": 1e3}])
def test_the_best_straight_line(draw, problem):
    t, W = np.arange(15), np.diff(np.eye(15), 2, axis=0)
    b = 0.3 * t + draw(15)
    result = checked(np.eye(15), b, (gauges.analysis_norm(W), Definition(analysis=W)), **problem)
    assert result.converged
    np.testing.assert_allclose(result.x, np.polyval(np.polyfit(t, b, 1), t), atol=0.02)


def soft(x, step):
    return np.sign(x) * np.maximum(np.abs(x) - step, 0)


def onto_ball(x, radius):
    sums = np.cumsum(np.sort(np.abs(x))[::-1])
    return soft(x, max(0, ((sums - radius) / np.arange(1, x.size + 1)).max()))


def own_one_norm(polar):
    return gauges.from_functions(lambda x: np.abs(x).sum(), polar, onto_ball, soft, name="mine")


@pytest.mark.parametrize(
    "polar",
    [lambda v: 0.999 * np.abs(v).max(), lambda v: np.abs(v).mean(), lambda v: np.abs(v[:-3]).max()],
)
def test_a_polar_that_is_too_small_is_refused(spikes, polar):
    with pytest.raises(ValueError, match="polar of the gauge mine is too small"):
        sparsop.solve(spikes.A, spikes.b, gauge=own_one_norm(polar))
    with pytest.raises(ValueError, match="polar of the gauge mine is too small"):
        sparsop.certify(spikes.A, spikes.b, spikes.x, spikes.A[:, 77], gauge=own_one_norm(polar))


def test_only_auto_takes_signs_with_a_norm_that_depends_on_them(spikes, draw):
    right = gauges.nonnegative(own_one_norm(lambda v: np.abs(v).max()))
    np.testing.assert_allclose(
        sparsop.solve(spikes.A, spikes.b, gauge=right).x, spikes.x, atol=1e-3
    )
    Q, inner = np.linalg.qr(draw(80, 80))[0], gauges.one_norm()
    turned = gauges.from_functions(
        lambda x: inner(Q @ x),
        lambda v: inner.polar(Q @ v),
        lambda x, radius: Q.T @ onto_ball(Q @ x, radius),
        lambda x, step: Q.T @ soft(Q @ x, step),
        name="turned",
    )
    assert sparsop.solve(spikes.A, spikes.b, gauge=turned).status == "optimal"
    with pytest.raises(ValueError, match="spgl1 does not take signs with a norm that depends"):
        sparsop.solve(spikes.A, spikes.b, gauge=gauges.nonnegative(turned), solver="spgl1")
    restricted = sparsop.solve(spikes.A, spikes.b, gauge=gauges.nonnegative(turned))
    assert restricted.status == "optimal"
    assert restricted.x.min() >= 0
