"""The columns of a member file: their names, and what they may hold."""

import re

from pension_udfs.cells.kinds import AMOUNT, DATE, LARGEST, Choice, Quantity
from pension_udfs.cells.numbers import NumberStyle
from pension_udfs.cells.values import text_of
from pension_udfs.inputs.records import Column, Header

OLDEST_MEMBER = 120
NO_AGE = -1
_YEARS_AND_MONTHS = re.compile(
    r"(\d\d) ?(?:j|jr|jaar|y|years?)(?: en | and | ?)(?:(\d|1[01]) ?(?:m|mnd|maand(?:en)?|months?))?"
)


class _RetirementAge(Quantity):
    """Also as '67 jaar en 3 maanden'."""

    def number(self, cell: object, style: NumberStyle) -> float:
        if isinstance(cell, str) and (age := _YEARS_AND_MONTHS.fullmatch(text_of(cell).lower())):
            return int(age[1]) + int(age[2] or 0) / 12
        return super().number(cell, style)


RETIREMENT_AGE = _RetirementAge(40, 80)
SEX = Choice(
    "male or female", {"male": "m|man|men|mannen|mannelijk", "female": "f|v|w|woman|women|vrouw|vrouwen|vrouwelijk"}
)
STATUS = Choice(
    "a status (active, deferred, retired or survivor)",
    {
        "active": "actief|actieve|actieven|deelnemer|actieve deelnemer|disabled|arbeidsongeschikt",
        "deferred": "slaper|slapers|gewezen|gewezen deelnemer|premievrij",
        "retired": "pensioner|gepensioneerd|gepensioneerde|gepensioneerden|retiree"
        "|ingegaan op|ingegaan ouderdomspensioen",
        "survivor": "partner|widow|widower|nabestaande|nabestaanden|weduwe|weduwnaar"
        "|ingegaan pp|ingegaan np|ingegaan partnerpensioen|ingegaan nabestaandenpensioen",
    },
)
MEMBER_COLUMNS = (
    Column("status", STATUS, "deelnemersstatus", True),
    Column("sex", SEX, "gender|geslacht", True),
    Column("birth_date", DATE, "date of birth|birthdate|dob|geboortedatum", unlike="partner"),
    Column("age", Quantity(0, OLDEST_MEMBER), "leeftijd", unlike="partner|ingang|aow|eind|uittre"),
    Column("retirement_age", RETIREMENT_AGE, "pension age|pensioenleeftijd|pensioenrichtleeftijd"),
    Column(
        "old_age_pension",
        AMOUNT,
        "old age|pension|accrued pension|accrued old age pension|ouderdomspensioen|opgebouwd ouderdomspensioen|op",
        True,
    ),
    Column(
        "partner_pension",
        AMOUNT,
        "partner's pension|accrued partner pension|partnerpensioen|opgebouwd partnerpensioen"
        "|nabestaandenpensioen|pp|np|latent pp|latent np|latent partnerpensioen|latent nabestaandenpensioen",
    ),
    Column(
        "count",
        Quantity(0, LARGEST),
        "members|aantal",
        unlike=r"country|account|discount|^member( id| nr| no)?$|kinderen|jaren|uren",
    ),
)
KEY_COLUMNS = ("status", "sex", "birth_date", "age", "retirement_age")
PENSION_COLUMNS = ("old_age_pension", "partner_pension")


def amount_positions(header: Header) -> dict[str, int]:
    return {name: index for name, index in header.positions.items() if name not in KEY_COLUMNS}
