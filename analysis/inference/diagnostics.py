"""Convergence: rank-normalised R-hat and bulk effective sample size (Vehtari et al. 2021).

Chains are independent, and come as (groups, chains, draws). R-hat compares the groups, since
between many short chains it would stay above 1 however well they had mixed. The tests hold both
measures to ArviZ's values; importing ArviZ takes longer than most fits.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from scipy.special import ndtri

from analysis.arrays import Array
from analysis.inference.target import Posterior, Reporting, without_repeats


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


def _normal_scores(values: Array, counts: Array) -> Array:
    """Blom's normal scores of the ranks of values that each occur ``counts`` times. Ties share
    their mean rank."""
    _, index = np.unique(values, return_inverse=True)
    tied = np.bincount(index, counts)
    ranks = tied.cumsum() - (tied - 1) / 2
    return ndtri((ranks - 3 / 8) / (tied.sum() + 1 / 4))[index]


def _halves(chains: Array) -> Array:
    """Each of (chains, draws) as two chains, so that drift shows as disagreement."""
    half = chains.shape[1] // 2
    return np.vstack([chains[:, :half], chains[:, -half:]])


def _split_rhat(chains: Array) -> float:
    halves = _halves(chains)
    within, between = halves.var(axis=1, ddof=1).mean(), halves.mean(axis=1).var(ddof=1)
    return float(np.sqrt(1 - 1 / halves.shape[1] + between / within))


def mean_ess(chains: Array) -> float:
    """How many independent draws would estimate the mean of (..., draws) as well.

    Autocorrelations are summed in pairs while those stay positive, and no pair may exceed the one
    before it (Geyer's initial monotone sequence).
    """
    halves = _halves(chains.reshape(-1, chains.shape[-1]))
    length, means = halves.shape[1], halves.mean(axis=1)
    if halves.min() == halves.max():
        return float(halves.size)
    spectrum = np.fft.rfft(halves - means[:, None], 2 * length)
    power = (spectrum.real**2 + spectrum.imag**2).mean(axis=0)
    covariance = np.fft.irfft(power)[:length] / length
    within, total = covariance[0] * length / (length - 1), covariance[0] + means.var(ddof=1)
    correlation = np.append(1, 1 - (within - covariance[1:]) / total)
    pairs = correlation[: max((length - 1) // 2, 1) * 2].reshape(-1, 2).sum(axis=1)
    last = np.append(pairs[:-1] <= 0, True).argmax()
    rest = correlation[2 * last] if pairs[last] >= 0 else max(correlation[2 * last], 0)
    time = 2 * np.minimum.accumulate(pairs[:last]).sum() - 1 + rest
    return float(halves.size / max(time, 1 / math.log10(halves.size)))


def relative_variance(chains: Array) -> float:
    """Variance of the mean of (chains, draws), over its square."""
    if chains.min() == chains.max():
        return 0.0
    return float(chains.var() / chains.mean() ** 2 / mean_ess(chains))


def diagnose(chains: Array) -> tuple[float, float]:
    """R-hat between groups, and bulk ESS. A constant has nothing to converge."""
    if np.isnan(chains).any():
        return np.nan, np.nan
    if chains.min() == chains.max():
        return 1.0, float(chains.size)
    values, counts = without_repeats(chains.ravel())
    scores, folded = (
        np.repeat(_normal_scores(each, counts), counts).reshape(chains.shape)
        for each in (values, np.abs(values - np.median(chains)))
    )
    with np.errstate(divide="ignore", invalid="ignore"):  # chains that never moved
        # A group is taken as one chain, in time order, so that splitting it shows drift.
        bulk, tail = (_split_rhat(z.mT.reshape(len(z), -1)) for z in (scores, folded))
        return float(np.fmax(bulk, tail)), mean_ess(scores)


def assess(target: Reporting, points: Array, limits: Limits, sampler: str, thin: int) -> Posterior:
    """Diagnose a run, given as (groups, chains, draws, dimensions)."""
    length, dimensions = points.shape[2:]
    distinct, counts = without_repeats(points.reshape(-1, dimensions))
    quantities = target.quantities(distinct)
    draws = {name: np.repeat(x, counts).reshape(-1, length) for name, x in quantities.items()}
    rhat, ess = {}, {}
    for name, values in draws.items():
        rhat[name], ess[name] = diagnose(values.reshape(points.shape[:3]))
    converged = limits.shortfall(rhat, ess) <= 1
    chains = points.reshape(-1, length, dimensions)
    return Posterior(chains, draws, rhat, ess, converged, sampler, thin)
