"""Opening files safely: the kind, the size, and the size once unpacked."""

import io
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path

from pension_udfs import limits
from pension_udfs.errors import InputError

ZIP_MARK, COMPOUND_MARK = b"PK", b"\xd0\xcf\x11\xe0"
MOST_PARTS = 10_000


def file_head(path: Path, most_bytes: int) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path}: is a folder, not a file")
        if path.stat().st_size > most_bytes:
            raise InputError(f"{path}: is larger than the limit of {most_bytes // limits.MEGABYTE:,} MB")
        with path.open("rb") as file:
            head = file.read(4096)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    if not head:
        raise InputError(f"{path}: is empty")
    return head


def is_encrypted(content: bytes) -> bool:
    return content.startswith(COMPOUND_MARK) and "EncryptedPackage".encode("utf-16-le") in content


def unpack(content: bytes, name: str, most_bytes: int = limits.UNPACKED_BYTES) -> dict[str, bytes]:
    if is_encrypted(content):
        raise InputError(f"{name}: is encrypted; save a copy without a password")
    if not content.startswith(ZIP_MARK):
        raise InputError(f"{name}: is not an .xlsx or .xlsm workbook")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = archive.infolist()
            if len(entries) > MOST_PARTS or sum(entry.file_size for entry in entries) > most_bytes:
                raise InputError(f"{name}: unpacks to more than the limit of {most_bytes // limits.MEGABYTE:,} MB")
            parts = {entry.filename: archive.open(entry).read(entry.file_size + 1) for entry in entries}
    except RuntimeError:
        raise InputError(f"{name}: is encrypted or packed in an unknown way; save a plain copy") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, UnicodeError):
        raise InputError(f"{name}: is damaged or cut short; save or download it again") from None
    if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
        raise InputError(f"{name}: is encrypted; save a copy without a password")
    return parts


def pack(parts: Mapping[str, bytes], compress: bool = True) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED)
    return buffer.getvalue()
