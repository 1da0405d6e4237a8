"""This build, installed and packed for Debian."""

import os
import re

import pytest
from users import (
    ENTRY_HEADERS,
    FINDING,
    ROOT,
    TOOLCHAINS,
    check_command,
    check_program,
    configure,
    program,
    run,
    within,
    without,
)

BUILD = os.environ["SPARSOP_BUILD"]


@pytest.mark.parametrize("toolchain", TOOLCHAINS, ids=" ".join)
def test_the_readmes_program(toolchain, prefix, tmp_path):
    check_program(tmp_path, FINDING, f"-DCMAKE_PREFIX_PATH={prefix}", toolchain=toolchain)


def test_sparco_as_a_component(prefix, tmp_path):
    project = within("find_package(sparsop 0.1 REQUIRED COMPONENTS sparco)")
    project += "target_link_libraries(my_program PRIVATE sparsop::sparco)\n"
    source = (prefix / "share/doc/sparsop/examples/sparco_problem.cpp").read_text()
    check_program(
        tmp_path, project, f"-DCMAKE_PREFIX_PATH={prefix}", toolchain=TOOLCHAINS[3], source=source
    )


def test_the_solvers_alone_take_a_matrix(prefix, tmp_path):
    project = within("find_package(sparsop REQUIRED COMPONENTS solvers)")
    options = f"-DCMAKE_PREFIX_PATH={prefix}", without(tmp_path, "fftw3")
    source = program("matrix_alone")
    check_program(tmp_path, project.replace("sparsop::operators ", ""), *options, source=source)
    assert "fftw" not in run("ldd", tmp_path / "build/my_program")


def test_explicit_matrices_need_no_fftw(prefix, tmp_path):
    project = within("find_package(sparsop REQUIRED COMPONENTS matrices solvers)")
    project = project.replace("sparsop::operators", "sparsop::matrices")
    options = f"-DCMAKE_PREFIX_PATH={prefix}", without(tmp_path, "fftw3")
    check_program(tmp_path, project, *options, source=program("explicit_matrices"))
    assert "fftw" not in run("ldd", tmp_path / "build/my_program")


def test_nothing_leads_back_to_the_checkout(prefix):
    check_command(prefix)
    assert not any(path.is_symlink() for path in prefix.rglob("*"))
    assert str(ROOT) not in "".join(path.read_text() for path in prefix.rglob("*.cmake"))
    assert str(ROOT) not in run("readelf", "--dynamic", prefix / "bin/sparsop")


def test_missing_dependencies_matter_only_to_their_parts(prefix, tmp_path):
    options = (
        f"-DCMAKE_PREFIX_PATH={prefix}",
        without(tmp_path, "matio"),
        "-DCMAKE_DISABLE_FIND_PACKAGE_Spectra=ON",
    )

    def components(names, fails=False):
        project = within(f"find_package(sparsop REQUIRED {names})")
        return " ".join(configure(tmp_path, project, *options, fails=fails).split())

    assert "sparsop::io" not in components("COMPONENTS operators solvers")
    assert "sparsop::io needs" in components("")
    assert "libmatio-dev" in components("COMPONENTS io", fails=True)
    assert "sparsop::solver is not among" in components("COMPONENTS solver", fails=True)


def test_symbols_do_not_depend_on_the_compiler(prefix):
    """A function template that a header only declares must not constrain its parameters."""
    pending = [*ENTRY_HEADERS]
    texts = {}
    while pending:
        name = pending.pop()
        if name not in texts:
            texts[name] = (prefix / "include/sparsop" / name).read_text()
            pending += re.findall(r"#include <sparsop/(.*)>", texts[name])
    declaration = r"template <(.*)>\n(?! *(?:using|concept|inline) )([^;{]*\((?:[^;{]|\{\})*?);"
    declared = re.findall(declaration, "".join(texts.values()))
    assert len(declared) > 50
    assert [rest for parameters, rest in declared if "Scalar " in parameters] == []


def test_the_debian_package(tmp_path):
    run("cpack", "--config", f"{BUILD}/CPackConfig.cmake", folder=tmp_path)
    (package,) = tmp_path.glob("sparsop_*.deb")
    depends = set(
        re.findall(r"(?:^|[,|] )([^ ,\n]+)", run("dpkg-deb", "--field", package, "Depends"))
    )
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    prefix = tmp_path / "root/usr"
    check_command(prefix)
    check_program(tmp_path, FINDING, f"-DCMAKE_PREFIX_PATH={prefix}")

    # Whatever the command loads, and whatever CMake found for the program, must come with it.
    loaded = re.findall(r"\[(lib.*)\]", run("readelf", "--dynamic", prefix / "bin/sparsop"))
    cache = (tmp_path / "build/CMakeCache.txt").read_text()
    found = re.findall(r"^(?:\w+_DIR:PATH|pkgcfg_lib\w+:FILEPATH)=(/usr/.*)", cache, re.M)
    assert len(loaded) > 5 < len(found)
    brought = run("apt-cache", "depends", "--recurse", "--important", "--installed", *depends)
    # dpkg knows some files under /lib, which is /usr/lib.
    for path in [f"*/{name}" for name in loaded] + [
        "*" + os.path.realpath(each)[4:] for each in found
    ]:
        owners = re.findall(r"(?:^|, )([^ :,]+)(?=:|, )", run("dpkg-query", "--search", path), re.M)
        assert set(owners) & set(brought.split()), path
