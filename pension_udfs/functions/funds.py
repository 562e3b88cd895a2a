"""Declaring a worksheet function that takes a fund, or the part of one that S1 needs."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from pension_udfs.functions.declaration import worksheet_function
from pension_udfs.inputs.amounts import read_bonds
from pension_udfs.inputs.fund_arguments import FUND_ARGUMENTS, read_fund
from pension_udfs.standard.fund import Fund

R = TypeVar("R")
_FIRST_ADDED = list(FUND_ARGUMENTS).index("liability_duration")
# The released arguments stand where each function has them. All later ones follow, in their declared order.
ADDED = " ".join(list(FUND_ARGUMENTS)[_FIRST_ADDED:])
_BONDS = "Rows of value, duration and optionally inflation-linked (yes or no); or a holdings table"


def fund_function(required: str, optional: str, **helps: str) -> Callable[[Callable[..., R]], Callable[..., R]]:
    """The worksheet function has these arguments. The Python one gets the fund they describe, and its own by name."""
    return _declare(required, f"{optional} {ADDED}", read_fund, helps)


def rates_function(required: str, optional: str, **helps: str) -> Callable[[Callable[..., R]], Callable[..., R]]:
    """Likewise for S1 alone, where `bonds` are all the holdings that there are."""

    def read(arguments: dict[str, object]) -> Fund:
        holdings = read_bonds(arguments.pop("bonds", None)).actual
        return read_fund(arguments, holdings)

    return _declare(required, optional, read, {"bonds": _BONDS} | helps)


def _declare(
    required: str, optional: str, read: Callable[[dict[str, object]], Fund], helps: dict[str, str]
) -> Callable[[Callable[..., R]], Callable[..., R]]:
    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    signature = inspect.Signature(
        [inspect.Parameter(name, kind) for name in required.split()]
        + [inspect.Parameter(name, kind, default=None) for name in optional.split()]
    )
    names, fewest = tuple(signature.parameters), len(required.split())

    def declare(function: Callable[..., R]) -> Callable[..., R]:
        own = list(inspect.signature(function).parameters)[1:]

        @wraps(function)
        def call(*args: object, **kwargs: object) -> R:
            # Excel passes every argument by position, and binding would cost a quarter of SCR_S1's time.
            if not kwargs and fewest <= len(args) <= len(names):
                arguments = dict(zip(names, args, strict=False))
            else:
                arguments = signature.bind(*args, **kwargs).arguments
            others = {name: arguments.pop(name, None) for name in own}
            return function(read(arguments), **others)

        call.__dict__["__signature__"] = signature
        shared = {name: argument.help for name, argument in FUND_ARGUMENTS.items()}
        return worksheet_function(**shared | helps)(call)

    return declare
