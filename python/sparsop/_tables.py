"""Builds an entry of the table of operators from arguments that `converted` has checked."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse

from . import _core
from ._arrays import Array
from ._geometry import Map, by_columns, own
from ._matrices import compiled_sparse
from .pickling import ReadBack

#: These have several axes only where the user has asked for arrays; see `Side.is_declared`.
_DECLARING = ("diag", "mask", "permute_axes", "restriction")


def compiled(value: Any, user: str, is_declared: bool = False) -> Any:
    """An argument as the compiled half takes it. `is_declared` is as for `by_columns`."""
    if scipy.sparse.issparse(value):
        return compiled_sparse(value)
    return by_columns(value._map, user, is_declared).handle if hasattr(value, "_map") else value


def has_declared(arguments: dict[str, Any]) -> bool:
    return any(each._map.is_declared for each in arguments.values() if hasattr(each, "_map"))


def built(name: str, arguments: dict[str, Any]) -> Map:
    given = {key: compiled(value, name, "axes" in arguments) for key, value in arguments.items()}
    handle = _core.build_operator(name, given)
    is_declaring = name in _DECLARING and not own(handle).input.is_flat
    return own(handle, is_declaring or has_declared(arguments))


def _of_ones(A: Map) -> Array:
    ones = np.ones((A.input.size, 1), complex if A.handle.is_complex() else float)
    return A.output.shaped(A.times(ones))


def _picked(A: Map) -> Array:
    return A.times(np.arange(A.input.size, dtype=float)[:, None])[:, 0].astype(np.int64)


#: For an entry whose product gives its large argument back, that argument's name, and how.
_READERS: dict[str, tuple[str, Callable[[Map], Array]]] = {
    "diag": ("entries", _of_ones),
    "mask": ("kept", lambda A: np.flatnonzero(A.output.flattened(_of_ones(A)))),
    "permutation": ("order", _picked),
    "restriction": ("kept", _picked),
}


def remembered(name: str, arguments: dict[str, Any], A: Map) -> dict[str, Any]:
    """The arguments for A's recipe, without a second copy of what A holds."""
    if name not in _READERS:
        return arguments
    key, read = _READERS[name]
    return arguments | {key: ReadBack(lambda: read(A))}
