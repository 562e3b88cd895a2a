"""Tables for people on standard output; notes and progress on standard error. Or both for a listener."""

import json
import re
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pension_udfs.errors import InputError
from pension_udfs.files.opening import split_sheet
from pension_udfs.saving import check_target, save

_QUIET_SECONDS = 1.0


@dataclass
class Listener:
    """Takes a command's words where there is no terminal. Tables are not kept: they need a fixed-width font."""

    report_progress: Callable[[str], None]
    lines: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    json: Any = None


_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def heard_by(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def _printable(text: str) -> str:
    """Text from a file must not steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def say(*lines: str) -> None:
    if listener := _listener.get():
        listener.lines += lines
        return
    for line in lines:
        print(_printable(line))


def tell(message: str) -> None:
    if listener := _listener.get():
        listener.report_progress(message)
    else:
        print(_printable(message), file=sys.stderr)


def tell_notes(notes: Iterable[str]) -> None:
    if listener := _listener.get():
        listener.notes += notes
        return
    for note in notes:
        tell(f"note: {note}")


def print_json(result: object) -> None:
    text = json.dumps(result, indent=2, default=str, allow_nan=False)
    if listener := _listener.get():
        listener.json = json.loads(text)
    else:
        print(text)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    if _listener.get():
        return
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
