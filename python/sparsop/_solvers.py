"""Sparse recovery, least squares, and judging a result."""

from collections.abc import Mapping
from typing import NamedTuple

from numpy.typing import ArrayLike

from . import _core
from ._operator import OperatorLike
from ._posed import Posed
from ._results import Certificate, LinearResult, ParetoCurve, ParetoPoint, Phase, Result
from ._scalars import Count, Switch, budget, whole
from ._settings import Parameter, Setting, as_text
from ._sources import as_operator
from ._watch import Callback, Watch
from .gauges import Gauge, or_one_norm
from .pickling import record

__all__ = ["certify", "list_solvers", "lstsq", "pareto", "solve"]


def _stopping(
    tol: float | None, iterations: Count | None, products: Count | None, seconds: float | None
) -> _core.Stopping:
    return _core.Stopping(
        tol, budget(iterations, "max_iterations"), budget(products, "max_products"), seconds
    )


def _switches(solver: str) -> set[str]:
    own = [each for info in list_solvers() if info.name == solver for each in info.parameters]
    return {each.name for each in own if each.default in ("true", "false")}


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
    tol: float = 1e-4,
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
    tol
        The relative gap and infeasibility within which a result is "optimal".
    max_iterations, max_products, max_time
        Budgets, the last in seconds. With none, a run ends after 100,000 iterations.
    callback
        Gets a `Progress` after each iteration. Returning False stops the run.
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
    start = None if x0 is None else posed.flat_x(x0, "x0")
    stop = _stopping(tol, max_iterations, max_products, max_time)
    own = as_text(options, _switches(solver)) if options else {}
    with Watch(callback, history, progress) as watch:
        fields = _core.solve(
            posed.handle,
            posed.data(),
            sigma,
            tau,
            lam,
            gauge._handle,
            start,
            stop,
            watch.monitor(),
            solver,
            own,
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
    stop = _stopping(tol, max_iterations, max_products, max_time)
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
    stop = _stopping(tol, max_iterations, max_products, max_time)
    count = whole(points, "points")
    with Watch(None, history=False, progress=progress) as watch:
        fields = _core.pareto(
            posed.handle, data, sigma, tau, gauge._handle, stop, watch.monitor(), count, solver
        )
    return watch.finish(
        ParetoCurve, fields | {"points": [ParetoPoint(*at) for at in fields["points"]]}
    )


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
) -> Certificate:
    """Judges x and a dual vector y from any source, as every result of `solve` is judged.

    A gauge k(Wx) also needs the u with W.H @ u = A.H @ y.
    """
    gauge = or_one_norm(gauge)
    posed = Posed(as_operator(A), b, gauge, is_strict=False)
    vectors = posed.b, posed.flat_x(x, "x"), posed.flat_y(y)
    flat_u = None if u is None else posed.flat_u(u)
    found = _core.certify(posed.handle, *vectors, sigma, tau, lam, gauge._handle, tol, flat_u)
    certificate = Certificate(*found[:7])
    certificate.infeasible, certificate.converged = found[7:]
    return certificate


@record
class SolverInfo(NamedTuple):
    """A sparse solver, and what it takes."""

    name: str
    summary: str
    formulations: list[str]
    norms: list[str]
    features: list[str]
    parameters: list[Parameter]


def list_solvers() -> list[SolverInfo]:
    """Every solver that `solve` can be asked for."""
    return [
        SolverInfo(name, summary, forms, norms, features, [Parameter(*each) for each in own])
        for name, summary, forms, norms, features, own in _core.list_solvers()
    ]
