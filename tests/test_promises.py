"""Released names keep working. Add to tests/fixtures/public-names.txt; never change or remove a line."""

import argparse

import pension_udfs
from pension_udfs.cli.arguments import parser
from pension_udfs.functions import FUNCTIONS
from pension_udfs.regimes.catalogue import PARAMETERS
from pension_udfs.standard.keys import STEP_ORDER
from pension_udfs.workbook.contents.entries import standard_layout
from pension_udfs.workbook.layout.catalogue import catalogue_of
from tests.conftest import ROOT


def command_lines(command, path="pension-udfs"):
    for position, action in enumerate(action for action in command._actions if not action.option_strings):
        if isinstance(action, argparse._SubParsersAction):
            for name, sub in action.choices.items():
                yield from command_lines(sub, f"{path} {name}")
        else:
            yield f"{path} argument {position + 1}: {action.metavar}"
    for action in command._actions:
        if action.option_strings and action.dest != "help":
            yield " ".join([path, action.option_strings[0], *(action.choices or ()), *["(required)"] * action.required])
    yield path


def public_names():
    """One line for each promise, so that a later argument or flag is an added line."""
    for name, function in FUNCTIONS.items():
        for position, argument in enumerate(function.arguments, 1):
            yield f"{name} {position}: {argument.name}{' (optional)' * argument.optional}"
    yield from command_lines(parser())
    yield from (f"figure {key}" for key in STEP_ORDER)
    yield from (f"parameter {key}" for key in PARAMETERS)
    yield from (f"input {name}" for name in standard_layout().fields)
    for name, table in standard_layout().tables.items():
        yield from (f"table {name} {position}: {column}" for position, column in enumerate(table.columns, 1))
        for column, title in table.titles.items():
            yield f"header {name} {column}: {title}; {catalogue_of('nl').columns.get(title, title)}"


def test_the_public_names_are_the_pinned_ones():
    assert set(public_names()) == set((ROOT / "tests" / "fixtures" / "public-names.txt").read_text().splitlines())


def test_every_function_is_plain_python():
    assert set(pension_udfs.__all__) == {*FUNCTIONS, "InputError", "__version__"}
    assert all(getattr(pension_udfs, name) is function.call for name, function in FUNCTIONS.items())
    assert issubclass(pension_udfs.InputError, ValueError)
