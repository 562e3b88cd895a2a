"""The commands' messages as someone without a command line needs them."""

import re
import textwrap
from collections.abc import Iterable, Iterator

MOST_CHARACTERS = 900  # Excel cuts a message box off at about 1,024
_UPDATE = "'Bring up to date'"
# Tried in this order. What is left after them loses its dashes and becomes plain words.
_PHRASES = {
    r",? or add --force to replace it": "",
    r"start from: pension-udfs new \S+": "start one with 'New simple' or 'New full'",
    r"--out brings it up to date with": f"{_UPDATE} gives a current copy with",
    r"(pension-udfs )?run (FILE )?--out|(?<=[;,] )--out(?= )": _UPDATE,
    r"run --explain lists the keys": "a proposed mapping lists the keys",
    r"give --decimal comma for one, --decimal point": "a decimal comma makes it one, a decimal point",
    r"give --decimal comma or --decimal point": "say which is the decimal mark",
    r"that --decimal names": "that you chose",
    r"give --rates fraction or percent": "say which",
    r"choose with --date(, or in PF_\w+)?": "choose one",
    r" \(--[a-z-]+(, or in PF_\w+)?\)": "",
    r"give --decimal (comma|point)": r"choose the decimal \1",
    r"give --compounding continuous": "choose continuous compounding",
    r"or --rates percent": "or say that they are percentages",
    r" Name it with --currency-column, or remove the other": "",
    r"or give --retirement-age": "or give one for all",
    r"--extend-curve applies DNB's rule": "DNB's rule was not applied",
    r"give --map\b": "use a mapping",
    r'name one as in "[^"]*"': "choose one",
}
# A refusal names the functions' argument; in a workbook, that is a place.
_PLACES = {
    "asset_flows": "the sheet Asset flows",
    "currency_exposures": "the exposures on S3",
    "hedge_basis": "the basis of the hedge on S1",
    "liability_duration": "the duration on S1",
    "liability_flows": "the sheet Liabilities",
    "rate_hedge": "the rate hedge on S1",
    "strategic_mix": "the strategic mix on Fund",
    "total_assets": "the total assets on Fund",
}
_ARGUMENT = re.compile(rf"(?<=\.xls[xm]: )({'|'.join(_PLACES)})(?=[:,] )")
_NOUNS = {
    "cashflows": "importing cash flows",
    "curve": "importing a curve",
    "date": "the valuation date",
    "decimal": "the decimal mark",
    "force": "replacing the file",
    "holdings": "importing holdings",
    "map": "a mapping",
    "mortality": "the mortality tables",
    "out": "the result",
    "simple": "the simple workbook",
}
# Not the dashes inside a name, nor a file whose name starts with them.
_FLAG = re.compile(r"(?<![^\s(\[`'\"])--([a-z]+(?:-[a-z]+)*)\b(?!\.\w)")


def flags_in(message: str) -> list[str]:
    return _FLAG.findall(message)


def without_flags(message: str) -> str:
    for pattern, words in _PHRASES.items():
        message = re.sub(pattern, words, message)
    message = _ARGUMENT.sub(lambda argument: _PLACES[argument[1]], message)
    return _FLAG.sub(lambda flag: _NOUNS.get(flag[1], f"the {flag[1].replace('-', ' ')}"), message)


def pages(paragraphs: Iterable[str]) -> Iterator[str]:
    """As many message boxes as it takes to lose nothing."""
    page = ""
    for line in "\n".join(paragraphs).splitlines():
        for piece in textwrap.wrap(line, MOST_CHARACTERS, break_on_hyphens=False) or [""]:
            if len(page) + len(piece) > MOST_CHARACTERS and page.strip():
                yield f"{page.strip()}\n\n(continued)"
                page = ""
            page += f"{piece}\n"
    if page.strip():
        yield page.strip()
