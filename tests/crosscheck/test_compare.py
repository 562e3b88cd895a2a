"""Another actuary's model, written here from scratch, with one mistake planted at a time."""

import math
import random
from dataclasses import replace
from functools import partial

import openpyxl
import pytest

from pension_udfs.cells.table import Table
from pension_udfs.crosscheck import diagnosis
from pension_udfs.crosscheck.claims import listed_claims
from pension_udfs.crosscheck.compare import compare
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.explain import explain
from pension_udfs.standard.fund import TEN_RISKS
from pension_udfs.workbook.contents.examples import made_up_fund
from pension_udfs.workbook.contents.fund import fund_of
from tests.support.books import saved
from tests.support.funds import HOLDINGS, reference_contents, reference_fund


def their_model(within=0.75, two=2, falling=False, iterate=True, s3=40.5348):
    """The reference fund with a hedge of 110%, so that rates rise."""
    parts = [105, 24, 16, 18]
    s2 = math.sqrt(sum(a * b * (1 if i == j else within) for i, a in enumerate(parts) for j, b in enumerate(parts)))

    def total(k):
        squares = 19.5031**2 + 30**2 + k * k * (s2**2 + s3**2 + 10.5**2 + 26.2**2 + 13.6**2)
        return math.sqrt(squares + two * (0.5 * k * k * s2 * 26.2 + 0.4 * falling * 19.5031 * k * (s2 + 26.2)))

    k = 1
    for _ in range(50 * iterate):
        k = (1136.0898 + total(k)) / 1350
    steps = {"s1": 19.5031, "s2.developed": 105, "s2": s2, "s3": 40.5348, "s4": 10.5, "s5": 26.2, "s6": 30, "s10": 13.6}
    return steps | {"total": total(1), "vev": total(k)}


def compared(values, fund=None, digits=2):
    fund = fund or reference_fund(rate_hedge=1.1)
    figures = explain(assess(fund))
    return compare(
        fund,
        figures,
        listed_claims(Table("theirs", [[key, round(value, digits)] for key, value in values.items()]), figures),
    )


def test_a_correct_model_gives_no_finding():
    result = compared(their_model())
    assert (result.differing, result.findings, len(result.lines)) == ([], [], 10)


@pytest.mark.parametrize(
    ("mistake", "first", "words"),
    [
        ({"within": 0.4}, "s2", "0.40 in place of 0.75"),
        ({"within": 0.375}, "s2", "without their 2, within S2"),
        ({"two": 1}, "total", "without their 2, in the total"),
        ({"falling": True}, "total", "falling-rate correlations"),
        ({"iterate": False}, "vev", "no equilibrium iteration"),
        ({"s3": 0}, "total", "S3 left out"),
        ({"within": 0.4, "iterate": False}, "s2", "within S2 together with no equilibrium"),
    ],
)
def test_a_planted_mistake_is_found_and_named(mistake, first, words):
    result = compared(their_model(**mistake), digits=3 if "s3" in mistake else 2)
    assert result.differing[0].claim.key == first
    assert words in result.findings[0] and "all their figures" in result.findings[0]
    assert result.diagnoses[0].certain and result.map_next == []


def own_figures(fund):
    return {key: figure.value for key, figure in explain(assess(fund)).items()}


def test_no_leverage_the_actual_mix_and_another_basis_are_found():
    fund = fund_of(made_up_fund())
    ours, steps = own_figures(fund), (*TEN_RISKS, "total", "vev")
    unlevered = own_figures(replace(fund, holdings=tuple(h._replace(leverage=0) for h in fund.holdings)))
    for theirs, words in (
        ({key: unlevered[key] for key in steps}, "no leverage"),
        ({key: ours[key] for key in steps} | {"vev": ours["equilibrium.total"]}, "the actual mix in place"),
        ({risk: ours[f"vev.{risk}"] for risk in TEN_RISKS} | {"total": ours["vev"]}, "the legal one"),
        ({risk: ours[f"share.{risk}"] for risk in TEN_RISKS}, "Euler shares"),
    ):
        (found,) = compared(theirs, fund).diagnoses
        assert words in found.mistake and found.certain


@pytest.fixture
def tries_once(monkeypatch):
    """The candidates depend on the fund alone, and these tests compare one fund many times."""
    for name in ("single_mistakes", "pairs_of_mistakes"):
        original, kept = getattr(diagnosis, name), []
        once = partial(lambda original, kept, *inputs: kept or kept.extend(original(*inputs)) or kept, original, kept)
        monkeypatch.setattr(diagnosis, name, once)


def test_a_rounded_total_alone_proves_nothing(tries_once):
    fund = fund_of(made_up_fund())
    for whole in range(370, 411):
        result = compared({"vev": whole}, fund)
        assert not any(found.certain for found in result.diagnoses) and result.map_next
        assert "all their figures" not in " ".join(result.findings)


def test_unrelated_differences_are_seldom_called_certain(tries_once):
    fund, draw, certain = fund_of(made_up_fund()), random.Random(1), 0
    figures = explain(assess(fund))
    for _ in range(400):
        key, digits = draw.choice(["vev", "total", "s2"]), draw.choice([0, 1, 2, 3])
        theirs = round(figures[key].value * (1 + draw.choice([0.02, 0.1]) * draw.gauss(0, 1)), digits)
        claims = listed_claims(Table("theirs", [[key, theirs]]), figures)
        certain += any(found.certain for found in compare(fund, figures, claims).diagnoses)
    assert certain < 4


def test_two_mistakes_that_fit_equally_are_both_uncertain_and_the_next_figure_tells():
    result = compared({"s2": their_model(within=0.375)["s2"]})
    assert [found.certain for found in result.diagnoses] == [False, False] and result.map_next[0] == "s3"


@pytest.mark.parametrize("spread", [None, 0.01])
def test_the_old_regime_is_found(spread):
    fund = reference_fund(holdings=[[*HOLDINGS[0], "spread"], *([*row, spread] for row in HOLDINGS[1:])])
    result = compared({"s2.developed": 87.5, "s3": 45, "s4": 9, "s10": 0}, fund)
    assert result.findings == ["the old regime, ftk2007: this reproduces all their figures"]


def test_factors_are_found_and_an_unknown_mistake_is_not_explained_away():
    assert compared({"s5": 26200, "funding_ratio": 118.83}).findings == [
        "a factor: theirs is 100 times ours for funding_ratio",
        "a factor: theirs is 1,000 times ours for s5",
    ]
    result = compared(their_model() | {"s5": 31})
    assert [line.claim.key for line in result.differing] == ["s5"] and result.findings == []


@pytest.fixture(scope="module")
def ours(tmp_path_factory):
    return saved(reference_contents(rate_hedge=1.1, name="=1+1"), tmp_path_factory.mktemp("ours") / "ours.xlsx")


def test_a_mapped_workbook_gives_a_report_with_links(cli, ours, tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Mijn model"
    book.active["B2"], book.active["B3"] = their_model(within=0.4)["s2"] * 1000, "=26+0.2"
    book.defined_names["krediet"] = openpyxl.workbook.defined_name.DefinedName("krediet", attr_text="'Mijn model'!$B$3")
    book.save(tmp_path / "theirs.xlsx")
    (tmp_path / "map.csv").write_text("key;sheet;cell;scale;tolerance\ns5;;krediet;;\ns2;Mijn model;B2;1000;1\n")
    result = cli("compare", ours, "theirs.xlsx", "--map", "map.csv", "--out", "report.xlsx")
    assert result.code == 1 and "The first step that does: s2 " in result.out and "0.40 in place of 0.75" in result.out
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "report.xlsx").active for cell in row]
    assert [cell.data_type for cell in cells if cell.value == "=1+1"] == ["s"]
    assert [(c.hyperlink.target, c.hyperlink.location) for c in cells if c.hyperlink] == [
        ("theirs.xlsx", f"'Mijn model'!B{n}") for n in (2, 3)
    ]
    (tmp_path / "map.csv").write_text("key,sheet,cell\ns55,Mijn model,B3\ns2,Mijn model,C9\ns3,Blad9,A1\n")
    result = cli("compare", ours, "theirs.xlsx", "--map", "map.csv")
    assert result.code == 2 and all(
        words in result.err for words in ("did you mean 's5'", "C9: is empty", "no sheet 'Blad9'")
    )


def test_cells_are_mapped_in_other_kinds_of_file_too(cli, ours, tmp_path):
    (tmp_path / "theirs.csv").write_text("rente;19,5\nkrediet;31\n")
    (tmp_path / "map.csv").write_text("key,cell\ns1,B1\ns5,B2\n")
    lines = cli("compare", ours, "theirs.csv", "--map", "map.csv", "--json").json["figures"]
    assert [(line["theirs"], line["agrees"]) for line in lines] == [(19.5, True), (31, False)]


def test_a_plain_dutch_table(cli, ours, tmp_path):
    (tmp_path / "theirs.csv").write_text(
        "Ons model\nRenterisico;19,5\nTotaal;175,6\nVereist eigen vermogen;170\nVereiste dekkingsgraad;115,0%\n"
    )
    result = cli("compare", ours, "theirs.csv", "--json")
    assert result.code == 0 and [line["key"] for line in result.json["figures"]] == [
        "s1",
        "total",
        "vev",
        "required_ratio",
    ]
    assert cli("compare", ours, "theirs.csv", "--tolerance", "0.00001").code == 1
    (tmp_path / "theirs.csv").write_text("Grondstoffenrisico;0\n")
    assert cli("compare", ours, "theirs.csv", "--json").json["diagnoses"] == [
        {"mistake": "S4 left out", "certain": True}
    ]


def test_movement_and_sensitivity_write_workbooks(cli, ours, tmp_path):
    new = saved(reference_contents(rate_hedge=0.7, name="=1+1"), tmp_path / "new.xlsx")
    result = cli("movement", ours, new, "--json", "--out", "movement.xlsx").json
    assert result["parts"]["hedges"] == pytest.approx(203.5899 - 170.1878, abs=1e-4)
    assert "203.59" in cli("sensitivity", new, "--out", "table.xlsx").out
    book = openpyxl.load_workbook(tmp_path / "movement.xlsx")
    assert len(book["Movement"]._charts) == 1
    for page in (*book, openpyxl.load_workbook(tmp_path / "table.xlsx").active):
        assert (page["A2"].value, page["A2"].data_type) == ("=1+1", "s")
