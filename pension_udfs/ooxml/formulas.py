"""A formula as the engine needs it, with the cells it reads and any reason why it cannot be evaluated."""

import re
from dataclasses import dataclass, field
from functools import cache

import formualizer
from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from pension_udfs.functions import FUNCTIONS
from pension_udfs.ooxml import engine_gaps as gaps
from pension_udfs.ooxml.areas import Address, Area, split_reference
from pension_udfs.ooxml.book import Book

OUR_CALL = re.compile(r"\b(?:SCR|MCR|ESA|ALM|DB|IM|PF)_[A-Z0-9_]+\(", re.IGNORECASE)
_OPENING = re.compile(r"(?P<start>.*:(?!.*!))?(?:.*!)?@?(?:_xl(?:fn|ws|udf)\.)*(?P<name>[^!:]*)\(", re.IGNORECASE)


@dataclass
class Reading:
    text: str = ""
    areas: list[Area] = field(default_factory=list)
    reads_anything: bool = False
    is_array: bool = False
    calls_ours: bool = False
    obstacle: str = ""


@cache
def engine_knows(function: str) -> bool:
    scratch = formualizer.Workbook()
    scratch.add_sheet("probe")
    try:
        scratch.set_formula("probe", 1, 1, f"={function}(1)")
        result = scratch.evaluate_cell("probe", 1, 1)
    except Exception:  # the engine raises several types for a wrong number of arguments
        return True
    return not (isinstance(result, dict) and result.get("kind") == "Name")


def read_formula(book: Book, at: Address, formula: str, caller: int) -> Reading:
    """`caller` numbers the cell, so that a refusal can be traced back to it."""
    reader = _Reader(book, at, caller)
    try:
        reader.reading.text, reader.reading.is_array = reader.whole(formula)
        formualizer.parse(f"={reader.reading.text}")
    except (TokenizerError, IndexError, RecursionError, formualizer.ParserError, formualizer.TokenizerError):
        reader.block("its syntax is not understood")
        reader.reading.reads_anything = True
    return reader.reading


class _Reader:
    def __init__(self, book: Book, at: Address, caller: int) -> None:
        self.book, self.at, self.caller, self.reading = book, at, caller, Reading()

    def block(self, reason: str) -> None:
        self.reading.obstacle = self.reading.obstacle or reason

    def whole(self, formula: str) -> tuple[str, bool]:
        return self.expression(Tokenizer(f"={formula}").items[::-1])

    def expression(self, tokens: list[Token]) -> tuple[str, bool]:
        """Up to the next separator or closing bracket: the rewritten text, and whether it may be an array."""
        text, is_array = "", False
        while tokens and tokens[-1].type != Token.SEP and tokens[-1].subtype != Token.CLOSE:
            token = tokens.pop()
            part, many = token.value, False
            if token.type == Token.FUNC:
                part, many = self.call(token.value, tokens)
            elif token.type == Token.PAREN:
                inner, many = self.expression(tokens)
                part = f"({inner}{tokens.pop().value}"
            elif token.type == Token.ARRAY:
                while not part.endswith("}") or token.type != Token.ARRAY:
                    token = tokens.pop()
                    part += token.value
                many = True
            elif token.subtype == Token.RANGE:
                part, many = self.reference(token.value)
            text, is_array = text + part, is_array or many
        return text, is_array

    def call(self, opening: str, tokens: list[Token]) -> tuple[str, bool]:
        match = _OPENING.fullmatch(opening)
        if match is None:
            raise TokenizerError(opening)
        start, name = match["start"] or "", match["name"].upper()
        arguments = [self.expression(tokens)]
        while tokens.pop().type == Token.SEP:
            arguments.append(self.expression(tokens))
        texts = [text for text, _ in arguments]
        ranges = [position for position, (_, many) in enumerate(arguments) if many]
        self.reading.reads_anything |= bool(start) or name in gaps.READS_ANYTHING
        if name in FUNCTIONS:
            return self.our_call(name, texts), FUNCTIONS[name].gives_table
        if name == "SINGLE":
            return f"PFONE({self.caller},{texts[0]})", False
        if name in gaps.UNRELIABLE or not engine_knows(name):
            self.block(f"the engine does not have {name}")
        elif ranges and name in gaps.ELEMENTWISE:
            return f'PFEACH("{name}",{",".join(texts)})', True
        elif (
            ranges
            and name not in gaps.REDUCING | gaps.PASSING
            and set(ranges) & set(gaps.ONE_VALUE_AT.get(name, ranges))
        ):
            self.block(f"the engine cannot apply {name} to a range")
        whole_row = name == "INDEX" and any(text.strip() in ("", "0") for text in texts[1:])
        many = bool(start) or whole_row or name == "SEQUENCE" or (name == "OFFSET" and len(texts) > 3)
        return f"{start}{name}({','.join(texts)})", many or (bool(ranges) and name in gaps.PASSING)

    def our_call(self, name: str, texts: list[str]) -> str:
        self.reading.calls_ours = True
        if name == "PF_WHY":
            area = self.book.area(texts[0].strip(), self.at.sheet)
            asked = str(area.corner if area else self.at).replace('"', '""')
            return f'PFWHY("{asked}",{texts[0]})'
        # The engine would pass an argument that is left out as 0.
        arguments = ",".join(text if text.strip() else '""' for text in texts)
        return f'PFCALL({self.caller},"{name}",{arguments})'

    def reference(self, text: str) -> tuple[str, bool]:
        """Note what is read. Gives the rewritten text, and whether it is more than one cell."""
        sheet, rest = split_reference(text)
        definition = self.book.definition(rest, self.book.sheet_named(sheet) or self.at.sheet)
        if area := self.book.area(text, self.at.sheet):
            self.reading.areas.append(area)
            if definition and "!" in definition and definition.count("$") < 2:
                self.block(f"the name {rest} is relative")
            # Some of the engine's functions refuse a name for one cell, and take its address.
            return area.reference if definition and area.shape == (1, 1) else text, area.shape != (1, 1)
        if "[" in sheet:
            self.block("it reads another workbook")
        elif table := self.book.tables.get(rest.partition("[")[0].lower()):
            if area := table.part(rest, self.at.row):
                return self.reference(area.reference)
            self.reading.areas.append(table.area)
            self.block(f"the table reference {rest} is not understood")
        elif definition is not None:
            rewritten, many = self.whole(definition)
            return f"({rewritten})", many
        elif not rest.lower().startswith("_xlpm."):
            self.reading.reads_anything = ":" in text or self.reading.reads_anything  # several sheets at once
            if ":" not in text:
                self.block(f"the name {rest} does not exist")
            return text, True
        return text, False
