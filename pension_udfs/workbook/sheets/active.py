"""The sheet S10: active management."""

from collections.abc import Callable

from pension_udfs.cells.kinds import AMOUNT
from pension_udfs.inputs.holdings.rows import COSTS_AS_RATE, COSTS_AS_SHARE, TRACKING_ERROR
from pension_udfs.standard.risks import THRESHOLD_SLACK
from pension_udfs.standard.warnings import ROUNDING_TOLERANCE
from pension_udfs.workbook.layout.sheet import MONEY, PERCENT, WHOLE, Calc, Layout, Sheet, either
from pension_udfs.workbook.sheets.common import (
    MIX_NAMES,
    MIXES,
    amounts_heading,
    given_amount,
    join,
    own_amounts,
    own_or_held,
    ready,
    risk_sheet,
)

# The factors that pick listed equity from Holdings, and scale it to the mix.
_LISTED = {"actual": "holdings_listed", "strategic": "holdings_listed,holdings_factor"}


def add_s10(layout: Layout) -> None:
    if layout.simple:
        function = "SCR_S10(s10_actual_equity,s10_actual_error,s10_actual_costs,arg_regime)"
    else:
        # Costs that are added up over holdings may look like a rate, which the function would refuse.
        function = "SCR_S10(s10_actual_equity,s10_actual_error,0,arg_regime)+s10_actual_counts*s10_actual_costs"
    sheet = risk_sheet(layout, "s10", (_buffer("actual"), _buffer("strategic")), function)
    _inputs(sheet)
    _workings(sheet)
    _checks(sheet)


def _buffer(mix: str) -> str:
    """S10 = multiple x tracking error x listed equity + costs, if it counts."""
    return f"s10_{mix}_counts*(par_s10_multiplier*s10_{mix}_error*s10_{mix}_equity+s10_{mix}_costs)"


def _inputs(sheet: Sheet) -> None:
    layout = sheet.layout
    amounts_heading(sheet, "Amounts", *MIXES)
    for name, label, kind, hint in (
        ("listed_equity", "Listed equity", AMOUNT, "Developed and emerging. Strategic blank: as actual."),
        ("tracking_error", "Its tracking error", TRACKING_ERROR, "Value-weighted; 0 if it is managed passively."),
        ("costs", "Yearly costs of active management", AMOUNT, "An amount. Blank: none."),
    ):
        sheet.pair(name, label, kind, hint)
        layout.arguments["amounts"].append((name, f"in_{name}", f"in_strategic_{name}"))
    join(layout, "s10_entered", "in_listed_equity", "in_costs")
    join(layout, "s10_entered_strategic", "in_strategic_listed_equity", "in_strategic_costs")
    sheet.check(
        "Equity and tracking error go together",
        "AND(s10_own=1,COUNT(in_listed_equity,in_tracking_error)<2)",
        "the actual listed equity or its tracking error is empty",
    )
    for mix in MIX_NAMES:
        as_rate = (
            f"AND(s10_own=1,s10_{mix}_costs>0,s10_{mix}_costs<MIN({COSTS_AS_RATE},{COSTS_AS_SHARE}*s10_{mix}_equity))"
        )
        message = "the costs look like a rate; enter the yearly amount"
        sheet.check(f"Costs are an amount, {mix} mix", as_rate, message, "ok_base", scope="risks")
    given_amount(sheet, "s10")


def _workings(sheet: Sheet) -> None:
    sheet.heading("Workings: multiple x tracking error x listed equity + costs", *MIXES)
    equity = ("in_listed_equity", "in_strategic_listed_equity")
    own_amounts(sheet, "s10", "s10_entered", "s10_entered_strategic", size=equity)
    ready(sheet, "s10")
    _in_use(sheet, "Listed equity", "equity", "listed_equity", _held_equity)
    _in_use(sheet, "Value-weighted tracking error", "error", "tracking_error", _held_error, PERCENT)
    _in_use(sheet, "Yearly costs of active management", "costs", "costs", _held_costs)
    threshold = f"par_s10_threshold+{THRESHOLD_SLACK:G}"
    counts = [
        Calc(f"IF(s10_{mix}_error>{threshold},par_s10_applies,0)", f"s10_{mix}_counts", WHOLE) for mix in MIX_NAMES
    ]
    sheet.line("Counts: the regime has S10, and the error is above the threshold", *counts, gate="ok_base")


def _in_use(
    sheet: Sheet, label: str, name: str, field: str, of_holdings: Callable[[str], str], number_format: str = MONEY
) -> None:
    """Names s10_<mix>_<name>: the field as entered, or else what Holdings gives for that mix."""
    entered = {"actual": f"N(in_{field})", "strategic": either(f"in_strategic_{field}", f"N(in_{field})")}
    calcs = []
    for mix in MIX_NAMES:
        amount = own_or_held(sheet.layout, "s10", entered[mix], of_holdings(mix))
        calcs.append(Calc(f"IF(ok_base,{amount},0)", f"s10_{mix}_{name}", number_format))
    sheet.line(label, *calcs)


def _held_equity(mix: str) -> str:
    return f"SUMPRODUCT({_LISTED[mix]},holdings_amount)"


def _held_error(mix: str) -> str:
    """sum(value x tracking error) / sum(value)."""
    return f"IFERROR(SUMPRODUCT({_LISTED[mix]},holdings_amount,holdings_tracking_error)/s10_{mix}_equity,0)"


def _held_costs(mix: str) -> str:
    return f"SUMPRODUCT({_LISTED[mix]},holdings_costs)"


def _checks(sheet: Sheet) -> None:
    sheet.check(
        "The regime has S10",
        "AND(N(in_s10_given)>0,par_s10_applies=0)",
        "this regime has no S10; clear the given amount",
        "ok_base",
        scope="risks",
    )
    listed_in_s2 = {
        "actual": "s2_developed_exposure+s2_emerging_exposure",
        "strategic": "s2_developed_strategic+s2_emerging_strategic",
    }
    for mix, listed in listed_in_s2.items():
        more = f"AND(s10_own>COUNT(in_s2_given),s10_{mix}_equity>{1 + ROUNDING_TOLERANCE}*({listed}))"
        sheet.warn(f"Listed equity fits S2, {mix} mix", more, f"has more listed equity than S2 in the {mix} mix")
