"""The sheet Returns: the legal cap on expected returns."""

from pension_udfs.inputs.steering import MIX_WEIGHT, WEIGHTS_TOLERANCE
from pension_udfs.liabilities.curve import LONGEST
from pension_udfs.regimes.catalogue import CAP_CLASSES
from pension_udfs.standard.board import CAP_MIX, MIX_INCOMPLETE
from pension_udfs.standard.fund import RATINGS
from pension_udfs.steering.plan import LONGEST_TERM
from pension_udfs.steering.returns import CLASS_OF, correlation_key
from pension_udfs.workbook.layout.columns import KEY, Column, Fixed, Input, Working
from pension_udfs.workbook.layout.sheet import FINE_PERCENT, NUMBER, PERCENT, Calc, Layout, Sheet
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import join, parameter_name, start

_GATE = "ok_returns"


def add_returns(layout: Layout) -> None:
    sheet = start(
        layout, "Returns", "Cap on expected returns (Besluit FTK 23a)", "returns", "model", 8, "why_returns_results"
    )
    sheet.text(
        "The recovery plan and a damped premium may not expect more than this. It is geometric and net of costs."
        " Convention: the mix's arithmetic return, less half its variance."
    )
    sheet.gate = _GATE
    sheet.check("There is a curve", "COUNT(curve_rate)=0", "to use this sheet, fill in Curve", severity="Not used")
    sheet.heading("Result")
    function = "PF_RETURN_CAP(arg_cap_mix,INDEX(caps_forward,1),arg_regime)"
    sheet.line(
        "Cap on the return in year 1",
        Calc("INDEX(caps_cap,1)", "", FINE_PERCENT, function, key="return_cap", result=True),
    )
    _mix(sheet)
    _classes(sheet)
    _correlations(sheet)
    _moments(sheet)
    _years(sheet)


def _strategic_weights() -> list[str]:
    """Amount / assets for each investment. The one without an amount takes what the rows above it leave."""
    held = 'SUMPRODUCT((holdings_kind="real_estate")*holdings_amount*holdings_factor)'
    futures = 'SUMIF(holdings_on,"real_estate",holdings_exposure)'
    own, bonds = "SUMIF(credits_grade,[key],credits_policy)", "(holdings_grade=[key])*holdings_debt*holdings_strategic"
    amounts = {
        "equity_developed": "s2_developed_strategic+s2_emerging_strategic",
        "equity_unlisted": "s2_unlisted_strategic",
        "real_estate": f"IF(s2_own,s2_real_estate_strategic,MAX({held}+{futures},0))",
        "commodities": "s4_strategic_exposure",
        **dict.fromkeys(RATINGS[1:], f"IF(s5_own,{own},SUMPRODUCT({bonds}))"),
    }
    return [f"({amounts[key]})/out_assets" if key in amounts else "1-SUM([fund:])" for key in CAP_MIX]


def _mix(sheet: Sheet) -> None:
    sheet.heading("The mix (leave the weights blank to use the fund's strategic mix)")
    as_equity = ["0" if key in CLASS_OF else f"[used]*par_cap_credit_{key.lower()}" for key in CAP_MIX]
    columns: list[Column] = [
        Fixed("label", "Investment", list(CAP_MIX.values())),
        Input("weight", MIX_WEIGHT, "Your own mix. All blank: the fund's."),
        Working("fund", "The fund's mix", _strategic_weights(), PERCENT, "ok_results"),
        Fixed("key", KEY, list(CAP_MIX)),
        Working("used", "In use", "IF(COUNT(capmix_weight)>0,N([weight]),[fund])", PERCENT, _GATE),
        Fixed("class", "Class", [CLASS_OF.get(key, "risk_free") for key in CAP_MIX]),
        Working("equity", "Of which listed equity", as_equity, "0.00%;-0.00%;", _GATE),
    ]
    add_table(sheet, "capmix", columns, counted=False)
    join(sheet.layout, "arg_cap_mix", "capmix_key", "capmix_used")
    sheet.check(
        "Your own weights add up",
        f"AND(COUNT(capmix_weight)>0,ABS(SUM(capmix_weight)-1)>{WEIGHTS_TOLERANCE:G})",
        "the weights do not add up to 100%",
    )
    used = 'IF(OR(ok_recovery=1,AND(ok_premium=1,premium_method="return")),1,0)'
    sheet.advance()
    sheet.line("The plan or the premium uses the cap (1 is yes)", Calc(used, "cap_is_used", "0"))
    sheet.warn(
        "The cap knows the whole mix",
        "AND(COUNT(capmix_weight)=0,COUNT(in_s2_given,in_s4_given,in_s5_given)>0)",
        MIX_INCOMPLETE,
        "cap_is_used=1",
    )


def _classes(sheet: Sheet) -> None:
    """A part of the credits counts as listed equity. Arithmetic return = geometric - costs + volatility^2 / 2."""
    moved = {"risk_free": "-SUM(capmix_equity)", "listed": "+SUM(capmix_equity)"}
    weights = [f"SUMIF(capmix_class,[key],capmix_used){moved.get(name, '')}" for name in CAP_CLASSES]
    gross = ["0" if name == "risk_free" else f"par_cap_{name}_return" for name in CAP_CLASSES]
    columns: list[Column] = [
        Fixed("label", "Class of the law", [words.capitalize() for words in CAP_CLASSES.values()]),
        Fixed("key", KEY, list(CAP_CLASSES)),
        Working("weight", "Weight", weights, PERCENT, _GATE),
        Working("gross", "Gross return, beside the forward rate", gross, PERCENT, _GATE),
        *(
            Working(figure, figure.capitalize(), [f"par_cap_{name}_{figure}" for name in CAP_CLASSES], PERCENT, _GATE)
            for figure in ("costs", "volatility")
        ),
        Working("mean", "Net, arithmetic", "[gross]-[costs]+[volatility]^2/2", FINE_PERCENT, _GATE),
        Working("risk", "Weight x volatility", "[weight]*[volatility]", FINE_PERCENT, _GATE),
    ]
    add_table(sheet, "classes", columns)


def _correlations(sheet: Sheet) -> None:
    columns: list[Column] = [Fixed("label", "Correlations", [words.capitalize() for words in CAP_CLASSES.values()])]
    for name, words in CAP_CLASSES.items():
        keys = [correlation_key(name, other) for other in CAP_CLASSES]
        cells = [parameter_name(key) if key else "1" for key in keys]
        columns.append(Working(name, words.capitalize(), cells, "0.00", _GATE))
    partners = [f"SUMPRODUCT(pairs_{name},classes_risk)" for name in CAP_CLASSES]
    columns.append(Working("sum", "Times weight x volatility", partners, FINE_PERCENT, _GATE))
    add_table(sheet, "pairs", columns)


def _moments(sheet: Sheet) -> None:
    """Variance = the sum over all classes i and j of rho_ij r_i r_j, with r = weight x volatility."""
    sheet.advance()
    mean = Calc("SUMPRODUCT(classes_weight,classes_mean)", "cap_mean", FINE_PERCENT)
    sheet.line("Arithmetic return of the mix, beside the forward rate", mean)
    sheet.line("Variance of the mix", Calc("SUMPRODUCT(classes_risk,pairs_sum)", "cap_variance", "0.000000"))


def _years(sheet: Sheet) -> None:
    """Cap = the risk-free weight x that year's forward rate + the mix's arithmetic return - its variance / 2."""
    growth = "LOOKUP([year],curve_start,curve_forward)*[year]+LOOKUP([year],curve_start,curve_level)"
    columns: list[Column] = [
        Fixed("year", "Year", range(1, LONGEST + 1)),
        Working("growth", "Log growth on the curve", growth, NUMBER, _GATE),
        Working("forward", "Forward rate", "EXP([growth]-N([growth^]))-1", FINE_PERCENT, _GATE),
        Working("cap", "Cap", "INDEX(classes_weight,1)*[forward]+cap_mean-cap_variance/2", FINE_PERCENT, _GATE),
        Working("total", "Log growth at the cap", "N([total^])+LN(1+[cap])", NUMBER, _GATE),
    ]
    add_table(sheet, "caps", columns)
    sheet.printed_rows = sheet.layout.names["caps_year"].top + LONGEST_TERM - 1
