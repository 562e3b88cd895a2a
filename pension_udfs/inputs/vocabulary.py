"""Dutch and English names of asset classes, ratings and currencies."""

import re

from pension_udfs.inputs.cells import Unreadable, quoted, refuse_error, text_of
from pension_udfs.inputs.kinds import Choice, one_of
from pension_udfs.inputs.numbers import NumberStyle
from pension_udfs.regimes import REGIMES

REGIME = one_of(*REGIMES)
SCENARIO = Choice("'down' or 'up'", {"down": "daling|rentedaling", "up": "stijging|rentestijging"})
MARKET = Choice("'developed' or 'emerging'", {"developed": "ontwikkeld|mature", "emerging": "opkomend"})
ASSET_CLASS = Choice(
    "an asset class",
    {
        "equity_developed": "developed equity|developed equities|equity developed markets|aandelen ontwikkeld"
        "|aandelen ontwikkelde markten|aandelen volwassen markten",
        "equity_emerging": "emerging equity|emerging equities|equity emerging markets|aandelen opkomend"
        "|aandelen opkomende markten",
        "equity_unlisted": "unlisted equity|private equity|niet-beursgenoteerde aandelen|aandelen niet-beursgenoteerd",
        "real_estate": (
            "property|unlisted property|vastgoed|onroerend goed|direct vastgoed|niet-beursgenoteerd vastgoed"
        ),
        "real_estate_listed": "listed property|listed real estate|beursgenoteerd vastgoed",
        "commodities": "commodity|grondstoffen",
        "bonds": "bond|fixed income|government bonds|corporate bonds|credits|mortgages|obligaties|staatsobligaties"
        "|bedrijfsobligaties|vastrentend|vastrentende waarden|hypotheken",
        "bonds_inflation_linked": "inflation-linked bonds|inflatieobligaties|inflatiegerelateerde obligaties",
        "cash": "kas|liquiditeiten|liquide middelen",
        "derivatives": "swaps|options|derivaten|renteswaps|opties",
    },
)


def _notches(*grades: tuple[str, str]) -> str:
    """S&P's and Fitch's notches, then Moody's."""
    return "|".join(f"{a}|{a}+|{a}-|{b}|{b}1|{b}2|{b}3" for a, b in grades)


RATING = Choice(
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
# ISO 4217 codes, and CNH. A mistyped code would otherwise count as an emerging currency.
CURRENCIES = tuple(
    re.findall(
        r"\w+",
        "EUR USD JPY GBP CHF CAD AUD NZD SEK NOK DKK HKD SGD ILS AED ARS AZN BDT BGN BHD BRL BWP CLP CNH CNY COP CRC"
        " CZK DOP EGP GEL GHS HUF IDR INR ISK JMD JOD KES KRW KWD KZT LKR MAD MUR MXN MYR NAD NGN OMR PEN PHP PKR PLN"
        " PYG QAR RON RSD RUB SAR THB TND TRY TWD TZS UAH UGX UYU UZS VND XOF ZAR ZMW",
    )
)


class _Currency:
    def read(self, cell: object, style: NumberStyle) -> str:
        refuse_error(cell)
        code = text_of(cell).upper()
        if not isinstance(cell, str) or not re.search("[A-Z\u20ac]", code):
            raise Unreadable(f"{quoted(cell)} is not a currency")
        return "EUR" if code in ("\u20ac", "EURO") else code


CURRENCY = _Currency()
