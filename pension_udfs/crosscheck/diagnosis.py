"""Which usual mistake explains a difference, and whether a coincidence could do so as well."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pension_udfs.crosscheck.consequences import causes_first
from pension_udfs.crosscheck.lines import Line
from pension_udfs.crosscheck.mistakes import Candidate, Values, pairs_of_mistakes, single_mistakes
from pension_udfs.standard.fund import RISKS, Fund
from pension_udfs.standard.keys import BASES

# Chances that an unrelated difference would be matched as well.
CERTAIN, WORTH_NAMING = 0.005, 0.25
MOST_NAMED = 3
FACTORS = {
    100: "100 times",
    1000: "1,000 times",
    1e6: "1,000,000 times",
    0.01: "1/100 of",
    0.001: "1/1,000 of",
    1e-6: "1/1,000,000 of",
}


class Diagnosis(NamedTuple):
    mistake: str
    certain: bool
    text: str
    values: Values  # the figures that it gives
    complete: bool = True  # it leaves no difference unexplained


def diagnose(fund: Fund, ours: Values, lines: Sequence[Line]) -> list[Diagnosis]:
    factors, lines = _without_factors(lines)
    all_agree = all(line.agrees for line in lines)
    found = [Diagnosis(words, certain=True, text=words, values={}, complete=all_agree) for words in factors]
    if all_agree:
        return found
    lines = causes_first(fund, lines)
    singles = single_mistakes(fund, ours)
    if any(_fits_all(candidate, lines) for candidate in singles):
        return found + _explaining_all(singles, lines, WORTH_NAMING)
    # Among hundreds of pairs, one that merely comes close says nothing.
    pairs = _explaining_all(singles + pairs_of_mistakes(fund, ours, singles), lines, CERTAIN)
    return found + (pairs or list(_explaining_the_first(singles, lines)))


def _without_factors(lines: Sequence[Line]) -> tuple[list[str], list[Line]]:
    """The factors that their figures are off by, and the lines in their unit, where other mistakes can show.

    A figure that is only of about that size counts too, if it is not the only one.
    """
    found, in_their_unit = [], list(lines)
    for factor, words in FACTORS.items():
        near = {
            place: _times(line, factor)
            for place, line in enumerate(lines)
            if not line.agrees and line.ours and _is_about(line.claim.value, line.ours * factor)
        }
        if len(near) > 1 or any(line.as_rounded.agrees for line in near.values()):
            found.append(f"a factor: theirs is {words} ours for {', '.join(line.claim.key for line in near.values())}")
            in_their_unit = [near.get(place, line) for place, line in enumerate(in_their_unit)]
    return found, in_their_unit


def _times(line: Line, factor: float) -> Line:
    return line._replace(claim=line.claim._replace(scale=line.claim.scale * factor))


def _is_about(value: float, other: float) -> bool:
    """Within a factor of two."""
    return 0.5 <= value / other <= 2


def _fits(candidate: Candidate, line: Line) -> bool:
    """The chance of a coincidence allows for their rounding."""
    line = line.as_rounded
    return any(line.fits(values.get(line.claim.key)) for values in (candidate.values, candidate.otherwise))


def _fits_all(candidate: Candidate, lines: Sequence[Line]) -> bool:
    return all(_fits(candidate, line) for line in lines)


def _explaining_all(tried: Sequence[Candidate], lines: Sequence[Line], most_chance: float) -> list[Diagnosis]:
    """Two mistakes that both fit are both uncertain, unless no figure of this fund can tell them apart."""
    agreeing = [line for line in lines if line.agrees]
    rivals = [candidate for candidate in tried if _fits_all(candidate, agreeing)]
    differing = [line for line in lines if not line.agrees]
    fitting = [candidate for candidate in rivals if _fits_all(candidate, differing)]
    found = []
    for candidate in fitting:
        chance = _chance(candidate, differing, rivals)
        if chance <= most_chance:
            has_alternative = any(_telling_keys(candidate.values, other.values) for other in fitting)
            certain = chance <= CERTAIN and not has_alternative
            verdict = "this reproduces all their figures" if certain else "this would fit, but so could something else"
            found.append(Diagnosis(candidate.name, certain, f"{candidate.name}: {verdict}", candidate.values))
    return found[:MOST_NAMED]


def _explaining_the_first(singles: Sequence[Candidate], lines: Sequence[Line]) -> Iterator[Diagnosis]:
    first = next(index for index, line in enumerate(lines) if not line.agrees)
    for found in _explaining_all(singles, lines[: first + 1], CERTAIN):
        text = f"{found.mistake}: this would give their {lines[first].claim.key}, but not everything after it"
        yield found._replace(certain=False, text=text, complete=False)


def _chance(candidate: Candidate, differing: Sequence[Line], rivals: Sequence[Candidate]) -> float:
    """Different risks' own buffers are separate evidence. All other figures follow from them, and count once."""
    by_risk: dict[str, float] = {}
    for line in differing:
        risk = line.claim.key.partition(".")[0]
        group = risk if risk in RISKS else ""
        by_risk[group] = min(by_risk.get(group, 1.0), _chance_of_line(candidate, line, rivals))
    of_other_figures = by_risk.pop("", 1.0)
    return min(of_other_figures, math.prod(by_risk.values()))


def _chance_of_line(candidate: Candidate, line: Line, rivals: Sequence[Candidate]) -> float:
    """(Candidates with a difference of about this size) x (the width within which the digits agree) / difference."""
    claim = line.claim
    if claim.key not in candidate.values:
        return 1.0
    miss = abs(candidate.values[claim.key] * claim.scale - claim.value)
    if not (claim.value or miss):
        return 0.0  # a buffer of exactly nil is no accident
    gaps = (rival.values.get(claim.key, line.figure.value) * claim.scale - line.ours for rival in rivals)
    alike = {f"{gap:.9g}" for gap in gaps if _is_about(gap, line.difference)}
    width = max(2 * miss, claim.last_digit)
    return max(len(alike), 1) * width / abs(line.difference)


def _telling_keys(one: Values, other: Values) -> list[str]:
    shared = [key for key in one if key in other]
    return [key for key in shared if not math.isclose(one[key], other[key], rel_tol=1e-9, abs_tol=1e-12)]


def keys_to_map(ours: Values, lines: Sequence[Line], diagnoses: Sequence[Diagnosis]) -> list[str]:
    """The first steps that would tell the candidates apart, or else those that the first difference is made of."""
    differing = [line.claim.key for line in lines if not line.agrees]
    if not differing or any(diagnosis.certain and diagnosis.complete for diagnosis in diagnoses):
        return []
    mapped = {line.claim.key for line in lines}
    telling = {key for diagnosis in diagnoses for key in _telling_keys(ours, diagnosis.values)} - mapped
    steps = (*RISKS, "total", *(f"vev.{risk}" for risk in RISKS), "vev")
    if keys := [key for key in steps if key in telling]:
        return keys[:MOST_NAMED]
    return [key for key in _made_of(differing[0], list(ours), mapped) if ours[key] and key not in mapped]


def _made_of(first: str, keys: list[str], mapped: set[str]) -> list[str]:
    """The earlier steps behind a figure, on the basis that their model shows."""
    earlier = keys[: keys.index(first)]
    head, _, rest = first.partition(".")
    if head in BASES and rest in RISKS:
        strategic = f"strategic.{rest}" if head == "vev" else None
        return [key for key in earlier if key.partition(".")[0] == rest or key == strategic]
    legal = [f"vev.{risk}" for risk in RISKS]
    if first == "vev" and mapped.intersection(legal):
        return [*legal, "total"]
    parts = [key for key in earlier if key.startswith(f"{head}.")] if head != "vev" else []
    if parts or head in RISKS:
        return parts
    return [key for key in earlier if key in (*RISKS, "total")]
