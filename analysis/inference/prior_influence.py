"""How much of a posterior is owed to its prior."""

import numpy as np
from scipy.special import ndtri

from analysis.arrays import Array
from analysis.inference.priors import Prior


def repeats_prior(draws: Array, prior: Prior) -> bool:
    """Whether the data neither moved nor narrowed a parameter appreciably.

    True when the two distribution functions are nowhere 0.15 apart, and the posterior's central
    90% interval keeps three quarters of the prior's width on the unbounded scale.
    """
    levels = np.linspace(0.01, 0.99, 99)
    below = np.searchsorted(np.sort(draws, axis=None), prior.quantile(levels)) / draws.size
    ends = np.array([0.05, 0.95])
    after, before = (
        np.ptp(prior.to_unbounded(x)) for x in (np.quantile(draws, ends), prior.quantile(ends))
    )
    return bool(np.abs(below - levels).max() < 0.15 and after > 0.75 * before)


def prior_share(draws: Array, log_prior: Array) -> float:
    """The share of a quantity's posterior precision that comes from the prior.

    Raise the prior to a power a. The quantity's variance then changes at the rate
    d ln Var / da = Cov(z^2, ln prior), where z is the standardised quantity. With a normal prior
    and likelihood, minus that rate is the prior's precision over the posterior's. z is taken as
    the normal score of each draw, so that the result is the same on any scale. Both arguments
    are (draws,).
    """
    _, index, counts = np.unique(draws, return_inverse=True, return_counts=True)
    squares = ndtri((counts.cumsum() - counts / 2) / draws.size)[index] ** 2
    return float(-np.mean((squares - squares.mean()) * log_prior))
