"""The command minimize."""

import json
import os
import pty
import signal
import subprocess

import numpy as np
import pytest
import scipy.io
import scipy.io.wavfile
from numpy.linalg import norm
from PIL import Image
from scipy.optimize import nnls
from sums import differences, huber, linear_optimum, poisson, smooth_optimum, square

RANDOM = np.random.default_rng(0)
A = RANDOM.random((16, 8))
B = A @ np.repeat([0.0, 1, 0.2, -0.3], 2) + 0.1 * RANDOM.standard_normal(16)
COUNTS = RANDOM.poisson(2 * abs(B)).astype(float)
D, NONE = differences(8), np.zeros((0, 8))
LET = ("--let", "A=A.npy", "--let", "b=b.npy", "--let", "c=c.npy")
SUM = "least_squares(A, b) + 0.2*total_variation(8) + nonnegative()"


@pytest.fixture
def minimize(sparsop):
    sparsop.save(A=A, b=B, c=COUNTS)
    return lambda *words, code=0: sparsop.json("minimize", *words, *LET, code=code)


@pytest.mark.parametrize(
    ("expression", "optimum"),
    [
        (SUM, lambda: smooth_optimum(square(B), A, 0.2 * D, 0)),
        ("least_squares(A, b) + nonnegative", lambda: nnls(A, B)[1] ** 2 / 2),
        ("least_squares(A, b) + one_norm/2", lambda: smooth_optimum(square(B), A, np.eye(8) / 2)),
        (
            "one_norm(A, b) + total_variation(8) + box(0, 0.5)",
            lambda: linear_optimum(A, B, D, 0, 0.5),
        ),
        (
            "huber(A, b, delta=0.1) + box([], 0.5)",
            lambda: smooth_optimum(huber(B, 0.1), A, NONE, None, 0.5),
        ),
        (
            "poisson(A, c, 0.5) + total_variation(8) + nonnegative",
            lambda: smooth_optimum(poisson(COUNTS, 0.5), A, D, 0),
        ),
        (
            "total_variation(8) + (two_norm(A, b) <= 1.5) + box(0, 1)",
            lambda: smooth_optimum(lambda _: 0, A, D, 0, 1, lambda x: 1.5 - norm(A @ x - B)),
        ),
    ],
)
def test_the_optimum_is_scipys(minimize, expression, optimum):
    summary, best = minimize(expression, "--tol", 1e-6), optimum()
    assert summary["status"] == "optimal"
    assert summary["objective"] == pytest.approx(best, rel=2e-5)
    assert summary["dual_objective"] <= best * (1 + 1e-7)


def test_the_summary_describes_x(sparsop, minimize):
    summary = minimize(SUM, "--out", "x.npy", "--history-out", "h.npy", "--report", "r.html")
    x = sparsop.load("x")
    fields = "status message solver objective dual_objective gap phases infeasibility terms"
    assert list(summary) == [*fields.split(), "products", "iterations", "seconds"]
    assert x.shape == (8,)
    assert x.min() >= 0
    values = [term["value"] for term in summary["terms"]]
    assert values == pytest.approx([square(B)(A @ x), 0.2 * norm(D @ x, 1), 0])
    assert summary["terms"][0]["name"] == "least_squares(A, b)"
    assert sparsop.load("h").shape[1] == 6
    assert "least_squares(A, b)" in (sparsop.folder / "r.html").read_text()
    text = sparsop("minimize", SUM, *LET).stdout
    assert "3 terms, 8 real unknowns" in text
    assert "nonnegative()" in text


def test_every_listed_solver_runs(sparsop, minimize):
    best = nnls(A, B)[1] ** 2 / 2
    for solver in sparsop.json("list", "sum-solvers"):
        assert solver["summary"] in sparsop("list", "solvers").stdout
        summary = minimize("least_squares(A, b) + nonnegative", "--solver", solver["name"])
        assert summary["solver"] == solver["name"]
        assert summary["objective"] == pytest.approx(best, rel=2e-4)
    assert "huber(K, b, delta=1)" in [term["usage"] for term in sparsop.json("list", "terms")]


def test_budgets_and_no_proof(sparsop, minimize):
    assert minimize(SUM, "--no-proof")["status"] == "converged"
    words = ("--max-iterations", 0, "--out", "x.npy")
    summary = minimize("poisson(A, c) + box(-2, -1)", *words, code=3)
    assert summary["objective"] is None
    assert sparsop.load("x").shape == (8,)


@pytest.mark.parametrize("name", ["s.npz", "s.mat", "s.h5"])
def test_a_state_resumes_in_place(minimize, name):
    words = (SUM, "--solver", "chambolle_pock", "--state-out", name)
    first = minimize(*words, "--tol", 1e-7)
    second = minimize(*words, "--start", name)
    assert second["status"] == "optimal"
    assert second["products"] < first["products"] / 5


def test_the_state_holds_a_certificate(sparsop, minimize):
    summary = minimize("least_squares(A, b) + one_norm/2 + nonnegative", "--state-out", "s.npz")
    state = np.load(sparsop.folder / "s.npz")
    assert sorted(state) == ["u1", "u2", "u3", "x"]
    u1, u2, u3 = state["u1"], state["u2"], state["u3"]
    assert norm(A.T @ u1 + u2 + u3) <= 1e-9
    assert abs(u2).max() <= 0.5 + 1e-12
    assert u3.max() <= 0
    assert -(u1 @ u1) / 2 - u1 @ B == pytest.approx(summary["dual_objective"], rel=1e-8)


def test_precision_and_field_are_the_datas(sparsop, minimize):
    for data, words, kind in [
        (np.float32(B), (), np.float32),
        (np.float32(B), ("--precision", "double"), np.float64),
        (B, ("--precision", "single"), np.float32),
        (B * 1j, (), np.complex128),
    ]:
        sparsop.save(b=data)
        minimize("least_squares([], b) + one_norm/2", "--out", "x.npy", *words)
        x = sparsop.load("x")
        assert x.dtype == kind
        np.testing.assert_allclose(x, data * np.maximum(1 - 0.5 / abs(data), 0), atol=1e-5)


@pytest.mark.parametrize("shape", [(6, 4), (6, 4, 3)])
def test_a_picture_keeps_its_shape_and_levels(sparsop, shape):
    pixels = np.random.default_rng(1).integers(0, 200, shape, np.uint8)
    Image.fromarray(pixels).save(sparsop.folder / "in.png")
    words = "--let b=in.png --colour --out x.npy --signal-out out.png --report r.html"
    sparsop("minimize", "least_squares([], b) + box(0.2, 0.6)", "--tol", 1e-10, *words.split())
    np.testing.assert_allclose(sparsop.load("x"), np.clip(pixels / 255, 0.2, 0.6), atol=1e-5)
    np.testing.assert_array_equal(Image.open(sparsop.folder / "out.png"), np.clip(pixels, 51, 153))


@pytest.mark.parametrize("shape", [(40,), (40, 2)])
def test_a_sound_keeps_its_rate_and_channels(sparsop, shape):
    samples = np.random.default_rng(1).uniform(-1, 1, shape).astype(np.float32)
    scipy.io.wavfile.write(sparsop.folder / "in.wav", 11025, samples)
    words = "--let b=in.wav --signal-out out.wav --report r.html"
    sparsop("minimize", "least_squares([], b) + box(-0.5, 0.5)", "--tol", 1e-6, *words.split())
    rate, written = scipy.io.wavfile.read(sparsop.folder / "out.wav")
    assert rate == 11025
    np.testing.assert_allclose(written / abs(written).max(), np.clip(2 * samples, -1, 1), atol=5e-3)


def test_a_term_or_the_option_gives_the_shape(sparsop, minimize):
    minimize("least_squares(A, b) + total_variation([2 4])", "--out", "x.npy", "--report", "r.html")
    assert sparsop.load("x").shape == (2, 4)
    minimize("least_squares(A, b) + total_variation([2 4])", "--x0", "x.npy", "--out", "x.npy")
    minimize(SUM, "--shape", "4x2", "--signal-out", "x.png")
    assert Image.open(sparsop.folder / "x.png").size == (2, 4)
    minimize("logistic(A, [opOnes(8, 1); -opOnes(8, 1)] * 1) + one_norm", "--report", "r.html")


def test_a_problem_with_a_sum(sparsop):
    words = ("photons", "--max-products", 20)
    summary = sparsop.json(
        "minimize", *words, "--signal-out", "s.png", "--report", "r.html", code=3
    )
    assert len(summary["terms"]) > 1
    assert summary["data"] == "generated"
    assert "'minimize photons' poses the whole sum" in sparsop("solve", *words, code=3).stdout


def test_ctrl_c_keeps_the_best_point(sparsop):
    b = np.random.default_rng(2).random((300, 300))
    sparsop.save(b=b)
    expression = "one_norm([], b) + total_variation(size(b)) + box(0, 1)"
    words = ["--let", "b=b.npy", "--tol", "1e-13", "--max-time", "60", "--out", "x.npy", "--json"]
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [sparsop.program, "minimize", expression, *words],
        cwd=sparsop.folder,
        stdout=subprocess.PIPE,
        stderr=terminal,
    ) as run:
        os.close(terminal)
        assert b"products" in os.read(screen, 1000)
        run.send_signal(signal.SIGINT)
        summary = json.loads(run.stdout.read())
    os.close(screen)
    assert (run.returncode, summary["status"]) == (3, "interrupted")
    assert abs(sparsop.load("x") - b).sum() == pytest.approx(summary["terms"][0]["value"])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["one_norm() + 1"], "position 12 of the expression"),
        (["one_norm()"], "gives the size of x"),
        (["jitter"], "--let applies to an expression"),
        ([SUM, "--set", "n=1"], "--set applies to a problem"),
        ([SUM, "--solver", "spgl1"], "for this sum use auto"),
        ([SUM, "--option", "nothing=1"], "nothing"),
        ([SUM, "--shape", "3x3"], "has 9 entries, but there are 8"),
        ([SUM, "--x0", "b.npy"], "holds 16 entries"),
        ([SUM, "--out", "b.npy"], "would overwrite the input b.npy (--let b)"),
        ([SUM, "--state-out", "s.npy"], "needs a whole .npz, .mat or .h5 file"),
        ([SUM, "--state-out", "s.npz:x"], "needs a whole .npz, .mat or .h5 file"),
        ([SUM, "--start", "absent.npz"], "no such file"),
        ([SUM, "--start", "short.npz"], "a dual for each term: x, u1, u2, u3"),
        ([SUM, "--start", "short.npz", "--x0", "b.npy"], "excludes"),
        (
            [SUM, "--start", "short.npz", "--state-out", "short.npz", "--out", "short.npz:z"],
            "short.npz",
        ),
        ([SUM, "--start", "more.mat", "--state-out", "more.mat"], "would overwrite the input"),
        ([SUM, "--start", "more.mat", "--out", "more.mat"], "would overwrite the input"),
        ([SUM, "--signal-out", "x.png"], "the signal is no picture"),
    ],
)
def test_refusals(sparsop, words, cause):
    sparsop.save(A=A, b=B, c=COUNTS)
    np.savez(sparsop.folder / "short.npz", x=np.ones(8), u1=B)
    scipy.io.savemat(
        sparsop.folder / "more.mat", dict.fromkeys(["x", "u1", "u2", "u3", "notes"], B)
    )
    sparsop.refuses(cause, "minimize", *words, *LET)


def test_a_problem_without_a_sum_is_refused(sparsop):
    sparsop.refuses("use 'solve jitter'", "minimize", "jitter")
