"""Every figure of an assessment, in the order of calculation, with its formula, inputs and source."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pension_udfs.regimes import load_regime
from pension_udfs.standard.aggregation import euler_shares
from pension_udfs.standard.assessment import Assessment
from pension_udfs.standard.capital import Position
from pension_udfs.standard.explain_board import board_steps
from pension_udfs.standard.fund import RATINGS, RISK_NAMES, RISKS
from pension_udfs.standard.keys import BASES, TURN, total_key
from pension_udfs.standard.risks import MARKETS

ENTERED = "Entered by the user"
ZIJLMANS = "Paper: Zijlmans (2016)"


class Figure(NamedTuple):
    key: str
    label: str
    value: float
    formula: str
    filled_in: str
    inputs: Mapping[str, float]
    source: str


def shown(number: float) -> str:
    return f"({number:.10g})" if number < 0 else f"{number:.10g}"


class _Notebook:
    """Formulas name their inputs in braces: earlier figures by key, and parameters as `regime:key`."""

    def __init__(self, assessment: Assessment) -> None:
        self.regime = assessment.fund.regime
        self.figures: dict[str, Figure] = {}
        self.law = load_regime(self.regime.name).sources["rho.s2_s5"]

    def add(self, key: str, label: str, value: float, formula: str, source: str = "", **numbers: float) -> None:
        inputs = {name: self._input(name, numbers) for name in re.findall(r"\{(.+?)\}", formula)}
        parameters = [name.removeprefix("regime:") for name in inputs if name.startswith("regime:")]
        sources = dict.fromkeys([source, *(self.regime.sources[name] for name in parameters)])
        self.figures[key] = Figure(
            key,
            label,
            value,
            re.sub(r"[{}]", "", formula),
            re.sub(r"\{(.+?)\}", lambda match: shown(inputs[match[1]]), formula),
            inputs,
            "; ".join(filter(None, sources)) or self.law,
        )

    def _input(self, name: str, numbers: Mapping[str, float]) -> float:
        if name in numbers:
            return numbers[name]
        return self.regime[name.removeprefix("regime:")] if name.startswith("regime:") else self.figures[name].value

    def charge(self, key: str, label: str, value: float, parameter: str, exposure: float) -> None:
        formula = f"{{regime:{parameter}}} * {{exposure}}" if exposure else "{exposure}"
        self.add(key, label, value, formula, exposure=exposure)


def explain(assessment: Assessment) -> dict[str, Figure]:
    book = _Notebook(assessment)
    _balance_sheet(book, assessment)
    workings = {"s1": _s1, "s2": _s2, "s3": _s3, "s4": _s4, "s5": _s5, "s6": _s6, "s10": _s10, "property": _property}
    for risk in RISKS:
        if risk in workings and (assessment.fund.calculates_s1 if risk == "s1" else risk not in assessment.fund.given):
            workings[risk](book, assessment)
        if risk not in book.figures:
            amount = assessment.actual.buffers[risk]
            source = ENTERED if risk in assessment.fund.given else "Convention: 0 unless an amount is entered"
            book.add(risk, RISK_NAMES[risk][0], amount, "{given}", source, given=amount)
    for basis in BASES:
        _totals(book, assessment, basis)
    _minimum(book, assessment)
    _ratios(book, assessment)
    for step in board_steps(assessment):
        book.add(step.key, step.label, step.value, step.formula, step.source, **step.numbers)
    return book.figures


def _balance_sheet(book: _Notebook, assessment: Assessment) -> None:
    fund, provisions = assessment.fund, assessment.exposure.provisions
    if fund.provisions is None:
        formula = "sum over {cash_flows} cash flows of amount / (1 + zero rate)^years"
        source = "Convention: annual compounding, constant forward rates"
        book.add("provisions", "Provisions", provisions, formula, source, cash_flows=len(fund.liabilities))
    else:
        book.add("provisions", "Provisions", provisions, "{given}", ENTERED, given=provisions)
    formula = "sum over {holdings} holdings" if fund.total_assets is None else "{given}"
    book.add("assets", "Assets", fund.assets, formula, ENTERED, holdings=len(fund.holdings), given=fund.assets)
    book.add("add_on", "Partial internal model's add-on", fund.add_on, "{given}", ENTERED, given=fund.add_on)


def _s1(book: _Notebook, assessment: Assessment) -> None:
    rates = assessment.exposure.rates
    assert rates is not None
    regime, fund = book.regime, assessment.fund
    for index, (scenario, words) in enumerate((("down", "rates fall"), ("up", "rates rise")), 1):
        factors = (source for key, source in regime.sources.items() if key.startswith(f"s1.{scenario}."))
        source = "; ".join(dict.fromkeys(factors))
        source += "" if fund.liabilities else "; Paper: Nijman (2005), the liabilities as one payment at their duration"
        owed, held = f"s1.liabilities_{scenario}", f"s1.assets_{scenario}"
        shocked, base = rates.liabilities[index], rates.liabilities.base
        change = "{shocked} - {base}"
        book.add(owed, f"Change in liabilities, {words}", shocked - base, change, source, shocked=shocked, base=base)
        label = f"Change in assets, {words}"
        assets = rates.investments.plus(rates.overlay)
        gain = assets[index] - assets.base
        if fund.rate_hedge is None:
            book.add(held, label, gain, change, source, shocked=assets[index], base=assets.base)
        else:
            formula = f"{{rate_hedge}} * {{{owed}}}"
            formula += " * {assets} / {provisions}" if fund.hedge_basis == "funding ratio" else ""
            book.add(held, label, gain, formula, "Convention: the hedge ratio", rate_hedge=fund.rate_hedge)
        book.add(f"s1.{scenario}", f"Net loss, {words}", rates.losses()[index - 1], f"{{{owed}}} - {{{held}}}")
    book.add("s1", RISK_NAMES["s1"][0], rates.binding()[0], "max(0, {s1.down}, {s1.up})")


def _correlated(terms: list[str], parameter: str) -> str:
    if not terms:
        return "0"
    squares = " + ".join(f"{{{term}}}^2" for term in terms)
    products = " + ".join(f"{{{a}}} * {{{b}}}" for i, a in enumerate(terms) for b in terms[i + 1 :])
    return f"sqrt({squares} + 2 * {{regime:{parameter}}} * ({products or 0}))"


def _s2(book: _Notebook, assessment: Assessment) -> None:
    exposure = assessment.exposure
    assert exposure.equity is not None
    for part, amount in exposure.equity.parts.items():
        label = f"S2, {part.replace('_', ' ')}"
        book.charge(f"s2.{part}", label, amount, f"s2.{part}", exposure.equity_exposures[part])
    formula = _correlated([f"s2.{part}" for part in exposure.equity.parts], "s2.correlation")
    book.add("s2", RISK_NAMES["s2"][0], exposure.equity.total, formula)


def _property(book: _Notebook, assessment: Assessment) -> None:
    exposure = assessment.exposure.equity_exposures["real_estate"] * book.regime["s2.property_separate"]
    amount = assessment.actual.buffers["property"]
    book.charge("property", RISK_NAMES["property"][0], amount, "s2.real_estate", exposure)


def _s3(book: _Notebook, assessment: Assessment) -> None:
    currency = assessment.exposure.currency
    for market in MARKETS:
        net = {"net_" + re.sub(r"[{}]", "_", name): amount for name, amount in currency.long[market].items()}
        formula = f"{{regime:s3.{market}}} * {_correlated(list(net), f's3.correlation_{market}')}"
        book.add(f"s3.{market}", f"S3, {market} currencies", currency.groups[market], formula, "", **net)
    formula = _correlated([f"s3.{market}" for market in MARKETS], "s3.correlation_between")
    book.add("s3", RISK_NAMES["s3"][0], currency.total, formula)


def _s4(book: _Notebook, assessment: Assessment) -> None:
    held = assessment.fund.exposure_to(("commodities",))
    book.charge("s4", RISK_NAMES["s4"][0], assessment.actual.buffers["s4"], "s4.commodities", held)


def _s5(book: _Notebook, assessment: Assessment) -> None:
    credit = assessment.exposure.credit
    assert credit is not None
    keys = [f"s5.{rating.lower()}" for rating in RATINGS]
    for rating, key in zip(RATINGS, keys, strict=True):
        bonds = [h for h in assessment.fund.positions("s5") if h.is_debt and h.rating == rating]
        weights = [h.value * (h.spread_years or 0) for h in bonds]
        formula = f"{{regime:{key}}} * {{value_x_duration}}"
        if book.regime.values.get("s5.relative"):
            formula += " + {regime:s5.relative} * {value_x_duration_x_spread}"
        spread = sum(weight * max(h.spread or 0, 0) for weight, h in zip(weights, bonds, strict=True))
        label = f"S5, {rating}"
        book.add(key, label, credit[rating], formula, value_x_duration=sum(weights), value_x_duration_x_spread=spread)
    book.add("s5", RISK_NAMES["s5"][0], assessment.actual.buffers["s5"], " + ".join(f"{{{key}}}" for key in keys))


def _s6(book: _Notebook, assessment: Assessment) -> None:
    if parts := assessment.fund.underwriting:
        for part, amount in parts._asdict().items():
            book.add(f"s6.{part}", f"S6, {part}", amount, "{given}", f"{ENTERED}, directly or as cohorts", given=amount)
        formula = "{s6.process} + sqrt({s6.trend}^2 + {s6.deviation}^2)"
        book.add("s6", RISK_NAMES["s6"][0], assessment.actual.buffers["s6"], formula, ZIJLMANS)


def _s10(book: _Notebook, assessment: Assessment) -> None:
    active = assessment.exposure.active
    formula = (
        "{regime:s10.applies} * ({tracking_error} > {regime:s10.threshold})"
        " * ({regime:s10.multiplier} * {tracking_error} * {listed_equity} + {costs})"
    )
    book.add("s10", RISK_NAMES["s10"][0], active.total, formula, "", **active._asdict())


def _scaled_buffers(book: _Notebook, assessment: Assessment, basis: str, position: Position) -> None:
    one_pass = "strategic." if basis == "vev" else ""
    if basis != "strategic":
        formula, source = "({provisions} + {total}) / {assets}", f"{book.law}: solved for the least own funds"
        book.add(
            f"{basis}.scale", f"Scale of assets, {BASES[basis]}", position.scale, formula, source, total=position.total
        )
    for risk, amount in position.buffers.items():
        key, label = f"{basis}.{risk}", f"{RISK_NAMES[risk][0]}, {BASES[basis]}"
        if risk in assessment.exposure.fixed:
            book.add(key, label, amount, f"{{{risk}}}", "Convention: given amounts and S6 stay fixed")
        elif basis == "strategic":
            own = assessment.fund.source(risk) == "amounts"
            how = "its strategic amounts, if any" if own else "each class scaled to its strategic weight"
            book.add(key, label, amount, f"as {risk} ({{{risk}}}), with {how}")
        elif risk == "s1":
            stay = "; swaps and a hedge of the liabilities stay"
            book.add(
                key, label, amount, f"as {one_pass}s1 ({{{one_pass}s1}}), with the assets times {{{basis}.scale}}{stay}"
            )
        else:
            book.add(key, label, amount, f"{{{basis}.scale}} * {{{one_pass}{risk}}}")
    if basis != "strategic":
        formula = f"{{{basis}.scale}} * {{assets}} - {{provisions}} - {{root}} - {{add_on}}" if position.turn else "0"
        label, source = f"{TURN}, {BASES[basis]}", "Convention: the least own funds that cover the formula"
        book.add(f"{basis}.turn", label, position.turn, formula, source, root=position.root)


def _totals(book: _Notebook, assessment: Assessment, basis: str) -> None:
    position: Position = getattr(assessment, basis or "actual")
    prefix, scenario, total = f"{basis}." if basis else "", position.scenario, total_key(basis)
    if basis:
        _scaled_buffers(book, assessment, basis, position)
    terms = {risk: f"{{{prefix}{risk}}}" for risk in RISKS}
    pairs = {("s1", "s2"): f"rho.s1_s2_{scenario}", ("s1", "s5"): f"rho.s1_s5_{scenario}", ("s2", "s5"): "rho.s2_s5"}
    present = [terms[risk] for risk in RISKS if position.buffers[risk]] or ["0"]
    cross = " + ".join(f"2 * {{regime:{rho}}} * {terms[a]} * {terms[b]}" for (a, b), rho in pairs.items())
    formula = f"sqrt({' + '.join(f'{term}^2' for term in present)} + {cross}) + {{add_on}}"
    turn = f"{{{prefix}turn}}" if position.turn else ""
    book.add(total, f"Total, {BASES[basis]}", position.total, formula + (turn and f" + {turn}"))
    root = f"{{{total}}} - {{add_on}}" + (turn and f" - {turn}")
    effect = position.root - sum(position.buffers.values())
    formula = f"{root} - ({' + '.join(present)})"
    book.add(f"{prefix}diversification", f"Diversification, {BASES[basis]}", effect, formula)
    if basis == "vev":
        for risk, share in euler_shares(position.buffers, book.regime, scenario).items():
            partners = "".join(_partners(risk, pairs, terms))
            formula = f"{terms[risk]} * ({terms[risk]}{partners}) / ({root})" if position.root else "0"
            book.add(f"share.{risk}", f"Euler share of {RISK_NAMES[risk][0]}", share, formula, "Convention: Euler")


def _partners(risk: str, pairs: Mapping[tuple[str, str], str], terms: Mapping[str, str]) -> Iterator[str]:
    for (a, b), rho in pairs.items():
        if risk in (a, b):
            yield f" + {{regime:{rho}}} * {terms[b if risk == a else a]}"


def _minimum(book: _Notebook, assessment: Assessment) -> None:
    given, minimum = assessment.fund.minimum, assessment.minimum
    numbers = {name: float(value) for name, value in given._asdict().items() if value is not None}
    article = "Law: Besluit financieel toetsingskader pensioenfondsen, article 11"

    def add(key: str, label: str, value: float, formula: str) -> None:
        book.add(key, label, value, formula, article, **numbers)

    rate = "mcr.investment_risk" if given.investment_risk else "mcr.no_investment_risk"
    formula = (
        f"{{regime:{rate}}} * {{provisions}} * max(1 - {{reinsured}} / {{provisions}}, {{regime:mcr.provisions_floor}})"
    )
    if not (given.investment_risk or given.costs_fixed):
        formula = "{regime:mcr.admin_costs} * {admin_costs}"
    add("mcr.provisions", "MCR on provisions", minimum.provisions, formula)
    formula = (
        "{regime:mcr.death} * max({risk_capital} - {reinsured_risk_capital}, {regime:mcr.death_floor} * {risk_capital})"
    )
    add("mcr.death", "MCR on death risk", minimum.death, formula)
    for basis, value in (("premium", minimum.premium_basis), ("claims", minimum.claims_basis)):
        amount, limit = f"{{disability_{basis}}}", f"{{regime:mcr.{basis}_threshold}} / {{unit}}"
        formula = (
            f"({{regime:mcr.{basis}_low}} * min({amount}, {limit}) + {{regime:mcr.{basis}_high}}"
            f" * max({amount} - {limit}, 0)) * max({{disability_retained}}, {{regime:mcr.disability_floor}})"
        )
        add(f"mcr.{basis}_basis", f"Disability, {basis} basis", value, formula if value else "0")
    formula = "{previous_disability}"
    if minimum.previous_basis < given.previous_disability:
        formula += " * {closing_claims_provision} / {opening_claims_provision}"
    add("mcr.previous_basis", "Disability, floor from last year", minimum.previous_basis, formula)
    formula = "{regime:mcr.admin_costs} * {admin_costs}" if minimum.members else "0"
    if given.costs_fixed:
        formula = "{regime:mcr.no_investment_risk} * {member_provisions}"
    add("mcr.members", "MCR on provisions for members' risk", minimum.members, formula)
    formula = "max({mcr.premium_basis}, {mcr.claims_basis}, {mcr.previous_basis})"
    add("mcr.disability", "MCR on disability risk", minimum.disability, formula)
    schemes = "{mcr.provisions}" + " + {mcr.members}" * bool(given.member_provisions)
    add("mcr", "Minimum capital (MVEV)", minimum.total, schemes + " + {mcr.death} + {mcr.disability}")


def _ratios(book: _Notebook, assessment: Assessment) -> None:
    surplus = assessment.exposure.assets - assessment.exposure.provisions
    book.add("own_funds", "Own funds", surplus, "{assets} - {provisions}", "Definition")
    book.add("funding_ratio", "Funding ratio", assessment.funding_ratio, "{assets} / {provisions}", "Definition")
    book.add("required_ratio", "Required funding ratio", assessment.required_ratio, "1 + {vev} / {provisions}")
    formula = "max(1 + {mcr} / {provisions}, {regime:status.minimum_ratio})"
    book.add("minimum_ratio", "Minimum funding ratio", assessment.minimum_ratio, formula)
    if assessment.policy_ratio is not None:
        months = {f"month_{n}": ratio for n, ratio in enumerate(assessment.fund.month_ends[-12:], 1)}
        formula = f"({' + '.join(f'{{{month}}}' for month in months)}) / 12"
        source = "Law: Besluit FTK 12a"
        if (members := assessment.fund.minimum.member_provisions) and assessment.fund.choices.months_over_all:
            formula = f"1 + ({formula} - 1) * ({{provisions}} + {{member_provisions}}) / {{provisions}}"
            source, months = f"{source}; Convention: today's proportions", months | {"member_provisions": members}
        book.add("policy_ratio", "Policy funding ratio", assessment.policy_ratio, formula, source, **months)
