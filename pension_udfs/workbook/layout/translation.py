"""A finished layout in another language. Names, tab names and keys stay."""

import re
from collections.abc import Iterator
from copy import copy
from dataclasses import replace

from pension_udfs.ooxml.areas import Area
from pension_udfs.workbook.layout.catalogue import Catalogue
from pension_udfs.workbook.layout.sheet import LONGEST_FORMULA, Cell, Chart, Layout, Sheet

LANGUAGE_CELL = "workbook_language"  # English workbooks have none
MODEL_SHEETS = ("ESA", "Options", "Option grid", "ALM", "Maturity", "Internal model", "Fifteen years")
_LITERAL = re.compile(r'"((?:[^"]|"")*)"')
_KEY = re.compile(r"[a-z_]+")
_KEY_AREAS = re.compile(r".*_key|mix_class|rows_.*_label|.*_list_(name|value)|workbook_kind|written_by")
_MUST_BE_CHOICE = re.compile(r"must be [a-z -]+ or [a-z -]+")
_PLACE = re.compile(r"(?P<where>[^(]+) \((?P<label>.+)\)")
_TO_POINT = ',TRUE),",",".")'  # how sentences.percent_in_words fixes the decimal mark
_SHEET, _LABEL, _OUTCOME, _CAUSE, _WHERE, _WORKINGS = range(1, 7)  # the columns of Checks
_LONGEST_LITERAL = 255  # Excel's limit


class Translation:
    """`layout` is the translated copy. `missing` holds the texts that stayed English for want of an entry."""

    def __init__(self, english: Layout, catalogue: Catalogue, language: str) -> None:
        self.catalogue = catalogue
        self.missing: dict[str, None] = {}
        self.layout = replace(english, names=dict(english.names), sheets={})
        self._moved: dict[str, str] = {}  # a literal that stands in a cell, and that cell's name
        self._english = english
        self._kept = {tuple(at) for area in _key_areas(english) for at in area.addresses()}
        for name, sheet in english.sheets.items():
            self.layout.sheets[name] = self._sheet(sheet)
        self._input_headers()
        self._status_from_workings()
        self._add_text_cells(language)

    def text(self, english: str) -> str:
        found = self.catalogue.find(english)
        if found is None:
            self.missing[english] = None
        return english if found is None else found

    def _sheet(self, english: Sheet) -> Sheet:
        sheet = copy(english)
        sheet.layout = self.layout
        sheet.cells = {at: self._cell(english, *at) for at in english.cells}
        sheet.greyed = [(area, self._formula(condition, False)) for area, condition in english.greyed]
        if sheet.name not in MODEL_SHEETS:
            sheet.charts = list(map(self._chart, english.charts))
            sheet.hints = {area: self.text(hint) for area, hint in english.hints.items()}
        return sheet

    def _chart(self, chart: Chart) -> Chart:
        series = {self.text(title): source for title, source in chart.series.items()}
        return chart._replace(title=self.text(chart.title), x_title=self.text(chart.x_title), series=series)

    def _cell(self, sheet: Sheet, row: int, column: int) -> Cell:
        cell, owner = copy(sheet.cells[row, column]), sheet.name
        is_check = (
            owner == "Checks" and (row, _OUTCOME) in sheet.cells and sheet.cells[row, _OUTCOME].style == "outcome"
        )
        if is_check:
            owner = str(sheet.cells[row, _SHEET].value)
        in_full = owner not in MODEL_SHEETS
        if in_full and cell.lines > 2:
            cell.lines += 1  # the verdicts grow, and Excel does not fit a row to a formula's text
        cell.formula = cell.formula and self._formula(cell.formula, in_full)
        cell.function = cell.function and self._formula(cell.function, in_full)
        if in_full and isinstance(cell.value, str) and (sheet.name, row, column) not in self._kept:
            if cell.value in self._english.sheets and cell.style == "sheet_link":
                return cell
            is_place = is_check and column in (_SHEET, _WHERE)
            cell.value = self._place(cell.value) if is_place else self._value(cell.value)
        return cell

    def _place(self, place: str) -> str:
        match = _PLACE.fullmatch(place)
        return f"{match['where']} ({self.text(match['label'])})" if match else place

    def _value(self, english: str) -> str:
        return self.catalogue.word(english) if _KEY.fullmatch(english) else self.text(english)

    def _literal(self, english: str, in_full: bool) -> str:
        if english in self.catalogue.words or english in self._english.sheets or _KEY.fullmatch(english):
            return self.catalogue.word(english)
        return self.text(english) if in_full or _MUST_BE_CHOICE.fullmatch(english) else english

    def _formula(self, english: str, in_full: bool) -> str:
        if '"' not in english:
            return english

        def literal(match: re.Match[str]) -> str:
            return '"{}"'.format(self._literal(match[1].replace('""', '"'), in_full).replace('"', '""'))

        formula = _LITERAL.sub(literal, english)
        if in_full and self.catalogue.word("decimal mark") == ",":
            formula = formula.replace(_TO_POINT, ',TRUE),".",",")')
        return self._shortened(formula, max(len(english), LONGEST_FORMULA - 1))

    def _shortened(self, formula: str, limit: int) -> str:
        """The longest texts move to cells until the formula is as easy to read as the English one."""
        if len(formula) <= min(limit, _LONGEST_LITERAL):
            return formula
        for text in sorted(dict.fromkeys(_LITERAL.findall(formula)), key=len, reverse=True):
            if len(text) > _LONGEST_LITERAL or (len(formula) > limit and len(text) > len("txt_99")):
                name = self._moved.setdefault(text, f"txt_{len(self._moved) + 1}")
                formula = _with_name(formula, text, name)
        return formula

    def _input_headers(self) -> None:
        for table in self.layout.tables.values():
            if table.area.sheet in MODEL_SHEETS:
                continue
            cells = self.layout.sheets[table.area.sheet].cells
            for column, title in enumerate(table.titles.values(), table.area.left):
                cells[table.area.top - 1, column].value = self.catalogue.columns.get(title, title)
                if title not in self.catalogue.columns:
                    self.missing[title] = None

    def _status_from_workings(self) -> None:
        """PF_STATUS answers in English, so the sheet's own sentence takes its place, and needs no cross-check."""
        sheet, row, column = self.layout.names["out_status"].corner
        self.layout.sheets[sheet].cells[row, column].function = None
        checks = self.layout.sheets["Checks"].cells
        for (row, column), cell in checks.items():
            if column == _CAUSE and "PF_WHY(out_status)" in (cell.function or ""):
                for unused in (_OUTCOME, _CAUSE, _WORKINGS):
                    checks[row, unused].function = None

    def _add_text_cells(self, language: str) -> None:
        sheet = self.layout.sheets["Checks"]
        texts = {name: text.replace('""', '"') for text, name in self._moved.items()}
        for name, text in (texts | {LANGUAGE_CELL: language}).items():
            row = sheet.advance()
            sheet.cells[row, _LABEL] = Cell("note", self.text(f"Wording used above: {name}"))
            sheet.cells[row, _CAUSE] = Cell("note", text)
            self.layout.name(name, sheet.area(row, _CAUSE))


def _with_name(formula: str, text: str, name: str) -> str:
    return _LITERAL.sub(lambda match: name if match[1] == text else match[0], formula)


def _key_areas(layout: Layout) -> Iterator[Area]:
    """What the reader and the functions recognise cells by."""
    yield from (area for name, area in layout.names.items() if _KEY_AREAS.fullmatch(name))
    for table in layout.tables.values():
        yield table.area._replace(top=table.area.top - 1, bottom=table.area.top - 1)
