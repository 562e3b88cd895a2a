"""Finding values in a range: what the lookups and the conditional sums share."""

import re
from collections import defaultdict
from functools import lru_cache
from typing import Any

from pension_udfs.ooxml.engine.values import Grid, Unsure, doubt

Key = tuple[type, Any]
_MOST_STARS = 6


def key_of(value: Any) -> Key:
    """Equal for values that Excel finds equal; Python alone takes TRUE for 1."""
    return type(value), value.lower() if type(value) is str else value


def positions(grid: Grid) -> dict[Key, list[int]]:
    """Where each distinct value stands."""
    found = defaultdict(list)
    for position, cell in enumerate(grid.cells):
        kind = type(cell)
        found[kind, cell.lower() if kind is str else cell].append(position)
    return dict(found)


def _by_digits(grid: Grid) -> dict[str, list[float]]:
    found = defaultdict(list)
    for cell in {cell for cell in grid.cells if type(cell) is float}:
        found[f"{cell:.15g}"].append(cell)
    return found


def refuse_near_miss(value: Any, grid: Grid) -> None:
    """The operator = ignores the last bits of a number. Functions that search do not all do so."""
    if type(value) is float and any(other != value for other in grid.derived(_by_digits).get(f"{value:.15g}", ())):
        doubt(f"it searches for {value:.15g} among numbers that differ from it only by rounding noise")


def has_wildcards(text: str) -> bool:
    return "*" in text or "?" in text or "~" in text


@lru_cache(maxsize=1024)
def pattern(text: str) -> re.Pattern[str]:
    """For text in lower case."""
    parts = re.findall(r"~[*?~]|\*+|.", text, re.DOTALL)
    if "~" in parts or sum(part[0] == "*" for part in parts) > _MOST_STARS:
        raise Unsure("it searches with a ~ that escapes nothing, or with many wildcards")
    pieces = (".*?" if part[0] == "*" else "." if part == "?" else re.escape(part[-1]) for part in parts)
    return re.compile("".join(pieces), re.DOTALL)
