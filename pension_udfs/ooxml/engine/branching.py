"""IF and its kind, which calculate only the branch that they take."""

from collections.abc import Callable, Container
from functools import partial
from typing import Any, NamedTuple

from pension_udfs.cells.values import ErrorCell
from pension_udfs.ooxml.areas import Area
from pension_udfs.ooxml.engine.sheets import Place
from pension_udfs.ooxml.engine.steps import Step
from pension_udfs.ooxml.engine.values import NOT_AVAILABLE, VALUE, Fault, Grid, Unsure, doubt, each, truth, whole

Contents = Callable[[Place, Area], Any]


class Form(NamedTuple):
    build: Callable[[list[Step], Contents], Step]
    counts: Container[int]
    passes_on: Callable[[int], bool]  # whether the argument at this position may come out as a reference


def _choosing(position_for: Callable[[Any, int], int], steps: list[Step], contents: Contents) -> Step:
    test, branches = steps[0], steps[1:]
    return lambda place: _chosen(position_for, branches, contents, place, test(place))


def _chosen(
    position_for: Callable[[Any, int], int], branches: list[Step], contents: Contents, place: Place, choice: Any
) -> Any:
    def pick(choice: Any, *options: Any) -> Any:
        try:
            return options[position_for(choice, len(options))]
        except Fault as fault:
            return fault.error

    if type(choice) is Grid:
        options = [branch(place) for branch in branches]
        values = [contents(place, option) if type(option) is Area else option for option in options]
        return each(lambda *items: _filled(pick(*items)), choice, *values)
    try:
        position = position_for(choice, len(branches))
    except Fault as fault:
        return fault.error
    return branches[position](place)


def _filled(value: Any) -> Any:
    if value is None:
        doubt("it passes a blank through an array, which may make it 0")
        return 0.0
    return value


def _if(steps: list[Step], contents: Contents) -> Step:
    steps = [*steps, lambda place: False]
    test, if_true, if_false = steps[:3]

    def choose(place: Place) -> Any:
        choice = test(place)
        if choice is True:
            return if_true(place)
        if choice is False:
            return if_false(place)
        return _chosen(_position_of_truth, [if_true, if_false], contents, place, choice)

    return choose


def _position_of_truth(choice: Any, count: int) -> int:
    return 0 if choice is True else 1 if choice is False else 1 - truth(choice)


def _position(choice: Any, count: int) -> int:
    if not 1 <= (position := whole(choice)) <= count:
        raise Fault(VALUE)
    return position - 1


def _catching(is_caught: Callable[[Any], bool], steps: list[Step], contents: Contents) -> Step:
    attempt, fallback = steps

    def catch(place: Place) -> Any:
        value = attempt(place)
        if type(value) is not Grid:
            return fallback(place) if is_caught(value) else value
        return each(lambda item, other: _filled(other if is_caught(item) else item), value, fallback(place))

    return catch


def _ifs(steps: list[Step], contents: Contents) -> Step:
    def first_true(place: Place) -> Any:
        for test, branch in zip(steps[::2], steps[1::2], strict=True):
            if type(choice := test(place)) is Grid:
                raise Unsure("IFS is given an array where it takes one value")
            try:
                if truth(choice):
                    return branch(place)
            except Fault as fault:
                return fault.error
        return NOT_AVAILABLE

    return first_true


def _is_error(value: Any) -> bool:
    return type(value) is ErrorCell


BRANCHING = {
    "IF": Form(_if, (2, 3), lambda position: position > 0),
    "CHOOSE": Form(partial(_choosing, _position), range(2, 256), lambda position: position > 0),
    "IFS": Form(_ifs, range(2, 256, 2), lambda position: position % 2 == 1),
    "IFERROR": Form(partial(_catching, _is_error), (2,), lambda _: False),
    "IFNA": Form(partial(_catching, lambda value: _is_error(value) and value == NOT_AVAILABLE), (2,), lambda _: False),
}
