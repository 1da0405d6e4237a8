"""Any layout acts like its copy, and one that allows it is not copied."""

import gc
import tracemalloc
import weakref

import numpy as np
import pytest
import scipy.fft
import scipy.sparse
import sparsop as so
from numpy.testing import assert_allclose, assert_array_equal

SCALARS = [np.float32, np.float64, np.complex64, np.complex128]


def unaligned(M):
    shifted = np.frombuffer(bytearray(M.nbytes + 1), M.dtype, offset=1).reshape(M.shape)
    shifted[...] = M
    return shifted


def field_of_records(M):
    """Its rows are contiguous and aligned, but not a whole number of complex entries apart."""
    records = np.zeros(len(M), [("row", M.dtype, M.shape[1:]), ("other", M.real.dtype)])
    records["row"] = M
    return records["row"]


IN_PLACE = {
    "C": lambda M: M,
    "Fortran": np.asfortranarray,
    "every other row": lambda M: M[::2],
    "block of C": lambda M: M[1:, 2:7],
    "block of Fortran": lambda M: np.asfortranarray(M)[1:, 2:7],
    "one row": lambda M: M[:1, :5],
    "one column": lambda M: M[:, 3:4],
    "new axis": lambda M: M[0, ::2][None],
}
COPIED = {
    "strided": lambda M: M[::2, ::3],
    "reversed": lambda M: M[::-1],
    "reversed row": lambda M: M[:1, ::-1],
    "broadcast": lambda M: np.broadcast_to(M[0], (4, 9)),
    "overlapping": lambda M: np.lib.stride_tricks.sliding_window_view(M[0], 4),
    "swapped bytes": lambda M: M.astype(M.dtype.newbyteorder()),
    "unaligned": unaligned,
    "records": field_of_records,
    "no rows": lambda M: M[:0],
    "no columns": lambda M: M[:, :0],
}
LAYOUTS = IN_PLACE | COPIED


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("dtype", SCALARS)
def test_matrices(layout, dtype, draw):
    M = LAYOUTS[layout](draw(8, 9, dtype=dtype))
    A, exact = so.matrix(M), M.astype(complex)
    for scalar in SCALARS:
        tolerance = 100 * np.finfo(scalar).eps
        for count in (1, 5):
            x, y = draw(M.shape[1], count, dtype=scalar), draw(M.shape[0], count, dtype=scalar)
            assert_allclose(A @ x, exact @ x, atol=tolerance)
            assert_allclose(A.H @ y, exact.conj().T @ y, atol=tolerance)
            x[1::2] = 0  # Then only the other columns are read.
            assert_allclose(A @ x, exact @ x, atol=tolerance)
    if M.size > 0:
        assert A.structure.norm_bound >= np.linalg.norm(exact, 2) * (1 - 1e-12)


@pytest.mark.parametrize("order", "CF")
def test_a_sparse_product_that_threads_share(order, draw):
    M, x = np.asarray(draw(1001, 700), order=order), draw(700)
    x[::2] = 0
    assert_allclose(so.matrix(M) @ x, M @ x, atol=1e-11)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("dtype", SCALARS)
def test_data(layout, dtype, draw):
    X = LAYOUTS[layout](draw(8, 9, dtype=dtype))
    before = X.copy()
    product = so.heaviside(len(X)) @ X if len(X) else so.eye(0) @ X
    assert product.dtype == dtype
    assert_allclose(product, np.cumsum(X.astype(complex), 0), atol=100 * np.finfo(dtype).eps)
    assert_array_equal(X, before)


def test_a_flat_vector_gives_a_flat_vector(draw):
    v = draw(10)
    for x in (v[::2], v[::-1], v[3:], np.broadcast_to(v[0], 4), list(v), v[:1]):
        y = so.dct(len(x)) @ x
        assert y.shape == (len(x),)
        assert_allclose(y, scipy.fft.dct(x, norm="ortho"), atol=1e-12)
        assert_allclose(so.solve(so.eye(len(x)), x, tol=1e-8).x, x, atol=1e-7)
        assert_array_equal(so.diag(x) @ np.ones(len(x)), x)
    assert (so.dct(10) @ v[:, None]).shape == (10, 1)
    assert_array_equal(so.diag(v[None, :5]).toarray(), np.diag(v[:5]))


@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int64, np.float16, np.longdouble])
def test_other_types_become_double(dtype):
    M = np.array([[1, 0], [1, 1]], dtype)
    product = so.matrix(M) @ M
    assert product.dtype == float
    assert_array_equal(product, [[1, 0], [2, 1]])


def test_results_are_not_reused(draw):
    F, x = so.dft(8), draw(8)
    first = F @ x
    F @ draw(8)
    assert_allclose(first, np.fft.fft(x, norm="ortho"))


@pytest.mark.parametrize("layout", IN_PLACE)
@pytest.mark.parametrize("dtype", SCALARS)
def test_matrices_are_not_copied(layout, dtype, draw):
    M = IN_PLACE[layout](draw(8, 9, dtype=dtype))
    A = so.matrix(M)
    M[0, 0] = 0
    assert (A @ np.eye(M.shape[1], dtype=dtype))[0, 0] == 0


def test_vectors_are_not_copied(draw):
    x, A = draw(10**6), so.restriction(10**6, [0])
    x.flags.writeable = False
    tracemalloc.start()
    A @ x
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < x.nbytes / 10


def test_a_matrix_lives_as_long_as_it_is_used(draw):
    M = np.asfortranarray(draw(4, 4))
    expected, watched = 2 * M, weakref.ref(M)
    A = 2 * so.matrix(M)
    del M
    gc.collect()
    assert watched() is not None
    assert_array_equal(A.toarray(), expected)
    del A
    assert watched() is None


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "bsr", "dia", "dok", "lil"])
@pytest.mark.parametrize("dtype", [bool, int, np.float32, complex])
def test_sparse_matrices(form, dtype, draw):
    M = (draw(5, 7, dtype=dtype) * (draw(5, 7) > 0)).astype(dtype)
    for kind in (scipy.sparse.coo_array, scipy.sparse.coo_matrix):
        assert_array_equal(so.matrix(kind(M).asformat(form)).toarray(), M)


def test_awkward_sparse_matrices():
    repeated = scipy.sparse.csc_array(([1.0, 2.0, 4.0], [1, 0, 1], [0, 3, 3]), shape=(2, 2))
    assert_array_equal(so.matrix(repeated).toarray(), [[2, 0], [5, 0]])
    assert repeated.nnz == 3
    assert_array_equal(so.matrix(scipy.sparse.csr_array((2, 3))).toarray(), np.zeros((2, 3)))
    repeated.indices[0] = 9
    with pytest.raises(ValueError, match="must be <"):
        so.matrix(repeated)
