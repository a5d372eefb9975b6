"""Evidence by bridge sampling."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from analysis.inference.diagnostics import relative_variance
from analysis.inference.mixture import fit_mixture
from analysis.inference.target import Posterior, Straightened, Target, Weights, evenly_spaced

BRIDGE_POINTS = 6000  # from the posterior, and as many from the proposal


@dataclass(frozen=True)
class Estimate:
    value: float
    error: float  # Monte Carlo standard error


def _weigh(target: Target, posterior: Posterior, seed: int) -> Weights:
    """Half of the chains fit a proposal and the others are weighed, since using a draw for both
    biases the evidence."""
    rng = np.random.default_rng(seed)
    dimensions = posterior.points.shape[-1]
    straight = target.shear.straighten(posterior.points.reshape(-1, dimensions))
    training, held = np.array_split(straight.reshape(posterior.points.shape), 2)
    mixture = fit_mixture(training.reshape(-1, dimensions), rng, min(posterior.ess.values()))
    held = held[:, evenly_spaced(held.shape[1], max(BRIDGE_POINTS // len(held), 20))]
    inside = held.reshape(-1, dimensions)
    visited, proposed = (
        Straightened(target).log_posterior(points) - mixture.log_density(points)
        for points in (inside, mixture.draw(rng, len(inside)))
    )
    return Weights(visited.reshape(held.shape[:2]), proposed)


def bridge(target: Target, posterior: Posterior, seed: int) -> Estimate:
    """Log evidence by the optimal bridge (Meng and Wong 1996) to a Student-t mixture.

    The mixture is the sampler's own proposal, if it had one. The error has the two terms of
    Frühwirth-Schnatter (2004).
    """
    weights = posterior.weights or _weigh(target, posterior, seed)
    value = float(np.median(weights.visited))
    for _ in range(200):
        visited, proposed = expit(value - weights.visited), expit(weights.proposed - value)
        step = math.log((proposed.mean() + 1e-300) / visited.mean())
        value += step
        if abs(step) < 1e-7:
            break
    errors = np.sqrt([relative_variance(visited), proposed.var() / proposed.mean() ** 2])
    errors[1] /= math.sqrt(proposed.size)
    # A sampler's draws are among its proposals, so the two errors may go together.
    return Estimate(value, float(errors.sum() if posterior.weights else np.hypot(*errors)))
