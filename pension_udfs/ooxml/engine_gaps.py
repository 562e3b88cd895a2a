"""What formualizer 0.13 does with a range where one value is usual: it takes the first cell, without a word.

So a range goes only to the functions listed here. Any other use makes the formula one we cannot evaluate.
"""

import re


def _names(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\S+", text))


# We apply these cell by cell ourselves.
ELEMENTWISE = _names(
    "ABS EXP LN LOG LOG10 SQRT POWER INT ROUND ROUNDUP ROUNDDOWN MOD SIGN TRUNC CEILING FLOOR NOT VALUE TEXT"
    " ISNUMBER ISTEXT ISBLANK ISERROR ISERR ISNA ISLOGICAL ISNONTEXT LEN LEFT RIGHT MID TRIM UPPER LOWER SEARCH FIND"
    " EXACT SUBSTITUTE CONCATENATE YEAR MONTH DAY DATE WEEKDAY NORMSDIST NORMSINV NORM.S.DIST NORM.S.INV NORM.DIST PV"
)
# These take ranges anywhere, and give one value.
REDUCING = _names(
    "SUM SUMPRODUCT SUMSQ PRODUCT MIN MAX AVERAGE MEDIAN COUNT COUNTA COUNTBLANK AND OR ROWS COLUMNS STDEV STDEV.S"
    " STDEV.P STDEVP VAR VAR.S VAR.P VARP CORREL SLOPE INTERCEPT GEOMEAN SUBTOTAL NPV IRR XNPV XIRR CONCAT TEXTJOIN"
)
# These take ranges, and may give one back.
PASSING = _names("IF IFERROR TRANSPOSE FILTER SORT UNIQUE COLUMN")
_CRITERIA = tuple(range(2, 255, 2))
# These take ranges, except at the positions listed (from 0).
ONE_VALUE_AT = {
    **dict.fromkeys(("MATCH", "XMATCH", "LOOKUP", "XLOOKUP", "RANK", "CHOOSE", "FORECAST"), (0,)),
    **dict.fromkeys(("VLOOKUP", "HLOOKUP"), (0, 2, 3)),
    **dict.fromkeys(
        ("COUNTIF", "SUMIF", "AVERAGEIF", "LARGE", "SMALL", "PERCENTILE", "PERCENTILE.INC", "QUARTILE"), (1,)
    ),
    **dict.fromkeys(("SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS"), _CRITERIA),
    **dict.fromkeys(("INDEX", "OFFSET"), (1, 2, 3, 4)),
    "COUNTIFS": tuple(position - 1 for position in _CRITERIA),
}
# These ask about the file or the application, which the engine does not know.
UNRELIABLE = _names("ISFORMULA FORMULATEXT CELL INFO GETPIVOTDATA ANCHORARRAY RTD")
# What these read cannot be seen from the formula.
READS_ANYTHING = _names("INDIRECT OFFSET")
