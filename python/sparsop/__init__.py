"""Matrix-free linear operators and sparse recovery, with a certificate for every answer.

>>> import sparsop
>>> A = sparsop.hcat(sparsop.eye(64), sparsop.dct(64).H)
>>> sparsop.solve(A, A[:, [3, 70]] @ [1.0, -2.0], sigma=0.01).status
'optimal'

Indices start at 0. An operator made with a shape takes images and volumes as they are.
"""

# ruff: noqa: F403
from typing import TYPE_CHECKING

from . import _core
from . import compat as compat
from . import gauges as gauges
from . import io as io
from . import pickling as pickling
from . import sparco as sparco
from . import terms as terms
from ._algebra import *
from ._core import max_threads as max_threads
from ._functions import *
from ._leaves import *
from ._minimize import *
from ._operator import *
from ._results import *
from ._solvers import *
from ._sources import *
from ._spectra import *
from ._threads import set_max_threads as set_max_threads

__version__ = _core.version

# Each module lists its own public names. A type checker follows the imports above, but would take
# a computed list for an empty one. `from sparsop import *` must not hide the standard io.
if not TYPE_CHECKING:
    __all__ = sorted(
        name for name in dir() if name[0] != "_" and name not in ("TYPE_CHECKING", "io")
    )
