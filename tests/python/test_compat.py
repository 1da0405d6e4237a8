"""The same calls go to the spgl1 package and to sparsop.compat."""

import inspect
import io

import numpy as np
import pytest
import scipy.sparse.linalg as sla
import spgl1
from numpy.testing import assert_allclose
from sparsop import compat

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning:spgl1")
TIGHT = {"opt_tol": 1e-7, "iter_lim": 20000}
NONNEGATIVE = {
    "project": spgl1.norm_l1nn_project,
    "primal_norm": spgl1.norm_l1nn_primal,
    "dual_norm": spgl1.norm_l1nn_dual,
}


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


def test_a_norm_of_ones_own(spikes):
    b = spikes.b - 2 * spikes.A[:, 9]
    ours, theirs = (m.spg_lasso(spikes.A, b, 3.0, **NONNEGATIVE, **TIGHT) for m in (compat, spgl1))
    agree(ours, theirs)
    assert ours[0].min() == 0 > compat.spg_lasso(spikes.A, b, 3.0)[0].min()
    with pytest.raises(TypeError, match="all of"):
        compat.spg_bp(spikes.A, b, project=spgl1.norm_l1nn_project)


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
