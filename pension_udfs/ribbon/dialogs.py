"""Messages and questions. Every word for the user passes here, so none names a flag or a temporary file."""

import re
from collections.abc import Mapping

from pension_udfs.ribbon.conversation import Action, Cancelled, Conversation, Step
from pension_udfs.ribbon.wording import pages, without_flags

_LONGEST_STATUS = 200
UNITS = {"1": "euros", "1000": "thousands of euros", "1000000": "millions of euros"}


class Dialogs:
    def __init__(self, conversation: Conversation) -> None:
        self.conversation = conversation
        self.short_names: dict[str, str] = {}  # for paths

    def _worded(self, text: str) -> str:
        for path in sorted(self.short_names, key=len, reverse=True):
            text = text.replace(path, self.short_names[path])
        return re.sub(r"[\x00-\x09\x0b-\x1f]", " ", without_flags(text))

    def _show(self, action: Action, paragraphs: tuple[str, ...], suggestion: str = "") -> str:
        *first, last = list(pages(map(self._worded, paragraphs))) or [""]
        for page in first:
            self.conversation.perform(Step("warn" if action == "warn" else "tell", page))
        return self.conversation.perform(Step(action, last, suggestion=suggestion)) if last else ""

    def status(self, words: str) -> None:
        self.conversation.show_status(self._worded(words)[:_LONGEST_STATUS])

    def tell(self, *paragraphs: str) -> None:
        self._show("tell", paragraphs)

    def warn(self, *paragraphs: str) -> None:
        self._show("warn", paragraphs)

    def confirm(self, *paragraphs: str) -> bool:
        return unless_cancelled(self._show("confirm", paragraphs)) == "yes"

    def ask(self, *paragraphs: str, suggestion: str = "") -> str:
        return unless_cancelled(self._show("ask", paragraphs, suggestion).strip())

    def choose(self, question: str, choices: Mapping[str, str], suggestion: str = "") -> str:
        """The key of the choice whose number is typed. Without a suggestion, Enter alone chooses nothing."""
        keys = {str(number): key for number, key in enumerate(choices, 1)}
        listed = [f"{number}  {choices[key]}" for number, key in keys.items()]
        usual = next((number for number, key in keys.items() if key == suggestion), "")
        request = "Type the number."
        while (typed := self.ask(question, "", *listed, "", request, suggestion=usual).rstrip(".")) not in keys:
            request = f"Type a number from 1 to {len(keys)}."
        return keys[typed]

    def choose_unit(self, question: str, suggestion: float | None = None) -> float:
        return float(self.choose(question, UNITS, f"{suggestion:.0f}" if suggestion else ""))


def unless_cancelled(reply: str) -> str:
    if not reply:
        raise Cancelled
    return reply
