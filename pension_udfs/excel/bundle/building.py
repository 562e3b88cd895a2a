"""Putting the bundle together."""

import hashlib
import re
from collections.abc import Callable, Mapping
from importlib.metadata import distribution
from pathlib import Path

from pension_udfs.errors import InputError
from pension_udfs.excel.addin import build_addin
from pension_udfs.excel.bundle.embeddable import Embeddable, read_embeddable
from pension_udfs.excel.bundle.trimming import keeper
from pension_udfs.excel.bundle.wheels import Wheel, windows_wheels
from pension_udfs.excel.manifest import ADDIN, MANIFEST, manifest_of
from pension_udfs.excel.vba import SOURCES
from pension_udfs.files.archive import pack
from pension_udfs.version import __version__

Files = dict[str, bytes]
BUTTONS = {"Install.cmd": "addin install", "Remove.cmd": "addin remove", "Check.cmd": "addin doctor"}
_PACKAGE = Path(__file__).parents[2]
# Without "import site", so that no package of another Python on the user's machine is ever loaded.
_IMPORT_PATH = (".", "lib", r"lib\win32", r"lib\win32\lib")
_PYWIN32_DLLS = "pywin32_system32/"
_LICENCE = re.compile(r"(?i)(^|/)(licen[cs]e|copying|notice)[^/]*(?<!\.py)$|\.dist-info/licenses/")


def build_bundle(embeddable: Path, templates: Callable[[], Files], tell: Callable[[str], None]) -> bytes:
    python = read_embeddable(embeddable)
    tell(f"fetching the Windows wheels for Python {python.version}...")
    wheels = _trimmed_wheels(python)
    tell("writing the templates and packing...")
    program = _program(python, wheels)
    # A name of its own, so that unzipping over an older bundle mixes nothing.
    folder = f"program-{hashlib.sha256(program[MANIFEST]).hexdigest()[:8]}"
    return pack(
        _for_the_user(folder)
        | _inside("Templates", templates())
        | _inside("Licences", _licences(python, wheels))
        | _inside(folder, program)
    )


def _inside(folder: str, files: Mapping[str, bytes]) -> Files:
    return {f"{folder}/{name}": content for name, content in files.items()}


def _read_folder(folder: Path) -> Files:
    paths = sorted(path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _own_package() -> Wheel:
    """The running pension-udfs, be it installed or a checkout."""
    files = _inside("pension_udfs", _read_folder(_PACKAGE) | _inside("excel/addin", _read_folder(SOURCES)))
    licence = distribution("pension-udfs").read_text("licenses/LICENSE") or ""
    return Wheel("pension-udfs", __version__, [], files | {"pension_udfs/LICENSE": licence.encode()})


def _trimmed_wheels(python: Embeddable) -> list[Wheel]:
    own, theirs = _own_package(), windows_wheels(python.version)
    keep = keeper(content for name, content in own.files.items() if name.endswith(".py"))
    return [own, *(wheel._replace(files={n: c for n, c in wheel.files.items() if keep(n)}) for wheel in theirs)]


def _program(python: Embeddable, wheels: list[Wheel]) -> Files:
    stem = f"python3{python.minor}"
    files = python.files | {f"{stem}._pth": _for_windows("\n".join([f"{stem}.zip", *_IMPORT_PATH, ""]))}
    for wheel in wheels:
        for name, content in wheel.files.items():
            if name.startswith(_PYWIN32_DLLS):  # Windows looks for these beside python.exe
                files[name.removeprefix(_PYWIN32_DLLS)] = content
            elif ".dist-info/licenses/" not in name:  # they stand in Licences, without their long paths
                files[f"lib/{name}"] = content
    files[ADDIN] = build_addin()
    return files | {MANIFEST: manifest_of(files)}


def _licences(python: Embeddable, wheels: list[Wheel]) -> Files:
    licences = {f"Python {python.version}.txt": python.files["LICENSE.txt"]}
    for wheel in wheels:
        texts = [
            f"==== {name}\n\n".encode() + text for name, text in wheel.files.items() if text and _LICENCE.search(name)
        ]
        if not texts:
            raise InputError(f"{wheel.name} {wheel.version}: holds no licence, so it cannot be passed on")
        licences[f"{wheel.name} {wheel.version}.txt"] = b"\n\n".join(texts)
    return licences


def _for_the_user(program: str) -> Files:
    def filled(name: str, **values: str) -> bytes:
        return _for_windows((SOURCES / "bundle" / name).read_text("ascii").format(**values))

    return {
        **{name: filled("button.cmd", program=program, command=command) for name, command in BUTTONS.items()},
        "pension-udfs.cmd": filled("pension-udfs.cmd", program=program),
        "Read me.txt": filled("read-me.txt", version=__version__),
    }


def _for_windows(text: str) -> bytes:
    return text.replace("\n", "\r\n").encode("ascii")
