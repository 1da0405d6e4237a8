"""Each installed header compiles alone."""

import os
import re
from concurrent.futures import ThreadPoolExecutor

from users import run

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


def test_each_header_compiles_alone(prefix, flags, tmp_path):
    include = prefix / "include"
    compiler = "clang++-19", *flags
    names = sorted(str(path.relative_to(include)) for path in include.rglob("*.hpp"))
    assert set(PRECOMPILED) < set(names)

    def source_for(name):
        source = tmp_path / (name.replace("/", "_") + ".cpp")
        source.write_text(f"#include <{name}>\n")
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
