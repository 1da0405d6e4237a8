"""Small seeded problems with the features that defeat sparse solvers."""

import numpy as np
from numpy.linalg import norm, qr

FRACTIONS_OF_B = [0, 0, 1e-6, 1e-4, 1e-3, 1e-2, 0.1, 0.5, 0.9, 0.999, 1]


def orthonormal_rows(draw, _random, m, n):
    return qr(draw(n, m))[0].conj().T


def gaussian(draw, _random, m, n):
    return draw(m, n)


def scaled_columns(draw, random, m, n):
    return draw(m, n) * 10 ** random.uniform(-3, 3, n)


def scaled_rows(draw, random, m, n):
    return draw(m, n) * 10 ** random.uniform(-2, 2, (m, 1))


def blur(_draw, random, m, n):
    offsets = np.sort(random.choice(n, m, replace=False))[:, None] - np.arange(n)
    return np.exp(-((offsets / random.uniform(1, 5)) ** 2))


def square_blur(draw, random, _m, n):
    return blur(draw, random, n, n)


def repeated_columns(draw, random, m, n):
    return draw(m, n)[:, random.integers(0, (m + n) // 2, n)]


def rank_deficient(draw, _random, m, n):
    return draw(m, m // 2) @ draw(m // 2, n)


def tall(draw, _random, m, n):
    return draw(n, m)


def coherent(draw, _random, m, n):
    return 0.05 * draw(m, n) + 1


KINDS = [
    orthonormal_rows,
    gaussian,
    scaled_columns,
    scaled_rows,
    blur,
    square_blur,
    repeated_columns,
    rank_deficient,
    tall,
    coherent,
]


def hilbert(_draw, _random, m, n):
    return 1 / (np.arange(m)[:, None] + np.arange(n) + 1)


def square_hilbert(draw, random, m, _n):
    return hilbert(draw, random, m, m)


def vandermonde(_draw, random, m, n):
    return np.vander(np.linspace(0, 1, m), random.choice([m, n]), increasing=True)


def graded(draw, random, m, n):
    """Singular values that fall over as many as fourteen decades."""
    values = np.logspace(0, -random.uniform(2, 14), m)
    return qr(draw(m, m))[0] * values @ orthonormal_rows(draw, random, m, n)


def wide_diagonal(draw, random, m, _n):
    return np.diag(draw(m) * 10 ** random.uniform(-6, 6, m))


def identity(_draw, _random, m, _n):
    return np.eye(m)


def zero_lines(draw, random, m, n):
    return draw(m, n) * (random.random((m, 1)) < 0.7) * (random.random(n) < 0.7)


def ties(_draw, random, m, n):
    return random.integers(-1, 2, (m, n)).astype(float)


def blind_to_constants(draw, _random, m, n):
    matrix = draw(m, n)
    return matrix - matrix.mean(axis=1, keepdims=True)


def single_row(draw, _random, _m, n):
    return draw(1, n)


def single_column(draw, _random, m, _n):
    return draw(m, 1)


#: For these no method need reach a proof, but none may claim a false one.
HARD_KINDS = [
    hilbert,
    square_hilbert,
    vandermonde,
    graded,
    wide_diagonal,
    identity,
    zero_lines,
    ties,
    blind_to_constants,
    single_row,
    single_column,
]


def drawing(random, is_complex):
    def draw(*shape):
        real = random.standard_normal(shape)
        return real + 1j * random.standard_normal(shape) if is_complex else real

    return draw


def problem(seed):
    """A matrix, b, and a formulation. Some x fits within sigma."""
    random = np.random.default_rng(seed)
    is_complex = random.random() < 0.3
    draw = drawing(random, is_complex)
    n = random.integers(20, 160)
    m = max(4, int(n * random.uniform(0.15, 0.8)))
    matrix = KINDS[seed % len(KINDS)](draw, random, m, n) * 10 ** random.uniform(-3, 3)
    rows, cols = matrix.shape
    # Up to as many entries as measurements, which is far beyond the limit of recovery.
    count = random.integers(1, 1 + min(rows, cols) // random.choice([1, 4]))
    x0 = np.zeros(cols, complex if is_complex else float)
    x0[random.choice(cols, count, replace=False)] = draw(count) * 10 ** random.uniform(0, 2, count)
    fraction = random.choice(FRACTIONS_OF_B)
    noise = draw(rows)
    b = matrix @ x0
    b += 0.5 * fraction * norm(b) * noise / norm(noise) * (fraction < 0.5)
    match random.choice(["sigma", "sigma", "sigma", "tau", "lambda"]):
        case "sigma":
            return matrix, b, {"sigma": fraction * norm(b)}
        case "tau":
            return matrix, b, {"tau": random.choice([0.01, 0.5, 0.9, 0.999, 1.5]) * norm(x0, 1)}
    return matrix, b, {"lam": max(fraction, 1e-5) * norm(matrix.conj().T @ b, np.inf)}
