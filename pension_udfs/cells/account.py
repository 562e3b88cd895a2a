"""What became of each row of a table: read, or left aside for a reason."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

TITLE, HEADER, TOTAL, FOOTNOTE = "title", "header", "total", "footnote"
_MOST_RUNS_SHOWN = 4
_MOST_ROUNDING = 0.005  # of a total


@dataclass
class Account:
    """Blank rows count on neither side."""

    read: int = 0
    aside: dict[int, str] = field(default_factory=dict)  # the reason, by row number

    def rows_aside_as(self, reason: str) -> list[int]:
        return sorted(number for number, why in self.aside.items() if why == reason)

    def note(self, name: str) -> str:
        reasons = dict.fromkeys(self.aside[number] for number in sorted(self.aside))
        aside = "; ".join(f"{row_list(self.rows_aside_as(reason))} ({reason})" for reason in reasons)
        counted = f"{name}: read {self.read:,} row{'s' * (self.read != 1)}"
        return f"{counted} and left aside {len(self.aside):,}: {aside}" if aside else counted


def consecutive(numbers: Sequence[int]) -> list[list[int]]:
    """Ascending numbers, in runs without a gap."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return runs


def row_list(numbers: Sequence[int]) -> str:
    """Ascending row numbers in short, as in 'rows 1-3, 7'."""
    runs = consecutive(numbers)
    shown = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:_MOST_RUNS_SHOWN])
    more = sum(map(len, runs[_MOST_RUNS_SHOWN:]))
    return f"row{'s' * (len(numbers) > 1)} {shown}" + (f" and {more:,} more" if more else "")


def is_about(printed: float, total: float, count: int) -> bool:
    """Whether rounding `count` rows to whole units can explain the difference."""
    return abs(printed - total) <= min(math.sqrt(count), _MOST_ROUNDING * abs(total))


def unexplained_total(name: str, printed: Mapping[int, float], total: float, count: int) -> list[str]:
    """A note if the total rows, by row number, do not bear out the `total` of the `count` rows that were read."""
    # One of them is the grand total, or all are subtotals.
    if not printed or any(is_about(value, total, count) for value in (*printed.values(), sum(printed.values()))):
        return []
    last = max(printed)
    return [
        f"{name}, row {last}: the total is {printed[last]:,.2f}, but the rows that were read add up to {total:,.2f};"
        " is a row missing, or a subtotal counted?"
    ]
