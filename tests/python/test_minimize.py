"""The options of `minimize`, the shape and type of its results, and terms of your own."""

import numpy as np
import pylops
import pytest
import scipy.ndimage
import scipy.optimize
import sparsop as so
from sparsop import terms as T
from sum_samples import SOLVERS, deblurring
from term_definitions import library_sum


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
