"""Evaluating a workbook's real formulas without Excel."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import formualizer

from pension_udfs import limits
from pension_udfs.errors import InputError
from pension_udfs.inputs.cells import ErrorCell
from pension_udfs.ooxml.areas import Address, Area
from pension_udfs.ooxml.book import Book, Cell
from pension_udfs.ooxml.callbacks import ERRORS, Callbacks, from_engine
from pension_udfs.ooxml.editing import recalculate_on_opening, set_value
from pension_udfs.ooxml.formulas import OUR_CALL, Reading, read_formula


@dataclass
class Evaluation:
    values: dict[Address, object]  # every formula's result, and the other cells that its array covers
    covered: dict[Address, Area]  # array formulas, and what they cover now
    unevaluated: dict[Address, str]  # with the reason; includes whatever depends on them
    refusals: Mapping[str, str]  # why one of our functions gave an error, by cell
    calls: list[tuple[str, list[Any]]]
    readings: Mapping[Address, Reading]

    def dependents(self, cells: Iterable[Address]) -> set[Address]:
        """The formulas that read these cells, directly or through others."""
        single: dict[Address, list[Address]] = defaultdict(list)
        ranges: dict[str, dict[Area, list[Address]]] = defaultdict(lambda: defaultdict(list))
        for at, reading in self.readings.items():
            for area in reading.areas:
                (single[area.corner] if area.shape == (1, 1) else ranges[area.sheet][area]).append(at)
        waiting, found = list(cells), set()
        readers = [at for at, reading in self.readings.items() if reading.reads_anything and waiting]
        while waiting or readers:
            for at in readers:
                if at not in found:
                    found.add(at)
                    waiting += self.covered[at].addresses() if at in self.covered else [at]
            readers = []
            if waiting:
                cell = waiting.pop()
                readers = single.pop(cell, [])
                for area in [area for area in ranges[cell.sheet] if area.holds(cell)]:
                    readers += ranges[cell.sheet].pop(area)
        return found


def evaluate(book: Book, trusted: bool = False) -> Evaluation:
    """`trusted` skips the search for formulas that the engine gets wrong: ours are tested against LibreOffice."""
    copy = Book(book.to_bytes(compress=False), book.name)
    formulas = dict(copy.formulas())
    callbacks = Callbacks(list(formulas))
    readings = {}
    for caller, (at, cell) in enumerate(formulas.items()):
        if not trusted or cell.array or OUR_CALL.search(cell.formula or ""):
            readings[at] = read_formula(copy, at, cell.formula or "", caller)
            _rewrite(copy, at, cell, readings[at], caller)
    engine = _run_engine(copy, callbacks)
    covered = {at: cell.array for at, cell in formulas.items() if cell.array} | callbacks.spills
    values = {
        at: from_engine(engine.get_value(*at))
        for at in (*formulas, *(member for area in covered.values() for member in area.addresses()))
    }
    obstacles = {at: reading.obstacle for at, reading in readings.items() if reading.obstacle} | callbacks.obstacles
    result = Evaluation(values, covered, obstacles, callbacks.refusals, callbacks.calls, readings)
    unknown = [
        at
        for at in formulas
        if isinstance(values[at], ErrorCell) and (values[at] == "#NAME?" or values[at] not in ERRORS.values())
    ]
    if obstacles or unknown:
        blocked = [*obstacles, *unknown]
        cells = [member for at in blocked for member in (covered[at].addresses() if at in covered else [at])]
        following = result.dependents(cells) | set(unknown)
        for at in sorted(following - set(obstacles)):
            circular = "CIRC" in str(values[at])
            obstacles[at] = (
                "it depends on a circular reference"
                if circular
                else "it is, or depends on, a formula that the engine cannot evaluate"
            )
    for at, value in values.items():
        values[at] = 0.0 if value is None else value
    return result


def _rewrite(book: Book, at: Address, cell: Cell, reading: Reading, caller: int) -> None:
    element = cell.element.find("{*}f")
    assert element is not None
    if element.get("t") == "dataTable":
        reading.obstacle, reading.reads_anything = "it is a data table", True
    text = "NA()" if reading.obstacle else reading.text
    if cell.array:
        rows, columns = cell.array.shape
        if rows * columns > limits.TABLE_ROWS:
            raise InputError(f"{book.name}, {at}: an array formula covers more than {limits.TABLE_ROWS:,} cells")
        # The engine takes the saved results of an array for cells in its way.
        for member in cell.array.addresses():
            set_value(book, member, None)
        text = f"PFSPILL({caller},{text})" if cell.element.get("cm") else f"PFFIT({rows},{columns},{text})"
    elif reading.is_array:
        text = f"PFFIT(1,1,{text})" if reading.calls_ours else f"PFONE({caller},{text})"
    element.attrib.clear()
    cell.element.attrib.pop("cm", None)
    element.text = text
    book.changed.add(book.sheets[at.sheet])


def _run_engine(book: Book, callbacks: Callbacks) -> formualizer.Workbook:
    settings = formualizer.EvaluationConfig()
    settings.enable_parallel = False  # our functions hold the interpreter's lock anyway
    try:
        engine = formualizer.Workbook.from_bytes(
            book.to_bytes(compress=False), config=formualizer.WorkbookConfig(eval_config=settings)
        )
        engine.set_temporal_egress("serial")
        callbacks.plug_into(engine)
        engine.evaluate_all()
    except Exception as error:  # the engine raises several unrelated types
        raise InputError(f"{book.name}: the calculation engine cannot evaluate this workbook ({error})") from None
    return engine


def store(book: Book, evaluation: Evaluation, formulas: Iterable[Address]) -> None:
    """Save these formulas' results. One that could not be evaluated loses its old value, so it cannot look current."""
    for at in formulas:
        cell = book.cells(at.sheet)[at]
        known = at not in evaluation.unevaluated
        area = evaluation.covered.get(at) if known else None
        if cell.array:
            for member in cell.array.addresses():
                if not (area and area.holds(member)):
                    set_value(book, member, None)
        for member in area.addresses() if area else [at]:
            set_value(book, member, evaluation.values[member] if known else None, is_result=True)
        if area and area != cell.array:
            cell.array = area
            next(cell.element.iterchildren("{*}f")).set("ref", area.cells)
            book.changed.add(book.sheets[at.sheet])
    if book.changed or evaluation.unevaluated:
        recalculate_on_opening(book)


def recalculate(book: Book, trusted: bool = False) -> Evaluation:
    evaluation = evaluate(book, trusted)
    store(book, evaluation, [at for at, _ in book.formulas()])
    return evaluation
