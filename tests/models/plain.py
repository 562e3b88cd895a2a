"""A fund with every kind of position, worked out from the law and the papers without the product's code."""

import math
from collections import defaultdict

import numpy as np
from scipy import linalg, stats

from tests.support.tables import random_fund, table

# Regeling Pensioenwet, annex 3: years 1 to 10, then 11 to 15, then 16 and more.
FACTORS = {
    "up": [2.05, 1.79, 1.65, 1.55, 1.49, 1.44, 1.40, 1.37, 1.35, 1.34, *[1.33] * 5, 1.32],
    "down": [0.49, 0.56, 0.61, 0.64, 0.67, 0.70, 0.71, 0.73, 0.74, 0.75, *[0.75] * 5, 0.76],
    "real_up": [1.53, 1.40, 1.33, 1.28, 1.25, 1.22, 1.20, 1.19, 1.18, 1.17, *[1.17] * 5, 1.16],
    "real_down": [0.75, 0.78, 0.81, 0.82, 0.84, 0.85, 0.86, 0.87, 0.87, 0.88, *[0.88] * 5, 0.88],
}
SPREADS = {"EU_GOV_AAA": 0, "AA": 0.008, "BBB": 0.018, "NR": 0.053}
EQUITY = {"developed": 0.30, "emerging": 0.40, "unlisted": 0.40, "real_estate": 0.15}
NAMES = ["rate", "inflation", *EQUITY, "commodities", "currency_developed", "currency_emerging"]
NAMES += ["credit", "active", "underwriting", "other"]
OPTIONS = [["put", 90, 0.9, 2, 0.2], ["call", -60, 1.1, 0.5, 0.25]]


def factor(kind, years):
    return np.interp(years, range(1, 17), FACTORS[kind])


def root_sum(amounts, correlation):
    pairs = (a * b * (1 if i == j else correlation) for i, a in enumerate(amounts) for j, b in enumerate(amounts))
    return math.sqrt(sum(pairs))


def black_scholes(kind, price, strike, years, volatility, rate):
    strike, spread = strike * math.exp(-rate * years), volatility * math.sqrt(years)
    if spread:
        d1 = np.log(price / strike) / spread + spread / 2
        call = price * stats.norm.cdf(d1) - strike * stats.norm.cdf(d1 - spread)
    else:
        call = np.maximum(price - strike, 0)
    return call if kind == "call" else call - price + strike


def normals(seed, count, years=1):
    """The documented stream: 13 factors by 16,384 scenarios, for each year."""
    return np.random.default_rng([seed, 0]).standard_normal((years, 13, 16_384))[:, :, :count]


class PlainFund:
    """`arguments` is the same fund, as the worksheet functions take it."""

    def __init__(self, seed, swaps=None, add_on=0, rate_hedge=None, hedge_basis=None):
        self.rows, given = random_fund(seed)
        self.add_on, self.rate_hedge, self.of_ratio = add_on, rate_hedge, hedge_basis == "funding ratio"
        self.curve, self.liabilities = given["curve"], given["liability_flows"]
        swaps = given["swaps"] if swaps is None else [[swaps, 0.025, 30]]
        loose, linked = [[7, 60], [22.5, -25]], [[12, 45]]
        self.arguments = {
            "holdings": table(self.rows),
            "curve": self.curve,
            "liability_flows": self.liabilities,
            "swaps": swaps,
            "asset_flows": loose,
            "real_flows": linked,
            "given": [["S6", 30], ["S7", 6], ["S9", 8]],
            "add_on": add_on,
            "rate_hedge": rate_hedge,
            "hedge_basis": hedge_basis,
        }
        ((notional, coupon, term),) = swaps
        swap = [[0, -notional], *([t, notional * coupon] for t in range(1, term + 1)), [term, notional]]
        self.overlay = (swap + loose, linked)
        self.bonds = (self._bonds("bonds"), self._bonds("bonds_inflation_linked"))
        self.assets, self.provisions = sum(row["value"] for row in self.rows), self.value(self.liabilities)
        self._measure()
        self.scale = 1
        for _ in range(80):
            self.scale = (self.provisions + self.total(self.scale)) / self.assets

    def discount(self, years):
        """Constant forward rates between the curve's years, and after the last."""
        logs = [0, *(-t * math.log(1 + rate) for t, rate in self.curve)]
        return np.exp(np.interp(years, range(61), logs) + np.maximum(np.subtract(years, 60), 0) * (logs[60] - logs[59]))

    def zero(self, years):
        years = np.maximum(years, 1e-6)
        return self.discount(years) ** (-1 / years) - 1

    def value(self, flows, move=lambda years: 0):
        """`move` gives the change in the zero rate of a maturity: a number, or one for each scenario."""
        return sum(amount / (1 + self.zero(years) + move(years)) ** years for years, amount in flows)

    def _bonds(self, kind):
        bonds = [row for row in self.rows if row["class"] == kind]
        return [[row["duration"], row["value"] / self.discount(row["duration"])] for row in bonds]

    def _held(self, *classes):
        futures = sum(row["exposure"] for row in self.rows if row.get("underlying") in classes)
        return max(futures + sum(row["value"] for row in self.rows if row["class"] in classes), 0)

    def _measure(self):
        self.exposed = {
            "developed": self._held("equity_developed", "real_estate_listed"),
            **{name: self._held(f"equity_{name}") for name in ("emerging", "unlisted")},
            **{name: self._held(name) for name in ("real_estate", "commodities")},
        }
        net = defaultdict(float)
        for row in self.rows:
            amount = row["exposure"] if row.get("underlying") == "currency" else row["value"]
            net[row["currency"]] += amount * (1 - row.get("hedge", 0))
        developed, emerging = [max(net[code], 0) for code in ("USD", "GBP", "JPY")], max(net["BRL"], 0)
        self.exposed |= {"currency_developed": sum(developed), "currency_emerging": emerging}
        currency = [0.20 * root_sum(developed, 0.5), 0.35 * emerging]
        self.shocks = EQUITY | {"commodities": 0.35, "currency_emerging": 0.35}
        self.shocks["currency_developed"] = currency[0] / sum(developed)
        listed = [row for row in self.rows if "tracking_error" in row]
        tracking = sum(row["value"] * row["tracking_error"] for row in listed)
        counts = tracking > 0.01 * sum(row["value"] for row in listed)
        self.equity = np.array([shock * self.exposed[name] for name, shock in EQUITY.items()])
        self.growing = {
            "s2": root_sum(self.equity, 0.75),
            "s3": root_sum(currency, 0.25),
            "s4": 0.35 * self.exposed["commodities"],
            "s5": sum(row["value"] * row["duration"] * SPREADS[row["rating"]] for row in self.rows if "rating" in row),
            "s10": counts * (2 * tracking + sum(row["costs"] for row in listed)),
        }

    def rate_changes(self, nominal, real, prices=1, indexed=0):
        """In the liabilities, in what grows with the assets, and in what does not."""

        def change(plain, linked):
            return self.value(plain, nominal) + prices * self.value(linked, real) - self.value(plain + linked)

        owed = change(self.liabilities, [])
        with_indexing = (1 - indexed) * owed + indexed * change([], self.liabilities) if indexed else owed
        if self.rate_hedge is None:
            return with_indexing, change(*self.bonds), change(*self.overlay)
        if self.of_ratio:
            return with_indexing, self.rate_hedge * owed * self.assets / self.provisions, 0
        return with_indexing, 0, self.rate_hedge * owed

    def s1(self, scale):
        if not hasattr(self, "_scenarios"):
            self._scenarios = {way: self.rate_changes(self.law(way), self.law(f"real_{way}")) for way in ("down", "up")}
        losses = {way: owed - scale * bonds - overlay for way, (owed, bonds, overlay) in self._scenarios.items()}
        way = max(losses, key=losses.get)
        return max(losses[way], 0), way

    def law(self, kind, rise=0):
        return lambda years: self.zero(years) * (factor(kind, years) - 1) + rise

    def buffers(self, scale):
        growing = {risk: scale * amount for risk, amount in self.growing.items()}
        return {"s1": self.s1(scale)[0], "s6": 30, "s7": 6, "s9": 8, **growing}

    def aggregate(self, b, scale):
        with_rates = 0.4 * (self.s1(scale)[1] == "down")
        cross = with_rates * b["s1"] * (b["s2"] + b["s5"]) + 0.5 * b["s2"] * b["s5"]
        return math.sqrt(sum(amount**2 for amount in b.values()) + 2 * cross)

    def total(self, scale):
        return self.aggregate(self.buffers(scale), scale) + self.add_on


class PlainModel:
    """Nijman (2005), with the conventions of docs/internal-model.md."""

    def __init__(self, fund, settings, options=()):
        self.fund, self.options = fund, options
        self.settings = settings = defaultdict(float, {"gamma11": 1, "gamma22": 1} | settings)
        self.gamma = np.array([[settings[f"gamma{row}{column}"] for column in (1, 2)] for row in (1, 2)])
        self.gaps = np.array([settings["rate_gap"], settings["inflation_gap"]])
        self.volatility = {name: (shock + settings[f"mean_{name}"]) / 2 for name, shock in fund.shocks.items()}
        # Two deviations must move the liabilities as the falling rates do, for a very small step of each.
        falling, unit = fund.law("down"), lambda years: (factor("down", years) - 1) / 0.51
        first, second = (
            fund.value(fund.liabilities, lambda t, m=m: 1e-5 * m(t))
            - fund.value(fund.liabilities, lambda t, m=m: -1e-5 * m(t))
            for m in (falling, unit)
        )
        self.volatility |= {"rate": first / second / 2, "inflation": settings["volatility_inflation"]}
        self.root = linalg.sqrtm(self._correlations()).real

    def _correlations(self):
        fund, matrix = self.fund, np.eye(13)
        with_rates = 0.4 * (fund.s1(fund.scale)[1] == "down")
        within = 0.75 + 0.25 * np.eye(4)
        with_s2 = within @ fund.equity / fund.growing["s2"]
        matrix[2:6, 2:6] = np.triu(within)
        matrix[0, 2:6], matrix[0, 9], matrix[2:6, 9] = with_rates * with_s2, with_rates, 0.5 * with_s2
        matrix[7, 8] = 0.25 * (fund.exposed["currency_emerging"] > 0)
        return matrix + np.triu(matrix, 1).T

    def loadings(self, years, real):
        """By pushing each of the rate and inflation up by 1, and following the VAR."""
        if (self.gamma == np.eye(2)).all():
            return np.array([(1 - factor("real_down" if real else "down", years)) / 0.51, 0])

        def whole(n):
            path = [np.eye(2)]
            for _ in range(n):
                path.append(self.gamma @ path[-1])
            return sum(state[0] for state in path[:-1]) / n - real * sum(state[1] for state in path[1:]) / n

        low, part = divmod(max(years, 1), 1)
        return whole(int(low)) + (part and part * (whole(int(low) + 1) - whole(int(low))))

    def rate_changes(self, moves, indexed=0):
        nominal, real = (lambda years, real=real: self.loadings(years, real) @ moves for real in (False, True))
        return self.fund.rate_changes(nominal, real, 1 + moves[1], indexed)

    def surprises(self, shocks):
        return np.array([self.volatility["rate"] * shocks[0], self.volatility["inflation"] * shocks[1]])

    def gains(self, shocks, means=True):
        """On today's investments, by risk, apart from rates."""
        fund, z = self.fund, dict(zip(NAMES, shocks, strict=True))
        returns = {
            name: means * self.settings[f"mean_{name}"] + self.volatility[name] * z[name] for name in fund.shocks
        }
        gain = {name: fund.exposed[name] * returns[name] for name in returns}
        return {
            "s2": sum(gain[name] for name in EQUITY) + self._option_gains(returns["developed"]),
            "s3": gain["currency_developed"] + gain["currency_emerging"],
            "s4": gain["commodities"],
            "s5": fund.growing["s5"] / 2 * z["credit"],
            "s10": fund.growing["s10"] / 2 * z["active"],
        }

    def fixed_gains(self, shocks):
        return {"s6": 15 * shocks[11], "s7_s9": 5 * shocks[12]}

    def _option_gains(self, returns):
        rate, total = self.settings["option_rate"], 0
        for kind, size, strike, years, volatility in self.options:
            interest = math.exp(rate * min(years, 1))
            later = black_scholes(kind, interest * (1 + returns), strike, max(years - 1, 0), volatility, rate)
            total += size * (later / interest - black_scholes(kind, 1, strike, years, volatility, rate))
        return total
