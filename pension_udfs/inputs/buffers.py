"""S1..S10 as a function takes them: ten values, or rows of label and amount."""

import datetime
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from pension_udfs.cells.kinds import BUFFER
from pension_udfs.cells.numbers import is_dash, spell_out
from pension_udfs.cells.table import Row, Table, as_table, cell_at, vector
from pension_udfs.cells.values import Unreadable, error_text, is_blank, plain, quoted, text_of
from pension_udfs.errors import InputError
from pension_udfs.inputs.records import is_footnote
from pension_udfs.inputs.risk_names import risk_of
from pension_udfs.regimes import Regime
from pension_udfs.standard.aggregation import check_buffers
from pension_udfs.standard.fund import TEN_RISKS

_PART = re.compile(r"^(waarvan|of which|w v|wv)\b|\b(s ?\d+) ?[a-e]\d?\b")
# What else a published table's row may be, tried in this order.
_OTHER_ROWS = {
    "subtotal": r"\bsub ?tota|^(som|sum)\b|undiversified|\bbruto|\bgross"
    r"|\b(voor|before|excl\w*|zonder|without) (de |aftrek )?diversi",
    "other": r"\b(minim\w*|mvev|mcr|aanwezig\w*|available|present|surplus|tekort|overschot|deficit)\b"
    r"|dekkingsgraad|funding|coverage|voorziening(?!.*\bvev)|provision|verplichting|liabilit|^tv\b"
    r"|pensioenvermogen|^(eigen |belegd )?vermogen|(?<!required )(?<!regulatory )own funds|assets$|activa|scenario"
    r"|^totaa?le? (beleggingen|investments)"
    r"|afdekking|hedge|rekenrente|durati|^(jaar|year|boekjaar|datum|date)$",
    "total": r"\btota(?!\w* diversi)|vereiste? (eigen )?vermogen|\bvev\b|\bscr\b|required|vereiste buffers?"
    r"|\b(na|after) diversi|^s$|vereiste solvabiliteit|solvabiliteits(eis|buffer)|benodigde? (eigen vermogen|buffer)"
    r"|regulatory own funds|(solvency|capital) requirement",
    "diversification": r"diversi|correlati|spreiding",
}


@lru_cache(maxsize=4096)
def role_of(label: str) -> str | None:
    """A risk, or what else a published table's row is. None if the label is unknown."""
    # "Vereist eigen vermogen (in % van de voorziening)" is a total, not the provisions.
    words = re.sub(r"\b(in|als|as)( percentage| a percentage)? (van|of)\b.*", "", plain(label))
    if _PART.search(words):
        return "part"
    role = next((role for role, pattern in _OTHER_ROWS.items() if re.search(pattern, words)), None)
    spans_risks = len(re.findall(r"\bs ?\d", words)) > 1 or re.match(r"(af )?(diversi|correlati)", words)
    if role and spans_risks:
        return role
    # "Vereiste buffer rente" and "Renterisico (na afdekking)" are risks; "Renteafdekking" is not.
    may_be_risk = role in (None, "total") or re.search(r"ris[ki]|\bs ?\d", words)
    return (risk_of(label) if may_be_risk else None) or role


def is_amount(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(spell_out(cell) or is_dash(cell) or error_text(cell))
    return cell is not None


def label_of(row: Row) -> str:
    """The words that stand before a row's first amount."""
    words: list[str] = []
    for cell in row:
        if is_amount(cell) and words:
            break
        if not is_amount(cell) and not is_blank(cell):
            words.append(text_of(cell))
    return " ".join(words)


class _Labelled(NamedTuple):
    number: int
    row: Row
    label: str
    role: str | None

    @property
    def amounts(self) -> list[object]:
        return [cell for cell in self.row if is_amount(cell)]


def _rows_with_roles(table: Table) -> Iterator[_Labelled]:
    """A risk that stands twice, or a part without its whole, is refused."""
    rows = [_with_role(table, number, row) for number, row in table.filled()]
    seen: dict[str | None, int] = {}
    for number, _, _, role in (row for row in rows if is_risk(row.role) and row.amounts):
        if seen.setdefault(role, number) != number:
            raise InputError(f"{table.name}: {str(role).upper()} stands in rows {seen[role]} and {number}")
    for row in rows:
        part = _PART.search(plain(row.label)) if row.role == "part" and row.amounts else None
        if part and part[2] and part[2].replace(" ", "") not in seen:
            raise InputError(f"{table.place(row.number)}: is a part of {part[2].upper()}, whose own amount is missing")
        # A title that mentions a risk has no amounts; a risk's own row without amounts is for the caller to judge.
        is_title = is_risk(row.role) and not row.amounts and (row.role in seen or len(plain(row.label).split()) > 6)
        yield row._replace(role=None) if is_title else row


def _with_role(table: Table, number: int, row: Row) -> _Labelled:
    label = label_of(row)
    try:
        return _Labelled(number, row, label, None if is_footnote(row) else role_of(label))
    except Unreadable as cause:
        raise InputError(f"{table.place(number)}: {cause}") from None


def is_risk(role: str | None) -> bool:
    return role in TEN_RISKS or role == "property"


def _labelled(table: Table, blank_is_absent: bool) -> dict[str, float]:
    buffers: dict[str, float] = {}
    in_percent: set[bool] = set()
    rows = list(_rows_with_roles(table))
    among_risks = _span_of_risks(rows)
    for labelled in rows:
        (number, row, label, role), amounts = labelled, labelled.amounts
        if role is None and amounts and (number in among_risks or not only_years(amounts)):
            what = f"{quoted(label)} is not one of the risks S1..S10" if label else "has an amount without a label"
            raise InputError(f"{table.place(number)}: {what}")
        if role is None or not is_risk(role):
            continue
        if len(amounts) > 1:
            raise InputError(f"{table.place(number)}: has more than one amount; select the labels and one column")
        cell = amounts[0] if amounts else cell_at(row, max(len(row) - 1, 1))
        if blank_is_absent and is_dash(cell):
            raise InputError(f"{table.place(number)}: a dash could mean 0 or nothing; write 0, or clear the cell")
        if not (blank_is_absent and is_blank(cell) and len(row) > 1):
            buffers[role] = table.read(cell, BUFFER, number, role.upper())
            in_percent |= {"%" in text_of(cell)} if buffers[role] else set()
    if len(in_percent) > 1:
        raise InputError(f"{table.name}: mixes percentages and amounts")
    return buffers


def _span_of_risks(rows: Sequence[_Labelled]) -> range:
    """From the first risk to the total. There, an amount that looks like a year is no header."""
    risks = [row.number for row in rows if is_risk(row.role) and row.amounts]
    if not risks:
        return range(0)
    closing = (r.number for r in rows if r.role in ("total", "subtotal", "diversification") and r.number > risks[-1])
    return range(risks[0], next(closing, rows[-1].number + 1))


def only_years(cells: Sequence[object]) -> bool:
    """As in a header."""
    return all(isinstance(cell, datetime.date) or re.fullmatch(r"(19|20)\d\d", text_of(cell)) for cell in cells)


def across(table: Table) -> Table:
    """A table whose risks stand side by side, turned so that they stand under each other."""
    for index, row in enumerate(table.rows[:50]):
        if len({role for cell in row if isinstance(cell, str) and is_risk(role := _quiet_role(cell))}) > 1:
            columns = [[cell_at(below, i) for below in table.rows[index:]] for i in range(len(row))]
            if not any(map(is_amount, row)):
                return Table(
                    f"{table.name} (turned, so its columns count as rows)", columns, 1, table.decimal, table.notes
                )
    return table


def _quiet_role(label: str) -> str | None:
    try:
        return role_of(label)
    except Unreadable:
        return None


def is_labelled(value: object) -> bool:
    rows = as_table(value, "buffers").rows
    return any(isinstance(cell, str) and is_risk(_quiet_role(cell)) for row in rows for cell in row)


def read_buffers(value: object, regime: Regime) -> dict[str, float]:
    table = across(as_table(value, "buffers"))
    if is_labelled(table) or any(len(row) == 2 or (len(row) > 1 and len(table.rows) > 1) for row in table.rows):
        buffers = _labelled(table, blank_is_absent=False)
        if not buffers:
            raise InputError("buffers: no row is labelled as one of the risks S1..S10")
    else:
        amounts = vector(table, BUFFER, "buffers")
        counts = (10,) if regime["s10.applies"] else (6, 9, 10)
        if len(amounts) not in counts:
            raise InputError(
                f"buffers: {len(amounts)} values without labels, where {regime.name} needs"
                f" {' or '.join(map(str, counts))}; write 0 for a risk that does not apply, or label the rows"
            )
        buffers = dict(zip(TEN_RISKS, amounts, strict=False))
    check_buffers(buffers, regime, "buffers")
    return buffers


def read_given(value: object) -> dict[str, float]:
    table = across(as_table(value, "given"))
    for position, (number, row) in enumerate(table.filled()):
        header = not position and len(row) > 1 and len(table.rows) > 1 and not any(map(is_amount, row))
        if not header and not is_risk(_quiet_role(label_of(row))):
            raise InputError(f"{table.place(number)}: needs the label of a risk, such as S6, and then the amount")
    return _labelled(table, blank_is_absent=True)
