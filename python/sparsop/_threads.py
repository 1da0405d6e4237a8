"""The library's own threads."""

from . import _core
from ._scalars import Count, whole


def set_max_threads(count: Count) -> None:
    """Caps the threads of all of sparsop's work, for the whole process."""
    _core.set_max_threads(whole(count, "the number of threads", range(1, 2**31)))
