"""The line on stderr that shows how a run is going."""

import contextlib
import math
import shutil
import sys

from ._results import Outcome, Progress

#: Seconds between updates of a line that is drawn in place.
REDRAW_INTERVAL = 0.2
#: A pipe or a file keeps every line, so there the time between lines grows with the run.
SHORTEST_LOG_INTERVAL = 2.0
LOG_GROWTH = 0.1


class ProgressLine:
    def __init__(self) -> None:
        self._stream = sys.stderr
        self._is_terminal = False
        with contextlib.suppress(AttributeError, OSError, ValueError):
            self._is_terminal = self._stream.isatty()
        # A notebook's stream is no terminal, but obeys a carriage return.
        is_notebook = type(self._stream).__module__.startswith(("ipykernel", "pyodide_kernel"))
        self._redraws = self._is_terminal or is_notebook
        self._next_time = -math.inf
        self._width = 0

    def update(self, now: Progress) -> None:
        if now.seconds < self._next_time:
            return
        log_interval = max(SHORTEST_LOG_INTERVAL, LOG_GROWTH * now.seconds)
        self._next_time = now.seconds + (REDRAW_INTERVAL if self._redraws else log_interval)
        self._show(
            f"iteration {now.iteration}, {now.products:.0f} products, {now.seconds:.1f} s, "
            f"gap {now.gap:.1e}, objective {now.objective:.6g}"
        )

    def finish(self, result: Outcome) -> None:
        gap = getattr(result, "gap", getattr(result, "backward_error", None))
        self._show(
            f"{result.status} after {result.iterations} iterations, {result.products:.0f} "
            f"products, {result.seconds:.1f} s" + ("" if gap is None else f", gap {gap:.1e}")
        )
        self.close()

    def close(self) -> None:
        """Ends a line that is being drawn in place."""
        if self._width > 0:
            self._write("\n")
        self._width = 0

    def _show(self, line: str) -> None:
        if not self._redraws:
            self._write(line + "\n")
            return
        if self._is_terminal:  # A line that wraps cannot be drawn over.
            line = line[: shutil.get_terminal_size().columns - 1]
        self._write("\r" + line.ljust(self._width))
        self._width = len(line)

    def _write(self, text: str) -> None:
        # A missing or broken stream must not cost the result.
        with contextlib.suppress(AttributeError, OSError, ValueError):
            self._stream.write(text)
            self._stream.flush()
