"""Seeded shocks, in blocks that threads can work on in any order."""

import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from pension_udfs.models.settings import FACTORS, Simulation
from pension_udfs.numerics import Floats

# Scenarios come in blocks of this size, each from its own stream of the seed. Changing it changes every result.
BLOCK = 16_384
THREADS = 2
_RETURNS = slice(2, None)  # all factors but the rate and inflation
Memory = dict[int, tuple[Floats, Mapping[str, Any]]]  # by block: its normals, and the generator's state after them


class Draws:
    def __init__(self, correlations: Floats, settings: Simulation, memory: Memory | None = None) -> None:
        """Simulations with one seed can share a `memory`, so that their first year is drawn once."""
        self.root = settings.volatility_scale * _symmetric_root(correlations)
        self.settings = settings
        self.memory, self.scratch = memory, threading.local()

    def years(self, start: int, total: int) -> Iterator[Floats]:
        """Standardised shocks for the block that begins at `start`, year after year. Each overwrites the last."""
        random = np.random.default_rng([self.settings.seed, start // BLOCK])
        degrees = self.settings.degrees
        if not hasattr(self.scratch, "space"):
            self.scratch.space = np.empty((2, len(FACTORS), BLOCK))  # fresh memory would cost page faults
        independent, shocks = self.scratch.space
        normals = self._first_year(start, random, independent)
        while True:
            np.matmul(self.root, normals, out=shocks)
            if degrees:
                # Student's t with a variance of 1: normal x sqrt((degrees - 2) / chi-square)
                shocks[_RETURNS] *= np.sqrt((degrees - 2) / random.chisquare(degrees, BLOCK))
            yield shocks[:, : total - start]
            normals = random.standard_normal(out=independent)

    def _first_year(self, start: int, random: np.random.Generator, space: Floats) -> Floats:
        if self.memory is None:
            return random.standard_normal(out=space)
        if start not in self.memory:
            self.memory[start] = random.standard_normal(space.shape), random.bit_generator.state
        normals, random.bit_generator.state = self.memory[start]
        return normals


def _symmetric_root(correlations: Floats) -> Floats:
    """Q sqrt(D) Q', for C = Q D Q'. It is unique, and exists for perfectly correlated factors too."""
    eigenvalues, eigenvectors = np.linalg.eigh(correlations)
    roots = np.sqrt(np.where(eigenvalues > 1e-12, eigenvalues, 0))
    root: Floats = (eigenvectors * roots) @ eigenvectors.T
    return root


@contextmanager
def workers(threads: int) -> Iterator[ThreadPoolExecutor]:
    """The linear algebra library's own threads would only get in the way of ours."""
    with _libraries().limit(limits=1), ThreadPoolExecutor(threads) as pool:
        yield pool


_libraries = cache(ThreadpoolController)
