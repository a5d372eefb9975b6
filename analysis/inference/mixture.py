"""Mixtures of multivariate Student-t distributions, used as proposals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Array

FREEDOM = 5  # tails heavier than the exponential ones of a log or logit scale
NARROWING = 0.9  # of a component's scale against its points' spread, as the tails add to it
EM_STEPS = 8
MOST_COMPONENTS = 24
MOST_POINTS = 4000  # EM sees no more than these
Random = np.random.Generator | np.random.RandomState  # emcee hands its moves the second kind


def log_sum(terms: Array) -> Array:
    """ln sum exp over the first axis. SciPy's costs more than the density it would serve."""
    top = terms.max(axis=0)
    return top + np.log(np.exp(terms - top).sum(axis=0))


@dataclass(frozen=True, eq=False)
class Mixture:
    weights: Array  # (components,), summing to 1
    means: Array  # (components, dimensions)
    roots: Array  # (components, dimensions, dimensions): root @ root.T is the scale matrix

    @cached_property
    def _whitening(self) -> tuple[Array, Array, Array]:
        dimensions = self.means.shape[1]
        inverse = np.linalg.inv(self.roots)
        constant = (
            math.lgamma((FREEDOM + dimensions) / 2)
            - math.lgamma(FREEDOM / 2)
            - dimensions / 2 * math.log(FREEDOM * math.pi)
        )
        log_heights = np.log(self.weights) + constant - np.linalg.slogdet(self.roots)[1]
        return inverse.reshape(-1, dimensions), inverse @ self.means[..., None], log_heights

    def components(self, points: Array) -> Array:
        """Weighted log densities, (components, points)."""
        inverse, shifts, log_heights = self._whitening
        white = (inverse @ points.T).reshape(*self.means.shape, -1)
        white -= shifts
        distances = np.einsum("kdn,kdn->kn", white, white)
        power = (FREEDOM + points.shape[1]) / 2
        return log_heights[:, None] - power * np.log(1 + distances / FREEDOM)

    def log_density(self, points: Array) -> Array:
        blocks = [points[start : start + 1024] for start in range(0, len(points), 1024)]
        return np.concatenate([log_sum(self.components(block)) for block in blocks])

    def _choose(self, rng: Random, count: int) -> Array:
        return np.searchsorted(self.weights.cumsum()[:-1], rng.random(count))

    def _normal(self, rng: Random, chosen: Array) -> Array:
        noise = rng.standard_normal((len(chosen), self.means.shape[1]))
        return np.einsum("nij,nj->ni", self.roots[chosen], noise)

    def draw(self, rng: Random, count: int) -> Array:
        chosen = self._choose(rng, count)
        stretch = np.sqrt(FREEDOM / rng.chisquare(FREEDOM, (count, 1)))
        return self.means[chosen] + stretch * self._normal(rng, chosen)

    def steps(self, rng: Random, count: int) -> Array:
        """Symmetric random-walk steps, each with the shape of a random component."""
        return self._normal(rng, self._choose(rng, count))


def blend(parts: Sequence[tuple[float, Mixture]]) -> Mixture:
    """One mixture from several, each with its share."""
    return Mixture(
        np.concatenate([share * part.weights for share, part in parts]),
        np.concatenate([part.means for _, part in parts]),
        np.concatenate([part.roots for _, part in parts]),
    )


def effective_size(weights: Array) -> float:
    """Kish's effective number of weighted points."""
    return float(weights.sum() ** 2 / (weights**2).sum())


def resample(weights: Array, count: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Systematic resampling: the distinct indices chosen, and how often each was."""
    ladder = (rng.random() + np.arange(count)) / count * weights.sum()
    return np.unique(np.searchsorted(weights.cumsum()[:-1], ladder), return_counts=True)


def _seed_clusters(points: Array, weights: Array, count: int, rng: np.random.Generator) -> Array:
    """k-means++ (Arthur and Vassilvitskii 2007): membership, (clusters, points)."""
    distances, chances = [], weights
    for _ in range(count):
        centre = points[resample(chances, 1, rng)[0][0]]
        distances.append(((points - centre) ** 2).sum(axis=1))
        chances = weights * np.min(distances, axis=0)
    return np.argmin(distances, axis=0) == np.arange(count)[:, None]


def _maximise(points: Array, products: Array, shares: Array) -> Mixture:
    """The M step, from each point's weight in each component.

    It matches moments. The Student-t's own M step discounts outliers, which a proposal must cover.
    """
    dimensions = points.shape[1]
    mass = shares.sum(axis=1)
    sizes = mass**2 / np.maximum((shares**2).sum(axis=1), 1e-300)
    kept = sizes >= min(dimensions + 2, sizes.max())
    within = shares[kept] / mass[kept, None]
    means = within @ points
    scales = (within @ products).reshape(-1, dimensions, dimensions)
    scales -= means[:, :, None] * means[:, None, :]
    # Few points understate the thin directions, which is the worst fault of a proposal.
    shrink = (dimensions / (dimensions + sizes[kept]))[:, None, None]
    scales += np.eye(dimensions) * (shrink * scales + 1e-10)
    return Mixture(mass[kept] / mass[kept].sum(), means, NARROWING * np.linalg.cholesky(scales))


def fit_mixture(
    points: Array, rng: np.random.Generator, size: float, weights: Array | None = None
) -> Mixture:
    """Fit by EM, with as many components as ``size`` effectively independent points can bear."""
    dimensions = points.shape[1]
    chosen, counts = resample(
        np.ones(len(points)) if weights is None else weights, MOST_POINTS, rng
    )
    points, weights = points[chosen], counts / counts.sum()
    centre = weights @ points
    covariance = (points - centre).T * weights @ (points - centre)
    root = np.linalg.cholesky(covariance + np.diag(1e-9 * np.diag(covariance) + 1e-20))
    white = (points - centre) @ np.linalg.inv(root).T
    products = (white[:, :, None] * white[:, None, :]).reshape(len(white), -1)

    count = int(np.clip(size / (5 * dimensions), 1, min(MOST_COMPONENTS, 4 * dimensions)))
    membership = _seed_clusters(white, weights, count, rng)
    mixture = _maximise(white, products, membership * weights)
    for _ in range(EM_STEPS):
        terms = mixture.components(white)
        membership = np.exp(terms - log_sum(terms))
        mixture = _maximise(white, products, membership * weights)
    return Mixture(mixture.weights, centre + mixture.means @ root.T, root @ mixture.roots)
