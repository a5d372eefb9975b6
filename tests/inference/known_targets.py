"""Targets with exact answers, and the one check that every sampler must pass."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import special, stats

from analysis.inference.priors import Beta, Exponential, Gamma, JointPrior, Normal
from analysis.inference.target import Shear, Target


@dataclass(frozen=True)
class Known:
    target: Target
    starts: np.ndarray
    cdfs: dict[str, Callable]  # the exact marginal of each quantity
    log_evidence: float


def _from_density(log_density, cdfs, starts, extra=lambda x: {}):
    """Prior times likelihood is the normalised ``log_density`` times exp(-7)."""
    joint = JointPrior({f"x{i}": Normal(0, 5) for i in range(starts.shape[1])})

    def log_prior(x):  # that of ``joint``, in one expression: a long chain calls it at every step
        return -(x * x).sum(axis=1) / 50 - x.shape[1] * np.log(50 * np.pi) / 2

    target = Target(
        lambda x: log_density(x) - log_prior(x) - 7,
        log_prior,
        joint.draw,
        lambda x: joint.to_natural(x) | extra(x),
    )
    return Known(target, starts, cdfs, -7.0)


def correlated_normal(dimensions):
    sd = np.geomspace(0.3, 1.5, dimensions)
    lags = np.abs(np.subtract.outer(range(dimensions), range(dimensions)))
    covariance = 0.7**lags * np.outer(sd, sd)
    cdfs = {f"x{i}": stats.norm(1, sd[i]).cdf for i in range(dimensions)}
    cdfs["sum"] = stats.norm(dimensions, np.sqrt(covariance.sum())).cdf
    precision, constant = np.linalg.inv(covariance), np.linalg.slogdet(2 * np.pi * covariance)[1]
    return _from_density(
        lambda x: -(((x - 1) @ precision * (x - 1)).sum(axis=1) + constant) / 2,
        cdfs,
        np.zeros((1, dimensions)),
        lambda x: {"sum": x.sum(axis=1)},
    )


def two_modes(dimensions):
    """Far apart, with weights 1/4 and 3/4 and unequal widths. The starts are split evenly."""
    weights, means, sds = np.array([0.25, 0.75]), np.array([-3.0, 2.0]), np.array([0.3, 0.6])

    def log_density(x):
        z = (x[..., None] - means) / sds
        terms = (-(z**2) / 2 - np.log(sds * np.sqrt(2 * np.pi))).sum(axis=1) + np.log(weights)
        return np.logaddexp(*terms.T)

    def cdf(x):
        return stats.norm.cdf(x[:, None], means, sds) @ weights

    cdfs = {f"x{i}": cdf for i in range(dimensions)}
    return _from_density(log_density, cdfs, np.outer(means, np.ones(dimensions)))


def banana():
    """x0 is a unit normal, and x1 lies within a narrow normal of x0^2 / 2."""

    def residual(x):
        return (x[:, 1] - x[:, 0] ** 2 / 2) / 0.3

    return _from_density(
        lambda x: -(x[:, 0] ** 2 + residual(x) ** 2) / 2 - np.log(2 * np.pi * 0.3),
        {"x0": stats.norm.cdf, "residual": stats.norm.cdf},
        np.zeros((1, 2)),
        lambda x: {"residual": residual(x)},
    )


def conjugate():
    """Bounded parameters: 2 successes in 9 trials, and 1 event in 3 units of time."""
    joint = JointPrior({"share": Beta(1, 2), "rate": Gamma(2, 1.5, upper=1)})

    def log_likelihood(points):
        share, rate = joint.to_natural(points).values()
        return 2 * np.log(share) + 7 * np.log1p(-share) + np.log(rate) - 3 * rate

    rate = stats.gamma(3, scale=1 / (3 + 1 / 1.5))
    cdfs = {"share": stats.beta(3, 9).cdf, "rate": lambda x: rate.cdf(x) / rate.cdf(1)}
    grid = (np.arange(20_000) + 0.5) / 20_000
    prior = stats.gamma(2, scale=1.5)
    evidence = np.mean(stats.beta(1, 2).pdf(grid) * grid**2 * (1 - grid) ** 7)
    evidence *= np.mean(prior.pdf(grid) / prior.cdf(1) * grid * np.exp(-3 * grid))
    target = Target(log_likelihood, joint.log_density, joint.draw, joint.to_natural)
    return Known(target, np.zeros((1, 2)), cdfs, np.log(evidence))


def ridge(count, sheared=False):
    """Two rates of which data fix only the sum: a thin, L-shaped ridge in their logarithms.

    Both have unit exponential priors, and ``count`` events are seen in as many units of time.
    """
    joint = JointPrior({"a": Exponential(1), "b": Exponential(1)})

    def log_likelihood(points):
        total = np.logaddexp(*points.T)
        return count * (total - np.exp(total))

    def quantities(points):
        a, b = np.exp(points.T)
        return {"total": a + b, "share": a / (a + b)}

    def straighten(x):
        return np.column_stack([np.logaddexp(*x.T), x[:, 1] - x[:, 0]])

    def restore(x):
        first = x[:, 0] - np.logaddexp(0, x[:, 1])
        return np.column_stack([first, first + x[:, 1]])

    shear = Shear(straighten, restore) if sheared else Shear()
    target = Target(log_likelihood, joint.log_density, joint.draw, quantities, shear)
    cdfs = {"total": stats.gamma(count + 2, scale=1 / (count + 1)).cdf, "share": stats.uniform.cdf}
    log_evidence = special.gammaln(count + 2) - (count + 2) * np.log(count + 1)
    return Known(target, np.zeros((1, 2)), cdfs, log_evidence)


def with_noise(known, seed):
    """The same posterior, behind an unbiased likelihood estimate whose noise varies with x."""
    rng = np.random.default_rng(seed)

    def estimate(points):
        sd = 0.7 + 0.5 * np.tanh(points[:, 0] - 1)
        return known.target.log_likelihood(points) + rng.normal(-(sd**2) / 2, sd)

    return replace(known, target=replace(known.target, log_likelihood=estimate))


TARGETS = {
    "normal-1": correlated_normal(1),
    "normal-3": correlated_normal(3),
    "normal-7": correlated_normal(7),
    "two-modes-2": two_modes(2),
    "two-modes-5": two_modes(5),
    "banana": banana(),
    "conjugate": conjugate(),
    "ridge": ridge(2500),
    "sheared-ridge": ridge(10**6, sheared=True),
}


def check(known, posterior):
    """Each marginal is right, in its centre and both tails, within 4.5 Monte Carlo errors."""
    assert posterior.converged, (posterior.rhat, posterior.ess)
    for name, cdf in known.cdfs.items():
        uniform = cdf(posterior.draws[name].ravel())
        for level in (0.05, 0.25, 0.5, 0.75, 0.95):
            error = np.sqrt(level * (1 - level) / posterior.ess[name])
            assert abs(np.mean(uniform < level) - level) < 4.5 * error, (name, level)
