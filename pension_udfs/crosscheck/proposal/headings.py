"""What a Dutch or English heading says of the numbers under it: their unit, their date and their basis."""

import datetime
import re
from functools import lru_cache

from pension_udfs.cells.values import plain

_EURO = r"(?:eur|euros?)"
_TIMES = rf"(?:x|in|times|maal|keer|per|unit|eenheid|{_EURO})"
# On text as `words_of` leaves it: "x € 1.000" has become "x eur 1 000".
_UNITS = {
    1e9: rf"\b(?:miljard(?:en)?|mld|billions?|bn|{_TIMES} ?1 ?000 ?000 ?000)\b",
    1e6: rf"\b(?:miljoen(?:en)?|mln|mio|millions?|mn|m ?{_EURO}|{_EURO} ?m|{_TIMES} ?1 ?000 ?000)\b",
    1e3: rf"\b(?:duizend(?:en|tallen)?|dzd|thousands?|k ?{_EURO}|{_EURO} ?k|{_TIMES} ?1 ?000|{_EURO} ?000s?|000s)\b",
    1.0: rf"\b(?:(?:hele|gehele|whole) {_EURO}|(?:x|times|unit|eenheid) (?:eur )?1(?! ?[\d#]))\b",
}
UNIT_WORDS = "|".join([*_UNITS.values(), rf"\b(?:{_EURO}|pct|procent(?:en)?|percent(?:age)?)\b"])
_MULTIPLES = r"(?:duizend|miljoen|miljard|mln|mld|thousand|million|billion)"
# Words that only look like one of the units.
_NO_PLAIN_UNIT = re.compile(
    rf"(?:tien|honderd|tens? of |hundreds? (?:of )?) ?{_MULTIPLES}|\bhonderd(?:en|tallen)\b|\bhundreds\b"
    r"|\b(?:x|times) ?(?:eur )?10{1,2}\b"
    rf"|\beur (?!1 {_MULTIPLES})\d{{1,3}}(?: \d{{1,2}})? {_MULTIPLES}"
    rf"|(?<!\d )\b(?!1 {_MULTIPLES})\d{{1,3}}(?: \d)? {_MULTIPLES} {_EURO}"
    rf"|\b(?:dan|than|boven|above|over|onder|below|vanaf) (?:eur )?1 {_MULTIPLES}"
    rf"|\b{_EURO}\b.* (?:afgerond op|rounded to)(?: the)?(?: nearest| hele)? (?:{_MULTIPLES}|(?:eur )?1 000)"
    r"|\b(?:usd|gbp|chf|jpy|dollars?)\b"
)

_STRATEGIC = r"\bstrateg\w*|\bnorm ?(?:mix|portefeuille)"
_MIX = r"(?:beleggings ?|asset )?(?:mix|portefeuille|portfolio|allocati\w+|beleid)"
_ACTUAL = rf"\b(?:feitelijke?|werkelijke?|actual)\b(?! assets)|\b(?:actuele|huidige|current) {_MIX}"
_ONE_PASS = (
    r"\b(?:actual assets|one pass|(?:voor|zonder|before|without) (?:de )?iterati\w+|(?:eerste|first) iterati\w+)"
)
_EQUILIBRIUM = r"\b(?:equilibrium|evenwicht\w*|(?:na|after) iterati\w+)"
BASIS_WORDS = "|".join(
    [_ONE_PASS, _EQUILIBRIUM, _STRATEGIC, _ACTUAL, rf"\b{_MIX}\b", r"\b(?:op basis van|obv|o b v)\b"]
)

_EARLIER = re.compile(r"\b(vorige?|voorgaande?|previous|prior|last (year|quarter|month)|primo|begin|opening|t 1)\b")
_NOT_THE_FIGURE = re.compile(
    r"\b(toelichting|opmerking\w*|comments?|remarks?|notes?|noot|ref|referentie|code|nr|no|regel|rij|row|pagina|page"
    r"|bron|source|eenheid|unit|verschil|mutatie|difference|change|delta|schok\w*|shocks?|exposures?|blootstelling"
    r"|marktwaarde|market value|gewicht|weging|weights?|euler|bijdrage|contribution|kwadraat|squared?|correlati\w*"
    r"|durati\w*|budget|begroting|raming|prognose|forecast|target|streef\w+"
    r"|limi\w+|check|controle)\b"
)
_MONTHS = ("jan", "feb", "maa|mar|mrt", "apr", "mei|may", "jun", "jul", "aug", "sep", "okt|oct", "nov", "dec")


@lru_cache(maxsize=4096)
def words_of(text: str) -> str:
    """Plain words, in which the signs that tell a unit survive."""
    for sign, word in (("\u20ac", " eur "), ("%", " pct "), ("\u00d7", " x ")):
        text = text.replace(sign, word)
    return plain(re.sub(r"\*(?=\s*(?:eur\s*)?1)", " x ", text))


@lru_cache(maxsize=4096)
def units_in(text: str) -> frozenset[float]:
    """Euros in one unit, for each multiple that the text names."""
    words, found = words_of(text), set()
    for unit, pattern in _UNITS.items():
        words, count = re.subn(pattern, "#", words)
        if count:
            found.add(unit)
    return frozenset(found)


def has_unclear_unit(text: str) -> bool:
    """Another multiple or currency, an amount in a sentence, or euros that are only rounded to thousands."""
    return "$" in text or "\xa3" in text or bool(_NO_PLAIN_UNIT.search(words_of(text)))


def says_euros(text: str) -> bool:
    """A lone euro sign does not count: reports print it above thousands too."""
    return bool(re.search(rf"\b{_EURO}\b", plain(text)) or re.search(r"\bin eur\b", words_of(text)))


def says_percent(text: str) -> bool:
    return bool(re.search(r"\b(pct|procent\w*|percent\w*)\b", words_of(text)))


@lru_cache(maxsize=4096)
def basis_in(text: str) -> str | None:
    """One of the keys of `BASES`. A mix alone means its required capital, which is in equilibrium."""
    words = plain(text)
    strategic, actual, one_pass = (bool(re.search(pattern, words)) for pattern in (_STRATEGIC, _ACTUAL, _ONE_PASS))
    if strategic and actual:
        return None
    if one_pass:
        return "strategic" if strategic else ""
    if actual:
        return "equilibrium"
    return "vev" if strategic or re.search(_EQUILIBRIUM, words) else None


def is_side_column(heading: str) -> bool:
    """Remarks, row codes, exposures, differences and the like."""
    return bool(_NOT_THE_FIGURE.search(plain(heading)))


def is_other_period(heading: str, date: datetime.date | None) -> bool:
    words = plain(heading)
    if _EARLIER.search(words):
        return True
    if date is None:
        return False
    years = {int(year) for year in re.findall(r"(?<!\d)20\d\d(?!\d)", words)}
    months = _months_in(words)
    return bool(years and date.year not in years) or bool(months and date.month not in months)


def _months_in(words: str) -> set[int]:
    if quarter := re.search(r"(?:\b|\d)(?:q|k|kw|kwartaal|quarter) ?([1-4])\b|\b([1-4])e kwartaal", words):
        last = 3 * int(quarter[1] or quarter[2])
        return {last - 2, last - 1, last}
    if day := re.search(r"\b20\d\d (\d\d) \d\d\b|\b\d\d? (\d\d?) 20\d\d\b", words):
        return {int(day[1] or day[2])}
    return {month for month, name in enumerate(_MONTHS, 1) if re.search(rf"\b({name})[a-z]* 20\d\d", words)}
