"""The same fund on another curve: the provisions, the bonds and the hedges are all revalued."""

from collections.abc import Sequence
from dataclasses import replace

from pension_udfs.liabilities.curve import Curve, Flows
from pension_udfs.standard import rates
from pension_udfs.standard.fund import Amounts, Fund, Holding, value_of
from pension_udfs.standard.strategic import with_cash_up_to


def on_curve(fund: Fund, curve: Curve | None, asset_curve: Curve | None) -> Fund:
    """Every payment stays what it was. A gain on swaps, or on a hedge beyond the bonds', is held as euro cash."""
    moved = replace(fund, curve=curve, asset_curve=asset_curve)
    if not (fund.curve and curve and (fund.liabilities or fund.liability_duration is not None)):
        return moved
    payments = rates.liability_payments(fund)
    owed_before, owed_after = fund.curve.value(payments), curve.value(payments)
    before, after = rates.curves(fund)[1], rates.curves(moved)[1]
    if fund.rate_hedge is None:
        bonds, overlay = fund.positions("s1"), rates.overlay_payments(fund)
        gain = value_of(_revalued(bonds, before, after)) - value_of(bonds)
        gain += _gain(overlay.nominal + overlay.real, before, after)
    else:
        gain = sum(rates.hedged_shares(fund)) * (owed_after - owed_before)
    assets = fund.assets + gain
    holdings = _revalued(fund.holdings, before, after)
    # Strategic amounts stand for weights, which the move does not change.
    amounts = {
        risk: Amounts(
            _revalued(own.actual, before, after),
            own.strategic and tuple(position.scaled(assets / fund.assets) for position in own.strategic),
        )
        for risk, own in fund.amounts.items()
    }
    return replace(
        moved,
        provisions=fund.provisions and fund.provisions * owed_after / owed_before,
        holdings=holdings and with_cash_up_to(holdings, value_of(fund.holdings) + gain),
        amounts=amounts,
        total_assets=fund.total_assets and assets,
    )


def _gain(flows: Flows, before: Curve, after: Curve) -> float:
    return after.value(flows) - before.value(flows)


def _revalued(holdings: Sequence[Holding], before: Curve, after: Curve) -> tuple[Holding, ...]:
    def revalued(bond: Holding) -> Holding:
        if bond.has_flows:
            return bond._replace(value=bond.value + _gain(bond.flows + bond.real_flows, before, after))
        if not bond.stated_duration:
            return bond
        years = rates.maturity_of(bond, before)
        payment = before.payments_worth(Flows.of([(years, bond.value)]))
        return bond._replace(value=after.value(payment), duration=years, spread_duration=bond.spread_years)

    return tuple(map(revalued, holdings))
