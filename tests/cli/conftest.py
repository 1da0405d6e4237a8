"""Runs the built command in a fresh folder, and judges its results with NumPy."""

import json
import os
import subprocess
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest


class Command:
    def __init__(self, folder):
        self.folder = folder
        self.program = os.environ["SPARSOP"]

    def __call__(self, *arguments, code=0):
        words = [self.program, *map(str, arguments)]
        done = subprocess.run(words, cwd=self.folder, capture_output=True, text=True, check=False)
        assert code is None or done.returncode == code, done.stdout + done.stderr
        return done

    def json(self, *arguments, code=0):
        done = self(*arguments, "--json", code=code)
        assert done.stderr == ""
        return json.loads(done.stdout)

    def save(self, **arrays):
        for name, values in arrays.items():
            np.save(self.folder / f"{name}.npy", values)

    def load(self, name):
        return np.load(self.folder / f"{name}.npy")

    def solve(self, *arguments, code=0):
        """The summary, x and y."""
        outputs = ("--out", "x.npy", "--dual-out", "y.npy")
        return self.json("solve", *arguments, *outputs, code=code), self.load("x"), self.load("y")

    def export(self, *problem):
        """What `show` says, with the vectors b and signal, and x0 or None."""
        (self.folder / "x0.npy").unlink(missing_ok=True)
        self("export", *problem, "--dir", ".")
        facts = json.loads((self.folder / "problem.json").read_text())
        x0 = self.load("x0") if (self.folder / "x0.npy").exists() else None
        return SimpleNamespace(b=self.load("b"), signal=self.load("signal"), x0=x0, facts=facts)

    def apply(self, vector, *target):
        self.save(vector=vector)
        self("apply", *target, "--x", "vector.npy", "--out", "product.npy")
        return self.load("product")

    def solve_matrix(self, matrix, b, *arguments, code=0):
        self.save(A=matrix, b=b)
        return self.solve("--op", "A", "--let", "A=A.npy", "--b", "b.npy", *arguments, code=code)

    def refuses(self, cause, *arguments):
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        done = self(*arguments, code=2)
        assert cause in done.stderr
        assert done.stdout == ""
        assert {path: path.read_bytes() for path in self.folder.iterdir()} == before


@pytest.fixture
def sparsop(tmp_path, monkeypatch):
    monkeypatch.delenv("SPARSOP_DATA", raising=False)
    return Command(tmp_path)


@pytest.fixture
def host(sparsop):
    """The command as host.cpp offers it, with problems and solvers of its own."""
    command = Command(sparsop.folder)
    command.program = Path(command.program).with_name("test_host")
    return command
