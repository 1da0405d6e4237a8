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


def twice_one_norm(**stated):
    def soft(x, step):
        return np.sign(x) * np.maximum(abs(x) - 2 * step, 0)

    def project(x, radius):
        moduli = np.sort(abs(x))[::-1]
        excess = (np.cumsum(moduli) - radius / 2) / np.arange(1, x.size + 1)
        return soft(x, max(excess.max(), 0) / 2)

    return sparsop.gauges.from_functions(
        lambda x: 2 * abs(x).sum(), lambda x: abs(x).max() / 2, project, soft, **stated
    )


def test_a_gauge_of_functions_reaches_the_phases_of_its_structure(spikes):
    options = {"without": "splitting"}
    with pytest.raises(ValueError, match="no phase applies"):
        sparsop.solve(spikes.A, spikes.b, gauge=twice_one_norm(), options=options)
    gauge = twice_one_norm(like=sparsop.gauges.one_norm(np.full(spikes.x.size, 2)))
    result = sparsop.solve(spikes.A, spikes.b, gauge=gauge, options=options)
    assert (result.status, result.phases[-1].name) == ("optimal", "homotopy")
    np.testing.assert_allclose(result.x, spikes.x, atol=1e-6)
    with pytest.raises(ValueError, match="custom"):
        sparsop.solve(spikes.A, spikes.b, gauge=twice_one_norm(like=sparsop.gauges.one_norm()))
