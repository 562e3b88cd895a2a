"""The risk that a Dutch or English label names."""

import re

from pension_udfs.cells.values import Unreadable, plain, quoted

# Text from a PDF can lose the ligatures ff, fi and ti, or have another sign in their place.
_RISK_WORDS = {
    "s1": r"(?<!vast)(?<!vast )rente|(?<!fixed )interest|(?<!high )yield",
    "s2": r"zakelijke? ?waarde|aandelen|equity risk|(?<!required )(?<!own )(?<!available )equit|shares"
    r"|^(prijs ?risico|price risk)$|real assets risk",
    "s3": r"valuta|currenc|exchange|\bfx\b",
    "s4": r"grondsto|commodit|raw material",
    "s5": r"krediet|credit|^spread ?ris",
    "s6": r"verzekerings? ?(techn|ris)|\bverz techn|underwriting|insurance|actuari|technical risk",
    "s7": r"liquidit|cash flow risk",
    "s8": r"concentra",
    "s9": r"opera(ti|.)?on",
    "s10": r"\bac(ti|.)?(ef|eve|ve)(?! mix)|tracking error",
}
_PROPERTY = r"(property|real estate|vastgoed)( ?(risk|risico|as a separate risk.*))?"


def risks_numbered(words: str) -> set[str]:
    return {f"s{int(number)}" for number in re.findall(r"\bs ?(10|0?[1-9])\b", words)}


def risks_named(words: str) -> set[str]:
    named = {risk for risk, pattern in _RISK_WORDS.items() if re.search(pattern, words)}
    # "Actief beheer aandelen" is the risk of active management.
    return {"s10"} if named == {"s2", "s10"} and re.match(r"(s ?10 )?(risico )?acti", words) else named


def risk_of(label: str) -> str | None:
    """The risk that a label names, by its number or else by its words. Raises if the two disagree."""
    words = plain(label)
    numbers, named = risks_numbered(words), risks_named(words)
    if len(numbers) > 1 or (not numbers and len(named) > 1):
        raise Unreadable(f"{quoted(label)} names more than one risk")
    if numbers and named and not numbers <= named:
        raise Unreadable(f"{quoted(label)} has the number of one risk and the name of another ({min(named).upper()})")
    if found := numbers or named:
        return found.pop()
    return "property" if re.fullmatch(_PROPERTY, words) else None
