"""How far a model with free exposures in every cohort overestimates the rates that they share.

Each cohort has few unvaccinated people, so its exposures can explain away the rare vaccinated
person who lacks an antibody. More cohorts shrink the standard error of seroconversion but not this
bias, which then spoils Wald and profile intervals alike.
"""

from collections.abc import Mapping

import numpy as np

from analysis.arrays import Array
from analysis.fits.coverage.likelihood import CoverageLikelihood
from analysis.inference.bounded import Point

SURVEYS = 16
MOST_BIAS = 3.0  # standard errors: more only shows that the simulated scores hardly vary
LARGE_COHORT = 10_000  # people, beyond which the bias is negligible


def _balanced(probability: Array, people: int, rng: np.random.Generator) -> Array:
    """Samples of a cohort, (SURVEYS, 8), that together hold the expected count of each result.

    Their errors then cancel to first order, so that a few samples show the bias.
    """
    total = SURVEYS * people
    places = (np.arange(total) + rng.random()) / total
    results = np.searchsorted(probability.cumsum()[:-1], places, "right")
    samples = rng.permutation(results).reshape(SURVEYS, people)
    return np.array([np.bincount(sample, minlength=len(probability)) for sample in samples])


def bias_at(
    likelihood: CoverageLikelihood, start: Array, held: Mapping[int, float]
) -> dict[int, float]:
    """The upward bias of each ``held`` parameter, in standard errors, if it had that value.

    This is the mean of its profile score over the score's standard deviation, in surveys simulated
    with the other parameters at their best, as found from ``start``.
    """

    def refit(data: CoverageLikelihood, x: Array) -> Point:
        problem = data.problem
        for position, value in held.items():
            problem = problem.holding(position, value)
        return problem.minimise_near(x, tolerance=1e-3)

    x = refit(likelihood, start).x
    probability = likelihood.mixture(likelihood.values(x)).probability.clip(0, 1)
    people = np.minimum(likelihood.data.whole_sizes, LARGE_COHORT)
    rng = np.random.default_rng(0)  # so that the same data always get the same interval
    cohorts = [_balanced(*cohort, rng) for cohort in zip(probability, people, strict=True)]
    points = [refit(likelihood.of_simulated(counts), x) for counts in np.swapaxes(cohorts, 0, 1)]
    scores = -np.array([point.gradient[list(held)] for point in points])
    bias = scores.mean(axis=0) / np.maximum(scores.std(axis=0, ddof=1), 1e-9)
    return dict(zip(held, bias.clip(0, MOST_BIAS).tolist(), strict=True))
