"""Minimising a sum of terms, and judging a result."""

from collections.abc import Mapping, Sequence

from numpy.typing import ArrayLike

from . import _core
from ._arranged import Arranged, as_numbers
from ._results import Phase, Result, SumCertificate, SumResult
from ._scalars import Count, Switch
from ._settings import Setting, SolverInfo, solver_infos, solver_settings, stopping
from ._sum import Sum
from ._watch import Callback, Watch, earlier_vectors

__all__ = ["list_sum_solvers", "minimize"]


def _checked(problem: Sum) -> Sum:
    if not isinstance(problem, Sum):
        raise TypeError(f"the problem must come from sparsop.terms, got {type(problem).__name__}")
    return problem


def minimize(
    problem: Sum,
    *,
    solver: str = "auto",
    options: Mapping[str, Setting] | None = None,
    x0: ArrayLike | None = None,
    start: SumResult | Result | None = None,
    tol: float = 1e-4,
    proof: Switch = True,
    max_iterations: Count | None = None,
    max_products: Count | None = None,
    max_time: float | None = None,
    callback: Callback | None = None,
    history: Switch = False,
    progress: Switch = False,
) -> SumResult:
    """Minimises a sum of terms, and finds a dual vector for each that proves how good x is.

    Shaped data gives a shaped x, and flat data a flat one. The work is in single precision if all
    the data is. `products` are those with the first term's K.

    Parameters
    ----------
    problem
        A sum from `sparsop.terms`.
    solver, options
        A name from `list_sum_solvers`, and that solver's own parameters. One gauge with least
        squares also takes the names of `list_solvers`.
    x0
        A starting point. It also gives the shape of x, if no term does.

    The other arguments, and what it raises, are those of `solve`.
    """
    earlier = None if start is None else earlier_vectors(start)
    given = x0 if earlier is None or x0 is not None else earlier[0]
    arranged = Arranged(
        _checked(problem)._parts, None if given is None else as_numbers(given, "x0")
    )
    first = None if x0 is None else arranged.flat_x(x0, "x0")
    resumed = earlier and _core.Start(
        arranged.flat_x(earlier[0], "the start's x"),
        arranged.flat_duals(earlier[1], is_strict=False),
    )
    stop = stopping(tol, max_iterations, max_products, max_time, proof)
    own = solver_settings(solver, options)
    with Watch(callback, history, progress, arranged.x) as watch:
        fields = _core.minimize(arranged.handle, first, resumed, stop, watch.monitor(), solver, own)
    fields.update(x=arranged.x(fields["x"]), duals=arranged.duals(fields["duals"]))
    fields["phases"] = [Phase(*phase) for phase in fields["phases"]]
    return watch.finish(SumResult, fields)


def certify_sum(
    problem: Sum, x: ArrayLike, duals: Sequence[ArrayLike], *, tol: float = 1e-4
) -> SumCertificate:
    arranged = Arranged(problem._parts, as_numbers(x, "x"))
    vectors = arranged.flat_x(x, "x"), arranged.flat_duals(duals)
    return SumCertificate(*_core.certify_sum(arranged.handle, *vectors, tol))


def list_sum_solvers() -> list[SolverInfo]:
    """Every solver for sums. Their `formulations`, `norms` and `features` are empty."""
    return solver_infos(_core.list_sum_solvers())
