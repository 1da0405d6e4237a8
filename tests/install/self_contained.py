"""The wheel of ./run wheel, in a Debian that has only Python. Run by ./run test-installs.

SPARSOP_WHEEL may name a wheel that is already built, with its source archive beside it.
SPARSOP_DEBIAN may name a folder in which to keep that Debian for the next run.
"""

import os
import platform
import re
import shutil
import tarfile
import tempfile
import zipfile
from pathlib import Path

import h5py
import nibabel
import numpy as np
import pytest
import scipy.io.wavfile
import segyio
from PIL import Image
from users import ROOT, cloned, commands_with, run

AS_ROOT = [] if os.geteuid() == 0 else ["sudo"]

COSSPIKE = """if True:
    import numpy as np, sparsop
    P = sparsop.sparco.load("cosspike")
    result = sparsop.solve(P.A, P.b)
    assert result.status == "optimal"
    assert np.linalg.norm(P.A @ result.x - P.b) < 1e-3 * np.linalg.norm(P.b)
"""
PICTURE = """if True:
    import sparsop
    image = sparsop.io.read("noisy.png", colour=True)
    gauge = sparsop.gauges.total_variation(image.shape, channel_axis=-1)
    result = sparsop.solve(sparsop.eye(image.shape), image, gauge=gauge, lam=0.15)
    assert result.status == "optimal"
    sparsop.io.write("restored.png", result.x)
    result.report("restored.html")
"""
CONVERT = """if True:
    import sys, numpy as np, sparsop.io
    for name in sys.argv[1:]:
        np.save(name + ".npy", sparsop.io.read(name))
"""
# Each of these packages brings its own OpenBLAS, Fortran runtime, HDF5 or picture libraries.
NEIGHBOURS = """if True:
    import importlib, sys
    for name in sys.argv[1:]:
        importlib.import_module(name)
    import h5py, numpy as np, PIL.Image, scipy.linalg, sparsop, sparsop.io
    M = np.random.default_rng(0).random((300, 300)) + 300 * np.eye(300)
    b = M @ np.ones(300)
    for x in (sparsop.inv(M) @ b, scipy.linalg.solve(M, b), np.linalg.solve(M, b)):
        np.testing.assert_allclose(x, 1)
    with h5py.File("theirs.h5", "w") as theirs:
        sparsop.io.write("ours.h5:M", M)
        theirs["M"] = M
    with h5py.File("ours.h5") as ours:
        np.testing.assert_array_equal(ours["M"], sparsop.io.read("theirs.h5"))
    sparsop.io.write("ours.png", np.eye(8))
    PIL.Image.open("ours.png").save("theirs.tif")
    np.testing.assert_array_equal(sparsop.io.read("theirs.tif"), np.eye(8))
"""


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    if "SPARSOP_WHEEL" in os.environ:
        return Path(os.environ["SPARSOP_WHEEL"]).resolve(strict=True)
    clone = cloned(tmp_path_factory.mktemp("wheel"))
    (clone / "untracked.txt").touch()
    run("bash", "-ec", commands_with("./run wheel"), folder=clone)
    (made,) = clone.glob("dist/*.whl")
    return made


@pytest.fixture(scope="module")
def debian(tmp_path_factory):
    """The release of this machine, from its own sources, with apt and Python alone."""
    kept = os.environ.get("SPARSOP_DEBIAN")
    folder = Path(kept).resolve() if kept else tmp_path_factory.mktemp("debian")
    if not (folder / "usr/bin/python3").exists():
        suite = platform.freedesktop_os_release()["VERSION_CODENAME"]
        patterns = "sources.list", "sources.list.d/*.list", "sources.list.d/*.sources"
        sources = [path for pattern in patterns for path in Path("/etc/apt").glob(pattern)]
        options = "--variant=apt", "--include=python3-venv"
        run(*AS_ROOT, "mmdebstrap", *options, suite, folder, *sources)
    yield folder
    if not kept:
        run(*AS_ROOT, "rm", "-rf", "--one-file-system", folder)


class Home:
    """A new folder in that Debian, and the running of commands in it."""

    def __init__(self, debian):
        self.debian = debian
        self.folder = Path(tempfile.mkdtemp(dir=debian / "tmp"))

    def run(self, *words):
        inside = "/" / self.folder.relative_to(self.debian)
        enter = *AS_ROOT, "chroot", f"--userspec={os.geteuid()}:{os.getegid()}", self.debian
        return run(*enter, "env", "-i", f"--chdir={inside}", "PATH=/usr/bin", *words)

    def python(self, program, *arguments):
        """Neither sparsop nor a library that it bundles may print."""
        assert self.run("venv/bin/python", "-c", program, *arguments) == ""


def home_with(debian, wheel, pip, *others):
    """Yields a Home whose virtual environment has the wheel and these other packages."""
    home = Home(debian)
    try:
        run(pip, "download", "--only-binary=:all:", "--dest", home.folder, wheel, *others)
        home.run("python3", "-m", "venv", "venv")
        home.run("venv/bin/pip", "install", "--no-index", "--find-links=.", wheel.name, *others)
        yield home
    finally:
        shutil.rmtree(home.folder)


@pytest.fixture(scope="module")
def pip(tmp_path_factory):
    """Fetches wheels outside, for the same version of Python."""
    folder = tmp_path_factory.mktemp("pip")
    run("/usr/bin/python3", "-m", "venv", folder)
    return folder / "bin/pip"


@pytest.fixture(scope="module")
def home(debian, wheel, pip):
    yield from home_with(debian, wheel, pip)


@pytest.fixture
def shared_home(debian, wheel, pip):
    yield from home_with(debian, wheel, pip, "h5py", "pillow")


def test_the_system_has_none_of_the_libraries(debian):
    names = {path.name for path in (debian / "usr/lib").rglob("lib*.so*")}
    assert "libc.so.6" in names
    ours = "fftw|blas|lapack|gfortran|tbb|hwy|fmt|hdf5|matio|png|jpeg|tiff|sndfile|nifti|segy"
    assert [name for name in names if re.search(ours, name)] == []
    assert not (debian / "usr/bin/cc").is_symlink()


def test_cosspike(home):
    home.python(COSSPIKE)


def test_a_picture(home):
    clean = np.full((48, 64, 3), 70.0)
    clean[8:30, 20:56] = 180, 120, 60
    noisy = np.clip(clean + np.random.default_rng(0).normal(0, 20, clean.shape), 0, 255).round()
    Image.fromarray(noisy.astype(np.uint8)).save(home.folder / "noisy.png")
    home.python(PICTURE)
    restored = np.asarray(Image.open(home.folder / "restored.png"), dtype=float)
    assert np.linalg.norm(restored - clean) < np.linalg.norm(noisy - clean) / 3
    assert "data:image/png" in (home.folder / "restored.html").read_text()


def test_each_library_of_formats(home):
    levels = np.arange(0, 240, 10, dtype=np.uint8).reshape(4, 6)
    values, folder = levels.astype(np.float32), home.folder
    np.savez_compressed(folder / "a.npz", a=values)
    scipy.io.savemat(folder / "a.mat", {"a": values}, do_compression=True)
    with h5py.File(folder / "a.h5", "w") as file:
        file.create_dataset("a", data=values, compression="gzip")
    nibabel.save(nibabel.Nifti1Image(values, np.eye(4)), folder / "a.nii.gz")
    segyio.tools.from_array2D(str(folder / "a.sgy"), values)
    # iconv loads a module of the system's for this encoding.
    np.savetxt(folder / "a.csv", values, delimiter=",", encoding="utf-16")
    expected = dict.fromkeys(["a.npz", "a.mat", "a.h5", "a.nii.gz", "a.sgy", "a.csv"], values)
    for name in ("a.png", "a.tif", "a.bmp", "a.pgm", "a.jpg"):
        Image.fromarray(levels).save(folder / name)
        expected[name] = np.asarray(Image.open(folder / name)) / 255
    scipy.io.wavfile.write(folder / "a.wav", 8000, values / 256)
    expected["a.wav"] = values / 256

    home.python(CONVERT, *expected)
    for name, array in expected.items():
        np.testing.assert_allclose(np.load(folder / f"{name}.npy"), array, err_msg=name)


def test_beside_packages_that_bundle_the_same_libraries(shared_home):
    order = ["sparsop.io", "scipy.linalg", "h5py", "PIL.Image"]
    shared_home.python(NEIGHBOURS, *order)
    shared_home.python(NEIGHBOURS, *reversed(order))


def test_every_library_comes_with_its_notice(wheel):
    (information,) = [path for path in zipfile.Path(wheel).iterdir() if "dist-info" in path.name]
    licences = information / "licenses"
    listed = dict(re.findall(r"^(\S+)=\S+: (.*)", (licences / "README.txt").read_text(), re.M))
    libraries = {path.name for path in zipfile.Path(wheel, "sparsop.libs/").iterdir()}
    assert libraries == set(", ".join(listed.values()).split(", ")) - {"headers"}
    assert {"fftw3", "openblas", "eigen3", "spectra"} <= set(listed)
    assert all((licences / source / "copyright").read_bytes() for source in listed)
    assert "GNU GENERAL PUBLIC LICENSE" in (licences / "common-licenses/GPL-2").read_text()
    assert "Wenzel Jakob" in (licences / "nanobind/LICENSE").read_text()
    assert len([name for name in libraries if "openblas" in name]) == 1


def test_nothing_leads_back_to_the_checkout(wheel):
    (archive,) = wheel.parent.glob("sparsop-*.tar.gz")
    with tarfile.open(archive) as tar:
        sources = {file.name.partition("/")[2]: tar.extractfile(file).read() for file in tar}
    assert set(sources) == {"PKG-INFO", *run("git", "ls-files", folder=ROOT).splitlines()}
    with zipfile.ZipFile(wheel) as zipped:
        built = {name: zipped.read(name) for name in zipped.namelist()}
    checkout = os.fsencode(wheel.parents[1] / "build")
    assert [name for name, data in (sources | built).items() if checkout in data] == []
