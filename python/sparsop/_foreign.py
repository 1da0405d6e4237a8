"""Operators of SciPy, PyLops and SigPy, and any object with `matvec` and `rmatvec`.

What is learnt of the object goes into the recipe. So rebuilding takes no product, and does not look
at an object that pickle may not have filled yet.
"""

import math
from typing import Any

import numpy as np

from . import _core
from ._arrays import Array
from ._functions import calling, on_arrays
from ._geometry import between
from ._operator import Operator, Structure
from ._real_linear import Kernel, of_real_part, real_sides
from ._scalars import lengths, two_lengths
from ._sides import Side
from .pickling import recorded


def from_methods(source: Any) -> Operator:
    name = type(source).__name__
    for attribute in ("shape", "rmatvec"):
        if not hasattr(source, attribute):
            raise TypeError(f"{name} has no {attribute}, which an operator needs")
    if not callable(source.matvec):
        raise TypeError(f"{name}: matvec must be a function")
    rows, cols = two_lengths(source.shape, name)
    is_by_rows = hasattr(source, "dims") and hasattr(source, "dimsd")
    shapes = [[cols], [rows]]
    if is_by_rows:
        shapes = [_filling(source.dims, cols), _filling(source.dimsd, rows)]
    is_complex = np.dtype(getattr(source, "dtype", None)).kind == "c"
    # PyLops marks in this way the operators that are linear over the reals only.
    is_linear = getattr(source, "clinear", True)
    real = None if is_linear else real_sides((rows, cols), *_methods(source))
    return _of_methods(source, shapes, is_by_rows, is_complex, real)


def _filling(dims: Any, size: int) -> list[int]:
    """PyLops's shape of a side, unless it does not describe that many entries."""
    shape = np.ravel(dims)
    is_shape = shape.dtype.kind in "iu" and shape.size > 0 and math.prod(shape.tolist()) == size
    return lengths(shape) if is_shape else [size]


def _methods(source: Any) -> tuple[Kernel, Kernel]:
    def adjoint(y: Array) -> Any:
        try:
            return source.rmatvec(y)
        except NotImplementedError as error:
            raise TypeError(f"{type(source).__name__} has no adjoint; give it rmatvec") from error

    return lambda x: source.matvec(x), adjoint


@recorded("methods")
def _of_methods(
    source: Any,
    shapes: list[list[int]],
    is_by_rows: bool,
    is_complex: bool,
    real: tuple[bool, bool] | None,
) -> Operator:
    """`real` says which sides are real, for a map that is linear over the reals only."""
    name = type(source).__name__
    domain, range_ = (Side(tuple(each), len(each) if is_by_rows else 0) for each in shapes)
    forward, adjoint = _methods(source)
    if real is None:
        return Operator(*calling(forward, adjoint, domain, range_, is_complex, name, Structure()))
    if all(real):  # Then the operator is real.
        M, kernels = calling(forward, adjoint, domain, range_, False, name, Structure())
        real_part = _core.build_operator("real_part", {"n": domain.size})
        return Operator(between(_core.product([M.handle, real_part]), domain, range_), kernels)
    # A side that is real gets real vectors.
    forward = of_real_part(forward) if real[0] else forward
    adjoint = of_real_part(adjoint) if real[1] else adjoint
    claims = Structure(real_linear=True)
    return Operator(*calling(forward, adjoint, domain, range_, True, name, claims))


def from_sigpy(source: Any) -> Operator:
    shapes = [lengths(each) or [1] for each in (source.ishape, source.oshape)]
    return _of_sigpy(source, shapes, not _is_real(source))


def _is_real(source: Any) -> bool:
    """SigPy has no dtype, so this takes up to three products with random arrays.

    Given a real array, an operator of SigPy's may drop an imaginary part, fail, or turn to single
    precision. So the first test is on real values of a complex type.
    """
    x, y = (np.random.default_rng(0).normal(size=each) for each in (source.ishape, source.oshape))
    if np.any(np.imag(source(x.astype(complex)))):
        return False
    try:
        return not (np.iscomplexobj(source(x)) or np.iscomplexobj(source.H(y)))
    except (RuntimeError, TypeError):
        return False


@recorded("sigpy")
def _of_sigpy(source: Any, shapes: list[list[int]], is_complex: bool) -> Operator:
    name = type(source).__name__
    domain, range_ = (Side(tuple(each), len(each), is_declared=True) for each in shapes)
    kernels = on_arrays(source, lambda y: source.H(y), domain, range_, name)
    return Operator(*calling(*kernels, domain, range_, is_complex, name, Structure()))
