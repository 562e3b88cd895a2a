"""A workbook's sheets, names and cells, straight from its XML. A part that is not changed keeps its bytes."""

import posixpath
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from lxml import etree
from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.escape import unescape

from pension_udfs import limits
from pension_udfs.errors import InputError
from pension_udfs.inputs.archive import file_head, pack, unpack
from pension_udfs.inputs.cells import ErrorCell
from pension_udfs.ooxml.areas import Address, Area, ExcelTable, area_of, split_reference

Element = etree._Element
WORKBOOK_PART = "xl/workbook.xml"


@dataclass
class Cell:
    element: Element
    value: object  # None if blank, or if a formula was saved without its result
    formula: str | None = None
    array: Area | None = None  # what an array formula or data table covers


def attribute(element: Element, local_name: str) -> str:
    return next((value for key, value in element.items() if etree.QName(key).localname == local_name), "")


def sibling_tag(element: Element, local_name: str) -> str:
    return etree.QName(etree.QName(element).namespace, local_name).text


def _text(item: Element) -> str:
    runs = item.findall("{*}t") + item.findall("{*}r/{*}t")
    return str(unescape("".join(run.text or "" for run in runs)))


class Book:
    def __init__(self, content: bytes, name: str) -> None:
        self.name, self.content = name, content
        self.parts = unpack(content, name)
        self._trees: dict[str, Element] = {}
        self._cells: dict[str, dict[Address, Cell]] = {}
        self.changed: set[str] = set()
        self.area = cache(self._area)
        if WORKBOOK_PART not in self.parts:
            raise InputError(f"{name}: is not an .xlsx or .xlsm workbook; save it as one")
        root, targets = self.tree(WORKBOOK_PART), self.relations(WORKBOOK_PART)
        listed = [
            (sheet.get("name", ""), targets.get(attribute(sheet, "id"), ""))
            for sheet in root.iterfind("{*}sheets/{*}sheet")
        ]
        self.sheets = {title: part for title, part in listed if "chartsheets/" not in part}
        if not self.sheets:
            raise self.damaged()
        self._titles = {title.casefold(): title for title in self.sheets}
        self.names: dict[tuple[str, str], str] = {}
        scopes = {str(index): title for index, (title, _) in enumerate(listed)}
        for item in root.iterfind("{*}definedNames/{*}definedName"):
            scope = scopes.get(item.get("localSheetId", ""), "")
            self.names[scope, item.get("name", "").lower()] = item.text or ""

    @staticmethod
    def open(path: Path) -> "Book":
        file_head(path, limits.TABLE_FILE_BYTES)
        return Book(path.read_bytes(), str(path))

    def tree(self, part: str) -> Element:
        if part not in self._trees:
            try:
                self._trees[part] = etree.fromstring(self.parts[part], etree.XMLParser(resolve_entities=False))
            except (KeyError, etree.XMLSyntaxError):
                raise self.damaged() from None
        return self._trees[part]

    def damaged(self) -> InputError:
        return InputError(f"{self.name}: is damaged; open it in Excel and save it again")

    def relations(self, part: str) -> dict[str, str]:
        folder, file = posixpath.split(part)
        index = f"{folder}/_rels/{file}.rels"
        links = self.tree(index).iterfind("{*}Relationship") if index in self.parts else ()
        return {
            link.get("Id", ""): posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
            for link in links
        }

    def sheet_named(self, name: str) -> str | None:
        return self._titles.get(name.casefold())

    def definition(self, name: str, sheet: str = "") -> str | None:
        return self.names.get((sheet, name.lower()), self.names.get(("", name.lower())))

    def _area(self, reference: str, sheet: str = "") -> Area | None:
        """Where a reference or a defined name points, if that is one rectangle of this workbook."""
        for _ in range(8):
            named, cells = split_reference(reference)
            title = self.sheet_named(named or sheet)
            if named and not title:
                return None
            if title and (area := area_of(title, cells)):
                return area
            if (definition := self.definition(cells, title or "")) is None:
                return None
            reference, sheet = definition, title or ""
        return None

    @cached_property
    def _strings(self) -> list[str]:
        part = next((p for p in self.relations(WORKBOOK_PART).values() if "sharedstrings" in p.lower()), "")
        return [_text(item) for item in self.tree(part).iterfind("{*}si")] if part in self.parts else []

    def cells(self, sheet: str) -> dict[Address, Cell]:
        if sheet not in self._cells:
            try:
                self._cells[sheet] = dict(self._read_cells(sheet))
            except InputError:
                raise
            except (ValueError, LookupError, TokenizerError, TranslatorError):
                raise self.damaged() from None
        return self._cells[sheet]

    def _read_cells(self, sheet: str) -> Iterator[tuple[Address, Cell]]:
        shared: dict[str | None, Translator] = {}
        row_number = 0
        for row in self.tree(self.sheets[sheet]).iterfind("{*}sheetData/{*}row"):
            row_number, column = int(row.get("r") or row_number + 1), 0
            row.set("r", str(row_number))
            for element in row.iterchildren("{*}c"):
                position = element.get("r")
                column = coordinate_to_tuple(position)[1] if position else column + 1
                at = Address(sheet, row_number, column)
                if not position:
                    element.set("r", at.cell)
                cell = Cell(element, self._value(element) if len(element) else None)
                if len(element) and (formula := element.find("{*}f")) is not None:
                    cell.formula, kind = formula.text or "", formula.get("t")
                    if kind in ("array", "dataTable"):
                        cell.array = area_of(sheet, formula.get("ref", at.cell))
                    elif kind == "shared" and formula.text:
                        shared[formula.get("si")] = Translator(f"={formula.text}", at.cell)
                    elif kind == "shared":
                        cell.formula = shared[formula.get("si")].translate_formula(at.cell)[1:]
                yield at, cell

    def _value(self, element: Element) -> object:
        kind, text = element.get("t", "n"), element.findtext("{*}v")
        if kind == "inlineStr":
            return "".join(map(_text, element.iterfind("{*}is")))
        if text is None or (not text and kind != "str"):
            return None
        if kind == "s":
            return self._strings[int(text)]
        return float(text) if kind == "n" else text == "1" if kind == "b" else ErrorCell(text) if kind == "e" else text

    def value(self, at: Address) -> object:
        cell = self.cells(at.sheet).get(at)
        return cell.value if cell else None

    def formulas(self) -> Iterator[tuple[Address, Cell]]:
        for sheet in self.sheets:
            yield from ((at, cell) for at, cell in self.cells(sheet).items() if cell.formula is not None)

    def merged(self, sheet: str) -> list[Area]:
        items = self.tree(self.sheets[sheet]).iterfind("{*}mergeCells/{*}mergeCell")
        return [area for item in items if (area := area_of(sheet, item.get("ref", "")))]

    @cached_property
    def tables(self) -> dict[str, ExcelTable]:
        """Excel tables, by their name in lower case."""
        found = {}
        for sheet, part in self.sheets.items():
            for table in (self.tree(p) for p in self.relations(part).values() if "/tables/" in p):
                if area := area_of(sheet, table.get("ref", "")):
                    columns = [
                        column.get("name", "").lower() for column in table.iterfind("{*}tableColumns/{*}tableColumn")
                    ]
                    edges = int(table.get("headerRowCount", 1)), int(table.get("totalsRowCount", 0))
                    found[table.get("displayName", "").lower()] = ExcelTable(area, columns, *edges)
        return found

    def to_bytes(self, compress: bool = True) -> bytes:
        rewritten = {
            part: etree.tostring(self._trees[part], xml_declaration=True, encoding="UTF-8", standalone=True)
            for part in self.changed
        }
        return pack(self.parts | rewritten, compress) if rewritten else self.content
