"""Status, indexation, the recovery plan and the premium, for a whole fund: on the sheets and in the commands."""

import datetime
import json
import random
import re
from collections import defaultdict
from dataclasses import replace

import openpyxl
import pytest
from pytest import approx

from pension_udfs import PF_EXPLAIN, InputError
from pension_udfs.cli.loading import Loaded
from pension_udfs.cli.results import as_json, print_results
from pension_udfs.ooxml.evaluation import recalculate
from pension_udfs.regimes.catalogue import PARAMETERS
from pension_udfs.standard import status
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.explain import explain
from pension_udfs.workbook.contents.entries import blank_contents, standard_layout
from pension_udfs.workbook.contents.examples import made_up_fund, zijlmans_fund
from pension_udfs.workbook.contents.fund import fund_of
from pension_udfs.workbook.contents.models import model_results
from tests.support.boards import add_random_board
from tests.support.books import assert_matches_python, book_of, enter, errors_in, named, saved
from tests.support.funds import CURVE, FLOWS, HOLDINGS, by_amounts, reference_contents, with_assets_times

NO_MODELS = defaultdict(type(None))


def evaluated(contents, edition=".xlsx"):
    book = book_of(contents, edition)
    assert not recalculate(book, trusted=True).refusals
    return book


def figures_of(contents):
    return {key: figure.value for key, figure in explain(assess(fund_of(contents))).items()}


def with_months(contents, ratio):
    contents.set_rows("months", [[ratio]] * 12)
    return contents


def with_level_benefits(**values):
    contents = by_amounts(provisions=None, liability_duration=None, **values)
    contents.set_rows("curve", [(40, 0.025)])
    contents.set_rows("liabilities", [(t, 40) for t in range(1, 41)])
    return contents


def test_the_simple_workbook_gives_the_worked_figures():
    book = evaluated(with_months(with_level_benefits(), 1.2), ".xlsm")
    figures = [named(book, f"out_indexation_{name}") for name in ("rate", "full_ratio", "real_ratio")]
    assert figures == approx([0.00957, 1.3355, 0.8986], abs=5e-5)
    assert "inflation, 0.96% a year" in named(book, "out_status") and named(book, "why_results") == ""


# Provisions of about 1,000, a minimum of 104%, and a required ratio of about 124%.
BLANK = dict.fromkeys(("conversion_ratio", "assessments", "risk_capital", "fixed_term")) | {"investment_risk": "yes"}
STANDINGS = [
    ("bridging", 890, 1.0, {}),
    ("bridging", 1120, 1.1, {"conversion_ratio": 1.15}),
    ("bridging", 1120, 1.1, {"conversion_ratio": 1.08}),
    ("converted", 990, 1.3, {"investment_risk": "no", "assessments": 2}),
    ("converted", 990, 1.0, {"investment_risk": "no", "assessments": 1}),
    ("converted", 1300, 1.3, {"investment_risk": "no"}),
    ("ordinary", 1000, 1.0, {"fixed_term": 1}),
    ("cross-border", 1000, 1.0, {"assessments": 2}),
    ("cross-border", 1400, 1.0, {"assessments": 2}),
    ("ordinary", 1000, 1.0, {"assessments": 6}),
    ("ordinary", 1000, 1.0, {"assessments": 5}),
    ("ordinary", 1400, 1.3, {"risk_capital": 1e5}),
    ("ordinary", 1400, 1.15, {}),
    ("ordinary", 1100, 1.34, {}),
    ("ordinary", 1500, 1.5, {}),
]


def test_every_verdict_is_the_same_on_the_sheet():
    verdicts, fixed_term = set(), list(PARAMETERS).index("status.minimum_recovery_years")
    book = book_of(with_level_benefits(costs_fixed="yes"), ".xlsx")
    for kind, assets, policy, more in STANDINGS:
        values = BLANK | {"fund_type": kind, "total_assets": assets} | more
        years = values.pop("fixed_term")
        contents = with_months(with_level_benefits(costs_fixed="yes", **values), policy)
        contents.tables["parameters"][fixed_term] = [years]
        enter(book, "parameters_override", years, fixed_term)
        for name, value in values.items():
            enter(book, f"in_{name}", value)
        for month in range(12):
            enter(book, "months_ratio", policy, month)
        recalculate(book, trusted=True)
        assert_matches_python(book, contents)
        verdicts.add(assess(fund_of(contents)).board.status.verdict)
    assert verdicts == set(status.VERDICTS)


@pytest.mark.parametrize("simple", [True, False])
def test_a_converted_fund_needs_no_holdings(simple):
    contents = blank_contents(simple)
    contents.values |= {"unit": 1000, "total_assets": 903, "provisions": 900, "s6_given": 0.5, "im_run": "no"}
    contents.values |= {"fund_type": "converted", "investment_risk": "no", "admin_costs": 4}
    assessment, book = assess(fund_of(contents)), evaluated(contents, ".xlsm")
    assert (assessment.minimum.total, assessment.vev.total) == approx((1, 0.5))
    assert assessment.status == named(book, "out_status") and assessment.status.startswith("Converted: the fund holds")
    assert [named(book, name) for name in ("out_mcr", "out_vev")] == approx([1, 0.5])
    assert errors_in(book) == [] and named(book, "why_results") == ""
    assert len(list(assessment.warnings())) == named(book, "outcomes_warnings").count("Warning") == 1  # no month-ends
    contents.values["investment_risk"] = "yes"
    with pytest.raises(InputError, match="S1: there are no holdings"):
        assess(fund_of(contents))


def test_ratios_over_all_provisions_as_vopak_prints_them():
    given = {f"s{n}_given": 0 for n in (1, 2, 3, 4, 5, 10)} | {"s6_given": 174.330, "costs_fixed": "yes"}
    contents = by_amounts(provisions=930.332, member_provisions=1155.540 - 930.332, unit=1_000_000, **given)
    with_months(contents, 1.2).values["months_basis"] = "all"
    figures = figures_of(contents)
    assert figures["all.required_ratio"] == approx(1.151, abs=5e-4)
    assert figures["all.funding_ratio"] == approx((1.2e6 + 225208) / 1155540)
    assert (figures["all.policy_ratio"], figures["policy_ratio"]) == approx((1.2, 1 + 0.2 * 1155540 / 930332))


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"member_provisions": 900, "admin_costs": 4}, "over own or all provisions"),
        ({"member_provisions": 900, "months_basis": "own"}, "costs.* empty"),
        ({"discount": 0.06}, "above the net return on equity"),
    ],
)
def test_the_sheets_withhold_what_python_refuses(values, words):
    contents = with_months(by_amounts(**values), 1.1)
    book = evaluated(contents)
    assert re.search(words, named(book, "why_results")) and errors_in(book) == []
    with pytest.raises(InputError, match=words):
        assess(fund_of(contents))


def test_a_failing_plan_above_the_cap_is_flagged_alike_on_the_summary_and_by_run(capsys):
    contents = with_months(reference_contents(provisions=1700, recovery_accrual=40, recovery_contributions=20), 1.0)
    contents.values |= {"recovery_indexation": 0.0, "inflation": 0.015, "conversion_ratio": 1.1, "s4_given": 9}
    contents.tables["planyears"][2][0] = 0.07
    contents.values |= {"premium_costs": 1, "premium_paid": 2}
    contents.set_rows("accrual", [(20, 10)])
    book, assessment = evaluated(contents, ".xlsm"), assess(fund_of(contents))
    assert_matches_python(book, contents)
    print_results(Loaded(contents, assessment, []), NO_MODELS)
    summary = " ".join(str(cell.value) for cell in book.cells("Summary").values())
    for shown in (summary, capsys.readouterr().out):
        for words in ("needs cuts or extra contributions", "above the legal cap", "Or: an extra contribution a year"):
            assert words in shown
    on_sheet, warnings = [cell.value for cell in book.cells("Checks").values()], list(assessment.board.warnings())
    assert len(warnings) == 8 and set(warnings) <= set(on_sheet)
    # It is below the minimum throughout, and today's assessment is the first of six.
    assert [year for year in named(book, "plan_due_in") if year] == [5, 6, 7, 8, 9, 10]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"premium_costs": None}, "Premium has no result: the costs are empty"),
        ({"premium_damping": "rates"}, "mean_rate is empty"),
        ({"recovery_accrual": 5}, "both the accrual and the contributions"),
        ({"recovery_term": 3, "recovery_spread": 4}, "within the term of 3"),
        ({"fund_type": "bridging", "date": datetime.date(2026, 6, 30)}, "rests on 31 December"),
    ],
)
def test_a_part_that_fails_does_so_alone(values, words):
    contents = made_up_fund()
    contents.values |= values
    assessment = assess(fund_of(contents))
    assert words in " ".join(assessment.warnings()) and "indexation.rate" in explain(assessment)
    assert (assessment.board.plan is None) == ("date" not in values)


def test_the_cap_takes_the_strategic_mix():
    contents = reference_contents(recovery_accrual=0, recovery_contributions=0)
    rows = [("bonds", 100, "AAA", 5), ("equity_developed", 900, None, None), ("real_estate", 300, None, None)]
    contents.set_rows(
        "holdings",
        [{"currency": "EUR", **dict(zip(("class", "value", "rating", "duration"), row, strict=True))} for row in rows],
    )
    contents.set_rows("curve", [(1, 0.025)])
    weights = {"bonds": 0.5, "equity_developed": 0.4, "real_estate": 0.1}
    contents.set_rows("mix", [[weights.get(name)] for name in standard_layout().tables["mix"].keys])
    assert figures_of(contents)["return_cap"] == approx(0.0418125)


def test_the_example_fund_just_recovers_from_its_critical_ratio():
    fund = fund_of(made_up_fund())
    today = assess(fund)
    scale = today.board.plan.outcome.critical_ratio / today.funding_ratio
    at, below = (assess(with_assets_times(fund, scale * factor)).board for factor in (1, 1 - 1e-6))
    assert "regains the required ratio in year 10 of 10" in at.plan_line
    assert "needs cuts" in below.plan_line


def printed_ratio(text, label):
    found = re.search(rf"{label} +(-?[\d.]+)%", text)
    return float(found[1]) / 100 if found else None


def test_no_two_lines_of_run_contradict_each_other(capsys):
    draw, seen = random.Random(80160), set()
    for seed in range(100):
        contents = add_random_board(
            reference_contents(assessments=draw.randrange(8), alm_accrual=25, alm_benefits=40), seed
        )
        contents.values |= {"months_basis": "own", "investment_risk": draw.choice(["yes", "no"])}
        actual = draw.uniform(0.8, 1.6)
        policy = draw.choice([None, actual + draw.uniform(-0.1, 0.1)])
        fund = replace(fund_of(contents), provisions=1350 / actual, month_ends=(policy,) * 12 if policy else ())
        print_results(Loaded(contents, assess(fund), []), NO_MODELS)
        seen |= assert_consistent(capsys.readouterr().out, contents.values)
    assert len(seen) == 12


def assert_consistent(text, values):
    """Judged on the printed text alone; a tie in the rounded ratios decides nothing. Gives the claims it makes."""
    actual, required, minimum = (printed_ratio(text, f"{name} ratio") for name in ("funding", "required", "minimum"))
    policy, critical = printed_ratio(text, "  policy ratio") or actual, printed_ratio(text, "Critical funding ratio")
    full, rate = printed_ratio(text, "from a policy ratio of"), printed_ratio(text, "that can be kept up")
    plan_due = "recovery plan of at most" in text
    claims = {
        "recovery plan of at most": lambda: policy <= required and "none is due" not in text,
        "holds its required capital": lambda: min(actual, policy) >= required and not plan_due,
        "none is due": lambda: policy >= required,
        "none is due.": lambda: actual >= critical,
        "regains the required ratio": lambda: plan_due and actual >= critical and "cuts in all" not in text,
        "needs cuts": lambda: plan_due and actual <= critical and printed_ratio(text, "cuts in all") >= 0,
        "cuts in all": lambda: "needs cuts" in text,
        "measures are due": lambda: actual <= minimum and printed_ratio(text, "restores the minimum") >= 0,
        "Bridging plan:": lambda: not plan_due and rate is None and "regains" not in text,
        "Indexation is not allowed": lambda: not rate and not printed_ratio(text, "under a bridging plan"),
        "of the realised inflation": lambda: 1.1 <= policy <= full and f", {rate:.2%} a year" in text,
        "allowed in full": lambda: policy >= full and printed_ratio(text, "may be granted") == 1,
    }
    made = {words for words in claims if words in text}
    assert [words for words in made if not claims[words]()] == [], (text, values)
    return made


def test_the_json_of_the_example_fund():
    contents = made_up_fund()
    contents.values["im_run"] = "no"
    assessment = assess(fund_of(contents))
    result = json.loads(
        json.dumps(as_json(Loaded(contents, assessment, []), model_results(contents, assessment)), default=str)
    )
    rate, plan = result["indexation"]["rate"], result["models"]["recovery"]
    assert 0.001 < rate < 0.005 and f", {rate:.2%} a year" in result["status"]
    assert result["verdict"]["deadline"] == "10 years" and result["verdict"]["plan_due"]
    assert plan["basis"] == "law" and all(year["expected_return"] == year["return_cap"] for year in plan["changes"])
    assert result["premium"]["cost_covering"] == approx(result["premium"]["accrual"] * result["required_ratio"] + 3)


def test_compare_and_fill_know_the_new_figures(cli, tmp_path):
    saved(with_months(with_level_benefits(fund_type="Overbruggingsplan"), 1.2), tmp_path / "fund.xlsx")
    assert cli("run", "fund.xlsx", "--json").json["verdict"]["code"] == "bridging_met"
    (tmp_path / "theirs.csv").write_text("label,value\nindexation.rate,0.00957\nReal funding ratio,89.86%\n")
    assert cli("compare", "fund.xlsx", "theirs.csv").code == 0
    openpyxl.Workbook().save(tmp_path / "form.xlsx")
    (tmp_path / "map.csv").write_text("key,cell\nindexation.full_ratio,A1\n")
    assert cli("fill", "fund.xlsx", "form.xlsx", "--map", "map.csv", "--out", "filled.xlsx").code == 0
    assert openpyxl.load_workbook(tmp_path / "filled.xlsx").active["A1"].value == approx(1.3355, abs=5e-5)


def test_a_fund_without_cash_flows_keeps_the_alm_projection_in_its_json():
    contents = zijlmans_fund()
    contents.values["im_run"] = "no"
    plan = model_results(contents, assess(fund_of(contents)))["recovery"]
    assert plan["basis"] == "alm" and plan["changes"][0]["opening"] == approx(1.1)


def test_new_figures_stand_at_the_end_of_pf_explain():
    keys = [row[0] for row in PF_EXPLAIN(None, HOLDINGS, CURVE, FLOWS)]
    assert keys.index("fingerprint") < keys.index("mcr.members") < keys.index("indexation.rate")
