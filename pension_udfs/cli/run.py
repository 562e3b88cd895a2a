"""pension-udfs run"""

from argparse import Namespace

from pension_udfs.cli.loading import Loaded, apply_files
from pension_udfs.cli.output import check_out, print_json, progress, tell_notes, write_out
from pension_udfs.cli.results import as_json, print_explanations, print_results
from pension_udfs.errors import MOST_PROBLEMS_SHOWN, InputError
from pension_udfs.functions.capital import figure_of
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import refresh_charts
from pension_udfs.ooxml.evaluation import recalculate
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.explain import explain
from pension_udfs.workbook.contents.fund import fund_of
from pension_udfs.workbook.contents.models import model_results
from pension_udfs.workbook.layout.catalogue import catalogue_of
from pension_udfs.workbook.layout.sheet import figure_name
from pension_udfs.workbook.print_areas import fit_print_areas
from pension_udfs.workbook.reading import Filled, read_workbook
from pension_udfs.workbook.sheets.template import FORMER_SHEETS
from pension_udfs.workbook.writing import FORMULAS, FUNCTIONS, edition_of, write_workbook


def execute(options: Namespace) -> int:
    check_out(options, (FUNCTIONS, FORMULAS), options.fund, options.curve, options.holdings, options.cashflows)
    if options.language and not options.out:
        raise InputError("--language is for the workbook that --out writes")
    filled = read_workbook(options.fund, options.decimal)
    notes = list(filled.notes)
    replaced = apply_files(filled.contents, options, notes)
    assessment = assess(fund_of(filled.contents))
    if options.explain:
        figure_of(explain(assessment), options.explain)
    loaded = Loaded(filled.contents, assessment, [*notes, *assessment.warnings()])
    models = model_results(filled.contents, assessment, loaded.notes.append, progress("scenarios"))
    if options.out:
        translated = options.language not in (None, filled.contents.language)
        filled.contents.language = options.language or filled.contents.language
        write_out(options, _with_results(filled, loaded, edition_of(options.out), replaced or translated))
    elif not replaced and isinstance(_shown(filled.book, "out_vev"), float) and _disagreement(filled.book, loaded):
        loaded.notes.append("the results saved in the workbook are not these; --out writes it with current ones")
    if options.json:
        print_json(as_json(loaded, models))
        return 0
    print_results(loaded, models)
    if options.explain is not None:
        print_explanations(loaded, options.explain)
    tell_notes(loaded.notes)
    return 0


def _with_results(filled: Filled, loaded: Loaded, edition: str, replaced: bool) -> bytes:
    """The user's own file, recalculated, where that gives these results; else a fresh template with the same inputs."""
    book, ours = filled.book, {*filled.contents.layout.sheets, *FORMER_SHEETS}
    has_macros = "xl/vbaProject.bin" in book.parts
    functions = catalogue_of(filled.contents.language).word("functions")
    says_functions = (area := book.area("edition")) is not None and functions in str(
        book.cells(area.sheet)[area.corner].formula
    )
    if not replaced and not filled.needs_rewriting and has_macros == says_functions == (edition == FUNCTIONS):
        fit_print_areas(book, filled.contents.layout)
        evaluation = recalculate(book)
        if not (problem := _disagreement(book, loaded)):
            refresh_charts(book)
            # Our own sheets were just checked against Python.
            disputed = [item for item in evaluation.disagreements.items() if item[0].sheet not in ours]
            loaded.notes.extend(f"{at} {found.text}; the new value is used" for at, found in disputed[:5])
            loaded.notes.extend(
                f"{at} has no value, because {reason}" for at, reason in list(evaluation.unevaluated.items())[:5]
            )
            return book.to_bytes()
        loaded.notes.append(
            f"the workbook's own formulas do not give these results ({problem}), so they were written afresh"
        )
    if own := [sheet for sheet in book.sheets if sheet not in ours]:
        loaded.notes.append(f"the new file holds every input as a value, but not your own sheets: {', '.join(own)}")
    if cells := filled.calculated:
        listed = ", ".join(map(str, cells[:MOST_PROBLEMS_SHOWN])) + ", ..." * (len(cells) > MOST_PROBLEMS_SHOWN)
        loaded.notes.append(
            f"the new file holds the values of your {len(cells):,} formula(s) in input cells, which no longer follow"
            f" other cells; type them again: {listed}"
        )
    content = write_workbook(filled.contents, edition)
    if problem := _disagreement(Book(content, "the new workbook"), loaded):
        loaded.notes.append(f"the new workbook does not show these results: {problem}")
    return content


def _shown(book: Book, name: str) -> object:
    area = book.area(name)
    return book.value(area.corner) if area else None


def _disagreement(book: Book, loaded: Loaded) -> str | None:
    if message := _shown(book, "why_results"):
        return str(message)
    for key, figure in explain(loaded.assessment).items():
        value = _shown(book, figure_name(key))
        if not isinstance(value, float) or abs(value - figure.value) > 1e-8 * (
            abs(figure.value) + 1e-3 * loaded.assessment.vev.total
        ):
            return f"{key} differs"
    return None
