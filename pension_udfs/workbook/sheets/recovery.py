"""The sheet Recovery."""

from pension_udfs.cells.kinds import AMOUNT, RATIO
from pension_udfs.functions.steering import NO_CUT, NOT_REGAINED
from pension_udfs.inputs.steering import CONTRIBUTIONS, EXPECTED_RETURN, GROWTH, PLAN_SETTINGS, PLAN_TARGET
from pension_udfs.standard import plan_words, status
from pension_udfs.standard.board import INDEXES_LESS, PLAN_ABOVE_CAP, TERM_TOO_LONG
from pension_udfs.steering import plan
from pension_udfs.workbook.layout.columns import Column, Fixed, Input, Working
from pension_udfs.workbook.layout.sheet import FINE_PERCENT, MONEY, PERCENT, WHOLE, WORDS, Calc, Layout, Sheet, either
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import start, yes_or_no
from pension_udfs.workbook.sheets.plan_workings import (
    FAILS,
    IN_TERM,
    YEARS,
    found,
    last_policy_ratio,
    of_year,
    projection,
)
from pension_udfs.workbook.sheets.sentences import add_sentences, chosen, headline, percent_in_words
from pension_udfs.workbook.sheets.status import LOW_INFLATION_USED, verdict_among

_GATE, _INPUTS = "ok_recovery", "ok_results"


def add_recovery(layout: Layout) -> None:
    sheet = start(layout, "Recovery", "Recovery plan (herstelplan)", "recovery", "model", 8, "why_recovery_results")
    sheet.text(
        "Pensioenwet 138 and 139, Besluit FTK 16. The fund's own cash flows, at the curve's forward rates, with the"
        " indexation that each year's policy ratio permits. The plan succeeds if the policy ratio ends the term at the"
        " target."
    )
    sheet.gate = _GATE
    _results(sheet)
    _inputs(sheet)
    sheet.heading("In use")
    _first_flows(sheet)
    _settings(sheet)
    _findings(sheet)
    _path(sheet)
    _own_years(sheet)
    _checks(sheet)
    _words(sheet)


def _call(figure: str) -> str:
    return (
        "INDEX(PF_RECOVERY(recovery_start,recovery_target,arg_curve,tbl_liabilities,basis_accrual,basis_contributions,,"
        f"out_policy_ratio,basis_return,inflation_rate,arg_plan,arg_regime),{plan.Outcome._fields.index(figure) + 1},2)"
    )


def _results(sheet: Sheet) -> None:
    def figure(label: str, key: str, formula: str, shown: str = PERCENT, called: bool = False) -> None:
        function = _call(key) if called else None
        sheet.line(label, Calc(formula, "", shown, function, key=f"recovery.{key}", result=True))

    sheet.heading("Result")
    sheet.gate = _INPUTS
    headline(sheet, "Verdict", Calc(f'{chosen("outlook")}&{chosen("caveat")}&""', "out_recovery", WORDS))
    sheet.gate = _GATE
    figure(
        "Policy ratio at the end of the term, without measures", "final_ratio", last_policy_ratio("plan"), called=True
    )
    regained = f'IF({FAILS},"{NOT_REGAINED}",MAX(plan_after_short))'
    sheet.line("Year from which it stays at the target", Calc(regained, "recovery_regained", WHOLE, result=True))
    critical = 'IF(ISNUMBER(critical_found),MAX(critical_found,0),"")'
    figure("Critical funding ratio (kritische dekkingsgraad)", "critical_ratio", critical, called=True)
    extra = f"IF({FAILS},extra_found,0)"
    # Its key is too long a name for the formula that checks the function, so the cell has two.
    sheet.line(
        "If it fails, either: an extra contribution each year",
        Calc(extra, "recovery_extra", MONEY, _call("extra_contribution"), result=True),
    )
    sheet.layout.figures["recovery.extra_contribution"] = "Extra contribution each year"
    sheet.layout.name("out_recovery_extra_contribution", sheet.layout.names["recovery_extra"])
    # Over n years, yearly cut = 1 - (1 - total)^(1 / n); and total = 1 - 1 / (pensions before over after).
    cuts = "out_recovery_total_cut"
    yearly = f"IF(ISNUMBER({cuts}),1-(1-{cuts})^(1/recovery_spread),{cuts})"
    figure("Or: a cut each year of the spread (korting)", "yearly_cut", yearly)
    total = f'IF({FAILS},IF(cut_can_do=0,"{NO_CUT}",IF(ISNUMBER(uplift_found),1-1/uplift_found,"")),0)'
    figure("All cuts together", "total_cut", total)
    series = {
        "Policy ratio": "plan_chart_policy",
        "Funding ratio": "plan_chart_ratio",
        "Even recovery": "plan_chart_even",
    }
    sheet.chart("scatter", "Without measures", "plan_chart_year", series, "0%", (1, 6), x_title="Year")


def _inputs(sheet: Sheet) -> None:
    sheet.heading("Input")
    fallback = "Blank: from Premium, or else ALM. 0 for a closed fund."
    for name, label, kind, hint in (
        ("accrual", "Value of the new accrual in year 1", AMOUNT, fallback),
        ("contributions", "Contributions for it, net of costs", CONTRIBUTIONS, "Needed with the accrual."),
        ("growth", "Yearly growth of both", GROWTH, "Blank: the minimum wage inflation. ALM's flows grow as there."),
        ("return", "Yearly return, net of costs", EXPECTED_RETURN, "Blank: each year's cap, from Returns."),
        (
            "indexation",
            "Highest yearly indexation that the fund grants",
            PLAN_SETTINGS["highest_indexation"],
            "Blank: all that is permitted, up to the inflation on Indexation.",
        ),
        ("term", "Term in years", PLAN_SETTINGS["term"], "Blank: the longest that the regime allows."),
        ("spread", "Years over which a cut is spread", PLAN_SETTINGS["spread"], "Blank: as long as allowed."),
        ("start", "What if: funding ratio at the start", RATIO, "Blank: the fund's. Its month-ends stay as entered."),
        ("target", "What if: ratio to regain", PLAN_TARGET, "Blank: the fund's required ratio."),
    ):
        sheet.field(f"recovery_{name}", label, kind, hint)


def _path(sheet: Sheet) -> None:
    sheet.heading("The change in the funding ratio, without measures")
    ratio, policy, *balance = projection(_GATE)
    columns: list[Column] = [
        Fixed("year", "Year", [0, *YEARS]),
        *_causes(),
        ratio,
        policy,
        Working("return", "Return", of_year("return"), FINE_PERCENT, IN_TERM, first='""'),
        *balance,
        *_shortfalls(),
        *_chart_points(),
    ]
    add_table(sheet, "plan", columns)
    sheet.end_print()


def _causes() -> list[Working]:
    """By each cause: (the change in assets - last year's ratio x the change in provisions) / closing provisions."""
    effects = {
        "contributions": f"{of_year('contributions')}-[ratio^]*{of_year('accrual')}",
        "benefits": f"([ratio^]-1)*[level]*{of_year('benefits')}",
        "indexation": f"-[granted]*(1+{of_year('forward')})*[assets^]",
        "return": f"({of_year('return')}-{of_year('forward')})*[assets^]",
    }
    return [
        Working(f"by_{cause}", f"By {cause}", f"({effect})/[liabilities]", PERCENT, IN_TERM, first='""')
        for cause, effect in effects.items()
    ]


def _shortfalls() -> list[Working]:
    """Measures are due after enough assessments in a row below the minimum, if that year's own ratio is below too."""
    short = "IF([policy]<recovery_target-rounding,[year]+1,0)"
    below = "IF([policy]<out_minimum_ratio,[below^]+1,0)"
    below_today = "short_policy*MAX(N(in_assessments),1)"
    due = 'IF(AND([below]>=assessments_limit,[ratio]<out_minimum_ratio),[year],"")'
    return [
        Working("after_short", "If short: the next year", short, "0;;", IN_TERM),
        Working("below", "Assessments below the minimum", below, "0;;", IN_TERM, first=below_today),
        Working("due_in", "If measures are due: the year", due, WHOLE, IN_TERM, first='""'),
    ]


def _chart_points() -> list[Working]:
    """Rows past the term repeat its last year. An even recovery is the straight line to the target."""
    even = "INDEX(plan_policy,1)+(recovery_target-INDEX(plan_policy,1))*[chart_year]/recovery_term"
    return [
        Working("chart_year", "Chart: year", "MIN([year],recovery_term)", WHOLE, _GATE),
        Working("chart_ratio", "Chart: funding ratio", "INDEX(plan_ratio,[chart_year]+1)", PERCENT, _GATE),
        Working("chart_policy", "Chart: policy ratio", "INDEX(plan_policy,[chart_year]+1)", PERCENT, _GATE),
        Working("chart_even", "Chart: even recovery", even, PERCENT, _GATE),
    ]


def _own_years(sheet: Sheet) -> None:
    sheet.heading("Your own figures for single years (optional)")
    kinds = {"return": EXPECTED_RETURN, "accrual": AMOUNT, "contributions": CONTRIBUTIONS}
    inputs = [Input(name, kind, "Blank: as above.") for name, kind in kinds.items()]
    add_table(sheet, "planyears", [Fixed("year", "Year", YEARS), *inputs], counted=False)


def _first_flows(sheet: Sheet) -> None:
    """From this sheet if they are entered here; or else from Premium; or else from ALM."""

    def flow(label: str, name: str, on_premium: str) -> None:
        here_or_alm = either(f"in_recovery_{name}", f"INDEX(path_{name},1)")
        sheet.line(label, Calc(f'IF(recovery_source="Premium",{on_premium},{here_or_alm})', f"recovery_{name}"))

    from_alm = 'IF(COUNT(in_alm_accrual,in_alm_benefits)+2*SUM(ownflows_use)>=2,"ALM","")'
    from_premium = f'IF(COUNT(accrual_amount)*COUNT(in_premium_paid)>0,"Premium",{from_alm})'
    source = f'IF(COUNT(in_recovery_accrual,in_recovery_contributions)>0,"Recovery",{from_premium})'
    sheet.line("Accrual and contributions come from the sheet", Calc(source, "recovery_source", WORDS), gate=_INPUTS)
    flow("New accrual in year 1", "accrual", "out_premium_accrual")
    flow("Contributions in year 1", "contributions", "in_premium_paid-premium_spent")


def _settings(sheet: Sheet) -> None:
    def entered_or(label: str, name: str, fallback: str, shown: str = PERCENT) -> None:
        sheet.line(label, Calc(either(f"in_recovery_{name}", fallback), f"recovery_{name}", shown), gate=_INPUTS)

    entered_or("Their growth", "growth", "par_inflation_wages")
    entered_or("Funding ratio at the start", "start", "out_funding_ratio")
    entered_or("Ratio to regain", "target", "out_required_ratio")
    entered_or("Term", "term", "MIN(par_status_recovery_years,ROWS(basis_year))", WHOLE)
    entered_or("Spread of a cut", "spread", "MIN(recovery_term,longest_spread)", WHOLE)
    limit = 'IF(in_fund_type="cross-border",par_status_cross_border_assessments,par_status_assessments)'
    sheet.line("Assessments below the minimum that bring measures", Calc(limit, "assessments_limit", WHOLE))
    sheet.constant("Longest spread", "longest_spread", plan.LONGEST_SPREAD)
    sheet.layout.arguments["plan"] = [
        ("term", "recovery_term"),
        ("spread", "recovery_spread"),
        ("highest_indexation", "in_recovery_indexation"),
        ("discount_rate", "in_discount"),
        ("provisions", "out_provisions"),
    ]


def _findings(sheet: Sheet) -> None:
    yes_or_no(sheet, "The plan fails without measures", "recovery_fails", "MAX(plan_after_short)>recovery_term")
    sheet.line("Found below: critical ratio", Calc(found("critical"), "critical_found", PERCENT))
    sheet.line("Found below: extra contribution", Calc(found("extra"), "extra_found"), gate=FAILS)
    uplift = Calc(found("uplift"), "uplift_found", "0.0000")
    sheet.line("Found below: pensions before over after all cuts", uplift, gate="cut_can_do=1")


def _checks(sheet: Sheet) -> None:
    def needs(label: str, condition: str, what: str) -> None:
        sheet.check(label, condition, f"to project the plan, enter {what}", _INPUTS, "Not used")

    def check(label: str, condition: str, message: str) -> None:
        sheet.check(label, condition, message, gate='AND(indexation_ready=1,recovery_source<>"")')

    needs("There are benefits to project", "indexation_ready=0", "Curve and Liabilities of a fund with investment risk")
    needs("The accrual is entered", 'recovery_source=""', "the accrual and the contributions (0 for a closed fund)")
    check(
        "Accrual and contributions go together",
        "COUNT(in_recovery_accrual,in_recovery_contributions)=1",
        "enter both the accrual and the contributions, or neither",
    )
    blocked = 'OR(AND(recovery_source="Premium",ok_premium=0),AND(recovery_source="ALM",ok_alm=0))'
    check("The sheet they come from is in order", blocked, "its accrual comes from a sheet with a problem; see Checks")
    check("The cut falls within the term", "recovery_spread>recovery_term", "a cut must be spread within the term")
    check(
        "The benefits outlast the term",
        "SUMPRODUCT((liabilities_t>recovery_term)*liabilities_payment)=0",
        "the cash flows end within the term, so no funding ratio is left",
    )
    sheet.check(
        "The searches settle",
        "COUNT(critical_found,extra_found,uplift_found)<1+recovery_fails+N(cut_can_do)",
        "a search in the workings did not settle; pension-udfs run gives the figure",
        _GATE,
        scope="recovery_results",
    )
    sheet.warn("The plan's return is within the cap", "SUM(basis_above)>0", PLAN_ABOVE_CAP, _GATE)
    sheet.warn("The term is allowed", "recovery_term>par_status_recovery_years", TERM_TOO_LONG, _GATE)
    sheet.warn("The plan indexes as permitted", "plan_highest<MAX(basis_inflation)", INDEXES_LESS, _GATE)


def _words(sheet: Sheet) -> None:
    sheet.heading("Workings of the verdict")
    percent_in_words(sheet, "In words: last policy ratio", "final", "out_recovery_final_ratio", 1)
    sheet.gate = _INPUTS
    what_if = "COUNT(in_recovery_start,in_recovery_target)>0"
    outlooks = {
        "not_projected": f"AND({_GATE}=0,plan_due=1)",
        "nothing": f"{_GATE}=0",
        "what_if_fails": f"AND({what_if},{FAILS})",
        "what_if": what_if,
        "bridging": "is_bridging=1",
        "not_due_but_fails": f"AND(plan_due=0,{FAILS})",
        "not_due": "plan_due=0",
        "fails": FAILS,
        "recovers": "",
    }
    cells = {"year": "recovery_regained", "term": "recovery_term", "due": "MIN(plan_due_in)"}
    add_sentences(sheet, "outlook", "Verdicts", plan_words.OUTLOOKS, outlooks, cells)
    years = "IF(par_status_minimum_recovery_years>0,par_status_minimum_recovery_years,par_status_cross_border_years)"
    sheet.line("Years to regain the minimum, where there is such a term", Calc(years, "minimum_years", WHOLE))
    late = "N(INDEX(plan_policy,MIN(minimum_years,recovery_term)+1))<out_minimum_ratio"
    caveats = {
        "silent": f"OR({_GATE}=0,is_bridging=1)",
        "above_cap": "SUM(basis_above)>0",
        "too_long": "recovery_term>par_status_recovery_years",
        "low_inflation": LOW_INFLATION_USED,
        "measures": verdict_among(*status.MEASURES),
        "late": f"AND({verdict_among(*plan_words.WITH_A_TERM)},{late})",
        "measures_ahead": "AND(COUNT(plan_due_in)>0,par_status_minimum_recovery_years=0)",
        "none": "",
    }
    add_sentences(sheet, "caveat", "Remarks", plan_words.CAVEATS, caveats, cells)
