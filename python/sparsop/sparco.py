"""Named test problems: Sparco's, by van den Berg, Friedlander and their colleagues, and more."""

import os
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array
from ._geometry import own
from ._operator import Operator
from ._results import Result
from ._scalars import Count, random_seed
from ._settings import Parameter, Setting, as_text
from ._solvers import solve
from ._sum import Sum, sum_of_handle
from .gauges import Gauge
from .pickling import Rebuildable, Recipe, record, recorded

__all__ = ["Layout", "Problem", "ProblemInfo", "list_problems", "load"]


@record
class ProblemInfo(NamedTuple):
    """A problem before it is built."""

    id: int
    """Below 1000, Sparco's number for the problem."""
    name: str
    title: str
    description: str
    set: str
    is_complex: bool
    citations: list[str]
    data_files: list[str]
    parameters: list[Parameter]


@record
class Layout(NamedTuple):
    """How to show a signal: as so many curves, or pictures stored by columns, end to end."""

    rows: int
    cols: int
    parts: int
    sample_rate: int
    """For sound, and otherwise 0."""


@record
@dataclass(frozen=True, eq=False)
class Problem:
    """A signal = B @ x0 is observed as b = M @ signal + r, and A = M @ B.

    Its arrays are flat, or have a column for each of several measurement vectors.
    """

    name: str
    A: Operator
    M: Operator = field(repr=False)
    B: Operator = field(repr=False)
    b: Array = field(repr=False)
    r: Array = field(repr=False)
    signal: Array = field(repr=False)
    x0: Array | None = field(repr=False)
    """The sparse coefficients, where they are known."""
    gauge: Gauge
    sigma: float
    lam: float | None
    """The penalty, for a problem that is posed with one."""
    optimal_one_norm: float | None
    """The least one-norm with A @ x = b, where it is known."""
    label: int | None = field(repr=False)
    """For a classification, the right class, from 1."""
    origin: Literal["generated", "original", "stand-in"]
    """A stand-in is made up, in place of data files. Its results are not the original's."""
    layout: Layout = field(repr=False)
    info: ProblemInfo = field(repr=False)
    terms: Sum | None = None
    """For `minimize`, the whole objective of a problem that is posed with several terms."""

    def reconstruct(self, x: ArrayLike) -> Array:
        """The signal that the coefficients x stand for, shaped if x is."""
        return self.B.matvec(x)

    def solve(self, **options: Any) -> Result:
        """`sparsop.solve`, with this problem's gauge and formulation unless others are given."""
        if all(options.get(form) is None for form in ("sigma", "tau", "lam")):
            options |= {"sigma": self.sigma} if self.lam is None else {"lam": self.lam}
        options.setdefault("gauge", self.gauge)
        return solve(self.A, self.b, **options)


def _info(facts: tuple[Any, ...]) -> ProblemInfo:
    return ProblemInfo._make([*facts[:-1], [Parameter(*each) for each in facts[-1]]])


def list_problems() -> list[ProblemInfo]:
    """Every problem, in order of number."""
    return [_info(facts) for facts in _core.list_problems()]


class _Compiled(Rebuildable):
    """A problem's operators and gauge, which a pickle makes by loading the problem once again."""

    KEYS = ("A", "M", "B", "gauge", "terms")

    def __init__(self, fields: dict[str, Any]) -> None:
        self.handles = {key: fields[key] for key in self.KEYS}


@recorded("sparco")
def _loaded_again(name: str, parameters: dict[str, str], seed: int, folder: bytes) -> _Compiled:
    return _Compiled(_core.load_problem(name, parameters, seed, folder))


@recorded("sparco part")
def _part(problem: _Compiled, key: str) -> Operator | Gauge | Sum:
    handle = problem.handles[key]
    if key == "terms":
        return sum_of_handle(handle)
    return Gauge(handle) if key == "gauge" else Operator(own(handle))


def load(
    name: str | int,
    *,
    seed: Count = 0,
    data_dir: str | os.PathLike[str] | None = None,
    **parameters: Setting,
) -> Problem:
    """Builds a problem by name or number, as in ``load("dcthdr", n=4096, seed=7)``.

    `data_dir` holds Sparco's data files, and defaults to the environment's SPARSOP_DATA. With
    neither, a problem that reads files is a stand-in.
    """
    folder = os.fsencode(os.environ.get("SPARSOP_DATA", "") if data_dir is None else data_dir)
    settings, seed = as_text(parameters), random_seed(seed)
    fields = _core.load_problem(str(name), settings, seed, folder)
    info = _info(fields["info"])
    compiled = _Compiled(fields)
    # Another process may have another environment, and another working directory.
    read_from = os.path.realpath(folder) if fields["origin"] == "original" else b""
    compiled._recipe = Recipe("sparco", (info.name, settings, seed, read_from))
    vectors = fields.pop("vectors")
    for key in ("b", "r", "signal", "x0"):
        if vectors > 1 and fields[key] is not None:
            fields[key] = fields[key].reshape((-1, vectors), order="F")
    fields.update({key: _part(compiled, key) for key in compiled.KEYS if fields[key]})
    fields.update(info=info, layout=Layout(*fields["layout"]))
    return Problem(name=info.name, **fields)
