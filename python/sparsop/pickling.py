"""How sparsop's objects are pickled: as calls of `rebuild`, with names and plain values.

An operator or a gauge remembers its recipe, the call that made it, and is made again from that.
Stored pickles refer to this module, to the names given to `recorded` and `record`, and to the
arguments of those makers. So these must stay as they are, or else `VERSION` must rise.
"""

import copyreg
import dataclasses
import functools
import pickle
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self, TypeVar, cast

from ._warnings import silenced

__all__ = ["VERSION", "rebuild"]

VERSION = 1

_MAKERS: dict[str, Callable[..., Any]] = {"last": lambda steps: steps[-1]}

Maker = TypeVar("Maker", bound=Callable[..., "Rebuildable"])
Class = TypeVar("Class", bound=type)


class NewerPickleError(pickle.UnpicklingError, ValueError):
    """A pickle comes from a later release."""


def rebuild(version: int, name: str, *arguments: object) -> Any:
    """Makes a pickled object again. Only `pickle` needs to call this."""
    if version > VERSION:
        raise NewerPickleError(
            f"this pickle has sparsop's format {version}, but this release reads formats up to "
            f"{VERSION}; upgrade sparsop"
        )
    if name not in _MAKERS:
        raise NewerPickleError(f"this pickle holds a {name!r}, from a newer release of sparsop")
    with silenced():  # Any warning was given when the object was first made.
        return _MAKERS[name](*arguments)


@dataclass(frozen=True)
class ReadBack:
    """In a recipe, a large argument that is read from the object when needed, rather than kept."""

    read: Callable[[], object]


@dataclass(frozen=True, eq=False)
class Recipe:
    """A maker's name and arguments. Among these, in lists or dictionaries too, are the parts."""

    name: str
    arguments: tuple[object, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return rebuild, (VERSION, self.name, *map(_stored, self.arguments))

    def steps(self) -> list["Recipe"]:
        """This recipe and those that it needs, each once, and after its own parts."""
        ordered, seen = [], {self}
        path = [(self, _parts(self.arguments))]
        while path:
            part = next((each for each in path[-1][1] if each not in seen), None)
            if part is None:
                ordered.append(path.pop()[0])
            else:
                seen.add(part)
                path.append((part, _parts(part.arguments)))
        return ordered


class Rebuildable:
    """An immutable object that pickles by its recipe, which also keeps its parts alive."""

    _recipe: Recipe

    def __reduce__(self) -> tuple[Any, ...]:
        # With the parts first, pickle meets each again in its memo, and does not recurse.
        return rebuild, (VERSION, "last", self._recipe.steps())

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        return twin

    def __deepcopy__(self, memo: object) -> Self:
        return self


def _parts(value: object) -> Iterator[Recipe]:
    if isinstance(value, Rebuildable):
        yield value._recipe
    elif type(value) in (list, tuple, dict):
        for each in value.values() if isinstance(value, dict) else cast(list[object], value):
            yield from _parts(each)


def _stored(value: Any) -> object:
    if isinstance(value, Rebuildable):
        return value._recipe
    if isinstance(value, ReadBack):
        return value.read()
    if type(value) is dict:
        return {key: _stored(each) for key, each in value.items()}
    return [_stored(each) for each in value] if type(value) is list else value


def recorded(name: str) -> Callable[[Maker], Maker]:
    """Makes each call of a function the recipe of its result, unless the function writes one.

    The arguments are positional. They must not change later, unless the result changes with them.
    """

    def decorate(make: Maker) -> Maker:
        @functools.wraps(make)
        def recording(*arguments: object) -> Rebuildable:
            made = make(*arguments)
            vars(made).setdefault("_recipe", Recipe(name, arguments))
            return made

        _MAKERS[name] = recording
        return cast(Maker, recording)

    return decorate


def record(kind: Class, fields: Sequence[str] = ()) -> Class:
    """Pickles a dataclass or a named tuple by its name and fields, wherever it is defined."""
    names = fields or getattr(kind, "_fields", None) or [f.name for f in dataclasses.fields(kind)]

    def reduce(each: object) -> tuple[Any, ...]:
        values = {name: getattr(each, name) for name in names}
        rest = {key: at for key, at in getattr(each, "__dict__", {}).items() if key not in values}
        return rebuild, (VERSION, kind.__name__, values), rest or None

    _MAKERS[kind.__name__] = lambda values: kind(**values)
    copyreg.pickle(kind, reduce)
    return kind
