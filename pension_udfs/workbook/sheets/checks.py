"""The sheet Checks. A scope's results stay empty until its checks, and those it builds on, all pass."""

from pension_udfs.workbook.layout.sheet import WHOLE, Cell, Check, Layout, Sheet, gated

MODELS = {
    "returns": "Returns",
    "premium": "Premium",
    "recovery": "Recovery",
    "esa": "ESA",
    "alm": "ALM",
    "maturity": "Maturity",
    "im": "Internal model",
    "years": "Fifteen years",
}
# Each scope's heading, and the scopes that it builds on.
SCOPES = {
    "base": ("The fund, its assets and the parameters", ()),
    "rates": ("Curve and cash flows", ()),
    "underwriting": ("S6", ()),
    "minimum": ("Minimum capital and indexation", ()),
    "risks": ("The risks together", ("base", "rates", "underwriting")),
    "inputs": ("The equilibrium, and all inputs together", ("risks", "minimum")),
    "results": ("The results", ("inputs",)),
    "warnings": ("Warnings, which stop nothing", ()),
}
MODEL_SCOPES = {
    "cross": ("Cross-check", ()),
    "returns": ("Returns", ("results",)),
    "premium": ("Premium", ("returns",)),
    "recovery": ("Recovery", ("returns",)),
    "options": ("Options", ()),
    "esa": ("ESA", ("results", "options")),
    "economy": ("ALM, the economy", ("results",)),
    "alm": ("ALM", ("economy",)),
    "maturity": ("Maturity", ("economy",)),
    "im": ("Internal model", ("results", "options")),
    "years": ("Fifteen years", ("im", "recovery")),
    **{f"{scope}_results": (f"{title}, results", (scope,)) for scope, title in MODELS.items()},
}
WARNINGS_SHOWN = 5
_MESSAGES = {
    "says_error": "a cell holds an Excel error",
    "says_disagree": "the function and the workings disagree",
    "says_no_macros": "enable macros, or use the .xlsx edition",
    "says_unprinted": "Inputs were added below the print area as it was written; extend it before you print.",
}


def add_checks(layout: Layout) -> None:
    """The overview and the warnings come first, and are what prints."""
    sheet = layout.sheet("Checks", "Checks (controles)", "", "result", 6)
    sheet.widths[:] = [15, 56, 13, 104, 72, 22]
    sheet.text_columns = 4
    sheet.one_page = True
    sheet.message('IF(ok_results,"All checks of the standard model pass.","")&why_results', "strong", lines=2)
    scopes = SCOPES if layout.simple else SCOPES | MODEL_SCOPES
    _headings(sheet, "", "Overview", "No message (1 is yes)", "The first message")
    overview = {scope: sheet.advance() for scope in scopes}
    for scope in sorted(scopes, key=lambda scope: scope != "warnings"):
        title, parents = scopes[scope]
        first = _add_block(sheet, scope, title)
        for parent in reversed(parents):
            first = f'IF(why_{parent}<>"",why_{parent},{first})'
        _add_outcome(sheet, overview[scope], scope, title, first)
        sheet.end_print()
    if not layout.simple:
        layout.name("outcomes_models", sheet.area(layout.names["outcomes_returns"].top, 3, sheet.next_row - 1))
    sheet.advance()
    _warning_rows(sheet)
    for name, words in _MESSAGES.items():
        row = sheet.advance()
        sheet.cells[row, 2], sheet.cells[row, 4] = Cell("note", f"Wording used above: {name}"), Cell("note", words)
        layout.name(name, sheet.area(row, 4))


def _headings(sheet: Sheet, *titles: str) -> None:
    row = sheet.advance(2) + 1
    for column, words in enumerate(titles, 1):
        sheet.cells[row, column] = Cell("heading", words)


def _add_block(sheet: Sheet, scope: str, title: str) -> str:
    """Gives the formula of the scope's own first message."""
    if not (checks := sheet.layout.checks.get(scope)):
        return '""'
    _headings(sheet, "Sheet", title, "Outcome", "Cause", "Place", "Workings")
    rows = [_add_row(sheet, check) for check in checks]
    sheet.layout.name(f"outcomes_{scope}", sheet.area(rows[0], 3, rows[-1]))
    causes, places = (f"{column}{rows[0]}:{column}{rows[-1]}" for column in "DE")
    found = f'MATCH("?*",{causes},0)'
    return f'IFERROR(INDEX({places},{found})&": "&INDEX({causes},{found}),"")'


def _add_outcome(sheet: Sheet, row: int, scope: str, title: str, first_message: str) -> None:
    sheet.cells[row, 2] = Cell("label", title)
    sheet.cells[row, 3] = Cell("result", formula=f'IF(why_{scope}="",1,0)', number_format=WHOLE)
    sheet.cells[row, 4] = Cell("note", formula=first_message, lines=2 if scope in SCOPES else 1)
    sheet.layout.name(f"ok_{scope}", sheet.area(row, 3))
    sheet.layout.name(f"why_{scope}", sheet.area(row, 4))


def _warning_rows(sheet: Sheet) -> None:
    """Which warnings the Summary shows: from the last one up, since the first are about the month-ends and the like."""
    outcomes = sheet.layout.names["outcomes_warnings"]
    sheet.layout.name("warning_causes", outcomes._replace(left=4, right=4))
    sheet.layout.name("warning_places", outcomes._replace(left=5, right=5))
    position, before = f"(ROW(outcomes_warnings)-ROW(C{outcomes.top})+1)", "ROWS(outcomes_warnings)+1"
    for number in range(1, WARNINGS_SHOWN + 1):
        row = sheet.advance()
        sheet.cells[row, 2] = Cell("note", f"Position of warning {number} on the Summary")
        found = f'SUMPRODUCT(MAX((outcomes_warnings="Warning")*({position}<{before})*{position}))'
        sheet.cells[row, 3] = Cell("calc", formula=found, number_format=WHOLE)
        before = f"warning_{number}"
        sheet.layout.name(before, sheet.area(row, 3))


def _add_row(sheet: Sheet, check: Check) -> int:
    row = sheet.advance()
    formula = check.formula.replace("[workings]", f"F{row}")
    cause = f"IFERROR({gated(check.gate, formula)},says_error)"
    if check.workings:
        sheet.cells[row, 6] = Cell("calc", None, '""', gated(check.gate, check.workings))
    passed = f'IF({check.gate},"OK","-")' if check.gate else '"OK"'
    outcome = f'IF(D{row}="",{passed},"{check.severity}")'
    sheet.cells[row, 1] = Cell("sheet_link", check.sheet, link=check.at or sheet.layout.sheets[check.sheet].top)
    sheet.cells[row, 2] = Cell("label", check.label)
    sheet.cells[row, 3] = Cell("outcome", None, '"no functions"' if check.functions_only else outcome, outcome)
    sheet.cells[row, 4] = Cell("cause", None, '""' if check.functions_only else cause, cause)
    sheet.cells[row, 5] = Cell("note", check.place)
    return row
