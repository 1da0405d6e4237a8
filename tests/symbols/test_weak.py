"""No program can replace a library's lambdas or its Eigen: see cmake/PrivateSymbols.cmake."""

import os
import re
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ["SPARSOP_BUILD"])
LIBRARIES = [path for path in BUILD.glob("*/libsparsop_*.a") if path.parent.name != "tests"]


def weak_symbols(library, *options):
    listing = subprocess.check_output(["nm", "--no-sort", *options, library], text=True)
    return re.findall(r"^[0-9a-f]+ [WVu] (.*)", listing, re.M)


def is_eigens(mangled):
    return mangled.startswith(("_ZN5Eigen", "_ZNK5Eigen"))


@pytest.mark.parametrize("library", LIBRARIES, ids=lambda path: path.name)
def test_what_compilers_and_flags_change_is_not_shared(library):
    names = zip(weak_symbols(library), weak_symbols(library, "--demangle"), strict=True)
    shared = [(mangled, plain) for mangled, plain in names if not mangled.endswith(".sparsop")]
    assert shared
    assert [plain for mangled, plain in shared if "{lambda" in plain or is_eigens(mangled)] == []
