"""Evidence by bridge sampling, and Bayes factors by the Savage-Dickey ratio."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, logsumexp

from analysis.arrays import Array
from analysis.inference.diagnostics import mean_ess
from analysis.inference.mixture import effective_size, fit_mixture, resample
from analysis.inference.target import LogDensity, Posterior, Target, spread

BRIDGE_POINTS = 6000  # from the posterior, and as many from the proposal
CONDITIONALS = 600  # quadratures in a Savage-Dickey estimate
LEAST_SUPPORT = 10  # effective draws that must carry a Savage-Dickey estimate


@dataclass(frozen=True)
class Estimate:
    value: float
    error: float  # Monte Carlo standard error


def _relative_variance(chains: Array) -> float:
    """Variance of the mean of (chains, draws), over its square."""
    return float(chains.var() / chains.mean() ** 2 / mean_ess(chains[:, None]))


def bridge(target: Target, posterior: Posterior, seed: int) -> Estimate:
    """Log evidence by the optimal bridge (Meng and Wong 1996) to a Student-t mixture.

    Half of the chains fit the mixture and the others estimate, since using a draw for both biases
    the result. The error is Frühwirth-Schnatter's (2004).
    """
    rng = np.random.default_rng(seed)
    training, held = np.array_split(posterior.points, 2)
    dimensions = held.shape[-1]
    mixture = fit_mixture(training.reshape(-1, dimensions), rng, min(posterior.ess.values()))
    held = held[:, spread(held.shape[1], max(BRIDGE_POINTS // len(held), 20))]
    inside = held.reshape(-1, dimensions)
    at_posterior, at_proposal = (
        target.log_posterior(points) - mixture.log_density(points)
        for points in (inside, mixture.draw(rng, len(inside)))
    )

    def terms(log_evidence: float) -> tuple[Array, Array]:
        return expit(log_evidence - at_posterior), expit(at_proposal - log_evidence)

    centre = np.median(at_posterior)
    value = brentq(lambda z: np.subtract(*terms(z)).sum(), centre - 500, centre + 500)
    correlated, independent = terms(value)
    variance = _relative_variance(correlated.reshape(held.shape[:2]))
    variance += independent.var() / independent.mean() ** 2 / independent.size
    return Estimate(value, math.sqrt(variance))


def savage_dickey(
    target: Target, posterior: Posterior, index: int, log_prior: LogDensity, seed: int
) -> Estimate | None:
    """Log Bayes factor of h = 0 over h > 0, or None if the posterior does not reach zero.

    Coordinate ``index`` is ln h, independent of the others under the prior, with density
    ``log_prior``. Given the others, the posterior density of h at zero over its prior density is
    L(0) / integral of L(h) p(h) dh. That is averaged over draws (Chen 1994), by quadrature.
    """
    points = posterior.points.reshape(-1, posterior.points.shape[-1])
    # Draws with a small h carry the average, so they are taken more often and count for less.
    log_h = points[:, index]
    favour = expit(np.quantile(log_h, 0.01) - log_h)
    chances = (favour / favour.mean() + 0.5) / 1.5
    chosen, counts = resample(chances, CONDITIONALS, np.random.default_rng(seed))

    # The trapezoid rule in t, where ln h = draw + sinh(t) / 4: fine near the draw, and far-reaching.
    t, width = np.linspace(-4.6, 4.6, 47, retstep=True)
    grid = np.repeat(points[chosen, None], len(t) + 1, axis=1)
    grid[..., index] += np.append(np.sinh(t) / 4, -np.inf)
    with np.errstate(all="ignore"):
        likelihood = target.log_likelihood(grid.reshape(-1, grid.shape[-1])).reshape(len(grid), -1)
        integrand = likelihood[:, :-1] + log_prior(grid[:, :-1, index])
    integrand = np.where(np.isnan(integrand), -np.inf, integrand)
    log_ratio = likelihood[:, -1] - logsumexp(integrand, b=width * np.cosh(t) / 4, axis=1)

    top = log_ratio.max()
    terms = np.zeros(len(points))
    terms[chosen] = np.exp(log_ratio - top) * counts / chances[chosen] * len(points) / CONDITIONALS
    by_chain = terms.reshape(posterior.points.shape[:2])
    if not effective_size(terms) >= LEAST_SUPPORT:
        return None
    return Estimate(top + math.log(terms.mean()), math.sqrt(_relative_variance(by_chain)))
