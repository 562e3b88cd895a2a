"""Pieces that several sheets share."""

from pension_udfs.inputs.kinds import AMOUNT
from pension_udfs.standard.fund import RISK_NAMES
from pension_udfs.workbook.layout import FINE_PERCENT, Calc, Layout, Sheet, either
from pension_udfs.workbook.tables import Working, zero_unless

MIXES = ("Actual mix", "Strategic mix")
# What the fund-level functions take, in their own order.
FUND_START = "arg_holdings,arg_curve,tbl_liabilities,in_rate_hedge,arg_given,arg_regime"
ASSET_FLOWS = "arg_asset_flows,arg_real_flows,tbl_swaps,arg_asset_curve"
FUND_END = f"{ASSET_FLOWS},in_provisions,in_s1_scenario,in_add_on"


def start(
    layout: Layout, name: str, title: str, scope: str, tab: str = "input", columns: int = 6, banner: str = "why_results"
) -> Sheet:
    """A sheet with its title, and under it the first problem that keeps it from showing results."""
    sheet = layout.sheet(name, title, scope, tab, columns)
    sheet.message(banner, lines=2)
    return sheet


def risk_sheet(layout: Layout, risk: str, columns: int = 6) -> Sheet:
    english, dutch = RISK_NAMES[risk]
    sheet = start(layout, risk.upper(), f"{english} ({dutch})", "base", columns=columns)
    sheet.heading("Input")
    sheet.field(
        f"{risk}_given",
        "Given amount (opgegeven bedrag)",
        AMOUNT,
        "If filled in, this is the buffer, whatever the workings say.",
    )
    sheet.message(
        f'IF(ISNUMBER(in_{risk}_given),"The given amount is used, in both mixes and in equilibrium.","")', "flag"
    )
    return sheet


def risk_result(sheet: Sheet, risk: str, ready: str, workings: tuple[str, str], function: str | None) -> None:
    """The last lines of a risk's sheet: as calculated for each mix, and as it counts."""
    given, strategic = f"in_{risk}_given", f"{risk}_strategic"
    sheet.heading("Result", *MIXES)
    sheet.line(
        "As calculated",
        Calc(workings[0], f"{risk}_calculated", function=function),
        Calc(workings[1], strategic),
        gate=ready,
    )
    sheet.line(
        RISK_NAMES[risk][0],
        Calc(either(given, f"{risk}_calculated"), key=risk, result=True),
        Calc(either(given, strategic), key=f"strategic.{risk}", result=True),
        gate="ok_base",
    )


def held(*classes: str, column: str = "amount") -> str:
    return "+".join(f'SUMIF(holdings_kind,"{name}",holdings_{column})' for name in classes)


def zero_rate(curve: str = "", t: str = "[t]") -> str:
    """The zero rate at `t` years: log growth is linear in time between the curve's maturities."""
    forward, level = (f"LOOKUP({t},curve_start,curve_{curve}{column})" for column in ("forward", "level"))
    return f"IF({t}=0,0,EXP({forward}+{level}/{t})-1)"


def rate_factor(kind: str, t: str = "[t]") -> str:
    return f"(LOOKUP({t},factors_years,factors_{kind})+LOOKUP({t},factors_years,factors_{kind}_slope)*MOD({t},1))"


def revaluation(when: str, curve: str, payment: str, real: bool = False) -> list[Working]:
    """Columns that value one payment at [t] today and in both scenarios. With `real`, [real] picks the factors."""

    def shocked(scenario: str) -> str:
        nominal, linked = rate_factor(scenario), rate_factor(f"real_{scenario}")
        return f"[zero]*IF([real]=1,{linked},{nominal})" if real else f"[zero]*{nominal}"

    return [
        zero_unless(when, "zero", "Zero rate", zero_rate(curve), FINE_PERCENT),
        zero_unless(when, "down", "Rate, down", shocked("down"), FINE_PERCENT),
        zero_unless(when, "up", "Rate, up", shocked("up"), FINE_PERCENT),
        zero_unless(when, "payment", "Payment", payment),
        *(
            zero_unless(when, f"value_{rate}", title, f"[payment]/(1+[{rate}])^[t]")
            for rate, title in (("zero", "Value today"), ("down", "Value, down"), ("up", "Value, up"))
        ),
    ]


def join(layout: Layout, name: str, first: str, last: str, with_header: bool = False) -> None:
    """Name the block from one named column to another."""
    left, right = layout.names[first], layout.names[last]
    layout.name(name, left._replace(top=left.top - with_header, bottom=right.bottom, right=right.right))
