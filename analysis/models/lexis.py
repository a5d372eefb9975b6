"""The mean susceptible share in cells of age by calendar year: by quadrature, or estimated.

Equations are numbered as in Gwiazda, Miasojedow and Rosińska.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from analysis.arrays import Array
from analysis.models.age_time import Force
from analysis.models.observation import TINY, AgeQuadrature, Observation, age_quadrature

EDGE = 0.01  # equation 20 smooths a cell's edges over this share of its width, on either side
BLOCK = 2**13  # values handled at once: larger arrays fall out of the processor's cache


@dataclass(frozen=True, eq=False)
class LexisCells:
    """Ages ``[age_min, age_max)`` at times ``[start, start + 1)``, each (cells,), in years."""

    age_min: Array
    age_max: Array
    start: Array


def _blocks(size: int, values_each: int) -> Iterator[slice]:
    step = max(BLOCK // values_each, 1)
    return (slice(first, first + step) for first in range(0, size, step))


@dataclass(frozen=True, eq=False)
class _Year:
    cells: Array  # its cells' places among all cells
    nodes: Array  # its age nodes' places among the distinct ages
    rule: AgeQuadrature


class LexisQuadrature:
    """Gauss-Legendre rule with ``order`` nodes a year in both age and time, for uniform cells."""

    def __init__(self, cells: LexisCells, breaks: Array, order: int) -> None:
        starts = np.unique(cells.start)
        members = [np.flatnonzero(cells.start == start) for start in starts]
        # Pieces of a year at most, since along a cohort the wave runs as fast in age as in time.
        rules = [
            age_quadrature(cells.age_min[own], cells.age_max[own], list(breaks), order, 1.0)
            for own in members
        ]
        self._ages = np.unique(np.concatenate([rule.ages for rule in rules]))
        self._years = [
            _Year(own, np.searchsorted(self._ages, rule.ages), rule)
            for own, rule in zip(members, rules, strict=True)
        ]
        nodes, weights = np.polynomial.legendre.leggauss(order)
        self._times, self._weights = (starts[:, None] + (1 + nodes) / 2).ravel(), weights / 2
        self._size = len(cells.start)

    def susceptible(self, force: Force) -> Array:
        """The mean of q over each cell, (points, cells)."""
        shares = np.empty((len(force), self._size))
        for block in _blocks(len(force), len(self._ages)):
            part = force[block]
            by_age = np.stack(part.age_terms(self._ages), axis=1)
            sine, cosine = part.time_terms(self._times)
            by_time = -np.stack([np.ones_like(sine), sine, cosine], axis=-1)
            by_time = by_time.reshape(len(part), len(self._years), -1, 3)
            for i, year in enumerate(self._years):
                at_nodes = np.exp(by_time[:, i] @ by_age.take(year.nodes, axis=2))
                shares[block, year.cells] = year.rule.mean(self._weights @ at_nodes)
        return shares


def edge_weight(x: Array) -> Array:
    """Equation 20: the density on [0, 1] with sloping edges."""
    return np.clip(0.5 + np.minimum(x, 1 - x) / (2 * EDGE), 0, 1)


def draw_places(rng: np.random.Generator, shape: tuple[int, ...], smooth: bool) -> Array:
    """Places across a cell of width 1: uniform, or with the density of equation 20."""
    places = rng.random(shape)
    return places + rng.uniform(-EDGE, EDGE, shape) if smooth else places


@dataclass(frozen=True, eq=False)
class _People:
    negative: Array  # (people,), whether each tested negative
    # Each person's cell, repeated for each of their draws: (people x draws,)
    start: Array
    age_min: Array
    width: Array


@dataclass(frozen=True, eq=False)
class LikelihoodEstimator:
    """The unbiased estimator of equations 9 and 10.

    Each person gets ``draws`` times and ages of their own. Draws shared within a cell would bias
    the product, since E[p^n] is not E[p]^n.
    """

    cells: LexisCells
    positive: Array  # (cells,)
    tested: Array  # (cells,)
    draws: int  # M
    rng: np.random.Generator
    smooth: bool = False
    observation: Observation = field(default_factory=Observation)

    def __post_init__(self) -> None:
        if self.observation.design_effect != 1:
            raise ValueError("A power of an unbiased estimate is biased: no design effect applies")

    @cached_property
    def _people(self) -> list[_People]:
        """Everyone tested, in blocks. A chain calls the estimator at each of its many steps."""
        counts = np.column_stack([self.positive, self.tested - self.positive]).astype(int).ravel()
        cell, negative = np.divmod(np.repeat(np.arange(len(counts)), counts), 2)
        cells, blocks = self.cells, []
        for people in _blocks(len(cell), self.draws):
            own = np.repeat(cell[people], self.draws)
            low, high = cells.age_min[own], cells.age_max[own]
            blocks.append(_People(negative[people] == 1, cells.start[own], low, high - low))
        return blocks

    def __call__(self, force: Force) -> Array:
        """The log of a fresh estimate of the likelihood, (points,)."""
        total = np.zeros(len(force))
        for people in self._people:
            for block in _blocks(len(force), len(people.start)):
                negative = self.observation.negative_share(self._susceptible(force[block], people))
                chance = np.where(people.negative, negative, 1 - negative)
                total[block] += np.log(np.maximum(chance, TINY)).sum(axis=1)
        return total

    def _susceptible(self, force: Force, people: _People) -> Array:
        """Equation 9, (points, people)."""
        in_time, in_age = draw_places(self.rng, (2, len(force), len(people.start)), self.smooth)
        share = force.susceptible(people.start + in_time, people.age_min + people.width * in_age)
        return share.reshape(len(force), -1, self.draws) @ np.full(self.draws, 1 / self.draws)
