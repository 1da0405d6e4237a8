"""The product counts stay near the published ones and the measured ones, at a small size."""

import os
import re
import subprocess
from pathlib import Path

import pytest

PROGRAM = Path(os.environ["SPARSOP"]).with_name("bench_papers")


def first_table(text, shape):
    """For each row's label, its other cells. The shape counts the labels and those cells."""
    lines = next((part for part in text.split("\n\n") if part.startswith("| ")), "").splitlines()
    rows = [line[2:-2].split(" | ") for line in lines[2:]]
    cells = {label: others for label, *others in rows}
    assert [len(others) for others in cells.values()] == [shape[1]] * shape[0], text
    return cells


def table(*arguments, shape):
    text = subprocess.check_output([PROGRAM, *map(str, arguments), "--size", "16384"], text=True)
    return first_table(text, shape)


def ours_and_published(cell):
    return map(float, re.match(r"(\S+) \((\S+)\)", cell).groups())


def assert_total_is_near(cells, measured):
    """Rounding differs between processors, and moves a total less than a single count."""
    total = sum(ours for ours, _ in map(ours_and_published, cells))
    assert total == pytest.approx(measured, rel=0.25)


def is_solved(cell):
    """It has a count of products, and no status in backticks, which would not be optimal."""
    ours, _ = ours_and_published(cell)
    return ours > 0 and "`" not in cell


@pytest.mark.parametrize(
    "rows",
    ["", "| a | 1 | 2 |\n", "| a | 1 | 2 |\n| b | 3 |\n", "| a | 1 | 2 |\n| a | 3 | 4 |\n"],
    ids=["empty", "a row short", "a cell short", "a row twice"],
)
def test_an_incomplete_table_is_refused(rows):
    with pytest.raises(AssertionError):
        first_table(f"title\n\n| label | x | y |\n|---|---|---|\n{rows}\n", shape=(2, 2))


@pytest.mark.parametrize("seed", [0, 1])
def test_parnes_table_3(seed):
    solvers = [
        word for name in ["parnes", "spgl1", "nesta", "fista"] for word in ("--solver", name)
    ]
    rows = table("parnes-3", "--seed", seed, *solvers, shape=(5, 5))
    totals = {
        "PARNES": [1327, 1295],
        "SPGL1": [1015, 891],
        "NESTA + CT": [3467, 3251],
        "FISTA": [10545, 11725],
    }
    for label, measured in totals.items():
        assert_total_is_near(rows[label], measured[seed])
        for ours, published in map(ours_and_published, rows[label]):
            assert ours <= 1.5 * published, label


def test_a_moving_prox_centre_pays():
    rows = table("parnes-1", shape=(3, 4)).values()
    assert_total_is_near([row[-1] for row in rows], 104)
    for *_, fixed, adaptive in rows:
        (plain, _), (moving, published) = ours_and_published(fixed), ours_and_published(adaptive)
        assert moving < plain
        assert moving <= 1.5 * published


def test_each_tenth_of_mu_gives_nesta_a_digit():
    rows = table("nesta-4.2", shape=(3, 4)).values()
    assert_total_is_near([row[-1] for row in rows], 2341)
    for _, error, _, products in rows:
        for ours, published in map(ours_and_published, [error, products]):
            assert ours <= 1.5 * published


def test_the_proximity_method_reaches_full_accuracy_in_about_200_iterations():
    [iterations] = table("proximity", shape=(5, 1))["Algorithm 3, T = 6 (about 200)"]
    assert 0 < int(iterations) <= 220


def test_root_finding_waits_for_a_search_that_wanders():
    rows = table("thesis-7.2", "--solver", "spg-tight", shape=(5, 5))
    for _, cell, *_ in rows.values():
        assert is_solved(cell)


def test_coherent_columns_are_solved():
    # At 60%, Bregman iteration cycles unless it tightens its subproblems.
    rows = table("thesis-7.2", "--solver", "homotopy", "--solver", "bregman", shape=(5, 5))
    assert_total_is_near([row[-2] for row in rows.values()], 1187)
    for *_, homotopy, bregman in rows.values():
        ours, published = ours_and_published(homotopy)
        assert ours <= 1.5 * published
        assert is_solved(homotopy)
        assert is_solved(bregman)
