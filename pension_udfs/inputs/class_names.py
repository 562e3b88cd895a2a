"""Asset classes as funds name them. A name that the law leaves open is a question, never a guess."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from pension_udfs.cells.kinds import Choice
from pension_udfs.cells.numbers import NumberStyle
from pension_udfs.cells.values import Unreadable, plain, quoted, refuse_error, text_of

# The workbook's own formulas know these too.
_LISTED = {
    "equity_developed": "developed equity|developed equities|equity developed markets|aandelen ontwikkeld"
    "|aandelen ontwikkelde markten|aandelen volwassen markten",
    "equity_emerging": "emerging equity|emerging equities|equity emerging markets|aandelen opkomend"
    "|aandelen opkomende markten",
    "equity_unlisted": "unlisted equity|private equity|niet-beursgenoteerde aandelen|aandelen niet-beursgenoteerd",
    "real_estate": "property|unlisted property|vastgoed|onroerend goed|direct vastgoed|niet-beursgenoteerd vastgoed",
    "real_estate_listed": "listed property|listed real estate|beursgenoteerd vastgoed",
    "commodities": "commodity|grondstoffen",
    "bonds": "bond|fixed income|government bonds|corporate bonds|credits|mortgages|obligaties|staatsobligaties"
    "|bedrijfsobligaties|vastrentend|vastrentende waarden|hypotheken",
    "bonds_inflation_linked": "inflation-linked bonds|inflatieobligaties|inflatiegerelateerde obligaties",
    "cash": "kas|liquiditeiten|liquide middelen",
    "derivatives": "swaps|options|derivaten|renteswaps|opties",
}
# These count in any order of words, and with or without words such as 'fondsen' or 'beleggingen in'.
_FURTHER = {
    "equity_developed": "aandelen mature|aandelen dm|aandelen ontwikkelde landen|aandelen noord-amerika"
    "|aandelen verenigde staten|aandelen vs|aandelen japan|beursgenoteerde aandelen ontwikkeld|us equity",
    "equity_emerging": "aandelen em|aandelen opkomende landen|beursgenoteerde aandelen opkomend|aandelen frontier",
    "equity_unlisted": "venture capital|durfkapitaal|non-listed equity",
    "real_estate": "non-listed property|private property|privaat vastgoed|direct property"
    "|indirect niet-beursgenoteerd vastgoed",
    "real_estate_listed": "reits|reit|vastgoedaandelen|indirect beursgenoteerd vastgoed",
    "commodities": "goud|gold|edelmetalen",
    "bonds": "obligatie|credit|kredieten|leningen|loans|staatsleningen|bedrijfsleningen|onderhandse leningen"
    "|bankleningen|bank loans|senior loans|leveraged loans|private loans|direct lending|private debt|private credit"
    "|infrastructure debt|infrastructuurleningen|real estate debt|vastgoedleningen|hypotheek|mortgage|woninghypotheken"
    "|hypothecaire leningen|nederlandse hypotheken|high yield|high yield obligaties|hoogrentende obligaties"
    "|emerging debt|emerging debt hard currency|emerging debt local currency|emd|emd hc|emd lc|emd hard currency"
    "|emd local currency|obligaties opkomend|staatsobligaties opkomend|schuldpapier opkomend|investment grade credits"
    "|investment grade bedrijfsobligaties|investment grade corporate bonds|euro staatsobligaties|sovereign bonds"
    "|euro bedrijfsobligaties|nominale staatsobligaties|covered bonds|gedekte obligaties|green bonds|groene obligaties"
    "|asset backed securities|abs|ldi|liability driven",
    "bonds_inflation_linked": "ilb|ilbs|index-linked bonds|indexleningen|indexobligaties"
    "|inflatiegerelateerde staatsobligaties",
    "cash": "geldmarkt|money market|deposito|depositos|deposits|kasgeld|banktegoeden|kasmiddelen"
    "|cash and cash equivalents|cash equivalents",
    "derivatives": "derivative|rentederivaten|valutaderivaten|interest rate swaps|inflatieswaps|inflation swaps"
    "|swaptions|valutatermijncontracten|valutatermijncontract|termijncontracten|forward|forwards|fx forward|fx forwards"
    "|currency forward|currency forwards|valutaforwards|future|futures|equity futures|aandelenfutures|index futures"
    "|total return swap|total return swaps|trs",
}
_OPEN = {
    ("equity_developed", "equity_emerging", "equity_unlisted"): "aandelen|shares|stocks|aandelen wereldwijd"
    "|aandelen wereld|global equity|beursgenoteerde aandelen|public equity|aandelen europa|aandelen azie|small caps",
    ("real_estate", "real_estate_listed"): "vastgoed|indirect vastgoed",
    ("equity_unlisted", "real_estate", "equity_developed", "bonds"): "infrastructuur|infrastructure|infra"
    "|niet-beursgenoteerde infrastructuur|beursgenoteerde infrastructuur|real assets|bosbouw|timber|landbouwgrond",
    ("equity_unlisted", "equity_developed", "equity_emerging", "bonds"): "hedge|absolute return|alternatives"
    "|alternatieve|alternative|converteerbare obligaties|convertibles|convertible bonds",
    (
        "equity_developed",
        "equity_emerging",
        "equity_unlisted",
        "real_estate",
        "real_estate_listed",
    ): "zakelijke waarden",
    tuple(_LISTED): "overige|overig|other|mix|multi asset|matching|rendements|return",
}
_NOISE = re.compile(
    r"(beleggings)?fonds(en)?\b|beleggingen\b|portefeuille\b|\b(funds?|investments?|in|markets?|markten)\b"
)
_SAME_WORDS = {
    "equity|equities": "aandelen",
    "real estate|property|onroerend goed|onroerende zaken": "vastgoed",
    "developed|ontwikkelde": "ontwikkeld",
    "emerging|opkomende": "opkomend",
    "unlisted|non listed|niet (beurs ?)?genoteerde?": "ongenoteerd",
    "listed|(beurs ?)?genoteerde?": "genoteerd",
    "bonds": "obligaties",
}


@lru_cache(maxsize=4096)
def _gist(name: str) -> frozenset[str]:
    words = _NOISE.sub(" ", plain(name))
    for pattern, word in _SAME_WORDS.items():
        words = re.sub(rf"\b({pattern})\b", word, words)
    return frozenset(words.split())


class AssetClass(Choice):
    def __init__(self, answers: Mapping[str, str] | None = None) -> None:
        """`answers` are the user's classes by plain name, and go before ours."""
        super().__init__("an asset class", _LISTED)
        self.answers = answers or {}
        further = {name: value for value, names in _FURTHER.items() for name in names.split("|")}
        self._open = {_gist(name): choices for choices, names in _OPEN.items() for name in names.split("|")}
        known = {_gist(name): value for name, value in (self.spellings | further).items()}
        self._by_gist = {gist: value for gist, value in known.items() if gist not in self._open}

    def find(self, cell: object) -> str | None:
        name = text_of(cell)
        return self.answers.get(plain(name)) or super().find(name) or self._by_gist.get(_gist(name))

    def choices(self, cell: object) -> Sequence[str]:
        """What a name that `find` does not know could stand for."""
        return self._open.get(_gist(text_of(cell)), self.values)

    def question(self, cell: object) -> str:
        is_open = _gist(text_of(cell)) in self._open
        problem = "can be more than one asset class" if is_open else "is not an asset class"
        return f"{quoted(cell)} {problem}; choose from {', '.join(self.choices(cell))}"

    def read(self, cell: object, style: NumberStyle) -> str:
        refuse_error(cell)
        if (value := self.find(cell)) is None:
            raise Unreadable(self.question(cell))
        return value
