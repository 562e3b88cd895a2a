"""Changing an installation wholly or not at all, while Windows may hold some of its files."""

import shutil
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from pension_udfs.errors import InputError
from pension_udfs.saving import save

Changes = Mapping[Path, bytes | None]  # None removes the file
_TRIES, _PAUSE_SECONDS = 20, 0.25


def needed(changes: Changes) -> Changes:
    """Without the files that are as they should be: those may stay in use."""
    return {path: content for path, content in changes.items() if _content(path) != content}


def refuse_if_in_use(paths: Iterable[Path]) -> None:
    """Windows lets nobody write to a loaded DLL, a running program or an open add-in."""
    for path in paths:
        try:
            path.open("r+b").close()
        except FileNotFoundError:
            continue
        except OSError:
            raise _in_use(path) from None


def apply(changes: Changes) -> None:
    changes = needed(changes)
    refuse_if_in_use(changes)
    before: dict[Path, bytes | None] = {}
    try:
        for path, content in changes.items():
            before[path] = _content(path)
            _put(path, content)
    except BaseException:
        for path, content in before.items():
            with suppress(InputError, OSError):
                _put(path, content)
        raise


@contextmanager
def set_aside(folder: Path) -> Iterator[None]:
    """Frees the folder's place. The old one is deleted if the block succeeds, and put back if not."""
    aside = folder.with_name(f"{folder.name}.replaced")
    _delete(aside)
    if folder.exists():
        refuse_if_in_use([*folder.glob("*.exe"), *folder.glob("*.dll")])
        try:
            folder.rename(aside)
        except OSError:
            raise _in_use(folder) from None
    try:
        yield
    except BaseException:
        _delete(folder)
        if aside.exists():
            aside.rename(folder)
        raise
    with suppress(OSError):  # the change is complete, and the next one clears what is left
        _delete(aside)


def _in_use(path: Path) -> InputError:
    return InputError(f"{path}: is in use or read-only. Nothing was changed; close Excel and try again")


def _content(path: Path) -> bytes | None:
    return path.read_bytes() if path.exists() else None


def _put(path: Path, content: bytes | None) -> None:
    if content is None:
        path.unlink(missing_ok=True)
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        save(path, content, overwrite=True)


def _delete(folder: Path) -> None:
    """A process that has just ended, or a virus scanner, can hold a file for a moment."""
    for _ in range(_TRIES):
        shutil.rmtree(folder, ignore_errors=True)
        if not folder.exists():
            return
        time.sleep(_PAUSE_SECONDS)
    shutil.rmtree(folder)
