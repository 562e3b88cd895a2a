"""One odd row, or a change of format, in a file whose other rows look alike."""

import pytest
from pytest import approx

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.inputs.members.files import read_member_file
from pension_udfs.inputs.members.rows import Census

HEADER = "status;sex;age;old_age_pension;partner_pension"
HALF = 700  # rows on either side, so that the middle lies outside the sampled head and tail
pytestmark = pytest.mark.parametrize("fast", [True, False])


def member(amount):
    return f"retired;m;70;{amount};0"


def pensions(tmp_path, fast, usual, odd, header=HEADER, encoding="utf-8", decimal=None, half=HALF):
    path = tmp_path / "m.csv"
    path.write_text("\n".join([header, *[usual] * half, *odd, *[usual] * half, ""]), encoding)
    (sums,) = read_member_file(path, Census(), decimal, fast=fast).cohorts.values()
    return sums[1]


@pytest.mark.parametrize(
    ("usual", "odd"),
    [
        ("24.500", "24500.00"),
        ("24.500", "0.500"),
        ("24.500", "1,234,567"),
        ("\u20ac 24.500", "24500.00"),
        ("24.500,00", "24,500"),
        ("24500.00", "24.500"),
    ],
)
def test_another_cell_does_not_make_a_pension_a_thousandth(tmp_path, fast, usual, odd):
    with pytest.raises(InputError, match=r"row \d+, old_age_pension: its decimal mark is in doubt"):
        pensions(tmp_path, fast, member(usual), [member(odd)])


def test_three_decimals_count_among_unrounded_amounts_or_if_the_mark_is_given(tmp_path, fast):
    odd = [member("512.125")]
    assert pensions(tmp_path, fast, member("1000.0625"), odd) == approx(2 * HALF * 1000.0625 + 512.125)
    assert pensions(tmp_path, fast, member("1000.50"), odd, decimal="point") == approx(2 * HALF * 1000.5 + 512.125)
    with pytest.raises(InputError, match="row 702, old_age_pension: does not have the decimal mark that"):
        pensions(tmp_path, fast, member("24.500"), [member("24500.00")], decimal="comma")


def test_euros_have_no_three_decimals(tmp_path, fast):
    assert pensions(tmp_path, fast, member("\u20ac 24.500"), [member("\u20ac 24,500")]) == (2 * HALF + 1) * 24_500
    with pytest.raises(InputError, match="decimal mark or a thousands separator"):
        pf.SCR_S3([["USD", "\u20ac 24.500"], ["GBP", "24500.00"]])


@pytest.mark.parametrize(("label", "amount"), [("Subtotaal", 3000), ("SUB-TOTAL A", 3000), ("Totaal", 700_000)])
def test_a_total_that_is_filled_in_as_a_member_is_refused(tmp_path, fast, label, amount):
    with pytest.raises(InputError, match="row 702, is labelled as a total"):
        pensions(tmp_path, fast, f"Jansen;{member(1000)}", [f"{label};{member(amount)}"], f"naam;{HEADER}")


def test_a_member_may_be_called_total(tmp_path, fast):
    odd = [f"Totaal;{member(3000)}", f"Total Nederland;{member(300_000)}"]
    assert pensions(tmp_path, fast, f"Jansen;{member(1000)}", odd, f"naam;{HEADER}") == 2 * HALF * 1000 + 303_000


@pytest.mark.parametrize("last", ["", "opmerking"])
def test_a_row_that_is_shifted_into_an_empty_last_column_is_refused(tmp_path, fast, last):
    header = f"{HEADER};{last}".replace(";", ",")
    with pytest.raises(InputError, match="row 702, has more cells"):
        pensions(tmp_path, fast, "retired,m,70,24500.00,0,", ["retired,m,70,24,500.00,0,"], header)


def test_every_row_may_end_in_a_separator(tmp_path, fast):
    assert pensions(tmp_path, fast, f"{member(1000)};17;", [], f"{HEADER};nr") == 2 * HALF * 1000


def test_windows_1252_may_show_only_late(tmp_path, fast):
    usual, half = f"{member('1000,00')};{'x' * 2000}", 600  # more than the megabyte that is sampled
    total = pensions(tmp_path, fast, usual, [member("\u20ac 500,00")], f"{HEADER};naam", "cp1252", half=half)
    assert total == 2 * half * 1000 + 500


def test_an_end_of_file_mark_may_have_a_line_of_its_own(tmp_path, fast):
    (tmp_path / "m.csv").write_bytes(f"{HEADER}\r\n{member(1000)}\r\n\x1a\r\n".encode())
    assert read_member_file(tmp_path / "m.csv", Census(), fast=fast).account.read == 1
