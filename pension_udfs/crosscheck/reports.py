"""The small workbooks that compare, movement and sensitivity write, and the example form."""

from collections.abc import Sequence
from typing import Any

from pension_udfs.crosscheck.compare import Comparison
from pension_udfs.ooxml.areas import quoted_sheet
from pension_udfs.standard.fund import RISK_NAMES, TEN_RISKS
from pension_udfs.standard.movement import Movement
from pension_udfs.standard.sensitivity import Sensitivity
from pension_udfs.workbook.layout.drawing import write_value
from pension_udfs.workbook.layout.sheet import MONEY, PERCENT
from pension_udfs.workbook.layout.styles import NAVY, RED, TEAL, Canvas
from pension_udfs.workbook.writing import FORMULAS, with_values

_PRECISE = "#,##0.000000"
Columns = Sequence[tuple[str, float, str]]  # title, width, number format


def _page(
    canvas: Canvas, name: str, lines: Sequence[str], columns: Columns, rows: Sequence[Sequence[object]]
) -> tuple[Any, int]:
    """A title, some lines and a table. Also gives the table's first row."""
    page = canvas.book.add_worksheet(name)
    width = sum(column[1] for column in columns)
    for row, line in enumerate(lines):
        style = canvas.format("label" if row else "title")
        page.merge_range(row, 0, row, len(columns) - 1, "", style)
        write_value(page, row + 1, 1, line, style)
        lines_needed = 1 + len(line) // width
        page.set_row(row, 15 * lines_needed if row else 24)
    header = len(lines) + 2
    for index, (title, size, number_format) in enumerate(columns):
        page.set_column(index, index, size)
        write_value(page, header, index + 1, title, canvas.format("column" if number_format else "heading"))
        for row, cells in enumerate(rows, header + 1):
            style = canvas.format("calc", number_format) if number_format else canvas.format("label", "General")
            write_value(page, row, index + 1, cells[index], style)
    page.hide_gridlines(2)
    page.freeze_panes(header, 0)
    page.set_landscape()
    page.set_paper(9)  # A4
    page.fit_to_pages(1, 0)
    return page, header + 1


def conclusion(comparison: Comparison) -> list[str]:
    if not comparison.differing:
        return [f"All {len(comparison.lines)} figures agree."]
    first = comparison.differing[0].figure
    lines = [
        f"{len(comparison.differing)} of {len(comparison.lines)} figures differ. The first step that does:"
        f" {first.key} ({first.label}).",
        f"Ours is {first.formula} = {first.filled_in}",
    ]
    lines += [f"{'Cause' if found.certain else 'Possible cause'}: {found.text}." for found in comparison.diagnoses]
    if not comparison.diagnoses:
        lines.append("None of the usual mistakes can be shown from these figures.")
    if comparison.map_next:
        lines.append(f"To learn more, map these next: {', '.join(comparison.map_next)}.")
    return lines


def comparison_workbook(comparison: Comparison, fund_name: str, their_file: str) -> bytes:
    canvas = Canvas()
    numbers = [(title, 24, _PRECISE) for title in ("Ours, scaled", "Theirs", "Difference", "Tolerance")]
    columns = [("Key", 26, ""), ("Figure", 58, ""), *numbers, ("Verdict", 10, "General"), ("Their cell", 26, "General")]
    rows = [
        (
            line.figure.key,
            line.figure.label,
            line.ours,
            line.claim.value,
            line.difference,
            line.tolerance,
            "agrees" if line.agrees else "differs",
            line.claim.place,
        )
        for line in comparison.lines
    ]
    page, top = _page(canvas, "Comparison", ["Cross-check", fund_name, *conclusion(comparison)], columns, rows)
    for row, line in enumerate(comparison.lines, top - 1):
        at = line.claim.at
        anchor = f"#{quoted_sheet(at.sheet)}!{at.cell}" if at and at.sheet else ""
        page.write_url(row, len(columns) - 1, f"external:{their_file}{anchor}", canvas.format("link"), line.claim.place)
        if not line.agrees:
            write_value(page, row + 1, len(columns) - 1, "differs", canvas.format("differs"))
    return canvas.finish()


def _sensitivity_page(canvas: Canvas, rows: Sequence[Sensitivity], fund_name: str) -> None:
    columns = [
        ("Lever", 24, ""),
        ("Set to", 12, PERCENT),
        ("Required capital", 18, MONEY),
        ("Change", 19, MONEY),
        ("Required ratio", 16, PERCENT),
        ("Funding ratio", 16, PERCENT),
    ]
    cells = [
        (
            row.lever,
            row.setting if position else None,
            row.capital,
            row.capital - rows[0].capital,
            row.required_ratio,
            row.funding_ratio,
        )
        for position, row in enumerate(rows)
    ]
    _page(
        canvas,
        "Sensitivity",
        ["Sensitivity of the required capital", fund_name, "Strategic mix, in equilibrium; one lever at a time."],
        columns,
        cells,
    )


def sensitivity_workbook(rows: Sequence[Sensitivity], fund_name: str) -> bytes:
    canvas = Canvas()
    _sensitivity_page(canvas, rows, fund_name)
    return canvas.finish()


def movement_workbook(change: Movement, sensitivity: Sequence[Sensitivity], fund_name: str) -> bytes:
    canvas, level = Canvas(), change.opening
    rows: list[tuple[object, ...]] = [("opening", level, None, level, None, None)]
    lowest = level
    for cause, part in change.parts.items():
        base = min(level, level + part)  # the unseen bar on which a step stands
        increase = part if part > 0 else None
        decrease = -part if part < 0 else None
        rows.append((cause, part, base, None, increase, decrease))
        level += part
        lowest = min(lowest, level)
    rows.append(("closing", change.closing, None, change.closing, None, None))
    columns = [
        ("Step", 28, ""),
        *((title, 19, MONEY) for title in ("Amount", "Chart: base", "Level", "Increase", "Decrease")),
    ]
    lines = [
        "Movement in the required capital",
        fund_name,
        "Each step keeps the earlier ones, so the parts add up to the change.",
        "The curve revalues the old assets; 'holdings' goes from those to the new ones.",
    ]
    page, top = _page(canvas, "Movement", lines, columns, rows)
    chart = canvas.book.add_chart({"type": "column", "subtype": "stacked"})
    first, last = top - 1, top + len(rows) - 2
    for column, colour in enumerate((None, NAVY, RED, TEAL), 2):
        fill = {"color": colour} if colour else {"none": True}
        cells = {"categories": ["Movement", first, 0, last, 0], "values": ["Movement", first, column, last, column]}
        chart.add_series({"name": columns[column][0], "fill": fill, "gap": 40, **cells})
    chart.set_legend({"position": "bottom", "delete_series": [0]})
    axis_start = float(f"{0.8 * lowest:.2g}")
    chart.set_y_axis({"min": axis_start, "num_format": "#,##0", "major_gridlines": {"visible": False}})
    chart.set_size({"width": 760, "height": 320})
    page.insert_chart(last + 2, 0, chart)
    _sensitivity_page(canvas, sensitivity, fund_name)
    return canvas.finish()


def example_form() -> tuple[bytes, str]:
    """A made-up form and its mapping, for the example fund's millions."""
    entries = [
        ("name", "Fund", "General"),
        ("date", "Valuation date", "dd-mm-yyyy"),
        ("provisions", "Provisions", "#,##0"),
    ]
    entries += [(f"vev.{risk}", RISK_NAMES[risk][0], "#,##0") for risk in TEN_RISKS]
    entries += [("vev", "Required capital", "#,##0"), ("mcr", "Minimum capital", "#,##0")]
    canvas = Canvas()
    lines = [
        "Example form",
        "Made up to show 'pension-udfs fill'. It is not a form of any regulator. Amounts x EUR 1,000.",
    ]
    page, top = _page(
        canvas,
        "Example form",
        lines,
        [("Item", 40, ""), ("Value", 34, "General")],
        [(label, None) for _, label, _ in entries],
    )
    mapping = ["Example mapping for the example form (made up)", "key,sheet,cell,scale,decimals"]
    for row, (key, _, number_format) in enumerate(entries, top):
        page.write_blank(row - 1, 1, None, canvas.format("input", number_format))
        scale_and_decimals = "1000,0" if number_format == "#,##0" else ","
        mapping.append(f"{key},Example form,B{row},{scale_and_decimals}")
    end = top + len(entries)
    cell_of = {key: f"B{row}" for row, (key, _, _) in enumerate(entries, top)}
    total, provisions, risks = cell_of["vev"], cell_of["provisions"], f"{cell_of['vev.s1']}:{cell_of['vev.s10']}"
    for row, label, formula, number_format in (
        (end, "Diversification and add-on", f"{total}-SUM({risks})", "#,##0"),
        (end + 1, "Required funding ratio", f'IF({provisions}>0,1+{total}/{provisions},"")', PERCENT),
    ):
        write_value(page, row, 1, label, canvas.format("strong"))
        page.write_formula(row - 1, 1, f"={formula}", canvas.format("result", number_format), "")
    page.protect()
    return with_values(canvas.finish(), FORMULAS), "\n".join(mapping) + "\n"
