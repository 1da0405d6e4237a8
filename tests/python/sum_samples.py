"""What the tests of `minimize` share."""

import pytest
import sparsop as so
from sparsop import terms as T
from term_definitions import cone_optimum, faults_of, library_sum

SOLVERS = [info.name for info in so.list_sum_solvers()]


def checked(terms, tol=1e-4, **options):
    """The result, which must be optimal by NumPy, by the cone solver and by `certify`."""
    problem = library_sum(terms)
    result = so.minimize(problem, tol=tol, **options)
    assert result.status == "optimal", result.message
    assert not list(faults_of(terms, result, tol))
    assert result.objective == pytest.approx(cone_optimum(terms, result.x.size), rel=1.1 * tol)
    assert result.values == pytest.approx(
        [t.value(t.product(result.x.ravel("F"))) for t in terms], rel=1e-5
    )
    certificate = so.certify(problem, result.x, result.duals, tol=tol)
    assert certificate.optimal
    assert certificate.gap == pytest.approx(result.gap, abs=tol / 100)
    return result


def deblurring(blurred, lam=0.01):
    A, b = blurred
    return T.least_squares(A, b) + lam * T.total_variation(b.shape) + T.box(0, 1)
