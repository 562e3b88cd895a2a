"""The figure that a Dutch or English label names. A label that only comes close names none."""

import re
from functools import lru_cache
from typing import NamedTuple

from pension_udfs.cells.values import Unreadable
from pension_udfs.crosscheck.proposal.headings import BASIS_WORDS, UNIT_WORDS, words_of
from pension_udfs.inputs.risk_names import risk_of
from pension_udfs.standard.keys import STEP_ORDER

_LONGEST_LABEL = 120
_FUNDING = r"(?:dekkingsgraad|dg|(?:funding |coverage |cover )?ratio)"
_CAPITAL = r"(?:eigen vermogen|own funds|capital|kapitaal)"
_NAMES = {
    "name": r"(?:naam|name)(?: van| of)?(?: het| the)? (?:pensioenfonds|fonds|instelling|(?:pension )?fund)"
    r"|(?:pensioen)?fonds(?:naam)?|(?:pension )?fund(?: name)?",
    "date": r"(?:peil|rapportage|waarderings|balans)datum|(?:valuation|reporting|reference) date",
    "provisions": r"(?:technische )?voorziening(?:en)?(?: pensioenverplichtingen)?(?: (?:voor )?risico \w*fonds)?"
    r"|pensioenverplichtingen|(?:technical )?provisions?|(?:pension )?liabilities|tv|vpv",
    "assets": r"pensioenvermogen|beschikbaar vermogen|(?:pension |plan )?assets",
    "diversification": r"(?:af |less )?(?:diversificatie|diversification)(?: ?(?:effect(?:en|s)?|voordeel|benefit))?",
    "vev": rf"vereiste? {_CAPITAL}|required {_CAPITAL}|(?:solvency )?capital requirement|vev|scr|required vev",
    "mcr": rf"minimaal vereiste? {_CAPITAL}|minimum(?: required)? {_CAPITAL}(?: requirement)?|(?:minimum )?mvev|mcr",
    "own_funds": r"(?:aanwezige? )?eigen vermogen|(?:available )?own funds",
    "funding_ratio": r"(?:actuele |nominale |aanwezige |current |nominal )?"
    r"(?:dekkingsgraad|(?:funding|coverage|cover) ratio)",
    "required_ratio": rf"(?:vereiste|required) {_FUNDING}|vdg",
    "minimum_ratio": rf"(?:minimaal vereiste|minimale|minimum(?: required)?) {_FUNDING}|mvdg",
    "policy_ratio": rf"beleids ?dekkingsgraad|policy {_FUNDING}|bdg",
}
_FILLER = r"\b(?:totaal|totale|total|bedrag(?:en)?|amounts?|in|x|ultimo|per|20\d\d|na diversificatie)\b"
_ROW_CODE = re.compile(r"^\s*(?:[A-Ra-r]?\d+(?:\.\d+)*[a-z]?[.):]?|[A-Za-z][.)]|[A-R]\.\d+)\s+|\(\w\)|\s\d\)\s*$")
_RISK_NUMBER = re.compile(r"\bs ?(?:10|0?[1-9])\b")
# A part of a risk, or something that it is calculated from.
_NOT_THE_BUFFER = re.compile(
    r"\bs ?\d+ ?[a-e]\b|\bs ?\d+ \d|waarvan|of which|ontwikkeld|opkomend|developed|emerging|mature|private|genoteerd"
    r"|listed|\b(aaa|aa|bbb|bb|tso|nsa|up|down|rise|fall|usd|gbp|jpy)\b|daling|stijging|proces|trend|deviation"
    r"|afwijking|schok|shock|scenario|factor|correlati|\brho\b|durati|exposure|blootstelling|tracking|kwadraat|square"
    r"|(?<!na )(?<!after )(afdekking|hedg)|\b(som|sum|subtota\w*|t m|bruto|gross|euler|share of|mutatie|change)\b"
    r"|premi|opslag|vrij|free|houding|appetite|limi|budget|given|diversif|parameter|\bvoor (?!het|de|\w*risico)"
)
_BARE_RISK = re.compile(
    r"rente|interest(?: rates?)?|zakelijke waarden?|aandelen(?: en vastgoed)?|equit(?:y|ies)(?: and property)?|valuta"
    r"|currency|grondstoffen|commodit(?:y|ies)|krediet|credit(?: spread)?|verzekeringstechn\w+|underwriting|insurance"
    r"|liquiditeit|liquidity|concentrati\w+|operation\w+|actief beheer|active management"
)
TOTAL = "total of the risks"


class Meaning(NamedTuple):
    figure: str  # a key; for a risk, its total or its diversification, without the basis
    needs_company: bool = False  # 'Equity' or 'Total' is this figure only in a list of risks
    is_key: bool = False


@lru_cache(maxsize=4096)
def meaning_of(label: str) -> Meaning | None:
    if len(label) > _LONGEST_LABEL:
        return None
    if (key := label.strip().lower()) in STEP_ORDER and "." in key:
        return Meaning(key, is_key=True)
    words = words_of(_ROW_CODE.sub(" ", label))
    without_unit_or_basis = re.sub(f"{UNIT_WORDS}|{BASIS_WORDS}", " ", words)
    core = " ".join(re.sub(_FILLER, " ", without_unit_or_basis).split())
    for figure, name in _NAMES.items():
        # A label may repeat itself, as an abbreviation or in the other language.
        if re.fullmatch(f"(?:{name})(?: (?:{name}))*", core):
            return Meaning(figure)
    if re.search(r"\btota", words) and re.fullmatch(r"(?:vereiste )?(?:buffers?|risicos?|risks?|s)?", core):
        return Meaning(TOTAL, needs_company=True)
    return _risk(core)


def is_property_risk(label: str) -> bool:
    return bool(re.fullmatch(r"(?:vastgoed|onroerend goed|property|real estate) ?(?:risico|risk)", _bare(label)))


def is_equity_alone(label: str) -> bool:
    """Many funds call all of S2 this, but not those that list property beside it."""
    return bool(re.match(r"(?:aandelen|equity) ?(?:risico|risk)?$", _bare(label)))


def _bare(label: str) -> str:
    words = words_of(_ROW_CODE.sub(" ", label))
    return " ".join(re.sub(f"{_FILLER}|{UNIT_WORDS}", " ", words).split())


def _risk(words: str) -> Meaning | None:
    try:
        risk = risk_of(words)
    except Unreadable:
        return None
    if risk is None or risk == "property" or _NOT_THE_BUFFER.search(words):
        return None
    if _RISK_NUMBER.search(words) or (re.search(r"risico|\brisk\b|buffer", words) and len(words.split()) <= 6):
        return Meaning(risk)
    return Meaning(risk, needs_company=True) if _BARE_RISK.fullmatch(words) else None
