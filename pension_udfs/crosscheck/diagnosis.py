"""Which usual mistake explains a difference, and whether a coincidence could do so as well."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pension_udfs.crosscheck.lines import Line
from pension_udfs.crosscheck.mistakes import Candidate, Values, pairs_of_mistakes, single_mistakes
from pension_udfs.standard.fund import RISKS, Fund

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
    found = []
    for factor, words in FACTORS.items():
        scaled = [line for line in lines if not line.agrees and line.ours and line.fits(line.figure.value * factor)]
        if scaled:
            mistake = f"a factor: theirs is {words} ours for {', '.join(line.claim.key for line in scaled)}"
            lines = [line for line in lines if line not in scaled]
            found.append(Diagnosis(mistake, True, mistake, {}, all(line.agrees for line in lines)))
    if all(line.agrees for line in lines):
        return found
    singles = single_mistakes(fund, ours)
    if any(_fits_all(candidate, lines) for candidate in singles):
        return found + _explaining_all(singles, lines, WORTH_NAMING)
    # Among hundreds of pairs, one that merely comes close says nothing.
    pairs = _explaining_all(singles + pairs_of_mistakes(fund, ours, singles), lines, CERTAIN)
    return found + (pairs or list(_explaining_the_first(singles, lines)))


def _fits(candidate: Candidate, line: Line) -> bool:
    """A figure that differs may be rounded to its last digit; the chance of a coincidence allows for that."""
    if not line.agrees:
        line = line._replace(tolerance=max(line.tolerance, line.claim.last_digit / 2))
    return any(line.fits(values.get(line.claim.key)) for values in (candidate.values, candidate.otherwise))


def _fits_all(candidate: Candidate, lines: Sequence[Line]) -> bool:
    return all(_fits(candidate, line) for line in lines)


def _explaining_all(tried: Sequence[Candidate], lines: Sequence[Line], most_chance: float) -> list[Diagnosis]:
    """Two mistakes that both fit are both uncertain, unless no figure of this fund can tell them apart."""
    rivals = [candidate for candidate in tried if _fits_all(candidate, [line for line in lines if line.agrees])]
    differing = [line for line in lines if not line.agrees]
    fitting = [candidate for candidate in rivals if _fits_all(candidate, differing)]
    found = []
    for candidate in fitting:
        chance = _chance(candidate, differing, rivals)
        if chance <= most_chance:
            certain = chance <= CERTAIN and not any(_telling_keys(candidate.values, c.values) for c in fitting)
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
    return min(by_risk.pop("", 1.0), math.prod(by_risk.values()))


def _chance_of_line(candidate: Candidate, line: Line, rivals: Sequence[Candidate]) -> float:
    """(Candidates with a difference of about this size) x (the width within which the digits agree) / difference."""
    claim = line.claim
    if claim.key not in candidate.values:
        return 1.0
    miss = abs(candidate.values[claim.key] * claim.scale - claim.value)
    if not (claim.value or miss):
        return 0.0  # a buffer of exactly nil is no accident
    gaps = (rival.values.get(claim.key, line.figure.value) * claim.scale - line.ours for rival in rivals)
    alike = {f"{gap:.9g}" for gap in gaps if 0.5 <= gap / line.difference <= 2}
    return max(len(alike), 1) * max(2 * miss, claim.last_digit) / abs(line.difference)


def _telling_keys(a: Values, b: Values) -> list[str]:
    return [key for key in a if key in b and not math.isclose(a[key], b[key], rel_tol=1e-9, abs_tol=1e-12)]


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
    first = differing[0]
    earlier = list(ours)[: list(ours).index(first)]
    parts = [key for key in earlier if key.startswith(f"{first.partition('.')[0]}.") and not first.startswith("vev")]
    buffers = [key for key in earlier if key in (*RISKS, "total")] * (first.partition(".")[0] not in RISKS)
    return [key for key in parts or buffers if ours[key] and key not in mapped]
