"""Zero curves and cash flows. Compounding is annual."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.numerics import Floats

LONGEST = 150  # years; no cash flow lies further off
DNB_FORWARD_FROM, DNB_LAST_MARKET_YEAR, DNB_LAST_YEAR = 30, 50, 120
_TODAY = np.zeros(1)
_SOONEST = 1e-12  # years; the rate for a payment today is the limit of those just after it


@dataclass(frozen=True, eq=False)
class Flows:
    years: Floats
    amounts: Floats

    @staticmethod
    def of(pairs: Iterable[tuple[float, float]]) -> "Flows":
        years, amounts = np.array(list(pairs), dtype=float).reshape(-1, 2).T
        return Flows(years, amounts)

    def __len__(self) -> int:
        return len(self.years)

    def __add__(self, other: "Flows") -> "Flows":
        if not other:
            return self
        return Flows(np.concatenate((self.years, other.years)), np.concatenate((self.amounts, other.amounts)))

    def times(self, factor: float) -> "Flows":
        return Flows(self.years, factor * self.amounts) if self else self

    def value_at(self, rates: Floats) -> float:
        return float(self.amounts @ (1.0 + rates) ** -self.years)

    def rows(self) -> list[list[float]]:
        return [[float(year), float(amount)] for year, amount in zip(self.years, self.amounts, strict=True)]


NO_FLOWS = Flows.of([])


@dataclass(frozen=True, eq=False)
class Curve:
    years: Floats  # ascending, above 0
    rates: Floats

    def at(self, years: Floats) -> Floats:
        """Zero rates, with a constant forward rate between maturities and past the last one."""
        # growth(t) = t log(1 + rate(t)) is a straight line between the maturities, from 0 today.
        nodes = np.concatenate((_TODAY, self.years))
        growth_at_nodes = np.concatenate((_TODAY, self.years * np.log1p(self.rates)))
        times = np.maximum(years, _SOONEST)
        growth = np.interp(times, nodes, growth_at_nodes)
        if np.count_nonzero(times > nodes[-1]):
            last_forward = (growth_at_nodes[-1] - growth_at_nodes[-2]) / (nodes[-1] - nodes[-2])
            growth += last_forward * np.maximum(times - nodes[-1], 0)
        rates: Floats = np.expm1(growth / times)
        return rates

    def rate(self, years: float) -> float:
        return float(self.at(np.array([years], dtype=float))[0])

    def discount_factors(self, years: Floats) -> Floats:
        factors: Floats = (1 + self.at(years)) ** -years
        return factors

    def value(self, flows: Flows) -> float:
        return flows.value_at(self.at(flows.years))

    def payments_worth(self, values: Flows) -> Flows:
        """The payments that have these values today."""
        return Flows(values.years, values.amounts * (1 + self.at(values.years)) ** values.years)

    def shifted(self, shift: float) -> "Curve":
        return Curve(self.years, self.rates + shift)

    def extended_as_dnb(self) -> "Curve":
        """The market curve to 50 years, then the constant 30-to-50-year forward rate (DNB's rule since 2023)."""
        if self.years[-1] < DNB_LAST_MARKET_YEAR:
            raise InputError(f"curve: DNB's extension needs rates to 50 years, and these end at {self.years[-1]:g}")
        anchors = np.array([DNB_FORWARD_FROM, DNB_LAST_MARKET_YEAR], dtype=float)
        later = np.arange(float(DNB_LAST_MARKET_YEAR), DNB_LAST_YEAR + 1)
        kept = self.years < DNB_LAST_MARKET_YEAR
        return Curve(
            np.concatenate((self.years[kept], later)),
            np.concatenate((self.rates[kept], Curve(anchors, self.at(anchors)).at(later))),
        )

    def rows(self) -> list[list[float]]:
        return Flows(self.years, self.rates).rows()
