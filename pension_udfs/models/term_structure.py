"""How zero rates follow the one-year rate and inflation: equations (5) and (6) of Nijman (2005)."""

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.liabilities.curve import LONGEST
from pension_udfs.models.settings import Simulation
from pension_udfs.numerics import Floats
from pension_udfs.regimes import Regime

_NO_REVERSION = np.eye(2)


def loadings(regime: Regime, settings: Simulation, years: Floats, real: bool) -> Floats:
    """Two rows, b and c, by maturity: the user's; or else the VAR's; or else the standard model's."""
    if settings.loadings or not settings.has_var:
        rows = stated_loadings(regime, settings, years, real)
    else:
        rows = _var_loadings(regime, settings, years, real)
    if settings.constant_from is None:
        return rows
    fading: Floats = np.interp(years, (1, settings.constant_from), (1, 0))
    return rows * fading


def stated_loadings(regime: Regime, settings: Simulation, years: Floats, real: bool) -> Floats:
    """The user's table, or else b_n = (1 - f_n) / (1 - f_1) from the falling-rate factors, and c_n = 0."""
    if settings.loadings:
        maturities, *columns = np.array(sorted(settings.loadings)).T
        nominal_columns, real_columns = columns[:2], columns[2:]
        chosen = real_columns if real else nominal_columns
        return np.array([np.interp(years, maturities, column) for column in chosen])
    first_fall = 1 - regime["s1.down.1"]
    if not first_fall:
        raise InputError("regime: s1.down.1 is 1, which implies no curve model; give the loadings")
    falls = 1 - regime.factors("real_down" if real else "down", years)
    return np.array([falls / first_fall, np.zeros_like(years)])


def check_stable(settings: Simulation) -> None:
    if np.abs(np.linalg.eigvals(settings.persistence)).max() > 1 + 1e-9:
        raise InputError("internal model, gamma11 to gamma22: make rates or inflation grow without bound")


def _var_loadings(regime: Regime, settings: Simulation, years: Floats, real: bool) -> Floats:
    """A zero rate is the mean of the expected one-year rates; a real one is that less the mean expected inflation.

    With M_n = (I + G + ... + G^(n-1)) / n, the nominal loadings are row 1 of M_n, and inflation's row 2 of G M_n.
    A rate that does not revert keeps the standard model's loadings, as the paper reads them.
    """
    check_stable(settings)
    persistence, maturities = settings.persistence, np.arange(1.0, LONGEST + 1)
    powers = [_NO_REVERSION]
    while len(powers) < LONGEST:
        powers.append(persistence @ powers[-1])
    mean_powers = np.cumsum(powers, axis=0) / maturities[:, None, None]

    def at_years(by_maturity: Floats) -> Floats:
        return np.array([np.interp(years, maturities, column) for column in by_maturity.T])

    if (persistence[0] == _NO_REVERSION[0]).all():
        nominal = stated_loadings(regime, settings, years, real=False)
    else:
        nominal = at_years(mean_powers[:, 0])
    if not real:
        return nominal
    inflation = at_years((persistence @ mean_powers)[:, 1])
    return nominal - inflation
