"""Each solver is the published iteration: its history is that of a plain transcription."""

import itertools

import numpy as np
import pytest
from numpy.linalg import norm
from scipy.fft import dct
from scipy.optimize import brentq, linprog

STEPS = 25
RANDOM = np.random.default_rng(7)
A = RANDOM.standard_normal((20, 50))
X0 = RANDOM.standard_normal(50) * (RANDOM.random(50) < 0.15)
B = A @ X0 + 0.1 * RANDOM.standard_normal(20)
L = norm(A, 2) ** 2
ROWS = RANDOM.permutation(50)[:20]
TIGHT = dct(np.eye(50), norm="ortho", axis=0)[ROWS]
PENALTY, SIGMA, TAU = 0.5, 0.4, 2.0


def soft(v, t):
    return np.sign(v) * np.maximum(np.abs(v) - t, 0)


def on_ball(v):
    if norm(v, 1) <= TAU:
        return v
    return soft(v, brentq(lambda t: norm(soft(v, t), 1) - TAU, 0, norm(v), xtol=1e-15))


def follows(sparsop, matrix, iterates, solver, problem, rtol=1e-9, steps=STEPS, **options):
    sparsop.save(A=matrix, b=B, rows=ROWS + 1)
    words = ["--op", "opRestriction(50, rows) * opDCT(50)" if matrix is TIGHT else "A"]
    words += ["--let", "A=A.npy", "--let", "rows=rows.npy", "--b", "b.npy", "--solver", solver]
    words += [word for key, value in options.items() for word in ("--option", f"{key}={value}")]
    budget = ["--tol", 0, "--max-iterations", steps, "--history-out", "h.npy"]
    sparsop("solve", *words, *problem, *budget, code=None)
    expected = [(norm(B - matrix @ x), norm(x, 1)) for x in itertools.islice(iterates, steps)]
    history = sparsop.load("h")
    np.testing.assert_allclose(history[:, 3:5], expected, rtol=rtol, atol=1e-12)
    return history


@pytest.mark.parametrize(
    ("solver", "restart"),
    [("ista", None), *(("fista", r) for r in ["none", "gradient", "function"])],
)
def test_shrinkage_with_backtracking(sparsop, solver, restart):
    def objective(x):
        return norm(B - A @ x) ** 2 / 2 + 20 * PENALTY * norm(x, 1)

    def iterates():
        x = y = np.zeros(50)
        t, lipschitz = 1, 1.0
        while True:
            new = soft(y + A.T @ (B - A @ y) / lipschitz, 20 * PENALTY / lipschitz)
            if norm(A @ (new - y)) ** 2 > lipschitz * norm(new - y) ** 2:
                lipschitz *= 2
                continue
            tests = {
                "gradient": (y - new) @ (new - x) > 0,
                "function": objective(new) > objective(x),
            }
            t = 1 if tests.get(restart, solver == "ista") else t
            next_t = (1 + np.sqrt(1 + 4 * t * t)) / 2
            x, y, t = new, new + (t - 1) / next_t * (new - x), next_t
            yield x

    options = {"lipschitz": 1, "growth": 2} | ({"restart": restart} if restart else {})
    follows(sparsop, A, iterates(), solver, ["--lambda", 20 * PENALTY], **options)


def test_fpc(sparsop):
    def iterates():
        x, step, last = np.zeros(50), 1.999, 0.01
        penalty = 0.99 * norm(TIGHT.T @ B, np.inf) / 4
        while True:
            x, before = soft(x + step * TIGHT.T @ (B - TIGHT @ x), step * penalty), x
            yield x
            is_slow = norm(x - before) <= 0.01 * np.sqrt(penalty / last) * norm(x)
            if is_slow and norm(TIGHT.T @ (B - TIGHT @ x), np.inf) <= 1.2 * penalty:
                penalty = max(penalty / 4, last)

    follows(sparsop, TIGHT, iterates(), "fpc", ["--lambda", 0.01], steps=80, step_tolerance=0.01)


def test_fpc_bb(sparsop):
    # This lambda is above the first penalty, so there is one stage.
    penalty = 0.25 * norm(A.T @ B, np.inf)

    def objective(x):
        return norm(B - A @ x) ** 2 / 2 + penalty * norm(x, 1)

    def iterates():
        x, length = np.zeros(50), (norm(B) / norm(A.T @ B)) ** 2
        reference, weight = objective(x), 1
        while True:
            negative_gradient = A.T @ (B - A @ x)
            d = soft(x + length * negative_gradient, length * penalty) - x
            promise, share = negative_gradient @ d + penalty * (norm(x, 1) - norm(x + d, 1)), 1
            while objective(x + share * d) > reference - 1e-3 * share * promise:
                share /= 2
            x, length = x + share * d, (norm(d) / norm(A @ d)) ** 2
            reference = (0.85 * weight * reference + objective(x)) / (0.85 * weight + 1)
            weight = 0.85 * weight + 1
            yield x

    follows(sparsop, A, iterates(), "fpc-bb", ["--lambda", penalty], 1e-7, steps=12)


def test_spectral_projected_gradients(sparsop):
    def iterates():
        x, length, values = np.zeros(50), (norm(B) / norm(A.T @ B)) ** 2, [B @ B / 2]
        while True:
            negative_gradient = A.T @ (B - A @ x)
            d = on_ball(x + length * negative_gradient) - x
            is_low = (
                norm(B - A @ (x + d)) ** 2 / 2 <= max(values[-2:]) - 1e-4 * negative_gradient @ d
            )
            x = x + (1 if is_low else negative_gradient @ d / norm(A @ d) ** 2) * d
            values.append(norm(B - A @ x) ** 2 / 2)
            length = (norm(d) / norm(A @ d)) ** 2
            yield x

    follows(sparsop, A, iterates(), "spgl1", ["--tau", TAU], 1e-7, steps=15, memory=2)


def test_pqn(sparsop):
    def iterates():
        """With the BFGS matrix formed in full, and its model minimised by plain projected steps."""
        x, pairs, scale = np.zeros(50), [], (norm(A.T @ B) / norm(B)) ** 2
        while True:
            model = scale * np.eye(50)
            for s, g in pairs[-3:]:
                model += np.outer(g, g) / (g @ s) - np.outer(model @ s, model @ s) / (s @ model @ s)
            negative_gradient, point, length = A.T @ (B - A @ x), x, 1 / norm(model, 2)
            for _ in range(500):
                point = on_ball(point + length * (negative_gradient - model @ (point - x)))
            d = point - x
            exact = negative_gradient @ d / norm(A @ d) ** 2
            s = d if exact * (1 - 1e-4) >= 0.5 else exact * d
            pairs.append((s, A.T @ A @ s))
            x, scale = x + s, (norm(A.T @ A @ s) / norm(A @ s)) ** 2
            yield x

    options = {"corrections": 3, "inner_iterations": 500}
    follows(sparsop, A, iterates(), "pqn", ["--tau", TAU], 1e-6, steps=7, **options)


def test_sparsa(sparsop):
    def iterates():
        x, alpha = np.zeros(50), (norm(A.T @ B) / norm(B)) ** 2
        values = [B @ B / 2]
        while True:
            new = soft(x + A.T @ (B - A @ x) / alpha, PENALTY / alpha)
            value = norm(B - A @ new) ** 2 / 2 + PENALTY * norm(new, 1)
            if value > max(values[-6:]) - 0.005 * alpha * norm(new - x) ** 2:
                alpha *= 2
                continue
            values.append(value)
            x, alpha = new, (norm(A @ (new - x)) / norm(new - x)) ** 2
            yield x

    follows(sparsop, A, iterates(), "sparsa", ["--lambda", PENALTY], 1e-7, continuation="false")


@pytest.mark.parametrize("variant", ["bb", "bb-nonmonotone", "basic"])
def test_gpsr(sparsop, variant):
    split = np.hstack([A, -A])

    def objective(z):
        return norm(B - split @ z) ** 2 / 2 + PENALTY * z.sum()

    def iterates():
        z, alpha = np.zeros(100), (norm(B) / norm(A.T @ B)) ** 2
        while True:
            gradient = PENALTY - split.T @ (B - split @ z)
            if variant == "basic":
                free = gradient * ((z > 0) | (gradient < 0))
                alpha = (norm(free) / norm(split @ free)) ** 2
            d = np.maximum(z - alpha * gradient, 0) - z
            while variant == "basic" and objective(z + d) > objective(z) + 0.1 * gradient @ d:
                alpha /= 2
                d = np.maximum(z - alpha * gradient, 0) - z
            curvature = norm(split @ d) ** 2
            z = z + (min(-gradient @ d / curvature, 1) if variant == "bb" else 1) * d
            x, alpha = z[:50] - z[50:], d @ d / curvature
            z = np.concatenate([np.maximum(x, 0), np.maximum(-x, 0)])
            yield x

    follows(sparsop, A, iterates(), "gpsr", ["--lambda", PENALTY], 1e-7, stages=1, variant=variant)


@pytest.mark.parametrize("updates", [0, 2])
def test_proximity(sparsop, updates):
    def iterates():
        """Algorithm 1, of which 2 and 3 are rearrangements."""
        u, v, w, alpha = np.zeros(50), np.zeros(20), B, 2.0
        for k in itertools.count(1):
            u = soft(u - 0.999 * TIGHT.T @ (TIGHT @ u + v - w), 1 / alpha)
            outside = TIGHT @ u + v - B
            w = B + min(1, SIGMA / norm(outside)) * outside
            v = TIGHT @ u + v - w
            yield u
            alpha *= 4 if k % 7 == 0 and k <= 7 * updates else 1

    options = {"alpha": 2, "updates": updates, "period": 7, "keep_dual": "false"}
    follows(sparsop, TIGHT, iterates(), "proximity", ["--sigma", SIGMA], **options)


@pytest.mark.parametrize("matrix", [TIGHT, A], ids=["orthonormal rows", "general"])
def test_nesta(sparsop, matrix):
    def project(q):
        r = B - matrix @ q
        if norm(r) <= SIGMA:
            return q

        def multiplier(t):
            return np.linalg.solve(matrix @ matrix.T + t * np.eye(20), r)

        return q + matrix.T @ multiplier(brentq(lambda t: t * norm(multiplier(t)) - SIGMA, 0, 1e9))

    def iterates():
        centre = x = matrix.T @ B if matrix is TIGHT else project(np.zeros(50))
        total, mu = 0, 0.02
        for k in itertools.count():
            gradient = x / np.maximum(mu, np.abs(x))
            total += (k + 1) / 2 * gradient
            y, z = project(x - mu * gradient), project(centre - mu * total)
            x = 2 / (k + 3) * z + (k + 1) / (k + 3) * y
            yield x

    options = {"mu": 0.02, "stages": 1, "inner_accuracy": 1e-12}
    history = follows(sparsop, matrix, iterates(), "nesta", ["--sigma", SIGMA], 1e-8, **options)
    assert matrix is A or set(np.diff(history[:, 0])) == {2}


@pytest.mark.parametrize("recentring", ["never", "fixed", "adaptive"])
def test_nesta_lasso(sparsop, recentring):
    def negative_gradient(x):
        return A.T @ (B - A @ x)

    def gap(x):
        r = B - A @ x
        return norm(r) - (B @ r - TAU * norm(negative_gradient(x), np.inf)) / norm(r)

    def iterates():
        centre = np.zeros(50)
        while True:
            x, total = centre, 0
            for k in itertools.count():
                total += (k + 1) / 2 * negative_gradient(x)
                y, z = on_ball(x + negative_gradient(x) / L), on_ball(centre + total / L)
                x = 2 / (k + 3) * z + (k + 1) / (k + 3) * y
                yield x
                if {"fixed": k + 1 == 6, "adaptive": gap(x) <= gap(centre) / np.e**2}.get(
                    recentring
                ):
                    break
            centre = on_ball(y + negative_gradient(y) / L)
            yield from (y, centre)

    options = {"recentring": recentring, "lipschitz": L} | (
        {"period": 6} if recentring == "fixed" else {}
    )
    follows(sparsop, A, iterates(), "nesta-lasso", ["--tau", TAU], **options)


@pytest.mark.parametrize("matrix", [TIGHT, A], ids=["orthonormal rows", "general"])
def test_csalsa(sparsop, matrix):
    def near_data(v):
        return B + (v - B) * min(1, SIGMA / norm(v - B))

    def iterates():
        alpha, mu = 0.5 * (norm(matrix.T @ B) / norm(B)) ** 2, 5
        v1, d1, v2, d2 = np.zeros(50), np.zeros(50), near_data(np.zeros(20)), np.zeros(20)
        system = alpha * np.eye(50) + matrix.T @ matrix
        while True:
            u = np.linalg.solve(system, alpha * (v1 + d1) + matrix.T @ (v2 + d2))
            v1, v2 = soft(u - d1, 1 / mu), near_data(matrix @ u - d2)
            d1, d2 = d1 - u + v1, d2 - matrix @ u + v2
            yield v1

    options = {"mu": 5, "ratio": 0.5, "inner_accuracy": 1e-12}
    follows(sparsop, matrix, iterates(), "csalsa", ["--sigma", SIGMA], 1e-8, **options)


@pytest.mark.parametrize("normalize", ["false", "true"])
def test_omp(sparsop, normalize):
    matrix = A * np.linspace(0.3, 3, 50)

    def iterates():
        x, support = np.zeros(50), []
        lengths = norm(matrix, axis=0) if normalize == "true" else 1
        while True:
            support.append(np.argmax(np.abs(matrix.T @ (B - matrix @ x)) / lengths))
            x[support] = np.linalg.lstsq(matrix[:, support], B, rcond=None)[0]
            yield x.copy()

    follows(sparsop, matrix, iterates(), "omp", [], steps=12, normalize=normalize)
    summary, _, _ = sparsop.solve_matrix(matrix, B, "--solver", "omp", "--option", "sparsity=3")
    assert (summary["status"], summary["nonzeros"]) == ("converged", 3)


def least_one_norm(matrix, b, weights=1.0):
    n = matrix.shape[1]
    parts = linprog(np.tile(weights * np.ones(n), 2), A_eq=np.hstack([matrix, -matrix]), b_eq=b).x
    return parts[:n] - parts[n:]


def test_bregman_stopped_by_the_discrepancy(sparsop):
    # For A = I, each subproblem is soft thresholding of b plus the residuals so far.
    b = np.array([3.0, 0.45, -0.1])
    data, x = b, soft(b, 1)
    while norm(b - x) > 0.2:
        data = data + b - x
        x = soft(data, 1)
    options = ["--option", "noise=discrepancy", "--option", "penalty=1", "--sigma", 0.2]
    summary, found, _ = sparsop.solve_matrix(np.eye(3), b, "--solver", "bregman", *options)
    assert summary["status"] == "converged"
    np.testing.assert_allclose(found, x, atol=1e-12)


def test_reweighting_recovers_what_the_one_norm_misses(sparsop):
    for seed in itertools.count():
        random = np.random.default_rng(seed)
        x0 = random.standard_normal(50) * (random.permutation(50) < 8)
        rounds = [least_one_norm(A, A @ x0)]
        for _ in range(2):
            rounds.append(least_one_norm(A, A @ x0, 1 / (np.abs(rounds[-1]) + 0.1)))
        if norm(rounds[0] - x0) > 0.1 and norm(rounds[2] - x0) < 1e-9:
            break
    for count, expected in enumerate(rounds):
        options = ["--option", f"rounds={count}", "--option", "epsilon=0.1", "--tol", 1e-7]
        summary, x, _ = sparsop.solve_matrix(A, A @ x0, "--solver", "reweighted", *options)
        assert summary["status"] == ("converged" if count else "optimal")
        np.testing.assert_allclose(x, expected, atol=1e-4)


def test_boosting_needs_one_good_vector_and_rembo_one_good_mixture(sparsop):
    random = np.random.default_rng(1)
    support, good, bad = random.permutation(50)[:8], [], []
    while not good or len(bad) < 3:
        x = np.zeros(50)
        x[support] = random.standard_normal(8)
        (good if norm(least_one_norm(A, A @ x) - x) < 1e-9 else bad).append(x)
    lucky, unlucky = np.column_stack([*bad[:2], good[0]]), np.column_stack(bad[:3])

    summary, x, _ = sparsop.solve_matrix(A, A @ lucky, "--solver", "boosted", "--norm", "joint")
    assert summary["status"] == "converged"
    np.testing.assert_allclose(x, lucky, atol=1e-10)
    summary, _, _ = sparsop.solve_matrix(A, A @ unlucky, "--solver", "boosted", code=3)
    assert "no trial gave a support of at most 9" in summary["message"]
    _, x, _ = sparsop.solve_matrix(A, A @ unlucky, "--solver", "rembo")
    np.testing.assert_allclose(x, unlucky, atol=1e-10)
