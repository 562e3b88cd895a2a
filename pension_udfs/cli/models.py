"""The models' headlines. None is given from the papers' sample values as if it were the fund's."""

from collections.abc import Iterator

from pension_udfs.models.alm import SAMPLE_INPUTS
from pension_udfs.workbook.contents.models import Result

ON_THE_STANDARD_MODEL = "On the actual mix, and calibrated from the standard model where you set nothing else:"


def model_lines(models: dict[str, Result | None]) -> list[str]:
    calibrated = [f"  {line}" for line in _calibrated(models)]
    lines = [ON_THE_STANDARD_MODEL, *calibrated] if calibrated else []
    if alm := models["alm"]:
        lines.append(_alm(alm))
    if (maturity := models["maturity"]) and not maturity["illustration"]:
        default = maturity["stages"][-1]["default"]
        lines.append(f"One fully funded model member, not this fund: chance of default at retirement {default:.2%}")
    return lines


def _calibrated(models: dict[str, Result | None]) -> Iterator[str]:
    if esa := models["esa"]:
        mean = esa["risks"]["s2"]["mean"]
        assumed = f", with a mean of {mean:.1%} on S2" if mean else ""
        assumed += ", with the options" * (abs(esa["options_addition"]) > 1e-6)
        yield (
            f"ESA{assumed}: required ratio {esa['required_ratio']:.1%};"
            f" chance to end next year below 100%: {esa['below_100']:.2%}"
        )
    if internal := models["internal"]:
        ratio = internal["required_ratio"]
        yield f"Internal model: required ratio {ratio['value']:.1%} (standard error {ratio['standard_error']:.2%})"
    if simulated := models["fifteen_years"]:
        recovered, deficit, cut = (simulated[name]["value"] for name in ("recovered", "deficit", "cut"))
        plan, last = "The what-if plan" if simulated["what_if"] else "The recovery plan", simulated["years"][-1]
        term = simulated["term"]
        yield (
            f"{plan} under risk, in the strategic mix from year 2 and without measures:"
            f" {recovered:.0%} chance to be at its target in year {term}"
        )
        yield f"In year {last['year']}: {deficit:.0%} chance of a deficit, and {cut:.0%} that measures have fallen due"


def _alm(alm: Result) -> str:
    samples, last = alm["sample_values"], alm["path"][-1]
    if "long_rate" in samples:
        return "ALM: no headline, since its long rate is still Wenting's of 2001; set your own on the sheet ALM"
    caveat = f" ({len(samples)} of {len(SAMPLE_INPUTS)} economic inputs are still Wenting's of 2001)" if samples else ""
    return f"ALM, on its own assumptions: funding ratio {last['funding_ratio']:.1%} after {last['year']} years{caveat}"
