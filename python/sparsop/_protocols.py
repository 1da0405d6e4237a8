"""What NumPy and PyLops ask of an operator, beyond SciPy's interface."""

from collections.abc import Collection
from typing import Any

import numpy as np

from . import _core


class ForeignProtocols:
    """A base of `Operator`."""

    shape: tuple[int, int]
    _handle: _core.Handle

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

    @property
    def dims(self) -> tuple[int]:
        """For PyLops: the shape of x."""
        return (self.shape[1],)

    @property
    def dimsd(self) -> tuple[int]:
        """For PyLops: the shape of A @ x."""
        return (self.shape[0],)

    @property
    def clinear(self) -> bool:
        """For PyLops: whether A is linear over the complex numbers."""
        return not self._handle.structure()[-1]
