"""Mixtures of multivariate Student-t distributions, used as proposals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from analysis.arrays import Array

FREEDOM = 5  # tails heavier than the exponential ones of a log or logit scale
NARROWING = 0.9  # of a component's scale against its points' spread, as the tails add to it
EM_STEPS = 8
MOST_COMPONENTS = 24
MOST_POINTS = 4000  # EM sees no more than these
TINY = 1e-300
BLOCK = 512  # points evaluated at once: few enough to stay in the processor's cache


def log_sum(terms: Array) -> Array:
    """ln sum exp over the first axis. SciPy's costs more than the density it would serve."""
    top = terms.max(axis=0)
    return top + np.log(np.exp(terms - top).sum(axis=0))


@cache
def _pairs(dimensions: int) -> tuple[Array, Array]:
    return np.triu_indices(dimensions + 1)


def _products(points: Array) -> Array:
    """The products in pairs of 1 and the coordinates, (pairs, points). A squared distance and a
    covariance are both linear in them, so each takes one matrix product for all components."""
    columns = np.vstack([np.ones(len(points)), points.T])
    first, second = _pairs(points.shape[1])
    return columns[first] * columns[second]


def _half_power(base: Array, halves: int) -> Array:
    """base^(halves / 2) by repeated squaring, which is several times faster than a power."""
    result = np.sqrt(base) if halves % 2 else np.ones_like(base)
    while halves := halves // 2:
        if halves % 2:
            result *= base
        if halves > 1:
            base *= base
    return result


@dataclass(frozen=True, eq=False)
class Mixture:
    weights: Array  # (components,), summing to 1
    means: Array  # (components, dimensions)
    roots: Array  # (components, dimensions, dimensions): root @ root.T is the scale matrix
    origin: Array | float = 0.0  # a point among the means, from which distances round well

    @cached_property
    def _terms(self) -> tuple[Array, Array, float]:
        """The coefficients of ``_products`` that give 1 + distance^2 / FREEDOM from each component,
        (components, pairs), each one's weighted density at its mean over the highest, and the log
        of that highest."""
        dimensions = self.means.shape[1]
        inverse = np.linalg.inv(self.roots)
        whitening = np.concatenate([inverse @ (self.origin - self.means)[..., None], inverse], 2)
        first, second = _pairs(dimensions)
        coefficients = (whitening.mT @ whitening)[:, first, second] / FREEDOM
        coefficients[:, first != second] *= 2
        coefficients[:, 0] += 1
        constant = (
            math.lgamma((FREEDOM + dimensions) / 2)
            - math.lgamma(FREEDOM / 2)
            - dimensions / 2 * math.log(FREEDOM * math.pi)
        )
        log_heights = np.log(self.weights) + constant - np.linalg.slogdet(self.roots)[1]
        return coefficients, np.exp(log_heights - log_heights.max()), log_heights.max()

    def _kernels(self, products: Array, coefficients: Array) -> Array:
        """Each component's density over that at its mean, (components, points)."""
        spread = np.maximum(coefficients @ products, 1)  # rounding can leave it under 1
        return _half_power(np.reciprocal(spread, out=spread), FREEDOM + self.means.shape[1])

    def products_of(self, points: Array) -> Array:
        """The points, (points, dimensions), in the form that ``shares`` takes."""
        return _products(points - self.origin)

    def shares(self, products: Array) -> Array:
        """Each component's part of the density, (components, points)."""
        coefficients, heights, _ = self._terms
        terms = self._kernels(products, coefficients)
        terms *= heights[:, None]
        terms /= terms.sum(axis=0) + TINY
        return terms

    def log_density(self, points: Array) -> Array:
        coefficients, heights, log_highest = self._terms
        totals = [
            heights @ self._kernels(self.products_of(points[start : start + BLOCK]), coefficients)
            for start in range(0, len(points), BLOCK)
        ]
        return log_highest + np.log(np.concatenate(totals) + TINY)

    def _choose(self, rng: np.random.Generator, count: int) -> Array:
        return np.searchsorted(self.weights.cumsum()[:-1], rng.random(count))

    def _normal(self, rng: np.random.Generator, chosen: Array) -> Array:
        noise = rng.standard_normal((len(chosen), self.means.shape[1]))
        return np.einsum("nij,nj->ni", self.roots[chosen], noise)

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        chosen = self._choose(rng, count)
        stretch = np.sqrt(FREEDOM / rng.chisquare(FREEDOM, (count, 1)))
        return self.means[chosen] + stretch * self._normal(rng, chosen)

    def steps(self, rng: np.random.Generator, count: int) -> Array:
        """Symmetric random-walk steps, each with the shape of a random component."""
        return self._normal(rng, self._choose(rng, count))


def blend(parts: Sequence[tuple[float, Mixture]]) -> Mixture:
    """One mixture from several, each with its share."""
    return Mixture(
        np.concatenate([share * part.weights for share, part in parts]),
        np.concatenate([part.means for _, part in parts]),
        np.concatenate([part.roots for _, part in parts]),
        parts[0][1].origin,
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
    distances, nearest, chances = [], np.inf, weights
    squares = (points**2).sum(axis=1)
    for _ in range(count):
        centre = np.searchsorted(chances.cumsum()[:-1], rng.random() * chances.sum())
        distances.append(np.abs(squares - 2 * (points @ points[centre]) + squares[centre]))
        nearest = np.minimum(nearest, distances[-1])
        chances = weights * nearest
    return np.argmin(distances, axis=0) == np.arange(count)[:, None]


def _maximise(products: Array, shares: Array, dimensions: int) -> Mixture:
    """The M step, from each point's weight in each component.

    It matches moments. The Student-t's own M step discounts outliers, which a proposal must cover.
    """
    totals = shares @ products.T
    mass = totals[:, 0]
    sizes = mass**2 / np.maximum(np.einsum("kn,kn->k", shares, shares), TINY)
    kept = sizes >= min(dimensions + 2, sizes.max())
    moments = np.empty((kept.sum(), dimensions + 1, dimensions + 1))
    first, second = _pairs(dimensions)
    moments[:, first, second] = moments[:, second, first] = totals[kept] / mass[kept, None]
    means = moments[:, 0, 1:]
    scales = moments[:, 1:, 1:] - means[:, :, None] * means[:, None, :]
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
    products = _products(white)

    count = int(np.clip(size / (5 * dimensions), 1, min(MOST_COMPONENTS, 4 * dimensions)))
    membership = _seed_clusters(white, weights, count, rng)
    mixture = _maximise(products, membership * weights, dimensions)
    for _ in range(EM_STEPS):
        mixture = _maximise(products, mixture.shares(products) * weights, dimensions)
    return Mixture(mixture.weights, centre + mixture.means @ root.T, root @ mixture.roots, centre)
