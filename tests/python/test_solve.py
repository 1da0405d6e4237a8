"""Results, judged from the definitions of the certificate and of each gauge."""

import numpy as np
import pytest
import sparsop as so
from numpy.linalg import norm
from numpy.testing import assert_allclose, assert_array_equal
from sparsop import gauges


@pytest.mark.parametrize("dtype", [np.float32, np.float64, np.complex64, np.complex128])
@pytest.mark.parametrize("form", ["sigma", "tau", "lam"])
def test_the_certificate_holds(form, dtype, draw):
    A, b = draw(20, 50, dtype=dtype), draw(20, dtype=dtype)
    result = so.solve(A, b, **{form: 0.7})
    assert (result.status, result.converged, result.u) == ("optimal", True, None)
    assert result.x.dtype == result.y.dtype == dtype
    A, b, x, y = (each.astype(complex) for each in (A, b, result.x, result.y))
    r, size, polar = norm(b - A @ x), abs(x).sum(), abs(A.conj().T @ y).max()
    along = np.vdot(b, y).real
    primal, dual, is_feasible = {
        "sigma": (size, (along - 0.7 * norm(y)) / polar, r <= 0.7 * (1 + 1e-4)),
        "tau": (r, (along - 0.7 * polar) / norm(y), size <= 0.7 * (1 + 1e-4)),
        "lam": (r**2 / 2 + 0.7 * size, along - norm(y) ** 2 / 2, polar <= 0.7 * (1 + 1e-5)),
    }[form]
    assert is_feasible
    assert abs(primal - dual) <= 1e-4 * primal
    reported = result.objective, result.dual_objective, result.residual_norm, result.gauge_value
    assert_allclose(reported, (primal, dual, r, size), rtol=1e-5)
    assert result.nonzeros == np.count_nonzero(x)
    assert so.certify(A, b, x, y, **{form: 0.7}).optimal
    assert not so.certify(A, b, x / 2, y, **{form: 0.7}).optimal


def test_a_complex_operator_makes_the_problem_complex():
    result = so.solve(so.dft(4), [1, 0, 0, 0], tol=1e-8)
    assert_allclose(result.x, np.full(4, 0.5 + 0j), atol=1e-7, strict=True)


def test_named_solvers_and_their_options(spikes):
    solvers = {info.name: info for info in so.list_solvers()}
    assert "restart" in [each.name for each in solvers["fista"].parameters]
    assert "tau" in solvers["spgl1"].formulations
    plain, restarted = (
        so.solve(spikes.A, spikes.b, lam=0.1, solver="fista", options=options)
        for options in ({"restart": "none"}, None)
    )
    assert (plain.solver, plain.status, restarted.status) == ("fista", "optimal", "optimal")
    assert plain.products > restarted.products


def test_budgets_and_a_warm_start(spikes):
    def run(**options):
        return so.solve(spikes.A, spikes.b, lam=0.1, solver="fista", **options)

    assert run(max_iterations=3).iterations == 3
    assert run(max_products=9).products <= 9
    assert run(max_time=0).status == "limit"
    start = run(tol=1e-9).x
    kept = start.copy()
    assert run(x0=start).iterations < run().iterations / 4
    assert_array_equal(start, kept)


def test_callback_and_history(spikes):
    seen = []
    result = so.solve(spikes.A, spikes.b, sigma=1, callback=seen.append, history=True)
    assert seen == result.history
    assert [now.iteration for now in seen] == list(range(1, result.iterations + 1))
    assert sum(phase.iterations for phase in result.phases) == result.iterations
    stopped = so.solve(spikes.A, spikes.b, solver="spgl1", callback=lambda now: now.iteration < 2)
    assert (stopped.status, stopped.iterations) == ("interrupted", 2)
    with pytest.raises(ZeroDivisionError):
        so.solve(spikes.A, spikes.b, callback=lambda _: 1 / 0)


def soft(v, step):
    return np.sign(v) * np.maximum(abs(v) - step, 0)


def euclidean():
    return gauges.from_functions(
        norm,
        norm,
        lambda x, radius: x * min(1, radius / max(norm(x), 1e-300)),
        lambda x, step: x * max(0, 1 - step / max(norm(x), 1e-300)),
    )


V = np.array([3.0, -4.0, 0.3, 0.4])


@pytest.mark.parametrize(
    ("gauge", "expected"),
    [
        (gauges.one_norm([1, 2, 0.1, 1]), [2, -2, 0.2, 0]),
        (gauges.group_norm([7, 7, 2, 2], [0.25, 2.5]), [1.5, -2, 0.15, 0.2]),
        (gauges.joint_norm(4), V * (1 - 1 / norm(V))),
        (gauges.nuclear_norm((4, 1)), V * (1 - 1 / norm(V))),
        (gauges.nonnegative(), [2, 0, 0, 0]),
        (gauges.sign_restricted([-1, -1, 0, 0]), [0, -3, 0, 0]),
        (gauges.analysis_norm(so.dct(4)), so.dct(4).H @ soft(so.dct(4) @ V, 1)),
        (gauges.total_variation((4, 1)), [2, -2, -0.15, -0.15]),
        (euclidean(), V * (1 - 1 / norm(V))),
    ],
)
def test_denoising_is_the_proximal_map(gauge, expected):
    result = so.solve(so.eye(4), V, lam=1, gauge=gauge, tol=1e-10)
    assert result.status == "optimal"
    assert_allclose(result.x, expected, atol=1e-4)
    assert gauge(result.x) == pytest.approx(result.gauge_value)
    assert so.certify(so.eye(4), V, result.x, result.y, lam=1, gauge=gauge, u=result.u).optimal


def test_several_measurement_vectors(spikes):
    X = np.outer(spikes.x, [1, -2, 3])
    result = so.solve(spikes.A, spikes.A @ X, gauge=gauges.joint_norm(3), tol=1e-7)
    assert result.y.shape == (30, 3)
    assert_allclose(result.x, X, atol=1e-5)
    assert so.solve(spikes.A, spikes.b[:, None]).x.shape == (80, 1)


def test_least_squares(draw):
    A, b = draw(9, 4, dtype=complex), draw(9)
    result = so.lstsq(A, b, damp=2, tol=1e-12)
    assert result.converged
    assert_allclose(result.x, np.linalg.solve(A.conj().T @ A + 4 * np.eye(4), A.conj().T @ b))
    D = np.diag([1.0, 10, 100])
    quick = so.lstsq(D, [1, 1, 1], solver="cg", preconditioner=so.inv(D))
    assert quick.iterations == 1
    assert_allclose(quick.x, [1, 0.1, 0.01])


def test_the_pareto_curve():
    curve = so.pareto(so.eye(2), [3, 1], points=3, tol=1e-9)
    assert curve.status == "optimal"
    assert_allclose([at[:2] for at in curve.points], [(0, 10**0.5), (2, 2**0.5), (4, 0)], atol=1e-6)


@pytest.mark.parametrize(
    ("kind", "cause", "options"),
    [
        (ValueError, "3 rows but b has 2", {"b": [1, 2]}),
        (ValueError, "NaN", {"b": [1, 2, np.nan]}),
        (TypeError, "b must be an array of numbers", {"b": None}),
        (ValueError, "no columns", {"b": np.zeros((3, 0))}),
        (ValueError, "sigma", {"sigma": 1, "tau": 1}),
        (ValueError, "sigma", {"sigma": -1}),
        (TypeError, "sigma", {"sigma": "1"}),
        (ValueError, "tolerance", {"tol": np.nan}),
        (ValueError, "fista", {"solver": "fsita"}),
        (ValueError, "memory", {"solver": "spgl1", "options": {"memroy": 3}}),
        (TypeError, "memory must be a number", {"solver": "spgl1", "options": {"memory": []}}),
        (ValueError, "x0 has 2", {"x0": [1, 2]}),
        (TypeError, r"sparsop\.gauges", {"gauge": "l1"}),
        (TypeError, "callback", {"callback": 1}),
    ],
)
def test_errors_name_their_cause(kind, cause, options):
    with pytest.raises(kind, match=cause):
        so.solve(**{"A": so.eye(3), "b": [1, 2, 3]} | options)
