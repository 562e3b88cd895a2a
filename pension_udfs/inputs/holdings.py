"""The table of holdings."""

from collections.abc import Sequence

from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.kinds import AMOUNT, HEDGE, SIGNED, TEXT, Choice, Quantity
from pension_udfs.inputs.records import Column, Record, positions_in, records
from pension_udfs.inputs.table import Table, as_table
from pension_udfs.inputs.vocabulary import ASSET_CLASS, CURRENCIES, CURRENCY, MARKET, RATING
from pension_udfs.standard.fund import (
    BONDS,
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

_VALUE = Column("value", SIGNED, "market value|amount|waarde|marktwaarde|bedrag", True)
_CURRENCY = Column("currency", CURRENCY, "ccy|valuta|munt")
_MARKET = Column("market", MARKET, "markt")
_RATING = Column("rating", RATING, "credit rating|kredietrating|kredietwaardigheid")
_DURATION = Column("duration", DURATION, "duratie|looptijd")
_SPREAD = Column("spread", SPREAD, "credit spread|kredietopslag|opslag")
HOLDING_COLUMNS = (
    Column("name", TEXT, "description|naam|omschrijving"),
    Column("class", ASSET_CLASS, "asset class|category|categorie|beleggingscategorie|klasse|soort", True),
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


def read_holdings(value: object, name: str = "holdings") -> tuple[Holding, ...]:
    table = as_table(value, name)
    if not (holdings := holdings_if_any(table)):
        raise InputError(f"{table.name}: has no holdings")
    return holdings


def holdings_if_any(table: Table) -> tuple[Holding, ...]:
    named = {column for row in table.rows[:50] for column in positions_in(row, HOLDING_COLUMNS)}
    has_currency = "currency" in named
    # A heading such as 'currency exposure' is no misspelling of these, so they count only by their own names.
    columns = [c for c in HOLDING_COLUMNS if c.name in named or c.name not in ("underlying", "exposure")]
    rows = records(table, [c._replace(required=has_currency) if c is _CURRENCY else c for c in columns])
    if not rows:
        return ()
    if not has_currency:
        table.notes.append(f"{table.name}: has no currency column, so everything counts as EUR")
    return holdings_of(table, rows)
