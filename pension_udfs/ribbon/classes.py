"""The asset classes behind a fund's own names: asked one by one, and kept for next quarter if the user wishes."""

from collections.abc import Sequence

from pension_udfs.cells.values import plain, quoted
from pension_udfs.files.opening import read_table
from pension_udfs.inputs.class_names import AssetClass
from pension_udfs.inputs.holdings.questions import read_class_answers
from pension_udfs.ribbon.commands import Command
from pension_udfs.ribbon.desk import Desk
from pension_udfs.saving import save
from pension_udfs.workbook.layout.drawing import write_value
from pension_udfs.workbook.layout.styles import Canvas

KEPT_AS = "asset classes.xlsx"


class ClassAnswers:
    def __init__(self, desk: Desk, command: Command) -> None:
        self._desk, self._command = desk, command
        self._kept = path.with_name(KEPT_AS) if (path := desk.fund.book.path) else None
        self._answers: dict[str, str] = {}
        self._has_new = False
        if (
            self._kept
            and self._kept.is_file()
            and desk.confirm(f"Use the classes in '{KEPT_AS}', beside the workbook?")
        ):
            self._answers = read_class_answers(read_table(desk.settled(self._kept)))
            command.flags["classes"] = self._kept

    def ask(self, names: Sequence[str]) -> None:
        for name in names:
            choices = {value: value.replace("_", " ") for value in AssetClass().choices(name)}
            self._answers[plain(name)] = self._desk.choose(f"Which asset class is {quoted(name)}?", choices)
        self._has_new = True
        self._command.flags["classes"] = path = self._desk.scratch_file(KEPT_AS)
        save(path, self._as_workbook())

    def offer_to_keep(self) -> None:
        if not (self._kept and self._has_new):
            return
        replacing = self._kept.exists()
        question = f"Keep these classes for next time, in '{KEPT_AS}' beside the workbook?"
        if self._desk.confirm(question + " That replaces the file that is there." * replacing):
            save(self._kept, self._as_workbook(), overwrite=replacing)

    def _as_workbook(self) -> bytes:
        canvas = Canvas()
        page = canvas.book.add_worksheet("Classes")
        page.set_column(0, 1, 36)
        for row, cells in enumerate([("name", "class"), *self._answers.items()], 1):
            for column, text in enumerate(cells, 1):
                write_value(page, row, column, text, canvas.format("words" if row > 1 else "heading"))
        return canvas.finish()
