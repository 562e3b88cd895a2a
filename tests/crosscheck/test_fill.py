import datetime

import openpyxl
import pytest
import xlsxwriter
from lxml import etree
from openpyxl.chart import BarChart, Reference
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation

from pension_udfs.crosscheck.fill import _scaled
from pension_udfs.crosscheck.mapping import Link
from pension_udfs.excel.vba import with_macros
from pension_udfs.files.archive import pack, unpack
from tests.support.books import saved
from tests.support.funds import reference_contents

MAP = (
    "key,sheet,cell,scale,decimals\nname,Form,A1,,\ns2,Form,B2,1000,0\ns5,,credit,1000,-2\ns4,Form,B4,1000,"
    "\ndate,Form,F9,,\n"
)
EXPECTED = {
    "A1": "=1+1",
    "B2": 151565,
    "B3": 26200,
    "B4": 10500,
    "C2": 303130,
    "C3": 52400,
    "C4": 21000,
    "B5": 188265,
    "F9": "31-12-2025",
}
FORMULAS = {"C2": "=B2*2", "C3": "=B3*2", "C4": "=B4*2", "B5": "=SUM(B2:B4)"}


def by_xlsxwriter(path):
    with xlsxwriter.Workbook(path) as book:
        form, other, untouched = (book.add_worksheet(name) for name in ("Form", "Other", "Untouched"))
        form.merge_range("A1:C1", "name here", book.add_format({"bold": True}))
        form.write_column("B2", [1, 1])
        for cell, formula in FORMULAS.items():
            form.write_formula(cell, formula)
        other.write_formula("A1", "=Form!B5+credit")
        untouched.write_formula("A1", "=1+2", None, 3)
        book.define_name("credit", "=Form!$B$3")
        chart = book.add_chart({"type": "bar"})
        chart.add_series({"values": "=Form!$B$2:$B$4"})
        form.insert_chart("H2", chart)
        form.data_validation("B2", {"validate": "decimal", "criteria": ">", "value": 0})
        form.protect("secret")


def by_openpyxl(path):
    book = openpyxl.Workbook()
    form = book.active
    form.title, form["A1"], form["B2"] = "Form", "name here", 1
    form["A1"].font = openpyxl.styles.Font(bold=True)
    form.merge_cells("A1:C1")
    for cell, formula in FORMULAS.items():
        form[cell] = formula
    book.create_sheet("Other")["A1"], book.create_sheet("Untouched")["A1"] = "=Form!B5+credit", "=1+2"
    book.defined_names["credit"] = DefinedName("credit", attr_text="Form!$B$3")
    chart = BarChart()
    chart.add_data(Reference(form, 2, 2, 2, 4))
    form.add_chart(chart, "H2")
    form.add_data_validation(DataValidation("decimal", "0", operator="greaterThan", sqref="B2"))
    form.protection.enable()
    book.save(path)


def share_formulas(path):
    """As Excel saves a formula that was copied down."""
    parts = unpack(path.read_bytes(), "x")
    root = etree.fromstring(parts["xl/worksheets/sheet1.xml"])
    first, *copies = (f for f in root.iterfind(".//{*}f") if f.text.endswith("*2"))
    first.attrib.update({"t": "shared", "si": "0", "ref": "C2:C4"})
    for copy in copies:
        copy.attrib.update({"t": "shared", "si": "0"})
        copy.text = None
    path.write_bytes(pack(parts | {"xl/worksheets/sheet1.xml": etree.tostring(root)}))


@pytest.fixture(scope="module")
def fund(tmp_path_factory):
    return saved(
        reference_contents(name="=1+1", date=datetime.date(2025, 12, 31)), tmp_path_factory.mktemp("fund") / "fund.xlsx"
    )


@pytest.mark.parametrize("program", ["xlsxwriter", "openpyxl", "libreoffice", "macros"])
def test_only_the_filled_cells_and_their_dependents_change(cli, office, fund, tmp_path, program):
    form = tmp_path / "form.xlsx"
    (by_openpyxl if program == "openpyxl" else by_xlsxwriter)(form)
    if program == "libreoffice":
        (form,) = office.convert([form])
    share_formulas(form)
    if program == "macros":
        form.with_suffix(".xlsm").write_bytes(with_macros(form.read_bytes()))
        form = form.with_suffix(".xlsm")
    filled = tmp_path / f"filled{form.suffix}"
    (tmp_path / "map.csv").write_text(MAP)
    result = cli("fill", fund, form, "--map", "map.csv", "--out", filled)
    assert result.code == 0 and "Form!B3" in result.out and "26200" in result.out

    before, after = (unpack(path.read_bytes(), "x") for path in (form, filled))
    assert list(before) == list(after)
    assert {name for name in before if before[name] != after[name]} <= {
        "xl/workbook.xml",
        "xl/worksheets/sheet1.xml",
        "xl/worksheets/sheet2.xml",
    }
    page = openpyxl.load_workbook(filled)["Form"]
    assert page["A1"].data_type == "s" and page["A1"].font.b and page["C2"].value == "=B2*2"
    assert page.protection.sheet and page.merged_cells and page.data_validations.count and page._charts
    for path in (filled, *office.convert([filled], recalculate=program == "openpyxl")):
        values = openpyxl.load_workbook(path, data_only=True)
        assert {cell: values["Form"][cell].value for cell in EXPECTED} == EXPECTED
        assert values["Other"]["A1"].value == 188265 + 26200


def test_it_refuses_everything_wrong_before_writing_anything(cli, fund, tmp_path):
    by_xlsxwriter(tmp_path / "form.xlsx")
    rows = [
        "s1,Nope,A1",
        "s1,,nameless",
        "s1,Form,B5",
        "s1,Form,B1",
        "s11,Form,B2",
        "s1,Form,B3",
        "s2,,credit",
        "s1,Form,B2:B3",
    ]
    (tmp_path / "map.csv").write_text("\n".join(["key,sheet,cell", *rows]))
    result = cli("fill", fund, "form.xlsx", "--map", "map.csv", "--out", "filled.xlsx")
    assert result.code == 2 and not (tmp_path / "filled.xlsx").exists()
    for words in (
        "no sheet 'Nope'",
        "no cell or name nameless",
        "holds a formula",
        "hidden part",
        "no figure 's11'",
        "filled twice",
        "more than one cell",
    ):
        assert words in result.err


def test_a_dependent_that_cannot_be_evaluated_loses_its_stale_value(cli, fund, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "form.xlsx") as book:
        page = book.add_worksheet("Form")
        for cell, formula in {
            "B1": "=IFERROR(THEIRS(A1),0)",
            "B2": "=B1+1",
            "B3": "=THEIRS(7)",
            "B4": '=INDIRECT("A1")*2',
        }.items():
            page.write_formula(cell, formula, None, 99)
    (tmp_path / "map.csv").write_text("key,cell\ns4,A1\n")
    result = cli("fill", fund, "form.xlsx", "--map", "map.csv", "--out", "filled.xlsx", "--json")
    page = openpyxl.load_workbook(tmp_path / "filled.xlsx", data_only=True).active
    assert result.code == 1 and {"Form!B1", "Form!B2"} <= result.json["unevaluated"].keys()
    assert [page[f"B{n}"].value for n in (1, 2, 3)] == [None, None, 99] and page["B4"].value != 99


@pytest.mark.parametrize(
    ("value", "decimals", "rounded"), [(2.5, 0, 3), (-2.5, 0, -3), (2.675, 2, 2.68), (1250, -2, 1300)]
)
def test_halves_round_as_in_excel(value, decimals, rounded):
    assert _scaled(value, Link("", "", "", 1, None, decimals, "")) == rounded
