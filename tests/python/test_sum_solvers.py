"""The solvers for sums, on problems whose answers are known."""

import numpy as np
import pytest
import scipy.ndimage
import scipy.optimize
import sparsop as so
from sparsop import gauges
from sparsop import terms as T
from sum_samples import SOLVERS, checked, deblurring
from term_definitions import Term, variation


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_elastic_net_has_exact_zeros(regression, solver):
    assert 4 <= np.count_nonzero(checked(regression, 1e-8, solver=solver).x) <= 8


@pytest.mark.parametrize("solver", [name for name in SOLVERS if name != "fista"])
def test_each_splitting_takes_any_sum(draw, solver):
    A = abs(draw(30, 20))
    counts = np.round(A @ abs(draw(20)) * (np.arange(30) % 5 > 0))
    poisson = Term("poisson", A, own={"counts": counts, "background": 0.0})
    huber = Term("huber", draw(8, 20), draw(8), own={"delta": 0.5})
    checked([poisson, huber, variation((4, 5)), Term("box", own={"lower": 0.0})], solver=solver)


def test_admm_solves_by_conjugate_gradients_where_x_is_long(draw):
    b = np.kron(draw(4, 4), np.ones((8, 8))) + 0.1 * draw(32, 32)
    problem = T.one_norm(None, b) + T.total_variation(b.shape)
    result = so.minimize(problem, solver="admm")
    assert result.status == "optimal"
    assert result.objective == pytest.approx(so.minimize(problem, tol=1e-6).objective, rel=1e-4)


@pytest.mark.parametrize("solver", ["chambolle_pock", "condat_vu", "admm", "fista"])
def test_a_named_solver_follows_its_published_iteration(draw, solver):
    """On |Dx - b|**2 / 2 + |x|_1 + |x|**2 / 2. One step of ADMM is read from its iterates."""
    d, b, x0 = np.linspace(1, 2, 6), 3 * draw(6), draw(6)
    problem = T.least_squares(so.diag(d), b) + T.one_norm() + T.least_squares()
    options = {"restart": False} if solver == "fista" else {"relaxation": 1, "adaptive": False}
    seen = []
    watch = {"callback": lambda now: seen.append(now.x), "max_iterations": 12, "tol": 0}
    so.minimize(problem, solver=solver, options=options, x0=x0, **watch)

    def shrink(v, t):
        return np.sign(v) * np.maximum(abs(v) - t, 0)

    def admm(s):
        x, u = x0, np.zeros((3, 6))
        for _ in seen:
            yield x
            K, steps = np.array([d, d**0, d**0]), np.array([[1], [s], [1]])
            v = K * x + u / steps
            z = np.array([(v[0] + b) / 2, shrink(v[1], 1 / s), v[2] / 2])
            x = (K * (steps * z - u)).sum(0) / (steps * K * K).sum(0)
            u = u + steps * (K * x - z)

    def linearised(L):
        x, before, y, u, t = x0, x0, np.zeros(6), np.zeros(6), 1.0
        gradient = np.zeros(6)
        for _ in seen:
            if solver == "fista":
                t, last = (1 + np.sqrt(1 + 4 * t * t)) / 2, t
                x, point = shrink(before - (d * (d * before - b) + before) / L, 1 / L), x
                before = x + (last - 1) / t * (x - point)
            else:
                x, before = shrink(x - gradient / L, 1 / L), x
                ahead = 2 * x - before
                y, u = (y + d * ahead - b) / 2, (u + ahead) / 2
                gradient = d * y + u if solver == "chambolle_pock" else d * (d * x - b) + x
            yield x

    expected = linearised(5.0)
    if solver == "admm":
        fit = scipy.optimize.least_squares(
            lambda s: list(admm(np.exp(s[0])))[1] - seen[1],
            [2.0],
            xtol=1e-15,
            ftol=1e-15,
            gtol=1e-15,
        )
        expected = admm(np.exp(fit.x[0]))
    np.testing.assert_allclose(seen, list(expected), atol=1e-6)


@pytest.mark.parametrize("gauge", [None, "nonnegative", "tv", "groups"])
@pytest.mark.parametrize("form", ["lam", "sigma", "tau", "equals"])
def test_one_gauge_takes_the_phases_and_the_products_of_solve(spikes, form, gauge):
    labels = {"labels": np.arange(80) // 4}
    k, penalty = {
        None: (None, Term("one_norm")),
        "nonnegative": (gauges.nonnegative(), Term("one_norm")),
        "tv": (gauges.total_variation((8, 10)), variation((8, 10))),
        "groups": (gauges.group_norm(**labels), Term("group_norm", own=labels)),
    }[gauge]
    misfit = Term("least_squares" if form == "lam" else "two_norm", spikes.A, spikes.b, 4.0)
    posed = {"lam": {"lam": 0.5}, "sigma": {"sigma": 0.5}, "tau": {"tau": 3}, "equals": {}}[form]
    if form == "tau":
        penalty.radius = 3.0
    else:
        penalty.factor = 2.0
    if form in ("sigma", "equals"):
        misfit.factor, misfit.radius = 1.0, posed.get("sigma", 0.0)
    signs = [Term("box", own={"lower": 0.0})] if gauge == "nonnegative" else []
    result, direct = (
        checked([misfit, *signs, penalty]),
        so.solve(spikes.A, spikes.b, gauge=k, **posed),
    )
    np.testing.assert_array_equal(result.x, direct.x)
    assert [phase[:3] for phase in result.phases] == [phase[:3] for phase in direct.phases]


def test_robust_pca_on_slices_of_x(draw):
    low_rank = draw(30, 2) @ draw(2, 30)
    observed = low_rank + 10 * draw(30, 30) * (draw(30, 30) > 1.6)
    one, none = so.eye((30, 30)), 0 * so.eye((30, 30))
    L, S = so.hcat(one, none), so.hcat(none, one)
    problem = (
        T.equals(so.hcat(one, one), observed)
        + T.nuclear_norm((30, 30), L)
        + T.one_norm(S) / 30**0.5
    )
    result = so.minimize(problem, tol=1e-6)
    assert result.status == "optimal"
    np.testing.assert_allclose(result.x[..., 0], low_rank, atol=1e-3)


def test_nonnegative_least_squares_with_alike_columns(draw):
    A = np.exp(-(np.subtract.outer(np.linspace(0, 1, 120), np.linspace(0, 1, 80)) ** 2) / 0.005)
    b = A[:, [20, 50]] @ [1, 2] + 0.05 * draw(120)
    for without in ("splitting", "dense splitting"):
        result = so.minimize(
            T.least_squares(A, b) + T.nonnegative(), tol=1e-3, options={"without": without}
        )
        assert result.status == "optimal"
        assert without not in [phase.name for phase in result.phases]
        assert result.objective == pytest.approx(scipy.optimize.nnls(A, b)[1] ** 2 / 2, rel=1e-3)


def test_an_intercept_beside_features_that_are_not_centred(draw):
    A = np.c_[np.ones(30), (3 + draw(30, 300)) * 10 ** (2 + draw(300) / 2)]
    loss = Term("logistic", A, own={"labels": np.sign(draw(30))})
    penalty = Term("one_norm", factor=1e3, own={"weights": np.r_[0.0, np.ones(300)]})
    checked([loss, penalty], options={"without": "dense splitting"})
    checked([loss, penalty], options={"without": "splitting"})


def test_a_slow_approach_to_the_constraints_is_no_stall(draw):
    b = np.cumsum(np.repeat(draw(10), 150)) / 20 + draw(1500)
    result = so.minimize(T.least_squares(None, b) + T.nonnegative(so.difference(1500)), proof=False)
    assert result.status == "converged"
    fitted = scipy.optimize.isotonic_regression(b).x
    assert result.objective == pytest.approx(np.sum((fitted - b) ** 2) / 2, rel=3e-4)


def test_units_change_nothing(blurred):
    A, b = blurred
    plain, (s, t) = so.minimize(deblurring(blurred)), (2.0**-27, 2.0**27)
    other = so.minimize(
        T.least_squares(t / s * A, t * b)
        + 0.01 * t * t / s * T.total_variation(b.shape)
        + T.box(0, s)
    )
    assert other.iterations == plain.iterations
    np.testing.assert_allclose(other.x / s, plain.x, atol=1e-6)
