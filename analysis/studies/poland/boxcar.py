"""The cohort approximation (Escalator Boxcar Train) of Gwiazda, Miasojedow and Rosińska.

Everyone is born at a multiple of 1 / ``per_year``. A cohort's susceptible mass starts at its width
times the share born susceptible, and then decays along its line of age and time (equation 13).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array
from analysis.models.age_time import Force
from analysis.models.lexis import EDGE, LexisCells, draw_places, edge_weight
from analysis.models.observation import age_quadrature


@dataclass(frozen=True)
class Renewal:
    """The boundary condition q(t, 0) = 1 - integral of weight(a) (1 - q(t, a)) over ages to oldest.

    Births are immune in proportion to a weighted integral of the immune share. This is our
    definition of equation 5. It holds after ``since``, until when all were born susceptible.
    """

    weight: Callable[[Array], Array]  # per year of age, with an integral of at most 1
    oldest: float
    since: float


def born_susceptible(force: Force, births: Array, per_year: int, renewal: Renewal | None) -> Array:
    """The susceptible share at birth, (points, births), of cohorts numbered by time * per_year."""
    if renewal is None:
        return np.ones((len(force), len(births)))
    lags = np.arange(1, int(renewal.oldest * per_year) + 1)
    ages = lags / per_year
    weights = renewal.weight(ages) / per_year
    renewed = int(np.floor(renewal.since * per_year)) + 1
    first = min(births.min(), renewed - len(lags))
    shares = np.ones((len(force), births.max() + 1 - first))
    for birth in range(renewed, births.max() + 1):  # equation 14
        now = np.array([birth / per_year])
        parents = shares[:, birth - first - lags] * force.susceptible(now, ages)
        shares[:, birth - first] = 1 - (1 - parents) @ weights
    return shares[:, births - first]


def _age_weight(ages: Array, low: float, high: float) -> Array:
    """The density of age in a cell with smoothed edges, which is cut off at birth."""
    width = high - low
    unborn = max(EDGE - low / width, 0) ** 2 / (4 * EDGE)
    return (ages >= 0) * edge_weight((ages - low) / width) / (width * (1 - unborn))


def _kinks(low: float, high: float) -> Array:
    return np.add.outer([low, high], (high - low) * np.array([-EDGE, EDGE])).ravel()


def _age_rule(low: float, high: float, kinks: Array) -> tuple[Array, Array]:
    """Nodes and weights that integrate against the density of age."""
    own = _kinks(low, high)
    first, last = max(own[0], 0), own[-1]
    rule = age_quadrature(np.array([first]), np.array([last]), [*own, *kinks], max_width=0.5)
    return rule.ages, rule.weights * (last - first) * _age_weight(rule.ages, low, high)


def _births(low: float, high: float, start: float, per_year: int) -> Array:
    """The numbers of the cohorts that cross a cell."""
    ages, times = _kinks(low, high), _kinks(start, start + 1)
    first, last = (times[0] - ages[-1]) * per_year, (times[-1] - ages[0]) * per_year
    return np.arange(int(np.ceil(first)), int(np.floor(last)) + 1)


def continuous_susceptible(force: Force, cells: LexisCells) -> Array:
    """Equation 6 with smoothed edges, (points, cells): the limit of ever finer cohorts."""
    places, in_time = _age_rule(1, 2, np.array([1.25, 1.5, 1.75]))
    shares = []
    for low, high, start in zip(cells.age_min, cells.age_max, cells.start, strict=True):
        ages, in_age = _age_rule(low, high, force.breaks)
        times, ages = (grid.ravel() for grid in np.meshgrid(start + places - 1, ages))
        shares.append(force.susceptible(times, ages) @ np.outer(in_age, in_time).ravel())
    return np.column_stack(shares)


def cohort_susceptible(
    force: Force, cells: LexisCells, per_year: int, renewal: Renewal | None = None
) -> Array:
    """The cell probabilities of equation 16, (points, cells), with smoothed edges."""
    lines = []  # each cohort's way through each cell
    for cell, (low, high, start) in enumerate(
        zip(cells.age_min, cells.age_max, cells.start, strict=True)
    ):
        for birth in _births(low, high, start, per_year):
            kinks = np.append(force.breaks, _kinks(start, start + 1) - birth / per_year)
            ages, weights = _age_rule(low, high, kinks)
            times = birth / per_year + ages
            lines.append((cell, birth, times, ages, weights * edge_weight(times - start)))
    at_birth = born_susceptible(force, np.array([line[1] for line in lines]), per_year, renewal)
    shares = np.zeros((len(force), len(cells.start)))
    for (cell, _, times, ages, weights), born in zip(lines, at_birth.T, strict=True):
        shares[:, cell] += born / per_year * (force.susceptible(times, ages) @ weights)
    return shares


def estimate_cohort_susceptible(
    force: Force, cells: LexisCells, per_year: int, draws: int, rng: np.random.Generator
) -> Array:
    """Equation 17: an unbiased estimate of ``cohort_susceptible`` from random times alone.

    Cohorts are weighted by the density of age given the time. An estimate can exceed 1.
    """
    shares = np.zeros((len(force), len(cells.start)))
    for cell, (low, high, start) in enumerate(
        zip(cells.age_min, cells.age_max, cells.start, strict=True)
    ):
        times = start + draw_places(rng, (len(force), draws), smooth=True)
        for birth in _births(low, high, start, per_year):
            ages = times - birth / per_year
            mass = force.susceptible(times, ages) / per_year
            shares[:, cell] += (_age_weight(ages, low, high) * mass).mean(axis=1)
    return shares
