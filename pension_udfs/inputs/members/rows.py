"""Members, row by row, into cohorts. No message says more of a member than the row's number."""

import datetime
import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from pension_udfs import limits
from pension_udfs.cells.account import FOOTNOTE, HEADER, TITLE, TOTAL, Account, row_list, unexplained_total
from pension_udfs.cells.kinds import DATE, SHARE, Kind, Quantity, one_of
from pension_udfs.cells.numbers import NOT_AS_STATED, NumberStyle, spell_out
from pension_udfs.cells.table import Row, Table, cell_at, optional
from pension_udfs.cells.values import Unreadable, error_text, is_blank, text_of
from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.members.fields import (
    MEMBER_COLUMNS,
    OLDEST_MEMBER,
    PENSION_COLUMNS,
    RETIREMENT_AGE,
    amount_positions,
)
from pension_udfs.inputs.members.fillers import (
    count_in_label,
    has_nothing_personal,
    is_surely_total,
    printed_count,
    reason_aside,
    total_labels,
    why_refused,
)
from pension_udfs.inputs.members.headings import (
    OTHER_UNIT,
    check_headings,
    check_titles,
    columns_of_others,
    remark_names_other_unit,
    starting_age_notes,
)
from pension_udfs.inputs.members.unread import Findings, UnreadColumns
from pension_udfs.inputs.records import Header, find_header, locate_header
from pension_udfs.liabilities.members import POWERS, TIMINGS, Basis, Cohort
from pension_udfs.liabilities.mortality import MortalityTable
from pension_udfs.numerics import Floats

# A retirement age is kept to 1/300 of a year: whole months and hundredths stay exact, and the cohorts stay few.
_STEPS_IN_A_YEAR = 300
_IN_DOUBT = "its decimal mark is in doubt; give --decimal comma or --decimal point"
TIMING = one_of(*TIMINGS)
AGE_GAP = Quantity(-20, 20, whole=True)
EXPERIENCE = Quantity(0.1, 3, fraction=True)
TREND_VOLATILITY = Quantity(0, 0.05, fraction=True)
_KINDS = {column.name: column.kind for column in MEMBER_COLUMNS}


@dataclass(frozen=True)
class Census:
    """How rows become cohorts."""

    date: datetime.date | None = None
    retirement_age: float | None = None  # for rows that have none
    powers: tuple[tuple[int, int], ...] = POWERS

    @property
    def first_year(self) -> int | None:
        """The calendar year that most of the first projection year falls in."""
        return self.date.year + (self.date.month > 6) if self.date else None


def nearest_year(years: float) -> int:
    return math.floor(years + 0.5)


def member_header(head: Table, census: Census) -> Header:
    header = locate_header(head, MEMBER_COLUMNS)
    try:
        header = header and find_header(head, MEMBER_COLUMNS, columns_of_others(header.cells))
    finally:
        head.notes.clear()  # a member file's other columns are not ours to mention
    if header is None:
        raise InputError(f"{head.name}: no header row names the columns (status, sex, age, old_age_pension, ...)")
    header = _with_one_age_column(head, header, census)
    check_headings(head, header, census.date)
    check_titles(head, header)
    return header


def _with_one_age_column(head: Table, header: Header, census: Census) -> Header:
    if "birth_date" in header.positions and (census.date or "age" not in header.positions):
        if census.date is None:
            raise InputError(f"{head.name}: birth dates need the valuation date (--date)")
        return header._replace(positions={name: i for name, i in header.positions.items() if name != "age"})
    if "age" not in header.positions:
        raise InputError(f"{head.place(header.number)}: the header has no column 'age' or 'birth_date'")
    return header._replace(positions={name: i for name, i in header.positions.items() if name != "birth_date"})


def amount_style(cells: Callable[[], Iterable[object]], decimal: str | None) -> NumberStyle:
    """Amounts without any mark leave --decimal nothing to settle, so the ages are not held to it either."""
    has_marks = (isinstance(cell, str) and ("." in cell or "," in cell) for cell in cells())
    return NumberStyle(cells, decimal if decimal and any(has_marks) else None)


def read_cell(name: str, cell: object, style: NumberStyle) -> Any:
    """Raises Unreadable without the cell's content."""
    kind = _KINDS[name]
    if is_blank(cell):
        raise Unreadable(f"{name}: is empty" + ("; write 0 where there is none" if name.endswith("pension") else ""))
    try:
        return kind.read(cell, style)
    except Unreadable as cause:
        if error_text(cell):
            raise Unreadable(f"{name}: {cause}") from None
        if "--decimal" in str(cause):
            doubt = NOT_AS_STATED if style.stated else _IN_DOUBT
            raise Unreadable(f"{name}: {doubt}") from None
        what = f"a number, {kind.limits}" if isinstance(kind, Quantity) else getattr(kind, "what", "a day-first date")
        raise Unreadable(f"{name}: is not {what}") from None


def age_of(name: str, cell: object, census: Census, style: NumberStyle) -> int:
    value = read_cell(name, cell, style)
    years = (census.date - value).days / 365.25 if name == "birth_date" else value
    if not 0 <= years <= OLDEST_MEMBER:
        raise Unreadable(f"{name}: is after the valuation date, or more than {OLDEST_MEMBER} years before it")
    return nearest_year(years)


def cohort_of(
    age: int, status: object, sex: object, retirement: object, census: Census, style: NumberStyle
) -> tuple[Cohort, bool]:
    """The cohort, and whether its members are surviving partners."""
    state, male = read_cell("status", status, style), read_cell("sex", sex, style) == "male"
    if state in ("retired", "survivor"):
        return Cohort(age, male, 0), state == "survivor"
    if is_blank(retirement) and census.retirement_age is None:
        raise Unreadable("retirement_age: is empty; fill it in, or give --retirement-age")
    retires = census.retirement_age if is_blank(retirement) else read_cell("retirement_age", retirement, style)
    steps = round(((retires or 0) - age) * _STEPS_IN_A_YEAR)
    return Cohort(age, male, max(steps, 0) / _STEPS_IN_A_YEAR), False


class Members(NamedTuple):
    cohorts: dict[Cohort, Floats]
    header: Header
    account: Account
    notes: list[str]


class Tally:
    """Sums members by cohort. Each row that it is given is counted, left aside for a reason, or refused."""

    def __init__(self, name: str, header: Header, census: Census, style: NumberStyle, width: int = 0) -> None:
        """`width` is the usual number of cells in a line of text."""
        self.name, self.header, self.census, self.style = name, header, census, style
        self._width = max(width, len(header.cells))
        self.account, self.problems = Account(), Problems()
        self.sums: dict[Cohort, list[float]] = {}
        self.printed_totals: dict[int, float] = {}
        self._printed_counts: dict[int, int] = {}
        self._named_total: list[int] = []  # the rows of members that may be totals
        self.unread, self.findings = UnreadColumns(name, header, census.date), Findings()
        self.age_column = "age" if "age" in header.positions else "birth_date"
        self._age = lru_cache(100_000, typed=True)(partial(age_of, self.age_column, census=census, style=style))
        self._cohort = lru_cache(100_000, typed=True)(partial(cohort_of, census=census, style=style))

    def add_sums(self, cohort: Cohort, sums: Sequence[float], rows: int = 1) -> None:
        totals = self.sums.setdefault(cohort, [0.0] * len(sums))
        for index, value in enumerate(sums):
            totals[index] += value
        self.account.read += rows

    def add_rows(self, rows: Iterable[tuple[int, Row]], progress: Callable[[int], None] = lambda rows: None) -> None:
        for number, row in rows:
            if number > limits.MEMBER_ROWS + self.header.number:
                raise InputError(f"{self.name}: has more than {limits.MEMBER_ROWS:,} members")
            if number % 100_000 == 0:
                progress(number)
            try:
                cohort, sums = self._member(number, row)
            except Unreadable as cause:
                self._leave_aside(number, row, cause)
                continue
            if number < self.header.number:
                self.problems.add(f"{self.name}, row {number}: stands above the header; move it below")
            self.add_sums(cohort, sums)

    def members(self) -> Members:
        self.problems.raise_any()
        if not self.sums:
            raise InputError(f"{self.name}: has no members")
        self.unread.check_one_date(self.findings)
        notes = [
            *self._notes_on_totals(),
            *self.unread.notes(self.findings),
            *starting_age_notes(self.name, self.header),
            self.account.note(self.name),
        ]
        cohorts = {cohort: np.array(sums) for cohort, sums in self.sums.items()}
        return Members(cohorts, self.header, self.account, notes)

    def _notes_on_totals(self) -> list[str]:
        pensions = sum(sums[1] + sums[2] for sums in self.sums.values())
        notes = unexplained_total(self.name, self.printed_totals, pensions, self.account.read)
        if self._named_total:
            notes.append(f"{self.name}, {row_list(self._named_total)}: counted as members, though a cell says 'total'")
        # One count is of the whole file, or each is of a page. Rows of cohorts have more members than rows.
        counts = self._printed_counts.values()
        read = {self.account.read, round(sum(sums[0] for sums in self.sums.values()))}
        if counts and read.isdisjoint([*counts, sum(counts)]):
            last = max(self._printed_counts)
            notes.append(
                f"{self.name}, row {last}: counts {self._printed_counts[last]:,}, but {self.account.read:,} were read;"
                " is a row missing?"
            )
        return notes

    def _member(self, number: int, row: Row) -> tuple[Cohort, list[float]]:
        at = self.header.positions
        if len(row) > len(self.header.cells) and self._is_shifted(row):
            raise Unreadable("has more cells than there are columns")
        retirement = cell_at(row, at["retirement_age"]) if "retirement_age" in at else None
        age = self._age(cell_at(row, at[self.age_column]))
        cohort, survivor = self._cohort(age, cell_at(row, at["status"]), cell_at(row, at["sex"]), retirement)
        own, partner = self._amount(row, "old_age_pension", 0), self._amount(row, "partner_pension", 0)
        count = self._amount(row, "count", 1)
        if survivor:
            if own and partner:
                raise Unreadable("a survivor has one pension, and this row has two")
            own, partner = own + partner, 0.0
        self.unread.check_currency(row)
        self._check_labels(number, row, count * (own + partner))
        self.unread.look_at(number, row, age, self.findings)
        return cohort, [count * own**i * partner**j for i, j in self.census.powers]

    def _check_labels(self, number: int, row: Row, pensions: float) -> None:
        labels = total_labels(row)
        if any(is_surely_total(label, pensions) for label in labels):
            raise Unreadable("is labelled as a total, but filled in as a member; delete the row or the label")
        if labels:
            self._named_total.append(number)

    def _is_shifted(self, row: Row) -> bool:
        """A stray separator pushes the last cell out, or an amount into a last column that is usually empty."""
        last = len(self.header.cells) - 1
        if not all(map(is_blank, row[last + 1 :])):
            return True
        is_unread = last not in self.header.positions.values()
        return len(row) > self._width and is_unread and spell_out(text_of(row[last])) is not None

    def _amount(self, row: Row, column: str, absent: float) -> float:
        index = self.header.positions.get(column)
        if index is None:
            return absent
        cell = cell_at(row, index)
        if _has_three_decimals(cell, self.style) and self.style.doubts_three_decimals:
            raise Unreadable(f"{column}: {_IN_DOUBT}")
        return float(read_cell(column, cell, self.style))

    def _leave_aside(self, number: int, row: Row, cause: Unreadable) -> None:
        if all(map(is_blank, row)):
            return
        if number <= self.header.number:
            self.account.aside[number] = HEADER if number == self.header.number else TITLE
            self._keep_count(number, printed_count(row))
            return
        reason = reason_aside(row, self.header)
        is_remark = reason == FOOTNOTE or (reason is None and has_nothing_personal(row, self.header))
        if is_remark and remark_names_other_unit(row):
            self.problems.add(f"{self.name}, row {number}: {OTHER_UNIT}")
        elif reason is None:
            self.problems.add(f"{self.name}, row {number}, {why_refused(row, self.header, str(cause))}")
        else:
            self.account.aside[number] = reason
        if reason == TOTAL:
            self._keep_total(number, row)
            self._keep_count(number, count_in_label(row))
        elif reason == FOOTNOTE:
            self._keep_count(number, printed_count(row))

    def _keep_count(self, number: int, count: int | None) -> None:
        if count is not None:
            self._printed_counts[number] = count

    def _keep_total(self, number: int, row: Row) -> None:
        # A total such as 1.012.400 may be all that shows --decimal to be wrong for this file.
        for column, index in amount_positions(self.header).items():
            cell = cell_at(row, index)
            if isinstance(cell, str) and self.style.contradicts(spell_out(cell)):
                self.problems.add(f"{self.name}, row {number}, {column}: {NOT_AS_STATED}")
        if "count" not in self.header.positions:
            with suppress(Unreadable):
                pensions = (self._amount(row, column, 0) for column in PENSION_COLUMNS)
                self.printed_totals[number] = sum(pensions)


def _has_three_decimals(cell: object, style: NumberStyle) -> bool:
    """Where that could be a thousands separator instead."""
    if not isinstance(cell, str) or cell.strip()[-4:-3] not in (".", ","):
        return False
    written = spell_out(cell)
    return written is not None and written.doubtful_mark == style.mark != ""


def usual_width(head: Table, header: Header) -> int:
    widths = Counter(len(row) for number, row in head.filled() if number > header.number)
    return max(widths, key=widths.__getitem__, default=0)


def count_members(
    name: str,
    header: Header,
    rows: Iterable[tuple[int, Row]],
    census: Census,
    style: NumberStyle,
    progress: Callable[[int], None] = lambda rows: None,
    width: int = 0,
) -> Members:
    tally = Tally(name, header, census, style, width)
    tally.add_rows(rows, progress)
    return tally.members()


def read_members(table: Table, census: Census) -> dict[Cohort, Floats]:
    return count_members(table.name, member_header(table, census), table.filled(), census, table.style).cohorts


def read_census(valuation_date: object, retirement_age: object) -> Census:
    return Census(
        optional(valuation_date, DATE, "valuation_date"), optional(retirement_age, RETIREMENT_AGE, "retirement_age")
    )


class Conventions(NamedTuple):
    """As the user gave them; a blank takes the default of `Basis`."""

    timing: object
    partner_share: object
    age_gap: object
    experience: object


def read_basis(tables: tuple[MortalityTable, MortalityTable], census: Census, conventions: Conventions) -> Basis:
    kinds: dict[str, Kind[Any]] = {
        "timing": TIMING,
        "partner_share": SHARE,
        "age_gap": AGE_GAP,
        "experience": EXPERIENCE,
    }
    chosen = {name: optional(cell, kinds[name], name) for name, cell in conventions._asdict().items()}
    return Basis(*tables, census.first_year, **{name: value for name, value in chosen.items() if value is not None})
