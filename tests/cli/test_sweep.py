"""The default solver on hundreds of awkward problems, each result judged by NumPy."""

import awkward
from certificate import gap_if_feasible

TOLERANCE = 1e-6


def test_sweep(sparsop):
    seeds = range(600)
    unproved = {}
    for seed in seeds:
        matrix, b, formulation = awkward.problem(seed)
        [(form, value)] = formulation.items()
        options = (f"--{form}", repr(float(value)), "--tol", TOLERANCE, "--threads", 1)
        summary, x, y = sparsop.solve_matrix(matrix, b, *options, code=None)
        if summary["status"] == "optimal":
            gap = gap_if_feasible(matrix, b, x, y, tol=TOLERANCE, **formulation)
            assert gap <= TOLERANCE, seed
        else:
            assert summary["status"] in ("stalled", "limit"), seed
            unproved[seed] = summary["gap"]
    print(unproved)
    assert len(unproved) <= 0.01 * len(seeds)
