import csv
import datetime
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.cells.table import Table
from pension_udfs.files.opening import read_table
from pension_udfs.inputs.holdings.rows import read_holdings
from pension_udfs.inputs.series.rows import read_curve, read_flows
from tests.support.funds import CURVE, FLOWS, GIVEN, HOLDINGS

DUTCH = """Beleggingen per 31-12-2025 (verzonnen)

Valuta;Omschrijving;MARKTWAARDE (EUR);Categorie;Afdekking %;Rating;Duratie;ISIN
usd;Total Return Fund;1.250,5;Aandelen ontwikkelde markten;50;-;-;X

EUR;Staat;\u20ac 2.000;Obligaties;;Aa2;7,5;Y
;Totaal;3.250,5;;;;;
Bron: verzonnen
"""


def test_a_dutch_holdings_table():
    equity, bond = read_holdings(DUTCH)
    assert equity[:4] == ("equity_developed", 1250.5, "USD", 0.5) and equity.name == "Total Return Fund"
    assert (bond.value, bond.rating, bond.duration) == (2000, "AA", 7.5)


@given(
    st.permutations(range(7)),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    st.booleans(),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_a_table_gives_the_same_result_however_it_is_saved(
    tmp_path_factory, order, separator, encoding, comma, newline
):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator=newline)
    writer.writerows([["Belegg\u00efngen"], []])
    for row in HOLDINGS:
        writer.writerow(
            ["" if row[i] is None else str(row[i]).replace(".", "," if comma else ".").upper() for i in order]
        )
    path = tmp_path_factory.getbasetemp() / "holdings.csv"
    path.write_bytes(text.getvalue().encode(encoding))
    assert pf.SCR_VEV(read_table(path), CURVE, FLOWS, None, GIVEN) == approx(269.8428, abs=1e-4)


def changed(row, column, value):
    rows = [list(cells) for cells in HOLDINGS]
    rows[row - 1][HOLDINGS[0].index(column)] = value
    return rows


@pytest.mark.parametrize(
    ("row", "column", "value", "message"),
    [
        (9, "rating", "AB", "holdings, row 9, rating: 'AB' is not a rating"),
        (9, "rating", None, "holdings, row 9, rating: is empty"),
        (9, "duration", "-", "holdings, row 9, duration: is empty"),
        (2, "value", None, "holdings, row 2, value: is empty"),
        (2, "currency", None, "holdings, row 2, currency: is empty"),
        (2, "hedge", 50, "for 50% write 0.5"),
        (3, "hedge", "#N/A", "holdings, row 3, hedge: holds the Excel error #N/A"),
        (2, "duration", 5, "only bonds"),
        (1, "hedge", "hegde", "meant as 'hedge'"),
        (1, "hedge", "value", "both mean 'value'"),
    ],
)
def test_a_refusal_names_the_place_and_the_cause(row, column, value, message):
    with pytest.raises(InputError, match=message):
        pf.SCR_VEV(changed(row, column, value), CURVE, FLOWS)


def test_all_bad_rows_are_reported_at_once():
    with pytest.raises(InputError) as error:
        read_holdings([["class", "value"], *[["cash", "x"]] * 25])
    assert len(str(error.value).splitlines()) == 21 and "25 problems in all" in str(error.value)


@pytest.mark.parametrize(
    "buffers",
    [
        [3, 0, 4, 0, 0, 0, 0, 0, 0, 0],
        np.array([[3, 0, 4, 0, 0, 0, 0, 0, 0, 0]]),
        {"S3": 4, "s1": 3},
        [["Risico", "Bedrag"], ["Valutarisico", "4"], [None, None], ["Renterisico (S1)", 3], ["Totaal", 7]],
        [["S1", "S3"], [3, 4]],
        [["S1", "Renterisico", 3], ["S3", "Valutarisico", 4]],
        "Interest rate risk\t3\nCurrency risk\t4,0\n",
    ],
)
def test_forms_of_buffers(buffers):
    assert pf.SCR_PF(buffers) == approx(5)


@pytest.mark.parametrize(
    ("buffers", "words"),
    [
        ([1] * 9, "9 values without labels"),
        ([1, 1, 1, None, *[1] * 6], "row 4: is empty"),
        ([["S1", 1], ["S2", None]], "row 2, S2: is empty"),
        ([["S1", 1], ["S2", "veel"]], "row 2"),
        ([["S1", 1], ["S2", "veel"], ["S3", 1]], "row 2"),
        ([["S1", 1], ["Inflatie", 2]], "'Inflatie' is not one of the risks"),
        ([["Inflatie", 2], ["S1", 1]], "'Inflatie' is not one of the risks"),
        ([["Inflatie", 2]], "not one of the risks|no row"),
        ([["S1", 1], ["S11", 2]], "'S11' is not one"),
        ([["S1", 1], ["#N/A", 2]], "row 2"),
        ([["S1", 1], ["renterisico", 2]], "rows 1 and 2"),
        ([["S1 Valutarisico", 1]], "number of one risk and the name of another"),
        ([["S1", -1]], "0 or more"),
        ([["S1", 1, 2]], "more than one amount"),
        ([["S1", "4%"], ["S2", 300]], "percentages and amounts"),
        ([["S2", 1], ["Vastgoedrisico", 1]], "inside S2"),
    ],
)
def test_doubtful_buffers_are_refused(buffers, words):
    with pytest.raises(InputError, match=words):
        pf.SCR_PF(buffers)


@pytest.mark.parametrize("given", [[["S6", "veel"]], [["S66", 3]], [["S2", "-"]], 30, [["S6", "#N/A"]], "S6"])
def test_a_given_amount_is_never_dropped(given):
    with pytest.raises(InputError, match="given"):
        pf.SCR_VEV(HOLDINGS, CURVE, FLOWS, None, given)


@pytest.mark.parametrize(
    "regime",
    [
        "ftk2016",
        [["s2.emergin", 0.3]],
        [["s2.emerging", 40]],
        [["s2.emerging", "#N/A"]],
        [["ftk2007"], ["sa2006"]],
        [["ftk207", None], ["s2.emerging", 0.3]],
    ],
)
def test_a_doubtful_regime_is_refused(regime):
    with pytest.raises(InputError, match="regime"):
        pf.SCR_S2(1, 1, 1, 0, regime)


@pytest.mark.parametrize(
    "curve",
    [
        [-0.005, 0.032],
        [["Looptijd", "Rente"], ["2 jaar", "3,2%"], ["1y", "-0,5%"]],
        [["rate", "maturity"], [-0.005, 1], [0.032, 2]],
        [["years", "30-11-2025", datetime.date(2025, 12, 31)], [1, 0.01, -0.005], [2, 0.01, 0.032]],
        [["years", 45991.0, 46022.0], [1, 0.01, -0.005], [2, 0.01, 0.032]],
        [
            ["datum", "looptijd", "rente"],
            ["30-11-2025", 1, 0.01],
            ["31-12-2025", 1, -0.005],
            ["31-12-2025", "24m", 0.032],
        ],
    ],
)
def test_forms_of_curves(curve):
    assert np.array(pf.PF_CURVE(curve, "31-12-2025")) == approx(np.array([[1, -0.005], [2, 0.032]]))


def test_the_unit_of_rates_is_told_from_their_size_or_asked():
    table = Table("curve", [[1, "3.368"], [2, "3.5"]])
    assert read_curve(table, rates="auto").rates == approx([0.03368, 0.035])
    assert "percentages" in table.notes[0]
    for rates in ([0.03, 3.2, 0.03], [0.2, 0.2]):
        with pytest.raises(InputError, match="--rates"):
            read_curve(rates, rates="auto")


@pytest.mark.parametrize(
    ("curve", "words"),
    [
        ([[1, 3.2]], "write 0.032"),
        ([[1, 0.01], [1, 0.02]], "rows 1 and 2"),
        ([[1, 0.01], [2, None]], "row 2: is empty"),
        ([[1, None], [2, None]], "row 1: is empty"),
        ([0.01, None, 0.02], "row 2: is empty"),
        ([None, 0.01, 0.02], "row 1: is empty"),
        (["x", 0.01, 0.02], "row 1"),
        ([[1, 0.01, 0.02]], "3 columns"),
        ([["years", "a", "b"], [None, 0.01, 0.02]], "no years"),
        ([["years", "2025-11-30", "2025-12-31"], [1, 0.01, 0.02]], "several dates"),
    ],
)
def test_doubtful_curves_are_refused(curve, words):
    with pytest.raises(InputError, match=words):
        pf.SCR_S1(curve, [1])


def test_dnb_curves(shared):
    table = read_table(shared / "data" / "dnb_curves_2026.csv")
    for date in ("2026-09-30", "2026-10-31"):
        published = pf.PF_CURVE(table, date)
        assert np.array(pf.PF_CURVE(published[:50], extend=True)[:100]) == approx(np.array(published), abs=1e-5)
    assert read_curve(read_table(shared / "data" / "dnb_curve_2021-01.csv"), rates="auto").rates[0] == -0.00556


@given(
    st.lists(
        st.tuples(st.integers(0, 150), st.floats(-1e12, 1e12)), min_size=1, max_size=20, unique_by=lambda row: row[0]
    )
)
def test_the_fast_path_for_flows_equals_the_plain_one(rows):
    rows.sort()
    assert (
        read_flows(rows, "x").rows()
        == read_flows([["years", "amount"], *rows], "x").rows()
        == [list(row) for row in rows]
    )


def test_the_fast_path_lets_no_error_or_truth_value_through():
    for cell in (-2146826246, True, float("nan")):
        with pytest.raises(InputError, match="row 2"):
            read_flows([[1, 5.0], [2, cell]], "x")


def test_one_column_with_decimal_commas_is_not_taken_for_two(tmp_path):
    path = tmp_path / "flows.csv"
    path.write_text("40,5\n41,25\n39,1\n")
    with pytest.raises(InputError, match="--decimal"):
        read_table(path)
    assert read_flows(read_table(path, "comma"), "x").rows() == [[1, 40.5], [2, 41.25], [3, 39.1]]
    path.write_text("1,40\n2,41\n3,39\n")
    assert read_flows(read_table(path), "x").rows() == [[1, 40], [2, 41], [3, 39]]
