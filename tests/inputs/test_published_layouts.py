"""A table reads back the same in every layout, every line is accounted for, and damage never gives a wrong result."""

import csv
import random

import pytest

from pension_udfs import InputError
from pension_udfs.inputs.printed.source import text_table
from pension_udfs.inputs.printed.tables import read_report
from pension_udfs.regimes import load_regime
from pension_udfs.standard.published import holds_shares, judge
from tests.support.reports import LAYOUTS, Figures, made_up, printed, report


def read(text):
    reading, regime = read_report(text_table(text, "table")), load_regime()
    return reading, [judge(c, regime, None) for c in reading.columns if not holds_shares(c, reading.columns, regime)]


def drawn(seed):
    draw = random.Random(seed)
    size = draw.choice([9_000, 400_000, 3_000_000])
    return draw, report(draw, [made_up(draw, size) for _ in range(draw.choice([1, 2, 2, 4]))])


def buffers_of(verdict):
    return [verdict.column.buffers.get(f"s{number}", 0) for number in range(1, 11)]


def assert_reads_back(text, table):
    found = [(set(v.column.heading.split()), buffers_of(v), v.printed.value, bool(v.fitting)) for v in read(text)[1]]
    assert found == [(words, figures.buffers, figures.total, True) for words, figures in table.expected], text


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_printed_table_reads_back(layout):
    for seed in range(12):
        draw, table = drawn(seed)
        assert_reads_back(printed(table, layout, draw)[0], table)


def test_published_figures_read_back(shared):
    with (shared / "data" / "published_buffers.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["regime"] == "ftk2015"]
    assert len(rows) > 50
    for seed, row in enumerate(rows):
        draw = random.Random(seed)
        figures = Figures([float(row[f"S{n}"]) for n in range(1, 11)], float(row["total"]), int("." in row["S1"]))
        table = report(draw, [figures] * draw.choice([1, 2]))
        assert_reads_back(printed(table, draw.choice(sorted(LAYOUTS)), draw)[0], table)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_line_is_read_or_left_aside(layout):
    for seed in range(100, 106):
        draw, table = drawn(seed)
        text, starts = printed(table, layout, draw)
        reading, _ = read(text)
        lines = dict(enumerate(text.split("\n"), 1))
        assert sorted([*reading.rows_read, *reading.rows_left_aside]) == [n for n in lines if lines[n].strip()], text
        assert {starts[row] for row in table.needed} <= reading.rows_read, text
        prose = {number for number, line in lines.items() if line in table.above + table.below}
        assert prose | {starts[row] for row in table.unneeded} <= set(reading.rows_left_aside), text


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_wrong_total_is_found_in_its_own_column(layout):
    for seed in range(200, 204):
        draw = random.Random(seed)
        right, wrong = made_up(draw, 50_000), made_up(draw, 50_000)
        wrong = wrong._replace(total=wrong.total + 40)
        _, verdicts = read(printed(report(draw, [right, wrong]), layout, draw)[0])
        assert [(v.printed.value, bool(v.fitting)) for v in verdicts] == [(right.total, True), (wrong.total, False)]


def damage(table, draw):
    row = table.body[draw.choice(table.needed)]
    column = draw.randrange(len(row))
    row[column] = draw.choice(["", "Xq", f"{row[column]} 3" if column else "Overig"])


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_damaged_cell_is_refused_or_changes_no_buffer(layout):
    outcomes = set()
    for seed in range(300, 317):
        draw, table = drawn(seed)
        damage(table, draw)
        text = printed(table, layout, draw)[0]
        try:
            _, verdicts = read(text)
        except InputError:
            outcomes.add("refused")
            continue
        outcomes.add("read")
        assert [buffers_of(v) for v in verdicts] == [figures.buffers for _, figures in table.expected], text
        assert all(v.fitting for v in verdicts if v.printed), text
    assert outcomes == {"refused", "read"}
