"""`without` leaves phases of the default solver out."""

import numpy as np
import pytest
import sparsop


@pytest.mark.parametrize(
    ("without", "remaining"),
    [
        ("homotopy, interior point", "splitting"),
        ("splitting", "homotopy"),
        ("splitting,homotopy", "interior point"),
    ],
)
def test_each_remaining_phase_finds_the_spikes(spikes, without, remaining):
    result = sparsop.solve(spikes.A, spikes.b, tol=1e-8, options={"without": without})
    assert [phase.name for phase in result.phases] == ["start", remaining]
    assert result.status == "optimal"
    np.testing.assert_allclose(result.x, spikes.x, atol=1e-6)


def test_a_phase_that_the_budget_cannot_hold_leaves_the_run_stalled(spikes):
    # The interior-point method would need a product for each of the 30 rows, and more.
    options = {"without": "splitting, coordinate descent, homotopy"}
    result = sparsop.solve(spikes.A, spikes.b, lam=1e-3, max_products=25, options=options)
    assert result.status == "stalled"
    assert "splitting is left out" in result.message
    assert [phase.name for phase in result.phases] == ["start"]


def test_bad_choices_are_refused(spikes):
    with pytest.raises(ValueError, match="did you mean 'splitting'"):
        sparsop.solve(spikes.A, spikes.b, options={"without": "spliting"})
    with pytest.raises(ValueError, match="without least squares, no phase applies"):
        sparsop.solve(spikes.A, spikes.b, lam=0, options={"without": "least squares"})
