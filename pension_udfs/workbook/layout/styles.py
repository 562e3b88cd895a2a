"""How cells look. Inputs, workings and results are told apart by style."""

import io
from typing import Any

from pension_udfs.ooxml.drafts import Draft

NAVY, TEAL, ORANGE, GREY, RED, GREEN = "#1F3864", "#2A9D8F", "#D9822B", "#666666", "#C00000", "#2E7D32"
SERIES_COLOURS = (NAVY, ORANGE, TEAL, RED)
TAB_COLOURS = {"input": "#F2C94C", "working": "#BFBFBF", "result": NAVY, "model": TEAL}
_LINK = "#0563C1"
_INPUT = {"bg_color": "#FFF8DC", "font_color": "#0000C0", "border": 1, "border_color": "#E0D5A8"}
_HEADING = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "text_wrap": True, "valign": "bottom"}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": NAVY},
    "subtitle": {"bold": True, "font_size": 12, "font_color": NAVY},
    "heading": _HEADING | {"align": "left"},
    "column": _HEADING | {"align": "right"},
    "text_column": _HEADING | {"align": "left", "indent": 1},
    "text": {"align": "left", "indent": 1, "text_wrap": True},
    "label": {"text_wrap": True, "align": "left"},
    "strong": {"bold": True, "text_wrap": True},
    "note": {"font_color": GREY, "text_wrap": True, "indent": 1, "align": "left"},
    "hint": {"font_color": GREY, "font_size": 9, "italic": True, "align": "right"},
    "key": {"font_color": GREY, "font_size": 9, "align": "left", "indent": 1},
    "input": _INPUT | {"locked": False, "align": "right"},
    "words": _INPUT | {"locked": False, "align": "left", "indent": 1},
    "cause": {"font_color": RED, "indent": 1, "align": "left"},
    "sample": _INPUT,
    "calc": {"align": "right"},
    "result": {"bold": True, "bg_color": "#DDEBF7", "align": "right"},
    "outcome": {"align": "left"},
    "alert": {"bold": True, "font_color": RED, "text_wrap": True},
    "flag": {"font_color": "#9C5700", "text_wrap": True},
    "status": {"bold": True, "font_size": 12, "text_wrap": True},
    "link": {"font_color": _LINK, "underline": 1, "align": "right"},
    "navigation": {"font_color": _LINK, "underline": 1, "font_size": 9, "align": "left"},
    "sheet_link": {"font_color": _LINK, "align": "left", "text_wrap": True},
    "differs": {"bold": True, "font_color": RED, "align": "right"},
}


class Canvas:
    """An XlsxWriter workbook in memory that never takes text for a formula, a number or a link."""

    def __init__(self) -> None:
        self._buffer = io.BytesIO()
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self.book = Draft(self._buffer, options)
        self._formats: dict[tuple[str, str], Any] = {}

    def format(self, style: str, number_format: str = "General") -> Any:
        if (style, number_format) not in self._formats:
            settings = {
                "valign": "vcenter",
                "num_format": number_format,
            } | STYLES[style]
            self._formats[style, number_format] = self.book.add_format(settings)
        return self._formats[style, number_format]

    def finish(self) -> bytes:
        self.book.close()
        return self.book.completed(self._buffer.getvalue())
