"""A button's work runs in a thread, and hands Excel one step at a time.

So no call from Excel lasts long, the status bar keeps moving, and Python never has to call back into Excel.
"""

import queue
import threading
from collections.abc import Callable
from typing import Literal, NamedTuple

Action = Literal[
    "wait",  # show the subject in the status bar
    "tell",
    "warn",
    "confirm",  # gives 'yes' or 'no'
    "ask",  # gives what was typed
    "source",  # a file to open; the detail is the dialog's filter
    "target",  # a name to save under
    "list",  # gives a line for each open workbook: its name, its full name, and 'saved' or 'changed'
    "copy",  # save a copy of the open workbook, as it is now, to the path in the detail
    "save",
    "close",
    "open",
    "done",
]
_LONGEST_CALL_SECONDS = 0.5


class Step(NamedTuple):
    action: Action
    subject: str = ""
    detail: str = ""
    suggestion: str = ""


DONE = Step("done")


class Cancelled(BaseException):
    """The user gave up. No `except Exception` on the way out may take it for a failure."""


class Conversation:
    def __init__(self) -> None:
        self._steps: queue.SimpleQueue[Step] = queue.SimpleQueue()
        self._replies: queue.SimpleQueue[str] = queue.SimpleQueue()
        self._last = Step("wait", "Working...")
        self._status = self._last.subject
        self._abandoned = False

    # Excel's side.

    def start(self, work: Callable[[], None]) -> None:
        def run() -> None:
            try:
                work()
            except Cancelled:
                pass
            finally:
                self._steps.put(DONE)

        threading.Thread(target=run, name="ribbon", daemon=True).start()

    def next_step(self, reply: str = "") -> Step:
        if self._last == DONE:
            return DONE
        if self._last.action != "wait":
            self._replies.put(reply)
        try:
            self._last = self._steps.get(timeout=_LONGEST_CALL_SECONDS)
        except queue.Empty:
            self._last = Step("wait", self._status)
        return self._last

    def abandon(self) -> None:
        self._abandoned = True
        self._replies.put("")

    # The button's side.

    def perform(self, step: Step) -> str:
        self.stop_if_abandoned()
        self._steps.put(step)
        reply = self._replies.get()
        self.stop_if_abandoned()
        return reply

    def show_status(self, words: str) -> None:
        self.stop_if_abandoned()
        self._status = words

    def stop_if_abandoned(self) -> None:
        if self._abandoned:
            raise Cancelled
