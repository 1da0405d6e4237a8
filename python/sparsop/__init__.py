"""Matrix-free linear operators and sparse recovery, with a certificate for every answer.

>>> import sparsop
>>> A = sparsop.hcat(sparsop.eye(64), sparsop.dct(64).H)
>>> sparsop.solve(A, A[:, [3, 70]] @ [1.0, -2.0], sigma=0.01).status
'optimal'

Indices start at 0. An image is a vector of its columns: ``image.ravel(order="F")``.
"""

from . import _core, compat, gauges, sparco
from ._algebra import DotTest, block_diag, dot_test, hcat, inv, kron, norm_estimate, pinv, vcat
from ._core import max_threads
from ._leaves import (
    bernoulli,
    binary,
    circulant,
    convolution,
    curvelet,
    dct,
    dft,
    diag,
    difference,
    eye,
    gabor,
    gaussian,
    gradient,
    haar,
    hadamard,
    heaviside,
    laplacian,
    mask,
    ones,
    packed_dft,
    pad,
    permutation,
    radon,
    real_dft,
    real_part,
    restriction,
    sparse_binary,
    toeplitz,
    wavelet,
    window,
    zeros,
)
from ._operator import Operator, Structure, as_operator, from_functions, matrix, parse
from ._results import Certificate, Interrupted, LinearResult, ParetoCurve, Progress, Result
from ._solvers import certify, list_solvers, lstsq, pareto, solve
from ._threads import set_max_threads

__version__ = _core.version

__all__ = [
    "Certificate",
    "DotTest",
    "Interrupted",
    "LinearResult",
    "Operator",
    "ParetoCurve",
    "Progress",
    "Result",
    "Structure",
    "as_operator",
    "bernoulli",
    "binary",
    "block_diag",
    "certify",
    "circulant",
    "compat",
    "convolution",
    "curvelet",
    "dct",
    "dft",
    "diag",
    "difference",
    "dot_test",
    "eye",
    "from_functions",
    "gabor",
    "gauges",
    "gaussian",
    "gradient",
    "haar",
    "hadamard",
    "hcat",
    "heaviside",
    "inv",
    "kron",
    "laplacian",
    "list_solvers",
    "lstsq",
    "mask",
    "matrix",
    "max_threads",
    "norm_estimate",
    "ones",
    "packed_dft",
    "pad",
    "pareto",
    "parse",
    "permutation",
    "pinv",
    "radon",
    "real_dft",
    "real_part",
    "restriction",
    "set_max_threads",
    "solve",
    "sparco",
    "sparse_binary",
    "toeplitz",
    "vcat",
    "wavelet",
    "window",
    "zeros",
]
