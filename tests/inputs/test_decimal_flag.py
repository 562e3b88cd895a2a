"""--decimal is given once, for files that need not be written alike."""

import pytest
from pytest import approx

from pension_udfs import InputError
from pension_udfs.files.opening import read_table
from pension_udfs.inputs.members.files import read_member_file
from pension_udfs.inputs.members.rows import Census
from pension_udfs.inputs.series.rows import read_curve, read_flows

HEADER = "status;sex;age;pension"
either_path = pytest.mark.parametrize("fast", [True, False])


@pytest.fixture
def file(tmp_path):
    def write(*lines, name="a.csv"):
        (tmp_path / name).write_text("\n".join([*lines, ""]))
        return tmp_path / name

    return write


@pytest.mark.parametrize("last_rate", ["1", "1.000"])
def test_it_settles_the_members_and_leaves_the_table_and_the_curve(cli, file, last_rate):
    members = file(HEADER, "retired;m;99;24.500")
    table = file("age,qx", "99,0.25", f"100,{last_rate}", name="table.csv")
    curve = file("years,rate", "1,2.125", "2,0.5", name="curve.csv")
    flags = ["--curve", curve, "--decimal", "comma", "--timing", "advance", "--json"]
    result = cli("cashflows", members, "--mortality", table, *flags)
    assert result.json["provisions"] == approx(24_500 + 0.75 * 24_500 / 1.02125)


def test_a_file_that_is_certain_is_read_as_it_stands(file):
    table = read_table(file("year;amount", "1;1,234.5", "2;0.25"), "comma")
    assert read_flows(table, "x").rows() == [[1, 1234.5], [2, 0.25]]
    assert len(table.report()) == 1
    assert read_curve(read_table(file("1;0,03"), "point")).rows() == [[1, 0.03]]


def test_two_columns_do_not_become_one_number(file):
    table = read_table(file("1,100.5", "2,200.5", "3,300.5"), "comma")
    assert read_flows(table, "x").rows() == [[1, 100.5], [2, 200.5], [3, 300.5]]


@pytest.mark.parametrize("other", ["24.500", "24,500", "2,5"])
def test_a_file_that_is_in_doubt_or_mixed_is_held_to_it(file, other):
    with pytest.raises(InputError, match=r"'0\.25' does not have the decimal mark"):
        read_flows(read_table(file("year;amount", f"1;{other}", "2;0.25"), "comma"), "x")


def test_a_number_against_it_that_is_not_used_gets_a_note(file):
    table = read_table(file("year;amount", "1;600.000", "2;700.000", "Totaal;1.300.000"), "point")
    read_flows(table, "x")
    assert "does not have the decimal mark that --decimal names" in table.report()[0]


@either_path
@pytest.mark.parametrize(("age", "amount", "value"), [("70", '"1,000.50"', 1000.5), ("70.25", "1000", 1000)])
def test_members_that_are_certain_are_read_as_they_stand(file, fast, age, amount, value):
    path = file(HEADER, *[f"retired;m;{age};{amount}"] * 3)
    (sums,) = read_member_file(path, Census(), "comma", fast=fast).cohorts.values()
    assert sums[1] == 3 * value


@either_path
@pytest.mark.parametrize("odd", ["24,500", "24.500", "24,5"])
def test_one_unsampled_member_in_doubt_holds_the_file_to_it(file, fast, odd):
    usual = ["retired;m;70;1,000.50"] * 600
    with pytest.raises(InputError, match="row 2, old_age_pension: does not have the decimal mark"):
        read_member_file(file(HEADER, *usual, f"retired;m;70;{odd}", *usual), Census(), "comma", fast=fast)


@either_path
def test_the_members_total_speaks_against_it(file, fast):
    path = file(HEADER, *["retired;m;70;50.000"] * 20, "Totaal;;;1.000.000")
    with pytest.raises(InputError, match="row 22, old_age_pension: does not have the decimal mark"):
        read_member_file(path, Census(), "point", fast=fast)
