"""Reading results from workbooks, changing their inputs, and what Python says they should be."""

import pytest

from pension_udfs.cells.values import ErrorCell
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import set_value
from pension_udfs.standard import slips
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.explain import explain
from pension_udfs.standard.fund import SOURCES, TEN_RISKS
from pension_udfs.standard.keys import BOARD_KEYS
from pension_udfs.standard.warnings import WEIGHTS_UNUSED
from pension_udfs.workbook.contents.fund import fund_of
from pension_udfs.workbook.contents.models import model_results
from pension_udfs.workbook.layout.sheet import figure_name
from pension_udfs.workbook.sheets.template import template
from pension_udfs.workbook.writing import drawn, unevaluated_workbook


def named(book, name):
    area = book.area(name)
    values = [book.value(at) for at in area.addresses()]
    return values[0] if area.shape == (1, 1) else values


def enter(book, name, value, row=0):
    corner = book.area(name).corner
    set_value(book, Address(corner.sheet, corner.row + row, corner.column), value)


def errors_in(book):
    return [f"{at} {cell.value}" for at, cell in book.formulas() if isinstance(cell.value, ErrorCell)]


def unevaluated(contents, edition):
    """Without most of the template's empty rows, which would only cost time."""
    tables = {name: table for name, table in contents.layout.tables.items() if table.growing}
    room = {name: len(contents.tables[name]) + 2 for name in tables} | {"fx": 12}
    room["trials"] = contents.values["recovery_term"] or (15 if contents.values["regime"] == "sa2006" else 10)
    return drawn(contents, template(room, contents.simple), edition)


def saved(contents, path, full_size=False):
    """Inputs and formulas only, so that no value of ours can be mistaken for another engine's."""
    path.write_bytes((unevaluated_workbook if full_size else unevaluated)(contents, path.suffix))
    return path


def book_of(contents, edition):
    return Book(unevaluated(contents, edition), "test")


def python_results(contents):
    assessment = assess(fund_of(contents))
    expected = {figure_name(key): figure.value for key, figure in explain(assessment).items()}
    expected |= {
        "out_status": assessment.status,
        "out_deadline": assessment.board.status.deadline,
        "scenario_actual": assessment.actual.scenario,
        "scenario_vev": assessment.vev.scenario,
    }
    expected |= {f"{risk}_source": SOURCES[assessment.fund.source(risk)] for risk in TEN_RISKS}
    return expected if contents.simple else expected | _model_results(contents, assessment)


def _model_results(contents, assessment):
    expected, models = {}, model_results(contents, assessment)
    esa, alm, plan, maturity = (models[name] for name in ("esa", "alm", "recovery", "maturity"))
    names = {
        "out_esa_buffer": "buffer",
        "out_esa_ratio": "required_ratio",
        "out_esa_quantile": "quantile",
        "out_sa_ratio": "sa_required_ratio",
    }
    names |= {
        "out_esa_shortfall": "expected_shortfall",
        "esa_inflation_addition": "inflation_addition",
        "esa_options_addition": "options_addition",
        "out_options_delta": "options_delta_exposure",
    }
    expected |= {name: esa[key] for name, key in names.items()} | {
        f"esa_{key}": esa[key] for key in esa if key.startswith("below")
    }
    expected["esa_own"] = [risk["buffer"] for risk in esa["risks"].values()]
    stages = maturity["stages"] + maturity["stages"][-1:] * (50 - len(maturity["stages"]))
    expected |= {f"stages_{key}": [stage[key] for stage in stages] for key in stages[0]}
    expected["out_db_default"] = "" if maturity["illustration"] else stages[-1]["default"]
    if alm:
        expected |= {
            f"path_{key.removeprefix('funding_')}": [year[key] for year in alm["path"]] for key in alm["path"][0]
        }
        for key in ("late", "late_ratio", "early", "early_ratio"):
            expected[f"target_{key}"] = [year[key] for year in alm["target"]]
        expected["alm_samples"] = len(alm["sample_values"])
        columns = zip(alm["grid"]["funding_ratios"], zip(*alm["grid"]["underfunding"], strict=True), strict=True)
        expected |= {f"almgrid_at_{ratio * 100:.0f}": list(column) for ratio, column in columns}
        expected["out_alm_years"] = (
            "not in 30 years" if alm["years_until_threshold"] is None else alm["years_until_threshold"]
        )
    expected["out_recovery"] = assessment.board.plan_line
    if plan and plan["basis"] == "law":
        expected["recovery_regained"] = "not within the term" if plan["regained"] is None else plan["regained"]
        for key in ("contributions", "benefits", "indexation", "investment_return"):
            years = [year[key] for year in plan["changes"]]
            expected[f"plan_by_{key.removeprefix('investment_')}"] = years
    return expected


def _shown(book, name):
    """The plan's columns start with year 0, and are empty after the term."""
    value = named(book, name)
    if name.startswith("plan_by_"):
        return [item for item in value if isinstance(item, float)]
    return "" if value is None else value


def assert_matches_python(book, contents):
    assert named(book, "why_results") in ("", None)
    assert errors_in(book) == []
    in_python = " ".join(assess(fund_of(contents)).warnings())
    on_sheet = " ".join(filter(None, named(book, "warning_causes")))
    for words in (slips.GIVEN_WINS, slips.BONDS_DIFFER, slips.FUTURES_ON_TOP, slips.LOOSE_FLOWS, WEIGHTS_UNUSED):
        assert (words in on_sheet) == (words in in_python), words
    results = python_results(contents)
    # A figure that Python withholds must not stand on the sheets. The cap is there even if nothing uses it.
    withheld = {figure_name(key) for key in BOARD_KEYS if key != "return_cap"} - results.keys()
    assert [name for name in withheld if book.area(name) and isinstance(named(book, name), float)] == []
    for name, expected in results.items():
        assert _shown(book, name) == (
            expected if isinstance(expected, str) else pytest.approx(expected, rel=1e-9, abs=1e-11)
        ), name
