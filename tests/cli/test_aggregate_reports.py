"""Tables as they come out of annual reports. The figures are made up: 30, 40 and 120 are uncorrelated and give 130."""

import openpyxl
import pytest
from pytest import approx

BODY = "S1 Rente 30 60\nS3 Valuta 40 80\nS6 Verzekeringstechnisch 120 240\n"
RAW = f"2031 2030\n{BODY}"
TOTAL = "Totaal 130 260\n"
ALIGNED = """\
S1 Rente                      30        60
S3 Valuta                     40        80
S6 Verzekeringstechnisch     120       240
"""
ALIGNED_TOTAL = "Totaal                       130       260\n"
YEARS = "                            2031      2030\n"
BOTH_YEARS = [("2031", 130, True), ("2030", 260, True)]
UNNAMED = [("column 2", 130, True), ("column 3", 260, True)]


@pytest.fixture
def aggregate(cli, tmp_path):
    def run(text, *flags):
        (tmp_path / "table.txt").write_text(text, "utf-8")
        return cli("aggregate", "table.txt", *flags)

    return run


def outcome(result):
    assert result.code != 2, result.err
    return [(r["column"], approx(r["total"]), r["follows"]) for r in result.json["results"]]


def scaled(factor):
    return [(name, total * factor, True) for name, total, _ in BOTH_YEARS]


CASES = dict.fromkeys(["00", "05", "06", "08", "10", "12", "13", "15"], BOTH_YEARS) | {
    "01": [("2031", 130, True), ("2030", 260, False)],
    "02": [("2031 \u20ac", 1300, True), ("2031 %", 13, True), ("2030 \u20ac", 2600, True), ("2030 %", 26, True)],
    "03": [("bedr.2031", 1300, True), ("bedr.2030", 2600, True)],
    "04": [("bedrag", 1300, True)],
    "07": [("column 2", 130, False), ("column 3", 260, True)],
    "09": scaled(100),
    "11": [("2031", 132, True), ("2030", 263, True)],
    "14": scaled(10),
    "16": [("31-12-2031", 130, True), ("31-12-2030", 260, True)],
}


@pytest.mark.parametrize("case", sorted(CASES))
def test_the_reference_cases(cli, shared, case):
    (file,) = (shared / "cases" / "tables").glob(f"{case}_*.txt")
    result = cli("aggregate", file, "--json")
    assert outcome(result) == CASES[case]
    assert result.code == int(not all(follows for _, _, follows in CASES[case]))


SAME_TABLE = {
    "the header lost its indent": YEARS.lstrip() + ALIGNED + ALIGNED_TOTAL,
    "the header lost its tab": "2031\t2030\nS1\t30\t60\nS3\t40\t80\nS6\t120\t240\nTotaal\t130\t260\n",
    "tabs line the amounts up": "\t\t2031\t2030\nS1\t\t30\t60\nS3\t\t40\t80\nS6 Insurance\t120\t240\nVEV\t\t130\t260\n",
    "a title with a year": "Tabel 12: Vereist eigen vermogen 2029\n" + RAW + TOTAL,
    "a header after a sentence": "De buffers zijn als volgt: " + RAW + TOTAL,
    "bars": "|Risk|2031|2030|\n|---|---|---|\n|S1|30|60|\n|S3|40|80|\n|S6|120|240|\n|**Total**|130|260|\n",
    "wrapped labels": RAW.replace("gstech", "gs-\ntech")
    + "Totaal voor\ndiversificatie 190 380\nVereist eigen\nvermogen 130 260\n",
    "lost ligatures": RAW + "Grondsto\x00enrisico - -\nDiversi\ufffdcatie -60 -120\n" + TOTAL,
    "a footnote's number": RAW.replace("Valuta", "Valuta 1") + "Totaal 130\u00b9 260 2)\n",
    "a minus sign apart": RAW + "Diversificatie - 60 - 120\n" + TOTAL,
    "a percentage above the total": RAW + "Vereist eigen vermogen (%) 113,0 126,0\n" + TOTAL,
    "stray tabs": "2031\t2030\nS1\t Rente\t30,0\t60,0\nS3\t40,0 80,0\nS6\t\t120,0\t240,0\nTotaal\t130,0\t260,0\n",
    "leaders": RAW.replace(" 30", " ...... 30") + TOTAL,
    "sums without labels": YEARS + ALIGNED + f"{190:32}{380:10}\nDiversificatie {-60:17}{-120:10}\n{130:32}{260:10}\n",
    "a risk left blank": RAW + "S7 Liquiditeitsrisico\nS8 en S9 - -\n" + TOTAL,
    "an empty cell": YEARS + ALIGNED.replace("       240", "") + f"S10 Actief {240:31}\n" + ALIGNED_TOTAL,
    "a dropped cell": RAW.replace(" 240", " 0") + "S10 Actief 240\nSubtotaal 190 380\n" + TOTAL,
    "parts without a number": RAW.replace("S6", "Valuta opkomende landen 9 9\nS6") + TOTAL,
    "the fund's own numbers": RAW.replace("S6 Verzekeringstechnisch", "S7 Actief beheer") + TOTAL,
    "negative buffers": "2031 2030\nS1 -30 -60\nS3 -40 -80\nS6 -120 -240\nDiversificatie 60 120\nTotaal -130 -260\n",
    "a ratio beside the total": RAW + "Totaal 130 13,0% 260 26,0%\n",
    "provisions in the total": "2031 2030\nVoorzieningen 1000 2000\n" + BODY + "Vereist vermogen 1130 2260\n",
    "a reconciliation below": RAW + TOTAL + "Voorzieningen 1000 2000\nVereist vermogen 1130 2260\nSurplus 5 -7\n",
    "a column of changes": "2031 2030 Mutatie\nS1 30 60 -30\nS3 40 80 -40\nS6 120 240 -120\nTotaal 130 260 -130\n",
    "investments above": "2029 2028\nAandelen 400 38\nGrondstoffen 5 4\nCredits 30 28\nTotaal 435 70\n" + RAW + TOTAL,
    "a risk's own table below": RAW + TOTAL + "Valutarisico 2029 2028\nValuta, niet afgedekt 11 12\nTotaal 11 12\n",
    "a table to the right": YEARS + ALIGNED + f"{'':50}Totaal   150   300\n" + ALIGNED_TOTAL,
    "one column after another": "S1\nS3\nS6\nTotaal\n\n2031\n30\n40\n120\n130\n\n2030\n60\n80\n240\n260\n",
    "risks side by side": "Jaar S1 S3 S6 Totaal\n2031 30 40 120 130\n2030 60 80 240 260\n",
}


@pytest.mark.parametrize("kind", SAME_TABLE)
def test_one_table_in_many_forms(aggregate, kind):
    assert outcome(aggregate(SAME_TABLE[kind], "--json")) == BOTH_YEARS


@pytest.mark.parametrize(
    "above",
    [
        "Jaarverslag 2031\n",
        "gedaald ten opzichte van 2030\n",
        "2031 2030 2029\n",
        "2029 2028\nKosten 5 6\nTotaal 5 6\n",
    ],
)
def test_a_column_stays_unnamed_in_doubt(aggregate, above):
    assert outcome(aggregate(above + BODY + TOTAL, "--json")) == UNNAMED


def test_years_span_only_columns_that_repeat(aggregate):
    body = "S1 30 60 3,0% 6,0%\nS3 40 80 4,0% 8,0%\nS6 120 240 12,0% 24,0%\nTotaal 130 260 13,0% 26,0%\n"
    names = [name for name, _, _ in outcome(aggregate("2031 2030\n" + body, "--json"))]
    assert names == ["column 2", "column 3", "column 4", "column 5"]


def test_two_tables_under_each_other(aggregate):
    result = aggregate(f"Strategisch\n{RAW}{TOTAL}Feitelijk\n{RAW}Totaal 130 299\n", "--json")
    assert outcome(result) == [
        ("Strategisch 2031", 130, True),
        ("Strategisch 2030", 260, True),
        ("Feitelijk 2031", 130, True),
        ("Feitelijk 2030", 260, False),
    ]


def test_a_right_total_further_down_does_not_hide_a_wrong_one(aggregate):
    result = aggregate(RAW + "Totaal 130 270\nVereist eigen vermogen 130 260\n")
    assert result.code == 1 and "270.00, does NOT follow" in result.out


def test_a_members_buffer_is_added_outside_the_root(aggregate):
    table = RAW + "Totaal risico fonds 130 260\nBuffer risico deelnemers 9 8\nVereist eigen vermogen 139 268\n"
    first = aggregate(table, "--json").json["results"][0]
    assert (first["total"], first["add_on"], first["diversification"]) == approx((139, 9, -60))
    assert (first["printed_total"], first["printed_row"]) == (139, 7)
    assert "Add-on" in aggregate(table).out


def test_what_was_assumed_or_left_aside_is_told(aggregate):
    result = aggregate("Risicoparagraaf\n" + RAW + "Overig 1 1\n" + TOTAL + "Dekkingsgraad 113% 126%\n", "--json").json
    assert (result["rows_read"], result["rows_left_aside"]) == ([2, 3, 4, 5, 7], [1, 6, 8])
    notes = "\n".join(result["notes"])
    assert "'Overig' is not one of the risks S1..S10; the printed total bears out" in notes
    assert "row 8: 'Dekkingsgraad' is not used" in notes and "the text in row 1 is not used" in notes


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (RAW + "Totaal 13O 26O\n", "row 5: 'Totaal 13O 26O' seems to hold a total"),
        (YEARS + ALIGNED + ALIGNED_TOTAL.replace("260", "26O"), "none could be read for 2030"),
        (RAW + "Kans dat men langer leeft 90 90\nTotaal 158 275\n", "is not one of the risks"),
        (RAW.replace("40 80", "n/a 80") + "Totaal 130 260\n", "row 3, 2031: is empty"),
        (RAW + "Het vereist eigen vermogen bedraagt 140 miljoen.\n", "seems to hold a total"),
        ("S1 30 31\nS3 40 41\nS6 12 11\nTotaal 51\n", "seems to hold a total"),
        (RAW + "Inflatierisico 90 90\nTotaal 158 275\n", "'Inflatierisico' is not one of the risks"),
        (RAW + "S10 Actief 50\nTotaal 139 260\n", "row 5: has 1 amount, where the table has 2 columns"),
        (RAW + "Totaal 190 380\n", "call the row Subtotal"),
        (RAW + "Vereist vermogen 1130 2260\n", "holds the provisions too"),
        (RAW + "Diversificatie #N/B -120\n" + TOTAL, "Excel error"),
        (RAW.replace("S3 Valuta", "S3 Krediet") + "Diversificatie 50 100\nTotaal 140 280\n", "name of another"),
        ("2031 2030\nS1 30 000 60 000\nS3 40 000 80 000\nS6 120 000 240 000\n", "thousands or columns"),
        ("S1 109 886 119 189\nS2 515 858 485 409\n", "thousands or columns"),
        ("S1\n30\nS3\n40\n0\nS6\nS4\n120\nTotaal\n130\n", "copied out of order"),
        ("S1 Rente    30     S6 Insurance   120\nS3 Valuta   40     Totaal         130\n", "beside those"),
    ],
)
def test_refusals(aggregate, text, words):
    result = aggregate(text)
    assert result.code == 2 and words in result.err


@pytest.mark.parametrize(
    ("text", "total"),
    [
        ("Rente 3.000\nValuta 4.000\n", 5000),
        ("Interest rate risk 3,000\nCurrency risk 4,000\n", 5000),
        ("S1 500\nS3 1.200\n", 1300),
        ("Rente 0.500\nValuta 1.200\n", 1.3),
        ("Zie paragraaf 3.2\nRente 3.000\nValuta 4.000\nTotaal 5.000\n", 5000),
        ("S1     3 000\nS3     4 000\n", 5000),
        ("S1 3.000\nS3 4.000\n", None),
        ("Rente 3,000\nValuta 4,000\n", None),
        ("Interest rate risk 3.000\nCurrency risk 4.000\n", None),
        ("Rente 3.000 3.0%\nValuta 4.000 4.0%\n", None),
    ],
)
def test_thousands_are_settled_only_where_that_is_safe(aggregate, text, total):
    result = aggregate(text, "--json")
    if total is None:
        assert result.code == 2 and "give --decimal" in result.err
    else:
        assert result.json["results"][0]["total"] == approx(total)


@pytest.mark.parametrize("in_one_column", [False, True])
def test_a_table_pasted_into_a_sheet(cli, tmp_path, in_one_column):
    book = openpyxl.Workbook()
    cells = [[None, 2031, 2030], ["S1", 30, 60], ["S3", 40, 80], ["S6", 120, 240], ["Totaal", 130, 260]]
    for row in [[line] for line in (RAW + TOTAL).splitlines()] if in_one_column else cells:
        book.active.append(row)
    book.save(tmp_path / "table.xlsx")
    assert outcome(cli("aggregate", "table.xlsx", "--json")) == BOTH_YEARS


POINTS = "S1 Rente 3,0 6,0\nS3 Valuta 4,0 8,0\nS6 Verzekeringstechnisch 12,0 24,0\n"
LESS = "Diversificatie -6,0 -12,0\n"


@pytest.mark.parametrize("sign", ["", "%"])
@pytest.mark.parametrize("head", ["% %\n", "Technische voorzieningen 100,0 100,0\n"])
def test_a_required_ratio_is_checked_under_percentages_without_a_sign(aggregate, head, sign):
    under = f"Diversificatie -6,0 -8,1\nVereiste dekkingsgraad 113,0{sign} 129,9{sign}\n"
    result = aggregate(f"2031 2030\n{head}{POINTS}{under}", "--json")
    assert [follows for _, _, follows in outcome(result)] == [True, False]
    assert result.code == 1


@pytest.mark.parametrize("label", ["Vereiste dekkingsgraad", "Vereist vermogen"])
def test_the_addition_shows_that_buffers_are_percentages(aggregate, label):
    assert outcome(aggregate(f"2031 2030\n{POINTS}{LESS}{label} 113,0 126,0\n", "--json")) == scaled(0.1)


def test_a_required_ratio_is_checked_beside_a_column_of_amounts(aggregate):
    text = "S1 300 3,0%\nS3 400 4,0%\nS6 1200 12,0%\nDiversificatie -600 -6,0%\nVereiste dekkingsgraad 113,0%\n"
    assert outcome(aggregate(text, "--json")) == [("column 2", 1300, None), ("column 3", 0.13, True)]


def test_a_required_ratio_is_no_total_of_small_amounts(aggregate):
    result = aggregate(f"2031 2030\n{POINTS}{LESS}Vereiste dekkingsgraad 118,9% 119,4%\n", "--json")
    assert outcome(result) == [("2031", 13, None), ("2030", 26, None)]


def test_a_ratio_that_adds_up_in_one_year_only_is_refused(aggregate):
    result = aggregate(f"2031 2030\n{POINTS}{LESS}Vereiste dekkingsgraad 113,0 129,9\n")
    assert result.code == 2 and "row 6, 2030" in result.err


@pytest.mark.parametrize(
    ("lead", "expected"),
    [
        ("Vereist eigen vermogen 130 260\nBestaande uit:\n", BOTH_YEARS),
        ("Aanwezig vermogen 900 950\nTechnische voorzieningen 700 710\nEigen vermogen 200 240\n", BOTH_YEARS),
        ("Eigen vermogen 200 240\nDe buffers zijn als volgt:\n", UNNAMED),
        ("Eigen vermogen 200 240\nTabel 2 Buffers\n", UNNAMED),
        ("Aanwezig vermogen 900 950\nTotaal 900 950\n", UNNAMED),
    ],
)
def test_the_header_reaches_over_leading_rows_but_not_from_another_table(aggregate, lead, expected):
    assert outcome(aggregate(f"2031 2030\n{lead}{BODY}{TOTAL}", "--json")) == expected


def test_last_year_in_brackets(aggregate):
    assert outcome(aggregate(f"2031 (2030)\n{BODY}{TOTAL}", "--json")) == [("2031", 130, True), ("(2030)", 260, True)]


@pytest.mark.parametrize("unit", ["%-punt", "%punt", "%-points"])
def test_percentage_points(aggregate, unit):
    text = f"2031 2030\n{POINTS}{LESS}Totaal 13,0 26,0\n".replace(",0", f",0{unit}")
    assert outcome(aggregate(text, "--json")) == scaled(0.001)


def test_text_on_the_left_that_ends_in_a_number(aggregate):
    beside = ["Het fonds dekt het renterisico voor 70%", "en het valutarisico daalde tot 40", "per eind 2031.", "", ""]
    rows = (YEARS + ALIGNED + ALIGNED_TOTAL).splitlines()
    text = "".join(f"{left:45}{row}\n" for left, row in zip(beside, rows, strict=True))
    assert outcome(aggregate(text, "--json")) == BOTH_YEARS
