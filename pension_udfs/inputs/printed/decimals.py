"""Whether 22.623 in a published table is twenty-two thousand."""

import re
from collections.abc import Sequence

from pension_udfs.cells.numbers import NumberStyle, spell_out
from pension_udfs.cells.table import Table
from pension_udfs.cells.values import plain, quoted
from pension_udfs.inputs.printed.blocks import Block
from pension_udfs.inputs.printed.entries import Entry

_WORDS = {
    "Dutch": r"risico|rente|zakelijk|aandelen|valuta|grondsto|krediet|verzekering|totaal|vereist|diversificatie",
    "English": r"\brisk|interest|equit|currency|commodities|underwriting|insurance|\btotal\b|required|diversification",
}
_THOUSANDS_MARK = {"Dutch": ".", "English": ","}
_IN_THOUSANDS = re.compile(r"thousands|duizenden|(\u20ac|\bEUR) ?['\u2019]?000\b", re.IGNORECASE)
_DECIMAL_BESIDE = {".": "0,5", ",": "0.5"}


def style_of(block: Block, table: Table) -> NumberStyle:
    """From the table's own amounts, or else its unit, or else its language. A paragraph's number does not count."""
    rows = _with_known_label([*block.above[-4:], *block.risks, *block.tail])
    titles = [entry.line.text for entry in block.above + block.tail if not spell_out(entry.line.text)]
    style = NumberStyle(lambda: _texts(rows) + titles, table.decimal)
    doubtful = [text for text in _texts(block.risks + block.tail) if _doubtful_mark(text)]
    if style.stated or not doubtful:
        return style
    mark = _doubtful_mark(doubtful[0])
    reason = _reason_for_thousands(block, mark)
    if style.mark == mark:
        # As when '3.1%' stands beside '22.623' in a Dutch table, or under 'x 1.000'.
        is_disputed = reason or _shows_other_mark(titles, mark)
        return NumberStyle() if is_disputed and not _buffers_prove(block.risks, mark) else style
    is_mixed = any(written.decimal_mark for text in _texts(rows) if (written := spell_out(text)))
    has_one_mark = set(map(_doubtful_mark, doubtful)) == {mark}
    if style.mark or is_mixed or not reason or not has_one_mark:
        return style
    table.notes.append(
        f"{table.name}: {quoted(doubtful[0])} is read as {doubtful[0].replace(mark, '')}, since {reason};"
        f" if that is wrong, give --decimal {'point' if mark == '.' else 'comma'}"
    )
    return NumberStyle(lambda: [_DECIMAL_BESIDE[mark]])


def _buffers_prove(risks: Sequence[Entry], mark: str) -> bool:
    """A printed column has a fixed number of decimals, so only 0.940 proves anything there."""
    numbers = [number for text in _texts(risks) if (number := spell_out(text))]
    with_decimals = [number for number in numbers if number.decimal_mark == mark and not number.percent]
    return any(risks[0].line.in_cells or len(number.fraction) == 3 for number in with_decimals)


def _with_known_label(entries: Sequence[Entry]) -> list[Entry]:
    return [entry for entry in entries if entry.role not in (None, "prose")]


def _shows_other_mark(texts: Sequence[str], mark: str) -> bool:
    """Whether these texts prove that the decimal mark is not `mark`."""
    return NumberStyle(lambda: texts).mark not in ("", mark)


def _texts(entries: Sequence[Entry]) -> list[str]:
    return [piece.cell for entry in entries for piece in entry.amounts if isinstance(piece.cell, str)]


def _doubtful_mark(text: str) -> str:
    written = spell_out(text)
    return written.doubtful_mark if written else ""


def _reason_for_thousands(block: Block, mark: str) -> str:
    labels = [plain(entry.label) for entry in _with_known_label(block.risks + block.tail)]
    counts = {language: sum(bool(re.search(words, label)) for label in labels) for language, words in _WORDS.items()}
    language = max(counts, key=counts.__getitem__)
    if mark == _THOUSANDS_MARK[language] and counts[language] > 2 * min(counts.values()):
        return f"the labels are {language} and every '{mark}' has three digits after it"
    if whole := _whole_number_in_column(block.risks):
        return f"it stands in one column with {whole}"
    if not block.risks[0].line.in_cells and any(_IN_THOUSANDS.search(entry.line.text) for entry in block.above[-4:]):
        return "amounts in thousands are not printed with three decimals"
    around = [piece.text for entry in block.above + block.tail for piece in entry.line.pieces if piece.is_amount]
    telling = [text for text in around if "%" in text or text.count(".") + text.count(",") > 1]
    return "the numbers around the table are written that way" if _shows_other_mark(telling, mark) else ""


def _whole_number_in_column(risks: Sequence[Entry]) -> str:
    """A printed column has a fixed number of decimals. A spreadsheet's need not have."""
    if risks[0].line.in_cells or len({len(entry.amounts) for entry in risks}) > 1:
        return ""
    for column in zip(*(entry.amounts for entry in risks), strict=True):
        whole: list[str] = [piece.text for piece in column if re.fullmatch(r"[1-9]\d?\d?", piece.text)]
        if whole and any(_doubtful_mark(piece.text) for piece in column):
            return whole[0]
    return ""
