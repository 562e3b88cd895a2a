"""The table of holdings."""

import re
from collections.abc import Sequence

from pension_udfs.cells.kinds import AMOUNT, HEDGE, SIGNED, TEXT, Choice, Quantity
from pension_udfs.cells.table import Table, as_table
from pension_udfs.cells.values import plain, quoted, text_of
from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.class_names import AssetClass
from pension_udfs.inputs.holdings.checks import check_export, says_euros
from pension_udfs.inputs.holdings.questions import NO_ANSWERS, Answers, check_values, currency_columns, settle_classes
from pension_udfs.inputs.records import Column, Header, Record, heading_of, locate_header, positions_in, records
from pension_udfs.inputs.vocabulary import ASSET_CLASS, CURRENCY, MARKET, RATING
from pension_udfs.standard.fund import (
    BONDS,
    CURRENCIES,
    CURRENCY_BASKETS,
    FORWARD,
    HOME_CURRENCY,
    MAY_BE_NEGATIVE,
    UNDERLYINGS,
    Holding,
)

DURATION = Quantity(0, 100)
SPREAD = Quantity(-0.05, 0.5, fraction=True)
TRACKING_ERROR = Quantity(0, 0.25, fraction=True)
# Costs are an amount. One this small beside the holding's value is a rate typed by mistake.
COSTS_AS_RATE, COSTS_AS_SHARE = 0.03, 0.0001

UNDERLYING = Choice(
    f"one of {', '.join(UNDERLYINGS)}",
    {
        underlying: "|".join(name for name, value in ASSET_CLASS.spellings.items() if value == underlying)
        for underlying in UNDERLYINGS
    }
    | {FORWARD: "valuta|fx"},
)

_HAS_AN_UNDERLYING = re.compile(r"future|total return|\btrs\b")

_CLASS = Column(
    "class",
    ASSET_CLASS,
    "asset class|category|categorie|beleggingscategorie|klasse|soort|beleggingsklasse|beleggingssoort|activaklasse",
    True,
)
_VALUE = Column("value", SIGNED, "market value|amount|waarde|marktwaarde|bedrag", True)
_CURRENCY = Column("currency", CURRENCY, "ccy|valuta|munt|local currency|market currency|lokale valuta")
_MARKET = Column("market", MARKET, "markt", unlike=r"market (price|value|cap)|markt ?(prijs|waarde|koers)")
_RATING = Column("rating", RATING, "credit rating|kredietrating|kredietwaardigheid")
_DURATION = Column("duration", DURATION, "duratie|looptijd")
_SPREAD = Column("spread", SPREAD, "credit spread|kredietopslag|opslag")
HOLDING_COLUMNS = (
    Column("name", TEXT, "description|naam|omschrijving"),
    _CLASS,
    _VALUE,
    _CURRENCY,
    Column("hedge", HEDGE, "currency hedge|hedge ratio|hedged|afdekking|valuta-afdekking|valutahedge|afgedekt"),
    _RATING,
    _DURATION,
    Column("tracking_error", TRACKING_ERROR, "te"),
    _SPREAD,
    Column("spread_duration", DURATION, "spreadduratie|spread duratie"),
    Column("leverage", Quantity(0, 0.95, fraction=True), "ltv|loan to value|hefboom|vreemd vermogen"),
    Column("costs", AMOUNT, "kosten"),
    _MARKET,
    Column("modified_duration", DURATION, "mod duration|gemodificeerde duratie|modified duratie"),
    Column("underlying", UNDERLYING, "onderliggend|onderliggende waarde"),
    Column("exposure", SIGNED, "blootstelling"),
)
# What custodians call a column. These count only where no heading has one of the names above.
_OTHER_HEADINGS = {
    "currency": r"(local|trading|security) (ccy|curr?)|noteringsvaluta|valutacode|(currency|ccy) code",
    "modified_duration": r"eff(ective|ectieve)? dur(ation|atie)?|oad|option adjusted duration|mod(ified)? dur",
    "spread_duration": r"oasd|spread dur|(credit|option adjusted|effective) spread duration",
}


def holdings_of(table: Table, rows: Sequence[tuple[int, Record]]) -> tuple[Holding, ...]:
    problems, holdings = Problems(), []
    for number, record in rows:
        holding = Holding(record.pop("class"), **record, place=table.place(number))
        if problem := holding_problem(holding):
            problems.add(f"{holding.place}, {problem}")
        holdings.append(holding)
    problems.raise_any()
    return tuple(holdings)


def holding_problem(holding: Holding) -> str | None:
    if holding.value < 0 and holding.asset_class not in MAY_BE_NEGATIVE:
        return "value: only cash and derivatives can be negative; enter a short position as derivatives"
    if holding.currency not in (*CURRENCIES, *CURRENCY_BASKETS) and not holding.market:
        return f"currency: '{holding.currency}' is not a known code; correct it, or fill in the market column"
    if holding.is_debt and (holding.asset_class not in (*BONDS, "cash") or holding.value < 0):
        return "duration: only bonds and positive cash can have one; enter swaps as swaps or as cash flows"
    if holding.leverage and holding.asset_class != "real_estate":
        return "leverage: counts for unlisted property only"
    if 0 < holding.costs < min(COSTS_AS_RATE, COSTS_AS_SHARE * holding.value):
        return f"costs: {holding.costs:g} looks like a rate; enter the yearly amount"
    return _overlay_problem(holding)


def _overlay_problem(holding: Holding) -> str | None:
    if holding.underlying is None:
        differs = holding.exposure not in (None, holding.value)
        return "exposure: needs the class derivatives and an underlying; or else rename the column" if differs else None
    if holding.asset_class != "derivatives":
        return "underlying: only derivatives have one"
    if holding.exposure is None:
        return "exposure: is empty, and a future, total return swap or forward needs it"
    if holding.underlying == FORWARD and holding.currency == HOME_CURRENCY:
        return "currency: a forward needs the foreign currency that it buys or sells"
    return None


def read_holdings(value: object, name: str = "holdings", answers: Answers = NO_ANSWERS) -> tuple[Holding, ...]:
    table = as_table(value, name)
    if not (holdings := holdings_if_any(table, answers)):
        raise InputError(f"{table.name}: has no holdings")
    return holdings


def holdings_if_any(table: Table, answers: Answers = NO_ANSWERS) -> tuple[Holding, ...]:
    header = locate_header(table, HOLDING_COLUMNS)
    if header is None or "class" not in header.positions:
        return holdings_of(table, records(table, HOLDING_COLUMNS))  # none, or a refusal of the header
    currencies = currency_columns(table, header, answers.currency_column)
    settled = _other_headings(header, has_currency=bool(currencies)) | _value_in_euros(header)
    settled |= {index: None if place else "currency" for place, index in enumerate(currencies)}
    headings = [settled.get(index, cell) for index, cell in enumerate(header.cells)]
    header = header._replace(positions={name: at[0] for name, at in positions_in(headings, HOLDING_COLUMNS).items()})
    has_currency = "currency" in header.positions
    classes = AssetClass(answers.classes) if answers.classes else ASSET_CLASS
    columns = _columns(header, classes, has_currency)
    settle_classes(table, header, classes)
    if not (rows := records(table, columns, settled=settled)):
        return ()
    if not has_currency:
        table.notes.append(f"{table.name}: has no currency column, so everything counts as EUR")
    check_values(table, header, rows)
    check_export(table, header, rows)
    _require_underlyings(table, header, rows)
    return holdings_of(table, rows)


def _other_headings(header: Header, has_currency: bool) -> dict[int, str | None]:
    named = {*header.positions, *["currency"] * has_currency}
    return {
        index: name
        for index, cell in enumerate(header.cells)
        for name, pattern in _OTHER_HEADINGS.items()
        if name not in named and re.fullmatch(pattern, heading_of(cell))
    }


def _value_in_euros(header: Header) -> dict[int, str | None]:
    """Of several columns with the same name for the value, the one that is said to be in euros."""
    values = positions_in(header.cells, [_VALUE]).get("value", [])
    in_euros = [index for index in values if says_euros(header.cells[index])]
    if len(in_euros) != 1:
        return {}
    if heading_of(header.cells[in_euros[0]]) == "value":  # our own name for it, as a refusal advises
        return {index: None for index in values if index not in in_euros}
    twins = (index for index in values if heading_of(header.cells[index]) == heading_of(header.cells[in_euros[0]]))
    return {index: None for index in twins if index not in in_euros}


def _columns(header: Header, classes: AssetClass, has_currency: bool) -> list[Column]:
    changed = {"class": _CLASS._replace(kind=classes), "currency": _CURRENCY._replace(required=has_currency)}
    # A heading such as 'currency exposure' is no misspelling of these, so they count only by their own names.
    absent = {"underlying", "exposure"} - header.positions.keys()
    return [changed.get(column.name, column) for column in HOLDING_COLUMNS if column.name not in absent]


def _require_underlyings(table: Table, header: Header, rows: Sequence[tuple[int, Record]]) -> None:
    """A future is worth next to nothing, so without its exposure its whole risk would be missed."""
    for number, record in rows:
        if record["class"] == "derivatives" and "underlying" not in record:
            written = table.rows[number - table.first_row][header.positions["class"]]
            if _HAS_AN_UNDERLYING.search(plain(text_of(written))):
                raise InputError(
                    f"{table.place(number)}, underlying: {quoted(written)} needs one, and an exposure;"
                    " or write the class as derivatives to count its market value alone"
                )
