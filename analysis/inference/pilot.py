"""Learn a proposal by adaptive multiple importance sampling (Cornuet et al. 2012).

Chains that share a proposal miss the same regions, and R-hat cannot see that. So the pilot follows
the posterior's ridges and tails until it finds no more that the proposal neglects.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from analysis.arrays import Array
from analysis.inference.mixture import Mixture, blend, effective_size, fit_mixture, log_sum
from analysis.inference.modes import Mode
from analysis.inference.target import Target

ROUNDS = 30
REMEMBERED = 6  # rounds whose points are still used
POINTS = 200  # a round, for each dimension
SCOUTS = 12
# The pilot ends when, over three rounds, under NEGLECTED of the posterior lies where its
# density is over THIN times the proposal's. A walker that reaches such a place sticks there.
THIN, NEGLECTED = 15, 0.01


def around(modes: Sequence[Mode]) -> Mixture:
    """A Student-t at each mode. The weights are flattened, since Laplace's masses are rough."""
    weights = softmax(np.array([mode.log_mass for mode in modes]) / 3) + 1e-3
    return Mixture(
        weights / weights.sum(),
        np.array([mode.point for mode in modes]),
        np.linalg.cholesky([mode.covariance for mode in modes]),
    )


def _defended(fitted: Mixture, anchors: Mixture) -> Mixture:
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


def _log_mean(terms: Array) -> Array:
    return log_sum(terms) - np.log(len(terms))


def _scouts(fitted: Mixture, points: Array, log_posterior: Array) -> Mixture:
    """Components at the points that ``fitted`` covers worst (Raftery and Bao 2010)."""
    terms = fitted.components(points)
    worst = np.argsort(log_sum(terms) - log_posterior)[:SCOUTS]
    shares = np.full(len(worst), 1 / len(worst))
    return Mixture(shares, points[worst], fitted.roots[terms.argmax(axis=0)[worst]])


@dataclass(frozen=True, eq=False)
class Pilot:
    proposal: Mixture
    points: Array  # (points, dimensions): an importance sample of the posterior
    weights: Array


@dataclass(frozen=True, eq=False)
class _Round:
    source: Mixture
    points: Array
    log_posterior: Array
    log_drawn: deque[Array]  # the density of the points under each remembered round's source


def _remember(rounds: deque[_Round], target: Target, source: Mixture, points: Array) -> None:
    """Add a round. Points are weighed against every source, which keeps the weights steady."""
    earlier = deque((past.source.log_density(points) for past in rounds), REMEMBERED)
    rounds.append(_Round(source, points, target.log_posterior(points), earlier))
    for each in rounds:
        each.log_drawn.append(source.log_density(each.points))


def learn_proposal(target: Target, anchors: Mixture, rng: np.random.Generator) -> Pilot:
    """Draw, weigh and refit, until the proposal covers the posterior or the rounds run out."""
    dimensions = anchors.means.shape[1]
    rounds: deque[_Round] = deque(maxlen=REMEMBERED)
    proposal = source = anchors
    neglected = [1.0, 1.0]
    for _ in range(ROUNDS):
        new = source.draw(rng, POINTS * max(dimensions, 4))
        _remember(rounds, target, source, new)
        points = np.vstack([each.points for each in rounds])
        heights = np.concatenate([each.log_posterior for each in rounds])
        log_drawn = [_log_mean(np.array(each.log_drawn)) for each in rounds]
        log_weights = heights - np.concatenate(log_drawn)

        # Judged on the new points alone, since the proposal was fitted to the others.
        excess = rounds[-1].log_posterior - _log_mean(log_weights) - proposal.log_density(new)
        fresh = softmax(rounds[-1].log_posterior - rounds[-1].log_drawn[-1])
        neglected.append(fresh[excess > np.log(THIN)].sum())

        weights = _softened(log_weights, 80 * dimensions)
        fitted = fit_mixture(points, rng, effective_size(weights), weights)
        heavy = np.argsort(-weights)[: len(new) // 2]
        scouts, main = _scouts(fitted, points[heavy], heights[heavy]), _defended(fitted, anchors)
        proposal, source = (blend([(1 - x, main), (x, scouts)]) for x in (0.1, 0.4))
        if np.mean(neglected[-3:]) < NEGLECTED:
            break
    return Pilot(proposal, points, softmax(log_weights))
