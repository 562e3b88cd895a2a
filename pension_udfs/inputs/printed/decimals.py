"""Whether 22.623 in a published table is twenty-two thousand."""

import re
from collections.abc import Sequence

from pension_udfs.inputs.cells import plain, quoted
from pension_udfs.inputs.numbers import NumberStyle, spell_out
from pension_udfs.inputs.printed.blocks import Block
from pension_udfs.inputs.printed.entries import Entry
from pension_udfs.inputs.table import Table

_WORDS = {
    "Dutch": r"risico|rente|zakelijk|aandelen|valuta|grondsto|krediet|verzekering|totaal|vereist",
    "English": r"\brisk|interest|equit|currency|commodities|underwriting|insurance|\btotal\b|required",
}
_THOUSANDS_MARK = {"Dutch": ".", "English": ","}
_DECIMAL_BESIDE = {".": "0,5", ",": "0.5"}


def style_of(block: Block, table: Table) -> NumberStyle:
    """From the table's own amounts, or else its unit, or else its language. Numbers in running text do not count."""
    rows = [e for e in (*block.above[-4:], *block.risks, *block.tail) if e.role not in (None, "prose")]
    cells = [piece.cell for entry in rows for piece in entry.amounts]
    titles = [entry.line.text for entry in block.above + block.tail if not spell_out(entry.line.text)]
    style = NumberStyle(lambda: cells + titles, table.decimal)
    doubtful = [text for text in _texts(block.risks + block.tail) if _doubtful_mark(text)]
    if style.stated or not doubtful:
        return style
    mark = _doubtful_mark(doubtful[0])
    if style.mark == mark and NumberStyle(lambda: titles).mark not in ("", mark):
        return NumberStyle()  # as when 3.1% stands under 'x 1.000'
    is_mixed = any(written.decimal_mark for text in _texts(rows) if (written := spell_out(text)))
    if style.mark or is_mixed or {mark} != set(map(_doubtful_mark, doubtful)):
        return style
    reason = _reason_for_thousands(block.risks, mark)
    if not reason:
        return style
    table.notes.append(
        f"{table.name}: {quoted(doubtful[0])} is read as {doubtful[0].replace(mark, '')}, since {reason};"
        f" if that is wrong, give --decimal {'point' if mark == '.' else 'comma'}"
    )
    return NumberStyle(lambda: [_DECIMAL_BESIDE[mark]])


def _texts(entries: Sequence[Entry]) -> list[str]:
    return [piece.cell for entry in entries for piece in entry.amounts if isinstance(piece.cell, str)]


def _doubtful_mark(text: str) -> str:
    written = spell_out(text)
    return written.doubtful_mark if written else ""


def _reason_for_thousands(risks: Sequence[Entry], mark: str) -> str:
    labels = [plain(entry.label) for entry in risks]
    for language, pattern in _WORDS.items():
        if mark == _THOUSANDS_MARK[language] and 2 * sum(bool(re.search(pattern, x)) for x in labels) > len(labels):
            return f"the labels are {language} and every '{mark}' has three digits after it"
    # A printed column has a fixed number of decimals. A spreadsheet's need not have.
    if not risks[0].line.in_cells and len({len(entry.amounts) for entry in risks}) == 1:
        for column in zip(*(entry.amounts for entry in risks), strict=True):
            whole = [piece.text for piece in column if re.fullmatch(r"[1-9]\d\d?\d?", piece.text)]
            if whole and any(_doubtful_mark(piece.text) for piece in column):
                return f"it stands in one column with {whole[0]}"
    return ""
