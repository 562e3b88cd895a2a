"""The table in which S1, S3 or S5 takes its own amounts, actual and strategic side by side."""

from collections.abc import Sequence

from pension_udfs.inputs import records
from pension_udfs.workbook.layout.columns import Input, Working, zero_unless
from pension_udfs.workbook.layout.row_checks import Rule
from pension_udfs.workbook.layout.sheet import Sheet, either
from pension_udfs.workbook.layout.tables import add_table, name_with_header

RATING_HINT = "Any notch, NR, or EU GOV AAA for European sovereigns rated AAA."
_HINTS = {
    "currency": "A code such as USD, or 'other' for a basket.",
    "rating": RATING_HINT,
    "value": "The actual amount.",
    "strategic": "An amount, not a weight. All blank: as actual.",
    "market": "If the currency's market is not the usual one.",
    "duration": "In years.",
    "spread": "Needed under ftk2007.",
    "inflation_linked": "Blank: no.",
}
_FIRST = ("currency", "rating", "value", "strategic")


def add_amounts_table(
    sheet: Sheet,
    risk: str,
    name: str,
    columns: Sequence[records.Column],
    rows: int,
    workings: Sequence[Working],
    rules: Sequence[Rule] = (),
) -> None:
    """The functions take it as arg_<risk>. Its column `policy` is the strategic amount, or else the actual one."""
    ordered = sorted(columns, key=_position)
    inputs = [Input(column.name, column.kind, _HINTS[column.name], column.required) for column in ordered]
    policy = zero_unless("ISNUMBER([value])", "policy", "Strategic amount", either("[strategic]", "[value]"))
    partly = (f'AND([strategic]="",COUNT({name}_strategic)>0)', "strategic: fill in every row, or no row")
    if not sheet.layout.simple:
        rows *= 2
    all_columns: list[Input | Working] = [*inputs, policy, *workings]
    add_table(sheet, name, all_columns, rows, [partly, *rules], growing=True, open_ended=False, counted=False)
    name_with_header(sheet, name, f"arg_{risk}")


def _position(column: records.Column) -> int:
    return _FIRST.index(column.name) if column.name in _FIRST else len(_FIRST)
