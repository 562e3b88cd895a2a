"""Member files in which a heading, another column or a label changes what the rows mean."""

import datetime

import pytest

from pension_udfs import InputError
from pension_udfs.inputs.members import blocks, files
from pension_udfs.inputs.members.rows import Census

CENSUS = Census(datetime.date(2025, 12, 31))
MEMBER = {
    "Naam": "Jansen",
    "Status": "Gepensioneerd",
    "Geslacht": "M",
    "Geboortedatum": "01-12-1955",  # 70 years and a month
    "Pensioenleeftijd": "67",
    "Ouderdomspensioen": "1000",
    "Partnerpensioen": "0",
}
HEADER, ROW = ";".join(MEMBER), ";".join(MEMBER.values())


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Both in columns and row by row, which must agree. All but the first rows lie outside the sampled head."""
    monkeypatch.setattr(files, "HEAD_ROWS", 3)
    monkeypatch.setattr(blocks, "BLOCK_BYTES", 200)
    path = tmp_path / "m.csv"

    def outcome(fast):
        with monkeypatch.context() as patch:
            if fast:
                patch.setattr(files, "count_members", None)
            try:
                members = files.read_member_file(path, CENSUS, fast=fast)
            except InputError as error:
                return str(error)
        sums = {cohort.age: list(sums[:2]) for cohort, sums in members.cohorts.items()}
        return sums, [note.removeprefix(str(path)) for note in members.notes[:-1]]

    def both_ways(*lines):
        path.write_text("\n".join([*lines, ""]), "utf-8")
        result = outcome(True)
        assert result == outcome(False)
        if isinstance(result, str):
            raise InputError(result)
        return result

    return both_ways


def headed(heading):
    column = heading.split()[0]
    return ";".join(heading if name == column else name for name in MEMBER)


@pytest.mark.parametrize(
    "unit", ["(x1000)", "(x1.000)", "(k€)", "(centen)", "(USD)", "[$]", "$", "(p.mnd)", "('000)", "(mndbedrag)"]
)
def test_a_heading_with_another_unit_is_refused(read, unit):
    with pytest.raises(InputError, match="old_age_pension: its heading names another unit"):
        read(headed(f"Ouderdomspensioen {unit}"), ROW)


@pytest.mark.parametrize(
    "heading",
    [
        *(f"Ouderdomspensioen ({words})" for words in ("te bereiken", "netto", "%", "opbouw 2025", "2040", "partner")),
        *("Partnerpensioen (risicobasis)", "Partnerpensioen %", "Status (vorig jaar)", "Geboortedatum (mm-dd-yyyy)"),
        "Pensioenleeftijd (maanden)",
    ],
)
def test_unknown_words_in_brackets_are_refused(read, heading):
    with pytest.raises(InputError, match="may mean something else"):
        read(headed(heading), ROW)


@pytest.mark.parametrize(
    "heading",
    [
        *(f"Ouderdomspensioen ({words})" for words in ("€", "EUR per jaar", "bruto, p/j", "OP", "opgebouwd", "*", "1")),
        *("Ouderdomspensioen (per 31-12-2025)", "Ouderdomspensioen (2025-12-31) [€]", "Partnerpensioen (70% van OP)"),
        *("Geslacht (m/v)", "Geslacht (M = man, V = vrouw)", "Status (actief/slaper/partner)", "Status (A/S/G)"),
        *("Geboortedatum (dd-mm-jjjj)", "Geboortedatum (YYYYMMDD)", "Geboortedatum (deelnemer)"),
        *("Pensioenleeftijd (in jaren)", "Naam (wat dan ook)"),
    ],
)
def test_harmless_words_in_brackets_pass(read, heading):
    assert read(headed(heading), ROW) == ({70: [1, 1000]}, [])


def test_an_age_in_the_pensions_heading_gets_a_note(read):
    assert "whatever age its heading names" in read(headed("Ouderdomspensioen (68)"), ROW)[1][0]


def test_the_partners_birth_date_is_not_the_members(read):
    sums, notes = read("Status;Geslacht;Leeftijd;Geboortedatum (partner);OP", "Gepensioneerd;M;80;01-02-1955;1000")
    assert (sums, notes) == ({80: [1, 1000]}, [": the payments take no account of 'Geboortedatum (partner)'"])
    with pytest.raises(InputError, match="no column 'age' or 'birth_date'"):
        read(headed("Geboortedatum (partner)"), ROW)


@pytest.mark.parametrize("heading", ["Aantal (kinderen)", "Aantal (jaren)", "Leeftijd (bij indiensttreding)"])
def test_a_column_that_is_not_ours_changes_nothing(read, heading):
    assert read(f"{HEADER};{heading}", f"{ROW};30") == ({70: [1, 1000]}, [])


@pytest.mark.parametrize(
    "heading", ["Ingangsleeftijd", "AOW-leeftijd", "Geslacht (partner)", "Periode", "Betaalvaluta"]
)
def test_a_column_that_bears_on_the_payments_gets_a_note(read, heading):
    assert read(f"{HEADER};{heading}", f"{ROW};M")[1] == [f": the payments take no account of '{heading}'"]


def test_ages_are_held_against_birth_dates(read):
    ages = [*["70", "69,9", "71", "", "?"] * 2, "80", " 68,5", "70", "100.25"]
    sums, (note,) = read(f"{HEADER};Leeftijd", *(f"{ROW};{age}" for age in ages), ROW)
    assert sums == {70: [15, 15_000]}
    assert "in 3 row(s), first in row 12" in note


@pytest.mark.parametrize(
    ("heading", "usual", "other"),
    [("Peildatum", "31-12-2025", "01-06-2025"), ("Datum", "31-12-2025", "31-12-2024"), ("Boekjaar", "2025", "2024")],
)
def test_members_of_several_dates_are_refused(read, heading, usual, other):
    with pytest.raises(InputError, match=f"'{heading}' has several dates"):
        read(f"{HEADER};{heading}", *[f"{ROW};{usual}"] * 9, f"{ROW};{other}")


def test_one_date_may_be_spelled_in_several_ways_and_is_held_against_ours(read):
    assert read(f"{HEADER};Peildatum", f"{ROW};01-01-2026", f"{ROW};2026-01-01", f"{ROW};")[1] == []
    assert read(f"{HEADER};Datum", f"{ROW};31-12-2001", f"{ROW};31-12-2002", f"{ROW};05-03-1999")[1] == []
    assert "is not the valuation date" in read(f"{HEADER};Peildatum", f"{ROW};31-12-2024")[1][0]


@pytest.mark.parametrize("currency", ["USD", "$", "Gulden"])
def test_a_member_in_another_currency_is_refused(read, currency):
    rows = [f"{ROW};{cell}" for cell in (*["EUR", "€", "", "euro"] * 2, currency)]
    with pytest.raises(InputError, match=r"^[^\n]*row 10, 'Valuta' is not EUR[^\n]*$"):
        read(f"{HEADER};Valuta", *rows)
    assert read(HEADER.replace("pensioen", "pensioen (EUR)") + ";Valuta", *rows)[0] == {70: [9, 9000]}


@pytest.mark.parametrize(
    ("label", "amount"),
    [("Regeling A Subtotaal", 2000), ("Gepensioneerd Totaal", 2000), ("Total retired", 2000), ("A Totaal", 300_000)],
)
def test_a_total_is_no_member_wherever_the_word_stands(read, label, amount):
    with pytest.raises(InputError, match="row 4, is labelled as a total"):
        read(HEADER, ROW, ROW, f"{label};Gepensioneerd;M;01-12-1955;67;{amount};0")


def test_a_member_that_may_be_a_total_gets_a_note(read):
    sums, notes = read(HEADER, ROW, ROW.replace("Jansen", "Bouw Totaal"), ROW.replace("Jansen", "Totaalbouw"))
    assert (sums, notes) == ({70: [3, 3000]}, [", row 3: counted as members, though a cell says 'total'"])


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (";M;01-12-1955;67", "status: is empty"),
        (";;01-12-1955;", "status: is empty"),
        (";M;;67", "birth_date: is empty"),
        ("Gepensioneerd;;;", "birth_date: is empty; if this row is a total"),
        ("Totaal arbeidsongeschikt;M;01-12-1955;67", "status: is not a status"),
    ],
)
def test_an_incomplete_member_is_not_dropped_as_a_total(read, cells, cause):
    with pytest.raises(InputError, match=f"row 3, {cause}"):
        read(HEADER, ROW, f"Total Nederland NV;{cells};1000;0")


@pytest.mark.parametrize(
    "line",
    [
        *("Subtotaal;Actief;;;;2000;0", ";Actief Totaal;;;;2000;0", "Regeling A Totaal;;;;;2000;0"),
        *("Subtotaal;Actief;M;;;2000;0", "Pagina 2 van 9", "Aantal records: 2", "(2 rows affected)", "---;--;--"),
    ],
)
def test_what_a_report_prints_between_the_members_is_left_aside(read, line):
    assert read(HEADER, ROW, line, ROW) == ({70: [2, 2000]}, [])


def test_a_printed_count_is_held_against_the_members(read):
    assert read(HEADER, ROW, "Aantal records:;3.000")[1] == [
        ", row 3: counts 3,000, but 1 were read; is a row missing?"
    ]


@pytest.mark.parametrize(("count", "notes"), [(1, 0), (60, 1)])
def test_a_count_in_a_title_or_a_total_is_held_against_them_too(read, count, notes):
    assert len(read(f"Aantal records: {count}", HEADER, ROW)[1]) == notes
    assert len(read(HEADER, ROW, f"Totaal {count} deelnemers;;;;;;")[1]) == notes
    assert len(read(HEADER, ROW, f"Totaal {count} deelnemers;;;;;1000;0")[1]) == notes


def test_ordinary_brackets_and_a_currency_that_does_not_apply(read):
    header = HEADER.replace("datum", "datum (d-m-j)").replace("Ouderdomspensioen", "Ouderdomspensioen (na indexatie)")
    assert read(f"{header};Valuta", *(f"{ROW};{cell}" for cell in ("EUR", "n.v.t.", "NULL"))) == ({70: [3, 3000]}, [])


def test_any_other_line_is_refused_as_no_member(read):
    with pytest.raises(InputError, match="row 3, is no member"):
        read(HEADER, ROW, ";;;;;1000;0")


def test_a_footnote_with_another_unit_is_refused(read):
    with pytest.raises(InputError, match="row 7: names another unit"):
        read(HEADER, *[ROW] * 5, "Toelichting: bedragen x 1.000")


def test_a_monthly_column_is_not_just_to_be_renamed(read):
    with pytest.raises(InputError, match="convert its values before"):
        read(HEADER.replace("Ouderdomspensioen", "Ouderdomspensioen per maand"), ROW)
