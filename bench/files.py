"""How the cost of reading a text file grows with its size."""

import os
import subprocess
from collections.abc import Callable
from pathlib import Path

import numpy as np
from command import Command, print_heading, print_row

BATCH = 100_000


def table(width: int, between: str = ",", mark: str = ".") -> Callable[[Path, int], None]:
    def write(path: Path, count: int) -> None:
        rows = np.random.default_rng(0).standard_normal((BATCH // width, width))
        text = "".join(between.join(f"{x:.9g}" for x in row) + "\n" for row in rows)
        with path.open("w") as file:
            file.writelines([text.replace(".", mark)] * (count // BATCH))

    return write


def one_row(path: Path, count: int) -> None:
    text = " ".join(f"{x:.9g}" for x in np.random.default_rng(0).standard_normal(BATCH)) + " "
    with path.open("w") as file:
        file.writelines([text] * (count // BATCH))


def market(path: Path, count: int) -> None:
    random = np.random.default_rng(0)
    side = count // 10
    with path.open("w") as file:
        file.write(f"%%MatrixMarket matrix coordinate real general\n{side} {side} {count}\n")
        for _ in range(count // BATCH):
            places = random.integers(1, side, (BATCH, 2)).tolist()
            entries = zip(places, random.standard_normal(BATCH).tolist(), strict=True)
            file.writelines(f"{i} {j} {x:.9g}\n" for (i, j), x in entries)


def cost(command: Command, path: Path) -> tuple[float, float]:
    """The least processor time of three runs, and the peak of memory in MB, by GNU time."""
    words = ["time", "-f", "%U %S %M", *command.words("show", "--op", "1", "--let", f"A={path}")]
    alone = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    runs = [subprocess.run(words, capture_output=True, check=True, env=alone) for _ in range(3)]
    figures = [[float(word) for word in run.stderr.split()] for run in runs]
    return min((user + system, peak / 1024) for user, system, peak in figures)


def report(command: Command) -> None:
    print_heading("File", "10^6 numbers: s, MB", "10^7: s, MB", "Growth of time", "Of memory")
    for name, file, write in [
        ("one column", "a.csv", table(1)),
        ("100 columns", "a.csv", table(100)),
        ("100 columns, decimal commas", "a.csv", table(100, ";", ",")),
        ("one row", "a.txt", one_row),
        ("Matrix Market, entries in random order", "a.mtx", market),
    ]:
        costs = []
        for count in (10**6, 10**7):
            write(command.folder / file, count)
            costs.append(cost(command, command.folder / file))
        growth = [f"{large / small:.1f}" for small, large in zip(*costs, strict=True)]
        print_row([name, *(f"{seconds:.2f}, {peak:.0f}" for seconds, peak in costs), *growth])
