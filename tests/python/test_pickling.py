"""Pickles and copies, in this process and in others."""

import copy
import dataclasses
import multiprocessing
import pickle
import pickletools
import tracemalloc
from pathlib import Path

import joblib
import numpy as np
import pylops
import pytest
import scipy.fft
import scipy.sparse
import scipy.sparse.linalg as sla
import sparsop as so
from numpy.testing import assert_allclose, assert_array_equal
from sparsop import gauges, sparco

pytestmark = pytest.mark.filterwarnings("error")
STORED = Path(__file__).parent / "stored"
M = np.array([[4.0, 1, 0], [1, 3, 1], [0, 1, 2]])
SPARSE = scipy.sparse.csr_array(M)
IMAGE = np.arange(1.0, 7).reshape(2, 3)
DCT = scipy.fft.dct(np.eye(3), axis=0, norm="ortho")


def again(thing):
    return pickle.loads(pickle.dumps(thing))


COPIES = [again, copy.copy, copy.deepcopy, lambda thing: again(again(thing))]
OPERATORS = [
    *(so.eye(3, 2), so.eye((2, 3)), so.diag(1j * IMAGE), so.diag(np.float32([0.1, 2]))),
    *(so.restriction((2, 3), IMAGE != 2), so.restriction(3, [2, 2, 0]), so.restriction(3, [])),
    *(so.mask((2, 3), IMAGE > 2), so.permutation([2, 0, 1]), so.dct((2, 3))[IMAGE > 1, 1:]),
    *(so.dft((2, 3), centered="both", axes=1), so.convolution((3, 4), IMAGE), so.toeplitz(M[0])),
    *(so.radon((3, 3), [0.1, 1]), so.haar(6, levels=2), so.window(4, "kaiser", 2)),
    *(so.gaussian(3, 4, seed=5), so.bernoulli(3, 4, seed=2**64 - 1, implicit=True)),
    *(so.matrix(M, name="M", structure=so.Structure(norm_bound=5)), so.matrix(M[::-1, :2])),
    *(so.matrix(np.float32(M)), so.matrix(SPARSE), so.matrix(1j * SPARSE[:2])),
    *(so.lu(M), so.cholesky(SPARSE), so.qr(so.dct(3)), so.incomplete_lu(SPARSE), so.hermitian(M)),
    *(so.inv(M), so.pinv(so.heaviside(3)[:2]), so.matrix(M) ** -2, (2j * so.dft(3)).T.imag + 1),
    *(so.hcat(M, "opDCT(3)"), so.vcat(M, M), so.kron(M, SPARSE), so.block_diag(M, so.dft(2).real)),
    *(so.along(M, (2, 3), 1), so.with_order(so.with_shapes(so.dct(6), (2, 3), order="C"), "F")),
    so.parse("[opGaussian(3, 3) * A, S, D(k, :)']", A=M, S=SPARSE, D=so.dct(3), k=[3, 1], seed=7),
    so.from_functions((3, 3), np.flip, np.flip, structure=so.Structure(1, 1)),
    so.from_functions(None, np.flipud, np.flipud, input_shape=(2, 3), dtype=complex),
    so.as_operator(sla.aslinearoperator(M)),
    so.as_operator(pylops.FirstDerivative((3, 4))) @ so.diag(np.ones((3, 4))),
    so.as_operator(pylops.Real(3)),
    so.as_operator(pylops.Conj(3)),
]


@pytest.mark.parametrize("A", OPERATORS, ids=str)
def test_operators(A, draw):
    x, y = draw(*A.input_shape, dtype=complex), draw(A.shape[0])
    for twin in (make(A) for make in COPIES):
        assert (type(twin), repr(twin), twin.structure) == (type(A), repr(A), A.structure)
        assert_array_equal(twin @ x, A @ x, strict=True)
        assert_array_equal(twin.H @ y, A.H @ y)


def test_a_wavelet_keeps_its_synthesis():
    W = so.wavelet(6, taps=4, levels=2, redundant=True)
    for synthesis in (again(W).synthesis(), copy.copy(W).synthesis(), again(W.synthesis())):
        assert_allclose((synthesis @ W).toarray(), np.eye(6), atol=1e-12)


def onto_ball(x, radius):
    return x * min(1, radius / max(np.linalg.norm(x), 1e-300))


def shrunk(x, step):
    return x - onto_ball(x, step)


@pytest.mark.parametrize(
    "gauge",
    [
        gauges.nonnegative(gauges.one_norm(IMAGE)),
        gauges.group_norm(IMAGE.astype(int) // 3, [1, 2, 3]),
        gauges.sign_restricted(np.ones(6), gauges.joint_norm(3)),
        gauges.nuclear_norm((2, 3)),
        gauges.total_variation((2, 3), channel_axis=0),
        gauges.analysis_norm(pylops.FirstDerivative((2, 3))),
        gauges.from_functions(np.linalg.norm, np.linalg.norm, onto_ball, shrunk, name="l2"),
    ],
    ids=repr,
)
def test_gauges(gauge):
    for twin in (make(gauge) for make in COPIES):
        assert (repr(twin), twin(IMAGE**2)) == (repr(gauge), gauge(IMAGE**2))


def test_a_problem_comes_back_whatever_the_environment(monkeypatch, tmp_path):
    monkeypatch.delenv("SPARSOP_DATA", raising=False)
    small = sparco.load("sgnspike", m=20, n=40, k=2, seed=3)
    small = dataclasses.replace(small, b=2 * small.b)
    stand_in = sparco.load("blurrycam")
    monkeypatch.setenv("SPARSOP_DATA", str(tmp_path))
    for twin in (make(small) for make in COPIES):
        assert (twin.info, twin.layout) == (small.info, small.layout)
        assert_allclose(twin.solve(tol=1e-7).x, 2 * small.x0, atol=1e-5)
    assert_array_equal(again(stand_in.A.H) @ stand_in.b, stand_in.A.H @ stand_in.b)


def results():
    b = IMAGE[0]
    found = [so.solve(M, b, lam=1, history=True), so.lstsq(M, b), so.pareto(M, b, points=2)]
    return [*found, so.eigsh(so.diag(np.arange(9)), 1), so.svds(so.heaviside(9), 1)]


@pytest.mark.parametrize("make", COPIES)
def test_results(make):
    for result in results():
        twin = make(result)
        assert type(twin) is type(result)
        np.testing.assert_equal(vars(twin), vars(result))
    stop = so.Interrupted(result)
    stop.add_note("in a worker")
    assert (make(stop).result.message, make(stop).__notes__) == (result.message, ["in a worker"])
    proof = so.certify(np.ones((2, 1)), [1, -1], [0], [1, -1], sigma=0.1)
    assert (make(proof), make(proof).infeasible) == (proof, True)


def test_a_pickle_names_one_function_of_ours():
    problem = sparco.load("sgnspike", m=8, n=16, k=2)
    things = [OPERATORS, results(), problem, so.Interrupted(results()[0]), so.dot_test(M)]
    words = {word for _, word, _ in pickletools.genops(pickle.dumps(things, protocol=3))}
    assert {each for each in words if str(each).startswith("sparsop")} == {
        "sparsop.pickling rebuild"
    }


@pytest.mark.parametrize(("version", "name"), [(2, "leaf"), (1, "hologram")])
def test_a_pickle_from_a_later_release(version, name):
    class Later:
        def __reduce__(self):
            return so.pickling.rebuild, (version, name)

    with pytest.raises(pickle.UnpicklingError, match=r"format 2.* up to 1|'hologram'.* newer"):
        again(Later())


def test_stored_pickles_still_open():
    """Never write these files again: later releases must read them as they are."""
    stored = pickle.loads((STORED / "format_1.pickle").read_bytes())
    flipped = np.eye(3)[::-1]
    expected = {
        "algebra": np.hstack([2 * M @ DCT.T + M, np.linalg.inv(M) @ np.linalg.inv(M)])[[2, 0]],
        "factors": np.linalg.inv(M),
        "parsed": M @ DCT,
        "functions": flipped,
        "methods": flipped,
        "shaped": np.diag(IMAGE.ravel()),
    }
    for name, entries in expected.items():
        assert_allclose(stored[name].toarray(), entries, atol=1e-8)
    assert_allclose(stored["wavelet"].synthesis() @ [np.sqrt(2), 0], [1, 1])
    assert_allclose(stored["shaped"] @ IMAGE, IMAGE**2)
    assert stored["gauge"](IMAGE) == pytest.approx(np.sum(IMAGE**2))
    assert_allclose(stored["problem"].A @ stored["problem"].x0, stored["problem"].b)
    # Before there were formats, results were pickled by their classes' paths.
    first = pickle.loads((STORED / "first_release.pickle").read_bytes())
    for result in (stored["interrupted"].result, first["result"]):
        assert (result.status, result.phases[0].name != "") == ("optimal", True)
        assert_allclose(result.x, [2, 0])
    assert (first["certificate"].optimal, first["structure"].row_gram) == (True, 1)


def test_deep_and_shared_expressions():
    deep = so.eye(2)
    for _ in range(1500):
        deep = deep.H
    assert_array_equal(again(deep).toarray(), np.eye(2))
    A = so.diag(np.arange(10_000))
    doubled = A
    for _ in range(8):
        doubled = (doubled + doubled.H) / 2
    stored = pickle.dumps([doubled, A, A.H])
    assert len(stored) < 90_000
    assert len(pickle.dumps(so.hcat([np.ones((100, 100))] * 50))) < 90_000
    assert_array_equal(pickle.loads(stored)[0] @ np.ones(10_000), np.arange(10_000))


class Owner:
    def __init__(self):
        self.shape = (3, 3)
        self.op = 2 * so.as_operator(self)

    def matvec(self, x):
        return x[::-1]

    rmatvec = matvec


def test_an_object_that_holds_its_own_operator():
    for A in (again(Owner()).op, again(Owner().op)):
        assert_array_equal(A @ [1, 2, 3], [6, 4, 2])


@pytest.mark.parametrize(
    "make",
    [
        *(so.diag, so.lu, lambda w: so.convolution((3, 3), w), lambda w: so.circulant(w[0])),
        *(lambda w: so.parse("A", A=w), so.matrix, lambda w: so.matrix(w[::-1])),
        lambda w: gauges.one_norm(w[1]),
    ],
)
def test_a_later_write_changes_the_pickle_only_with_the_object(make):
    entries = np.asfortranarray(M).copy(order="F")
    made = make(entries)
    entries += 1
    twin = again(made)
    value = (lambda k: k(M[0])) if isinstance(made, gauges.Gauge) else so.Operator.toarray
    assert_array_equal(value(twin), value(made))


@pytest.mark.parametrize(
    "make",
    [
        lambda v: so.matrix(v.reshape(500, -1)),
        lambda v: so.matrix(scipy.sparse.diags_array(v)),
        so.diag,
        lambda v: so.restriction(len(v), v > 0),
        lambda v: so.permutation(np.argsort(v)),
    ],
)
def test_a_recipe_keeps_no_second_copy(make):
    v = np.ones(100_000)
    tracemalloc.start()
    A = make(v)
    kept = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert kept < v.nbytes / 10, A


def test_a_warning_is_given_once():
    with pytest.warns(UserWarning, match="shape"):
        A = so.dct((2, 3)) @ so.dct((3, 2))
    assert_array_equal(again(A).toarray(), A.toarray())


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes_after_threads(method, draw):
    usual = so.max_threads()
    so.set_max_threads(2)
    try:
        A, x = so.dct((512, 512)), draw(512, 512)
        expected = A @ x
        with multiprocessing.get_context(method).Pool(1) as pool:
            assert_allclose(pool.apply_async(A.matvec, [x]).get(120), expected, atol=1e-12)
            result = pool.apply_async(so.solve, [so.lu(M), [1, 2, 3]]).get(120)
    finally:
        so.set_max_threads(usual)
    assert_allclose(result.x, M @ [1, 2, 3], rtol=1e-3)


def test_joblib_takes_lambdas_and_maps_large_arrays(draw):
    entries, x = draw(50, 50), draw(50)
    A = so.from_functions((50, 50), lambda v: 2 * v, lambda v: 2 * v) @ so.matrix(entries)
    A = A @ so.diag(x) @ so.matrix(scipy.sparse.csr_array(entries))
    found = joblib.Parallel(2, max_nbytes=100)(joblib.delayed(B.matvec)(x) for B in (A, -A))
    expected = 2 * entries @ (x * (entries @ x))
    assert_allclose(found, [expected, -expected])
