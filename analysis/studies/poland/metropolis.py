"""Pseudo-marginal random-walk Metropolis (Algorithm 1 of Gwiazda, Miasojedow and Rosińska)."""

import math

import numpy as np

from analysis.arrays import Array
from analysis.inference.diagnostics import Limits, assess
from analysis.inference.target import Posterior, Target

MOST_DRAWS = 200_000  # kept over all chains; a longer run is thinned


def metropolis(
    target: Target, starts: Array, seed: int, step: float | Array, iterations: int
) -> Posterior:
    """One independent chain from each of ``starts`` (chains, dimensions).

    The target's likelihood may be a positive, unbiased estimate. ``step`` is the standard deviation
    of the normal proposal, for all dimensions or for each. The first tenth of a chain is dropped.
    """
    rng = np.random.default_rng(seed)
    thin = math.ceil(iterations * len(starts) / MOST_DRAWS)
    points, kept = starts, []
    current = target.log_posterior(points)
    for iteration in range(iterations):
        proposed = points + step * rng.standard_normal(points.shape)
        estimate = target.log_posterior(proposed)
        moved = estimate > current - rng.standard_exponential(len(points))
        points = np.where(moved[:, None], proposed, points)
        # The accepted estimate is kept. Drawing it afresh would sample another distribution.
        current = np.where(moved, estimate, current)
        if iteration >= iterations // 10 and iteration % thin == 0:
            kept.append(points)
    return assess(target, np.stack(kept, axis=1)[:, None], Limits(), "metropolis", thin)
