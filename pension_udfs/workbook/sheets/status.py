"""The block on the sheet MCR that turns the ratios into a status."""

from pension_udfs.inputs.minimum import ASSESSMENTS, CONVERSION_RATIO, FUND_TYPE, MONTHS_BASIS
from pension_udfs.standard import status
from pension_udfs.standard.board import (
    MONTH_END_TOLERANCE,
    NO_ASSESSMENTS,
    NOT_YEAR_END,
    OWN_RISK_ONLY,
    STALE_MONTHS,
    TARGET_UNUSED,
    YEARLY_TEST_UNUSED,
)
from pension_udfs.workbook.layout.sheet import PERCENT, WHOLE, WORDS, Calc, Cell, Sheet, either
from pension_udfs.workbook.sheets.common import parameter_name, yes_or_no
from pension_udfs.workbook.sheets.sentences import (
    add_sentences,
    chosen,
    headline,
    is_among,
    percent_in_words,
    words_cell,
)

CELLS = {name: parameter_name(key) for name, key in status.COUNTS.items()} | {"assessments": "in_assessments"}
LOW_INFLATION_USED = "inflation_later<par_inflation_prices"
_BORDER = 'in_fund_type="cross-border"'
_VERDICTS = {
    "bridging_floor": "AND(is_bridging=1,out_funding_ratio<par_bridging_floor)",
    "bridging_short": "AND(is_bridging=1,out_funding_ratio<bridging_goal)",
    "bridging_met": "is_bridging=1",
    "converted_measures": "AND(is_converted*short_today=1,N(in_assessments)>=par_status_converted_assessments)",
    "converted_short": "is_converted*short_today=1",
    "fixed_term": "AND(short_policy=1,par_status_minimum_recovery_years>0)",
    "cross_border_measures": (
        f"AND({_BORDER},short_policy*short_today=1,N(in_assessments)>=par_status_cross_border_assessments)"
    ),
    "measures": "AND(short_policy*short_today=1,N(in_assessments)>=par_status_assessments)",
    "cross_border": f"AND({_BORDER},short_policy=1)",
    "notify": "AND(short_policy=1,status_ratio>=out_required_ratio)",
    "below_minimum": "short_policy=1",
    "deficit": "status_ratio<out_required_ratio",
    "converted_met": "is_converted=1",
    "surplus_on_average": "OR(out_funding_ratio<out_required_ratio,short_today=1)",
    "surplus": "",
}
_INDEXATION = {
    "converted": "is_converted=1",
    "none": "IF(is_bridging=1,out_indexation_bridging<=0,status_ratio<par_status_indexation_ratio)",
    "bridging": "is_bridging=1",
    "unknown": "indexation_ready=0",
    "no_room": f"AND(indexation_ready=1,N(out_indexation_rate)<{status.SMALLEST_RATE:f})",
    "low_inflation": LOW_INFLATION_USED,
    "part": "AND(indexation_ready=1,N(out_indexation_share)<1)",
    "catch_up": "N(out_indexation_catch_up)>0",
    "full": "",
}


def verdict_among(*keys: str) -> str:
    return is_among("verdict", status.VERDICTS, *keys)


def add_standing(sheet: Sheet) -> None:
    """On the sheet Fund."""
    sheet.heading("Which rules apply")
    sheet.field(
        "fund_type",
        "Type of fund",
        FUND_TYPE,
        "bridging: under a bridging plan (overbruggingsplan). converted: under the new act (ingevaren);"
        " then say on MCR whether it still bears investment risk.",
        status.FUND_TYPES[0],
    )
    sheet.field(
        "assessments",
        "Yearly assessments in a row below the minimum",
        ASSESSMENTS,
        "This one and the first finding included.",
    )
    sheet.field(
        "conversion_ratio",
        "Bridging: own target for conversion (invaardekkingsgraad)",
        CONVERSION_RATIO,
        "Blank until the implementation plan is filed.",
    )
    sheet.field(
        "months_basis",
        "The month-ends below are ratios over",
        MONTHS_BASIS,
        "own or all provisions. Needed only with provisions for members' risk.",
    )
    converted = 'IFERROR(IF(AND(in_fund_type="converted",in_investment_risk="no"),1,0),0)'
    sheet.line("Converted, with no investment risk (1 is yes)", Calc(converted, "is_converted", WHOLE), gate="")
    _standing_checks(sheet)


def _standing_checks(sheet: Sheet) -> None:
    sheet.check(
        "The month-ends say what they are over",
        'AND(N(in_member_provisions)>0,COUNT(months_ratio)>0,in_months_basis="")',
        "there are provisions for members' risk, so say whether the month-ends are over own or all provisions",
    )
    sheet.warn(
        "The assessments are counted",
        "AND(IF(is_converted=1,short_today,short_policy*(par_status_minimum_recovery_years=0))=1,N(in_assessments)=0)",
        NO_ASSESSMENTS,
    )
    sheet.warn(
        "The test on the minimum fits the scheme",
        'AND(in_investment_risk="no",is_converted=0,short_today=1)',
        YEARLY_TEST_UNUSED,
    )
    sheet.warn(
        "The latest month-end is near today's ratio",
        f"ABS(N(months_gap))>{MONTH_END_TOLERANCE}",
        STALE_MONTHS,
    )
    invested = "s1_own+s2_own+s3_own+s4_own+s5_own+s10_own"
    if not sheet.layout.simple:
        invested += "+has_holdings"
    sheet.warn("A converted fund's investments are its own", f"is_converted*({invested})>0", OWN_RISK_ONLY)
    sheet.warn("The target for conversion is used", "AND(is_bridging=0,COUNT(in_conversion_ratio)=1)", TARGET_UNUSED)
    sheet.warn(
        "The date is a year-end where it must be",
        "IF((is_bridging+is_converted)*COUNT(in_date)>0,YEAR(in_date+1)=YEAR(in_date),FALSE)",
        NOT_YEAR_END,
    )


def add_status(sheet: Sheet) -> None:
    sheet.heading("Status")
    article = f'IF(par_status_minimum_recovery_years>0,""," ("&{chosen("verdict", "article")}&")")'
    line = f'{chosen("verdict")}&{article}&"."&{chosen("remark")}&words_uncounted&{chosen("may_index")}'
    function = (
        "PF_STATUS(status_ratio,out_required_ratio,out_minimum_ratio,out_funding_ratio,in_assessments,arg_regime,"
        "in_fund_type,in_conversion_ratio,in_investment_risk,arg_curve,tbl_liabilities,inflation_rate,in_discount)"
    )
    headline(sheet, "Status", Calc(line, "out_status", WORDS, function), lines=3)
    headline(sheet, "Deadline", Calc(chosen("verdict", "deadline"), "out_deadline", WORDS), lines=1)
    # A cut c turns the ratio into ratio / (1 - c), so c = 1 - ratio / minimum.
    cut = f'IF({verdict_among(*status.MEASURES)},1-out_funding_ratio/out_minimum_ratio,"")'
    sheet.line(
        "If measures are due: the cut that lifts today's ratio to the minimum",
        Calc(cut, number_format=PERCENT, key="measures_cut"),
    )


def add_status_rules(sheet: Sheet) -> None:
    sheet.end_print()
    sheet.heading("Workings of the status")
    _facts(sheet)
    _in_words(sheet)
    _verdicts(sheet)
    _remarks(sheet)
    add_sentences(sheet, "may_index", "On indexation", status.INDEXATION, _INDEXATION, CELLS)


def _facts(sheet: Sheet) -> None:
    yes_or_no(sheet, "Under a bridging plan", "is_bridging", 'in_fund_type="bridging"')
    yes_or_no(sheet, "Today's ratio is below the minimum", "short_today", "out_funding_ratio<out_minimum_ratio")
    short_policy = "AND(status_ratio<out_minimum_ratio,is_converted=0)"
    yes_or_no(sheet, "The policy ratio is, and it decides", "short_policy", short_policy)
    yes_or_no(sheet, "A recovery plan is due", "plan_due", "AND(status_ratio<out_required_ratio,is_bridging=0)")
    goal = f"MAX({either('in_conversion_ratio', 'par_bridging_target')},par_bridging_floor)"
    sheet.line("Bridging: the funding ratio to reach", Calc(goal, "bridging_goal", PERCENT))


def _in_words(sheet: Sheet) -> None:
    exempt = "is_bridging+par_status_minimum_recovery_years+N(in_assessments)"
    uncounted = f'IF(AND(short_today*(is_converted+short_policy)=1,{exempt}=0),"{status.UNCOUNTED}","")'
    headline(sheet, "In words: the count is missing", Calc(uncounted, "words_uncounted", WORDS), lines=1)
    percent_in_words(sheet, "In words: bridging floor", "floor", "par_bridging_floor")
    percent_in_words(sheet, "In words: bridging goal", "goal", "bridging_goal")
    percent_in_words(sheet, "In words: bridging indexation", "ceiling", "out_indexation_bridging")
    percent_in_words(sheet, "In words: lasting rate", "rate", "out_indexation_rate")
    percent_in_words(sheet, "In words: share granted", "share", "out_indexation_share", decimals=1)
    percent_in_words(sheet, "In words: expected inflation", "inflation", "out_indexation_expected_inflation")
    percent_in_words(sheet, "In words: catch-up", "catch_up", "out_indexation_catch_up")


def _verdicts(sheet: Sheet) -> None:
    words = {key: verdict.words for key, verdict in status.VERDICTS.items()}
    rows = add_sentences(sheet, "verdict", "Verdicts", words, _VERDICTS, CELLS, spare_columns=2)
    top, bottom, last = min(rows.values()), max(rows.values()), sheet.text_columns
    for key, row in rows.items():
        sheet.cells[row, last - 1] = words_cell(status.VERDICTS[key].deadline, CELLS, sheet.gate)
        sheet.cells[row, last] = Cell("text", status.VERDICTS[key].article)
    for column, name in ((last - 1, "deadline"), (last, "article")):
        sheet.cells[top - 1, column] = Cell("text_column", name.capitalize())
        sheet.layout.name(f"verdict_{name}", sheet.area(top, column, bottom))


def _remarks(sheet: Sheet) -> None:
    differs = ",".join(
        f"(status_ratio<out_{limit}_ratio)<>(out_funding_ratio<out_{limit}_ratio)" for limit in ("required", "minimum")
    )
    conditions = {
        "counts": "is_bridging*short_policy=1",
        "plan_too": f"AND(plan_due=1,{verdict_among(*status.ON_THE_MINIMUM)})",
        "notify_too": verdict_among("cross_border"),
        "lags": f"AND(is_bridging+is_converted=0,OR({differs}))",
        "none": "",
    }
    add_sentences(sheet, "remark", "Remarks", status.REMARKS, conditions, CELLS)
