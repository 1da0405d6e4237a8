"""A result as a table in HTML, which a notebook shows."""

import dataclasses
import html
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

#: A longer list, such as the points of a curve, is cut short.
MOST_ROWS = 20


def _text(value: object) -> str:
    if isinstance(value, np.ndarray):
        is_short = value.ndim == 1 and value.size <= 6
        return np.array2string(value, precision=6) if is_short else f"{value.dtype} {value.shape}"
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _row(cells: Iterable[object], tag: str = "td") -> str:
    start, end = f'<{tag} style="text-align: left">', f"</{tag}>"
    return "<tr>" + "".join(start + html.escape(_text(cell)) + end for cell in cells) + "</tr>"


def _listing(name: str, items: Sequence[Any]) -> str:
    """A table of named tuples."""
    rows = [_row(items[0]._fields, "th"), *map(_row, items[:MOST_ROWS])]
    if len(items) > MOST_ROWS:
        rows.append(_row([f"and {len(items) - MOST_ROWS} more"]))
    return f"<details><summary>{name}</summary><table>{''.join(rows)}</table></details>"


def summary_html(result: Any) -> str:
    """The status and message, a row for each figure and array, and a table for each list."""
    values = {each.name: getattr(result, each.name) for each in dataclasses.fields(result)}
    status, message = (html.escape(values.pop(key)) for key in ("status", "message"))
    del values["history"]
    if "terms" in values:  # A sum has a row for each term.
        del values["duals"]
        each = zip(values.pop("terms"), values.pop("values"), strict=True)
        values |= {f"{i}: {name}": value for i, (name, value) in enumerate(each)}
    rows = [
        _row([name if ":" in name else name.replace("_", " "), value])
        for name, value in values.items()
        if value is not None and not isinstance(value, list)
    ]
    lists = [_listing(name, at) for name, at in values.items() if isinstance(at, list) and at]
    table = f"<table>{''.join(rows)}</table>"
    return f"<div><p><strong>{status}</strong>: {message}</p>{table}{''.join(lists)}</div>"
