import os

import pytest
from users import compile_flags, run


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """This build, installed and then moved."""
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", os.environ["SPARSOP_BUILD"], "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="session")
def flags(prefix, tmp_path_factory):
    return compile_flags(tmp_path_factory.mktemp("flags"), prefix)
