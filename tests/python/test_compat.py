"""The same calls go to the spgl1 package and to sparsop.compat."""

import inspect
import io

import numpy as np
import pytest
import scipy.sparse.linalg as sla
import spgl1
from numpy.testing import assert_allclose, assert_array_equal
from sparsop import compat
from sparsop._compat_norms import Norm, WeightedNorm

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning:spgl1")
TIGHT = {"opt_tol": 1e-7, "iter_lim": 20000}


def norm_of(module, name):
    parts = {"project": "project", "primal_norm": "primal", "dual_norm": "dual"}
    return {key: getattr(module, f"norm_{name}_{part}") for key, part in parts.items()}


def several(p):
    return np.c_[p.b, p.A[:, 3] - 2 * p.A[:, 41]]


CALLS = {
    "bp": lambda m, p, **k: m.spg_bp(p.A, p.b, **k),
    "bpdn": lambda m, p, **k: m.spg_bpdn(p.A, p.b, 2.0, **k),
    "lasso": lambda m, p, **k: m.spg_lasso(p.A, p.b, 3.0, **k),
    "mmv": lambda m, p, **k: m.spg_mmv(p.A, several(p), 2.0, **k),
    "weighted mmv": lambda m, p, **k: m.spg_mmv(
        p.A, several(p), sigma=2.0, weights=np.linspace(1, 2, 80), **k
    ),
    "weights": lambda m, p, **k: m.spg_bpdn(p.A, p.b, 2.0, weights=np.linspace(1, 2, 80), **k),
    "one weight": lambda m, p, **k: m.spg_lasso(p.A, p.b, tau=3.0, weights=2.0, **k),
    "operator": lambda m, p, **k: m.spg_bpdn(sla.aslinearoperator(p.A), p.b, 2.0, **k),
    "complex": lambda m, p, **k: m.spg_bpdn(p.A, p.b + 1j * p.A[:, 9], 2.0, iscomplex=True, **k),
    "start": lambda m, p, **k: m.spgl1(p.A, p.b, 3.0, x0=p.x, n_prev_vals=5, **k),
    "tau": lambda m, p, **k: m.spgl1(p.A, p.b, 3.0, **k),
    "tau and sigma": lambda m, p, **k: m.spgl1(p.A, p.b, 1.0, 2.0, **k),
    "wide sigma": lambda m, p, **k: m.spg_bpdn(p.A, p.b, 1e3, **k),
}


def agree(ours, theirs):
    for mine, other in zip(ours[:3], theirs[:3], strict=True):
        assert (mine.shape, mine.dtype) == (other.shape, other.dtype)
        assert_allclose(mine, other, atol=2e-3)
    assert ours[3].keys() >= theirs[3].keys()
    for key in ("tau", "rnorm", "gnorm"):
        assert ours[3][key] == pytest.approx(theirs[3][key], abs=2e-3)


@pytest.mark.parametrize("solver", ["spgl1", "auto"])
@pytest.mark.parametrize("name", CALLS)
def test_returns_agree(name, solver, spikes):
    ours = CALLS[name](compat, spikes, solver=solver, **TIGHT)
    agree(ours, CALLS[name](spgl1, spikes, dec_tol=1e-9, **TIGHT))
    assert ours[3]["result"].status == "optimal"


@pytest.mark.parametrize("name", CALLS)
def test_exit_codes_agree(name, spikes):
    assert CALLS[name](compat, spikes)[3]["stat"] == CALLS[name](spgl1, spikes)[3]["stat"]


@pytest.mark.parametrize("solver", ["spgl1", "auto"])
@pytest.mark.parametrize("weights", [None, np.linspace(1, 2, 80)], ids=["plain", "weighted"])
@pytest.mark.parametrize("source", [compat, spgl1])
@pytest.mark.parametrize("name", ["l1nn", "l12nn"])
def test_a_norm_of_ones_own(name, source, weights, solver, spikes):
    def run(module, **options):
        if name == "l1nn":
            return module.spg_lasso(spikes.A, spikes.b - 2 * spikes.A[:, 9], 3.0, **options)
        return module.spg_mmv(spikes.A, several(spikes), 8.0, **options)

    ours = run(compat, weights=weights, solver=solver, **norm_of(source, name), **TIGHT)
    # The package tests the misfit alone, so it needs a smaller tolerance for as good an x.
    tighter = TIGHT | {"opt_tol": 1e-10, "dec_tol": 1e-13}
    agree(ours, run(spgl1, weights=weights, **norm_of(spgl1, name), **tighter))
    assert ours[3]["result"].status == "optimal"
    assert ours[0].min() == 0 > run(compat, weights=weights)[0].min()


@pytest.mark.parametrize("source", [compat, spgl1])
def test_mmv_also_takes_a_norm_without_groups(source, spikes):
    X = np.outer(spikes.x, [1, 2])
    found = compat.spg_mmv(spikes.A, spikes.A @ X, **norm_of(source, "l1nn"), **TIGHT)[0]
    assert_allclose(found, X, atol=1e-5)


@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
@pytest.mark.parametrize("step", [0, 1e-20, 0.3, 50])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_proximal_map_that_follows_from_a_projection(sign, step, scale, draw):
    def project(x, weights, tau):
        return sign * spgl1.norm_l1nn_project(sign * x, weights, tau)

    norm = Norm(
        project,
        lambda x, weights: spgl1.norm_l1nn_primal(sign * x, weights),
        lambda x, weights: spgl1.norm_l1nn_dual(sign * x, weights),
    )
    x, weights = scale * draw(40), np.linspace(1, 9, 40)
    expected = sign * np.maximum(sign * x - scale * step * weights, 0)
    assert_allclose(WeightedNorm(norm, weights).prox(x, scale * step), expected, atol=1e-12 * scale)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("tau", [-1, 0, 2, 100, np.inf])
@pytest.mark.parametrize("d", [1, 2.5, 0, np.arange(-3.0, 9)], ids=str)
def test_oneprojector(d, tau, dtype, draw):
    b = draw(12, dtype=dtype)
    before = b.copy()
    assert_allclose(compat.oneprojector(b, d, tau), spgl1.oneprojector(b, d, tau), atol=1e-5)
    assert compat.oneprojector(b, d, tau).dtype == dtype
    assert_array_equal(b, before)


def test_oneprojector_keeps_phases_and_fractions():
    assert_allclose(compat.oneprojector([3 + 4j, 1j], 1, 2), [1.2 + 1.6j, 0])
    assert_allclose(compat.oneprojector([2, -2], 1, 1), [0.5, -0.5])


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize(("name", "groups"), [("l1nn", ()), ("l12nn", (1,)), ("l12nn", (3,))])
def test_the_nonnegative_norms(name, groups, weighted, draw):
    ours, theirs = norm_of(compat, name), norm_of(spgl1, name)
    weights = np.linspace(1, 2, 12 // max([1, *groups])) if weighted else 2
    mixed = draw(12)
    for x in (mixed, abs(mixed), -abs(mixed)):
        before = x.copy()
        for key, *more in [["primal_norm"], ["dual_norm"], *(["project", t] for t in (0, 1, 99))]:
            found, expected = (each[key](*groups, x, weights, *more) for each in (ours, theirs))
            assert_allclose(found, expected, atol=1e-12, strict=True)
        assert_array_equal(x, before)


@pytest.mark.parametrize(
    ("kind", "cause", "action"),
    [
        (TypeError, "all of", lambda: compat.spg_bp([[1]], [1], project=compat.norm_l1nn_project)),
        (
            ValueError,
            "d must have one value or 3",
            lambda: compat.oneprojector([1, 2, 3], [1, 2], 1),
        ),
        (ValueError, "b must be a vector", lambda: compat.oneprojector(np.eye(2), 1, 1)),
        (ValueError, "tau must be a number", lambda: compat.oneprojector([1], 1, np.nan)),
        (ValueError, "rows of g = 2", lambda: compat.norm_l12nn_dual(2, [1, 2, 3], 1)),
        (ValueError, "real", lambda: compat.norm_l1nn_project([1j], 1, 1)),
    ],
)
def test_errors_name_their_cause(kind, cause, action):
    with pytest.raises(kind, match=cause):
        action()


def test_every_name_of_the_package_is_here():
    assert set(compat.__all__) == {*spgl1.__all__, "lsqr"}
    assert compat.lsqr is spgl1.lsqr
    for name in dir(spgl1):
        if name.startswith("EXIT_") and name.isupper():
            assert getattr(compat, name) == getattr(spgl1, name)


@pytest.mark.parametrize("name", compat.__all__)
def test_arguments_agree(name):
    ours, theirs = (list(inspect.signature(getattr(m, name)).parameters) for m in (compat, spgl1))
    assert ours[: len(theirs)] == theirs


def test_failures_have_their_codes(spikes, draw):
    assert compat.spg_bp(spikes.A, spikes.b, iter_lim=3)[3]["stat"] == spgl1.EXIT_ITERATIONS
    assert compat.spg_bp(spikes.A, spikes.b, max_matvec=5)[3]["stat"] == spgl1.EXIT_MATVEC_LIMIT
    assert compat.spg_bp(spikes.A.T, draw(80))[3]["stat"] == spgl1.EXIT_LEAST_SQUARES
    with pytest.raises(TypeError, match="iterlim"):
        compat.spg_bp(spikes.A, spikes.b, iterlim=3)


def test_counts_and_histories(spikes):
    calls = []
    A = sla.LinearOperator(
        spikes.A.shape,
        lambda x: calls.append("A") or spikes.A @ x,
        lambda y: calls.append("At") or spikes.A.T @ y,
        dtype=float,
    )
    x, r, g, info = compat.spg_bpdn(A, spikes.b, 2.0, opt_tol=1e-8)
    # One more of each went into r and g.
    assert (info["nprodA"] + 1, info["nprodAt"] + 1) == (calls.count("A"), calls.count("At"))
    assert 1 <= info["n_newton"] < info["niters"] == len(info["xnorm1"])
    last = [info[key][-1] for key in ("xnorm1", "rnorm2", "lambdaa")]
    assert_allclose(last, [abs(x).sum(), np.linalg.norm(r), abs(g).max()], rtol=1e-4)


def test_it_writes_only_when_asked(spikes, capfd):
    log = io.StringIO()
    compat.spg_bp(spikes.A, spikes.b)
    info = compat.spg_bp(spikes.A, spikes.b, fid=log, verbosity=2)[3]
    assert len(log.getvalue().splitlines()) == info["niters"] + 1
    assert capfd.readouterr() == ("", "")
