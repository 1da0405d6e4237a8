import numpy as np
import pytest
import sparsop as so
from numpy.testing import assert_allclose, assert_array_equal
from sparsop import sparco


@pytest.fixture(autouse=True)
def no_data_folder(monkeypatch):
    monkeypatch.delenv("SPARSOP_DATA", raising=False)


def test_cosspike():
    problem = sparco.load("cosspike")
    assert (problem.A.shape, problem.origin, problem.info.id) == ((1024, 2048), "generated", 3)
    result = so.solve(problem.A, problem.b, tol=1e-7)
    assert result.status == "optimal"
    assert_allclose(result.x, problem.x0, atol=1e-4)
    assert_allclose(problem.reconstruct(result.x), problem.signal, atol=1e-4)


def test_numbers_parameters_and_seeds():
    problem = sparco.load(12, m=50, n=np.int64(256), k=5, seed=3)
    assert (problem.name, problem.A.shape, np.count_nonzero(problem.x0)) == ("dcthdr", (50, 256), 5)
    assert_array_equal(problem.b, sparco.load("dcthdr", m=50, n=256, k=5, seed=3).b)
    assert (problem.b != sparco.load("dcthdr", m=50, n=256, k=5).b).any()


@pytest.mark.parametrize("group", ["joint", "nonneg", "completion"])
def test_a_problem_is_solved_as_it_is_posed(group):
    problem = sparco.load(next(info.name for info in sparco.list_problems() if info.set == group))
    assert_allclose(problem.b, problem.M @ problem.signal + problem.r, atol=1e-10)
    result = problem.solve()
    assert result.status == "optimal"
    assert result.x.shape == problem.x0.shape
    assert result.objective == pytest.approx(problem.gauge(result.x))
    assert problem.solve(tau=0).nonzeros == 0


def test_sparco_is_all_there():
    assert sum(info.set == "sums" for info in sparco.list_problems()) == 8
    assert sum(info.set == "sparco" for info in sparco.list_problems()) == 29
    assert sparco.load("zsinspike").b.dtype == complex


def test_data_files(tmp_path):
    problem = sparco.load("blurrycam")
    assert (problem.origin, problem.layout[:2]) == ("stand-in", (256, 256))
    with pytest.raises(ValueError, match=problem.info.data_files[0]):
        sparco.load("blurrycam", data_dir=tmp_path)


def test_mistyped_names():
    with pytest.raises(ValueError, match="cosspike"):
        sparco.load("cospike")
    with pytest.raises(ValueError, match="length"):
        sparco.load("cosspike", length=4)
