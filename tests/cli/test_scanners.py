"""What cannot be written as NIfTI, SEG-Y or BART's pair leaves the old files whole."""

import subprocess

import numpy as np
import pytest
from conversions import sample, write


@pytest.mark.parametrize(
    ("name", "values", "cause"),
    [
        ("a.nii", np.ones([1] * 8), "at most 7 axes"),
        ("a.nii", np.ones((0, 3)), "no empty arrays"),
        ("a.sgy", np.ones([2] * 5), "at most 4 axes"),
        ("a.sgy", np.ones((2, 32768)), "at most 32767 samples"),
        ("a.sgy", np.ones((2, 2), complex), "real numbers"),
        ("a.sgy", np.array([[1, -1e39]]), "-1e+39 is beyond the range of single precision"),
        ("a.cfl", np.array([1e39j]), "1e+39 is beyond the range of single precision"),
        ("a.cfl", np.ones([1] * 17), "at most 16 axes"),
        ("a.cfl", np.ones((0, 3)), "no empty arrays"),
    ],
)
def test_what_a_format_cannot_hold_leaves_the_old_file(sparsop, name, values, cause):
    write(sparsop, name, np.ones((2, 3)))
    sparsop.save(given=values)
    sparsop.refuses(cause, "convert", "given.npy", name)


@pytest.mark.parametrize("name", ["a.nii", "a.nii.gz", "a.sgy", "a.cfl", "a.hdr"])
def test_a_full_disk_leaves_the_old_file(sparsop, name):
    write(sparsop, name, np.ones((2, 3)))
    sparsop.save(given=sample((40, 50), "f4"))
    before = {path: path.read_bytes() for path in sparsop.folder.iterdir()}
    words = ["prlimit", "--fsize=6000", sparsop.program, "convert", "given.npy", name]
    done = subprocess.run(words, cwd=sparsop.folder, capture_output=True, text=True, check=False)
    assert (done.returncode, "File too large" in done.stderr) == (2, True)
    assert {path: path.read_bytes() for path in sparsop.folder.iterdir()} == before
