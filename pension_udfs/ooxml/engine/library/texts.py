"""Functions of text."""

import re
from typing import Any

from pension_udfs.ooxml.engine.declaring import RANGE, function
from pension_udfs.ooxml.engine.library.matching import pattern
from pension_udfs.ooxml.engine.values import (
    LONGEST_TEXT,
    VALUE,
    Fault,
    Grid,
    Unsure,
    anything,
    checked,
    number,
    strict_number,
    text,
    truth,
    whole,
)


def _counted(value: Any) -> str:
    """Text whose characters are counted. Versions of Excel count an emoji as one or as two."""
    found = text(value)
    if not found.isascii() and max(found) > "\uffff":
        raise Unsure("it counts characters in text with an emoji or the like")
    return found


def _cased(value: Any) -> str:
    found = text(value)
    if not found.isascii() and any(c.lower() != c.upper() and (c > "\xff" or c in "\xb5\xdf") for c in found):
        raise Unsure("it changes the case of letters for which programs differ")
    return found


def _count(value: Any) -> int:
    if number(value) < 0:
        raise Fault(VALUE)
    return whole(value)


def _position(value: Any) -> int:
    if number(value) < 1:
        raise Fault(VALUE)
    return whole(value)


function("LEN", _counted)(lambda value: len(value))
function("LEFT", _counted, _count)(lambda value, count=1: value[:count])
function("RIGHT", _counted, _count)(lambda value, count=1: value[max(0, len(value) - count) :])
function("MID", _counted, _position, _count)(lambda value, start, count: value[start - 1 : start - 1 + count])
function("TRIM", text)(lambda value: re.sub(" +", " ", value).strip(" "))
function("UPPER", _cased)(lambda value: value.upper())
function("LOWER", _cased)(lambda value: value.lower())
function("EXACT", text, text)(lambda a, b: a == b)
function("CONCATENATE", text, repeated=[text])(lambda *parts: "".join(parts))
function("CONCAT", RANGE, repeated=[RANGE])(lambda *grids: "".join(text(c) for grid in grids for c in grid.cells))
function("REPT", text, _count)(lambda value, count: value * count if len(value) * count <= LONGEST_TEXT else VALUE)
function("VALUE", anything)(lambda value: strict_number(value))
function("HYPERLINK", checked, checked, spreads=False)(lambda link, label=...: link if label is ... else label)


@function("REPLACE", _counted, _position, _count, text)
def replace(value: str, start: int, count: int, new: str) -> str:
    return value[: start - 1] + new + value[start - 1 + count :]


@function("TEXTJOIN", text, truth, RANGE, repeated=[RANGE], spreads=False)
def join(separator: str, skips_empty: bool, *grids: Grid) -> str:
    parts = [text(cell) for grid in grids for cell in (grid.cells if skips_empty else grid.all())]
    return separator.join(filter(None, parts) if skips_empty else parts)


@function("SUBSTITUTE", text, text, text, _position)
def substitute(value: str, old: str, new: str, which: int | None = None) -> str:
    if not old or which is None:
        return value.replace(old, new) if old else value
    pieces = value.split(old)
    if which > 1 and any(old.startswith(old[start:]) for start in range(1, len(old))):
        raise Unsure("SUBSTITUTE counts occurrences that may overlap")
    return value if which >= len(pieces) else old.join(pieces[:which]) + new + old.join(pieces[which:])


def _found_at(wanted: re.Pattern[str], value: str, start: int) -> int:
    if start > len(value) and wanted.fullmatch(""):
        raise Unsure("it searches for nothing beyond the end of the text")
    if not (found := wanted.search(value, start - 1)):
        raise Fault(VALUE)
    return found.start() + 1


@function("FIND", text, _counted, _position)
def find(wanted: str, value: str, start: int = 1) -> int:
    return _found_at(re.compile(re.escape(wanted)), value, start)


@function("SEARCH", _cased, _cased, _position)
def search(wanted: str, value: str, start: int = 1) -> int:
    return _found_at(pattern(wanted.lower()), _counted(value).lower(), start)


@function("CHAR", whole)
def character(code: int) -> str:
    if not 1 <= code <= 255:
        raise Fault(VALUE)
    if code > 126:
        raise Unsure("CHAR above 126 depends on the computer")
    return chr(code)
