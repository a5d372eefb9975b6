"""Learn a proposal by adaptive multiple importance sampling (Cornuet et al. 2012)."""

from collections.abc import Sequence

import numpy as np
from scipy.special import softmax

from analysis.arrays import Array
from analysis.inference.mixture import Mixture, blend, effective_size, fit_mixture
from analysis.inference.modes import Mode
from analysis.inference.target import Target

ROUNDS = 8
POINTS = 400  # a round, for each dimension
GOOD_EFFICIENCY = 0.5


def around(modes: Sequence[Mode]) -> Mixture:
    """A Student-t at each mode. The weights are flattened, since Laplace's masses are rough."""
    weights = softmax(np.array([mode.log_mass for mode in modes]) / 3) + 1e-3
    return Mixture(
        weights / weights.sum(),
        np.array([mode.point for mode in modes]),
        np.linalg.cholesky([mode.covariance for mode in modes]),
    )


def defended(fitted: Mixture, anchors: Mixture) -> Mixture:
    """Add what a fit can lose: every mode, and tails that reach beyond the points seen."""
    offsets = fitted.means - fitted.weights @ fitted.means
    moments = fitted.roots @ fitted.roots.mT + offsets[:, :, None] * offsets[:, None, :]
    root = np.linalg.cholesky(np.tensordot(fitted.weights, moments, 1))
    broad = Mixture(np.ones(1), (fitted.weights @ fitted.means)[None], 1.5 * root[None])
    return blend([(0.85, fitted), (0.1, broad), (0.05, anchors)])


def _softened(log_weights: Array, least: float) -> Array:
    """Importance weights, raised to a power below 1 if they leave under ``least`` points."""
    for power in 0.7 ** np.arange(60):
        weights = softmax(power * log_weights)
        if effective_size(weights) >= least:
            break
    return weights


def learn_proposal(target: Target, anchors: Mixture, rng: np.random.Generator) -> Mixture:
    """Draw, weigh and refit, until the proposal is efficient or the rounds run out."""
    dimensions = anchors.means.shape[1]
    proposals = [anchors]
    points, log_posterior, log_drawn = np.empty((0, dimensions)), np.empty(0), np.empty(0)
    for _ in range(ROUNDS):
        new = proposals[-1].draw(rng, POINTS * max(dimensions, 3))
        heights = target.log_posterior(new)
        densities = np.array([proposal.log_density(new) for proposal in proposals])
        # Every point is weighed against all proposals so far, which keeps the weights steady.
        if len(points):
            log_drawn = np.logaddexp(log_drawn, proposals[-1].log_density(points))
        log_drawn = np.concatenate([log_drawn, np.logaddexp.reduce(densities)])
        points, log_posterior = np.vstack([points, new]), np.concatenate([log_posterior, heights])
        weights = _softened(log_posterior - log_drawn, 30 * dimensions)
        fitted = fit_mixture(points, rng, effective_size(weights), weights)
        efficiency = effective_size(softmax(heights - densities[-1])) / len(new)
        proposals.append(defended(fitted, anchors))
        if efficiency > GOOD_EFFICIENCY and len(proposals) > 2:
            break
    return proposals[-1]
