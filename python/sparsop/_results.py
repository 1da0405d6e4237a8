"""What the solvers return. The first release's pickles name these classes in this module."""

import os
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from ._arrays import Array
from ._summary import summary_html
from .pickling import record

__all__ = [
    "Certificate",
    "EigenResult",
    "Interrupted",
    "LinearResult",
    "ParetoCurve",
    "Progress",
    "Result",
    "SumCertificate",
    "SumResult",
    "SvdResult",
]

Status: TypeAlias = Literal["optimal", "converged", "limit", "stalled", "interrupted", "infeasible"]


@record
class Progress(NamedTuple):
    """The state of a run after an iteration."""

    iteration: int
    products: float
    seconds: float
    objective: float
    residual_norm: float
    gauge_value: float
    gap: float
    tau: float
    """The bound on k(x) that root finding had reached, and otherwise 0."""
    multiplier: float

    @property
    def x(self) -> Array:
        """A copy of the current x. Only a callback of `solve` or `minimize` can ask for it."""
        raise AttributeError("x can be read only during a callback of solve or minimize")


@record
class Phase(NamedTuple):
    """One of the methods that "auto" ran, with its share of the work."""

    name: str
    products: float
    iterations: int
    seconds: float


@dataclass(frozen=True, eq=False)
class Outcome:
    """What every solver reports."""

    status: Status
    message: str
    """Why the run ended."""
    solver: str
    residual_norm: float
    products: float
    """Applications of A or A.H. Work on part of a matrix counts as a fraction of one."""
    iterations: int
    seconds: float
    history: list[Progress] = field(repr=False)
    """Empty unless it was asked for."""

    @property
    def converged(self) -> bool:
        """Whether the status is "optimal" or "converged"."""
        return self.status in ("optimal", "converged")

    def _repr_html_(self) -> str:
        return summary_html(self)

    def report(self, path: str | os.PathLike[str]) -> None:
        """Writes a page in HTML that shows this result, and needs no other file."""
        from ._report import write_report  # That module imports this one.

        write_report(self, path)


@record
@dataclass(frozen=True, eq=False)
class Result(Outcome):
    """Whatever the status, x is the best point found and y the best dual vector."""

    x: Array = field(repr=False)
    y: Array = field(repr=False)
    u: Array | None = field(repr=False)
    """For a gauge k(Wx), the rest of the certificate: A.H @ y = W.H @ u."""
    objective: float
    dual_objective: float
    """The lower bound on the optimal objective that y proves."""
    gap: float
    """abs(objective - dual_objective) / objective"""
    gauge_value: float
    multiplier: float
    """The `lam` under which x is the solution too, as y estimates it."""
    nonzeros: int
    phases: list[Phase] = field(repr=False)


@record
@dataclass(frozen=True, eq=False)
class SumResult(Outcome):
    """The result of `minimize`. Its `residual_norm` is that of the first term that has a b."""

    x: Array = field(repr=False)
    duals: list[Array] = field(repr=False)
    """For each term its u, in double precision: those that gave the bound, or else the latest."""
    terms: list[str] = field(repr=False)
    values: list[float]
    """For each term its value at x, with its factor. That of a constraint is 0."""
    objective: float
    dual_objective: float
    """The lower bound on the optimal objective that the duals prove."""
    gap: float
    """abs(objective - dual_objective) / abs(objective)"""
    infeasibility: float
    """The least `tol` at which x meets every constraint within its slack."""
    phases: list[Phase] = field(repr=False)


@record
@dataclass(frozen=True, eq=False)
class LinearResult(Outcome):
    """The result of `lstsq`. Its status is "converged" if the backward error is within `tol`."""

    x: Array = field(repr=False)
    backward_error: float


@record
@dataclass(frozen=True, eq=False)
class EigenResult(Outcome):
    """A @ vectors = vectors * values. Under the status "limit" there may be fewer than k pairs."""

    values: Array
    vectors: Array = field(repr=False)
    """Columns of unit length."""


@record
@dataclass(frozen=True, eq=False)
class SvdResult(Outcome):
    """A @ V = U * values, from the largest value down."""

    values: Array
    U: Array = field(repr=False)
    V: Array = field(repr=False)


@record
class ParetoPoint(NamedTuple):
    """One x solves the three formulations with this tau, sigma and lam."""

    tau: float
    sigma: float
    lam: float
    gap: float
    status: Status
    nonzeros: int
    products: float


@record
@dataclass(frozen=True, eq=False)
class ParetoCurve(Outcome):
    """The result of `pareto`. Its status is "optimal" if every point's is."""

    points: list[ParetoPoint] = field(repr=False)


class _Figures(NamedTuple):
    objective: float
    dual_objective: float
    gap: float
    residual_norm: float
    gauge_value: float
    feasible: bool
    optimal: bool


@record
class Certificate(_Figures):
    """How good a pair x, y is. It unpacks as the seven fields from `objective` to `optimal`."""

    #: y shows that any x that fits within sigma is at least 1e8 times as long as |b| / |A|.
    infeasible: bool = False
    #: No relative gap can close, as at lam = 0, but x meets the rule for that case.
    converged: bool = False


@record
@dataclass(frozen=True)
class SumCertificate:
    """How good x and the duals are for a sum of terms."""

    objective: float
    dual_objective: float
    gap: float
    values: list[float]
    infeasibility: float
    mismatch: float
    """The size of the sum of K.H @ u, relative to its parts. A bound needs it to be rounding."""
    feasible: bool
    optimal: bool
    infeasible: bool
    """The duals show that no x within reach meets the constraints."""
    converged: bool
    """Every term is at its least value, so no relative gap can close."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solver. `result` is what it would have returned: the best point so far."""

    def __init__(self, result: Outcome) -> None:
        super().__init__()
        self.result = result


record(Interrupted, ["result"])
