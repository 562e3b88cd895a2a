"""Usage: wine_gaps.py SYSTEM32. Adds the few Windows functions that today's wheels need and Wine 8 lacks."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

TOOLS = "x86_64-w64-mingw32-"
# numpy and scipy call these as they load. Windows' long double is a double.
COMPLEX_PARTS = {
    f"c{part}{suffix}": f"{kind} c{part}{suffix}({kind}_pair z) {{ return z.{part}; }}"
    for part in ("real", "imag")
    for suffix, kind in (("", "double"), ("f", "float"), ("l", "double"))
}
PAIRS = [f"typedef struct {{ {kind} real, imag; }} {kind}_pair;" for kind in ("float", "double")]


def build(dll: Path, exports: list[str], code: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        definition, source = Path(folder, "exports.def"), Path(folder, "code.c")
        definition.write_text("\n".join([f"LIBRARY {dll.stem}", "EXPORTS", *exports]))
        source.write_text("\n".join(code))
        flags = ["-shared", "-nostdlib", "-fno-builtin", "-Wl,-e0"]
        subprocess.run([f"{TOOLS}gcc", *flags, "-o", dll, definition, source], check=True)


def exports_of(dll: Path) -> list[str]:
    listing = subprocess.run([f"{TOOLS}objdump", "-p", dll], check=True, capture_output=True, text=True).stdout
    names = listing.split("[Ordinal/Name Pointer] Table")[1].split("\n\n")[0]
    return re.findall(r"(?m)\s(\S+)$", names)


def add_complex_parts(system: Path) -> None:
    """Puts a C runtime in front of Wine's own, which passes on everything else."""
    runtime = system / "ucrtbase.dll"
    # With its mark, Wine would look for a built-in DLL of the new name.
    (system / "ucrtwine.dll").write_bytes(runtime.read_bytes().replace(b"Wine builtin DLL", bytes(16), 1))
    passed_on = [f'"{name}"="ucrtwine.{name}"' for name in exports_of(runtime) if name not in COMPLEX_PARTS]
    build(runtime, [*passed_on, *COMPLEX_PARTS], [*PAIRS, *COMPLEX_PARTS.values()])


def add_random_bytes(system: Path) -> None:
    """Wheels written in Rust import this."""
    build(system / "bcryptprimitives.dll", ["ProcessPrng=advapi32.SystemFunction036"], [])


if __name__ == "__main__":
    add_complex_parts(Path(sys.argv[1]))
    add_random_bytes(Path(sys.argv[1]))
