"""The cells of one sheet of an .xlsx, .xlsm, .xlsb, .xls or .ods file.

calamine is fast, but hands over an error cell as a blank. So errors are turned into their text before it
reads the file, and .xls goes through xlrd, which keeps them.
"""

import io
import re
import struct
from collections.abc import Iterator, Sequence
from typing import Any

import xlrd
from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from pension_udfs import limits
from pension_udfs.cells.values import NO_VALUE
from pension_udfs.errors import InputError
from pension_udfs.files.archive import COMPOUND_MARK, is_encrypted, pack, unpack

Rows = list[list[Any]]
_UNCALCULATED = re.compile(rb'<c r="(\w+)"(?:(?!t="str")[^>])*><f(?: [^>]*)?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>')
_ODS_ERROR = re.compile(rb'office:string-value="" calcext:value-type="error"')
_XLSB_ROW, _XLSB_ERRORS, _XLSB_TEXT, _XLSB_LAST_CELL = 0, (3, 11), 6, 11


class WhichSheet(InputError):
    def __init__(self, message: str, candidates: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.candidates = candidates


def read_sheet(content: bytes, name: str, sheet: str | None, most_unpacked: int) -> Rows:
    if content.startswith(COMPOUND_MARK) and not is_encrypted(content):
        return _read_xls(content, name, sheet)
    parts = unpack(content, name, most_unpacked)
    for part, data in parts.items():
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", part):
            parts[part] = _xml_with_errors_as_text(data, name)
        elif re.fullmatch(r"xl/worksheets/sheet[^/]+\.bin", part):
            parts[part] = _binary_with_errors_as_text(data, name)
        elif part == "content.xml":
            parts[part] = _ods_with_errors_as_text(data, name)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(pack(parts, compress=False)))
        visible = [item.name for item in book.sheets_metadata if item.visible == SheetVisibleEnum.Visible]
        filled = [title for title in visible if len(visible) == 1 or sheet or book.get_sheet_by_name(title).height]
        return book.get_sheet_by_name(_chosen(name, sheet, book.sheet_names, filled)).to_python(skip_empty_area=False)
    except CalamineError:
        raise InputError(f"{name}: is damaged, or is not a spreadsheet") from None


def _chosen(name: str, wanted: str | None, sheets: Sequence[str], filled: Sequence[str]) -> str:
    found = [title for title in sheets if title.casefold() == wanted.casefold()] if wanted else filled
    if len(found) == 1:
        return found[0]
    if not sheets or (not wanted and not filled):
        raise InputError(f"{name}: is empty")
    problem = f"has no sheet '{wanted}'" if wanted else "has several sheets"
    advice = f'name one as in "{name}#{(filled or sheets)[0]}" (it has {", ".join(sheets)})'
    raise WhichSheet(f"{name}: {problem}; {advice}", () if wanted else filled)


def _check_size(name: str, rows: int, columns: int) -> None:
    """calamine sets aside memory for the whole rectangle."""
    if rows * columns > limits.SHEET_CELLS:
        raise InputError(f"{name}: a sheet spans more than {limits.SHEET_CELLS:,} cells; clear what lies far outside")


def _xml_with_errors_as_text(xml: bytes, name: str) -> bytes:
    rows, letters = 0, set()
    for cell in re.finditer(rb'[<:]c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>', xml):
        letters.add(cell[1])
        rows = max(rows, int(cell[2]))
    widths = (sum((letter - 64) * 26**power for power, letter in enumerate(reversed(word))) for word in letters)
    _check_size(name, rows, max(widths, default=0))
    if b"<f" in xml:
        xml = _UNCALCULATED.sub(rb'<c r="\1" t="str"><v>' + NO_VALUE.encode() + b"</v></c>", xml)
    return re.sub(rb""" t=["']e["'](?=[^<>]*>)""", b' t="str"', xml)


def _ods_with_errors_as_text(xml: bytes, name: str) -> bytes:
    for table in xml.split(b"<table:table ")[1:]:
        rows = last_row = widest = 0
        for row in table.split(b"<table:table-row")[1:]:
            repeated = re.match(rb'[^>]*rows-repeated="(\d+)"', row)
            rows += int(repeated[1]) if repeated else 1
            if (end := row.rfind(b"office:value-type")) >= 0:
                used = row[: row.index(b">", end)]
                repeats = sum(map(int, re.findall(rb'columns-repeated="(\d+)"', used)))
                last_row, widest = rows, max(widest, used.count(b"<table:table-cell") + repeats)
        _check_size(name, last_row, widest)
    return _ODS_ERROR.sub(b"", xml)


def _records(data: bytes) -> Iterator[tuple[int, int, int, int]]:
    """Each binary record's type, and where it starts, its body starts and it ends."""
    position = 0
    while position < len(data):
        start, numbers = position, []
        for _ in range(2):
            number = shift = 0
            while True:
                number |= (data[position] & 0x7F) << shift
                position, shift = position + 1, shift + 7
                if data[position - 1] < 0x80:
                    break
            numbers.append(number)
        yield numbers[0], start, position, position + numbers[1]
        position += numbers[1]


def _binary_with_errors_as_text(data: bytes, name: str) -> bytes:
    result, row, rows, columns = bytearray(), 0, 0, 0
    try:
        for kind, start, body, end in _records(data):
            if kind == _XLSB_ROW:
                row = struct.unpack_from("<I", data, body)[0]
            elif 1 < kind <= _XLSB_LAST_CELL:
                rows, columns = max(rows, row + 1), max(columns, struct.unpack_from("<I", data, body)[0] + 1)
            if kind in _XLSB_ERRORS:
                text = xlrd.error_text_from_code.get(data[body + 8], "#ERROR!")
                record = data[body : body + 8] + struct.pack("<I", len(text)) + text.encode("utf-16-le")
                result += bytes((_XLSB_TEXT, len(record))) + record
            else:
                result += data[start:end]
    except (IndexError, struct.error):
        raise InputError(f"{name}: is damaged or cut short; save or download it again") from None
    _check_size(name, rows, columns)
    return bytes(result)


def _read_xls(content: bytes, name: str, wanted: str | None) -> Rows:
    try:
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())
    except Exception as error:  # xlrd raises whatever a damaged record happens to cause
        problem = (
            "is encrypted; save a copy without a password"
            if "encrypted" in str(error)
            else "is damaged, or is not a spreadsheet"
        )
        raise InputError(f"{name}: {problem}") from None
    filled = [sheet.name for sheet in book.sheets() if sheet.nrows and not sheet.visibility]
    sheet = book.sheet_by_name(_chosen(name, wanted, book.sheet_names(), filled))

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR!")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode).date()
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    return [[value(cell) for cell in row] for row in sheet.get_rows()]
