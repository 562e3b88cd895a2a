"""Whether a published table's total follows from its buffers."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pension_udfs.errors import InputError, Problems
from pension_udfs.regimes import SCENARIOS, Regime
from pension_udfs.standard.aggregation import aggregate, check_buffers, euler_shares

TOLERANCE_IN_LAST_DIGITS = 2
_FINEST_PRINTED_DIGIT = 5e-7
_OTHER_UNIT = 20  # a total this many times too large or too small is not in the unit of its buffers


class PrintedTotal(NamedTuple):
    """An amount under the buffers that may be their total."""

    row: int
    label: str
    value: float
    last_digit: float
    add_on: float = 0.0  # what stands above it to be added outside the square root, such as a members' buffer
    add_on_rows: tuple[int, ...] = ()
    is_called_total: bool = True
    says_required: bool = False  # called the required capital, which a plain sum of buffers is not
    names_a_mix: bool = False  # the total for the strategic mix may stand under the buffers of the actual one
    may_hold_provisions: bool = False


class PrintedColumn(NamedTuple):
    heading: str
    buffers: Mapping[str, float]
    last_digit: float
    percent: bool
    totals: tuple[PrintedTotal, ...] = ()
    diversification: float = 0.0  # as printed, without its sign
    provisions: tuple[float, ...] = ()
    doubts: tuple[str, ...] = ()  # the reading stands only if a printed total bears it out
    unread_total: str = ""  # why a column that turns out to have no total is refused
    renamed: bool = False  # a risk's number and name disagree, which no addition can settle
    source: str = ""
    first_row: int = 0  # the same for the columns of one table

    @property
    def size(self) -> float:
        return math.fsum(self.buffers.values())

    @property
    def is_unrounded(self) -> bool:
        """Calculated in a spreadsheet, so that its last digit says nothing about its precision."""
        return self.last_digit < _FINEST_PRINTED_DIGIT

    @property
    def has_total(self) -> bool:
        return any(total.is_called_total for total in self.totals)

    def is_near(self, value: float) -> bool:
        """Of the size that a total of these buffers has."""
        return max(self.buffers.values()) / 2 <= value <= 1.5 * self.size

    def adds_up_to(self, total: PrintedTotal, less: float = 0.0) -> bool:
        """By plain addition, in which each row can be half a digit off."""
        digits = max(TOLERANCE_IN_LAST_DIGITS, (sum(map(bool, self.buffers.values())) + 2) / 2)
        gap = min(abs(self.size - less + add_on - total.value) for add_on in (total.add_on, 0.0))
        return gap <= digits * total.last_digit * (1 + 1e-9)


class Verdict(NamedTuple):
    column: PrintedColumn
    scenario: str
    root: float  # the square-root formula
    add_on: float
    shares: Mapping[str, float]
    printed: PrintedTotal | None
    fitting: tuple[str, ...]  # the rate scenarios under which the printed total follows
    notes: tuple[str, ...]

    @property
    def total(self) -> float:
        return self.root + self.add_on

    @property
    def rows_used(self) -> set[int]:
        """Of the rows under the buffers."""
        if self.printed is None:
            return set()
        return {self.printed.row, *(self.printed.add_on_rows if self.add_on else ())}


def judge(column: PrintedColumn, regime: Regime, scenario: str | None) -> Verdict:
    check_buffers(column.buffers, regime, column.heading)
    roots = {name: aggregate(column.buffers, regime, name) for name in SCENARIOS}
    printed = _printed_total(column, roots)
    _require_borne_out(column, printed, roots)
    allowed = {name: root for name, root in roots.items() if scenario in (None, name)}
    fits = _fits(printed, allowed) if printed else {}
    chosen = next(iter(fits or allowed))
    add_on = fits.get(chosen, printed.add_on if printed else 0.0)
    shares = euler_shares(column.buffers, regime, chosen)
    return Verdict(column, chosen, roots[chosen], add_on, shares, printed, tuple(fits), _notes(column, printed, roots))


def _fits(total: PrintedTotal, roots: Mapping[str, float]) -> dict[str, float]:
    """The scenarios that give a total, each with the add-on that it takes."""
    tolerance = TOLERANCE_IN_LAST_DIGITS * total.last_digit * (1 + 1e-9)
    for add_on in (total.add_on, 0.0):
        if fits := {name: add_on for name, root in roots.items() if abs(root + add_on - total.value) <= tolerance}:
            return fits
    return {}


def _printed_total(column: PrintedColumn, roots: Mapping[str, float]) -> PrintedTotal | None:
    """The first total that is no plain sum decides, so that a right one further down cannot hide a wrong one."""
    called = [t for t in column.totals if t.is_called_total and (_fits(t, roots) or not column.adds_up_to(t))]
    near = [total for total in called if column.is_near(total.value - total.add_on) or _fits(total, roots)]
    fitting = [total for total in near if _fits(total, roots)]
    if fitting and (near[0] is fitting[0] or near[0].names_a_mix):
        return next((total for total in reversed(fitting) if any(_fits(total, roots).values())), fitting[0])
    if near:
        return near[0]
    less_provisions = [t._replace(value=round(t.value - amount, 9)) for t in called for amount in _provisions(column)]
    if found := next((total for total in less_provisions if _fits(total, roots)), None):
        return found
    less = column.diversification
    if found := next((total for total in less_provisions if less and column.adds_up_to(total, less)), None):
        return found
    wrong = [total for total in called if not _holds_provisions(total, column)]
    if wrong and column.size / _OTHER_UNIT < wrong[0].value < column.size * _OTHER_UNIT:
        return wrong[0]
    found = next((total for total in column.totals if _fits(total, roots)), None)
    if called and not found:
        raise InputError(
            f"{column.source}, row {called[0].row}, {column.heading}: '{called[0].label}' cannot be the total of these"
            " buffers; it is in another unit, or holds the provisions too. Leave the row out, or give the total"
        )
    return found


def _provisions(column: PrintedColumn) -> tuple[float, ...]:
    """In a column of percentages they are 100%, whether printed or not."""
    return (*column.provisions, 1.0) if column.percent else (*column.provisions, *[100.0] * ("%" in column.heading))


def _holds_provisions(total: PrintedTotal, column: PrintedColumn) -> bool:
    above_provisions = any(column.is_near(total.value - amount) for amount in _provisions(column))
    return total.value > column.size and (total.may_hold_provisions or above_provisions)


def _require_borne_out(column: PrintedColumn, printed: PrintedTotal | None, roots: Mapping[str, float]) -> None:
    """A doubtful reading needs the table's own addition to come out or, if it prints none, its total to follow."""
    if printed and column.diversification and not column.renamed:
        borne_out = column.adds_up_to(printed, less=column.diversification)
    else:
        borne_out = printed is not None and bool(_fits(printed, roots))
    problems = Problems()
    for doubt in () if borne_out else column.doubts:
        problems.add(doubt)
    if column.unread_total and not printed:
        problems.add(column.unread_total)
    problems.raise_any()
    sums = [total for total in column.totals if total.is_called_total]
    if sums and not printed and not column.diversification:
        raise InputError(
            f"{column.source}, row {sums[0].row}, {column.heading}: '{sums[0].label}' is the plain sum of the amounts,"
            " so they may be shares of the required capital; if they are buffers, call the row Subtotal"
        )


def _notes(column: PrintedColumn, printed: PrintedTotal | None, roots: Mapping[str, float]) -> tuple[str, ...]:
    # A doubt is worded as a refusal, with its remedy after a semicolon.
    notes = [f"{doubt.partition('; write')[0]}; the printed total bears out the reading" for doubt in column.doubts]
    if printed is None:
        implied = PrintedTotal(0, "", column.size - column.diversification, column.last_digit)
        if column.diversification and not any(column.adds_up_to(implied, column.size - r) for r in roots.values()):
            notes.append(f"{column.source}, {column.heading}: the printed diversification does not follow")
        return tuple(notes)
    place = f"{column.source}, row {printed.row}, {column.heading}"
    if printed not in column.totals:
        notes.append(f"{place}: '{printed.label}' holds the provisions too, and is checked without them")
    if column.diversification and not column.adds_up_to(printed, less=column.diversification):
        notes.append(f"{place}: the buffers less the printed diversification do not add up to the printed total")
    for total in column.totals:
        is_other = total.is_called_total and total.row != printed.row and column.is_near(total.value)
        if is_other and not column.adds_up_to(total) and not _fits(total, roots):
            notes.append(f"{column.source}, row {total.row}, {column.heading}: '{total.label}' does not follow")
    return tuple(notes)


def holds_shares(column: PrintedColumn, columns: Sequence[PrintedColumn], regime: Regime) -> bool:
    """Shares add up to the total already, and must not be aggregated again."""
    if column.diversification or sum(map(bool, column.buffers.values())) < 2:
        return False
    others = _beside(column, columns)
    roots = {name: aggregate(column.buffers, regime, name) for name in SCENARIOS}
    sums = [total for total in column.totals if column.adds_up_to(total)]
    follows = any(_fits(total, roots) for total in column.totals if total.is_called_total)
    if follows and not sums:
        return False
    if any(_is_euler_of(column, other, regime) for other in others):
        return True
    if follows:
        return False
    # Its plain sum stands in the row where another column has its total after diversification.
    final_rows = {t.row for other in others for t in other.totals if t.is_called_total and not other.adds_up_to(t)}
    is_whole = column.adds_up_to(PrintedTotal(0, "", 1.0 if column.percent else 100.0, column.last_digit))
    return any((t.says_required and t.is_called_total) or t.row in final_rows for t in sums) or (
        is_whole and (column.percent or "%" in column.heading) and bool(others)
    )


def is_unrelated(column: PrintedColumn, columns: Sequence[PrintedColumn], regime: Regime) -> bool:
    """Note numbers or shocks: nothing like the amounts of the columns that have a total, and not totalled like them."""
    totalled = [other for other in _beside(column, columns) if other.has_total]
    if not totalled or column.diversification or any(_is_like(column, other) for other in totalled):
        return False
    if not column.has_total:
        return True
    roots = {name: aggregate(column.buffers, regime, name) for name in SCENARIOS}
    return any(other.diversification for other in totalled) and not any(_fits(total, roots) for total in column.totals)


def _is_like(column: PrintedColumn, other: PrintedColumn) -> bool:
    same_size = other.percent == column.percent and 1 / 3 < column.size / other.size < 3
    return same_size or (column.size > 0 and _is_proportional(column, other.buffers))


def _beside(column: PrintedColumn, columns: Sequence[PrintedColumn]) -> list[PrintedColumn]:
    return [other for other in columns if other is not column and other.first_row == column.first_row and other.size]


def _is_euler_of(column: PrintedColumn, other: PrintedColumn, regime: Regime) -> bool:
    like_shares = any(_is_proportional(column, euler_shares(other.buffers, regime, name)) for name in SCENARIOS)
    return like_shares and not _is_proportional(column, other.buffers)


def _is_proportional(column: PrintedColumn, amounts: Mapping[str, float]) -> bool:
    factor = column.size / (math.fsum(amounts.values()) or 1.0)
    tolerance = TOLERANCE_IN_LAST_DIGITS * column.last_digit * (1 + 1e-9)
    return all(abs(amounts.get(risk, 0) * factor - value) <= tolerance for risk, value in column.buffers.items())
