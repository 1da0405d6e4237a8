"""Images as operands, masks, data, starting points and weights."""

import numpy as np
import pytest
import scipy.fft
import sparsop as so
from numpy.testing import assert_allclose, assert_array_equal
from sparsop import compat, gauges, sparco

pytestmark = pytest.mark.filterwarnings("error")
SHAPE, TRANSPOSED, SIZE = (4, 6), (6, 4), 24
BOTH = r"(?=.*\(4, 6\))(?=.*\(6, 4\))"
MASK = np.random.default_rng(1).random(SHAPE) < 0.7
# Two levels, whose denoising by total variation moves each by lam * (edge length) / (its area).
STEP = np.tile([0.0, 0, 1, 1, 1, 1], (4, 1))
DENOISED = np.where(STEP, 1 - 0.2 / 4, 0.2 / 2)
TV = gauges.total_variation(SHAPE)


def dctn(x):
    return scipy.fft.dctn(x, norm="ortho")


def shrunk(x, by):
    return np.sign(x) * np.maximum(abs(x) - by, 0)


def close(found, expected, atol=1e-12):
    assert_allclose(found, expected, atol=atol, rtol=0, strict=True)


@pytest.mark.parametrize("dtype", [np.float32, float, np.complex64, complex])
@pytest.mark.parametrize("shape", [SHAPE, (3, 4, 5), (1, 5)])
def test_indices_decide_and_precision_stays(shape, dtype, draw):
    A, x = so.dct(shape), draw(*shape, dtype=dtype)
    for same in (x, np.asfortranarray(x), np.flip(np.flip(x).copy())):
        close(A @ same, dctn(x), 1e-5)
        close(A.rmatvec(A * same), x, 1e-5)
        close(same @ A.T, dctn(x), 1e-5)


def test_flat_vectors_and_columns_win_a_tie(draw):
    A, x = so.dct(SHAPE), draw(*SHAPE)
    flat, expected = x.ravel("F"), dctn(x).ravel("F")
    close(A @ flat, expected)
    close(A @ np.c_[flat, -flat], np.c_[expected, -expected])
    close(np.array([flat, -flat]) @ A.T, np.array([expected, -expected]))
    assert (so.with_shapes(A, (SIZE, 1)) @ flat[:, None]).shape == (SIZE, 1)
    assert (A[MASK].H @ x[MASK]).shape == (SIZE,)


def test_shapes_are_shown():
    A = so.gradient(SHAPE)
    assert (A.input_shape, A.output_shape, A.H.input_shape) == (SHAPE, (4, 6, 2), (4, 6, 2))
    assert repr(A).endswith("from (4, 6) to (4, 6, 2)>")
    assert (so.dct(5).input_shape, so.pinv(A).output_shape) == ((5,), SHAPE)


@pytest.mark.parametrize("order", "CF")
def test_with_shapes_and_with_order(order, draw):
    M, x = draw(6, SIZE), draw(*SHAPE)
    A, expected = so.with_shapes(M, SHAPE, (2, 3), order=order), M @ x.ravel(order)
    close(A @ x, expected.reshape((2, 3), order=order))
    close(A.toarray(), M)
    close(A @ so.dct(SHAPE).H @ dctn(x), A @ x)
    for other in "CF":
        B = so.with_order(A, other)
        close(B @ x, A @ x)
        close(B @ x.ravel(other), (A @ x).ravel(other))


def test_masks_pick_as_in_numpy(draw):
    A, x = so.dct(SHAPE), draw(*SHAPE)
    close(A[MASK] @ x, dctn(x)[MASK])
    close(A[:, MASK] @ x[MASK], dctn(x * MASK).ravel("F"))
    close(A[MASK, MASK] @ x[MASK], dctn(x * MASK)[MASK])
    close(so.restriction(SHAPE, MASK) @ x, x[MASK])
    close(A[MASK.ravel("F")] @ x, dctn(x).T[MASK.T])


@pytest.mark.parametrize("dtype", [np.float32, float])
@pytest.mark.parametrize("shape", [SHAPE, (2, 3, 4)])
def test_shaped_data_gives_shaped_results(shape, dtype, draw):
    A, b = so.dct(shape).H, draw(*shape, dtype=dtype)
    weights = 1 + abs(draw(*shape))
    problem = {"lam": 0.3, "gauge": gauges.one_norm(weights), "tol": 1e-5}
    result = so.solve(A, b, x0=np.ones(shape), **problem)
    close(result.x, shrunk(dctn(b), 0.3 * weights).astype(dtype), 1e-4)
    assert result.y.shape == shape
    assert so.certify(A, b, result.x, result.y, **problem).optimal
    close(so.lstsq(A, b, x0=b, preconditioner=so.eye(shape)).x, dctn(b), 1e-5)
    assert so.pareto(A, b, points=2).points[-1].tau == pytest.approx(abs(dctn(b)).sum(), 1e-3)


def test_the_starting_point_is_read_by_index(draw):
    x = draw(*SHAPE)
    result = so.lstsq(so.restriction(SHAPE, MASK), x[MASK], x0=x, solver="lsqr")
    close(result.x, x)


@pytest.mark.parametrize("A", [so.eye(SIZE), so.eye(SHAPE)], ids=repr)
def test_denoising(A):
    result = so.solve(A, STEP, lam=0.2, gauge=TV, tol=1e-7)
    close(result.x, DENOISED, 1e-3)
    assert result.u.shape == (4, 6, 2)
    assert so.certify(A, STEP, result.x, result.y, u=result.u, lam=0.2, gauge=TV).optimal
    close(so.solve(A, STEP, lam=0.2).x, shrunk(STEP, 0.2), 1e-3)


def test_a_flat_operator_takes_the_gauges_shape_with_a_warning():
    with pytest.warns(UserWarning, match=r"\(24,\).*\(4, 6\) by columns"):
        result = so.solve(np.eye(SIZE), STEP, lam=0.2, gauge=TV, tol=1e-7)
    close(result.x, DENOISED, 1e-3)


def test_data_behind_a_mask_gives_a_picture():
    R, synthesis = so.restriction(SHAPE, MASK), so.dct(SHAPE).H
    spike = np.zeros(SHAPE)
    spike[1, 2] = 1
    b = (synthesis @ spike)[MASK]
    for A in (R @ synthesis, synthesis[MASK], so.diag(np.ones(len(b))) @ R @ synthesis):
        close(so.solve(A, b, tol=1e-7).x, spike, 1e-5)
    close(so.lstsq(R, STEP[MASK]).x, STEP * MASK)
    assert so.solve(R, STEP[MASK][:, None]).x.shape == (SIZE, 1)
    assert compat.spg_bp(R, STEP[MASK])[0].shape == (SIZE,)


def test_flat_data_gives_flat_results():
    A = so.restriction(SIZE, np.arange(20)) @ so.dct(SHAPE).H
    assert so.solve(A, np.ones(20), x0=STEP).x.shape == (SIZE,)
    result = so.solve(so.eye(SHAPE), STEP.ravel("F"), lam=0.2, gauge=TV, tol=1e-7)
    close(result.x, DENOISED.ravel("F"), 1e-3)
    assert (result.y.shape, result.u.shape) == ((SIZE,), (2 * SIZE,))


@pytest.mark.parametrize("shape", [SHAPE, (2, 3, 4)])
def test_gauges_read_arrays_by_index(shape, draw):
    x, weights = draw(*shape), 1 + abs(draw(*shape))
    labels = np.indices(shape)[0]
    assert gauges.one_norm()(x) == pytest.approx(abs(x).sum())
    assert gauges.one_norm(weights)(x) == pytest.approx(abs(weights * x).sum())
    assert gauges.one_norm(weights).polar(x) == pytest.approx(abs(x / weights).max())
    assert gauges.group_norm(labels)(x) == pytest.approx(sum(map(np.linalg.norm, x)))
    joint = gauges.joint_norm(2, weights)
    assert joint(np.stack([3 * x, 4 * x], axis=-1)) == pytest.approx(5 * abs(weights * x).sum())
    signed = gauges.sign_restricted(np.sign(x), gauges.one_norm(weights))
    assert (signed(x), signed(-x)) == (pytest.approx(abs(weights * x).sum()), np.inf)
    analysis = gauges.analysis_norm(so.dct(shape), gauges.one_norm(weights))
    assert analysis(x) == pytest.approx(abs(weights * dctn(x)).sum())


def test_a_problem_reconstructs_a_picture(monkeypatch):
    monkeypatch.delenv("SPARSOP_DATA", raising=False)
    problem = sparco.load("blurrycam")
    coefficients = problem.B.H @ problem.signal.reshape((256, 256), order="F")
    close(problem.reconstruct(coefficients).ravel("F"), problem.signal, 1e-9)


def test_functions_of_arrays(draw):
    x = draw(*SHAPE)
    forward, adjoint = (lambda x: x[:2]), (lambda y: np.pad(y, [(0, 2), (0, 0)]))
    for size in (None, (12, SIZE)):
        A = so.from_functions(size, forward, adjoint, input_shape=SHAPE, output_shape=(2, 6))
        close(A @ x, x[:2])
        close(A @ x.ravel("F"), x[:2].ravel("F"))
        assert so.dot_test(A)
    close(so.from_functions(forward=np.flipud, adjoint=np.flipud, input_shape=SHAPE) @ x, x[::-1])
    sums = so.from_functions((4, SIZE), lambda x: x.sum(1), np.copy, input_shape=SHAPE)
    close(sums @ x, x.sum(1))


def test_parse_binds_a_volume(draw):
    volume, x = draw(2, 3, 4), draw(24)
    close(so.parse("opDiag(v(:))", v=volume) @ x, volume.ravel("F") * x)


WRONG = np.ones(TRANSPOSED)


@pytest.mark.parametrize(
    "action",
    [
        lambda A: A @ WRONG,
        lambda A: WRONG @ A,
        lambda A: A[WRONG > 0],
        lambda A: A[:, WRONG > 0],
        lambda A: so.solve(A, WRONG),
        lambda A: so.lstsq(A, WRONG),
        lambda A: so.pareto(A, WRONG),
        lambda A: so.solve(A, STEP, x0=WRONG),
        lambda A: so.certify(A[MASK], STEP[MASK], STEP, STEP[MASK], gauge=gauges.one_norm(WRONG)),
        lambda A: so.solve(A, STEP, gauge=gauges.one_norm(WRONG)),
        lambda A: so.solve(A, STEP, gauge=gauges.sign_restricted(WRONG)),
        lambda A: so.solve(A, STEP.ravel(), gauge=gauges.group_norm(WRONG.astype(int))),
        lambda A: so.solve(A, STEP, gauge=gauges.total_variation(TRANSPOSED)),
        lambda _: so.solve(so.eye(SIZE), WRONG, gauge=TV),
        lambda _: so.from_functions(None, np.transpose, np.transpose, input_shape=SHAPE) @ STEP,
    ],
)
def test_a_transposed_array_is_refused(action):
    with pytest.raises(ValueError, match=BOTH):
        action(so.dct(SHAPE))


@pytest.mark.parametrize(
    "action",
    [
        lambda A, shape: (A @ so.dct(shape)).toarray(),
        lambda A, shape: (A + so.dct(shape)).toarray(),
        lambda A, shape: so.vcat(A, so.dct(shape)).toarray(),
        lambda A, shape: so.hcat(A, so.dct(shape)).toarray(),
        lambda A, shape: so.solve(A, STEP.ravel(), lam=1, gauge=gauges.total_variation(shape)).x,
    ],
)
def test_transposed_sides_meet_as_flat_vectors_with_a_warning(action):
    with pytest.warns(UserWarning, match=BOTH) as caught:
        found = action(so.dct(SHAPE), TRANSPOSED)
    assert {each.filename for each in caught} == {__file__}
    close(found, action(so.matrix(so.dct(SHAPE).toarray()), TRANSPOSED), 1e-3)


@pytest.mark.parametrize(
    "action",
    [
        lambda w: TV(w),
        lambda w: gauges.nuclear_norm(SHAPE).polar(w),
        lambda w: gauges.sign_restricted(np.sign(w), gauges.one_norm(STEP + 1))(STEP),
        lambda w: gauges.analysis_norm(so.dct(SHAPE), gauges.one_norm(w))(STEP),
        lambda w: so.solve(so.dct(SHAPE), STEP.ravel(), lam=1, gauge=gauges.one_norm(w)).x,
        lambda w: so.lstsq(so.dct(SHAPE), STEP.ravel(), x0=w).x,
        lambda w: so.certify(so.dct(SHAPE), STEP, w, w, lam=1),
    ],
)
def test_a_flat_program_may_transpose_an_array_with_a_warning(action, draw):
    w = 1 + abs(draw(*TRANSPOSED))
    with pytest.warns(UserWarning, match=BOTH):
        found = action(w)
    assert_array_equal(found, action(w.ravel("F")))


@pytest.mark.parametrize(
    "gauge", [gauges.total_variation((5, 7)), gauges.one_norm(np.ones((5, 7)))]
)
def test_a_gauge_of_another_size_is_refused_with_both_shapes(gauge):
    with pytest.raises(ValueError, match=r"\(4, 6\).*\(5, 7\)"):
        so.solve(so.dct(SHAPE), STEP, gauge=gauge)


def test_joining_axes_needs_no_warning():
    assert (so.with_shapes(so.eye(48), (SIZE, 2)) @ so.gradient(SHAPE)).input_shape == SHAPE


@pytest.mark.parametrize(
    ("kind", "cause", "action"),
    [
        (ValueError, r"24 rows, but b .* \(4, 6\)", lambda: so.solve(so.dct(SIZE), STEP)),
        (ValueError, r"24 rows, but b .* \(4, 6\)", lambda: compat.spg_bp(so.eye(SIZE), STEP)),
        (ValueError, r"\(4, 6\) does not fit .* \(24,\)", lambda: so.dct(SIZE)[MASK]),
        (ValueError, r"astype\(bool\)", lambda: so.dct(SHAPE)[np.uint8(MASK)]),
        (ValueError, r"\(2, 3, 4\), where \(4, 6\)", lambda: TV(np.ones((2, 3, 4)))),
        (ValueError, "do not fill the shape 5 x 5", lambda: so.with_shapes(so.eye(SIZE), (5, 5))),
        (ValueError, "order must be", lambda: so.with_order(so.eye(2), "K")),
        (ValueError, "is not 3 x 3", lambda: so.from_functions((3, 3), abs, abs, input_shape=4)),
        (ValueError, r"\(4, 6\).*\(5, 5\)", lambda: TV(np.ones((5, 5)))),
        (ValueError, "one axis", lambda: so.from_functions(None, abs, abs, input_shape=())),
        (TypeError, "give the shape", lambda: so.from_functions(None, abs, abs)),
        (TypeError, "or by name", lambda: so.from_functions(abs, abs, input_shape=SHAPE)),
    ],
)
def test_other_mistakes(kind, cause, action):
    with pytest.raises(kind, match=cause):
        action()
