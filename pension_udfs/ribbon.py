"""What the add-in's buttons do. The VBA calls these through xlwings, so no path passes through a shell."""

import tempfile
import webbrowser
from pathlib import Path

import xlwings

from pension_udfs.functions.reference import html
from pension_udfs.saving import save
from pension_udfs.workbook.contents import blank_contents
from pension_udfs.workbook.writing import edition_of, write_workbook


@xlwings.func
def new_workbook(target: str) -> str:
    path = Path(target)
    save(path, write_workbook(blank_contents(), edition_of(path)))
    return target


@xlwings.func
def show_help(unused: str) -> str:
    """Takes an argument because COM does not pass an empty array reliably."""
    page = Path(tempfile.gettempdir(), "pension-udfs-functions.html")
    save(page, html().encode(), overwrite=True)
    webbrowser.open(page.as_uri())
    return str(page)
