"""Made-up exports in which a heading, a title or another column changes what a row means."""

import datetime
import math

import pytest

from pension_udfs import PF_SURVIVAL, PF_VALUE, SCR_S3, SCR_S5
from pension_udfs.cells.table import Table
from pension_udfs.errors import InputError
from pension_udfs.inputs.holdings.rows import read_holdings
from pension_udfs.inputs.members.rows import Census, count_members, member_header
from pension_udfs.inputs.printed.source import text_table
from pension_udfs.inputs.printed.tables import read_report
from pension_udfs.inputs.series.rows import read_curve

FLAT = [[1, 0.03], [50, 0.03]]


def rows(text):
    return [line.replace("EQ", "equity_developed").split(";") for line in text.split("|")]


@pytest.mark.parametrize(
    "export",
    [
        "class;Local Ccy;value|EQ;USD;100",
        "class;valuta;Marktwaarde;Marktwaarde in EUR|EQ;USD;120;100",
        "class;ccy;Market value;value (EUR);FX rate|EQ;USD;120;100;1.2",
        "class;ccy;Market value (base);FX rate|EQ;USD;100;1.2",
        "class;ccy;Local market value;Market value;FX rate|EQ;USD;120;100;1.2",
        "Datum;class;ccy;value|03-02-2021;EQ;USD;60|31-12-2024;EQ;USD;40",
        "name;class;ccy;value|Totaal kas;cash;USD;50|Totaal aandelen;EQ;USD;50",
        "name;class;ccy;value|A;EQ;USD;60|Total System Services;EQ;USD;40",
        "Long/Short;class;ccy;value|Long;cash;USD;300|Short;cash;USD;-200",
    ],
)
def test_a_hundred_euros_in_dollars_need_twenty(export):
    assert SCR_S3(rows(export)) == pytest.approx(20)


@pytest.mark.parametrize(
    ("export", "cause"),
    [
        ("class;Denominatie;value|EQ;USD;100", "'Denominatie' holds currencies"),
        ("class;FX;value|EQ;EUR;100|EQ;GBP;5|EQ;divers;5", "'FX' holds currencies"),
        ("class;ccy;Market value (USD)|EQ;USD;120", "is in USD"),
        ("class;ccy;Market value;Base market value|EQ;USD;120;100", "differ"),
        ("class;ccy;Marktwaarde;Wisselkoers|EQ;USD;120;1.2", "own currency"),
        ("name;class;value|A;EQ;60|B;EQ;40|Totaal aandelen;EQ;100", "row 4: 'Totaal aandelen' is the sum"),
        ("Fonds;class;value|Equity total;EQ;100|A;EQ;60|B;EQ;40", "row 2: 'Equity total' is the sum"),
        ("name;class;value|A;EQ;100|waarvan VS;EQ;60", "row 3: 'waarvan VS' is part"),
        ("Peildatum;class;value|29-09-2025;EQ;100|31-12-2025;EQ;100", "2025-09-29 to 2025-12-31"),
        ("Date;class;value|30-09-2025;EQ;100|31-12-2025;EQ;100", "rows of one date"),
        ("L/S;class;value|L;cash;200|S;cash;100", "row 3, value: is positive"),
        ("class;value;rating;Duration (maanden)|bonds;100;A;24", "not in years"),
    ],
)
def test_an_export_that_would_give_a_wrong_sum_is_refused(export, cause):
    with pytest.raises(InputError, match=cause):
        read_holdings(rows(export))


@pytest.mark.parametrize("export", ["Duration;OASD|bonds;100;A;5;2", "Effective duration|bonds;100;A;2"])
def test_custodians_durations(export):
    assert SCR_S5(rows(f"class;value;rating;{export}")) == pytest.approx(100 * 2 * 0.013)


def test_notes_on_thousands_and_on_government_bonds():
    table = Table("h", rows("Bedragen x 1.000|class;value;rating;duration|Staatsobligaties;100;AAA;10"))
    read_holdings(table)
    assert "says 'Bedragen x 1.000'" in table.notes[-2]
    assert "row 3: government bonds rated AAA" in table.notes[-1]


@pytest.mark.parametrize(
    "flows",
    [
        "Kwartaal;Bedrag|4;100",
        "Maand;Uitkering per maand|12;100",
        "Jaar;Kasstroom;Disconteringsfactor;Contante waarde;Cumulatief|1;100;0.97;97;100",
        "Year;Undiscounted cash flow|1;100",
    ],
)
def test_a_hundred_in_one_year(flows):
    assert PF_VALUE(FLAT, rows(flows)) == pytest.approx(100 / 1.03)


@pytest.mark.parametrize(
    ("flows", "cause"),
    [
        ("Jaar;Contante waarde|1;100", "before discounting"),
        ("Jaar;Maand;Bedrag|2026;6;100|2026;12;100|2027;6;100", "starts again"),
        ("Days;30;90|Amount;100;100", "years, quarters or months"),
        ("Jaar;Cumulatief|1;100|2;200", "before discounting"),
        ("Jaar;Bedrag (USD)|1;100", "for USD"),
        ("Dagen;Bedrag|30;100", "years, quarters or months"),
        ("Jaren (maandelijks);Bedrag|0.5;100", "just one of"),
        ("Uitkering per maand|100|100", "give a column of months"),
        ("Monthly cash flows|t;amount|1;100|2;100", "give a column of months"),
    ],
)
def test_amounts_that_are_not_yearly_payments_in_euros(flows, cause):
    with pytest.raises(InputError, match=cause):
        PF_VALUE(FLAT, rows(flows))


@pytest.mark.parametrize(
    ("curve", "cause"),
    [
        ("1-jaars forward rentes|Looptijd;Rente|1;0.03", "forward"),
        ("Semi-annual compounding|Tenor;Zero rate|1;0.03", "compounded annually"),
        ("Looptijd (dagen);Rente|30;0.03|90;0.03", "years, quarters or months"),
        ("Days;30;90|Rate;0.03;0.03", "years, quarters or months"),
        ("Looptijd;USD|1;0.04", "for USD"),
    ],
)
def test_other_curves_than_the_euros_zero_curve(curve, cause):
    with pytest.raises(InputError, match=cause):
        read_curve(rows(curve))


def test_what_a_curves_title_and_heading_say():
    table = Table("c", rows("RTS met ultimate forward rate, 30-11-2024|Looptijd;Rente (cont.)|1;0.03"))
    assert read_curve(table, date=datetime.date(2025, 12, 31)).rows()[0][1] == pytest.approx(math.exp(0.03) - 1)
    assert "its title has the date 2024-11-30" in table.notes[0]


def death_rate(age):
    return min(0.00002 * 1.1**age, 0.6)


def life_table(heading, figure):
    return [*rows(heading), *([age, figure(age)] for age in range(20, 121))]


@pytest.mark.parametrize(
    ("heading", "figure"),
    [
        ("leeftijd;qx (%)", lambda age: 100 * death_rate(age)),
        ("leeftijd;qx (%)", death_rate),
        ("Sterftekansen in procenten|leeftijd;mannen", lambda age: 100 * death_rate(age)),
        ("Sterftekansen per 1.000|leeftijd;mannen", lambda age: 1000 * death_rate(age)),
        ("Eenjarige overlevingskansen|leeftijd;mannen", lambda age: 1 - death_rate(age)),
        ("Sterftekansen na ervaringssterfte|leeftijd;mannen", death_rate),
    ],
)
def test_a_mortality_tables_title_gives_its_unit(heading, figure):
    assert PF_SURVIVAL(life_table(heading, figure), 65, 1) == pytest.approx(1 - death_rate(65))


@pytest.mark.parametrize("heading", ["Ervaringssterfte|leeftijd;mannen", "leeftijd;mannen"])
def test_experience_factors_are_no_death_rates(heading):
    with pytest.raises(InputError, match="factors"):
        PF_SURVIVAL(life_table(heading, lambda age: 0.4 + age / 200), 65, 1)


def test_years_of_birth_are_no_calendar_years():
    with pytest.raises(InputError, match="years of birth"):
        PF_SURVIVAL(rows("Sterftekansen per geboortejaar|leeftijd;1959;1960|99;0.4;0.3|100;1;1"), 99, 1, 2026)


def members(text):
    table = Table("m", rows(text))
    return count_members("m", member_header(table, Census()), table.filled(), Census(), table.style)


@pytest.mark.parametrize("title", ["Uitkeringen, bedragen per maand", "Bedragen x € 1.000"])
def test_a_member_files_title_with_another_unit(title):
    with pytest.raises(InputError, match="its title names another unit"):
        members(f"{title}|status;sex;age;OP|retired;m;65;1000")


def test_pensions_that_are_not_read_get_a_note():
    read = members(
        "Stand einde maand, 4e kwartaal|Naam;status;sex;age;OP;Latent PP;Bijzonder partnerpensioen;Datum overlijden"
        "|A;Ingegaan OP;m;65;1000;700;300;"
    )
    assert [list(sums[:3]) for sums in read.cohorts.values()] == [[1, 1000, 700]]
    assert read.notes[0] == "m: the payments take no account of 'Bijzonder partnerpensioen', 'Datum overlijden'"


@pytest.mark.parametrize(
    "layout", ["{1:>8}     {0:<34}{2:>8}", "| {0} | {1} | {2} |", "| **{0}** | **{1}** | **{2}** |"]
)
def test_a_year_on_each_side_of_the_labels_and_markdown(layout):
    table = rows(
        " ;2031;2030|S1 Renterisico;30;60|S3 Valutarisico;40;80|S6 Verzekeringstechniek;120;240|Totaal;130;260"
    )
    columns = read_report(text_table("\n".join(layout.format(*row) for row in table), "t")).columns
    assert [(column.heading, list(column.buffers.values())) for column in columns] == [
        ("2031", [30, 40, 120]),
        ("2030", [60, 80, 240]),
    ]


def test_two_halves_side_by_side_are_refused_for_that():
    with pytest.raises(InputError, match="give each its own line"):
        read_report(text_table("S1 Rente 30 60 S5 Krediet 10 20\nS3 Valuta 40 80 S10 Actief beheer 5 6", "t"))
