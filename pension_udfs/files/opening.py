"""Any supported file as a table. The content decides how it is read, not the file's name."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from pension_udfs import limits
from pension_udfs.cells.table import Table
from pension_udfs.cells.text import SAMPLE_CHARACTERS, encoding_of, separator_of, split_rows
from pension_udfs.errors import InputError
from pension_udfs.files.archive import COMPOUND_MARK, ZIP_MARK, file_head
from pension_udfs.files.spreadsheets import read_sheet

_SPREADSHEETS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_LONGEST_LINE = 1_000_000


def split_sheet(source: str | Path) -> tuple[Path, str | None]:
    """A file's name may end in #Sheet."""
    file, mark, sheet = str(source).rpartition("#")
    return (Path(file), sheet) if mark and not Path(source).exists() and Path(file).is_file() else (Path(source), None)


def is_spreadsheet(path: Path, most_bytes: int) -> bool:
    head = file_head(path, most_bytes)
    if head.startswith((ZIP_MARK + b"\x03\x04", COMPOUND_MARK)):
        return True
    if head.startswith(b"%PDF") or head.lstrip(b"\xef\xbb\xbf \r\n").startswith((b"<", b"{")):
        raise InputError(
            f"{path}: is a PDF, web page or other document, not a table; copy the table into a spreadsheet"
        )
    if path.suffix.lower() in _SPREADSHEETS and not any(mark in head for mark in (b"\t", b";", b",")):
        raise InputError(f"{path}: is damaged, or is not a spreadsheet")
    return False


@dataclass(frozen=True)
class TextFile:
    path: Path
    encoding: str
    separator: str

    @staticmethod
    def of(path: Path, decimal: str | None, head_only: bool = False) -> "TextFile":
        with path.open("rb") as file:
            chunks = iter(lambda: file.read(1 << 20), b"")
            encoding = encoding_of([next(chunks).rpartition(b"\n")[0]] if head_only else chunks)
        with path.open(encoding=encoding, errors="replace") as text:
            return TextFile(path, encoding, separator_of(text.read(SAMPLE_CHARACTERS), str(path), decimal))

    def rows(self) -> Iterator[list[str]]:
        with self.path.open(encoding=self.encoding, errors="replace") as text:
            yield from split_rows(
                iter(lambda: self._line(text.readline(_LONGEST_LINE)), ""), self.separator, str(self.path)
            )

    def _line(self, line: str) -> str:
        if len(line) == _LONGEST_LINE:
            raise InputError(f"{self.path}: has a line of more than {_LONGEST_LINE:,} characters, so it is not a table")
        return "\n" if line == "\x1a\n" else line.rstrip("\x1a")  # the end-of-file mark of old Windows programs


def read_table(source: str | Path, decimal: str | None = None) -> Table:
    path, sheet = split_sheet(source)
    if is_spreadsheet(path, limits.TABLE_FILE_BYTES):
        rows = read_sheet(path.read_bytes(), str(path), sheet, limits.UNPACKED_BYTES)
    else:
        rows = list(islice(TextFile.of(path, decimal).rows(), limits.TABLE_ROWS + 1))
    if len(rows) > limits.TABLE_ROWS:
        raise InputError(f"{path}: has more than {limits.TABLE_ROWS:,} rows")
    return Table(str(source), rows, decimal=decimal)
