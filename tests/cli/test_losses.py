"""solve with --loss, --lower and --upper, zero weights, and signs with any norm."""

import numpy as np
import pytest
from numpy.linalg import norm
from PIL import Image
from sums import differences, huber, linear_optimum, poisson, smooth_optimum, square

RANDOM = np.random.default_rng(0)
A = RANDOM.random((16, 8))
B = abs(A @ np.repeat([0.0, 1, 0.2, -0.3], 2) + 0.1 * RANDOM.standard_normal(16))
EYE, D = np.eye(8), differences(8)
TOPS = np.r_[np.full(4, 0.5), np.full(4, np.inf)]
WEIGHTS = np.r_[0.0, 0, np.ones(6)]
BACKGROUND = np.linspace(0.1, 0.5, 16)
TV = "--norm tv --shape 8"


def solve(sparsop, words, b=B, matrix=A):
    sparsop.save(tops=TOPS, w=WEIGHTS, background=BACKGROUND, signs=np.ones(8))
    summary, x, y = sparsop.solve_matrix(matrix, b, "--tol", 1e-6, *words.split())
    assert summary["status"] == "optimal"
    return summary, x, y


@pytest.mark.parametrize(
    ("words", "optimum"),
    [
        (f"{TV} --lambda 1 --lower 0 --upper 0.5", lambda: smooth_optimum(square(B), A, D, 0, 0.5)),
        (
            "--lambda 0 --lower -0.1 --upper tops.npy",
            lambda: smooth_optimum(square(B), A, 0 * D, -0.1, TOPS),
        ),
        ("--lambda 1 --norm nonneg --upper 0.5", lambda: smooth_optimum(square(B), A, EYE, 0, 0.5)),
        (f"{TV} --lambda 1 --loss l1", lambda: linear_optimum(A, B, D)),
        (f"{TV} --lambda 1 --loss l1 --signs signs.npy", lambda: linear_optimum(A, B, D, 0)),
        ("--lambda 1 --loss huber --delta 0.2", lambda: smooth_optimum(huber(B, 0.2), A, EYE)),
        (
            f"{TV} --lambda 1 --loss poisson --background background.npy --lower 0",
            lambda: smooth_optimum(poisson(B, BACKGROUND), A, D, 0),
        ),
        (
            f"{TV} --sigma 1.5 --lower 0",
            lambda: smooth_optimum(lambda _: 0, A, D, 0, None, lambda x: 1.5 - norm(A @ x - B)),
        ),
        (
            "--tau 1 --lower 0 --upper 0.4",
            lambda: smooth_optimum(lambda v: norm(v - B), A, 0 * D, 0, 0.4, lambda x: 1 - x.sum()),
        ),
        ("--lambda 1 --weights w.npy", lambda: smooth_optimum(square(B), A, np.diag(WEIGHTS))),
        (f"{TV} --lambda 0.1 --signs signs.npy", lambda: smooth_optimum(square(B), A, D / 10, 0)),
        (
            "--lambda 0.1 --analysis opDiff(8,1,'valid') --norm nonneg",
            lambda: smooth_optimum(square(B), A, D / 10, 0),
        ),
        (
            "--lambda 0.1 --analysis opDiff(8,1,'valid') --signs signs.npy",
            lambda: smooth_optimum(square(B), A, D / 10, 0),
        ),
    ],
)
def test_the_optimum_is_scipys(sparsop, words, optimum):
    summary, x, _ = solve(sparsop, words + " --report r.html")
    assert summary["objective"] == pytest.approx(optimum(), rel=2e-5)
    assert summary["residual_norm"] == pytest.approx(norm(A @ x - B))


def test_the_fields_and_files_of_solve_keep_their_meaning(sparsop):
    summary, x, y = solve(sparsop, f"{TV} --sigma 1.5 --upper 9 --analysis-dual-out u.npy")
    assert summary["gauge_value"] == pytest.approx(norm(D @ x, 1))
    assert summary["nonzeros"] == np.count_nonzero(x)
    assert len(summary["terms"]) == 3
    np.testing.assert_allclose(A.T @ y, D.T @ sparsop.load("u")[:7], atol=1e-6)
    _, same, _ = solve(sparsop, f"{TV} --lambda {summary['multiplier']} --upper 9")
    np.testing.assert_allclose(same, x, atol=5e-3)


def test_several_measurement_vectors(sparsop):
    summary, x, y = solve(sparsop, f"{TV} --lambda 1 --loss l1 --lower 0", np.c_[B, B[::-1]])
    assert (x.shape, y.shape) == ((8, 2), (16, 2))
    best = linear_optimum(A, B, D, 0) + linear_optimum(A, B[::-1], D, 0)
    assert summary["objective"] == pytest.approx(best, rel=2e-5)


@pytest.mark.parametrize("words", ["--lower 0", "--norm nonneg", "--signs signs.npy"])
def test_bounds_and_signs_make_x_real(sparsop, words):
    matrix, b = A[:8] + 1j * A[8:], B[:8] + 1j * B[8:]
    summary, x, _ = solve(sparsop, f"--lambda 1 --report r.html {words}", b, matrix)
    assert not x.imag.any()
    assert summary["objective"] == pytest.approx(smooth_optimum(square(B), A, EYE, 0), rel=2e-5)


def test_the_shape_may_overrule_the_operators(sparsop):
    sparsop.save(b=B[:8])
    words = "--op opDCT2(2,4)' --b b.npy --norm tv --shape 4x2 --lambda 0.1 --tol 1e-7".split()
    free, bounded = (sparsop.json("solve", *words, *more) for more in ([], ["--upper", 99]))
    assert bounded["objective"] == pytest.approx(free["objective"], rel=1e-6)


def test_a_colour_picture_with_unknown_pixels(sparsop):
    pixels = np.full((6, 4, 3), [51, 102, 153], np.uint8)
    damaged, known = pixels.copy(), np.ones((6, 4), bool)
    damaged[2, 1], damaged[4, 2], known[4, 2] = 255, 0, False
    Image.fromarray(damaged).save(sparsop.folder / "in.png")
    Image.fromarray(known).save(sparsop.folder / "known.png")
    sparsop.save(top=np.full((6, 4), 0.9))
    words = "--b in.png --known known.png --colour --norm tv --loss l1 --lambda 1 --tol 1e-6"
    more = "--lower 0 --upper top.npy --signal-out out.png --out x.npy --report r.html"
    sparsop("solve", *words.split(), *more.split())
    assert sparsop.load("x").shape == (6, 4, 3)
    np.testing.assert_array_equal(Image.open(sparsop.folder / "out.png"), pixels)


def test_no_proof_and_single_precision(sparsop):
    for more in ([], ["--lower", 0]):
        words = [*TV.split(), "--lambda", 1, "--no-proof", "--precision", "single", *more]
        summary, x, _ = sparsop.solve_matrix(A, B, *words)
        assert summary["status"] in ("converged", "optimal")
        assert x.dtype == np.float32
        best = smooth_optimum(square(B), A, D, *more[1:])
        assert summary["objective"] == pytest.approx(best, rel=1e-2)


def test_a_problems_bounds_are_on_its_coefficients(sparsop):
    done = sparsop("solve", "cosspike", "--lambda", 1, "--lower", 0, "--out", "x.npy")
    assert "on the coefficients" in done.stderr
    assert sparsop.load("x").min() >= 0


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--loss l1", "--loss l1 needs --lambda"),
        ("--loss huber --sigma 1", "takes --lambda, not --sigma"),
        ("--loss poisson --tau 1", "takes --lambda, not --tau"),
        ("--delta 1", "--delta needs --loss huber"),
        ("--background 1", "--background needs --loss poisson"),
        ("--loss huber --lambda 1 --delta 0", "delta must be positive"),
        ("--loss poisson --lambda 1 --background -1", "not negative"),
        ("--lower 1 --upper 0", "the bounds cross"),
        ("--lower nan", "nan"),
        ("--lower b.npy", "holds 16 values, but 8 are needed"),
        ("--lower 0 --sigma 1 --lambda 1", "lambda"),
        ("--lower 0 --upper 1 --solver spgl1", "for this sum use auto"),
        ("--upper tops.npy --dual-out tops.npy", "would overwrite the input tops.npy (--upper)"),
    ],
)
def test_refusals(sparsop, words, cause):
    sparsop.save(A=A, b=B, tops=TOPS)
    sparsop.refuses(
        cause, *"solve --op A --let A=A.npy --b b.npy --out x.npy".split(), *words.split()
    )
