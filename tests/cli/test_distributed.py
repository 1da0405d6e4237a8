"""solve --distribute under mpirun, beside the same command on one machine."""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from numpy.linalg import norm

PROGRAM = Path(os.environ["SPARSOP"])
PROBLEM = "solve --op A --let A=A.npy --b b.npy".split()
ENDLESS = "--lambda 1e-9 --tol 0 --solver ista --out x.npy --json".split()


def start(sparsop, ranks, *arguments, script='exec "$@"', problem=PROBLEM):
    """Each rank runs the script, whose arguments are the command."""
    words = [
        "mpirun",
        "--quiet",
        "-np",
        ranks,
        "sh",
        "-c",
        script,
        "sh",
        PROGRAM,
        *problem,
        *arguments,
    ]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(list(map(str, words)), cwd=sparsop.folder, **pipes)


def finish(process, code=0):
    try:
        out, err = process.communicate(timeout=120)
    finally:
        process.terminate()
    assert code is None or process.returncode == code, out + err
    return out, err


def save_problem(sparsop, shape=(11, 25), dtype=float, order="C", vectors=()):
    random = np.random.default_rng(0)
    A = 20 * random.normal(size=shape) + 20j * random.normal(size=shape)
    A = np.asarray(A if np.dtype(dtype).kind == "c" else A.real, order=order).astype(dtype)
    b = random.normal(size=(shape[0], *vectors))
    sparsop.save(A=A, b=b, w=np.linspace(1, 2, shape[1]), s=np.arange(shape[1]) % 3 - 1)
    return A.astype(complex), b


@pytest.mark.parametrize("ranks", [1, 2, 3])
@pytest.mark.parametrize("split", ["rows", "columns"])
@pytest.mark.parametrize(
    ("shape", "dtype", "order"),
    [((11, 25), float, "C"), ((2, 4), ">i2", "F"), ((7, 10), np.complex64, "F")],
)
def test_the_serial_optimum_with_its_certificate(sparsop, ranks, split, shape, dtype, order):
    A, b = save_problem(sparsop, shape, dtype, order)
    options = "--sigma", 0.1, "--tol", 1e-6
    outputs = "--out x.npy --dual-out y.npy --json".split()
    out, err = finish(start(sparsop, ranks, *options, *outputs, "--distribute", split))
    summary, serial = json.loads(out), sparsop.json(*PROBLEM, *options)
    assert (summary["status"], summary["ranks"], err) == ("optimal", ranks, "")
    assert summary.keys() == serial.keys() | {"ranks"}
    assert summary["objective"] == pytest.approx(serial["objective"], rel=3e-6)
    x, y = sparsop.load("x"), sparsop.load("y")
    bound = (np.vdot(b, y).real - 0.1 * norm(y)) / abs(A.conj().T @ y).max()
    assert norm(b - A @ x) <= 0.1 * (1 + 1e-6)
    assert abs(1 - bound / abs(x).sum()) <= 1e-6


@pytest.mark.parametrize(
    ("options", "vectors"),
    [
        ("--lambda 3 --weights w.npy --signs s.npy --x0 s.npy --solver fista", ()),
        ("--tau 0.05 --norm nonneg --solver spgl1 --option memory=3", ()),
        ("--lambda 3 --norm joint --weights w.npy", (3,)),
        ("--lambda 3 --weights w.npy", (2,)),
        ("--lambda 3 --precision single --tol 1e-4", ()),
    ],
)
@pytest.mark.parametrize("shape", [(11, 25), (3, 4)])
def test_options(sparsop, options, vectors, shape):
    save_problem(sparsop, shape, vectors=vectors)
    words = (options if "--tol" in options else options + " --tol 1e-10").split()
    serial, expected, _ = sparsop.solve(*PROBLEM[1:], *words)
    out, _ = finish(start(sparsop, 3, *words, "--out", "parts.npy", "--distribute=columns"))
    assert len(re.findall(r"ranks +3\n", out)) == out.count("optimal") == 1
    tolerance = 1e-2 if "single" in options else 1e-4
    np.testing.assert_allclose(
        sparsop.load("parts"), expected, atol=tolerance * abs(expected).max()
    )
    assert serial["status"] == "optimal"


@pytest.mark.parametrize("split", ["rows", "columns"])
@pytest.mark.parametrize("order", "CF")
def test_a_rank_reads_only_its_part(sparsop, split, order):
    def bytes_read(shape):
        save_problem(sparsop, shape, order=order)
        script = '"$@" >/dev/null; grep rchar /proc/$$/io'
        out, _ = finish(start(sparsop, 2, "--distribute", split, "--sigma", 1e9, script=script))
        return np.array(re.findall(r"rchar: (\d+)", out), float)

    shares = (bytes_read((1000, 2000)) - bytes_read((2, 2))) / (8 * 1000 * 2000)
    np.testing.assert_allclose(shares, [0.5, 0.5], atol=0.02)


def spoil_last_entry(sparsop):
    A = sparsop.load("A")
    A[-1, -1] = np.nan
    sparsop.save(A=A)


@pytest.mark.parametrize(
    ("cause", "options", "spoil"),
    [
        ("rank 2: A.npy: row 10, column 24", "", spoil_last_entry),
        ("takes 2200 bytes", "", lambda s: os.truncate(s.folder / "A.npy", 1000)),
        ("No such file", "", lambda s: (s.folder / "A.npy").unlink()),
        ("1 dimensions", "", lambda s: s.save(A=np.ones(3))),
        ("not numbers", "", lambda s: s.save(A=np.array([["a"]]))),
        ("11 rows", "", lambda s: s.save(b=np.ones(3))),
        ("missing/y.npy", "--dual-out missing/y.npy", None),
        ("homotopy needs whole vectors", "--solver homotopy", None),
        ("--norm-option with --norm joint cannot", "--norm joint --norm-option cols=5", None),
        ("--colour cannot run distributed", "--colour", None),
        ("--lower cannot run distributed", "--lower 0", None),
        ("--norm tv cannot run distributed", "--norm tv --shape 5x5", None),
        ("--report cannot run distributed", "--report page.html", None),
        ("--sigam", "--sigam 1", None),
    ],
)
def test_one_message_and_no_output(sparsop, cause, options, spoil):
    save_problem(sparsop)
    if spoil:
        spoil(sparsop)
    out, err = finish(
        start(sparsop, 3, "--distribute", "rows", "--out", "x.npy", *options.split()), 2
    )
    assert (out, len(err.splitlines())) == ("", 1)
    assert cause in err
    assert not (sparsop.folder / "x.npy").exists()


def test_only_a_matrix_is_split(sparsop):
    _, err = finish(start(sparsop, 2, "--distribute", "rows", problem=["solve", "cosspike"]), 2)
    assert "--let A=FILE.npy" in err


def test_a_budget_of_time_on_one_rank(sparsop):
    save_problem(sparsop, (200, 200))
    script = '[ $OMPI_COMM_WORLD_RANK = 1 ] && exec "$@" --max-time 0.2; exec "$@"'
    out, _ = finish(start(sparsop, 3, "--distribute", "rows", *ENDLESS, script=script), 3)
    assert json.loads(out)["message"] == "the budget of time ran out"


def pid_once_solving(file):
    """Until then the rank has no handler for SIGINT."""
    for _ in range(6000):
        if file.exists() and (pid := file.read_text().strip()):
            caught = re.search(r"SigCgt:\t(\w+)", Path(f"/proc/{pid}/status").read_text())[1]
            if (
                int(caught, 16) & 1 << (signal.SIGINT - 1)
                and "sparsop" in Path(f"/proc/{pid}/comm").read_text()
            ):
                return int(pid)
        time.sleep(0.01)
    raise TimeoutError


@pytest.mark.parametrize("whom", ["one rank", "mpirun"])
def test_an_interrupt_keeps_the_best_point(sparsop, whom):
    A, b = save_problem(sparsop, (200, 200))
    script = 'echo $$ > pid$OMPI_COMM_WORLD_RANK; exec "$@"'
    process = start(sparsop, 2, "--distribute", "rows", *ENDLESS, "--max-time", 100, script=script)
    pids = [pid_once_solving(sparsop.folder / f"pid{rank}") for rank in (0, 1)]
    os.kill(process.pid if whom == "mpirun" else pids[1], signal.SIGINT)
    out, _ = finish(process, None if whom == "mpirun" else 3)
    assert norm(b - A @ sparsop.load("x")) < norm(b)
    assert whom == "mpirun" or json.loads(out)["status"] == "interrupted"


def test_the_command_itself_needs_no_mpi(sparsop):
    assert "libmpi" not in subprocess.check_output(["ldd", PROGRAM], text=True)
    sparsop.program = shutil.copy(PROGRAM, sparsop.folder / "alone")
    sparsop.refuses("SPARSOP_BUILD_MPI", *PROBLEM, "--distribute", "rows")


def test_the_manuals_command(sparsop):
    save_problem(sparsop)
    page = (Path(__file__).parents[2] / "docs/mpi.md").read_text()
    words = shlex.split(re.search(r"```sh\n(.*?)```", page, re.S)[1])
    words[words.index("sparsop")] = PROGRAM
    subprocess.run(words, cwd=sparsop.folder, check=True, timeout=120)
    assert sparsop.load("x").shape == (25,)


def test_only_the_first_rank_writes_and_it_spares_the_inputs(sparsop):
    save_problem(sparsop)
    own_file = 'exec "$@" --fft-wisdom "plans$OMPI_COMM_WORLD_RANK"'
    finish(start(sparsop, 2, "--distribute", "rows", script=own_file))
    assert [path.name for path in sparsop.folder.glob("plans*")] == ["plans0"]
    _, err = finish(start(sparsop, 2, "--distribute", "rows", "--out", "A.npy"), code=2)
    assert err.count("would overwrite the input A.npy") == 1
