"""Swaps, the assets' cash flows, and the strategic mix with its rate hedge."""

from collections import defaultdict

from pension_udfs.cells.kinds import HEDGE, RATE, SIGNED, TEXT, YEARS, YES_NO, Choice, Quantity
from pension_udfs.cells.table import as_table
from pension_udfs.cells.values import is_blank
from pension_udfs.errors import InputError
from pension_udfs.inputs.records import HEADER_SEARCH_ROWS, Column, labelled, positions_in, records
from pension_udfs.inputs.series.rows import read_flows
from pension_udfs.inputs.vocabulary import ASSET_CLASS
from pension_udfs.liabilities.curve import Flows
from pension_udfs.standard.fund import HEDGE_BASES, Swap
from pension_udfs.standard.ownership import AssetFlows

LONGEST_SWAP = 100
WEIGHT = Quantity(-1, 2, fraction=True)
HEDGE_BASIS = Choice(
    "'liabilities' or 'funding ratio'",
    dict(zip(HEDGE_BASES, ("provisions|verplichtingen|voorzieningen", "dekkingsgraad"), strict=True)),
)
SWAP_COLUMNS = (
    Column("notional", SIGNED, "hoofdsom", True),
    Column("fixed_rate", RATE, "rate|vaste rente|rente", True),
    Column("years", Quantity(1, LONGEST_SWAP, whole=True), "maturity|looptijd|jaren", True),
)
ASSET_FLOW_COLUMNS = (
    Column("years", YEARS, "year|jaren|jaar|looptijd", True),
    Column("amount", SIGNED, "bedrag|kasstroom", True),
    Column("inflation_linked", YES_NO),
    Column("holding", TEXT, "belegging"),
)


def read_swaps(value: object, name: str = "swaps") -> tuple[Swap, ...]:
    return tuple(Swap(**record) for _, record in records(as_table(value, name), SWAP_COLUMNS, headless=True))


def read_asset_flows(value: object, name: str, real: bool = False) -> tuple[AssetFlows, ...]:
    """Plain cash flows; or, under a header with a column 'holding', flows that name their owner."""
    table = as_table(value, name)
    if not any("holding" in positions_in(row, ASSET_FLOW_COLUMNS) for row in table.rows[:HEADER_SEARCH_ROWS]):
        flows = read_flows(table, name)
        return (AssetFlows(flows, real),) if flows else ()
    groups = defaultdict(list)
    for number, row in records(table, ASSET_FLOW_COLUMNS):
        groups[row.get("inflation_linked", real), row.get("holding", "")].append((number, row))
    return tuple(
        AssetFlows(Flows.of((row["years"], row["amount"]) for _, row in rows), linked, owner, table.place(rows[0][0]))
        for (linked, owner), rows in groups.items()
    )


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
