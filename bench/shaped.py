"""Operators on images and volumes beside SciPy's functions, from Python and on one thread."""

import importlib
import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import scipy.fft
import scipy.ndimage
import scipy.signal
from command import Array, print_heading, print_row
from kernels import time_in_turns

Axes = tuple[int, ...]
#: An image, a colour picture and a volume, each with the axes to work along.
ARRAYS = [((768, 1024), (0, 1)), ((512, 768, 3), (0, 1)), ((96, 128, 160), (0, 1, 2))]
TAPS = 7


def centred_dft(x: Array, axes: Axes) -> Any:
    spectrum = scipy.fft.fftn(scipy.fft.ifftshift(x, axes), axes=axes, norm="ortho")
    return scipy.fft.fftshift(spectrum, axes)


def convolved_by_fft(x: Array, kernel: Array, axes: Axes) -> Any:
    reach = [(taps // 2, taps // 2) for taps in kernel.shape]
    return scipy.signal.oaconvolve(np.pad(x, reach, "symmetric"), kernel, "valid", axes)


def measure(name: str, A: Any, x: Array, peers: Sequence[Callable[[Array], Any]]) -> None:
    """The milliseconds of A @ x, and the fastest peer's time over that, in each order."""
    cells = []
    for given in (np.ascontiguousarray(x), np.asfortranarray(x)):
        for peer in peers:
            np.testing.assert_allclose(A @ given, peer(given), atol=1e4 * np.finfo(x.dtype).eps)
        contenders = [partial(work, given) for work in (A.matvec, *peers)]
        times = time_in_turns(contenders, rounds=15, repeats=1)
        ratio = np.median(times[:, 1:] / times[:, :1], axis=0).min()
        cells += [f"{1e3 * np.median(times[:, 0]):.1f}", f"{ratio:.2f}"]
    print_row([name, " x ".join(map(str, x.shape)), *cells])


def report(build: Path) -> None:
    sys.path.insert(0, str(build / "python"))
    sparsop = importlib.import_module("sparsop")
    sparsop.set_max_threads(1)
    print_heading("Operator", "Array", "C order, ms", "SciPy / ours", "Fortran, ms", "SciPy / ours")
    random = np.random.default_rng(0)
    for shape, axes in ARRAYS:
        x = random.standard_normal(shape)
        dct = partial(scipy.fft.dctn, axes=axes, norm="ortho")
        measure("dct", sparsop.dct(shape, axes=axes), x, [dct])

        F = sparsop.dft(shape, centered="both", axes=axes)
        measure("dft", F, x.astype(np.complex64), [partial(centred_dft, axes=axes)])

        kernel = random.standard_normal((TAPS,) * len(axes))
        C = sparsop.convolution(shape, kernel, boundary="reflect", axes=axes)
        kernel = kernel.reshape(kernel.shape + (1,) * (len(shape) - len(axes)))
        direct = partial(scipy.ndimage.convolve, weights=kernel)
        measure("convolution", C, x, [direct, partial(convolved_by_fft, kernel=kernel, axes=axes)])
