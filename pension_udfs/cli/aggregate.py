"""pension-udfs aggregate"""

import math
from argparse import Namespace
from typing import Any

from pension_udfs.cli.output import print_json, print_table, say, tell_notes
from pension_udfs.errors import InputError
from pension_udfs.inputs.files import read_table
from pension_udfs.inputs.published import read_published
from pension_udfs.regimes import REGIMES, load_regime
from pension_udfs.standard.fund import RISK_NAMES, RISKS
from pension_udfs.standard.published import Verdict, holds_shares, judge


def execute(options: Namespace) -> int:
    table, regime = read_table(options.table, options.decimal), load_regime(options.regime)
    columns = read_published(table)
    shares = [column for column in columns if holds_shares(column, columns, regime)]
    table.notes += [f"'{column.heading}' holds shares of the total, and is not aggregated again" for column in shares]
    verdicts = [
        judge(column, regime, options.rate_scenario) for column in columns if not any(column is c for c in shares)
    ]
    if not verdicts:
        raise InputError(
            f"{table.name}: its amounts add up to the required capital, so they are shares of it and not buffers"
        )
    if options.json:
        print_json({"regime": regime.name, "results": [_as_json(v) for v in verdicts], "notes": table.notes})
    else:
        for verdict in verdicts:
            _print(verdict, regime.name)
        tell_notes(table.notes)
    return int(any(verdict.printed is not None and not verdict.fitting for verdict in verdicts))


def _as_json(verdict: Verdict) -> dict[str, Any]:
    column = verdict.column
    return {
        "column": column.heading,
        "total": verdict.total,
        "rate_scenario": verdict.scenario,
        "printed_total": verdict.printed,
        "follows": None if verdict.printed is None else bool(verdict.fitting),
        "follows_under": verdict.fitting,
        "sum": math.fsum(column.buffers.values()),
        "diversification": verdict.total - math.fsum(column.buffers.values()),
        "buffers": column.buffers,
        "shares": verdict.shares,
    }


def _print(verdict: Verdict, regime: str) -> None:
    column = verdict.column
    decimals = max(2, 2 - round(math.log10(column.last_digit)) - 2 * column.percent) if column.last_digit < 1 else 2
    shown = (f"{{:.{decimals}%}}" if column.percent else f"{{:,.{min(decimals, 6)}f}}").format
    rows = [
        [RISK_NAMES[risk][0], shown(column.buffers[risk]), shown(verdict.shares[risk])]
        for risk in RISKS
        if risk in column.buffers
    ]
    rows += [
        ["Diversification", shown(verdict.total - math.fsum(column.buffers.values()))],
        ["Total", *[shown(verdict.total)] * 2],
    ]
    print_table([[column.heading, "Buffer", "Euler share"], *rows])
    rates = {"down": "falling rates", "up": "rising rates"}
    if verdict.printed is None:
        say(f"No printed total to check; {regime}, with the correlations of {rates[verdict.scenario]}.", "")
    elif verdict.fitting:
        say(
            f"The printed total follows under {regime}, with"
            f" {' and with '.join(map(rates.__getitem__, verdict.fitting))}.",
            "",
        )
    else:
        others = [
            name
            for name in REGIMES
            if name != regime and not column.buffers.get("s10") and not column.buffers.get("property")
        ]
        hints = [
            f" It does under --regime {name}." for name in others if judge(column, load_regime(name), None).fitting
        ]
        say(f"The printed total, {shown(verdict.printed)}, does NOT follow under {regime}.{''.join(hints[:1])}", "")
