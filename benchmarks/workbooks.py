"""Writing the workbooks, and LibreOffice recalculating them."""

import math
import pickle
import subprocess
import tempfile
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import NamedTuple

import openpyxl

from benchmarks.measuring import Row, agree, at_most, in_new_process
from pension_udfs.ooxml.book import Book
from pension_udfs.workbook.contents.examples import made_up_fund, zijlmans_simple
from pension_udfs.workbook.writing import FORMULAS, unevaluated_workbook, write_workbook

_ROUNDS = 5
_METHODS = {type(None): "write_blank", str: "write_string", float: "write_number"}
# For each file, a line with the best milliseconds of a hard recalculation and the required capital that it gave.
_MACRO = """
Sub Main
    Dim hidden(0) As New com.sun.star.beans.PropertyValue
    hidden(0).Name = "Hidden" : hidden(0).Value = True
    books = Array(StarDesktop.loadComponentFromURL("{folder}/simple.xlsx", "_blank", 0, hidden()), _
        StarDesktop.loadComponentFromURL("{folder}/full.xlsx", "_blank", 0, hidden()))
    best = Array(1E9, 1E9)
    For turn = 1 To {rounds}
        For i = 0 To 1
            start = GetSystemTicks()
            For repeat = 1 To {repeats}
                books(i).calculateAll()
            Next
            taken = (GetSystemTicks() - start) / {repeats}
            If taken < best(i) Then best(i) = taken
        Next
    Next
    Open "{folder}/measured.txt" For Output As #1
    For i = 0 To 1
        capital = books(i).NamedRanges.getByName("out_vev").getReferredCells().getCellByPosition(0, 0).Value
        Print #1, Str(best(i)) & " " & Str(capital)
        books(i).close(True)
    Next
    Close #1
End Sub
"""


class Program(NamedTuple):
    setup: str  # never timed
    imports: str
    work: str
    late_imports: str = ""  # what the work would import when it gets there

    def seconds(self, with_imports: bool = False) -> float:
        """In a process of its own, so that nothing is left over from an earlier round."""
        if with_imports:
            return in_new_process(self.setup, f"{self.imports}\n{self.work}")[0]
        return in_new_process(f"{self.setup}\n{self.imports}\n{self.late_imports}", self.work)[0]


def _format_of(cell: openpyxl.cell.Cell) -> dict[str, object]:
    """As XlsxWriter takes it."""
    font, alignment, edge = cell.font, cell.alignment, cell.border.left
    colours = {"font_color": font.color, "bg_color": cell.fill.fgColor if cell.fill.patternType else None}
    colours["border_color"] = edge and edge.color
    return {
        "num_format": cell.number_format,
        "bold": font.b,
        "italic": font.i,
        "underline": int(bool(font.u)),
        "font_size": font.sz,
        "align": alignment.horizontal or "",
        "valign": "vcenter" if alignment.vertical == "center" else "bottom",
        "indent": int(alignment.indent),
        "text_wrap": bool(alignment.wrap_text),
        "border": int(bool(edge and edge.style)),
        "locked": cell.protection.locked,
    } | {key: f"#{colour.rgb[2:]}" for key, colour in colours.items() if colour and colour.type == "rgb"}


def _plain_writer(ours: Path) -> Program:
    """XlsxWriter gets every cell of our file, with each formula's value. It has no names, charts or rules to write."""
    book, styled = Book.open(ours), openpyxl.load_workbook(ours)
    numbers, formats, sheets = {}, [], {}
    for sheet in book.sheets:
        lists = sheets[sheet] = {method: [] for method in (*_METHODS.values(), "write_formula")}
        page = styled[sheet]
        for (_, row, column), cell in book.cells(sheet).items():
            if (style := numbers.setdefault(cell.element.get("s"), len(numbers))) == len(formats):
                formats.append(_format_of(page.cell(row, column)))
            if cell.formula:
                lists["write_formula"].append((row - 1, column - 1, cell.formula, style, cell.value))
            else:
                lists[_METHODS[type(cell.value)]].append((row - 1, column - 1, cell.value, style))
    prepared, theirs = ours.with_suffix(".pickle"), ours.with_suffix(".plain.xlsx")
    prepared.write_bytes(pickle.dumps((formats, sheets)))
    setup = f"import gc, pickle; gc.disable(); lists = pickle.load(open({str(prepared)!r}, 'rb'))"
    peer = Program(setup, "from benchmarks.plain_writer import write", f"write({str(theirs)!r}, *lists)")
    peer.seconds()
    _same_cells(book, Book.open(theirs))
    return peer


def _same_cells(ours: Book, theirs: Book) -> None:
    def described(book: Book) -> dict[object, tuple[object, ...]]:
        cells = (item for sheet in book.sheets for item in book.cells(sheet).items())
        return {at: (cell.formula, book.number_formats[int(cell.element.get("s", 0))]) for at, cell in cells}

    def is_same(a: object, b: object) -> bool:
        """XlsxWriter saves sixteen digits, and an empty text as no value."""
        return math.isclose(a, b, rel_tol=1e-15) if type(a) is type(b) is float else a == b or (a, b) == ("", None)

    if (cells := described(ours)) != described(theirs):
        raise SystemExit("XlsxWriter wrote other cells, formulas or formats")
    if differing := [at for at in cells if not is_same(ours.value(at), theirs.value(at))]:
        raise SystemExit(f"{differing[0]}: XlsxWriter saved another value")
    if empty := [at for at, cell in ours.formulas() if cell.value is None]:
        raise SystemExit(f"{empty[0]}: was saved without its value")


def _command(*arguments: object) -> Program:
    """Through the entry point, from the command line to the saved file."""
    line = ["pension-udfs", *map(str, arguments), "--force"]
    return Program(
        f"import contextlib, io, sys; sys.argv = {line!r}",
        "from pension_udfs.cli.main import main",
        "with contextlib.redirect_stdout(io.StringIO()): assert main() == 0",
        f"import pension_udfs.cli.{line[1]}, scipy.optimize",
    )


def _rows(case: str, full: Program, simple: Program, written: Path) -> Iterator[Row]:
    full.seconds()
    peer = _plain_writer(written)
    rounds = [
        (
            full.seconds(),
            peer.seconds(),
            simple.seconds(),
            full.seconds(with_imports=True),
            peer.seconds(with_imports=True),
        )
        for _ in range(_ROUNDS)
    ]
    ours, theirs, small, *with_imports = map(min, zip(*rounds, strict=True))
    yield at_most(f"`{case}` / XlsxWriter", ours, theirs, 2)
    yield at_most("  with the imports of both", *with_imports, 2)
    yield at_most("  the simple workbook / the full one", small, ours, 0.2)


def writing() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        full, simple, out, small_out = (Path(name, f"{stem}.xlsx") for stem in ("full", "simple", "out", "small"))
        yield from _rows("new", _command("new", out), _command("new", small_out, "--simple"), out)
        full.write_bytes(write_workbook(made_up_fund(), FORMULAS))
        simple.write_bytes(write_workbook(zijlmans_simple(), FORMULAS))
        runs = _command("run", full, "--out", out), _command("run", simple, "--out", small_out)
        yield from _rows("run --out", *runs, out)


def _run_macro(folder: Path, macro: str) -> None:
    office = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    subprocess.run([*office, "--terminate_after_init"], check=True, capture_output=True, timeout=300)
    (folder / "profile/user/basic/Standard/Module1.xba").write_text(
        '<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1"'
        f' script:language="StarBasic">{escape(macro)}</script:module>'
    )
    subprocess.run([*office, "macro:///Standard.Module1.Main"], check=True, capture_output=True, timeout=300)


def libreoffice() -> Iterator[Row]:
    funds = {"simple": zijlmans_simple(), "full": made_up_fund()}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for kind, fund in funds.items():  # without values, so that the result must be LibreOffice's own
            (folder / f"{kind}.xlsx").write_bytes(unevaluated_workbook(fund, FORMULAS))
        _run_macro(folder, _MACRO.format(folder=folder.as_uri(), rounds=7, repeats=5))
        measured = [list(map(float, line.split())) for line in (folder / "measured.txt").read_text().splitlines()]
    for (kind, fund), (_, capital) in zip(funds.items(), measured, strict=True):
        book = Book(write_workbook(fund, FORMULAS), kind)
        agree(f"the {kind} workbook's required capital", book.value(book.area("out_vev").corner), capital)
    yield at_most(
        "LibreOffice recalculating the simple workbook / the full one", *(ms / 1e3 for ms, _ in measured), 0.1
    )
