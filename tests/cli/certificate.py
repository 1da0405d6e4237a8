"""The test for "optimal" of docs/solvers.md, written independently of the library."""

import numpy as np
from numpy.linalg import norm


def gap_if_feasible(matrix, b, x, y, *, sigma=0.0, tau=None, tol=1e-4):
    """The relative gap that x and y prove, or infinity if x is not feasible."""
    residual = norm(b - matrix @ x)
    size = np.abs(x).sum()
    polar = np.abs(matrix.T @ y.conj()).max()
    overlap = np.vdot(b, y).real
    if tau is None:
        if residual > sigma + tol * max(sigma, norm(b) / 100):
            return np.inf
        return 0.0 if size == 0 else abs(size - (overlap - sigma * norm(y)) / polar) / size
    if size > tau * (1 + tol):
        return np.inf
    if residual <= tol * norm(b) / 100:
        return 0.0
    return abs(residual - max(0.0, overlap - tau * polar) / norm(y)) / residual
