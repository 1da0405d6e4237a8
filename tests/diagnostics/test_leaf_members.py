"""A mistake in a leaf gives one error, which names the member. One program holds all the cases."""

import os
import re
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ["SPARSOP_BUILD"])


def kernel(name: str, view: str = "", qualifier: str = "const") -> str:
    return f"template <class T> void {name}(In{view}<T>, Out{view}<T>) {qualifier} {{}}"


SOUND = {
    "rows": "Index rows() const { return 2; }",
    "cols": "Index cols() const { return 2; }",
    "name": 'std::string name() const { return "leaf"; }',
    "multiply": kernel("multiply"),
    "multiply_adjoint": kernel("multiply_adjoint"),
}
NO_KERNELS = {"multiply": "", "multiply_adjoint": ""}

# The member that the error must name, and how the leaf differs from a sound one.
FAULTS = {
    "MissingRows": ("rows", {"rows": ""}),
    "MutableRows": ("rows", {"rows": "Index rows() { return 2; }"}),
    "RowsAsData": ("rows", {"rows": "Index rows = 2;"}),
    "MisspelledCols": ("cols", {"cols": "Index columns() const { return 2; }"}),
    "MissingName": ("name", {"name": ""}),
    "NumberAsName": ("name", {"name": "int name() const { return 1; }"}),
    "MissingKernels": ("multiply", NO_KERNELS),
    "MutableKernel": ("multiply", {"multiply": kernel("multiply", qualifier="")}),
    "OneScalar": ("multiply", {"multiply": "void multiply(In<double>, Out<double>) const {}"}),
    "MisspelledAdjoint": ("multiply_adjoint", {"multiply_adjoint": kernel("multiply_adj")}),
    "PrivateAdjoint": (
        "multiply_adjoint",
        {"multiply_adjoint": "private: " + kernel("multiply_adjoint")},
    ),
    "HalfBlock": ("multiply_adjoint_block", {"more": kernel("multiply_block", "Block")}),
    "OtherHalfBlock": (
        "multiply_block",
        NO_KERNELS | {"more": kernel("multiply_adjoint_block", "Block")},
    ),
    "MisspelledAdd": (
        "multiply_adjoint_add",
        {"more": kernel("multiply_add") + kernel("multiply_add_adjoint")},
    ),
    "MutableStructure": ("structure", {"more": "Structure structure() { return {}; }"}),
    "BareInverse": ("pseudo_inverse", {"more": "Operator pseudo_inverse() const;"}),
}
# Unusual, but nothing is wrong with these.
ACCEPTED = {
    "Sound": {},
    "OtherTypes": {
        "rows": "static int rows() { return 2; }",
        "name": 'const char* name() const { return "leaf"; }',
    },
    "PrivateKernels": {"multiply": "private: friend Leaf<PrivateKernels>; " + kernel("multiply")},
}


def leaf_in_use(name: str, changes: dict[str, str]) -> str:
    members = "\n".join((SOUND | changes).values())
    return f"""
        struct {name} : Leaf<{name}> {{ {members} }};
        Operator use(const {name}& A, Vector<double>& x) {{
          A.apply_adjoint(A * x, x);
          return A;
        }}"""


def errors_in(leaves: dict[str, dict[str, str]], compiler: list[str]) -> list[tuple[str, str]]:
    """For each error, the leaf that the compiler blames, and the message."""
    source = "#include <sparsop/operators/interface/leaf.hpp>\nusing namespace sparsop;\n"
    source += "".join(leaf_in_use(name, changes) for name, changes in leaves.items())
    eigen = subprocess.check_output(["pkg-config", "--cflags", "eigen3"], text=True).split()
    ours = [f"-I{BUILD}/include/{library}" for library in ("base", "interface")]
    flags = "-std=c++20", "-DEIGEN_MAX_ALIGN_BYTES=64", "-fsyntax-only", "-xc++", "-"
    command = [*compiler, *ours, *eigen, *flags]
    output = subprocess.run(command, input=source, capture_output=True, text=True).stderr
    # GCC says what it was instantiating before each error, and Clang after it.
    blamed = re.findall(
        r"leaf_lacks(?:\(\) \[with L = |<)(\w+)[;,] [^\n]*(?:\]|requested here)", output
    )
    messages = re.findall(r"error: (.*)", output)
    assert len(blamed) == len(messages), output
    return list(zip(blamed, messages, strict=True))


@pytest.mark.parametrize(
    "compiler", ["g++", "clang++ -ferror-limit=0", "clang++-19 -ferror-limit=0"]
)
def test_each_mistake_gives_one_error_that_names_the_member(compiler: str) -> None:
    leaves = {name: changes for name, (_, changes) in FAULTS.items()} | ACCEPTED
    errors = errors_in(leaves, compiler.split())
    named = [(leaf, re.findall(r"a leaf .*: .* (\w+)\(", message)) for leaf, message in errors]
    assert sorted(named) == sorted((leaf, [member]) for leaf, (member, _) in FAULTS.items())
