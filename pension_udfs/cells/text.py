"""Delimited text: its encoding, its separator and its rows."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from pension_udfs.cells.numbers import is_dash, spell_out
from pension_udfs.errors import InputError

SAMPLE_CHARACTERS = 16_000
SPACES = " "
ONE_COLUMN = "\x1f"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def marked_encoding(head: bytes) -> str | None:
    """What a byte-order mark says, or the zero bytes of UTF-16 without one."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start:400:2].count(0) > len(head[:400]) / 3:
            return encoding
    return None


def encoding_of(chunks: Iterable[bytes]) -> str:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for number, chunk in enumerate(chunks):
            if not number and (marked := marked_encoding(chunk)):
                return marked
            decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def separator_of(sample: str, name: str, decimal: str | None) -> str:
    if re.search("[\x00-\x08\x0e-\x19]", sample):
        raise InputError(f"{name}: is not a text table or a spreadsheet")
    if declared := re.match(r'"?sep=(.)', sample):
        return declared[1]
    lines = [line for line in re.sub(r'"[^"]*"', "q", sample).splitlines() if line.strip()]
    numeric = [line for line in lines if re.search(r"\d", line)] or lines
    found = Counter(mark for line in numeric for mark in "\t;|," if mark in line)
    best = max("\t;|", key=found.__getitem__)
    in_a_title_only = found[best] == 1 and len(numeric) > 5
    if found[best] and not in_a_title_only and (2 * found[best] >= len(numeric) or found[best] >= found[","]):
        return best
    if not found and (in_header := re.search(r"^[^\d\n]+([\t;|])[^\d\n]+\n\d+$", sample, re.MULTILINE)):
        return in_header[1]  # rows that lack their second cell
    if _has_comma_header(lines):
        return ","
    if data := [line.strip() for line in numeric if not re.search(r"[^\W\d]{2}", line)]:
        lone = [line for line in data if spell_out(line) and not line.endswith(",")]
        if len(lone) == len(data) > len(numeric) / 2 and found[","]:
            return _comma_or_one_column(lone, name, decimal)
    outside_numbers = sum(bool(re.search(r"(?<![\d%]),|,(?![-\d])|,.*,.*,\d+,", line)) for line in numeric)
    if 2 * outside_numbers < len(numeric) < 2 * sum(len(split_on_spaces(line)) > 1 for line in numeric):
        return SPACES
    return ","


def _has_comma_header(lines: list[str]) -> bool:
    """Above lines such as 1,100, a header such as year,amount shows that the comma separates columns."""
    pairs = [bool(re.fullmatch(r"\d*,(-?[\d.]+)?", line.strip())) for line in lines]
    if True not in pairs[1:] or pairs[0]:
        return False
    return bool(re.fullmatch(r"[^,]*[^\W\d][^,]*,[^\W\d][^,]*", lines[pairs.index(True) - 1].strip()))


def _comma_or_one_column(lines: list[str], name: str, decimal: str | None) -> str:
    """Lines such as 40,5 are one number with a decimal comma, or two numbers."""
    pairs = [re.fullmatch(r"(\d+),(-?\d+(?:\.\d+)?)", line) for line in lines]
    has_point = any("." in line for line in lines)  # 1,100.5 is no number with a decimal comma
    if not all(pairs) or (decimal == "comma" and not has_point):
        return ONE_COLUMN
    firsts = [int(pair[1]) for pair in pairs if pair]
    if decimal == "point" or (len(firsts) > 2 and firsts == list(range(1, len(firsts) + 1))):
        return ","
    if not any(firsts):
        return ONE_COLUMN
    raise InputError(
        f"{name}: a line such as '{lines[0]}' is one number or two; give --decimal comma for one, --decimal point"
        " for two"
    )


def split_on_spaces(line: str) -> list[str]:
    """A line copied from a PDF: a label, then numbers."""
    if len(wide := re.split(r" {2,}", line.strip())) > 1:
        return wide
    line = re.sub(r"\bx (\u20ac |EUR )?1[.,]000", lambda unit: unit[0].replace(" ", "\xa0"), line.strip())
    words = re.sub(r"(?<=[\u20ac(]) | (?=[%)])", "", line).split(" ")
    count = len(words)
    while count and (is_dash(words[count - 1]) or spell_out(words[count - 1]) or words[count - 1].startswith("#")):
        count -= 1
    return [" ".join(words[:count]), *words[count:]] if count else words


def split_rows(lines: Iterable[str], separator: str, name: str) -> Iterator[list[str]]:
    if separator == SPACES:
        for number, line in enumerate(lines, 1):
            cells = split_on_spaces(line)
            if "  " not in line.strip() and re.search(r"(^| )\d{1,3} \d{3}\b", " ".join(cells[1:])):
                raise InputError(
                    f"{name}, row {number}: a space could separate thousands or columns; put tabs between the columns"
                )
            yield cells
        return
    yield from _delimited_rows(lines, separator, name)


def _delimited_rows(lines: Iterable[str], separator: str, name: str) -> Iterator[list[str]]:
    """One row to a line, unless a cell in well-formed quotes holds a line break and no rows."""
    taken: list[str] = []

    def remembered() -> Iterator[str]:
        for line in lines:
            taken.append(line)
            yield line

    number = 1
    above: list[str] = []
    try:
        for row in csv.reader(remembered(), delimiter=separator, skipinitialspace=True):
            if len(taken) > 1 or (row and "\n" in row[-1]):
                _check_line_breaks(taken, row, above, separator)
            yield [] if row and row[0].startswith("sep=") else row
            taken.clear()
            number, above = number + 1, row or above
    except csv.Error:
        raise InputError(
            f"{name}, row {number}: a quotation mark is not closed in its cell, or the cell is too long;"
            " the rows below it would be lost"
        ) from None


def _check_line_breaks(lines: list[str], row: list[str], above: list[str], separator: str) -> None:
    """Raises csv.Error where two stray quotation marks, rather than one cell, enclose the line breaks."""
    list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    # Under two columns, a remark with a comma cannot be told from a row by counting.
    width = next((len(cells) for cells in (above, row) if sum(map(bool, cells)) > 2), None)
    for cell in row:
        later_lines = cell.split("\n")[1:]
        if later_lines and width and cell.count(separator) >= width - 1:
            raise csv.Error
        if any(separator in line and all(map(spell_out, line.split(separator))) for line in later_lines):
            raise csv.Error


def pasted_rows(text: str, name: str) -> list[list[object]]:
    separator = separator_of(text[:SAMPLE_CHARACTERS], name, None)
    return [list(row) for row in split_rows(io.StringIO(text, newline=None), separator, name)]
