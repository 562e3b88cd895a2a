"""The law as dated, cited data: one TOML file a regime."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.numerics import Floats, check_correlations
from pension_udfs.regimes.catalogue import FACTOR_KINDS, LONGEST_FACTOR, PARAMETERS

REGIMES = ("ftk2015", "ftk2007", "sa2006")
DEFAULT_REGIME = REGIMES[0]
SCENARIOS = ("down", "up")
_FACTOR_YEARS = np.arange(1.0, LONGEST_FACTOR + 1)


@dataclass(frozen=True)
class Regime:
    name: str
    title: str
    caveat: str
    values: Mapping[str, float]
    sources: Mapping[str, str]
    overrides: Mapping[str, float] = field(default_factory=dict)

    def __getitem__(self, key: str) -> float:
        if key not in self.values:
            raise InputError(
                f"regime {self.name}: {key} ({PARAMETERS[key].label}) is not published; give it a value as an override"
            )
        return self.values[key]

    def charge(self, key: str, exposure: float) -> float:
        """Shock x exposure. An unpublished shock is asked for only when something is exposed to it."""
        return self[key] * exposure if exposure else 0.0

    def factors(self, kind: str, years: Floats) -> Floats:
        """Rate factors: linear between whole years, and level outside the table."""
        if kind not in self._factor_tables:
            self._factor_tables[kind] = np.array([self[f"s1.{kind}.{n}"] for n in range(1, LONGEST_FACTOR + 1)])
        return np.interp(years, _FACTOR_YEARS, self._factor_tables[kind])

    @cached_property
    def _factor_tables(self) -> dict[str, Floats]:
        return {}

    def correlations(self, scenario: str) -> tuple[float, float, float]:
        """Between S1 and S2, S1 and S5, and S2 and S5. All other pairs are uncorrelated."""
        return self[f"rho.s1_s2_{scenario}"], self[f"rho.s1_s5_{scenario}"], self["rho.s2_s5"]

    def overridden(self, overrides: Mapping[str, float]) -> "Regime":
        if not overrides:
            return self
        regime = replace(
            self,
            values={**self.values, **overrides},
            sources={**self.sources, **dict.fromkeys(overrides, "Override by the user")},
            overrides={**self.overrides, **overrides},
        )
        for scenario in SCENARIOS:
            a, b, c = regime.correlations(scenario)
            matrix = np.array([[1, a, b], [a, 1, c], [b, c, 1]])
            check_correlations(matrix, f"regime, correlations of S1, S2 and S5 ({scenario})")
        return regime


@cache
def load_regime(name: str = DEFAULT_REGIME) -> Regime:
    common, own = _read_toml("common"), _read_toml(name)
    values: dict[str, float] = {}
    sources: dict[str, str] = {}
    for rule in common["rule"] + own["rule"]:
        source = rule.pop("source")
        for key, entry in rule.items():
            is_table = key.removeprefix("s1.") in FACTOR_KINDS
            entries = _yearly_factors(key, entry, values) if is_table else {key: float(entry)}
            values |= entries
            sources |= dict.fromkeys(entries, source)
    return Regime(name, own["title"], own.get("caveat", ""), values, sources)


def _read_toml(stem: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(f"{stem}.toml").read_text("utf-8"))


def _yearly_factors(key: str, entry: Mapping[str, Any], earlier: Mapping[str, float]) -> dict[str, float]:
    """A factor for each year: 1 / that of an earlier table, or on straight lines between the years that are listed."""
    years = range(1, LONGEST_FACTOR + 1)
    if "reciprocal_of" in entry:
        factors = [1 / earlier[f"{entry['reciprocal_of']}.{year}"] for year in years]
    else:
        listed_years = [int(year) for year in entry]
        factors = np.interp(_FACTOR_YEARS, listed_years, list(entry.values())).tolist()
    return {f"{key}.{year}": factor for year, factor in zip(years, factors, strict=True)}
