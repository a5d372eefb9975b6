"""Leave-one-out cross-validation by Pareto-smoothed importance sampling (Vehtari et al. 2017)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp, softmax

from analysis.arrays import Array

PARETO_LIMIT = 0.7  # above it the importance weights of an observation cannot be trusted
TAIL = 0.005  # a share of the draws, smaller than any tail that is smoothed
LEAST_SHARE = 0.1  # of the draws, that weights which cannot be smoothed must be worth


@dataclass(frozen=True, eq=False)
class Loo:
    """Observations that are alike are held once, with their count. Arrays are (kinds,)."""

    pointwise: Array  # log predictive density of one observation, given all the others
    counts: Array
    p_loo: float  # the effective number of parameters
    pareto_k: float  # the largest; infinite if a few draws decide a tail that cannot be fitted

    @property
    def elpd(self) -> float:
        return float(self.counts @ self.pointwise)

    def difference_error(self, other: "Loo") -> float:
        """The standard error of the difference in ``elpd`` from a model of the same data."""
        gap = self.pointwise - other.pointwise
        return float(np.sqrt(self.counts @ (gap - np.average(gap, weights=self.counts)) ** 2))


def psis_loo(log_likelihood: Array, counts: Array, efficiency: float = 1.0) -> Loo:
    """From the log-likelihood of one observation of each kind, (draws, kinds).

    ``efficiency`` is the draws' effective sample size over their number.
    """
    # Where the largest weights all but agree they are bounded, and need no smoothing.
    varies = np.diff(np.quantile(log_likelihood, [0, TAIL], axis=0), axis=0)[0] > 1e-9
    # A tail that is mostly ties, as when most draws make a result certain, cannot be fitted.
    tail = min(0.2, 3 / np.sqrt(efficiency * len(log_likelihood)))
    varies &= np.ptp(np.quantile(log_likelihood, [0.7 * tail, tail], axis=0), axis=0) > 1e-12
    pointwise = np.log(len(log_likelihood)) - logsumexp(-log_likelihood, axis=0)
    p_loo = logsumexp(log_likelihood, axis=0) - np.log(len(log_likelihood)) - pointwise
    raw = softmax(-log_likelihood[:, ~varies], axis=0)
    unfitted_k = np.inf if ((raw**2).sum(axis=0) * LEAST_SHARE * len(raw) > 1).any() else -np.inf
    if not varies.any():
        return Loo(pointwise, counts, float(counts @ p_loo), max(unfitted_k, 0.0))
    from arviz_stats.base import array_stats  # slow to load, and most fits have no use for it

    pointwise[varies], pareto_k, p_loo[varies] = array_stats.loo(
        log_likelihood.T[varies, None, :], r_eff=efficiency
    )
    return Loo(pointwise, counts, float(counts @ p_loo), max(unfitted_k, float(pareto_k.max())))
