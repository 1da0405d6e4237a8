"""What add_subdirectory and the options put into a build."""

import json
import re

import pytest
from users import ROOT, configure, flags_of, released_names, run, within, without

PROJECT = within(f"add_subdirectory({ROOT} sparsop)")


def parts_in(listing):
    return set(re.findall(r"libsparsop_(\w+)\.a", listing))


def test_a_parent_gets_what_it_links_and_nothing_else(tmp_path):
    configure(tmp_path, PROJECT + "enable_testing()\n", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
    build = tmp_path / "build"
    built = parts_in(run("ninja", "-C", build, "-t", "commands"))
    assert built == {"base", "interface", "operators", "solvers"}
    assert not re.search(
        "sparsop/(cli|tests|examples)/", run("ninja", "-C", build, "-t", "targets", "all")
    )
    assert "Total Tests: 0" in run("ctest", "--test-dir", build, "-N")
    run("cmake", "--install", build, "--prefix", tmp_path / "prefix")
    assert not (tmp_path / "prefix").exists()
    assert "CMAKE_BUILD_TYPE:STRING=\n" in (build / "CMakeCache.txt").read_text()

    entries = json.loads((build / "compile_commands.json").read_text())
    commands = {entry["file"]: entry["command"].split() for entry in entries}
    flags = {word for word in commands.pop(str(tmp_path / "main.cpp")) if word[0] == "-"}
    theirs = {"-DBOOST_ALL_NO_LIB", "-DFMT_SHARED", "-isystem", "-o", "-c"}
    assert flags - theirs == {"-DEIGEN_MAX_ALIGN_BYTES=64", "-std=gnu++20"}
    assert all("-O2" in command for command in commands.values())


def test_each_target_gives_the_headers_that_it_was_released_with(tmp_path):
    interface = "operators/base/", "operators/interface/"
    folders = {
        "interface": interface,
        "io": (*interface, "io/"),
        "operators": ("operators/",),
        "solvers": (*interface, "solvers/"),
        "spot": ("operators/", "solvers/", "spot/"),
        "sparco": ("operators/", "solvers/", "sparco/"),
        "command": ("operators/", "solvers/", "sparco/", "cli/"),
    }
    project = PROJECT
    for target, own in folders.items():
        paths = [path for path in released_names() if path.startswith(own)]
        text = "".join(f"#include <sparsop/{path}>\n" for path in paths)
        (tmp_path / f"{target}.cpp").write_text(text)
        project += f"add_library(uses_{target} OBJECT {target}.cpp)\n"
        project += f"target_link_libraries(uses_{target} sparsop::{target})\n"
    configure(tmp_path, project, "-DSPARSOP_BUILD_CLI=ON", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
    for target in folders:
        run("g++", *flags_of(tmp_path, f"{target}.cpp"), "-M", tmp_path / f"{target}.cpp")


def test_the_interface_compiles_in_a_parents_release_build(tmp_path):
    """That is at -O3, where GCC 12 is prone to crash on leaves. The presets stay at -O2."""
    configure(tmp_path, PROJECT, "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_CXX_COMPILER=g++")
    ninja = "ninja", "-C", tmp_path / "build"
    # The batches hold the leaves.
    batches = re.findall(r"\S+interface.dir/Unity/\S+\.o", run(*ninja, "-t", "targets", "all"))
    assert batches
    assert " -O3 " in run(*ninja, "-v", *batches)


def test_a_parent_needs_no_format_library(tmp_path):
    configure(tmp_path, PROJECT, without(tmp_path, "matio"))
    targets = run("ninja", "-C", tmp_path / "build", "-t", "targets", "all")
    assert parts_in(targets) == {"base", "interface", "operators", "solvers", "spot", "sparco"}


@pytest.mark.parametrize(
    ("option", "dependency", "left"),
    [
        ("OPERATORS", "fftw3", "interface solvers io"),
        ("OPERATORS", "Boost", "interface solvers io"),
        ("SOLVERS", "Spectra", "interface operators io"),
        ("IO", "matio", "interface operators solvers spot sparco"),
        ("CLI", "CLI11", "interface operators solvers spot sparco io"),
    ],
)
def test_a_part_that_is_off_takes_its_dependencies(option, dependency, left, tmp_path):
    hidden = without(tmp_path, dependency), f"-DCMAKE_DISABLE_FIND_PACKAGE_{dependency}=ON"
    command = "cmake", "-GNinja", "-S", ROOT, "-B", tmp_path, "-DSPARSOP_BUILD_TESTS=OFF", *hidden
    complaint = " ".join(run(*command, fails=True).split())
    assert re.search(f"apt install .*lib{dependency.lower()}-dev", complaint)
    run(*command, f"-DSPARSOP_BUILD_{option}=OFF")
    assert parts_in(run("ninja", "-C", tmp_path, "-t", "commands")) == {"base", *left.split()}
