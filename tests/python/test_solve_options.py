"""What `solve` shares with `minimize`: `proof`, `start`, x in the callback, and more gauges."""

import numpy as np
import pytest
import sparsop as so
from sparsop import gauges
from term_definitions import Term, cone_optimum, variation

FORMS = {"lam": 0.5, "sigma": 1.0, "tau": 4.0}
NONNEGATIVE = Term("box", own={"lower": 0.0})


def as_terms(A, b, form, penalty):
    if form == "lam":
        penalty.factor = FORMS[form]
        return [Term("least_squares", A, b), penalty]
    misfit = Term("two_norm", A, b)
    (penalty if form == "tau" else misfit).radius = FORMS[form]
    return [misfit, penalty]


def check(A, b, form, k, penalty, *more, **options):
    posed = {form: FORMS[form], "gauge": k}
    result = so.solve(A, b, **posed, **options)
    assert result.status == "optimal", result.message
    optimum = cone_optimum([*as_terms(A, b, form, penalty), *more], A.shape[1])
    assert result.objective == pytest.approx(optimum, rel=2e-4)
    assert result.dual_objective <= optimum * (1 + 1e-6)
    assert result.residual_norm == pytest.approx(np.linalg.norm(A @ result.x - b), rel=1e-5)
    assert result.gauge_value == pytest.approx(penalty.gauge(penalty.product(result.x)), rel=1e-5)
    assert so.certify(A, b, result.x, result.y, u=result.u, **posed).optimal
    assert not so.certify(A, b, 0.8 * result.x, result.y, u=result.u, **posed).optimal
    return result


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("form", FORMS)
def test_zero_weights(spikes, form, dtype):
    weights, b = 1.0 * (np.arange(80) > 3), spikes.b.astype(dtype)
    penalty = Term("one_norm", own={"weights": weights})
    scale = 2 if form == "tau" else 1
    result = check(spikes.A, scale * b, form, gauges.one_norm(weights), penalty)
    assert result.nonzeros < 40
    np.testing.assert_allclose(spikes.A[:, :4].T @ result.y, 0, atol=1e-5)


def test_zero_weights_on_groups_and_rows(spikes, draw):
    own = {"labels": np.arange(80) // 4, "weights": 1.0 * (np.arange(20) > 0)}
    result = so.solve(spikes.A, spikes.b, lam=1e4, gauge=gauges.group_norm(**own))
    np.testing.assert_allclose(
        result.x[:4], np.linalg.lstsq(spikes.A[:, :4], spikes.b)[0], atol=0.02
    )
    B, weights = draw(30, 3), 1.0 * (np.arange(80) > 1)
    joint = so.solve(spikes.A, B, lam=1e4, gauge=gauges.joint_norm(3, weights), tol=1e-9)
    assert (joint.status, joint.nonzeros) == ("optimal", 6)
    np.testing.assert_allclose(joint.x[:2], np.linalg.lstsq(spikes.A[:, :2], B)[0], atol=1e-4)
    with pytest.raises(ValueError, match="fista does not take zero weights; use auto"):
        so.solve(spikes.A, B, lam=1, gauge=gauges.joint_norm(3, weights), solver="fista")


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", ["tv", "nuclear", "analysis"])
def test_signs_with_any_gauge(spikes, draw, name, form):
    W = draw(90, 80) / 9
    k, penalty = {
        "tv": (gauges.total_variation((8, 10)), variation((8, 10))),
        "nuclear": (gauges.nuclear_norm((8, 10)), Term("nuclear_norm", own={"shape": (8, 10)})),
        "analysis": (gauges.analysis_norm(W), Term("one_norm", W)),
    }[name]
    result = check(spikes.A, 2 * spikes.b, form, gauges.nonnegative(k), penalty, NONNEGATIVE)
    assert result.x.min() >= 0
    assert gauges.nonnegative(k)(result.x) == pytest.approx(result.gauge_value)
    assert gauges.nonnegative(k)(-result.x) == np.inf


def test_signs_with_a_gauge_of_your_own_that_depends_on_them(spikes):
    Q = so.dct(80).toarray()

    def in_basis(act):
        return lambda x, size: Q.T @ act(Q @ x, size)

    def shrink(z, step):
        return np.sign(z) * np.maximum(abs(z) - step, 0)

    def project(z, radius):
        sizes = np.sort(abs(z))[::-1]
        return shrink(z, max(0, *((np.cumsum(sizes) - radius) / np.arange(1, len(z) + 1))))

    k = gauges.from_functions(
        lambda x: abs(Q @ x).sum(), lambda u: abs(Q @ u).max(), in_basis(project), in_basis(shrink)
    )
    check(spikes.A, spikes.b, "lam", gauges.nonnegative(k), Term("one_norm", Q), NONNEGATIVE)


@pytest.mark.parametrize("solver", ["auto", "spgl1", "admm"])
@pytest.mark.parametrize("form", ["sigma", "tau"])
def test_a_nonnegative_x_from_complex_data(spikes, draw, form, solver):
    A = draw(20, 80, dtype=complex)
    b = A @ spikes.x + 0.1 * draw(20, dtype=complex)
    result = check(A, b, form, gauges.nonnegative(), Term("one_norm"), NONNEGATIVE, solver=solver)
    assert result.x.dtype == np.float64
    assert result.x.min() == 0


@pytest.fixture
def pictured(draw):
    image = np.zeros((32, 32))
    image[5:20, 4:16], image[16:28, 12:28] = 1, 0.5
    A = so.convolution(image.shape, np.ones((3, 3)) / 9, mode="same")
    return A, A @ image + 0.02 * draw(32, 32), gauges.total_variation(image.shape)


@pytest.mark.parametrize("form", [{"lam": 0.01}, {"sigma": 0.62}, {"tau": 80}])
def test_total_variation_without_a_proof_and_resumed(pictured, form):
    A, b, k = pictured
    cold, rough = (so.solve(A, b, gauge=k, proof=proof, **form) for proof in (True, False))
    assert (cold.status, rough.status) == ("optimal", "converged")
    assert rough.objective == pytest.approx(cold.objective, rel=3e-4)
    assert rough.products < cold.products
    again = so.solve(A, b, gauge=k, start=cold, **form)
    assert (again.status, again.iterations) == ("optimal", 0)
    assert again.products < 25
    nearby = {name: 1.02 * value for name, value in form.items()}
    near, far = (
        so.solve(A, b, gauge=k, proof=False, start=start, **nearby) for start in (rough, None)
    )
    assert near.objective == pytest.approx(far.objective, rel=3e-4)
    assert near.products < far.products


@pytest.mark.parametrize("info", so.list_solvers(), ids=lambda info: info.name)
def test_every_solver_takes_the_options(spikes, info):
    form = {info.formulations[0].replace("lambda", "lam"): 1.0}
    seen = []
    cold = so.solve(
        spikes.A,
        spikes.b,
        solver=info.name,
        callback=lambda now: seen.append((now.gauge_value, now.x)),
        **form,
    )
    assert seen
    for value, x in seen:
        assert x.shape == (80,)
        assert info.name in ("reweighted", "boosted", "rembo") or abs(x).sum() == pytest.approx(
            value
        )
    if cold.status != "optimal":
        return
    assert so.solve(spikes.A, spikes.b, solver=info.name, start=cold, **form).iterations == 0
    rough = so.solve(spikes.A, spikes.b, solver=info.name, proof=False, **form)
    assert rough.status == "converged"
    assert rough.objective == pytest.approx(cold.objective, rel=3e-4)
    assert rough.products <= cold.products
