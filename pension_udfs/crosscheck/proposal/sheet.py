"""The proposal as a mapping that the user checks, corrects and passes to `fill` or `compare`."""

from collections.abc import Mapping
from typing import Any

from pension_udfs.crosscheck.mapping import MADE_FOR, OPEN_SCALE, PROPOSAL_COLUMNS
from pension_udfs.crosscheck.proposal.choosing import Entry, Proposal
from pension_udfs.ooxml.areas import quoted_sheet
from pension_udfs.workbook.layout.drawing import write_value
from pension_udfs.workbook.layout.styles import ORANGE, STYLES, Canvas

_HEADER_ROW = 7
_SPARE_ROWS = 5
_MOST_KEYS_NAMED = 12
_MEANING, _LABEL, _REASON = PROPOSAL_COLUMNS
_WIDTHS = {"key": 26, _MEANING: 44, _LABEL: 36, "sheet": 20, "cell": 9, "scale": 12, "": 11, _REASON: 66}
_LINK = STYLES["link"] | STYLES["text"] | {"valign": "vcenter"}


def summary(proposal: Proposal) -> list[str]:
    job = "fill in a form" if proposal.to_fill else "compare with a model"
    lines = [f"{len(proposal.proposed)} cell(s) are proposed, to {job}."]
    if proposal.undecided:
        keys = [entry.key for entry in proposal.undecided]
        more = f" and {len(keys) - _MOST_KEYS_NAMED} more" if len(keys) > _MOST_KEYS_NAMED else ""
        lines.append(f"Labelled, but without a cell: {', '.join(keys[:_MOST_KEYS_NAMED])}{more}.")
    if proposal.unscaled:
        lines.append(f"{len(proposal.unscaled)} scale(s) could not be told, and stand as {OPEN_SCALE}.")
    return lines


def proposal_workbook(proposal: Proposal, meanings: Mapping[str, str], their_name: str, link: str) -> bytes:
    """`meanings` has every key that the user may choose."""
    canvas = Canvas()
    page = canvas.book.add_worksheet("Mapping")
    lines = [
        f"Proposed mapping for {their_name}",
        " ".join(summary(proposal)),
        "Check every row against their sheet; a label links to its cell. Correct the yellow cells, and save.",
        f"A row without a cell is left out. Their value is ours times the scale; replace a {OPEN_SCALE} there.",
        f"{MADE_FOR}{proposal.unit:,.0f}.",
    ]
    for row, line in enumerate(lines, 1):
        page.merge_range(row - 1, 0, row - 1, len(_WIDTHS) - 1, "", canvas.format("label"))
        write_value(page, row, 1, line, canvas.format("label" if row > 1 else "title"))
    page.set_row(0, 24)
    page.set_row(1, 15 * (1 + len(lines[1]) // sum(_WIDTHS.values())))
    for column, (title, width) in enumerate(_WIDTHS.items(), 1):
        page.set_column(column - 1, column - 1, width)
        title = title or ("decimals" if proposal.to_fill else "tolerance")
        write_value(page, _HEADER_ROW, column, title, canvas.format("text_column"))
    entries = [*proposal.entries, *[Entry("", reason="")] * _SPARE_ROWS]
    for row, entry in enumerate(entries, _HEADER_ROW + 1):
        _write_entry(canvas, page, row, entry, meanings.get(entry.key, ""), link)
    _guide(canvas, page, len(entries), list(meanings))
    page.hide_gridlines(2)
    page.freeze_panes(_HEADER_ROW, 1)
    page.set_landscape()
    page.set_paper(9)  # A4
    page.fit_to_pages(1, 0)
    return canvas.finish()


def _write_entry(canvas: Canvas, page: Any, row: int, entry: Entry, meaning: str, link: str) -> None:
    at = entry.at
    words, number, text = canvas.format("words", "@"), canvas.format("input"), canvas.format("text")
    cells = [
        (entry.key, words),
        (meaning, text),
        (entry.label, text),
        (at.sheet if at else None, words),
        (at.cell if at else None, words),
        (OPEN_SCALE if entry.scale is None and entry.key else entry.scale, number),
        (None, number),
        (entry.reason, canvas.format("text" if entry.label and not at else "note")),
    ]
    for column, (value, style) in enumerate(cells, 1):
        write_value(page, row, column, value, style)
    if at:
        anchor = f"#{quoted_sheet(at.sheet)}!{at.cell}" if at.sheet else ""
        page.write_url(row - 1, 2, f"external:{link}{anchor}", canvas.book.add_format(_LINK), entry.label)
    texts = {_MEANING: meaning, _LABEL: entry.label, _REASON: entry.reason}
    lines_needed = max(1 + len(text) // _WIDTHS[title] for title, text in texts.items())
    page.set_row(row - 1, 15 * lines_needed + 2)


def _guide(canvas: Canvas, page: Any, count: int, keys: list[str]) -> None:
    """A list to choose a key from, and a colour on each scale that must still be entered."""
    first, last = _HEADER_ROW + 1, _HEADER_ROW + count
    listed = canvas.book.add_worksheet("Keys")
    listed.write_column(0, 0, keys)
    listed.hide()
    choices = {"validate": "list", "source": f"=Keys!$A$1:$A${len(keys)}", "error_type": "warning"}
    page.data_validation(f"A{first}:A{last}", choices)
    is_open = f'=AND($E{first}<>"",NOT(ISNUMBER($F{first})))'
    colour = canvas.book.add_format({"bg_color": ORANGE})
    page.conditional_format(f"F{first}:F{last}", {"type": "formula", "criteria": is_open, "format": colour})
