"""The sheet Parameters."""

from pension_udfs.inputs.kinds import LARGEST, Quantity
from pension_udfs.regimes import REGIMES, SCENARIOS, load_regime
from pension_udfs.regimes.catalogue import FACTOR_KINDS, LONGEST_FACTOR, PARAMETERS
from pension_udfs.workbook.layout import Calc, Layout, either
from pension_udfs.workbook.sheets.common import start
from pension_udfs.workbook.tables import Fixed, Input, Working, add_table

UNPUBLISHED = "not published"
_FORMAT = "#,##0.0###"


def impossible(a: str, b: str, c: str) -> str:
    """True if three correlations cannot hold at once: their matrix has a negative determinant."""
    return f"1+2*{a}*{b}*{c}-{a}^2-{b}^2-{c}^2<-tolerance/100"


def add_parameters(layout: Layout) -> None:
    sheet = start(layout, "Parameters", "Parameters of the regimes", "base", columns=8)
    sheet.text(
        "Fill in an override to depart from the regime; the Summary then says so."
        " Rates and shocks are fractions. A value that is not published must be entered before anything can use it."
    )
    regimes = [load_regime(name) for name in REGIMES]
    chosen = (
        "".join(f'IF(in_regime="{name}",[{name}],' for name in REGIMES[1:]) + f"[{REGIMES[0]}]" + ")" * len(REGIMES[1:])
    )
    in_use = either("[override]", f"IFERROR({chosen},[{REGIMES[0]}])")
    names = ["" if key.startswith("s1.") else "par_" + key.replace(".", "_") for key in PARAMETERS]
    sources = list(dict.fromkeys(source for regime in regimes for source in regime.sources.values()))
    cited = [
        " / ".join(str(sources.index(r.sources[key]) + 1) if key in r.sources else "-" for r in regimes)
        for key in PARAMETERS
    ]
    columns: list[Fixed | Input | Working] = [
        Fixed("label", "Parameter", [parameter.label for parameter in PARAMETERS.values()]),
        Fixed("key", "Key", list(PARAMETERS), width=32),
        *(Fixed(r.name, r.name, [r.values.get(key, UNPUBLISHED) for key in PARAMETERS], _FORMAT, 14) for r in regimes),
        Fixed("source", "Sources", cited, width=11),
        Input("override", Quantity(-LARGEST, LARGEST, fraction=True), number_format=_FORMAT),
        Working("used", "In use", [Calc(in_use, name, _FORMAT) for name in names]),
        Fixed("low", "Lowest", [parameter.low for parameter in PARAMETERS.values()], width=9),
        Fixed("high", "Highest", [parameter.high for parameter in PARAMETERS.values()], "[>=1000]0E+0;General", 9),
        Fixed("whole", "Whole", [int(parameter.whole) for parameter in PARAMETERS.values()], "0;;", 8),
    ]
    rule = (
        "OR([override]<[low],[override]>[high],[whole]*MOD([override],1)<>0)",
        "override: is outside its limits, or not whole",
    )
    add_table(sheet, "parameters", columns, rules=[rule])
    used = layout.names["parameters_used"]
    sheet.frozen, sheet.repeated_row = (used.top - 1, 0), used.top - 1
    for kind in FACTOR_KINDS:
        top = used.top + list(PARAMETERS).index(f"s1.{kind}.1")
        layout.name(f"par_s1_{kind}", used._replace(top=top, bottom=top + LONGEST_FACTOR - 1))
    sheet.heading("Sources, for ftk2015 / ftk2007 / sa2006")
    for number, source in enumerate(sources, 1):
        sheet.text(f"{number}. {source}")
    for scenario in SCENARIOS:
        condition = impossible(f"par_rho_s1_s2_{scenario}", f"par_rho_s1_s5_{scenario}", "par_rho_s2_s5")
        sheet.check(
            f"A correlation matrix, rates {scenario}",
            condition,
            "the correlations of S1, S2 and S5 cannot all hold at once",
        )
    sheet.warn(
        "No overrides",
        "COUNT(parameters_override)>0",
        "some parameters are overridden, so the result is not the regime's own",
        "",
    )
    overrides = [(key, f"INDEX(parameters_override,{number})") for number, key in enumerate(PARAMETERS, 1)]
    layout.arguments["regime"] = [("regime", "in_regime"), *overrides]
