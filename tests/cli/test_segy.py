"""SEG-Y files, with segyio as the judge."""

import struct

import numpy as np
import pytest
import segyio
from conversions import assert_same, assert_unreadable, convert, patch, read, sample, write
from numpy.testing import assert_allclose


def save_segy(path, values, code=5, endian="big", places=None, texts=0, fields=(189, 193, 37)):
    """`places` has the inline, crossline and offset of each trace, and goes into `fields`."""
    spec = segyio.spec()
    spec.tracecount, spec.samples = len(values), 2.0 * np.arange(values.shape[1])
    spec.format, spec.endian, spec.ext_headers = code, endian, texts
    with segyio.create(str(path), spec) as file:
        for number in range(1, texts + 1):
            file.text[number] = f"EXTENDED {number}".ljust(3200)
        for t, trace in enumerate(values):
            numbers = dict(zip(fields, places[t], strict=True)) if places else {}
            file.header[t] = numbers | {segyio.TraceField.CDP_X: 600000 + 25 * t}
            file.trace[t] = trace.copy()
    return path


def load_segy(path, endian="big"):
    with segyio.open(str(path), ignore_geometry=True, endian=endian) as file:
        return file.trace.raw[:]


def grid(inlines, crosslines, offsets=1):
    return [(100 + i, 50 - 2 * j, 10 * k) for i, j, k in np.ndindex(inlines, crosslines, offsets)]


@pytest.mark.parametrize(("code", "kind"), [(1, "f4"), (2, "i4"), (5, "f4")])
@pytest.mark.parametrize(("endian", "texts"), [("big", 2), ("little", 0), ("little", 1)])
def test_segy_as_segyio_writes_it(sparsop, code, kind, endian, texts):
    values = sample((5, 7), kind)
    path = save_segy(sparsop.folder / "a.segy", values, code, endian, texts=texts)
    expected = load_segy(path, endian)
    assert_allclose(expected, values, rtol=1e-6)
    assert_same(read(sparsop, "a.segy"), expected)


@pytest.mark.parametrize(
    ("code", "kind"),
    {3: "i2", 6: "f8", 8: "i1", 9: "i8", 10: "u4", 11: "u2", 12: "u8", 16: "u1"}.items(),
)
def test_segy_that_segyio_cannot_write(sparsop, code, kind):
    values = sample((2, 40000), kind)
    for order in "<>":
        traces = [bytes(240) + trace.astype(order + kind).tobytes() for trace in values]
        headers = struct.pack(f"{order}3220xH2xh374x", 40000, code)
        (sparsop.folder / "a.sgy").write_bytes(headers + b"".join(traces))
        assert_same(read(sparsop, "a.sgy"), values)


@pytest.mark.parametrize("lengths", [(3, 4), (1, 5), (3, 2, 4)])
def test_segy_as_a_cube(sparsop, lengths):
    places = grid(*lengths)
    values = sample((len(places), 6), "f4")
    path = save_segy(sparsop.folder / "a.sgy", values, places=places)
    assert_same(read(sparsop, "a.sgy:cube"), segyio.tools.cube(str(path)))
    save_segy(path, values, endian="little", places=places, fields=(9, 21, 37))
    assert_unreadable(sparsop, "do not fill a grid", "a.sgy:cube")
    assert_same(read(sparsop, "a.sgy:cube:iline=9:xline=21"), values.reshape(*lengths, 6))


@pytest.mark.parametrize("lengths", [(3, 4), (1, 4)])
def test_segy_that_is_sorted_by_crossline(sparsop, lengths):
    places = grid(*lengths)
    values = sample((len(places), 6), "f4")
    path = save_segy(sparsop.folder / "a.sgy", values, places=places, fields=(193, 189, 37))
    assert "sorted by crossline" in sparsop("convert", "a.sgy:cube", "a.npy").stderr
    assert_same(sparsop.load("a"), segyio.tools.cube(str(path)))


def test_segy_that_is_no_cube(sparsop):
    full = grid(3, 3)
    for places in [full[:-1], full[:4] + full[5:] + [(102, 44, 0)], [*full[:7], *full[:6:-1]]]:
        save_segy(sparsop.folder / "a.sgy", sample((len(places), 2), "f4"), places=places)
        assert_unreadable(sparsop, "do not fill a grid", "a.sgy:cube")
    assert_unreadable(sparsop, "takes :cube, not :qube", "a.sgy:qube")
    assert_unreadable(sparsop, "options go with :cube", "a.sgy:iline=9")
    assert_unreadable(sparsop, "begins at byte 10", "a.sgy:cube:iline=10")


@pytest.mark.parametrize("shape", [(7,), (5, 7), (3, 4, 7), (3, 4, 2, 7)])
def test_segy_is_written(sparsop, shape):
    values = sample(shape, "f8")
    values.flat[1] = np.nan
    rounded = values.astype("f4")
    path = write(sparsop, "a.sgy", values)
    with segyio.open(str(path)) as file:
        assert_same(file.trace.raw[:], rounded.reshape(-1, 7))
        assert file.samples[1] == 4
        assert file.text[0][3120:].startswith(b"C40 END TEXTUAL HEADER")
    if len(shape) > 2:
        assert_same(segyio.tools.cube(str(path)), rounded)
        assert_same(read(sparsop, "a.sgy:cube"), rounded)


@pytest.mark.parametrize(("endian", "word"), [("big", ""), ("little", ":cube")])
def test_segy_keeps_its_headers(sparsop, endian, word):
    values = sample((6, 5), "i4")
    old = save_segy(sparsop.folder / "a.sgy", values, 2, endian, grid(2, 3), texts=2)
    convert(sparsop, f"a.sgy{word}", "b.sgy")
    new = sparsop.folder / "b.sgy"
    with segyio.open(str(old), endian=endian) as before, segyio.open(str(new)) as after:
        assert_same(after.trace.raw[:], values.astype("f4"))
        assert list(map(dict, after.header)) == list(map(dict, before.header))
        assert dict(after.bin) == dict(before.bin) | {segyio.BinField.Format: 5}
    for texts in [slice(3200), slice(3600, 10000)]:
        assert new.read_bytes()[texts] == old.read_bytes()[texts]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ((3224, ">h", 4), "a format that is not read: 4"),
        ((3224, ">h", 0), "not a SEG-Y file"),
        ((3220, ">h", 0), "no number of samples"),
        ((3220, ">H", 65535), "do not all have 65535 samples"),
        ((3504, ">h", -1), "no number of extended textual headers"),
        ((3504, ">h", 32767), "ends before its first trace"),
    ],
)
def test_a_faulty_segy_header(sparsop, change, cause):
    patch(save_segy(sparsop.folder / "a.sgy", sample((3, 4), "f4")), *change)
    assert_unreadable(sparsop, cause, "a.sgy")


def test_segy_that_is_cut_short(sparsop):
    path = save_segy(sparsop.folder / "a.sgy", sample((3, 4), "f4"))
    for size, cause in [(-1, "cut short"), (3600, "before its first trace"), (99, "ends inside")]:
        path.write_bytes(path.read_bytes()[:size])
        assert_unreadable(sparsop, cause, "a.sgy")


def test_segy_is_written_only_as_a_signal(sparsop):
    sparsop.refuses("only --signal-out and convert", "solve", "cosspike", "--out", "x.sgy")
    for name in ["x.sgy", "x.npy"]:
        sparsop("solve", "cosspike", "--signal-out", name)
    assert_same(load_segy(sparsop.folder / "x.sgy")[0], sparsop.load("x").astype("f4"))
