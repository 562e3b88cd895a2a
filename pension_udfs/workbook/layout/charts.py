"""Drawing a chart. Its kind is column, line, scatter, waterfall or levels."""

from typing import Any

from pension_udfs.ooxml.areas import Area
from pension_udfs.workbook.layout.sheet import Chart, Sheet
from pension_udfs.workbook.layout.styles import GREEN, NAVY, ORANGE, RED, SERIES_COLOURS, TEAL, Canvas

_PIXELS_PER_CHARACTER, _PIXELS_PER_ROW = 7, 20
_TYPES = {
    "column": {"type": "column"},
    "line": {"type": "line"},
    "scatter": {"type": "scatter", "subtype": "straight"},
    "waterfall": {"type": "column", "subtype": "stacked"},
    "levels": {"type": "scatter", "subtype": "straight_with_markers"},
}
_NONE = {"none": True}


def _bar(colour: str, sign: str = "") -> dict[str, Any]:
    """A label can be wider than its bar, so it is dark and the bar light."""
    digits = f'[>=1000000]{sign}#,##0.0,,"M";[>0]{sign}#,##0.0;'
    labels = {"value": True, "num_format": digits, "font": {"size": 8}}
    return {"fill": {"color": colour}, "gap": 25, "data_labels": labels}


def _level(colour: str, dashes: str) -> dict[str, Any]:
    return {"line": {"color": colour, "width": 1.75, "dash_type": dashes}, "marker": {"type": "none"}}


def _marker(colour: str, shape: str, size: int) -> dict[str, Any]:
    return {"type": shape, "size": size, "fill": {"color": colour}, "border": {"color": colour}}


# The looks of each series in turn. Dashes keep the levels apart on a grey print.
_SERIES = {
    "waterfall": (
        {"fill": _NONE, "border": _NONE, "gap": 25},
        _bar("#9DC3E6"),
        _bar("#A9D8B8", "\\-"),
        _bar("#F4B183"),
    ),
    "levels": (
        {"line": {"color": NAVY, "width": 1.5}, "marker": _marker(NAVY, "circle", 4)},
        _level(TEAL, "solid"),
        _level(ORANGE, "long_dash"),
        _level(RED, "square_dot"),
        {"line": _NONE, "marker": _marker(GREEN, "diamond", 9)},
    ),
}


def add_chart(canvas: Canvas, page: Any, sheet: Sheet, spec: Chart) -> None:
    names = sheet.layout.names
    chart = canvas.book.add_chart(_TYPES[spec.kind])
    for number, (title, source) in enumerate(spec.series.items()):
        values, _, categories = source.partition("|")
        ranges = {"values": names[values], "categories": names[categories or spec.categories]}
        references = {part: f"={area.reference}" for part, area in ranges.items()}
        chart.add_series({"name": title, **references, **_looks(spec, number)})
    has_legend = len(spec.series) > 1 and spec.kind != "waterfall"
    chart.set_title({"name": spec.title, "name_font": {"size": 11}})
    chart.set_legend({"position": "bottom"} if has_legend else _NONE)
    _axes(chart, spec)
    chart.set_chartarea({"border": {"color": "#D9D9D9"}})
    chart.set_size(_size(sheet, spec.area))
    page.insert_chart(spec.area.top - 1, spec.area.left - 1, chart, {"description": spec.title})


def _looks(spec: Chart, number: int) -> dict[str, Any]:
    if spec.kind in _SERIES:
        return _SERIES[spec.kind][number]
    colour = {"color": SERIES_COLOURS[number]}
    if spec.kind == "column":
        labels = {"value": len(spec.series) == 1, "num_format": f"{spec.number_format};;"}
        return {"fill": colour, "gap": 60, "data_labels": labels}
    return {"line": colour | {"width": 1.75}, "y2_axis": bool(spec.second_axis and number)}


def _axes(chart: Any, spec: Chart) -> None:
    across: dict[str, Any] = {"name": spec.x_title or None, "name_font": {"bold": False}, "num_format": spec.x_format}
    grid = {"visible": True, "line": {"color": "#E5E5E5"}}
    upward: dict[str, Any] = {"num_format": spec.number_format, "major_gridlines": grid, "line": _NONE}
    if spec.kind == "waterfall" or (spec.kind == "column" and len(spec.series) == 1):
        upward["min"] = 0
    if spec.kind == "levels":
        # The months run up to 0, where the other axis would stand.
        across["crossing"] = "min"
    chart.set_x_axis(across | {"label_position": "low"})
    chart.set_y_axis(upward)
    chart.set_y2_axis({"num_format": spec.second_axis})


def _size(sheet: Sheet, area: Area) -> dict[str, float]:
    width = sum(width * _PIXELS_PER_CHARACTER + 5 for width in sheet.widths[area.left - 1 : area.right])
    return {"width": width - 8, "height": area.shape[0] * _PIXELS_PER_ROW - 4}
