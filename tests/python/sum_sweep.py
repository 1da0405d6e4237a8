"""Seeded random sums of every term, each compared with a cone solver and checked again in NumPy.

`./run sweep sums [COUNT [FIRST]]` runs it and prints the counts, and then the faults.
"""

import sys
from collections import Counter
from dataclasses import dataclass, replace
from multiprocessing import Pool

import numpy as np
import scipy.sparse
import sparsop
from term_definitions import Term, cone_optimum, faults_of, minimized, variation

TOL = 1e-4
#: The cone solver's own error, and the rounding of the data in single precision.
REFERENCE_ERROR = 2e-6
LOSSES = ("least_squares", "one_norm", "two_norm", "max_norm", "huber", "poisson", "logistic")
PENALTIES = ("one_norm", "ridge", "two_norm", "max_norm", "group_norm", "nuclear_norm", "variation")
CONSTRAINTS = ("box", "nonnegative", "real", "equals", "ball", "misfit")


@dataclass
class Case:
    """The cone solver gets the terms as they are, and the library gets them in other units."""

    terms: list
    scaled: list
    n: int
    unit: float
    words: set


class Drawing:
    """Terms around one point x, which meets every constraint."""

    def __init__(self, seed):
        self.random = random = np.random.default_rng(seed)
        self.shape = tuple(int(side) for side in random.integers(2, 7, 2))
        self.n = self.shape[0] * self.shape[1]
        self.is_complex, self.is_single = random.random() < 0.2, random.random() < 0.15
        self.x = abs(random.normal(size=self.n)) * (random.random(self.n) < 0.6)
        self.x[random.integers(self.n)] = 1
        self.words = {"complex"} if self.is_complex else set()
        self.words.add("single" if self.is_single else "double")

    def pick(self, *choices):
        chosen = choices[self.random.integers(len(choices))]
        if isinstance(chosen, str):
            self.words.add(chosen)
        return chosen

    def normal(self, *shape, may_be_complex=True):
        values = self.random.normal(size=shape)
        is_complex = self.is_complex and may_be_complex
        return values + 1j * self.random.normal(size=shape) if is_complex else values

    def data(self, values):
        single = np.complex64 if np.iscomplexobj(values) else np.float32
        return values.astype(single) if self.is_single else values

    def weights(self, m):
        return 10 ** self.random.uniform(-1, 1, m) * (np.arange(m) % self.pick(3, m + 1) != 2)

    def mapped(self, kind, m, is_real=False, is_positive=False):
        """A term with a random K of m rows."""
        n, random = self.n, self.random
        K = self.normal(m, n, may_be_complex=not is_real) / np.sqrt(m)
        family = self.pick("gaussian", "gaussian", "correlated", "sparse", "uneven", "transform")
        if family == "transform" and m <= n and not is_positive:
            F = sparsop.dft(n) if self.is_complex and not is_real else sparsop.dct(n)
            rows = sparsop.restriction(n, random.permutation(n)[:m]) @ F
            return Term(kind, rows.toarray(), operator=rows)
        if family == "correlated":
            K = K @ np.linalg.cholesky(0.95 ** abs(np.subtract.outer(range(n), range(n)))).T
        if family == "sparse":
            K *= (random.random((m, n)) < 0.3) | (np.arange(m)[:, None] % n == np.arange(n))
        if family == "uneven":
            K *= 10 ** random.uniform(-1.5, 1.5, n)
        K = abs(K) if is_positive else K
        form = self.pick("explicit", "compressed", "matrix-free")
        if form == "matrix-free":
            functions = (lambda x: K @ x), (lambda y: K.conj().T @ y)
            return Term(
                kind, K, operator=sparsop.from_functions(K.shape, *functions, dtype=K.dtype)
            )
        return Term(kind, K, operator=scipy.sparse.csr_array(K) if form == "compressed" else None)

    def observed(self, term, noise):
        v = term.product(self.x)
        size = np.linalg.norm(self.x) / np.sqrt(self.n) if not v.any() else np.mean(abs(v))
        errors = noise * size * self.normal(len(v), may_be_complex=np.iscomplexobj(v))
        return replace(term, b=self.data(v + errors))

    def loss(self, is_tall):
        kind, random = self.pick(*LOSSES), self.random
        m = int(self.n * random.uniform(*((1.5, 4) if is_tall else (0.5, 3)))) + 1
        if kind == "poisson":
            term = self.mapped(kind, m, is_real=True, is_positive=True)
            background = self.pick(0.0, 0.1)
            photons = self.pick(1, 4, 64) / np.mean(term.product(self.x) + 1e-3)
            counts = random.poisson(photons * (term.product(self.x) + background)) / photons
            counts[0] += 1 / photons
            return replace(term, own={"counts": self.data(counts), "background": background})
        if kind == "logistic":
            term = self.mapped(kind, 3 * m, is_real=True)
            v = term.product(self.x)
            labels = np.where(v + np.std(v) * random.normal(size=len(v)) > 0, 1.0, -1.0)
            return replace(term, own={"labels": self.data(labels)}, factor=0.1)
        on_x = not is_tall and random.random() < 0.15
        term = self.observed(Term(kind) if on_x else self.mapped(kind, m), self.pick(0.02, 0.3))
        if kind == "huber":
            term.own["delta"] = 10 ** random.uniform(-2, 0)
        if kind in ("least_squares", "one_norm") and random.random() < 0.3:
            term.own["weights"] = self.weights(len(term.b))
        return term

    def penalty(self, kinds=(*PENALTIES, "signed", "users_square")):
        kind, factor = self.pick(*kinds), 10 ** self.random.uniform(-2.5, 0)
        if kind == "variation":
            return variation(self.shape, self.pick(True, False), factor)
        kind = "least_squares" if kind == "ridge" else kind
        on_x = kind == "signed" or self.random.random() < 0.7
        term = replace(Term(kind) if on_x else self.mapped(kind, self.n), factor=factor)
        if kind == "group_norm":
            term.own["labels"] = self.random.permutation(self.n) // 3
        if kind == "nuclear_norm":
            term.own["shape"] = self.shape
        if kind == "one_norm" and self.random.random() < 0.5:
            term.own["weights"] = self.weights(self.n)
        return term

    def constraint(self):
        kind, random, n = self.pick(*CONSTRAINTS), self.random, self.n
        if kind == "real":
            return Term("box")
        if kind == "equals":
            term = self.mapped("two_norm", max(n // 4, 1))
            # In single precision an exact b would be infeasible by its rounding, given two of them.
            return replace(self.observed(term, 0), radius=0.0)
        if kind in ("ball", "misfit"):
            term = self.penalty(PENALTIES[:1] + PENALTIES[2:])
            if kind == "misfit":
                term = self.observed(self.mapped(self.pick("two_norm", "max_norm"), n), 0.3)
            return replace(
                term, radius=1.05 * term.gauge(term.shifted(term.product(self.x))) + 1e-3
            )
        on_x = random.random() < 0.7
        if kind == "nonnegative":
            term = Term("box") if on_x else self.mapped("box", n // 2, True, is_positive=True)
            return replace(term, own={"lower": 0.0})
        term = Term("box") if on_x else self.mapped("box", n // 2, is_real=True)
        v = term.product(self.x)
        lower, upper = v - random.uniform(0, 0.5, len(v)), v + random.uniform(0, 0.5, len(v))
        lower[random.random(len(v)) < 0.2] = -np.inf
        sides = (
            {"lower": lower, "upper": upper},
            {"lower": v.min(), "upper": v.max()},
            {"upper": upper},
        )
        return replace(term, own=self.pick(*sides))


def make_case(seed):
    draw = Drawing(seed)
    penalties = [draw.penalty() for _ in range(draw.pick(0, 1, 1, 2, 2, 3))]
    losses = [draw.loss(is_tall=not penalties) for _ in range(draw.pick(1, 1, 1, 2))]
    terms = losses + penalties + [draw.constraint() for _ in range(draw.pick(0, 1, 1, 2))]
    # Powers of two, from 1e-8 to 1e8, change no digit.
    of_x, of_objective, *of_z = 2.0 ** draw.random.integers(-27, 28, len(terms) + 2)
    scaled = [
        t.in_units(float(of_x), float(z), float(of_objective))
        for t, z in zip(terms, of_z, strict=True)
    ]
    return Case(terms, scaled, draw.n, of_objective, draw.words)


def examine(seed, **options):
    """The words that count for this seed, and its faults."""
    case = make_case(seed)
    optimum = cone_optimum(case.terms, case.n)
    result = minimized(case.scaled, case.n, tol=TOL, **options)
    words, faults = [result.status], list(faults_of(case.scaled, result, TOL))
    if optimum is None or not 1e-7 < optimum < np.inf:
        return [*words, "no reference"], faults
    error = result.objective / case.unit / optimum - 1
    if result.dual_objective / case.unit > optimum * (1 + REFERENCE_ERROR) + 1e-8:
        faults.append(f"the bound {result.dual_objective / case.unit} exceeds {optimum}")
    if result.status == "optimal" and abs(error) > 1.01 * TOL + REFERENCE_ERROR:
        faults.append(f"the objective is off by {error}")
    if result.status == "infeasible":
        faults.append("it is feasible")

    rough = minimized(case.scaled, case.n, tol=TOL, proof=False, **options)
    if rough.status == "converged" and abs(rough.objective / case.unit / optimum - 1) <= 3 * TOL:
        words.append("within 3 tol without proof")
    return words, faults + list(faults_of(case.scaled, rough, TOL))


def run(seeds):
    """How often each word counted, and the faults by seed."""
    with Pool(min(sparsop.max_threads() + 1, 8)) as pool:
        found = pool.map(examine, seeds, chunksize=10)
    counts = Counter(word for words, _ in found for word in words)
    return counts, {seed: faults for seed, (_, faults) in zip(seeds, found, strict=True) if faults}


if __name__ == "__main__":
    count, first = (int(given) for given in (sys.argv[1:] + ["5000", "0"][len(sys.argv) - 1 :]))
    counts, faults = run(range(first, first + count))
    print(*(f"{word}: {times}" for word, times in counts.most_common()), sep="\n")
    print(*(f"seed {seed}: {'; '.join(each)}" for seed, each in faults.items()), sep="\n")
    sys.exit(1 if faults else 0)
