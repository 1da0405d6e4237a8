"""A 256^3 volume is read and written in under three times its size in memory."""

import gzip
import os
import subprocess
import sys

import h5py
import numpy as np
import pytest
from conftest import Command
from test_faults import run_limited

pytestmark = pytest.mark.skipif(
    "ASAN_OPTIONS" in os.environ, reason="AddressSanitizer holds on to freed memory"
)

FORMATS = "v.npy v.npz v.mat v.mat:version=5 v.mat:version=7.3 v.h5 v.tif v.nii v.nii.gz".split()

# A child starts with its parent's peak, so the command is run by a process that holds nothing.
MEASURE = """import os, sys
_, status, usage = os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)
print(status, 1024 * usage.ru_maxrss)"""


def volume(kind: str) -> np.ndarray:
    """No two axes are alike, and it compresses quickly."""
    i, j, k = np.ogrid[:256, :256, :256]
    values = (i // 100).astype(kind) + (3 * j + 1000 * k).astype(kind)
    return values * (1 + 2j) if values.dtype.kind == "c" else values


def convert(sparsop: Command, source: str, target: str, values: np.ndarray) -> None:
    words = [sys.executable, "-S", "-c", MEASURE, sparsop.program, "convert", source, target]
    status, peak = map(int, subprocess.check_output(words, cwd=sparsop.folder).split())
    assert status == 0
    assert values.nbytes < peak < 3 * values.nbytes


def assert_reads(sparsop: Command, name: str, values: np.ndarray) -> None:
    convert(sparsop, name, "again.npy", values)
    assert np.array_equal(sparsop.load("again"), values)
    for path in sparsop.folder.iterdir():
        path.unlink()


@pytest.mark.parametrize(
    ("name", "kind"),
    [(name, "float32") for name in FORMATS]
    + [(name, "complex64") for name in ["v.mat:version=5", "v.cfl"]],
)
def test_there_and_back(sparsop: Command, name: str, kind: str) -> None:
    """The first .npy file is in C's order, and one that the command writes is in Fortran's."""
    values = volume(kind)
    sparsop.save(first=values)
    convert(sparsop, "first.npy", name, values)
    assert_reads(sparsop, name.partition(":")[0], values)


def test_a_seismic_cube(sparsop: Command) -> None:
    values = volume("float32")
    sparsop.save(first=values)
    convert(sparsop, "first.npy", "v.sgy", values)
    assert_reads(sparsop, "v.sgy:cube", values)


def test_a_volume_in_one_compressed_chunk(sparsop: Command) -> None:
    values = volume("float32")
    with h5py.File(sparsop.folder / "v.h5", "w") as file:
        file.create_dataset("v", data=values, chunks=values.shape, compression=1, shuffle=True)
    assert_reads(sparsop, "v.h5", values)


def test_what_cannot_fit_is_refused(sparsop: Command, monkeypatch: pytest.MonkeyPatch) -> None:
    """Each file is of a few megabytes, and would unpack to 2 GB."""
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    (sparsop.folder / "a.mtx.gz").write_bytes(gzip.compress(bytes(2**20)) * 2000)
    with h5py.File(sparsop.folder / "a.h5", "w") as file:
        file.create_dataset("v", (2**8, 2**20), "f8", chunks=(1, 2**20))[0] = 1
    for name in ["a.mtx.gz", "a.h5"]:
        message, _ = run_limited(sparsop, "as", 400 << 20, "convert", name, "b.npy")
        assert "too large for the memory: it needs at least" in message
