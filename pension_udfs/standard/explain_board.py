"""The figures that follow from the ratios, each with its formula and source. `explain` lists them."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pension_udfs.standard.assessment import Assessment
from pension_udfs.standard.board import Board
from pension_udfs.standard.status import rebased
from pension_udfs.steering.returns import forward_rates

_INDEXATION = "Law: Pensioenwet 137 and Besluit FTK 15; Convention: t years of indexation after t years"
_PLAN = "Law: Pensioenwet 138 and 139, Besluit FTK 16; Convention: the projection"
_PREMIUM = "Law: Pensioenwet 128 and 130, Besluit FTK 4 (until conversion)"


class Step(NamedTuple):
    key: str
    label: str
    value: float
    formula: str  # names its inputs in braces
    source: str
    numbers: Mapping[str, float]


def board_steps(assessment: Assessment) -> Iterator[Step]:
    board = assessment.board
    policy = "{funding_ratio}" if assessment.policy_ratio is None else "{policy_ratio}"
    yield from _over_all_provisions(assessment)
    if board.measures_cut is not None:
        formula, source = "1 - {funding_ratio} / {minimum_ratio}", f"Law: {board.status.article}"
        yield Step("measures_cut", "Cut that restores the minimum", board.measures_cut, formula, source, {})
    yield from _indexation(board, policy)
    yield from _bridging(board, policy)
    yield from _return_cap(board)
    yield from _premium(board)
    yield from _plan(board)


def _over_all_provisions(assessment: Assessment) -> Iterator[Step]:
    own, members = assessment.exposure.provisions, assessment.fund.minimum.member_provisions
    if not members:
        return
    numbers = {"member_provisions": members}
    yield Step(
        "all.provisions", "All provisions", own + members, "{provisions} + {member_provisions}", "Definition", numbers
    )
    for name in ("funding", "required", "minimum", "policy"):
        if (ratio := getattr(assessment, f"{name}_ratio")) is not None:
            yield Step(
                f"all.{name}_ratio",
                f"{name.capitalize()} ratio over all provisions",
                rebased(ratio, own, own + members),
                f"1 + ({{{name}_ratio}} - 1) * {{provisions}} / {{all.provisions}}",
                "Convention: the members' assets equal their provisions",
                {},
            )


def _indexation(board: Board, policy: str) -> Iterator[Step]:
    result, threshold = board.indexation, "{regime:status.indexation_ratio}"
    if result is None:
        return
    lowest = board.fund.regime["status.indexation_ratio"]
    numbers = {
        "discount_rate": board.outlook.discount_rate,
        "long_run_inflation": board.outlook.inflation.later,
        "forecast_years": len(board.outlook.inflation.forecast),
        "indexation_over_provisions": result.full_ratio - lowest,
        "minimum_indexation_over_provisions": board.ratios.policy / result.real_ratio - lowest,
    }
    cost = "the sum of payment * ((1 + i)^t - 1) / (1 + {discount_rate})^t"
    share = "min({indexation.rate} / {indexation.expected_inflation}, 1)"
    catch_up = f"{{regime:indexation.catch_up}} * max({policy} - max({{indexation.full_ratio}}, {{required_ratio}}), 0)"
    if board.bridging_ceiling is not None:
        catch_up = f"min({catch_up}, {{bridging_room}})"
        numbers["bridging_room"] = board.bridging_ceiling
    for name, label, formula in (
        ("rate", "Highest lasting indexation", f"the i at which {cost} is ({policy} - {threshold}) of the provisions"),
        ("full_ratio", "Policy ratio for full indexation", f"{threshold} + {{indexation_over_provisions}}"),
        (
            "expected_inflation",
            "Expected inflation as a level rate",
            "the level rate that costs as much as {forecast_years} years of forecast and then {long_run_inflation}",
        ),
        ("share", "Share of inflation granted", share if result.expected_inflation else f"{policy} >= {threshold}"),
        ("catch_up", "Highest catch-up", catch_up),
        ("real_ratio", "Real funding ratio", f"{policy} / ({threshold} + {{minimum_indexation_over_provisions}})"),
    ):
        source = "Law: Pensioenwet 133b" if name == "real_ratio" else _INDEXATION
        yield Step(f"indexation.{name}", label, getattr(result, name), formula, source, numbers)


def _bridging(board: Board, policy: str) -> Iterator[Step]:
    if board.bridging_ceiling is not None:
        formula = (
            f"({policy} >= {{regime:bridging.indexation_ratio}})"
            " * max({funding_ratio} / max({regime:bridging.indexation_floor}, {conversion_ratio}) - 1, 0)"
        )
        numbers = {"conversion_ratio": board.standing.conversion_ratio or 0.0}
        label = "Room for indexation under the bridging plan"
        yield Step("indexation.bridging", label, board.bridging_ceiling, formula, "", numbers)


def _return_cap(board: Board) -> Iterator[Step]:
    cap, curve = board.cap, board.fund.curve
    if cap and curve and (board.plan or board.premiums):
        forward = forward_rates(curve, 1)[0]
        yield Step(
            "return_cap",
            "Cap on the return in year 1",
            cap.at(forward),
            "{risk_free_weight} * {forward_rate} + {arithmetic} - {variance} / 2",
            f"{board.fund.regime.sources['cap.listed.return']}; Convention: less half the variance",
            cap._asdict() | {"forward_rate": forward},
        )


def _premium(board: Board) -> Iterator[Step]:
    result, inputs = board.premiums, board.fund.choices.premium
    if result is None or inputs is None:
        return
    plain, spent = result.cost_covering, "{costs} + {risk_premiums} + {member_premium}"
    numbers = inputs.loadings._asdict() | {"cash_flows": len(inputs.flows), "paid": inputs.paid or 0.0}
    formula = "sum over {cash_flows} cash flows of amount / (1 + zero rate)^years"
    yield Step("premium.accrual", "New accrual", plain.accrual, formula, _PREMIUM, numbers)
    formula = "({required_ratio} - 1) * {premium.accrual}"
    yield Step("premium.capital", "Required capital on the accrual", plain.capital, formula, _PREMIUM, numbers)
    formula = f"{{premium.accrual}} + {{premium.capital}} + {{funded_indexation}} + {spent}"
    yield Step("premium", "Cost-covering premium", plain.total, formula, _PREMIUM, numbers)
    if damped := result.damped:
        loadings = "max({capital}, {indexation})" if inputs.by_return else "{capital} + {indexation}"
        formula = f"{{accrual}} + {loadings} + {spent}"
        yield Step("premium.damped", "Damped premium", damped.total, formula, _PREMIUM, numbers | damped._asdict())
    if result.funding_ratio is not None:
        formula, source = f"({{paid}} - ({spent})) / {{premium.accrual}}", "Convention: as funds report it"
        yield Step("premium.funding_ratio", "Premium funding ratio", result.funding_ratio, formula, source, numbers)


def _plan(board: Board) -> Iterator[Step]:
    if (plan := board.plan) is None:
        return
    numbers = {"start": plan.start, "target": plan.target, "term": len(plan.basis), "spread": plan.spread}
    reaches = "with which the policy ratio is at least {target} after {term} years"
    for name, label, formula in (
        ("final_ratio", "Policy ratio at the end of the plan", "the projection from {start}, after {term} years"),
        ("critical_ratio", "Critical funding ratio", f"the lowest funding ratio today {reaches}"),
        ("extra_contribution", "Extra contribution a year", f"the least level extra contribution {reaches}"),
        ("yearly_cut", "Cut a year", f"the least cut in each of {{spread}} years {reaches}"),
        ("total_cut", "All cuts together", "1 - (1 - {recovery.yearly_cut})^{spread}"),
    ):
        if (value := getattr(plan.outcome, name)) is not None:
            yield Step(f"recovery.{name}", label, value, formula, _PLAN, numbers)
