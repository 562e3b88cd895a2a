"""pension-udfs map"""

import os
from argparse import Namespace
from pathlib import Path

from pension_udfs.cells.table import optional
from pension_udfs.cli.loading import load
from pension_udfs.cli.output import check_out, print_json, print_table, say, write_out
from pension_udfs.crosscheck.mapping import OPEN_SCALE, WORDS
from pension_udfs.crosscheck.proposal.choosing import Entry, Ours, Proposal, propose
from pension_udfs.crosscheck.proposal.grid import read_grids
from pension_udfs.crosscheck.proposal.sheet import proposal_workbook, summary
from pension_udfs.errors import InputError
from pension_udfs.files.opening import split_sheet
from pension_udfs.inputs.minimum import UNIT
from pension_udfs.standard.explain import explain


def execute(options: Namespace) -> int:
    check_out(options, (".xlsx",), options.fund, options.theirs)
    loaded, their_path = load(options.fund, options.decimal), split_sheet(options.theirs)[0]
    figures, entered = explain(loaded.assessment), loaded.contents.values
    ours = Ours({key: figure.value for key, figure in figures.items()}, entered["unit"], entered["date"])
    to_fill = options.purpose == "fill" if options.purpose else None
    unit = optional(options.unit, UNIT, "--unit")
    proposal = propose(read_grids(options.theirs, options.decimal), ours, to_fill, unit)
    if not proposal.proposed and not proposal.undecided:
        cells = "a cell" if proposal.to_fill else "a number"
        raise InputError(
            f"{options.theirs}: has no label such as 'S1', 'Renterisico' or 'Required capital' with {cells} beside it"
        )
    if options.out:
        meanings = (WORDS if proposal.to_fill else {}) | {key: figure.label for key, figure in figures.items()}
        write_out(options, proposal_workbook(proposal, meanings, their_path.name, _link(their_path, options.out)))
    if options.json:
        print_json({"for": "fill" if proposal.to_fill else "compare", "mapping": list(map(_as_json, proposal.entries))})
    else:
        _print(proposal)
    return 0


def _link(theirs: Path, out: Path) -> str:
    same_drive = theirs.resolve().anchor == out.resolve().anchor
    return os.path.relpath(theirs, out.parent) if same_drive else str(theirs.resolve())


def _as_json(entry: Entry) -> dict[str, object]:
    sheet, cell = (entry.at.sheet, entry.at.cell) if entry.at else (None, None)
    return {
        "key": entry.key,
        "sheet": sheet,
        "cell": cell,
        "scale": entry.scale,
        "label": entry.label or None,
        "reason": entry.reason,
        "candidates": [{"sheet": at.sheet, "cell": at.cell} for at in entry.rivals],
    }


def _print(proposal: Proposal) -> None:
    rows = [
        [
            entry.label,
            entry.key,
            str(entry.at).lstrip("!"),
            OPEN_SCALE if entry.scale is None else f"{entry.scale:.10g}",
        ]
        for entry in proposal.proposed
    ]
    if rows:
        print_table([["their label", "key", "cell", "scale"], *rows])
    say(*(f"{entry.key}: {entry.reason}" for entry in proposal.undecided), *summary(proposal))
    if any(len({at.sheet for at in entry.rivals}) > 1 for entry in proposal.entries):
        say("To look at one sheet only, name it as FILE#SHEET.")
