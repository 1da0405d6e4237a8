"""Counts, switches and shapes in every form, and input that has a second reading."""

import numpy as np
import pylops
import pytest
import sparsop as so
from numpy.testing import assert_allclose, assert_array_equal
from sparsop import gauges, sparco

pytestmark = pytest.mark.filterwarnings("error")
DATA = np.sin(np.arange(6.0))


def fista(**options):
    return so.solve(so.heaviside(6), DATA, lam=1e-3, solver="fista", **options)


def threads_after(count):
    usual = so.max_threads()
    try:
        so.set_max_threads(count)
        return so.max_threads()
    finally:
        so.set_max_threads(usual)


# The name that an error must give, and a call that takes the count 4.
COUNTS = [
    ("rows", so.eye),
    ("cols", lambda k: so.zeros(2, k)),
    ("cols", lambda k: so.ones(2, k)),
    ("n", lambda k: so.restriction(k, slice(2))),
    ("n", lambda k: so.mask(k, [1])),
    ("n", so.heaviside),
    ("n", lambda k: so.real_part(k) @ DATA[:4]),
    ("n", lambda k: so.window(k, "hann")),
    ("n", so.packed_dft),
    ("n", so.hadamard),
    ("shape", so.dct),
    (r"shape\[1\]", lambda k: so.dft((2, k))),
    ("before", lambda k: so.pad(3, k, 1)),
    ("after", lambda k: so.pad(3, 1, k)),
    ("rows", lambda k: so.gaussian(k, 2)),
    ("seed", lambda k: so.bernoulli(3, 2, seed=k)),
    ("per_column", lambda k: so.sparse_binary(9, 2, per_column=k)),
    ("origin", lambda k: so.convolution(6, DATA, mode="cyclic", origin=k)),
    ("axis", lambda k: so.difference((1, 1, 1, 1, 3), k)),
    ("taps", lambda k: so.wavelet(8, taps=k, levels=1)),
    ("levels", lambda k: so.haar(16, levels=k)),
    ("scales", lambda k: so.curvelet((64, 64), scales=k).shape),
    ("the length of the window", lambda k: so.gabor(8, k)),
    ("hop", lambda k: so.gabor(16, 8, hop=k)),
    ("channels", lambda k: so.gabor(8, 4, channels=k)),
    ("the number of angles", lambda k: so.radon((3, 3), k)),
    ("detectors", lambda k: so.radon((3, 3), 2, detectors=k)),
    ("the exponent", lambda k: so.heaviside(3) ** k),
    (r"shape\[0\]", lambda k: so.from_functions((k, k), np.flip, np.flip)),
    ("seed", lambda k: so.parse("opGaussian(2, 2)", seed=k)),
    ("seed", lambda k: so.dot_test(so.from_functions((3, 3), np.flip, np.cumsum), seed=k).error),
    ("seed", lambda k: sparco.load("sgnspike", m=8, n=16, k=2, seed=k).b),
    ("cols", lambda k: gauges.joint_norm(k)(DATA[:4])),
    (r"shape\[0\]", lambda k: gauges.nuclear_norm((k, 1))(DATA[:4])),
    ("max_iterations", lambda k: fista(max_iterations=k).x),
    ("max_products", lambda k: fista(max_products=k).x),
    ("max_iterations", lambda k: so.lstsq(so.heaviside(6), DATA, max_iterations=k).x),
    ("points", lambda k: len(so.pareto(so.eye(6), DATA, points=k).points)),
    ("memory", lambda k: so.solve(so.heaviside(6), DATA, solver="spgl1", options={"memory": k}).x),
    ("the number of threads", threads_after),
]
SWITCHES = [
    ("normalized", lambda on: so.heaviside(3, normalized=on)),
    ("normalized", lambda on: so.hadamard(4, normalized=on)),
    ("normalized", lambda on: so.wavelet(8, levels=1, redundant=True, normalized=on)),
    ("redundant", lambda on: so.wavelet(8, levels=1, redundant=on)),
    ("centered", lambda on: so.dft(4, centered=on)),
    ("real", lambda on: so.gabor(8, 4, real=on)),
    ("identity", lambda on: so.matrix([[1]], structure=so.Structure(identity=on)).structure),
    ("history", lambda on: len(fista(history=on).history)),
    ("backtracking", lambda on: fista(options={"backtracking": on}).products),
]


def entries(made):
    return made.toarray() if isinstance(made, so.Operator) else made


@pytest.mark.parametrize(("name", "call"), COUNTS)
def test_a_count_may_be_any_whole_number(name, call):
    for count in (4.0, np.float32(4), np.uint8(4), np.array(4.0)):
        assert_array_equal(entries(call(count)), entries(call(4)))
    for count in (4.5, np.float32(4.5), np.nan):
        with pytest.raises(ValueError, match=f"{name} must be .*(whole|finite)"):
            call(count)


def test_counts_at_their_limits():
    assert fista(max_products=1e4).status == "optimal"
    assert fista(max_products=np.inf, max_iterations=1e30).products == fista().products
    assert so.gaussian(1, 1, seed=2**64 - 1).shape == (1, 1)
    with pytest.raises(ValueError, match="seed must be from 0 to"):
        so.gaussian(1, 1, seed=-1)
    with pytest.raises(ValueError, match=r"rows must be from .* got 1e\+30"):
        so.eye(1e30)
    with pytest.raises(TypeError, match=r"rows must be an integer .* got inf"):
        so.eye(np.inf)


@pytest.mark.parametrize(("name", "call"), SWITCHES)
def test_a_switch_may_be_any_truth_value(name, call):
    assert not np.array_equal(entries(call(False)), entries(call(True)))
    for on in (False, True):
        for form in (np.bool_, int, np.array):
            assert_array_equal(entries(call(form(on))), entries(call(on)))
    with pytest.raises(TypeError, match=f"{name} must be True or False, got 2"):
        call(2)


def test_a_switch_means_its_word_or_its_number():
    for on, word in [(False, "false"), (True, "true")]:
        assert_array_equal(*(fista(options={"backtracking": each}).x for each in (on, word)))
    assert_array_equal(*(sparco.load("sgnspike", m=8, n=16, k=k).b for k in (np.True_, 1)))


@pytest.mark.parametrize(
    ("cause", "action"),
    [
        (r"radon: .* two axes.* \(32, 32, 32\) has 3", lambda: so.radon((32, 32, 32), 10)),
        ("radon: .* two axes.* 32 has 1", lambda: so.radon(32, 10)),
        ("curvelet: .* two axes.* has 3", lambda: so.curvelet((32, 32, 3))),
        ("nuclear_norm: .* two axes.* has 1", lambda: gauges.nuclear_norm([4])),
        ("function: .* two axes.* has 3", lambda: so.from_functions((2, 2, 2), abs, abs)),
        ("one or two axes.* has 3", lambda: so.convolution((4, 4, 4), [1])),
        ("origin 1 needs a value for each axis", lambda: so.convolution((4, 4), [[1]], origin=1)),
        (r"n must be an integer.* got \(4, 4\)", lambda: so.heaviside((4, 4))),
        (r"rows must be an integer.* got \(3, 4\)", lambda: so.zeros((3, 4))),
        (r"shape\[0\] must be an integer", lambda: so.dct(np.ones((2, 2)))),
    ],
)
def test_a_shape_with_the_wrong_axes(cause, action):
    with pytest.raises(ValueError, match=cause):
        action()


def test_a_function_that_returns_an_image():
    def image(x):
        return x.reshape(2, 3)

    A = so.from_functions((6, 6), image, np.copy, name="blur")
    with pytest.warns(UserWarning, match=r'blur .* \(2, 3\).* by rows \(order="C"\)') as caught:
        result = so.solve(A, DATA, tol=1e-8)
    assert [each.filename for each in caught] == [__file__]
    assert_allclose(result.x, DATA, atol=1e-7)


def test_a_gauge_that_returns_an_image():
    def ball(x, radius):
        return x * min(1, radius / max(np.linalg.norm(x), 1e-300))

    def prox(x, step):
        return (x - ball(x, step)).reshape(3, 2)

    gauge = gauges.from_functions(np.linalg.norm, np.linalg.norm, ball, prox)
    with pytest.warns(UserWarning, match="proximal map of custom .* by rows"):
        so.solve(so.eye(6), DATA, lam=1, gauge=gauge)


def test_results_with_one_order_pass_in_silence():
    A = so.from_functions((6, 6), lambda x: x[:, None], lambda y: y[None, :, None])
    assert_array_equal(A.H @ (A @ DATA), DATA)
    assert_array_equal(so.as_operator(pylops.Identity((2, 3))) @ DATA, DATA)


@pytest.mark.parametrize("marks", [np.uint8([0, 1, 1, 0]), np.int8([1, 0]), [1, 0, 1]])
def test_integers_that_look_like_a_mask(marks):
    n = len(marks)
    for pick in (lambda: so.restriction(n, marks), lambda: so.eye(n)[:, marks].H):
        with pytest.warns(UserWarning, match=r"read as indices.*astype\(bool\)") as caught:
            assert_array_equal(pick().toarray(), np.eye(n)[marks])
        assert caught[0].filename == __file__


def test_a_picture_that_looks_like_a_mask():
    with pytest.warns(UserWarning, match=r"only the entries \[0, 255\]"):
        so.mask(300, np.uint8([0, 255] * 150))


@pytest.mark.parametrize(("n", "kept"), [(2, [1, 0]), (4, np.uint8([0, 1])), (3, [0, 2, 1])])
def test_plain_indices_pass_in_silence(n, kept):
    assert_array_equal(so.restriction(n, kept).toarray(), np.eye(n)[kept])
