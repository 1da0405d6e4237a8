"""Which headers are installed, and that each compiles alone."""

import os
import re
from concurrent.futures import ThreadPoolExecutor

from users import ENTRY_HEADERS, released_names, run

# Parsing these takes most of the time, so they are precompiled. A header gets one only if it
# includes it anyway, so no missing include is hidden. Each of these includes the next.
PRECOMPILED = [
    "sparsop/operators/interface/operator.hpp",
    "sparsop/base/types.hpp",
]


def included_by(name, include):
    """Our headers that this one includes, directly or not."""
    found, pending = set(), [name]
    while pending:
        text = (include / pending.pop()).read_text()
        new = set(re.findall(r"^#include <(sparsop/.*)>", text, re.M)) - found
        found |= new
        pending += new
    return found


def installed_in(include):
    return sorted(str(path.relative_to(include)) for path in include.rglob("*.hpp"))


def test_only_what_programs_include_is_installed(prefix, flags, tmp_path):
    has_mpi = any(prefix.rglob("libsparsop_mpi.a"))
    public = {*ENTRY_HEADERS, *released_names()}
    wanted = [name for name in sorted(public) if has_mpi or not name.startswith("mpi/")]
    source = tmp_path / "all.cpp"
    source.write_text("".join(f"#include <sparsop/{name}>\n" for name in wanted))
    reached = re.findall(r"/include/(sparsop/\S+)", run("g++", *flags, "-M", source))
    assert installed_in(prefix / "include") == sorted(set(reached))


def test_each_header_compiles_alone_with_its_released_names(prefix, flags, tmp_path):
    include = prefix / "include"
    compiler = "clang++-19", *flags
    names = installed_in(include)
    released = released_names()
    assert set(PRECOMPILED) < set(names)

    def source_for(name):
        source = tmp_path / (name.replace("/", "_") + ".cpp")
        declared = released.get(name.removeprefix("sparsop/"), [])
        uses = "".join(f"using sparsop::{each};\n" for each in declared)
        source.write_text(f"#include <{name}>\nnamespace user {{\n{uses}}}\n")
        return source

    def precompile(name):
        source = source_for(name)
        output = source.with_suffix(".pch")
        run(*compiler, "-fpch-instantiate-templates", "-xc++-header", source, "-o", output)
        return output

    def check(name):
        included = included_by(name, include)
        usable = [("-include-pch", file) for base, file in ready.items() if base in included]
        run(*compiler, "-fsyntax-only", *(usable[0] if usable else ()), source_for(name))

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        ready = dict(zip(PRECOMPILED, pool.map(precompile, PRECOMPILED), strict=True))
        list(pool.map(check, sorted(set(names) - set(PRECOMPILED))))
