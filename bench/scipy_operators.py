"""The operators of named problems, as a user of SciPy and PyWavelets would write them."""

from collections.abc import Callable
from math import isqrt
from typing import Any

import numpy as np
import pywt
from command import Array, Problem
from scipy import fft
from scipy.sparse.linalg import LinearOperator, aslinearoperator

Map = Callable[[Array], Array]
Pair = tuple[Map, Map]

COSINES: Pair = (lambda x: fft.dct(x, norm="ortho"), lambda y: fft.idct(y, norm="ortho"))
FOURIER: Pair = (lambda x: fft.fft(x, norm="ortho"), lambda y: fft.ifft(y, norm="ortho"))


def adjoint(pair: Pair) -> Pair:
    return pair[1], pair[0]


def product(left: Pair, right: Pair) -> Pair:
    return lambda x: left[0](right[0](x)), lambda y: right[1](left[1](y))


def beside_spikes(basis: Pair, m: int) -> Pair:
    return lambda x: basis[0](x[:m]) + x[m:], lambda y: np.concatenate([basis[1](y), y])


def on_picture(transform: Map, n: int) -> Map:
    """For a transform that treats both axes alike, so the order of the pixels is immaterial."""
    return lambda x: transform(x.reshape(isqrt(n), -1)).ravel()


def sampled(problem: Problem, unitary: Pair, n: int) -> Pair:
    """Its rows are those that the problem's operator keeps."""
    rows = np.rint(problem.apply(unitary[1](np.arange(float(n)))).real).astype(int)

    def scatter(y: Array) -> Array:
        spectrum = np.zeros(n, y.dtype)
        spectrum[rows] = y
        return unitary[1](spectrum)

    return lambda x: unitary[0](x)[rows], scatter


def centred_fourier(n: int) -> Pair:
    def centred(transform: Any) -> Map:
        return on_picture(lambda x: fft.fftshift(transform(fft.ifftshift(x), norm="ortho")), n)

    return centred(fft.fft2), centred(fft.ifft2)


def blur(n: int) -> Pair:
    lags = np.arange(-4, 5)
    kernel = np.zeros((isqrt(n), isqrt(n)))
    kernel[np.ix_(lags, lags)] = 1 / (1 + np.add.outer(lags**2, lags**2))
    gains = fft.rfft2(kernel / kernel.sum())
    symmetric = on_picture(lambda x: fft.irfft2(gains * fft.rfft2(x)), n)
    return symmetric, symmetric


def haar_synthesis(*shape: int) -> Pair:
    def analyse(x: Array) -> Any:
        return pywt.coeffs_to_array(pywt.wavedecn(x.reshape(shape), "haar", "periodization", 5))

    slices = analyse(np.zeros(shape))[1]

    def synthesise(x: Array) -> Any:
        bands = pywt.array_to_coeffs(x.reshape(shape), slices)
        return pywt.waverecn(bands, "haar", "periodization").ravel()

    return synthesise, lambda y: analyse(y)[0].ravel()


def structured(problem: Problem, m: int, n: int) -> Pair | None:
    makers: dict[str, Callable[[], Pair]] = {
        "hdr": lambda: sampled(problem, COSINES, n),
        "dcthdr": lambda: sampled(problem, COSINES, n),
        "jitter": lambda: sampled(problem, adjoint(COSINES), n),
        "angiogram": lambda: sampled(problem, centred_fourier(n), n),
        "phantom2": lambda: sampled(problem, centred_fourier(n), n),
        "cosspike": lambda: beside_spikes(adjoint(COSINES), m),
        "zsinspike": lambda: beside_spikes(adjoint(FOURIER), m),
        "blocksig": lambda: haar_synthesis(n),
        "blkheavi": lambda: (np.cumsum, lambda y: np.cumsum(y[::-1])[::-1]),
        "blurspike": lambda: blur(n),
        "blurrycam": lambda: product(blur(n), haar_synthesis(isqrt(n), isqrt(n))),
    }
    make = makers.get(problem.name.split("-")[0])
    return make() if make else None


def operator_of(problem: Problem, scalar: Any) -> Any:
    """Any other problem gets its dense matrix. Both kinds are checked against the command's."""
    facts = problem.facts()
    m, n = facts["rows"], facts["cols"]
    pair = structured(problem, m, n)
    if pair is None:
        operator = aslinearoperator(problem.dense().astype(scalar))
    else:
        operator = LinearOperator((m, n), *pair, dtype=scalar)
    probe = np.random.default_rng(0).standard_normal(n).astype(scalar)
    image = problem.apply(probe)
    np.testing.assert_allclose(operator @ probe, image, atol=1e-10 * np.abs(image).max())
    np.testing.assert_allclose(np.vdot(operator.rmatvec(image), probe), np.vdot(image, image))
    return operator
