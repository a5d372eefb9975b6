"""Evidence by bridge sampling."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit

from analysis.arrays import Array
from analysis.inference.diagnostics import relative_variance
from analysis.inference.mixture import fit_mixture
from analysis.inference.target import Posterior, Straightened, Target, evenly_spaced

BRIDGE_POINTS = 6000  # from the posterior, and as many from the proposal


@dataclass(frozen=True)
class Estimate:
    value: float
    error: float  # Monte Carlo standard error


def bridge(target: Target, posterior: Posterior, seed: int) -> Estimate:
    """Log evidence by the optimal bridge (Meng and Wong 1996) to a Student-t mixture.

    Half of the chains fit the mixture and the others estimate, since using a draw for both biases
    the result. The error is Frühwirth-Schnatter's (2004).
    """
    rng = np.random.default_rng(seed)
    dimensions = posterior.points.shape[-1]
    straight = target.shear.straighten(posterior.points.reshape(-1, dimensions))
    training, held = np.array_split(straight.reshape(posterior.points.shape), 2)
    mixture = fit_mixture(training.reshape(-1, dimensions), rng, min(posterior.ess.values()))
    held = held[:, evenly_spaced(held.shape[1], max(BRIDGE_POINTS // len(held), 20))]
    inside = held.reshape(-1, dimensions)
    at_posterior, at_proposal = (
        Straightened(target).log_posterior(points) - mixture.log_density(points)
        for points in (inside, mixture.draw(rng, len(inside)))
    )

    def terms(log_evidence: float) -> tuple[Array, Array]:
        return expit(log_evidence - at_posterior), expit(at_proposal - log_evidence)

    centre = np.median(at_posterior)
    value = brentq(lambda z: np.subtract(*terms(z)).sum(), centre - 500, centre + 500)
    correlated, independent = terms(value)
    variance = relative_variance(correlated.reshape(held.shape[:2]))
    variance += independent.var() / independent.mean() ** 2 / independent.size
    return Estimate(value, math.sqrt(variance))
