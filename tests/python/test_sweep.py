"""Thousands of awkward problems, with each verdict worked out again in long double."""

from dataclasses import replace

import awkward
import numpy as np
import pytest
import sparsop
import sweep
from recheck import Definition, Recheck


def test_no_status_is_unearned():
    statuses, faults = sweep.run(range(2000))
    assert not faults
    # Refusing to decide would be no fault, so each verdict must also be given often.
    assert statuses["optimal"] >= 1000
    assert statuses["infeasible"] >= 20
    assert statuses["converged"] >= 50


def test_the_default_solver_proves_nearly_all():
    seeds, tol, unproved = range(600), 1e-6, {}
    for seed in seeds:
        matrix, b, formulation = awkward.problem(seed)
        [(form, value)] = formulation.items()
        result = sparsop.solve(matrix, b, tol=tol, **formulation)
        assert not list(Recheck(matrix, b, Definition(), form, value, tol, result).faults()), seed
        if result.status != "optimal":
            assert result.status in ("stalled", "limit"), seed
            unproved[seed] = result.gap
    assert len(unproved) <= 0.01 * len(seeds), unproved


@pytest.mark.parametrize(
    ("form", "value", "claim"),
    [
        ("sigma", 0.1, {"status": "optimal"}),
        ("tau", 1.0, {"status": "optimal"}),
        ("lam", 0.1, {"status": "optimal"}),
        ("sigma", 0.1, {"status": "infeasible"}),
        ("sigma", 0.1, {"status": "converged", "message": "the pursuit has reached sigma"}),
        ("sigma", 0.1, {"status": "converged", "message": "the objective is zero"}),
        ("lam", 0.0, {"status": "converged", "message": "orthogonal to every column"}),
        ("lam", 0.0, {"status": "converged", "message": "the residual is within tol"}),
        ("sigma", 0.1, {"residual_norm": 0.0}),
        ("sigma", 0.1, {"gauge_value": 1e3}),
    ],
)
def test_the_recheck_notices_a_false_claim(spikes, form, value, claim):
    early = sparsop.solve(spikes.A, spikes.b, max_products=6, **{form: value})

    def faults(result):
        return list(Recheck(spikes.A, spikes.b, Definition(), form, value, 1e-4, result).faults())

    assert early.status == "limit"
    assert not faults(early)
    assert len(faults(replace(early, **claim))) == 1


def test_the_sweep_reaches_every_solver_form_and_gauge():
    seen = {word for seed in range(2000) for word in sweep.make_case(seed).label.split()}
    wanted = {"sigma", "tau", "lam", "cold", "exact", "far"}
    wanted |= {np.dtype(each).name for each in (float, complex, np.float32, np.complex64)}
    wanted |= {kind.__name__ for kind in awkward.KINDS + awkward.HARD_KINDS}
    for solver in sparsop.list_solvers():
        wanted |= {solver.name, *solver.norms, *solver.features} - {"complex"}
    assert wanted <= seen
