"""The Windows wheels that pension-udfs needs, fetched with pip on any system."""

import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterable
from email import message_from_bytes
from importlib.metadata import PackageNotFoundError, requires, version
from pathlib import Path
from typing import NamedTuple

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from pension_udfs.errors import InputError
from pension_udfs.excel.vba import SOURCES
from pension_udfs.files.archive import unpack
from pension_udfs.limits import MEGABYTE

_LARGEST_WHEEL = 1_000 * MEGABYTE
_WINDOWS = {"os_name": "nt", "sys_platform": "win32", "platform_system": "Windows", "platform_machine": "AMD64"}


class Wheel(NamedTuple):
    name: str
    version: str
    requirements: list[str]
    files: dict[str, bytes]


def windows_wheels(python: str) -> list[Wheel]:
    """pip judges a requirement's "only on Windows" by the system that it runs on, so they are followed here."""
    wheels: dict[str, Wheel] = {}
    wanted = _for_windows(_own_requirements(), python)
    while wanted:
        fetched = _download([_as_installed(requirement) for requirement in wanted], python)
        wheels |= {wheel.name: wheel for wheel in fetched}
        theirs = _for_windows((text for wheel in fetched for text in wheel.requirements), python)
        wanted = [requirement for requirement in theirs if canonicalize_name(requirement.name) not in wheels]
    return [wheels[name] for name in sorted(wheels)]


def _own_requirements() -> list[str]:
    """What pip recorded of a checkout may be out of date."""
    project = SOURCES.with_name("pyproject.toml")
    if project.is_file():
        return list(tomllib.loads(project.read_text("utf-8"))["project"]["dependencies"])
    return requires("pension-udfs") or []


def _for_windows(texts: Iterable[str], python: str) -> list[Requirement]:
    system = _WINDOWS | {"python_version": python, "python_full_version": f"{python}.0", "extra": ""}
    return [each for each in map(Requirement, texts) if not each.marker or each.marker.evaluate(system)]


def _as_installed(requirement: Requirement) -> str:
    """The bundle gets the versions that its builder runs, and has tested. The add-in is built for that xlwings."""
    try:
        return f"{requirement.name}=={version(requirement.name)}"
    except PackageNotFoundError:
        return f"{requirement.name}{requirement.specifier}"


def _download(requirements: list[str], python: str) -> list[Wheel]:
    target = ["--platform", "win_amd64", "--python-version", python, "--only-binary", ":all:"]
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "pip", "download", "-qq", "--no-deps", "--dest", folder, *target]
        pip = subprocess.run([*command, *requirements], stdin=subprocess.DEVNULL, capture_output=True, errors="replace")
        if pip.returncode:
            cause = (pip.stderr.strip().splitlines() or ["no message"])[-1]
            raise InputError(
                f"pip could not fetch the Windows wheels for Python {python} ({cause}). Building needs pip and its"
                " package index, and works best with the same version of Python as the embeddable one"
            )
        return [_read(path) for path in Path(folder).glob("*.whl")]


def _read(path: Path) -> Wheel:
    entries = unpack(path.read_bytes(), path.name, _LARGEST_WHEEL)
    files = {name: content for name, content in entries.items() if not name.endswith("/")}
    own = next(name for name in files if name.endswith(".dist-info/METADATA") and name.count("/") == 1)
    about = message_from_bytes(files[own])
    return Wheel(canonicalize_name(about["Name"]), about["Version"], about.get_all("Requires-Dist", []), files)
