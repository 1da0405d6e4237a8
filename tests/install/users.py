"""What a user does, outside the checkout and in the manual's own words."""

import json
import os
import re
import shlex
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]
# Clang 18 and later put a template's constraints into its symbol, and the other two do not.
TOOLCHAINS = [
    ("g++", ""),
    ("g++", "-O3 -march=native"),
    ("clang++", ""),
    ("clang++-19", "-O2 -march=native"),
]
# What programs include.
ENTRY_HEADERS = [
    "cli/command_line.hpp",
    "io/files.hpp",
    "io/media.hpp",
    "io/npy_blocks.hpp",
    "operators/interface/eigen_adapter.hpp",
    "operators/operators.hpp",
    "solvers/solvers.hpp",
    "sparco/benchmark/benchmark.hpp",
    "sparco/definition.hpp",
    "sparco/sparco.hpp",
    "spot/parse.hpp",
]


def released_names():
    """For each header of the last release, the names that it must still declare."""
    lines = (ROOT / "tests/install/released_names.txt").read_text().splitlines()
    return {path: names for path, *names in map(str.split, lines) if path != "#"}


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / page).read_text(), re.S)


FINDING, FETCHING = blocks("docs/installing.md", "cmake")


def commands_with(words):
    """The block of commands in installing.md that has these words."""
    (block,) = [block for block in blocks("docs/installing.md", "sh") if words in block]
    return block


def within(statement):
    """The manual's project, with this in place of find_package."""
    return FINDING.replace("find_package(sparsop REQUIRED)", statement)


def program(name):
    return (ROOT / f"tests/install/programs/{name}.cpp").read_text()


def run(*words, folder=None, fails=False, **environment):
    kept = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(
        list(map(str, words)),
        cwd=folder,
        env=kept | {name: str(value) for name, value in environment.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    assert (done.returncode != 0) == fails, done.stdout
    return done.stdout


def cloned(folder):
    """A clone of the last commit."""
    run("git", "clone", "--quiet", ROOT, folder / "clone")
    run("git", "checkout", "--quiet", "-B", "main", folder=folder / "clone")
    return folder / "clone"


def configure(folder, project, *options, source=None, fails=False):
    """A project whose program is by default the README's."""
    (folder / "CMakeLists.txt").write_text(project)
    (folder / "main.cpp").write_text(source or blocks("README.md", "cpp")[0])
    return run("cmake", "-GNinja", "-Bbuild", *options, folder=folder, fails=fails)


def check_program(folder, project, *options, toolchain=TOOLCHAINS[0], source=None):
    compiler, flags = toolchain
    choices = f"-DCMAKE_CXX_COMPILER={compiler}", f"-DCMAKE_CXX_FLAGS={flags}"
    configure(folder, project, *choices, *options, source=source)
    run("cmake", "--build", "build", "--parallel", os.cpu_count(), folder=folder)
    assert "optimal" in run(folder / "build/my_program")


def compile_flags(folder, prefix):
    """What the installed targets, all of them, add to a program's command line."""
    parts = [path.stem.removeprefix("libsparsop_") for path in prefix.rglob("libsparsop_*.a")]
    targets = " ".join(f"sparsop::{part}" for part in parts)
    project = FINDING + f"target_link_libraries(my_program PRIVATE {targets})\n"
    options = f"-DCMAKE_PREFIX_PATH={prefix}", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"
    configure(folder, project, *options)
    return flags_of(folder, "main.cpp")


def flags_of(folder, source):
    """The flags with which the project in this folder compiles one of its files."""
    entries = json.loads((folder / "build/compile_commands.json").read_text())
    (command,) = [entry["command"] for entry in entries if entry["file"] == str(folder / source)]
    words = shlex.split(command)
    return words[1 : words.index("-o")]


def check_command(prefix):
    summary = json.loads(run(prefix / "bin/sparsop", "solve", "cosspike", "--json", folder=prefix))
    assert summary["status"] == "optimal"


def without(folder, module):
    """An option under which pkg-config does not know this module."""
    script = folder / "pkg-config"
    script.write_text(f'#!/bin/sh\ncase "$*" in *{module}*) exit 1;; esac\nexec pkg-config "$@"\n')
    script.chmod(0o755)
    return f"-DPKG_CONFIG_EXECUTABLE={script}"
