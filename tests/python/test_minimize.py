"""`minimize`: its statuses, options and solvers, on problems whose answers are known."""

import numpy as np
import pylops
import pytest
import scipy.ndimage
import scipy.optimize
import sparsop as so
from sparsop import gauges
from sparsop import terms as T
from term_definitions import Term, cone_optimum, faults_of, library_sum, variation

SOLVERS = [info.name for info in so.list_sum_solvers()]


def checked(terms, tol=1e-4, **options):
    """The result, which must be optimal by NumPy, by the cone solver and by `certify`."""
    problem = library_sum(terms)
    result = so.minimize(problem, tol=tol, **options)
    assert result.status == "optimal", result.message
    assert not list(faults_of(terms, result, tol))
    assert result.objective == pytest.approx(cone_optimum(terms, result.x.size), rel=1.1 * tol)
    assert result.values == pytest.approx(
        [t.value(t.product(result.x.ravel("F"))) for t in terms], rel=1e-5
    )
    certificate = so.certify(problem, result.x, result.duals, tol=tol)
    assert certificate.optimal
    assert certificate.gap == pytest.approx(result.gap, abs=tol / 100)
    return result


@pytest.fixture
def regression(draw):
    """The elastic net, whose first unknown is a free intercept."""
    A = np.c_[np.ones(60), draw(60, 19)]
    b = A[:, :4] @ [5, 2, -1, 0.5] + 0.3 * draw(60)
    penalised = {"weights": np.r_[0.0, np.ones(19)]}
    return [
        Term("least_squares", A, b),
        Term("one_norm", factor=8, own=penalised),
        Term("least_squares", factor=2, own=penalised),
    ]


@pytest.fixture
def blurred(draw):
    image = np.zeros((24, 20))
    image[5:15, 4:12], image[12:20, 10:18] = 1, 0.5
    A = so.convolution(image.shape, np.ones((3, 3)) / 9, mode="same")
    return A, A @ image + 0.02 * draw(*image.shape)


def deblurring(blurred, lam=0.01):
    A, b = blurred
    return T.least_squares(A, b) + lam * T.total_variation(b.shape) + T.box(0, 1)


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


def test_single_precision_keeps_a_bound_that_it_cannot_hold(draw):
    b = draw(50, dtype=np.float32)
    result = so.minimize(T.huber(None, b) + T.box(-0.3, 0.1))
    assert result.status == "optimal"
    assert result.x.dtype == np.float32
    assert -0.3 <= float(result.x.min()) < float(result.x.max()) <= 0.1


def test_x_is_real_where_a_term_makes_it_so(draw):
    A, b = draw(9, 6, dtype=complex), draw(9, dtype=complex)
    stacked = np.linalg.lstsq(np.r_[A.real, A.imag], np.r_[b.real, b.imag])[0]
    np.testing.assert_allclose(
        so.minimize(T.least_squares(A, b) + T.real(), tol=1e-12).x, stacked, atol=1e-5
    )
    np.testing.assert_allclose(
        so.minimize(T.least_squares(A, b), tol=1e-12).x, np.linalg.lstsq(A, b)[0], atol=1e-5
    )


def test_shaped_data_gives_shaped_results(blurred):
    A, b = blurred
    shaped = so.minimize(deblurring(blurred))
    assert [each.shape for each in (shaped.x, *shaped.duals)] == [
        b.shape,
        b.shape,
        (*b.shape, 2),
        b.shape,
    ]
    flat = so.minimize(T.least_squares(A, b.ravel("F")) + deblurring(blurred)[1] + T.box(0, 1))
    np.testing.assert_array_equal(flat.x, shaped.x.ravel("F"))


def test_an_operator_from_pylops_keeps_its_geometry(blurred):
    A, b = blurred
    theirs = pylops.signalprocessing.Convolve2D(b.shape, np.ones((3, 3)) / 9, offset=(1, 1))
    upper = np.linspace(0.5, 1, b.size).reshape(b.shape)
    rest = 0.01 * T.total_variation(b.shape) + T.box(0, upper)
    ours = so.minimize(T.least_squares(A, b) + rest, tol=1e-6)
    problem = T.least_squares(theirs, b) + rest
    result = so.minimize(problem, tol=1e-6)
    np.testing.assert_allclose(result.x, ours.x, atol=0.02)
    assert so.certify(problem, result.x, result.duals, tol=1e-6).optimal


def test_without_a_proof(blurred):
    proved, rough = (so.minimize(deblurring(blurred), proof=proof) for proof in (True, False))
    assert rough.status == "converged"
    assert rough.objective == pytest.approx(proved.objective, rel=3e-4)
    assert rough.products < proved.products
    assert rough.dual_objective == 0
    assert "proof" not in [phase.name for phase in rough.phases]


def test_resuming(blurred):
    cold = so.minimize(deblurring(blurred))
    again = so.minimize(deblurring(blurred), start=cold)
    assert (again.status, again.iterations) == ("optimal", 0)
    near, far = (
        so.minimize(deblurring(blurred, 0.0105), proof=False, start=start) for start in (cold, None)
    )
    assert near.objective == pytest.approx(far.objective, rel=3e-4)
    assert near.products < 0.8 * far.products
    assert so.minimize(deblurring(blurred) + T.one_norm() / 1e3, start=cold).status == "optimal"
    with pytest.raises(ValueError, match="x0 or start, not both"):
        so.minimize(deblurring(blurred), start=cold, x0=cold.x)


def test_the_callback_sees_x_and_changes_nothing(blurred):
    problem, seen = deblurring(blurred), []
    watched = so.minimize(problem, callback=lambda now: seen.append((now, now.x)), history=True)
    assert watched.products == so.minimize(problem).products
    assert [now for now, _ in seen] == watched.history
    assert [problem(x) for _, x in seen[:20]] == pytest.approx(
        [now.objective for now, _ in seen[:20]]
    )
    unread = []
    stopped = so.minimize(problem, callback=lambda now: unread.append(now) or now.iteration < 7)
    assert (stopped.status, stopped.iterations) == ("interrupted", 7)
    with pytest.raises(AttributeError, match="only during a callback"):
        _ = unread[0].x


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


def shrink(z, step):
    return np.sign(z) * np.maximum(abs(z) - step, 0)


def test_a_function_of_your_own(regression):
    rest, expected = (
        library_sum(regression[::2]),
        so.minimize(library_sum(regression[::2]) + 8 * T.one_norm(), tol=1e-8),
    )

    def solved(conjugate):
        return so.minimize(rest + 8 * T.from_functions(lambda z: abs(z).sum(), shrink, conjugate))

    proved, unproved = solved(lambda u: 0 if abs(u).max() <= 1 else np.inf), solved(None)
    assert (proved.status, unproved.status) == ("optimal", "converged")
    assert (unproved.dual_objective, unproved.gap) == (-np.inf, np.inf)
    assert [proved.objective, unproved.objective] == pytest.approx(
        [expected.objective] * 2, rel=3e-4
    )
    D = np.diff(np.eye(20), axis=0)
    own = T.from_functions(
        lambda z: abs(z).sum(), shrink, lambda u: 0 if abs(u).max() <= 1 else np.inf, D
    )
    of_differences = so.minimize(rest + own, options={"without": "dense splitting"})
    assert of_differences.status == "optimal"
    assert of_differences.objective == pytest.approx(
        so.minimize(rest + T.one_norm(D)).objective, rel=2e-4
    )
    with pytest.raises(ValueError, match="conjugate of from_functions is too small"):
        solved(lambda _: -1)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("value", [None, lambda _: 0])
def test_plug_and_play_ends_at_a_fixed_point(blurred, solver, value):
    (A, b), steps = blurred, []

    def denoise(image, step):
        steps.append(step)
        return scipy.ndimage.gaussian_filter(image, 0.4)

    result = so.minimize(
        T.least_squares(A, b) + T.from_functions(value, denoise), solver=solver, tol=1e-7
    )
    assert result.status == "converged"
    assert result.dual_objective == -np.inf
    x, step = result.x, steps[-1]
    np.testing.assert_allclose(denoise(x - step * (A.H @ (A @ x - b)), step), x, atol=1e-5)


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


def test_the_page_shows_the_terms_and_the_gap(blurred, tmp_path):
    result = so.minimize(deblurring(blurred), history=True)
    result.report(tmp_path / "run.html")
    page = (tmp_path / "run.html").read_text()
    for text in (
        "0.01 * total_variation",
        f"{result.values[1]:.8g}",
        f"{result.gap:.1e}",
        "Gap against products",
    ):
        assert text in page
    assert "total_variation" in result._repr_html_()
