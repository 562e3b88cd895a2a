"""The four models for a workbook's contents, as plain data."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from pension_udfs.errors import InputError
from pension_udfs.inputs.models import PLAN_SETTINGS, plan_of, read_options, read_simulation, read_year_flows
from pension_udfs.models import alm, esa, maturity, recovery
from pension_udfs.models.bridge import bridge
from pension_udfs.models.esa_fund import CORRELATED, EsaSettings, fund_esa
from pension_udfs.models.internal import simulate
from pension_udfs.models.notes import one_year_notes, projection_notes
from pension_udfs.models.options import Option
from pension_udfs.models.projection import project
from pension_udfs.models.revaluation import GROUPS
from pension_udfs.models.settings import Simulation
from pension_udfs.standard.assessment import Assessment
from pension_udfs.standard.fingerprint import fingerprint
from pension_udfs.standard.fund import EQUITY, RISKS
from pension_udfs.steering.plan import LONGEST_SPREAD
from pension_udfs.workbook.contents.entries import Contents
from pension_udfs.workbook.sheets import esa as esa_sheet
from pension_udfs.workbook.sheets import internal as internal_sheet

Result = dict[str, Any]


def model_results(
    contents: Contents,
    assessment: Assessment,
    note: Callable[[str], None] = lambda words: None,
    progress: Callable[[int], None] = lambda done: None,
) -> dict[str, Result | None]:
    """A model that is not filled in or is switched off is None. So is one without a result, which `note` is told."""

    def attempt(name: str, calculate: Callable[[], Result | None]) -> Result | None:
        try:
            return calculate()
        except InputError as error:
            note(f"the model '{name}' has no result: {error}")
            return None

    if contents.simple:
        return dict.fromkeys(("esa", "alm", "recovery", "maturity", "internal", "bridge", "fifteen_years"))
    plan = _plan(contents, assessment)
    has_flows = plan.own_flows or (plan.accrual is not None and plan.benefits is not None)
    extended = attempt("esa", lambda: _esa(contents, assessment))
    simulates = contents.values["im_run"] == "yes"
    others: dict[str, Callable[[], Result | None]] = {
        "alm": lambda: _alm(contents, plan) if has_flows else None,
        "recovery": lambda: _recovery(contents, assessment, plan if has_flows else None),
        "maturity": lambda: _maturity(contents, assessment, plan.economy),
        "internal": lambda: _internal(contents, assessment, extended, note, progress) if simulates else None,
    }
    results = {"esa": extended} | {name: attempt(name, calculate) for name, calculate in others.items()}
    if results["internal"] is None:
        return results | {"bridge": None, "fifteen_years": None}
    return results | {
        "bridge": attempt("bridge", lambda: _bridge(contents, assessment)),
        "fifteen_years": attempt("fifteen_years", lambda: _fifteen_years(contents, assessment, note)),
    }


def _esa(contents: Contents, assessment: Assessment) -> Result:
    entered = contents.prefixed("esa_", [f"{a}_{b}" for a, b in CORRELATED])
    settings = EsaSettings(
        means=contents.keyed("esarisks", "mean", RISKS),
        volatilities=contents.keyed("esarisks", "volatility", RISKS),
        correlations={(a, b): entered[f"{a}_{b}"] for a, b in CORRELATED if f"{a}_{b}" in entered},
        **contents.prefixed("esa_", esa_sheet.SETTINGS),
        **contents.prefixed("", ("volatility_shock", "option_rate")),
    )
    options = read_options(contents.table("options"))
    result = fund_esa(assessment, settings, options)
    returns, ratio, buffer = result.returns, assessment.funding_ratio, result.returns.buffer(settings.z)
    return {
        "sa_buffer": assessment.equilibrium.total / result.assets,
        "sa_required_ratio": result.assets / assessment.exposure.provisions,
        "buffer": buffer,
        "required_ratio": esa.required_ratio(buffer),
        "mean": returns.mean,
        "deviation": returns.deviation,
        "quantile": returns.quantile(ratio, settings.level),
        "expected_shortfall": returns.shortfall(ratio, settings.level),
        **{f"below_{limit * 100:.0f}": returns.probability(ratio, limit) for limit in esa.THRESHOLDS},
        "inflation_addition": result.inflation_addition,
        "options_addition": result.options_addition,
        "options_delta_exposure": result.delta_exposure,
        "risks": {
            name: risk._asdict()
            | {"buffer": result.assets * risk.exposure * (settings.z * risk.volatility - risk.mean)}
            for name, risk in result.risks.items()
        },
        "fingerprint": fingerprint([settings, options]),
    }


def _plan(contents: Contents, assessment: Assessment) -> alm.Plan:
    fund = assessment.fund
    own = {
        "funding_ratio": assessment.funding_ratio,
        "liabilities": assessment.exposure.provisions,
        "equity_weight": fund.exposure_to(EQUITY) / fund.assets,
        "property_weight": (fund.exposure_to(("real_estate_listed",)) + fund.exposure_to(("real_estate",)))
        / fund.assets,
    }
    return plan_of(own | contents.prefixed("alm_", PLAN_SETTINGS), read_year_flows(contents.table("ownflows")))


def _alm(contents: Contents, plan: alm.Plan) -> Result:
    return {
        "expected_return": plan.economy.expected_return,
        "volatility": plan.economy.volatility,
        "years_until_threshold": alm.years_until(plan, contents.values["alm_threshold"]),
        "sample_values": alm.sample_values(plan),
        "path": [year._asdict() for year in alm.project(plan)],
        "target": [year._asdict() for year in alm.hold_target(plan, contents.values["alm_threshold"])],
        "grid": {
            "equity_weights": alm.GRID_EQUITY,
            "funding_ratios": alm.GRID_RATIOS,
            "underfunding": alm.underfunding_grid(plan, alm.GRID_EQUITY, alm.GRID_RATIOS),
        },
        "fingerprint": fingerprint(plan),
    }


def _recovery(contents: Contents, assessment: Assessment, projection: alm.Plan | None) -> Result | None:
    """The legal plan. A fund without cash flows has none, and gets Wenting's projection in its place."""
    board = assessment.board
    if (plan := board.plan) is None:
        stands_in = not (assessment.fund.liabilities or board.standing.passes_on_returns)
        return _alm_recovery(contents, assessment, projection) if projection and stands_in else None
    return {
        "basis": "law",
        "what_if": board.is_what_if,
        "start": plan.start,
        "target": plan.target,
        "term": len(plan.basis),
        "spread": plan.spread,
        **plan.outcome._asdict(),
        "years_above_cap": plan.years_above_cap,
        "changes": [
            year._asdict() | {"return_cap": basis.return_cap} for year, basis in zip(plan.path, plan.basis, strict=True)
        ],
    }


def _alm_recovery(contents: Contents, assessment: Assessment, plan: alm.Plan) -> Result:
    values = contents.values
    start = values["recovery_start"] or plan.funding_ratio
    plan = replace(plan, funding_ratio=start, indexation=values["recovery_indexation"] or 0.0)
    target = values["recovery_target"] or assessment.required_ratio
    term = values["recovery_term"] or min(int(assessment.fund.regime["status.recovery_years"]), recovery.YEARS)
    spread = values["recovery_spread"] or min(term, LONGEST_SPREAD)
    return {
        "basis": "alm",
        "target": target,
        "term": term,
        "spread": spread,
        **recovery.remedy(plan, target, term, spread)._asdict(),
        "changes": [change._asdict() for change in recovery.changes(plan)],
    }


def _maturity(contents: Contents, assessment: Assessment, economy: alm.Economy) -> Result:
    fund, values = assessment.fund, contents.values
    has_liabilities = fund.liabilities or (fund.liability_duration is not None and fund.provisions)
    rate = fund.curve.rate(values["db_career"]) if fund.curve and has_liabilities else economy.long_rate
    own = {
        "risk_free": math.log1p(rate),
        "asset_return": math.log1p(economy.expected_return),
        "asset_vol": economy.volatility,
    }
    tables = {}
    for case in maturity.CASES:
        rates = contents.column("deaths", case)
        tables[case] = [rate for rate in rates if rate is not None]
        if tables[case] != rates[: len(tables[case])]:
            raise InputError(f"Maturity, own death rates, {case}: a year is empty")
    career = maturity.Career(
        maturity.Market(**own | contents.prefixed("db_", maturity.Market._fields)),
        gammas=contents.prefixed("db_gamma_", maturity.CASES),
        tables=tables,
        **contents.prefixed("db_", ("career", "salary", "accrual", "salary_growth", "safety", "force", "drift")),
    )
    stages = [stage._asdict() for stage in maturity.stages(career)]
    return {
        **career.market._asdict(),
        "illustration": values["db_asset_return"] is None or values["db_asset_vol"] is None,
        "stages": stages,
        "fingerprint": fingerprint(career),
    }


def _simulation(contents: Contents) -> tuple[Simulation, tuple[Option, ...]]:
    entered = contents.prefixed("im_", internal_sheet.SETTINGS) | contents.prefixed("", ["option_rate"])
    settings = read_simulation(entered, contents.table("correlations"), contents.table("loadings"))
    return settings, read_options(contents.table("options"))


def _bridge(contents: Contents, assessment: Assessment) -> Result:
    return {"steps": [step._asdict() for step in bridge(assessment, *_simulation(contents))]}


def _fifteen_years(contents: Contents, assessment: Assessment, note: Callable[[str], None]) -> Result | None:
    fund, board, growth = assessment.fund, assessment.board, contents.values["recovery_growth"]
    if board.plan is None:
        return None
    settings, options = _simulation(contents)
    result = project(assessment, settings, options, fund.regime["inflation.wages"] if growth is None else growth)
    told = set(one_year_notes(assessment, settings))
    for words in projection_notes(assessment, settings):
        if words not in told:
            note(f"internal model: {words}")
    return {
        "paths": settings.paths,
        "term": len(board.plan.basis),
        "what_if": board.is_what_if,
        **{name: estimate._asdict() for name, estimate in result.chances.items()},
        "years": [year._asdict() for year in result.years],
    }


def _internal(
    contents: Contents,
    assessment: Assessment,
    extended: Result | None,
    note: Callable[[str], None],
    progress: Callable[[int], None],
) -> Result:
    settings, options = _simulation(contents)
    estimates = simulate(assessment, settings, options, progress=progress)
    for words in one_year_notes(assessment, settings):
        note(f"internal model: {words}")
    by_risk: dict[str, Result] = {}
    for group, risks in GROUPS.items():
        standard = math.hypot(*(assessment.equilibrium.buffers[risk] for risk in risks))
        own: list[Any] = [extended["risks"][risk]["buffer"] for risk in risks] if extended else [None]
        by_risk[group] = estimates.pop(group)._asdict() | {
            "sa": standard,
            "esa": own[0] if len(own) == 1 else math.hypot(*own),
        }
        by_risk[group]["difference"] = by_risk[group]["value"] - standard
    return {
        "scenarios": settings.scenarios,
        "seed": settings.seed,
        **{name: estimate._asdict() for name, estimate in estimates.items()},
        "by_risk": by_risk,
        "fingerprint": fingerprint([settings, options]),
    }
