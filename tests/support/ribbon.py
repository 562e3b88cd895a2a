"""Stands in for Excel and its user: carries out the steps that Ribbon.bas would, and answers from a script."""

import re
from pathlib import Path

from pension_udfs.ooxml.book import Book

QUESTIONS = ("confirm", "ask", "source", "target")
CANCEL, SUGGESTED = "", object()


class Excel:
    def __init__(self, call, to_theirs=str, to_ours=Path):
        """`call` reaches the module of the buttons. The other two translate paths, where Python runs under Wine."""
        self.call, self.to_theirs, self.to_ours = call, to_theirs, to_ours
        self.books, self.unsaved, self.active = {}, {}, ""

    def open(self, path):
        assert path.is_file() and self.books.setdefault(path.name, path) == path
        self.active = path.name
        return path

    def edit(self, path, change):
        """A change on the screen, not saved."""
        book = Book(self.unsaved.get(path.name) or path.read_bytes(), path.name)
        change(book)
        self.unsaved[path.name] = book.to_bytes()

    def press(self, button, *script, cell="Summary!$A$1"):
        """`script` holds a pair for each question: words that it must contain, and the answer. Gives all messages."""
        script, self.shown = list(script), []
        step = self.call("press", button, self.active, cell)
        while step[0] != "done":
            action, subject, detail, suggestion = step
            if action in QUESTIONS:
                assert script, f"unexpected question: {subject}; after {self.shown}"
                words, reply = script.pop(0)
                assert words in subject, (subject, self.shown)
                reply = (
                    suggestion if reply is SUGGESTED else self.to_theirs(reply) if isinstance(reply, Path) else reply
                )
            else:
                reply = self._perform(action, subject, detail)
            if action in (*QUESTIONS, "tell", "warn"):
                assert len(subject) < 1000 and not re.search(r"(^|\s)--[a-z]|pension-udfs-\w{8}", subject), subject
                self.shown.append(subject)
            step = self.call("answer", reply)
        assert not script, f"never asked: {script}; after {self.shown}"
        return "\n".join(self.shown)

    def _perform(self, action, subject, detail):
        if action == "list":
            states = {name: "changed" if name in self.unsaved else "saved" for name in self.books}
            return "".join(f"{name}\t{self.to_theirs(path)}\t{states[name]}\n" for name, path in self.books.items())
        if action == "copy":
            self.to_ours(detail).write_bytes(self.unsaved.get(subject) or self.books[subject].read_bytes())
        elif action == "save" and subject in self.unsaved:
            self.books[subject].write_bytes(self.unsaved.pop(subject))
        elif action == "close":
            del self.books[subject]
            self.unsaved.pop(subject, None)
        elif action == "open":
            self.open(self.to_ours(subject))
        else:
            assert action in ("wait", "save", "tell", "warn")
        return "done"


def address_of(path, name):
    """As the VBA names the selected cell."""
    return Book.open(path).area(name).reference.replace("'", "")
