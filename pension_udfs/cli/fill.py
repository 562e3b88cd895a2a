"""pension-udfs fill"""

from argparse import Namespace

from pension_udfs.cells.values import text_of
from pension_udfs.cli.loading import load
from pension_udfs.cli.output import check_out, print_json, print_table, say, tell_notes, write_out
from pension_udfs.cli.recalc import by_name, list_cells, list_unevaluated
from pension_udfs.cli.results import about
from pension_udfs.crosscheck.fill import fill
from pension_udfs.crosscheck.mapped_cells import doubts
from pension_udfs.crosscheck.mapping import check_unit, read_mapping
from pension_udfs.files.opening import read_table
from pension_udfs.ooxml.book import Book
from pension_udfs.standard.explain import explain


def execute(options: Namespace) -> int:
    book = Book.open(options.template)
    check_out(options, (options.template.suffix.lower(),), options.fund, options.template, options.map)
    loaded, mapping = load(options.fund, options.decimal), read_table(options.map, options.decimal)
    check_unit(mapping, loaded.contents.values["unit"])
    loaded.notes.extend(doubts(options.template, options.map, True, loaded.contents.values["date"]))
    facts = about(loaded)
    facts["overrides"] = "; ".join(f"{key} = {value:g}" for key, value in facts["overrides"].items()) or "none"
    values = {key: value for key, value in facts.items() if value is not None}
    values |= {key: figure.value for key, figure in explain(loaded.assessment).items()}
    result = fill(book, read_mapping(mapping), values)
    write_out(options, book.to_bytes())
    if options.json:
        written = [{"key": key, "cell": str(at), "value": value} for key, at, value in result.written]
        print_json(
            {
                **about(loaded),
                "written": written,
                "recalculated": result.recalculated,
                "unevaluated": by_name(result.unevaluated),
                "disagreements": by_name(result.disagreements),
                "errors": by_name(result.errors),
            }
        )
    else:
        print_table([["cell", "key", "value"], *([str(at), key, text_of(value)] for key, at, value in result.written)])
        say(f"{result.recalculated:,} formula(s) that depend on these were recalculated.")
        list_cells("of them give an Excel error", result.errors)
        list_cells("saved value(s) in the form did not follow from the cells that they read", result.disagreements)
        list_unevaluated(result.unevaluated)
    tell_notes([*loaded.notes, *mapping.notes])
    return int(bool(result.unevaluated))
