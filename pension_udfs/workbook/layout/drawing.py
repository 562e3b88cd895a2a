"""A layout to an .xlsx file, whose formulas have no values yet."""

import datetime
import textwrap
from collections.abc import Mapping
from typing import Any

from pension_udfs.cells.kinds import DATE, EXCEL_EPOCH, LARGEST, Kind, Quantity
from pension_udfs.ooxml.areas import Address, Area
from pension_udfs.workbook.layout.catalogue import ENGLISH, Catalogue, catalogue_of
from pension_udfs.workbook.layout.charts import add_chart
from pension_udfs.workbook.layout.printing import (
    always_printed,
    last_printed_name,
    last_row,
    optional_tables,
    print_area,
)
from pension_udfs.workbook.layout.sheet import WORDS, Cell, Layout, Sheet
from pension_udfs.workbook.layout.styles import GREEN, RED, STYLES, TAB_COLOURS, Canvas

_LINE_HEIGHT = 15
_WIDEST_UPRIGHT = 190  # characters; more would print too small


def draw(
    layout: Layout, entered: Mapping[Address, object], functions: bool, active: str, catalogue: Catalogue | None = None
) -> bytes:
    canvas, catalogue = Canvas(), catalogue or catalogue_of(ENGLISH)
    canvas.book.set_properties({"title": catalogue.text("Pension fund solvency")})
    names, printed = dict(layout.names), _print_areas(layout, entered)
    for sheet in layout.sheets.values():
        if last_printed_name(sheet.name) in names:
            names[last_printed_name(sheet.name)] = last_row(printed[sheet.name])
        page = canvas.book.add_worksheet(sheet.name)
        _cells(canvas, page, sheet, entered, functions)
        _page(page, sheet, printed[sheet.name], catalogue)
        for area, kind in sheet.inputs:
            rule = _validation(kind, sheet.cells[area.top, area.left].number_format, catalogue)
            if rule := _with_hint(rule, sheet.hints.get(area, "")):
                page.data_validation(area.cells, rule)
        _highlights(canvas, page, sheet, catalogue)
        for chart in sheet.charts:
            add_chart(canvas, page, sheet, chart)
        if sheet.name == active:
            page.activate()
    for name, area in names.items():
        canvas.book.define_name(name, f"={area.reference}")
    return canvas.finish()


def _print_areas(layout: Layout, entered: Mapping[Address, object]) -> dict[str, Area]:
    """A workbook that is still to be filled in prints every input row."""
    is_unfinished = any(entry.required and entered.get(entry.at) is None for entry in layout.fields.values())

    def is_filled(at: Address) -> bool:
        return is_unfinished or entered.get(at) is not None

    return {
        name: print_area(always_printed(sheet), optional_tables(sheet).values(), is_filled)
        for name, sheet in layout.sheets.items()
    }


def _cells(canvas: Canvas, page: Any, sheet: Sheet, entered: Mapping[Address, object], functions: bool) -> None:
    lines: dict[int, float] = {}
    arrays = {area.corner: (area, formula) for area, formula in sheet.arrays if functions}
    for (row, column), cell in sorted(sheet.cells.items()):
        at = Address(sheet.name, row, column)
        formula = (functions and cell.function) or cell.formula
        # Excel shows a formula's own text once a cell formatted as text is edited.
        style = canvas.format(cell.style, "General" if formula and cell.number_format == WORDS else cell.number_format)
        if cell.span > 1:
            page.merge_range(row - 1, column - 1, row - 1, column + cell.span - 2, "", style)
        if at in arrays:
            page.write_array_formula(arrays[at][0].cells, f"{{={arrays[at][1]}}}", style, "")
        elif arrays and any(area.holds(at) for area, _ in arrays.values()):
            page.write_blank(row - 1, column - 1, None, style)
        elif formula:
            page.write_formula(row - 1, column - 1, f"={formula}", style, "")
        elif cell.link:
            target = f"internal:'{cell.link.sheet}'!{cell.link.cell}"
            page.write_url(row - 1, column - 1, target, style, cell.value)
        else:
            write_value(page, row, column, entered.get(at, cell.value), style)
        if cell.lines or cell.value is not None or "font_size" in STYLES[cell.style]:  # else it takes one line
            width = sum(sheet.widths[column - 1 : column - 1 + cell.span])
            lines[row] = max(lines.get(row, 1), _lines(cell, width))
    for row, count in lines.items():
        if count > 1:
            page.set_row(row - 1, _LINE_HEIGHT * count)


def write_value(page: Any, row: int, column: int, value: object, style: Any) -> None:
    """XlsxWriter's own `write` would take text in braces for an array formula."""
    if isinstance(value, bool):
        value = "yes" if value else "no"
    if isinstance(value, datetime.date):
        value = (value - EXCEL_EPOCH).days
    if value is None or value == "":
        page.write_blank(row - 1, column - 1, None, style)
    elif isinstance(value, str):
        # XlsxWriter would take this for the XML of a rich string.
        page.write_string(row - 1, column - 1, f"{value} " if value.endswith("</r>") else value, style)
    else:
        page.write_number(row - 1, column - 1, value, style)


def _lines(cell: Cell, width: float) -> float:
    """Excel does not fit a row to merged or calculated text."""
    style = STYLES[cell.style]
    count = cell.lines or 1
    if isinstance(cell.value, str) and style.get("text_wrap") and len(cell.value) > width - 2:
        count = len(textwrap.wrap(cell.value, int(width if style.get("bold") else width * 1.05) - 1))
    return float(count * max(style.get("font_size", 11) / 11, 1))


def _page(page: Any, sheet: Sheet, printed: Area, catalogue: Catalogue) -> None:
    for index, width in enumerate(sheet.widths):
        page.set_column(index, index, width)
    page.hide_gridlines(2)
    page.set_tab_color(TAB_COLOURS[sheet.tab])
    page.freeze_panes(*sheet.frozen)
    page.protect("", {"format_columns": True, "format_rows": True})
    page.print_area(printed.cells)
    page.set_paper(9)  # A4
    page.set_margins(0.5, 0.5, 0.6, 0.7)
    page.fit_to_pages(1, int(sheet.one_page))
    page.set_footer("&L&F, &A&R" + catalogue.text("Page &P of &N"))
    if sum(sheet.widths[: printed.right]) > _WIDEST_UPRIGHT:
        page.set_landscape()
    if sheet.repeated_row:
        page.repeat_rows(sheet.repeated_row - 1)


def _validation(kind: Kind[Any], number_format: str, catalogue: Catalogue) -> dict[str, Any] | None:
    if isinstance(kind, Quantity):
        # In a cell formatted as a percentage, Excel stores a typed 0.04 as 0.04%.
        in_percent = "%" in number_format and kind.high < LARGEST
        limits = f"from {100 * kind.low:g}% to {100 * kind.high:g}%. Type the % sign too" if in_percent else kind.limits
        return {
            "validate": "integer" if kind.whole else "decimal",
            "criteria": "between",
            "minimum": kind.low,
            "maximum": kind.high,
            "input_message": catalogue.text(f"{limits[0].upper()}{limits[1:]}.") if kind.high < 1e9 else "",
            "error_message": catalogue.text(f"Must be {limits}."),
        }
    if choices := catalogue.choices(kind):
        # Ratings and classes have more spellings than the list shows; Checks judges those.
        return {"validate": "list", "source": choices, "show_error": len(choices) <= 3}
    return {"validate": "date", "criteria": ">", "value": datetime.date(1990, 1, 1)} if kind is DATE else None


def _with_hint(rule: dict[str, Any] | None, hint: str) -> dict[str, Any] | None:
    if not hint:
        return rule
    rule = rule or {"validate": "any"}
    return rule | {"input_message": f"{hint} {rule.get('input_message', '')}".strip()}


def _highlights(canvas: Canvas, page: Any, sheet: Sheet, catalogue: Catalogue) -> None:
    for area, condition in sheet.greyed:
        page.conditional_format(
            area.cells,
            {
                "type": "formula",
                "criteria": f"={condition}",
                "format": canvas.book.add_format({"font_color": "#D9D9D9"}),
            },
        )
    if sheet.name in ("Checks", "Cross-check", "Self-test"):
        for word, colour in {
            "Problem": RED,
            "differs": RED,
            "FAIL": RED,
            "Warning": "#9C5700",
            "OK": GREEN,
            "agrees": GREEN,
            "pass": GREEN,
        }.items():
            rule = {
                "type": "cell",
                "criteria": "==",
                "value": f'"{catalogue.word(word)}"',
                "format": canvas.book.add_format({"font_color": colour, "bold": True}),
            }
            page.conditional_format(0, 0, sheet.next_row, len(sheet.widths), rule)
