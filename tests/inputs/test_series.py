import datetime
import math

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.cells.terms import years_between
from pension_udfs.files.opening import read_table
from pension_udfs.inputs.series.rows import read_curve, read_flows
from tests.inputs.saving import STYLES, assert_accounted, save, table_of

DATE, DAY, OTHER_DAY = datetime.date(2025, 12, 31), "2025-12-31", "2025-12-30"


def eiopa(points):
    codes = [f"{code}_31_12_2025_SWP_LLP_20_EXT_40_UFR_3.30" for code in ("AT", "EUR", "US")]
    parameters = {"Coupon_freq": 1, "LLP": 20, "Convergence": 40, "UFR": 3.3, "alpha": 0.11, "CRA": 10, "VA": ""}
    return [
        ["", "Main menu", "Austria", "Euro", "United States"],
        ["", "", *codes],
        *(["", name, *[value] * 3] for name, value in parameters.items()),
        *(["", years, 0.05, rate, 0.06] for years, rate in points),
    ]


def observations(points, model="X"):
    return [
        ["KEY", "FREQ", "CURRENCY", "TIME_PERIOD", "OBS_VALUE", "TITLE", "UNIT_MULT"],
        [f"YC.B.U2.{model}.BETA0", "B", "EUR", DAY, 1.25, "Made up, beta 0", 0],
        *(
            [
                f"YC.B.U2.{model}.{kind}_{years}Y",
                "B",
                "EUR",
                day,
                rate if (kind, day) == ("SR", DAY) else 0.07,
                "a, b",
                0,
            ]
            for kind in ("IF", "SR")
            for years, rate in points
            for day in (OTHER_DAY, DAY)
        ),
    ]


# Each gives the rows, and how many of them hold the curve.
CURVES = {
    "pairs": lambda p: ([["Looptijd", "Rente"], *p], len(p)),
    "units": lambda p: ([["rate", "tenor"], *([rate, f"{years} jaar"] for years, rate in p)], len(p)),
    "months": lambda p: ([["Looptijd (maanden)", "Rente"], *([12 * years, rate] for years, rate in p)], len(p)),
    "title only": lambda p: ([["Rente per 31-12-2025"], *p], len(p)),
    "year 0": lambda p: ([["year", "zero_spot"], [0, 0], *p], len(p)),
    "settings above": lambda p: ([["UFR", 0.033], ["Peildatum", DAY], ["Looptijd", "Rente"], *p], len(p)),
    "header again": lambda p: ([["years", "rate"], p[0], ["years", "rate"], *p[1:]], len(p)),
    "currencies": lambda p: ([["Maturity", "Dollar", "Euro"], *([y, 0.05, r] for y, r in p)], len(p)),
    "currency rows": lambda p: (
        [["ccy", "term", "rate"], *(["USD", y, 0.05] for y, _ in p), *(["EUR", *point] for point in p)],
        len(p),
    ),
    "beside forwards": lambda p: (
        [["t", "forward rate", "zero rate", "discount factor"], *([y, 0.05, r, 0.9] for y, r in p)],
        len(p),
    ),
    "dates across": lambda p: ([["years", OTHER_DAY, DAY], *([y, 0.05, r] for y, r in p)], len(p)),
    "long": lambda p: (
        [["Periode", "Looptijd in jaren", "waarde"], *([DAY, *x] for x in p), *([OTHER_DAY, y, 0.05] for y, _ in p)],
        len(p),
    ),
    "eiopa": lambda p: (eiopa(p), len(p)),
    "ecb list": lambda p: (observations(p), len(p)),
    "ecb across": lambda p: (
        [
            ["DATE", "TIME PERIOD", "Instantaneous forward, 1-year (IF_1Y)", *(f"spot (SR_{y}Y)" for y, _ in p)],
            [DAY, "31 Dec 2025", 0.05, *(rate for _, rate in p)],
            [OTHER_DAY, "30 Dec 2025", 0.05, *[0.05] * len(p)],
        ],
        1,
    ),
    "numbers across": lambda p: ([["Datum", *(y for y, _ in p)], [DAY, *(r for _, r in p)]], 1),
    "one row": lambda p: ([["Looptijd", *(y for y, _ in p)], ["Rente", *(r for _, r in p)]], 1),
}
FLOWS = {
    "pairs": lambda p: [["Jaar", "Uitkering"], *p],
    "total": lambda p: [["years", "amount"], *p, ["Totaal", round(sum(a for _, a in p), 2)]],
    "dates": lambda p: [["Betaaldatum", "Bedrag"], *([f"31-12-{2025 + y}", a] for y, a in p)],
    "a year": lambda p: [["Pensioen per jaar", "t"], *([a, y] for y, a in p), ["De cijfers zijn voorlopig."]],
    "row numbers": lambda p: [["", "years", "amount"], *([n, *point] for n, point in enumerate(p))],
    "dates last": lambda p: [["amount", "payment date"], *([a, f"{2025 + y}-12-31"] for y, a in p)],
    "day numbers": lambda p: [
        ["date", "amount"],
        *([(datetime.date(2025 + y, 12, 31) - datetime.date(1899, 12, 30)).days, a] for y, a in p),
    ],
    "dates and years": lambda p: [["date", "t", "amount"], *([f"31-12-{2025 + y}", y, a] for y, a in p)],
    "calendar and t": lambda p: [["Kalenderjaar", "t", "Kasstroom"], *([2025 + y, y, a] for y, a in p)],
    "calendar and dates": lambda p: [["Jaar", "Datum", "Bedrag"], *([2025 + y, f"31-12-{2025 + y}", a] for y, a in p)],
    "parts": lambda p: [["Jaar", "OP", "PP", "Totaal"], *([y, round(a - 1, 2), 1, a] for y, a in p)],
}


def points(values):
    return st.dictionaries(st.integers(1, 12), values, min_size=2, max_size=5).map(
        lambda found: [list(point) for point in sorted(found.items())]
    )


@pytest.mark.parametrize("layout", CURVES)
@settings(max_examples=8)
@given(points(st.integers(-90, 600).map(lambda n: n / 10_000)), STYLES)
def test_a_curve_reads_back_from_any_layout(tmp_path_factory, layout, curve, style):
    path = tmp_path_factory.getbasetemp() / "curve.csv"
    rows, holding = CURVES[layout](curve)
    filled = save(path, rows, **style)
    table = read_table(path)
    assert read_curve(table, date=DATE).rows() == curve
    assert table.account.read == holding
    assert_accounted(table.account, filled)


@pytest.mark.parametrize("layout", FLOWS)
@settings(max_examples=8)
@given(points(st.integers(-(10**7), 10**9).map(lambda n: n / 100)), STYLES)
def test_flows_read_back_from_any_layout(tmp_path_factory, layout, flows, style):
    path = tmp_path_factory.getbasetemp() / "flows.csv"
    filled = save(path, FLOWS[layout](flows), **style)
    table = read_table(path)
    assert read_flows(table, "flows", DATE).rows() == flows
    assert table.account.read == len(flows) and not any("add up" in note for note in table.notes)
    assert_accounted(table.account, filled)


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize(
    "text", ["year,amount\n1,\n2,\n3,", "1,\n2,\n3,", "year,amount\n1\n2", "a,b\n,5\n,6", "year\n1\n2"]
)
def test_an_empty_column_never_turns_the_other_into_values(tmp_path, text, separator):
    with pytest.raises(InputError, match=r"no values|no years|is empty"):
        read_flows(table_of(tmp_path, text.replace(",", separator)), "flows")
    with pytest.raises(InputError, match=r"no values|no years|is empty"):
        read_curve(table_of(tmp_path, text.replace(",", separator)), rates="auto")


def test_a_header_shows_that_a_comma_separates_columns(tmp_path):
    (tmp_path / "a.csv").write_text("year,amount\n5,100\n10,200\n")
    for decimal in (None, "comma"):
        assert read_flows(read_table(tmp_path / "a.csv", decimal), "x").rows() == [[5, 100], [10, 200]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("date,short,long\n2025-12-30,2.01,2.91\n2025-12-31,2.02,2.92", "no column is headed as years"),
        ("date,rate\n2025-12-31,2.02", "no column is headed as years"),
        ("Euro,Dollar\n2.1,3.9\n2.2,3.8", "no column is headed as years"),
        ("years,forward rate\n1,2.1\n2,2.2", "does not hold zero rates"),
        ("date,par 1Y,par 2Y\n2025-12-31,2.1,2.2", "forward or par rates"),
        ("years,Dollar,Pound\n1,2.1,2.2", "keep the one that is meant"),
        ("date,1Y,2Y\n2025-12-30,2.1,2.2", "no values for 2025-12-31"),
        ("date,1Y,2Y\n2025-12-31,2.1,", "row 2: is empty"),
        ("date,1Y,2Y\n2025-12-31,2.1,2.2\n2025-12-31,2.3,2.4", "stands in rows 2 and 3"),
        ("years,1,2\nlow,2.1,2.2\nhigh,2.3,2.4", "one row of values"),
        ("years,factor\n1,0.98\n2,0.96\n3,0.93", "look like discount factors"),
        ("years,rate (bp)\n1,21\n2,22", "does not hold zero rates"),
        ("1\n2\n3\n4", "has years, but no values"),
    ],
)
def test_a_curve_in_doubt_is_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read_curve(table_of(tmp_path, text), date=DATE, rates="auto")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("date;amount\n30-12-2025;5", "before the valuation date"),
        ("date;amount\n31-12-2026;\n31-12-2027;5", "row 2: is empty"),
        ("date;amount\n31-12-2026;n/a\n31-12-2027;5", "row 2: 'n/a' is not a number"),
        ("31-12-2026;n/a\n31-12-2027;5", "row 1: 'n/a' is not a number"),
        ("year;amount\n1 or 2;unknown\n3;5", "row 2, years"),
        ("amount\nnot known\n5\n6", "row 2: 'not known' is not a number"),
        ("year;amount\n2026;5\n2027;6", "does not say when in that year"),
        ("date;31-12-2026;31-12-2027\namount;100;90", "no column is headed as years"),
        ("year;a;b;total\n1;5;6;20", "not the sum"),
        ("year;amount;currency\n1;5;EUR\n2;5;USD", "row 3, currency: is not the euro"),
    ],
)
def test_flows_in_doubt_are_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read_flows(table_of(tmp_path, text), "flows", DATE)


def test_a_blank_in_one_row_of_years_does_not_shift_the_rest():
    assert read_flows([[5, 6, 7, 8, None]], "x").rows() == [[1, 5], [2, 6], [3, 7], [4, 8]]
    with pytest.raises(InputError, match="is empty"):
        read_flows([[5, 6, None, 7, 8]], "x")


def test_flows_tell_what_could_mislead(tmp_path):
    table = table_of(tmp_path, "jaar;bedrag (x 1.000)\n1;100\n1;50\nTotaal;250")
    read_flows(table, "flows")
    for words in ("add up to 150.00", "amounts are added", "taken as they stand", "row 4 (total)"):
        assert any(words in note for note in table.report())


@pytest.mark.parametrize(
    ("start", "end", "years"),
    [
        ("2025-12-31", "2028-12-31", 3),
        ("2025-12-31", "2026-06-30", 0.5),
        ("2026-06-30", "2026-12-31", 0.5),
        ("2024-02-29", "2025-02-28", 1),
        ("2025-12-31", "2026-01-15", 15 / 31 / 12),
        ("2025-01-30", "2025-03-01", (1 + 1 / 30) / 12),
    ],
)
def test_years_between_dates(start, end, years):
    assert years_between(*map(datetime.date.fromisoformat, (start, end))) == approx(years)


def test_an_amount_that_could_be_a_day_number_does_not_make_its_row_a_header():
    rows = [["datum", "bedrag", "opmerking"], ["31-12-2026", 46000, "eerste jaar"], ["31-12-2027", 45000, None]]
    assert read_flows(rows, "x", DATE).rows() == [[1, 46000], [2, 45000]]


def test_dated_flows_in_a_worksheet_function():
    flows = [[datetime.datetime(2026, 12, 31), 103], [datetime.datetime(2027, 6, 30), 50]]
    assert pf.PF_VALUE([0.03], flows, DAY) == approx(100 + 50 / 1.03**1.5)
    with pytest.raises(InputError, match="valuation date"):
        pf.PF_VALUE([0.03], flows)


def test_continuous_rates_give_the_same_discount_factors():
    rows = observations([[1, 2.0], [10, 3.0]], model="SV_C_YM")
    assert pf.PF_VALUE(pf.PF_CURVE(rows, DAY, "percent"), [[10, 1]]) == approx(math.exp(-0.3))
    assert pf.PF_CURVE(rows, DAY, "percent", compounding="annual") == [[1, 0.02], [10, 0.03]]
    assert np.array(pf.PF_CURVE([[2, 0.03]], compounding="continuous")) == approx(np.array([[2, math.exp(0.03) - 1]]))


def test_eiopas_workbook_from_the_command_line(cli, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Main menu"])
    for title, rate in (("RFR_spot_with_VA", 0.05), ("RFR_spot_no_VA", 0.02)):
        sheet = book.create_sheet(title)
        for row in [[], *eiopa([[1, rate], [2, rate]])]:
            sheet.append(row)
    book.save(tmp_path / "rfr.xlsx")
    (tmp_path / "m.csv").write_text("status,sex,age,pension\nretired,m,99,102\n")
    (tmp_path / "q.csv").write_text("age,q\n99,0.5\n100,1\n")
    command = ("cashflows", "m.csv", "--mortality", "q.csv", "--curve", "rfr.xlsx", "--timing", "arrears", "--json")
    result = cli(*command).json
    assert result["provisions"] == approx(50)
    assert all(any(words in note for note in result["notes"]) for words in ("RFR_spot_no_VA", "column 'Euro'", DAY))
    assert "has no values for 2025-11-30" in cli(*command, "--date", "30-11-2025").err


@pytest.mark.parametrize(("read", "other"), [(read_curve, "forward"), (read_flows, "PV")])
def test_a_column_without_a_heading_is_not_taken_for_being_left_over(read, other):
    rows = [["years", other, None], [1, 0.02, 0.01], [2, 0.03, 0.02]]
    with pytest.raises(InputError, match="give the one that is meant a heading"):
        read(rows, "table")
