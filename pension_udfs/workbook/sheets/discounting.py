"""Formulas that value one payment on the curve, today and in the two rate scenarios."""

from pension_udfs.regimes import SCENARIOS
from pension_udfs.workbook.layout.columns import Working, zero_unless
from pension_udfs.workbook.layout.sheet import FINE_PERCENT, MONEY

VALUE_TITLES = {"zero": "Value today", "down": "Value, down", "up": "Value, up"}


def zero_rate(curve: str = "", t: str = "[t]") -> str:
    """The zero rate at `t` years: log growth is linear in time between the curve's maturities."""
    forward, level = (f"LOOKUP({t},curve_start,curve_{curve}{column})" for column in ("forward", "level"))
    return f"IF({t}=0,0,EXP({forward}+{level}/{t})-1)"


def rate_factor(kind: str, t: str = "[t]") -> str:
    """Linear between the whole years before and after `t`."""
    before, after = (f"LOOKUP({years},f_years,f_{kind})" for years in (t, f"{t}+1"))
    return f"({before}*(1-MOD({t},1))+{after}*MOD({t},1))"


def revaluation(when: str, curve: str, payment: str, real: bool = False, number_format: str = MONEY) -> list[Working]:
    """Columns that value one payment at [t] today and in both scenarios. With `real`, [real] picks the factors.

    Value = payment / (1 + rate)^t, where a scenario's rate is the zero rate x its factor at t.
    """

    def shocked(scenario: str) -> str:
        nominal, linked = rate_factor(scenario), rate_factor(f"real_{scenario}")
        return f"[zero]*IF([real]=1,{linked},{nominal})" if real else f"[zero]*{nominal}"

    return [
        zero_unless(when, "zero", "Zero rate", zero_rate(curve), FINE_PERCENT),
        *(zero_unless("[zero]<>0", s, f"Rate, {s}", shocked(s), FINE_PERCENT) for s in SCENARIOS),
        zero_unless(when, "payment", "Payment", payment, number_format),
        *(
            zero_unless(when, f"value_{rate}", title, f"[payment]/(1+[{rate}])^[t]", number_format)
            for rate, title in VALUE_TITLES.items()
        ),
    ]


def short_revaluation(when: str) -> list[Working]:
    """The same values for [amount] at [years], in fewer columns."""
    factors = {"zero": "", **{scenario: f"*{rate_factor(scenario, '[years]')}" for scenario in SCENARIOS}}
    return [
        zero_unless(when, "zero", "Zero rate", zero_rate(t="[years]"), FINE_PERCENT),
        *(
            zero_unless(when, f"value_{rate}", title, f"[amount]/(1+[zero]{factors[rate]})^[years]")
            for rate, title in VALUE_TITLES.items()
        ),
    ]
