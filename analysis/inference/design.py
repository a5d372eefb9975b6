"""Design-based variances and intervals, for weighted samples of clusters within strata.

Clusters are taken as drawn with replacement, so there is no finite-population correction. A
subgroup is given by its own records and the ``cluster_stratum`` of the whole sample: the clusters
in which it has nobody then count, with a total of zero.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, stdtrit

from analysis.arrays import Array

LEVEL = 0.95


def _sums(values: Array, codes: Array, size: int) -> Array:
    """Add up the rows of ``values`` (m, p) that share a code, giving (size, p)."""
    return np.column_stack([np.bincount(codes, column, size) for column in values.T])


def total_covariance(scores: Array, cluster: Array, cluster_stratum: Array) -> Array:
    """Covariance (p, p) of the sum of the weighted ``scores`` (m, p), by Taylor linearisation.

    With t_hc the total of cluster c among the n_h clusters of stratum h, and t_h their mean,

        V = sum_h n_h / (n_h - 1) sum_c (t_hc - t_h)(t_hc - t_h)'.

    A stratum with one cluster has no variance of its own. That cluster is compared with the mean
    of all clusters, with a factor of 1, which tends to overstate the variance.
    """
    present, index = np.unique(cluster, return_inverse=True)
    totals, stratum = _sums(scores, index, len(present)), cluster_stratum[present]
    size = np.bincount(cluster_stratum)
    centre = _sums(totals, stratum, len(size)) / np.maximum(size, 1)[:, None]
    centre[size == 1] = totals.sum(axis=0) / len(cluster_stratum)
    factor = size / np.maximum(size - 1, 1)
    absent = size - np.bincount(stratum, minlength=len(size))
    deviation = totals - centre[stratum]
    return (deviation.T * factor[stratum]) @ deviation + (centre.T * factor * absent) @ centre


def degrees_of_freedom(cluster: Array, cluster_stratum: Array) -> int:
    """The clusters that hold these records, less their strata.

    Strata that have one cluster in the whole sample share one centre, and so count as one stratum.
    The result is 0 only for records in a single cluster, whose variance cannot be estimated.
    """
    stratum = cluster_stratum[np.unique(cluster)]
    alone = np.bincount(cluster_stratum)[stratum] == 1
    strata = len(np.unique(np.where(alone, -1, stratum)))
    return max(len(stratum) - strata, int(len(stratum) > 1))


@dataclass(frozen=True)
class Share:
    """A directly estimated share."""

    estimate: float
    standard_error: float
    design_effect: float  # the variance, over that of a simple random sample of as many people
    effective_size: float  # people in a simple random sample that would give the same interval

    def inflated(self, design_effect: float) -> "Share":
        """With a further design effect, such as that of clusters which the table does not name."""
        return Share(
            self.estimate,
            self.standard_error * design_effect**0.5,
            self.design_effect * design_effect,
            self.effective_size / design_effect,
        )

    def interval(self, level: float = LEVEL) -> tuple[float, float]:
        """The Clopper-Pearson interval at the effective sample size."""
        tail = (1 - level) / 2
        yes, no = self.effective_size * self.estimate, self.effective_size * (1 - self.estimate)
        lower = betaincinv(yes, no + 1, tail) if yes > 0 else 0.0
        upper = betaincinv(yes + 1, no, 1 - tail) if no > 0 else 1.0
        return float(lower), float(upper)


def simple_share(positive: float, tested: float, design_effect: float = 1.0) -> Share:
    """The share in a simple random sample, or in one whose design effect is assumed."""
    share = float(positive / tested)
    error = float(np.sqrt(share * (1 - share) / tested))
    return Share(share, error, 1.0, float(tested)).inflated(design_effect)


def share_with_variance(share: float, variance: float, people: float, degrees: float) -> Share:
    """Korn and Graubard's effective sample size, for a share whose variance is above 0.

    It is p (1 - p) / variance, times (t_{people - 1} / t_degrees)^2 for the uncertainty of the
    variance itself, and at most the number of people.
    """
    size = share * (1 - share) / variance
    adjusted = size * _student_ratio(people, degrees)
    return Share(share, float(np.sqrt(variance)), people / size, min(adjusted, people))


def _student_ratio(people: float, degrees: float) -> float:
    quantile = (1 + LEVEL) / 2
    return float(stdtrit(max(people - 1, 1), quantile) / stdtrit(max(degrees, 1), quantile)) ** 2


def design_share(counts: Array, weight: Array, cluster: Array, cluster_stratum: Array) -> Share:
    """The weighted share of the first of two outcomes, ``counts`` (m, 2), in a complex sample.

    The sample says nothing of the variance if all results are alike or all are from one cluster.
    The effective size is then Kish's, (sum w)^2 / sum w^2, which allows for the weights alone, and
    the design effect is NaN.
    """
    tested = counts.sum(axis=1)
    people, weight = float(tested.sum()), weight / (weight @ tested)
    yes, no = weight @ counts
    share = float(yes / (yes + no))
    scores = weight * (counts[:, 0] - share * tested)
    variance = float(total_covariance(scores[:, None], cluster, cluster_stratum)[0, 0])
    degrees = degrees_of_freedom(cluster, cluster_stratum)
    if degrees and 0 < share < 1 and variance > 1e-12 * share * (1 - share) / people:
        return share_with_variance(share, variance, people, degrees)
    size = float(1 / (weight**2 @ tested))
    adjusted = size * min(_student_ratio(people, degrees), 1) if degrees else size
    return Share(share, float(np.sqrt(share * (1 - share) / size)), np.nan, adjusted)
