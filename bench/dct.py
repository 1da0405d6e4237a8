"""Our DCT and its adjoint beside scipy.fft's, in one process and on one thread."""

import ctypes
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import numpy.typing as npt
import scipy
import scipy.fft

Work = Callable[[], object]


def time_in_turns(contenders: Sequence[Work], rounds: int, repeats: int) -> npt.NDArray[np.float64]:
    """Seconds for a call: a row for each round and a column for each contender."""
    times = np.empty((rounds, len(contenders)))
    for row in times:
        for column, work in enumerate(contenders):
            start = time.perf_counter()
            for _ in range(repeats):
                work()
            row[column] = (time.perf_counter() - start) / repeats
    return times


def measure(module: ctypes.CDLL, power: int, *, adjoint: bool) -> str:
    n = 2**power
    x = np.random.default_rng(power).standard_normal(n)
    y = np.empty(n)
    spare = x.copy()
    theirs = scipy.fft.idct if adjoint else scipy.fft.dct
    arguments = (*(ctypes.c_void_p(v.ctypes.data) for v in (x, y)), ctypes.c_ssize_t(n), adjoint)
    contenders: list[Work] = [
        lambda: module.sparsop_dct(*arguments),
        lambda: theirs(x, norm="ortho"),
        lambda: theirs(spare, norm="ortho", overwrite_x=True),
    ]

    first_call = time_in_turns(contenders, rounds=1, repeats=1)[0, 0]
    np.testing.assert_allclose(y, theirs(x, norm="ortho"), atol=1e-13)
    times = time_in_turns(contenders, rounds=41, repeats=max(1, 2**19 // n))
    ratios = np.median(times / times[:, :1], axis=0)
    return (
        f"| {'adjoint' if adjoint else 'forward'} | 2^{power} | {1e6 * np.median(times[:, 0]):.1f} "
        f"| {ratios[1]:.2f} | {ratios[2]:.2f} | {1e3 * first_call:.1f} |"
    )


def report(build: Path) -> None:
    module = ctypes.CDLL(str(build / "bench/libbench_dct.so"))
    print(f"| DCT | n | us | SciPy {scipy.__version__} / ours | In place / ours | First call, ms |")
    print("|---|---|---|---|---|---|")
    for power in (12, 18, 20):
        for adjoint in (False, True):
            print(measure(module, power, adjoint=adjoint))
