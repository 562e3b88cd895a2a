"""Every parameter that a regime may set: what it means and the values it can take."""

from typing import NamedTuple

LONGEST_FACTOR = 25
FACTOR_KINDS = {"down": "rates fall", "up": "rates rise", "real_down": "real, fall", "real_up": "real, rise"}
CAP_CLASSES = {
    "risk_free": "risk-free fixed income",
    "listed": "listed equity",
    "unlisted": "other equity-like",
    "property": "unlisted property",
    "commodities": "commodities",
}
CREDIT_GRADES = {"aaa": "AAA", "aa": "AA", "a": "A", "bbb": "BBB", "bb": "high yield and unrated debt"}


class Parameter(NamedTuple):
    label: str
    low: float = 0
    high: float = 1
    whole: bool = False


PARAMETERS = {
    "s2.developed": Parameter("Fall in developed equity and listed property"),
    "s2.emerging": Parameter("Fall in emerging equity"),
    "s2.unlisted": Parameter("Fall in unlisted equity"),
    "s2.real_estate": Parameter("Fall in unlisted property"),
    "s2.correlation": Parameter("Correlation within S2"),
    "s2.debt_adjusted": Parameter("Property is adjusted for debt (1 or 0)", whole=True),
    "s2.property_separate": Parameter("Property is a separate risk (1 or 0)", whole=True),
    "s3.developed": Parameter("Fall in developed currencies"),
    "s3.emerging": Parameter("Fall in emerging currencies"),
    "s3.correlation_developed": Parameter("Correlation among developed currencies"),
    "s3.correlation_emerging": Parameter("Correlation among emerging currencies"),
    "s3.correlation_between": Parameter("Correlation between the two groups", -1),
    "s4.commodities": Parameter("Fall in commodities"),
    "s5.eu_gov_aaa": Parameter("Spread rise, AAA European sovereigns", high=0.25),
    "s5.aaa": Parameter("Spread rise, AAA", high=0.25),
    "s5.aa": Parameter("Spread rise, AA", high=0.25),
    "s5.a": Parameter("Spread rise, A", high=0.25),
    "s5.bbb": Parameter("Spread rise, BBB", high=0.25),
    "s5.bb": Parameter("Spread rise, BB or lower and unrated", high=0.25),
    "s5.relative": Parameter("Spread rise as a share of the current spread", high=5),
    "s10.applies": Parameter("The regime has S10 (1 or 0)", whole=True),
    "s10.multiplier": Parameter("Multiple of the tracking error", high=5),
    "s10.threshold": Parameter("Tracking error up to which S10 is left out", high=0.25),
    "rho.s1_s2_down": Parameter("Correlation of S1 and S2, rates fall", -1),
    "rho.s1_s2_up": Parameter("Correlation of S1 and S2, rates rise", -1),
    "rho.s1_s5_down": Parameter("Correlation of S1 and S5, rates fall", -1),
    "rho.s1_s5_up": Parameter("Correlation of S1 and S5, rates rise", -1),
    "rho.s2_s5": Parameter("Correlation of S2 and S5", -1),
    "mcr.investment_risk": Parameter("Share of provisions, with investment risk"),
    "mcr.no_investment_risk": Parameter("Share of provisions, without it"),
    "mcr.admin_costs": Parameter("Share of administration costs"),
    "mcr.provisions_floor": Parameter("Lowest retained share of provisions"),
    "mcr.death": Parameter("Share of risk capital"),
    "mcr.death_floor": Parameter("Lowest retained share of risk capital"),
    "mcr.premium_low": Parameter("Share of disability premium up to the threshold"),
    "mcr.premium_high": Parameter("Share of disability premium above it"),
    "mcr.premium_threshold": Parameter("Premium threshold, in euros", high=1e12),
    "mcr.claims_low": Parameter("Share of disability claims up to the threshold"),
    "mcr.claims_high": Parameter("Share of disability claims above it"),
    "mcr.claims_threshold": Parameter("Claims threshold, in euros", high=1e12),
    "mcr.disability_floor": Parameter("Lowest retained share of claims"),
    "status.indexation_ratio": Parameter("Policy funding ratio needed for indexation", high=3),
    "status.recovery_years": Parameter("Longest recovery plan, in years", 1, 40, whole=True),
    "status.assessments": Parameter("Assessments below the minimum that force measures", 1, 40, whole=True),
    "status.minimum_ratio": Parameter("Fixed minimum funding ratio (0: none)", high=3),
    "status.minimum_recovery_years": Parameter("Fixed years to regain the minimum (0: none)", high=40, whole=True),
    "status.measures_months": Parameter("Months within which measures are due", 1, 120, whole=True),
    "status.cross_border_assessments": Parameter("Cross-border: assessments that force measures", 1, 40, whole=True),
    "status.cross_border_years": Parameter("Cross-border: years to regain the minimum", 1, 40, whole=True),
    "status.converted_assessments": Parameter("No investment risk: year-ends that force measures", 1, 40, whole=True),
    "bridging.floor": Parameter("Bridging plan: funding ratio to restore", high=3),
    "bridging.target": Parameter("Bridging plan: funding ratio to reach", high=3),
    "bridging.indexation_ratio": Parameter("Bridging plan: policy ratio needed for indexation", high=3),
    "bridging.indexation_floor": Parameter("Bridging plan: lowest funding ratio after indexation", 0.5, 3),
    "bridging.last_year": Parameter("Bridging plan: the last is due on 1 April of", 2023, 2100, whole=True),
    "indexation.catch_up": Parameter("Share of the excess that catch-up may use in a year"),
    "inflation.prices": Parameter("Lowest expected price inflation", 0.001, 0.15),
    "inflation.wages": Parameter("Lowest expected wage inflation", 0.001, 0.15),
    **{
        f"cap.{name}.{figure}": Parameter(f"{title}, {words}", high=high)
        for figure, title, high in (
            ("return", "Highest gross return", 0.25),
            ("costs", "Costs", 0.05),
            ("volatility", "Volatility", 1),
        )
        for name, words in CAP_CLASSES.items()
        if (name, figure) != ("risk_free", "return")  # that is the curve's forward rate
    },
    **{
        f"cap.credit.{grade}": Parameter(f"Share that counts as equity, {words}")
        for grade, words in CREDIT_GRADES.items()
    },
    "cap.rho.risk_free": Parameter("Correlation of risk-free with equity and commodities", -1),
    "cap.rho.equity": Parameter("Correlation of listed and other equity", -1),
    "cap.rho.other": Parameter("Correlation of the other pairs of classes", -1),
    **{
        f"s1.{kind}.{years}": Parameter(
            f"Rate factor, {words}, year {years}{' and later' if years == LONGEST_FACTOR else ''}", high=5
        )
        for kind, words in FACTOR_KINDS.items()
        for years in range(1, LONGEST_FACTOR + 1)
    },
}
