import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.files.opening import read_table
from pension_udfs.inputs.mortality.tables import read_mortality
from tests.inputs.saving import STYLES, assert_accounted, save, table_of

AGES = range(96, 101)


def alive(rates):
    return [100_000 * math.prod(1 - rate for rate in rates[:count]) + 1e-7 for count in range(len(rates))]


def down(*columns):
    return [list(row) for row in zip(AGES, *columns, strict=True)]


def soa(rates, name="Made-up Table - Male, ANB", content="Annuitant Mortality"):
    return [
        ["Table Name:", name],
        ["Table Identity:", 2019],
        ["Content Type:", content],
        ["Comments:", "Made up; over two\nlines, with a comma. Age 65."],
        [],
        ["Table # ", 1],
        ["Scaling Factor:", 0],
        ["Row, Column (if applicable)->id:", "Age"],
        ["Row, Column (if applicable)->MinScaleValue:", 96],
        [],
        ["Row\\Column", 1],
        *down(rates),
    ]


def by_sex(header, labels, men, women):
    return [header, *([label, *row] for label, rows in zip(labels, (men, women), strict=True) for row in rows)]


BOTH_SEXES = {
    "columns": lambda m, f: [["age", "female", "male", "total"], *down(f, m, m)],
    "qx and qy": lambda m, f: [["x", "qx", "qy"], *down(m, f)],
    "lx and ly": lambda m, f: [["leeftijd", "ly", "lx"], *down(alive(f), alive(m))],
    "survivors unnamed": lambda m, f: [["leeftijd", "mannen", "vrouwen"], *down(alive(m), alive(f))],
    "px": lambda m, f: [["age", "px male", "px female"], *down([1 - q for q in m], [1 - q for q in f])],
    "per mille": lambda m, f: [
        ["age", "male (per 1000)", "female 1000qx"],
        *down([round(1000 * q) for q in m], [round(1000 * q) for q in f]),
    ],
    "two headers": lambda m, f: [
        ["", "Vrouwen", "", "Mannen", ""],
        ["Leeftijd", "lx", "qx", "lx", "qx"],
        *down(alive(f), f, alive(m), m),
    ],
    "sex column": lambda m, f: by_sex(["gender", "x", "qx"], "FM", down(f), down(m)),
    "sex and years": lambda m, f: by_sex(["geslacht", "x", 2026, 2027], "MV", down(m, m), down(f, f)),
    "long": lambda m, f: [
        ["Year", "Sex", "Age", "mx", "qx", "lx", "Lx"],
        *(
            [year, sex, f"{age}{'+' * (age == 100)}", 0.4, q, 5, 4]
            for year in (2026, 2027)
            for sex, rates in (("male", m), ("female", f), ("total", m))
            for age, q in down(rates)
        ),
    ],
    "blocks": lambda m, f: [
        ["Vrouwen"],
        ["leeftijd", "kans"],
        *down(f),
        [],
        ["Mannen"],
        ["leeftijd", "kans"],
        *down(m),
    ],
}
RATES = st.lists(st.integers(1, 49), min_size=4, max_size=4).map(lambda rates: [q / 100 for q in rates] + [1.0])


def survival(rates):
    return approx([math.prod(1 - rate for rate in rates[:count]) for count in range(7)])


@pytest.mark.parametrize("layout", BOTH_SEXES)
@settings(max_examples=8)
@given(RATES, RATES, STYLES)
def test_a_table_reads_back_from_any_layout(tmp_path_factory, layout, men, women, style):
    path = tmp_path_factory.getbasetemp() / "mortality.csv"
    filled = save(path, BOTH_SEXES[layout](men, women), **style)
    table = read_table(path)
    for read, rates in zip(read_mortality(table), (men, women), strict=True):
        assert list(read.survival(96, 2026)[:7]) == survival(rates)
    assert_accounted(table.account, filled)


@settings(max_examples=15)
@given(RATES, STYLES)
def test_the_society_of_actuaries_form(tmp_path_factory, rates, style):
    path = tmp_path_factory.getbasetemp() / "t1.csv"
    filled = save(path, soa(rates), **style)
    table = read_table(path)
    assert list(read_mortality(table)[0].survival(96, None)[:7]) == survival(rates)
    assert table.account.read == len(AGES) and "the men's, serves men and women" in table.notes[-1]
    assert_accounted(table.account, filled)


MEN, WOMEN = [0.3, 0.4, 0.5, 0.6, 1], [0.2, 0.3, 0.4, 0.5, 1]
MAN = [["status", "sex", "age", "pension"], ["retired", "m", 96, 100]]


@pytest.mark.parametrize(
    ("women", "men"),
    [
        ([["age", "female"], *down(WOMEN)], [["age", "male"], *down(MEN)]),
        ([["GBV 2020"], ["x", "qx"], *down(WOMEN)], down(MEN)),
        (down(WOMEN), [["Sterftekansen mannen"], *down(MEN)]),
        ([["Tafel 2024", "vrouwen"], ["x", 2026], *down(WOMEN)], down(MEN)),
        ([["y", "qy"], *down(WOMEN)], [["x", "qx"], *down(MEN)]),
        (soa(WOMEN, "Made-up - Female"), soa(MEN)),
    ],
)
def test_a_tables_own_heading_goes_before_its_place(women, men):
    for tables in ((men, women), (women, men)):
        assert pf.PF_CASHFLOWS(MAN, *tables, timing="arrears")[0] == approx([1, 70])


def test_a_files_name_counts_where_it_has_no_heading(tmp_path):
    def first_rates(*files):
        tables = [table_of(tmp_path, f"age;{heading}\n99;{rate}\n100;1", name) for name, heading, rate in files]
        return [table.death_rates[0, 0] for table in read_mortality(*tables)]

    assert first_rates(("ag_v.csv", "qx", 0.2), ("ag_m.csv", "qx", 0.3)) == [0.3, 0.2]
    assert first_rates(("women.csv", "male", 0.3), ("men.csv", "female", 0.2)) == [0.3, 0.2]
    assert first_rates(("a.csv", "qx", 0.3), ("b.csv", "qx", 0.2)) == [0.3, 0.2]


def test_two_tables_of_one_sex_are_refused():
    with pytest.raises(InputError, match="both say that they are the women's"):
        read_mortality([["age", "female"], *down(WOMEN)], [["age", "vrouwen"], *down(MEN)])


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (soa([0.01] * 5, content="Projection Scale"), "not death rates"),
        ([*soa(MEN), ["Table # ", 2]], "second table"),
        ([["Row\\Column", 1, 2], *down(MEN, MEN)], "one column of death rates"),
        ([["age", "female"], ["n/a", 0.1], *down(MEN)], "row 2, age"),
        ([["age", "mx"], *down(MEN)], "one column of death rates"),
        ([["age", "lx"], *down([9, 8, 9, 5, 0])], "rises at age 98"),
        ([["age", "lx"], [60, 100], [61, 99]], "cut short"),
        ([["age", "male", "female"], *down(MEN, [None] * 5)], "female: is empty"),
        ([["sex", "age", "q"], ["M", 99, 0.5], ["X", 100, 1]], "'X' is not male or female"),
        (by_sex(["sex", "age", "q"], "MF", down(MEN), down(WOMEN)[:2] + down(WOMEN)[3:]), "age 98 is missing, female"),
        (by_sex(["geboortejaar", "age", "q"], (1930, 1931), down(MEN), down(MEN)), "years of birth"),
        ([[age, 0.015 if age < 90 else 0.001] for age in range(60, 106)], "fall at the highest ages"),
    ],
)
def test_a_table_in_doubt_is_refused(rows, words):
    with pytest.raises(InputError, match=words):
        read_mortality(rows)


def test_a_life_table_in_aligned_columns(tmp_path):
    title = (
        "Nowhere, Life tables (period 1x1), Females\tLast modified: 01 Jan 2024\n\n  Year  Age   mx   qx   lx   Lx\n"
    )
    rows = [f"  {year}   {age}   0.9   {q}   50   40\n" for year in (2025, 2026) for age, q in down(WOMEN)]
    women, _ = read_mortality(table_of(tmp_path, title + "".join(rows)))
    assert list(women.survival(96, 2025)[:7]) == survival(WOMEN)
