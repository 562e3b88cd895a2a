"""What the models' sheets and `run` say, and what they keep from saying."""

from functools import cache

from pytest import approx

from pension_udfs.cli.models import model_lines
from pension_udfs.ooxml.evaluation import recalculate
from pension_udfs.standard.assessment import assess
from pension_udfs.workbook.contents.examples import made_up_fund
from pension_udfs.workbook.contents.fund import fund_of
from pension_udfs.workbook.contents.models import model_results
from tests.support.books import book_of, errors_in, named
from tests.support.funds import reference_contents


def results(contents, notes=None):
    return model_results(contents, assess(fund_of(contents)), (notes if notes is not None else []).append)


def headlines(**values):
    return "\n".join(model_lines(results(reference_contents(**values))))


@cache
def example():
    """The example with every input of the projection changed, in the edition that simulates."""
    contents = made_up_fund()
    contents.values |= {"im_scenarios": 2000, "im_paths": 1000, "im_gamma11": 0.9, "im_lowest_rate": 0.05}
    contents.values |= {"recovery_growth": 0.01, "recovery_term": 8, "recovery_start": 1.02, "assessments": 2}
    contents.values |= {"recovery_indexation": 0.01, "fund_type": "cross-border", "esa_z": 2.576}
    book, notes = book_of(contents, ".xlsm"), []
    assert not recalculate(book, trusted=True).refusals and errors_in(book) == []
    return book, results(contents, notes), notes


def test_z_sets_how_much_is_covered_and_not_the_chance():
    (book, stricter, _), usual = example(), made_up_fund()
    usual.values["im_run"] = "no"
    usual = results(usual)["esa"]
    assert named(book, "out_esa_ratio") == approx(1 / (1 - usual["buffer"] - 0.576 * usual["deviation"]))
    assert named(book, "esa_below_100") == approx(usual["below_100"]) == stricter["esa"]["below_100"]


def test_the_sheets_simulate_the_fund_that_run_does():
    book, models, notes = example()
    years = models["fifteen_years"]["years"]
    for name in years[0]:
        assert named(book, f"fan_{name}" if book.area(f"fan_{name}") else f"chances_{name}") == approx(
            [year[name] for year in years + years[-1:] * 5]
        ), name
    for name in ("recovered", "deficit", "cut"):
        assert named(book, f"out_years_{name}") == approx(models["fifteen_years"][name]["value"])
    assert named(book, "im_bridge")[1::5] == approx([step["required_ratio"] for step in models["bridge"]["steps"]])
    assert notes == [f"internal model: {named(book, 'im_warnings')[0]}"] and "the curve is so low" in notes[0]
    assert "The what-if plan under risk" in "".join(model_lines(models))


def test_zijlmans_weighted_shock():
    book = example()[0]
    bonds = [(170, 12, 0.4), (190, 7.4, 0.4), (230, 5.2, 0.74), (110, 6.5, 1), (70, 3.4, 3), (520, 17.5, 0)]
    assert named(book, "s5_slides_shock") == approx(0.925)
    assert named(book, "s5_weighted_shock") == approx(sum(value * shock for value, _, shock in bonds) / 1290)
    assert named(book, "s5_by_shock") == approx(0.007 * sum(value * years * shock for value, years, shock in bonds))


def test_no_headline_comes_from_the_papers_sample_values():
    untouched = headlines()
    assert "actual mix" in untouched and "default" not in untouched and "ALM" not in untouched
    assert "ESA: required ratio 123.8%" in untouched  # the standard model's: 1 + 269.8428 / 1136.0898
    assert "not this fund: chance of default" in headlines(db_asset_return=0.05, db_asset_vol=0.1)
    flows = {"alm_accrual": 40, "alm_benefits": 30}
    assert "ALM: no headline" in headlines(**flows)
    assert "9 of 10 economic inputs are still Wenting's" in headlines(**flows, alm_long_rate=0.03)
    assert named(example()[0], "out_db_default") == ""


def test_a_converted_fund_without_rate_risk_has_no_slope_risk():
    converted = {"fund_type": "converted", "investment_risk": "no", "admin_costs": 4, "total_assets": 1200}
    contents = reference_contents(**converted, esa_slope_shock=0.01)
    contents.set_rows("holdings", [])
    contents.set_rows("swaps", [(500, 0.03, 10)])
    book = book_of(contents, ".xlsx")
    recalculate(book, trusted=True)
    assert named(book, "esa_slope_loss") == 0
    assert named(book, "out_esa_ratio") == approx(1 + 30 / named(book, "out_provisions"))
