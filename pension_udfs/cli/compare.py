"""pension-udfs compare"""

import os
from argparse import Namespace

from pension_udfs.cells.kinds import SHARE
from pension_udfs.cells.table import optional
from pension_udfs.cli.loading import load
from pension_udfs.cli.output import check_out, print_json, print_table, say, tell_notes, write_out
from pension_udfs.cli.results import about
from pension_udfs.crosscheck.claims import listed_claims, mapped_claims
from pension_udfs.crosscheck.compare import compare
from pension_udfs.crosscheck.mapped_cells import doubts
from pension_udfs.crosscheck.mapping import check_unit, read_mapping
from pension_udfs.crosscheck.reports import comparison_workbook, conclusion
from pension_udfs.files.opening import read_table, split_sheet
from pension_udfs.standard.explain import explain


def execute(options: Namespace) -> int:
    check_out(options, (".xlsx",), options.fund, options.theirs, options.map)
    loaded = load(options.fund, options.decimal)
    figures, their_path = explain(loaded.assessment), split_sheet(options.theirs)[0]
    table = read_table(options.map or options.theirs, options.decimal)
    check_unit(table, loaded.contents.values["unit"])
    if options.map:
        loaded.notes.extend(doubts(their_path, options.map, False, loaded.contents.values["date"]))
    claims = (
        mapped_claims(their_path, read_mapping(table), figures, options.decimal)
        if options.map
        else listed_claims(table, figures)
    )
    comparison = compare(loaded.assessment.fund, figures, claims, optional(options.tolerance, SHARE, "--tolerance"))
    differing = comparison.differing
    if options.out:
        same_drive = their_path.resolve().anchor == options.out.resolve().anchor
        link = os.path.relpath(their_path, options.out.parent) if same_drive else str(their_path.resolve())
        write_out(options, comparison_workbook(comparison, loaded.name, link))
    if options.json:
        lines = [
            {
                "key": line.claim.key,
                "ours": line.ours,
                "theirs": line.claim.value,
                "difference": line.difference,
                "tolerance": line.tolerance,
                "agrees": line.agrees,
                "place": line.claim.place,
            }
            for line in comparison.lines
        ]
        first = differing[0].claim.key if differing else None
        result = {"first_difference": first, "findings": comparison.findings, "figures": lines}
        diagnoses = [{"mistake": found.mistake, "certain": found.certain} for found in comparison.diagnoses]
        print_json({**about(loaded), **result, "diagnoses": diagnoses, "map_next": comparison.map_next})
    else:
        if differing:
            rows = [
                [
                    line.claim.key,
                    *(f"{v:,.4f}" for v in (line.ours, line.claim.value, line.difference, line.tolerance)),
                    line.claim.place,
                ]
                for line in differing
            ]
            print_table([["key", "ours", "theirs", "difference", "tolerance", "their cell"], *rows])
        say(*conclusion(comparison))
    tell_notes([*loaded.notes, *table.notes])
    return int(bool(differing))
