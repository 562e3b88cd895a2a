"""What `UnreadColumns` finds row by row, for a block of lines at once."""

from collections.abc import Callable

import numpy as np

from pension_udfs.inputs.members.blocks import Block, Cells, Flags, Indices, distinct
from pension_udfs.inputs.members.bulk_numbers import without_decimals
from pension_udfs.inputs.members.fields import NO_AGE
from pension_udfs.inputs.members.unread import MOST_YEARS_APART, Findings, UnreadColumns, is_euro, whole_years

Decode = Callable[[bytes], str]
_FIRST_FEW = 100


def in_euros(currencies: Cells, decode: Decode) -> Flags:
    spellings, codes = distinct([currencies])
    return np.array([is_euro(decode(cell)) for (cell,) in spellings], bool).take(codes)


def findings_in(block: Block, unread: UnreadColumns, ages: Indices, is_regular: Flags, decode: Decode) -> Findings:
    """Of the regular lines, which are counted from the block's first."""
    findings = Findings()
    for index in unread.dates:
        dates = block.column(index).only(np.flatnonzero(is_regular))
        # The first few show a column of each member's own dates, which is slow to go through.
        for part in (dates.only(np.arange(len(dates.ends))[:_FIRST_FEW]), dates):
            if index not in findings.without_report_dates:
                for (cell,) in distinct([part])[0]:
                    unread.look_at_date(index, decode(cell), findings)
    if unread.age is not None:
        spellings, codes = distinct([without_decimals(block.column(unread.age))])
        written = np.array([whole_years(decode(cell)) for (cell,) in spellings], int).take(codes)
        disagrees = is_regular & (written != NO_AGE) & (abs(written - ages) > MOST_YEARS_APART)
        if disagrees.any():
            findings.add_other_ages(int(disagrees.sum()), int(block.split_lines[disagrees.argmax()]))
    return findings
