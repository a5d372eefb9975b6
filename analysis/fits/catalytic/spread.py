"""Parameter values spread as their uncertainty around an optimum, for bands and checks."""

import numpy as np

from analysis.arrays import Array
from analysis.fits.catalytic.problem import DRAWS
from analysis.inference.intervals import Uncertainty

WALKERS = 200
WARM_UP, THIN = 40, 8  # steps


def _walk(around: Uncertainty, rng: np.random.Generator) -> Array:
    """Metropolis steps over the likelihood, by differential evolution, from along its profiles.

    The walk is on x / (1 + x). That weighs small rates evenly, and keeps finite one with no limit.
    """

    def height(points: Array) -> Array:
        inside = ((points > 0) & (points < 1)).all(axis=1)
        found = np.full(len(points), -np.inf)
        with np.errstate(all="ignore"):
            found[inside] = around.likelihood.log_likelihood(points[inside] / (1 - points[inside]))
        return np.where(np.isnan(found), -np.inf, found)

    best, size = around.optimum.values, len(around.values)
    ends = np.array([end for k in range(size) for end, _ in around.profile_ends(k)])
    corners = np.vstack([best, ends]) / (1 + np.vstack([best, ends]))
    points = rng.dirichlet([1, *[0.2] * len(ends)], WALKERS) @ corners
    heights, kept = height(points), []
    for step in range(WARM_UP + THIN * DRAWS // WALKERS):
        for half, other in (np.s_[::2, 1::2], np.s_[1::2, ::2]):
            first, second = rng.choice(points[other], (2, WALKERS // 2))
            tried = points[half] + rng.uniform(0, 2 / np.sqrt(size), (len(first), 1)) * (
                first - second
            )
            found = height(tried)
            moved = found > heights[half] - rng.exponential(size=len(found))
            points[half][moved], heights[half][moved] = tried[moved], found[moved]
        if step >= WARM_UP and (step + 1) % THIN == 0:
            kept.append(points / (1 - points))
    return np.vstack(kept)


def spread_values(around: Uncertainty, rng: np.random.Generator) -> Array:
    """(DRAWS, parameters): log-normal, where that suits every parameter."""
    if not around.regular.all():
        return _walk(around, rng)
    best = around.values
    root = np.linalg.cholesky(around.covariance / np.outer(best, best) + 1e-14 * np.eye(len(best)))
    return best * np.exp(rng.normal(size=(DRAWS, len(best))) @ root.T)
