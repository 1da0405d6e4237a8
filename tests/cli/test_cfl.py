"""BART's pairs of files, with NumPy as the judge."""

import nibabel
import numpy as np
import pytest
from conversions import assert_same, assert_unreadable, convert, read, sample, write
from numpy.testing import assert_allclose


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
    nibabel.AnalyzeImage(sample((2, 3, 4), "f4"), np.eye(4)).to_filename(sparsop.folder / "a.img")
    assert_unreadable(sparsop, "not a header of BART", "a.hdr")
    sparsop.save(given=np.ones(3))
    sparsop.refuses("the header of another format", "convert", "given.npy", "a.cfl")
