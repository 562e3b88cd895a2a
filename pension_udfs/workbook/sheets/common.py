"""Pieces that several sheets share."""

from pension_udfs.cells.kinds import AMOUNT
from pension_udfs.functions import FUNCTIONS
from pension_udfs.standard.completeness import WANTED
from pension_udfs.standard.fund import MARKET_RISKS, RISK_NAMES, RISKS, SOURCES
from pension_udfs.standard.warnings import LIKE_WEIGHTS, STRATEGIC_FACTOR, WEIGHTS_UNUSED
from pension_udfs.workbook.layout.sheet import MONEY, WHOLE, WORDS, Calc, Layout, Sheet, either

MIX_NAMES = ("actual", "strategic")
MIXES = ("Actual mix", "Strategic mix")
FROM_TODAY = "From the valuation date."
RATING_WORDS = ("European sovereigns rated AAA", "AAA", "AA", "A", "BBB", "BB or lower and unrated")
MONTHS_OVER_ALL = 'AND(in_months_basis="all",ISNUMBER(out_all_provisions))'
YEAR_ROWS = 150
UNLESS_NIL = f"{MONEY};-{MONEY};"
# The cells that each argument of a fund function takes.
_FUND_CELLS = {
    "curve": "arg_curve",
    "liability_flows": "tbl_liabilities",
    "rate_hedge": "in_rate_hedge",
    "given": "arg_given",
    "regime": "arg_regime",
    "strategic_mix": "arg_mix",
    "provisions": "in_provisions",
    "rate_scenario": "in_s1_scenario",
    "add_on": "in_add_on",
    "liability_duration": "in_liability_duration",
    "currency_exposures": "arg_s3",
    "hedge_basis": "in_hedge_basis",
    "total_assets": "in_total_assets",
    "amounts": "arg_amounts",
    "credits": "arg_s5",
    "bonds": "arg_s1",
}
_FULL_CELLS = {
    "holdings": "arg_holdings",
    "asset_flows": "arg_asset_flows",
    "swaps": "tbl_swaps",
    "asset_curve": "arg_asset_curve",
}
# Second names for the longest of those, so that a call with the whole fund stays within the longest formula.
_SHORT_NAMES = {
    "tbl_liabilities": "arg_flows",
    "in_rate_hedge": "arg_hedge",
    "in_s1_scenario": "arg_scenario",
    "in_liability_duration": "arg_term",
    "in_hedge_basis": "arg_basis",
    "in_total_assets": "arg_assets",
}


def name_arguments(layout: Layout) -> None:
    for name, short in _SHORT_NAMES.items():
        layout.name(short, layout.names[name])


def fund_call(layout: Layout, function: str, **own: str) -> str:
    """A call with the workbook's fund. `own` gives other arguments, and "" leaves one out."""
    cells = _FUND_CELLS | ({"holdings": '""'} if layout.simple else _FULL_CELLS) | own
    names = [cells.get(argument.name, "") for argument in FUNCTIONS[function].arguments]
    if not layout.simple:
        names = [_SHORT_NAMES.get(name, name) for name in names]
    return f"{function}({','.join(names)})"


def start(
    layout: Layout, name: str, title: str, scope: str, tab: str = "input", columns: int = 6, banner: str = "why_results"
) -> Sheet:
    """A sheet with its title, and under it the first problem that keeps it from showing results."""
    sheet = layout.sheet(name, title, scope, tab, columns)
    sheet.message(banner, lines=2)
    return sheet


def table_sheet(layout: Layout, name: str, title: str, note: str, inputs: int) -> Sheet:
    """A sheet that S1 draws on, for one table with this many input columns."""
    sheet = start(layout, name, title, "rates", columns=inputs + 1)
    sheet.widths[:] = [20] * (inputs + 1)
    sheet.text(note)
    return sheet


def yes_or_no(sheet: Sheet, label: str, name: str, condition: str, gate: str | None = None) -> None:
    """A line that is 1 if the condition holds, and else 0."""
    sheet.line(f"{label} (1 is yes)", Calc(f"IF({condition},1,0)", name, WHOLE), gate=gate)


def parameter_name(key: str) -> str:
    return "par_" + key.replace(".", "_")


def of_risk(column: str, risk: str) -> str:
    """Its cell in a column that has a row for each risk."""
    return f"INDEX({column},{RISKS.index(risk) + 1})"


def as_amount(risk: str) -> str:
    """The cell that holds a number if the risk is not calculated."""
    return f"{risk}_as_amount" if risk in MARKET_RISKS else f"in_{risk}_given"


def risk_sheet(
    layout: Layout, risk: str, workings: tuple[str, str], function: str, columns: int = 6, plain: bool = True
) -> Sheet:
    """A risk's sheet, begun with its result for each mix. The rest of the sheet must name <risk>_ready.

    In the simple workbook a `plain` function has no gate, so its arguments must be 0 until the risk is ready.
    """
    english, dutch = RISK_NAMES[risk]
    sheet = start(layout, risk.upper(), f"{english} ({dutch})", "base", columns=columns)
    given, plain = as_amount(risk), plain and layout.simple
    sheet.heading("Result", *MIXES)
    if function:
        sheet.line(
            "As calculated",
            Calc(workings[0], f"{risk}_calculated", UNLESS_NIL if plain else MONEY, function, plain=plain),
            Calc(workings[1], f"{risk}_strategic", UNLESS_NIL if plain else MONEY),
            gate=f"{risk}_ready",
        )
        workings = (f"{risk}_calculated", f"{risk}_strategic")
    sheet.line(
        english,
        Calc(either(given, workings[0]), key=risk, result=True),
        Calc(either(given, workings[1]), key=f"strategic.{risk}", result=True),
        gate="ok_base",
    )
    sheet.line("Taken from", Calc(_source(layout, risk), f"{risk}_source", WORDS))
    return sheet


def _source(layout: Layout, risk: str) -> str:
    """A given amount goes before the sheet's own amounts, and those go before Holdings."""
    words = {key: f'"{text}"' for key, text in SOURCES.items()}
    source = words["none"]
    if risk in MARKET_RISKS and not layout.simple:
        source = f"IF(has_holdings,{words['holdings']},{source})"
    if risk in (*MARKET_RISKS, "s6"):
        source = f"IF({has_own_inputs(risk)},{words['amounts']},{source})"
    return f"IF(ISNUMBER(in_{risk}_given),{words['given']},{source})"


def has_own_inputs(risk: str) -> str:
    """Above 0 if the risk's sheet has amounts, or for S1 a hedge ratio."""
    return "s1_own+COUNT(in_rate_hedge)" if risk == "s1" else f"{risk}_own"


def amounts_heading(sheet: Sheet, words: str, *columns: str) -> None:
    sheet.heading(words if sheet.layout.simple else f"{words} (if filled in, in place of Holdings)", *columns)


def given_amount(sheet: Sheet, risk: str) -> None:
    """The last input of a risk's sheet."""
    sheet.heading("Or give the buffer itself" if risk in (*MARKET_RISKS, "s6") else "Input")
    sheet.field(
        f"{risk}_given",
        "Given amount (opgegeven bedrag)",
        AMOUNT,
        "If filled in, this is the buffer, in both mixes and in equilibrium.",
    )
    if risk in MARKET_RISKS:
        absent = f'IF(AND(is_converted=1,{risk}_source="{SOURCES["none"]}"),0,"")'
        amount = Calc(either(f"in_{risk}_given", absent), as_amount(risk))
        sheet.line("Amount in use: as given, or 0 for a converted fund without it", amount, gate="")
        applies = ",par_s10_applies=1" if risk == "s10" else ""
        lacking = f'AND({risk}_source="{SOURCES["none"]}",is_converted=0{applies})'
        sheet.check(f"{risk.upper()} is entered", lacking, f"enter {WANTED[risk]}, or give its amount")


def own_amounts(sheet: Sheet, risk: str, actual: str, strategic: str, size: tuple[str, str] | None = None) -> None:
    """Says whether the risk takes its own amounts, and warns of strategic ones that are absent or implausible.

    `size` names the cells to add up, actual and strategic, where not all of the inputs count towards the total.
    """
    what = "bonds" if risk == "s1" else "amounts"
    yes_or_no(sheet, f"Has {what} on this sheet", f"{risk}_own", f"COUNT({actual},{strategic})>0", gate="")
    actual_size, strategic_size = size or (actual, strategic)
    sheet.line(
        "Their total, actual and strategic",
        Calc(f"ABS(SUM({actual_size}))", f"{risk}_size", UNLESS_NIL),
        Calc(f"ABS(SUM({strategic_size}))", f"{risk}_strategic_size", UNLESS_NIL),
        gate="ok_base",
    )
    sizes = f"{risk}_size,{risk}_strategic_size"
    far = f"AND(MIN({sizes})>0,MAX({sizes})>{STRATEGIC_FACTOR}*MIN({sizes}))"
    sheet.warn("The strategic amounts are amounts", far, LIKE_WEIGHTS)
    if not sheet.layout.simple:
        unused = f"AND({risk}_own=1,COUNT({strategic})=0,COUNT(mix_weight)>0)"
        sheet.warn("The strategic mix reaches this risk", unused, WEIGHTS_UNUSED)


def own_or_held(layout: Layout, risk: str, own: str, held: str) -> str:
    """The formula on the sheet's own amounts if it has any, or else the one on Holdings."""
    return own if layout.simple else f"IF({risk}_own,{own},{held})"


def bond_totals(sheet: Sheet, risk: str, table: str) -> None:
    """The value of the bonds that S1 or S5 rests on: those in its own table, or else those on Holdings."""
    actual = own_or_held(sheet.layout, risk, f"SUM({table}_value)", "SUMPRODUCT(holdings_debt,holdings_amount)")
    strategic = own_or_held(sheet.layout, risk, f"SUM({table}_policy)", "SUMPRODUCT(holdings_debt,holdings_strategic)")
    sheet.line(
        "Bonds, actual and strategic",
        Calc(actual, f"{risk}_actual_bonds"),
        Calc(strategic, f"{risk}_strategic_bonds"),
        gate="ok_base",
    )


def ready(sheet: Sheet, risk: str, missing: str = "", parameter: str = "") -> None:
    """Nor can a risk be calculated while something is exposed to a shock that the regime does not publish."""
    formula = f"IF(ok_base,IF({missing},0,1),0)" if missing else "ok_base"
    sheet.line("Can be calculated (1 is yes)", Calc(formula, f"{risk}_ready", WHOLE), gate="")
    if missing:
        sheet.check(
            f"{risk.upper()} can be calculated",
            f"AND({risk}_ready=0,COUNT(in_{risk}_given)=0)",
            f"{parameter} is not published for this regime; enter it on Parameters",
            "ok_base",
            scope="risks",
        )


def held(*classes: str, column: str = "amount") -> str:
    """The holdings of these classes, with the futures on them."""
    return f"{holdings_of(*classes, column=column)}+{futures_on(*classes)}"


def holdings_of(*classes: str, column: str = "amount") -> str:
    return "+".join(f'SUMIF(holdings_kind,"{name}",holdings_{column})' for name in classes)


def futures_on(*classes: str) -> str:
    return "+".join(f'SUMIF(holdings_on,"{name}",holdings_exposure)' for name in classes)


def looked_up(column: str, table: str) -> str:
    """A lookup would take ? and * for wildcards."""
    return f'IFERROR(VLOOKUP(SUBSTITUTE(SUBSTITUTE(TRIM([{column}]),"?","#"),"*","#"),{table},2,FALSE),"")'


def join(layout: Layout, name: str, first: str, last: str) -> None:
    """Name the block from one named column to another."""
    left, right = layout.names[first], layout.names[last]
    layout.name(name, left._replace(bottom=right.bottom, right=right.right))
