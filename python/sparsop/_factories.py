"""The tables of operators and gauges, and the conversion of an argument by its parameter's kind."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
import scipy.sparse

from . import _core
from ._arrays import columns, integers, numbers, positions, vector, working_type
from ._operator import as_operator, dense_entries, sparse_entries
from ._scalars import lengths, random_seed, real, switch, text, two_lengths, whole

T = TypeVar("T")


class Parameter(NamedTuple):
    name: str
    kind: str
    is_required: bool
    default: object
    words: list[str]


Table: TypeAlias = dict[str, dict[str, Parameter]]


def _table(entries: Mapping[str, list[Any]]) -> Table:
    return {name: {row[0]: Parameter(*row) for row in rows} for name, rows in entries.items()}


OPERATORS = _table(_core.operator_table())
GAUGES = _table(_core.gauge_table())


def checked_gauge(gauge: T) -> T:
    if not isinstance(getattr(gauge, "_handle", None), _core.GaugeHandle):
        raise TypeError(f"a gauge must come from sparsop.gauges, got {type(gauge).__name__}")
    return gauge


def _matrix(M: Any, what: str) -> object:
    """An operator is made explicit."""
    if scipy.sparse.issparse(M):
        return sparse_entries(M)
    is_operator = isinstance(M, str) or hasattr(M, "matvec")
    return columns(as_operator(M).toarray() if is_operator else dense_entries(M), what)


def _array(values: Any, what: str) -> object:
    array = numbers(values, f"the {what}")
    return np.require(array, working_type(array.dtype), ["F", "A"])


def _count_or_vector(value: Any, what: str) -> object:
    return whole(value, what) if np.ndim(value) == 0 else vector(value, f"the {what}")


#: For each kind, a function of the value and the parameter's name.
_CONVERSIONS: dict[str, Callable[[Any, str], object]] = {
    "integer": whole,
    "axis": whole,
    "axes": lengths,
    "seed": lambda value, _: random_seed(value),
    "real": real,
    "flag": switch,
    "word": text,
    "text": text,
    "shape": lengths,
    "permutation": lambda value, what: integers(value, f"the {what}"),
    "labels": integers,
    "vector": lambda value, what: vector(value, f"the {what}"),
    "count_or_vector": _count_or_vector,
    "array": _array,
    "per_entry": columns,
    "matrix": _matrix,
    "operator": lambda value, _: as_operator(value),
    "gauge": lambda value, _: checked_gauge(value),
}


def converted(
    table: Table, entry: str, given: Mapping[str, object]
) -> tuple[dict[str, Any], list[object]]:
    """The arguments as the compiled half takes them, and the objects that the result must keep."""
    arguments: dict[str, Any] = {}
    owners = []
    for name, value in given.items():
        _, kind, is_required, default, words = table[entry][name]
        if value is None and default is None and not is_required:
            continue
        if kind == "indices":
            arguments[name] = positions(value, arguments["n"])
        elif kind == "flag" and words and isinstance(value, str):
            arguments[name] = value
        elif kind == "image_shape":
            arguments[name] = list(two_lengths(value, entry))
        else:
            arguments[name] = _CONVERSIONS[kind](value, name)
        if kind in ("operator", "gauge"):
            owners.append(arguments[name])
            arguments[name] = arguments[name]._handle
    return arguments, owners
