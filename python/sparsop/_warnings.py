"""Warnings for input that could be meant in two ways."""

import inspect
import warnings


def warn(message: str) -> None:
    """Warns at the user's line, however deep in the package the cause was found."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
