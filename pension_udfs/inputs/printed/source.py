"""The lines of a file or a range, whichever way its columns are told apart."""

import csv
import re
from collections.abc import Sequence
from pathlib import Path

from pension_udfs import limits
from pension_udfs.cells.numbers import spell_out
from pension_udfs.cells.table import Row, Table, filled_cells
from pension_udfs.cells.text import encoding_of, split_rows
from pension_udfs.errors import InputError
from pension_udfs.files.opening import is_spreadsheet, read_table, split_sheet
from pension_udfs.inputs.buffers import across, is_risk
from pension_udfs.inputs.printed.labels import is_code, meaning_of, risks_mentioned
from pension_udfs.inputs.printed.lines import Line, cell_line, is_filler, is_year, phrases, text_line

_LONGEST_LINE = 20_000
_GAP_INSIDE_CELL = re.compile(r"[^\s\d] {3,}\S|\d {2,}[-(\d]")


def read_source(source: str | Path, decimal: str | None) -> Table:
    """Text without a separator comes as one cell to a row, with its spaces kept."""
    path, _ = split_sheet(source)
    if is_spreadsheet(path, limits.TABLE_FILE_BYTES):
        return read_table(source, decimal)
    content = path.read_bytes()
    return text_table(content.decode(encoding_of([content]), errors="replace"), str(source), decimal)


def text_table(text: str, name: str, decimal: str | None = None) -> Table:
    # A PDF leaves a control character where it lost a ligature, so a few of them do not make a file binary.
    opening = text[:_LONGEST_LINE]
    if len(re.findall("[\x00-\x08\x0e-\x19]", opening)) > len(opening) / 20:
        raise InputError(f"{name}: is not a text table or a spreadsheet")
    text = re.sub("[\x00-\x08\x0e-\x1f]", " ", text)
    text = re.sub(r"(?<=\|) *\*\*([^*|\n]+)\*\* *(?=\|)", r" \1 ", text)  # bold, in a Markdown table
    lines = re.split("\r\n|[\r\n\u2028]", text)
    if len(lines) > limits.TABLE_ROWS + 1:
        raise InputError(f"{name}: has more than {limits.TABLE_ROWS:,} rows")
    if max(map(len, lines)) > _LONGEST_LINE:
        raise InputError(f"{name}: has a line of more than {_LONGEST_LINE:,} characters, so it is not a table")
    separator = _separator(lines)
    if not separator:
        return Table(name, [[re.sub(r'^"([^"]*)"$', r"\1", line)] for line in lines], decimal=decimal)
    return Table(name, list(split_rows((f"{line}\n" for line in lines), separator, name)), decimal=decimal)


def _separator(lines: Sequence[str]) -> str:
    """Judged by the lines that name a risk, since the text around a table has commas and bars of its own."""
    if declared := re.match(r'"?sep=(.)', lines[0]):
        return declared[1]
    named = [line for line in lines if risks_mentioned(line)][:200]
    parted = {mark: sum(_is_parted_by(mark, line) for line in named) for mark in "\t;|,"}
    best = max(parted, key=parted.__getitem__)
    spaced = sum(_ends_in_amount(line) and not _is_parted_by(best, line) for line in named)
    if best == "\t" and any(map(_has_stray_tabs, named)):
        return ""
    return best if parted[best] and parted[best] >= spaced else ""


def _is_parted_by(mark: str, line: str) -> bool:
    cells = [cell.strip() for cell in next(csv.reader([line], delimiter=mark, skipinitialspace=True))]
    if mark == "\t" and any(map(_GAP_INSIDE_CELL.search, cells)):
        return False
    if mark == "," and re.search(r"[;\t|]|(?<!\bS) [-\u2212(\u20ac]*\d[\d.]*$", cells[0]):
        return False
    pieces = cell_line(0, cells).pieces
    risks = {role for piece in pieces if is_risk(role := meaning_of(piece.text).role)}
    if risks and any(piece.is_amount for piece in pieces):
        return True
    # Or else a header with a risk in each cell; but a sentence, too, may name two with a comma between them.
    may_be_sentence = mark == "," and " " in line
    return len(risks) >= (3 if may_be_sentence else 2)


def _has_stray_tabs(line: str) -> bool:
    """Text from a PDF has a tab here and there, and a space between other columns."""
    shared_cells = (cell for cell in line.split("\t") if re.search(r"\S [-(]?\d+[.,][\d.,]+[%)]*\s*$", cell))
    return any(not spell_out(cell) for cell in shared_cells) and _ends_in_amount(line)


def _ends_in_amount(line: str) -> bool:
    pieces = text_line(0, line).pieces
    words = " ".join(piece.text for piece in pieces if not piece.is_amount)
    return len(pieces) > 1 and pieces[-1].is_amount and is_risk(meaning_of(words).role)


def lines_of(table: Table) -> tuple[Table, list[Line]]:
    """The filled lines, with the risks under each other. The table comes back turned if they stood side by side."""
    filled = [(number, filled_cells(row)) for number, row in table.filled()]
    if all(len(cells) == 1 for _, cells in filled):
        lines = [_lone_cell(number, cells[0]) for number, cells in filled]
        lines = [line for line in lines if line.pieces]
        if broken := _broken_up(lines):
            name = f"{table.name} (broken into a row for each label)"
            table = Table(name, [[text] for text in broken], 1, table.decimal, table.notes)
            return table, [text_line(number, text) for number, text in enumerate(broken, 1)]
        rows = _side_by_side(lines, table)
        if not rows:
            return table, lines
        table = Table(table.name, rows, 1, table.decimal, table.notes)
    lines = [cell_line(number, row) for number, row in table.filled()]
    if sum(map(_is_risk_with_amount, lines)) < 2 and (turned := across(table)) is not table:
        return turned, [cell_line(number, row) for number, row in turned.filled()]
    return table, lines


def _lone_cell(number: int, cell: object) -> Line:
    return text_line(number, cell) if isinstance(cell, str) else cell_line(number, [cell])._replace(in_cells=False)


def _is_risk_with_amount(line: Line) -> bool:
    words = [piece for piece in line.pieces if not piece.is_amount]
    named = any(is_risk(meaning_of(phrase.text).role) for phrase in phrases(words))
    return named and any(piece.is_amount for piece in line.pieces)


def _broken_up(lines: Sequence[Line]) -> list[str]:
    """A copy that lost its line ends, with them put back. Empty for any other text."""
    if sum(map(_is_risk_with_amount, lines)) > 1:
        return []
    broken = [_after_each_amount(line) for line in lines]
    has_table_on_one_line = any(_count_risks(texts) > 2 for texts in broken)
    return [text for texts in broken for text in texts] if has_table_on_one_line else []


def _count_risks(texts: Sequence[str]) -> int:
    return sum(_is_risk_with_amount(text_line(0, text)) for text in texts)


def _after_each_amount(line: Line) -> list[str]:
    texts, has_amount = [""], False
    for piece in line.pieces:
        if has_amount and not piece.is_amount and not is_filler(piece) and piece.text[0].isupper():
            texts.append("")
        has_amount = piece.is_amount or (has_amount and is_filler(piece))
        texts[-1] = f"{texts[-1]} {piece.text}".lstrip()
    return texts


def _side_by_side(lines: Sequence[Line], table: Table) -> list[Row]:
    """Text with a risk above each column, as rows of cells. Empty for any other text."""
    if sum(map(_is_risk_with_amount, lines)) > 1:
        return []
    for position, line in enumerate(lines):
        coded = sum(is_code(piece.text) for piece in line.pieces) > 1 and len(phrases(line.pieces)) == 1
        names = [piece.text for piece in (line.pieces if coded else phrases(line.pieces))]
        risks = [index for index, name in enumerate(names) if is_risk(meaning_of(name).role)]
        is_sentence = coded and meaning_of(line.text).role == "prose"
        if len(risks) > 1 and not is_sentence:
            if sum(piece.is_amount and not is_year(piece) for piece in line.pieces[1:]) > 1:
                raise InputError(f"{table.place(line.number)}: has several risks with amounts; give each its own line")
            names = names[risks[0] :]
            return [["", *names], *(_under(names, below, table) for below in lines[position + 1 :])]
    return []


def _under(names: Sequence[str], line: Line, table: Table) -> Row:
    label, amounts = line.pieces[: -len(names)], line.pieces[-len(names) :]
    if sum(piece.is_amount for piece in line.pieces) < 2:
        table.notes.append(f"{table.place(line.number)}: is not used")
        return []
    if sum(piece.is_amount for piece in amounts) < len(names) or sum(piece.is_amount for piece in label) > 1:
        raise InputError(f"{table.place(line.number)}: does not have one amount under each of {len(names)} headings")
    return [" ".join(piece.text for piece in label), *(piece.cell for piece in amounts)]
