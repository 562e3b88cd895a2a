"""Runs the commands for a button. What a command would want as a flag becomes a question."""

from argparse import Namespace
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, TypeVar

from python_calamine import CalamineError, CalamineWorkbook

from pension_udfs.cli import main
from pension_udfs.cli.arguments import parser
from pension_udfs.cli.output import Listener, heard_by
from pension_udfs.errors import InputError
from pension_udfs.files.spreadsheets import WhichSheet
from pension_udfs.ribbon.dialogs import Dialogs
from pension_udfs.ribbon.wording import flags_in

T = TypeVar("T")
Value = str | Path | bool | list[str | Path]


class Question(NamedTuple):
    words: str
    choices: dict[str, str] | None = None


QUESTIONS = {
    "decimal": Question("Which is the decimal mark?", {"comma": "a comma: 1.234,5", "point": "a point: 1,234.5"}),
    "rates": Question("How are the rates written?", {"fraction": "0.032 is 3.2%", "percent": "3.2 is 3.2%"}),
    "compounding": Question("How are the rates compounded?", {"annual": "yearly", "continuous": "continuously"}),
    "date": Question("What is the valuation date? Day first, as 31-12-2025."),
    "currency-column": Question("Type the heading of that column."),
    "retirement-age": Question("What is the retirement age of members who have none in the file?"),
    "timing": Question(
        "When in the year are pensions paid?",
        {"mid": "through the year", "advance": "at its start", "arrears": "at its end"},
    ),
    "partner-share": Question("What share of the members has a partner today? For example 80%."),
    "age-gap": Question("How many years older is a man than his partner?"),
    "experience": Question("What is the factor on all death rates? For example 90%."),
    "trend-volatility": Question("What is the standard deviation of the yearly fall in mortality? For example 0.5%."),
}


@dataclass
class Command:
    name: str
    words: list[str | Path]  # the arguments without a flag
    flags: dict[str, Value] = field(default_factory=dict)
    suggestions: dict[str, str] = field(default_factory=dict)  # for a question, should it come up
    sheets: dict[Path, str] = field(default_factory=dict)  # the sheet chosen in a file

    def options(self) -> Namespace:
        """Parsed as the command line is, so that every other flag has its default."""
        arguments = [self.name, *(self.written(word) for word in self.words)]
        for flag, value in self.flags.items():
            values = value if isinstance(value, list) else [value]
            # With the equals sign, a typed answer that starts with a dash stays a value.
            arguments += [f"--{flag}" if item is True else f"--{flag}={self.written(item)}" for item in values if item]
        return parser().parse_args(arguments)

    def written(self, value: object) -> str:
        if not isinstance(value, Path):
            return str(value)
        return str(value.absolute()) + (f"#{self.sheets[value]}" if value in self.sheets else "")

    def files(self) -> list[Path]:
        values = [*self.words, *self.flags.values()]
        listed = [item for value in values for item in (value if isinstance(value, list) else [value])]
        return [item for item in listed if isinstance(item, Path)]

    def ask(self, user: Dialogs, flag: str, cause: str = "") -> None:
        question, suggestion = QUESTIONS[flag], self.suggestions.get(flag, "")
        words = f"{cause}\n\n{question.words}".strip()
        if question.choices:
            self.flags[flag] = user.choose(words, question.choices, suggestion)
        else:
            self.flags[flag] = user.ask(words, suggestion=suggestion)


class Outcome(NamedTuple):
    code: int
    heard: Listener

    def report(self, user: Dialogs, *lines: str) -> None:
        notes = ["", *self.heard.notes] if self.heard.notes else []
        (user.warn if self.code else user.tell)(*lines, *notes)


def execute(command: Command, report_progress: Callable[[str], None]) -> Outcome:
    listener = Listener(report_progress)
    with heard_by(listener):
        return Outcome(main.execute(command.options()), listener)


def run(user: Dialogs, command: Command, status: str) -> Outcome:
    return answered(user, command, status, lambda: execute(command, lambda words: user.status(f"{status} {words}")))


def answered(user: Dialogs, command: Command, status: str, attempt: Callable[[], T]) -> T:
    """Tries again for as long as a refusal is one that the user can answer."""
    while True:
        user.status(status)
        try:
            return attempt()
        except InputError as error:
            if not (_asked_for_sheet(user, command, error) or _asked_for_flag(user, command, str(error))):
                raise


def choose_sheet(user: Dialogs, path: Path, question: str) -> str:
    """Empty for a file without a choice of sheets."""
    try:
        with path.open("rb") as file:
            sheets = CalamineWorkbook.from_filelike(file).sheet_names
    except CalamineError:
        return ""
    return user.choose(question, {name: name for name in sheets}) if len(sheets) > 1 else ""


def asked_about_notes(user: Dialogs, command: Command, notes: Iterable[str]) -> bool:
    """A note may say what was assumed, and which flag would change that. Without flags, that must be a question."""
    for note in notes:
        for flag in flags_in(note):
            if flag in QUESTIONS and flag not in command.flags:
                command.ask(user, flag, note)
                return True
    return False


def _asked_for_sheet(user: Dialogs, command: Command, error: InputError) -> bool:
    if not isinstance(error, WhichSheet) or not error.candidates:
        return False
    for path in command.files():
        if str(error).startswith(f"{path.absolute()}: ") and path not in command.sheets:
            sheets = {name: name for name in error.candidates}
            command.sheets[path] = user.choose(f"Which sheet of {path.name}?", sheets)
            return True
    return False


def _asked_for_flag(user: Dialogs, command: Command, message: str) -> bool:
    taken = vars(command.options())
    for line in message.splitlines():
        # A mistyped answer is refused under its own name, as in 'age_gap: 50 must be...'.
        mistyped = [flag for flag in command.flags if line.startswith(f"{flag.replace('-', '_')}: ")]
        mistyped += ["currency-column"] * ("currency-column" in command.flags and line.endswith("for the currency"))
        for flag in [*flags_in(line), *mistyped]:
            if flag in QUESTIONS and flag.replace("-", "_") in taken:
                command.ask(user, flag, line)
                return True
    return False
