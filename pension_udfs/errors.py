"""The one error that users see."""

MOST_PROBLEMS_SHOWN = 20


class InputError(ValueError):
    """Input that cannot give a trustworthy number. The message names the place and the cause."""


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
