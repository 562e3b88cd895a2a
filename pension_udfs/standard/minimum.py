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
    member_provisions: float = 0.0  # of a further scheme, whose investment risk the members bear


class Minimum(NamedTuple):
    provisions: float
    death: float
    premium_basis: float
    claims_basis: float
    previous_basis: float
    members: float

    @property
    def disability(self) -> float:
        return max(self.premium_basis, self.claims_basis, self.previous_basis)

    @property
    def total(self) -> float:
        return self.provisions + self.members + self.death + self.disability


def minimum_capital(provisions: float, given: MinimumInputs, regime: Regime) -> Minimum:
    """The sum over the fund's schemes, and its death and disability risk."""
    retained = _retained(
        given.risk_capital,
        given.reinsured_risk_capital,
        regime["mcr.death_floor"],
        "reinsured_risk_capital",
        "risk_capital",
    )
    return Minimum(
        _on_provisions(provisions, given, regime),
        regime["mcr.death"] * given.risk_capital * retained,
        _disability_basis("premium", given.disability_premium, given, regime),
        _disability_basis("claims", given.disability_claims, given, regime),
        _previous_basis(given),
        _on_member_provisions(given, regime),
    )


def _on_provisions(provisions: float, given: MinimumInputs, regime: Regime) -> float:
    retained = _retained(provisions, given.reinsured, regime["mcr.provisions_floor"], "reinsured", "provisions")
    if given.investment_risk:
        return regime["mcr.investment_risk"] * provisions * retained
    return regime["mcr.no_investment_risk"] * provisions * retained if given.costs_fixed else _on_costs(given, regime)


def _on_member_provisions(given: MinimumInputs, regime: Regime) -> float:
    if given.costs_fixed or not given.member_provisions:
        return regime["mcr.no_investment_risk"] * given.member_provisions
    # With no investment risk in either scheme, the costs of both are already charged.
    return _on_costs(given, regime) if given.investment_risk else 0.0


def _on_costs(given: MinimumInputs, regime: Regime) -> float:
    if given.admin_costs is None:
        raise InputError("admin_costs: is empty, and a scheme without investment risk or fixed costs needs it")
    return regime["mcr.admin_costs"] * given.admin_costs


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
