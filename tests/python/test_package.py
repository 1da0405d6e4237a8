"""The stubs, the docstrings and the examples of the manual."""

import ast
import doctest
import inspect
import re
from pathlib import Path

import pytest
import sparsop
from sparsop import _core

ROOT = Path(__file__).parents[2]
PAGES = [
    page
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    if "```python" in page.read_text()
]


def check_against_stub(owner, body):
    nodes = {node.name: node for node in body if isinstance(node, ast.FunctionDef | ast.ClassDef)}
    compiled = {name for name, value in vars(owner).items() if callable(value) and name[0] != "_"}
    assert nodes.keys() - {"__init__"} == compiled
    for name, node in nodes.items():
        if isinstance(node, ast.ClassDef):
            check_against_stub(getattr(owner, name), node.body)
        else:
            signature = getattr(owner, name).__nb_signature__[0][0]
            arguments = re.sub(r"\[.*?\]", "", signature)
            declared = [each for each in node.args.posonlyargs + node.args.args if each.annotation]
            assert arguments.count(":") == len(declared), signature


def test_the_stub_describes_the_compiled_module():
    check_against_stub(_core, ast.parse((ROOT / "python/sparsop/_core.pyi").read_text()).body)


@pytest.mark.parametrize(
    "module", [sparsop, sparsop.compat, sparsop.gauges, sparsop.sparco, sparsop.terms]
)
def test_every_public_name_is_documented(module):
    for name in module.__all__:
        text = inspect.getdoc(getattr(module, name)) or ""
        assert text.removeprefix(name + "(") == text != "" or "\n\n" in text, name


def test_the_docstrings_example():
    assert doctest.testmod(sparsop) == (0, 3)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_manuals_examples(page):
    names = {}
    for code in re.findall(r"```python\n(.*?)```", page.read_text(), re.S):
        exec(compile(code, page, "exec"), names)
        results = [
            each for each in names.values() if isinstance(each, sparsop.Result | sparsop.SumResult)
        ]
        assert all(result.status == "optimal" for result in results)
    assert results
