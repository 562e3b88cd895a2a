"""pension-udfs recalc"""

from argparse import Namespace
from collections.abc import Mapping

from pension_udfs.cli.output import check_out, print_json, say, write_out
from pension_udfs.errors import MOST_PROBLEMS_SHOWN
from pension_udfs.inputs.cells import ErrorCell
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


def list_unevaluated(reasons: Mapping[Address, str]) -> None:
    list_cells("formula(s) could not be evaluated, and are saved without a value until Excel opens the file", reasons)


def by_name(reasons: Mapping[Address, str]) -> dict[str, str]:
    return {str(at): reason for at, reason in reasons.items()}


def execute(options: Namespace) -> int:
    book = Book.open(options.book)
    check_out(options, (options.book.suffix.lower(),), options.book)
    evaluation = recalculate(book)
    refresh_charts(book)
    write_out(options, book.to_bytes())
    formulas = [(at, cell.value) for at, cell in book.formulas() if at not in evaluation.unevaluated]
    errors = {at: evaluation.refusals.get(str(at), value) for at, value in formulas if isinstance(value, ErrorCell)}
    if options.json:
        print_json(
            {"evaluated": len(formulas), "errors": by_name(errors), "unevaluated": by_name(evaluation.unevaluated)}
        )
    else:
        say(f"{len(formulas):,} formula(s) evaluated.")
        list_cells("of them give an Excel error", errors)
        list_unevaluated(evaluation.unevaluated)
    return int(bool(evaluation.unevaluated) or any(str(at) in evaluation.refusals for at in errors))
