"""The functions of the spgl1 package, with its arguments and return values.

Write ``import sparsop.compat as spgl1``. They run sparsop's SPGL1, or with ``solver="auto"`` its
default solver. A run succeeds only once its certificate holds to `opt_tol`. As in that
package, `lsqr` is SciPy's.
"""

import inspect
import itertools
import math
from collections.abc import Callable
from typing import Any, TextIO, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.linalg import lsqr

from . import _core, gauges
from ._arrays import Array, columns, numbers, working_type
from ._compat_norms import (
    L1NN,
    L12NN,
    Norm,
    WeightedNorm,
    by_columns,
    norm_l1nn_dual,
    norm_l1nn_primal,
    norm_l1nn_project,
    norm_l12nn_dual,
    norm_l12nn_primal,
    norm_l12nn_project,
    oneprojector,
    row_norm,
)
from ._geometry import between
from ._operator import Operator, OperatorLike
from ._results import Progress, Result
from ._sides import Side
from ._solvers import solve
from ._sources import as_operator

__all__ = [
    "lsqr",
    "norm_l1nn_dual",
    "norm_l1nn_primal",
    "norm_l1nn_project",
    "norm_l12nn_dual",
    "norm_l12nn_primal",
    "norm_l12nn_project",
    "oneprojector",
    "spg_bp",
    "spg_bpdn",
    "spg_lasso",
    "spg_mmv",
    "spgl1",
]

#: x, the residual r = b - A @ x, the gradient g = -A.H @ r, and a dictionary of facts.
Returned: TypeAlias = tuple[Array, Array, Array, dict[str, Any]]

EXIT_ROOT_FOUND = 1
EXIT_BPSOL_FOUND = 2
EXIT_LEAST_SQUARES = 3
EXIT_OPTIMAL = 4
EXIT_ITERATIONS = 5
EXIT_LINE_ERROR = 6
EXIT_SUBOPTIMAL_BP = 7
EXIT_MATVEC_LIMIT = 8
EXIT_ACTIVE_SET = 9


def spg_bp(A: OperatorLike, b: ArrayLike, **kwargs: Any) -> Returned:
    """Minimises the one-norm with A @ x = b. The keywords are those of `spgl1`."""
    return spgl1(A, b, **kwargs)


def spg_bpdn(A: OperatorLike, b: ArrayLike, sigma: float, **kwargs: Any) -> Returned:
    """Minimises the one-norm with |Ax - b| <= sigma. The keywords are those of `spgl1`."""
    return spgl1(A, b, sigma=sigma, **kwargs)


def spg_lasso(A: OperatorLike, b: ArrayLike, tau: float, **kwargs: Any) -> Returned:
    """Minimises |Ax - b| with a one-norm of at most tau. The keywords are those of `spgl1`."""
    return spgl1(A, b, tau=tau, sigma=None, **kwargs)


def spg_mmv(A: OperatorLike, B: ArrayLike, sigma: float = 0, **kwargs: Any) -> Returned:
    """Minimises the sum of the norms of the rows of X, with |AX - B| <= sigma.

    X and g have a column for each of B's, and r is flattened by rows. `weights` has a value for
    each row of X. The other keywords are those of `spgl1`.

    The functions of a norm of your own take the number of columns first, and X flattened by rows,
    as `norm_l12nn_project`, `norm_l12nn_primal` and `norm_l12nn_dual` do.
    """
    B, keys = columns(B, "B"), ("project", "primal_norm", "dual_norm")
    norm = _own_norm(*map(kwargs.get, keys))
    if norm is not None and norm != L12NN and _takes_groups(norm):
        kwargs.update(zip(keys, by_columns(norm, B.shape[1]), strict=True))
    X, R, G, info = spgl1(A, B, sigma=sigma, **kwargs)
    return X, R.ravel(), G, info


def spgl1(
    A: OperatorLike,
    b: ArrayLike,
    tau: float | None = 0,
    sigma: float | None = 0,
    x0: ArrayLike | None = None,
    fid: TextIO | None = None,
    verbosity: int = 0,
    iter_lim: int | None = None,
    n_prev_vals: int | None = None,
    bp_tol: float | None = None,
    ls_tol: float | None = None,
    opt_tol: float = 1e-4,
    dec_tol: float | None = None,
    step_min: float | None = None,
    step_max: float | None = None,
    active_set_niters: float | None = None,
    subspace_min: bool = False,
    iscomplex: bool = False,
    max_matvec: float = math.inf,
    weights: ArrayLike | None = None,
    project: Callable[[Array, Any, float], ArrayLike] | None = None,
    primal_norm: Callable[[Array, Any], float] | None = None,
    dual_norm: Callable[[Array, Any], float] | None = None,
    *,
    solver: str = "spgl1",
) -> Returned:
    """Solves the lasso if `tau` is not 0, and otherwise basis pursuit with misfit `sigma`.

    `opt_tol` is the relative tolerance of the certificate. That is the only stopping rule, and
    steps need no limits, so `bp_tol`, `ls_tol`, `dec_tol`, `step_min`, `step_max`,
    `active_set_niters` and `subspace_min` have no effect. `iter_lim` and `max_matvec` are budgets,
    and `n_prev_vals` is the memory of the line search. With `verbosity` 1 or 2, a summary or also
    each iteration is written to `fid`, or else printed.

    A norm of your own is given by all of ``project(x, weights, tau)``, ``primal_norm(x, weights)``
    and ``dual_norm(x, weights)``.

    Returns x, r = b - A @ x, g = -A.H @ r, and a dictionary with that package's keys. Its `result`
    is the `sparsop.Result`. `time_project` and `time_matprod` are not measured, and are NaN.
    """
    A = as_operator(A)
    b = numbers(b, "b")
    b = b.astype(working_type(b.dtype, iscomplex or A.dtype.kind == "c"))
    rows, cols = A.shape
    if b.ndim > 1 and len(b) != rows:  # As in the package, vectors are flat.
        raise ValueError(f"{A} has {rows} rows, but b has the shape {b.shape}")
    gauge = _gauge(cols, b, weights, _own_norm(project, primal_norm, dual_norm))
    is_lasso = tau is not None and (sigma is None or tau != 0)
    counter = _core.Counter(A._handle)

    def log(now: Progress) -> None:
        norms = f"|r| {now.residual_norm:.7e}  |x| {now.gauge_value:.7e}"
        print(f"{now.iteration:6d}  {norms}  gap {now.gap:.1e}", file=fid)

    result = solve(
        Operator(between(counter.handle(), Side((cols,)), Side((rows,)))),
        b,
        tau=tau if is_lasso else None,
        sigma=None if is_lasso else sigma,
        gauge=gauge,
        solver=solver,
        options={"memory": n_prev_vals} if n_prev_vals is not None and solver == "spgl1" else {},
        x0=x0,
        tol=opt_tol,
        max_iterations=_budget(iter_lim),
        max_products=_budget(max_matvec),
        callback=log if verbosity >= 2 else None,
        history=True,
    )
    if verbosity >= 1:
        print(f"{result.solver}: {result.status} ({result.message})", file=fid)
    r = b - A.matvec(result.x)
    g = -A.rmatvec(r)
    info = _facts(result, tau if is_lasso else None)
    info["nprodA"], info["nprodAt"] = counter.counts()
    info["gnorm"] = gauge.polar(-g)
    return result.x, r, g, info


def _budget(limit: float | None) -> int | None:
    return None if limit is None or limit == math.inf else int(limit)


def _gauge(rows: int, b: Array, weights: ArrayLike | None, norm: Norm | None) -> gauges.Gauge:
    cols = b.shape[1] if b.ndim == 2 else 1
    if norm is None:
        return row_norm(rows, cols, weights)
    # The library's own gauges spare the calls into Python.
    if norm == L1NN:
        return gauges.nonnegative(row_norm(rows * cols, 1, weights))
    if norm == L12NN:
        return gauges.nonnegative(row_norm(rows, cols, weights))
    return WeightedNorm(norm, weights).gauge()


def _own_norm(*functions: Any) -> Norm | None:
    if all(each is None for each in functions):
        return None
    if not all(map(callable, functions)):
        raise TypeError("give all of project, primal_norm and dual_norm as functions, or none")
    return Norm(*functions)


def _takes_groups(norm: Norm) -> bool:
    try:
        inspect.signature(norm.primal).bind("groups", "x", "weights")
    except TypeError:
        return False
    return True


def _exit_code(result: Result, is_lasso: bool) -> int:
    if result.status == "optimal":
        return EXIT_OPTIMAL if is_lasso or result.nonzeros == 0 else EXIT_ROOT_FOUND
    if result.status == "limit":
        return EXIT_MATVEC_LIMIT if "products" in result.message else EXIT_ITERATIONS
    others = {"infeasible": EXIT_LEAST_SQUARES, "converged": EXIT_SUBOPTIMAL_BP}
    return others.get(result.status, EXIT_LINE_ERROR)


def _facts(result: Result, tau: float | None) -> dict[str, Any]:
    steps = result.history
    bounds = itertools.pairwise([0, *(now.tau for now in steps)])
    return {
        "tau": result.gauge_value if tau is None else tau,
        "rnorm": result.residual_norm,
        "rgap": result.gap,
        "stat": _exit_code(result, tau is not None),
        "niters": result.iterations,
        "n_newton": sum(old != new for old, new in bounds) if tau is None else 0,
        "niters_lsqr": 0,
        "time_project": math.nan,
        "time_matprod": math.nan,
        "time_total": result.seconds,
        "xnorm1": np.array([now.gauge_value for now in steps]),
        "rnorm2": np.array([now.residual_norm for now in steps]),
        "lambdaa": np.array([now.multiplier for now in steps]),
        "result": result,
    }
