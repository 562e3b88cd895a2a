"""The rows of a member file that are no members: totals, and what a report prints around its pages."""

import re
from typing import NamedTuple

from pension_udfs.cells.account import FOOTNOTE, HEADER, TOTAL
from pension_udfs.cells.table import Row, cell_at, filled_cells
from pension_udfs.cells.values import is_blank, plain
from pension_udfs.inputs.members.fields import SEX, STATUS
from pension_udfs.inputs.records import Header, is_footnote, is_total
from pension_udfs.inputs.remarks import line_of

_LARGEST_NAMED_TOTAL = 250_000  # euros a year, for a member or an employer that may just be called Total
_TOTAL = r"tota(?:al|l|len|ls)\b"
_SUBTOTAL = re.compile(rf"\b(?:sub|tussen|eind|grand|groeps?) ?{_TOTAL}")
_TOTAL_WORD = re.compile(rf"(?:{_SUBTOTAL.pattern}|\b{_TOTAL}|\w+totaal\b)(?! returns?\b)")
_PAGE = re.compile(r"(pagina|pag|page|blad|bladzijde|blz) \d+( ((van|of) )?\d+)?|einde? (van |of )?(rapport|report)")
_RULE = re.compile(r"[-=_ ]{3,}")
_ROWS = "records|regels|rijen|deelnemers|rows|members"
_COUNT = r"\d{1,9}(?: \d{3}){0,2}"
_ROW_COUNT = re.compile(
    rf"(?:(?:totaal )?aantal(?: (?:{_ROWS}))?|(?:number of )?(?:{_ROWS})|(?:record|row) ?count) (?P<after>{_COUNT})"
    rf"|(?:totaal |total )?(?P<before>{_COUNT}) (?:{_ROWS})(?: affected| selected| geselecteerd)?"
)


class _Filled(NamedTuple):
    """Which of a member's own cells a row has."""

    status: bool
    sex: bool
    age: bool
    retirement_age: bool

    @property
    def describes_a_person(self) -> bool:
        return self.sex and (self.age or self.retirement_age)


def total_labels(row: Row) -> list[str]:
    """The cells that have a word for a total, wherever it stands in them."""
    candidates = (plain(cell) for cell in row if isinstance(cell, str) and "ota" in cell.lower())
    return [label for label in candidates if _TOTAL_WORD.search(label)]


def is_surely_total(label: str, pensions: float) -> bool:
    """For a row that is filled in as a member, with these pensions in all."""
    if _SUBTOTAL.search(label) or _names_group(label):
        return True
    is_company = bool(re.match(r"total \w", label))
    return pensions > _LARGEST_NAMED_TOTAL and not is_company


def _names_group(label: str) -> bool:
    """As 'Gepensioneerd Totaal' does. 'Totaal arbeidsongeschikt' describes one member."""
    rest = _TOTAL_WORD.sub("", label)
    return bool(STATUS.find(rest) or SEX.find(rest)) and not label.endswith(("arbeidsongeschikt", "disabled"))


def printed_count(row: Row) -> int | None:
    """The number in a line such as 'Aantal records: 3.000'."""
    count = _ROW_COUNT.fullmatch(plain(line_of(row)))
    if not count or len(filled_cells(row)) > 2:
        return None
    return int((count["after"] or count["before"]).replace(" ", ""))


def count_in_label(row: Row) -> int | None:
    """Of a total row such as 'Totaal 60 deelnemers', which may have amounts too."""
    counts = (printed_count([label]) for label in total_labels(row))
    return next((count for count in counts if count is not None), None)


def reason_aside(row: Row, header: Header) -> str | None:
    """Why a row below the header, which cannot be read as a member, need not be."""
    line = line_of(row)
    if is_footnote(row) or _PAGE.fullmatch(plain(line)) or _RULE.fullmatch(line) or printed_count(row) is not None:
        return FOOTNOTE
    if list(row) == list(header.cells):
        return HEADER
    return TOTAL if _is_total_row(row, header) else None


def has_nothing_personal(row: Row, header: Header) -> bool:
    """A remark may stand in any column, that of the status too."""
    filled = _filled(row, header)
    has_status = STATUS.find(_cell(row, header, "status")) is not None
    return len(filled_cells(row)) == 1 or not (has_status or filled.sex or filled.age)


def why_refused(row: Row, header: Header, cause: str) -> str:
    """The first empty cell is no help where a row was never meant as a member."""
    if has_nothing_personal(row, header):
        return "is no member, with a status, a sex and an age; delete the row, or label it Totaal if it is one"
    if total_labels(row) and not _filled(row, header).describes_a_person:
        return f"{cause}; if this row is a total, leave only its label and its amounts"
    return cause


def _is_total_row(row: Row, header: Header) -> bool:
    """The more of a member a row has, the plainer its label must be."""
    labels, filled = total_labels(row), _filled(row, header)
    has_subtotal = any(map(_SUBTOTAL.search, labels))
    if filled.describes_a_person:
        status_is_total = bool(_TOTAL_WORD.fullmatch(plain(str(_cell(row, header, "status")))))
        return status_is_total or (has_subtotal and not filled.status)
    is_plain = has_subtotal or any(_TOTAL_WORD.fullmatch(label) or _names_group(label) for label in labels)
    if filled.status:
        return is_plain and not (filled.age or filled.retirement_age)
    if filled.age:  # a total may show the mean age
        opens_in_dutch = any(label.startswith("totaal") for label in labels)
        return is_plain or (opens_in_dutch and "age" in header.positions)
    return bool(labels) or any(map(is_total, row))


def _filled(row: Row, header: Header) -> _Filled:
    status = _cell(row, header, "status")
    is_label = is_total(status) or bool(total_labels([status]))
    return _Filled(
        status=not (is_blank(status) or is_label),
        sex=SEX.find(_cell(row, header, "sex")) is not None,
        age=_has_figure(row, header, "age") or _has_figure(row, header, "birth_date"),
        retirement_age=_has_figure(row, header, "retirement_age"),
    )


def _has_figure(row: Row, header: Header, column: str) -> bool:
    return bool(re.search(r"\d", str(_cell(row, header, column))))


def _cell(row: Row, header: Header, column: str) -> object:
    return cell_at(row, header.positions[column]) if column in header.positions else None
