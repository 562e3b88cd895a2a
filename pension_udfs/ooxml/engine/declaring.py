"""How a function of the library says what it takes."""

import inspect
from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple, TypeVar


class Whole(Enum):
    """An argument that is not one value. Any other is declared by the function that converts it."""

    RANGE = auto()  # a Grid
    ARRAY = auto()  # a Grid; Excel calculates this argument as an array even in a plain formula
    REFERENCE = auto()  # an Area, whose cells are not read
    SOURCE = auto()  # an Area if it is one, and else as ARRAY


RANGE, ARRAY, REFERENCE, SOURCE = Whole
Parameter = Whole | Callable[[Any], Any]
Body = TypeVar("Body", bound=Callable[..., Any])


class Function(NamedTuple):
    body: Callable[..., Any]
    fixed: Sequence[Parameter]
    repeated: Sequence[Parameter]
    fewest: int
    defaults: Sequence[Any]
    takes_place: bool  # the body's first argument is the formula's Place
    spreads: bool  # given an array for one value, it gives an array
    gaps_are_defaults: bool  # else the gap in F(1,,3) is a blank

    def parameters(self, count: int) -> list[Parameter] | None:
        """None if the function does not take that many arguments."""
        extra = count - len(self.fixed)
        if count < self.fewest or (extra > 0 and (not self.repeated or extra % len(self.repeated))):
            return None
        return [*self.fixed, *list(self.repeated) * max(extra, 0)][:count]


LIBRARY: dict[str, Function] = {}


def function(
    names: str,
    *fixed: Parameter,
    repeated: Sequence[Parameter] = (),
    spreads: bool = True,
    gaps_are_defaults: bool = False,
) -> Callable[[Body], Body]:
    def declare(body: Body) -> Body:
        declared = list(inspect.signature(body).parameters.values())
        takes_place = bool(declared) and declared[0].name == "place"
        defaults = [item.default for item in declared[takes_place:] if item.kind is not item.VAR_POSITIONAL]
        fewest = defaults.count(inspect.Parameter.empty) + len(fixed) - len(defaults)
        for name in names.split():
            LIBRARY[name] = Function(body, fixed, repeated, fewest, defaults, takes_place, spreads, gaps_are_defaults)
        return body

    return declare
