"""Optima of sums of terms, from SciPy's solvers."""

import numpy as np
from scipy.optimize import linprog, minimize
from scipy.special import xlogy


def differences(n):
    return np.diff(np.eye(n), axis=0)


def square(b):
    return lambda v: ((v - b) ** 2).sum() / 2


def huber(b, delta):
    def loss(v):
        r = abs(v - b)
        return np.where(r <= delta, r**2 / 2, delta * (r - delta / 2)).sum()

    return loss


def poisson(counts, background):
    return lambda v: (v + background - counts + xlogy(counts, counts / (v + background))).sum()


def smooth_optimum(loss, matrix, analysis, lower=None, upper=None, constraint=None):
    """The least loss(Ax) + |Wx|_1 within the bounds and with constraint(x) >= 0, by SLSQP."""
    k, n = analysis.shape
    rows = np.block([[analysis, np.eye(k)], [-analysis, np.eye(k)]])
    constraints = [{"type": "ineq", "fun": lambda z: rows @ z, "jac": lambda _: rows}]
    if constraint:
        constraints.append({"type": "ineq", "fun": lambda z: constraint(z[:n])})
    bounds = list(zip(np.broadcast_to(lower, n), np.broadcast_to(upper, n), strict=True))
    found = minimize(
        lambda z: loss(matrix @ z[:n]) + z[n:].sum(),
        np.full(n + k, 0.3),
        method="SLSQP",
        jac="3-point",
        bounds=bounds + [(0, None)] * k,
        constraints=constraints,
        options={"ftol": 1e-10, "maxiter": 2000},
    )
    assert found.success, found.message
    return found.fun


def linear_optimum(matrix, b, analysis, lower=None, upper=None):
    """The least |Ax - b|_1 + |Wx|_1 within the bounds."""
    rows, offset = np.vstack([matrix, analysis]), np.r_[b, np.zeros(len(analysis))]
    k, n = rows.shape
    return linprog(
        np.r_[np.zeros(n), np.ones(k)],
        np.block([[rows, -np.eye(k)], [-rows, -np.eye(k)]]),
        np.r_[offset, -offset],
        bounds=[(lower, upper)] * n + [(0, None)] * k,
    ).fun
