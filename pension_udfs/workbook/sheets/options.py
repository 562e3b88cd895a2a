"""The sheets Options and Option grid."""

from pension_udfs.inputs.kinds import RATE, SHARE
from pension_udfs.inputs.models import OPTION_COLUMNS
from pension_udfs.models.options import PRICE_STEPS, VOLATILITY_SHOCK, VOLATILITY_STEPS
from pension_udfs.workbook.columns import Fixed, Input, Working, zero_unless
from pension_udfs.workbook.layout import NUMBER, PERCENT, Layout
from pension_udfs.workbook.sheets.common import start
from pension_udfs.workbook.tables import add_table

OPTION_ROWS = 8


def _black_scholes(price: str, volatility: str, d1: str, index: str) -> tuple[str, str]:
    """The formulas for d1 and for the value, of the option in row `index` of the table."""
    sign, strike = (f"INDEX(options_{column},{index})" for column in ("sign", "discounted"))
    spread = f"INDEX(options_spread,{index})*{volatility}"
    payoff = f"{price}*NORMSDIST({sign}*{d1})-{strike}*NORMSDIST({sign}*({d1}-{spread}))"
    return (
        f"IF({spread}*{price}>0,LN({price}/{strike})/({spread})+{spread}/2,0)",
        f"IF({spread}*{price}>0,{sign}*({payoff}),MAX({sign}*({price}-{strike}),0))*INDEX(options_held,{index})",
    )


def add_options(layout: Layout) -> None:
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
    count = layout.room.get("options", OPTION_ROWS)
    columns: list[Input | Working] = [
        *(
            Input(c.name, c.kind, title, True)
            for c, title in zip(
                OPTION_COLUMNS, ("put or call", "negative: written", "of today's price", "", "implied"), strict=True
            )
        ),
        zero_unless("[use]=1", "held", "Exposure", "[exposure]"),
        zero_unless("[use]=1", "sign", "Call 1, put -1", 'IF([kind]="call",1,-1)', "0"),
        zero_unless(
            "[use]*ok_options=1", "discounted", "Discounted strike", "[strike]*EXP(-in_option_rate*[years])", NUMBER
        ),
        zero_unless("[use]*ok_options=1", "spread", "Volatility x sqrt(years)", "[volatility]*SQRT([years])", NUMBER),
    ]
    add_table(
        sheet,
        "options",
        columns,
        count,
        growing=True,
    )

    sheet = start(layout, "Option grid", "Losses on a grid of price x volatility", "esa", "model", 6, "why_esa")
    sheet.widths[0] = 16
    sheet.text(
        "Developed equity and the options together. Prices move by up to the S2 shock."
        " The worst case need not be a corner."
    )
    points = [(price, volatility) for price in PRICE_STEPS for volatility in VOLATILITY_STEPS]
    formulas = [_black_scholes("[price]", "[volatility]", f"[d{n}]", str(n)) for n in range(1, count + 1)]
    today = f"INDEX(grid_options,{points.index((0, 0)) + 1})"
    grid: list[Fixed | Working] = [
        Fixed("price_step", "Price step", [price for price, _ in points]),
        Fixed("volatility_step", "Volatility step", [volatility for _, volatility in points]),
        Working("price", "Price", "1+[price_step]*par_s2_developed", PERCENT, "ok_esa"),
        Working("volatility", "Volatility", "1+[volatility_step]*in_volatility_shock", PERCENT, "ok_esa"),
        Working("options", "Options' value", f"SUM([value1]:[value{count}])", gate="ok_esa"),
        Working("loss", "Loss", f"s2_developed_exposure*(1-[price])+{today}-[options]", gate="ok_esa"),
        *(
            Working(f"value{n}", f"Option {n}", value, "#,##0.00;-#,##0.00;", "ok_esa")
            for n, (_, value) in enumerate(formulas, 1)
        ),
        *(
            Working(f"d{n}", f"d1 of option {n}", d1, "0.000;-0.000;", "ok_esa")
            for n, (d1, _) in enumerate(formulas, 1)
        ),
    ]
    add_table(sheet, "grid", grid)
