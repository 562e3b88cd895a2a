"""Each fast path gives what the general one gives: the same numbers to the last bit, or the same refusal."""

import math
import random
from decimal import Decimal

import numpy as np
import pytest

from pension_udfs import InputError
from pension_udfs.cells.table import as_table
from pension_udfs.cells.values import COM_ERROR_BASE, ErrorCell
from pension_udfs.inputs import fund
from pension_udfs.inputs.series import rows as series
from pension_udfs.liabilities.curve import NO_FLOWS, Curve, Flows
from pension_udfs.regimes import REGIMES, load_regime
from pension_udfs.standard import rates
from pension_udfs.standard.fund import Fund, Holding, Swap

ODD_CELLS = (
    *(True, False, None, "", " ", "-", "x", "value", "0,03", "1.000", "3%", "#N/A", ErrorCell(""), ErrorCell("regime")),
    *(math.nan, math.inf, -math.inf, 10**400, COM_ERROR_BASE + 2042, -3e9, 2e15, -1.0, -0.2, 0.3, 151.0, 0, 0.0, 1),
    *(np.float64(0.02), np.True_, Decimal("0.02"), [0.02], "ftk2007", "regime", "S2.Emerging"),
)
CASES = 500


def spoiled(rows, draw):
    """With up to two faults, as lists or as the tuples that COM hands over."""
    for _ in range(draw.randrange(3)):
        row, fault = draw.choice(rows), draw.randrange(10)
        if fault == 0:
            rows.insert(draw.randrange(len(rows) + 1), [*row[:1], draw.choice([None, *row[1:]])])
        elif fault == 1:
            draw.shuffle(rows)
        elif fault == 2:
            row.append(draw.choice(ODD_CELLS))
        elif fault == 3:
            del row[draw.randrange(2) :]
        elif fault == 4:
            row[:] = [draw.choice(ODD_CELLS)] * 2
        elif row:
            row[draw.randrange(len(row))] = draw.choice(ODD_CELLS)
    return draw.choice([rows, tuple(map(tuple, rows))])


def assert_same_without(monkeypatch, module, fast_path, read, cases):
    def outcome(cells):
        try:
            return read(cells)
        except InputError as error:
            return str(error)

    original, taken = getattr(module, fast_path), []

    def watched(*arguments, **named):
        taken.append(original(*arguments, **named))
        return taken[-1]

    monkeypatch.setattr(module, fast_path, watched)
    fast = list(map(outcome, cases))
    monkeypatch.setattr(module, fast_path, lambda *arguments, **named: None)
    for cells, result in zip(cases, fast, strict=True):
        assert result == outcome(cells), cells
    assert 0.1 < sum(result is not None for result in taken) / len(cases) < 0.9


@pytest.mark.parametrize("reader", [series.read_curve, series.read_flows])
def test_plain_pairs(monkeypatch, reader):
    draw = random.Random(1)

    def cells():
        years = sorted(draw.sample([0.5, 1, 2.0, 3, 4.0, 30.25, 150], draw.randint(1, 5)))
        padding = [draw.choice([[None, None], [None, None], ["", ""], [None, ""]]) for _ in range(draw.randrange(3))]
        return spoiled([[year, draw.uniform(-0.1, 0.25)] for year in years] + padding, draw)

    def read(cells):
        table = as_table(cells, "table")
        result = reader(table, "table")
        return result.rows() if result else None, table.report()

    ends = [row for odd in ODD_CELLS for row in ([odd, 0.02], [2.0, odd], [odd, odd])]
    cases = [*([[1.0, 0.01], end] for end in ends), *(cells() for _ in range(CASES))]
    assert_same_without(monkeypatch, series, "plain_pairs", read, cases)


def test_plain_regime(monkeypatch):
    draw = random.Random(2)
    keys = ["s2.emerging", "s1.down.16", "s10.applies", "rho.s2_s5", "rho.s1_s2_down", "mcr.claims_threshold"]

    def cells():
        rows = [[key, draw.choice([None, None, None, 0.5, 1.0, 0])] for key in draw.sample(keys, draw.randint(1, 5))]
        return spoiled([*rows, ["regime", draw.choice([None, *REGIMES])]], draw)

    def read(cells):
        regime = fund.read_regime(cells)
        return regime.name, repr(regime.overrides)

    assert_same_without(monkeypatch, fund, "_plain_entries", read, [cells() for _ in range(CASES)])


def test_a_rate_does_not_depend_on_whether_another_lies_past_the_curve():
    draw = np.random.default_rng(3)
    for _ in range(50):
        curve = Curve(np.cumsum(draw.uniform(0.1, 10, 5)), draw.uniform(-0.1, 0.25, 5))
        within = np.array([0, *curve.years, *draw.uniform(0, curve.years[-1], 5)])
        together = curve.at(np.append(within, 150))
        assert together.tolist() == [*curve.at(within), curve.rate(150)]
        last_two = Curve(curve.years[-2:], curve.rates[-2:])
        growth = last_two.years * np.log1p(last_two.rates)
        forward = np.diff(growth)[0] / np.diff(last_two.years)[0]
        assert 150 * math.log1p(together[-1]) == pytest.approx(growth[1] + forward * (150 - curve.years[-1]))


def test_s1_skips_only_what_a_fund_does_not_have():
    draw, regime = random.Random(4), load_regime()
    curve, flows = Curve(np.array([1.0, 30]), np.array([0.02, 0.03])), Flows.of([(5, 10), (40, 20)])
    for _ in range(60):
        shift = draw.choice([0, 0.01])
        described = Fund(
            regime,
            holdings=draw.choice([(), (Holding("bonds", 10, duration=7),)]),
            curve=curve,
            liabilities=flows,
            swaps=draw.choice([(), (Swap(10, 0.03, 20),)]),
            asset_flows=draw.choice([NO_FLOWS, flows]),
            real_flows=draw.choice([NO_FLOWS, flows]),
        )
        risk = rates.rate_risk(described, shift)
        assert risk.investments == rates.bond_payments(described.holdings, curve).revalued(curve, regime, shift)
        assert risk.overlay == rates.overlay_payments(described).revalued(curve, regime, shift)
        assert risk.liabilities.up == flows.value_at(curve.at(flows.years) * regime.factors("up", flows.years) + shift)
