"""pension-udfs recalc"""

from argparse import Namespace
from collections.abc import Mapping

from pension_udfs.cli.output import check_out, print_json, say, write_out
from pension_udfs.errors import MOST_PROBLEMS_SHOWN
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import refresh_charts
from pension_udfs.ooxml.evaluation import recalculate


def list_cells(title: str, reasons: Mapping[Address, str]) -> None:
    if reasons:
        say(
            f"{len(reasons):,} {title}:",
            *(f"  {at}: {reason}" for at, reason in list(reasons.items())[:MOST_PROBLEMS_SHOWN]),
        )
        if len(reasons) > MOST_PROBLEMS_SHOWN:
            say(f"  and {len(reasons) - MOST_PROBLEMS_SHOWN:,} more; --json lists them all")


def list_unevaluated(reasons: Mapping[Address, str]) -> None:
    list_cells("formula(s) could not be evaluated, and are saved without a value until Excel opens the file", reasons)


def by_name(reasons: Mapping[Address, str]) -> dict[str, str]:
    return {str(at): reason for at, reason in reasons.items()}


def execute(options: Namespace) -> int:
    book = Book.open(options.book)
    check_out(options, (options.book.suffix.lower(),), options.book)
    evaluation = recalculate(book, heed_witness=True)
    refresh_charts(book)
    write_out(options, book.to_bytes())
    formulas = [at for at, _ in book.formulas() if at not in evaluation.unevaluated]
    errors = evaluation.errors(formulas)
    disagreements = {at: found.text for at, found in evaluation.disagreements.items()}
    if options.json:
        lists = {"errors": errors, "unevaluated": evaluation.unevaluated, "disagreements": disagreements}
        print_json({"evaluated": len(formulas)} | {key: by_name(cells) for key, cells in lists.items()})
    else:
        say(f"{len(formulas):,} formula(s) evaluated.")
        list_cells("of them give an Excel error", errors)
        replaced = {at: text for at, text in disagreements.items() if at not in evaluation.unevaluated}
        list_cells("saved value(s) did not follow from the cells that they read, and were replaced", replaced)
        list_unevaluated(evaluation.unevaluated)
        if len(replaced) < len(disagreements):
            say("If a program changed inputs after the file was last calculated, run recalc on the new file.")
    return int(bool(evaluation.unevaluated) or any(str(at) in evaluation.refusals for at in errors))
