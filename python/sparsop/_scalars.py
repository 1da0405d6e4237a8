"""Brings counts, switches and shapes into the plain Python types that the compiled half takes."""

import operator
from collections.abc import Sequence
from numbers import Real
from typing import Any, SupportsFloat, SupportsIndex, TypeAlias

import numpy as np

#: An integer, or a float with no fraction, such as 1e4.
Count: TypeAlias = SupportsIndex | float
Shape: TypeAlias = Count | Sequence[Count]
Switch: TypeAlias = bool | np.bool_

#: No run reaches this budget, and a double still holds it exactly.
UNLIMITED = 2**53


class NotWholeError(TypeError, ValueError):
    """A count has a fraction, or is no number at all."""


def plain(value: object) -> Any:
    """A NumPy scalar, or an array with no axes, as Python's own. Anything else stays as it is."""
    is_scalar = isinstance(value, np.generic | np.ndarray) and value.ndim == 0
    return np.asarray(value).item() if is_scalar else value


def whole(value: object, what: str, allowed: range = range(-(2**63), 2**63)) -> int:
    given = plain(value)
    if isinstance(given, float | np.floating) and float(given).is_integer():
        given = int(given)
    try:
        count = operator.index(given)
    except TypeError:
        raise NotWholeError(f"{what} must be an integer or a whole float, got {given!r}") from None
    if count not in allowed:
        raise ValueError(f"{what} must be from {allowed[0]} to {allowed[-1]}, got {value}")
    return count


def maybe_whole(value: object, what: str) -> int | None:
    return None if value is None else whole(value, what)


def budget(value: object, what: str) -> int | None:
    """A count that may also be infinite."""
    given = plain(value)
    return maybe_whole(min(given, UNLIMITED) if isinstance(given, Real) else given, what)


def random_seed(value: object) -> int:
    return whole(value, "seed", range(2**64))


def switch(value: object, what: str) -> bool:
    given = plain(value)
    if not isinstance(given, Real) or given not in (0, 1):
        raise TypeError(f"{what} must be True or False, got {given!r}")
    return bool(given)


def real(value: object, what: str) -> float:
    given = plain(value)
    if not isinstance(given, SupportsFloat) or isinstance(given, np.ndarray):
        raise TypeError(f"{what} must be a real number, got {given!r}")
    return float(given)


def text(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{what} must be a string, got {value!r}")
    return value


def lengths(shape: object, what: str = "shape") -> list[int]:
    """One number stands for one axis."""
    each = np.asarray(shape, dtype=object)
    if each.ndim == 0:
        return [whole(shape, what)]
    return [whole(length, f"{what}[{axis}]") for axis, length in enumerate(each)]


def two_lengths(shape: object, who: str) -> tuple[int, int]:
    sides = lengths(shape)
    if len(sides) != 2:
        raise ValueError(
            f"{who}: the shape must have two axes, (rows, cols), but {shape} has {len(sides)}"
        )
    return sides[0], sides[1]
