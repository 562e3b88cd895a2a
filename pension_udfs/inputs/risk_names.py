"""The risk that a Dutch or English label names."""

import re

from pension_udfs.inputs.cells import Unreadable, plain, quoted

_RISK_WORDS = {
    "s1": r"rente|interest|yield",
    "s2": r"zakelijke? ?waarde|aandelen|equit|shares",
    "s3": r"valuta|currenc|exchange|\bfx\b",
    "s4": r"grondstof|commodit",
    "s5": r"krediet|credit",
    "s6": r"verzekerings? ?techn|underwriting|insurance|actuari|technical risk",
    "s7": r"liquidit|cash flow risk",
    "s8": r"concentrati",
    "s9": r"operation",
    "s10": r"\bacti(ef|eve|ve)(?! mix)",
}
_PROPERTY = r"(property|real estate|vastgoed)( ?(risk|risico|as a separate risk.*))?"


def risk_of(label: str) -> str | None:
    """The risk that a label names, by its number or else by its words. Raises if the two disagree."""
    words = plain(label)
    numbers = {f"s{int(number)}" for number in re.findall(r"\bs ?(10|0?[1-9])\b", words)}
    named = {risk for risk, pattern in _RISK_WORDS.items() if re.search(pattern, words)}
    if len(numbers) > 1 or (not numbers and len(named) > 1):
        raise Unreadable(f"{quoted(label)} names more than one risk")
    if numbers and named and not numbers <= named:
        raise Unreadable(f"{quoted(label)} has the number of one risk and the name of another ({min(named).upper()})")
    if found := numbers or named:
        return found.pop()
    return "property" if re.fullmatch(_PROPERTY, words) else None
