"""A thousand random sums, against a cone solver and against NumPy."""

from dataclasses import replace

import pytest
import sum_sweep
from term_definitions import faults_of, minimized

SEEDS = range(1000)


def test_nearly_all_are_proved_and_no_bound_is_false():
    counts, faults = sum_sweep.run(SEEDS)
    assert not faults
    assert counts["no reference"] <= 0.02 * len(SEEDS)
    assert counts["optimal"] >= 0.99 * len(SEEDS)
    assert counts["within 3 tol without proof"] >= 0.97 * len(SEEDS)


def test_the_sweep_reaches_every_term_and_form():
    seen = {word for seed in SEEDS for word in sum_sweep.make_case(seed).words}
    wanted = {*sum_sweep.LOSSES, *sum_sweep.PENALTIES, *sum_sweep.CONSTRAINTS}
    wanted |= {"signed", "users_square", "explicit", "compressed", "matrix-free", "transform"}
    assert wanted | {"complex", "single", "double"} <= seen


@pytest.mark.parametrize("seed", range(5))
def test_the_recheck_notices_a_false_claim(seed):
    case = sum_sweep.make_case(seed)
    result = minimized(case.scaled, case.n)
    assert not list(faults_of(case.scaled, result, 1e-4))
    for claim in (
        {"x": 1.1 * result.x},
        {"dual_objective": 1.01 * result.dual_objective},
        {"duals": [1.1 * result.duals[0], *result.duals[1:]]},
    ):
        assert list(faults_of(case.scaled, replace(result, **claim), 1e-4))
