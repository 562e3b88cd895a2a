"""The sheets Options and Option grid."""

from pension_udfs.cells.kinds import RATE, SHARE
from pension_udfs.inputs.models import OPTION_COLUMNS
from pension_udfs.models.options import PRICE_STEPS, VOLATILITY_SHOCK, VOLATILITY_STEPS
from pension_udfs.workbook.layout.columns import Fixed, Input, Working, zero_unless
from pension_udfs.workbook.layout.sheet import MONEY, NUMBER, PERCENT, Calc, Layout
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import start

OPTION_ROWS = 8
_USABLE = "[use]*ok_options=1"


def add_options(layout: Layout) -> None:
    count = layout.room.get("options", OPTION_ROWS)
    _positions(layout, count)
    _grid(layout, count)


def _positions(layout: Layout, count: int) -> None:
    sheet = start(layout, "Options", "Equity options, and volatility risk", "options", "model", banner="why_options")
    sheet.text("Options on developed equity. The ESA and the internal model count them; the standard model does not.")
    sheet.field("option_rate", "Continuous interest rate for pricing", RATE, default=0.0)
    sheet.field(
        "volatility_shock",
        "Relative shock to volatility",
        SHARE,
        "Nijman (2006) takes 25% of its level.",
        VOLATILITY_SHOCK,
    )
    sheet.line(
        "Delta-equivalent exposure to developed equity",
        Calc("SUM(options_delta)", "out_options_delta", result=True),
        note="The shares that move as these options do. Option grid shows what that misses.",
        gate="ok_options",
    )
    hints = ("", "Negative if written.", "As a share of today's price.", "To expiry.", "The implied volatility.")
    # Delta = w N(w d1), with w 1 for a call and -1 for a put. Without any spread, N is 0, a half or 1.
    in_the_money = "IF([spread]>0,NORMSDIST([sign]*([gain]/[spread]+[spread]/2)),(1+SIGN([sign]*[gain]))/2)"
    columns: list[Input | Working] = [
        *(Input(column.name, column.kind, hint, True) for column, hint in zip(OPTION_COLUMNS, hints, strict=True)),
        zero_unless("[use]=1", "held", "Exposure", "[exposure]"),
        zero_unless("[use]=1", "sign", "Call 1, put -1", 'IF([kind]="call",1,-1)', "0"),
        zero_unless(_USABLE, "discounted", "Discounted strike", "[strike]*EXP(-in_option_rate*[years])", NUMBER),
        zero_unless(_USABLE, "spread", "Volatility x sqrt(years)", "[volatility]*SQRT([years])", NUMBER),
        zero_unless(_USABLE, "gain", "ln(price / discounted strike)", "in_option_rate*[years]-LN([strike])", NUMBER),
        zero_unless(_USABLE, "delta", "Delta-equivalent", f"[held]*[sign]*{in_the_money}"),
    ]
    add_table(sheet, "options", columns, count, growing=True)


def _black_scholes(number: int) -> list[Working]:
    """For the option in this row of the table: its value, and the steps to it.

    With w 1 for a call and -1 for a put, K the discounted strike and v = volatility x sqrt(years):
    value = w (S N(w d1) - K N(w (d1 - v))), with d1 = ln(S / K) / v + v / 2; or max(w (S - K), 0) if v or S is 0.
    """

    def step(name: str, title: str, formula: str, shown: str = "0.000") -> Working:
        return Working(f"{name}{number}", title, formula, f"{shown};-{shown};", "ok_esa")

    sign, strike, held = (f"INDEX(options_{column},{number})" for column in ("sign", "discounted", "held"))
    spread, d1 = f"[spread{number}]", f"[d{number}]"
    live = f"{spread}*[price]>0"
    legs = f"[price]*NORMSDIST({sign}*{d1})-{strike}*NORMSDIST({sign}*({d1}-{spread}))"
    return [
        step("value", f"Option {number}", f"{held}*MAX({sign}*IF({live},[legs{number}],[price]-{strike}),0)", MONEY),
        step("spread", f"v of option {number}", f"INDEX(options_spread,{number})*[volatility]"),
        step("d", f"d1 of option {number}", f"IF({live},LN([price]/{strike})/{spread}+{spread}/2,0)"),
        step("legs", f"S N(d1) - K N(d2), option {number}", legs),
    ]


def _grid(layout: Layout, count: int) -> None:
    sheet = start(layout, "Option grid", "Losses on a grid of price x volatility", "esa", "model", 7, "why_esa")
    sheet.widths[0] = 16
    sheet.text(
        "Developed equity and the options together. Prices move by up to the S2 shock. The worst case need not be a"
        " corner, and the delta-equivalent, which the paper's standard model takes, can be far from it."
    )
    points = [(price, volatility) for price in PRICE_STEPS for volatility in VOLATILITY_STEPS]
    today = f"INDEX(grid_options,{points.index((0, 0)) + 1})"
    by_option = [_black_scholes(number) for number in range(1, count + 1)]
    # Step by step, so that all options' values stand side by side for their sum.
    by_step = [column for step in zip(*by_option, strict=True) for column in step]
    columns: list[Fixed | Working] = [
        Fixed("price_step", "Price step", [price for price, _ in points]),
        Fixed("volatility_step", "Volatility step", [volatility for _, volatility in points]),
        Working("price", "Price", "1+[price_step]*par_s2_developed", PERCENT, "ok_esa"),
        Working("volatility", "Volatility", "1+[volatility_step]*in_volatility_shock", PERCENT, "ok_esa"),
        Working("options", "Options' value", f"SUM([value1]:[value{count}])", gate="ok_esa"),
        Working("loss", "Loss", f"s2_developed_exposure*(1-[price])+{today}-[options]", gate="ok_esa"),
        Working("by_delta", "Loss by delta", "(s2_developed_exposure+out_options_delta)*(1-[price])", gate="ok_esa"),
        *by_step,
    ]
    add_table(sheet, "grid", columns)
