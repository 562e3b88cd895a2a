"""A workbook described apart from any file: cells, names, inputs, checks and charts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pension_udfs.cells.kinds import DATE, YES_NO, Choice, Kind, Quantity
from pension_udfs.functions import FUNCTIONS
from pension_udfs.ooxml.areas import Address, Area

FORMAT_VERSION = 2
LONGEST_FORMULA = 250
_LONGEST_CHECKED_NAME = 30
SIMPLE = "simple"  # what the simple workbook says in the cell workbook_kind
MONEY, NUMBER, WHOLE = "#,##0.00", "0.0000", "0"
PERCENT, FINE_PERCENT, DAY, WORDS = "0.00%", "0.000%", "dd-mm-yyyy", "@"
LABEL_WIDTH, VALUE_WIDTH = 54, 19  # wide enough for the largest fund in whole euros


@dataclass
class Cell:
    style: str
    value: object = None
    formula: str | None = None
    function: str | None = None  # replaces the formula in the edition with the functions
    number_format: str = "General"
    span: int = 1
    lines: int = 0  # of text to make room for, where the text is a formula's result
    link: Address | None = None


class Calc(NamedTuple):
    """A calculated cell. `key` makes it the figure of that key, named out_<key>."""

    formula: str
    name: str = ""
    number_format: str = MONEY
    function: str | None = None
    key: str = ""
    result: bool = False
    plain: bool = False  # the function stands without a gate around it, so that a user can copy it


class Field(NamedTuple):
    name: str
    label: str
    kind: Kind[Any]
    required: bool
    default: object
    at: Address

    @property
    def place(self) -> str:
        return f"{self.at.sheet}, {self.at.cell} ({self.label.partition(' (')[0]})"


class Check(NamedTuple):
    sheet: str
    label: str
    formula: str  # gives the cause, or "" if all is well
    place: str
    gate: str = ""
    severity: str = "Problem"
    functions_only: bool = False
    workings: str = ""  # the plain formula that a function must agree with; `formula` calls it [workings]
    at: Address | None = None  # the input that it checks


class Chart(NamedTuple):
    kind: str
    title: str
    categories: str  # a defined name, as the series are
    series: Mapping[str, str]  # 'values|categories' where a series has its own
    number_format: str
    area: Area
    x_title: str = ""
    x_format: str = "General"
    second_axis: str = ""


def figure_name(key: str) -> str:
    return "out_" + key.replace(".", "_")


def gated(gate: str, formula: str) -> str:
    return f'IF({gate},{formula},"")' if gate else formula


def either(name: str, fallback: str) -> str:
    """The number entered, or else the fallback."""
    return f"IF(ISNUMBER({name}),{name},{fallback})"


def unless_blank(name: str) -> str:
    return f'IF({name}="","",{name})'


def choices_of(kind: Kind[Any]) -> list[str]:
    return ["yes", "no"] if kind is YES_NO else list(kind.values) if isinstance(kind, Choice) else []


def format_of(kind: Kind[Any]) -> str:
    if not isinstance(kind, Quantity):
        return DAY if kind is DATE else WORDS
    return "#,##0" if kind.whole else MONEY if kind.high > 1e9 else PERCENT if kind.fraction else "General"


@dataclass
class Layout:
    room: Mapping[str, int] = field(default_factory=dict)  # rows for a growing table, in place of its usual number
    simple: bool = False  # the standard model alone, entered risk by risk
    title_row: int = 1  # the rows above it are for links
    sheets: dict[str, "Sheet"] = field(default_factory=dict)
    names: dict[str, Area] = field(default_factory=dict)
    fields: dict[str, Field] = field(default_factory=dict)
    tables: dict[str, "InputTable"] = field(default_factory=dict)
    figures: dict[str, str] = field(default_factory=dict)  # key to label
    checks: dict[str, list[Check]] = field(default_factory=dict)  # by scope
    arguments: dict[str, list[Any]] = field(default_factory=dict)  # labelled rows that functions take
    matrices: dict[str, list[list[str | int]]] = field(default_factory=dict)  # of formulas and constants, likewise

    def sheet(self, name: str, title: str, scope: str, tab: str = "input", columns: int = 6) -> "Sheet":
        sheet = self.sheets[name] = Sheet(self, name, scope, tab, [LABEL_WIDTH, *[VALUE_WIDTH] * (columns - 1)])
        sheet.next_row, sheet.frozen = self.title_row, (self.title_row + 1, 0)
        sheet.text(title, "title")
        return sheet

    def name(self, name: str, area: Area) -> None:
        # A name would hide the function of the same name.
        assert name not in self.names and name.upper() not in FUNCTIONS, name
        self.names[name] = area


class InputTable(NamedTuple):
    name: str
    area: Area  # the input cells, without the header
    columns: Mapping[str, Kind[Any]]
    titles: Mapping[str, str]  # each column's header, in English
    required: tuple[str, ...]
    growing: bool  # its rows have no labels, and there may be any number of them
    open_ended: bool  # nothing stands below it, so rows typed there count
    key_column: str  # tells the rows of a fixed table apart
    keys: Sequence[object]
    defaults: Sequence[Sequence[object]]


@dataclass
class Sheet:
    layout: Layout
    name: str
    scope: str  # where its checks count
    tab: str
    widths: list[float]
    gate: str = ""  # calculated cells stay empty until this is true
    next_row: int = 1
    frozen: tuple[int, int] = (2, 0)
    printed_rows: int = 0  # those that always print; 0 is all
    one_page: bool = False
    repeated_row: int = 0
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    inputs: list[tuple[Area, Kind[Any]]] = field(default_factory=list)
    hints: dict[Area, str] = field(default_factory=dict)  # for an input column's message
    arrays: list[tuple[Area, str]] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    greyed: list[tuple[Area, str]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.text_columns = len(self.widths)

    @property
    def top(self) -> Address:
        return Address(self.name, 1, 1)

    def end_print(self) -> None:
        """What follows is for the screen, apart from tables that are filled in. The first such mark counts."""
        self.printed_rows = self.printed_rows or self.next_row - 1

    def area(self, top: int, left: int, bottom: int = 0, right: int = 0) -> Area:
        return Area(self.name, top, left, bottom or top, right or left)

    def advance(self, rows: int = 1) -> int:
        self.next_row += rows
        return self.next_row - rows

    def text(self, words: str, style: str = "note") -> None:
        self.cells[self.advance(), 1] = Cell(style, words, span=self.text_columns)

    def message(self, formula: str, style: str = "alert", lines: int = 1) -> None:
        self.cells[self.advance(), 1] = Cell(style, formula=formula, span=self.text_columns, lines=lines)

    def heading(self, words: str, *columns: str) -> None:
        row = self.advance(2) + 1
        if not columns:
            self.cells[row, 1] = Cell("heading", words, span=self.text_columns)
            return
        for column, title in enumerate([words, *columns, *[""] * (self.text_columns - 1 - len(columns))], 1):
            self.cells[row, column] = Cell("heading" if column == 1 else "column", title)

    def check(
        self, label: str, condition: str, message: str, gate: str = "", severity: str = "Problem", scope: str = ""
    ) -> None:
        """`message` is plain text; `condition` is true when something is wrong."""
        self.add_check(Check(self.name, label, f'IF({condition},"{message}","")', self.name, gate, severity), scope)

    def warn(self, label: str, condition: str, message: str, gate: str = "ok_results") -> None:
        self.check(label, condition, message, gate, "Warning", "warnings")

    def add_check(self, check: Check, scope: str = "") -> None:
        self.layout.checks.setdefault(scope or self.scope, []).append(check)

    def field(
        self,
        name: str,
        label: str,
        kind: Kind[Any],
        help: str = "",
        default: object = None,
        required: bool = False,
        number_format: str = "",
    ) -> None:
        """One input cell, named in_<name>. A field with a default is required too."""
        row = self.advance()
        self._input(Field(name, label, kind, required or default is not None, default, Address(self.name, row, 2)))
        self.cells[row, 1] = Cell("label", label)
        self.cells[row, 2].number_format = number_format or format_of(kind)
        self.cells[row, 3] = Cell("note", help, span=self.text_columns - 2)

    def pair(self, name: str, label: str, kind: Kind[Any], help: str = "") -> None:
        """Two optional inputs side by side: in_<name> and in_strategic_<name>."""
        self.field(name, label, kind)
        row, label = self.next_row - 1, f"{label.partition(' (')[0]}, strategic"
        self._input(Field(f"strategic_{name}", label, kind, False, None, Address(self.name, row, 3)))
        self.cells[row, 4] = Cell("note", help, span=self.text_columns - 3)

    def _input(self, entry: Field) -> None:
        cell, (_, row, column) = f"in_{entry.name}", entry.at
        self.layout.fields[entry.name] = entry
        self.layout.name(cell, self.area(row, column))
        self.inputs.append((self.area(row, column), entry.kind))
        self.cells[row, column] = Cell("input", number_format=format_of(entry.kind))
        # The check names its cell five times.
        short = cell if len(cell) <= _LONGEST_CHECKED_NAME else self.area(row, column).reference
        self.add_check(Check(self.name, entry.label, _field_check(entry, short), entry.place, at=entry.at))

    def constant(self, label: str, name: str, value: object, number_format: str = "General") -> None:
        row = self.advance()
        self.cells[row, 1] = Cell("label", label)
        self.cells[row, 2] = Cell("calc", value, number_format=number_format)
        self.layout.name(name, self.area(row, 2))

    def line(self, label: str, *calcs: Calc | None, note: str = "", gate: str | None = None) -> int:
        row, gate = self.advance(), self.gate if gate is None else gate
        self.cells[row, 1] = Cell("strong" if any(calc and calc.result for calc in calcs) else "label", label)
        for column, calc in enumerate(calcs, 2):
            if calc:
                self.calc(row, column, calc, gate, label)
        if note:
            self.cells[row, 2 + len(calcs)] = Cell("note", note, span=self.text_columns - 1 - len(calcs))
        return row

    def calc(self, row: int, column: int, calc: Calc, gate: str, label: str) -> None:
        function = calc.function and (calc.function if calc.plain else gated(gate, calc.function))
        style = "result" if calc.result else "calc"
        self.cells[row, column] = Cell(style, None, gated(gate, calc.formula), function, calc.number_format)
        name = figure_name(calc.key) if calc.key else calc.name
        if name:
            self.layout.name(name, self.area(row, column))
        if calc.key:
            self.layout.figures[calc.key] = label
        if calc.function:
            self._cross_check(name, calc, gate, label)

    def _cross_check(self, name: str, calc: Calc, gate: str, label: str) -> None:
        """The edition with the functions holds the plain formula too, and the two must agree."""
        is_text = calc.number_format == WORDS
        differs = f"{name}<>[workings]" if is_text else f"ABS({name}-[workings])>tolerance*(1+ABS({name}))"
        formula = f'IF(ISERROR({name}),{why(name)},IF({differs},says_disagree,""))'
        scope = f"{self.scope}_results" if self.tab == "model" else "results"
        self.add_check(
            Check(
                self.name,
                f"Function agrees with workings: {label}",
                formula,
                f"{self.name} ({label})",
                gate,
                functions_only=True,
                workings=calc.formula,
            ),
            scope,
        )

    def chart(
        self,
        kind: str,
        title: str,
        categories: str,
        series: Mapping[str, str],
        number_format: str,
        columns: tuple[int, int] | None = None,
        stay: bool = False,
        rows: int = 17,
        **axes: str,
    ) -> None:
        """`stay` leaves the rows free for a second chart beside this one."""
        left, right = columns or (1, self.text_columns)
        area = self.area(self.next_row + 1, left, self.next_row + rows, right)
        self.charts.append(Chart(kind, title, categories, series, number_format, area, **axes))
        self.advance(0 if stay else rows + 1)


def why(name: str) -> str:
    return f"IFERROR(PF_WHY({name}),says_no_macros)"


def _field_check(entry: Field, cell: str) -> str:
    kind = entry.kind
    if isinstance(kind, Quantity):
        fraction = f",MOD({cell},1)<>0" if kind.whole else ""
        wrong = f"OR({cell}<{kind.low:.10G},{cell}>{kind.high:.10G}{fraction})"
        cause = f'IF(ISNUMBER({cell}),IF({wrong},"must be {kind.limits}",""),"is not a number")'
    elif choices := choices_of(kind):
        listed = ",".join(f'{cell}="{choice}"' for choice in choices)
        cause = f'IF(OR({listed}),"","must be {" or ".join(choices)}")'
    else:
        cause = f'IF(ISNUMBER({cell}),"","is not a date")' if kind is DATE else '""'
    if_blank = "is empty" if entry.required else ""
    return f'IF({cell}="","{if_blank}",{cause})'
