"""`sparsop lstsq`, judged by NumPy and by SciPy's implementations of the same methods."""

import numpy as np
import pytest
import scipy.sparse.linalg


def lstsq(sparsop, matrix, b, *arguments, code=0):
    sparsop.save(A=matrix, b=b)
    given = ("--op", "A", "--let", "A=A.npy", "--b", "b.npy", "--out", "x.npy")
    return sparsop.json("lstsq", *given, *arguments, code=code), sparsop.load("x")


def normal(rng, shape, field):
    return rng.normal(size=shape) + (1j * rng.normal(size=shape) if field is complex else 0)


@pytest.mark.parametrize("solver", ["auto", "lsqr", "lsmr"])
@pytest.mark.parametrize("field", [float, complex])
def test_least_squares(sparsop, solver, field):
    rng = np.random.default_rng(0)
    matrix = normal(rng, (30, 8), field) @ normal(rng, (8, 12), field)
    b = normal(rng, (30, 2), field)
    summary, x = lstsq(sparsop, matrix, b, "--solver", solver, "--tol", 1e-12)
    np.testing.assert_allclose(x, np.linalg.pinv(matrix, 1e-10) @ b, atol=1e-10)
    assert summary["status"] == "converged"
    assert summary["residual_norm"] == pytest.approx(np.linalg.norm(b - matrix @ x))
    assert summary["solution_norm"] == pytest.approx(np.linalg.norm(x))

    _, x = lstsq(sparsop, matrix, b[:, 0], "--solver", solver, "--damp", 3, "--precision", "single")
    gram = matrix.conj().T @ matrix + 9 * np.eye(12)
    np.testing.assert_allclose(x, np.linalg.solve(gram, matrix.conj().T @ b[:, 0]), atol=1e-4)


def scipy_iterate(solver, matrix, b, inverse, steps):
    method = getattr(scipy.sparse.linalg, solver)
    if solver in ("lsqr", "lsmr"):
        limit = {"iter_lim" if solver == "lsqr" else "maxiter": steps}
        return inverse @ method(matrix @ inverse, b, **limit)[0]
    if solver in ("cg", "minres", "bicg"):
        return method(matrix, b, M=inverse, maxiter=steps)[0]
    limit = {"restart": steps, "maxiter": 1} if solver == "gmres" else {"maxiter": steps}
    return inverse @ method(matrix @ inverse, b, **limit)[0]


@pytest.mark.parametrize("preconditioned", [False, True])
@pytest.mark.parametrize(
    "solver", ["lsqr", "lsmr", "cg", "minres", "gmres", "bicg", "bicgstab", "cgs", "qmr"]
)
def test_iterates_are_those_of_the_published_method(sparsop, solver, preconditioned):
    rng = np.random.default_rng(1)
    # SciPy's MINRES is real, and its QMR conjugates in other places.
    field = float if solver in ("minres", "qmr") else complex
    noise = normal(rng, (40, 40), field) / 25
    hermitian = solver in ("cg", "minres")
    matrix = np.diag(np.linspace(1.5, 6, 40)) + noise + hermitian * noise.conj().T
    b = normal(rng, 40, field)
    inverse = np.diag(rng.uniform(1, 2, 40) if preconditioned else np.ones(40))
    sparsop.save(M=inverse)
    options = ("--preconditioner", "M", "--let", "M=M.npy") if preconditioned else ()
    _, x = lstsq(sparsop, matrix, b, "--solver", solver, "--max-iterations", 4, *options, code=3)
    np.testing.assert_allclose(x, scipy_iterate(solver, matrix, b, inverse, 4), atol=1e-12)
    assert np.linalg.norm(x - np.linalg.solve(matrix, b)) > 1e-6


def test_symmlq_minimises_the_error_over_a_times_the_krylov_space(sparsop):
    rng = np.random.default_rng(2)
    matrix = normal(rng, (20, 20), complex)
    matrix += matrix.conj().T
    b = normal(rng, 20, complex)
    _, x = lstsq(sparsop, matrix, b, "--solver", "symmlq", "--max-iterations", 4, code=3)
    powers = [np.linalg.matrix_power(matrix, k) @ b for k in range(1, 5)]
    basis = np.linalg.qr(np.column_stack(powers))[0]
    np.testing.assert_allclose(x, basis @ basis.conj().T @ np.linalg.solve(matrix, b), atol=1e-12)


def test_a_problem_and_the_text_summary(sparsop):
    assert "converged" in sparsop("lstsq", "blkheavi", "--out", "x.npy").stdout
    sparsop("export", "blkheavi", "--dir", ".")
    np.testing.assert_allclose(sparsop.load("x"), sparsop.load("x0"), atol=1e-12)


def test_refusals(sparsop):
    sparsop.save(b=np.ones(4))
    given = ("lstsq", "--op", "opOnes(4, 3)", "--b", "b.npy", "--out", "x.npy")
    sparsop.refuses("not square", *given, "--solver", "cg")
    sparsop.refuses("unknown solver", *given, "--solver", "spgl1")
    sparsop.refuses("damp", *given, "--damp", -1)
    sparsop.refuses("3 unknowns", *given, "--preconditioner", "opEye(4)")
    sparsop.refuses("only gmres", *given, "--restart", 4)
    sparsop.refuses("give --b", "lstsq", "--op", "opEye(4)")
