"""The words that headings are made of: periods, mixes and units."""

import re
from typing import NamedTuple

from pension_udfs.inputs.printed.labels import MIX
from pension_udfs.inputs.printed.lines import MONTH, YEAR

NOT_BUFFERS = r"noot|notes?|toelichting|ref|nr|no|pagina|page|paragraaf|mutatie|verschil|change|difference|delta"
SHOCKS = r"schok(?:ken)?|shocks?"
_DAY = rf"(?:\d\d?[- ]{MONTH}|{MONTH} \d\d?,?)"
_PERIOD = (
    rf"(?:(?:ultimo|primo|begin|eind|einde|per|year-end|end|q[1-4]) )?"
    rf"(?:\d\d?[-/.]\d\d?[-/.](?:\d\d|['\u2019])?\d\d|{YEAR}-\d\d-\d\d|{_DAY}[- ]{YEAR}|\d\d?-{MONTH}-\d\d|{YEAR})"
    r"(?: \((?:herzien|aangepast|restated)\))?"
    rf"|\({YEAR}\)"
    r"|(?:huidig|vorig|current|previous|prior) (?:boekjaar|jaar|year)"
)
MONEY = r"(?:\u20ac|euro(?:.s)?|eur)"
_SCALE = r"(?:1[., ]000(?:[.,]000)?|'?000|mln\.?|mld\.?|miljoen(?:en)?|duizend(?:en)?|millions?|thousands?)"
_KINDS = {
    "period": rf"(?:{_PERIOD})(?:\*+|[\u00b9\u00b2\u00b3])?|{NOT_BUFFERS}|{SHOCKS}",
    "day": _DAY,
    "mix": rf"(?:{MIX})(?: (?:\w*mix|portefeuille|portfolio|beleid|vev))?",
    "unit": r"\(?(?:in |als |as )?(?:%|procent(?:en)?|percentage)(?: (?:van |of )?(?:de )?(?:tv|vpv|voorziening))?\)?"
    rf"|\(?(?:bedrag(?:en)? |amounts? )?(?:in |x ?)?(?:{MONEY} ?(?:x ?)?{_SCALE}|{_SCALE}(?: {MONEY})?|{MONEY})\)?"
    r"|bedrag|amount",
}
TERM = re.compile("|".join(rf"(?<!\S)(?P<{kind}>{pattern})(?!\S)" for kind, pattern in _KINDS.items()), re.IGNORECASE)


class Term(NamedTuple):
    kind: str
    text: str


def is_only_terms(text: str) -> bool:
    return not TERM.sub("", text).strip()


def last_terms(text: str) -> list[Term]:
    """The known headings that end a line."""
    terms: list[Term] = []
    end = len(text)
    for match in reversed(list(TERM.finditer(text))):
        if text[match.end() : end].strip():
            break
        terms.insert(0, Term(str(match.lastgroup), match[0]))
        end = match.start()
    return terms
