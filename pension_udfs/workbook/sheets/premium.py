"""The sheet Premium."""

from pension_udfs.cells.kinds import AMOUNT, MATURITY, RATE
from pension_udfs.inputs.steering import DAMPING, EXPECTED_RETURN
from pension_udfs.standard.board import PREMIUM_ABOVE_CAP, PREMIUM_LAPSED, PREMIUM_SHORT, PREMIUM_TOLERANCE
from pension_udfs.workbook.layout.columns import Column, Input, zero_unless
from pension_udfs.workbook.layout.sheet import FINE_PERCENT, MONEY, PERCENT, WORDS, Calc, Layout, Sheet, either
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import FROM_TODAY, join, start, yes_or_no
from pension_udfs.workbook.sheets.discounting import zero_rate

ACCRUAL_ROWS = 110
_GATE = "ok_premium"
_BY_RATES, _BY_RETURN = (f'premium_method="{method}"' for method in DAMPING.values)
_LOADINGS = {
    "costs": ("Costs (uitvoeringskosten)", "Needed; 0 if there are none."),
    "risk": ("Risk premiums for death and disability", "Blank: none."),
    "indexation": ("Funded indexation", "Blank: none."),
    "members": ("Premium of a scheme at the members' risk", "Blank: none."),
}


def add_premium(layout: Layout) -> None:
    sheet = start(layout, "Premium", "Premium (kostendekkende premie)", "premium", "model", 7, "why_premium_results")
    sheet.text(
        "Pensioenwet 128 and 130 and Besluit FTK 4, which apply until conversion. Enter the expected benefits of one"
        " year's accrual in the table at the foot."
    )
    sheet.check(
        "The accrual is entered",
        "COUNT(accrual_amount)=0",
        "to use this sheet, enter the cash flows of a year's accrual",
        severity="Not used",
    )
    sheet.gate = _GATE
    _results(sheet)
    _inputs(sheet)
    _workings(sheet)
    _flows(sheet)


def _call(figure: str) -> str:
    """Without the three arguments for damping."""
    return (
        f'PF_PREMIUM(arg_curve,arg_accrual,out_required_ratio,in_premium_costs,"{figure}",in_premium_risk,'
        f"in_premium_indexation,in_premium_members,in_premium_paid,,,,arg_regime)"
    )


def _results(sheet: Sheet) -> None:
    """Premium = accrual + (required ratio - 1) x accrual + funded indexation + what is spent in the year."""
    sheet.heading("Result")
    sheet.line("New accrual, on the curve", Calc("SUM(accrual_market)", key="premium.accrual"))
    sheet.line("Required capital on it", Calc("(out_required_ratio-1)*out_premium_accrual", key="premium.capital"))
    total = "out_premium_accrual+out_premium_capital+N(in_premium_indexation)+premium_spent"
    sheet.line("Cost-covering premium", Calc(total, "", MONEY, _call("cost_covering"), key="premium", result=True))
    loadings = f"IF({_BY_RATES},damped_capital+damped_indexation,MAX(damped_capital,damped_indexation))"
    sheet.line(
        "Damped premium (gedempte premie)",
        Calc(f"damped_accrual+{loadings}+premium_spent", key="premium.damped", result=True),
        gate="ISNUMBER(damped_accrual)",
    )
    ratio = "(in_premium_paid-premium_spent)/out_premium_accrual"
    sheet.line(
        "Premium funding ratio (premiedekkingsgraad)",
        Calc(ratio, "", PERCENT, _call("funding_ratio"), key="premium.funding_ratio", result=True),
        note="Convention: what is paid for the accrual, over its value on the curve.",
        gate="has_paid=1",
    )


def _inputs(sheet: Sheet) -> None:
    sheet.heading("Input (amounts for the year)")
    for name, (label, hint) in _LOADINGS.items():
        sheet.field(f"premium_{name}", label, AMOUNT, hint)
    sheet.field("premium_paid", "Premium actually paid, in all (feitelijke premie)", AMOUNT, "Optional.")
    sheet.field(
        "premium_damping",
        "Damp the premium by",
        DAMPING,
        "rates: fill in the mean rate below. return: an expected return. Blank: no damping.",
    )
    sheet.field("premium_return", "Expected return", EXPECTED_RETURN, "Blank: each year's cap, from Returns.")
    entered = "COUNT(accrual_amount)>0"
    sheet.check("The costs are entered", "COUNT(in_premium_costs)=0", "the costs are empty; enter 0 if none", entered)
    sheet.check("The accrual has a value", "SUM(accrual_amount)=0", "the accrual has no future payments", entered)
    sheet.warn("These rules still apply", 'in_fund_type="converted"', PREMIUM_LAPSED, _GATE)
    needed = f"{either('out_premium_damped', 'out_premium')}*(1-{PREMIUM_TOLERANCE})"
    sheet.warn("The premium paid covers the cost", f"AND(has_paid=1,N(in_premium_paid)<{needed})", PREMIUM_SHORT, _GATE)


def _workings(sheet: Sheet) -> None:
    sheet.heading("Workings")
    spent = Calc("in_premium_costs+N(in_premium_risk)+N(in_premium_members)", "premium_spent")
    sheet.line("Costs, risk premiums and the members' scheme", spent)
    sheet.line("The premium paid is entered (1 is yes)", Calc("COUNT(in_premium_paid)", "has_paid", "0"))
    sheet.line("Damped by", Calc('IFERROR(LOWER(in_premium_damping),"")', "premium_method", WORDS), gate="")
    sheet.gate = f'AND({_GATE},premium_method<>"")'
    sheet.line("Damped: new accrual", Calc("SUM(accrual_damped)", "damped_accrual"))
    sheet.line("Damped: required capital on it", Calc("(out_required_ratio-1)*damped_accrual", "damped_capital"))
    at_minimum = "SUMPRODUCT(accrual_damped*(1+par_inflation_prices)^accrual_t)-damped_accrual"
    sheet.line(
        "Damped: indexation",
        Calc(f"MAX(N(in_premium_indexation),IF({_BY_RETURN},{at_minimum},0))", "damped_indexation"),
        note="By return: at least at the minimum price inflation, and only the larger loading counts.",
    )
    above = f"AND({_BY_RETURN},damped_accrual<SUM(accrual_capped)*(1-rounding))"
    yes_or_no(sheet, "The return is above the cap", "premium_above_cap", above)
    sheet.warn("The premium's return is within the cap", "N(premium_above_cap)=1", PREMIUM_ABOVE_CAP, _GATE)


def _flows(sheet: Sheet) -> None:
    sheet.heading("Expected benefits of one year's accrual")
    used = f"COUNT([years])*{_GATE}=1"
    # Discount at each year's cap to the end of the payment's year, and give back the part of that year after t.
    year = "ROUNDUP([t],0)"
    at_cap = f"[amount]*EXP(-INDEX(caps_total,{year}))*(1+INDEX(caps_cap,{year}))^({year}-[t])"
    by_return = "IF(ISNUMBER(in_premium_return),[amount]/(1+in_premium_return)^[t],[capped])"
    damped = f"IF({_BY_RATES},[amount]/(1+[mean_rate])^[t],{by_return})"
    columns: list[Column] = [
        Input("years", MATURITY, FROM_TODAY, True),
        Input("amount", AMOUNT, "", True),
        Input("mean_rate", RATE, "The mean of the rate over at most 10 years.", number_format=FINE_PERCENT),
        zero_unless(used, "t", "Years", "[years]"),
        zero_unless(used, "market", "Value on the curve", f"[amount]/(1+{zero_rate()})^[t]"),
        zero_unless(used, "capped", "Value at the cap", at_cap),
        zero_unless(f'AND({used},premium_method<>"")', "damped", "Value, damped", damped),
    ]
    rules = [
        (f'AND({_BY_RATES},[mean_rate]="")', "mean_rate: is empty"),
        ("COUNTIF(accrual_years,[years])>1", "years: stands twice"),
    ]
    add_table(sheet, "accrual", columns, ACCRUAL_ROWS, rules, growing=True, counted=False)
    join(sheet.layout, "arg_accrual", "accrual_years", "accrual_amount")
