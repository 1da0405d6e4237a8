"""MAT files as other programs than SciPy write them, and Octave's own formats."""

import struct
import zlib
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pytest
from conftest import Command
from numpy.testing import assert_array_equal
from scipy import sparse
from scipy.io import savemat
from test_formats import as_held, assert_identical, read_sparse, volume_of

M = np.array([[1.0, 2, 3], [4, 5, 6]])
TYPE_CODES = {"i1": 1, "u1": 2, "i2": 3, "i4": 5, "u4": 6, "f8": 9}


def read(sparsop: Command, name: str = "a.mat") -> np.ndarray:
    assert sparsop("convert", name, "a.npy").stderr == ""
    return sparsop.load("a")


class Version5:
    """Builds a file from the elements of MATLAB's specification."""

    def __init__(self, order: str, is_compressed: bool) -> None:
        self.order, self.is_compressed = order, is_compressed

    def element(self, code: int, data: bytes) -> bytes:
        if 0 < len(data) <= 4:
            return struct.pack(self.order + "I4s", len(data) << 16 | code, data)
        return struct.pack(self.order + "II", code, len(data)) + data + bytes(-len(data) % 8)

    def numbers(self, kind: str, *values: float) -> bytes:
        return self.element(TYPE_CODES[kind], np.array(values, self.order + kind).tobytes())

    def text(self, word: str) -> bytes:
        return self.numbers("i1", *word.encode())

    def variable(self, flags: int, *parts: bytes) -> bytes:
        return self.element(14, self.numbers("u4", flags, 3) + b"".join(parts))

    def save(self, path: Path, *variables: bytes) -> None:
        if self.is_compressed:
            packed = map(zlib.compress, variables)
            variables = tuple(struct.pack(self.order + "II", 15, len(z)) + z for z in packed)
        header = b"MATLAB 5.0 MAT-file".ljust(116) + bytes(8)
        path.write_bytes(header + struct.pack(self.order + "HH", 256, 0x4D49) + b"".join(variables))


@pytest.fixture(params=[("<", False), ("<", True), (">", False), (">", True)], ids=str)
def mat(request: pytest.FixtureRequest) -> Version5:
    return Version5(*request.param)


@pytest.mark.parametrize(
    ("kinds", "values"),
    [
        ("u1 f8", [1 + 0.5j, 2 - 2.25j, 3 + 300j]),
        ("u1 i2", [1 - 1j, 2 + 300j, 3]),
        ("f8 i1", [0.5 - 1j, 2, 3j]),
    ],
)
def test_sparse_parts_in_different_types(
    sparsop: Command, mat: Version5, kinds: str, values: list[complex]
) -> None:
    real, imaginary = kinds.split()
    variable = mat.variable(
        0x805,  # Complex and sparse.
        mat.numbers("i4", 2, 2),
        mat.text("A"),
        mat.numbers("i4", 0, 0, 1),
        mat.numbers("i4", 0, 1, 3),
        mat.numbers(real, *np.real(values)),
        mat.numbers(imaginary, *np.imag(values)),
    )
    mat.save(sparsop.folder / "a.mat", variable)
    assert_array_equal(read(sparsop), [values[:2], [0, values[2]]])


def test_an_object_is_not_lost(sparsop: Command, mat: Version5) -> None:
    x = mat.variable(6, mat.numbers("i4", 1, 1), mat.text("x"), mat.numbers("f8", 2.5))
    handle = mat.variable(13, mat.numbers("i4", 2, 1), mat.text(""), mat.numbers("u4", 1, 2))
    table = mat.variable(17, mat.text("trials"), mat.text("MCOS"), mat.text("table"), handle)
    for variables in [(x, table), (table, x)]:
        mat.save(sparsop.folder / "a.mat", *variables)
        assert read(sparsop) == read(sparsop, "a.mat:x") == 2.5
        sparsop.refuses("holds trials, which would be lost", "convert", "a.npy", "a.mat:x")
        sparsop.refuses("trials is not an array of numbers", "convert", "a.mat:trials", "b.npy")


def test_only_a_matrix_loses_its_trailing_axes(sparsop: Command) -> None:
    savemat(sparsop.folder / "a.mat", {"M": M[..., None, None], "N": M[None, ..., None]})
    assert_identical(read(sparsop, "a.mat:M"), M)
    assert_identical(read(sparsop, "a.mat:N"), M[None, ..., None])


@pytest.mark.parametrize("kind", "?bBhHiIqQfdFD")
def test_a_volume_of_every_class(sparsop: Command, kind: str) -> None:
    savemat(sparsop.folder / "a.mat", {"v": volume_of(kind)})
    assert_identical(read(sparsop), as_held(volume_of(kind)))


def test_fields_as_matlab_stores_them(sparsop: Command, mat: Version5) -> None:
    """It narrows whole numbers, stores [] as an empty element, and calls logical bytes doubles."""
    size, unnamed = mat.numbers("i4", 1, 2), mat.text("")
    columns = mat.numbers("i4", 0, 0), mat.numbers("i4", 0, 1, 2)
    fields = {
        "none": mat.element(14, b""),
        "when": mat.variable(17, unnamed, mat.text("MCOS"), mat.text("datetime")),
        "single": mat.variable(0x807, size, unnamed, *(mat.numbers(k, 1, 2) for k in ["u1", "i2"])),
        "mask": mat.variable(0x205, size, unnamed, *columns, mat.element(9, b"\1\1")),
    }
    names = mat.numbers("i4", 8), mat.text("".join(name.ljust(8, "\0") for name in fields))
    s = mat.variable(2, mat.numbers("i4", 1, 1), mat.text("s"), *names, *fields.values())
    mat.save(sparsop.folder / "a.mat", s)
    assert_identical(read(sparsop, "a.mat:s.none"), np.zeros((0, 0)))
    assert_identical(read(sparsop, "a.mat:s.single"), np.complex64([[1 + 1j, 2 + 2j]]))
    assert_identical(read(sparsop, "a.mat:s.mask"), np.array([[True, True]]))
    sparsop.refuses("but a MATLAB object", "convert", "a.mat:s.when", "b.npy")


def save_version_7_3(path: Path, variables: dict[str, Any]) -> None:
    """Takes what savemat takes."""

    def put(group: h5py.Group, name: str, value: Any) -> None:
        kind = "struct"
        if isinstance(value, dict):
            fields = group.create_group(name)
            for field, contents in value.items():
                put(fields, field, contents)
        elif isinstance(value, str):
            group[name], kind = np.uint16([list(value.encode())]).T, "char"
        elif sparse.issparse(value):
            parts = {"data": value.data, "ir": value.indices, "jc": value.indptr}
            group.create_group(name).update(parts)
            group[name].attrs["MATLAB_sparse"], kind = value.shape[0], "double"
        elif value.dtype.names:
            for field in value.dtype.names:
                group.create_dataset(f"{name}/{field}", value.shape, h5py.ref_dtype)
        elif value.dtype == object:
            group.create_dataset(name, value.shape, h5py.ref_dtype)
            kind = "cell"
        else:
            group[name], kind = value.T, "single" if value.dtype == "f" else "double"
        group[name].attrs["MATLAB_class"] = np.bytes_(kind)

    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            put(file, name, value)
    mark_as_version_7_3(path)


def mark_as_version_7_3(path: Path) -> None:
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


@pytest.mark.parametrize("version", ["5", "7", "7.3"])
def test_fields_of_structs(sparsop: Command, version: str) -> None:
    problem = {
        "about": "A test",
        "cells": np.array([M, "two"], object),
        "list": np.zeros(2, [("x", float)]),
        "matrix": sparse.csc_matrix(M * (1 + 2j)),
        "more": {"bare": {}, "inner": {"volume": volume_of("f")}},
    }
    if version == "7.3":
        save_version_7_3(sparsop.folder / "a.mat", {"P": problem})
    else:
        savemat(sparsop.folder / "a.mat", {"P": problem}, do_compression=version == "7")
    assert_identical(read(sparsop, "a.mat:P.more.inner.volume"), volume_of("f"))
    assert_array_equal(read_sparse(sparsop, "a.mat:P.matrix"), M * (1 + 2j))
    listing = "fields about, cells, list, matrix, more; choose one, as in a.mat:P.matrix"
    for name, cause in {
        "": listing,
        ":P": listing,
        ":P.more.inner": "as in a.mat:P.more.inner.volume",
        ":P.more.bare": "P.more.bare is a struct with no fields",
        ":P.matirx": "did you mean 'matrix'",
        ":P.matrix.x": "P.matrix is an array, and has no field 'x'",
        ":P.about": "but a char",
        ":P.cells": "but a cell",
        ":P.list.x": "P.list is not an array of numbers, but a struct array",
    }.items():
        sparsop.refuses(cause, "convert", f"a.mat{name}", "b.npy")
    sparsop.refuses("name a variable, as in b.mat:x", "convert", "a.npy", "b.mat:P.x")
    sparsop.refuses("holds P, which would be lost", "convert", "a.npy", "a.mat:x")


def test_a_dot_in_the_name_of_a_variable(sparsop: Command) -> None:
    savemat(sparsop.folder / "a.mat", {"s.x": M, "t": {"x": -M}})
    assert_array_equal(read(sparsop, "a.mat:s.x"), M)


@pytest.mark.parametrize("is_compressed", [False, True])
def test_a_damaged_file(sparsop: Command, is_compressed: bool) -> None:
    path = sparsop.folder / "a.mat"
    savemat(path, {"s": {"v": volume_of("d")}}, do_compression=is_compressed)
    whole = path.read_bytes()
    damaged = [whole[:length] for length in range(140, len(whole) - 16, 31)]
    if is_compressed:
        damaged.append(whole[:-4] + bytes(4))  # The checksum.
    for contents in damaged:
        path.write_bytes(contents)
        sparsop.refuses("damaged or cut short", "convert", "a.mat:s.v", "b.npy")


def test_version_4(sparsop: Command) -> None:
    dense = {"M": M, "F": np.float32(M), "C": M - 2j * M}
    savemat(sparsop.folder / "a.mat", dense | {"S": sparse.csc_matrix(1j * M)}, format="4")
    for name, values in (dense | {"S": 1j * M}).items():
        assert_identical(read(sparsop, f"a.mat:{name}"), values)


def save_hdf5(sparsop: Command, values: np.ndarray, kind: Any) -> None:
    with h5py.File(sparsop.folder / "a.mat", "w", userblock_size=512) as file:
        file["A"] = values.T
        if kind:
            file["A"].attrs["MATLAB_class"] = kind
    mark_as_version_7_3(sparsop.folder / "a.mat")


@pytest.mark.parametrize("kind", [np.bytes_("double"), "double"], ids=["padded", "variable"])
def test_version_7_3_from_python(sparsop: Command, kind: Any) -> None:
    """h5py ends no string with a null, and calls the parts of a complex number r and i."""
    for values in [M, M - 2j * M, np.complex64(M + 1j), M[..., None]]:
        save_hdf5(sparsop, values, kind)
        assert_array_equal(read(sparsop), values.reshape(2, 3))
    save_hdf5(sparsop, np.rec.fromarrays([M, -M], names="imag,real"), kind)
    assert_array_equal(read(sparsop), 1j * M - M)


@pytest.mark.parametrize(
    ("values", "kind", "cause"),
    [
        (np.rec.fromarrays([M, M], names="size,phase"), "double", "records"),
        (np.uint16(M), "char", "but a char"),
        (M, None, "no attribute MATLAB_class"),
        (np.array([b"no"]), "double", "it holds text"),
    ],
)
def test_version_7_3_with_no_matrix(
    sparsop: Command, values: np.ndarray, kind: str | None, cause: str
) -> None:
    save_hdf5(sparsop, values, kind)
    sparsop.refuses(cause, "convert", "a.mat", "b.npy")
    assert sparsop("convert", "a.mat", "b.npy", code=2).stderr.count("\n") == 1
    sparsop.save(b=M)
    sparsop.refuses("holds A, which would be lost", "convert", "b.npy", "a.mat:x")


def test_version_7_3_with_no_entries(sparsop: Command) -> None:
    sparsop.save(empty=np.zeros((0, 3)))
    sparse.save_npz(sparsop.folder / "zeros", sparse.csc_matrix((3, 2)))
    for name, shape in [("empty.npy", (0, 3)), ("zeros.npz", (3, 2))]:
        sparsop("convert", name, "a.mat:version=7.3")
        assert_array_equal(read(sparsop), np.zeros(shape))


FULL = "# name: A\n# type: matrix\n# rows: 2\n# columns: 4\n 0 1 2 3\n 1.5 2.5 3.5 4.5\n\n\n"


def test_one_matrix_in_octave_text_is_a_table(sparsop: Command) -> None:
    (sparsop.folder / "a.txt").write_text(FULL)
    assert_array_equal(read(sparsop, "a.txt"), [[0, 1, 2, 3], [1.5, 2.5, 3.5, 4.5]])
    (sparsop.folder / "a.txt").write_text("# name: probe\n# type: voltage\n1.5\n2.5\n")
    assert_array_equal(read(sparsop, "a.txt"), [1.5, 2.5])


@pytest.mark.parametrize(
    "text",
    [
        FULL + FULL.replace("A", "B"),
        "# name: a\n# type: scalar\n1.5\n\n\n# name: b\n# type: scalar\n2.5\n",
        "# name: S\n# type: sparse matrix\n# nnz: 1\n# rows: 3\n# columns: 3\n3 2 0.5\n",
        "# name: D\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n1.5\n2.5\n",
        "# name: r\n# type: double_range\n# base, limit, increment\n1 9 2\n",
        "# name: k\n# type: int32 matrix\n# ndims: 2\n 2 1\n  7\n  8\n",
        "# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n" + FULL,
    ],
    ids=range(7),
)
def test_other_octave_text_is_refused_by_name(sparsop: Command, text: str) -> None:
    for name in ["a.txt", "a.mat"]:
        (sparsop.folder / name).write_text(text)
        sparsop.refuses("Octave's text format", "convert", name, "b.npy")
