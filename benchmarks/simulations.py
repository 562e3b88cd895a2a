"""The internal model, for one year and for fifteen, beside numpy doing its draws and exponentials."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import pension_udfs as pf
from benchmarks.data import CURVE, FLOWS, holdings
from benchmarks.measuring import Row, agree, at_most, best_times, in_new_process, under
from pension_udfs.models.draws import THREADS
from pension_udfs.models.settings import FACTORS

_SETUP = "import pension_udfs as pf; from benchmarks.data import *"
_CHUNK = 1000  # scenarios; they stay in the cache


def numpy_floor(scenarios: int) -> None:
    """A normal for each factor and an exponential for each cash flow, on as many threads as ours."""

    def work(thread: int) -> None:
        random, exponents = np.random.default_rng(thread), np.full((_CHUNK, len(FLOWS)), -0.5)
        normals, factors = np.empty((len(FACTORS), _CHUNK)), np.empty_like(exponents)
        for _ in range(scenarios // _CHUNK // THREADS):
            random.standard_normal(out=normals)
            np.exp(exponents, out=factors)

    with ThreadPoolExecutor(THREADS) as pool:
        list(pool.map(work, range(THREADS)))


def simulation() -> Iterator[Row]:
    fund = holdings(20)

    def simulate() -> list[list[float]]:
        return pf.IM_SIMULATE(fund, CURVE, FLOWS, settings={"scenarios": 10**6, "level": 0.5 * math.erfc(2**0.5)})

    agree("required ratio", simulate()[0][1], pf.SCR_VEV(fund, CURVE, FLOWS, figure="required_ratio"), 0.02)
    yield at_most("Internal model, 1 million / numpy", *best_times(simulate, lambda: numpy_floor(10**6)), 1.5)
    usual, tenfold = (
        in_new_process(_SETUP, f"pf.IM_SIMULATE(holdings(20), CURVE, FLOWS, settings={{'scenarios': {count}}})")
        for count in (10**6, 10**7)
    )
    yield under("  memory", usual[1], 300, "MB")
    yield at_most("10 million scenarios / 1 million", tenfold[0], usual[0], 11)
    yield under("  memory", tenfold[1], 300, "MB")


def fifteen_years() -> Iterator[Row]:
    fund = holdings(20)

    def project(scale: float = 1) -> list[list[float]]:
        return pf.IM_PROJECT(fund, CURVE, FLOWS, 40, 45, settings={"paths": 10**5, "volatility_scale": scale})

    _, planned, lowest, *_ = project(0)[-1]
    agree("without volatility, the plan", lowest, planned)
    yield at_most("Fifteen years, 100,000 paths / numpy", *best_times(project, lambda: numpy_floor(15 * 10**5)), 2)
    call = "pf.IM_PROJECT(holdings(20), CURVE, FLOWS, 40, 45, settings={'paths': 10**5})"
    yield under("  memory", in_new_process(_SETUP, call)[1], 500, "MB")
