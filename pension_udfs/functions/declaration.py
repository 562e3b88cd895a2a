"""One declaration yields the xlwings registration, the VBA wrapper, the headless one and the reference page."""

import inspect
import math
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, ParamSpec, TypeVar

from pension_udfs.errors import InputError

P = ParamSpec("P")
R = TypeVar("R")
Cells = object  # a number, text, a list, nested lists or an array
Grid = list[list[Any]]
CATEGORY = "Pension solvency"
LONGEST_TEXT = 255  # in Excel's function wizard, and in an array that VBA returns

SHARED_HELP = {
    "regime": "ftk2015 (default), ftk2007 or sa2006; or rows of parameter and value, with a row 'regime' and a name",
    "rate_scenario": "'down' (default) or 'up': the rate scenario behind S1, which sets the correlations",
    "buffers": "Ten values S1..S10, or rows of label and amount in any order",
    "curve": "Zero rates as fractions: rows of years and rate, or one column for years 1, 2, 3...",
    "liability_flows": "Expected benefits: rows of years and amount, or one column for years 1, 2, 3...",
    "asset_flows": "Signed cash flows of assets that are not entered by duration, laid out as liability_flows",
    "real_flows": "Expected cash flows of inflation-linked assets, laid out as liability_flows",
    "swaps": "Rows of notional (positive: receive fixed), fixed rate and whole years",
    "asset_curve": "The assets' own zero curve; default: curve",
    "rate_hedge": (
        "The share of the liabilities' change that bonds and swaps together offset; replaces their own sensitivity"
    ),
    "bonds": "Rows of value, duration and optionally inflation-linked (yes or no); or a holdings table",
    "holdings": "A table with a header row: class, value, currency, hedge, rating, duration, tracking_error, ...",
    "given": "Rows of risk and amount that replace the calculation. S6 to S9 are 0 unless given here",
    "strategic_mix": "Rows of asset class and weight, and optionally 'rate_hedge'; default: the actual mix",
    "provisions": "Technical provisions; default: the present value of liability_flows",
    "add_on": "A partial internal model's result, added to the total",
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
    def gives_table(self) -> bool:
        return bool(self.call.__annotations__["return"] == Grid)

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
