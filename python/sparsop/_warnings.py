"""Warnings for input that could be meant in two ways."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

_is_silenced = ContextVar("is_silenced", default=False)


def _is_library(frame: FrameType) -> bool:
    return (frame.f_globals.get("__package__") or "").partition(".")[0] in (__package__, "pylops")


def warn(message: str) -> None:
    """Warns at the user's line, however deep in the package the cause was found."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and _is_library(frame):
        frame, level = frame.f_back, level + 1
    if not _is_silenced.get():
        warnings.warn(message, stacklevel=level)


@contextmanager
def silenced() -> Iterator[None]:
    """Drops this thread's calls of `warn`. Python's own filters are shared by all threads."""
    token = _is_silenced.set(True)
    try:
        yield
    finally:
        _is_silenced.reset(token)
