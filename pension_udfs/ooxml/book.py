"""A workbook's sheets, names and cells, straight from its XML. A part that is not changed keeps its bytes."""

import datetime
import posixpath
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from lxml import etree
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.escape import unescape

from pension_udfs import limits
from pension_udfs.cells.values import ErrorCell
from pension_udfs.collecting import without_collecting
from pension_udfs.errors import InputError
from pension_udfs.files.archive import file_head, pack, unpack
from pension_udfs.ooxml.areas import Address, Area, ExcelTable, area_of, split_reference
from pension_udfs.ooxml.syntax import Original

Element = etree._Element
WORKBOOK_PART, STYLES_PART = "xl/workbook.xml", "xl/styles.xml"


@dataclass(slots=True)
class Cell:
    element: Element
    value: object  # None if blank, or if a formula was saved without its result
    source: Element | None = None  # the formula's element
    holder: Element | None = None  # the value's element, until it is replaced
    array: Area | None = None  # what an array formula or data table covers
    copied: str = ""  # the text of a formula that was saved as a copy of another

    @property
    def formula(self) -> str | None:
        return None if self.source is None else self.copied or self.source.text or ""

    @property
    def spills(self) -> bool:
        """A dynamic array, which takes as many cells as its result needs."""
        return self.array is not None and bool(self.element.get("cm"))

    @property
    def is_data_table(self) -> bool:
        return self.source is not None and self.source.get("t") == "dataTable"


def attribute(element: Element, local_name: str) -> str:
    return next((value for key, value in element.items() if etree.QName(key).localname == local_name), "")


def is_on(element: Element | None, setting: str, default: bool = False) -> bool:
    value = None if element is None else element.get(setting)
    return default if value is None else value in ("1", "true")


def sibling_tag(element: Element, local_name: str) -> str:
    namespace, brace, _ = str(element.tag).rpartition("}")
    return namespace + brace + local_name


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
        self.hidden_rows, self.filtered = cache(self._hidden_rows), cache(self._filtered)
        if WORKBOOK_PART not in self.parts:
            raise InputError(f"{name}: is not an .xlsx or .xlsm workbook; save it as one")
        root, targets = self.tree(WORKBOOK_PART), self.relations(WORKBOOK_PART)
        listed = [
            (sheet.get("name", ""), targets.get(attribute(sheet, "id"), ""))
            for sheet in root.iterfind("{*}sheets/{*}sheet")
        ]
        # Excel lists a module from an old workbook as a sheet, without a part.
        self.sheets = {title: part for title, part in listed if part and "chartsheets/" not in part}
        if not self.sheets:
            raise self.damaged()
        self._titles = {title.casefold(): title for title in self.sheets}
        self.names: dict[tuple[str, str], str] = {}
        scopes = {str(index): title for index, (title, _) in enumerate(listed)}
        for item in root.iterfind("{*}definedNames/{*}definedName"):
            scope = scopes.get(item.get("localSheetId", ""), "")
            self.names[scope, item.get("name", "").lower()] = item.text or ""
        from_1904 = is_on(root.find("{*}workbookPr"), "date1904")
        self.epoch = datetime.date(1904, 1, 1) if from_1904 else datetime.date(1899, 12, 30)
        settings = root.find("{*}calcPr")
        self.rounds_as_shown = not is_on(settings, "fullPrecision", default=True)
        # Programs that write formulas without calculating them ask for this. Excel does not.
        self.asks_recalculation = is_on(settings, "fullCalcOnLoad")
        is_manual = settings is not None and settings.get("calcMode") == "manual"
        was_calculated = is_on(settings, "calcOnSave" if is_manual else "calcCompleted", default=True)
        self.claims_current_values = was_calculated and not self.asks_recalculation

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
                self._cells[sheet] = self._read_cells(sheet)
            except InputError:
                raise
            except (ValueError, LookupError):
                raise self.damaged() from None
        return self._cells[sheet]

    @without_collecting()
    def _read_cells(self, sheet: str) -> dict[Address, Cell]:
        cells: dict[Address, Cell] = {}
        shared: dict[str | None, Original] = {}
        row_number = 0
        for row in self.tree(self.sheets[sheet]).iterfind("{*}sheetData/{*}row"):
            row_number, column = int(row.get("r") or row_number + 1), 0
            row.set("r", str(row_number))
            for element in row.iterchildren("{*}c"):
                position = element.get("r")
                column = column_index_from_string(position.rstrip("0123456789")) if position else column + 1
                at = tuple.__new__(Address, (sheet, row_number, column))  # twice as fast as Address()
                if not position:
                    element.set("r", at.cell)
                cells[at] = self._cell(at, element, shared) if len(element) else Cell(element, None)
        return cells

    def _cell(self, at: Address, element: Element, shared: dict[str | None, Original]) -> Cell:
        formula = holder = text = None
        for child in element[:]:  # several times as fast as searching for each
            ending = str(child.tag)[-2:]
            if ending in ("}v", "v"):
                holder, text = child, child.text or ""
            elif ending in ("}f", "f") and (child.text or child.get("t")):  # else it only marks a cell of an array
                formula = child
        cell = Cell(element, self._value(element, text), formula, holder)
        if formula is None or (kind := formula.get("t")) is None:
            return cell
        if kind in ("array", "dataTable"):
            cell.array = area_of(at.sheet, formula.get("ref", at.cell))
        elif kind == "shared" and formula.text:
            shared[formula.get("si")] = Original(formula.text, at.row, at.column)
        elif kind == "shared":
            cell.copied = shared[formula.get("si")].copied_to(at.row, at.column)
        return cell

    def _value(self, element: Element, text: str | None) -> object:
        kind = element.get("t", "n")
        if kind == "inlineStr":
            return "".join(map(_text, element.iterfind("{*}is")))
        if text is None or (not text and kind != "str"):
            return None
        if kind == "s":
            return self._strings[int(text)]
        if kind == "str" and "_x" in text:
            return str(unescape(text))
        return float(text) if kind == "n" else text == "1" if kind == "b" else ErrorCell(text) if kind == "e" else text

    def value(self, at: Address) -> object:
        cell = self.cells(at.sheet).get(at)
        return cell.value if cell else None

    @cached_property
    def number_formats(self) -> list[str]:
        """By the number of a cell's style."""
        if STYLES_PART not in self.parts:
            return []
        root = self.tree(STYLES_PART)
        own = {item.get("numFmtId"): item.get("formatCode") for item in root.iterfind("{*}numFmts/{*}numFmt")}
        numbers = (style.get("numFmtId", "0") for style in root.iterfind("{*}cellXfs/{*}xf"))
        return [own.get(number) or BUILTIN_FORMATS.get(int(number), "General") for number in numbers]

    def shows_date(self, at: Address) -> bool:
        cell = self.cells(at.sheet).get(at)
        style = int(cell.element.get("s", 0)) if cell else len(self.number_formats)
        return style < len(self.number_formats) and bool(is_date_format(self.number_formats[style]))

    def formulas(self) -> Iterator[tuple[Address, Cell]]:
        for sheet in self.sheets:
            yield from [item for item in self.cells(sheet).items() if item[1].source is not None]

    def merged(self, sheet: str) -> list[Area]:
        items = self.tree(self.sheets[sheet]).iterfind("{*}mergeCells/{*}mergeCell")
        return [area for item in items if (area := area_of(sheet, item.get("ref", "")))]

    def sheets_between(self, names: str) -> list[str]:
        """What First:Last stands for; nothing if that is not two worksheets."""
        ends, titles = [self.sheet_named(name) for name in names.split(":")], list(self.sheets)
        places = [titles.index(end) for end in ends if end]
        return titles[min(places) : max(places) + 1] if len(ends) == len(places) == 2 else []

    def follows_lotus(self, sheet: str) -> bool:
        return is_on(next(self.tree(self.sheets[sheet]).iterchildren("{*}sheetPr"), None), "transitionEvaluation")

    def _hidden_rows(self, sheet: str) -> set[int]:
        self.cells(sheet)  # numbers the rows
        rows = self.tree(self.sheets[sheet]).iterfind("{*}sheetData/{*}row")
        return {int(row.get("r", 0)) for row in rows if is_on(row, "hidden")}

    def _filtered(self, sheet: str) -> list[Area]:
        """The ranges with a filter in use, headings included."""
        part = self.sheets[sheet]
        holders = [part, *(p for p in self.relations(part).values() if "/tables/" in p)]
        filters = [item for holder in holders for item in self.tree(holder).iterfind("{*}autoFilter") if len(item)]
        in_use = [item.get("ref", "") for item in filters if item.find("{*}filterColumn/*") is not None]
        areas = [area for cells in in_use if (area := area_of(sheet, cells))]
        if not areas and is_on(self.tree(part).find("{*}sheetPr"), "filterMode"):
            return [Area(sheet, 1, 1, 1, 1)]  # an advanced filter, whose range is not saved with it
        return areas

    @cached_property
    def tables(self) -> dict[str, ExcelTable]:
        """Excel tables, by their name in lower case."""
        found = {}
        for sheet, part in self.sheets.items():
            for table in (self.tree(p) for p in self.relations(part).values() if "/tables/" in p):
                if area := area_of(sheet, table.get("ref", "")):
                    columns = [
                        unescape(column.get("name", "")).lower()
                        for column in table.iterfind("{*}tableColumns/{*}tableColumn")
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
