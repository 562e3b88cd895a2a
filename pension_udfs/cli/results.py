"""A fund's results, for people and for programs."""

from typing import Any

from pension_udfs.cli.board import board_as_json, print_board
from pension_udfs.cli.loading import Loaded
from pension_udfs.cli.models import model_lines
from pension_udfs.cli.output import amount, print_table, say
from pension_udfs.functions.capital import figure_of, provenance
from pension_udfs.standard.explain import explain, shown
from pension_udfs.standard.fund import RISK_NAMES, RISKS, SOURCES
from pension_udfs.standard.keys import TURN
from pension_udfs.workbook.contents.models import Result


def about(loaded: Loaded) -> dict[str, Any]:
    """What describes a result beside its figures."""
    values, assessment = loaded.contents.values, loaded.assessment
    return {
        "name": loaded.name,
        "date": values["date"],
        "unit": values["unit"],
        **provenance(assessment),
        "rate_scenario": assessment.vev.scenario,
        "status": assessment.status,
    }


def as_json(loaded: Loaded, models: dict[str, Result | None]) -> dict[str, Any]:
    assessment = loaded.assessment
    figures = explain(assessment)
    return {
        **about(loaded),
        "scr": assessment.vev.total,
        "mcr": assessment.minimum.total,
        "funding_ratio": assessment.funding_ratio,
        "required_ratio": assessment.required_ratio,
        "buffers": dict(assessment.vev.buffers),
        "sources": {risk: assessment.fund.source(risk) for risk in RISKS},
        **board_as_json(assessment.board, {key: figure.value for key, figure in figures.items()}),
        "warnings": loaded.notes,
        "figures": {key: {k: v for k, v in figure._asdict().items() if k != "key"} for key, figure in figures.items()},
        "models": models,
    }


def print_results(loaded: Loaded, models: dict[str, Result | None]) -> None:
    assessment, facts = loaded.assessment, about(loaded)
    figures = {key: figure.value for key, figure in explain(assessment).items()}
    changed = " with overrides" * bool(facts["overrides"])
    date = f"{facts['date']:%d-%m-%Y}, " if facts["date"] else ""
    say(loaded.name or "The fund", f"{date}{facts['regime']}{changed}, amounts x EUR {facts['unit']:,.0f}", "")
    rows = [
        ["", "Actual mix,", "Actual mix,", "Strategic mix,", "Euler", "Taken"],
        ["", "actual assets", "equilibrium", "equilibrium", "share", "from"],
    ]
    for risk in RISKS:
        if risk != "property" or figures[risk]:
            amounts = (amount(figures[f"{basis}{risk}"]) for basis in ("", "equilibrium.", "vev.", "share."))
            rows.append([RISK_NAMES[risk][0], *amounts, SOURCES[assessment.fund.source(risk)]])
    rows.append(
        ["Diversification", *(amount(figures[f"{basis}diversification"]) for basis in ("", "equilibrium.", "vev."))]
    )
    if figures["add_on"]:
        rows.append(["Partial internal model", *[amount(figures["add_on"])] * 4])
    if figures["equilibrium.turn"] or figures["vev.turn"]:
        rows.append([TURN, "", *(amount(figures[f"{basis}.turn"]) for basis in ("equilibrium", "vev", "vev"))])
    rows.append(["Total", *(amount(figures[key]) for key in ("total", "equilibrium.total", "vev", "vev"))])
    rows.append(["Rate scenario", *(p.scenario for p in (assessment.actual, assessment.equilibrium, assessment.vev))])
    print_table(rows)
    say("")
    _print_ratios(figures)
    print_board(assessment.board, figures)
    say("", *model_lines(models), f"pension-udfs {facts['version']}, fingerprint {facts['fingerprint']}")


def _print_ratios(figures: dict[str, float]) -> None:
    bases = ("", "all.") if "all.provisions" in figures else ("",)
    rows = [["Provisions", amount(figures["provisions"])]]
    if "all." in bases:
        rows.append(["With those for members' risk", amount(figures["all.provisions"]), "", "over own", "over all"])
    for label, key, ratio in (
        ("Own funds", "own_funds", "funding"),
        ("Required capital (SCR, VEV)", "vev", "required"),
        ("Minimum capital (MCR, MVEV)", "mcr", "minimum"),
        ("", "", "policy"),
    ):
        if f"{ratio}_ratio" in figures:
            ratios = (f"{figures[f'{basis}{ratio}_ratio']:.1%}" for basis in bases)
            rows.append([label, amount(figures[key]) if key else "", f"{ratio} ratio", *ratios])
    print_table(rows)
    if figures["minimum_ratio"] > 1 + figures["mcr"] / figures["provisions"]:
        say("The minimum ratio is a fixed floor, above what the MVEV gives.")


def print_explanations(loaded: Loaded, wanted: str) -> None:
    figures = explain(loaded.assessment)
    if wanted:
        wanted = figure_of(figures, wanted).key
    for key, figure in figures.items():
        if not wanted or key == wanted or key.startswith(f"{wanted}."):
            say(
                "",
                f"{key}: {figure.label}",
                f"  = {figure.formula}",
                f"  = {figure.filled_in}",
                f"  = {shown(figure.value)}",
                f"  {figure.source}",
            )
