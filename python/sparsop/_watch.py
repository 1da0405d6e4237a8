"""Lets Python look in on a solver that runs without the GIL."""

import functools
import signal
import threading
from collections.abc import Callable
from typing import Any, Self, TypeVar

from . import _core
from ._arrays import Array
from ._progress import ProgressLine
from ._results import Interrupted, Outcome, Progress, Result, SumResult
from ._scalars import Switch, switch
from .pickling import VERSION, rebuild

Callback = Callable[[Progress], object]
Found = TypeVar("Found", bound=Outcome)

#: Seconds between looks for a signal.
POLLING_INTERVAL = 0.05


class _Current(Progress):
    """The Progress that a callback gets. Its x is copied when it is first read."""

    read: Callable[[], Array | None]

    @functools.cached_property
    def x(self) -> Array:
        x = self.read()
        return super().x if x is None else x

    def __reduce__(self) -> tuple[Any, ...]:
        return rebuild, (VERSION, "Progress", self._asdict())

    def __repr__(self) -> str:
        return repr(Progress(*self))


def earlier_vectors(start: object) -> tuple[Array, list[Array]]:
    """The x and the duals of a result. For `solve` the terms are the misfit and the gauge."""
    if isinstance(start, SumResult):
        return start.x, start.duals
    if isinstance(start, Result):
        return start.x, [-start.y] if start.u is None else [-start.y, start.u]
    raise TypeError(
        f"start must be a result of solve or minimize, got {type(start).__name__}; "
        "for a point, give x0"
    )


class Watch:
    """A context in which Ctrl-C ends the run between products.

    Raising at once, from an operator's Python function perhaps, would lose the best point. A second
    Ctrl-C does raise, as soon as Python code runs.
    """

    def __init__(
        self,
        callback: Callback | None,
        history: Switch,
        progress: Switch,
        arrange: Callable[[Array], Array] = lambda x: x,
    ) -> None:
        """`arrange` turns the solver's x into the caller's."""
        self._arrange = arrange
        if callback is not None and not callable(callback):
            raise TypeError(f"callback must be a function, got {type(callback).__name__}")
        self._callback = callback
        self._history = switch(history, "history")
        self._line = ProgressLine() if switch(progress, "progress") else None
        self._is_interrupted = False
        self._handles_signal = (
            threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )

    def __enter__(self) -> Self:
        if self._handles_signal:
            signal.signal(signal.SIGINT, self._note_signal)
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        if self._line and error is not None:
            self._line.close()
        if signal.getsignal(signal.SIGINT) == self._note_signal:
            signal.signal(signal.SIGINT, signal.default_int_handler)

    def _note_signal(self, *_: object) -> None:
        self._is_interrupted = True
        signal.signal(signal.SIGINT, signal.default_int_handler)

    def _goes_on(self, progress: tuple[Any, ...], peek: _core.Peek) -> bool:
        now = _Current(*progress)
        now.read = lambda: None if (x := peek.x()) is None else self._arrange(x)
        if self._line:
            self._line.update(now)
        verdict = self._callback(now) if self._callback else None
        return (verdict is None or bool(verdict)) and not self._is_interrupted

    def monitor(self) -> _core.Monitor:
        watch = self._goes_on if self._callback or self._line else None
        # Signal handlers run only when Python code does, so the question is a Python function.
        return _core.Monitor(watch, lambda: self._is_interrupted, POLLING_INTERVAL, self._history)

    def finish(self, kind: type[Found], fields: dict[str, Any]) -> Found:
        fields["history"] = [Progress(*now) for now in fields["history"]]
        result = kind(**fields)
        if self._line:
            self._line.finish(result)
        if self._is_interrupted:
            raise Interrupted(result)
        return result
