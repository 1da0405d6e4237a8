"""A mistake in a gauge gives one error, which names the member. One program holds all the cases."""

import os
import re
import subprocess
from pathlib import Path

import pytest

INCLUDES = sorted(Path(os.environ["SPARSOP_BUILD"], "include").iterdir())
MEASURE = "template <class T> double {}(const Space&, In<T>) const {{ return 0; }}"
MAP = "template <class T> void {}(const Space&, Out<T>, double) const {{}}"
MEMBERS = {
    "name": 'std::string name() const { return "mine"; }',
    "value": MEASURE.format("value"),
    "polar": MEASURE.format("polar"),
    "project": MAP.format("project"),
    "prox": MAP.format("prox"),
}


def for_doubles(member: str) -> str:
    return MEMBERS[member].replace("template <class T>", "").replace("<T>", "<double>")


def faulty_gauges() -> dict[str, dict[str, str]]:
    """For each class, the faulty members with what stands in their place."""
    gauges = {}
    for member, text in MEMBERS.items():
        gauges[f"Lacks_{member}"] = {member: ""}
        gauges[f"Misspells_{member}"] = {member: text.replace(f"{member}(", f"{member}s(")}
        gauges[f"Mutable_{member}"] = {member: text.replace(") const", ")")}
        if member != "name":
            gauges[f"Doubles_{member}"] = {member: for_doubles(member)}
    for member in ("value", "polar"):
        text = for_doubles(member).replace("In<double>", "const Vector<double>&")
        gauges[f"Vector_{member}"] = {member: text}
    gauges["AllMutable"] = {member: gauges[f"Mutable_{member}"][member] for member in MEMBERS}
    gauges["Unfinished"] = {"polar": "", "project": "", "prox": ""}
    gauges["MutableStructure"] = {"structure": "GaugeStructure structure() { return {}; }"}
    return gauges


PREAMBLE = """
    #include <sparsop/solvers/solve.hpp>
    using namespace sparsop;
    struct Named { std::string name() const; double value() const; };
    template <class... T> constexpr bool are_no_gauges = (!std::is_convertible_v<T, Gauge> && ...);
    static_assert(are_no_gauges<int, std::string, Named, Operator, Vector<double>, SolveOptions>);
"""


@pytest.mark.parametrize("compiler", ["g++", "clang++ -ferror-limit=0"])
def test_each_faulty_member_is_named_once(compiler: str) -> None:
    gauges = faulty_gauges() | {"Sound": {}, "Namesake": {}}
    source = PREAMBLE
    for name, faults in gauges.items():
        members = " ".join((MEMBERS | faults).values())
        namesake = "int structure();" if name == "Namesake" else ""
        source += f"""
            struct {name} {{ {members} {namesake} }};
            void use{name}(Operator A, Vector<double> b) {{ solve(A, b, {{.gauge = {name}{{}}}}); }}
        """
    flags = subprocess.check_output(["pkg-config", "--cflags", "eigen3"], text=True).split()
    flags += [f"-I{folder}" for folder in INCLUDES]
    flags += ["-std=c++20", "-DEIGEN_MAX_ALIGN_BYTES=64", "-fsyntax-only", "-xc++", "-"]
    output = subprocess.run(
        [*compiler.split(), *flags], input=source, capture_output=True, text=True
    ).stderr

    # GCC names the class once, before its errors. Clang names it in the line of each error.
    named, gauge = [], None
    for line in output.splitlines():
        if blamed := re.search(r"GaugeMembers<(\w+),", line):
            gauge = blamed[1]
        if "error: " in line:
            named.append((gauge, re.findall(r"a gauge .*: .* (\w+)\(", line)))
    expected = [(name, [member]) for name, faults in gauges.items() for member in faults]
    assert sorted(named) == sorted(expected), output
