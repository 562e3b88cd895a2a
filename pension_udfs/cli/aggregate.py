"""pension-udfs aggregate"""

import math
from argparse import Namespace
from collections.abc import Callable, Sequence
from typing import Any

from pension_udfs.cells.table import Table
from pension_udfs.cli.output import print_json, print_table, say, tell_notes
from pension_udfs.errors import InputError
from pension_udfs.inputs.printed.source import read_source
from pension_udfs.inputs.printed.tables import read_report
from pension_udfs.regimes import REGIMES, Regime, load_regime
from pension_udfs.standard.fund import RISK_NAMES, RISKS
from pension_udfs.standard.precision import with_true_precision
from pension_udfs.standard.published import PrintedColumn, Verdict, holds_shares, is_unrelated, judge

_RATES = {"down": "falling rates", "up": "rising rates"}


def execute(options: Namespace) -> int:
    table, regime = read_source(options.table, options.decimal), load_regime(options.regime)
    reading = read_report(table)
    verdicts = [judge(c, regime, options.rate_scenario) for c in _columns_of_buffers(reading.columns, table, regime)]
    reading = reading.having_used({row for verdict in verdicts for row in verdict.rows_used})
    notes = [*table.notes, *(note for verdict in verdicts for note in verdict.notes), *reading.notes()]
    notes = list(dict.fromkeys(notes))
    if options.json:
        print_json(
            {
                "regime": regime.name,
                "results": [_as_json(verdict) for verdict in verdicts],
                "notes": notes,
                "rows_read": sorted(reading.rows_read),
                "rows_left_aside": reading.rows_left_aside,
            }
        )
    else:
        for verdict in verdicts:
            _print(verdict, regime.name)
        tell_notes(notes)
    return int(any(verdict.printed is not None and not verdict.fitting for verdict in verdicts))


def _columns_of_buffers(columns: Sequence[PrintedColumn], table: Table, regime: Regime) -> list[PrintedColumn]:
    kept = []
    for column in columns:
        if holds_shares(column, columns, regime):
            table.notes.append(f"'{column.heading}' holds shares of the total, and is not aggregated again")
        elif is_unrelated(column, columns, regime):
            table.notes.append(
                f"'{column.heading}' is unlike the columns of buffers and is not totalled like them, so it is not used"
            )
        else:
            precise, note = with_true_precision(column, columns)
            kept.append(precise)
            table.notes.extend([note] if note else [])
    if not kept:
        raise InputError(
            f"{table.name}: its amounts add up to the required capital, so they are shares of it and not buffers"
        )
    return kept


def _as_json(verdict: Verdict) -> dict[str, Any]:
    column, printed = verdict.column, verdict.printed
    return {
        "column": column.heading,
        "total": verdict.total,
        "rate_scenario": verdict.scenario,
        "printed_total": printed.value if printed else None,
        "follows": bool(verdict.fitting) if printed else None,
        "follows_under": verdict.fitting,
        "sum": column.size,
        "diversification": verdict.root - column.size,
        "buffers": column.buffers,
        "shares": verdict.shares,
        "add_on": verdict.add_on,
        "printed_row": printed.row if printed else None,
    }


def _formatter(column: PrintedColumn) -> Callable[[float], str]:
    decimals = max(2, 2 - round(math.log10(column.last_digit)) - 2 * column.percent) if column.last_digit < 1 else 2
    return (f"{{:.{decimals}%}}" if column.percent else f"{{:,.{min(decimals, 6)}f}}").format


def _print(verdict: Verdict, regime: str) -> None:
    column, shown = verdict.column, _formatter(verdict.column)
    rows = [
        [RISK_NAMES[risk][0], shown(column.buffers[risk]), shown(verdict.shares[risk])]
        for risk in RISKS
        if risk in column.buffers
    ]
    rows.append(["Diversification", shown(verdict.root - column.size)])
    if verdict.add_on:
        rows.append(["Add-on, as printed", *[shown(verdict.add_on)] * 2])
    rows.append(["Total", *[shown(verdict.total)] * 2])
    print_table([[column.heading, "Buffer", "Euler share"], *rows])
    say(_conclusion(verdict, regime), "")


def _conclusion(verdict: Verdict, regime: str) -> str:
    if verdict.printed is None:
        return f"No printed total to check; {regime}, with the correlations of {_RATES[verdict.scenario]}."
    if verdict.fitting:
        scenarios = " and with ".join(_RATES[name] for name in verdict.fitting)
        return f"The printed total follows under {regime}, with {scenarios}."
    other = next((name for name in REGIMES if name != regime and _follows_under(name, verdict.column)), None)
    hint = f" It does under --regime {other}." if other else ""
    printed = _formatter(verdict.column)(verdict.printed.value)
    return f"The printed total, {printed}, does NOT follow under {regime}.{hint}"


def _follows_under(regime: str, column: PrintedColumn) -> bool:
    try:
        return bool(judge(column, load_regime(regime), None).fitting)
    except InputError:  # it has a risk that this regime lacks
        return False
