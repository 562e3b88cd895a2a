"""Whatever a table holds, a reader gives a result or an InputError, and never another exception."""

import datetime
import random
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.cells.table import as_table
from pension_udfs.crosscheck.claims import listed_claims
from pension_udfs.crosscheck.mapping import read_mapping
from pension_udfs.functions import FUNCTIONS
from pension_udfs.functions.examples import EXAMPLES
from pension_udfs.inputs.printed.tables import read_report
from pension_udfs.inputs.series.rows import read_curve, read_flows
from pension_udfs.regimes import load_regime
from pension_udfs.standard.published import holds_shares, judge

WORDS = (
    "S1 S2 Totaal Diversificatie years rate date class value cash age male key cell label regime put USD A - 1y"
    " 22.623 4% #N/B"
)
CELLS = st.sampled_from(
    [*WORDS.split(), None, "", 0, 1, 2.0, 0.03, -1, 99, 2025, True, "31-12-2025", datetime.date(2025, 12, 31)]
)
ROWS = st.lists(st.lists(CELLS, max_size=4), max_size=5)
TABLES = ROWS | ROWS.map(lambda rows: "\n".join(";".join(str(cell or "") for cell in row) for row in rows))


@pytest.mark.parametrize("name", FUNCTIONS)
@settings(max_examples=60)
@given(st.integers(0, 30), TABLES)
def test_any_argument_of_any_function(name, position, table):
    function = FUNCTIONS[name]
    arguments = [*EXAMPLES[name].arguments, *[None] * 30][: len(function.arguments)]
    arguments[position % len(arguments)] = table
    if name == "IM_SIMULATE" and arguments[6] is None:
        arguments[6] = {"scenarios": 1000}
    with suppress(InputError):
        assert isinstance(function.call(*arguments), float | str | list)


@settings(max_examples=600)
@given(TABLES)
def test_the_readers_of_files(rows):
    with suppress(InputError):
        columns = read_report(as_table(rows, "x")).columns
        for column in columns:
            assert holds_shares(column, columns, load_regime()) or judge(column, load_regime(), None).total >= 0
    for read in (read_mapping, lambda table: listed_claims(table, {}), pf.PF_CURVE, pf.SCR_PF):
        with suppress(InputError):
            assert read(as_table(rows, "x")) is not None


HEADINGS = [None, "years", "maand", "date", "rate", "forward", "PV", "Totaal", "valuta", "31-12-2025", "USD"]
COLUMNS = [[1, 2], [2026, 2027], ["1Y", "2Y"], [0.01, 0.02], ["31-12-2025"] * 2, ["EUR", "USD"], [None, None]]


def test_orderly_columns_under_any_headings():
    """Cells that are drawn one by one seldom get as far as the choice between columns."""
    draw, read_count = random.Random(1), 0
    for _ in range(2000):
        columns = [[draw.choice(HEADINGS), *draw.choice(COLUMNS)] for _ in range(draw.randint(1, 4))]
        rows = [list(row) for row in zip(*columns, strict=True)]
        for read in (read_curve, read_flows):
            with suppress(InputError):
                read_count += read(rows, "x") is not None
    assert read_count > 100
