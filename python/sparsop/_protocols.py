"""How other libraries' operators are recognised, and what NumPy and PyLops ask of ours."""

from collections.abc import Collection
from typing import Any

import numpy as np
import scipy.sparse

from . import _core
from ._geometry import End, Map
from ._warnings import warn


def is_from_sigpy(value: object) -> bool:
    return callable(value) and hasattr(value, "ishape") and hasattr(value, "oshape")


def is_matrix_free(value: object) -> bool:
    return isinstance(value, str) or hasattr(value, "matvec") or is_from_sigpy(value)


def is_data(value: object) -> bool:
    return not (is_matrix_free(value) or scipy.sparse.issparse(value))


class ForeignProtocols:
    """A base of `Operator`."""

    shape: tuple[int, int]
    _handle: _core.Handle
    _map: Map

    def __array_function__(
        self, function: Any, types: Collection[type], args: Any, kwargs: Any
    ) -> Any:
        """Answers `numpy.isreal`, which the spgl1 package calls. NumPy would test A.imag == 0."""
        if function in (np.isreal, np.iscomplex):
            return np.bool_(self._handle.is_complex() == (function is np.iscomplex))
        if not all(issubclass(each, np.ndarray | ForeignProtocols) for each in types):
            return NotImplemented
        usual = getattr(function, "__wrapped__", None)
        return NotImplemented if usual is None else usual(*args, **kwargs)

    explicit = False
    """For PyLops: there is no matrix to read."""
    forceflat = None
    """For PyLops: its operators decide whether a result is flat."""

    def _shape_for_pylops(self, end: End) -> tuple[int, ...]:
        """PyLops asks for this as it takes an operator in, and flattens arrays by rows."""
        side = self._map.side(end)
        if side.has_order and not side.is_by_rows:
            transposed = tuple(reversed(side.stored_shape))
            warn(
                f"the {end} of {self} is {side}, but PyLops flattens by rows, so to it that is the "
                f'transposed {transposed}. Give PyLops sparsop.with_order(A, "C"), or '
                "convert its operator with sparsop.with_shapes"
            )
        return side.shape if side.is_by_rows and side.is_declared else (side.size,)

    @property
    def dims(self) -> tuple[int, ...]:
        """For PyLops: the shape of x."""
        return self._shape_for_pylops("input")

    @property
    def dimsd(self) -> tuple[int, ...]:
        """For PyLops: the shape of A @ x."""
        return self._shape_for_pylops("output")

    @property
    def clinear(self) -> bool:
        """For PyLops: whether A is linear over the complex numbers."""
        return not self._handle.structure()[-1]
