"""Profile-likelihood intervals of many functions at once, such as a curve at every age.

A function's 95% profile interval is its range over the region where -2 log L is within Z^2 of its
least. One constrained optimisation for each end and each age would be slow. So a batch of points
evolves on the region's edge, and those that take some function furthest are kept. Every point kept
lies inside the region, so the search can only err by stopping short.
"""

from collections.abc import Callable

import numpy as np

from analysis.arrays import Array
from analysis.inference.intervals import Uncertainty, Z

POINTS = 160  # a round
ROUNDS = 4  # for each parameter
CORRECTIONS = 2  # steps along a ray, towards the edge


def _near_edge(rise: Callable[[Array], Array], centre: Array, points: Array) -> Array:
    """The points met inside the region, while moving each along its ray from ``centre``."""
    found, power, inside = rise(points), np.full(len(points), 2.0), []
    for _ in range(CORRECTIONS):
        inside.append(points[found <= Z**2])
        # The rise grows as a power of the distance: 2 about an optimum, and 1 from a boundary.
        stretch = np.clip((0.999 * Z**2 / found) ** (1 / power), 0.3, 1.5)
        points, before = centre + stretch[:, None] * (points - centre), found
        found = rise(points)
        power = np.clip(np.nan_to_num(np.log(found / before) / np.log(stretch), nan=2), 0.5, 6)
    return np.vstack([*inside, points[found <= Z**2]])


def extreme_points(
    around: Uncertainty, function: Callable[[Array], Array], rng: np.random.Generator
) -> Array:
    """Parameter values, (points, parameters), at which each column of ``function`` is extreme.

    ``function`` maps (points, parameters) to (points, columns).
    """
    likelihood, best, size = around.likelihood, around.optimum.values, len(around.values)

    # The search scale is linear near zero, and logarithmic along a ridge that runs far out.
    def natural(points: Array) -> Array:
        return np.clip(around.steps * np.sinh(points), *likelihood.box)

    def rise(points: Array) -> Array:
        found = -2 * likelihood.log_likelihood(natural(points)) - around.optimum.minus2_loglik
        return np.maximum(np.nan_to_num(found, nan=np.inf), 1e-9)

    ends = [end for k in range(size) for end, _ in around.profile_ends(k)]
    anchors = points = np.arcsinh(np.vstack([best, *ends]) / around.steps)
    with np.errstate(all="ignore"):
        values = function(natural(points))
        for _ in range(ROUNDS * size):
            pool = np.vstack([anchors, points])
            first, second = rng.choice(pool, (2, POINTS))
            moves = first - second + 0.3 * pool.std(axis=0) * rng.normal(size=first.shape)
            tried = rng.choice(points, POINTS) + moves * 0.02 ** rng.random((POINTS, 1))
            if len(new := _near_edge(rise, anchors[0], tried)):
                new = np.arcsinh(natural(new) / around.steps)
                points, values = (
                    np.vstack([points, new]),
                    np.vstack([values, function(natural(new))]),
                )
            unknown = np.isnan(values)
            least = np.where(unknown, np.inf, values).argmin(axis=0)
            kept = np.union1d(least, np.where(unknown, -np.inf, values).argmax(axis=0))
            points, values = points[kept], values[kept]
    return natural(np.vstack([anchors, points]))
