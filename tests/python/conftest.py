from types import SimpleNamespace

import numpy as np
import pytest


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
