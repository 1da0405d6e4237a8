"""Operators of PyLops and SigPy, which flatten by rows, where they meet ours, which do not.

A square shape hides a transposition, so every test runs on one too.
"""

import pickle
import re

import numpy as np
import pylops
import pytest
import scipy.fft
import sigpy
import sparsop as so
from numpy.testing import assert_allclose
from sparsop import gauges

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(params=[(4, 6), (4, 4), (2, 3, 4)], ids=str)
def x(request, draw):
    return draw(*request.param)


def dctn(x):
    return scipy.fft.dctn(x, norm="ortho")


def close(found, expected, atol=1e-11):
    assert_allclose(found, expected, atol=atol, rtol=0, strict=True)


def down(x):
    return np.roll(x, 1, axis=0)


def of_pylops(shape):
    return pylops.Roll(shape, axis=0, shift=1)


def of_sigpy(shape):
    return sigpy.linop.Circshift(shape, [1], axes=[0])


#: Each makes the operator of `down`. The last two are matched by index wherever they go.
EVERY = [of_pylops, of_sigpy, lambda shape: so.with_shapes(of_pylops(shape))]
every = pytest.mark.parametrize("make", EVERY)
declared = pytest.mark.parametrize("make", EVERY[1:])


def names_the_shape(x):
    return pytest.warns(UserWarning, match=f"(?=.*by rows)(?=.*{re.escape(str(x.shape))})")


@every
def test_it_brings_its_shapes_and_flattens_by_rows(make, x):
    A = so.as_operator(make(x.shape))
    assert A.input_shape == A.output_shape == x.shape
    for same in (x, np.asfortranarray(x)):
        close(A @ same, down(x))
    close(A @ x.ravel(), down(x).ravel())
    close(so.eye(x.size) @ A @ x, down(x).ravel())
    close(A.H @ down(x), x)
    close(so.inv(A) @ down(x), x, 1e-8)
    close((2 * A**2 - A @ A + 1) @ x, down(down(x)) + x.sum())
    close(pickle.loads(pickle.dumps(A)) @ x, down(x))


@every
def test_stacks_among_themselves(make, x):
    A, pair = make(x.shape), np.stack([x, 2 * x], axis=-1)
    close(so.vcat(A, 2 * so.as_operator(A)) @ x, down(pair))
    close(so.hcat(A, A) @ pair, 3 * down(x))
    close(so.block_diag(A, A) @ pair, down(pair))
    close(so.kron(so.eye(2), A) @ pair, down(pair))
    close(so.vcat(A, A) @ x.ravel(), np.tile(down(x).ravel(), 2))


@every
def test_masks_and_diagonals_are_matched_by_index(make, x, draw):
    A, w = so.as_operator(make(x.shape)), draw(*x.shape)
    mask = w > 0
    close(A[mask] @ x, down(x)[mask])
    close(A[:, mask] @ x[mask], down(x * mask).ravel())
    close(A[1:5] @ x, down(x).ravel()[1:5])
    close(so.restriction(x.shape, mask) @ A @ x, down(x)[mask])
    close(A @ so.diag(w) @ x, down(w * x))
    close((A + so.diag(w)) @ x, down(x) + w * x)
    slices = np.stack([x, w], axis=-1)
    close(so.along(A, slices.shape, axes=range(x.ndim)) @ slices, down(slices))


@declared
def test_the_algebra_with_ours(make, x):
    A, C = so.as_operator(make(x.shape)), so.dct(x.shape)
    close(A @ C @ x, down(dctn(x)))
    close(C @ make(x.shape) @ x, dctn(down(x)))
    close((A @ C).H @ down(dctn(x)), x)
    close((A @ C) ** 3 @ x, down(dctn(down(dctn(down(dctn(x)))))))
    close((A @ C) ** 0 @ x, x)
    close((A - C) @ x, down(x) - dctn(x))
    pair = np.stack([x, 2 * x], axis=-1)
    close(so.vcat(A, C) @ x, np.stack([down(x), dctn(x)], axis=-1))
    close(so.hcat(A, C) @ pair, down(x) + dctn(2 * x))
    close(so.block_diag(A, C) @ pair, np.stack([down(x), dctn(2 * x)], axis=-1))
    close(so.kron(A, so.eye(2)) @ np.stack([x, 2 * x]), np.stack([down(x), down(2 * x)]))
    close(so.parse("C * A", A=A, C=C) @ x, dctn(down(x)))
    assert so.dot_test(so.vcat(A @ C, C) @ A)


@pytest.mark.parametrize(
    ("combine", "expected"),
    [
        (lambda P, C: so.as_operator(P) @ C, np.matmul),
        (lambda P, C: C @ P, lambda P, C: C @ P),
        (lambda P, C: C + P, np.add),
        (so.vcat, lambda *both: np.vstack(both)),
        (so.hcat, lambda *both: np.hstack(both)),
        (lambda P, C: so.parse("P * C", P=P, C=C), np.matmul),
        (lambda P, C: P @ C, np.matmul),
        (lambda P, C: P + C, np.add),
        (lambda P, C: pylops.VStack([P, C]), lambda *both: np.vstack(both)),
    ],
)
def test_a_flat_program_keeps_its_numbers_with_a_warning(combine, expected, x):
    P, C = of_pylops(x.shape), so.dct(x.shape)
    with names_the_shape(x) as caught:
        A = combine(P, C)
    assert {each.filename for each in caught} == {__file__}
    M = expected(P.todense(), C.toarray())
    v = np.arange(M.shape[1], dtype=float)
    close(A.matvec(v), M @ v)


def test_a_flat_operator_of_pylops(x):
    R, C = pylops.Restriction(x.size, [1, 2]), so.dct(x.shape)
    close(so.as_operator(R) @ so.eye(x.size) @ x.ravel(), x.ravel()[1:3])
    close(so.with_shapes(R, x.shape) @ C @ x, dctn(x).ravel()[1:3])
    close(so.with_shapes(R, x.shape, order="F") @ C @ x, dctn(x).ravel("F")[1:3])
    with names_the_shape(x):
        close(so.as_operator(R) @ C @ x, dctn(x).ravel("F")[1:3])


def denoised(x, gauge):
    return so.solve(so.eye(x.shape), x, lam=0.3, gauge=gauge, tol=1e-8).x


def gauges_for(x):
    weights = 1 + np.arange(x.size).reshape(x.shape) / x.size
    return [gauges.total_variation(x.shape, axes=0), gauges.one_norm(weights)]


@every
@pytest.mark.parametrize("which", [0, 1])
def test_shaped_data_meets_a_gauge_by_index(make, which, x):
    A, problem = make(x.shape), {"lam": 0.3, "gauge": gauges_for(x)[which]}
    result = so.solve(A, down(x), x0=x, tol=1e-8, **problem)
    close(result.x, denoised(x, problem["gauge"]), 1e-3)
    assert so.certify(A, down(x), result.x, result.y, u=result.u, **problem).optimal


@declared
def test_flat_data_gives_x_by_rows(make, x):
    A, b, problem = make(x.shape), down(x).ravel(), {"lam": 0.3, "gauge": gauges_for(x)[0]}
    result = so.solve(A, b, tol=1e-8, **problem)
    close(result.x, denoised(x, problem["gauge"]).ravel(), 1e-3)
    assert so.certify(A, b, result.x, result.y, u=result.u, **problem).optimal


def test_a_flat_solve_keeps_its_numbers_with_a_warning(x):
    P, problem = of_pylops(x.shape), {"lam": 0.3, "gauge": gauges_for(x)[0], "tol": 1e-8}
    with names_the_shape(x):
        found = so.solve(P, x.ravel(), **problem).x
    close(found, so.solve(P.todense(), x.ravel(), **problem).x, 1e-3)


def test_a_flat_operator_of_pylops_takes_the_gauges_shape(x):
    w, gauge = 1 + abs(x), gauges_for(x)[0]
    found = so.solve(pylops.Diagonal(w.ravel()), x, lam=0.3, gauge=gauge, tol=1e-8).x
    close(found, so.solve(so.diag(w), x, lam=0.3, gauge=gauge, tol=1e-8).x, 1e-3)


@every
def test_starting_points_and_preconditioners(make, x):
    A = make(x.shape)
    for b in (down(x), down(x).ravel()):
        assert so.lstsq(A, b, x0=x, solver="lsqr").iterations == 0
    w = 1 + abs(x)
    H = so.as_operator(A).H @ so.diag(down(w)) @ A
    result = so.lstsq(H, w * x, solver="cg", preconditioner=so.diag(1 / w))
    assert result.iterations == 1
    close(result.x, x)


@every
def test_as_an_analysis_operator(make, x):
    gauge = gauges.analysis_norm(so.as_operator(make(x.shape)) - so.eye(x.size))
    ours = gauges.analysis_norm(so.difference(x.shape, boundary="periodic"))
    assert gauge(x) == gauge(x.ravel()) == pytest.approx(abs(down(x) - x).sum())
    for A in (so.eye(x.shape), so.eye(x.size)):
        close(so.solve(A, x, lam=0.3, gauge=gauge, tol=1e-8).x, denoised(x, ours), 1e-3)


@declared
def test_weights_on_an_analysis_operator(make, x):
    w = 1 + abs(x)
    gauge = gauges.analysis_norm(make(x.shape), gauges.one_norm(w))
    assert gauge(x) == pytest.approx(abs(w * down(x)).sum())


def test_weights_of_a_flat_program_get_a_warning():
    weights = np.ones((4, 6))
    with pytest.warns(UserWarning, match=r"\(2, 4, 6\) by rows.*\(4, 6, 2\) by columns"):
        gauges.analysis_norm(pylops.Gradient((4, 6)), gauges.joint_norm(2, weights))
    with names_the_shape(weights):
        so.solve(of_pylops((4, 6)), weights.ravel(), gauge=gauges.one_norm(weights))


@declared
def test_several_measurement_vectors(make, x):
    pair = np.stack([x, x**2], axis=-1)
    gauge = gauges.total_variation(pair.shape, channel_axis=-1)
    found = so.solve(make(x.shape), down(pair).reshape(-1, 2), lam=0.3, gauge=gauge, tol=1e-8).x
    close(found, denoised(pair, gauge).reshape(-1, 2), 1e-3)


def test_ours_in_pylops_by_rows(x):
    P, C = of_pylops(x.shape), so.with_order(so.dct(x.shape), "C")
    assert C.dims == C.dimsd == x.shape
    close(P @ C @ x, down(dctn(x)))
    close(pylops.aslinearoperator(C) @ x, dctn(x))
    close(so.as_operator(P + C) @ x, down(x) + dctn(x))


def test_shapes_that_cannot_be_matched():
    with pytest.raises(ValueError, match=r"\(6, 4\) by rows.*\(4, 6\) by columns"):
        of_sigpy((6, 4)) * so.dct((4, 6))
    with pytest.raises(ValueError, match=r"\(4, 6\).*\(6, 4\)"):
        so.solve(of_pylops((4, 6)), np.ones((6, 4)))
    with pytest.warns(UserWarning, match=r"\(4, 6\).*\(6, 4\)"):
        so.as_operator(of_pylops((4, 6))) @ of_pylops((6, 4))
    with pytest.warns(UserWarning, match=r"\(4, 6\).*\(6, 4\)"):
        of_pylops((6, 4)) @ so.dct((4, 6))


@pytest.mark.parametrize(
    ("make", "dtype"),
    [
        (sigpy.linop.FiniteDifference, float),
        (sigpy.linop.FFT, complex),
        (lambda shape: sigpy.linop.FFT(shape).N * sigpy.linop.Multiply(shape, 1j), complex),
        (lambda shape: sigpy.linop.ConvolveData(shape, np.ones((2, 2), complex)), complex),
        (lambda shape: sigpy.linop.Reshape([4], shape) * sigpy.linop.FFT(shape), complex),
    ],
)
def test_sigpy_is_real_or_complex_in_double_precision(make, dtype, draw):
    theirs, x = make((2, 2)), draw(2, 2)
    A = so.as_operator(theirs)
    assert A.dtype == dtype
    close(A @ x, theirs(x.astype(dtype)))
    assert so.dot_test(A)


def test_a_flat_program_that_reverses_the_shape_gets_no_warning(draw):
    image = draw(4, 6)
    A = so.dct(image.T.shape) @ of_pylops(image.shape)
    close(A @ image.ravel(), dctn(down(image)).ravel())
