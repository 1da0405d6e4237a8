"""Every include goes down the floors of floors.txt, or stays on its floor and closes no cycle."""

import re
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path, PurePosixPath

import pytest

ROOT = Path(__file__).parents[2]
# These stand above every floor.
PROGRAMS = {"bench", "examples", "tests"}

Sources = dict[PurePosixPath, str]


def rows_of(path: str) -> list[list[str]]:
    lines = (ROOT / path).read_text().splitlines()
    return [line.split() for line in lines if line and not line.startswith("#")]


FLOORS = rows_of("tests/floors/floors.txt")[::-1]
MOVED = {old: new for old, new, *_ in rows_of("cmake/moved_headers.txt")}


@pytest.fixture(scope="module")
def sources() -> Sources:
    """The C++ files of every folder that is part of the build."""
    folders = re.findall(r"add_subdirectory\((\w+)\)", (ROOT / "CMakeLists.txt").read_text())
    files = (path for folder in folders for path in (ROOT / folder).rglob("*.[ch]pp"))
    return {PurePosixPath(path.relative_to(ROOT)): path.read_text() for path in sorted(files)}


def floor_of(folder: PurePosixPath) -> int | None:
    for floor, patterns in enumerate(FLOORS):
        if any(("/" / folder).match(f"/{pattern}") for pattern in patterns):
            return floor
    return None


def includes_of(file: PurePosixPath, sources: Sources) -> Iterator[PurePosixPath]:
    text = sources[file]
    yield from map(PurePosixPath, re.findall(r'^ *# *include [<"]sparsop/(.*?)[>"]', text, re.M))
    # A quoted name is looked for beside the file, and then in its library's folder.
    for name in re.findall(r'^ *# *include "(.*?)"', text, re.M):
        places = ((ROOT / folder / name).resolve() for folder in (file.parent, file.parts[0]))
        found = (PurePosixPath(place.relative_to(ROOT.resolve())) for place in places)
        yield from [path for path in found if path in sources][:1]


def faults_of(sources: Sources) -> Iterator[str]:
    uses: dict[str, set[str]] = {}
    for file in sources:
        headers = list(includes_of(file, sources))
        for old in filter(MOVED.__contains__, map(str, headers)):
            yield f"{file} includes {old}, which has moved to {MOVED[old]}"
        if file.parts[0] in PROGRAMS:
            continue
        floor = floor_of(file.parent)
        if floor is None:
            yield f"{file.parent} is on no floor"
            continue
        for header in headers:
            if (floor_of(header.parent) or 0) > floor:
                yield f"{file} includes {header}, from a floor above"
            elif header.parent != file.parent:
                uses.setdefault(str(file.parent), set()).add(str(header.parent))
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        yield f"these folders include each other: {', '.join(sorted(set(error.args[1])))}"


def test_the_sources_keep_to_the_floors(sources: Sources) -> None:
    assert list(faults_of(sources)) == []


def test_each_floor_has_its_folders() -> None:
    patterns = [pattern for floor in FLOORS for pattern in floor]
    assert [pattern for pattern in patterns if not any(ROOT.glob(f"{pattern}/*.[ch]pp"))] == []


@pytest.mark.parametrize(
    ("file", "header", "fault"),
    [
        ("base/new.cpp", "<sparsop/io/files.hpp>", "includes io/files.hpp, from a floor above"),
        ("solvers/new.cpp", "<sparsop/operators/leaves/diagonal.hpp>", "from a floor above"),
        ("cli/new.cpp", '"report/pages.hpp"', "includes cli/report/pages.hpp, from a floor above"),
        ("base/new.cpp", '"../io/files.hpp"', "includes io/files.hpp, from a floor above"),
        (
            "solvers/objective/gauges/new.cpp",
            "<sparsop/solvers/objective/certificates/certify.hpp>",
            "each other: solvers/objective/certificates, solvers/objective/gauges",
        ),
        ("solvers/attic/new.cpp", "<vector>", "solvers/attic is on no floor"),
        ("examples/new.cpp", "<sparsop/operators/base/types.hpp>", "has moved to base/types.hpp"),
    ],
)
def test_a_planted_include_is_found(sources: Sources, file: str, header: str, fault: str) -> None:
    planted = sources | {PurePosixPath(file): f"#include {header}\n"}
    (found,) = set(faults_of(planted)) - set(faults_of(sources))
    assert fault in found
