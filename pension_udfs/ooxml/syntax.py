"""A formula's text as a tree. Copies of a formula differ only in their cell references, so they share one tree."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from openpyxl.utils import column_index_from_string, get_column_letter

from pension_udfs.cells.values import ErrorCell
from pension_udfs.ooxml.areas import LAST_COLUMN, LAST_ROW

_TEXT, _QUOTED = r'"[^"]*(?:""[^"]*)*"', r"'[^']*(?:''[^']*)*'"
_BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]"
_COLUMN, _ROW = r"\$?[A-Z]{1,3}", r"\$?[0-9]{1,7}"
_CELLS = rf"{_COLUMN}(?:{_ROW}(?::{_COLUMN}{_ROW})?|:{_COLUMN})|{_ROW}:{_ROW}"
# The first lookahead only saves time.
_REFERENCES = re.compile(
    rf"""(?=[$A-Z0-9"'\[])(?:({_TEXT}|{_QUOTED}|{_BRACKETS})|(?<![\w.$\\?])({_CELLS})(?![\w.(!\[?]))"""
)
_GAP = "\0"  # stands for a cell reference in a shape; XML cannot hold it
_SHEET = rf"(?:{_QUOTED}|(?:\[[^\]]*\])?[\w.]+(?::[\w.]+)?|\[[^\]]*\]|\#REF)!"
_TOKEN = re.compile(
    rf"""\s*(?:(?P<text>{_TEXT})
    |(?:{_SHEET})?(?P<error>\#(?:NULL!|DIV/0!|VALUE!|REF!{_GAP}?|NAME\?|NUM!|N/A))
    |(?P<sheet>{_SHEET})?(?:
        (?P<cells>{_GAP})
        |(?P<call>[^\W\d][\w.]*)\(
        |(?P<name>(?:[^\W\d]|\\)[\w.\\?]*(?:{_BRACKETS})?|{_BRACKETS}))
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    |(?P<sign><>|<=|>=|[-+*/^&=<>%:(),;{{}}]))""",
    re.VERBOSE,
)
_PREFIX = re.compile(r"(?:_XL(?:FN|WS)\.)*")
_BINDING = {"=": 1, "<>": 1, "<": 1, ">": 1, "<=": 1, ">=": 1, "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5, ":": 8}
_PERCENT_BINDING, _SIGN_BINDING = 6, 7  # so -2^2 is 4, as in Excel

Shape = tuple[str | None, ...]


class NotUnderstood(Exception):
    """The text is no formula, or uses syntax that is not read here."""


class Constant(NamedTuple):
    value: object


class Matrix(NamedTuple):
    rows: list[list[object]]


class Reference(NamedTuple):
    sheet: str  # "" for the formula's own
    slot: int  # which of the formula's references it is


class Name(NamedTuple):
    sheet: str
    name: str  # a defined name, or a table with what follows it


class Call(NamedTuple):
    name: str  # a function in upper case, an operator, or "(" for brackets
    arguments: "list[Node]"
    is_added: bool = False  # marked as the function of an add-in or a macro, so not Excel's own


Node = Constant | Matrix | Reference | Name | Call
LEFT_OUT = Constant(None)


def split(formula: str) -> tuple[Shape, list[str]]:
    """What copies of this formula have in common, and its cell references."""
    parts = _REFERENCES.split(formula)
    references = list(filter(None, parts[2::3]))
    del parts[2::3]
    return tuple(parts), references


def _joined(shape: Shape, references: Iterator[str]) -> str:
    return "".join([next(references) if part is None else part for part in shape])


class Original:
    """A formula that Excel saved once for all the cells that it was copied to."""

    def __init__(self, formula: str, row: int, column: int) -> None:
        self.shape, self.references = split(formula)
        self.row, self.column = row, column

    def copied_to(self, row: int, column: int) -> str:
        down, across = row - self.row, column - self.column
        return _joined(self.shape, (_moved(cells, down, across) for cells in self.references))


@lru_cache(maxsize=4096)
def _coordinates(cells: str) -> list[str]:
    return re.findall(r"\$[A-Z]+|\$[0-9]+|[A-Z]+|[0-9]+|:", cells)


def _moved(cells: str, down: int, across: int) -> str:
    text = ""
    for part in _coordinates(cells):
        if down and part.isdigit():
            part = str((int(part) + down - 1) % LAST_ROW + 1)
        elif across and part.isalpha():
            part = get_column_letter((column_index_from_string(part) + across - 1) % LAST_COLUMN + 1)
        text += part
    return text


def is_absolute(cells: str) -> bool:
    return all(part[0] in "$:" for part in _coordinates(cells))


@lru_cache(maxsize=8192)
def parse(shape: Shape) -> Node:
    parser = _Parser("".join([_GAP if part is None else part for part in shape]).strip())
    try:
        tree = parser.expression()
    except (IndexError, RecursionError):
        raise NotUnderstood from None
    if parser.tokens:
        raise NotUnderstood
    return tree


def nodes(tree: Node) -> Iterator[Node]:
    waiting = [tree]
    while waiting:
        node = waiting.pop()
        yield node
        if isinstance(node, Call):
            waiting += reversed(node.arguments)


def _tokens(text: str) -> Iterator[tuple[str, str, str]]:
    """The kind, the text, and the sheet before it."""
    position = 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if match is None or match.lastgroup is None:
            raise NotUnderstood
        position, sheet = match.end(), (match["sheet"] or "")[:-1]
        yield match.lastgroup, match[match.lastgroup], sheet[1:-1].replace("''", "'") if sheet[:1] == "'" else sheet


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = list(_tokens(text))[::-1]
        self.slots = 0

    def next_sign(self) -> str:
        return self.tokens[-1][1] if self.tokens and self.tokens[-1][0] == "sign" else ""

    def take_sign(self, allowed: str) -> str:
        kind, text, _ = self.tokens.pop()
        if kind != "sign" or text not in allowed:
            raise NotUnderstood
        return text

    def expression(self, tighter_than: int = 0) -> Node:
        left = self.operand()
        while True:
            sign = self.next_sign()
            binding = _PERCENT_BINDING if sign == "%" else _BINDING.get(sign, 0)
            if binding <= tighter_than:
                return left
            self.tokens.pop()
            left = Call("/", [left, Constant(100.0)]) if sign == "%" else Call(sign, [left, self.expression(binding)])

    def operand(self) -> Node:
        kind, text, sheet = self.tokens.pop()
        if kind == "sign":
            return self.after_sign(text)
        if kind == "call":
            name = _PREFIX.sub("", text.upper(), count=1)
            is_added = bool(sheet) or name.startswith("_XLUDF.")
            return Call(name.removeprefix("_XLUDF."), self.arguments(), is_added)
        if kind == "name":
            is_truth = not sheet and text.upper() in ("TRUE", "FALSE")
            return Constant(text.upper() == "TRUE") if is_truth else Name(sheet, text)
        self.slots += text.endswith(_GAP)
        if kind == "cells":
            return Reference(sheet, self.slots - 1)
        if kind == "error":
            return Constant(ErrorCell(text.removesuffix(_GAP)))
        return Constant(text[1:-1].replace('""', '"') if kind == "text" else float(text))

    def after_sign(self, sign: str) -> Node:
        if sign == "{":
            return self.matrix()
        if sign == "(":
            inner = self.expression()
            self.take_sign(")")
            return Call("(", [inner])
        if sign not in ("+", "-"):
            raise NotUnderstood
        operand = self.expression(_SIGN_BINDING)
        if sign == "-" and isinstance(operand, Constant) and type(operand.value) is float:
            return Constant(0.0 - operand.value)
        return Call("negative" if sign == "-" else "positive", [operand])

    def arguments(self) -> list[Node]:
        found: list[Node] = []
        while True:
            found.append(LEFT_OUT if self.next_sign() in (",", ")") else self.expression())
            if self.take_sign(",)") == ")":
                return [] if found == [LEFT_OUT] else found

    def matrix(self) -> Matrix:
        rows: list[list[object]] = [[]]
        while True:
            item = self.operand()
            if not isinstance(item, Constant):
                raise NotUnderstood
            rows[-1].append(item.value)
            sign = self.take_sign(",;}")
            if sign == "}":
                break
            if sign == ";":
                rows.append([])
        if len(set(map(len, rows))) > 1:
            raise NotUnderstood
        return Matrix(rows)
