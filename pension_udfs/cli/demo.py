"""pension-udfs demo"""

import math
import random
from argparse import Namespace
from collections.abc import Callable

from pension_udfs.cli.loading import Loaded
from pension_udfs.cli.output import say, tell
from pension_udfs.cli.results import print_results
from pension_udfs.crosscheck.reports import example_form
from pension_udfs.saving import save
from pension_udfs.standard.assessment import assess
from pension_udfs.workbook.contents.examples import made_up_fund, zijlmans_fund, zijlmans_simple
from pension_udfs.workbook.contents.fund import fund_of
from pension_udfs.workbook.contents.models import model_results
from pension_udfs.workbook.selftest import self_test_workbook
from pension_udfs.workbook.writing import FORMULAS, FUNCTIONS, write_workbook


def made_up_mortality() -> str:
    """Gompertz's law with round numbers."""
    rows = [
        f"{age}," + ",".join(f"{-math.expm1(-math.exp((age - mode) / 9.5) / 9.5):.6f}" for mode in (87, 90))
        for age in range(121)
    ]
    return "\n".join(["Made-up death rates: not for any real valuation", "age,male,female", *rows, ""])


def made_up_members(count: int = 200) -> str:
    draw = random.Random(1)
    rows = ["Made-up members", "birth_date,sex,status,retirement_age,old_age_pension,partner_pension"]
    for _ in range(count):
        year = draw.randint(1935, 2000)
        status = "retired" if year < 1958 else draw.choice(("active", "deferred"))
        pension = round(draw.uniform(100, 600) * min(2005 - year, 45), 2)
        rows.append(
            f"{draw.randint(1, 28):02}-{draw.randint(1, 12):02}-{year},{draw.choice('mf')},{status},68,"
            f"{pension:.2f},{0.7 * pension:.2f}"
        )
    return "\n".join([*rows, ""])


FILES: dict[str, Callable[[], bytes]] = {
    "example-fund.xlsx": lambda: write_workbook(made_up_fund(), FORMULAS),
    "example-fund.xlsm": lambda: write_workbook(made_up_fund(), FUNCTIONS),
    "zijlmans.xlsx": lambda: write_workbook(zijlmans_fund(), FORMULAS),
    "zijlmans.xlsm": lambda: write_workbook(zijlmans_fund(), FUNCTIONS),
    "simple.xlsx": lambda: write_workbook(zijlmans_simple(), FORMULAS),
    "simple.xlsm": lambda: write_workbook(zijlmans_simple(), FUNCTIONS),
    "self-test.xlsm": self_test_workbook,
    "example-form.xlsx": lambda: example_form()[0],
    "example-form-map.csv": lambda: example_form()[1].encode(),
    "made-up-mortality.csv": lambda: made_up_mortality().encode(),
    "made-up-members.csv": lambda: made_up_members().encode(),
}


def execute(options: Namespace) -> int:
    options.folder.mkdir(parents=True, exist_ok=True)
    for name, make in FILES.items():
        path = options.folder / name
        if path.exists() and not options.force:
            tell(f"kept {path}, which exists; --force replaces it")
        else:
            save(path, make(), options.force)
            tell(f"wrote {path}")
    contents = made_up_fund()
    assessment = assess(fund_of(contents))
    print_results(Loaded(contents, assessment, []), model_results(contents, assessment))
    say(
        "",
        f"Open {options.folder / 'example-fund.xlsx'} in any spreadsheet. Start your own with:"
        " pension-udfs new fund.xlsx --simple",
    )
    return 0
