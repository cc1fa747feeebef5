"""Every public method and result class is fully documented. pytest runs the examples themselves as doctests."""

import dataclasses
import doctest
import inspect

import pytest

import fmeagraph
from fmeagraph.web.docstrings import parse_docstring

METHODS = {
    name: method for name, method in inspect.getmembers(fmeagraph.Repository, inspect.isfunction) if name[0] != "_"
}
FUNCTIONS = {"open": fmeagraph.open, **METHODS}
RESULTS = [name for name in fmeagraph.__all__ if dataclasses.is_dataclass(getattr(fmeagraph, name))]


def parameters(function):
    return [each for each in inspect.signature(function).parameters.values() if each.name != "self"]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_its_arguments_result_and_errors(name):
    function = FUNCTIONS[name]
    docstring = parse_docstring(function)
    assert docstring.summary.endswith(".")
    assert list(docstring.arguments) == [each.name for each in parameters(function)]
    assert all(docstring.arguments.values())
    assert bool(docstring.returns) == (function.__annotations__["return"] not in (None, "None"))
    assert all(issubclass(getattr(fmeagraph, error), fmeagraph.FmeaGraphError) for error in docstring.raises)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_has_an_example_that_calls_it_and_shows_a_result(name):
    _, _, section = inspect.getdoc(FUNCTIONS[name]).partition("\nExample:\n")
    examples = doctest.DocTestParser().get_examples(section)
    assert any(f".{name}(" in each.source for each in examples)
    assert any(each.want for each in examples)
    assert not any(doctest.SKIP in each.options for each in examples)


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_class_documents_its_fields(name):
    result_type = getattr(fmeagraph, name)
    attributes = parse_docstring(result_type).attributes
    assert list(attributes) == list(inspect.get_annotations(result_type))
    assert all(attributes.values())


@pytest.mark.parametrize("exists", [False, True])
def test_the_errors_that_bad_arguments_raise_are_documented(repo, request, exists):
    """Call each method with words that match nothing: as its required arguments, then as each optional text too."""
    if exists:
        request.getfixturevalue("door")
    values = {"cells": {"zzz": 1}, "fields": {"zzz": 1}, "data": b"zzz", "to": "zzz/zzz"}
    undocumented = set()
    for name in sorted(METHODS.keys() - {"close"}):
        own = parameters(METHODS[name])
        required = {each.name: values.get(each.name, "zzz") for each in own if each.default is each.empty}
        optional = [{each.name: "zzz"} for each in own if str(each.annotation) == "str | None"]
        for arguments in ({}, *optional):
            try:
                getattr(repo, name)(**required | arguments)
            except fmeagraph.FmeaGraphError as error:
                public_class = next(each.__name__ for each in type(error).__mro__ if each.__name__ in fmeagraph.__all__)
                if public_class not in parse_docstring(METHODS[name]).raises:
                    undocumented.add((name, public_class))
    assert repo.exists() is exists
    assert undocumented == set()
