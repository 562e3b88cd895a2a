"""The sheet Swaps, and their cash flows on S1."""

from pension_udfs.inputs.hedges import LONGEST_SWAP, SWAP_COLUMNS
from pension_udfs.workbook.layout.columns import Fixed, Input, Working, zero_unless
from pension_udfs.workbook.layout.sheet import WHOLE, Layout
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import table_sheet
from pension_udfs.workbook.sheets.discounting import revaluation

SWAP_ROWS = 40


def add_swaps(layout: Layout) -> None:
    note = (
        "Optional. A positive notional receives the fixed rate once a year; a negative one pays it."
        " The market value stands on Holdings, as derivatives."
    )
    sheet = table_sheet(layout, "Swaps", "Interest rate swaps (renteswaps)", note, len(SWAP_COLUMNS))
    columns: list[Input | Working] = [
        *(Input(column.name, column.kind, required=True) for column in SWAP_COLUMNS),
        zero_unless("[use]=1", "principal", "Principal", "[notional]"),
        zero_unless("[use]=1", "coupon", "Coupon", "[notional]*[fixed_rate]"),
        zero_unless("[use]=1", "term", "Term", "[years]", WHOLE),
    ]
    add_table(sheet, "swaps", columns, SWAP_ROWS, growing=True)


def add_swap_flows(layout: Layout) -> None:
    sheet = layout.sheets["S1"]
    sheet.heading("The swaps as cash flows")
    sheet.text("The fixed leg is a bond. The floating leg is worth its notional today, whatever rates do.")
    # Year 0 pays the notionals. A later year receives the running swaps' coupons, and the notionals of those that end.
    coupons = "SUMPRODUCT((swaps_term>=[t])*swaps_coupon)"
    payment = f"IF([t]=0,-SUM(swaps_principal),{coupons}+SUMIF(swaps_term,[t],swaps_principal))"
    ready = "AND(flows_ready,[t]<=MAX(swaps_term))"
    add_table(
        sheet, "swapflows", [Fixed("t", "Years", range(LONGEST_SWAP + 1)), *revaluation(ready, "asset_", payment)]
    )
