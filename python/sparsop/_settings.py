"""Named settings of things that are themselves chosen by name: solvers and problems."""

from collections.abc import Mapping
from numbers import Integral, Real
from typing import NamedTuple

Setting = str | float


class Parameter(NamedTuple):
    """A setting that a solver or a problem takes."""

    name: str
    default: str
    """As it would be typed; empty where it is unset by default, or follows from another."""
    meaning: str


def as_text(settings: Mapping[str, object]) -> dict[str, str]:
    def text(name: str, value: object) -> str:
        if isinstance(value, str):
            return value
        if isinstance(value, Real):
            return repr(int(value) if isinstance(value, Integral) else float(value))
        raise TypeError(f"{name} must be a number or a word, got {type(value).__name__}")

    return {name: text(name, value) for name, value in settings.items()}
