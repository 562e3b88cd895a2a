import openpyxl
import pytest


@pytest.mark.parametrize(("name", "sheet"), [("flows.xlsx", ""), ("flows.xlsx", "#Sheet"), ("flows #2.xlsx", "")])
@pytest.mark.parametrize("command", ["new", "run"])
def test_no_command_replaces_its_own_input(cli, example, tmp_path, command, name, sheet):
    book = openpyxl.Workbook()
    book.active.append([1, 2000])
    book.save(tmp_path / name)
    before = (tmp_path / name).read_bytes()
    target = [name] if command == "new" else [example, "--out", name]
    result = cli(command, *target, "--force", "--cashflows", name + sheet)
    assert result.code == 2 and "also an input" in result.err
    assert (tmp_path / name).read_bytes() == before
