"""Setting values and defined names in a workbook's XML, and nothing else."""

import math
import re

from lxml import etree
from openpyxl.utils.cell import coordinate_to_tuple

from pension_udfs.cells.values import ErrorCell
from pension_udfs.ooxml.areas import Address, Area, area_of
from pension_udfs.ooxml.book import WORKBOOK_PART, Book, Cell, Element, is_on, sibling_tag
from pension_udfs.ooxml.engine.values import LONGEST_TEXT, NUM

_XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel would read it as a character's code
_PLAIN_ATTRIBUTES = ["r", "s"]  # a cell's place and style; a number has no type
_AFTER_CALCULATION = (
    "oleSize",
    "customWorkbookViews",
    "pivotCaches",
    "smartTagPr",
    "smartTagTypes",
    "webPublishing",
    "fileRecoveryPr",
    "webPublishObjects",
    "extLst",
)
_AFTER_NAMES = ("calcPr", *_AFTER_CALCULATION)


def same_value(a: object, b: object) -> bool:
    if isinstance(a, float) and isinstance(b, float):
        return abs(a - b) <= 1e-14 * abs(a)
    return type(a) is type(b) and a == b


def _storable(value: object) -> object:
    """Only what every program can read back."""
    if value is None or type(value) in (bool, ErrorCell):
        return value
    if isinstance(value, (int, float)):
        return float(value) if math.isfinite(value) else NUM
    if isinstance(value, str):
        return _NOT_IN_XML.sub(" ", value)[:LONGEST_TEXT]
    raise TypeError(f"a cell cannot hold {value!r}")


def set_value(book: Book, at: Address, value: object, is_result: bool = False) -> None:
    """A constant, or a formula's result. None clears it. Style and formula stay, and text stays text."""
    value = _storable(value)
    if same_value(book.value(at), value):
        return
    cell = book.cells(at.sheet).get(at) or _new_cell(book, at)
    element, cell.value, cell.holder = cell.element, value, None
    book.changed.add(book.sheets[at.sheet])
    place = _clear(element)
    if value is None:
        return
    holder = text = etree.Element(sibling_tag(element, "v"))
    if isinstance(value, str):
        inline = not is_result and not isinstance(value, ErrorCell)
        element.set("t", "inlineStr" if inline else "e" if isinstance(value, ErrorCell) else "str")
        if inline:
            holder = etree.Element(sibling_tag(element, "is"))
            text = etree.SubElement(holder, sibling_tag(element, "t"))
            text.set(_XML_SPACE, "preserve")
        text.text = _LOOKS_ESCAPED.sub("_x005F_", value)
        if not inline and value != value.strip():
            text.set(_XML_SPACE, "preserve")
    elif isinstance(value, bool):
        element.set("t", "b")
        text.text = str(int(value))
    else:
        text.text = repr(value).removesuffix(".0")
    element.insert(place, holder)


def set_result(book: Book, at: Address, cell: Cell, value: object) -> None:
    """As `set_value` does for a formula, but quick where a number or "" follows a number or nothing."""
    is_number = type(value) is float and math.isfinite(value)
    if not is_number and not (type(value) is str and not value):
        set_value(book, at, value, is_result=True)
        return
    if same_value(cell.value, value):
        return
    element, holder = cell.element, cell.holder
    if holder is None or element.keys() != _PLAIN_ATTRIBUTES or len(element) != 2 or len(holder):
        set_value(book, at, value, is_result=True)
        return
    if is_number:
        holder.text = repr(value).removesuffix(".0")
    else:
        holder.text = ""
        element.set("t", "str")
    cell.value = value
    book.changed.add(book.sheets[at.sheet])


def _clear(element: Element) -> int:
    """Removes the value, and gives the place for a new one: after the formula."""
    place = 0
    for child in list(element):
        name = str(child.tag).rpartition("}")[2]
        if name in ("v", "is"):
            element.remove(child)
        place += name == "f"
    for name in element.keys():  # noqa: SIM118 (iterating an element gives its children)
        if name in ("t", "vm"):
            del element.attrib[name]
    return place


def _new_cell(book: Book, at: Address) -> Cell:
    root = book.tree(book.sheets[at.sheet])
    data = root.find("{*}sheetData")
    if data is None:
        raise book.damaged()
    row = next((item for item in data if item.get("r") == str(at.row)), None)
    if row is None:
        row = etree.Element(sibling_tag(data, "row"), r=str(at.row))
        data.insert(sum(int(item.get("r", 0)) < at.row for item in data), row)
    row.attrib.pop("spans", None)
    element = etree.Element(sibling_tag(data, "c"), r=at.cell)
    if style := _inherited_style(root, row, at.column):
        element.set("s", style)
    row.insert(sum(coordinate_to_tuple(item.get("r"))[1] < at.column for item in row.iterchildren("{*}c")), element)
    dimension = root.find("{*}dimension")
    if dimension is not None and (used := area_of(at.sheet, dimension.get("ref", ""))):
        rows, columns = (used.top, used.bottom, at.row), (used.left, used.right, at.column)
        dimension.set("ref", Area(at.sheet, min(rows), min(columns), max(rows), max(columns)).cells)
    cell = book.cells(at.sheet)[at] = Cell(element, None)
    return cell


def _inherited_style(root: Element, row: Element, column: int) -> str | None:
    if row.get("customFormat") in ("1", "true"):
        return row.get("s")
    spans = root.iterfind("{*}cols/{*}col")
    return next(
        (span.get("style") for span in spans if int(span.get("min", 0)) <= column <= int(span.get("max", 0))), None
    )


def _workbook_element(book: Book, name: str, followers: tuple[str, ...]) -> Element:
    """Added if it is absent, before its `followers`: Excel insists on the order."""
    root = book.tree(WORKBOOK_PART)
    element = root.find(f"{{*}}{name}")
    if element is None:
        element = etree.Element(sibling_tag(root, name))
        root.insert(sum(etree.QName(child).localname not in followers for child in root.iterchildren("*")), element)
    return element


def redefine(book: Book, name: str, reference: str, sheet: str | None = None) -> None:
    """Point a defined name elsewhere. A sheet's own name is added if it is absent; the workbook's must exist."""
    title = "" if sheet is None else book.sheet_named(sheet)
    if title is None or (not title and ("", name.lower()) not in book.names):
        raise KeyError(name if title == "" else sheet)
    reference = reference.removeprefix("=")
    if book.names.get((title, name.lower())) == reference:
        return
    _name_element(book, name, title).text = book.names[title, name.lower()] = reference
    book.area.cache_clear()
    book.changed.add(WORKBOOK_PART)


def _name_element(book: Book, name: str, sheet: str) -> Element:
    titles = [item.get("name") for item in book.tree(WORKBOOK_PART).iterfind("{*}sheets/{*}sheet")]
    scope = str(titles.index(sheet)) if sheet else ""
    names = _workbook_element(book, "definedNames", _AFTER_NAMES)
    for item in names.iterchildren("{*}definedName"):
        if item.get("name", "").lower() == name.lower() and item.get("localSheetId", "") == scope:
            return item
    return etree.SubElement(names, sibling_tag(names, "definedName"), name=name, localSheetId=scope)


def recalculate_on_opening(book: Book) -> None:
    settings = _workbook_element(book, "calcPr", _AFTER_CALCULATION)
    if not is_on(settings, "fullCalcOnLoad"):
        settings.set("fullCalcOnLoad", "1")
        book.changed.add(WORKBOOK_PART)


def refresh_charts(book: Book) -> None:
    """A chart keeps its own copy of the numbers, which previews show."""
    for part in (name for name in book.parts if re.fullmatch(r"xl/charts/chart\d*\.xml", name)):
        for cache in list(book.tree(part).iterfind(".//{*}numCache")):
            area = book.area(next(cache.iterancestors()).findtext("{*}f") or "")
            if area is None or area.shape[0] * area.shape[1] > 10_000:
                continue
            values = {
                str(i): repr(v) for i, at in enumerate(area.addresses()) if isinstance(v := book.value(at), float)
            }
            points = list(cache.iterchildren("{*}pt"))
            if values != {point.get("idx"): _as_number(point.findtext("{*}v")) for point in points}:
                for point in points:
                    cache.remove(point)
                for index, value in values.items():
                    point = etree.Element(sibling_tag(cache, "pt"), idx=index)
                    etree.SubElement(point, sibling_tag(cache, "v")).text = value
                    cache.insert(len(cache) - len(cache.findall("{*}extLst")), point)
                book.changed.add(part)


def _as_number(text: str | None) -> str:
    try:
        return repr(float(text or ""))
    except ValueError:
        return ""
