"""The page of a result. tests/cli/test_pages.py has a browser draw such pages."""

import base64
import dataclasses
import html
import re
import struct
import zlib

import numpy as np
import pytest
import sparsop
from sparsop import _core
from sparsop._report import write_report

RANDOM = np.random.default_rng(2)


def levels_of(png):
    """Decodes an 8-bit PNG file, as its specification describes it."""
    width, height, _, colour_type = struct.unpack(">IIBB", png[16:26])
    channels = {0: 1, 2: 3}[colour_type]
    data, place = b"", 8
    while place < len(png):
        size, kind = struct.unpack(">I4s", png[place : place + 8])
        data += png[place + 8 : place + 8 + size] * (kind == b"IDAT")
        place += size + 12
    rows = np.frombuffer(zlib.decompress(data), np.uint8).reshape(height, -1)
    out = np.zeros((height + 1, (width + 1) * channels), int)
    for i, j in np.ndindex(height, width * channels):
        left, up, corner = out[i + 1, j], out[i, j + channels], out[i, j]
        paeth = min(left, up, corner, key=lambda value: abs(left + up - corner - value))
        guess = [0, left, up, (left + up) // 2, paeth][rows[i, 0]]
        out[i + 1, j + channels] = (int(rows[i, j + 1]) + guess) % 256
    return out[1:, channels:].reshape(height, width, channels).squeeze() / 255


def report_of(result, folder):
    """The page's text, and by title each figure's first picture or None."""
    write_report(result, folder / "page.html")
    page = html.unescape((folder / "page.html").read_text())
    figures = {}
    for title, drawing in re.findall("<figcaption>(.*?)</figcaption>(.*?)</figure>", page, re.S):
        picture = re.search('base64,(.*?)"', drawing)
        figures[title] = levels_of(base64.b64decode(picture[1])) if picture else None
    return page, figures


@pytest.fixture(scope="module")
def result():
    return sparsop.solve(RANDOM.standard_normal((8, 20)), np.ones(8), lam=0.1, history=True)


def test_a_signal_with_and_without_its_history(result, tmp_path):
    page, figures = report_of(result, tmp_path)
    assert list(figures) == ["Recovered", "Gap against products"]
    for words in [">optimal<", f"{result.objective:.8g}", f"{result.nonzeros} of 20"]:
        assert words in page
    assert "history=True" not in page
    page, figures = report_of(dataclasses.replace(result, history=[], status="limit"), tmp_path)
    assert list(figures) == ["Recovered"]
    assert "history=True" in page
    assert "Not proved optimal" in page


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize(
    ("shape", "dtype", "title", "index"),
    [
        ((5, 7), float, "Recovered", ...),
        ((5, 7), np.complex64, "Recovered (modulus)", ...),
        ((5, 7, 3), np.float32, "Recovered", ...),
        ((4, 5, 7), float, "Recovered [:, 2, :]", np.s_[:, 2]),
        ((4, 5, 7, 3), float, "Recovered [2, :, :, :]", 2),
    ],
)
def test_x_is_shown_by_its_shape(result, tmp_path, shape, dtype, title, index, order):
    levels = RANDOM.random(shape)
    shaped = dataclasses.replace(result, x=np.asarray(levels, dtype, order))
    np.testing.assert_allclose(report_of(shaped, tmp_path)[1][title], levels[index], atol=1 / 255)


def test_least_squares_and_the_pareto_curve(tmp_path):
    A, b = RANDOM.standard_normal((8, 5)), np.ones(8)
    _, figures = report_of(sparsop.lstsq(A, b, history=True), tmp_path)
    assert list(figures) == ["Recovered", "Backward error against products"]
    curve = sparsop.pareto(A.T, b[:5], points=4)
    page, figures = report_of(curve, tmp_path)
    assert "Pareto curve" in figures
    for point in curve.points:
        assert f"<td>{point.tau:.6g}</td><td>{point.sigma:.6g}</td><td>{point.lam:.4g}</td>" in page


def test_refusals_leave_no_file(result, tmp_path, monkeypatch):
    with pytest.raises(ValueError, match=r"must end in \.html"):
        write_report(result, tmp_path / "page.npy")
    with pytest.raises(ValueError, match="cannot write"):
        write_report(result, str(tmp_path / "absent" / "page.html"))
    with pytest.raises(TypeError, match="got SvdResult"):
        write_report(sparsop.svds(np.diag(np.arange(9.0)), 1), tmp_path / "page.html")
    monkeypatch.delattr(_core, "read_file")
    with pytest.raises(ImportError, match="built without"):
        write_report(result, tmp_path / "page.html")
    assert list(tmp_path.iterdir()) == []
