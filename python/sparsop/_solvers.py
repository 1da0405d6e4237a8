"""Sparse recovery, least squares, and judging a result."""

from collections.abc import Mapping, Sequence
from typing import Any, overload

from numpy.typing import ArrayLike

from . import _core
from ._minimize import certify_sum
from ._operator import OperatorLike
from ._posed import Posed
from ._results import (
    Certificate,
    LinearResult,
    ParetoCurve,
    ParetoPoint,
    Phase,
    Result,
    SumCertificate,
    SumResult,
)
from ._scalars import Count, Switch, whole
from ._settings import Setting, SolverInfo, solver_infos, solver_settings, stopping
from ._sources import as_operator
from ._sum import Sum
from ._watch import Callback, Watch, earlier_vectors
from .gauges import Gauge, or_one_norm

__all__ = ["certify", "list_solvers", "lstsq", "pareto", "solve"]


def solve(
    A: OperatorLike,
    b: ArrayLike,
    *,
    sigma: float | None = None,
    tau: float | None = None,
    lam: float | None = None,
    gauge: Gauge | None = None,
    solver: str = "auto",
    options: Mapping[str, Setting] | None = None,
    x0: ArrayLike | None = None,
    start: Result | SumResult | None = None,
    tol: float = 1e-4,
    proof: Switch = True,
    max_iterations: Count | None = None,
    max_products: Count | None = None,
    max_time: float | None = None,
    callback: Callback | None = None,
    history: Switch = False,
    progress: Switch = False,
) -> Result:
    """Finds a simple x with A @ x near b, and a dual vector y that proves how good it is.

    Give at most one of `sigma`, `tau` and `lam`. The default is sigma = 0, basis pursuit.

    Parameters
    ----------
    A
        An operator, or anything that `as_operator` takes.
    b
        An array of A's `output_shape`, which gives an x of A's `input_shape`, or else of the
        gauge's shape. Or a flat vector, or a matrix of measurement vectors, which gives an x of
        the same kind. The work is in b's precision.
    sigma
        Minimise k(x) with |Ax - b| <= sigma.
    tau
        Minimise |Ax - b| with k(x) <= tau.
    lam
        Minimise |Ax - b|**2 / 2 + lam * k(x).
    gauge
        k, from `sparsop.gauges`. The default is the one-norm.
    solver, options
        A name from `list_solvers`, and that solver's own parameters.
    x0
        A starting point, shaped or flat. It changes the work, not the problem.
    start
        An earlier result, to resume from its x and dual vectors, perhaps for other factors.
    tol
        The relative gap and infeasibility within which a result is "optimal".
    proof
        If False, spend nothing on a bound, and stop as "converged" when the estimated error in the
        objective is within `tol`.
    max_iterations, max_products, max_time
        Budgets, the last in seconds. With none, a run ends after 100,000 iterations.
    callback
        Gets a `Progress` after each iteration, whose `x` is the current point. Returning False
        stops the run.
    history
        Keep every `Progress` in the result.
    progress
        Show a line on stderr that follows the run.

    Raises
    ------
    ValueError, TypeError
        For bad input. Not converging is a status in the result.
    Interrupted
        After Ctrl-C, with the best point so far.
    """
    gauge = or_one_norm(gauge)
    posed = Posed(as_operator(A), b, gauge)
    first = None if x0 is None else posed.flat_x(x0, "x0")
    resumed = None if start is None else posed.start(*earlier_vectors(start))
    stop = stopping(tol, max_iterations, max_products, max_time, proof)
    own = solver_settings(solver, options)
    with Watch(callback, history, progress, lambda x: posed.x(x.ravel(order="F"))) as watch:
        fields = _core.solve(
            posed.handle,
            posed.data(),
            sigma,
            tau,
            lam,
            gauge._handle,
            first,
            stop,
            watch.monitor(),
            solver,
            own,
            resumed,
        )
    fields.update(x=posed.x(fields["x"]), y=posed.y(fields["y"]), u=posed.u(fields["u"]))
    fields["phases"] = [Phase(*phase) for phase in fields["phases"]]
    return watch.finish(Result, fields)


def lstsq(
    A: OperatorLike,
    b: ArrayLike,
    *,
    damp: float = 0,
    solver: str = "auto",
    preconditioner: OperatorLike | None = None,
    x0: ArrayLike | None = None,
    tol: float | None = None,
    max_iterations: Count | None = None,
    max_products: Count | None = None,
    max_time: float | None = None,
    callback: Callback | None = None,
    history: Switch = False,
    progress: Switch = False,
) -> LinearResult:
    """Minimises |Ax - b|**2 + damp**2 * |x|**2 for one vector or array b.

    `solver` is "auto", "lsqr" or "lsmr", or for a square system a method such as "cg", "minres"
    or "gmres". `tol` bounds the backward error. The other arguments are those of `solve`.
    """
    posed = Posed(as_operator(A), b)
    M = None if preconditioner is None else as_operator(preconditioner)
    inverse = None if M is None else posed.preconditioner(M)
    data = posed.data(inverse)
    start = None if x0 is None else posed.flat_x(x0, "x0")
    stop = stopping(tol, max_iterations, max_products, max_time)
    with Watch(callback, history, progress) as watch:
        fields = _core.lstsq(
            posed.handle, data, damp, inverse, start, stop, watch.monitor(), solver
        )
    return watch.finish(LinearResult, fields | {"x": posed.x(fields["x"])})


def pareto(
    A: OperatorLike,
    b: ArrayLike,
    *,
    points: Count = 20,
    sigma: float | None = None,
    tau: float | None = None,
    gauge: Gauge | None = None,
    solver: str = "auto",
    tol: float = 1e-4,
    max_iterations: Count | None = None,
    max_products: Count | None = None,
    max_time: float | None = None,
    progress: Switch = False,
) -> ParetoCurve:
    """The least misfit for each tau, from 0 until it is `sigma` (by default 0) or up to `tau`.

    The tolerance is that of each point, and the budgets are for all together.
    """
    gauge = or_one_norm(gauge)
    posed = Posed(as_operator(A), b, gauge)
    data = posed.data()
    stop = stopping(tol, max_iterations, max_products, max_time)
    count = whole(points, "points")
    with Watch(None, history=False, progress=progress) as watch:
        fields = _core.pareto(
            posed.handle, data, sigma, tau, gauge._handle, stop, watch.monitor(), count, solver
        )
    return watch.finish(
        ParetoCurve, fields | {"points": [ParetoPoint(*at) for at in fields["points"]]}
    )


@overload
def certify(
    problem: Sum, x: ArrayLike, duals: Sequence[ArrayLike], *, tol: float = 1e-4
) -> SumCertificate: ...


@overload
def certify(
    A: OperatorLike,
    b: ArrayLike,
    x: ArrayLike,
    y: ArrayLike,
    *,
    sigma: float | None = None,
    tau: float | None = None,
    lam: float | None = None,
    gauge: Gauge | None = None,
    tol: float = 1e-4,
    u: ArrayLike | None = None,
) -> Certificate: ...


def certify(*arguments: Any, **options: Any) -> Certificate | SumCertificate:
    """Judges x and dual vectors from any source, as every result is judged.

    ``certify(problem, x, duals)`` is for a sum of terms. ``certify(A, b, x, y)`` is for a problem
    of `solve`, and takes its `sigma`, `tau`, `lam` and `gauge`; a gauge k(Wx) also needs the `u`
    with W.H @ u = A.H @ y. Both take `tol`.
    """
    is_sum = "problem" in options or (len(arguments) > 0 and isinstance(arguments[0], Sum))
    return certify_sum(*arguments, **options) if is_sum else _certify(*arguments, **options)


def _certify(
    A: OperatorLike,
    b: ArrayLike,
    x: ArrayLike,
    y: ArrayLike,
    *,
    sigma: float | None = None,
    tau: float | None = None,
    lam: float | None = None,
    gauge: Gauge | None = None,
    tol: float = 1e-4,
    u: ArrayLike | None = None,
) -> Certificate:
    gauge = or_one_norm(gauge)
    posed = Posed(as_operator(A), b, gauge, is_strict=False)
    vectors = posed.b, posed.flat_x(x, "x"), posed.flat_y(y)
    flat_u = None if u is None else posed.flat_u(u)
    found = _core.certify(posed.handle, *vectors, sigma, tau, lam, gauge._handle, tol, flat_u)
    certificate = Certificate(*found[:7])
    certificate.infeasible, certificate.converged = found[7:]
    return certificate


def list_solvers() -> list[SolverInfo]:
    """Every solver that `solve` can be asked for."""
    return solver_infos(_core.list_solvers())
