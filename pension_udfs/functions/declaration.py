"""One declaration yields the xlwings registration, the VBA wrapper, the headless one and the reference page."""

import inspect
import math
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, ParamSpec, TypeVar

from pension_udfs.errors import InputError
from pension_udfs.inputs.fund_arguments import FUND_ARGUMENTS

P = ParamSpec("P")
R = TypeVar("R")
Cells = object  # a number, text, a list, nested lists or an array
Grid = list[list[Any]]
CATEGORY = "Pension solvency"
LONGEST_TEXT = 255  # in Excel's function wizard, and in an array that VBA returns

SHARED_HELP = {
    **{name: FUND_ARGUMENTS[name].help for name in ("regime", "curve", "liability_flows")},
    "rate_scenario": "'down' (default) or 'up': the rate scenario behind S1, which sets the correlations",
    "buffers": "Ten values S1..S10, or rows of label and amount in any order",
    "options": (
        "Rows of kind (put or call), exposure (negative if written), strike as a fraction of today's price,"
        " years, volatility"
    ),
    "mortality": "Rows of age and death rate; or columns 'male' and 'female'; or a column for each calendar year",
    "experience": "A factor on all death rates; default 1",
}


class Argument(NamedTuple):
    name: str
    help: str
    optional: bool


class Declaration(NamedTuple):
    name: str
    summary: str
    arguments: tuple[Argument, ...]
    call: Callable[..., Any]

    @property
    def signature(self) -> str:
        return f"{self.name}({', '.join(f'[{a.name}]' if a.optional else a.name for a in self.arguments)})"


FUNCTIONS: dict[str, Declaration] = {}


def worksheet_function(**helps: str) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Declare a function. Its docstring is its help; `helps` describes the arguments that SHARED_HELP does not."""

    def declare(function: Callable[P, R]) -> Callable[P, R]:
        @wraps(function)
        def checked(*args: P.args, **kwargs: P.kwargs) -> R:
            try:
                result = function(*args, **kwargs)
                _require_finite(result)
            except ArithmeticError:
                raise InputError(f"{function.__name__}: these inputs are too extreme to give a number") from None
            return result

        arguments = tuple(
            Argument(name, helps.get(name) or SHARED_HELP[name], parameter.default is not parameter.empty)
            for name, parameter in inspect.signature(function).parameters.items()
        )
        summary = " ".join((function.__doc__ or "").split())
        FUNCTIONS[function.__name__] = Declaration(function.__name__, summary, arguments, checked)
        return checked

    return declare


def _require_finite(result: object) -> None:
    """xlwings would show NaN as an empty cell."""
    if isinstance(result, list):
        for item in result:
            _require_finite(item)
    elif isinstance(result, float) and not math.isfinite(result):
        raise FloatingPointError
