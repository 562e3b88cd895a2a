"""The links at the top of every sheet, and the list of sheets."""

from pension_udfs.ooxml.areas import Address
from pension_udfs.workbook.layout.sheet import Cell, Layout, Sheet


def add_links(layout: Layout) -> None:
    """Once the sheets are in their order."""
    sheets = list(layout.sheets.values())
    listed = _contents(layout.sheets["Fund" if layout.simple else "About"])
    for sheet, following in zip(sheets, [*sheets[1:], None], strict=True):
        targets = {
            "All sheets": listed,
            "To the summary": layout.sheets["Summary"].top,
            "To the checks": layout.sheets["Checks"].top,
            "Next sheet": following.top if following else None,
        }
        for column, (words, target) in enumerate(targets.items(), 1):
            if target and target != sheet.top:
                sheet.cells[1, column] = Cell("navigation", words, link=target)


def _contents(sheet: Sheet) -> Address:
    sheet.heading("All sheets")
    top = Address(sheet.name, sheet.next_row - 1, 1)
    for other in sheet.layout.sheets.values():
        row, title = sheet.advance(), other.cells[sheet.layout.title_row, 1].value
        sheet.cells[row, 1] = Cell("sheet_link", other.name, link=other.top)
        sheet.cells[row, 2] = Cell("text", title, span=sheet.text_columns - 1)
    return top
