"""This build, installed and packed for Debian."""

import os
import re
from pathlib import Path

import pytest
from users import (
    ENTRY_HEADERS,
    FINDING,
    ROOT,
    TOOLCHAINS,
    blocks,
    check_command,
    check_program,
    commands_with,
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


def pkg_config(prefix, *words):
    (module,) = prefix.rglob("sparsop.pc")
    return run("pkg-config", *words, PKG_CONFIG_PATH=module.parent).split()


def test_the_readmes_program_with_pkg_config(prefix, tmp_path):
    (tmp_path / ".local").symlink_to(prefix)
    (tmp_path / "main.cpp").write_text(blocks("README.md", "cpp")[0])
    run("bash", "-ec", commands_with("pkg-config"), folder=tmp_path, HOME=tmp_path)
    assert "optimal" in run(tmp_path / "my_program")


def test_files_and_problems_with_pkg_config(prefix, tmp_path):
    """Every object of every library is linked too, so that none may lack a dependency."""
    (tmp_path / "main.cpp").write_text(program("problem_in_files"))
    flags = pkg_config(prefix, "--cflags", "--libs", "sparsop")
    run("g++", "-std=c++20", "-c", "main.cpp", *flags, folder=tmp_path)
    run("g++", "main.o", *flags, folder=tmp_path)
    assert "optimal" in run(tmp_path / "a.out", folder=tmp_path)
    run("g++", "main.o", "-Wl,--whole-archive", *flags, "-Wl,--no-whole-archive", folder=tmp_path)


def test_pkg_config_gives_what_the_targets_give(prefix, flags):
    parts = [path.stem for path in prefix.rglob("sparsop-*.pc")]
    definitions = {flag for flag in flags if flag.startswith("-D")}
    assert "-DEIGEN_MAX_ALIGN_BYTES=64" in definitions
    assert definitions <= set(pkg_config(prefix, "--cflags", *parts))
    assert "-lfftw3" in pkg_config(prefix, "--libs", "sparsop")
    assert "-lmpi" not in pkg_config(prefix, "--libs", "sparsop")
    assert "-lfftw3" not in pkg_config(prefix, "--libs", "sparsop-solvers")


def test_nothing_leads_back_to_the_checkout(prefix):
    check_command(prefix)
    assert not any(path.is_symlink() for path in prefix.rglob("*"))
    descriptions = [*prefix.rglob("*.cmake"), *prefix.rglob("*.pc")]
    assert str(ROOT) not in "".join(path.read_text() for path in descriptions)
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
    (libraries,) = pkg_config(prefix, "--variable=libdir", "sparsop")
    assert Path(libraries, "libsparsop_base.a").is_file()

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
