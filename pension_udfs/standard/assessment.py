"""Everything that the standard model says of one fund."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from pension_udfs.standard import status
from pension_udfs.standard.board import Board
from pension_udfs.standard.capital import Exposure, Position, exposure_of
from pension_udfs.standard.fund import Fund
from pension_udfs.standard.minimum import Minimum, minimum_capital
from pension_udfs.standard.strategic import strategic
from pension_udfs.standard.warnings import NO_FIXED_POINT, input_warnings, position_warnings


@dataclass(frozen=True)
class Assessment:
    exposure: Exposure
    actual: Position  # actual mix, actual assets
    equilibrium: Position  # actual mix, in equilibrium
    strategic: Position  # strategic mix, actual assets
    vev: Position  # strategic mix, in equilibrium: the legal figure
    minimum: Minimum
    strategic_exposure: Exposure

    @property
    def fund(self) -> Fund:
        return self.exposure.fund

    @property
    def funding_ratio(self) -> float:
        return self.exposure.assets / self.exposure.provisions

    @property
    def required_ratio(self) -> float:
        return 1 + self.vev.total / self.exposure.provisions

    @property
    def minimum_ratio(self) -> float:
        return max(1 + self.minimum.total / self.exposure.provisions, self.fund.regime["status.minimum_ratio"])

    @property
    def policy_ratio(self) -> float | None:
        """Over the fund's own provisions, as the other ratios are."""
        fund, own = self.fund, self.exposure.provisions
        if not fund.month_ends:
            return None
        mean, members = status.policy_ratio(fund.month_ends), fund.minimum.member_provisions
        return status.rebased(mean, own + members, own) if members and fund.choices.months_over_all else mean

    @cached_property
    def board(self) -> Board:
        policy = self.funding_ratio if self.policy_ratio is None else self.policy_ratio
        ratios = status.Ratios(policy, self.funding_ratio, self.required_ratio, self.minimum_ratio)
        return Board(self.fund, self.strategic_exposure.fund, self.exposure.provisions, ratios)

    @property
    def status(self) -> str:
        return self.board.status.line

    def warnings(self) -> Iterator[str]:
        yield from input_warnings(self.exposure)
        if not self.fund.month_ends:
            yield "no month-end funding ratios are entered, so the status rests on today's funding ratio"
        yield from position_warnings(self.exposure, self.strategic_exposure)
        for mix, position in (("strategic", self.vev), ("actual", self.equilibrium)):
            if position.turn:
                yield f"the {mix} mix {NO_FIXED_POINT}"
        yield from self.board.warnings()


def assess(fund: Fund) -> Assessment:
    actual = exposure_of(fund)
    policy_fund = strategic(fund)
    policy = actual if policy_fund is fund else exposure_of(policy_fund)
    minimum = minimum_capital(actual.provisions, fund.minimum, fund.regime)
    return Assessment(actual, actual.at(), actual.equilibrium(), policy.at(), policy.equilibrium(), minimum, policy)
