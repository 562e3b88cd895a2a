"""A language's texts, from the gettext catalogue locales/<language>.po.

The entries' contexts:
- none: a label, note or message. In a pattern, {n} and {m} are numbers, {a} and {b} are texts that are translated in
  their turn, {choices} are words joined by 'or', {column} is an input column's header, and {key} is a name that stays.
- word: a choice or an outcome that formulas compare. It is translated in every formula, on every sheet.
- list: the spelling that a long drop-down list offers. The sheets look it up, so formulas keep the key.
- column: the header of an input column. The functions that take a table with its header must know it.
"""

import re
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from pension_udfs.cells.kinds import Kind
from pension_udfs.workbook.layout.sheet import InputTable, choices_of

ENGLISH = "en"
LANGUAGES = (ENGLISH, "nl")
_FEW_CHOICES = 4  # formulas compare these; longer lists are looked up among their spellings
# The sheets of every release know these spellings, so the ribbon can write them into an older workbook.
_ENGLISH_LISTS = {
    "equity_developed": "developed equity",
    "equity_emerging": "emerging equity",
    "equity_unlisted": "unlisted equity",
    "real_estate": "unlisted property",
    "real_estate_listed": "listed property",
    "bonds_inflation_linked": "inflation-linked bonds",
    "EU_GOV_AAA": "EU GOV AAA",
}
_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_NUMBER = r"-?\d+(?:\.\d+)?"
_FIXED_PARTS = {
    "n": _NUMBER,
    "m": _NUMBER,
    "key": r"[\w.]+",
    "column": r"[A-Z][\w -]*",
    "choices": r"[\w -]+ or [\w -]+",
}
# Codes, keys and symbols are the same in any language.
_NO_PROSE = re.compile(r"[^a-z]*|[a-z0-9]+(?:[_.][a-z0-9]+)+|[a-z]+\d+|[a-z]")


class Catalogue:
    def __init__(self, entries: dict[str, dict[str, str]]) -> None:
        self.words, self.lists, self.columns = (entries.get(context, {}) for context in ("word", "list", "column"))
        texts = entries.get("", {})
        plain = {english: own for english, own in texts.items() if not _PLACEHOLDER.search(english)}
        self._texts = dict(_variants(plain)) | self.words | plain
        self._patterns = [
            (_regex(english, part), own)
            for english, own in texts.items()
            if english not in plain
            for part in (".+", ".+?")
        ]
        self.find = cache(self._find)

    def word(self, english: str) -> str:
        return self.words.get(english, english)

    def text(self, english: str) -> str:
        return self.find(english) or english

    def choices(self, kind: Kind[Any]) -> list[str]:
        """What the drop-down list offers."""
        spellings = self.lists if is_looked_up(kind) else self.words
        return [spellings.get(key, key) for key in choices_of(kind)]

    def entry(self, value: object, kind: Kind[Any]) -> object:
        """An input as the drop-down list offers it. A user's own text stays."""
        if value is None or not choices_of(kind):
            return value
        if isinstance(value, bool):
            value = "yes" if value else "no"
        spellings = self.lists if is_looked_up(kind) else self.words
        return spellings.get(value, value) if isinstance(value, str) else value

    def column_names(self, table: InputTable) -> dict[str, str]:
        """The column that each header stands for. Older workbooks have the names themselves."""
        return {
            header: name
            for name, title in table.titles.items()
            for header in (name, title, self.columns.get(title, title))
        }

    def _find(self, english: str) -> str | None:
        if english in self._texts:
            return self._texts[english]
        if _NO_PROSE.fullmatch(english):
            return english
        for regex, own in self._patterns:
            if match := regex.fullmatch(english):
                parts = {name: self._part(name, text) for name, text in match.groupdict().items()}
                if None not in parts.values():
                    return own.format_map(parts)
        return None

    def _part(self, name: str, text: str) -> str | None:
        if name == "key":
            return text
        if name == "column":
            return self.columns.get(text)
        if name == "choices":
            return f" {self._texts['or']} ".join(map(self.word, text.split(" or ")))
        return text.replace(".", self.word("decimal mark")) if name in ("n", "m") else self.find(text)


def is_looked_up(kind: Kind[Any]) -> bool:
    return len(choices_of(kind)) > _FEW_CHOICES


def _variants(texts: dict[str, str]) -> Iterator[tuple[str, str]]:
    """The sheets also use a label without its brackets, and in lower case after a comma."""
    for english, own in texts.items():
        short = english.partition(" (")[0], own.partition(" (")[0]
        yield short
        for label, translated in (short, (english, own)):
            yield label.lower(), translated[0].lower() + translated[1:] if translated[1:2].islower() else translated


def _regex(pattern: str, any_text: str) -> re.Pattern[str]:
    pieces = _PLACEHOLDER.split(pattern)
    return re.compile(
        "".join(
            f"(?P<{piece}>{_FIXED_PARTS.get(piece, any_text)})" if index % 2 else re.escape(piece)
            for index, piece in enumerate(pieces)
        )
    )


@cache
def catalogue_of(language: str) -> Catalogue:
    if language == ENGLISH:
        return Catalogue({"list": _ENGLISH_LISTS})
    import polib  # English workbooks and the worksheet functions start without it

    entries: dict[str, dict[str, str]] = {}
    source = (files(__package__) / "locales" / f"{language}.po").read_text("utf-8")
    for entry in polib.pofile(source).translated_entries():
        entries.setdefault(entry.msgctxt or "", {})[entry.msgid] = entry.msgstr
    return Catalogue(entries)
