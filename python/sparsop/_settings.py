"""The settings of a run, and of things that are chosen by name: solvers and problems."""

from collections.abc import Container, Mapping
from numbers import Integral, Real
from typing import Any, NamedTuple

from . import _core
from ._scalars import Count, Switch, budget, plain, switch
from .pickling import record

Setting = str | Count | Switch


@record
class Parameter(NamedTuple):
    """A setting that a solver or a problem takes."""

    name: str
    default: str
    """As it would be typed; empty where it is unset by default, or follows from another."""
    meaning: str


def as_text(settings: Mapping[str, object], switches: Container[str] = ()) -> dict[str, str]:
    """The `switches` take the words "true" and "false". For the others, True is 1."""

    def text(name: str, value: object) -> str:
        if isinstance(value, str):
            return value
        if name in switches:
            return "true" if switch(value, name) else "false"
        if isinstance(value, Real):
            return repr(int(value) if isinstance(value, Integral) else float(value))
        raise TypeError(f"{name} must be a number or a word, got {type(value).__name__}")

    return {name: text(name, plain(value)) for name, value in settings.items()}


@record
class SolverInfo(NamedTuple):
    """A sparse solver, and what it takes."""

    name: str
    summary: str
    formulations: list[str]
    norms: list[str]
    features: list[str]
    parameters: list[Parameter]


def solver_infos(rows: list[tuple[Any, ...]]) -> list[SolverInfo]:
    return [SolverInfo._make([*row[:-1], [Parameter(*each) for each in row[-1]]]) for row in rows]


def solver_settings(solver: str, options: Mapping[str, Setting] | None) -> dict[str, str]:
    if not options:
        return {}
    # Where a solver for sums has the name of a sparse one, a switch of either is a switch.
    infos = solver_infos(_core.list_solvers() + _core.list_sum_solvers())
    own = [each for info in infos if info.name == solver for each in info.parameters]
    return as_text(options, {each.name for each in own if each.default in ("true", "false")})


def stopping(
    tol: float | None,
    iterations: Count | None,
    products: Count | None,
    seconds: float | None,
    proof: Switch = True,
) -> _core.Stopping:
    counts = budget(iterations, "max_iterations"), budget(products, "max_products")
    return _core.Stopping(tol, *counts, seconds, switch(proof, "proof"))
