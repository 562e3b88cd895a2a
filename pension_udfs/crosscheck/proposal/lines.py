"""The labels on a sheet that name one of our figures, each with the cells beside it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pension_udfs.cells.values import text_of
from pension_udfs.crosscheck.proposal.grid import Box, Grid
from pension_udfs.crosscheck.proposal.headings import UNIT_WORDS, words_of
from pension_udfs.crosscheck.proposal.labels import TOTAL, Meaning, meaning_of
from pension_udfs.standard.fund import TEN_RISKS

_FARTHEST_CELL = 24  # columns from its label
_WIDEST_GAP = 2  # from one line of a list to the next
_LONGEST_NAME = 6  # words; more after a label is its explanation
_FEWEST_IN_A_LIST = 3
# An asset mix has equity, credit and commodities too, but none of these.
_ONLY_IN_A_LIST_OF_RISKS = {"s6", "s8", "s9", "s10", "diversification"}
_SECTION = re.compile(r"balans|balance sheet|activa|passiva|result\w*|uitkomst\w*|solv\w+")


class Line(NamedTuple):
    grid: Grid
    row: int
    column: int
    last_column: int
    label: str
    meaning: Meaning
    beside: list[int]  # the columns up to the next words


def lines_of(grid: Grid) -> list[Line]:
    across = {(row, column) for row in grid.rows for column in _labels_side_by_side(grid, row)}
    header_rows = {row for row, _ in across}
    lines = [line for row in grid.rows if row not in header_rows for line in _row_lines(grid, row)]
    found = _without_row_codes(_confirmed(lines))
    if across:
        # In the turned grid a label's column is its row.
        turned = grid.turned()
        found += _confirmed([line for row, column in sorted(across) if (line := _line(turned, column, [row]))])
    return found


def _confirmed(lines: list[Line]) -> list[Line]:
    return [line for run in _lists(lines) for line in _vouched_for(run)]


def _without_row_codes(lines: list[Line]) -> list[Line]:
    """Supervisors number the rows of a form 010, 020, ..., right where the figure would stand."""
    coded = {column for line in lines for column in line.beside[:1] if _is_row_code(line.grid.box(line.row, column))}
    coded |= _numbered_in_tens(lines)
    return [line._replace(beside=[column for column in line.beside if column not in coded]) for line in lines]


def _numbered_in_tens(lines: list[Line]) -> set[int]:
    """The same codes, typed as numbers: 10, 20, 30."""
    first = [(line, line.beside[0]) for line in lines if line.beside][:_FEWEST_IN_A_LIST]
    boxes = [line.grid.box(line.row, column) for line, column in first]
    if [text_of(box.value) for box in boxes] != ["10", "20", "30"] or any(box.unlocked for box in boxes):
        return set()
    line, column = first[0]
    is_headed = any(line.grid.box(row, column).is_filled for row in range(1, line.row))
    return set() if is_headed else {column}


def _is_row_code(box: Box) -> bool:
    if box.unlocked or not box.is_filled:
        return False
    return bool(re.fullmatch(r"0\d*[1-9]\d*", text_of(box.value)) or re.fullmatch("000+", box.number_format))


def _labels_side_by_side(grid: Grid, row: int) -> Iterator[int]:
    for columns in _runs_of_words(grid, row):
        meanings = {column: meaning_of(text_of(grid.box(row, column).value)) for column in columns}
        if len({meaning.figure for meaning in meanings.values() if meaning}) >= _FEWEST_IN_A_LIST:
            yield from (column for column in columns if meanings[column])


def _is_label(grid: Grid, row: int, column: int) -> bool:
    """Words in an open cell beside a locked label are an earlier answer, such as the fund's name."""
    box, left = grid.box(row, column), grid.box(*grid.corner(row, column - 1))
    return box.is_words and not (box.unlocked and left.is_words and not left.unlocked)


def _runs_of_words(grid: Grid, row: int) -> Iterator[list[int]]:
    """A label may take several cells, as in 'S1', 'Renterisico', 'EUR'."""
    run: list[int] = []
    for column in grid.rows[row]:
        if not (grid.box(row, column).is_words and _is_label(grid, row, column)):
            continue
        if run and not _continues(grid, row, run[-1], column):
            yield run
            run = []
        run.append(column)
    if run:
        yield run


def _continues(grid: Grid, row: int, last: int, column: int) -> bool:
    between = [
        other
        for other in range(last + 1, column)
        if other not in grid.hidden_columns and grid.corner(row, other)[1] != last
    ]
    if not between:
        return True
    first = meaning_of(text_of(grid.box(row, last).value))
    second = meaning_of(text_of(grid.box(row, column).value))
    same_figure = first is not None and second is not None and first.figure == second.figure
    return same_figure and not any(grid.box(row, other).is_filled for other in between)


def _row_lines(grid: Grid, row: int) -> Iterator[Line]:
    for columns in _runs_of_words(grid, row):
        if line := _line(grid, row, columns):
            yield line


def _line(grid: Grid, row: int, columns: list[int]) -> Line | None:
    first, *later = (text_of(grid.box(row, column).value) for column in columns)
    texts = [first, *(text for text in later if len(text.split()) <= _LONGEST_NAME or meaning_of(text))]
    meaning = meaning_of(" ".join(texts)) or _after_a_section_name(texts)
    if meaning is None:
        return None
    beside = []
    for column in range(columns[-1] + 1, columns[-1] + 1 + _FARTHEST_CELL):
        if _is_label(grid, row, column):
            break
        if column not in grid.hidden_columns and grid.corner(row, column) == (row, column):
            beside.append(column)
    return Line(grid, row, columns[0], columns[-1], " ".join(texts), meaning, beside)


def _after_a_section_name(texts: list[str]) -> Meaning | None:
    """As in 'Balance sheet', 'Provisions'. Other words before a label could change what it means."""
    names = [text for text in texts if re.sub(rf"{UNIT_WORDS}|\b(x|in)\b", "", words_of(text)).strip()]
    if len(names) != 2 or not _SECTION.fullmatch(words_of(names[0])):
        return None
    return meaning_of(names[1])


def _lists(lines: list[Line]) -> list[list[Line]]:
    """Lines that stand under each other. A figure of another kind ends a list of risks."""
    lists: list[list[Line]] = []
    for line in sorted(lines, key=lambda line: line.row):
        own = next((run for run in reversed(lists) if _overlaps(line, run[-1])), None)
        if own and _follows(line, own[-1]):
            own.append(line)
        else:
            lists.append([line])
    return lists


def _overlaps(line: Line, above: Line) -> bool:
    return line.column <= above.last_column and above.column <= line.last_column


def _follows(line: Line, above: Line) -> bool:
    alike = {line.meaning.figure, above.meaning.figure} <= {*TEN_RISKS, "diversification", "vev", TOTAL}
    return alike and 0 < line.row - above.row <= _WIDEST_GAP


def _vouched_for(run: list[Line]) -> Iterator[Line]:
    """Without the titles, and without the bare words that the rest of the list does not show to be risks."""
    figures = [line.meaning.figure for line in run]
    has_enough_risks = len(set(figures) & set(TEN_RISKS)) >= _FEWEST_IN_A_LIST
    is_no_asset_mix = "s1" in figures or bool(set(figures) & _ONLY_IN_A_LIST_OF_RISKS)
    of_risks = has_enough_risks and is_no_asset_mix
    spelt_out = {line.meaning.figure for line in run if not line.meaning.needs_company}
    for line, above, below in zip(run, ["", *figures], [*figures[1:], ""], strict=False):
        if line.meaning.needs_company and (not of_risks or line.meaning.figure in spelt_out):
            continue
        if line.meaning.figure == TOTAL and not _is_diversified(line, above, below):
            continue
        if line.meaning.figure == "vev" and below in TEN_RISKS and above not in TEN_RISKS and _is_bare(line):
            continue
        yield line


def _is_diversified(total: Line, above: str, below: str) -> bool:
    if above == "diversification":
        return True
    formulas = [total.grid.box(total.row, column).formula or "" for column in total.beside]
    is_sum = any(re.fullmatch(r"SUM\(.*\)|[\w$+]+\+[\w$]+", formula) for formula in formulas)
    return above in TEN_RISKS and below != "diversification" and not is_sum


def _is_bare(line: Line) -> bool:
    """Nothing beside it but perhaps a year, as beside a title."""
    boxes = [line.grid.box(line.row, column) for column in line.beside]
    return not any(
        box.unlocked or (box.is_filled and not re.search(r"^20\d\d\b|\b20\d\d$", text_of(box.value))) for box in boxes
    )
