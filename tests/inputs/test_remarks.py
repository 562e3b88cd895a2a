"""One vocabulary of units, for members, cash flows, holdings and curves."""

import pytest

from pension_udfs import InputError
from pension_udfs.cells.table import Table
from pension_udfs.inputs.holdings.rows import read_holdings
from pension_udfs.inputs.members.rows import Census, read_members
from pension_udfs.inputs.series.rows import read_curve, read_flows

SCALES = [
    "Bedragen in € 1.000",
    "Bedragen in duizendtallen",
    "Bedragen * 1.000",
    "€'000",
    "Bedragen in centen",
    "Bedragen in miljoenen",
    "x1000",
    "x1.000",
    "k€",
    "kEUR",
    "in eurocenten",
    "Bedragen in EUR 000",
    "Bedragen x € 1 mln",
    "000s",
    "dzd",
    "Amounts in thousands",
    "EUR m",
    "Bedragen (€ 1.000)",
    "Eenheid: 1000",
    "x 1.000.000",
    "in 1.000 euro",
    "x 100",
]
OTHER_UNITS = [
    "Maandelijkse bedragen",
    "Pensioenen op maandbasis",
    "Bedragen in € per mnd",
    "Bedragen p/m",
    "Uitkering maandelijks",
    "Bedragen per 4 weken",
    "Monthly pensions",
    "Maandelijkse pensioenbedragen",
    "EUR/maand",
    "Bedragen p.m.",
    "Bedragen per maand (31-12-2025)",
    "Kwartaalbedragen",
    "Bedragen per periode (4 weken)",
    "Bedragen per periode van vier weken",
    "Bedragen zoals maandelijks uitbetaald",
    "Pensioen en salaris per maand",
    "Bedragen in USD",
    "in USD",
    "Bedragen in guldens",
    "Eenheid;1000",
    ";;;per maand",
]
HARMLESS = [
    "Maandrapportage december 2025",
    "Maandelijkse rapportage pensioenen",
    "Deelnemersbestand per maandeinde",
    "Pensioenen per kwartaal 4 2025",
    "Steekproef van 1.000 deelnemers",
    "Pensioenen boven € 1.000",
    "Bedragen afgerond op centen",
    "Bedragen in euro's per jaar",
    "Jaarbedragen, maandelijks uitbetaald",
    "Postbus 1000, Centraal Beheer",
    "Pensioenen, opgesteld door P.M. Jansen",
    "Pensioenfonds CAD Systems",
    "Bedragen in euro m.i.v. 2025",
    "Pensioenleeftijd in jr/mnd",
    "Vermogen 500 miljoen",
    "Monthly pension report",
    "Pensioenen worden maandelijks uitbetaald",
    "Jaarbedragen (12 x maandbedrag)",
    "Salaris per maand",
    "Premie per maand",
]
MEMBERS = ["status;sex;age;pension", "retired;m;70;2000"]


def table(*lines):
    return Table("t", [line.split(";") for line in lines])


@pytest.mark.parametrize("words", [*SCALES, *OTHER_UNITS])
def test_members_in_another_unit_are_refused(words):
    for lines in ([words, *MEMBERS], [*MEMBERS, words], [MEMBERS[0], words, MEMBERS[1]]):
        with pytest.raises(InputError, match="names another unit than euros a year"):
            read_members(table(*lines), Census())


@pytest.mark.parametrize("words", HARMLESS)
def test_other_remarks_do_not_stand_in_the_way(words):
    (sums,) = read_members(table(words, *MEMBERS, f"Toelichting: {words}"), Census()).values()
    assert sums[1] == 2000


@pytest.mark.parametrize("words", SCALES)
def test_holdings_and_cash_flows_note_the_same_scales(words):
    for read, lines in (
        (read_holdings, ["class;value", "cash;5"]),
        (lambda flows: read_flows(flows, "t"), ["year;amount", "1;5"]),
    ):
        for scaled in (table(f"Fonds X ({words})", *lines), table(*lines, f"* ({words})")):
            read(scaled)
            assert any(note.endswith("taken as they stand") for note in scaled.notes)


def test_cash_flows_know_the_same_periods():
    with pytest.raises(InputError, match="give a column of months"):
        read_flows(table("Kasstromen op maandbasis", "periode;bedrag", "1;5", "2;5"), "t")


@pytest.mark.parametrize(
    "layout",
    [
        "jaar;rente (%)|1;0,00|2;0,09",
        "Rente in procenten|jaar;rente|1;0,00|2;0,09",
        "jaar;rente|1;0,00|2;0,09|Bron: DNB, in %",
        "rente in %;1y;2y|31-12-2025;0,00;0,09",
    ],
)
def test_small_rates_that_are_called_percentages_are_in_doubt(layout):
    with pytest.raises(InputError, match=r"says '.*', but its rates are as small as fractions; give --rates"):
        read_curve(table(*layout.split("|")), rates="auto")
    assert read_curve(table(*layout.split("|")), rates="percent").rows()[1] == [2, pytest.approx(0.0009)]


@pytest.mark.parametrize(
    ("layout", "rate"),
    [
        ("jaar;rente (%)|1;0,09%", 0.0009),
        ("jaar;rente (%)|1;2,5", 0.025),
        ("jaar;rente (%)|1;0,00", 0),
        ("UFR van 3,3 %|jaar;rente|1;0,03", 0.03),
        ("jaar;zero rate;forward (%)|1;0,03;3,0", 0.03),
    ],
)
def test_rates_that_are_certain_need_no_answer(layout, rate):
    assert read_curve(table(*layout.split("|")), rates="auto").rows() == [[1, pytest.approx(rate)]]


def test_a_spreadsheets_percentages_are_fractions_under_any_heading():
    """A cell that shows 3.368% holds 0.03368."""
    assert read_curve([["jaar", "Rente (%)"], [1, 0.03368]], rates="auto").rows() == [[1, 0.03368]]
