"""Bayes factors of h = 0 over h > 0, by the Savage-Dickey density ratio."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import log_expit, logsumexp

from analysis.arrays import Array
from analysis.inference.diagnostics import Limits, relative_variance
from analysis.inference.evidence import Estimate
from analysis.inference.mixture import effective_size
from analysis.inference.sampling import sample
from analysis.inference.target import LogDensity, Posterior, Target, evenly_spaced

CONDITIONALS, NODES = 896, 31  # the draws in an estimate, and the nodes of each one's quadrature
LEAST_SUPPORT = 10  # draws that must carry it
INDISTINCT = 2.0  # a draw reaches zero if setting h = 0 costs less log-likelihood than this
OUT_OF_REACH = 20.0  # if it costs more than this, the draw's density at zero is taken as none


@dataclass(frozen=True)
class Nesting:
    """Coordinate ``index`` is ln h or a scale like it, and is independent under the prior."""

    index: int
    log_prior: LogDensity  # of that coordinate alone


def savage_dickey(target: Target, posterior: Posterior, nesting: Nesting) -> Estimate | None:
    """The log Bayes factor, or None if the posterior does not reach zero.

    Given the other parameters, the posterior density of h at zero over its prior density is
    L(0) / integral of L(h) p(h) dh. That is averaged over draws (Chen 1994), by quadrature.
    """
    chains, length, dimensions = posterior.points.shape
    each = max(CONDITIONALS // chains, 1)
    points = posterior.points[:, length - 1 - evenly_spaced(length, each)].reshape(-1, dimensions)
    log_likelihood = target.approximated(posterior.approximation).log_likelihood

    def moved(points: Array, shifts: Array) -> tuple[Array, Array]:
        """The coordinate and the log-likelihood after each shift, (points, shifts)."""
        grid = np.repeat(points[:, None], len(shifts), axis=1)
        grid[..., nesting.index] += shifts
        with np.errstate(all="ignore"):
            found = log_likelihood(grid.reshape(-1, dimensions)).reshape(len(grid), -1)
        return grid[..., nesting.index], np.where(np.isnan(found), -np.inf, found)

    at_draw, at_zero = moved(points, np.array([0, -np.inf]))[1].T
    # Far from zero the average is far too low, and nothing in its own spread shows that.
    if np.sum(at_draw - at_zero < INDISTINCT) < LEAST_SUPPORT:
        return None
    near = at_draw - at_zero < OUT_OF_REACH
    # The trapezoid rule in t, where ln h = draw + sinh(t) / 4: fine at the draw, and far-reaching.
    t, width = np.linspace(-4.6, 4.6, NODES, retstep=True)
    coordinate, likelihood = moved(points[near], np.sinh(t) / 4)
    with np.errstate(all="ignore"):
        integrand = likelihood + nesting.log_prior(coordinate)
    integrand = np.where(np.isnan(integrand), -np.inf, integrand)
    log_ratio = np.full(len(points), -np.inf)
    log_ratio[near] = at_zero[near] - logsumexp(integrand, b=width * np.cosh(t) / 4, axis=1)
    ratio = np.exp(log_ratio - log_ratio.max())
    if not effective_size(ratio) >= LEAST_SUPPORT:
        return None
    by_chain = ratio.reshape(chains, -1).mean(axis=1)
    error = by_chain.std(ddof=1) / by_chain.mean() / math.sqrt(chains)
    return Estimate(float(log_ratio.max()) + math.log(ratio.mean()), float(error))


def tilted_savage_dickey(
    target: Target, starts: Array, nesting: Nesting, small: float, guess: float, seed: int
) -> Estimate | None:
    """The same ratio, from a run that spends about half of its time near zero (umbrella sampling).

    Under a wide prior only a handful of a posterior's draws come near zero. Here the prior is
    multiplied by a weight w(h) that is large below the coordinate value ``small``, and the ratio
    is divided by the mean of 1 / w. ``guess``, a rough log Bayes factor, sets how large w is: it
    bears on the precision of the result, and not on what is estimated.
    """
    index = nesting.index
    # Near zero, the prior's density of ln h is also its mass below h.
    log_lift = -guess - float(nesting.log_prior(np.array([small]))[0])

    def log_weight(coordinate: Array) -> Array:
        return np.logaddexp(0, log_lift + log_expit(3 * (small - coordinate)))

    tilted = replace(
        target,
        log_prior=lambda points: target.log_prior(points) + log_weight(points[:, index]),
        quantities=lambda points: {"coordinate": points[:, index]},
    )
    lowered = starts[evenly_spaced(len(starts), 2)]
    lowered[:, index] = small
    posterior = sample(tilted, np.vstack([starts, lowered]), seed, Limits(ess=1000))
    ratio = savage_dickey(
        tilted, posterior, Nesting(index, lambda u: nesting.log_prior(u) + log_weight(u))
    )
    if ratio is None or not posterior.converged:
        return None
    undone = np.exp(-log_weight(posterior.draws["coordinate"]))
    # Both averages move with the time spent near zero, so their errors add, and not in quadrature.
    error = ratio.error + math.sqrt(relative_variance(undone))
    return Estimate(ratio.value - math.log(undone.mean()), error)
