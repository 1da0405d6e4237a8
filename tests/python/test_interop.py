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
import spgl1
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


def real_fft(n):
    return pylops.signalprocessing.FFT(n, real=True, dtype=float)


def real_shift(n, dtype=float):
    return pylops.signalprocessing.Shift(n, 0.3, real=True, dtype=dtype)


def test_samples_of_a_real_signal_from_its_half_spectrum():
    F, time = real_fft(80), np.arange(80) * 2 * np.pi / 80
    signal = np.cos(3 * time) + 2 * np.sin(11 * time)
    kept = np.random.default_rng(1).choice(80, 30, replace=False)
    result = so.solve(pylops.Restriction(80, kept) @ F.H, signal[kept], tol=1e-7)
    assert result.status == "optimal"
    assert_allclose(F.H @ result.x, signal, atol=1e-5, strict=True)


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("gauge", [None, so.gauges.nonnegative()])
def test_a_real_shift_gives_a_real_solution(gauge, dtype, spikes):
    A = pylops.Restriction(80, np.arange(0, 80, 4)) @ real_shift(80, dtype)
    A = pylops.VStack([A, pylops.MatrixMult(spikes.A) @ real_shift(80, dtype)], dtype=dtype)
    result = so.solve(A, (A @ spikes.x).real, gauge=gauge, tol=1e-7)
    assert result.status == "optimal"
    assert_allclose(result.x, spikes.x, atol=1e-5, strict=True)


@pytest.mark.filterwarnings("ignore:numpy backend always returns")
@pytest.mark.parametrize(
    ("make", "dtype"),
    [
        (real_fft, complex),
        (lambda n: real_fft(n).H, complex),
        (lambda n: real_fft(n).H @ real_fft(n), float),
        (lambda n: real_fft(n) @ real_fft(n).H, complex),
        (real_shift, float),
        (pylops.Real, float),
        (pylops.Imag, complex),
        (pylops.Conj, complex),
        (lambda n: pylops.HStack([pylops.Identity(n), real_fft(n).H]), complex),
    ],
)
def test_maps_that_are_linear_over_the_reals(make, dtype, draw):
    theirs = make(8)
    A = so.as_operator(theirs)
    assert (A.dtype, A.structure.real_linear) == (dtype, True)
    x, y = draw(A.shape[1], dtype=complex), draw(A.shape[0], dtype=complex)
    assert_allclose(A @ x, theirs @ x, atol=1e-12)
    assert_allclose(A.H @ y, theirs.H @ y, atol=1e-12)


def test_a_function_that_refuses_complex_vectors(draw):
    theirs, y = (pylops.Restriction(8, [1, 5]) @ real_shift(8)).H, draw(2, dtype=complex)
    assert_allclose(so.as_operator(theirs) @ y, theirs @ y.real)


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


EYE = pylops.Identity(3)


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize(
    ("combine", "expected"),
    [
        (lambda A: pylops.VStack([A, EYE]), lambda M: np.vstack([M, np.eye(3)])),
        (lambda A: pylops.HStack([EYE, A]), lambda M: np.hstack([np.eye(3), M])),
        (lambda A: pylops.BlockDiag([A, A]), lambda M: np.kron(np.eye(2), M)),
        (lambda A: pylops.Block([[A, A], [A, A]]), lambda M: np.tile(M, (2, 2))),
        (lambda A: pylops.Kronecker(A, A, dtype=A.dtype), lambda M: np.kron(M, M)),
    ],
)
def test_ours_are_blocks_in_pylops(combine, expected, dtype, draw):
    M = draw(3, 3, dtype=dtype)
    whole, dense = combine(so.matrix(M)), expected(M)
    x, y = draw(dense.shape[1], dtype=dtype), draw(dense.shape[0], dtype=dtype)
    assert_allclose(whole @ x, dense @ x)
    assert_allclose(whole.H @ y, dense.conj().T @ y)


def test_pylops_learns_what_is_linear_over_the_reals():
    assert pylops.VStack([so.dft(4), so.dct(4)]).clinear
    assert not pylops.VStack([so.real_dft(4), so.dct(4)]).clinear


@pytest.mark.filterwarnings("ignore::RuntimeWarning:spgl1")
@pytest.mark.parametrize("after", [so.eye(30), so.dft(30), so.real_dft(30)], ids=str)
def test_ours_work_in_spgl1(after, spikes):
    A = after @ so.matrix(spikes.A)
    assert_allclose(spgl1.spg_bp(A, A @ spikes.x)[0], spikes.x, atol=1e-3)


def test_numpy_asks_about_ours():
    real, other = so.dct(4), so.dft(4)
    assert [np.isreal(real), np.isreal(other)] == [True, False]
    assert [np.iscomplex(real), np.iscomplex(other)] == [False, True]
    assert (np.shape(real), np.result_type(other, np.ones(1))) == ((4, 4), complex)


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
