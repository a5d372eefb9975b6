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
# density is over THIN times the proposal's. A chain that reaches such a place sticks there.
THIN, NEGLECTED = 15, 0.01


def around(modes: Sequence[Mode]) -> Mixture:
    """A Student-t at each mode. The weights are flattened, since Laplace's masses are rough."""
    weights = softmax(np.array([mode.log_mass for mode in modes]) / 3) + 1e-3
    return Mixture(
        weights / weights.sum(),
        np.array([mode.point for mode in modes]),
        np.linalg.cholesky([mode.covariance for mode in modes]),
        modes[0].point,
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


def _scouts(fitted: Mixture, points: Array, log_posterior: Array) -> Mixture:
    """Components at the points that ``fitted`` covers worst (Raftery and Bao 2010)."""
    worst = points[np.argsort(fitted.log_density(points) - log_posterior)[:SCOUTS]]
    nearest = fitted.shares(fitted.products_of(worst)).argmax(axis=0)
    return Mixture(np.full(len(worst), 1 / len(worst)), worst, fitted.roots[nearest], fitted.origin)


@dataclass(frozen=True, eq=False)
class Pilot:
    proposal: Mixture
    anchors: Mixture  # at the modes
    points: Array  # (points, dimensions): an importance sample of the posterior
    weights: Array


@dataclass(frozen=True, eq=False)
class Drawn:
    """Independent draws from a mixture."""

    source: Mixture
    points: Array
    log_posterior: Array


class _Pool:
    """The last rounds' points. Each is weighed against every source, which steadies the weights."""

    def __init__(self) -> None:
        self.rounds: deque[Drawn] = deque(maxlen=REMEMBERED)
        self._densities: deque[deque[Array]] = deque(maxlen=REMEMBERED)  # by round, then by source

    def add(self, new: Drawn) -> Array:
        """Add a round, and give the log density of its source at its points."""
        earlier = (past.source.log_density(new.points) for past in self.rounds)
        self._densities.append(deque(earlier, REMEMBERED))
        self.rounds.append(new)
        for each, densities in zip(self.rounds, self._densities, strict=True):
            densities.append(new.source.log_density(each.points))
        return self._densities[-1][-1]

    def pooled(self) -> tuple[Array, Array, Array]:
        """All the points, their log posteriors, and log weights that sum to the evidence."""
        log_sizes = np.log([len(each.points) for each in self.rounds])[:, None]
        log_drawn = [log_sum(np.array(each) + log_sizes) for each in self._densities]
        heights = np.concatenate([each.log_posterior for each in self.rounds])
        points = np.vstack([each.points for each in self.rounds])
        return points, heights, heights - np.concatenate(log_drawn)


def draw_round(target: Target, source: Mixture, rng: np.random.Generator) -> Drawn:
    points = source.draw(rng, POINTS * max(source.means.shape[1], 4))
    return Drawn(source, points, target.log_posterior(points))


def learn_proposal(
    target: Target, anchors: Mixture, first: Drawn, rng: np.random.Generator
) -> Pilot:
    """Weigh, refit and draw again, until the proposal covers the posterior or rounds run out."""
    dimensions, pool = anchors.means.shape[1], _Pool()
    proposal = source = first.source
    neglected = [1.0, 1.0]
    for done in range(ROUNDS):
        new = draw_round(target, source, rng) if done else first
        fresh = softmax(new.log_posterior - pool.add(new))
        points, heights, log_weights = pool.pooled()

        # Judged on the new points alone, since the proposal was fitted to the others.
        excess = new.log_posterior - log_sum(log_weights) - proposal.log_density(new.points)
        neglected.append(fresh[excess > np.log(THIN)].sum())

        weights = _softened(log_weights, 80 * dimensions)
        fitted = fit_mixture(points, rng, effective_size(weights), weights)
        heavy = np.argsort(-weights)[: len(new.points) // 2]
        scouts, main = _scouts(fitted, points[heavy], heights[heavy]), _defended(fitted, anchors)
        proposal, source = (blend([(1 - x, main), (x, scouts)]) for x in (0.1, 0.4))
        if np.mean(neglected[-3:]) < NEGLECTED:
            break
    return Pilot(proposal, anchors, points, softmax(log_weights))
