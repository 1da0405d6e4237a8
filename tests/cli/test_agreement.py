"""Every convex solver reaches the optimum of an independent solver, with a proof, at any scale."""

import json
import os
import subprocess
from dataclasses import dataclass, field
from functools import cache

import numpy as np
import pytest
from certificate import gap_if_feasible
from gauges import Groups, Nuclear, cone_optimum, one_norm
from numpy.linalg import norm
from scipy.fft import dct
from scipy.optimize import linprog

LISTING = [os.environ["SPARSOP"], "list", "solvers", "--json"]
SOLVERS = [s for s in json.loads(subprocess.check_output(LISTING)) if s["convex"]]
SCALES = [1e-8, 1.0, 1e8]
TOLERANCE = 1e-6
M, N = 18, 36


@dataclass
class Case:
    matrix: np.ndarray
    b: np.ndarray
    gauge: object
    needs: set
    words: str = ""
    files: dict = field(default_factory=dict)
    expression: str = "A"
    vectors: int = 1


def differences(rows, cols):
    def along(n):
        return np.vstack([np.diff(np.eye(n), axis=0), np.zeros(n)])

    return np.vstack([np.kron(np.eye(cols), along(rows)), np.kron(along(cols), np.eye(rows))])


@cache
def cases():
    random = np.random.default_rng(4)
    normal = random.standard_normal
    matrix, x0 = normal((M, N)), np.abs(normal(N)) * (random.random(N) < 0.2)
    b = matrix @ x0 + 0.3 * normal(M)
    rows = random.permutation(N)[:M]
    partial = dct(np.eye(N), norm="ortho", axis=0)[rows]
    tight = {"expression": f"opRestriction({N}, rows) * opDCT({N})"}
    weights, signs = random.uniform(0.2, 5, N), random.integers(-1, 2, N) * (x0 == 0)
    labels = random.permutation(N) % 9 * 3 - 4
    groups = [np.flatnonzero(labels == label) for label in np.unique(labels)]
    image = np.kron([[1, 3], [2, 0]], np.ones((2, 4)))
    variation = Groups([[i, i + 32] for i in range(32)], analysis=differences(4, 8))
    frame = np.vstack([np.eye(N), dct(np.eye(N), norm="ortho", axis=0)])
    deficient = normal((N - 4, N))
    tall = normal((30, 12))
    plain = one_norm(N)
    return {
        "l1": Case(matrix, b, plain, {"l1"}),
        "orthonormal rows": Case(partial, b, plain, {"l1"}, files={"rows": rows + 1}, **tight),
        "tall": Case(tall, tall @ normal(12), one_norm(12), {"l1"}),
        "repeated columns": Case(matrix[:, np.arange(N) % 24], b, plain, {"l1"}),
        "complex": Case(matrix + 1j * normal((M, N)), b + 1j * normal(M), plain, {"complex"}),
        "weights": Case(
            matrix, b, one_norm(N, weights=weights), {"weights"}, "--weights w.npy", {"w": weights}
        ),
        "nonneg": Case(matrix, b, one_norm(N, signs=1), {"nonneg"}, "--norm nonneg"),
        "signs and weights": Case(
            matrix,
            b,
            one_norm(N, weights=weights, signs=signs),
            {"signs", "weights"},
            "--signs s.npy --weights w.npy",
            {"s": signs, "w": weights},
        ),
        "group": Case(
            matrix,
            b,
            Groups(groups, weights[:9]),
            {"group"},
            "--norm group --groups g.npy --weights w.npy",
            {"g": labels, "w": weights[:9]},
        ),
        "joint": Case(
            matrix[:9, :18],
            normal(27),
            Groups([[i, i + 18, i + 36] for i in range(18)]),
            {"joint"},
            "--norm joint",
            vectors=3,
        ),
        "nuclear": Case(matrix, b, Nuclear((4, 9)), {"nuclear"}, "--norm nuclear --shape 4x9"),
        "tv": Case(
            matrix[:, :32],
            matrix[:, :32] @ image.ravel("F"),
            variation,
            {"tv"},
            "--norm tv --shape 4x8",
        ),
        "tight frame": Case(
            partial,
            b,
            one_norm(2 * N, analysis=frame),
            {"analysis"},
            f"--analysis [opEye({N});opDCT({N})]",
            {"rows": rows + 1},
            **tight,
        ),
        "analysis with a null space": Case(
            matrix,
            b,
            one_norm(N - 4, analysis=deficient),
            {"analysis"},
            "--analysis W",
            {"W": deficient},
        ),
    }


@cache
def matched_formulations(name):
    """The parameter and the optimal objective of three problems that share their solution."""
    case = cases()[name]
    sigma = 0.1 * norm(case.b)
    tau, penalty = cone_optimum(
        np.kron(np.eye(case.vectors), case.matrix), case.b, case.gauge, sigma
    )
    return {
        "sigma": (sigma, tau),
        "tau": (tau, sigma),
        "lambda": (penalty, sigma**2 / 2 + penalty * tau),
    }


def check(sparsop, case, solver, form, value, optimum):
    sparsop.save(A=case.matrix, **case.files)
    names = [word for name in ["A", *case.files] for word in ("--let", f"{name}={name}.npy")]
    words = ["--op", case.expression, *names, "--b", "b.npy", *case.words.split()]
    if case.gauge.analysis is not None:
        words += ["--analysis-dual-out", "u.npy"]
    for scale in SCALES:
        sparsop.save(b=scale * case.b.reshape(case.vectors, -1).T)
        summary, x, y = sparsop.solve(
            *words, "--solver", solver, f"--{form}", scale * value, "--tol", TOLERANCE
        )
        print(solver, form, scale, summary["products"])
        assert summary["status"] == "optimal"
        assert summary["solver"] == solver
        gap = gap_if_feasible(
            np.kron(np.eye(case.vectors), case.matrix),
            scale * case.b,
            x.ravel("F"),
            y.ravel("F"),
            tol=TOLERANCE,
            gauge=case.gauge,
            u=None if case.gauge.analysis is None else sparsop.load("u"),
            **{form: scale * value},
        )
        assert gap <= TOLERANCE
        # The gap, the slack in feasibility and the reference's own error all count here.
        units = scale**2 if form == "lambda" else scale
        assert summary["objective"] / units == pytest.approx(optimum, rel=2 * TOLERANCE)


def able_to_solve():
    for name, case in cases().items():
        for solver in SOLVERS:
            forms = solver["formulations"]
            if case.needs <= {*solver["norms"], *solver["features"]}:
                yield from ((name, solver["name"], form) for form in forms)


@pytest.mark.parametrize(("name", "solver", "form"), list(able_to_solve()))
def test_agreement_with_a_cone_solver(sparsop, name, solver, form):
    check(sparsop, cases()[name], solver, form, *matched_formulations(name)[form])


@pytest.mark.parametrize("name", ["l1", "orthonormal rows", "repeated columns", "tall", "nonneg"])
@pytest.mark.parametrize("solver", [s["name"] for s in SOLVERS if "sigma" in s["formulations"]])
def test_agreement_with_linear_programming(sparsop, name, solver):
    case = cases()[name]
    columns = case.matrix if name == "nonneg" else np.hstack([case.matrix, -case.matrix])
    program = linprog(np.ones(columns.shape[1]), A_eq=columns, b_eq=case.b)
    assert program.success
    check(sparsop, case, solver, "sigma", 0.0, program.fun)


def test_every_convex_solver_is_compared():
    names = (
        "auto spgl1 spg-tight pqn nesta nesta-lasso parnes proximity fista ista fpc fpc-bb fpc-as"
    )
    names += " gpsr sparsa bregman csalsa homotopy l1ls"
    assert {solver for name, solver, _ in able_to_solve() if name == "l1"} == set(names.split())
