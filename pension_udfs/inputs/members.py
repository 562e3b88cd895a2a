"""Members, row by row, into cohorts. No message says more of a member than the row's number."""

import datetime
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np

from pension_udfs import limits
from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.cells import Unreadable, error_text, is_blank
from pension_udfs.inputs.kinds import AMOUNT, DATE, LARGEST, SHARE, Choice, Kind, Quantity, one_of
from pension_udfs.inputs.numbers import NumberStyle
from pension_udfs.inputs.records import Column, Header, find_header, is_filler
from pension_udfs.inputs.table import Row, Table, cell_at, optional
from pension_udfs.liabilities.members import POWERS, TIMINGS, Basis, Cohort
from pension_udfs.liabilities.mortality import MortalityTable
from pension_udfs.numerics import Floats

OLDEST_MEMBER = 120
RETIREMENT_AGE = Quantity(40, 80)
TIMING = one_of(*TIMINGS)
AGE_GAP = Quantity(-20, 20, whole=True)
EXPERIENCE = Quantity(0.1, 3, fraction=True)
TREND_VOLATILITY = Quantity(0, 0.05, fraction=True)
SEX = Choice("male or female", {"male": "m|man|mannelijk", "female": "f|v|w|woman|vrouw|vrouwelijk"})
STATUS = Choice(
    "a status (active, deferred, retired or survivor)",
    {
        "active": "actief|actieve|deelnemer|disabled|arbeidsongeschikt",
        "deferred": "slaper|gewezen|gewezen deelnemer|premievrij",
        "retired": "pensioner|gepensioneerd|gepensioneerde",
        "survivor": "partner|widow|widower|nabestaande|weduwe|weduwnaar",
    },
)
MEMBER_COLUMNS = (
    Column("status", STATUS, "deelnemersstatus", True),
    Column("sex", SEX, "gender|geslacht", True),
    Column("birth_date", DATE, "date of birth|birthdate|dob|geboortedatum"),
    Column("age", Quantity(0, OLDEST_MEMBER), "leeftijd"),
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
        "|nabestaandenpensioen|pp|np",
    ),
    Column("count", Quantity(0, LARGEST), "members|aantal"),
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


def member_header(head: Table, census: Census) -> Header:
    try:
        header = find_header(head, MEMBER_COLUMNS)
    finally:
        head.notes.clear()  # a member file's other columns are not ours to mention
    if header is None:
        raise InputError(f"{head.name}: no header row names the columns (status, sex, age, old_age_pension, ...)")
    if "birth_date" in header.positions and (census.date or "age" not in header.positions):
        if census.date is None:
            raise InputError(f"{head.name}: birth dates need the valuation date (--date)")
        return header._replace(positions={name: i for name, i in header.positions.items() if name != "age"})
    if "age" not in header.positions:
        raise InputError(f"{head.place(header.number)}: the header has no column 'age' or 'birth_date'")
    return header._replace(positions={name: i for name, i in header.positions.items() if name != "birth_date"})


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
            raise Unreadable(f"{name}: its decimal mark is in doubt; give --decimal comma or --decimal point") from None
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
    return Cohort(age, male, max(nearest_year(retires or 0) - age, 0)), False


def count_members(
    name: str,
    header: Header,
    rows: Iterable[tuple[int, Row]],
    census: Census,
    style: NumberStyle,
    progress: Callable[[int], None] = lambda rows: None,
) -> dict[Cohort, Floats]:
    at = header.positions
    age_column = "age" if "age" in at else "birth_date"
    cached_age = lru_cache(100_000, typed=True)(lambda cell: age_of(age_column, cell, census, style))
    cached_cohort = lru_cache(100_000, typed=True)(partial(cohort_of, census=census, style=style))
    problems = Problems()
    sums: dict[Cohort, list[float]] = {}

    def amount(row: Row, column: str, absent: float) -> float:
        return float(read_cell(column, cell_at(row, at[column]), style)) if column in at else absent

    for number, row in rows:
        if number > limits.MEMBER_ROWS + header.number:
            raise InputError(f"{name}: has more than {limits.MEMBER_ROWS:,} members")
        if number % 100_000 == 0:
            progress(number)
        if number <= header.number:
            continue
        try:
            if len(row) > len(header.cells) and not all(map(is_blank, row[len(header.cells) :])):
                raise Unreadable("has more cells than there are columns")
            retirement = cell_at(row, at["retirement_age"]) if "retirement_age" in at else None
            age = cached_age(cell_at(row, at[age_column]))
            cohort, survivor = cached_cohort(age, cell_at(row, at["status"]), cell_at(row, at["sex"]), retirement)
            own, partner = amount(row, "old_age_pension", 0), amount(row, "partner_pension", 0)
            count = amount(row, "count", 1)
            if survivor and own and partner:
                raise Unreadable("a survivor has one pension, and this row has two")
        except Unreadable as cause:
            if not all(map(is_blank, row)) and not is_filler(row, header, at["status"]):
                problems.add(f"{name}, row {number}, {cause}")
            continue
        if survivor:
            own, partner = own + partner, 0.0
        totals = sums.setdefault(cohort, [0.0] * len(census.powers))
        for index, (i, j) in enumerate(census.powers):
            totals[index] += count * own**i * partner**j
    problems.raise_any()
    if not sums:
        raise InputError(f"{name}: has no members")
    return {cohort: np.array(totals) for cohort, totals in sums.items()}


def read_members(table: Table, census: Census) -> dict[Cohort, Floats]:
    return count_members(table.name, member_header(table, census), table.filled(), census, table.style)


def read_census(arguments: Mapping[str, object]) -> Census:
    return Census(
        optional(arguments.get("valuation_date"), DATE, "valuation_date"),
        optional(arguments.get("retirement_age"), RETIREMENT_AGE, "retirement_age"),
    )


def read_basis(tables: tuple[MortalityTable, MortalityTable], census: Census, arguments: Mapping[str, object]) -> Basis:
    kinds: dict[str, Kind[Any]] = {
        "timing": TIMING,
        "partner_share": SHARE,
        "age_gap": AGE_GAP,
        "experience": EXPERIENCE,
    }
    chosen = {name: optional(arguments.get(name), kind, name) for name, kind in kinds.items()}
    return Basis(*tables, census.first_year, **{name: value for name, value in chosen.items() if value is not None})
