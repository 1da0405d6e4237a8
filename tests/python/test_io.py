"""sparsop.io, with NumPy and SciPy on the other side. tests/cli tries each format in depth."""

import dataclasses
import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.io.wavfile
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal
from sparsop import _core, io

COLOUR = np.random.default_rng(0).integers(0, 256, (5, 7, 3), dtype=np.uint8)


@pytest.fixture(autouse=True)
def _in_a_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("dtype", ["f4", "f8", "c8", "c16", "?"])
@pytest.mark.parametrize("shape", [(6,), (6, 1), (2, 3), (2, 3, 4, 5)])
def test_arrays_keep_their_shape_and_type(draw, shape, dtype):
    values = draw(*shape) > 0 if dtype == "?" else draw(*shape, dtype=dtype)
    np.save("a.npy", values)
    array = io.read(Path("a.npy"))
    assert_array_equal(array, values, strict=True)
    assert array.flags.writeable
    for layout in [values, np.asfortranarray(values), values[::-1]]:
        io.write("b.npy", layout)
        assert_array_equal(np.load("b.npy"), layout, strict=True)


def test_other_arrays_become_double():
    for values in [[[1, 2], [3, 4]], np.array([[1, 2], [3, 4]], ">f8"), np.uint8([[1, 2], [3, 4]])]:
        io.write("a.npy", values)
        assert_array_equal(np.load("a.npy"), np.array([[1.0, 2], [3, 4]]), strict=True)


def test_names_take_a_variable_and_options():
    scipy.io.savemat("a.mat", {"A": np.eye(2), "B": [[1, 2j]]})
    assert_array_equal(io.read("a.mat:B"), [[1, 2j]])
    Path("log.csv").write_text("time;volts\n0;1,5\n1;2,5\n")
    assert_array_equal(io.read("log.csv:volts:decimal=comma"), [1.5, 2.5])
    io.write(b"b.mat:x:version=5", [[3, 4]])
    assert_array_equal(scipy.io.loadmat("b.mat")["x"], [[3, 4]])
    odd = os.fsdecode(b"caf\xe9.npy")
    io.write(odd, [7])
    assert_array_equal(np.load(odd), io.read(odd))


@pytest.mark.parametrize("dtype", [float, complex, bool])
def test_sparse_matrices_stay_sparse(dtype):
    entries = np.array([[0, 2, 0], [3, 0, 0]]).astype(dtype) * (1j if dtype is complex else True)
    scipy.sparse.save_npz("a.npz", scipy.sparse.csr_matrix(entries))
    matrix = io.read("a.npz")
    assert isinstance(matrix, scipy.sparse.csc_array)
    assert_array_equal(matrix.toarray(), entries, strict=True)
    io.write("b.npz", scipy.sparse.coo_array(entries))
    assert_array_equal(scipy.sparse.load_npz("b.npz").toarray(), entries, strict=True)


def test_colour_is_kept_or_warned_of():
    Path("a.ppm").write_bytes(b"P6 7 5 255\n" + COLOUR.tobytes())
    file = io.read_file("a.ppm", colour=True)
    assert_array_equal(file.values, COLOUR / 255, strict=True)
    assert (file.is_picture, file.has_channels, file.bits, file.sample_rate) == (True, True, 8, 0)
    with pytest.warns(UserWarning, match=r"a\.ppm: .*colour=True") as caught:
        assert_allclose(io.read("a.ppm"), COLOUR @ [0.299, 0.587, 0.114] / 255)
    assert [warning.filename for warning in caught] == [__file__]


def test_unsigned_integers_are_the_samples_of_a_picture():
    for values in [COLOUR, np.uint16(COLOUR) * 250]:
        io.write("a.ppm", values)
        stored = values.astype(values.dtype.newbyteorder(">")).tobytes()
        assert Path("a.ppm").read_bytes().endswith(stored)
        io.write("a.tif", values, colour=True)
        file = io.read_file("a.tif", colour=True)
        assert (file.has_channels, file.bits) == (True, 8 * values.itemsize)
        io.write("b.ppm", dataclasses.replace(file, values=file.values.copy()))
        assert Path("b.ppm").read_bytes().endswith(stored)


def test_a_stack_of_floats_stays_single(draw):
    volume = draw(3, 4, 5, dtype="f4")
    io.write("a.tif", volume)
    file = io.read_file("a.tif")
    assert_array_equal(file.values, volume, strict=True)
    assert (file.has_channels, file.bits) == (False, 0)


def test_sound_has_a_rate():
    frames = np.int16([[-32768, 5], [32767, -9], [0, 1]])
    io.write("a.wav", frames, rate=44100)
    file = io.read_file("a.wav")
    assert_array_equal(file.values, frames / 32768)
    assert file.sample_rate == 44100
    io.write("b.wav", file)
    rate, written = scipy.io.wavfile.read("b.wav")
    assert rate == 44100
    assert_array_equal(written, frames)


def test_the_geometry_of_a_volume_is_passed_on(draw):
    io.write("a.nii", draw(2, 3, 4))
    contents = bytearray(Path("a.nii").read_bytes())
    spacing = slice(80, 92)  # Of the three axes, in a NIfTI-1 header.
    contents[spacing] = np.float32([0.5, 2, 3]).tobytes()
    Path("a.nii").write_bytes(contents)
    io.write("b.nii", dataclasses.replace(io.read_file("a.nii"), values=np.ones((2, 3, 4))))
    assert Path("b.nii").read_bytes()[spacing] == contents[spacing]


def test_a_missing_file_is_both_errors():
    with pytest.raises(FileNotFoundError) as caught:
        io.read("absent.mat:A")
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, ValueError)
    assert error.filename == "absent.mat"
    Path("a.png").write_text("words")
    with pytest.raises(ValueError, match=r"a\.png: .*PNG") as other:
        io.read("a.png")
    assert not isinstance(other.value, FileNotFoundError)


@pytest.mark.parametrize(
    ("cause", "name", "values", "options"),
    [
        ("those of the array run from 0 to 2", "a.png", [[0, 2]], {}),
        ("NaN", "a.png", [[0, np.nan]], {}),
        ("real numbers", "a.tif", [[1j]], {}),
        ("cannot hold a stack", "a.png", np.zeros((2, 4, 5)), {}),
        (r"is for a \.wav", "a.npy", [1], {"rate": 8000}),
        ("unknown file format", "a.gif", [1], {}),
        ("array of numbers", "a.npy", ["word"], {}),
    ],
)
def test_a_refusal_leaves_the_old_file(cause, name, values, options):
    Path(name).write_text("old")
    with pytest.raises((ValueError, TypeError), match=cause):
        io.write(name, values, **options)
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [(name, "old")]


def test_a_name_does_not_end_at_a_null_character():
    with pytest.raises(ValueError, match="null character"):
        io.write("a\0.npy", [1])


def test_threads_may_share_the_formats():
    def round_trip(k):
        name = f"{k}." + ["mat:x:version=7.3", "pgm", "tif", "npz"][k % 4]
        io.write(name, np.full((9, 8), k / 255))
        return round(255 * io.read(name.removesuffix(":version=7.3")).mean())

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(round_trip, range(24))) == list(range(24))


@pytest.mark.parametrize("name", ["v.tif", "v.h5"])
def test_a_volume_takes_under_three_times_its_size(name):
    program = f"""if True:
        import re, numpy as np, pathlib, sparsop.io
        status = pathlib.Path("/proc/self/status")
        peak = lambda: 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", status.read_text())[1])
        before = peak()
        sparsop.io.write("{name}", np.ones((256, 256, 256), np.float32))
        size = sparsop.io.read("{name}").nbytes
        print((peak() - before) / size)
    """
    assert 1 < float(subprocess.check_output([sys.executable, "-c", program])) < 3


def test_a_build_without_the_formats_says_so(monkeypatch):
    monkeypatch.delattr(_core, "read_file")
    for call in [lambda: io.read("a.npy"), lambda: io.write("a.npy", [1])]:
        with pytest.raises(ImportError, match="SPARSOP_BUILD_IO"):
            call()


def test_a_star_import_leaves_the_standard_io_alone():
    names = {}
    exec("import io\nfrom sparsop import *", names)
    assert names["io"].__name__ == "io"
