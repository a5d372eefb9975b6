"""Integrals of the competing-rates model over any age intervals, for surveys and for cases."""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.fits.competing.settings import Settings
from analysis.fits.immunity import ROUNDING, band_weights
from analysis.inputs.surveys import Cases, Population
from analysis.models import competing
from analysis.models.competing import Parameters
from analysis.models.observation import TINY, AgeQuadrature, age_quadrature

# A Weibull term's rise has a fixed width in log age, so pieces grow in proportion to age + OFFSET.
OFFSET, GROWTH = 1.0, 0.05


def _cuts(low: float, high: float) -> list[float]:
    """Ages from ``low`` up to, and without, ``high``."""
    ratio = (high + OFFSET) / (low + OFFSET)
    pieces = math.ceil(math.log(ratio) / GROWTH)
    return [low, *((low + OFFSET) * ratio ** (k / pieces) - OFFSET for k in range(1, pieces))]


@lru_cache(maxsize=32)  # models, bands and groups mostly share their ages
def _rule(age_min: tuple[float, ...], age_max: tuple[float, ...]) -> AgeQuadrature:
    breaks = [cut for ends in zip(age_min, age_max, strict=True) for cut in _cuts(*ends)[1:]]
    return age_quadrature(np.array(age_min), np.array(age_max), breaks, order=2, max_width=20)


def age_rule(age_min: Array, age_max: Array) -> AgeQuadrature:
    """A rule for averaging this model's curves over age intervals."""
    return _rule(tuple(age_min.tolist()), tuple(age_max.tolist()))


def _density(population: Population, ages: Array) -> Array:
    """People per year of age, even within each row, and none outside the table."""
    row = np.searchsorted(population.age_min, ages, side="right") - 1
    density = population.population / (population.age_max - population.age_min)
    return np.where((row >= 0) & (ages < population.age_max[-1]), density[row], 0.0)


class CaseWeights:
    """The expected share of cases in each row."""

    def __init__(self, cases: Cases, population: Population | None, settings: Settings) -> None:
        self.cases, self.settings = cases, settings
        edges = np.append(cases.age_min, cases.age_max[-1])
        if population is not None:
            steps = np.append(population.age_min, population.age_max[-1])
            edges = np.union1d(edges, steps.clip(edges[0], edges[-1]))
        edges = np.concatenate([*(_cuts(*ends) for ends in pairwise(edges)), edges[-1:]])
        self.ages = np.interp(np.arange(2 * len(edges) - 1) / 2, np.arange(len(edges)), edges)
        self.first_pieces = np.searchsorted(edges, cases.age_min)
        middles = self.ages[1::2]
        self.density = (
            np.ones(len(middles)) if population is None else _density(population, middles)
        )
        self.people = np.add.reduceat(self.density * np.diff(edges), self.first_pieces)
        if population is not None:
            self._check_cover(population)

    def _check_cover(self, population: Population) -> None:
        cases = self.cases
        # An open top group is closed at an arbitrary age, so the last row may reach further.
        ends = np.append(cases.age_max[:-1], cases.age_min[-1])
        outside = cases.age_min < population.age_min[0] - ROUNDING
        outside |= ends > population.age_max[-1] + ROUNDING
        uncovered = (outside | (self.people == 0)) & (cases.cases > 0)
        if uncovered.any():
            row = np.argmax(uncovered)
            raise CannotFitError(
                f"There are cases between ages {cases.age_min[row]:g} and {cases.age_max[row]:g}, "
                "but the population table does not count the people of those ages. Extend it to "
                "every age that has cases."
            )

    def rule(self) -> AgeQuadrature:
        """Nodes and weights that sum a rate per person and year over the people of each row."""
        nodes, shares = np.polynomial.legendre.leggauss(3)
        half = np.diff(self.ages[::2])[:, None] / 2
        ages, weights = self.ages[1::2, None] + half * nodes, self.density[:, None] * half * shares
        starts = len(nodes) * self.first_pieces
        row = np.searchsorted(starts, np.arange(ages.size), side="right") - 1
        return AgeQuadrature(ages.ravel(), weights.ravel(), row, starts)

    def shares(self, parameters: Parameters) -> Array:
        form = self.settings.effectiveness
        if self.settings.case_weights == "integral":
            pieces = competing.infections(parameters, self.ages, form) * self.density
            weights = np.add.reduceat(pieces, self.first_pieces, axis=-1)
        else:  # a month's chance of infection at the row's upper end, as in the authors' code
            ends = self.cases.age_max
            monthly = -np.expm1(-competing.foi(parameters, ends) / 12)
            weights = monthly * competing.susceptible(parameters, ends, form) * self.people
        return weights / np.maximum(weights.sum(axis=-1, keepdims=True), TINY)


class SusceptibleShare:
    """The share susceptible between two ages, weighted by the population where it is known."""

    def __init__(self, low: float, high: float, population: Population | None, form: str) -> None:
        edges, self._weights, self.people = band_weights(population, low, high)
        self._rule, self._form = age_rule(edges[:-1], edges[1:]), form

    def __call__(self, parameters: Parameters) -> Array:
        susceptible = competing.susceptible(parameters, self._rule.ages, self._form)
        return (self._rule.mean(susceptible) @ self._weights).clip(0, 1)
