"""Dutch and English names of asset classes, ratings and currencies."""

import re
from collections.abc import Iterator
from typing import Any

from pension_udfs.cells.kinds import Choice, one_of
from pension_udfs.cells.numbers import NumberStyle
from pension_udfs.cells.values import Unreadable, plain, quoted, refuse_error, text_of
from pension_udfs.inputs.class_names import AssetClass
from pension_udfs.regimes import REGIMES
from pension_udfs.standard.fund import CURRENCIES, CURRENCY_BASKETS

REGIME = one_of(*REGIMES)
SCENARIO = Choice("'down' or 'up'", {"down": "daling|rentedaling", "up": "stijging|rentestijging"})
MARKET = Choice("'developed' or 'emerging'", {"developed": "ontwikkeld|mature", "emerging": "opkomend"})
ASSET_CLASS = AssetClass()


def _notches(*grades: tuple[str, str]) -> str:
    """S&P's and Fitch's notches, then Moody's."""
    return "|".join(f"{a}|{a}+|{a}-|{b}|{b}1|{b}2|{b}3" for a, b in grades)


_BELOW_BBB = re.compile(
    r"(<|lager dan|onder|below|lower than|less than) ?(bbb-?|baa3?|bb?|ccc)"
    r"|(<=|=<|\u2264) ?(bb?\+?|ccc)|(bb?\+?|ccc) ?(en|of|and|or|&) (lager|lower|below|minder)"
    r"|(non|sub|below)[ -]investment[ -]grade"
    r"|(geen|zonder|no) (credit ?)?rating|niet[ -]gerate?d|non[ -]rated|n\.r\.|wr"
)
# A structured, unsolicited or provisional rating, or one under review, is still that rating.
_QUALIFIERS = re.compile(r"^\(p\) ?|( ?\(?sf\)?|u| ?\*[-+]?| \((neg|pos|stable)\w*\))$")


class _Rating(Choice):
    def find(self, cell: object) -> Any:
        if known := super().find(cell):
            return known
        text = text_of(cell).casefold()
        if _BELOW_BBB.fullmatch(text):
            return "BB"
        # Several agencies' ratings, as in AA-/Aa3, count if they fall in one class.
        classes = {Choice.find(self, _QUALIFIERS.sub("", part.strip())) for part in text.split("/")}
        return classes.pop() if len(classes) == 1 else None

    def read(self, cell: object, style: NumberStyle) -> Any:
        refuse_error(cell)
        if (rating := self.find(cell)) is None:
            raise Unreadable(f"{quoted(cell)} is not a rating; choose from {', '.join(self.values)} (or lower), NR")
        return rating


RATING = _Rating(
    "a rating",
    {
        "EU_GOV_AAA": "EU GOV AAA|EU AAA|AAA EU staat",
        "AAA": "",
        "AA": _notches(("AA", "AA")),
        "A": _notches(("A", "A")),
        "BBB": _notches(("BBB", "Baa")),
        "BB": _notches(("BB", "Ba"), ("B", "B"), ("CCC", "Caa"))
        + "|CC|Ca|C|D|SD|RD|NR|unrated|not rated|geen rating|high yield|BB or lower|BB of lager",
    },
    by_words=False,
)
# 'Dollar', 'kroon' and 'peso' alone name no currency.
CURRENCY_NAMES = Choice(
    "a currency",
    dict.fromkeys(CURRENCIES, "")
    | {
        "EUR": "euro|euro's",
        "USD": "amerikaanse dollar|us dollar|u.s. dollar|united states dollar|american dollar|vs dollar|dollar vs",
        "GBP": "britse pond|brits pond|engelse pond|engels pond|pond sterling|pound sterling|british pound|sterling",
        "JPY": "japanse yen|japanese yen|yen",
        "CHF": "zwitserse frank|zwitserse franc|swiss franc",
        "CAD": "canadese dollar|canadian dollar",
        "AUD": "australische dollar|australian dollar",
        "NZD": "nieuw-zeelandse dollar|new zealand dollar",
        "HKD": "hongkong dollar|hong kong dollar|hongkongdollar|hongkongse dollar",
        "SGD": "singapore dollar|singaporese dollar|singaporaanse dollar",
        "SEK": "zweedse kroon|zweedse kronen|swedish krona",
        "NOK": "noorse kroon|noorse kronen|norwegian krone",
        "DKK": "deense kroon|deense kronen|danish krone",
        "ILS": "israelische shekel|israelische sjekel|israeli shekel",
        "CNY": "chinese yuan|chinese renminbi|chinese yuan renminbi|renminbi|yuan|rmb",
        "TWD": "taiwanese dollar|taiwan dollar|nieuwe taiwanese dollar|new taiwan dollar",
        "KRW": "zuid-koreaanse won|koreaanse won|south korean won|korean won",
        "INR": "indiase roepie|indiase rupee|indian rupee",
        "IDR": "indonesische roepia|indonesische rupiah|indonesian rupiah",
        "BRL": "braziliaanse real|brazilian real",
        "MXN": "mexicaanse peso|mexican peso",
        "ZAR": "zuid-afrikaanse rand|south african rand",
        "PLN": "poolse zloty|polish zloty",
        "CZK": "tsjechische kroon|czech koruna",
        "HUF": "hongaarse forint|hungarian forint",
        "TRY": "turkse lira|turkish lira",
        "THB": "thaise baht|thai baht",
        "MYR": "maleisische ringgit|malaysian ringgit",
        "OVERIG": "overige valuta|overige valuta's|andere valuta|andere valuta's|overige munten|diverse valuta",
        "OTHER": "other currency|other currencies",
    },
)
_SIGNS = {"\u20ac": "EUR", "\xa3": "GBP", "US$": "USD", "US $": "USD", "EURO\u2019S": "EUR"}
_WITH_ITS_CODE = (("$", "USD"), ("dollar", "USD"), ("\xa5", "JPY"), ("pond", "GBP"), ("pound", "GBP"))
_PLURALS = {"dollar": "s", "pound": "s", "pond": "en", "frank": "en"}
_PLURAL_ENDING = re.compile("|".join(f"(?<={word}){ending}$" for word, ending in _PLURALS.items()))
CURRENCY_SEPARATORS = "-()\xa0"


def spaced(text: str) -> str:
    """As the sheets look a currency up: 'US-dollar (USD)' is 'US DOLLAR USD'."""
    for separator in CURRENCY_SEPARATORS:
        text = text.replace(separator, " ")
    return " ".join(filter(None, text.upper().split(" ")))


def _spellings() -> Iterator[tuple[str, str]]:
    basket = CURRENCY_BASKETS[0]
    yield from _SIGNS.items()
    for name, code in (*_SIGNS.items(), *_WITH_ITS_CODE):
        yield from ((f"{name} {code}", code), (f"{code} {name}", code))
    yield from ((name, basket) for name in CURRENCY_BASKETS)
    for name, code in CURRENCY_NAMES.spellings.items():
        if code in CURRENCY_BASKETS:
            yield name, basket
            continue
        yield name, code
        if name != code:
            yield from ((f"{name} {code}", code), (f"{code} {name}", code))
        yield from ((name + ending, code) for word, ending in _PLURALS.items() if name.endswith(word))


# What both the sheets and the functions read as a code.
CURRENCY_SPELLINGS = {spaced(name): code for name, code in _spellings()}


def _code_of(text: str) -> str | None:
    """From a code, a name, or both if they agree, as in 'US Dollar (USD)'."""
    codes = set()
    for part in filter(None, map(str.strip, re.split(r"[()]| - ", text))):
        singular = _PLURAL_ENDING.sub("", plain(part))
        codes.add(_SIGNS.get(part.upper()) or CURRENCY_NAMES.find(singular))
    return codes.pop() if len(codes) == 1 else None


class _Currency:
    def read(self, cell: object, style: NumberStyle) -> str:
        """An unknown name is passed on: with a market beside it, it may still serve."""
        refuse_error(cell)
        text = text_of(cell).upper()
        code = CURRENCY_SPELLINGS.get(text) or CURRENCY_SPELLINGS.get(spaced(text)) or _code_of(text)
        if not isinstance(cell, str) or not (code or re.search("[A-Z]", text)):
            raise Unreadable(f"{quoted(cell)} is not a currency")
        name = code or text
        return CURRENCY_BASKETS[0] if name in CURRENCY_BASKETS else name


CURRENCY = _Currency()
