"""What an output may replace, and what a replaced file keeps."""

import os
import re
import struct
import subprocess
import zipfile

import numpy as np
import pytest
from conftest import Command
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from scipy.io import loadmat, savemat

B = np.array([0.5, 0.25, 0.75, 1])
SOLVE = "solve --op opEye(4) --b b.npy"
FFT = "solve dcthdr --set m=20 --set n=64 --set k=2 --fft-wisdom".split()
AS_ROOT = pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")


@pytest.fixture(autouse=True)
def inputs(sparsop: Command) -> None:
    sparsop.save(b=B, ones=np.ones(4), A=np.eye(4))
    savemat(sparsop.folder / "exp.mat", {"A": np.eye(4), "b": B})
    np.savez(sparsop.folder / "exp.npz", A=np.eye(4), b=B)
    (sparsop.folder / "log.csv").write_text("volts,amps\n" + "0.5,2.5\n" * 4)
    Image.new("L", (2, 2), 200).save(sparsop.folder / "photo.png")


@pytest.mark.parametrize(
    "words",
    [
        "solve --op A --let A=exp.mat:A --b exp.mat:b --out exp.mat",
        "solve --op A --let A=exp.npz:A --b exp.npz:b --out exp.npz",
        "solve --op opEye(4) --b log.csv:volts --out log.csv",
        "solve --op opEye(4) --b log.csv:volts --out log.csv:decimal=comma",
        "solve --b photo.png --signal-out photo.png",
        *(f"{SOLVE} --{kind} b.npy" for kind in ["out", "dual-out", "history-out", "fft-wisdom"]),
        f"{SOLVE} --norm tv --shape 2x2 --analysis-dual-out b.npy",
        *(f"{SOLVE} --{kind} ones.npy --out ones.npy" for kind in ["known", "weights", "signs"]),
        f"{SOLVE} --norm group --groups ones.npy --out ones.npy",
        f"{SOLVE} --x0 ones.npy --dual-out ones.npy",
        f"{SOLVE} --x0 b.npy --out b.npy",
        f"{SOLVE} --x0 exp.mat:b --out exp.mat",
        f"{SOLVE} --x0 log.csv:volts --out log.csv",
        "lstsq --op opEye(4) --b b.npy --out b.npy",
        "pareto --op opEye(4) --b b.npy --out b.npy",
        "bench --op opEye(4) --b log.csv:volts --out log.csv",
        "recoverable --op opEye(4) --x0 b.npy --dual-out b.npy",
        "apply --op opEye(4) --x b.npy --out b.npy",
        "dense --op 2*A --let A=A.npy --out A.npy",
        "convert exp.mat:b exp.mat",
        "convert photo.png photo.png",
    ],
)
def test_no_output_replaces_an_input(sparsop: Command, words: str) -> None:
    sparsop.refuses("would overwrite the input", *words.split())


def test_nor_under_another_name(sparsop: Command) -> None:
    folder = sparsop.folder
    (folder / "soft.npy").symlink_to("b.npy")
    (folder / "page.html").symlink_to("soft.npy")
    (folder / "hard.npy").hardlink_to(folder / "b.npy")
    names = ["soft.npy", "hard.npy", "./b.npy", folder / "b.npy", "absent/../soft.npy"]
    for name in names:
        sparsop.refuses("would overwrite the input b.npy", *SOLVE.split(), "--out", name)
    sparsop.refuses("would overwrite", *SOLVE.split(), "--report", "page.html")
    sparsop.refuses("would overwrite", "convert", "soft.npy", "b.npy")


def test_nor_the_data_of_a_problem(sparsop: Command) -> None:
    (name,) = sparsop.json("show", "blurrycam")["data_files"]
    Image.new("L", (256, 256), 200).save(sparsop.folder / name)
    sparsop.refuses(
        "the data of", *"solve blurrycam --data-dir . --max-products 4 --signal-out".split(), name
    )


@pytest.mark.parametrize("name", ["x.npy", "x.csv", "x.mat", "r.mat:x", "r.npz:x"])
def test_a_run_may_replace_its_starting_point(sparsop: Command, name: str) -> None:
    more = ["--dual-out", name[:-1] + "y"] if ":" in name else []
    sparsop(*SOLVE.split(), "--lambda", 9, "--out", name, *more)
    sparsop(*SOLVE.split(), "--x0", name, "--out", name, *more)
    sparsop("convert", name, "last.npy")
    assert_allclose(sparsop.load("last").ravel(), B, rtol=1e-3)


def test_two_outputs_need_two_files(sparsop: Command) -> None:
    (sparsop.folder / "hard.npy").hardlink_to(sparsop.folder / "ones.npy")
    (sparsop.folder / "soft.npy").symlink_to("new.npy")
    for words in [
        "--out ones.npy --dual-out hard.npy",
        "--out new.npy --dual-out soft.npy",
        "--out new.npy --fft-wisdom soft.npy",
    ]:
        assert "named for two outputs" in sparsop(*f"{SOLVE} {words}".split(), code=2).stderr
    assert not (sparsop.folder / "new.npy").exists()


def test_other_files_in_an_archive_are_not_lost(sparsop: Command) -> None:
    np.savez(sparsop.folder / "r.npz", x=B)
    with zipfile.ZipFile(sparsop.folder / "r.npz", "a") as archive:
        archive.writestr("notes.json", "{}")
    sparsop.refuses("notes.json, which would be lost", "convert", "b.npy", "r.npz:x")
    sparsop.refuses("would overwrite", *SOLVE.split(), "--x0", "r.npz", "--out", "r.npz")


def test_a_link_to_a_new_file_is_followed(sparsop: Command) -> None:
    (sparsop.folder / "results").mkdir()
    (sparsop.folder / "results/next.mat").symlink_to("x.mat")
    (sparsop.folder / "link.mat").symlink_to("results/next.mat")
    sparsop("convert", "b.npy", "link.mat:x")
    assert (sparsop.folder / "link.mat").is_symlink()
    assert_array_equal(loadmat(sparsop.folder / "results/x.mat")["x"].ravel(), B)
    (sparsop.folder / "loop.npy").symlink_to("loop.npy")
    assert "cannot write loop.npy" in sparsop("convert", "b.npy", "loop.npy", code=2).stderr


@AS_ROOT
@pytest.mark.parametrize("name", ["x.npy", "x.npz", "x.mat"])
@pytest.mark.parametrize("prefix", ["", "setpriv --bounding-set=-chown"], ids=["root", "user"])
@pytest.mark.parametrize("old_size", [3, 9999])
def test_a_replaced_file_keeps_its_owner(
    sparsop: Command, name: str, prefix: str, old_size: int
) -> None:
    """Without the right to change owners, root is like a user who may write to another's file."""
    path = sparsop.folder / name
    path.write_text("." * old_size)
    os.chown(path, 1234, 5678)
    path.chmod(0o660)
    subprocess.run(
        [*prefix.split(), sparsop.program, "convert", "b.npy", name], cwd=sparsop.folder, check=True
    )
    after = path.stat()
    assert (after.st_uid, after.st_gid, after.st_mode & 0o777) == (1234, 5678, 0o660)
    sparsop("convert", name, "again.npy")
    assert_array_equal(sparsop.load("again").ravel(), B)


def test_a_replaced_file_keeps_its_access_list(sparsop: Command) -> None:
    # The owner, user 1234, the group, the mask and the others.
    entries = [(1, 6, -1), (2, 6, 1234), (4, 0, -1), (16, 6, -1), (32, 0, -1)]
    rights = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(sparsop.folder / "ones.npy", "system.posix_acl_access", rights)
    except OSError:
        pytest.skip("this file system has no access control lists")
    sparsop("convert", "b.npy", "ones.npy")
    assert os.getxattr(sparsop.folder / "ones.npy", "system.posix_acl_access") == rights


def saved_wisdom(sparsop: Command) -> str:
    sparsop.json(*FFT, "plans")
    return (sparsop.folder / "plans").read_text()


def with_other_checksum(wisdom: str) -> str:
    return re.sub(r"wisdom #x\w+", "wisdom #x1234", wisdom, count=1)


def test_unsuitable_wisdom_is_replaced(sparsop: Command) -> None:
    wisdom = saved_wisdom(sparsop)
    for text in ["", wisdom[:3], wisdom[:100], wisdom[:-9], with_other_checksum(wisdom)]:
        (sparsop.folder / "plans").write_text(text)
        assert "ignored, and will be replaced" in sparsop(*FFT, "plans").stderr
        assert "fftw_codelet" in saved_wisdom(sparsop)


def test_a_file_that_is_no_wisdom_is_left_alone(sparsop: Command) -> None:
    before = (sparsop.folder / "log.csv").read_text()
    for name in ["log.csv", "."]:
        assert "is not FFT wisdom; it is ignored" in sparsop(*FFT, name).stderr
    assert (sparsop.folder / "log.csv").read_text() == before
    assert "is not kept" in sparsop(*FFT, "absent/plans").stderr


def test_wisdom_survives_a_full_disk(sparsop: Command) -> None:
    wisdom = saved_wisdom(sparsop)
    words = ["prlimit", "--fsize=50", sparsop.program, *FFT, "plans"]
    done = subprocess.run(words, cwd=sparsop.folder, capture_output=True, text=True, check=True)
    assert "is not kept" in done.stderr
    assert (sparsop.folder / "plans").read_text() == wisdom


def test_wisdom_from_a_program_with_distributed_transforms(sparsop: Command) -> None:
    """FFTW then writes another checksum, and plans that a serial program does not know."""
    wisdom = saved_wisdom(sparsop)
    plan = "\n  (fftw_mpi_dft_serial_register 0 #x31bff #x31bff #x0 #x1 #x2 #x3 #x4)\n"
    (sparsop.folder / "plans").write_text(with_other_checksum(wisdom).replace("\n", plan, 1))
    sparsop.json(*SOLVE.split(), "--fft-wisdom", "plans")  # It plans nothing itself.
    again = (sparsop.folder / "plans").read_text()
    assert sorted(again.splitlines()) == sorted(wisdom.splitlines())
