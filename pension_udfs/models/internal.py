"""The internal model (Nijman 2005): one year, simulated from a seed."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np
from threadpoolctl import threadpool_limits

from pension_udfs.errors import InputError
from pension_udfs.models.calibration import FACTORS, Simulation, calibrate
from pension_udfs.models.esa import THRESHOLDS
from pension_udfs.models.options import Option
from pension_udfs.models.revaluation import GROUPS, Revaluation
from pension_udfs.models.tails import Estimate, LowTail, proportion
from pension_udfs.numerics import Floats
from pension_udfs.standard.assessment import Assessment

# Scenarios come in blocks of this size, each from its own stream of the seed. Changing it changes every result.
BLOCK = 16_384
ESTIMATES = (
    "required_ratio",
    "quantile",
    "expected_shortfall",
    *(f"below_{threshold * 100:.0f}" for threshold in THRESHOLDS),
    *GROUPS,
)


def scenario_blocks(
    assessment: Assessment, settings: Simulation, options: Sequence[Option], chunk: int = 2 * BLOCK
) -> Iterator[Floats]:
    """`Revaluation.outcomes`, block by block.

    `chunk` is how many scenarios are worked on at once; it affects speed and memory, never the numbers.
    """
    model = calibrate(assessment, settings)
    revaluation = Revaluation(assessment, settings, model, options)
    # The symmetric root is unique, and exists for perfectly correlated factors too.
    values, vectors = np.linalg.eigh(model.correlations)
    root = vectors * np.sqrt(np.where(values > 1e-12, values, 0)) @ vectors.T
    scratch = threading.local()

    def block(start: int) -> Floats:
        random = np.random.default_rng([settings.seed, start // BLOCK])
        if not hasattr(scratch, "space"):
            scratch.space = np.empty((2, len(FACTORS), BLOCK))  # fresh memory for each block would cost page faults
        draws, shocks = scratch.space
        np.matmul(root, random.standard_normal(out=draws), out=shocks)
        if settings.degrees:
            shocks[2:] *= np.sqrt((settings.degrees - 2) / random.chisquare(settings.degrees, BLOCK))
        return revaluation.outcomes(shocks[:, : settings.scenarios - start])

    in_flight = min(max(chunk // BLOCK, 1), 8)
    pending: deque[Future[Floats]] = deque()
    # The linear algebra library's own threads would only get in the way of ours.
    with threadpool_limits(1), ThreadPoolExecutor(in_flight) as pool:
        for start in range(0, settings.scenarios, BLOCK):
            pending.append(pool.submit(block, start))
            if len(pending) > 2 * in_flight:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


def simulate(
    assessment: Assessment,
    settings: Simulation,
    options: Sequence[Option] = (),
    chunk: int = 2 * BLOCK,
    progress: Callable[[int], None] = lambda done: None,
) -> dict[str, Estimate]:
    tails: list[LowTail] = []
    hits = [0] * len(THRESHOLDS)
    for outcomes in scenario_blocks(assessment, settings, options, chunk):
        tails = tails or [LowTail(row) for row in outcomes]
        for tail, row in zip(tails, outcomes, strict=True):
            tail.add(row)
        hits = [n + int(np.count_nonzero(outcomes[0] < limit)) for n, limit in zip(hits, THRESHOLDS, strict=True)]
        progress(tails[0].count)
    ratio, cover, *groups = tails
    edge = cover.quantile(settings.level)
    if edge.value <= 0:
        raise InputError("internal model: the bad scenarios lose all the assets, so no funding ratio is enough")
    gains = [group.quantile(settings.level) for group in groups]
    estimates = (
        Estimate(1 / edge.value, edge.standard_error / edge.value**2),
        ratio.quantile(settings.level),
        ratio.mean_below(settings.level),
        *(proportion(n, settings.scenarios) for n in hits),
        *(Estimate(0.0 - gain.value, gain.standard_error) for gain in gains),
    )
    return dict(zip(ESTIMATES, estimates, strict=True))
