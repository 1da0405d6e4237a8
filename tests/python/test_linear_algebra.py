"""Factorisations, eigenvalues and singular values, against NumPy's dense routines."""

import numpy as np
import pytest
import scipy.sparse
import sparsop as so
from numpy.testing import assert_allclose

FORMS = [np.asarray, np.asfortranarray, scipy.sparse.csr_array, so.matrix]
TYPES = [float, complex]


def adjoint(M):
    return M.conj().T


def definite(draw, n, dtype=float):
    M = draw(n, n, dtype=dtype)
    H = M @ adjoint(M) + np.eye(n)
    return (H + adjoint(H)) / 2


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("dtype", TYPES)
def test_a_factorisation_is_the_inverse(draw, form, dtype):
    M, tall, H = draw(5, 5, dtype=dtype), draw(6, 3, dtype=dtype), definite(draw, 5, dtype)
    for ours, expected in [
        (so.lu(form(M)), np.linalg.inv(M)),
        (so.qr(form(tall)), np.linalg.pinv(tall)),
        (so.qr(form(tall.T)), np.linalg.pinv(tall.T)),
        (so.cholesky(form(np.tril(H))), np.linalg.inv(H)),
        (so.ldl(form(np.tril(M.real + M.real.T))), np.linalg.inv(M.real + M.real.T)),
        (so.hermitian(form(np.tril(H))), H),
        # Nothing is dropped from the factors of a full matrix.
        (so.incomplete_lu(form(H)), np.linalg.inv(H)),
        (so.incomplete_cholesky(form(H)), np.linalg.inv(H)),
    ]:
        assert_allclose(ours.toarray(), expected, atol=1e-11)


@pytest.mark.parametrize("incomplete", [so.incomplete_lu, so.incomplete_cholesky])
def test_incomplete_factors_agree_with_the_matrix_on_its_entries(incomplete):
    line = 2 * np.eye(4) - np.eye(4, k=1) - np.eye(4, k=-1)
    M = np.kron(line, np.eye(4)) + np.kron(np.eye(4), line)
    product = np.linalg.inv(incomplete(scipy.sparse.csc_array(M)).toarray())
    assert_allclose(product[M != 0], M[M != 0])
    assert np.abs(product[M == 0]).max() > 0.1
    assert_allclose(incomplete(M, drop_tol=0).toarray(), np.linalg.inv(M), atol=1e-12)


@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize(
    ("options", "rank"),
    [
        ({}, lambda values: -abs(values)),
        ({"which": "smallest_magnitude"}, abs),
        ({"which": "largest_real"}, lambda values: -values),
        ({"which": "smallest_real"}, lambda values: values),
        ({"shift": 2.5}, lambda values: abs(values - 2.5)),
    ],
)
def test_hermitian_eigenpairs(draw, dtype, options, rank):
    M = draw(80, 80, dtype=dtype)
    H = M + adjoint(M)
    exact = np.linalg.eigvalsh(H)
    found = so.eigsh(H, 3, **options)
    assert (found.status, found.values.dtype, found.vectors.dtype) == ("converged", float, dtype)
    assert_allclose(found.values, exact[np.argsort(rank(exact))[:3]], atol=1e-8)
    assert_allclose(H @ found.vectors, found.vectors * found.values, atol=1e-8)
    assert_allclose(adjoint(found.vectors) @ found.vectors, np.eye(3), atol=1e-10)


def test_eigenpairs_of_any_square_matrix(draw):
    M = draw(80, 80, dtype=complex)
    exact = np.linalg.eigvals(M)
    near = {"shift": 1 + 2j, "inverse": so.lu(M - (1 + 2j) * np.eye(80))}
    for options, rank in [({}, -abs(exact)), (near, abs(exact - (1 + 2j)))]:
        found = so.eigs(M, 4, **options)
        assert found.converged
        assert_allclose(found.values, exact[np.argsort(rank)[:4]], atol=1e-7)
        assert_allclose(M @ found.vectors, found.vectors * found.values, atol=1e-8)


@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize("shape", [(90, 70), (5, 8)])
def test_singular_triplets(draw, dtype, shape):
    M = draw(*shape, dtype=dtype)
    found = so.svds(so.from_functions(shape, M.dot, adjoint(M).dot, dtype=dtype), 3)
    assert (found.status, found.U.dtype) == ("converged", dtype)
    assert_allclose(found.values, np.linalg.svd(M, compute_uv=False)[:3])
    assert_allclose(M @ found.V, found.U * found.values, atol=1e-8)
    assert_allclose(adjoint(M) @ found.U, found.V * found.values, atol=1e-8)


def test_a_search_that_runs_out_has_a_status():
    found = so.eigsh(so.laplacian(3000), 2, max_restarts=1)
    assert found.status == "limit"
    assert found.vectors.shape == (3000, len(found.values))


@pytest.mark.parametrize(
    ("kind", "cause", "action"),
    [
        (ValueError, "lu: the matrix is singular", lambda: so.lu(np.ones((2, 2)))),
        (ValueError, "lu: .* square, but it is 2 x 3", lambda: so.lu(np.eye(2, 3))),
        (ValueError, "two dimensions", lambda: so.qr([1, 2])),
        (ValueError, "NaN", lambda: so.lu([[np.nan]])),
        (ValueError, "not positive definite", lambda: so.cholesky(-np.eye(2))),
        (ValueError, "refinements", lambda: so.ldl(np.eye(2), max_refinements=-1)),
        (ValueError, "tolerance", lambda: so.qr(np.eye(2), tol=-1)),
        (ValueError, "diagonal must be real", lambda: so.hermitian([[1j]])),
        (TypeError, "array of numbers", lambda: so.lu(None)),
        (ValueError, "2 x 3, not square", lambda: so.eigs(np.eye(2, 3), 1)),
        (ValueError, "not Hermitian", lambda: so.eigsh(np.tri(3), 1)),
        (ValueError, "cannot find 4 values", lambda: so.svds(np.eye(3), 4)),
        (ValueError, "k must be an integer", lambda: so.svds(np.eye(3), 1.5)),
        (ValueError, "choose from largest_magnitude", lambda: so.eigs(np.eye(3), 1, which="LM")),
        (TypeError, "shift must be a number", lambda: so.eigs(np.eye(3), 1, shift="sm")),
        (ValueError, "only with a shift", lambda: so.eigs(np.eye(3), 1, inverse=np.eye(3))),
    ],
)
def test_errors_name_their_cause(kind, cause, action):
    with pytest.raises(kind, match=cause):
        action()
