"""Everything that the standard model says of one fund."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass

from pension_udfs.liabilities.curve import Curve, Flows
from pension_udfs.regimes import Regime
from pension_udfs.standard import status
from pension_udfs.standard.capital import Exposure, Position, exposure_of, strategic
from pension_udfs.standard.fund import LISTED_EQUITY, Fund, Holding
from pension_udfs.standard.minimum import Minimum, minimum_capital

PLAUSIBLE_FUNDING_RATIOS = (0.5, 3)
PROVISIONS_TOLERANCE = 0.01


@dataclass(frozen=True)
class Assessment:
    exposure: Exposure
    actual: Position  # actual mix, actual assets
    equilibrium: Position  # actual mix, in equilibrium
    strategic: Position  # strategic mix, actual assets
    vev: Position  # strategic mix, in equilibrium: the legal figure
    minimum: Minimum

    @property
    def fund(self) -> Fund:
        return self.exposure.fund

    @property
    def funding_ratio(self) -> float:
        return self.exposure.assets / self.exposure.provisions

    @property
    def required_ratio(self) -> float:
        return 1 + self.vev.total / self.exposure.provisions

    @property
    def minimum_ratio(self) -> float:
        return max(1 + self.minimum.total / self.exposure.provisions, self.fund.regime["status.minimum_ratio"])

    @property
    def policy_ratio(self) -> float | None:
        return status.policy_ratio(self.fund.month_ends) if self.fund.month_ends else None

    @property
    def status(self) -> str:
        policy = self.funding_ratio if self.policy_ratio is None else self.policy_ratio
        fund = self.fund
        return status.status(
            policy, self.required_ratio, self.minimum_ratio, self.funding_ratio, fund.assessments_below, fund.regime
        )

    def warnings(self) -> Iterator[str]:
        fund, exposure = self.fund, self.exposure
        for key, value in fund.regime.overrides.items():
            yield f"override: {key} is {value:g}, not the value of {fund.regime.name}"
        if "s6" not in exposure.fixed:
            yield "S6 is not entered, and counts as 0"
        if exposure.rates:
            yield from self._rate_warnings(exposure.rates.liabilities.base)
        for currency in exposure.currency.short:
            yield f"S3: {currency} is net short, and counts as 0"
        for holding in fund.holdings:
            if (holding.tracking_error or holding.costs) and holding.asset_class not in LISTED_EQUITY:
                yield f"{holding.place}: tracking error and costs count for listed equity only"
        if not PLAUSIBLE_FUNDING_RATIOS[0] <= self.funding_ratio <= PLAUSIBLE_FUNDING_RATIOS[1]:
            yield f"the funding ratio is {self.funding_ratio:.1%}: are holdings and liabilities in the same unit?"
        if not fund.month_ends:
            yield "no month-end funding ratios are entered, so the status rests on today's funding ratio"

    def _rate_warnings(self, present_value: float) -> Iterator[str]:
        fund = self.fund
        if fund.regime.caveat:
            yield fund.regime.caveat
        if any(curve and curve.rates.min() < 0 for curve in (fund.curve, fund.asset_curve)):
            yield "S1: the curve has negative rates, which the law's factors move against the scenario's direction"
        if abs(present_value / self.exposure.provisions - 1) > PROVISIONS_TOLERANCE:
            yield f"S1 rests on cash flows worth {present_value:,.2f}, which is not the provisions as given"
        if fund.rate_hedge is not None and (fund.asset_flows or fund.real_flows or fund.swaps):
            yield "S1: the hedge ratio replaces the swaps and the assets' cash flows"


def assess(fund: Fund) -> Assessment:
    actual = exposure_of(fund)
    policy_fund = strategic(fund)
    policy = actual if policy_fund is fund else exposure_of(policy_fund)
    minimum = minimum_capital(actual.provisions, fund.minimum, fund.regime)
    return Assessment(actual, actual.at(), actual.equilibrium(), policy.at(), policy.equilibrium(), minimum)


def fingerprint(inputs: object) -> str:
    """A digest of what decides a result. Names, the order of holdings and the edition do not enter it."""
    return hashlib.sha256(json.dumps(_canonical(inputs), sort_keys=True).encode()).hexdigest()[:16]


def _canonical(value: object) -> object:
    if isinstance(value, Regime):
        return [value.name, _canonical(value.overrides)]
    if isinstance(value, Curve | Flows):
        return _canonical(sorted(value.rows()))
    if isinstance(value, Holding):
        return _canonical(list(value._replace(name="", place="")))
    if is_dataclass(value):
        return {item.name: _canonical(getattr(value, item.name)) for item in fields(value)}
    if isinstance(value, Mapping):
        return {str(key): _canonical(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        items = [_canonical(item) for item in value]
        return sorted(items, key=repr) if value and isinstance(value[0], Holding) else items
    # Spreadsheets keep 15 significant digits.
    return f"{value + 0.0:.12g}" if isinstance(value, int | float) else value
