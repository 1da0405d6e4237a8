"""NIfTI, SEG-Y and BART's files, with nibabel, segyio and NumPy as the judges."""

import gzip
import struct
import subprocess

import nibabel
import numpy as np
import pytest
import segyio
from numpy.testing import assert_allclose, assert_array_equal

RANDOM = np.random.default_rng(0)
IMAGES = [nibabel.Nifti1Image, nibabel.Nifti2Image]
AFFINE = np.array([[0, -2, 0, 90], [1.5, 0, 0, -126], [0, 0, 3, -72], [0, 0, 0, 1]])


def sample(shape, kind):
    """Random entries, which fill the range of an integer type."""
    kind = np.dtype(kind)
    if kind.kind in "iu":
        return RANDOM.integers(np.iinfo(kind).min, np.iinfo(kind).max, shape, kind)
    real, imaginary = RANDOM.standard_normal((2, *shape))
    return (real + 1j * imaginary if kind.kind == "c" else real).astype(kind)


def convert(sparsop, source, target):
    done = sparsop("convert", source, target)
    assert done.stdout + done.stderr == ""


def read(sparsop, name):
    convert(sparsop, name, "read.npy")
    return sparsop.load("read")


def write(sparsop, name, values):
    sparsop.save(given=values)
    convert(sparsop, "given.npy", name)
    return sparsop.folder / name


def assert_same(actual, expected):
    """In shape, values and precision, where integers count as double."""
    kind = float if expected.dtype.kind in "iu" else expected.dtype.newbyteorder("=")
    assert_array_equal(actual, expected.astype(kind), strict=True)


def patch(path, offset, layout, *values):
    contents = bytearray(path.read_bytes())
    struct.pack_into(layout, contents, offset, *values)
    path.write_bytes(contents)


def assert_unreadable(sparsop, cause, name):
    sparsop.refuses(cause, "convert", name, "read.npy")


def save_nifti(path, values, image=nibabel.Nifti1Image, order="<"):
    header = image.header_class(endianness=order)
    image(values, AFFINE, header, dtype=values.dtype).to_filename(path)
    return path


def load_nifti(path):
    return np.asarray(nibabel.load(path).dataobj)


@pytest.mark.parametrize("kind", "i1 u1 i2 u2 i4 u4 i8 u8 f4 f8 c8 c16".split())
def test_nifti_of_every_type(sparsop, kind):
    values = sample((3, 5, 2), kind)
    names = "a.nii", "a.nii.gz", "A.NII", "a.nii"
    for image, order, name in zip(IMAGES * 2, "<<>>", names, strict=True):
        save_nifti(sparsop.folder / name, values, image, order)
        assert_same(read(sparsop, name), values)


@pytest.mark.parametrize("shape", [(5,), (4, 1), (1, 3, 1), (2, 3, 1, 2, 1, 1, 4), (40000, 2)])
def test_nifti_keeps_its_axes(sparsop, shape):
    values = sample(shape, "f4")
    path = write(sparsop, "a.nii", values)
    assert type(nibabel.load(path)) is IMAGES[max(shape) > 32767]
    assert_same(load_nifti(path), values)
    assert_same(read(sparsop, "a.nii"), values)


@pytest.mark.parametrize("kind", ["f4", "f8", "c8", "c16"])
def test_nifti_is_written_with_every_digit_and_nan(sparsop, kind):
    values = sample((3, 4, 5), kind)
    values[0, :3, 0] = np.nan, np.inf, -np.inf
    path = write(sparsop, "a.nii.gz", values)
    assert_same(load_nifti(path), values)
    assert nibabel.load(path).header.get_zooms() == (1, 1, 1)
    assert_same(read(sparsop, "a.nii.gz"), values)


@pytest.mark.parametrize(
    ("kind", "slope", "intercept"),
    [("i2", 0.1, -1024), ("f4", 1, 0.3), ("c8", -2.7, 5), ("f4", 0, 7), ("u1", np.nan, np.nan)],
)
def test_nifti_is_scaled(sparsop, kind, slope, intercept):
    path = save_nifti(sparsop.folder / "a.nii", sample((30, 20, 17), kind), order=">")
    patch(path, 112, ">2f", slope, intercept)
    assert_same(read(sparsop, "a.nii"), load_nifti(path))
    convert(sparsop, "a.nii", "b.nii")
    assert_array_equal(load_nifti(sparsop.folder / "b.nii"), load_nifti(path))


@pytest.mark.parametrize("image", IMAGES)
@pytest.mark.parametrize("order", "<>")
def test_nifti_keeps_its_geometry(sparsop, image, order):
    values = sample((3, 4, 5, 2), "i2")
    volume = image(values, AFFINE, image.header_class(endianness=order), dtype="i2")
    volume.set_qform(AFFINE, "scanner")
    volume.header.set_zooms((1.5, 2, 3, 0.75))
    volume.header.set_xyzt_units("mm", "sec")
    volume.header.extensions.append(nibabel.nifti1.Nifti1Extension("comment", b"a note"))
    volume.to_filename(sparsop.folder / "a.nii")
    convert(sparsop, "a.nii", "b.nii.gz")
    copy = nibabel.load(sparsop.folder / "b.nii.gz")
    assert_same(np.asarray(copy.dataobj), values)
    assert_array_equal(copy.get_sform(), AFFINE)
    assert_allclose(copy.get_qform(), AFFINE, atol=1e-6)
    assert copy.header.get_zooms() == (1.5, 2, 3, 0.75)
    assert (copy.header.get_xyzt_units(), copy.header["qform_code"]) == (("mm", "sec"), 1)


def test_only_the_named_nifti_file_is_opened(sparsop):
    plain, packed = sample((2, 2, 3, 4), "f4")
    save_nifti(sparsop.folder / "a.nii", plain)
    assert_unreadable(sparsop, "cannot read a.nii.gz", "a.nii.gz")
    save_nifti(sparsop.folder / "a.nii.gz", packed)
    assert_same(read(sparsop, "a.nii.gz"), packed)
    assert_same(read(sparsop, "a.nii"), plain)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ((0, "<i", 349), "this is not a NIfTI file"),
        ((344, "4s", b"ni1"), "that holds its own voxels"),
        ((40, "<h", 8), "the header gives 8 axes"),
        ((42, "<h", -3), "the header gives the shape -3 x 3 x 4"),
        ((42, "<3h", 32767, 32767, 32767), "but the file holds 96"),
        ((40, "<8h", 7, *[32767] * 7), "too large"),
        ((70, "<h", 128), "voxels of type RGB24"),
        ((70, "<h", 1536), "voxels of type FLOAT128"),
        ((108, "<f", 100), "the voxels at byte 100"),
        ((108, "<f", 1e30), "the voxels at byte 1"),
        ((108, "<f", np.nan), "the voxels at byte nan"),
        ((112, "<2f", 2, np.inf), "the intercept inf"),
    ],
)
def test_a_faulty_nifti_header_gets_one_line(sparsop, change, cause):
    patch(save_nifti(sparsop.folder / "a.nii", sample((2, 3, 4), "f4")), *change)
    (line,) = sparsop("convert", "a.nii", "a.npy", code=2).stderr.splitlines()
    assert cause in line


def test_nifti_that_is_cut_short(sparsop):
    whole = save_nifti(sparsop.folder / "a.nii", sample((2, 3, 4), "f4")).read_bytes()
    for name, contents, cause in [
        ("a.nii", b"", "not a NIfTI file"),
        ("a.nii", whole[:300], "ends inside its header"),
        ("a.nii.gz", gzip.compress(whole[:-1]), "takes 96 bytes but the file holds 95"),
        ("a.nii.gz", gzip.compress(whole)[:-5], "cut short"),
    ]:
        (sparsop.folder / name).write_bytes(contents)
        assert_unreadable(sparsop, cause, name)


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


def save_cfl(sparsop, values, header):
    (sparsop.folder / "a.hdr").write_bytes(header.encode())
    (sparsop.folder / "a.cfl").write_bytes(values.tobytes("F"))


def load_cfl(path):
    keyword, lengths = path.with_suffix(".hdr").read_text().splitlines()
    assert keyword == "# Dimensions"
    entries = np.fromfile(path.with_suffix(".cfl"), "<c8")
    return entries.reshape([int(length) for length in lengths.split()], order="F")


@pytest.mark.parametrize(
    ("header", "shape"),
    [
        (
            "# Dimensions\n1 3 1 4 1 1 1 1 1 1 1 1 1 1 1 1 \n# Command\nones 2 5 5 a \n",
            (1, 3, 1, 4),
        ),
        ("# Creator\r\nMATLAB\r\n# Dimensions\r\n2  3\t2\r\n", (2, 3, 2)),
        ("# Dimensions\n12 1 1", (12,)),
        ("# Dimensions\n1 1\n# Command\n" + "long " * 20000, (1,)),
    ],
    ids=range(4),
)
def test_cfl_is_read_by_either_name(sparsop, header, shape):
    values = sample(shape, "c8")
    save_cfl(sparsop, values, header)
    assert_same(read(sparsop, "a.cfl"), values)
    assert_same(read(sparsop, "a.hdr"), values)


@pytest.mark.parametrize(
    ("name", "kind"), [("a.cfl", "c8"), ("a.hdr", "c16"), ("a.b.cfl", "f4"), ("a.cfl", "f8")]
)
def test_cfl_is_written_in_single_precision(sparsop, name, kind):
    values = sample((50, 1, 60, 3), kind)
    values[1, 0, 2, :2] = np.nan, np.inf
    assert_same(load_cfl(write(sparsop, name, values)), values.astype("c8"))


def test_cfl_in_capitals_and_from_a_sparse_matrix(sparsop):
    matrix = "%%MatrixMarket matrix coordinate real general\n2 3 1\n2 1 5\n"
    (sparsop.folder / "a.mtx").write_text(matrix)
    convert(sparsop, "a.mtx", "A.CFL")
    assert_same(read(sparsop, "A.HDR"), np.array([[0, 0, 0], [5, 0, 0]], "c8"))


@pytest.mark.parametrize(
    ("lengths", "cause"),
    [
        ("", "lists no dimensions"),
        ("2 3.0", "'3.0' in the header is not a length"),
        ("2 0", "'0' in the header is not a length"),
        ("99999999999999999999", "is not a length"),
        ("2 2", "takes 32 bytes but a.cfl holds 48"),
        ("100000 100000", "takes 80000000000 bytes but a.cfl holds 48"),
        ("4000000000 4000000000", "too large"),
    ],
)
def test_a_faulty_cfl_header(sparsop, lengths, cause):
    save_cfl(sparsop, sample((6,), "c8"), f"# Dimensions\n{lengths}\n")
    assert_unreadable(sparsop, cause, "a.cfl")


@pytest.mark.parametrize(("kept", "lost"), [("a.cfl", "a.hdr"), ("a.hdr", "a.cfl")])
def test_half_a_pair(sparsop, kept, lost):
    path = write(sparsop, kept, np.ones(3))
    old = path.read_bytes()
    (sparsop.folder / lost).unlink()
    assert_unreadable(sparsop, f"cannot read {lost}: No such file", kept)
    (sparsop.folder / lost).mkdir()
    sparsop.save(given=np.ones(4))
    assert f"cannot write {lost}" in sparsop("convert", "given.npy", kept, code=2).stderr
    assert path.read_bytes() == old


def test_both_files_of_a_pair_count(sparsop):
    write(sparsop, "b.cfl", np.array([3, 4j]))
    solve = "solve", "--op", "opEye(2)", "--b", "b.cfl", "--sigma", 0
    (sparsop.folder / "link.hdr").symlink_to("b.hdr")
    for name in ["b.hdr", "link.cfl"]:
        sparsop.refuses("would overwrite the input b.cfl", *solve, "--out", name)
    sparsop(*solve, "--out", "x.cfl")
    (sparsop.folder / "page.html").symlink_to("x.hdr")
    for other in [("--dual-out", "x.hdr"), ("--report", "page.html"), ("--fft-wisdom", "x.hdr")]:
        sparsop.refuses("is named for two outputs", *solve, "--out", "x.cfl", *other)
    sparsop(*solve, "--x0", "x.cfl", "--out", "x.cfl")
    assert_allclose(load_cfl(sparsop.folder / "x.cfl"), [3, 4j], atol=1e-5)


def test_the_header_of_an_analyze_volume_is_left_alone(sparsop):
    nibabel.AnalyzeImage(sample((2, 3, 4), "f4"), AFFINE).to_filename(sparsop.folder / "a.img")
    assert_unreadable(sparsop, "not a header of BART", "a.hdr")
    sparsop.save(given=np.ones(3))
    sparsop.refuses("the header of another format", "convert", "given.npy", "a.cfl")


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
