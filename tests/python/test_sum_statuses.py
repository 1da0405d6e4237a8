"""How a run on a sum ends: budgets, empty feasible sets, missing minimisers and bad input."""

import numpy as np
import pytest
import sparsop as so
from sparsop import gauges
from sparsop import terms as T
from term_definitions import library_sum


@pytest.mark.parametrize("solver", ["auto", "chambolle_pock", "admm"])
def test_every_budget_of_products_holds(regression, solver):
    M, calls = regression[0].K, []
    A = so.from_functions(
        M.shape, lambda x: calls.append(x) or M @ x, lambda y: calls.append(y) or M.T @ y
    )
    problem = T.least_squares(A, regression[0].b) + library_sum(regression[1:]) + T.box(0.01, 9)
    for budget in range(0, 150, 3):
        calls.clear()
        result = so.minimize(problem, tol=1e-12, max_products=budget, solver=solver)
        assert result.products == len(calls) <= budget
        assert result.status in ("limit", "optimal")
        assert budget == 0 or result.objective == pytest.approx(problem(result.x))


def test_a_run_that_is_cut_short_still_has_a_bound(blurred):
    A, b = blurred
    problem = T.huber(A, b, 0.05) + 0.01 * T.total_variation(b.shape)
    result = so.minimize(problem, tol=1e-12, max_iterations=300)
    assert result.status == "limit"
    assert 0.9 * result.objective < result.dual_objective <= so.minimize(problem).objective


@pytest.mark.parametrize("solver", ["auto", "chambolle_pock"])
@pytest.mark.parametrize("case", ["rows", "one gauge", "signs", "box", "balls", "poisson"])
def test_an_empty_feasible_set_is_proved_empty(draw, case, solver):
    A, b = abs(draw(12, 5)), draw(12)
    problem = {
        "rows": T.equals(A, b) + T.huber(),
        "one gauge": T.equals(A, b) + T.one_norm(),
        "signs": T.equals(A[:3], -np.ones(3)) + T.gauge(gauges.nonnegative()),
        "box": T.least_squares(A, b) + T.equals(np.ones((1, 5)), [9.0]) + T.box(0, 1),
        "balls": (T.two_norm(None, np.ones(5)) <= 1) + (T.one_norm() <= 1) + T.max_norm(A, b),
        "poisson": T.poisson(A, np.zeros(12)) + T.box(None, -1),
    }[case]
    result = so.minimize(problem, solver=solver)
    assert result.status == "infeasible"
    assert so.certify(problem, result.x, result.duals).infeasible


def test_the_duals_of_an_infeasible_problem_are_farkas_s(draw):
    A, b = abs(draw(3, 5)), -np.ones(3)
    y, v, _ = so.minimize(T.equals(A, b) + T.nonnegative() + T.huber()).duals
    assert b @ y < 0
    assert v.max() <= 0
    np.testing.assert_allclose(A.T @ y + v, 0, atol=1e-9 * abs(y).max())


def test_problems_without_a_minimiser_say_so(draw):
    A = draw(30, 4)
    separable = so.minimize(T.logistic(A, np.sign(A @ draw(4))))
    assert separable.status == "stalled"
    assert "separates the labels" in separable.message
    c = np.array([1.0, -1.0])
    linear = T.from_functions(
        lambda x: c @ x, lambda x, t: x - t * c, lambda u: 0 if np.allclose(u, c) else np.inf
    )
    falling = so.minimize(linear + T.nonnegative(), x0=np.ones(2))
    assert falling.status == "stalled"
    assert "unbounded" in falling.message
    dark = so.minimize(T.poisson(np.array([[1.0], [0.0]]), [1, 1]))
    assert (dark.status, dark.objective) == ("stalled", np.inf)
    assert "poisson" in dark.message


def test_a_tolerance_of_zero_ends_at_the_minimum(regression):
    result = so.minimize(library_sum(regression), tol=0)
    assert result.status == "stalled"
    assert result.gap < 1e-12


def test_an_objective_of_zero(draw):
    A = draw(4, 9)
    b = A @ abs(draw(9))
    fitted = so.minimize(T.least_squares(A, b) + T.nonnegative())
    assert fitted.status == "converged"
    assert np.linalg.norm(A @ fitted.x - b) <= 1e-6 * np.linalg.norm(b)
    feasible = so.minimize(T.equals(A, b) + T.nonnegative())
    assert (feasible.status, feasible.objective, feasible.gap) == ("optimal", 0, 0)
    assert so.minimize(T.one_norm(A) + T.huber()).x.tolist() == [0] * 9


def test_certify_refuses_what_proves_nothing(regression):
    problem = library_sum(regression)
    result = so.minimize(problem, tol=1e-8)
    x, duals = result.x, result.duals
    assert not so.certify(problem, 1.05 * x, duals).optimal
    for spoilt in ([duals[0] + 1e-6, *duals[1:]], [1.01 * u for u in duals]):
        certificate = so.certify(problem, x, spoilt)
        assert (certificate.optimal, certificate.dual_objective) == (False, 0)
    assert not so.certify(problem + T.box(None, x.max() - 1e-12), x, [*duals, 0 * x]).feasible
    with pytest.raises(ValueError, match="3 terms but 2 dual"):
        so.certify(problem, x, duals[:2])
    with pytest.raises(ValueError, match="one_norm needs a dual of 20 entries, got 60"):
        so.certify(problem, x, [duals[0]] * 3)


@pytest.mark.parametrize(
    ("cause", "action"),
    [
        ("bounds cross at entry 1 of x", lambda: so.minimize(T.box(0, [2, 1]) + T.box([1, 2], 3))),
        ("no term .* gives the size of x", lambda: so.minimize(T.one_norm() + T.nonnegative())),
        (
            "shapes disagree: 2 .* 3 for the given x",
            lambda: so.minimize(T.huber(None, [1, 2]), x0=[1, 2, 3]),
        ),
        ("spgl1 takes only one gauge", lambda: so.minimize(T.huber(None, [1, 2]), solver="spgl1")),
        ("did you mean 'admm'", lambda: so.minimize(T.huber(None, [1, 2]), solver="adm")),
        (
            "fista takes smooth terms",
            lambda: so.minimize(T.one_norm(None, [1, 2]) + T.two_norm(), solver="fista"),
        ),
        (
            "no phase applies",
            lambda: so.minimize(
                T.huber(None, [1, 2]), options={"without": "splitting, dense splitting"}
            ),
        ),
        (
            "adjoint of .* is wrong",
            lambda: so.minimize(
                T.huber(None, [1, 2]) + T.one_norm(so.from_functions((2, 2), np.cumsum, np.cumsum))
            ),
        ),
        (
            "result of prox.* NaN",
            lambda: so.minimize(
                T.huber(None, [1, 2]) + T.from_functions(None, lambda z, _: z * np.nan)
            ),
        ),
    ],
)
def test_a_bad_problem_is_refused_by_its_cause(cause, action):
    with pytest.raises(ValueError, match=cause):
        action()
