"""Two ranks against one, and what the solvers and operators hand to MPI."""

import json
import os
import statistics
import subprocess
from pathlib import Path

ROUNDS = 5
AS_ROOT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}


def output_on(ranks: int, build: Path, *arguments: str) -> str:
    command = ["mpirun", "--oversubscribe", "-np", str(ranks), build / "bin/bench_mpi", *arguments]
    environment = os.environ | AS_ROOT | {"OPENBLAS_NUM_THREADS": "1"}
    return subprocess.check_output(list(map(str, command)), env=environment, text=True)


def report_scaling(build: Path) -> None:
    print("\n| Blocks | Products | One rank, s | One / two | One rank, MB | Each of two / one |")
    print("|---|---|---|---|---|---|")
    for blocks in ("2", "16", "256"):
        pairs = [
            [json.loads(output_on(ranks, build, "solve", blocks)) for ranks in (1, 2)]
            for _ in range(ROUNDS)
        ]
        one, two = pairs[0]
        if one["status"] != "optimal" or two["status"] != "optimal":
            raise RuntimeError(f"a run was not optimal: {one}, {two}")
        ratios = [alone["seconds"] / shared["seconds"] for alone, shared in pairs]
        cells = [
            blocks,
            f"{one['products']}, {two['products']}",
            f"{statistics.median(alone['seconds'] for alone, _ in pairs):.2f}",
            f"{statistics.median(ratios):.2f}, {min(ratios):.2f} to {max(ratios):.2f}",
            f"{one['megabytes']:.0f}",
            f"{two['megabytes'] / one['megabytes']:.0%}",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)


def report(build: Path) -> None:
    report_scaling(build)
    for size in (2**16, 2**20):
        print(output_on(2, build, "iterations", str(size)), end="")
    for ranks in (2, 4, 8):
        print(output_on(ranks, build, "products"), end="")
