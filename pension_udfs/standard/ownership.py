"""Which bonds own the assets' cash flows. A flow is reweighted and scaled with its owner."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from pension_udfs.errors import InputError, did_you_mean
from pension_udfs.liabilities.curve import NO_FLOWS, Flows
from pension_udfs.standard.fund import BONDS, Holding, value_of


class AssetFlows(NamedTuple):
    flows: Flows
    real: bool = False
    holding: str = ""  # the owner's name, if the user gave one
    place: str = "asset_flows"


class Owned(NamedTuple):
    holdings: tuple[Holding, ...]
    nominal: Flows  # that no holding owns
    real: Flows


def name_key(name: str) -> str:
    return " ".join(name.upper().split())


def with_flows(holdings: Sequence[Holding], entered: Sequence[AssetFlows]) -> Owned:
    """Flows go to the holding that they name, or else to the bonds of duration 0, or else to nobody."""
    result, loose = list(holdings), {False: NO_FLOWS, True: NO_FLOWS}
    free = _free_bonds(holdings, entered)
    unnamed_kinds = {item.real for item in entered if not item.holding}
    for item in entered:
        if item.holding:
            owners = _named(holdings, item)
        else:
            # Bonds of the other kind will do, unless they have flows of their own kind.
            other = [] if (not item.real) in unnamed_kinds else free[BONDS[not item.real]]
            owners = free[BONDS[item.real]] or other
        if owners:
            _share_out(result, owners, item)
        else:
            loose[item.real] += item.flows
    return Owned(tuple(result), loose[False], loose[True])


def _free_bonds(holdings: Sequence[Holding], entered: Sequence[AssetFlows]) -> dict[str, list[int]]:
    """By class, the rows of duration 0 that no flow names."""
    named = {name_key(item.holding) for item in entered if item.holding}
    rows = defaultdict(list)
    for index, holding in enumerate(holdings if entered else ()):
        if holding.asset_class in BONDS and holding.stated_duration == 0 and name_key(holding.name) not in named:
            rows[holding.asset_class].append(index)
    return rows


def _named(holdings: Sequence[Holding], item: AssetFlows) -> list[int]:
    rows = [index for index, holding in enumerate(holdings) if name_key(holding.name) == name_key(item.holding)]
    if not rows:
        hint = did_you_mean(item.holding, [holding.name for holding in holdings])
        raise InputError(f"{item.place}, holding: no holding is called '{item.holding}'{hint}")
    classes = {holdings[index].asset_class for index in rows}
    if len(classes) > 1 or classes.isdisjoint(BONDS):
        raise InputError(
            f"{item.place}, holding: '{item.holding}' must be bonds of one class; leave it blank for a swap's flows"
        )
    if any(holdings[index].stated_duration for index in rows):
        raise InputError(
            f"{item.place}, holding: '{item.holding}' has a duration too, and would count twice; clear the duration"
        )
    return rows


def _share_out(holdings: list[Holding], owners: Sequence[int], item: AssetFlows) -> None:
    total = value_of(holdings[index] for index in owners)
    for index in owners:
        owner = holdings[index]._replace(duration=0.0)
        part = item.flows.times(owner.value / total if total else 1 / len(owners))
        holdings[index] = (
            owner._replace(real_flows=owner.real_flows + part)
            if item.real
            else owner._replace(flows=owner.flows + part)
        )
