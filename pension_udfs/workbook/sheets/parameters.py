"""The sheet Parameters."""

from pension_udfs.cells.kinds import LARGEST, Quantity
from pension_udfs.regimes import REGIMES, SCENARIOS, Regime, load_regime
from pension_udfs.regimes.catalogue import FACTOR_KINDS, LONGEST_FACTOR, PARAMETERS
from pension_udfs.workbook.layout.columns import KEY, Fixed, Input, Working
from pension_udfs.workbook.layout.sheet import WHOLE, WORDS, Calc, Cell, Check, Layout, Sheet
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import parameter_name, start

UNPUBLISHED, INVALID = "not published", "invalid"
_FORMAT = "#,##0.0###"


def impossible(a: str, b: str, c: str) -> str:
    """True if three correlations cannot hold at once: their matrix has a negative determinant."""
    return f"1+2*{a}*{b}*{c}-{a}^2-{b}^2-{c}^2<-tolerance/100"


def _for_full_workbook(key: str) -> bool:
    """Of the cap on returns, indexation needs only the net return on listed equity."""
    is_of_cap = key.startswith("cap.") and key not in ("cap.listed.return", "cap.listed.costs")
    return is_of_cap or key == "s2.debt_adjusted"


def add_parameters(layout: Layout) -> None:
    sheet = start(layout, "Parameters", "Parameters of the regimes", "base", columns=8)
    sheet.text(
        "Fill in an override to depart from the regime; the Summary then says so."
        " Rates and shocks are fractions. A value that is not published must be entered before anything can use it."
        " The sources, for ftk2015 / ftk2007 / sa2006, are listed on Total."
        " A print stops after the minimum capital's values, or after the last override."
    )
    regimes = [load_regime(name) for name in REGIMES]
    sources = list(dict.fromkeys(source for regime in regimes for source in regime.sources.values()))
    _table(sheet, regimes, sources)
    _regime_row(sheet)
    _name_rate_factors(layout)
    _list_sources(layout.sheets["Total"], sources)
    _checks(sheet)


def _list_sources(sheet: Sheet, sources: list[str]) -> None:
    """Below the parameters they would not print."""
    sheet.heading("Sources of the values on Parameters")
    for number, source in enumerate(sources, 1):
        sheet.text(f"{number}. {source}")


def _table(sheet: Sheet, regimes: list[Regime], sources: list[str]) -> None:
    def values(regime: Regime) -> Fixed:
        return Fixed(regime.name, regime.name, [regime.values.get(key, UNPUBLISHED) for key in PARAMETERS], _FORMAT, 14)

    def cited(key: str) -> str:
        numbers = [str(sources.index(regime.sources[key]) + 1) if key in regime.sources else "-" for regime in regimes]
        return " / ".join(numbers)

    columns: list[Fixed | Input | Working] = [
        Fixed("label", "Parameter", [parameter.label for parameter in PARAMETERS.values()]),
        Fixed("key", KEY, list(PARAMETERS), width=32),
        Input("override", Quantity(-LARGEST, LARGEST, fraction=True), number_format=_FORMAT),
        Working("used", "In use", [_in_use(sheet.layout, key) for key in PARAMETERS]),
        *(values(regime) for regime in regimes),
        Fixed("source", "Sources", [cited(key) for key in PARAMETERS], width=14),
        Fixed("low", "Lowest", [parameter.low for parameter in PARAMETERS.values()], width=9),
        Fixed("high", "Highest", [parameter.high for parameter in PARAMETERS.values()], "[>=1000]0E+0;General", 9),
        Fixed("whole", "Whole", [int(parameter.whole) for parameter in PARAMETERS.values()], "0;;", 8),
    ]
    add_table(sheet, "parameters", columns, rules=None)
    top = sheet.layout.names["parameters_used"].top
    sheet.printed_rows = top + max(row for row, key in enumerate(PARAMETERS) if key.startswith("mcr."))
    sheet.frozen, sheet.repeated_row = (top - 1, 0), top - 1


def _in_use(layout: Layout, key: str) -> Calc | None:
    """The override, which must be within its limits, or else the regime's value."""
    if layout.simple and _for_full_workbook(key):
        return None
    of_regime = f"INDEX([{REGIMES[0]}]:[{REGIMES[-1]}],1,regime_number)"
    wrong = "OR([override]<[low],[override]>[high],[whole]*MOD([override],1)<>0)"
    formula = f'IFERROR(IF([override]="",{of_regime},IF({wrong},"{INVALID}",[override])),"{INVALID}")'
    return Calc(formula, "" if key.startswith("s1.") else parameter_name(key), _FORMAT)


def _name_rate_factors(layout: Layout) -> None:
    """They have one name for all maturities together."""
    rows = layout.names["parameters_used"]
    for kind in FACTOR_KINDS:
        top = rows.top + list(PARAMETERS).index(f"s1.{kind}.1")
        layout.name(f"par_s1_{kind}", rows._replace(top=top, bottom=top + LONGEST_FACTOR - 1))


def _checks(sheet: Sheet) -> None:
    row = f'MATCH("{INVALID}",parameters_used,0)'
    cause = f'IFERROR("the override of "&INDEX(parameters_key,{row})&" is not a number within its limits","")'
    sheet.add_check(Check(sheet.name, "The overrides are within their limits", cause, sheet.name))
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
        gate="",
    )


def _regime_row(sheet: Sheet) -> None:
    """The functions take the keys and the overrides as they stand, with the regime's name in a last row."""
    keys, first = sheet.layout.names["parameters_key"], sheet.layout.names[f"parameters_{REGIMES[0]}"]
    sheet.layout.name("regime_names", sheet.area(keys.top - 1, first.left, right=first.left + len(REGIMES) - 1))
    number = Calc("IFERROR(MATCH(in_regime,regime_names,0),1)", "regime_number", WHOLE)
    row = sheet.line("The regime on Fund, and its column", None, Calc("in_regime", number_format=WORDS), number)
    sheet.cells[row, 2] = Cell("text", "regime")
    sheet.layout.name("arg_regime", sheet.area(keys.top, 2, row, 3))
