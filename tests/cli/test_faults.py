"""Sizes that cannot be, full disks, interrupts and slips of the fingers."""

import io
import json
import os
import pty
import resource
import signal
import struct
import subprocess
import zipfile
import zlib

import numpy as np
import pytest
from PIL import Image
from scipy.io import savemat

LIMITED = pytest.mark.skipif(
    "ASAN_OPTIONS" in os.environ, reason="AddressSanitizer reserves terabytes of addresses"
)


def run_limited(sparsop, limit, size, *arguments):
    """Returns standard error, and the most memory that the command held."""
    before = {path: path.read_bytes() for path in sparsop.folder.iterdir()}
    words = ["prlimit", f"--{limit}={size}", sparsop.program, *map(str, arguments)]
    with subprocess.Popen(words, cwd=sparsop.folder, stderr=subprocess.PIPE, text=True) as run:
        message = run.stderr.read()
        _, status, usage = os.wait4(run.pid, 0)
    assert os.waitstatus_to_exitcode(status) == 2, message
    assert {path: path.read_bytes() for path in sparsop.folder.iterdir()} == before
    return message, 1024 * usage.ru_maxrss


def assert_refused_at_once(sparsop, cause, *arguments):
    """What takes time is filling memory, so a prompt refusal is one that has filled little."""
    message, held = run_limited(sparsop, "as", 4 << 30, *arguments)
    assert cause in message
    # A child starts with its parent's count.
    assert held < 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss + (300 << 20)


@LIMITED
@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("(" * 300 + "1" + ")" * 300, "256 levels"),
        ("opEye(2)" + "*opEye(2)" * 5000, "4096 levels"),
        ("A = opDCT(2);" + "A = A + A;" * 60 + "A", "over 1000000 products"),
        ("x = 1;" + "x = [x x];" * 60 + "x", "over 1000000 products"),
        ("(opDCT(2)^9999)^9999", "over 1000000 products"),
        ("kron(opEye(4e9), opEye(4e9))", "too large"),
        ("opEye(1e30)", "too large"),
        ("opDiag(1:4e8)", "too large"),
        ("opRestriction(4e8, ':')", "too large"),
        ("opGaussian(3e4, 3e4, 0)", "too large"),
        ("opLU(opEye(1e5))", "too large"),
        ("opDCT(2e8)", "too large"),
        ("opCurvelet(2e4, 2e4)", "too large"),
        ("opWavelet2(1e5, 1e5)", "too large"),
    ],
    ids=range(14),
)
def test_an_expression_past_the_limits(sparsop, expression, cause):
    assert_refused_at_once(sparsop, cause, "check", "--op", expression)


@LIMITED
def test_a_problem_past_the_memory(sparsop):
    sparsop.save(b=[1.0])
    for command in ["solve", "lstsq", "pareto"]:
        assert_refused_at_once(
            sparsop, "too large", command, "--op", "opOnes(1, 3e8)", "--b", "b.npy"
        )
    for name in ["cosspike", "dcthdr", "blkheavi", "hdr-60"]:
        assert_refused_at_once(sparsop, "too large", "solve", name, "--set", f"n={2**28}")


def saved(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


def boastful_files():
    npy = saved(lambda file: np.save(file, np.ones((2, 2)))).replace(
        b"(2, 2), }" + b" " * 8, b"(20000, 20000), }"
    )
    yield "a.npy", npy

    def archive(file):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as members:
            members.writestr("a.npy", npy)

    yield "a.npz", saved(archive)
    yield "b.npz", saved(archive).replace(struct.pack("<I", len(npy)), struct.pack("<I", 2**31))
    mat = saved(lambda file: savemat(file, {"a": np.ones((3, 7))}))
    yield "a.mat", mat.replace(struct.pack("<ii", 3, 7), struct.pack("<ii", 15000, 15000))
    yield "a.mtx", b"%%MatrixMarket matrix array real general\n20000 20000\n1\n"
    yield "b.mtx", b"%%MatrixMarket matrix coordinate real general\n9 9 100000000\n1 1 1\n"
    yield "c.mtx", b"%%MatrixMarket matrix coordinate real general\n400000000 400000000 1\n1 1 1\n"
    yield "a.pgm", b"P5 16000 16000 255\n1"
    small = Image.new("RGBA", (123, 123))
    png = saved(lambda file: small.save(file, "png"))
    head = b"IHDR" + struct.pack(">II", 16000, 16000) + png[24:29]
    yield "a.png", png[:12] + head + struct.pack(">I", zlib.crc32(head)) + png[33:]
    for name, form in [("a.bmp", "bmp"), ("a.tif", "tiff")]:
        whole = saved(lambda file, form=form: small.save(file, form))
        yield name, whole.replace(struct.pack("<I", 123), struct.pack("<I", 16000))


@LIMITED
def test_a_header_that_claims_too_much(sparsop):
    for name, contents in boastful_files():
        (sparsop.folder / name).write_bytes(contents)
        assert_refused_at_once(sparsop, name, "convert", name, "out.npy")


@pytest.mark.parametrize(
    "name", ["x.npy", "x.npz", "x.csv", "x.mtx", "x.mtx.gz", "x.mat", "x.mat:version=7.3", "x.h5"]
)
def test_a_full_disk_spares_the_old_files(sparsop, name):
    """A limit on the size of files stands in for the disk. y would fit under it, and x does not."""
    sparsop.save(b=[1.0], y=[7], weights=np.random.default_rng(0).random(5000))
    (sparsop.folder / name.split(":")[0]).write_text("old")
    words = (
        "solve --op weights' --let weights=weights.npy --b b.npy --solver nesta --max-products 9"
    )
    for size in (0, 4096):
        message, _ = run_limited(
            sparsop, "fsize", size, *words.split(), "--out", name, "--dual-out", "y.npy"
        )
        assert "cannot write x." in message


def test_a_full_disk_spares_an_old_stack(sparsop):
    sparsop.save(volume=np.ones((5, 20, 30)))
    (sparsop.folder / "x.tif").write_text("old")
    message, _ = run_limited(sparsop, "fsize", 4096, "convert", "volume.npy", "x.tif")
    assert "cannot write x.tif" in message


def test_a_run_resumes_after_ctrl_c(sparsop):
    screen, terminal = pty.openpty()
    words = ["solve", "blkheavi", "--set", "n=200000", "--lambda", "1", "--solver", "fista"]
    with subprocess.Popen(
        [sparsop.program, *words, "--out", "x.csv", "--json"],
        cwd=sparsop.folder,
        stdout=subprocess.PIPE,
        stderr=terminal,
    ) as run:
        os.close(terminal)
        os.read(screen, 1000)  # The first line of progress.
        run.send_signal(signal.SIGINT)
        stopped = json.loads(run.stdout.read())
    os.close(screen)
    assert (run.returncode, stopped["status"]) == (3, "interrupted")
    resumed = sparsop.json(*words, "--x0", "x.csv", "--max-products", 3, code=3)
    cold = sparsop.json(*words, "--max-products", 3, code=3)
    assert resumed["objective"] == pytest.approx(stopped["objective"], rel=1e-9)
    assert resumed["objective"] < cold["objective"]


@pytest.mark.parametrize(
    ("meant", "words"),
    [
        ("solve", "slove jitter"),
        ("--sigma", "solve jitter --sgima 1"),
        ("--max-time", "solve jitter --maxtime=1"),
        ("nuclear", "solve jitter --norm nucelar"),
        ("solvers", "list solver"),
        ("fista", "solve jitter --solver fsita"),
        ("lsqr", "lstsq jitter --solver lsrq"),
        ("sigma", "solve blurrycam --set sigam=1"),
        ("opDCT", "show --op opDTC(4)"),
        ("cyclic", "show --op opConvolve(4,1,1,1,'cylic')"),
    ],
)
def test_a_mistyped_name_gets_a_suggestion(sparsop, meant, words):
    sparsop.refuses(f"did you mean '{meant}'", *words.split())
