"""pension-udfs new"""

from argparse import Namespace

from pension_udfs.cli.loading import apply_files
from pension_udfs.cli.output import input_paths, say, tell_notes
from pension_udfs.saving import check_target, save
from pension_udfs.workbook.contents.entries import blank_contents
from pension_udfs.workbook.writing import FUNCTIONS, edition_of, write_workbook


def execute(options: Namespace) -> int:
    edition = edition_of(options.file)
    check_target(options.file, options.force, input_paths(options.curve, options.holdings, options.cashflows))
    contents = blank_contents(options.simple)
    contents.language = options.language
    notes: list[str] = []
    apply_files(contents, options, notes)
    tell_notes(notes)
    save(options.file, write_workbook(contents, edition), options.force)
    say(f"Wrote {options.file}. The sheet {'Fund' if options.simple else 'About'} says how to fill it in.")
    if edition == FUNCTIONS:
        say("In Excel for Windows it needs, once: pension-udfs addin install")
    return 0
