"""Convergence: rank-normalised R-hat and bulk effective sample size (Vehtari et al. 2021).

Chains come as (groups, walkers, draws). Groups are independent; the walkers of one need not be.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from arviz_stats.base import array_stats
from scipy.special import ndtri

from analysis.arrays import Array
from analysis.inference.target import Posterior, Reporting


@dataclass(frozen=True)
class Limits:
    """What every reported quantity must meet."""

    ess: float = 400
    ess_of: Mapping[str, float] = field(default_factory=dict)  # higher limits, by quantity
    rhat: float = 1.01

    def shortfall(self, rhat: Mapping[str, float], ess: Mapping[str, float]) -> float:
        """Roughly how many times longer the run must be. At most 1 when the limits hold."""
        # Both 1 / ESS and R-hat - 1 fall in proportion to the length of a run.
        ratios = [max(self.ess, self.ess_of.get(name, 0)) / size for name, size in ess.items()]
        ratios += [(value - 1) / (self.rhat - 1) for value in rhat.values()]
        return float(np.max(np.nan_to_num(ratios, nan=np.inf)))


def _normal_scores(values: Array) -> Array:
    """Blom's normal scores of the ranks. Ties, which rejections make common, share theirs."""
    _, index, counts = np.unique(values, return_inverse=True, return_counts=True)
    ranks = counts.cumsum() - (counts - 1) / 2
    return ndtri((ranks - 3 / 8) / (values.size + 1 / 4))[index].reshape(values.shape)


def mean_ess(chains: Array) -> float:
    """How many independent draws would estimate the mean as well.

    Walkers that move by each other's positions are correlated, which treating them as chains
    ignores. The series of group means carries that correlation, but is a noisier guide: this is
    the smaller of the two estimates.
    """
    by_walker = float(array_stats.ess(chains.reshape(-1, chains.shape[-1]), method="mean"))
    means = chains.mean(axis=1)
    if chains.shape[1] == 1 or means.var() == 0:
        return by_walker
    return min(by_walker, float(array_stats.ess(means, method="mean") * chains.var() / means.var()))


def relative_variance(chains: Array) -> float:
    """Variance of the mean of (chains, draws), over its square."""
    if chains.min() == chains.max():
        return 0.0
    return float(chains.var() / chains.mean() ** 2 / mean_ess(chains[:, None]))


def diagnose(chains: Array) -> tuple[float, float]:
    """R-hat between groups, and bulk ESS. A constant has nothing to converge."""
    if np.isnan(chains).any():
        return np.nan, np.nan
    if chains.min() == chains.max():
        return 1.0, float(chains.size)
    scores = _normal_scores(chains)
    folded = _normal_scores(np.abs(chains - np.median(chains)))
    with np.errstate(divide="ignore", invalid="ignore"):  # chains that never moved
        # A group is one chain, in time order, so that splitting it shows drift.
        bulk, tail = (
            float(array_stats.rhat(z.transpose(0, 2, 1).reshape(len(z), -1), method="split"))
            for z in (scores, folded)
        )
        return float(np.fmax(bulk, tail)), mean_ess(scores)


def assess(target: Reporting, points: Array, limits: Limits, sampler: str, thin: int) -> Posterior:
    """Diagnose a run, given as (groups, walkers, draws, dimensions)."""
    groups, walkers, length, dimensions = points.shape
    quantities = target.quantities(points.reshape(-1, dimensions))
    draws = {name: values.reshape(-1, length) for name, values in quantities.items()}
    rhat, ess = {}, {}
    for name, values in draws.items():
        rhat[name], ess[name] = diagnose(values.reshape(groups, walkers, length))
    converged = limits.shortfall(rhat, ess) <= 1
    chains = points.reshape(-1, length, dimensions)
    return Posterior(chains, draws, rhat, ess, converged, sampler, thin)
