"""Arrays on their way through `sparsop convert`."""

import struct

import numpy as np
from numpy.testing import assert_array_equal

RANDOM = np.random.default_rng(0)


def sample(shape, kind):
    """Random entries, which fill the range of an integer type."""
    kind = np.dtype(kind)
    if kind.kind in "iu":
        return RANDOM.integers(np.iinfo(kind).min, np.iinfo(kind).max, shape, kind)
    real, imaginary = RANDOM.standard_normal((2, *shape))
    return (real + 1j * imaginary if kind.kind == "c" else real).astype(kind)


def convert(sparsop, source, target):
    done = sparsop("convert", source, target)
    assert done.stdout + done.stderr == ""


def read(sparsop, name):
    convert(sparsop, name, "read.npy")
    return sparsop.load("read")


def write(sparsop, name, values):
    sparsop.save(given=values)
    convert(sparsop, "given.npy", name)
    return sparsop.folder / name


def assert_same(actual, expected):
    """In shape, values and precision, where integers count as double."""
    kind = float if expected.dtype.kind in "iu" else expected.dtype.newbyteorder("=")
    assert_array_equal(actual, expected.astype(kind), strict=True)


def patch(path, offset, layout, *values):
    contents = bytearray(path.read_bytes())
    struct.pack_into(layout, contents, offset, *values)
    path.write_bytes(contents)


def assert_unreadable(sparsop, cause, name):
    sparsop.refuses(cause, "convert", name, "read.npy")
