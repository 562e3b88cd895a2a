"""new, run and demo, as a user meets them."""

import openpyxl
from pytest import approx

from pension_udfs import PF_VALUE
from pension_udfs.files.opening import read_table
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import set_value
from pension_udfs.workbook.reading import read_workbook
from tests.support.books import enter, named, saved
from tests.support.funds import CURVE, FLOWS, HOLDINGS, by_amounts, override, random_contents, reference_contents


def write_rows(path, rows):
    path.write_text(
        "".join(";".join("" if c is None else str(c).replace(".", ",") for c in row) + "\n" for row in rows)
    )
    return path


def edited(source, target, change):
    book = openpyxl.load_workbook(source)

    def cell(name):
        ((sheet, reference),) = book.defined_names[name].destinations
        return book[sheet][reference.partition(":")[0].replace("$", "")]

    change(book, cell)
    book.save(target)
    return target


def test_from_files_to_a_result(cli, tmp_path):
    files = {
        "holdings": HOLDINGS,
        "cashflows": FLOWS,
        "curve": [[f"{t} jaar", round(100 * rate, 6)] for t, rate in CURVE],
    }
    flags = [word for name, rows in files.items() for word in (f"--{name}", write_rows(tmp_path / f"{name}.csv", rows))]
    assert "read as percentages" in cli("new", "fund.xlsm", *flags).err
    assert "exists already" in cli("new", "fund.xlsm").err
    assert "unit of every amount): is empty" in cli("run", "fund.xlsm").err
    book = Book.open(tmp_path / "fund.xlsm")
    enter(book, "in_unit", 1000)
    enter(book, "in_s6_given", 30)
    (tmp_path / "fund.xlsm").write_bytes(book.to_bytes())
    result = cli("run", "fund.xlsm", "--json", "--out", "result.xlsm").json
    assert (result["scr"], result["mcr"]) == approx((269.8428, 0.04 * 1136.0898), abs=1e-4)
    assert named(Book.open(tmp_path / "result.xlsm"), "out_vev") == approx(269.8428, abs=1e-4)
    assert result["models"]["alm"] is None and result["models"]["internal"]["required_ratio"]["standard_error"] > 0
    assert result["figures"]["s2.emerging"]["filled_in"] == "0.4 * 60"
    assert "269.84" in cli("run", "fund.xlsm").out and "= 0.4 * 60" in cli("run", "fund.xlsm", "--explain", "s2").out
    halved = write_rows(tmp_path / "half.csv", [[t, 20] for t, _ in FLOWS])
    assert cli("run", "fund.xlsm", "--json", "--cashflows", halved).json["mcr"] == approx(result["mcr"] / 2)
    assert "also an input" in cli("run", "fund.xlsm", "--out", "fund.xlsm", "--force").err


def test_converting_there_and_back_keeps_every_input(cli, tmp_path):
    contents = random_contents(6)
    contents.values["name"] = "=1+1"
    contents.tables["holdings"][0][0] = "{=2+2}"
    contents.tables["cross"][3] = [5.0, 100.0, 0.1]
    contents.tables["correlations"][3][2] = 0.7
    contents.set_rows("loadings", [[1, 1, 0, 0.5, 0]])
    original = saved(contents, tmp_path / "a.xlsx")
    first, second = cli("run", original, "--json", "--out", "b.xlsm"), cli("run", "b.xlsm", "--json", "--out", "c.xlsx")
    assert first.json["fingerprint"] == second.json["fingerprint"] and first.json["name"] == "=1+1"
    assert read_workbook(tmp_path / "c.xlsx").contents == read_workbook(original).contents
    for name in ("b.xlsm", "c.xlsx"):
        book = Book.open(tmp_path / name)
        assert named(book, "in_name") == book.value(Address("Summary", 3, 1)) == "=1+1"
        assert not any(cell.formula in ("1+1", "2+2") for _, cell in book.formulas())


def test_rows_past_the_table_are_flagged_counted_and_given_room(cli, tmp_path):
    book = Book.open(saved(reference_contents(), tmp_path / "a.xlsx"))
    below = book.area("tbl_holdings").bottom + 3
    for column, value in ((2, "cash"), (3, 150), (4, "EUR")):
        set_value(book, Address("Holdings", below, column), value)
    (tmp_path / "a.xlsx").write_bytes(book.to_bytes())
    cli("recalc", "a.xlsx", "--out", "flagged.xlsx")
    assert "rows stand below the table" in named(Book.open(tmp_path / "flagged.xlsx"), "why_results")
    result = cli("run", "a.xlsx", "--json", "--out", "b.xlsx").json
    assert result["figures"]["assets"]["value"] == named(Book.open(tmp_path / "b.xlsx"), "out_assets") == 1500


def test_a_users_own_sheet_links_and_spellings(cli, tmp_path):
    def link(book, cell):
        book.create_sheet("Mine")["A1"] = 15
        cell("in_s6_given").value = "=2*Mine!A1"

    def retype(book, cell):
        cell("holdings_value").value, cell("in_investment_risk").value = "250,00", "Ja"

    def overwrite(book, cell):
        cell("out_s2").value = 1

    source = saved(reference_contents(), tmp_path / "a.xlsx")
    for change, words in ((link, ""), (retype, "were understood here"), (overwrite, "written afresh")):
        result = cli("run", edited(source, tmp_path / "b.xlsx", change), "--out", "c.xlsx", "--force")
        book = Book.open(tmp_path / "c.xlsx")
        assert words in result.err and named(book, "out_vev") == approx(269.8428, abs=1e-4)
        assert ("Mine" in book.sheets) == (change is link)


def test_an_override_is_reported_and_changes_the_fingerprint(cli, tmp_path):
    contents = reference_contents()
    plain = cli("run", saved(contents, tmp_path / "a.xlsx"), "--json").json
    override(contents, {"s2.correlation": 0.4})
    result = cli("run", saved(contents, tmp_path / "a.xlsx"), "--json").json
    assert result["overrides"] == {"s2.correlation": 0.4} and result["fingerprint"] != plain["fingerprint"]
    assert "with overrides" in cli("run", "a.xlsx").out


def test_saved_results_that_are_stale_are_pointed_out(cli, example, tmp_path):
    assert cli("run", example).err == ""
    book = Book.open(example)
    enter(book, "in_s7_given", 50)
    (tmp_path / "a.xlsx").write_bytes(book.to_bytes())
    assert "saved in the workbook are not these" in cli("run", "a.xlsx").err


def test_a_model_without_a_result_says_why_and_blocks_nothing(cli, tmp_path):
    result = cli("run", saved(reference_contents(alm_accrual=1, alm_benefits=400), tmp_path / "a.xlsx"), "--json").json
    assert result["scr"] == approx(269.8428, abs=1e-4) and result["models"]["alm"] is None
    assert any("use up the liabilities" in warning for warning in result["warnings"])


def test_the_demo_and_its_files(cli, tmp_path):
    assert "Required capital" in cli("demo").out
    (tmp_path / "demo" / "zijlmans.xlsx").write_text("mine")
    assert cli("demo").code == 0 and (tmp_path / "demo" / "zijlmans.xlsx").read_text() == "mine"
    assert (
        cli(
            "fill",
            "demo/example-fund.xlsm",
            "demo/example-form.xlsx",
            "--map",
            "demo/example-form-map.csv",
            "--out",
            "form.xlsx",
        ).code
        == 0
    )
    write_rows(tmp_path / "curve.csv", CURVE)
    members = [
        "cashflows",
        "demo/made-up-members.csv",
        "--mortality",
        "demo/made-up-mortality.csv",
        "--date",
        "31-12-2025",
    ]
    for name in ("flows.csv", "flows.xlsx"):
        result = cli(*members, "--curve", "curve.csv", "--trend-volatility", "0,5%", "--out", name, "--json").json
        assert result["members"] == 200 and 0.01 < result["s6"] / result["provisions"] < 0.1
        assert PF_VALUE(CURVE, read_table(tmp_path / name)) == approx(result["provisions"])
    in_thousands = cli(*members, "--curve", "curve.csv", "--trend-volatility", "0.005", "--unit", "1000", "--json").json
    assert [1000 * in_thousands[key] for key in ("s6", "provisions")] == approx([result["s6"], result["provisions"]])
    assert "needs --curve" in cli(*members, "--trend-volatility", "0.005").err


def test_formulas_that_become_values_are_named(cli, tmp_path):
    def as_a_share(_, cell):
        cell("in_developed").value = "=30%*in_total_assets"

    edited(saved(by_amounts(), tmp_path / "a.xlsx"), tmp_path / "b.xlsx", as_a_share)
    place = str(Book.open(tmp_path / "b.xlsx").area("in_developed").corner)
    translated = cli("run", "b.xlsx", "--language", "nl", "--out", "c.xlsx", "--json").json
    assert [note for note in translated["warnings"] if note.endswith(f"type them again: {place}")]
    assert named(Book.open(tmp_path / "c.xlsx"), "in_developed") == 360
    assert "type them again" not in str(cli("run", "b.xlsx", "--out", "d.xlsx", "--json").json["warnings"])
