"""The change in required capital between two dates, one cause at a time."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import filterfalse
from typing import NamedTuple

from pension_udfs.errors import InputError
from pension_udfs.standard.capital import required_capital
from pension_udfs.standard.fund import FORWARD, Fund, Holding, value_of
from pension_udfs.standard.rate_moves import on_curve
from pension_udfs.standard.strategic import with_cash_up_to


class Movement(NamedTuple):
    opening: float
    parts: dict[str, float]
    closing: float


def movement(old: Fund, new: Fund) -> Movement:
    """Each step keeps the earlier ones, so the parts add up to the whole.

    A halfway fund that cannot be valued (new bonds without the spreads that the old regime needs, say)
    is taken together with the next step, under both names.
    """
    opening, closing = required_capital(old), required_capital(new)
    parts: dict[str, float] = {}
    reached, waiting = opening, []
    for cause, fund in _steps(old, new):
        waiting.append(cause)
        try:
            capital = required_capital(fund)
        except InputError:
            continue
        parts[" and ".join(waiting)] = capital - reached
        reached, waiting = capital, []
    return Movement(opening, parts, closing)


def _steps(old: Fund, new: Fund) -> Iterator[tuple[str, Fund]]:
    fund = on_curve(old, new.curve, new.asset_curve)
    yield "curve", fund
    given = {risk: amount for risk, amount in old.given.items() if risk != "s6"}
    fund = replace(
        fund,
        liabilities=new.liabilities,
        liability_duration=new.liability_duration,
        provisions=new.provisions,
        underwriting=new.underwriting,
        given=given | ({"s6": new.given["s6"]} if "s6" in new.given else {}),
    )
    yield "liabilities", fund
    fund = replace(
        fund,
        holdings=_with_old_overlays(_with_old_hedges(new.holdings, old.holdings), old.holdings),
        amounts=new.amounts,
        total_assets=new.total_assets,
        strategic_mix=new.strategic_mix,
    )
    yield "holdings", fund
    fund = replace(new, regime=old.regime, given=fund.given, given_scenario=old.given_scenario, add_on=old.add_on)
    yield "hedges", fund
    yield "given amounts", replace(new, regime=old.regime)
    yield "parameters", new


def _with_old_overlays(new: tuple[Holding, ...], old: tuple[Holding, ...]) -> tuple[Holding, ...]:
    """A change in forwards is a change in the hedges. A future belongs to the mix, whatever its currency."""

    def is_hedge(holding: Holding) -> bool:
        return holding.is_currency_overlay and holding.underlying in (None, FORWARD)

    if not (new and old):
        return new
    return with_cash_up_to([*filterfalse(is_hedge, new), *filter(is_hedge, old)], value_of(new))


def _with_old_hedges(new: tuple[Holding, ...], old: tuple[Holding, ...]) -> tuple[Holding, ...]:
    """Holdings are matched on name, class and currency. One that is new keeps its own hedge."""
    before, after = _hedges(old), _hedges(new)
    changed = {key: before[key] for key in before.keys() & after.keys() if set(before[key][1]) != set(after[key][1])}
    return tuple(
        holding._replace(hedge=changed[_identity(holding)][0]) if _identity(holding) in changed else holding
        for holding in new
    )


def _identity(holding: Holding) -> tuple[str, str, str]:
    return holding.name, holding.asset_class, holding.currency


def _hedges(holdings: tuple[Holding, ...]) -> dict[tuple[str, str, str], tuple[float, list[float]]]:
    """For each identity: the value-weighted hedge ratio, and the ratios of its rows."""
    groups = defaultdict(list)
    for holding in holdings:
        groups[_identity(holding)].append(holding)
    return {
        key: (math.fsum(h.hedge * h.value for h in rows) / value, [h.hedge for h in rows])
        for key, rows in groups.items()
        if (value := math.fsum(h.value for h in rows))
    }
