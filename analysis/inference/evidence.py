"""Evidence by bridge sampling."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.inference.diagnostics import relative_variance
from analysis.inference.mixture import fit_mixture
from analysis.inference.target import Posterior, Straightened, Target, Weights, evenly_spaced

BRIDGE_POINTS = 6000  # from the posterior, and as many from the proposal
MOST_STEPS = 100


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


def _balance(weights: Weights) -> tuple[float, Array, Array]:
    """The log evidence at which the bridge's two means are equal, and the terms of each mean.

    This is Newton's method. The usual iteration takes the slope as 1, and so swings to and fro
    where the proposal hardly overlaps the posterior, since the slope is then nearly 2.
    """
    value = float(np.median(weights.visited))
    for _ in range(MOST_STEPS):
        visited, proposed = expit(value - weights.visited), expit(weights.proposed - value)
        if not (visited.any() and proposed.any()):
            break
        gap = math.log(proposed.mean()) - math.log(visited.mean())
        if abs(gap) < 1e-7:
            return value, visited, proposed
        value += gap / max(sum(1 - np.vdot(x, x) / x.sum() for x in (visited, proposed)), 1)
    raise CannotFitError(
        "The model's evidence could not be estimated, since its posterior and the proposal that "
        "was fitted to it do not overlap. Narrower priors or a simpler model may help."
    )


def bridge(target: Target, posterior: Posterior, seed: int) -> Estimate:
    """Log evidence by the optimal bridge (Meng and Wong 1996) to a Student-t mixture.

    The mixture is the sampler's own proposal, if it had one. The error has the two terms of
    Frühwirth-Schnatter (2004).
    """
    weights = posterior.weights or _weigh(target, posterior, seed)
    value, visited, proposed = _balance(weights)
    errors = np.sqrt([relative_variance(visited), proposed.var() / proposed.mean() ** 2])
    errors[1] /= math.sqrt(proposed.size)
    # A sampler's draws are among its proposals, so the two errors may go together.
    return Estimate(value, float(errors.sum() if posterior.weights else np.hypot(*errors)))
