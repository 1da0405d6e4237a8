"""How --norm and its companions reach the solver."""

import numpy as np
import pytest

EYE = ("solve", "--op", "opEye(4)", "--b", "b.npy")
B = np.array([[3.0, 1], [0, -2], [-4, 2], [12, 0]])


@pytest.mark.parametrize(
    ("words", "value"),
    [
        ("--weights w.npy", 4 + 4 + 18 + 48),
        ("--norm group --groups g.npy", 30**0.5 + 148**0.5),
        ("--norm joint --weights w.npy", 10**0.5 + 4 + 3 * 20**0.5 + 48),
        ("--norm joint --shape 2x4", 30**0.5 + 148**0.5),
        ("--norm joint --norm-option cols=4", 30**0.5 + 148**0.5),
        ("--norm nuclear", np.linalg.norm(B, "nuc")),
        ("--norm tv --shape 2x2", (58**0.5 + 16 + 12) + (10**0.5 + 2 + 2)),
        ("--norm tv --shape 4", 23 + 9),
        ("--norm tv --shape 2x2 --norm-option axes=0", (3 + 16) + (3 + 2)),
        ("--norm tv --shape 2x2 --norm-option channel_axis=1", 265**0.5 + 13**0.5),
        ("--norm tv --shape 4x1 --analysis 2*opEye(4)", 2 * (23 + 9)),
        ("--analysis opDFT(4)", np.abs(np.fft.fft(B, axis=0, norm="ortho")).sum()),
    ],
)
def test_each_measurement_vector_gets_the_norm(sparsop, words, value):
    sparsop.save(b=B, w=[1, 2, 3, 4], g=[5, -5, 5, -5])
    assert sparsop.json(*EYE, *words.split())["objective"] == pytest.approx(value, rel=1e-4)


def test_the_help_describes_each_norm(sparsop):
    text = sparsop("solve", "--help").stdout
    assert "{l1,nonneg,group,joint,nuclear,tv}" in text
    assert "joint: the sum of the norms of the rows; options: cols" in text


def test_a_starting_point_may_have_the_shape(sparsop):
    sparsop.save(b=[1, 2, 3, 6], x0=[[1, 3], [2, 6]])
    summary = sparsop.json(*EYE, "--norm", "nuclear", "--shape", "2x2", "--x0", "x0.npy")
    assert (summary["objective"], summary["residual_norm"]) == pytest.approx((50**0.5, 0))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--norm group", "needs --groups"),
        ("--groups w.npy", "--groups needs --norm group"),
        ("--norm group --groups half.npy", "whole number, got 0.5"),
        ("--norm group --groups w.npy --weights short.npy", "4 groups but 3 weights"),
        ("--norm nuclear", "needs --shape"),
        ("--norm tv --shape 3x2", "has 6 entries, but there are 4"),
        ("--norm tv --shape 4x", "takes positive whole numbers"),
        ("--norm tv --shape 2x2x0", "takes positive whole numbers"),
        ("--norm tv", "needs --shape"),
        ("--norm tv --shape 2x2 --norm-option axes=2", "--norm-option axes"),
        ("--norm tv --shape 2x2 --norm-option axes=rows", "takes whole numbers"),
        ("--norm tv --shape 2x2 --norm-option channel_axis=0,1", "takes one of several axes"),
        ("--norm nuclear --shape 2x1x2", "must have two axes"),
        ("--shape 2x2", "--shape needs --norm joint, nuclear or tv"),
        ("--norm-option k=2", "unknown --norm l1 parameter 'k'; there are none"),
        ("--norm joint --norm-option cols=1.5", "cols must be a whole number"),
        ("--weights short.npy", "holds 3 values, but 4 are needed"),
        ("--weights complex.npy", "real numbers"),
        ("--signs w.npy", "must be -1, 0 or 1"),
        ("--norm nuclear --shape 2x2 --weights w.npy", "takes no --weights"),
        ("--analysis opEye(3)", "3 columns, but there are 4"),
        ("--analysis opEye(4) --solver spgl1", "use auto, nesta"),
        ("--analysis-dual-out u.npy", "needs --norm tv or --analysis"),
        ("--norm joint --solver homotopy", "does not take the norm joint; use auto, spgl1"),
        ("--solver fista", "fista takes lambda, not sigma; use auto, spgl1"),
        ("--solver fista --lambda 1 --option restart=never", "unknown restart 'never'"),
    ],
)
def test_refusals(sparsop, words, cause):
    sparsop.save(b=B[:, 0], w=[1, 2, 3, 4], short=[1, 2, 3], half=[0, 0.5, 1, 1], complex=[1j] * 4)
    sparsop.refuses(cause, *EYE, "--out", "x.npy", *words.split())
