"""Each term's value, prox and conjugate against its definition, and the algebra of sums."""

import copy
import pickle

import numpy as np
import pytest
import sparsop as so
from sparsop import gauges
from sparsop import terms as T
from term_definitions import Term, variation

M = 12
TYPES = [np.float64, np.complex128, np.float32, np.complex64]


def definitions(draw, dtype):
    """One of every kind, with a factor, and an offset and weights where it takes them."""
    b, weights = draw(M, dtype=dtype), abs(draw(M)) * (np.arange(M) % 4 > 0)
    counts = np.round(3 * abs(draw(M))) * (np.arange(M) % 3 > 0)
    lower = np.where(np.arange(M) % 3 == 0, -np.inf, -abs(draw(M)))
    upper = np.where(np.arange(M) % 4 == 0, np.inf, abs(draw(M)))
    gauge_terms = {
        "one_norm": Term("one_norm", b=b),
        "weighted one_norm": Term("one_norm", b=b, own={"weights": weights}),
        "two_norm": Term("two_norm", b=b),
        "max_norm": Term("max_norm", b=b),
        "group_norm": Term("group_norm", own={"labels": np.arange(M) % 5}),
        "nuclear_norm": Term("nuclear_norm", own={"shape": (3, 4)}),
    }
    terms = gauge_terms | {
        "least_squares": Term("least_squares", b=b),
        "weighted least_squares": Term("least_squares", b=b, own={"weights": weights}),
        "huber": Term("huber", b=b, own={"delta": 0.8}),
        "poisson": Term("poisson", own={"counts": counts, "background": 0.0}),
        "poisson with background": Term("poisson", own={"counts": counts, "background": weights}),
        "logistic": Term("logistic", own={"labels": np.sign(draw(M))}),
        "signed gauge": Term("signed"),
        "box": Term("box", own={"lower": lower, "upper": upper}),
        "real": Term("box"),
        "from_functions": Term("users_square"),
    }
    for term in terms.values():
        term.factor = 0.7
    balls = {f"{name} ball": copy.copy(term) for name, term in gauge_terms.items()}
    for ball in balls.values():
        ball.factor, ball.radius = 1.0, 0.9
    return terms | balls | {"equals": Term("two_norm", b=b, radius=0.0)}


NAMES = list(definitions(lambda n, dtype=float: np.ones(n, dtype), float))


@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("step", [1e-3, 0.9, 1e3])
def test_prox_and_conjugate_meet_their_definitions(draw, name, dtype, step):
    defined = definitions(draw, dtype)[name]
    term, v = defined.for_library(), 2 * draw(M, dtype=dtype)
    rounding = 200 * np.finfo(dtype).eps * (1 + step + 1 / step)

    p, u = term.prox(v, step), term.prox_conjugate(v / dtype(step), 1 / step)
    assert p.dtype == u.dtype == dtype
    np.testing.assert_allclose(p + step * u, v, atol=10 * rounding)  # Moreau's identity

    # p is the prox exactly if u is a subgradient there, where Fenchel's inequality is tight.
    p, inside = (
        p.astype(complex),
        term.prox_conjugate((v / step).astype(np.result_type(v, float)), 1 / step),
    )
    conjugate = defined.conjugate(inside)
    size = 1 + np.linalg.norm(inside) * (1 + np.linalg.norm(p))
    assert defined.violation(p) <= 10 * rounding
    assert defined.value(p) + conjugate == pytest.approx(
        np.vdot(inside, p).real, abs=size * rounding
    )
    assert term.conjugate(inside) == pytest.approx(conjugate, abs=1e-12 * size)
    assert term.conjugate(u) == pytest.approx(conjugate, abs=size * rounding)


@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize("name", NAMES)
def test_value_and_conjugate_at_random_points(draw, name, dtype):
    defined = definitions(draw, dtype)[name]
    term = defined.for_library()
    for scale in (0.01, 3):
        v = dtype(scale) * draw(M, dtype=dtype)
        for point in (v, term.prox(v)):
            wide = point.astype(np.result_type(point, float))
            expected = defined.value(wide) if defined.violation(wide) < 1e-5 else np.inf
            assert term(point) == pytest.approx(expected, rel=1e-6, abs=1e-12)
        assert term.conjugate(v) == pytest.approx(defined.conjugate(v.astype(complex)), rel=1e-4)


@pytest.mark.parametrize("isotropic", [True, False])
def test_total_variation(draw, isotropic):
    image = draw(4, 5)
    defined = variation((4, 5), isotropic)
    expected = defined.value(defined.K @ image.ravel(order="F"))
    assert T.total_variation((4, 5), isotropic=isotropic)(image) == pytest.approx(expected)
    assert gauges.total_variation((4, 5), isotropic=isotropic)(image) == pytest.approx(expected)


@pytest.mark.parametrize("channel_axis", [0, 1, 2])
def test_channels_share_one_length(draw, channel_axis):
    volume = draw(3, 4, 5)
    others = [axis for axis in range(3) if axis != channel_axis]
    steps = [np.diff(volume, axis=a, append=np.take(volume, [-1], a)) for a in others]
    squares = [np.sum(step**2, axis=channel_axis) for step in steps]
    for isotropic, expected in ((True, np.sqrt(sum(squares))), (False, sum(map(np.sqrt, squares)))):
        term = T.total_variation((3, 4, 5), channel_axis=channel_axis, isotropic=isotropic)
        assert term(volume) == pytest.approx(expected.sum())


def test_the_logistic_prox_at_extremes():
    v = np.array([-1e9, -700, -30, -1, 0, 1e-9, 1, 30, 700, 1e9])
    term = T.logistic(None, np.ones(len(v)))
    for step in 10.0 ** np.arange(-12, 13, 3):
        w = term.prox(v, step)
        np.testing.assert_allclose(
            w - step * np.exp(-np.logaddexp(0, w)), v, atol=1e-13 * (step + 1), rtol=1e-12
        )


def test_sums_add_scale_and_index(draw):
    A, b, x = draw(5, 4), draw(5), draw(4)
    misfit, size = np.sum((A @ x - b) ** 2) / 2, abs(x).sum()
    problem = np.float32(2) * (T.least_squares(A, b) + T.one_norm() / 4) * 3
    assert problem(x) == pytest.approx(6 * misfit + 1.5 * size)
    assert [term(x) for term in problem] == pytest.approx([6 * misfit, 1.5 * size])
    assert sum([problem, problem[-1]])(x) == pytest.approx(6 * misfit + 3 * size)
    assert (2 * T.one_norm() <= 2.001 * size)(x) == 0
    assert (1.999 * size >= 2 * T.one_norm())(x) == np.inf
    assert "1.5 * one_norm()" in repr(problem)


def test_a_gauge_with_an_operator_of_its_own(draw):
    W, K, x = draw(6, 5), draw(5, 4), draw(4)
    assert T.gauge(gauges.analysis_norm(W), K)(x) == pytest.approx(abs(W @ K @ x).sum())


def test_a_term_keeps_its_own_data_and_pickles(draw):
    b, x = draw(3, 4), abs(draw(3, 4))
    ball = T.gauge(gauges.nuclear_norm((3, 4))) <= 50
    problem = T.huber(None, b) + 2 * T.total_variation((3, 4)) + T.box(0, 9 + x) + ball
    before = problem(x)
    b += 1
    assert problem(x) == pickle.loads(pickle.dumps(problem))(x) == before
    result = so.minimize(problem)
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(result)).duals[1], result.duals[1])


@pytest.mark.parametrize(
    ("cause", "make"),
    [
        (
            "counts must be finite and not negative, but entry 1 is -1",
            lambda: T.poisson(None, [1, -1]),
        ),
        ("background must be finite and not negative", lambda: T.poisson(None, [1, 1], -1)),
        ("argument counts is missing", lambda: T.poisson(np.eye(2))),
        ("labels must be 1 or -1, but entry 0 is 0", lambda: T.logistic(None, [0, 1])),
        ("weights must be 0, or from .* entry 1 is -2", lambda: T.one_norm(weights=[1, -2])),
        ("weights must be 0, or from .* it is nan", lambda: T.least_squares(weights=np.nan)),
        ("must be real", lambda: T.box(1j, 2)),
        ("delta must be positive", lambda: T.huber(delta=0)),
        ("bounds cross: the lower is 2 and the upper is 1", lambda: T.box(2, 1)),
        ("bounds cross at entry 1", lambda: T.box([0, 3], 1)),
        ("lower bound must be below infinity", lambda: T.box(np.nan)),
        ("b.* NaN", lambda: T.two_norm(None, [np.nan, 1])),
        (
            "shapes disagree: 3 for the output .* but 2 for b",
            lambda: T.huber(np.ones((3, 2)), [1, 2]),
        ),
        ("shapes disagree: 2 for the lower bound, but 3", lambda: T.box([0, 0], [1, 1, 1])),
        (
            "shapes disagree: 2 .* but 3 x 4",
            lambda: T.one_norm(np.eye(2)) + T.total_variation((3, 4)),
        ),
        (r"\(4, 3\) .* \(3, 4\)", lambda: T.one_norm(so.dct((3, 4))) + T.total_variation((4, 3))),
        (r"\(4, 3\), where \(3, 4\)", lambda: T.least_squares(so.dct((3, 4)), np.ones((4, 3)))),
        ("factor of one_norm must be positive", lambda: -1 * T.one_norm()),
        ("factor of one_norm must be positive", lambda: 0 * T.one_norm()),
        ("radius must be finite and at least 0", lambda: T.one_norm() <= -1),
        ("bound two_norm instead", lambda: T.least_squares() <= 1),
        ("only one norm or gauge", lambda: T.one_norm() + T.two_norm() <= 1),
        ("is for a single term", lambda: (T.one_norm() + T.two_norm()).prox([1.0])),
        ("step must be positive", lambda: T.one_norm().prox([1.0], 0)),
        (
            "need a term of their own",
            lambda: T.gauge(gauges.nonnegative(gauges.nuclear_norm((2, 2)))),
        ),
    ],
)
def test_a_bad_term_is_refused_by_its_cause(cause, make):
    with pytest.raises(ValueError, match=cause):
        make()


def test_only_terms_and_numbers_combine():
    for action in (lambda t: t + 1, lambda t: t * t, lambda t: t - t, lambda t: np.ones(2) * t):
        with pytest.raises(TypeError):
            action(T.one_norm())
