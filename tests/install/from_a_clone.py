"""Follows installing.md from a clone of the last commit. Each test compiles the library anew, so
they run apart from the others, as ./run test-installs.
"""

import shutil

import pytest
from users import (
    FETCHING,
    FINDING,
    TOOLCHAINS,
    blocks,
    check_command,
    check_program,
    cloned,
    commands_with,
    program,
    run,
    within,
    without,
)

WITH_CMAKE, WITH_CPACK, WITH_PIP = map(commands_with, ["cmake --install", "cpack", "pip wheel"])
PROGRAM = """if True:
    import importlib.resources, numpy as np, pylops, sparsop
    problem = sparsop.sparco.load("cosspike")
    assert sparsop.solve(problem.A, problem.b).status == "optimal"
    A = pylops.Restriction(64, np.arange(0, 64, 3)) @ pylops.signalprocessing.DCT(64)
    x = np.eye(64)[5]
    result = sparsop.solve(A, A @ x, tol=1e-8)
    assert result.status == "optimal" and np.allclose(result.x, x, atol=1e-6)
    for name in ("py.typed", "_core.pyi"):
        assert importlib.resources.files(sparsop).joinpath(name).is_file()
"""
OWN_LEAF = """#include <sparsop/operators/interface/leaf.hpp>
#include <sparsop/solvers/solvers.hpp>
using namespace sparsop;
{}
int main() {{ fmt::print("{{}}", solve(Binning(2), Eigen::Vector2d(1, 2)).status); }}
""".format(blocks("docs/writing-an-operator.md", "cpp")[1])


@pytest.fixture
def clone(tmp_path):
    return cloned(tmp_path)


def environment(folder):
    run("/usr/bin/python3", "-m", "venv", folder)
    run(folder / "bin/pip", "install", "pylops")
    return folder / "bin"


def test_cmake_and_cpack(clone, tmp_path):
    run("bash", "-ec", WITH_CMAKE + WITH_CPACK, folder=clone, HOME=tmp_path)
    (package,) = clone.glob("sparsop_*.deb")
    run("apt-get", "install", "--simulate", package)
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    shutil.rmtree(clone)
    for prefix in (tmp_path / ".local", tmp_path / "root/usr"):
        check_command(prefix)
        for number, toolchain in enumerate(TOOLCHAINS):
            folder = prefix.with_name(f"user{number}")
            folder.mkdir()
            check_program(folder, FINDING, f"-DCMAKE_PREFIX_PATH={prefix}", toolchain=toolchain)


@pytest.mark.parametrize("compiler", ["clang++", "clang++-19"])
def test_gcc_programs_with_a_library_from_clang(compiler, clone, tmp_path):
    run("bash", "-ec", WITH_CMAKE, folder=clone, HOME=tmp_path, CXX=compiler)
    for name, flags in [("shared_lambdas", ""), ("shared_eigen", "-march=native")]:
        (tmp_path / name).mkdir()
        option = f"-DCMAKE_PREFIX_PATH={tmp_path / '.local'}"
        check_program(
            tmp_path / name, FINDING, option, toolchain=("g++", flags), source=program(name)
        )


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
def test_fetch_content(compiler, clone, tmp_path):
    """The library stays portable, while the program is for this processor. No format library is
    at hand, so Sparco's problems come without their files."""
    project = within(FETCHING) + (
        "target_compile_options(my_program PRIVATE -O2 -march=native -Wall -Wextra -Werror)\n"
        "add_executable(problem ${sparsop_SOURCE_DIR}/examples/sparco_problem.cpp)\n"
        "target_link_libraries(problem PRIVATE sparsop::sparco)\n"
    )
    options = f"-DSPARSOP_URL=file://{clone}", without(tmp_path, "matio")
    check_program(tmp_path, project, *options, toolchain=(compiler, ""))
    assert "optimal" in run(tmp_path / "build/problem")


def test_the_solvers_alone_have_no_fftw(clone, tmp_path):
    project = within(f"add_subdirectory({clone})").replace("sparsop::operators ", "")
    options = "-DSPARSOP_BUILD_OPERATORS=OFF", without(tmp_path, "fftw3")
    check_program(tmp_path, project, *options, source=OWN_LEAF)
    assert "fftw" not in run("ldd", tmp_path / "build/my_program")


def test_pip_and_a_wheel(clone, tmp_path):
    first, second = environment(tmp_path / "first"), environment(tmp_path / "second")
    script = f". {first}/activate\n{WITH_PIP}"
    run("bash", "-ec", script, folder=clone, SKBUILD_BUILD_DIR=tmp_path / "build")
    run(second / "pip", "install", *clone.glob("dist/sparsop-*.whl"))
    shutil.rmtree(clone)
    shutil.rmtree(tmp_path / "build")
    for tools in (first, second):
        run(tools / "python", "-c", PROGRAM, folder=tmp_path)


def test_pip_from_git(clone, tmp_path):
    """No format library is at hand, so the module comes without its files."""
    tools = environment(tmp_path / "environment")
    run(tools / "pip", "install", f"git+file://{clone}", CMAKE_ARGS=without(tmp_path, "matio"))
    shutil.rmtree(clone)
    run(tools / "python", "-c", PROGRAM, folder=tmp_path)
