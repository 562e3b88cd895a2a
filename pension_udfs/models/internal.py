"""The internal model (Nijman 2005): one year, simulated from a seed."""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.models.calibration import calibrate
from pension_udfs.models.draws import BLOCK, THREADS, Draws, Memory, workers
from pension_udfs.models.esa import THRESHOLDS
from pension_udfs.models.options import Option
from pension_udfs.models.revaluation import GROUPS, Revaluation
from pension_udfs.models.settings import Simulation
from pension_udfs.models.tails import Estimate, low_tail, pooled, proportion
from pension_udfs.numerics import Floats
from pension_udfs.standard.assessment import Assessment

# A batch's outcomes are in memory together, which takes 92 MB. More scenarios give the mean of several batches.
BLOCKS_IN_A_BATCH = 64
ESTIMATES = (
    "required_ratio",
    "quantile",
    "expected_shortfall",
    *(f"below_{threshold * 100:.0f}" for threshold in THRESHOLDS),
    *GROUPS,
)


def simulate(
    assessment: Assessment,
    settings: Simulation,
    options: Sequence[Option] = (),
    threads: int = THREADS,
    progress: Callable[[int], None] = lambda done: None,
) -> dict[str, Estimate]:
    """The number of threads affects the speed, never the numbers."""
    counts, tails, hits = [], [], np.zeros(len(THRESHOLDS), dtype=int)
    with workers(threads) as pool:
        for outcomes in _batches(assessment, settings, options, pool):
            funding_ratios = outcomes[0]
            hits += [np.count_nonzero(funding_ratios < threshold) for threshold in THRESHOLDS]
            ratio_tail, *other_tails = pool.map(partial(low_tail, level=settings.level), outcomes)
            tails.append([ratio_tail.quantile, ratio_tail.mean, *(tail.quantile for tail in other_tails)])
            counts.append(outcomes.shape[1])
            progress(sum(counts))
    quantile, shortfall, cover, *gains = (pooled(batches, counts) for batches in zip(*tails, strict=True))
    chances = [proportion(int(count), settings.scenarios) for count in hits]
    buffers = [Estimate(0.0 - gain.value, gain.standard_error) for gain in gains]
    return dict(zip(ESTIMATES, (_required(cover), quantile, shortfall, *chances, *buffers), strict=True))


def required_ratio(assessment: Assessment, settings: Simulation, options: Sequence[Option], memory: Memory) -> Estimate:
    """That one estimate of `simulate`, for comparing many settings. The scenarios must fit in one batch."""
    with workers(THREADS) as pool:
        (outcomes,) = _batches(assessment, settings, options, pool, memory)
    covers = outcomes[1]
    return _required(low_tail(covers, settings.level).quantile)


def _required(cover: Estimate) -> Estimate:
    """1 / cover, whose error is that of the cover over cover^2."""
    if cover.value <= 0:
        raise InputError("internal model: the bad scenarios lose all the assets, so no funding ratio is enough")
    return Estimate(1 / cover.value, cover.standard_error / cover.value**2)


def _batches(
    assessment: Assessment,
    settings: Simulation,
    options: Sequence[Option],
    pool: Executor,
    memory: Memory | None = None,
) -> Iterator[Floats]:
    """`Revaluation.outcomes`, in batches of about equal size. Each overwrites the last."""
    model = calibrate(assessment, settings)
    revaluation = Revaluation(assessment, settings, model, options)
    draws = Draws(model.correlations, settings, memory)
    starts = np.arange(0, settings.scenarios, BLOCK)
    batches = np.array_split(starts, math.ceil(len(starts) / BLOCKS_IN_A_BATCH))
    outcomes = np.empty((2 + len(GROUPS), len(batches[0]) * BLOCK))

    def fill(position: int, start: int) -> int:
        shocks = next(draws.years(start, settings.scenarios))
        first, count = position * BLOCK, int(shocks.shape[1])
        outcomes[:, first : first + count] = revaluation.outcomes(shocks)
        return count

    for batch in batches:
        filled = sum(pool.map(fill, range(len(batch)), batch.tolist()))
        yield outcomes[:, :filled]
