"""Programs whose compiler or flags are not those of the library."""

import re

import pytest
from users import ENTRY_HEADERS, FINDING, check_program, program, run

SMALLEST = "#include <sparsop/base/types.hpp>\nint main() {}\n"


# Unoptimised, a program inlines nothing, so it has its own copy of every function.
@pytest.mark.parametrize(
    ("name", "toolchain"),
    [("shared_lambdas", ("clang++", "-O0")), ("shared_eigen", ("g++", "-O0 -march=native"))],
)
def test_inline_code_that_the_library_has_too(name, toolchain, prefix, tmp_path):
    option = f"-DCMAKE_PREFIX_PATH={prefix}"
    check_program(tmp_path, FINDING, option, toolchain=toolchain, source=program(name))


@pytest.mark.parametrize(
    ("definition", "complaint"),
    [
        ("EIGEN_MALLOC_ALREADY_ALIGNED=1", "aligned allocator"),
        ("EIGEN_DEFAULT_TO_ROW_MAJOR", "stores matrices by columns"),
        ("EIGEN_DEFAULT_DENSE_INDEX_TYPE=int", "Eigen's own index"),
        ("_GLIBCXX_DEBUG", "library_built_with_GLIBCXX_DEBUG"),
    ],
)
def test_a_setting_that_changes_layouts_is_refused(definition, complaint, prefix, flags, tmp_path):
    (tmp_path / "main.cpp").write_text(SMALLEST)
    (library,) = prefix.rglob("libsparsop_base.a")
    words = "g++", *flags, f"-D{definition}", "-Wfatal-errors", "main.cpp", library
    assert complaint in run(*words, folder=tmp_path, fails=True)


def layout_assertions(dump):
    """Clang's sizes and offsets of our classes, as statements for another compiler to check."""
    for record in dump.split("*** Dumping AST Record Layout\n")[1:]:
        named = re.match(r" +0 \| (?:class|struct) (sparsop::.*?)(?: \(empty\))?\n", record)
        if not named or re.search(r"\((lambda|unnamed|anonymous)", named[1]):
            continue
        name = re.sub(r"\b(class|struct|enum) ", "", named[1]).replace("_Bool", "bool")
        size, alignment = re.search(r"sizeof=(\d+), dsize=\d+, align=(\d+)", record).groups()
        claims = [f"sizeof(T) == {size}", f"alignof(T) == {alignment}"]
        for offset, kind, member in re.findall(r"^ *(\d+) \|   (\S.*) (\w+)$", record, re.M):
            if not kind.endswith("&"):
                claims.append(f"__builtin_offsetof(T, {member}) == {offset}")
        yield f"{{ using T = {name}; static_assert({' && '.join(claims)}); }}"


def test_classes_are_laid_out_alike(flags, tmp_path):
    """Compilers have differed over empty bases, and over whose tail padding may be reused."""
    flags = *flags, "-fsyntax-only", "-w"
    source = tmp_path / "layouts.cpp"
    text = "".join(f"#include <sparsop/{name}>\n" for name in ENTRY_HEADERS)
    text += program("shared_lambdas")
    source.write_text(text)
    assertions = set()
    for compiler in ("clang++", "clang++-19"):
        dump = run(compiler, *flags, "-march=native", "-Xclang", "-fdump-record-layouts", source)
        assertions.update(layout_assertions(dump))
    assert len(assertions) > 100
    body = "\n".join(sorted(assertions))
    source.write_text(f"{text}\nnamespace sparsop::detail {{ void check() {{\n{body}\n}} }}\n")
    run("g++", *flags, "-DNDEBUG", "-fno-access-control", source)
