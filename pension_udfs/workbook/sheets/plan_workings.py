"""The foot of Recovery: what each year holds, and the trials that find the critical ratio and the measures."""

from typing import NamedTuple

from pension_udfs.steering import plan
from pension_udfs.steering.returns import CAP_TOLERANCE
from pension_udfs.workbook.layout.columns import Column, Fixed, Working
from pension_udfs.workbook.layout.sheet import FINE_PERCENT, MONEY, NUMBER, PERCENT, WHOLE, Calc, Layout, Sheet, either
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import yes_or_no

YEARS = range(1, plan.LONGEST_TERM + 1)
IN_TERM = "AND(ok_recovery,[year]<=recovery_term)"
_TINY = "0.0E+00"


class Search(NamedTuple):
    """The secant method, from the plan without measures. It stops once the miss is too small to matter."""

    name: str
    title: str
    unknown: str
    number_format: str
    trials: int
    first: str
    first_slope: str  # roughly how much the last policy ratio gains by one unit more
    gate: str
    bounded: str = "{guess}"  # keeps the next trial within its range


FAILS = "recovery_fails=1"
SEARCHES = (
    Search(
        name="critical",
        title="The critical funding ratio",
        unknown="Funding ratio at the start",
        number_format="0.000000%",
        trials=13,
        first="recovery_start",
        first_slope="out_recovery_final_ratio/recovery_start",
        gate="ok_recovery",
    ),
    Search(
        name="extra",
        title="The extra contribution",
        unknown="Extra contribution",
        number_format="#,##0.000000",
        trials=9,
        first="0",
        first_slope="recovery_term/INDEX(plan_liabilities,recovery_term+1)",
        gate=FAILS,
    ),
    Search(
        name="uplift",
        title="The cut",
        unknown="Pensions before over after all cuts",
        number_format="0.00000000",
        trials=11,
        first="1",
        first_slope="out_recovery_final_ratio",
        gate="cut_can_do=1",
        bounded="MAX(1,MIN({guess},1/(1-deepest_cut)))",
    ),
)


def of_year(column: str) -> str:
    return f"INDEX(basis_{column},[year])"


def projection(gate: str, opening: str = "recovery_start", extra: str = "", uplift: str = "") -> list[Working]:
    """One run of the plan, from year 0. `uplift` is the pensions before all cuts over those after them.

    level' = level x (1 + indexation), over uplift^(1 / spread) in each year of the spread
    provisions' = provisions x level' / level x (1 + forward) - level' x benefits + accrual
    assets' = assets x (1 + return) - level' x benefits + contributions + extra
    policy ratio' = (1 - weight) x ratio x level / level' + weight x ratio'
    """
    level = "[level^]*(1+[granted])"
    if uplift:
        level += f"/IF([year]<=recovery_spread,{uplift}^(1/recovery_spread),1)"
    benefits = f"[level]*{of_year('benefits')}"
    owed = f"[liabilities^]*[level]/[level^]*(1+{of_year('forward')})-{benefits}+{of_year('accrual')}"
    held = f"[assets^]*(1+{of_year('return')})-{benefits}+{of_year('contributions')}"
    if extra:
        held += f"+{extra}"
    policy = "(1-policy_weight)*[ratio^]*[level^]/[level]+policy_weight*[ratio]"
    gate = f"AND({gate},[year]<=recovery_term)"
    return [
        Working("ratio", "Funding ratio", "[assets]/[liabilities]", PERCENT, gate),
        Working("policy", "Policy ratio", policy, PERCENT, gate, first=either("out_policy_ratio", opening)),
        Working("granted", "Indexation", ['""', *(_granted(year) for year in YEARS)], FINE_PERCENT, gate),
        Working("assets", "Assets", held, MONEY, gate, first=f"out_provisions*{opening}"),
        Working("liabilities", "Provisions", owed, MONEY, gate, first="out_provisions"),
        Working("level", "Level of pensions", level, NUMBER, gate, first="1"),
        Working("step", "Step on the ladder", ['""', *(_step(year) for year in YEARS)], WHOLE, gate),
    ]


def _step(year: int) -> str:
    """The step of this year's ladder on which last year's policy ratio stands."""
    return f"MIN(MATCH(MAX([policy^],par_status_indexation_ratio),ladder_year_{year},1),ladder_steps)"


def _granted(year: int) -> str:
    """Share x inflation, up to the fund's highest. The share is linear in the policy ratio within a step."""
    low, high = f"INDEX(ladder_year_{year},[step])", f"INDEX(ladder_year_{year},[step]+1)"
    share = f"MAX(0,MIN(1,([step]-1+([policy^]-{low})/({high}-{low}))/ladder_steps))"
    return f"MIN({share}*{of_year('inflation')},plan_highest)"


def last_policy_ratio(table: str) -> str:
    return f"INDEX({table}_policy,recovery_term+1)"


def found(search: str) -> str:
    """The last trial's value, if it hits the target."""
    last = f"COUNT({search}_miss)"
    return f'IF(ABS(INDEX({search}_miss,{last}))<rounding,INDEX({search}_tried,{last}),"")'


def add_plan_workings(layout: Layout) -> None:
    sheet = layout.sheets["Recovery"]
    sheet.gate = ""
    sheet.advance()
    sheet.text("Workings of the recovery plan", "subtitle")
    _constants(sheet)
    _basis(sheet)
    _ladder(sheet)
    sheet.heading("Can a cut do it? The plan with the deepest cut")
    _trial(sheet, "deepest", FAILS, uplift="(1/(1-deepest_cut))")
    yes_or_no(sheet, "It can", "cut_can_do", f"{last_policy_ratio('deepest')}>=recovery_target", gate=FAILS)
    for search in SEARCHES:
        _search(sheet, search)


def _constants(sheet: Sheet) -> None:
    sheet.heading("Conventions")
    sheet.constant("Share of a year's change in its policy ratio", "policy_weight", plan.POLICY_WEIGHT, NUMBER)
    sheet.constant("Steps on the ladder of indexation", "ladder_steps", len(plan.LADDER) - 1)
    sheet.constant("Deepest cut that is tried, in all", "deepest_cut", plan.DEEPEST_CUT, "0%")
    sheet.constant("A difference this small is rounding", "rounding", CAP_TOLERANCE, _TINY)
    sheet.constant("A search stops at a miss this small", "close_enough", 1e-13, _TINY)
    highest = either("in_recovery_indexation", "MAX(basis_inflation)")
    sheet.line("Highest yearly indexation", Calc(highest, "plan_highest", PERCENT), gate="ok_recovery")


def _yearly(name: str) -> str:
    grown = f"recovery_{name}*(1+recovery_growth)^([year]-1)"
    return either(f"INDEX(planyears_{name},[year])", f'IF(recovery_source="ALM",INDEX(path_{name},[year]),{grown})')


def _basis(sheet: Sheet) -> None:
    sheet.heading("What each year holds, before indexation and cuts")
    own_return = either("INDEX(planyears_return,[year])", either("in_recovery_return", "[cap]"))
    left = "SUMPRODUCT((liabilities_t>[year])*liabilities_value_zero)"
    inflation = "MAX(INDEX(inflation_rate,MIN([year],ROWS(inflation_rate))),0)"
    columns: list[Column] = [
        Fixed("year", "Year", YEARS),
        Working("forward", "Forward rate", "INDEX(caps_forward,[year])", FINE_PERCENT, IN_TERM),
        Working("cap", "Cap on the return", "INDEX(caps_cap,[year])", FINE_PERCENT, IN_TERM),
        Working("return", "Return", own_return, FINE_PERCENT, IN_TERM),
        Working("above", "Above the cap", "IF([return]>[cap]+rounding,1,0)", "0;;", IN_TERM),
        Working("inflation", "Inflation", inflation, PERCENT, IN_TERM),
        Working("accrual", "New accrual", _yearly("accrual"), gate=IN_TERM),
        Working("contributions", "Contributions", _yearly("contributions"), gate=IN_TERM),
        Working("growth", "Growth of 1", "EXP(INDEX(caps_growth,[year]))", NUMBER, IN_TERM),
        Working("before", "Benefits left at the start, valued today", "[left^]", MONEY, IN_TERM, "benefits_value"),
        Working("left", "At the end", left, gate=IN_TERM),
        Working(
            "benefits",
            "Benefits, valued at the year's end",
            "([before]-[left])*[growth]*out_provisions/benefits_value",
            gate=IN_TERM,
        ),
    ]
    add_table(sheet, "basis", columns)


def _ladder(sheet: Sheet) -> None:
    """The test on lasting indexation, on the benefits that are left at the start of each year.

    Ratio = threshold + sum(payment x ((1 + rate)^n - 1) / (1 + d)^n) / their value, for payments n years ahead.
    """
    sheet.heading("The ladder: the policy ratio that permits each share of the inflation")
    steps = range(len(plan.LADDER))
    rates = (Calc(f"inflation_later*{step}/ladder_steps", f"ladder_rate_{step}", FINE_PERCENT) for step in steps)
    sheet.line("Lasting yearly rate", *rates, gate="ok_recovery")
    ahead = "(liabilities_t-[year]+1)"
    columns: list[Column] = [Fixed("year", "Year", YEARS)]
    for step, share in zip(steps, plan.LADDER, strict=True):
        cost = (
            f"SUMPRODUCT(({ahead}>0)*liabilities_payment*((1+ladder_rate_{step})^{ahead}-1)/(1+discount_used)^{ahead})"
        )
        ratio = f"par_status_indexation_ratio+{cost}/[value]"
        columns.append(Working(f"at_{step}", f"{share:.0%}", ratio, PERCENT, "ISNUMBER([value])"))
    value = f"{of_year('before')}*{of_year('growth')}/(1+{of_year('forward')})"
    add_table(sheet, "ladder", [*columns, Working("value", "Their value then", value, gate=IN_TERM)])
    top = sheet.layout.names["ladder_year"].top
    for row, year in enumerate(YEARS, top):
        sheet.layout.name(f"ladder_year_{year}", sheet.area(row, 2, row, 1 + len(plan.LADDER)))


def _trial(sheet: Sheet, name: str, gate: str, **tried: str) -> None:
    """The layout's room for `trials` can shorten these tables to a term that is known."""
    years = range(sheet.layout.room.get("trials", plan.LONGEST_TERM) + 1)
    add_table(sheet, name, [Fixed("year", "Year", years), *projection(gate, **tried)])


def _search(sheet: Sheet, search: Search) -> None:
    name, later = search.name, range(2, search.trials + 1)
    sheet.heading(f"{search.title}: each trial aims at the target, along the slope between the last two")
    # The next trial = the last - its miss / slope.
    guess = search.bounded.format(guess="[tried^]-[miss^]/[slope^]")
    step = f'IF(ISNUMBER([slope^]),IF(AND(ABS([miss^])>close_enough,[slope^]>0),{guess},""),"")'
    tried = [Calc(step, f"{name}_trial_{trial}", search.number_format) for trial in later]
    ends = ["out_recovery_final_ratio", *(last_policy_ratio(f"{name}_run_{trial}") for trial in later)]
    slope = "IF([tried]=[tried^],0,([miss]-[miss^])/([tried]-[tried^]))"
    columns: list[Column] = [
        Fixed("trial", "Trial", range(1, search.trials + 1)),
        Working("tried", search.unknown, [search.first, *tried], search.number_format, search.gate),
        Working("miss", "Miss", [f"{end}-recovery_target" for end in ends], _TINY, "ISNUMBER([tried])"),
        Working("slope", "Slope", slope, _TINY, "ISNUMBER([tried])", search.first_slope),
    ]
    add_table(sheet, name, columns)
    argument = "opening" if name == "critical" else name
    for trial in later:
        value = f"{name}_trial_{trial}"
        sheet.advance()
        sheet.text(f"{search.title}, trial {trial}", "strong")
        _trial(sheet, f"{name}_run_{trial}", f"ISNUMBER({value})", **{argument: value})
