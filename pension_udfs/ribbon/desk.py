"""The open workbooks and the user's files, as a button sees them."""

import tempfile
from collections.abc import Callable, Mapping
from functools import cached_property
from pathlib import Path
from typing import ClassVar, NamedTuple

from pension_udfs.cli.main import refusal
from pension_udfs.errors import InputError
from pension_udfs.ooxml.book import Book
from pension_udfs.ribbon.conversation import Action, Cancelled, Conversation, Step
from pension_udfs.ribbon.dialogs import Dialogs, unless_cancelled
from pension_udfs.saving import check_target, save

WORKBOOKS = "Workbooks (*.xlsx;*.xlsm),*.xlsx;*.xlsm"
TABLES = "Tables,*.xlsx;*.xlsm;*.xlsb;*.xls;*.ods;*.csv;*.txt;*.tsv,All files (*.*),*.*"
_NO_FUND = "Open the fund's pension-udfs workbook for editing, or start one with 'New simple' or 'New full'."


class OpenBook(NamedTuple):
    name: str
    full_name: str  # a web address for a workbook on OneDrive or SharePoint; only the name if it was never saved
    is_changed: bool

    @property
    def path(self) -> Path | None:
        path = Path(self.full_name)
        return path if path.is_absolute() and path.is_file() else None

    def may_be(self, path: Path) -> bool:
        return self.name.casefold() == path.name.casefold() and (self.path is None or self.path.samefile(path))


class Fund(NamedTuple):
    book: OpenBook
    copy: Path  # as it is on the screen, unsaved changes included


class Desk(Dialogs):
    _last_fund: ClassVar[str] = ""

    def __init__(self, conversation: Conversation, active: str, cell: str, scratch: Path) -> None:
        super().__init__(conversation)
        self.active, self.cell, self.scratch = active, cell, scratch
        self._sources: list[Path] = []

    @staticmethod
    def work(conversation: Conversation, active: str, cell: str, button: Callable[["Desk"], None]) -> None:
        with tempfile.TemporaryDirectory(prefix="pension-udfs-", ignore_cleanup_errors=True) as scratch:
            desk = Desk(conversation, active, cell, Path(scratch))
            try:
                button(desk)
            except Cancelled:
                raise
            except BaseException as error:  # a panic in a Rust library is no Exception, and must not pass in silence
                cause = refusal(error) if isinstance(error, Exception) else None
                desk.warn(cause or f"This failed through a fault in pension-udfs ({type(error).__name__}: {error}).")

    def _excel(self, action: Action, subject: str = "", detail: str = "", suggestion: str = "") -> str:
        return self.conversation.perform(Step(action, subject, detail, suggestion))

    def open_books(self) -> list[OpenBook]:
        rows = [line.split("\t") for line in self._excel("list").split("\n") if line]
        return [OpenBook(name, full_name, state == "changed") for name, full_name, state in rows]

    def scratch_file(self, name: str) -> Path:
        path = Path(tempfile.mkdtemp(dir=self.scratch), name)
        self.short_names[str(path)] = name
        return path

    @cached_property
    def fund(self) -> Fund:
        """The active workbook; or, from a mapping or a result, the fund that a button last worked on."""
        books = {book.name: book for book in self.open_books()}
        fund = self._as_fund(books.get(self.active))
        last = books.get(Desk._last_fund)
        if fund is None and last and self.confirm(f"The active workbook is not a fund's. Use {last.name}?"):
            fund = self._as_fund(last)
        if fund is None:
            raise InputError(_NO_FUND)
        Desk._last_fund = fund.book.name
        return fund

    def _as_fund(self, book: OpenBook | None) -> Fund | None:
        if book is None or Path(book.name).suffix.lower() not in (".xlsx", ".xlsm"):
            return None
        self.status(f"Reading {book.name}...")
        copy = self.scratch_file(book.name)
        self._excel("copy", book.name, str(copy))
        return Fund(book, copy) if Book.open(copy).area("format_version") else None

    def source(self, title: str, kinds: str = TABLES) -> Path:
        return self.settled(_on_disk(unless_cancelled(self._excel("source", title, kinds))))

    def settled(self, path: Path) -> Path:
        """A file to read, once the user has said what becomes of its unsaved changes."""
        self._sources.append(path)
        if path.name != Desk._last_fund:  # last quarter's workbook may have this quarter's name
            self.short_names[str(path)] = path.name
        book = next((book for book in self.open_books() if book.is_changed and book.may_be(path)), None)
        if book is None:
            return path
        changed = f"{book.name} has unsaved changes."
        if path.suffix.lower().startswith(".xls"):
            if self.confirm(f"{changed} Save them now?", "", "No reads the file as it was last saved."):
                self._excel("save", book.name)
        # Saved by a macro, a text file would get American separators and rounded numbers.
        elif not self.confirm(f"{changed} Go on without them?", "", "To include them, choose No and save it first."):
            raise Cancelled
        return path

    def target(self, title: str, suggestion: Path, kinds: Mapping[str, str]) -> Path:
        """A name that is free, or whose file the user agrees to replace. `kinds` describes each suffix allowed."""
        filters = ",".join(f"{words} (*{suffix}),*{suffix}" for suffix, words in kinds.items())
        while True:
            path = _on_disk(unless_cancelled(self._excel("target", title, filters, str(suggestion))))
            if path.suffix.lower() not in kinds:
                path = path.with_name(path.name.rstrip(".") + next(iter(kinds)))
            if obstacle := self._obstacle(path):
                self.warn(obstacle)
            elif not path.exists() or self.confirm(f"{path.name} exists already. Replace it?"):
                return path

    def _obstacle(self, target: Path) -> str | None:
        try:
            check_target(target, overwrite=True)
        except InputError as error:
            return str(error)
        if target.exists() and any(target.samefile(source) for source in self._sources if source.exists()):
            return f"{target.name} is one of the files being read. Choose another name."
        if any(book.name.casefold() == target.name.casefold() for book in self.open_books()):
            return f"A workbook named {target.name} is open, and Excel cannot open two. Choose another name."
        return None

    def beside_fund(self, ending: str, suffix: str = ".xlsx") -> Path:
        """Numbered if the last such result is still open, since that name would be refused."""
        book, taken = self.fund.book, {Path(book.name).stem.casefold() for book in self.open_books()}
        first = f"{Path(book.name).stem} {ending}"
        stems = [first, *(f"{first} {number}" for number in range(2, len(taken) + 2))]
        stem = next(stem for stem in stems if stem.casefold() not in taken)
        return (book.path or Path(book.name)).with_name(stem + suffix)

    def open(self, path: Path) -> None:
        self._excel("open", str(path))

    def replace_open(self, book: OpenBook, path: Path, content: bytes) -> None:
        """Saved first, so that a failure to write loses nothing."""
        self._excel("save", book.name)
        self._excel("close", book.name)
        try:
            save(path, content, overwrite=True)
        finally:
            self.open(path)


def _on_disk(chosen: str) -> Path:
    if chosen.lower().startswith(("http:", "https:")):
        raise InputError(f"{chosen}: is a web address; choose the file in a folder on this computer or the network")
    return Path(chosen)
