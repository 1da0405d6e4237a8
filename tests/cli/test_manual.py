"""Runs the manual's sparsop commands as they are printed, on small files of the names they use.

tests/install runs those of installing.md, and test_distributed.py that of mpi.md. The others of
./run are the tests and benchmarks themselves.
"""

import itertools
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.io.wavfile
import scipy.sparse
import tifffile
from PIL import Image

ROOT = Path(__file__).parents[2]


def commands():
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        for block in re.findall(r"```sh\n(.*?)```", page.read_text(), re.S):
            for line in block.replace("\\\n", "").splitlines():
                words = shlex.split(line, comments=True)
                if (
                    words
                    and page.stem not in ("installing", "mpi")
                    and words[1] not in ("test", "benchmark")
                ):
                    assert words[0] in ("./run", "sparsop"), line
                    yield pytest.param(words[1:], id=f"{page.stem}: {' '.join(words[1:4])}")


def write_inputs(sparsop, words):
    folder, random = sparsop.folder, np.random.default_rng(0)
    # b.npy suits the operator: a matrix of 12 rows, or else 1,500 of 4,096 entries.
    matrix = np.eye(12) * 4 + np.eye(12, k=1) + np.eye(12, k=-1)
    b = np.arange(12.0) if {"A", "A=matrix.npy"} & set(words) else np.ones(1500)
    kept = np.sort(random.choice(4096, 1500, replace=False)) + 1
    sparsop.save(matrix=matrix, b=b, rows=kept, kept=kept, good=random.random(512) < 0.9)
    if any(word.endswith("sinogram.npy") for word in words):
        sparsop.save(sinogram=sparsop.apply(np.ones(4096), "--op", "opRadon(64, 64, 0:3:179)"))
    elif "tv" in words:
        sparsop.save(b=(kept > 2048).astype(float))
    np.savetxt(folder / "b.csv", b)
    np.savetxt(folder / "signal.csv", np.cos(np.arange(1024) / 9))
    np.savetxt(folder / "blur.csv", np.outer([1, 4, 1], [1, 4, 1]) / 36, delimiter=",")
    (folder / "log.csv").write_text("time;volts\n" + "".join(f"{i};{i},5\n" for i in range(12)))
    scipy.io.savemat(folder / "data.mat", {"A": matrix})
    scipy.io.mmwrite(folder / "matrix.mtx", scipy.sparse.coo_matrix(matrix))
    scipy.io.wavfile.write(folder / "take.wav", 8000, np.int16(9000 * np.sin(np.arange(512) / 5)))
    squares = np.uint8(np.kron([[40, 200], [200, 90]], np.ones((8, 6))))
    for name in ["photo.png", "photo.jpg"]:
        Image.fromarray(np.dstack([squares, squares // 2, 255 - squares])).save(folder / name)
    tifffile.imwrite(folder / "stack.tif", np.stack([squares] * 2 + [squares // 2] * 3))
    psf = np.einsum("i,j,k", *[np.float32([1, 4, 1]) / 6] * 3)
    tifffile.imwrite(folder / "psf.tif", psf, photometric="minisblack")
    Image.fromarray(random.random((16, 12)) < 0.7).save(folder / "mask.png")


@pytest.mark.parametrize("words", list(commands()))
def test_command(sparsop, words):
    write_inputs(sparsop, words)
    # The whole benchmark takes many minutes.
    done = sparsop(*words, *(["--max-products", 4] if words == ["bench"] else []), code=None)
    assert done.returncode in ((0, 3) if "--max-time" in words else (0,)), done.stderr
    for option, name in itertools.pairwise(words):
        if option.endswith("-out") or option == "--report":
            assert (sparsop.folder / name.partition(":")[0]).stat().st_size > 0
