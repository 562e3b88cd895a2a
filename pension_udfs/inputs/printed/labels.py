"""What a row of a published table is, going by its label."""

import re
from functools import lru_cache
from typing import NamedTuple

from pension_udfs.cells.values import Unreadable, plain
from pension_udfs.inputs.buffers import is_risk, role_of
from pension_udfs.inputs.printed.lines import SUPERSCRIPTS
from pension_udfs.inputs.risk_names import risks_named, risks_numbered

CLOSING_ROLES = ("total", "subtotal", "diversification", "add_on")
MIX = r"strateg\w*|feitelijke?|werkelijke?|actuele?|actual|norm(?:portefeuille)?|beleidsmatige?"
_MOST_WORDS = 10
_VERBS = (
    r"is|zijn|was|waren|wordt|worden|werd|bedraagt|bedroeg|heeft|hebben|geeft|toont|steeg|daalde|komt|staat|staan"
    r"|nam|dat|die|deze|are|were|has|have|amounts to|amounted|shows|rose|fell|this|that"
)
# Footnote marks, glyphs without a character, and the hyphen of a word that was broken over two lines.
_LEFT_BY_A_PDF = re.compile(rf"[{SUPERSCRIPTS}]|\(cid:\d+\)|(?<=[a-z])- (?=[a-z])(?!en |and )")
_AFTER_GLUED_CODE = re.compile(r"(?<=^S10)(?=[A-Z][a-z])|(?<=^S\d)(?=[A-Z][a-z])")  # as in S1Renterisico
_CODE_FIRST = re.compile(rf"s ?(10|0?[1-9]) (?!({_VERBS}|en|and|tot|to|t m)\b)")
_ADD_ON = re.compile(
    r"deelnemer|member|participant|unit linked|beschikbare premie|\bdc\b|opslag|add on|surcharge|adjustment"
    r"|aanpassing|correctie|afronding|rounding|spaarkapita"
)
_NO_ADD_ON = re.compile(r"\b(in|ex)cl|\b(na|after|before|zonder|without|minim\w*|mvev|aantal|number)\b")
_PROVISIONS = re.compile(
    r"(af |bij |totaa?le? |stand )?(technische |technical |pension )?"
    r"(voorziening|provision|(pensioen)?verplichting|liabilit|tv\b|vpv\b)"
)


class Meaning(NamedTuple):
    role: str | None  # as `role_of`, or else "add_on", "provisions" or "prose"
    doubt: str = ""


@lru_cache(maxsize=4096)
def meaning_of(label: str) -> Meaning:
    label = _AFTER_GLUED_CODE.sub(" ", _LEFT_BY_A_PDF.sub("", label))
    words = plain(label)
    if _is_prose(label):
        return Meaning("prose")
    try:
        role = role_of(label)
    except Unreadable as cause:
        return _despite(words, str(cause))
    if is_risk(role) or role == "part":
        return Meaning(role)
    if _PROVISIONS.match(words):
        return Meaning("provisions")
    if _ADD_ON.search(words) and not _NO_ADD_ON.search(words) and role != "diversification":
        return Meaning("add_on")
    return Meaning(role)


def _despite(words: str, cause: str) -> Meaning:
    """Some funds number the risks in their own way. The name then counts, if the total bears it out."""
    named = risks_named(words)
    if len(named) == 1 and len(risks_numbered(words)) == 1:
        return Meaning(named.pop(), cause)
    return Meaning(None, cause)


def _is_prose(label: str) -> bool:
    words = plain(re.sub(r"\(.*?\)", "", label))
    if _CODE_FIRST.match(words):
        return False
    most = 2 * _MOST_WORDS if re.match("vereist|tota|required", words) else _MOST_WORDS
    return len(words.split()) > most or bool(re.search(rf"\b({_VERBS})\b", words))


def is_code(label: str) -> bool:
    return bool(re.fullmatch(r"s ?(10|0?[1-9])", plain(label)))


def has_code(label: str) -> bool:
    return len(risks_numbered(plain(label))) == 1


def risks_mentioned(text: str) -> set[str]:
    words = plain(text)
    return risks_numbered(words) or risks_named(words)


def mentions_total(text: str) -> bool:
    words = re.sub(r"minim\w* (vereist|required)", "", plain(text))
    return bool(re.search(r"\btota|vereist eigen|\bvev\b|\bscr\b|required (capital|own|equity)", words))
