"""NumPy's, MATLAB's and Matrix Market's files, with NumPy, SciPy and h5py on the other side."""

import gzip
import subprocess

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.io import loadmat, mmread, mmwrite, savemat

RANDOM = np.random.default_rng(2)
WHOLE = RANDOM.integers(0, 100, (4, 6)) * (RANDOM.random((4, 6)) < 0.5)
REAL = WHOLE * RANDOM.standard_normal((4, 6))
BOTH = REAL + 1j * WHOLE
KINDS = {"real": REAL, "complex": BOTH, "logical": WHOLE > 0}
VOLUME = RANDOM.standard_normal((2, 3, 4))


def volume_of(kind):
    whole = np.arange(24).reshape(VOLUME.shape)
    choices = {"b": VOLUME > 0, "c": VOLUME + 1j * whole, "f": VOLUME, "i": whole - 9}
    return choices.get(np.dtype(kind).kind, whole).astype(kind)


def as_held(values):
    """Floats of up to 32 bits are held in single precision, and other numbers in double."""
    held = {"?": "?", "e": "f", "f": "f", "F": "F", "D": "D", "G": "D"}
    return values.astype(held.get(values.dtype.char, "d"))


def assert_identical(actual, expected):
    assert (actual.shape, actual.dtype) == (expected.shape, expected.dtype)
    assert_array_equal(actual, expected)


def read(sparsop, name):
    sparsop("convert", name, "read.npy")
    return sparsop.load("read")


def read_sparse(sparsop, name):
    sparsop("convert", name, "read.npz")
    return sparse.load_npz(sparsop.folder / "read.npz").toarray()


def assert_same(actual, expected):
    assert_array_equal(actual, expected)
    assert (actual.dtype == bool) == (expected.dtype == bool)


@pytest.mark.parametrize("kind", "?bBhHiIqQefdgFDG")
def test_every_numpy_type_in_every_order(sparsop, kind):
    values = volume_of(kind)
    for byte_order in "<>":
        for order in "CF":
            stored = values.astype(np.dtype(kind).newbyteorder(byte_order), order=order)
            sparsop.save(a=stored)
            np.savez(sparsop.folder / "a.npz", stored)
            for name in ["a.npy", "a.npz"]:
                assert_identical(read(sparsop, name), as_held(values))


@pytest.mark.parametrize(
    "shape",
    [(5,), (1, 5), (2, 1, 3, 1), (3, 0, 2), (2, 3, 2, 3, 2), (1,) * 30 + (2, 3), (2, 3, 400_001)],
    ids=range(7),
)
def test_any_number_of_axes(sparsop, shape):
    """The last is cut into slabs along its middle axis."""
    values = np.arange(np.prod(shape), dtype=np.float32).reshape(shape)
    sparsop.save(a=values)
    assert_identical(read(sparsop, "a.npy"), values)
    sparsop("convert", "a.npy", "a.h5")
    with h5py.File(sparsop.folder / "a.h5") as file:
        assert_identical(file["a"][()], values)


@pytest.mark.parametrize("kind", "?fdFD")
def test_a_volume_is_written_in_its_own_precision(sparsop, kind):
    values = volume_of(kind)
    sparsop.save(a=values)
    sparsop("convert", "a.npy", "v.npz")
    assert_identical(np.load(sparsop.folder / "v.npz")["v"], values)
    for version in ["5", "7", "7.3"]:
        sparsop("convert", "a.npy", f"v.mat:version={version}")
        assert_identical(read(sparsop, "v.mat"), values)
        if version == "7.3":
            with h5py.File(sparsop.folder / "v.mat") as file:
                assert_identical(file["v"][()], np.asarray(as_matlab_stores(values.T)))
        else:
            assert_identical(loadmat(sparsop.folder / "v.mat")["v"], values + np.uint8(0))


@pytest.mark.parametrize("name", ["a.csv", "a.txt", "a.mtx", "a.mtx.gz"])
def test_text_holds_two_axes_and_every_digit_of_a_single(sparsop, name):
    sparsop.save(volume=VOLUME, real=np.float32(REAL), both=np.complex64(BOTH))
    sparsop.refuses("two axes, but the array is 2 x 3 x 4", "convert", "volume.npy", name)
    for source in ["real", "both"]:
        sparsop("convert", f"{source}.npy", name)
        assert_array_equal(read(sparsop, name), sparsop.load(source))


def test_a_pipe(sparsop):
    sparsop.save(a=VOLUME)
    for name, code in [("in.npy", 0), ("in.npz", 2)]:
        (sparsop.folder / name).symlink_to("/dev/stdin")
        done = subprocess.run(
            [sparsop.program, "convert", name, "b.npy"],
            cwd=sparsop.folder,
            input=(sparsop.folder / "a.npy").read_bytes(),
            capture_output=True,
            check=False,
        )
        assert done.returncode == code
    assert b"cannot be read from a pipe" in done.stderr
    assert_identical(sparsop.load("b"), VOLUME)


def test_the_checksum_of_an_archive(sparsop):
    path = sparsop.folder / "a.npz"
    np.savez(path, VOLUME)
    path.write_bytes(path.read_bytes().replace(VOLUME[1, 2, 3].tobytes(), bytes(8)))
    sparsop.refuses("'arr_0' is damaged", "convert", "a.npz", "b.npy")


def test_archives(sparsop):
    np.savez_compressed(sparsop.folder / "a.npz", first=REAL, second=BOTH[0], things=[{}, 1])
    assert_same(read(sparsop, "a.npz:second"), BOTH[0])
    sparsop.refuses("it holds first, second, things", "convert", "a.npz", "b.npy")
    sparsop.refuses("did you mean 'first'", "convert", "a.npz:frist", "b.npy")
    sparsop.refuses("Python objects", "convert", "a.npz:things", "b.npy")
    sparsop("convert", "a.npz:first", "b.npz")
    assert_same(np.load(sparsop.folder / "b.npz")["b"], REAL)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("form", ["csr", "csc", "coo", "dia", "bsr"])
def test_scipy_sparse(sparsop, form, kind):
    matrix = sparse.csr_matrix(KINDS[kind])
    sparse.save_npz(
        sparsop.folder / "a", matrix.tobsr((2, 3)) if form == "bsr" else matrix.asformat(form)
    )
    assert_same(read_sparse(sparsop, "a.npz"), KINDS[kind])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("version", ["5", "7"])
def test_mat_files(sparsop, version, kind):
    values = KINDS[kind]
    both = {"full": values, "thin": sparse.csc_matrix(values), "none": sparse.csc_matrix((3, 2))}
    savemat(sparsop.folder / "a.mat", both, do_compression=version == "7")
    assert_same(read(sparsop, "a.mat:full"), values)
    assert_same(read_sparse(sparsop, "a.mat:thin"), values)
    assert_same(read_sparse(sparsop, "a.mat:none"), np.zeros((3, 2)))
    for name, stored in both.items():
        sparsop("convert", f"a.mat:{name}", f"{name}.mat:version={version}")
        again = loadmat(sparsop.folder / f"{name}.mat")[name]
        assert sparse.issparse(again) == sparse.issparse(stored)
        assert abs(1.0 * again - stored).max() == 0


def as_c_string(text):
    return np.array(text, f"S{len(text) + 1}")


def as_matlab_stores(values):
    if np.iscomplexobj(values):
        return np.rec.fromarrays([values.real, values.imag], names="real,imag")
    return values.astype(np.uint8) if values.dtype == bool else values


@pytest.mark.parametrize("kind", KINDS)
def test_mat_files_of_version_7_3(sparsop, kind):
    """They are HDF5 behind a header of 512 bytes, with each array transposed."""
    values, thin = KINDS[kind], sparse.csc_matrix(KINDS[kind])
    with h5py.File(sparsop.folder / "a.mat", "w", userblock_size=512) as file:
        file.create_dataset("full", data=as_matlab_stores(values.T), compression="gzip")
        file["thin/data"] = as_matlab_stores(thin.data)
        file["thin/ir"], file["thin/jc"] = np.uint64(thin.indices), np.uint64(thin.indptr)
        file["thin"].attrs["MATLAB_sparse"] = np.uint64(len(values))
        for name in file:
            file[name].attrs["MATLAB_class"] = as_c_string(
                "logical" if kind == "logical" else "double"
            )
            if kind == "logical":
                file[name].attrs["MATLAB_int_decode"] = np.int32(1)
    with (sparsop.folder / "a.mat").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    assert_same(read(sparsop, "a.mat:full"), values)
    assert_same(read_sparse(sparsop, "a.mat:thin"), values)

    for name in ["full", "thin"]:
        sparsop("convert", f"a.mat:{name}", f"{name}.mat:version=7.3")
    with h5py.File(sparsop.folder / "full.mat") as file:
        assert file["full"][()].tolist() == as_matlab_stores(values.T).tolist()
    with h5py.File(sparsop.folder / "thin.mat") as file:
        assert file["thin/data"][()].tolist() == as_matlab_stores(thin.data).tolist()
        assert_array_equal(file["thin/ir"], thin.indices)


SQUARE = BOTH[:, :4]


@pytest.mark.parametrize(
    ("values", "options"),
    [
        (REAL, {}),
        (BOTH, {}),
        (WHOLE, {"field": "integer"}),
        (SQUARE + SQUARE.T, {"symmetry": "symmetric"}),
        (SQUARE.real - SQUARE.real.T, {"symmetry": "skew-symmetric"}),
        (SQUARE + SQUARE.conj().T, {"symmetry": "hermitian"}),
    ],
)
def test_matrix_market(sparsop, values, options):
    for form, reader in [(np.array, read), (sparse.coo_matrix, read_sparse)]:
        mmwrite(sparsop.folder / "a.mtx", form(values), "A note", precision=17, **options)
        assert_array_equal(reader(sparsop, "a.mtx"), values)
        sparsop("convert", "a.mtx", "b.mtx")
        again = mmread(sparsop.folder / "b.mtx")
        assert sparse.issparse(again) == (reader == read_sparse)
        assert abs(again - values).max() == 0


def test_gzipped_matrix_market(sparsop):
    """The text is longer than the buffers of zlib."""
    matrix = sparse.random(200, 300, 0.2, random_state=1)
    mmwrite(sparsop.folder / "a.mtx", matrix, precision=17)
    text = (sparsop.folder / "a.mtx").read_bytes()
    whole, path = gzip.compress(text), sparsop.folder / "A.MTX.GZ"
    members = gzip.compress(text[:-99]) + gzip.compress(b"") + gzip.compress(text[-99:])
    for contents in [whole, members, whole + bytes(500), text]:
        path.write_bytes(contents)
        assert_array_equal(read_sparse(sparsop, path.name), matrix.toarray())
    sparsop("convert", "a.mtx", "b.mtx.gz")
    with gzip.open(sparsop.folder / "b.mtx.gz") as file:
        assert_array_equal(mmread(file).toarray(), matrix.toarray())
    for contents, cause in [
        (whole[:-3], "cut short"),
        (whole[:5000], "cut short"),
        (whole[:-8] + bytes(4) + whole[-4:], "damaged"),
        (whole + b"more", "damaged"),
    ]:
        path.write_bytes(contents)
        sparsop.refuses(f"the gzip file is {cause}", "convert", path.name, "b.npz")


def test_a_pattern(sparsop):
    text = "%%MatrixMarket MATRIX Coordinate Pattern Symmetric\r\n%\r\n\r\n2 2 2\r\n2\t1\r\n2 2"
    (sparsop.folder / "A.MTX").write_text(text)
    assert_array_equal(read_sparse(sparsop, "A.MTX"), [[0, 1], [1, 1]])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("coordinate real general\n2 2 1\n3 1 5", "line 3, column 1: the row must be"),
        ("coordinate real general\n2 2 1\n1 0 5", "line 3, column 2: the column must be"),
        ("coordinate real general\n2 2 1\n1 1", "line 3, column 3"),
        ("coordinate real general\n2 2 1\n1 1 1,5", "line 3, column 3: '1,5' is not a number"),
        ("coordinate real general\n2 2 2\n1 1 5", "with 1 of its 2 entries"),
        ("coordinate real general\n2 2 1\n1 1 5\n2 2 5", "line 4, column 1: more follows"),
        ("coordinate real symmetric\n2 2 2\n1 2 5\n2 1 5", "line 4, column 1: a matrix with"),
        ("coordinate complex hermitian\n2 2 1\n1 1 5 1", "breaks the symmetry"),
        ("array real symmetric\n2 3\n1", "must be square"),
        ("array integer general\n1 1\n1.5", "is not an integer"),
        ("array quaternion general\n1 1\n1", "line 1, column 4"),
    ],
)
def test_a_fault_in_matrix_market_is_located(sparsop, text, cause):
    (sparsop.folder / "a.mtx").write_text("%%MatrixMarket matrix " + text)
    sparsop.refuses(cause, "convert", "a.mtx", "a.npz")


@pytest.mark.parametrize("name", ["a.mtx", "a.mat", "a.npz"])
def test_sparse_stays_sparse(sparsop, name):
    """A dense copy would take 320 GB."""
    n = 200_000
    matrix = sparse.diags([-1.0, 4, -1], [-1, 0, 1], (n, n), format="csc")
    sparse.save_npz(sparsop.folder / "first", matrix, compressed=False)
    sparsop("convert", "first.npz", name)
    x = RANDOM.standard_normal(n)
    for expression, expected in [
        ("A", matrix @ x),
        ("(2 * A)' * opMatrix(A, 'T') / 4", matrix.T @ (matrix @ x) / 2),
        ("[A(1:2:end, :); A.']", np.r_[(matrix @ x)[::2], matrix.T @ x]),
        ("opChol(A / 2) * opMatrix(A)", 2 * x),
    ]:
        assert_allclose(
            sparsop.apply(x, "--op", expression, "--let", f"A={name}"), expected, atol=1e-12
        )


@pytest.mark.parametrize(("name", "load"), [("r.mat", loadmat), ("r.npz", np.load)])
def test_outputs_share_an_archive_and_spare_another(sparsop, name, load):
    _, x, y = sparsop.solve("jitter")
    for _ in range(2):
        sparsop("solve", "jitter", "--out", f"{name}:x", "--dual-out", f"{name}:y")
    both = load(sparsop.folder / name)
    assert_array_equal(np.r_[both["x"].ravel(), both["y"].ravel()], np.r_[x, y])
    sparsop.refuses("holds y, which would be lost", "solve", "jitter", "--out", f"{name}:x")


def test_true_entries_at_one_place_are_true(sparsop):
    twice = sparse.coo_matrix(([True, True], ([1, 1], [0, 0])), (2, 2))
    sparse.save_npz(sparsop.folder / "a", twice)
    assert_array_equal(sparsop.apply([1, 1], "--op", "A", "--let", "A=a.npz"), [0, 1])
