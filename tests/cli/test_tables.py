"""Text tables as people and programs write them. Each gives what the clean file gives."""

import io
import os
import subprocess

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

M = np.array([[1.5, -0.25, 3000], [0.0625, 2, -7.75], [12.5, 8, 0.5], [-4, 1.125, 6]])
V = M[:, :1]
Z = np.array([[1 + 2j, -0.5j], [1500 - 0.25j, 3]])
FRAME = pd.DataFrame(M, columns=["Größe µm", "b, c", "d"])


def text(matrix=M, between=",", end="\n", form="{:g}", mark="."):
    rows = (between.join(form.format(x).replace(".", mark) for x in row) for row in matrix)
    return "".join(row + end for row in rows)


def numpy_text(matrix, **options):
    file = io.StringIO()
    np.savetxt(file, matrix, **options)
    return file.getvalue()


def read(sparsop, contents, name="a.csv"):
    data = contents if isinstance(contents, bytes) else contents.encode()
    (sparsop.folder / name.split(":")[0]).write_bytes(data)
    sparsop("convert", name, "a.npy")
    values = sparsop.load("a")
    return values.reshape(len(values), -1)


GERMAN = text(between=";", mark=",")
MATRICES = {
    **{f"between {gap!r}": text(between=gap) for gap in [",", ";", "\t", " ", "   ", ", ", "|"]},
    **{f"commas {gap!r}": text(between=gap, mark=",") for gap in [";", "\t", " "]},
    **{f"end {end!r}": text(end=end) for end in ["\r\n", "\r", "\r\r\n", "\u2028", ",\n", " \n"]},
    **{code: FRAME.to_csv().encode(code) for code in ["utf-8-sig", "utf-16", "utf-32", "cp1252"]},
    **{code: FRAME.to_csv().encode(code) for code in ["utf-16-le", "utf-16-be", "cp850"]},
    "shift_jis": ("振幅,表,能\n" + text()).encode("shift_jis"),
    "no last line end": text().rstrip(),
    "DOS": text(end="\r\n") + "\x1a",
    "header": "a,b,c\n" + text(),
    "title": "Run 5, of 2024\n\nRate,1000,Hz\na,b,c\nV,V,V\n" + text(),
    "title alone": "Results;;\n" + GERMAN,
    "heading of two lines": '"a\n(mV)",b,c\n' + text(),
    "comments": "# one\n% two\n! three\n// four\n" + text(end=" # five\n# six\n"),
    "empty rows": "\n" + text(end="\n,,\n \n"),
    "margin": "Title;;;\n;a;b;c\n" + "".join(";" + row for row in GERMAN.splitlines(True)),
    "declared": "sep=;\n" + GERMAN,
    "quoted": text(form='"{:g}"'),
    "quoted commas": text(form='"{:g}"', mark=","),
    "thousands": text(between=";", form="{:,.4f}"),
    "German thousands": text(between=";", form="{:_.4f}", mark=",").replace("_", "."),
    "French thousands": text(between=";", form="{:_.4f}", mark=",").replace("_", "\u202f"),
    "full width": text().translate({code: code + 0xFEE0 for code in range(33, 127)}),
    "typeset minus": text().replace("-", "\u2212"),
    "Fortran": text(between="", form="{:16.7E}").replace("E", "D"),
    "MATLAB": text(between="", form="{:16.7e}"),
    "MATLAB tabs": text(between="\t", end="\t\n", form="{:16.7e}"),
    "NumPy": numpy_text(M, header="a b c"),
    "pandas": FRAME.to_csv(),
    "pandas unnamed": pd.DataFrame(M).to_csv(),
    "pandas filtered": pd.DataFrame(M, index=[3, 8, 9, 20]).to_csv(),
    "pandas German": FRAME.to_csv(sep=";", decimal=","),
    "pandas tabs": pd.DataFrame(M).to_csv(sep="\t"),
    "pandas dates": FRAME.set_index(pd.date_range("2024-01-01", periods=4, name="day")).to_csv(),
    "pandas index": FRAME.to_csv(index_label="index"),
    "labels": FRAME.set_index([list("wxyz")]).to_csv(header=False),
    "R": '"a" "b" "c"\n' + "".join(f'"{i + 1}" ' + text([row], " ") for i, row in enumerate(M)),
}


@pytest.mark.parametrize("form", MATRICES)
def test_a_matrix(sparsop, form):
    assert_array_equal(read(sparsop, MATRICES[form]), M)


@pytest.mark.parametrize(
    "contents",
    [
        text(V),
        text(V.T),
        text(V.T, "\t"),
        text(V, mark=","),
        text(V, form="{:.6E}", mark=","),
        text(V, form='"{:g}"', mark=","),
        "Signal\n" + text(V, mark=","),
        pd.Series(V[:, 0]).to_csv(),
        pd.Series(V[:, 0]).to_csv(index=False),
        pd.Series(V[:, 0]).to_csv(header=False),
        pd.Series(V[:, 0], name="volts").to_csv(sep=";", decimal=","),
        pd.DataFrame(V.T).to_csv(index=False),
    ],
)
def test_a_vector(sparsop, contents):
    (sparsop.folder / "B.CSV").write_text(contents)
    sparsop("apply", "--op", "opEye(4)", "--x", "B.CSV", "--out", "y.npy")
    assert_array_equal(sparsop.load("y"), V[:, 0])


@pytest.mark.parametrize(
    "contents",
    [
        "1+2i,-0.5i\n1.5D+03-2.5d-1i,3\n",
        "(1+2j) (-0-0.5j)\n(1500+-0.25j) (3+0j)\n",
        "  1.0000 + 2.0000i   0 - 0.5i\n 1500 - 0.25i  3 + 0i\n",
        " (1.0,2.0) (0.0,-0.5)\n (1500.0,-0.25) (3.0,0.0)\n",
        "1+2i;-0,5i\n1500-0,25i;3\n",
        numpy_text(Z, delimiter=","),
        pd.DataFrame(Z).to_csv(),
    ],
)
def test_complex_numbers(sparsop, contents):
    assert_array_equal(read(sparsop, contents), Z)


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        ("1,2,3\n4,5\n6,7,8\n", "line 2, column 3: the value is missing"),
        ("1 2\n3 4 5\n", "line 2, column 3: one value too many"),
        ("1,2,3\n4,,6\n", "line 2, column 2: the value is missing"),
        ("1\t2\t3\n4\t\t6\n", "line 2, column 2: the value is missing"),
        ("1,,3\n4,5,6\n", "line 1, column 2: the value is missing"),
        (",2,3\n4,5,6\n7,8,9\n", "line 1, column 1: the value is missing"),
        ("1,2,3\n4,5,6\n,8,9\n", "line 3, column 1: the value is missing"),
        ("a,b,c\n1.5,2,\n3,4,\n", "line 2, column 3: the value is missing"),
        ('x\n1.5\n""\n2\n', "line 3, column 1: the value is missing"),
        ("1.5\n#N/A\n2\n", "line 2, column 1: '#N/A' is a missing value"),
        ("NA\n1.5\n2\n", "line 1, column 1: 'NA' is a missing value"),
        ("1.5,2\n3,NaN\n", "line 2, column 2: the value is NaN"),
        ("1.5x\n2\n3\n", "line 1, column 1: '1.5x' is not a number"),
        ("about 1.5\n2\n3\n", "line 1, column 1: 'about 1.5' is not a number"),
        ("x,2.5\n3,4\n5,6\n", "line 1, column 1: 'x' is not a number"),
        ("1,2.5\nx,4\n", "line 2, column 1: 'x' is not a number"),
        ("1.5\n2\nTotal\n", "line 3, column 1: 'Total' is not a number"),
        ("1,5;2\n3;4.25\n", "line 2, column 2: '4.25' has another decimal mark"),
        ("1.5\n1e999\n", "line 2, column 1: '1e999' is not a number"),
        ("a,b\n", "holds no numbers"),
        ("", "holds no numbers"),
        ("PK\x03\x04", "save the sheet as CSV"),
        ("1\n2\n3\0\n4\n", "binary"),
    ],
)
def test_a_fault_is_located(sparsop, contents, cause):
    (sparsop.folder / "a.csv").write_text(contents)
    sparsop.refuses(cause, "show", "--op", "A", "--let", "A=a.csv")


@pytest.mark.parametrize(
    ("contents", "readings"),
    [
        ("1,5\n2,25\n", {"decimal=comma": [[1.5], [2.25]], "delimiter=comma": [[1, 5], [2, 25]]}),
        ("1,234\t5\n", {"decimal=comma": [[1.234, 5]], "decimal=point": [[1234, 5]]}),
        ("1.234;5\n", {"decimal=comma": [[1234, 5]], "decimal=point": [[1.234, 5]]}),
        ("0,1\n1.5,2.5\n", {"header=yes": [[1.5, 2.5]], "header=no": [[0, 1], [1.5, 2.5]]}),
        (
            "1 0.5\n2 0.5\n3 4\n",
            {"index=yes": [[0.5], [0.5], [4]], "index=no": [[1, 0.5], [2, 0.5], [3, 4]]},
        ),
        ("Run 5\n1.5 2\n", {"skip=1": [[1.5, 2]]}),
    ],
)
def test_what_is_ambiguous_takes_an_option(sparsop, contents, readings):
    for option, expected in readings.items():
        assert_array_equal(read(sparsop, contents, f"a.txt:{option}"), expected)
        sparsop.refuses(f":{option}", "convert", "a.txt", "b.npy")
        sparsop.refuses("line 1, column 1", "convert", "a.txt", "b.npy")


def test_a_column_by_name_or_number(sparsop):
    contents = FRAME.assign(note=["x", "", "z", "1"]).to_csv().encode("cp850")
    for column, j in [("b, c", 1), ("4", 2), ("Größe µm:encoding=cp850", 0)]:
        assert_array_equal(read(sparsop, contents, f"a.csv:{column}"), M[:, [j]])
    for suffix, cause in [
        ("ntoe", "did you mean 'note'"),
        ("9", "no column 9"),
        ("decimel=comma", "did you mean 'decimal'"),
        ("encoding=klingon", "unknown encoding"),
    ]:
        sparsop.refuses(cause, "convert", f"a.csv:{suffix}", "b.npy")


def test_times_are_not_taken_for_data(sparsop):
    (sparsop.folder / "b.csv").write_text("time,volts\n0.0,3.5\n0.1,4.5\n")
    sparsop.refuses(":index=yes", "solve", "--op", "opEye(2)", "--b", "b.csv")


@pytest.mark.parametrize("values", [M, V, Z, np.arange(16.0).reshape(2, 8).T, M * np.pi**99])
def test_what_is_written_is_read_by_numpy_and_by_us(sparsop, values):
    sparsop.save(m=values)
    for name, between in [("m.csv", ","), ("m.tsv", "\t"), ("m.txt", None), ("m.dat", None)]:
        sparsop("convert", "m.npy", name)
        theirs = np.loadtxt(sparsop.folder / name, values.dtype, delimiter=between, ndmin=2)
        assert_array_equal(theirs, values)
        assert_array_equal(read(sparsop, (sparsop.folder / name).read_bytes(), name), values)
    sparsop("convert", "m.npy", "m.csv:decimal=comma")
    written = (sparsop.folder / "m.csv").read_text()
    assert "." not in written
    assert_array_equal(read(sparsop, written, "m.csv:decimal=comma"), values)


def test_a_locale_with_decimal_commas_changes_nothing(host):
    """The host sets the locale from the environment, as a user's program may."""
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", host.folder / "de"], check=True)
    german = os.environ | {"LOCPATH": str(host.folder), "LC_ALL": "de"}
    assert subprocess.check_output(["locale", "decimal_point"], env=german) == b",\n"
    # glibc never frees its copy of LOCPATH.
    (host.folder / "leaks").write_text("leak:argz_add_sep\n")
    german["LSAN_OPTIONS"] = "suppressions=leaks"
    (host.folder / "a.csv").write_text(GERMAN)
    for source, target in [("a.csv", "b.mtx"), ("b.mtx", "c.txt")]:
        subprocess.run(
            [host.program, "convert", source, target], cwd=host.folder, env=german, check=True
        )
    assert_array_equal(np.loadtxt(host.folder / "c.txt"), M)


@pytest.mark.parametrize("values", [[[5, 6, 7], [8, 9, 4]], [[5], [8]], [[5, 0.5], [8, 1.5]]])
def test_a_possible_header_above_integers_gets_a_warning(sparsop, values):
    pd.DataFrame(values).to_csv(sparsop.folder / "a.csv", index=False)
    assert ":header=yes" in sparsop("convert", "a.csv", "a.npy").stderr
    assert len(sparsop.load("a")) == 3
    for option, rows in [("yes", 2), ("no", 3)]:
        assert sparsop("convert", f"a.csv:header={option}", "a.npy").stderr == ""
        assert len(sparsop.load("a")) == rows
    assert sparsop("apply", "--op", "opEye(3)", "--x", "a.csv", "--out", "y.npy").stderr == ""


@pytest.mark.parametrize(
    ("contents", "name", "doubt"),
    [
        ("site,volts\nnorth,1.5\nsouth,2.5\nTotal,4\n", "a.csv", "line 4 is read as data"),
        ("site,volts\nnorth,1.5\nsouth,2.5\nMean:,2\n", "a.csv:volts", "line 4 is read as data"),
        ("Date,volts\n45304,1.5\n45305,2.5\n45306,4\n", "a.csv", ":index=yes"),
    ],
)
def test_totals_and_numeric_dates_get_a_warning(sparsop, contents, name, doubt):
    (sparsop.folder / "a.csv").write_text(contents)
    assert doubt in sparsop("convert", name, "a.npy").stderr
    assert len(sparsop.load("a")) == 3
