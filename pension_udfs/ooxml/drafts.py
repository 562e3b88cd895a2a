"""A workbook whose formulas get their values later, written without XlsxWriter's search through each formula.

XlsxWriter scans every formula twice for functions that spill, such as FILTER, which is half of its time on a template.
So it gets a number in the formula's place, and the text goes into the finished XML.
"""

import re
from html import escape
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from pension_udfs.files.archive import pack, unpack

_STAND_IN = re.compile(rb"<f>#(\d+)</f>")  # no formula starts so


class _DraftSheet(Worksheet):  # type: ignore[misc]
    held_back: list[str]

    def write_formula(self, *arguments: Any, **options: Any) -> Any:
        """A formula whose value is "" is saved as written, so it must not use a function that spills."""
        if len(arguments) != 5 or arguments[4] != "" or not arguments[2].startswith("="):
            return super().write_formula(*arguments, **options)
        row, column, formula, style, value = arguments
        self.held_back.append(formula)
        return super().write_formula(row, column, f"#{len(self.held_back) - 1}", style, value)


class Draft(Workbook):  # type: ignore[misc]
    """Pass what it wrote through `completed`."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._held_back: list[str] = []

    def add_worksheet(self, name: str | None = None) -> Any:
        page = super().add_worksheet(name, worksheet_class=_DraftSheet)
        page.held_back = self._held_back
        return page

    def completed(self, content: bytes) -> bytes:
        """Not compressed if formulas await their values, since it will be unpacked and saved again."""
        if not self._held_back:
            return content
        texts = [_as_xml(formula[1:]) for formula in self._held_back]
        parts = unpack(content, "the new workbook")
        for name in parts:
            if name.startswith("xl/worksheets/sheet"):
                parts[name] = _STAND_IN.sub(lambda number: texts[int(number[1])], parts[name])
        return pack(parts, compress=False)


def _as_xml(text: str) -> bytes:
    return f"<f>{escape(text, quote=False)}</f>".encode()
