"""What titles and headings say of the figures under them."""

import re
from collections.abc import Sequence
from itertools import takewhile

from pension_udfs.cells.table import Table
from pension_udfs.cells.values import quoted, text_of

_SCALED = re.compile(r"\b1[., ]?000\b|\b(mln|miljoen\w*|millions?|mld|miljard|duizend\w*|thousands?)\b", re.IGNORECASE)
# Only codes that are no word or abbreviation as well.
_FOREIGN = re.compile(
    r"(?<![a-z])(usd|gbp|jpy|chf|cad|aud|nzd|sek|nok|dkk|hkd|sgd|cny)(?![a-z])|[$\xa3]", re.IGNORECASE
)


def texts_above(table: Table, number: int) -> list[str]:
    """The words in the rows above this one."""
    above = takewhile(lambda numbered: numbered[0] < number, table.filled())
    return [text_of(cell) for _, row in above for cell in row if isinstance(cell, str)]


def foreign_currency_in(heading: object) -> str | None:
    named = _FOREIGN.search(text_of(heading))
    return named[0].upper() if named else None


def scale_notes(table: Table, texts: Sequence[str]) -> list[str]:
    scaled = [text for text in texts if _SCALED.search(text)]
    return [f"{table.name}: says {quoted(text)}; the amounts are taken as they stand" for text in scaled[-1:]]
