"""What the default solver needs on the workloads and on Sparco's problems: products and memory."""

import bisect
import json
import os
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

from command import Command, Problem, Solved, print_heading, print_row
from numpy.linalg import norm

HDR = [f"hdr-{decibels}" for decibels in (20, 40, 60, 80, 100)]
SEEDS = range(3)


def second_size(name: str) -> tuple[str, ...]:
    if name.startswith(("hdr", "exact")):
        return ("n=65536",)
    return {
        "compressible": ("m=700", "n=2048"),
        "coherent": ("m=300", "n=900", "k=40"),
        "dense": ("m=1000", "n=5000", "k=100"),
        "blkheavi": ("n=256",),
    }[name.split("-")[0]]


def to_proof(problem: Problem) -> str:
    summary = problem.solve("--tol", 1e-6).summary
    return f"{summary['products']:.0f}" + ("" if summary["status"] == "optimal" else " (unproved)")


def least_budget(problem: Problem, is_accurate: Callable[[Solved], bool], tolerance: float) -> str:
    budgets = range(1, 256)

    def is_enough(budget: int) -> bool:
        return is_accurate(problem.solve("--max-products", budget, "--tol", tolerance))

    found = bisect.bisect(budgets, False, key=is_enough)
    return str(budgets[found]) if found < len(budgets) else f"over {budgets[-1]}"


def to_one_norm(problem: Problem) -> str:
    optimum = problem.solve("--tol", 1e-7).summary["dual_objective"]
    sigma = problem.facts()["sigma"]

    def is_accurate(solved: Solved) -> bool:
        fits = solved.summary["residual_norm"] <= 1.05 * sigma
        return bool(fits and abs(norm(solved.x, 1) - optimum) <= 1e-4 * optimum)

    return least_budget(problem, is_accurate, 1e-4)


def to_twelve_digits(problem: Problem) -> str:
    x0 = problem.exported("x0")
    return least_budget(problem, lambda solved: bool(norm(solved.x - x0) < 1e-12 * norm(x0)), 0)


def workloads() -> Iterator[tuple[str, str, Callable[[Problem], str]]]:
    for name in HDR:
        yield name, "one-norm within 1e-4", to_one_norm
    yield "exact-hdr", "x within 1e-12", to_twelve_digits
    compressible = [f"compressible-1e-{digits}" for digits in (2, 3, 4)]
    coherent = [f"coherent-{share}" for share in (0, 0.2, 0.4, 0.6, 0.8)]
    for name in [*HDR, "exact-32", "exact-16", *compressible, *coherent, "blkheavi"]:
        yield name, "`optimal` at 1e-6", to_proof


def report_products(command: Command) -> None:
    print_heading("Workload", "Accuracy", "Seeds 0, 1, 2", "At the second size")
    for name, accuracy, measure in workloads():
        counts = [
            ", ".join(measure(Problem(command, name, seed, size)) for seed in SEEDS)
            for size in ((), second_size(name))
        ]
        print_row([f"`{name}`", accuracy, *counts])


def report_memory(command: Command) -> None:
    print_heading("Problem", "n", "Products", "Peak memory, in vectors", "ns / (products n log2 n)")
    cases: list[tuple[str, int, tuple[str, ...]]]
    cases = [("hdr-60", power, ()) for power in (20, 22, 24)]
    # With this many rows it splits from the start, and soon holds all that it ever will.
    cases += [("hdr-60", 24, ("--set", f"m={3 * 2**22}", "--max-products", "30"))]
    for name, power, more in cases:
        size = "--set", f"n={2**power}", *more
        words = command.words("solve", name, *size, "--threads", command.threads)
        with subprocess.Popen([*words, "--json"], stdout=subprocess.PIPE) as child:
            assert child.stdout is not None
            summary = json.load(child.stdout)
            peak = 1024 * os.wait4(child.pid, 0)[2].ru_maxrss
        each = 1e9 * summary["seconds"] / (summary["products"] * 2**power * power)
        vectors = peak / (8 * 2**power)
        label = f"`{name}`" + (", m = 3n/4" if more else "")
        print_row([label, f"2^{power}", summary["products"], f"{vectors:.1f}", f"{each:.2f}"])


def report_sparco(command: Command, data: Path | None) -> None:
    """With a folder of data, a problem that reads files has a row for those too."""
    print_heading("Problem", "Status", "Products", "Seconds", "Last phase")

    def report(problem: Problem, *options: object) -> str:
        summary = problem.solve(*options).summary
        label = "" if summary["data"] == "generated" else f" ({summary['data']})"
        last = summary["phases"][-1]["name"]
        work = f"{summary['products']:.0f}", f"{summary['seconds']:.3g}"
        print_row([problem.name + label, summary["status"], *work, last])
        return str(summary["data"])

    for listed in command.json("list", "problems"):
        problem = Problem(command, listed["name"])
        if listed["set"] != "sparco" or report(problem) == "generated" or data is None:
            continue
        if all((data / file).exists() for file in problem.facts()["data_files"]):
            report(problem, "--data-dir", data.resolve())
