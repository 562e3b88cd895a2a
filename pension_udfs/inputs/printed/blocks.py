"""Where each table starts and ends, among the text and the other tables around it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pension_udfs.cells.table import Table
from pension_udfs.cells.values import plain, quoted
from pension_udfs.errors import InputError
from pension_udfs.inputs.buffers import is_risk
from pension_udfs.inputs.printed.entries import Entry
from pension_udfs.inputs.printed.labels import has_code, risks_mentioned
from pension_udfs.inputs.printed.lines import YEAR, is_zero
from pension_udfs.standard.fund import RISKS

_LONGEST_TAIL = 25


class Block(NamedTuple):
    above: list[Entry]  # all that stands between the table before and the first risk
    risks: list[Entry]
    between: list[Entry]  # the other rows among the risks
    tail: list[Entry]  # the rows under the last risk


def blocks_of(entries: Sequence[Entry], table: Table) -> list[Block]:
    _demote_parts(entries)
    runs = _tables_among(_merged(_runs(entries), entries), entries)
    if not runs:
        raise _no_table(entries, table)
    blocks = []
    for position, run in enumerate(runs):
        _refuse_repeats([entries[index] for index in run], table)
        start = runs[position - 1][-1] + 1 if position else 0
        end = runs[position + 1][0] if position + 1 < len(runs) else len(entries)
        between = [entries[index] for index in sorted(set(range(run[0], run[-1])) - set(run))]
        risks = [entries[index] for index in run]
        blocks.append(Block(list(entries[start : run[0]]), risks, between, _tail(entries[run[-1] + 1 : end])))
    return blocks


def _no_table(entries: Sequence[Entry], table: Table) -> InputError:
    for entry in entries:
        if entry.doubts and entry.amounts:
            return InputError(f"{table.place(entry.number)}: {entry.doubts[0]}")
    if any(is_risk(entry.role) for entry in entries):
        return InputError(f"{table.name}: the risks have no amounts beside them")
    return InputError(f"{table.name}: no row is labelled as one of the risks S1..S10")


def _demote_parts(entries: Sequence[Entry]) -> None:
    """Under 'S2 Zakelijke waarden', rows such as 'Aandelen' and 'Vastgoed' that have no number break it down."""
    whole = None
    for entry in entries:
        if entry.is_buffer and has_code(entry.label):
            whole = entry.role
        elif entry.is_buffer and whole and whole == _risk_that_holds(entry):
            is_property_risk = entry.role == "property" and "ris" in plain(entry.label)
            if not is_property_risk:
                entry.doubts.append(f"{quoted(entry.label)} is a second row for {whole.upper()}, or a part of it")
                entry.role = None
        elif entry.role in ("total", "prose") or entry.is_buffer or entry.is_years:
            whole = None


def _risk_that_holds(entry: Entry) -> str | None:
    return "s2" if entry.role == "property" else entry.role


def is_header(entry: Entry) -> bool:
    """A line of years or dates."""
    return entry.is_years or (not entry.amounts and len(re.findall(rf"\b{YEAR}\b", entry.line.text)) > 1)


def _is_filled_total(entry: Entry) -> bool:
    return entry.role == "total" and bool(entry.amounts) and not entry.is_years


def _breaks_off(entry: Entry) -> bool:
    """A header, or a sentence in the table's own place."""
    return is_header(entry) or (entry.role == "prose" and bool(entry.label))


def _runs(entries: Sequence[Entry]) -> list[list[int]]:
    """The places of risks that follow each other without a total, a header or text between them."""
    runs: list[list[int]] = [[]]
    for index, entry in enumerate(entries):
        if entry.is_buffer:
            if _starts_again(entries, runs[-1], index):
                runs.append([])
            runs[-1].append(index)
        elif entry.role == "total" or is_header(entry) or (entry.label and not entry.amounts):
            runs.append([])
    return [run for run in runs if run]


def _starts_again(entries: Sequence[Entry], run: Sequence[int], index: int) -> bool:
    """Whether the run's first three risks come again, from `index` on."""
    if len(run) < 3 or entries[index].role != entries[run[0]].role:
        return False
    following = [entry.role for entry in entries[index : index + _LONGEST_TAIL] if entry.is_buffer]
    return following[:3] == [entries[place].role for place in run[:3]]


def _merged(runs: Sequence[list[int]], entries: Sequence[Entry]) -> list[list[int]]:
    """One table again, where a page break, a subheading or a subtotal interrupted it."""
    merged: list[list[int]] = []
    for run in runs:
        if merged and _carries_on(merged[-1], run, entries):
            merged[-1] = merged[-1] + run
        else:
            merged.append(run)
    return merged


def _carries_on(before: Sequence[int], run: Sequence[int], entries: Sequence[Entry]) -> bool:
    last, first = entries[before[-1]], entries[run[0]]
    gap = entries[before[-1] + 1 : run[0]]
    shared = {entries[index].role for index in before} & {entries[index].role for index in run}
    is_as_wide, has_header = len(last.amounts) == len(first.amounts), any(map(is_header, gap))
    if any(map(_is_filled_total, gap)):
        return not shared and len(gap) <= 2 and is_as_wide and not has_header
    if shared:
        # Not a second table either, so it is for `_refuse_repeats`.
        return min(len(before), len(run)) > 1 and entries[before[0]].role != first.role and len(gap) < 2
    in_order = RISKS.index(str(last.role)) < RISKS.index(str(first.role))
    if has_header:
        return in_order and (len(before) > 1 or has_code(last.label))
    return in_order or is_as_wide


def _tables_among(runs: list[list[int]], entries: Sequence[Entry]) -> list[list[int]]:
    """Leaves out stray rows, and tables of investments whose classes sound like risks."""

    def says_risk(run: list[int]) -> bool:
        labels = [entries[index].label for index in run]
        return sum(has_code(label) or "ris" in plain(label) for label in labels) > len(labels) / 2

    longest = max(map(len, runs), default=0)
    long_enough = [run for run in runs if len(run) == longest or (len(run) > 2 and 2 * len(run) >= longest)]
    return [run for run in long_enough if says_risk(run)] or long_enough


def _refuse_repeats(risks: Sequence[Entry], table: Table) -> None:
    seen: dict[str | None, int] = {}
    for entry in risks:
        if seen.setdefault(entry.role, entry.number) != entry.number:
            raise InputError(
                f"{table.name}: {str(entry.role).upper()} stands in rows {seen[entry.role]} and {entry.number}"
            )


def _tail(entries: Sequence[Entry]) -> list[Entry]:
    """Once it has a total, a table ends at the next header or sentence."""
    tail, closed = [], False
    for entry in entries[:_LONGEST_TAIL]:
        if closed and _breaks_off(entry):
            break
        tail.append(entry)
        closed = closed or _is_filled_total(entry)
    return tail


def doubts_about(block: Block, table: Table) -> list[str]:
    """Rows that were passed over, and that would change the total if they were buffers."""
    present = {str(entry.role) for entry in block.risks}
    sums = (index for index, entry in enumerate(block.tail) if entry.role in ("total", "subtotal") and entry.amounts)
    end = next(sums, len(block.tail))
    before_sum, from_sum = block.tail[:end], block.tail[end:]
    inside = [*block.between, *before_sum]
    if not {"s1", "s2"} <= present:
        inside = block.above[-1:] + inside
    causes = [(entry, cause) for entry in block.risks + from_sum[:1] for cause in entry.doubts]
    causes += [(entry, _passed_over(entry, present)) for entry in inside]
    causes += [(entry, _not_a_risk(entry)) for entry in inside if _stands_like_a_risk(entry, block)]
    if from_sum and any(map(_breaks_off, before_sum)):
        causes.append((from_sum[0], "stands apart from the risks, and may be the total of another table"))
    causes += [(entry, _names_missing_risk(entry, present)) for entry in block.above[-3:] + from_sum]
    return list(dict.fromkeys(f"{table.place(entry.number)}: {cause}" for entry, cause in causes if cause))


def _passed_over(entry: Entry, present: set[str]) -> str:
    if is_risk(entry.role) and not entry.amounts and entry.role not in present:
        return f"{quoted(entry.label)} has no amount; write 0 or a dash for a risk that does not apply"
    if all(map(is_zero, entry.amounts)) or entry.is_years:
        return _names_missing_risk(entry, present)
    if entry.doubts:
        return entry.doubts[0]
    return _not_a_risk(entry) if entry.role is None else _names_missing_risk(entry, present)


def _not_a_risk(entry: Entry) -> str:
    return f"{quoted(entry.label)} is not one of the risks S1..S10" if entry.label else "has an amount without a label"


def _stands_like_a_risk(entry: Entry, block: Block) -> bool:
    """A long label can pass for a sentence, and a risk with an odd name for an add-on."""
    if entry.is_years or all(map(is_zero, entry.amounts)):
        return False
    if entry.role == "add_on":
        if entry not in block.tail:
            return True
        later = block.tail[block.tail.index(entry) :]
        return any(row.role == "diversification" for row in later)
    return entry.role == "prose" and len(entry.amounts) == len(block.risks[0].amounts)


def _names_missing_risk(entry: Entry, present: set[str]) -> str:
    amounts = [piece for piece in entry.line.pieces if piece.is_amount]
    if all(map(is_zero, amounts)) or entry.role in ("total", "subtotal", "diversification"):
        return ""
    part = re.search(r"\bs ?(\d+) ?[a-e]\d?\b", plain(entry.label))
    if part and f"s{part[1]}" not in present:
        return f"is a part of S{part[1]}, whose own amount is missing"
    missing = sorted(risks_mentioned(entry.line.text) - present)
    if len(missing) == 1 and entry.role != "part":
        return f"{quoted(entry.line.text)} names {missing[0].upper()}, but does not stand as a row of the table"
    return ""
