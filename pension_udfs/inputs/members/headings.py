"""Whether a member file's headings and remarks let its columns be read as yearly euros of the members themselves.

Text in brackets can turn a column into anything, so only what is known to be harmless passes.
"""

import datetime
import re
from collections.abc import Iterable

from pension_udfs.cells.table import Row, Table
from pension_udfs.cells.values import plain, quoted, text_of
from pension_udfs.errors import InputError
from pension_udfs.inputs.members.fields import MEMBER_COLUMNS, PENSION_COLUMNS, SEX, STATUS
from pension_udfs.inputs.records import IN_BRACKETS, Header, Settled, heading_of
from pension_udfs.inputs.remarks import (
    foreign_currency_in,
    line_of,
    names_foreign_currency,
    names_scale,
    names_shorter_period,
    rows_above,
)

OTHER_UNIT = "names another unit than euros a year"
_MOST_WORDS = 16
_RELATIVE = re.compile(r"((van|vd|of) )?((de|het|the) )?(ex )?(partners?|echtgeno\w+|spouse|kind(eren)?|child(ren)?)")
_NOT_PEOPLE = re.compile(r"jaren|dienstjaren|maanden|uren|years|months|hours")
_PART_OF_A_YEAR = re.compile(r"maand|month|\bp ?m\b|\bmnd|kwartaal|quarter|week|weken")
_SHARE_OF_PENSION = re.compile(r"\d+([.,]\d+)? ?%")  # as in 'Partnerpensioen (70%)'
_MONTH_NAME = r"(?:jan|feb|maa|mar|mrt|apr|mei|may|jun|jul|aug|sep|okt|oct|nov|dec)[a-z]*"
_DAY_OR_YEAR = re.compile(rf"\b(?:\d\d? )?(?:(?:\d\d?|{_MONTH_NAME}) )?(20\d\d)(?: \d\d \d\d)?\b")

_STARTING_AGE = r"(?:(?:vanaf|from|at) )?(?:6\d|70)(?: ?(?:jaar|jr|j))?"
_IN_YEARS = "jaar|jaren|jr|j|years?|yrs?|y|hele|whole|afgerond|rounded|exact|decimaal|decimal"
_YEARLY_EUROS = (
    "eur|euros?|hele|whole|x 1|bedrag(?:en)?|amounts?|bruto|gross|nominaal|nominal|totaal|total"
    "|jaar|jr|jaarlijkse?|jaarbedrag(?:en)?|jaarbasis|year|yr|yearly|annual(?:ly)?|annum|p ?[aj]|p(?= j)"
    "|opgebouwde?|verworven|aanspraa?k(?:en)?|recht(?:en)?|vested|premievrij|ingegaan|latent|levenslang|lifelong"
    "|(?:incl|inclusief|na) (?:vakantiegeld|vakantietoeslag|vt|toeslag(?:en)?|indexatie)"
)
_CODES = r"\w|\d\d"
_HARMLESS_ANYWHERE = (
    "in|per|op|van|de|of|en|or|and|at|as|the|code|tekst|text|getal|numeriek|numeric|[1-9]"
    "|(?:hoofd)?(?:deelnemer|verzekerde)|member|participant|eigen|own|verplicht|required|optioneel|optional"
    "|huidige?|actueel|current|stand|ultimo|peildatum|(?:bereken|waarderings)datum|valuation date"
)
# Day first or year first: under mm-dd-yyyy, many dates would read well and be wrong.
_DATE_FORMATS = "dd? ?m{1,3} ?[jye]{4}|d m [jy]|[jye]{4} ?mm ?dd|dag maand jaar|day month year|iso(?: 8601)?|datum|date"
_HARMLESS = {
    "status": "|".join([*map(plain, STATUS.spellings), _CODES]),
    "sex": "|".join([*map(plain, SEX.spellings), "mv|mf|onbekend|unknown", _CODES]),
    "birth_date": _DATE_FORMATS,
    "age": _IN_YEARS,
    "retirement_age": f"{_STARTING_AGE}|{_IN_YEARS}|(?:jaar|jaren|years) (?:en|and) (?:maanden|months)"
    "|reglementair|reglement|regeling|richtleeftijd|standaard|normal|aow|aow leeftijd",
    "old_age_pension": f"{_STARTING_AGE}|{_YEARLY_EUROS}",
    "partner_pension": f"{_YEARLY_EUROS}|partner|opbouwbasis",
    "count": "n|stuks|deelnemers|verzekerden|personen|leden|number|persons|people|lives|participants",
}


def _harmless_words(name: str, headings: Iterable[str]) -> re.Pattern[str]:
    """Matches a run of them, each followed by a space."""
    words = "|".join([*headings, _HARMLESS[name], _HARMLESS_ANYWHERE])
    return re.compile(rf"(?:(?:{words}) ){{0,{_MOST_WORDS}}}")


def in_brackets(heading: object) -> str:
    return " ".join(round_ or square for round_, square in IN_BRACKETS.findall(text_of(heading)))


def columns_of_others(header: Row) -> Settled:
    """'Geboortedatum (partner)' and 'Aantal (kinderen)' are no columns of ours, just as without the brackets."""
    personal = {heading for column in MEMBER_COLUMNS for heading in column.headings}
    personal -= {heading for column in MEMBER_COLUMNS if column.name in PENSION_COLUMNS for heading in column.headings}
    others: dict[int, None] = {}
    for index, cell in enumerate(header):
        remark = plain(in_brackets(cell))
        counts_time = heading_of(cell) in ("aantal", "count") and _NOT_PEOPLE.fullmatch(remark)
        if heading_of(cell) in personal and (_RELATIVE.fullmatch(remark) or counts_time):
            others[index] = None
    return others


def is_harmless(name: str, heading: object, date: datetime.date | None) -> bool:
    """Whether the heading of column `name` adds nothing that changes its meaning."""
    remark = in_brackets(heading)
    if name == "partner_pension":
        remark = _SHARE_OF_PENSION.sub("", remark)
    if "%" in remark + IN_BRACKETS.sub("", text_of(heading)):
        return False
    words = plain(remark)
    # Another year than about now marks an old figure, or a projected one.
    if date and any(abs(int(year) - date.year) > 1 for year in _DAY_OR_YEAR.findall(words)):
        return False
    column = next(column for column in MEMBER_COLUMNS if column.name == name)
    rest = "".join(f"{word} " for word in _DAY_OR_YEAR.sub("", words).split())
    return bool(_harmless_words(name, column.headings).fullmatch(rest))


def remark_names_other_unit(row: Row) -> bool:
    return any(map(_names_other_unit, [line_of(row), *map(text_of, row)]))


def _names_other_unit(text: str) -> bool:
    return names_scale(text) or names_shorter_period(text) or names_foreign_currency(text)


def check_headings(head: Table, header: Header, date: datetime.date | None) -> None:
    """Of the columns that are read."""
    for name, index in header.positions.items():
        heading, place = text_of(header.cells[index]), head.place(header.number, name)
        is_other_unit = _names_other_unit(heading) or foreign_currency_in(heading)
        if name in PENSION_COLUMNS and (is_other_unit or _PART_OF_A_YEAR.search(plain(heading))):
            raise InputError(f"{place}: its heading {OTHER_UNIT}")
        if not is_harmless(name, heading, date):
            raise InputError(
                f"{place}: {quoted(heading)} may mean something else; if it does not, call the column '{name}'"
            )


def check_titles(head: Table, header: Header) -> None:
    if any(map(remark_names_other_unit, rows_above(head, header.number))):
        raise InputError(f"{head.name}: its title {OTHER_UNIT}")


def starting_age_notes(name: str, header: Header) -> list[str]:
    """For a heading such as 'OP (68)'."""
    heading = header.cells[header.positions["old_age_pension"]]
    if not re.search(rf"\b{_STARTING_AGE}\b", plain(in_brackets(heading))):
        return []
    return [f"{name}: {quoted(heading)} is paid from each member's retirement age, whatever age its heading names"]
