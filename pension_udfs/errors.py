"""The one error that users see."""

from collections.abc import Iterable
from difflib import get_close_matches

MOST_PROBLEMS_SHOWN = 20


class InputError(ValueError):
    """Input that cannot give a trustworthy number. The message names the place and the cause."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word; empty if nothing is close."""
    return "".join(f"; did you mean '{match}'?" for match in get_close_matches(word, known, 1))


class Problems:
    """Collects bad rows, so that a user mends them all in one go."""

    def __init__(self) -> None:
        self.shown: list[str] = []
        self.count = 0

    def add(self, message: str) -> None:
        self.count += 1
        if len(self.shown) < MOST_PROBLEMS_SHOWN:
            self.shown.append(message)

    def raise_any(self) -> None:
        if self.count > len(self.shown):
            self.shown.append(f"and {self.count - len(self.shown):,} more: {self.count:,} problems in all")
        if self.count:
            raise InputError("\n".join(self.shown))
