"""What a sheet's name, a defined name or a table's name in a formula stands for."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from pension_udfs.ooxml.areas import Area, ExcelTable, area_of
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.engine.values import Unsure
from pension_udfs.ooxml.syntax import Name, Node, NotUnderstood, Reference, is_absolute, nodes, parse, split


class Definition(NamedTuple):
    tree: Node
    references: list[str]


Meaning = Area | Definition | Callable[[int], Area]


def sheet_of(book: Book, named: str, own: str) -> str:
    if title := book.sheet_named(named) if named else own:
        return title
    if "[" in named:
        raise Unsure("it reads another workbook")
    raise Unsure("it reads several sheets at once" if ":" in named else f"it reads {named}, which is no worksheet")


def meaning(book: Book, name: Name, own_sheet: str) -> Meaning:
    """A part of a table depends on the formula's row."""
    sheet = "" if name.sheet == "[0]" else sheet_of(book, name.sheet, own_sheet)  # [0] is this workbook
    if (formula := book.definition(name.name, sheet)) is not None:
        return _definition(book, name.name, formula, sheet)
    if table := book.tables.get(name.name.partition("[")[0].lower()):
        return partial(_table_part, table, name.name)
    if sheet and (area := area_of(sheet, name.name)):  # an address in lower case
        return area
    raise Unsure(f"the name {name.name} does not exist")


def _definition(book: Book, name: str, formula: str, sheet: str) -> Area | Definition:
    shape, references = split(formula)
    try:
        tree = parse(shape)
    except NotUnderstood:
        raise Unsure(f"the definition of the name {name} is not understood") from None
    if not all(map(is_absolute, references)):
        raise Unsure(f"the name {name} is relative")
    if isinstance(tree, Reference) and (area := area_of(sheet_of(book, tree.sheet, sheet), references[0])):
        return area
    if (sheet, name.lower()) not in book.names:
        used = [inner.name for inner in nodes(tree) if isinstance(inner, Name) and not inner.sheet]
        if sheet and any((sheet, inner.lower()) in book.names for inner in used):
            raise Unsure(f"the name {name} uses another, which this sheet defines in its own way")
    return Definition(tree, references)


def _table_part(table: ExcelTable, reference: str, row: int) -> Area:
    if area := table.part(reference, row):
        return area
    raise Unsure(f"the table reference {reference} is not understood here")
