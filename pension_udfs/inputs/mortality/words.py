"""The Dutch and English words by which a mortality table names a sex, its ages and its years."""

import re

from pension_udfs.cells.values import plain

MALE, FEMALE = "male", "female"
YEAR = re.compile(r"\b(1[7-9]|2[0-3])\d\d\b")
BOTH_SEXES = re.compile(r"\b(total|totaal|unisex|both|beide)\b")
_AGE_HEADING = re.compile(r"\b(ages?|leeftijd)\b|^(x|x y|y|row column)$")
_SEX_WORDS = {
    MALE: ("males?|men|mens|man|mannen|mannelijk|gbm", "m"),
    FEMALE: ("females?|women|womens|woman|vrouw(?:en|elijk)?|gbv", "f|v|w|[qlp] ?y"),
}


def names_ages(heading: str) -> bool:
    return bool(_AGE_HEADING.search(plain(heading)))


def sex_named(text: str, letters: bool = False) -> str | None:
    """None unless just one sex is named. Single letters count only if asked for."""
    words, named = plain(text), []
    for sex, (full, short) in _SEX_WORDS.items():
        in_full = re.search(rf"(?<![a-z])({full})(?![a-z])", words)
        if in_full or (letters and re.search(rf"\b({short})\b", words)):
            named.append(sex)
    return named[0] if len(named) == 1 else None
