"""A language's texts, from the gettext catalogue locales/<language>.po.

The entries' contexts:
- none: a label, note or message. In a pattern, {n} and {m} are numbers, {a} and {b} are texts that are translated in
  their turn, {choices} are words joined by 'or', and {key} and {column} are names that stay.
- word: a choice or an outcome that formulas compare. It is translated in every formula, on every sheet.
- list: the spelling that a long drop-down list offers. The sheets look it up, so formulas keep the key.
- column: what stands above an input column that has no hint, since its header stays English.
"""

import re
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from pension_udfs.cells.kinds import Kind
from pension_udfs.workbook.layout.sheet import choices_of

ENGLISH = "en"
LANGUAGES = (ENGLISH, "nl")
_FEW_CHOICES = 4  # formulas compare these; longer lists are looked up among their spellings
_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_NUMBER = r"-?\d+(?:\.\d+)?"
_FIXED_PARTS = {
    "n": _NUMBER,
    "m": _NUMBER,
    "key": r"[\w.]+",
    "column": r"[a-z][a-z0-9_]*",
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
        keys = choices_of(kind)
        spellings = self.words if len(keys) <= _FEW_CHOICES else self.lists
        return [spellings.get(key, key) for key in keys]

    def entry(self, value: object, kind: Kind[Any]) -> object:
        """An input as this language's formulas expect it. A user's own text stays."""
        if value is None or not 0 < len(choices_of(kind)) <= _FEW_CHOICES:
            return value
        if isinstance(value, bool):
            value = "yes" if value else "no"
        return self.word(value) if isinstance(value, str) else value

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
        if name in ("key", "column"):
            return text
        if name == "choices":
            return f" {self._texts['or']} ".join(map(self.word, text.split(" or ")))
        return text.replace(".", self.word("decimal mark")) if name in ("n", "m") else self.find(text)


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
        return Catalogue({})
    import polib  # English workbooks and the worksheet functions start without it

    entries: dict[str, dict[str, str]] = {}
    source = (files(__package__) / "locales" / f"{language}.po").read_text("utf-8")
    for entry in polib.pofile(source).translated_entries():
        entries.setdefault(entry.msgctxt or "", {})[entry.msgid] = entry.msgstr
    return Catalogue(entries)
