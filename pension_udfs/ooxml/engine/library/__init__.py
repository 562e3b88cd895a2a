"""Excel's functions. Each is tested against values that Excel saved, or against LibreOffice."""

from pension_udfs.ooxml.engine.declaring import LIBRARY
from pension_udfs.ooxml.engine.library import (
    arithmetic,
    conditional,
    dates,
    finance,
    formats,
    logic,
    lookups,
    references,
    statistics,
    sums,
    texts,
)

__all__ = [
    "LIBRARY",
    "arithmetic",
    "conditional",
    "dates",
    "finance",
    "formats",
    "logic",
    "lookups",
    "references",
    "statistics",
    "sums",
    "texts",
]
