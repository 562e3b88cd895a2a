"""Members, row by row, into cohorts. No message says more of a member than the row's number."""

import datetime
import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from pension_udfs import limits
from pension_udfs.cells.account import HEADER, TITLE, TOTAL, Account, unexplained_total
from pension_udfs.cells.kinds import AMOUNT, DATE, LARGEST, SHARE, Choice, Kind, Quantity, one_of
from pension_udfs.cells.numbers import NOT_AS_STATED, NumberStyle, spell_out
from pension_udfs.cells.table import Row, Table, cell_at, optional
from pension_udfs.cells.values import Unreadable, error_text, is_blank, plain, quoted, text_of
from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.records import Column, Header, filler_reason, find_header, heading_of
from pension_udfs.inputs.remarks import texts_above
from pension_udfs.liabilities.members import POWERS, TIMINGS, Basis, Cohort
from pension_udfs.liabilities.mortality import MortalityTable
from pension_udfs.numerics import Floats

OLDEST_MEMBER = 120
# A retirement age is kept to 1/300 of a year: whole months and hundredths stay exact, and the cohorts stay few.
_STEPS_IN_A_YEAR = 300
_YEARS_AND_MONTHS = re.compile(
    r"(\d\d) ?(?:j|jr|jaar|y|years?)(?: en | and | ?)(?:(\d|1[01]) ?(?:m|mnd|maand(?:en)?|months?))?"
)
_NOT_YEARLY_EUROS = re.compile(r"maand|month|\bp m\b|\bmnd\b|kwartaal|quarter|week|\b1 ?000\b|duizend|thousand|\bmln\b")
# A title may name the month or the quarter of the file itself, so it needs plainer words than a heading.
_TITLE_OF_OTHER_UNIT = re.compile(
    r"per (maand|month|kwartaal|quarter|week)\b(?! ?(\d|eind|ultimo|end))|maand(bedrag|uitkering|pensioen)"
    r"|monthly (amount|pension|benefit)|\bx (eur )?1 ?000\b|\bin (duizend|thousand)"
)
# Columns that are not read, although they bear on the payments.
_BEARS_ON_PAYMENTS = re.compile(
    r"(?<!fonds)pensioen\b|\bpension$|\b(t?op|[bt]?pp|[bt]?np|wzp|aop)\b|uitkering|frequen|overl(ijden|eden)|death"
    r"|deceased|pensioen ?(ingangs)?datum|retirement date"
)
_IN_DOUBT = "its decimal mark is in doubt; give --decimal comma or --decimal point"
_SUBTOTAL = re.compile(r"(sub|tussen|eind|grand) ?tota(al|l|len|ls)\b.*")
_TOTAL_OR_NAME = re.compile(r"totals?|tota(al|len)\b.*")
_LARGEST_NAMED_TOTAL = 250_000  # euros a year, for a member who may just be called Total


class _RetirementAge(Quantity):
    """Also as '67 jaar en 3 maanden'."""

    def number(self, cell: object, style: NumberStyle) -> float:
        if isinstance(cell, str) and (age := _YEARS_AND_MONTHS.fullmatch(text_of(cell).lower())):
            return int(age[1]) + int(age[2] or 0) / 12
        return super().number(cell, style)


RETIREMENT_AGE = _RetirementAge(40, 80)
TIMING = one_of(*TIMINGS)
AGE_GAP = Quantity(-20, 20, whole=True)
EXPERIENCE = Quantity(0.1, 3, fraction=True)
TREND_VOLATILITY = Quantity(0, 0.05, fraction=True)
SEX = Choice(
    "male or female", {"male": "m|man|men|mannen|mannelijk", "female": "f|v|w|woman|women|vrouw|vrouwen|vrouwelijk"}
)
STATUS = Choice(
    "a status (active, deferred, retired or survivor)",
    {
        "active": "actief|actieve|actieven|deelnemer|actieve deelnemer|disabled|arbeidsongeschikt",
        "deferred": "slaper|slapers|gewezen|gewezen deelnemer|premievrij",
        "retired": "pensioner|gepensioneerd|gepensioneerde|gepensioneerden|retiree"
        "|ingegaan op|ingegaan ouderdomspensioen",
        "survivor": "partner|widow|widower|nabestaande|nabestaanden|weduwe|weduwnaar"
        "|ingegaan pp|ingegaan np|ingegaan partnerpensioen|ingegaan nabestaandenpensioen",
    },
)
MEMBER_COLUMNS = (
    Column("status", STATUS, "deelnemersstatus", True),
    Column("sex", SEX, "gender|geslacht", True),
    Column("birth_date", DATE, "date of birth|birthdate|dob|geboortedatum", unlike="partner"),
    Column("age", Quantity(0, OLDEST_MEMBER), "leeftijd", unlike="partner"),
    Column("retirement_age", RETIREMENT_AGE, "pension age|pensioenleeftijd|pensioenrichtleeftijd"),
    Column(
        "old_age_pension",
        AMOUNT,
        "old age|pension|accrued pension|accrued old age pension|ouderdomspensioen|opgebouwd ouderdomspensioen|op",
        True,
    ),
    Column(
        "partner_pension",
        AMOUNT,
        "partner's pension|accrued partner pension|partnerpensioen|opgebouwd partnerpensioen"
        "|nabestaandenpensioen|pp|np|latent pp|latent np|latent partnerpensioen|latent nabestaandenpensioen",
    ),
    Column(
        "count",
        Quantity(0, LARGEST),
        "members|aantal",
        unlike=r"country|account|discount|^member( id| nr| no)?$|kinderen|jaren|uren",
    ),
)
KEY_COLUMNS = ("status", "sex", "birth_date", "age", "retirement_age")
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


def amount_positions(header: Header) -> dict[str, int]:
    return {name: index for name, index in header.positions.items() if name not in KEY_COLUMNS}


def member_header(head: Table, census: Census) -> Header:
    try:
        header = find_header(head, MEMBER_COLUMNS)
    finally:
        head.notes.clear()  # a member file's other columns are not ours to mention
    if header is None:
        raise InputError(f"{head.name}: no header row names the columns (status, sex, age, old_age_pension, ...)")
    for name, index in amount_positions(header).items():
        if _NOT_YEARLY_EUROS.search(plain(text_of(header.cells[index]))):
            raise InputError(f"{head.place(header.number, name)}: its heading names another unit than euros a year")
    if any(_TITLE_OF_OTHER_UNIT.search(plain(title)) for title in texts_above(head, header.number)):
        raise InputError(f"{head.name}: its title names another unit than euros a year")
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
                cohort, sums = self._member(row)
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
        pensions = sum(sums[1] + sums[2] for sums in self.sums.values())
        notes = unexplained_total(self.name, self.printed_totals, pensions, self.account.read)
        cohorts = {cohort: np.array(sums) for cohort, sums in self.sums.items()}
        return Members(cohorts, self.header, self.account, [*notes, *self._unread(), self.account.note(self.name)])

    def _unread(self) -> list[str]:
        others = (cell for index, cell in enumerate(self.header.cells) if index not in self.header.positions.values())
        names = [quoted(cell) for cell in others if _BEARS_ON_PAYMENTS.search(heading_of(cell))]
        return [f"{self.name}: the payments take no account of {', '.join(names)}"] if names else []

    def _member(self, row: Row) -> tuple[Cohort, list[float]]:
        at = self.header.positions
        if len(row) > len(self.header.cells) and self._is_shifted(row):
            raise Unreadable("has more cells than there are columns")
        retirement = cell_at(row, at["retirement_age"]) if "retirement_age" in at else None
        age = self._age(cell_at(row, at[self.age_column]))
        cohort, survivor = self._cohort(age, cell_at(row, at["status"]), cell_at(row, at["sex"]), retirement)
        own, partner = self._amount(row, "old_age_pension", 0), self._amount(row, "partner_pension", 0)
        count = self._amount(row, "count", 1)
        if _is_called_total(row, count * (own + partner)):
            raise Unreadable("is labelled as a total, but filled in as a member; delete the row or the label")
        if survivor:
            if own and partner:
                raise Unreadable("a survivor has one pension, and this row has two")
            own, partner = own + partner, 0.0
        return cohort, [count * own**i * partner**j for i, j in self.census.powers]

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
        elif reason := filler_reason(row, self.header, self.header.positions["status"]):
            self.account.aside[number] = reason
            if reason == TOTAL:
                self._keep_total(number, row)
        else:
            self.problems.add(f"{self.name}, row {number}, {cause}")

    def _keep_total(self, number: int, row: Row) -> None:
        # A total such as 1.012.400 may be all that shows --decimal to be wrong for this file.
        for column, index in amount_positions(self.header).items():
            cell = cell_at(row, index)
            if isinstance(cell, str) and self.style.contradicts(spell_out(cell)):
                self.problems.add(f"{self.name}, row {number}, {column}: {NOT_AS_STATED}")
        if "count" not in self.header.positions:
            with suppress(Unreadable):
                pensions = (self._amount(row, column, 0) for column in ("old_age_pension", "partner_pension"))
                self.printed_totals[number] = sum(pensions)


def _has_three_decimals(cell: object, style: NumberStyle) -> bool:
    """Where that could be a thousands separator instead."""
    if not isinstance(cell, str) or cell.strip()[-4:-3] not in (".", ","):
        return False
    written = spell_out(cell)
    return written is not None and written.doubtful_mark == style.mark != ""


def _is_called_total(row: Row, pensions: float) -> bool:
    labels = [plain(cell) for cell in row if isinstance(cell, str) and "ota" in cell.lower()]
    is_large = pensions > _LARGEST_NAMED_TOTAL
    return any(_SUBTOTAL.fullmatch(label) or (is_large and _TOTAL_OR_NAME.fullmatch(label)) for label in labels)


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
