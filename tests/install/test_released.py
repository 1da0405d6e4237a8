"""Programs and files from the last release, which are kept with the reference data."""

import os
from pathlib import Path

import numpy as np
import pytest
from users import run

MPI_HEADERS = ["blocks", "communicator", "dft", "mpi", "parts"]


@pytest.fixture
def released(reference):
    return reference / "released"


@pytest.mark.parametrize("compiler", ["g++", "clang++", "clang++-19"])
def test_the_cpp_program(compiler, released, prefix, tmp_path):
    options = f"-DCMAKE_PREFIX_PATH={prefix}", f"-DCMAKE_CXX_COMPILER={compiler}"
    run("cmake", "-GNinja", "-S", released, "-B", tmp_path, *options)
    run("cmake", "--build", tmp_path)
    run(tmp_path / "released_api", folder=tmp_path)


def test_the_python_program(released, prefix, tmp_path):
    assert "SPARSOP_PYTHON" in os.environ, "this needs a build with SPARSOP_BUILD_PYTHON"
    python, module = os.environ["SPARSOP_PYTHON"], Path(os.environ["SPARSOP_BUILD"], "python")
    script, command = released / "released_api.py", prefix / "bin/sparsop"
    run(python, "-B", script, folder=tmp_path, PYTHONPATH=module, SPARSOP=command)


def test_the_headers_keep_their_paths(released, prefix, flags, tmp_path):
    names = (released / "headers.txt").read_text().split()
    assert names
    if any(prefix.rglob("libsparsop_mpi.a")):
        names += [f"sparsop/mpi/{name}.hpp" for name in MPI_HEADERS]
    assert [name for name in names if not (prefix / "include" / name).is_file()] == []
    source = tmp_path / "headers.cpp"
    source.write_text("".join(f"#include <{name}>\n" for name in names))
    run("g++", *flags, "-fsyntax-only", source)


def test_stored_files_keep_their_values(released, prefix, tmp_path):
    expected = np.load(released / "stored/expected.npz")
    names = {path.name for path in (released / "stored").iterdir()} - {"expected.npz"}
    assert names
    assert names == set(expected)
    for name in sorted(names):
        output = tmp_path / f"{name}.npy"
        run(prefix / "bin/sparsop", "convert", released / "stored" / name, output)
        # The release widened the floats of this file, which now keep their precision.
        actual = np.load(output)
        assert actual.dtype == (np.float32 if name == "float.tif" else expected[name].dtype)
        widened = actual.astype(expected[name].dtype)
        np.testing.assert_array_equal(widened, expected[name], name, strict=True)
