"""Seeded problems for every solver, form, gauge, precision and start, each result checked again.

`./run sweep [COUNT [FIRST]]` runs it and prints the statuses, and then the faults.
"""

import sys
from collections import Counter
from dataclasses import dataclass
from multiprocessing import Pool

import awkward
import numpy as np
import sparsop
from recheck import Definition, Recheck, norm
from sparsop import gauges

SOLVERS = sparsop.list_solvers()
#: As fractions of |b|, of the planted k(x), and of the least lambda for which x = 0.
SIGMAS = [0, 0, 0, 1e-14, 1e-9, 1e-6, 1e-3, 0.01, 0.1, 0.5, 1 - 1e-6, 1 - 1e-10, 1 - 1e-12, 1, 2]
TAUS = [0, 1e-12, 1e-6, 0.01, 0.5, 0.5, 0.999, 1, 1.5, 1e8]
LAMBDAS = [0, 0, 1e-15, 1e-10, 1e-6, 1e-3, 0.01, 0.1, 0.5, 1 - 1e-12, 1, 1e8]
TOLERANCES = {
    np.float64: [1e-2, 1e-4, 1e-4, 1e-6, 1e-9, 1e-13],
    np.float32: [1e-2, 1e-4, 1e-4, 1e-6],
}


def pick(random, choices):
    return choices[random.integers(len(choices))]


def sides(n):
    rows = max(d for d in range(1, int(n**0.5) + 1) if n % d == 0)
    return rows, n // rows


def differences(n):
    return np.diag((np.arange(n) < n - 1).astype(float)) @ (np.eye(n, k=1) - np.eye(n))


def total_variation(n):
    rows, cols = sides(n)
    W = np.vstack(
        [np.kron(np.eye(cols), differences(rows)), np.kron(differences(cols), np.eye(rows))]
    )
    return gauges.total_variation((rows, cols)), Definition(np.tile(np.arange(n), 2), analysis=W)


def two_norm():
    def nearest(x, radius):
        return x if norm(x) <= radius else x * float(radius / norm(x))

    return gauges.from_functions(norm, norm, nearest, lambda x, step: x - nearest(x, step))


def make_gauge(random, name, n, columns):
    """The library's gauge, and its definition."""

    def weights(count):
        decades = pick(random, [1, 3, 6])
        return 10 ** random.uniform(-decades, decades, count)

    match name:
        case "weights":
            w = weights(n)
            return gauges.one_norm(w), Definition(weights=w)
        case "nonneg":
            return gauges.nonnegative(), Definition(signs=1.0)
        case "signs":
            signs, w = random.integers(-1, 2, n), weights(n)
            return gauges.sign_restricted(signs, gauges.one_norm(w)), Definition(
                None, w, None, signs
            )
        case "group":
            labels = random.integers(0, 1 + n // 2, n)
            w = weights(len(np.unique(labels)))
            return gauges.group_norm(labels, w), Definition(labels, w)
        case "joint":
            return gauges.joint_norm(columns), Definition(np.tile(np.arange(n), columns))
        case "nuclear":
            return gauges.nuclear_norm(sides(n)), Definition(shape=sides(n))
        case "custom":
            return two_norm(), Definition(np.zeros(n))
        case "tv":
            return total_variation(n)
        case "analysis":
            frame = random.standard_normal((pick(random, [1 + n // 2, n, 2 * n]), n))
            curvature = np.diff(np.eye(n), 2, axis=0) if n > 2 else frame
            W = pick(random, [frame, frame, curvature, weights(n)[:, None] * np.eye(n)])
            return gauges.analysis_norm(W), Definition(analysis=W)
    return gauges.one_norm(), Definition()


def make_signal(random, draw, matrix, columns):
    n = matrix.shape[1]
    shapes = {
        "sparse": lambda: draw(n, columns) * (random.random((n, 1)) < 0.25),
        "spread": lambda: draw(n, columns) * 10 ** random.uniform(-4, 4, (n, 1)),
        "alternating": lambda: np.outer((-1.0) ** np.arange(n), np.ones(columns)),
        "step": lambda: np.outer(np.arange(n) >= n // 2, np.ones(columns)),
        "constant": lambda: np.ones((n, 1)) * draw(columns),
        "faint": lambda: np.outer(np.linalg.svd(matrix, False)[2][-1].conj(), draw(columns)),
    }
    return shapes[pick(random, ["sparse", "sparse", *shapes])]()


@dataclass
class Case:
    matrix: np.ndarray
    b: np.ndarray
    definition: Definition
    form: str
    value: float
    #: The arguments of both `solve` and `certify`, and those of `solve` alone.
    problem: dict
    method: dict
    start: str
    label: str


def make_case(seed):
    random = np.random.default_rng([seed, 1])
    solver = SOLVERS[0] if random.random() < 0.4 else pick(random, SOLVERS)
    form = pick(random, solver.formulations).replace("lambda", "lam")
    names = [name for name in [*solver.norms, *solver.features] if name != "complex"]
    name = pick(random, names + 2 * [each for each in names if each in ("tv", "analysis")])
    is_complex = "complex" in solver.features and name not in ("nonneg", "signs")
    is_complex = is_complex and random.random() < 0.2
    draw = awkward.drawing(random, is_complex)
    kind = pick(random, awkward.KINDS + awkward.HARD_KINDS)
    m = random.integers(2, 13)
    matrix = kind(draw, random, m, m + random.integers(0, 13))
    matrix = matrix * pick(random, [1, 10 ** random.uniform(-5, 5)])
    columns = random.integers(1, 4) if name == "joint" else 1
    gauge, definition = make_gauge(random, name, matrix.shape[1], columns)

    planted = make_signal(random, draw, matrix, columns) * pick(random, [1, 1, 1e-4, 1e4])
    planted = definition.in_cone(planted.ravel(order="F")).reshape(planted.shape, order="F")
    b = matrix @ planted
    noise = pick(random, [0, 0, 0, 1e-8, 1e-3, 1]) * (np.abs(b).max() or 1)
    real = pick(random, [np.float64, np.float64, np.float32])
    b = (b + noise * draw(*b.shape)).astype(
        np.result_type(real, np.complex64) if is_complex else real
    )
    correlations = (matrix.conj().T @ b).ravel(order="F")
    if form == "sigma":
        value = pick(random, SIGMAS) * norm(b)
    elif form == "tau":
        value = pick(random, TAUS) * (definition.value(planted.ravel(order="F")) or 1)
    elif definition.analysis is None:
        value = pick(random, LAMBDAS) * definition.polar(correlations)
    else:
        value = pick(random, LAMBDAS) * np.abs(correlations).max()

    start = pick(random, ["cold", "cold", "planted", "exact", "far", "far"])
    distance = pick(random, [1e2, 1e4, 1e8]) * (np.abs(planted).max() or 1)
    far = distance * pick(random, [np.ones(planted.shape), draw(*planted.shape)])
    x0 = {"planted": planted, "far": far}.get(start)
    budget = random.integers(0, 60) if random.random() < 0.1 else 20_000
    return Case(
        matrix,
        b,
        definition,
        form,
        float(value),
        problem={form: float(value), "gauge": gauge, "tol": pick(random, TOLERANCES[real])},
        method={"solver": solver.name, "x0": x0, "max_products": budget},
        start=start,
        label=f"{solver.name} {form} {name} {kind.__name__} {b.dtype} {start}",
    )


def solve(case):
    result = sparsop.solve(case.matrix, case.b, **case.problem, **case.method)
    if case.start != "exact":
        return result
    return sparsop.solve(case.matrix, case.b, **case.problem, **case.method | {"x0": result.x})


def faults_of(case, result):
    tol = case.problem["tol"]
    yield from Recheck(
        case.matrix, case.b, case.definition, case.form, case.value, tol, result
    ).faults()
    if result.products > case.method["max_products"]:
        yield f"it took {result.products} products"
    proof = sparsop.certify(case.matrix, case.b, result.x, result.y, u=result.u, **case.problem)
    if result.status in ("optimal", "infeasible") and not getattr(proof, result.status):
        yield f"certify does not find it {result.status}"
    if (proof.objective, proof.residual_norm) != (result.objective, result.residual_norm):
        yield f"certify finds other figures: {proof}"


def cause_of_refusal(case):
    """Words from the error, where the manual says that the problem is refused."""
    if case.method["solver"] == "l1ls" and case.value == 0:
        return "lambda"
    peaks = [np.abs(v).max() for v in (case.b, case.matrix.conj().T @ case.b)]
    return "workable range" if np.finfo(case.b.dtype).bits == 32 and min(peaks) < 1e-24 else None


def examine(seed):
    """The status, and what is wrong."""
    case = make_case(seed)
    try:
        result = solve(case)
    except ValueError as error:
        if (cause := cause_of_refusal(case)) and cause in str(error):
            return "refused", []
        return "error", [f"{seed} ({case.label}): {error}"]
    return result.status, [f"{seed} ({case.label}): {each}" for each in faults_of(case, result)]


def run(seeds, apply=map):
    statuses, faults = Counter(), []
    for status, found in apply(examine, seeds):
        statuses[status] += 1
        faults += found
    return statuses, faults


def main(count=20_000, first=0):
    with Pool() as pool:
        statuses, faults = run(
            range(first, first + count), lambda f, seeds: pool.imap(f, seeds, 50)
        )
    print(dict(statuses), *faults, f"{count} problems, {len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
