"""Runs the benchmarks of a build folder and prints Markdown tables."""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path

import files
import kernels
import peers
import ranks
import scipy.fft
import shaped
import workloads
from command import Command
from threadpoolctl import threadpool_limits

PACKAGES = "numpy scipy PyWavelets spgl1 pylops celer skglm scikit-learn"


def program(name: str, build: Path, *arguments: str, threads: int | None = 1) -> None:
    limit = {"OPENBLAS_NUM_THREADS": str(threads)} if threads else {}
    print(flush=True)
    subprocess.run([build / f"bin/bench_{name}", *arguments], check=True, env=os.environ | limit)


def against_peers(command: Command, seed: int, *, is_second_size: bool) -> None:
    print(", ".join(f"{name} {version(name)}" for name in PACKAGES.split()))
    with threadpool_limits(command.threads), scipy.fft.set_workers(command.threads):
        peers.report_matrix_free(command, seed, is_second_size=is_second_size)
        peers.report_regression(command, seed, is_second_size=is_second_size)


def benchmarks(command: Command, given: argparse.Namespace) -> dict[str, Callable[[], None]]:
    build = command.build
    return {
        "kernels": partial(kernels.report, build),
        "shaped": partial(shaped.report, build),
        **{name: partial(program, name, build) for name in ["overhead", "growth", "convolution"]},
        "threads": partial(program, "threads", build, threads=None),
        "products": partial(workloads.report_products, command),
        "memory": partial(workloads.report_memory, command),
        "mpi": partial(ranks.report, build),
        "files": partial(files.report, command),
        "problems": partial(workloads.report_sparco, command, given.data_dir),
        "peers": partial(against_peers, command, given.seed, is_second_size=given.second_size),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("only", nargs="?", help="one benchmark, or papers with its own options")
    if sys.argv[2:3] == ["papers"]:  # It takes long, so it runs only when named.
        program("papers", Path(sys.argv[1]), *sys.argv[3:])
        return
    parser.add_argument("--seed", type=int, default=0, help="for peers")
    parser.add_argument("--second-size", action="store_true", help="for peers: smaller workloads")
    parser.add_argument("--threads", type=int, default=1, help="for the solvers, ours and theirs")
    parser.add_argument("--data-dir", type=Path, help="for problems: Sparco's data files")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        known = benchmarks(Command(given.build, Path(folder), given.threads), given)
        if given.only and given.only not in known:
            parser.error(f"choose among {', '.join(known)} and papers")
        for name in [given.only] if given.only else known:
            known[name]()


if __name__ == "__main__":
    main()
