"""Minimum capital: article 11 of the Besluit financieel toetsingskader pensioenfondsen."""

from typing import NamedTuple

from pension_udfs.errors import InputError
from pension_udfs.regimes import Regime


class MinimumInputs(NamedTuple):
    """What article 11 needs beside the provisions."""

    reinsured: float = 0.0
    risk_capital: float = 0.0
    reinsured_risk_capital: float = 0.0
    investment_risk: bool = True
    costs_fixed: bool = False
    admin_costs: float | None = None
    disability_premium: float = 0.0
    disability_claims: float = 0.0
    disability_retained: float = 1.0
    previous_disability: float = 0.0
    opening_claims_provision: float | None = None
    closing_claims_provision: float | None = None
    unit: float | None = None


class Minimum(NamedTuple):
    provisions: float
    death: float
    premium_basis: float
    claims_basis: float
    previous_basis: float

    @property
    def disability(self) -> float:
        return max(self.premium_basis, self.claims_basis, self.previous_basis)

    @property
    def total(self) -> float:
        return self.provisions + self.death + self.disability


def minimum_capital(provisions: float, given: MinimumInputs, regime: Regime) -> Minimum:
    retained = _retained(provisions, given.reinsured, regime["mcr.provisions_floor"], "reinsured", "provisions")
    if given.investment_risk or given.costs_fixed:
        rate = regime["mcr.investment_risk" if given.investment_risk else "mcr.no_investment_risk"]
        on_provisions = rate * provisions * retained
    elif given.admin_costs is None:
        raise InputError("admin_costs: is empty, and a fund without investment risk or fixed costs needs it")
    else:
        on_provisions = regime["mcr.admin_costs"] * given.admin_costs
    retained = _retained(
        given.risk_capital,
        given.reinsured_risk_capital,
        regime["mcr.death_floor"],
        "reinsured_risk_capital",
        "risk_capital",
    )
    return Minimum(
        on_provisions,
        regime["mcr.death"] * given.risk_capital * retained,
        _disability_basis("premium", given.disability_premium, given, regime),
        _disability_basis("claims", given.disability_claims, given, regime),
        _previous_basis(given),
    )


def _retained(gross: float, reinsured: float, floor: float, part: str, whole: str) -> float:
    if reinsured > gross:
        raise InputError(f"{part}: {reinsured:g} is more than {whole}, {gross:g}")
    return max(1 - reinsured / gross, floor) if gross else 1.0


def _disability_basis(basis: str, amount: float, given: MinimumInputs, regime: Regime) -> float:
    if not amount:
        return 0.0
    if given.unit is None:
        raise InputError("unit: is empty; the disability thresholds are in euros, so give 1, 1000 or 1000000")
    below = min(amount, regime[f"mcr.{basis}_threshold"] / given.unit)
    gross = regime[f"mcr.{basis}_low"] * below + regime[f"mcr.{basis}_high"] * (amount - below)
    return gross * max(given.disability_retained, regime["mcr.disability_floor"])


def _previous_basis(given: MinimumInputs) -> float:
    opening, closing = given.opening_claims_provision, given.closing_claims_provision
    if not given.previous_disability:
        return 0.0
    if opening is None or closing is None:
        raise InputError("previous_disability: needs opening_claims_provision and closing_claims_provision")
    return given.previous_disability * (closing / opening if closing < opening else 1.0)
