import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.cells.table import as_table, required
from pension_udfs.cli.arguments import parser
from pension_udfs.cli.loading import apply_files
from pension_udfs.files.opening import read_table
from pension_udfs.inputs.class_names import _FURTHER, _OPEN
from pension_udfs.inputs.holdings.questions import Answers, read_class_answers
from pension_udfs.inputs.holdings.rows import read_holdings
from pension_udfs.inputs.vocabulary import ASSET_CLASS, CURRENCY, RATING
from pension_udfs.workbook.contents.entries import blank_contents
from tests.inputs.saving import STYLES, assert_accounted, save, table_of


@pytest.mark.parametrize(
    ("kind", "value", "names"),
    [
        (ASSET_CLASS, "equity_developed", "Ontwikkelde markten aandelen|Developed Markets Equity Fund"),
        (ASSET_CLASS, "equity_emerging", "Aandelen - Emerging Markets|EM equities"),
        (ASSET_CLASS, "equity_unlisted", "Private equity beleggingen|Niet genoteerde aandelen"),
        (ASSET_CLASS, "real_estate", "Vastgoed|Vastgoed (niet-beursgenoteerd)|Non-listed real estate funds"),
        (ASSET_CLASS, "real_estate_listed", "Vastgoed beursgenoteerd|REITs"),
        (ASSET_CLASS, "bonds", "High yield|Emerging market debt|Private debt|LDI-fondsen|Hypothekenfondsen"),
        (ASSET_CLASS, "cash", "Geldmarktfondsen|Deposito's|Money market funds"),
        (RATING, "BB", "Lager dan BBB|< BBB|<BBB|BB en lager|\u2264 BB|Zonder rating|Non-investment grade"),
        (RATING, "AA", "AA-/Aa3|AA (sf)|AA+u|AA *-"),
        (CURRENCY, "USD", "Amerikaanse dollar|US Dollar (USD)|USD - US dollar|Amerikaanse dollars|US$|usd"),
        (CURRENCY, "GBP", "Britse pond|Engelse ponden|\xa3"),
        (ASSET_CLASS, "derivatives", "Futures|Total return swap|Valutatermijncontracten"),
        (CURRENCY, "OTHER", "Overige valuta|Overig|Andere valuta's"),
        (CURRENCY, "EUR", "Euro|\u20ac|Euro (EUR)"),
    ],
)
def test_names_as_funds_write_them(kind, value, names):
    assert {required(name, kind, name) for name in names.split("|")} == {value}


def test_no_name_of_a_class_hides_another():
    for value, names in _FURTHER.items():
        assert {ASSET_CLASS.find(name) for name in names.split("|")} == {value}
    open_names = {name for names in _OPEN.values() for name in names.split("|")}
    assert {name for name in open_names if ASSET_CLASS.find(name)} == {"vastgoed"}


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        *(("rating", cell) for cell in ("BBB of lager", "<= BBB", "< A", "> BBB", "Investment grade", "AA/A", "N/A")),
        *(("currency", cell) for cell in ("Dollar", "Kroon", "US Dollar (CAD)", "USD (hedged)", "$")),
        *(("class", cell) for cell in ("Fondsen", "Emerging markets", "Vastgoedfondsen")),
    ],
)
def test_what_could_be_two_things_is_refused(column, cell):
    row = {"class": "bonds", "value": 1, "currency": "EUR", "rating": "A", "duration": 5} | {column: cell}
    with pytest.raises(InputError, match=f"row 2, {column}"):
        read_holdings([list(row), list(row.values())])


OPEN = "Categorie;Marktwaarde\nAandelen;100\nInfrastructuur;20\nAandelen;50\nVastgoed;10\n"


def test_a_function_asks_once_for_each_open_class_and_lists_the_choices():
    with pytest.raises(InputError) as error:
        pf.SCR_VEV(OPEN, [0.03], [100])
    shares, infrastructure = str(error.value).splitlines()
    assert "rows 2, 4" in shares and "equity_developed, equity_emerging" in shares
    assert "'Infrastructuur'" in infrastructure and "equity_unlisted, real_estate" in infrastructure


def test_the_answers_come_from_a_table(cli, tmp_path):
    (tmp_path / "open.csv").write_text(OPEN)
    command = ["new", "fund.xlsx", "--holdings", "open.csv"]
    asked = cli(*command)
    assert asked.code == 2 and asked.err.endswith("--classes:\nname;class\nAandelen;\nInfrastructuur;\n")
    (tmp_path / "classes.csv").write_text(
        "name;class;why\naandelen;equity_emerging;mandate\nInfrastructuur;Private equity\nVastgoed;real_estate_listed\n"
    )
    contents, notes = blank_contents(), []
    apply_files(contents, parser().parse_args([*command, "--classes", "classes.csv"]), notes)
    chosen = ["equity_emerging", "equity_unlisted", "equity_emerging", "real_estate_listed"]
    assert contents.column("holdings", "class") == chosen
    assert "open.csv: counted as equity_emerging: 'Aandelen'" in notes


def test_the_answers_are_never_overwritten(cli, tmp_path):
    (tmp_path / "open.csv").write_text(OPEN)
    (tmp_path / "classes.xlsx").write_text("Aandelen;cash\nInfrastructuur;cash\n")
    assert cli("new", "classes.xlsx", "--force", "--holdings", "open.csv", "--classes", "classes.xlsx").code == 2
    assert (tmp_path / "classes.xlsx").read_text().startswith("Aandelen")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["Infra", "Aandelen"]], "row 1, class: 'Aandelen' can be more than one"),
        ([["Infra", "cash"], ["infra", "bonds"]], "row 2: 'infra' has two different classes"),
        ([["name", "class"], ["Infra", None]], "has no answers"),
    ],
)
def test_answers_in_doubt_are_refused(rows, words):
    with pytest.raises(InputError, match=words):
        read_class_answers(as_table(rows, "classes"))


def test_the_answers_columns_follow_their_header():
    assert read_class_answers(as_table([["Klasse", "Naam"], ["bonds", "Cash"]], "classes")) == {"cash": "bonds"}


EXPORT = "Name,Asset Class,Market Value,Market Price,Currency,Market Currency\nA,cash,1,9,USD,KRW\nB,cash,2,9,USD,EUR\n"


def test_two_currency_columns_are_a_question(tmp_path):
    with pytest.raises(InputError, match="'Currency' and 'Market Currency' differ"):
        read_holdings(EXPORT)
    table = table_of(tmp_path, EXPORT)
    assert [h.currency for h in read_holdings(table, answers=Answers({}, "market currency"))] == ["KRW", "EUR"]
    assert any("says USD throughout" in note for note in table.notes)
    assert [h.currency for h in read_holdings(EXPORT, answers=Answers({}, "Currency"))] == ["USD", "USD"]
    assert [h.currency for h in read_holdings(EXPORT.replace("KRW", "USD").replace("EUR", "USD"))] == ["USD", "USD"]
    with pytest.raises(InputError, match="needs one column 'Valuta'"):
        read_holdings(EXPORT, answers=Answers({}, "Valuta"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name;class;value\nA;cash;100\nTotal SA;;40\n", "row 3: 'Total SA' has no class"),
        ("class;value\ncash;5\nTotal return swaps;1\n", "row 3, underlying: 'Total return swaps' needs one"),
        ("cash;5\nclass;value\ncash;100\n", "row 1: stands above the header"),
        ("class;Market value (local);currency\ncash;100;USD\n", "own currency"),
    ],
)
def test_rows_that_would_be_lost_or_misvalued_are_refused(text, words):
    with pytest.raises(InputError, match=words):
        read_holdings(text)


def test_a_subtotal_that_is_counted_shows_in_the_total(tmp_path):
    table = table_of(tmp_path, "class;value\nLiquide middelen;30\nKas;10\nDeposito's;20\nTotaal;30\n")
    read_holdings(table)
    assert any("the total is 30.00, but the rows that were read add up to 60.00" in note for note in table.notes)


POSITIONS = st.tuples(
    st.sampled_from(["Total Return Fund", "A, B; C", 'Fund "X"', "Bron BV", "Two\nlines"]),
    st.sampled_from([("Geldmarktfondsen", "cash"), ("Private equity", "equity_unlisted")]),
    st.integers(1, 10**8).map(lambda cents: cents / 100),
    st.sampled_from([("Japanse yen", "JPY"), ("EUR", "EUR")]),
    st.sampled_from(["", "blank", "header", "total"]),
)


@settings(max_examples=60)
@given(st.lists(POSITIONS, min_size=1, max_size=5), st.permutations(range(4)), STYLES)
def test_holdings_read_back_and_every_row_is_accounted_for(tmp_path_factory, positions, order, style):
    header = ["Omschrijving", "Beleggingscategorie", "Marktwaarde", "Valuta"]
    rows = [header]
    for name, (written, _), value, (currency, _), filler in positions:
        fillers = {"": [], "blank": [[]], "header": [header], "total": [["Total so far", "", value, ""]]}
        rows += [[name, written, value, currency], *fillers[filler]]
    path = tmp_path_factory.getbasetemp() / "holdings.csv"
    filled = save(path, [row and [row[index] for index in order] for row in rows], **style)
    table = read_table(path)
    assert [(h.name, *h[:3]) for h in read_holdings(table)] == [(p[0], p[1][1], p[2], p[3][1]) for p in positions]
    assert table.account.read == len(positions)
    assert_accounted(table.account, filled)
