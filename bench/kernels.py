"""Our DCT and wavelets beside SciPy's and PyWavelets', in one process and on one thread."""

import ctypes
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import pywt
import scipy.fft
from command import Array, print_heading, print_row

Work = Callable[[], object]


def time_in_turns(contenders: Sequence[Work], rounds: int, repeats: int) -> Array:
    """Seconds for a call: a row for each round and a column for each contender."""
    times = np.empty((rounds, len(contenders)))
    for row in times:
        for column, work in enumerate(contenders):
            start = time.perf_counter()
            for _ in range(repeats):
                work()
            row[column] = (time.perf_counter() - start) / repeats
    return times


def ours(function: Callable[..., object], x: Array, y: Array, *, adjoint: bool) -> Work:
    pointers = [ctypes.c_void_p(v.ctypes.data) for v in (x, y)]
    side = ctypes.c_ssize_t(len(x))
    return lambda: function(*pointers, side, adjoint)


def measure_dct(module: ctypes.CDLL, power: int, *, adjoint: bool) -> None:
    n = 2**power
    x = np.random.default_rng(power).standard_normal(n)
    y = np.empty(n)
    spare = x.copy()
    theirs = scipy.fft.idct if adjoint else scipy.fft.dct
    contenders: list[Work] = [
        ours(module.sparsop_dct, x, y, adjoint=adjoint),
        lambda: theirs(x, norm="ortho"),
        lambda: theirs(spare, norm="ortho", overwrite_x=True),
    ]

    first_call = time_in_turns(contenders, rounds=1, repeats=1)[0, 0]
    np.testing.assert_allclose(y, theirs(x, norm="ortho"), atol=1e-13)
    times = time_in_turns(contenders, rounds=41, repeats=max(1, 2**19 // n))
    ratios = [f"{ratio:.2f}" for ratio in np.median(times / times[:, :1], axis=0)[1:]]
    micros = f"{1e6 * np.median(times[:, 0]):.1f}"
    direction = "adjoint" if adjoint else "forward"
    print_row([direction, f"2^{power}", micros, *ratios, f"{1e3 * first_call:.1f}"])


def measure_wavelet(module: ctypes.CDLL, side: int, *, adjoint: bool) -> None:
    x = np.random.default_rng(side).standard_normal((side, side))
    y = np.empty_like(x)
    bands = pywt.wavedec2(x, "db4", "periodization", 5)
    contenders: list[Work] = [
        ours(module.sparsop_wavelet, x, y, adjoint=adjoint),
        (lambda: pywt.waverec2(bands, "db4", "periodization"))
        if adjoint
        else (lambda: pywt.wavedec2(x, "db4", "periodization", 5)),
    ]
    times = time_in_turns(contenders, rounds=41, repeats=1)
    # The two place their samples differently, so only the lengths can agree.
    np.testing.assert_allclose(np.linalg.norm(y), np.linalg.norm(x))
    ratio = np.median(times[:, 1] / times[:, 0])
    direction = "adjoint" if adjoint else "forward"
    print_row(
        [direction, f"{side} x {side}", f"{1e3 * np.median(times[:, 0]):.2f}", f"{ratio:.1f}"]
    )


def report(build: Path) -> None:
    module = ctypes.CDLL(str(build / "bench/libbench_kernels.so"))
    module.sparsop_use_one_thread()
    print_heading("DCT", "n", "µs", "SciPy / ours", "In place / ours", "First call, ms")
    for power in (12, 18, 20):
        for adjoint in (False, True):
            measure_dct(module, power, adjoint=adjoint)
    print_heading("Wavelets", "Image", "ms", "PyWavelets / ours")
    for side in (512, 1024):
        for adjoint in (False, True):
            measure_wavelet(module, side, adjoint=adjoint)
