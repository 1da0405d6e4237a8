from types import SimpleNamespace

import numpy as np
import pytest
import sparsop as so
from term_definitions import Term


@pytest.fixture
def draw():
    """Normal entries of a shape and type."""
    generator = np.random.default_rng(0)

    def normal(*shape, dtype=float):
        values = generator.normal(size=shape)
        if np.dtype(dtype).kind == "c":
            values = values + 1j * generator.normal(size=shape)
        return values.astype(dtype)

    return normal


@pytest.fixture
def spikes(draw):
    """Few enough spikes for basis pursuit to find them."""
    A, x = draw(30, 80), np.zeros(80)
    x[[3, 20, 41, 77]] = 1, 2, 0.5, 3
    return SimpleNamespace(A=A, x=x, b=A @ x)


@pytest.fixture
def regression(draw):
    """The elastic net, whose first unknown is a free intercept."""
    A = np.c_[np.ones(60), draw(60, 19)]
    b = A[:, :4] @ [5, 2, -1, 0.5] + 0.3 * draw(60)
    penalised = {"weights": np.r_[0.0, np.ones(19)]}
    return [
        Term("least_squares", A, b),
        Term("one_norm", factor=8, own=penalised),
        Term("least_squares", factor=2, own=penalised),
    ]


@pytest.fixture
def blurred(draw):
    image = np.zeros((24, 20))
    image[5:15, 4:12], image[12:20, 10:18] = 1, 0.5
    A = so.convolution(image.shape, np.ones((3, 3)) / 9, mode="same")
    return A, A @ image + 0.02 * draw(*image.shape)
