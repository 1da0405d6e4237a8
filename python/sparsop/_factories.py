"""The tables of factories, and the conversion of an argument by its parameter's kind."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import scipy.sparse

from . import _core
from ._arrays import integers, positions, snapshot, vector
from ._gauge import checked_gauge
from ._matrices import dense_entries, sparse_snapshot
from ._protocols import is_matrix_free
from ._scalars import lengths, random_seed, real, switch, text, two_lengths, whole
from ._sources import as_operator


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
TERMS = _table(_core.term_table())


def _matrix(M: Any, what: str) -> object:
    """An operator is made explicit."""
    if scipy.sparse.issparse(M):
        return sparse_snapshot(M)
    return snapshot(as_operator(M).toarray() if is_matrix_free(M) else dense_entries(M), what)


def _vector(value: Any, what: str) -> object:
    return vector(value, f"the {what}").copy()


def _count_or_vector(value: Any, what: str) -> object:
    return whole(value, what) if np.ndim(value) == 0 else _vector(value, what)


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
    "labels": lambda value, what: integers(value, what, may_have_axes=True),
    "vector": _vector,
    "count_or_vector": _count_or_vector,
    "array": snapshot,
    "per_entry": snapshot,
    "matrix": _matrix,
    "operator": lambda value, _: as_operator(value),
    "gauge": lambda value, _: checked_gauge(value),
}


def converted(table: Table, entry: str, given: Mapping[str, object]) -> dict[str, Any]:
    """The arguments as a recipe keeps them: plain values, copied arrays, operators, gauges."""
    arguments: dict[str, Any] = {}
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
    return arguments
