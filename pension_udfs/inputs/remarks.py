"""What titles, headings and footnotes say of the figures that they stand with."""

import re
from collections.abc import Sequence
from itertools import takewhile

from pension_udfs.cells.account import FOOTNOTE
from pension_udfs.cells.table import Row, Table
from pension_udfs.cells.values import quoted, text_of

UNCONVERTED = "taken as they stand"


def _any_of(*patterns: str) -> str:
    """Left for `re` to compile at first use: Excel would wait for it at start-up."""
    return "(?i)" + "|".join(patterns)


_EURO = r"(?:\u20ac|eur(?:o'?s?)?)"
_THOUSAND = r"1(?:[., ]?000)+(?![.,]?\d)"
_MULTIPLE = r"(?:duizend\w*|dzd|thousands?|mln|mio|miljoen\w*|millions?|mld|miljard\w*|billions?|bn)\b"
_CENTS = r"(?:(?:euro ?)?cent(?:en|s)?|ct)\b"
_UNIT_FOLLOWS = r"(?:(?<![a-z])x|[\u00d7*]|\b(?:in|per|eenheid|eenheden(?: van)?|units?(?: of)?)\b:?)"
_WORD_FOLLOWS = rf"(?:{_UNIT_FOLLOWS}|{_EURO}|\(|^|\b(?:bedragen|amounts):?)"
# A number that counts people or sets a limit is no unit.
_NOT_OF_PEOPLE = r"(?! (?:deelnemers|leden|personen|regels|members|lives|records|rows))"
_LIMIT = r"\b(?:boven|onder|vanaf|tot|dan|above|below|over|under|than|to)|[<>]=?"
_NO_UNIT = _any_of(rf"(?:{_LIMIT}) ?{_EURO}? ?1[\d.,]*(?: {_MULTIPLE})?", r"\bper cent\b")
_SCALE = _any_of(
    rf"(?:{_UNIT_FOLLOWS}|{_EURO}) ?{_THOUSAND}{_NOT_OF_PEOPLE}",  # x 1.000, in EUR 1.000
    rf"\({_THOUSAND}\)|\b{_THOUSAND} ?(?:{_EURO}|-?tallen)",
    r"(?:(?<![a-z])x|\u00d7) ?100\b",
    rf"(?:{_EURO} ?|(?<![\d.,])['\u2019(]|\bin )000(?!\d)|(?<![\d.,])000'?s\b",  # EUR '000
    rf"\b[km] ?{_EURO}(?![a-z])|(?<![a-z]){_EURO} ?(?:k|mn?)(?![\w/.])",  # kEUR
    rf"{_WORD_FOLLOWS} ?(?:1 |hele )?(?:{_MULTIPLE}|{_CENTS}){_NOT_OF_PEOPLE}",  # in centen, x 1 mln
)
_MAY_BE_SCALE = _any_of(r"\b1[., ]?000\b", rf"\b{_MULTIPLE}")
_PERIOD = r"(?:maand|mnd|month|kwartaal|kwt|quarter|week|(?:4|vier) weken|(?:4|four) weeks|half ?jaar)"
_SHORTER_PERIOD = _any_of(
    rf"\bper {_PERIOD}\b(?!\W*(?:\d|eind|ultimo|end))",  # 'per maand 12' dates the file
    rf"(?:\bp[./ ] ?|(?<!jr)(?<!jaar)(?<!year)/ ?){_PERIOD}\b|\bp/m\b",
    r"\bper periode\W+(?:van )?(?:4|vier) weken",
    rf"\b{_PERIOD}[ -]?(?:basis|bedrag|uitkering|pensioen(?!fonds)|aanspra|termijn)",
)
# These may as well describe or date the report, or be someone's initials.
_OFTEN = _any_of(
    r"\b(?:maandelijkse?|(?:vier)?wekelijkse?|monthly|quarterly|weekly)\b"
    r"(?! (?:\w+ )?\w*(?:rapport|report|overzicht|bestand|export|extract|levering|stand|file|update|run))",
    rf"\bper {_PERIOD}\b(?![ -](?:\d\d?\b(?![-/.]\d\d?\b)|eind|end))",
    r"(?<!\d )\bp\.? ?m\b(?!\.? \w)",
    r"\(mnd\.?\)",
)
# These speak of months, and not of the pensions' unit.
_OTHER_MATTERS = _any_of(
    r"\b(?:maandelijks|per maand) (?:\w+ )?uit(?:betaald|gekeerd)\b|\bpaid monthly\b",
    r"\b12 ?[x\u00d7*] ?(?:het |de )?maand\w+",
    rf"\b\w*(?:salaris(?:sen)?|loon|premies?|salary|salaries|premiums?) per {_PERIOD}\b",
)
_SAYS_AMOUNTS = _any_of(r"\b(?:bedragen|amounts)\b", r"\bpensi\w+ (?:en|and)\b")
_YEARLY = _any_of(r"\b(?:per (?:jaar|year|annum)|jaarbedrag\w*|jaarbasis|annual (?:amount|pension)s?)\b")
_AMOUNTS = _any_of(
    r"bedrag|uitkering|aanspra|kasstro|pensioen(?:en)?\b|valuta|eenheid|\u20ac|\beur",
    r"amount|benefit|payment|cash ?flow|currency|\bpensions?\b(?! (?:fund|plan|scheme))",
)
# Only codes that are no word or abbreviation as well.
_FOREIGN = _any_of(r"(?<![a-z])(usd|gbp|jpy|chf|cad|aud|nzd|sek|nok|dkk|hkd|sgd|cny)(?![a-z])|[$\xa3]")
_FOREIGN_IN_WORDS = _any_of(r"\b(?:dollars?|guldens?|ponden|pounds|nlg|ang|awg|xcg)\b")
_PERCENT = _any_of(r"(?<!\d)(?<!\d )(?:%|\b(?:procent(?:en)?|per ?cent(?:ages?)?|pct)\b)")


def texts_above(table: Table, number: int) -> list[str]:
    """The words in the rows above this one."""
    return [text_of(cell) for row in rows_above(table, number) for cell in row if isinstance(cell, str)]


def rows_above(table: Table, number: int) -> list[Row]:
    return [row for _, row in takewhile(lambda numbered: numbered[0] < number, table.filled())]


def footnotes(table: Table) -> list[str]:
    """Of a table that has been read."""
    return [line_of(table.rows[number - table.first_row]) for number in table.account.rows_aside_as(FOOTNOTE)]


def line_of(row: Row) -> str:
    """A remark may be spread over cells, as a label and its value are."""
    return " ".join(filter(None, map(text_of, row)))


def foreign_currency_in(heading: object) -> str | None:
    named = re.search(_FOREIGN, text_of(heading))
    return named[0].upper() if named else None


def names_scale(text: str) -> bool:
    """Thousands, millions or cents."""
    return bool(re.search(_SCALE, re.sub(_NO_UNIT, " ", text)))


def names_shorter_period(text: str) -> bool:
    """Amounts for a month, a quarter or a week."""
    if not re.search(_SAYS_AMOUNTS, text):  # 'amounts as paid monthly' may be monthly amounts
        text = re.sub(_OTHER_MATTERS, " ", text)
    if re.search(_SHORTER_PERIOD, text):
        return True
    # Yearly amounts are paid monthly too.
    return _says_of_amounts(_OFTEN, text) and not re.search(_YEARLY, text)


def names_foreign_currency(text: str) -> bool:
    return _says_of_amounts(_FOREIGN, text) or _says_of_amounts(_FOREIGN_IN_WORDS, text)


def names_percentages(text: str) -> bool:
    """As a unit, which the sign in 'UFR 3.3%' is not."""
    return bool(re.search(_PERCENT, text))


def _says_of_amounts(words: str, text: str) -> bool:
    """Whether the text has these words, either by themselves or with a word for amounts."""
    rest, count = re.subn(words, "", text)
    stand_alone = not re.search(r"\w", re.sub(r"(?i)\b(in|bruto|gross)\b", "", rest))
    return count > 0 and (stand_alone or bool(re.search(_AMOUNTS, rest)))


def scale_notes(table: Table, texts: Sequence[str]) -> list[str]:
    """For these titles and headings, and the table's footnotes. Above the figures, a hint is enough for a note."""
    scaled = [text for text in footnotes(table) if names_scale(text)]
    scaled += [text for text in texts if names_scale(text) or re.search(_MAY_BE_SCALE, text)]
    return [f"{table.name}: says {quoted(text)}; the amounts are {UNCONVERTED}" for text in scaled[-1:]]
