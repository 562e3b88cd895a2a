"""Single cells: blanks, errors and words."""

import re
import unicodedata
from functools import lru_cache

# COM hands an Excel error over as an int: this base plus the error's number (2042 for #N/A).
COM_ERROR_BASE = -2146828288
ERROR_NUMBERS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
    2050: "#CALC!",
}
LOWEST_ERROR, HIGHEST_ERROR = COM_ERROR_BASE + 2000, COM_ERROR_BASE + 2099
NO_VALUE = "#NO_VALUE!"  # stands in for a formula that was saved without its result
_ERROR_TEXT = re.compile(r"#(N/[AB]|[A-Z][A-Z./_0]+[!?]|GETTING_DATA|##+)|(Err|Fout):\d{3}")


class Unreadable(Exception):
    """Why a cell cannot be read. Whoever catches it adds the place."""


class ErrorCell(str):
    """An error that a calculation engine passed on, whatever its text."""


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip(" \t\r\n\xa0\u202f\u200b\ufeff"))


def error_text(cell: object) -> str | None:
    if isinstance(cell, str):
        return cell.strip() if isinstance(cell, ErrorCell) or _ERROR_TEXT.fullmatch(cell.strip()) else None
    if type(cell) is int and LOWEST_ERROR <= cell <= HIGHEST_ERROR:
        return ERROR_NUMBERS.get(cell - COM_ERROR_BASE, "#ERROR!")
    return None


def refuse_error(cell: object) -> None:
    error = error_text(cell)
    if error == NO_VALUE:
        raise Unreadable("holds a formula that was saved without its value; open the file in Excel and save it")
    if error:
        raise Unreadable(f"holds the Excel error {error}")


def text_of(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else " ".join(str(cell).replace("\u200b", "").split())


def quoted(cell: object) -> str:
    text = text_of(cell)
    return f"'{text[:40]}...'" if len(text) > 40 else f"'{text}'"


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower-case words without accents, ligatures or punctuation, for matching labels."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", re.sub("['\u2019]", "", letters)))
