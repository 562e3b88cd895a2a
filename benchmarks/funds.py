"""The standard model, the workbook's calls, the simulation and the first call."""

import sys
import tempfile
from collections.abc import Iterator

import QuantLib as ql

import pension_udfs as pf
from benchmarks.data import CURVE, FLOWS, holdings
from benchmarks.measuring import Row, agree, at_most, best_times, faster, in_new_process, under
from pension_udfs.functions import FUNCTIONS
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.evaluation import evaluate
from pension_udfs.workbook.contents.examples import made_up_fund
from pension_udfs.workbook.writing import unevaluated_workbook

_FACTORS = [[pf.PF_PARAMETER(f"s1.{kind}.{min(t, 25)}") for t in range(1, 101)] for kind in ("down", "up")]
_TODAY, _COUNTER = ql.Date(1, 1, 2025), ql.Actual365Fixed()
_DATES = [_TODAY, *(_TODAY + 365 * int(years) for years, _ in CURVE)]
_LEG = ql.Leg([ql.SimpleCashFlow(amount, _TODAY + 365 * int(years)) for years, amount in FLOWS])


def quantlib_s1() -> float:
    """As its experts would: the leg and the dates are built once, and each curve values the leg in one call."""
    values = []
    for factors in ([1.0] * 100, *_FACTORS):
        rates = [rate * factor for (_, rate), factor in zip(CURVE, factors, strict=True)]
        curve = ql.ZeroCurve(
            _DATES, [rates[0], *rates], _COUNTER, ql.NullCalendar(), ql.Linear(), ql.Compounded, ql.Annual
        )
        values.append(ql.CashFlows.npv(_LEG, curve, False, _TODAY, _TODAY))
    return max(values[1:]) - values[0]


def standard_model() -> Iterator[Row]:
    agree("S1", float(pf.SCR_S1(CURVE, FLOWS)), quantlib_s1())
    yield faster(
        "SCR_S1 / QuantLib", *best_times(lambda: pf.SCR_S1(CURVE, FLOWS), quantlib_s1, rounds=15, repeats=100), 6
    )
    usual, large = holdings(500), holdings(5000)
    vev, one_pass = (lambda key=key: pf.SCR_VEV(usual, CURVE, FLOWS, figure=key) for key in ("vev", "total"))
    scale = pf.SCR_VEV(usual, CURVE, FLOWS, figure="vev.scale")
    scaled = [usual[0], *([row[0], row[1] * scale, *row[2:]] for row in usual[1:])]
    agree("equilibrium", vev(), pf.SCR_VEV(scaled, CURVE, FLOWS, figure="total"))
    ten_times, tenfold = best_times(
        lambda: [vev() for _ in range(10)], lambda: pf.SCR_VEV(large, CURVE, FLOWS), rounds=15
    )
    yield at_most("SCR_VEV, 500 holdings / one pass", *best_times(vev, one_pass, repeats=5), 1.5)
    yield at_most("5,000 holdings / 500", tenfold, ten_times / 10, 11)
    setup = "import pension_udfs as pf; from benchmarks.data import *"
    small, big = (in_new_process(setup, f"pf.SCR_VEV(holdings({n}), CURVE, FLOWS)")[1] for n in (500, 5000))
    yield under("  memory, against 10 times that of 500", big, round(10 * small), "MB")


def _caches_of_input() -> set:
    """What the readers remember of labels. Each round must start without it, or repeating would flatter us."""
    readers = ("pension_udfs.cells", "pension_udfs.inputs", "pension_udfs.functions")
    values = [
        value for name, module in sys.modules.items() if name.startswith(readers) for value in vars(module).values()
    ]
    return {value for value in values if hasattr(value, "cache_clear") and value.__module__.startswith(readers)}


def workbook() -> Iterator[Row]:
    calls = evaluate(Book(unevaluated_workbook(made_up_fund(), ".xlsm"), "example"), trusted=True).calls
    calls = [(FUNCTIONS[name].call, arguments) for name, arguments in calls if not name.startswith("IM_")]
    yield under("Calls in one recalculation", len(calls), 100, "calls")
    caches = _caches_of_input()

    def recalculate() -> None:
        for cache in caches:
            cache.cache_clear()
        for call, arguments in calls:
            call(*arguments)

    times = best_times(recalculate, lambda: [quantlib_s1() for _ in range(100)], rounds=25)
    yield at_most("  their time / 100 QuantLib cases", *times, 1)


def first_call() -> Iterator[Row]:
    # xlwings imports these if it finds them. Only the peers bring them along, and they would flatter us.
    setup = "import sys; sys.modules.update(dict.fromkeys(['pandas', 'matplotlib', 'PIL', 'plotly', 'scipy']))"
    statements = ("import pension_udfs.udfs as udfs; udfs.SCR_PF([1] * 10)", "import numpy, xlwings")
    with tempfile.TemporaryDirectory() as folder:
        # pip compiles what it installs. A checkout may have no bytecode, and then only our side would be compiling.
        setup += f"; sys.pycache_prefix = {folder!r}; sys.dont_write_bytecode = False"
        for statement in statements:
            in_new_process(setup, statement)
        runs = [[in_new_process(setup, statement)[0] for statement in statements] for _ in range(15)]
    yield at_most("Import and first call / numpy and xlwings", *map(min, zip(*runs, strict=True)), 1.5)
