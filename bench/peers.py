"""The default solver beside Python's packages, at one accuracy that NumPy judges for both."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from statistics import geometric_mean, median
from typing import Any

import celer
import numpy as np
import pylops
import skglm
import sklearn.linear_model
import spgl1
from command import Array, Command, Problem, Solved, print_heading, print_row
from numpy.linalg import norm
from scipy.sparse.linalg import aslinearoperator
from scipy_operators import operator_of
from workloads import HDR, second_size

SPARCO = (
    "blocksig cosspike zsinspike gcosspike p3poly sgnspike zsgnspike blkheavi gausspike dcthdr "
    "angiogram phantom2 yinyang blurrycam blurspike classuncorr jitter"
)
LASSO_GAP = 1e-6
# A peer that needs longer is stopped, and the ratio is then a lower bound.
PATIENCE_SECONDS = 20
# The package has solved a problem if its error is below this.
WORST_ERROR = 1e-2

logging.getLogger("spgl1").setLevel(logging.ERROR)


@dataclass
class Posed:
    """A problem as the peers see it, with the checks that every answer goes through."""

    problem: Problem
    operator: Any
    b: Array
    sigma: float

    def error(self, x: Array, optimum: float) -> float:
        excess = norm(self.b - self.operator @ x) - self.sigma
        return float(
            max(abs(norm(x, 1) / optimum - 1), excess / max(self.sigma, norm(self.b) / 100))
        )

    def gap(self, penalty: float, x: Array, y: Array | None = None) -> float:
        """The dual vector is the solver's own, if it gives one, and otherwise the residual."""
        residual = self.b - self.operator @ x
        y = residual if y is None else y
        y = y * min(1, penalty / np.abs(self.operator.rmatvec(y)).max())
        objective = norm(residual) ** 2 / 2 + penalty * norm(x, 1)
        return float(1 - (np.vdot(self.b, y).real - norm(y) ** 2 / 2) / objective)


def pose(problem: Problem) -> Posed:
    b = problem.exported("b")
    return Posed(problem, operator_of(problem, b.dtype), b, problem.facts()["sigma"])


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    """The result and the median time. A short task is repeated, which also hides its warm-up."""
    times: list[float] = []
    while sum(times) < 1 and len(times) < 9:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return result, median(times)


def our_seconds(
    problem: Problem, passes: Callable[[Solved], bool], *options: object, first_digits: int = 1
) -> float:
    """At the loosest tolerance whose answer passes. Each run is a new process, with no warm-up."""
    for half_digits in range(2 * first_digits, 25):
        words = (*options, "--tol", 10 ** (-half_digits / 2))
        solved = problem.solve(*words)
        if not passes(solved):
            continue
        times = [solved.summary["seconds"]]
        while sum(times) < 1 and len(times) < 5:
            times.append(problem.solve(*words).summary["seconds"])
        return float(median(times))
    raise RuntimeError(f"{problem.name}: no tolerance gives the accuracy")


def our_lasso_seconds(posed: Posed, penalty: float) -> float:
    def passes(solved: Solved) -> bool:
        return posed.gap(penalty, solved.x, solved.y) <= LASSO_GAP

    return our_seconds(posed.problem, passes, "--lambda", penalty, first_digits=6)


@dataclass
class Race:
    theirs: float
    ours: float
    remark: str = ""
    is_bound: bool = False

    def ratio(self) -> str:
        return ("over " if self.is_bound else "") + f"{self.theirs / self.ours:.1f}"


def against_spgl1(posed: Posed) -> Race | None:
    is_complex = np.iscomplexobj(posed.b)
    (x, *_), theirs = timed(
        lambda: spgl1.spgl1(
            posed.operator, posed.b, sigma=posed.sigma, iter_lim=10_000, iscomplex=is_complex
        )
    )
    optimum = posed.problem.solve("--tol", 1e-6).summary["dual_objective"]
    # The reference is no better than this.
    error = max(posed.error(x, optimum), 2e-6)
    if error > WORST_ERROR:
        return None
    ours = our_seconds(posed.problem, lambda solved: posed.error(solved.x, optimum) <= error)
    return Race(theirs, ours, f"{error:.0e}")


class Stopwatch:
    """A callback that checks every tenth iterate, off the clock, and stops the run by raising."""

    def __init__(self, passes: Callable[[Array], bool]) -> None:
        self.passes = passes
        self.iterations = 0
        self.seconds = 0.0
        self.resumed = time.perf_counter()

    def __call__(self, x: Array) -> None:
        self.iterations += 1
        if self.iterations % 10 and self.iterations > 10:
            return
        self.seconds += time.perf_counter() - self.resumed
        if self.seconds > PATIENCE_SECONDS or self.passes(x):
            raise StopIteration
        self.resumed = time.perf_counter()


def against_fista(posed: Posed) -> Race:
    sigma = max(posed.sigma, 1e-3 * float(norm(posed.b)))
    penalty = posed.problem.solve("--sigma", sigma).summary["multiplier"]
    # Its step length is given to it for nothing.
    step = 1 / largest_squared_singular_value(posed)
    operator = pylops.aslinearoperator(posed.operator)
    fista = pylops.optimization.sparsity.fista
    fista(operator, posed.b, niter=2, eps=2 * penalty, alpha=step)
    # Left to itself, it first fills an array of ones as long as the limit on iterations.
    endless = {"niter": 10**9, "decay": np.broadcast_to(1.0, 10**9), "tol": -1}
    watch = Stopwatch(lambda x: posed.gap(penalty, x) <= LASSO_GAP)
    with suppress(StopIteration):
        fista(operator, posed.b, eps=2 * penalty, alpha=step, callback=watch, **endless)
    ours = our_lasso_seconds(posed, penalty)
    return Race(watch.seconds, ours, is_bound=watch.seconds > PATIENCE_SECONDS)


def largest_squared_singular_value(posed: Posed) -> float:
    """By the power method, which is exact at once where the rows are orthonormal."""
    y = np.random.default_rng(0).standard_normal(len(posed.b)).astype(posed.b.dtype)
    value = 0.0
    for _ in range(1000):
        y = posed.operator @ posed.operator.rmatvec(y / norm(y))
        if norm(y) < value * (1 + 1e-7):
            break
        value = float(norm(y))
    return 1.001 * value


def races(command: Command, seed: int, is_second_size: bool) -> Iterator[Problem]:
    for name in HDR:
        yield Problem(command, name, seed, second_size(name) if is_second_size else ())
    for name in [] if is_second_size else SPARCO.split():
        yield Problem(command, name, seed)


def report_matrix_free(command: Command, seed: int, *, is_second_size: bool) -> None:
    columns = "Its error", "spgl1, s", "Ours, s", "Ratio", "FISTA, s", "Ours, s", "Ratio"
    print_heading("Problem", *columns)
    ratios: tuple[list[float], list[float]] = [], []
    for problem in races(command, seed, is_second_size):
        posed = pose(problem)
        first, second = against_spgl1(posed), against_fista(posed)
        cells = [problem.name, first.remark if first else "unsolved"]
        for race, kept in zip((first, second), ratios, strict=True):
            cells += [f"{race.theirs:.3g}", f"{race.ours:.3g}", race.ratio()] if race else [""] * 3
            kept += [race.theirs / race.ours] if race else []
        print_row(cells)
    means = [f"{geometric_mean(kept):.1f}" for kept in ratios]
    print_row(["geometric mean", "", "", "", means[0], "", "", means[1]])


def regression_seconds(model: Any, matrix: Array, posed: Posed, penalty: float) -> float:
    """At the loosest tolerance whose answer passes; infinite where that takes too long."""

    def fit(scale: float, tolerance: float) -> Array:
        alpha = scale * penalty / len(posed.b)
        lasso = model(alpha=alpha, tol=tolerance, fit_intercept=False, max_iter=100_000)
        coefficients: Array = lasso.fit(matrix, posed.b).coef_
        return coefficients

    fit(10, 1e-4)
    for half_digits in range(10, 25):
        x, seconds = timed(partial(fit, 1, 10 ** (-half_digits / 2)))
        if posed.gap(penalty, x) <= LASSO_GAP:
            return seconds
        if seconds > PATIENCE_SECONDS / 2:
            break
    return float("inf")


def report_regression(command: Command, seed: int, *, is_second_size: bool) -> None:
    models = celer.Lasso, skglm.Lasso, sklearn.linear_model.Lasso
    print_heading("Problem", "celer, s", "skglm, s", "scikit-learn, s", "Ours, s", "Fastest / ours")
    for name in ("dense-lasso", "dense-lasso-0.01"):
        problem = Problem(command, name, seed, second_size(name) if is_second_size else ())
        matrix = np.asfortranarray(problem.dense())
        posed = Posed(problem, aslinearoperator(matrix), problem.exported("b"), 0)
        penalty = problem.facts()["lambda"]
        theirs = [regression_seconds(model, matrix, posed, penalty) for model in models]
        ours = our_lasso_seconds(posed, penalty)
        cells = [f"{time:.3g}" if np.isfinite(time) else "over 10" for time in (*theirs, ours)]
        print_row([name, *cells, f"{min(theirs) / ours:.1f}"])
