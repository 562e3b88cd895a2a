"""Zero curves and cash flows: rows of years and value."""

import datetime
import re
from collections import Counter
from itertools import chain

import numpy as np

from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.cells import HIGHEST_ERROR, Unreadable, error_text, is_blank, plain, quoted, text_of
from pension_udfs.inputs.kinds import DATE, MATURITY, RATE, SIGNED, YEARS, Quantity
from pension_udfs.inputs.numbers import NumberStyle, is_dash, spell_out
from pension_udfs.inputs.records import is_footnote, is_total
from pension_udfs.inputs.table import Row, Table, as_table, cell_at
from pension_udfs.liabilities.curve import Curve, Flows
from pension_udfs.numerics import Floats

_TERM = re.compile(r"([\d.,]+) ?(y|yr|yrs|years?|j|jr|jaar|jaren|(m|mnd|months?|maand|maanden))\.?", re.IGNORECASE)
_TIME_WORDS = re.compile(r"\b(maturit\w*|looptijd\w*|term|termijn|tenor|years?|jaar|jaren|t|time|tijd)\b")
_DATE_WORDS = re.compile(r"\b(date|datum|peildatum|periode|period)\b")
_VALUE_WORDS = re.compile(r"rat|rente|yield|zero|spot|waarde|value|amount|bedrag|flow|stro|uitker|benefit|payment|liab")
_ANY_RATE = Quantity(-25, 25, fraction=True)
HIGHEST_USUAL_RATE = 0.12


class _Term:
    """Years as 1, 1y, 1 jaar or 6m."""

    def __init__(self, kind: Quantity) -> None:
        self.kind = kind

    def read(self, cell: object, style: NumberStyle) -> float:
        if isinstance(cell, str) and (term := _TERM.fullmatch(text_of(cell))):
            cell = YEARS.number(term[1], style) / (12 if term[3] else 1)
        try:
            return self.kind.read(cell, style)
        except Unreadable as cause:
            calendar = re.fullmatch(r"2[01]\d\d", text_of(cell))
            raise Unreadable(f"{cause}{'; count years from the valuation date' if calendar else ''}") from None


def _plain_pairs(table: Table, time: Quantity, value: Quantity) -> tuple[Floats, Floats] | None:
    """The fast path, for two columns of valid numbers. Anything else is for `_pairs` to read or refuse."""
    rows = table.rows
    if not rows or set(map(len, rows)) != {2}:
        return None
    cells = list(chain.from_iterable(rows))
    while cells and cells[-1] is None and cells[-2] is None:
        del cells[-2:]
    if not cells or not set(map(type, cells)) <= {float, int}:
        return None
    try:
        years, values = np.fromiter(cells, float, len(cells)).reshape(-1, 2).T.copy()
    except OverflowError:
        return None
    valid = time.low <= years[0] and years[-1] <= time.high and (years[1:] > years[:-1]).all()
    return (
        (years, values)
        if valid and max(value.low, HIGHEST_ERROR + 1) <= values.min() <= values.max() <= value.high
        else None
    )


def _is_data(cell: object) -> bool:
    if not isinstance(cell, str):
        return cell is not None and not isinstance(cell, datetime.date)
    return bool(spell_out(cell) or _TERM.fullmatch(text_of(cell)) or error_text(cell) or is_dash(cell))


def _date(cell: object) -> datetime.date | None:
    try:
        return DATE.read(cell, NumberStyle())
    except Unreadable:
        return None


def _split(table: Table) -> tuple[Row, list[tuple[int, Row]]]:
    """The header, if any, and the data below it."""
    rows = [(n, row) for n, row in table.filled() if not is_footnote(row) and not any(map(is_total, row))]
    header: Row = []
    width = Counter(sum(not is_blank(cell) for cell in row) for _, row in rows).most_common(1)[0][0] if rows else 0
    while rows:
        cells = [cell for cell in rows[0][1] if not is_blank(cell)]
        words = [plain(cell) for cell in cells if isinstance(cell, str) and not _is_data(cell) and not _date(cell)]
        dated = any(_TIME_WORDS.search(word) for word in words) and all(_date(c) for c in cells if _is_data(c))
        if any(map(_is_data, cells)) and not dated:
            break
        # Above a single column, a stray word may be the first year's value: dropping it would shift every year.
        if width == 1 and len(" ".join(words)) < 6 and not _VALUE_WORDS.search(" ".join(words)):
            break
        header = rows.pop(0)[1]
    return header, rows


def _one_date(
    table: Table, header: Row, rows: list[tuple[int, Row]], wanted: datetime.date | None
) -> list[tuple[int, Row]]:
    """Rows of years and value, or of a value alone, from a table that may hold several dates or further columns."""
    used = sorted({index for _, row in rows for index, cell in enumerate(row) if not is_blank(cell)})
    titles = {index: plain(text_of(cell_at(header, index))) for index in range(max(used) + 1)}
    if any(_TIME_WORDS.fullmatch(title) and index not in used for index, title in titles.items()):
        raise InputError(f"{table.place(rows[0][0])}: has values, but no years")
    if len(used) == 1 and len(rows[0][1]) > 1 and _TIME_WORDS.search(titles[used[0]]) and len(header) > 1:
        raise InputError(f"{table.place(rows[0][0])}: has years, but no values")
    if len(used) == 1 and len(rows[0][1]) == 2 and sum(map(bool, titles.values())) != 1:
        raise InputError(f"{table.place(rows[0][0])}: is empty in one of its two columns")
    for index in used[:] if len(used) > 2 else []:
        first = cell_at(rows[0][1], index)
        if _DATE_WORDS.search(titles[index]) or (not _is_data(first) and _date(first)):
            days = [table.read(cell_at(row, index), DATE, number, "date") for number, row in rows]
            chosen = _choose(table, sorted(set(days)), wanted)
            rows = [item for item, day in zip(rows, days, strict=True) if day == chosen]
            used.remove(index)
            wanted = None
            break
    if len(used) > 1:
        timed = [
            index for index in used if _TIME_WORDS.search(titles[index]) and not _VALUE_WORDS.search(titles[index])
        ]
        time = (timed or used)[0]
        values = [index for index in used if index != time]
        dates = {index: day for index in values if (day := _date(cell_at(header, index)))}
        if len(dates) == len(values) == len(set(dates.values())):
            chosen = _choose(table, list(dates.values()), wanted)
            values = [index for index in values if dates[index] == chosen]
        elif len(values) > 1:
            values = [index for index in values if any(_is_data(cell_at(row, index)) for _, row in rows)]
        if len(values) != 1:
            raise InputError(f"{table.name}: needs one column of years and one of values, and has {len(used)} columns")
        used = [time, *values]
    return [(number, [cell_at(row, index) for index in used]) for number, row in rows]


def _choose(table: Table, dates: list[datetime.date], wanted: datetime.date | None) -> datetime.date:
    if wanted in dates or (wanted is None and len(dates) == 1):
        table.notes.append(f"{table.name}: took the values of {wanted or dates[0]}")
        return wanted or dates[0]
    listed = ", ".join(map(str, sorted(dates)[-6:]))
    problem = f"has no values for {wanted}" if wanted else "holds several dates"
    raise InputError(f"{table.name}: {problem}; choose with --date, or in PF_CURVE (the latest are {listed})")


def _pairs(
    table: Table, time: Quantity, value: Quantity, date: datetime.date | None = None
) -> list[tuple[int, float, float, object]]:
    """Each row's number, years, value, and the value's cell."""
    header, rows = _split(table)
    if not rows:
        if header:
            raise InputError(
                f"{table.name}: {quoted(next(c for c in header if not is_blank(c)))} has no numbers below it"
            )
        return []
    if len(rows) == 1 and len(rows[0][1]) > 3 and not header:
        rows = [(number, [cell]) for number, cell in enumerate(rows[0][1], 1) if not is_blank(cell)]
    rows = _one_date(table, header, rows, date)
    problems, result = Problems(), []
    start = rows[0][0] if header else table.first_row
    for position, (number, row) in enumerate(rows, 1):
        if len(row) == 1 and number != start + position - 1:
            raise InputError(
                f"{table.place(start + position - 1)}: is empty, and one column stands for years 1, 2, 3..."
            )
        try:
            years = table.read(row[0] if len(row) == 2 else position, _Term(time), number, "years")
            result.append((number, years, table.read(row[-1], value, number), row[-1]))
        except InputError as error:
            problems.add(str(error))
    problems.raise_any()
    return result


def read_flows(value: object, name: str) -> Flows:
    table = as_table(value, name)
    if pairs := _plain_pairs(table, YEARS, SIGNED):
        return Flows(*pairs)
    return Flows.of((years, amount) for _, years, amount, _ in _pairs(table, YEARS, SIGNED))


def read_curve(
    value: object, name: str = "curve", date: datetime.date | None = None, rates: str = "fraction"
) -> Curve | None:
    """`rates` is 'fraction', 'percent', or 'auto' to tell from their size and note the outcome in the table."""
    table = as_table(value, name)
    if rates == "fraction" and (pairs := _plain_pairs(table, MATURITY, RATE)):
        return Curve(*pairs)
    rows = _pairs(table, MATURITY, RATE if rates == "fraction" else _ANY_RATE, date)
    if not rows:
        return None
    if rates == "auto":
        rates = _unit(table, [abs(rate) for _, _, rate, cell in rows if "%" not in text_of(cell)])
    points: dict[float, tuple[int, float]] = {}
    for number, years, rate, cell in rows:
        if years in points:
            raise InputError(f"{table.name}: maturity {years:g} stands in rows {points[years][0]} and {number}")
        bare_percent = rates == "percent" and "%" not in text_of(cell)
        points[years] = number, table.read(rate / 100 if bare_percent else rate, RATE, number)
    ordered = sorted(points)
    return Curve(np.array(ordered, dtype=float), np.array([points[years][1] for years in ordered]))


def _unit(table: Table, sizes: list[float]) -> str:
    if max(sizes, default=0) <= HIGHEST_USUAL_RATE:
        unit = "fraction"
    elif max(sizes) > RATE.high and np.median(sizes) > HIGHEST_USUAL_RATE:
        unit = "percent"
    else:
        raise InputError(f"{table.name}: the rates could be fractions or percentages; give --rates fraction or percent")
    meaning = "percentages (3.2 is 3.2%)" if unit == "percent" or not sizes else "fractions (0.032 is 3.2%)"
    table.notes.append(f"{table.name}: rates read as {meaning}")
    return unit


def required_curve(value: object, date: datetime.date | None = None, rates: str = "fraction") -> Curve:
    curve = read_curve(value, "curve", date, rates)
    if curve is None:
        raise InputError("curve: is empty")
    return curve
