"""Where the figures of a mortality table start, and which lines above them head its columns."""

import re
from collections.abc import Sequence

from pension_udfs.cells.account import FOOTNOTE
from pension_udfs.cells.table import Row, Table, cell_at, filled_cells
from pension_udfs.cells.values import is_blank, plain, quoted, text_of
from pension_udfs.errors import InputError
from pension_udfs.inputs.mortality.words import FEMALE, MALE, YEAR, names_ages, sex_named
from pension_udfs.inputs.records import is_footnote
from pension_udfs.inputs.series.grid import Line, is_data


def split_at_figures(table: Table) -> tuple[list[Line], list[Line]]:
    """The lines above the first figures, and those from there on. Footnotes are left aside."""
    lines = [Line(number, row) for number, row in table.filled() if not is_footnote(row)]
    table.account.aside |= {number: FOOTNOTE for number, row in table.filled() if is_footnote(row)}
    start = next((position for position, line in enumerate(lines) if has_figures(line.cells)), None)
    if start is None:
        raise InputError(f"{table.name}: has no death rates")
    # A first row whose age is unreadable must be refused, not taken for the header.
    if start > 1 and _is_header_of_ages(lines[start - 2].cells) and any(map(_is_figure, lines[start - 1].cells)):
        start -= 1
    return lines[:start], lines[start:]


def has_figures(cells: Row) -> bool:
    """Not a heading of calendar years, and not a line such as 'Table Identity:, 2586'."""
    filled = filled_cells(cells)
    if not any(map(_is_figure, filled)) or _is_metadata(filled):
        return False
    if plain(text_of(filled[0])) == "row column":
        return False
    return is_data(filled[0]) or sum(map(is_data, filled)) > 1


def _is_figure(cell: object) -> bool:
    return is_data(cell) and not YEAR.fullmatch(text_of(cell))


def _is_header_of_ages(cells: Row) -> bool:
    if _is_metadata(cells) or len(filled_cells(cells)) < 2:
        return False
    return any(names_ages(text_of(cell)) for cell in cells)


def _is_metadata(cells: Row) -> bool:
    return text_of(cells[0]).endswith(":")


def check_metadata(table: Table, lines: Sequence[Line]) -> None:
    """The Society of Actuaries publishes other things than death rates in the same form."""
    for number, cells in lines:
        label, value = plain(text_of(cells[0])), text_of(cell_at(cells, 1))
        problem = None
        if label == "content type" and not re.search(r"mortality|life|cso|cet", value, re.IGNORECASE):
            problem = f"holds {quoted(value)}, not death rates"
        elif label == "scaling factor" and value not in ("", "0"):
            problem = "has a scaling factor; give the death rates themselves"
        elif label == "table" and value.isdigit() and int(value) > 1:
            problem = "a second table starts here; keep only the one by age alone that is meant, with its heading"
        if problem:
            raise InputError(f"{table.place(number)}: {problem}")


def headings_among(above: Sequence[Line]) -> list[Line]:
    """The last one or two lines that have a cell for each of several columns."""
    if above and plain(text_of(above[-1].cells[0])) == "row column":
        return [above[-1]]
    headings = []
    for line in above:
        heads_one_column = is_blank(line.cells[0]) and line is above[-1]
        if (len(filled_cells(line.cells)) > 1 or heads_one_column) and not _is_metadata(line.cells):
            headings.append(line)
    has_two_levels = len(headings) > 1 and _is_upper_heading(*headings[-2:])
    return headings[-2:] if has_two_levels else headings[-1:]


def _names_both_sexes(cells: Row) -> bool:
    return {sex_named(text_of(cell), letters=True) for cell in cells} >= {MALE, FEMALE}


def _is_upper_heading(upper: Line, lower: Line) -> bool:
    """Rather than a title that happens to fill two cells."""
    is_as_wide = len(filled_cells(upper.cells)) >= len(filled_cells(lower.cells))
    return _names_both_sexes(upper.cells) or (is_as_wide and not any(map(is_data, lower.cells)))


def texts_by_column(headings: Sequence[Line], width: int) -> list[list[str]]:
    """What stands above each column, from the top down."""
    upper = [_spread(line.cells, width) for line in headings[:-1]]
    lowest = [_texts(line.cells, width) for line in headings[-1:]]
    return [[row[index] for row in upper + lowest if row[index]] for index in range(width)]


def _texts(cells: Row, width: int) -> list[str]:
    return [text_of(cell_at(cells, index)) for index in range(width)]


def _spread(cells: Row, width: int) -> list[str]:
    """A heading that names both sexes, once each, spans the columns to its right."""
    texts = _texts(cells, width)
    if _names_both_sexes(cells):
        for index in range(1, width):
            texts[index] = texts[index] or texts[index - 1]
    return texts
