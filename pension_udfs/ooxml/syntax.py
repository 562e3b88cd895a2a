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
_OWN_ROW, _ROW_ABOVE = "\1", "\2"  # likewise, each for a digit of a row's number
_SHEET = rf"(?:{_QUOTED}|(?:\[[^\]]*\])?[\w.]++(?::[\w.]++)?|\[[^\]]*\]|\#REF)!"
_TOKEN = re.compile(
    rf"""\s*(?:(?P<sign><>|<=|>=|[-+*/^&=<>%:(),;{{}}])
    |(?P<text>{_TEXT})
    |(?:{_SHEET})?(?P<error>\#(?:NULL!|DIV/0!|VALUE!|REF!{_GAP}?|NAME\?|NUM!|N/A))
    |(?P<sheet>{_SHEET})?(?:
        (?P<cells>{_GAP})
        |(?P<call>[^\W\d][\w.]*+)\(
        |(?P<name>(?:[^\W\d]|\\)[\w.\\?]*(?:{_BRACKETS})?|{_BRACKETS}))
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?))""",
    re.VERBOSE,
)
# The same without its groups, to cut up a formula in one call. What is no token comes last, in one piece.
_PIECES = re.compile(re.sub(r"\?P<\w+>", "?:", _TOKEN.pattern) + r"|[\s\S]+", re.VERBOSE)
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


class Splitter:
    """Gives what `split` gives, but searches only once through formulas that were copied down a column.

    The search treats all digits alike. So formulas that differ only in the digits of their references have the same
    shape, with their references at the same places.
    """

    def __init__(self) -> None:
        self._known: dict[str, tuple[Shape, str]] = {}

    def split(self, formula: str, row: int) -> tuple[Shape, list[str]]:
        own, own_mask, above, above_mask = _row_masks(row)
        masked = formula.replace(own, own_mask).replace(above, above_mask)
        if known := self._known.get(masked):
            return known[0], known[1].replace(own_mask, own).replace(above_mask, above).split()
        shape, references = split(formula)
        listed = " ".join(references).replace(own, own_mask).replace(above, above_mask)
        if listed.count(_OWN_ROW) == masked.count(_OWN_ROW) and listed.count(_ROW_ABOVE) == masked.count(_ROW_ABOVE):
            self._known[masked] = shape, listed
        return shape, references


@lru_cache(maxsize=16_384)
def _row_masks(row: int) -> tuple[str, str, str, str]:
    own, above = str(row), str(row - 1)
    return own, _OWN_ROW * len(own), above, _ROW_ABOVE * len(above)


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
    except RecursionError:
        raise NotUnderstood from None
    if parser.tokens != [_END]:
        raise NotUnderstood
    return tree


def nodes(tree: Node) -> Iterator[Node]:
    waiting = [tree]
    while waiting:
        node = waiting.pop()
        yield node
        if isinstance(node, Call):
            waiting += reversed(node.arguments)


class _Token(NamedTuple):
    kind: str
    text: str
    sheet: str  # that stands before it
    sign: str = ""  # the text again, if it is an operator or punctuation
    leaf: Node | None = None  # what it stands for, if that is the same in every formula


_END = _Token("end", "", "")


@lru_cache(maxsize=32_768)
def _token(piece: str) -> _Token:
    match = _TOKEN.match(piece)
    if match is None or (kind := match.lastgroup) is None:
        raise NotUnderstood
    text, sheet = match[kind], (match["sheet"] or "")[:-1]
    sheet = sheet[1:-1].replace("''", "'") if sheet[:1] == "'" else sheet
    return _Token(kind, text, sheet, text if kind == "sign" else "", _leaf(kind, text, sheet))


def _leaf(kind: str, text: str, sheet: str) -> Node | None:
    if kind == "name":
        is_truth = not sheet and text.upper() in ("TRUE", "FALSE")
        return Constant(text.upper() == "TRUE") if is_truth else Name(sheet, text)
    if kind == "text":
        return Constant(text[1:-1].replace('""', '"'))
    return Constant(float(text)) if kind == "number" else None


@lru_cache(maxsize=1024)
def _function_name(text: str) -> str:
    return _PREFIX.sub("", text.upper(), count=1)


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = [_END, *map(_token, reversed(_PIECES.findall(text)))]  # the next one is last
        self.slots = 0

    def take_sign(self, allowed: str) -> str:
        sign = self.tokens.pop().sign
        if not sign or sign not in allowed:
            raise NotUnderstood
        return sign

    def expression(self, tighter_than: int = 0) -> Node:
        left = self.operand()
        while True:
            sign = self.tokens[-1].sign
            binding = _PERCENT_BINDING if sign == "%" else _BINDING.get(sign, 0)
            if binding <= tighter_than:
                return left
            self.tokens.pop()
            left = Call("/", [left, Constant(100.0)]) if sign == "%" else Call(sign, [left, self.expression(binding)])

    def operand(self) -> Node:
        kind, text, sheet, _, leaf = self.tokens.pop()
        if leaf is not None:
            return leaf
        if kind == "call":
            name = _function_name(text)
            is_added = bool(sheet) or name.startswith("_XLUDF.")
            return Call(name.removeprefix("_XLUDF."), self.arguments(), is_added)
        self.slots += text.endswith(_GAP)
        if kind == "cells":
            return Reference(sheet, self.slots - 1)
        return Constant(ErrorCell(text.removesuffix(_GAP))) if kind == "error" else self.after_sign(text)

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
            found.append(LEFT_OUT if self.tokens[-1].sign in (",", ")") else self.expression())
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
