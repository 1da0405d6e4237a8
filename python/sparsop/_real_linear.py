"""Finds which sides of a map that is linear over the reals only are real.

Its dtype does not tell. PyLops gives a complex one to a real FFT, which maps real vectors to
complex ones, to its adjoint, which does the reverse, and to a shift that is real on both sides.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, numbers

Kernel: TypeAlias = Callable[[Array], ArrayLike]


def real_sides(shape: tuple[int, int], forward: Kernel, adjoint: Kernel) -> tuple[bool, bool]:
    """Whether the domain and the range are real, from up to three products with random vectors.

    A complex vector is tried last, because a function of real vectors may refuse it.
    """
    y, x = (np.random.default_rng(0).standard_normal(length) for length in shape)

    def gives_complex(kernel: Kernel, vector: Array) -> bool:
        return bool(np.any(numbers(kernel(vector.copy()), "the result of a product").imag))

    is_range_complex, is_domain_complex = gives_complex(forward, x), gives_complex(adjoint, y)
    if is_range_complex and is_domain_complex:
        return False, False
    if is_range_complex:
        return not gives_complex(adjoint, 1j * y), False
    if is_domain_complex:
        return False, not gives_complex(forward, 1j * x)
    # Real parts map to real parts, so imaginary parts map to imaginary parts, or are dropped.
    try:
        is_real = not gives_complex(forward, 1j * x)
    except TypeError:
        is_real = True
    return is_real, is_real


def of_real_part(kernel: Kernel) -> Kernel:
    return lambda x: kernel(x.real.copy())
