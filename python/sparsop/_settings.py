"""Named settings of things that are themselves chosen by name: solvers and problems."""

from collections.abc import Container, Mapping
from numbers import Integral, Real
from typing import NamedTuple

from ._scalars import Count, Switch, plain, switch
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
