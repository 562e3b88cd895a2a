"""The cells that a formula may read, whichever branch it takes, and what in its text stands in the way."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from pension_udfs.functions import FUNCTIONS
from pension_udfs.ooxml.areas import Address, Area, area_of
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.engine.compiler import refuse_unknown
from pension_udfs.ooxml.engine.values import Unsure
from pension_udfs.ooxml.names import Definition, meaning, sheet_of
from pension_udfs.ooxml.syntax import Call, Name, Node, NotUnderstood, Reference, nodes, parse, split

_READ_ANYTHING = ("INDIRECT", "OFFSET", ":", "ANCHORARRAY", "GETPIVOTDATA", "CELL")


@dataclass
class Reading:
    areas: list[Area] = field(default_factory=list)
    reads_anything: bool = False  # what it reads cannot be seen from its text
    calls_ours: bool = False
    obstacle: str = ""


def read_formula(book: Book, at: Address, formula: str) -> Reading:
    reader = _Reader(book, at)
    shape, references = split(formula)
    try:
        reader.read(parse(shape), references)
    except (NotUnderstood, RecursionError):  # a data table has no text at all
        return Reading(reads_anything=True, obstacle="its syntax is not understood")
    return reader.reading


class _Reader:
    def __init__(self, book: Book, at: Address) -> None:
        self.book, self.at, self.reading = book, at, Reading()
        self.names_seen: set[Name] = set()

    def read(self, tree: Node, references: list[str]) -> None:
        for node in nodes(tree):
            try:
                if isinstance(node, Call):
                    self.call(node, references)
                elif isinstance(node, Reference | Name):
                    self.reading.areas += self.areas(node, references)
            except Unsure as reason:
                self.reading.obstacle = self.reading.obstacle or str(reason)
                is_elsewhere = isinstance(node, Reference | Name) and "[" in node.sheet
                self.reading.reads_anything |= not isinstance(node, Call) and not is_elsewhere

    def call(self, node: Call, references: list[str]) -> None:
        self.reading.calls_ours |= node.name in FUNCTIONS
        self.reading.reads_anything |= node.name in _READ_ANYTHING
        refuse_unknown(node)
        if node.name in ("SUMIF", "AVERAGEIF") and len(node.arguments) == 3:
            # These read as many values as there are cells to test, whatever range is written.
            tested, values = (self.areas(argument, references) for argument in node.arguments[::2])
            if len(tested) != 1 or len(values) != 1:
                self.reading.reads_anything = True
            elif tested[0].shape != values[0].shape:
                (rows, columns), start = tested[0].shape, values[0].corner
                self.reading.areas.append(Area(*start, start.row + rows - 1, start.column + columns - 1))

    def areas(self, node: Node, references: list[str]) -> list[Area]:
        if isinstance(node, Reference):
            several = self.book.sheets_between(node.sheet) if ":" in node.sheet else []
            sheets = several or [sheet_of(self.book, node.sheet, self.at.sheet)]
            return [area for sheet in sheets if (area := area_of(sheet, references[node.slot]))]
        if not isinstance(node, Name):
            return []
        found = meaning(self.book, node, self.at.sheet)
        if not isinstance(found, Definition):
            return [found if isinstance(found, Area) else found(self.at.row)]
        if node not in self.names_seen:
            self.names_seen.add(node)
            self.read(*found)
        return []


def dependents(
    readings: Mapping[Address, Reading], covered: Mapping[Address, Area], cells: Iterable[Address]
) -> set[Address]:
    """The formulas that may read these cells, directly or through others."""
    single: dict[Address, list[Address]] = defaultdict(list)
    ranges: dict[str, dict[Area, list[Address]]] = defaultdict(lambda: defaultdict(list))
    for at, reading in readings.items():
        for area in reading.areas:
            (single[area.corner] if area.shape == (1, 1) else ranges[area.sheet][area]).append(at)
    waiting = list(cells)
    found: set[Address] = set()
    readers = [at for at, reading in readings.items() if reading.reads_anything and waiting]
    while waiting or readers:
        for at in set(readers) - found:
            found.add(at)
            waiting += covered[at].addresses() if at in covered else [at]
        readers = []
        if waiting:
            cell = waiting.pop()
            readers = single.pop(cell, [])
            for area in [area for area in ranges[cell.sheet] if area.holds(cell)]:
                readers += ranges[cell.sheet].pop(area)
    return found
