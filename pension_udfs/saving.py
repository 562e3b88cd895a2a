"""Writing files: whole or not at all, and never over a file unasked."""

import os
import secrets
from collections.abc import Iterable
from pathlib import Path

from pension_udfs.errors import InputError


def check_target(path: Path, overwrite: bool, sources: Iterable[Path] = ()) -> None:
    """Refuse early, before a long calculation, what `save` would refuse after it."""
    if path.is_dir():
        raise InputError(f"{path}: is a folder; give a file name")
    if not path.parent.is_dir():
        raise InputError(f"{path}: the folder {path.parent} does not exist")
    if path.exists() and any(source.exists() and path.samefile(source) for source in sources):
        raise InputError(f"{path}: is also an input of this command; choose another name")
    if path.exists() and not overwrite:
        raise InputError(f"{path}: exists already; choose another name, or add --force to replace it")


def save(path: Path, content: bytes, overwrite: bool = False) -> None:
    check_target(path, overwrite)
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}); if it is open in Excel, close it") from None
    finally:
        draft.unlink(missing_ok=True)
