"""A printed total is found, and judged no finer than it was printed. Made up: 30, 40 and 120 give 130."""

import math

import openpyxl
import pytest

from tests.cli.test_aggregate_reports import BODY, BOTH_YEARS, RAW, TOTAL, aggregate, outcome

__all__ = ["aggregate"]

LESS = "Diversificatie -60 -120\n"
# The second year's diversification and total are to be filled in.
FORMS = {
    "an unusual name": RAW + "Diversificatie -60 -{}\nEigen vermogen benodigd 130 {}\n",
    "two unusual names": RAW + "Samenhang -60 -{}\nWeerstand 130 {}\n",
    "a total in a column of its own": ";2031;;2030;\nS1;30;;60;\nS3;40;;80;\nS6;120;;240;\n"
    "Diversificatie;-60;;-{};\nTotaal;;130;;{}\n",
    "no line ends": (RAW + "Diversificatie -60 -{} Totaal 130 {}").replace("\n", " "),
    "amounts under a wrapped label": RAW.replace("technisch ", "technisch\nrisico\n")
    + "Diversificatie -60 -{}\nTotaal vereist eigen\nvermogen\n130 {}\n",
    "a space in the number": "2031 2030\nS 1 - Rente 30 60\nS 3 - Valuta 40 80\nS 6: Actuarieel 120 240\n"
    "Diversificatie -60 -{}\nTotaal 130 {}\n",
    "a unit after each amount": "2031 2030\nS1 30 mln 60 mln\nS3 40 mln 80 mln\nS6 120 mln 240 mln\n"
    "Diversificatie -60 mln -{} mln\nTotaal 130 mln {} mln\n",
}


@pytest.mark.parametrize("kind", FORMS)
def test_a_right_total_follows_and_a_wrong_one_does_not(aggregate, kind):
    assert outcome(aggregate(FORMS[kind].format(120, 260), "--json")) == BOTH_YEARS
    assert outcome(aggregate(FORMS[kind].format(110, 270), "--json")) == [("2031", 130, True), ("2030", 260, False)]


@pytest.mark.parametrize(
    "text",
    [
        RAW + LESS + "Eigen vermogen benodigd 130 270\n",
        ";2031;2030\nS1;30;60\nS3;40;80\nS6;120;240\nTotaal;;;130;270\n",
    ],
)
def test_a_total_that_was_not_read_is_a_refusal(aggregate, text):
    result = aggregate(text)
    assert result.code == 2 and "seems to hold a total" in result.err


def test_the_required_ratio_is_the_total_of_percentages(aggregate):
    table = "S1 3,0% 6,0%\nS3 4,0% 8,0%\nS6 12,0% 24,0%\nDiversificatie -6,0% -11,0%\n"
    results = aggregate(table + "Vereiste dekkingsgraad 113,0% 127,0%\n", "--json").json["results"]
    assert [(r["printed_total"], r["follows"]) for r in results] == [(0.13, True), (0.27, False)]


def test_a_diversification_without_a_total_is_checked(aggregate):
    notes = aggregate(RAW + "Diversificatie -60 -110\n", "--json").json["notes"]
    assert notes == ["table.txt, 2030: the printed diversification does not follow"]


def test_several_empty_cells_that_a_copy_dropped(aggregate):
    table = "2031 2030\nS1 30 60\nS3 40 80\nS4 0 0\nS6 120\nS7 240\nS8 0 0\n" + LESS + TOTAL
    first, second = (r["buffers"] for r in aggregate(table, "--json").json["results"])
    assert (first["s6"], first["s7"], second["s6"], second["s7"]) == (120, 0, 0, 240)


def test_a_column_of_shocks_is_left_aside(aggregate):
    table = "Schok 2031 2030\nS1 20% 3.000 6.000\nS3 20% 4.000 8.000\nS4 35% 0 0\nS6 tafel 12.000 24.000\n"
    result = aggregate(table + "Diversificatie -6.000 -12.000\nTotaal 13.000 26.000\n", "--json")
    assert outcome(result) == [("2031", 13_000, True), ("2030", 26_000, True)]


def follows(result):
    return [verdict for _, _, verdict in outcome(result)]


BUFFERS = {"S1": 1231, "S3": 2342, "S4": 3453, "S6": 4564}  # uncorrelated; the root is 6,305.05


@pytest.mark.parametrize("form", ["{},-", "{}000"])
def test_zeros_and_dashes_are_no_digits(aggregate, form):
    rows = {risk: (amount, amount) for risk, amount in BUFFERS.items()} | {"Totaal": (6306, 6308)}
    table = "".join(f"{label} {form.format(a)} {form.format(b)}\n" for label, (a, b) in rows.items())
    assert follows(aggregate(table, "--json")) == [True, False]


def test_round_figures_are_not_taken_as_rounded(aggregate):
    assert follows(aggregate("S1 300000\nS3 400000\nS4 1200000\nS6 10000\nTotaal 1301000\n", "--json")) == [False]


def test_cells_that_were_calculated(cli, tmp_path):
    root = math.hypot(*BUFFERS.values())
    book = openpyxl.Workbook()
    book.active.append([None, "amount", "derived", "rounded total", "wrong"])
    for position, (risk, amount) in enumerate(BUFFERS.items()):
        noisy = amount + 0.001 / (7 + position)
        book.active.append([risk, amount, amount / 41_003, noisy, noisy])
    book.active.append(["Totaal", 6305, 6305 / 41_003, round(root), root + 0.1])
    book.save(tmp_path / "table.xlsx")
    assert follows(cli("aggregate", "table.xlsx", "--json")) == [True, True, True, False]


@pytest.mark.parametrize(
    "names",
    [
        ("31-dec-31", "31-dec-30"),
        ("2031", "2030 (herzien)"),
        ("Eind 2031", "Begin 2031"),
        ("Huidig jaar", "Vorig jaar"),
    ],
)
def test_more_ways_to_name_a_period(aggregate, names):
    found = outcome(aggregate(" ".join(names) + "\n" + BODY + TOTAL, "--json"))
    assert tuple(name for name, _, _ in found) == names


@pytest.mark.parametrize(
    "text",
    [
        "EUR 000\nInterest risk 3.000\nCurrency risk 4.000\nInsurance risk 12.000\nTotal 13.000\n",
        "S1 3.000\nS3 4.000\nS6 12.000\nDiversificatie -6.000\nVEV 13.000\n",
    ],
)
def test_thousands_by_the_unit_or_by_one_dutch_word(aggregate, text):
    result = aggregate(text, "--json").json
    assert result["results"][0]["total"] == pytest.approx(13_000) and "is read as 3000" in result["notes"][0]
