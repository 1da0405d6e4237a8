"""HDF5 files, with h5py on the other side."""

import os
import struct
from typing import Any

import h5py
import numpy as np
import pytest
from conftest import Command
from numpy.testing import assert_allclose
from scipy import sparse
from test_formats import VOLUME, as_held, assert_identical, volume_of


def create(sparsop: Command, name: str = "a.h5") -> h5py.File:
    return h5py.File(sparsop.folder / name, "w")


def read(sparsop: Command, name: str = "a.h5") -> np.ndarray:
    assert sparsop("convert", name, "read.npy").stderr == ""
    return sparsop.load("read")


def refuses(sparsop: Command, cause: str, name: str = "a.h5") -> None:
    """The message is the only line: HDF5 has printed nothing."""
    message = sparsop("convert", name, "refused.npy", code=2).stderr
    assert cause in message
    assert message.count("\n") == 1


@pytest.mark.parametrize("kind", "?bBhHiIqQefdgFD")
def test_every_type_in_either_byte_order(sparsop: Command, kind: str) -> None:
    values = volume_of(kind)
    if values.dtype.kind in "iu":
        values.flat[:2] = np.iinfo(kind).min, np.iinfo(kind).max
    for order in "<" if kind == "g" else "<>":
        with create(sparsop) as file:
            file["v"] = values.astype(values.dtype.newbyteorder(order))
        assert_identical(read(sparsop), as_held(values))
    sparsop("convert", "read.npy", "b.h5")
    with h5py.File(sparsop.folder / "b.h5") as file:
        assert_identical(file["b"][()], as_held(values))


def test_every_half_precision_number(sparsop: Command) -> None:
    values = np.arange(2**16, dtype=np.uint16).view(np.float16)
    with create(sparsop) as file:
        file["v"] = values
    assert_identical(read(sparsop), np.float32(values))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"chunks": (7, 1, 333), "compression": "gzip", "compression_opts": 1, "shuffle": True},
        {"chunks": (9, 3, 5000), "fletcher32": True},
        {"chunks": (12, 3, 50000), "maxshape": (None, 3, None)},
    ],
    ids=["contiguous", "compressed", "across the slabs", "one chunk"],
)
def test_a_dataset_of_several_slabs(sparsop: Command, options: dict[str, Any]) -> None:
    values = np.arange(9 * 3 * 45001, dtype=np.float32).reshape(9, 3, -1)
    with create(sparsop) as file:
        file.create_dataset("v", data=values, **options)
    assert_identical(read(sparsop), values)


def test_scalars_empty_arrays_and_what_was_never_written(sparsop: Command) -> None:
    with create(sparsop) as file:
        file["scalar"], file["empty"] = np.float32(2.5), np.zeros((2, 0, 3))
        file.create_dataset("partly", (5, 4), "f8", chunks=(2, 2), fillvalue=7)[3, 1] = 1
        file.create_dataset("never", (300, 200), "i2")
        file["named"] = np.array([3, 1], h5py.enum_dtype({"one": 1, "three": 3}))
        expected = {name: as_held(np.atleast_1d(file[name][()])) for name in file}
    for name, values in expected.items():
        assert_identical(read(sparsop, f"a.h5:{name}"), values)
        sparsop("convert", "read.npy", "b.h5")
        assert_identical(read(sparsop, "b.h5"), values)


@pytest.mark.parametrize("name", ["a.h5", "a.hdf5", "a.hdf", "a.he5", "A.NXS"])
def test_a_path_may_hold_any_character(sparsop: Command, name: str) -> None:
    path = "run 1.mat/T=4.2 K/12:30/größe.npy"
    sparsop.save(v=VOLUME)
    sparsop("convert", "v.npy", f"{name}:/{path}")
    with h5py.File(sparsop.folder / name) as file:
        assert_identical(file[path][()], VOLUME)
    for spelling in [path, f"/{path}", f"./{path}/".replace("/", "//")]:
        assert_identical(read(sparsop, f"{name}:{spelling}"), VOLUME)


def test_the_datasets_are_listed(sparsop: Command) -> None:
    with create(sparsop) as file:
        file["scan/data"], file["title"] = VOLUME, "A tooth"
    assert_identical(read(sparsop), VOLUME)
    with h5py.File(sparsop.folder / "a.h5", "a") as file:
        file["scan/theta"] = np.arange(7)
        file["table"] = np.rec.fromarrays([[1], [2]], names="size,phase")
        file["null"] = h5py.Empty("f4")
        file.create_group("notes")
    listing = "holds scan/data (2 x 3 x 4), scan/theta (7)"
    refuses(sparsop, f"it {listing}, null (nothing)")
    refuses(sparsop, f"group scan {listing}; choose one, as in a.h5:scan/data", "a.h5:scan")
    refuses(sparsop, f"unknown dataset 'other/thing'; the file {listing}", "a.h5:other/thing")
    refuses(sparsop, "did you mean 'scan/theta'", "a.h5:scan/thetta")
    refuses(sparsop, "notes holds no dataset", "a.h5:notes")
    refuses(sparsop, "it holds text", "a.h5:title")
    refuses(sparsop, "records", "a.h5:table")
    with create(sparsop) as file:
        file.update({f"frame{k:03}": [k] for k in range(100)})
    refuses(sparsop, "frame039 (1), and 60 more")


def test_links_within_the_file(sparsop: Command) -> None:
    with create(sparsop) as file:
        file["g/v"] = VOLUME
        file["g/root"] = file["/"]
        for name, target in {"soft": "/g/v", "loop": "/loop", "broken": "/absent"}.items():
            file[name] = h5py.SoftLink(target)
    for name in ["a.h5", "a.h5:soft", "a.h5:g/root/g/v"]:
        assert_identical(read(sparsop, name), VOLUME)
    for name in ["loop", "broken"]:
        refuses(sparsop, "leads nowhere", f"a.h5:{name}")
    with create(sparsop) as file:
        file["g/" * 300 + "v"] = [1]
    refuses(sparsop, "more than 256 deep")


def test_no_other_file_is_opened(sparsop: Command) -> None:
    """Opening the pipe would wait for ever."""
    os.mkfifo(sparsop.folder / "other.h5")
    with create(sparsop) as file:
        file["link"] = h5py.ExternalLink("other.h5", "/scan")
        file.create_dataset("raw", (4,), "u1", external=[("other.h5", 0, 4)])
        layout = h5py.VirtualLayout((4,), "f4")
        layout[:] = h5py.VirtualSource("other.h5", "v", (4,))
        file.create_virtual_dataset("view", layout)
    refuses(sparsop, "name other.h5:/scan", "a.h5:link")
    refuses(sparsop, "name other.h5:/scan", "a.h5:link/data")
    refuses(sparsop, "stored in other files", "a.h5:raw")
    refuses(sparsop, "virtual", "a.h5:view")
    refuses(sparsop, "no array to read: it holds link (a link), raw")


def test_a_missing_filter_is_named(sparsop: Command, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("HDF5_PLUGIN_PATH", str(sparsop.folder))
    with create(sparsop) as file:
        file.create_dataset("v", data=np.zeros(1000), compression="lzf")
    refuses(sparsop, "filter 32000 (lzf)")


def test_damaged_files(sparsop: Command) -> None:
    path = sparsop.folder / "a.h5"
    with create(sparsop) as file:
        file["plain"] = np.ones((123, 5))
        packed = file.create_dataset("packed", data=np.arange(999), compression="gzip")
        chunk = packed.id.get_chunk_info(0).byte_offset
        file.create_dataset("vast", (10**5, 10**5), "f4", chunks=(10, 10))
    whole = path.read_bytes()
    refuses(sparsop, "claims to be 100000 x 100000", "a.h5:vast")
    for contents, name, cause in [
        (whole[:-100], "plain", "cut short"),
        (b"\x0e\3\x13\1" + bytes(999), "plain", "not an HDF5 file"),
        (whole[: chunk + 9] + bytes(50) + whole[chunk + 59 :], "packed", "packed is damaged"),
        (whole.replace(struct.pack("<QQ", 123, 5), struct.pack("<QQ", 124, 5)), "plain", "plain"),
    ]:
        path.write_bytes(contents)
        refuses(sparsop, cause, f"a.h5:{name}")


def test_a_file_that_is_being_written(sparsop: Command, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.delenv("HDF5_USE_FILE_LOCKING", raising=False)
    with h5py.File(sparsop.folder / "a.h5", "w", locking=True):
        refuses(sparsop, "another program has it open")


def test_outputs_share_a_file(sparsop: Command) -> None:
    sparsop.save(b=[3.0, 4])
    solve = "solve --op opEye(2) --b b.npy --lambda 1".split()
    outputs = "--out r.h5:/run/x --dual-out r.h5:run/dual/y".split()
    sparsop(*solve, *outputs)
    sparsop(*solve, *outputs, "--x0", "r.h5:/run/x")
    with h5py.File(sparsop.folder / "r.h5") as file:
        assert_allclose(file["run/x"], [2, 3], rtol=1e-4)
        assert file["run/dual/y"].shape == (2,)
    sparsop.refuses("holds run/dual/y, which would be lost", *solve, "--out", "r.h5:run/x")
    for other in ["s.h5:/x", "s.h5:x/y"]:
        sparsop.refuses("named for two outputs", *solve, "--out", "s.h5:x", "--dual-out", other)


@pytest.mark.parametrize(
    ("lost", "add"),
    [
        ("HDF5 attributes", lambda file: file.attrs.create("author", 1)),
        ("HDF5 attributes", lambda file: file["g/x"].attrs.create("units", "m")),
        ("g/notes", lambda file: file.create_group("g/notes")),
        ("link", lambda file: file.update(link=h5py.ExternalLink("b.h5", "x"))),
    ],
)
def test_nothing_is_lost(sparsop: Command, lost: str, add: Any) -> None:
    sparsop.save(v=VOLUME)
    with create(sparsop) as file:
        file["g/x"] = [1]
        add(file)
    sparsop.refuses(f"holds {lost}, which would be lost", "convert", "v.npy", "a.h5:g/x")


def test_a_sparse_matrix_is_refused(sparsop: Command) -> None:
    sparse.save_npz(sparsop.folder / "a", sparse.eye(3, format="csr"))
    sparsop.refuses("no sparse matrices", "convert", "a.npz", "a.h5")
