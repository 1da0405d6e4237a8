"""The page of a result, drawn by the code that draws the command's."""

import os

from . import _core
from ._results import LinearResult, Outcome, ParetoCurve, Result, SumResult
from .io import _encoded


def _page_of(result: Outcome) -> str:
    if isinstance(result, ParetoCurve):
        return _core.pareto_page(f"Pareto curve, {len(result.points)} points", result)
    if not isinstance(result, Result | LinearResult | SumResult):
        raise TypeError(
            "only minimize, solve, lstsq and pareto give a result with a page, got "
            + type(result).__name__
        )
    x = result.x
    unknowns = f"{' x '.join(map(str, x.shape))} {'complex' if x.dtype.kind == 'c' else 'real'}"
    if isinstance(result, SumResult):
        return _core.minimize_page(f"Minimiser, {unknowns}", result, x)
    if isinstance(result, Result):
        return _core.solve_page(f"Solution, {unknowns}", result, x)
    return _core.lstsq_page(f"Linear solution, {unknowns}", result, x)


def write_report(result: Outcome, path: str | os.PathLike[str]) -> None:
    """Writes the result's page to a file whose name ends in .html, and replaces it in one step."""
    name = _encoded(path)  # It also refuses a build without the file formats.
    _core.write_page(name, _page_of(result))
