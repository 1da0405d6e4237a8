"""Runs the fuzzers of a build folder, from seeds made here. Findings stay in its fuzz/ folder."""

import argparse
import gzip
import io
import os
import struct
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nibabel
import numpy as np
import scipy.io
import scipy.sparse

PROGRAMS = """A = opDCT(8); [opEye(3), A(1:3,:)]
kron(opHaar(4, 2), M') + 2i
A = opOnes(3); A(2, :) = []; A(1, 4) = 5; A.'
opConvolve(4, 3, [1 2; 3 4], [1 1], 'cyclic')^2
opBlockDiag([1 2], opDFT(3), opGaussian(3, 3), 1) \\ opEye(5)
opChol(S) * opLU(M) / 2
opRestriction(9, 1:2:9) * opWavelet(9, 'Daubechies', 4, 1)'
opPad([2 3], [1 1], [0 2], 'reflect') * opDiff([2 3], 2)
opMask([true false]) * diag(eigs(M, 1) * [1 2])
opRadon(4, 4, 0:45:135) * opBlockOp(4, 4, opDCT2(2), 2, 2)
opGabor(8, 4) * opToeplitz(1:8) * opWindow(8, 'hann')
opCurvelet(8, 8) * opExtend(4, 4, 8, 8)
opDCTN([2 3 4], [1 3]) * opDFTN([2 3 4], 'both', 2) * opPermuteAxes([4 2 3], [2 3 1])
opConvolution([4 3 2], M, 'same', 'reflect', [3 1], [0 -1]) * opMask([4 3 2], [1 5])
v = opGradient([2 3]) * [1 2 3; 4 5 6]; opConvolution(size(v), v, 'full') * v(:, :, [2 1])
opWithShapes(opEye(6), [2 3], [3 2]) * opAlong(M, [2 3], 1) * opLaplacian([2 3], 'reflect', 2)
least_squares(M, [1; 2], weights=[1 0]) + 2*total_variation(2) + box([], 1) + real
poisson(S, [0 3], 'background', 1)/2 + (gauge(group_norm([1 1]), M) <= 3) + nonnegative()
huber([], [1 2; 3 4], 2) + total_variation([2 2], 1, 2, false) + nuclear_norm([2 2])"""

TABLES = [
    "1.5,2\n3,4e1\n5,6",
    "Title\n\na;b\n1,5;2,5\n;\n1.234,5;3\r\n",
    ",0,1\n0,1.5,2.5\n1,(1+2j),1.5D+03\n2,nan,1 + 2i",
    '# note\n"a"\t"b"\n"x"\t1\t2 # more\n"y"\t(1.0,2.0)\t1.5+103',
    "sep=|\nb|c\n1|2",
    "0,5\n-0,25\n3",
]


def saved(save, *values, **options):
    file = io.BytesIO()
    save(file, *values, **options)
    return file.getvalue()


def survey(order, code, places):
    """SEG-Y without the textual header, with traces of 4 bytes at (inline, crossline, offset)."""
    samples = {1: 1, 3: 2, 8: 4}[code]
    binary = struct.pack(f"{order}20xh2xh374x", samples, code)
    traces = (struct.pack(f"{order}36xi148xii44xf", z, x, y, 1.5) for x, y, z in places)
    return binary + b"".join(traces)


def seeds(build):
    square = np.array([[1, 2 - 1j], [2 + 1j, 0]])
    listed = "".join(
        subprocess.check_output([build / "bin/sparsop", "list", subject], text=True)
        for subject in ("operators", "terms")
    )
    names = [line.split("(")[0].split()[0] for line in listed.splitlines() if "(" in line]
    arguments = "4", "4, 4", "M, [1; 2]", "[2 4 2]", "[2 4 2], [3 1]", "[], []"
    calls = [f"{name}({given})" for name in names for given in arguments]
    markets = [
        saved(scipy.io.mmwrite, form(matrix))
        for matrix in (square, square.real, square.imag, np.arange(6).reshape(2, 3))
        for form in (np.array, scipy.sparse.coo_matrix)
    ]
    volumes = [
        image(np.ones((2, 1, 3), kind), None, image.header_class(endianness=order), dtype=kind)
        for image in (nibabel.Nifti1Image, nibabel.Nifti2Image)
        for order in "<>"
        for kind in ("i2", "f4", "c16")
    ]
    return {
        "expression": [program.encode() for program in PROGRAMS.splitlines() + calls],
        "table": [b"\0" + text.encode(code) for text in TABLES for code in ("utf-8", "utf-16")],
        "npy": [
            saved(np.save, np.ones(shape, kind, "F"))
            for kind in ("?", ">i2", "f2", "g", "<c8")
            for shape in ((), 2, (2, 2), (2, 1, 3))
        ],
        "mat": [
            saved(scipy.io.savemat, {"s": {"a": "no", "x": x}}, do_compression=packs)[128:]
            for x in (square, np.ones((2, 1, 2), "f4"), scipy.sparse.csc_matrix(square), {"y": 1})
            for packs in (False, True)
        ],
        "matrix_market": markets + [gzip.compress(text) for text in markets],
        "nifti": [pack(volume.to_bytes()) for volume in volumes for pack in (bytes, gzip.compress)],
        "segy": [
            survey(order, code, np.ndindex(grid))
            for order in "<>"
            for code, grid in [(1, (2, 2, 1)), (3, (1, 2, 2)), (8, (3, 1, 1))]
        ],
        "picture_tags": [
            b"Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0",
            b"ImageJ=1.54f\nimages=6\nchannels=2\nslices=3\nframes=1\n",
            b'{"truncated": true, "shape": [2, 3, 4, 5, 1]}',
            b"shape=(6, 3, 4, 5)",
            b'<OME><Pixels DimensionOrder="XYCZT" SizeC="3" SizeZ="2" SizeT="1">',
        ],
        "cfl_header": [b"# Dimensions\n2 3 1 1 \n# Command\nones 2 2 3 a\n", b"# Dimensions\r\n7"],
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("parsers", nargs="*")
    parser.add_argument("--seconds", type=int, default=300)
    given = parser.parse_args()
    inputs = seeds(given.build)

    def fuzz(name):
        folder = given.build / "fuzz" / name
        folder.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(inputs[name]):
            (folder / f"seed-{number}").write_bytes(seed)
        longest = max(400, *map(len, inputs[name]))
        limits = [f"-max_total_time={given.seconds}", f"-max_len={longest}", "-timeout=60"]
        words = [given.build / f"bin/fuzz_{name}", folder, f"-artifact_prefix={folder}-", *limits]
        log = folder.with_suffix(".log")
        with log.open("w") as file:
            code = subprocess.call(words, stderr=file, env=os.environ | {"OMP_NUM_THREADS": "1"})
        print(f"{name}: {log.read_text(errors='replace').splitlines()[-1]}", flush=True)
        return code

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return any(list(pool.map(fuzz, given.parsers or inputs)))


if __name__ == "__main__":
    sys.exit(main())
