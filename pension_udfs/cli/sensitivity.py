"""pension-udfs sensitivity"""

from argparse import Namespace

from pension_udfs.cli.loading import load
from pension_udfs.cli.output import amount, check_out, print_json, print_table, tell_notes, write_out
from pension_udfs.cli.results import about
from pension_udfs.crosscheck.reports import sensitivity_workbook
from pension_udfs.standard.sensitivity import sensitivities


def execute(options: Namespace) -> int:
    check_out(options, (".xlsx",), options.fund)
    loaded = load(options.fund, options.decimal)
    rows = sensitivities(loaded.assessment.fund)
    if options.out:
        write_out(options, sensitivity_workbook(rows, loaded.name))
    if options.json:
        print_json({**about(loaded), "sensitivities": [row._asdict() for row in rows]})
    else:
        cells = [
            [
                row.lever,
                f"{row.setting:.1%}" * bool(number),
                amount(row.capital),
                amount(row.capital - rows[0].capital),
                f"{row.required_ratio:.1%}",
                f"{row.funding_ratio:.1%}",
            ]
            for number, row in enumerate(rows)
        ]
        print_table([["lever", "set to", "required capital", "change", "required ratio", "funding ratio"], *cells])
    tell_notes(loaded.notes)
    return 0
