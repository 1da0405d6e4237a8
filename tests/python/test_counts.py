"""Every solver's products on one problem stay within a quarter of what was measured."""

import pytest
import sparsop

#: One x solves all three forms.
FORMS = {"sigma": {"sigma": 4.9131}, "tau": {"tau": 26.216}, "lambda": {"lam": 14.2756}}
MEASURED = {
    "auto": {"sigma": 89, "tau": 91, "lambda": 16},
    "spgl1": {"sigma": 70, "tau": 64},
    "spg-tight": {"sigma": 88, "tau": 64},
    "pqn": {"sigma": 170, "tau": 84},
    "parnes": {"sigma": 154, "tau": 134},
    "nesta-lasso": {"tau": 134},
    "nesta": {"sigma": 48_900},
    "proximity": {"sigma": 276},
    "bregman": {"sigma": 161},
    "csalsa": {"sigma": 4456},
    "fista": {"lambda": 155},
    "ista": {"lambda": 663},
    "fpc": {"lambda": 418},
    "fpc-bb": {"lambda": 92},
    "fpc-as": {"lambda": 72},
    "gpsr": {"lambda": 90},
    "sparsa": {"lambda": 70},
    "l1ls": {"lambda": 399},
    "homotopy": {"sigma": 79, "tau": 79, "lambda": 75},
    "omp": {"sigma": 60},
    "reweighted": {"sigma": 364},
    "boosted": {"sigma": 122},
    "rembo": {"sigma": 122},
}


@pytest.mark.parametrize("solver", sparsop.list_solvers(), ids=lambda solver: solver.name)
def test_products(solver):
    problem = sparsop.sparco.load("gausspike")
    for form in solver.formulations:
        result = sparsop.solve(problem.A, problem.b, solver=solver.name, **FORMS[form])
        assert result.converged
        assert result.products == pytest.approx(MEASURED[solver.name][form], rel=0.25), form
