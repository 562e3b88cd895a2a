"""Holdings, and the shorter tables that the single-risk functions take."""

from collections.abc import Sequence

from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.cells import is_blank
from pension_udfs.inputs.kinds import AMOUNT, HEDGE, RATE, SIGNED, TEXT, YES_NO, Quantity
from pension_udfs.inputs.records import Column, Record, labelled, positions_in, records
from pension_udfs.inputs.table import Table, as_table
from pension_udfs.inputs.vocabulary import ASSET_CLASS, CURRENCIES, CURRENCY, MARKET, RATING
from pension_udfs.standard.fund import BONDS, MAY_BE_NEGATIVE, Holding, Swap

LONGEST_SWAP = 100
DURATION = Quantity(0, 100)
SPREAD = Quantity(-0.05, 0.5, fraction=True)
TRACKING_ERROR = Quantity(0, 0.25, fraction=True)
WEIGHT = Quantity(-1, 2, fraction=True)
# Costs are an amount. One this small beside the holding's value is a rate typed by mistake.
COSTS_AS_RATE, COSTS_AS_SHARE = 0.03, 0.0001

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
)
SWAP_COLUMNS = (
    Column("notional", SIGNED, "hoofdsom", True),
    Column("fixed_rate", RATE, "rate|vaste rente|rente", True),
    Column("years", Quantity(1, LONGEST_SWAP, whole=True), "maturity|looptijd|jaren", True),
)
_EXPOSURES = (
    _CURRENCY._replace(required=True),
    _VALUE._replace(aliases=_VALUE.aliases + "|exposure|net exposure|netto exposure|netto positie"),
    _MARKET,
)
_BOND_VALUE = _VALUE._replace(kind=AMOUNT)
_CREDITS = (_RATING._replace(required=True), _BOND_VALUE, _DURATION._replace(required=True), _SPREAD)
_BONDS = (_BOND_VALUE, _DURATION._replace(required=True), Column("inflation_linked", YES_NO, "real"))


def _holdings(table: Table, rows: Sequence[tuple[int, Record]]) -> tuple[Holding, ...]:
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
        return "value: only cash and derivatives can be negative; net a short position against its class"
    if holding.currency not in CURRENCIES and not holding.market:
        return f"currency: '{holding.currency}' is not a known code; correct it, or fill in the market column"
    if holding.is_debt and (holding.asset_class not in (*BONDS, "cash") or holding.value < 0):
        return "duration: only bonds and positive cash can have one; enter swaps as swaps or as cash flows"
    if holding.leverage and holding.asset_class != "real_estate":
        return "leverage: counts for unlisted property only"
    if 0 < holding.costs < min(COSTS_AS_RATE, COSTS_AS_SHARE * holding.value):
        return f"costs: {holding.costs:g} looks like a rate; enter the yearly amount"
    return None


def read_holdings(value: object, name: str = "holdings") -> tuple[Holding, ...]:
    table = as_table(value, name)
    has_currency = any("currency" in positions_in(row, HOLDING_COLUMNS) for row in table.rows[:50])
    rows = records(table, [c._replace(required=has_currency) if c is _CURRENCY else c for c in HOLDING_COLUMNS])
    if not rows:
        raise InputError(f"{table.name}: has no holdings")
    if not has_currency:
        table.notes.append(f"{table.name}: has no currency column, so everything counts as EUR")
    return _holdings(table, rows)


def _short_table(value: object, name: str, columns: Sequence[Column], asset_class: str) -> tuple[Holding, ...]:
    """The columns in order or under a header; or a whole holdings table, which has a class column."""
    table = as_table(value, name)
    if any({"class", "value"} <= positions_in(row, HOLDING_COLUMNS).keys() for row in table.rows[:50]):
        return read_holdings(table)
    rows = records(table, columns, headless=True)
    for _, record in rows:
        record["class"] = "bonds_inflation_linked" if record.pop("inflation_linked", False) else asset_class
    return _holdings(table, rows)


def read_exposures(value: object) -> tuple[Holding, ...]:
    return _short_table(value, "exposures", _EXPOSURES, "cash")


def read_credits(value: object) -> tuple[Holding, ...]:
    return _short_table(value, "bonds", _CREDITS, "bonds")


def read_bonds(value: object) -> tuple[Holding, ...]:
    return () if value is None else _short_table(value, "bonds", _BONDS, "bonds")


def read_swaps(value: object) -> tuple[Swap, ...]:
    if value is None:
        return ()
    return tuple(Swap(**record) for _, record in records(as_table(value, "swaps"), SWAP_COLUMNS, headless=True))


def read_strategic_mix(value: object) -> tuple[dict[str, float], float | None]:
    """Weights by asset class, and the strategic rate hedge if a row 'rate_hedge' gives one."""
    table = as_table(value, "strategic_mix")
    entries: dict[str, float] = {}
    for number, label, cell in labelled(table):
        is_hedge = label.lower().replace(" ", "_") == "rate_hedge"
        key = "rate_hedge" if is_hedge else table.read(label, ASSET_CLASS, number)
        if key in entries:
            raise InputError(f"{table.place(number)}: {key} is given twice")
        if not is_blank(cell):
            entries[key] = table.read(cell, HEDGE if is_hedge else WEIGHT, number, key)
    hedge = entries.pop("rate_hedge", None)
    return entries, hedge
