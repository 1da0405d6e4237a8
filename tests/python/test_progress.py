"""The progress line, and the summary in a notebook."""

import dataclasses
import io
import signal
import xml.etree.ElementTree as ET

import numpy as np
import pytest
import sparsop as so
from sparsop._progress import ProgressLine

A, DATA = so.heaviside(60), np.sin(np.arange(60.0))
RUNS = [
    lambda **more: so.solve(A, DATA, lam=0.1, **more),
    lambda **more: so.lstsq(A, DATA, solver="lsmr", **more),
    lambda **more: so.pareto(A, DATA, points=3, tau=5, **more),
]


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize("run", RUNS)
def test_a_pipe_gets_whole_lines_and_only_when_asked(run, capsys):
    quiet = run()
    assert capsys.readouterr() == ("", "")
    assert run(progress=True).products == quiet.products
    out, err = capsys.readouterr()
    assert (out, "\r" in err, err[-1]) == ("", False, "\n")
    assert err.startswith("iteration ")
    assert err.splitlines()[-1].startswith(f"{quiet.status} after {quiet.iterations} iterations")


@pytest.mark.parametrize(("kind", "lines"), [(Terminal, 40), (Notebook, 40), (io.StringIO, 5)])
def test_updates_are_throttled(kind, lines, monkeypatch):
    monkeypatch.setattr("sys.stderr", stream := kind())
    line = ProgressLine()
    for i in range(80):  # Ten seconds.
        line.update(so.Progress(i, i, i / 8, 1, 1, 1, 1, 0, 0))
    assert stream.getvalue().count("\n" if kind is io.StringIO else "\r") == lines


def test_a_terminal_is_redrawn_within_its_width(monkeypatch):
    monkeypatch.setattr("sys.stderr", stream := Terminal())
    monkeypatch.setenv("COLUMNS", "30")
    seen = []
    result = RUNS[0](progress=True, callback=lambda now: seen.append(now) or len(seen) < 3)
    *lines, last = stream.getvalue().split("\r")
    assert (result.status, len(seen)) == ("interrupted", 3)
    assert max(map(len, lines)) == 29
    assert (last[:11], last[-1]) == ("interrupted", "\n")


@pytest.mark.parametrize(
    ("kind", "callback"),
    [(ZeroDivisionError, lambda _: 1 / 0), (so.Interrupted, lambda _: signal.raise_signal(2))],
)
def test_the_line_is_ended_before_a_traceback(kind, callback, monkeypatch):
    monkeypatch.setattr("sys.stderr", stream := Terminal())
    with pytest.raises(kind):
        RUNS[0](progress=True, callback=callback)
    assert stream.getvalue().index("\n") == len(stream.getvalue()) - 1


def test_a_missing_or_closed_stream_costs_nothing(monkeypatch):
    closed = io.StringIO()
    closed.close()
    for stream in (None, closed):
        monkeypatch.setattr("sys.stderr", stream)
        assert RUNS[0](progress=True).status == "optimal"


@pytest.mark.parametrize("run", [*RUNS, lambda: so.svds(A, 2)])
def test_the_summary_in_a_notebook(run):
    result = dataclasses.replace(run(), message="<b>1 & 2", solver="<script>")
    page = ET.fromstring(result._repr_html_())
    assert "".join(page.find("p").itertext()) == f"{result.status}: <b>1 & 2"
    rows = {name.text: value.text for name, value in page.find("table")}
    assert (rows["solver"], rows["iterations"]) == ("<script>", str(result.iterations))


def test_the_summary_describes_long_arrays_and_lists():
    assert "float64 (60,)" in RUNS[0]()._repr_html_()
    assert "and 5 more" in so.pareto(so.eye(60), DATA, points=25)._repr_html_()
