"""SciPy's and PyLops's operators among ours, and ours among theirs."""

import gc
import weakref
from types import SimpleNamespace

import numpy as np
import pylops
import pytest
import scipy.fft
import scipy.sparse
import scipy.sparse.linalg as sla
import sparsop as so
from numpy.testing import assert_allclose

DCT = scipy.fft.dct(np.eye(4), axis=0, norm="ortho")


class Plain:
    shape = (4, 4)

    def matvec(self, x):
        return np.cumsum(x, axis=0)

    def rmatvec(self, y):
        return np.cumsum(y[::-1], axis=0)[::-1]


class OfScipy(sla.LinearOperator):
    _matvec, _rmatvec = Plain.matvec, Plain.rmatvec

    def __init__(self):
        super().__init__(float, (4, 4))


class OfPylops(pylops.LinearOperator):
    _matvec, _rmatvec = Plain.matvec, Plain.rmatvec

    def __init__(self):
        super().__init__(dtype=float, shape=(4, 4))


@pytest.mark.parametrize("kind", [Plain, OfScipy, OfPylops])
def test_objects_live_as_long_as_they_are_used(kind, draw):
    left, right = kind() @ so.dct(4), so.dct(4) @ kind()
    nested = so.parse("[K; K]'", K=so.kron(so.eye(1), kind())[:, :])
    gauge = so.gauges.analysis_norm(kind())
    gc.collect()
    x = draw(4)
    assert_allclose(left @ x, np.tri(4) @ DCT @ x)
    assert_allclose(right.H @ x, np.tri(4).T @ DCT.T @ x)
    assert_allclose(nested @ np.r_[x, x], 2 * np.tri(4).T @ x)
    assert gauge(x) == pytest.approx(abs(np.cumsum(x)).sum())


def test_objects_are_freed_even_from_a_cycle():
    owner = Plain()
    owner.op = 2 * so.as_operator(owner)
    watched = weakref.ref(owner)
    del owner
    gc.collect()
    assert watched() is None


def test_functions_may_keep_and_change_their_argument(draw):
    seen = []

    def doubled(x):
        seen.append(x)
        x *= 2
        return x

    A, x = so.from_functions((3, 3), doubled, doubled) @ so.eye(3), draw(3, dtype=complex)
    assert_allclose(A @ x, 2 * x)
    A @ draw(3)
    assert_allclose(seen[:2], [2 * x.real, 2 * x.imag])


def test_declared_structure_reaches_the_solver():
    flip = so.from_functions((4, 4), np.flip, np.flip, structure=so.Structure(1, 1))
    assert (flip @ so.dct(4)).structure.row_gram == 1


@pytest.mark.parametrize(
    "form",
    [
        np.asarray,
        np.asfortranarray,
        np.ndarray.tolist,
        scipy.sparse.csr_array,
        sla.aslinearoperator,
        pylops.MatrixMult,
        lambda M: pylops.MatrixMult(M[:, ::-1]) @ pylops.Flip(80) @ so.eye(80),
    ],
)
def test_solve_takes_every_form(form, spikes):
    result = so.solve(form(spikes.A), spikes.b, tol=1e-7)
    assert result.status == "optimal"
    assert_allclose(result.x, spikes.x, atol=1e-5)


@pytest.mark.filterwarnings("ignore:numpy backend always returns")
@pytest.mark.parametrize("real", [False, True])
def test_fourier_samples_from_pylops(real, spikes):
    F = pylops.signalprocessing.FFT(80, real=real, dtype=float if real else complex)
    kept = np.random.default_rng(1).choice(F.shape[0], 24, replace=False)
    A = pylops.Restriction(F.shape[0], kept, dtype=complex) @ F
    assert so.dot_test(A)
    assert so.as_operator(A).structure.real_linear == real
    result = so.solve(A, A @ spikes.x, tol=1e-7)
    assert result.status == "optimal"
    assert_allclose(result.x, spikes.x, atol=1e-5)


def test_ours_work_in_scipy(draw):
    M = draw(12, 12) + 12 * np.eye(12)
    A, b = so.matrix(M), draw(12)
    assert sla.aslinearoperator(A) is A
    exact = np.linalg.solve(M, b)
    for method in (sla.gmres, sla.bicg, sla.bicgstab, sla.qmr, sla.lsqr, sla.lsmr):
        assert_allclose(method(A, b)[0], exact, atol=1e-4)
    assert_allclose(sla.cg(A.H @ A, A.H @ b, M=so.eye(12) / 144)[0], exact, atol=1e-4)
    singular = np.linalg.svd(M, compute_uv=False)[:2]
    assert_allclose(np.sort(sla.svds(A, 2)[1])[::-1], singular)
    assert_allclose(np.sort(sla.eigsh(A.H @ A, 2)[0])[::-1], singular**2)
    assert_allclose((sla.aslinearoperator(M) + A.T) @ b, (M + M.T) @ b)


def test_ours_work_in_pylops(spikes):
    A = pylops.aslinearoperator(so.matrix(spikes.A))
    assert pylops.utils.dottest(A)
    stacked = pylops.VStack([A, pylops.Identity(80) @ so.heaviside(80)])
    assert_allclose(stacked @ spikes.x, np.r_[spikes.b, np.cumsum(spikes.x)])


def faulty(**changes):
    return SimpleNamespace(**{"shape": (4, 4), "matvec": np.flip, "rmatvec": np.flip} | changes)


@pytest.mark.parametrize(
    ("kind", "cause", "source"),
    [
        (ValueError, "returned 3 entries instead of 4", faulty(matvec=lambda x: x[:3])),
        (TypeError, "got NoneType", faulty(matvec=lambda x: None)),
        (TypeError, "declared real", faulty(matvec=np.fft.fft)),
        (ValueError, "adjoint of SimpleNamespace is wrong", faulty(rmatvec=np.cumsum)),
        (ValueError, "NaN", faulty(matvec=lambda x: x * np.nan)),
        (ValueError, "negative", faulty(shape=(4, -1))),
        (ZeroDivisionError, "division", faulty(matvec=lambda x: 1 / 0)),
        (TypeError, "has no adjoint", sla.LinearOperator((4, 4), np.flip)),
        (TypeError, "has no rmatvec", SimpleNamespace(shape=(4, 4), matvec=np.flip)),
    ],
)
def test_faulty_operators(kind, cause, source):
    with pytest.raises(kind, match=cause):
        so.solve(source, [1, 2, 3, 4])


def test_the_dot_test_says_by_how_much():
    test = so.dot_test(faulty(rmatvec=np.cumsum))
    assert not test
    assert test.error > 0.01
