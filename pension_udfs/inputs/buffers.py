"""S1..S10 as a function takes them: ten values, or rows of label and amount."""

import datetime
import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from pension_udfs.cells.kinds import BUFFER
from pension_udfs.cells.numbers import is_dash, spell_out
from pension_udfs.cells.table import Row, Table, as_table, cell_at, vector
from pension_udfs.cells.values import Unreadable, error_text, is_blank, plain, quoted, text_of
from pension_udfs.errors import InputError
from pension_udfs.inputs.records import HEADER_SEARCH_ROWS, is_footnote
from pension_udfs.inputs.risk_names import risk_of
from pension_udfs.regimes import Regime
from pension_udfs.standard.aggregation import check_buffers
from pension_udfs.standard.fund import TEN_RISKS

_LONGEST_LABEL = 6  # words; a longer one without amounts is a title
_CLOSING_ROLES = ("total", "subtotal", "diversification")
_PART = re.compile(r"^(waarvan|of which|w v|wv)\b|\b(?P<whole>s ?\d+) ?[a-e]\d?\b")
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
    numbers_several_risks = len(re.findall(r"\bs ?\d", words)) > 1
    opens_as_diversification = re.match(r"(af )?(diversi|correlati)", words)
    if role and (numbers_several_risks or opens_as_diversification):
        return role
    # "Vereiste buffer rente" and "Renterisico (na afdekking)" are risks; "Renteafdekking" is not.
    may_be_risk = role in (None, "total") or re.search(r"ris[ki]|\bs ?\d", words)
    if may_be_risk and (risk := risk_of(label)):
        return risk
    return role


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

    @property
    def gives_risk(self) -> bool:
        return is_risk(self.role) and bool(self.amounts)


def _rows_with_roles(table: Table) -> list[_Labelled]:
    """A risk that stands twice, or a part without its whole, is refused."""
    rows = [_with_role(table, number, row) for number, row in table.filled()]
    risks = _risks_given(table, rows)
    for row in rows:
        _refuse_part_without_whole(table, row, risks)
    return [row._replace(role=None) if _is_title(row, risks) else row for row in rows]


def _risks_given(table: Table, rows: Sequence[_Labelled]) -> Collection[str | None]:
    first_rows: dict[str | None, int] = {}
    for row in rows:
        if not row.gives_risk:
            continue
        if row.role in first_rows:
            risk = str(row.role).upper()
            raise InputError(f"{table.name}: {risk} stands in rows {first_rows[row.role]} and {row.number}")
        first_rows[row.role] = row.number
    return first_rows.keys()


def _refuse_part_without_whole(table: Table, row: _Labelled, risks: Collection[str | None]) -> None:
    if row.role != "part" or not row.amounts:
        return
    part = _PART.search(plain(row.label))
    whole = part["whole"] if part else None
    if whole and whole.replace(" ", "") not in risks:
        raise InputError(f"{table.place(row.number)}: is a part of {whole.upper()}, whose own amount is missing")


def _is_title(row: _Labelled, risks: Collection[str | None]) -> bool:
    """A title that mentions a risk has no amounts; a risk's own row without amounts is for the caller to judge."""
    if not is_risk(row.role) or row.amounts:
        return False
    return row.role in risks or len(plain(row.label).split()) > _LONGEST_LABEL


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
    rows = _rows_with_roles(table)
    among_risks = _span_of_risks(rows)
    for row in rows:
        if row.role is None:
            _refuse_unknown_amounts(table, row, among_risks)
        elif is_risk(row.role):
            cell = _amount_cell(table, row)
            if blank_is_absent and _is_left_out(table, row, cell):
                continue
            buffers[row.role] = table.read(cell, BUFFER, row.number, row.role.upper())
            if buffers[row.role]:
                in_percent.add("%" in text_of(cell))
    if len(in_percent) > 1:
        raise InputError(f"{table.name}: mixes percentages and amounts")
    return buffers


def _refuse_unknown_amounts(table: Table, row: _Labelled, among_risks: range) -> None:
    is_header = row.number not in among_risks and only_years(row.amounts)
    if not row.amounts or is_header:
        return
    if row.label:
        raise InputError(f"{table.place(row.number)}: {quoted(row.label)} is not one of the risks S1..S10")
    raise InputError(f"{table.place(row.number)}: has an amount without a label")


def _amount_cell(table: Table, row: _Labelled) -> object:
    """The row's one amount, or else the cell in which it should have stood."""
    amounts = row.amounts
    if len(amounts) > 1:
        raise InputError(f"{table.place(row.number)}: has more than one amount; select the labels and one column")
    if amounts:
        return amounts[0]
    return row.row[-1] if len(row.row) > 1 else None


def _is_left_out(table: Table, row: _Labelled, cell: object) -> bool:
    if is_dash(cell):
        raise InputError(f"{table.place(row.number)}: a dash could mean 0 or nothing; write 0, or clear the cell")
    has_cell_for_amount = len(row.row) > 1
    return has_cell_for_amount and is_blank(cell)


def _span_of_risks(rows: Sequence[_Labelled]) -> range:
    """From the first risk to the total. There, an amount that looks like a year is no header."""
    risks = [row.number for row in rows if row.gives_risk]
    if not risks:
        return range(0)
    closing = [row.number for row in rows if row.role in _CLOSING_ROLES and row.number > risks[-1]]
    end = closing[0] if closing else rows[-1].number + 1
    return range(risks[0], end)


def only_years(cells: Sequence[object]) -> bool:
    """As in a header."""
    return all(isinstance(cell, datetime.date) or re.fullmatch(r"(19|20)\d\d", text_of(cell)) for cell in cells)


def across(table: Table) -> Table:
    """A table whose risks stand side by side, turned so that they stand under each other."""
    for index, row in enumerate(table.rows[:HEADER_SEARCH_ROWS]):
        if len(_risks_named_in(row)) > 1 and not any(map(is_amount, row)):
            columns = [[cell_at(below, at) for below in table.rows[index:]] for at in range(len(row))]
            name = f"{table.name} (turned, so its columns count as rows)"
            return Table(name, columns, 1, table.decimal, table.notes)
    return table


def _risks_named_in(row: Row) -> set[str | None]:
    roles = {_quiet_role(cell) for cell in row if isinstance(cell, str)}
    return set(filter(is_risk, roles))


def _quiet_role(label: str) -> str | None:
    try:
        return role_of(label)
    except Unreadable:
        return None


def is_labelled(value: object) -> bool:
    return any(map(_risks_named_in, as_table(value, "buffers").rows))


def read_buffers(value: object, regime: Regime) -> dict[str, float]:
    table = across(as_table(value, "buffers"))
    if is_labelled(table) or _has_room_for_labels(table):
        buffers = _labelled(table, blank_is_absent=False)
        if not buffers:
            raise InputError("buffers: no row is labelled as one of the risks S1..S10")
    else:
        buffers = _in_order(table, regime)
    check_buffers(buffers, regime, "buffers")
    return buffers


def _has_room_for_labels(table: Table) -> bool:
    """Several columns, unless they are one row of more than a label and its amount."""
    widest = max(map(len, table.rows), default=0)
    return widest == 2 if len(table.rows) == 1 else widest > 1


def _in_order(table: Table, regime: Regime) -> dict[str, float]:
    amounts = vector(table, BUFFER, "buffers")
    counts = (10,) if regime["s10.applies"] else (6, 9, 10)
    if len(amounts) not in counts:
        raise InputError(
            f"buffers: {len(amounts)} values without labels, where {regime.name} needs"
            f" {' or '.join(map(str, counts))}; write 0 for a risk that does not apply, or label the rows"
        )
    return dict(zip(TEN_RISKS, amounts, strict=False))


def read_given(value: object) -> dict[str, float]:
    table = across(as_table(value, "given"))
    for position, (number, row) in enumerate(table.filled()):
        may_be_header = position == 0 and len(row) > 1 and len(table.rows) > 1
        if may_be_header and not any(map(is_amount, row)):
            continue
        if not is_risk(_quiet_role(label_of(row))):
            raise InputError(f"{table.place(number)}: needs the label of a risk, such as S6, and then the amount")
    return _labelled(table, blank_is_absent=True)
