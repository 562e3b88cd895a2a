"""XlsxWriter alone, writing cells from prepared lists. It imports nothing else, as its imports are timed too."""

import gc

import xlsxwriter


def write(path: str, formats: list[dict], sheets: dict[str, dict[str, list[tuple]]]) -> None:
    """As its experts would: each format made once, the method for each type, and no garbage collection."""
    gc.disable()
    with xlsxwriter.Workbook(path, {"in_memory": True}) as book:
        styles = [book.add_format(settings) for settings in formats]
        for name, cells in sheets.items():
            page = book.add_worksheet(name)
            for method in ("write_blank", "write_string", "write_number"):
                put = getattr(page, method)
                for row, column, value, style in cells[method]:
                    put(row, column, value, styles[style])
            for row, column, formula, style, value in cells["write_formula"]:
                page.write_formula(row, column, formula, styles[style], value)
