"""Made-up forms and models, laid out as people do. The right cell is the one that the test put there."""

import datetime
import random

import openpyxl
import pytest
from openpyxl.styles import Border, Protection, Side

from pension_udfs.crosscheck.proposal.choosing import Ours, propose
from pension_udfs.crosscheck.proposal.grid import read_grids
from pension_udfs.crosscheck.proposal.headings import is_other_period, units_in
from pension_udfs.crosscheck.proposal.labels import meaning_of
from pension_udfs.crosscheck.reports import example_form
from pension_udfs.standard.keys import STEP_ORDER
from tests.support.books import saved
from tests.support.funds import by_amounts

DATE = datetime.date(2025, 12, 31)
OURS = Ours({key: 100.0 + 7 * index for index, key in enumerate(STEP_ORDER)}, 1e6, DATE)
DUTCH = ["Renterisico", "Risico zakelijke waarden", "Valutarisico", "Grondstoffenrisico", "Kredietrisico"]
OPEN = object()  # an unlocked, empty cell


def write(path, sheets, change=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for r, row in enumerate(rows, 1):
            for c, value in enumerate(row, 1):
                if value is OPEN:
                    page.cell(r, c).protection = Protection(locked=False)
                elif isinstance(value, tuple):
                    page.cell(r, c, value[0]).number_format = value[1]
                elif value is not None:
                    page.cell(r, c, value)
    if change:
        change(book)
    book.save(path)
    return path


@pytest.fixture
def mapped(tmp_path):
    """Each proposed key with its cell and scale; the whole proposal is kept as `mapped.last`."""

    def run(rows, to_fill=None, change=None, ours=OURS, unit=None):
        path = write(tmp_path / "theirs.xlsx", rows if isinstance(rows, dict) else {"A": rows}, change)
        run.last = propose(read_grids(str(path), None), ours, to_fill, unit)
        run.reasons = {entry.key: entry.reason for entry in run.last.entries}
        return {entry.key: (str(entry.at).removeprefix("A!"), entry.scale) for entry in run.last.proposed}

    return run


@pytest.mark.parametrize(
    ("figure", "labels"),
    {
        "s1": "S1|S 1|Renterisico (S1)|1. Interest rate risk|S1: rente|Renterisico na afdekking"
        "|Buffer voor renterisico",
        "s2": "Risico zakelijke waarden|S2 Equity and property|Aandelen- en vastgoedrisico|Totaal S2",
        "s6": "Verzekeringstechnisch risico (x € 1.000)|Underwriting risk",
        "s10": "S10|Actief beheer risico|Active management risk (S10)",
        "vev": "VEV|Totaal vereist eigen vermogen|Required capital (SCR, VEV)"
        "|Vereist eigen vermogen (strategische mix)",
        "mcr": "MVEV|Minimaal vereist eigen vermogen (MVEV)|Minimum capital requirement",
        "provisions": "Technische voorzieningen (TV)|2.1 Voorziening pensioenverplichtingen|Provisions, EUR mln",
        "own_funds": "Eigen vermogen|Aanwezig eigen vermogen (A)",
        "funding_ratio": "Dekkingsgraad (%)|Actuele dekkingsgraad|Funding ratio",
        "required_ratio": "Vereiste dekkingsgraad in %|Required funding ratio",
        "minimum_ratio": "Minimaal vereiste dekkingsgraad",
        "policy_ratio": "Beleidsdekkingsgraad",
        "diversification": "Af: diversificatie-effect|Diversification benefit",
        "s2.emerging": "s2.emerging",
        None: "Renteafdekking|Rekenrente|S2A|S2 ontwikkelde markten|S1 t/m S10|S3 Kredietrisico|Renteschok S1|Ratio"
        "|Reële dekkingsgraad|Technische voorzieningen herverzekerd|Risicopremie aandelen|waarvan valutarisico USD"
        "|Correlatie S1 en S2|Risicovrije rente|Mutatie eigen vermogen|VEV voor diversificatie"
        "|Renterisico voor afdekking|Premiedekkingsgraad"
        "|Eigen vermogen boven VEV|Aandelen ontwikkelde markten|Liquiditeiten",
    }.items(),
)
def test_labels(figure, labels):
    found = {label: meaning.figure if (meaning := meaning_of(label)) else None for label in labels.split("|")}
    assert found == dict.fromkeys(found, figure)


@pytest.mark.parametrize(
    ("units", "headings"),
    [
        (
            {1e3},
            "x € 1.000|(x 1,000)|EUR '000|in duizenden euro's|k€|€000|* € 1.000,-|\u00d7 1000|x EUR 1,000.|x1000",
        ),
        ({1e6}, "x € 1.000.000|in miljoenen|€ mln|EUR m|€m|x 1 miljoen|in millions of euros|x € 1 mln|MEUR"),
        ({1e9}, "€ mld|EUR bn|x 1.000.000.000"),
        ({1.0}, "in hele euro's|x € 1"),
        (set(), "Bedrag|2025|1000 scenario's|€|x 100|x 10.000"),
    ],
)
def test_units(units, headings):
    assert {text: units_in(text) for text in headings.split("|")} == dict.fromkeys(headings.split("|"), units)


def test_periods():
    assert not any(is_other_period(text, DATE) for text in ("2025", "Q4 2025", "31-12-2025", "dec 2025", "Bedrag"))
    others = ("2024", "2025Q3", "30-09-2025", "2025-09-30", "30 september 2025", "Vorig kwartaal", "3e kwartaal")
    assert all(is_other_period(text, DATE) for text in others)


def test_the_example_form_gets_the_mapping_that_was_written_for_it(tmp_path):
    form, mapping = example_form()
    (tmp_path / "form.xlsx").write_bytes(form)
    proposal = propose(read_grids(str(tmp_path / "form.xlsx"), None), OURS)
    expected = [line.split(",") for line in mapping.splitlines()[2:]]
    assert {entry.key: (entry.at.cell, entry.scale) for entry in proposal.proposed} == {
        key: (cell, float(scale or 1)) for key, _, cell, scale, _ in expected
    }


def test_a_plain_form_with_a_title_that_is_also_a_label(mapped):
    rows = [["Vereist eigen vermogen"], ["Bedragen x € 1.000"], ["S1", "Rente"], ["S2", "Zakelijke waarden"]]
    rows += [["Vereist eigen vermogen", None, (None, "#,##0")], ["Dekkingsgraad", None, (None, "0.0%")]]
    expected = {"vev.s1": ("C3", 1e3), "vev.s2": ("C4", 1e3), "vev": ("C5", 1e3), "funding_ratio": ("C6", 1)}
    assert mapped(rows) == expected and mapped.last.to_fill


def test_nothing_is_proposed_where_two_cells_fit(mapped):
    assert mapped([["x 1.000", "Kring A", "Kring B"], ["S1"], ["S2", 5]], to_fill=True) == {}
    assert "2 cells fit: A!B2, A!C2" in mapped.reasons["vev.s1"]
    assert mapped([["S1", 1], ["S2", 2], [], ["Renterisico", 3]]).keys() == {"vev.s2"}
    assert mapped({"A": [["VEV", 1]], "B": [["Required capital", 1]]}) == {}
    assert mapped([[None, 2025, 2024], ["S1", 1, 2]], ours=OURS._replace(date=None)) == {}


def test_a_date_that_the_fund_lacks_is_not_proposed(mapped):
    assert mapped([["Peildatum"]]) == {"date": ("B1", 1)}
    assert mapped([["Peildatum"]], ours=OURS._replace(date=None)) == {}


def test_headings_tell_columns_apart(mapped):
    rows = [["€ mln", None, 2024, None, 2025], [None, "Code", "€", "%", "€", "%", "Toelichting"], ["S1", "010"]]

    def merge(book):
        book["A"].merge_cells("C1:D1")
        book["A"].merge_cells("E1:F1")

    assert mapped(rows, True, merge) == {"vev.s1": ("E3", 1)}
    rows = [["in euro's", "Feitelijke mix", "Strategische mix"], ["S3", OPEN, OPEN], ["VEV", OPEN, OPEN]]
    assert {key: cell for key, (cell, _) in mapped(rows).items()} == {
        "equilibrium.s3": "B2",
        "vev.s3": "C2",
        "equilibrium.total": "B3",
        "vev": "C3",
    }
    assert mapped([[None, 2024], ["S1", 1]]) == {} and "another date" in mapped.reasons["vev.s1"]
    assert mapped([["S1", (0.05, "0.0%")]]) == {} and "percentage" in mapped.reasons["vev.s1"]


def test_sections_tell_the_mix_and_the_unit(mapped):
    rows = [["Feitelijke mix (x 1.000)"], ["S1", 1], [], ["Strategische mix (in miljoenen)"], ["S1", 2]]
    assert mapped(rows) == {"equilibrium.s1": ("B2", 1e3), "vev.s1": ("B5", 1)}


def test_a_unit_is_never_guessed(mapped):
    assert mapped([["S1"]]) == {"vev.s1": ("B1", None)}
    assert mapped([["S1"]], unit=1000) == {"vev.s1": ("B1", 1e3)}
    assert mapped([["x 1.000 of in miljoenen"], ["S1"]])["vev.s1"][1] is None
    assert mapped([["x 1.000"], [None, "in euro's"], ["S1"]])["vev.s1"][1] is None
    assert mapped([["Premie (mln)", 12], ["TV (mln)", 5], ["S1", 3]]) == {
        "provisions": ("B2", 1),
        "vev.s1": ("B3", None),
    }
    assert mapped([["in miljoenen"], ["TV"], ["S1", 3, "x 1.000"]], True)["vev.s1"] == ("B3", 1e3)
    assert mapped([["x 1.000"], ["TV"], ["Premie (mln)"], ["S1"]])["vev.s1"] == ("B4", 1e3)
    assert mapped([["x 1.000"], ["Premie (mln)", OPEN], ["S1", OPEN]])["vev.s1"] == ("B3", 1e3)
    assert mapped({"Voorblad": [["Eenheid", 1000]], "A": [["S1"]]}) == {"vev.s1": ("B1", 1e3)}
    assert mapped([["S1"], [], ["* in duizenden euro's"]]) == {"vev.s1": ("B1", 1e3)}


@pytest.mark.parametrize(
    ("row", "scale"),
    [
        (["Dekkingsgraad (%)"], 100),
        (["Dekkingsgraad (%)", (None, "0.0%")], 1),
        (["Dekkingsgraad", (None, '0.0"%"')], 100),
        (["Dekkingsgraad", None, "%"], 100),
        (["Dekkingsgraad", 119.4], 100),
        (["Dekkingsgraad", "119,4%"], 1),
        (["Dekkingsgraad (%)", 1.194], 1),
        (["Dekkingsgraad"], None),
    ],
)
def test_a_ratio_is_a_fraction_or_in_points(mapped, row, scale):
    assert mapped([["x 1.000"], row], to_fill=True) == {"funding_ratio": ("B2", scale)}


def test_bare_names_count_in_a_list_of_risks_but_not_in_an_asset_mix(mapped):
    mix = [["Aandelen", 40], ["Grondstoffen", 5], ["Krediet", 20], ["Totaal", 65], [], [], [], []]
    risks = [["Rente", 1], ["Aandelen", 2], ["Krediet", 3], ["Totaal", 6], ["Diversificatie", 2], ["Totaal", 4]]
    cells = {key: cell for key, (cell, _) in mapped([["mln"], *mix, *risks]).items()}
    assert cells == {"vev.s1": "B10", "vev.s2": "B11", "vev.s5": "B12", "vev.diversification": "B14", "vev": "B15"}
    assert "vev" not in mapped([*risks[:3], ["Totaal", "=SUM(B1:B3)"]])


def test_section_titles_explanations_and_a_models_inputs_are_not_figures(mapped):
    rows = [["mln"], [None, "Vereist eigen vermogen"], ["S1", "Renterisico"], [None, "Vereist eigen vermogen"]]
    assert mapped(rows) == {"vev.s1": ("C3", 1), "vev": ("C4", 1)}
    rows = [["Eigen vermogen"], ["Reserve", OPEN], ["S1", "Het verlies bij een daling van de rente", OPEN]]
    assert mapped(rows) == {"vev.s1": ("C3", None)}
    rows = [["Equity", 500], ["Provisions", 900], ["Commodities", 40], ["S1", 1], ["S4", 2], ["S6", 3]]
    assert mapped(rows).keys() == {"provisions", "vev.s1", "vev.s4", "vev.s6"}


def test_a_form_keeps_its_formulas_and_its_sign_for_diversification(mapped):
    rows = [["mln"], ["S1", OPEN], ["Diversificatie", OPEN], ["VEV", "=B2-$B$3"]]
    assert mapped(rows) == {"vev.s1": ("B2", 1), "vev.diversification": ("B3", -1)}
    assert "the form calculates it" in mapped.reasons["vev"]
    assert mapped([*rows[:3], ["VEV", "=B2+B3"]])["vev.diversification"] == ("B3", 1)


def test_risks_side_by_side_and_a_correlation_matrix(mapped):
    across = [["mln"], [None, "S1", "S2", "S3", "VEV"], [2024, 1, 2, 3, 4], [2025, 5, 6, 7, 8]]
    assert mapped(across) == {"vev.s1": ("B4", 1), "vev.s2": ("C4", 1), "vev.s3": ("D4", 1), "vev": ("E4", 1)}
    matrix = [[None, "S1", "S2", "S5"], ["S1", 1, 0.4, 0.4], ["S2", 0.4, 1, 0.5], ["S5", 0.4, 0.5, 1]]
    assert mapped({"A": [["S1", 9]], "Rho": matrix}).keys() == {"vev.s1"}


def test_hidden_cells_and_copies_are_no_second_candidates(mapped):
    def hide(book):
        book["Old"].sheet_state = "hidden"
        book["A"].column_dimensions["B"].hidden = True
        book["A"].row_dimensions[2].hidden = True

    sheets = {"A": [["S1", 1, 2], ["S1", 3, 4]], "Old": [["S1", 5]], "Summary": [["Renterisico", "=A!$C$1"]]}
    assert mapped(sheets, False, hide) == {"vev.s1": ("C1", None)}


def test_a_model_of_one_pass_is_recognised_but_its_required_capital_stays_the_legal_one(mapped):
    rows = [["mln"], *([f"S{n}", OURS.values[f"s{n}"]] for n in (1, 2, 3)), ["VEV", OURS.values["total"]]]
    assert mapped(rows).keys() == {"s1", "s2", "s3", "vev"}


def test_any_placing_of_a_form_gives_its_own_cells(mapped):
    draw = random.Random(12)
    for _ in range(20):
        top, left, gap = draw.randint(2, 9), draw.randint(1, 5), draw.randint(1, 3)
        numbers = draw.sample(range(1, 6), 4)
        mark = draw.choice(
            [("protection", Protection(locked=False)), ("number_format", "#,##0"), ("border", Border(Side("thin")))]
        )

        def lay_out(book, top=top, left=left, gap=gap, numbers=numbers, mark=mark):
            for row, n in enumerate(numbers, top):
                book["A"].cell(row, left, draw.choice([f"S{n}", DUTCH[n - 1], f"{DUTCH[n - 1]} (S{n})"]))
                setattr(book["A"].cell(row, left + gap), *mark)

        column = "ABCDEFGH"[left + gap - 1]
        expected = {f"vev.s{n}": (f"{column}{row}", 1e3) for row, n in enumerate(numbers, top)}
        assert mapped([["Bedragen in duizenden"]], change=lay_out) == expected


@pytest.fixture(scope="module")
def fund(example):
    """Zijlmans' fund: in millions, with S7 given as 5."""
    return example.with_name("simple.xlsx")


def test_the_proposal_is_corrected_and_then_fills_the_form(cli, fund, tmp_path):
    write(tmp_path / "form.xlsx", {"Staat 1 ": [["Staat 1"], ["S7", OPEN], ["S8", OPEN, OPEN]]})
    assert "2 cells fit" in cli("map", fund, "form.xlsx", "--out", "map.xlsx").out
    assert "exists already" in cli("map", fund, "form.xlsx", "--out", "map.xlsx").err
    fill = ("fill", fund, "form.xlsx", "--map", "map.xlsx", "--out", "filled.xlsx")
    assert "row 8, scale: is still open" in cli(*fill).err
    mapping = openpyxl.load_workbook("map.xlsx")
    mapping["Mapping"]["F8"] = 1000
    mapping.save("map.xlsx")
    result = cli(*fill)
    assert result.code == 0 and "left out, having no cell: vev.s8, provisions" in result.err
    assert "not used" not in result.err
    in_thousands = saved(by_amounts(unit=1000), tmp_path / "thousands.xlsx")
    for command, more in (("fill", ("--out", "other.xlsx")), ("compare", ())):
        refusal = cli(command, in_thousands, "form.xlsx", "--map", "map.xlsx", *more).err
        assert "made for a fund with amounts x EUR 1,000,000, and this one has x EUR 1,000;" in refusal
    page = openpyxl.load_workbook("filled.xlsx").active
    assert [page[cell].value for cell in ("B2", "B3", "C3")] == [5000, None, None]


def test_a_model_in_a_csv_is_mapped_and_compared(cli, fund, tmp_path):
    (tmp_path / "model.csv").write_text("Bedragen x 1.000;Bedrag;Toelichting\nS7;5000;ok\n")
    result = cli("map", fund, "model.csv", "--out", "map.xlsx", "--json").json
    assert result["for"] == "compare" and result["mapping"][0]["cell"] == "B2"
    assert "All 1 figures agree" in cli("compare", fund, "model.csv", "--map", "map.xlsx").out
    (tmp_path / "other.csv").write_text("a;1\n")
    assert "has no label such as" in cli("map", fund, "other.csv").err


@pytest.mark.parametrize(
    "title",
    [
        "Amounts in USD thousands",
        "Bedragen in honderdduizenden euro",
        "Bedragen x 100.000 euro",
        "Voor fondsen met meer dan € 100 miljoen vermogen",
        "Voor fondsen boven 1 miljard euro",
        "Bedragen in euro's, afgerond op duizendtallen",
    ],
)
def test_words_that_only_look_like_a_unit_give_no_scale(mapped, title):
    assert mapped([[title], ["Renterisico"]])["vev.s1"] == ("B2", None)


@pytest.mark.parametrize(
    ("title", "shown", "scale"),
    [("x € 1.000", "#,##0,", 1e6), ("in € mln", '#,##0.0,," m"', 1e6), ("in euro's", "#,##0,", None)],
)
def test_a_format_that_shows_thousands_holds_whole_euros(mapped, title, shown, scale):
    assert mapped([[title], ["Renterisico", (None, shown)]])["vev.s1"] == ("B2", scale)


@pytest.mark.parametrize("codes", [("010", "020", "100"), (10, 20, 30)])
def test_row_codes_without_a_heading_are_not_overwritten(mapped, codes):
    found = mapped([["x € 1.000"], *map(list, zip(DUTCH, codes, strict=False))])
    assert [found[f"vev.s{number}"][0] for number in (1, 2, 3)] == ["C2", "C3", "C4"]


def test_a_budget_is_not_the_figure(mapped):
    assert mapped([["x € 1.000", "Begroting", "Stand"], ["Renterisico"]])["vev.s1"][0] == "C2"


def test_equity_is_all_of_s2_only_if_property_has_no_row(mapped):
    assert "vev.s2" in mapped([["Renterisico"], ["Aandelenrisico"]])
    assert "vev.s2" not in mapped([["Renterisico"], ["Aandelenrisico"], ["Vastgoedrisico"]])
