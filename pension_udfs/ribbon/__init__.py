"""What the add-in's buttons do. The VBA calls these through xlwings, so no path passes through a shell."""

from collections.abc import Callable
from pathlib import Path

from pension_udfs.errors import InputError
from pension_udfs.excel.serving import served
from pension_udfs.ribbon import crosschecks, explaining, imports, members, upkeep
from pension_udfs.ribbon.commands import Command, execute
from pension_udfs.ribbon.conversation import DONE, Conversation
from pension_udfs.ribbon.desk import Desk
from pension_udfs.ribbon.wording import without_flags

_BUTTONS: dict[str, Callable[[Desk], None]] = {
    "new_simple": upkeep.new_simple,
    "new_full": upkeep.new_full,
    "update": upkeep.update,
    "holdings": imports.holdings,
    "curve": imports.curve,
    "cashflows": imports.cash_flows,
    "members": members.members,
    "explain": explaining.explain_cell,
    "compare": crosschecks.compare,
    "movement": crosschecks.movement,
    "fill": crosschecks.fill,
    "map": crosschecks.propose_mapping,
    "doctor": upkeep.check_installation,
    "help": upkeep.show_help,
}
_under_way: list[Conversation] = []


@served
def press(button: str, workbook: str | None, cell: str | None) -> list[str]:
    """Starts a button's work on the active workbook and cell, and gives Excel its first step."""
    if button not in _BUTTONS:
        raise InputError("The add-in is newer than its Python. Close Excel, and install it again.")
    abandon("")
    conversation = Conversation()
    _under_way.append(conversation)
    conversation.start(lambda: Desk.work(conversation, workbook or "", cell or "", _BUTTONS[button]))
    return list(conversation.next_step())


@served
def answer(reply: str | None) -> list[str]:
    """Takes the outcome of the last step, and gives the next."""
    return list(_under_way[0].next_step(reply or "") if _under_way else DONE)


@served
def abandon(unused: str) -> str:
    """Takes an argument because COM does not pass an empty array reliably."""
    while _under_way:
        _under_way.pop().abandon()
    return "done"


@served
def reword(message: str) -> str:
    return without_flags(message)


@served
def new_workbook(target: str) -> str:
    try:
        execute(Command("new", [Path(target)]), lambda _: None)
    except InputError as error:
        raise InputError(without_flags(str(error))) from None
    return target


@served
def show_help(unused: str) -> str:
    return str(upkeep.open_help())
