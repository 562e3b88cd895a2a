"""Sentences that a sheet chooses by rule: a row for each, and the first that applies is used."""

from collections.abc import Mapping
from string import Formatter

from pension_udfs.workbook.layout.columns import in_words
from pension_udfs.workbook.layout.sheet import VALUE_WIDTH, WORDS, Calc, Cell, Sheet, gated

FLAG = "0;;"


def percent_in_words(sheet: Sheet, label: str, name: str, source: str, decimals: int = 2) -> None:
    """Named words_<name>. It has a decimal point in any language, so that it equals the functions' text."""
    text = f'SUBSTITUTE(FIXED({source}/1%,{decimals},TRUE),",",".")&"%"'
    sheet.line(label, Calc(text, f"words_{name}", WORDS), gate=f"ISNUMBER({source})")


def words_cell(template: str, cells: Mapping[str, str], gate: str, span: int = 1, style: str = "text") -> Cell:
    """`cells` names the cell behind each {field} of the template; any other field is words_<field>."""
    if "{" not in template:
        return Cell(style, template or None, span=span)
    parts = []
    for text, field, _, _ in Formatter().parse(template):
        if text:
            parts.append(f'"{text}"')
        if field:
            parts.append(cells.get(field, f"words_{field}"))
    lines = 2 if len(template) > VALUE_WIDTH * span else 1
    return Cell(style, formula=gated(gate, "&".join(parts)), span=span, lines=lines)


def add_sentences(
    sheet: Sheet,
    name: str,
    title: str,
    templates: Mapping[str, str],
    conditions: Mapping[str, str],
    cells: Mapping[str, str],
    spare_columns: int = 0,
) -> dict[str, int]:
    """Names <name>_number, the first row that applies, and <name>_words. Gives each sentence's row."""
    assert list(templates) == list(conditions)
    sheet.heading(f"{title}: the first that fits counts", "Fits (1 is yes)")
    rows, span = {}, sheet.text_columns - 2 - spare_columns
    for key, condition in conditions.items():
        if condition:
            row = sheet.line(in_words(key), Calc(f"IF({condition},1,0)", number_format=FLAG))
        else:
            row = sheet.line(in_words(key))
            sheet.cells[row, 2] = Cell("calc", 1)
        sheet.cells[row, 3] = words_cell(templates[key], cells, sheet.gate, span)
        rows[key] = row
    top, bottom = min(rows.values()), max(rows.values())
    sheet.layout.name(f"{name}_applies", sheet.area(top, 2, bottom))
    sheet.layout.name(f"{name}_words", sheet.area(top, 3, bottom))
    sheet.greyed.append((sheet.area(top, 3, bottom, sheet.text_columns), f"ROW()<>{top - 1}+N({name}_number)"))
    sheet.line("The row that counts", Calc(f"MATCH(1,{name}_applies,0)", f"{name}_number", "0"))
    return rows


def chosen(name: str, column: str = "words") -> str:
    return f"INDEX({name}_{column},{name}_number)"


def is_among(name: str, templates: Mapping[str, object], *keys: str) -> str:
    """True if the chosen sentence is one of these."""
    numbers = [list(templates).index(key) + 1 for key in keys]
    tests = ",".join(f"{name}_number={number}" for number in numbers)
    return f"OR({tests})"


def headline(sheet: Sheet, label: str, calc: Calc, lines: int = 2) -> None:
    cell = sheet.cells[sheet.line(label, calc), 2]
    cell.style, cell.span, cell.lines = "label", sheet.text_columns - 1, lines
