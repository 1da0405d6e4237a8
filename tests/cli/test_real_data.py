"""Every array in the reference folder's data equals what that format's usual reader gives."""

import os
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse
import segyio
import tifffile
from numpy.testing import assert_array_equal

REFERENCE = os.environ.get("SPARSOP_REFERENCE_DIR")
pytestmark = pytest.mark.skipif(not REFERENCE, reason="SPARSOP_REFERENCE_DIR is not set")
FILES = sorted(Path(REFERENCE, "data").iterdir()) if REFERENCE else [Path("unset")]


def numbers_in(name, value):
    """The numeric arrays in a MATLAB value, by their dotted names."""
    if value.dtype.names:
        for field in value.dtype.names:
            yield from numbers_in(f"{name}.{field}", value[field].item())
    elif value.dtype.kind in "biufc":
        yield name, value


def from_mat(path):
    variables = scipy.io.loadmat(path, mat_dtype=True)
    names = [name for name in variables if not name.startswith("__")]
    return dict(pair for name in names for pair in numbers_in(f":{name}", variables[name]))


def from_hdf5(path):
    with h5py.File(path) as file:
        names = []
        file.visit(names.append)
        sets = [name for name in names if isinstance(file[name], h5py.Dataset)]
        return {f":{name}": file[name][()] for name in sets if file[name].dtype.kind in "biufc"}


def from_npz(path):
    with np.load(path) as members:
        if "format" in members:
            return {"": scipy.sparse.load_npz(path)}
        return {f":{name}": values for name, values in members.items()}


def from_segy(path):
    with segyio.open(str(path)) as file:
        return {"": file.trace.raw[:], ":cube": segyio.tools.cube(file)}


# Each gives the arrays of a file, by what follows the file's name.
READERS = {
    ".h5": from_hdf5,
    ".mat": from_mat,
    ".npy": lambda path: {"": np.load(path)},
    ".npz": from_npz,
    ".sgy": from_segy,
    ".tif": lambda path: {"": tifffile.imread(path)},
}


@pytest.mark.parametrize(
    "path", [path for path in FILES if path.suffix != ".md"], ids=lambda path: path.name
)
def test_every_array(sparsop, path):
    arrays = READERS[path.suffix](path)
    assert arrays
    for name, expected in arrays.items():
        if scipy.sparse.issparse(expected):
            sparsop("convert", path, "read.npz")
            actual = scipy.sparse.load_npz(sparsop.folder / "read.npz")
            assert (actual.shape, actual.dtype) == (expected.shape, expected.dtype)
            assert (actual != expected).nnz == 0
            continue
        assert sparsop("convert", f"{path}{name}", "read.npy").stderr == ""
        kind = float if expected.dtype.kind in "iu" else expected.dtype
        assert_array_equal(sparsop.load("read"), expected.astype(kind), name, strict=True)
