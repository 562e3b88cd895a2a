"""The add-in file."""

import re

from pension_udfs.excel.vba import SOURCES, addin_parts, build_stamp
from pension_udfs.files.archive import pack, unpack

_PROPERTIES = "docProps/core.xml"
_RIBBON_LINK = (
    b'<Relationship Id="ribbon" Target="customUI/customUI.xml"'
    b' Type="http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"/></Relationships>'
)


def build_addin() -> bytes:
    parts = addin_parts()
    parts["customUI/customUI.xml"] = (SOURCES / "ribbon.xml").read_bytes()
    parts["_rels/.rels"] = parts["_rels/.rels"].replace(b"</Relationships>", _RIBBON_LINK)
    about = f"<dc:title>Pension solvency</dc:title><dc:description>{build_stamp()}</dc:description>"
    parts[_PROPERTIES] = re.sub(rb"<dc:creator>.*</cp:lastModifiedBy>", about.encode(), parts[_PROPERTIES])
    return pack(parts)


def stamp_of(content: bytes) -> str:
    """Which build an add-in is; empty if it is not ours."""
    match = re.search(rb"<dc:description>(pension-udfs .*?)<", unpack(content, "the add-in").get(_PROPERTIES, b""))
    return match[1].decode() if match else ""
