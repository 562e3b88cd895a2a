"""pension-udfs movement"""

from argparse import Namespace

from pension_udfs.cli.loading import load
from pension_udfs.cli.output import amount, check_out, print_json, print_table, tell_notes, write_out
from pension_udfs.cli.results import about
from pension_udfs.crosscheck.reports import movement_workbook
from pension_udfs.errors import InputError
from pension_udfs.standard.movement import movement
from pension_udfs.standard.sensitivity import sensitivities


def execute(options: Namespace) -> int:
    check_out(options, (".xlsx",), options.old, options.new)
    old, new = load(options.old, options.decimal), load(options.new, options.decimal)
    if old.contents.values["unit"] != new.contents.values["unit"]:
        raise InputError(f"{options.old} and {options.new}: have their amounts in different units")
    dates = old.contents.values["date"], new.contents.values["date"]
    if all(dates) and dates[0] > dates[1]:
        old.notes.append(f"is of {dates[0]:%d-%m-%Y}, later than {options.new}, so this movement runs back in time")
    change = movement(old.assessment.fund, new.assessment.fund)
    if options.out:
        write_out(options, movement_workbook(change, sensitivities(new.assessment.fund), new.name))
    if options.json:
        print_json({"old": about(old), "new": about(new), **change._asdict()})
    else:
        steps = {"opening": change.opening, **change.parts, "closing": change.closing}
        print_table([["Required capital", ""], *([cause, amount(part)] for cause, part in steps.items())])
    tell_notes(f"{path}: {note}" for path, loaded in ((options.old, old), (options.new, new)) for note in loaded.notes)
    return 0
