"""Operators whose products are Python's functions."""

import math
import weakref
from collections.abc import Callable

import numpy as np
from numpy.typing import DTypeLike

from . import _core
from ._arrays import Array, Returning, numbers
from ._geometry import Map, between
from ._operator import Operator, Structure
from ._real_linear import Kernel
from ._scalars import Count, Shape, lengths, two_lengths
from ._sides import Side
from .pickling import recorded

__all__ = ["from_functions"]


def from_functions(
    shape: tuple[Count, Count] | None = None,
    forward: Kernel | None = None,
    adjoint: Kernel | None = None,
    *,
    input_shape: Shape | None = None,
    output_shape: Shape | None = None,
    dtype: DTypeLike | None = float,
    name: str = "function",
    structure: Structure | None = None,
) -> Operator:
    """An operator from functions for A @ x and A.H @ y.

    Each gets a flat vector of its own in double precision, which is complex only if `dtype` is.
    With `input_shape` or `output_shape`, they get and return arrays of those shapes instead.
    `shape`, which is (rows, cols), may then be None, and one shape alone serves for both sides.
    `structure` holds what you know, and lets solvers take shortcuts. Check it with `dot_test`.
    """
    if not (callable(forward) and callable(adjoint)):
        raise TypeError(
            f"{name}: forward and adjoint must be functions. They come after the shape "
            "(rows, cols), or by name"
        )
    is_declared = input_shape is not None or output_shape is not None
    if shape is not None:
        rows, cols = two_lengths(shape, name)
        defaults: tuple[Shape | None, Shape | None] = cols, rows
    elif is_declared:
        defaults = output_shape, input_shape
    else:
        raise TypeError(f"{name}: give the shape (rows, cols), or input_shape and output_shape")
    source = lengths(defaults[0] if input_shape is None else input_shape, "input_shape")
    target = lengths(defaults[1] if output_shape is None else output_shape, "output_shape")
    if not (source and target):
        raise ValueError(f"{name}: a shape must have at least one axis")
    if shape is not None and (math.prod(target), math.prod(source)) != (rows, cols):
        raise ValueError(
            f"{name}: an operator from {tuple(source)} to {tuple(target)} is not {rows} x {cols}"
        )
    is_complex = np.dtype(dtype).kind == "c"
    claims = structure or Structure()
    return _of_functions(forward, adjoint, source, target, is_declared, is_complex, name, claims)


@recorded("functions")
def _of_functions(
    forward: Kernel,
    adjoint: Kernel,
    input_shape: list[int],
    output_shape: list[int],
    is_declared: bool,
    is_complex: bool,
    name: str,
    structure: Structure,
) -> Operator:
    source, target = (Side(tuple(each), 0, is_declared) for each in (input_shape, output_shape))
    kernels = on_arrays(forward, adjoint, source, target, name)
    return Operator(*calling(*kernels, source, target, is_complex, name, structure))


def on_arrays(
    forward: Kernel, adjoint: Kernel, source: Side, target: Side, name: str
) -> tuple[Kernel, Kernel]:
    """Functions of flat vectors, from functions of arrays with the shapes of these sides."""

    def flat(function: Kernel, given: Side, wanted: Side, who: str) -> Kernel:
        def kernel(x: Array) -> Array:
            y = numbers(function(given.shaped(x)), f"the result of {who}")
            if wanted.is_flat:
                return y
            if y.shape != wanted.shape:
                raise ValueError(f"{who} returned the shape {y.shape} instead of {wanted.shape}")
            return wanted.flattened(y)

        return kernel

    adjoint_name = f"the adjoint of {name}"
    return flat(forward, source, target, name), flat(adjoint, target, source, adjoint_name)


def calling(
    forward: Kernel,
    adjoint: Kernel,
    source: Side,
    target: Side,
    is_complex: bool,
    name: str,
    structure: Structure,
) -> tuple[Map, tuple[Callable[[Array], Array], ...]]:
    """The operator of two functions of flat vectors, and what must be kept alive for it."""
    rows, cols = target.size, source.size
    kernels = Returning(forward, rows, name), Returning(adjoint, cols, f"the adjoint of {name}")
    # The garbage collector cannot see into C++. So the handle refers to the functions weakly, and
    # an object that holds an operator made from its own methods can still be freed.
    weak_forward, weak_adjoint = map(weakref.proxy, kernels)
    handle = _core.from_functions(
        rows, cols, weak_forward, weak_adjoint, is_complex, name, structure
    )
    return between(handle, source, target), kernels
