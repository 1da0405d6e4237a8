"""Python's functions against the tables of factories, and the binding that builds their entries."""

import inspect
import types
import typing

import numpy as np
import pytest
import sparsop as so
from sparsop import _core, gauges
from sparsop._factories import GAUGES, OPERATORS

# Python makes the gradient of `total_variation` from a shape, `wavelet_synthesis` is a method, and
# `with_shapes` takes an order too.
OTHERWISE = ("wavelet_synthesis", "with_shapes")
ENTRIES = [
    *((so, name, table) for name, table in OPERATORS.items() if name not in OTHERWISE),
    *((gauges, name, table) for name, table in GAUGES.items() if name != "total_variation"),
]


def words_of(annotation):
    if typing.get_origin(annotation) is typing.Literal:
        return list(typing.get_args(annotation))
    return [word for part in typing.get_args(annotation) for word in words_of(part)]


@pytest.mark.parametrize(("module", "name", "parameters"), ENTRIES, ids=[e[1] for e in ENTRIES])
def test_each_entry_has_a_function_with_its_names_defaults_and_words(module, name, parameters):
    assert name in module.__all__
    declared = inspect.signature(getattr(module, name)).parameters.values()
    assert [(each.name, each.default, words_of(each.annotation)) for each in declared] == [
        (each.name, inspect.Parameter.empty if each.is_required else each.default, each.words)
        for each in parameters.values()
    ]


def test_the_package_exports_only_its_own_names():
    for name in so.__all__:
        value = getattr(so, name)
        home = value.__name__ if isinstance(value, types.ModuleType) else value.__module__
        assert home.startswith("sparsop."), name


@pytest.mark.parametrize(
    ("cause", "name", "arguments"),
    [
        ("unknown operator 'wavlet'; did you mean 'wavelet'", "wavlet", {}),
        ("unknown dft parameter 'centred'; did you mean 'centered'", "dft", {"centred": True}),
        ("dft: the argument shape is missing", "dft", {"centered": True}),
        ("dft: the argument shape must be of the kind shape", "dft", {"shape": 4}),
        ("centered must be of the kind flag", "dft", {"shape": [4], "centered": np.ones((1, 1))}),
        ("curvelet: the shape must have two axes, but 8 has 1", "curvelet", {"shape": [8]}),
        ("unknown boundary '4'", "laplacian", {"shape": [4], "boundary": 4}),
    ],
)
def test_the_table_checks_its_arguments(cause, name, arguments):
    with pytest.raises(ValueError, match=cause):
        _core.build_operator(name, arguments)


@pytest.mark.parametrize(
    ("cause", "action"),
    [
        ("mode must be a string, got 1", lambda: so.pad(3, 1, mode=1)),
        ("alpha must be a real number, got 'a'", lambda: so.window(3, "kaiser", "a")),
        ("spacing must be a real number, got 1j", lambda: so.radon((3, 3), 2, spacing=1j)),
        ("taps must be an integer .* got None", lambda: so.wavelet(8, taps=None)),
        ("must come from sparsop.gauges, got Operator", lambda: gauges.nonnegative(so.eye(2))),
    ],
)
def test_an_argument_of_the_wrong_type(cause, action):
    with pytest.raises(TypeError, match=cause):
        action()
