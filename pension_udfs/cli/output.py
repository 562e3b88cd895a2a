"""Tables for people on standard output; notes and progress on standard error."""

import json
import re
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from pension_udfs.errors import InputError
from pension_udfs.inputs.files import split_sheet
from pension_udfs.saving import check_target, save

_QUIET_SECONDS = 1.0


def _printable(text: str) -> str:
    """Text from a file must not steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def say(*lines: str) -> None:
    for line in lines:
        print(_printable(line))


def tell(message: str) -> None:
    print(_printable(message), file=sys.stderr)


def tell_notes(notes: Iterable[str]) -> None:
    for note in notes:
        tell(f"note: {note}")


def print_json(result: object) -> None:
    print(json.dumps(result, indent=2, default=str, allow_nan=False))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(len(row[index]) for row in rows if index < len(row)) for index in range(max(map(len, rows)))]
    for row in rows:
        cells = (
            cell.rjust(width) if index else cell.ljust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=False))
        )
        say("  ".join(cells).rstrip())


def amount(value: float) -> str:
    return f"{round(value, 2) + 0.0:,.2f}"


def progress(what: str) -> Callable[[int], None]:
    """Reports a count, once the work has taken long enough to need it."""
    last = time.monotonic()

    def report(done: int) -> None:
        nonlocal last
        if time.monotonic() - last >= _QUIET_SECONDS:
            tell(f"{done:,} {what}...")
            last = time.monotonic()

    return report


def input_paths(*sources: str | Path | None) -> list[Path]:
    return [split_sheet(source)[0] for source in sources if source]


def check_out(options: Namespace, suffixes: Sequence[str], *sources: str | Path | None) -> None:
    if options.out:
        if options.out.suffix.lower() not in suffixes:
            raise InputError(f"{options.out}: must end in {' or '.join(suffixes)}")
        check_target(options.out, options.force, input_paths(*sources))


def write_out(options: Namespace, content: bytes) -> None:
    save(options.out, content, options.force)
    tell(f"wrote {options.out}")
