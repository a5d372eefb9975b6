"""Find the optima of a likelihood that often has several."""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy.special import expit, logit

from analysis.antigens import ANTIGENS
from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.fits.coverage.likelihood import CoverageLikelihood
from analysis.inference.bounded import Point
from analysis.inference.mle import SAME

TYPICAL = {
    "coverage": 0.8,
    "seroconversion": 0.9,
    "exposure": 0.27,
    "annual_exposure": 0.03,
    "waning": 0.01,
}
# Seropositivity that is owed more to infection than to the vaccine: the usual rival explanation.
INFECTED = TYPICAL | {"coverage": 0.5, "exposure": 0.6, "annual_exposure": 0.3}
STARTS = 24
MORE_STARTS = 120  # for a spline that the first starts show to have rival optima
NEAR = 10  # in -2 log L: an optimum this close to the best makes a better one likely


def start_at(likelihood: CoverageLikelihood, levels: Mapping[str, float]) -> Array:
    return likelihood.parameters(np.array([levels[q.kind] for q in likelihood.quantities]))


def _scattered(likelihood: CoverageLikelihood, rng: np.random.Generator) -> Array:
    x, direct = start_at(likelihood, TYPICAL), likelihood.direct
    x[:direct] = expit(logit(x[:direct]) + 1.5 * rng.normal(size=direct))
    if size := len(x) - direct:
        x[direct:] += rng.normal(size=size) * rng.uniform(3, 12) / np.sqrt(size / 3)
    return x


def _unexposed_at_one_end(likelihood: CoverageLikelihood, x: Array) -> Iterator[Array]:
    """A spline's best optimum can have logits of -30 for one antigen's youngest or oldest ages."""
    cohorts = likelihood.survey.birth_cohort
    place = np.interp(cohorts, (cohorts.min(), cohorts.max()), (-1, 1))
    for antigen in np.eye(len(ANTIGENS)):
        for side in (place, -place):
            fall = np.kron(antigen, 30 * np.maximum(side, 0) ** 2)
            yield x - np.r_[np.zeros(likelihood.direct), np.linalg.pinv(likelihood.basis) @ fall]


def _best_of_each_cohort(likelihood: CoverageLikelihood, points: list[Point]) -> Array:
    """Cohorts are nearly independent, so each may be at its best in a different optimum."""
    owner = np.array([-1 if q.cohort is None else q.cohort for q in likelihood.quantities])
    cohorts, row_cohort = np.unique(likelihood.survey.birth_cohort, return_inverse=True)
    tried = [np.where(owner < 0, points[0].x, point.x) for point in points]
    losses = [np.bincount(row_cohort, likelihood.by_row(x).value) for x in tried]
    x = points[0].x.copy()
    for cohort, best in zip(cohorts, np.argmin(losses, axis=0), strict=True):
        x[owner == cohort] = tried[best][owner == cohort]
    return x


def _distinct(points: list[Point]) -> list[Point]:
    """Best first. Of those that tie, the one found first stands for all, whatever the rounding."""
    left, distinct = [point for point in points if np.isfinite(point.value)], []
    while left:
        least = min(point.value for point in left)
        ties = [point for point in left if point.value < least + 1e-5]
        distinct.append(next((point for point in ties if point.converged), ties[0]))
        left = [point for point in left if 2 * (point.value - least) > SAME]
    return distinct


def find_optima(likelihood: CoverageLikelihood, rng: np.random.Generator | None) -> list[Point]:
    """The distinct optima, best first. With no ``rng``, only the typical start is followed."""
    minimise = likelihood.problem.minimise
    points = [minimise(start_at(likelihood, TYPICAL))]
    if rng is not None:
        points += [minimise(_scattered(likelihood, rng)) for _ in range(STARTS)]
        if len(likelihood.basis):
            points += map(minimise, _unexposed_at_one_end(likelihood, points[0].x))
    optima = _distinct(points)
    if not optima:
        raise CannotFitError(
            "The data are impossible with the values of --fix. Move a value away from 0 or 1."
        )
    if rng is None or len(optima) == 1:
        return optima
    if not len(likelihood.basis):
        points.append(minimise(_best_of_each_cohort(likelihood, optima)))
    elif 2 * (optima[1].value - optima[0].value) < NEAR:
        points += [minimise(_scattered(likelihood, rng)) for _ in range(MORE_STARTS)]
    return _distinct(points)
