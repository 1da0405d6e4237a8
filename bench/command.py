"""The built sparsop command, run in a scratch folder."""

import json
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]


@dataclass
class Solved:
    summary: dict[str, Any]
    x: Array
    y: Array


@dataclass
class Command:
    build: Path
    folder: Path
    threads: int = 1

    def words(self, *arguments: object) -> list[str]:
        return [str(self.build.resolve() / "bin/sparsop"), *map(str, arguments)]

    def run(self, *arguments: object) -> str:
        done = subprocess.run(
            self.words(*arguments), cwd=self.folder, capture_output=True, text=True, check=False
        )
        if done.returncode not in (0, 3):  # 3 is a run that ended short of its tolerance.
            raise RuntimeError(done.stderr)
        return done.stdout

    def json(self, *arguments: object) -> Any:
        return json.loads(self.run(*arguments, "--json"))

    def load(self, name: str) -> Array:
        values: Array = np.load(self.folder / f"{name}.npy")
        return values


@dataclass
class Problem:
    """A named problem at one seed and size."""

    command: Command
    name: str
    seed: int = 0
    settings: tuple[str, ...] = ()

    def words(self) -> list[object]:
        pairs = [word for setting in self.settings for word in ("--set", setting)]
        return [self.name, "--seed", self.seed, *pairs]

    def facts(self) -> Any:
        return self.command.json("show", *self.words())

    def exported(self, vector: str) -> Array:
        self.command.run("export", *self.words(), "--dir", ".")
        return self.command.load(vector)

    def apply(self, x: Array) -> Array:
        np.save(self.command.folder / "x.npy", x)
        self.command.run("apply", *self.words(), "--x", "x.npy", "--out", "product.npy")
        return self.command.load("product")

    def dense(self) -> Array:
        self.command.run("dense", *self.words(), "--out", "matrix.npy")
        return self.command.load("matrix")

    def solve(self, *options: object) -> Solved:
        outputs = ("--out", "x.npy", "--dual-out", "y.npy", "--threads", self.command.threads)
        summary = self.command.json("solve", *self.words(), *options, *outputs)
        return Solved(summary, self.command.load("x"), self.command.load("y"))


def print_row(cells: Iterable[object]) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_heading(*cells: str) -> None:
    print()
    print_row(cells)
    print("|---" * len(cells) + "|")
