"""Measure what a faster approximation to the likelihood would do to a posterior."""

import math

import numpy as np
from scipy.special import logsumexp

from analysis.arrays import Array
from analysis.inference.mixture import Mixture
from analysis.inference.target import Target

POINTS = 400
TOLERANCE = 0.02  # posterior standard deviations, by which any mean may move


def distortion(exact: Array, approximate: Array) -> tuple[float, float]:
    """From the log importance weights of the same points, (points,), under two posteriors p and q.

    The first value is sqrt(sum((p - q)^2 / m)), where m = (p + q) / 2. By the Cauchy-Schwarz
    inequality, no mean differs between p and q by more than that many standard deviations under
    m. The second is the log of p's evidence over q's.
    """
    totals = logsumexp(exact), logsumexp(approximate)
    if not np.isfinite(totals).all():
        return math.inf, 0.0
    p, q = np.exp(exact - totals[0]), np.exp(approximate - totals[1])
    return math.sqrt(np.sum(2 * (p - q) ** 2 / (p + q + 1e-300))), float(totals[0] - totals[1])


class Checkpoints:
    """The exact posterior at draws from a proposal, whose tails reach past the approximate one."""

    def __init__(self, target: Target, proposal: Mixture, rng: np.random.Generator) -> None:
        self.target, self.points = target, proposal.draw(rng, POINTS)
        self.log_drawn = proposal.log_density(self.points)
        self.exact = target.log_posterior(self.points) - self.log_drawn

    def distortion(self, level: int) -> tuple[float, float]:
        heights = self.target.approximated(level).log_posterior(self.points)
        return distortion(self.exact, heights - self.log_drawn)
