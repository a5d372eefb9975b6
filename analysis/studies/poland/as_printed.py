"""Section 4's product over age groups as it is printed, to measure what its error does."""

import numpy as np

from analysis.arrays import Array
from analysis.fits.age_time.cycle import with_phase
from analysis.fits.age_time.rows import choose_rows
from analysis.fits.age_time.sampling import quadrature_likelihood
from analysis.fits.age_time.settings import Settings
from analysis.fits.age_time.targets import Cycle
from analysis.inference.diagnostics import Limits
from analysis.inference.sampling import sample
from analysis.inference.target import Posterior
from analysis.inputs.surveys import Prevalence
from analysis.models.age_time import SLOWEST, Force

ORDER = 4  # quadrature nodes a year


class PrintedForce(Force):
    """q is the product over groups of q_level(min(a, top), t) / q_level(min(a, bottom), t).

    q_level is the solution for one level at all ages, and every factor is taken at the test time t.
    So the years spent at ages x to y meet the wave of times t - y to t - x, whoever is tested.
    """

    def age_terms(self, ages: Array) -> tuple[Array, Array, Array]:
        frequency = np.maximum(self.frequency, SLOWEST)[:, None]

        def at_unit_level(years: Array) -> Array:
            half = frequency * years / 2
            sine, cosine = np.sin(half), np.cos(half)
            steady = (1 + self.baseline[:, None]) * years
            return np.stack([steady, 2 * sine * cosine / frequency, -2 * sine**2 / frequency])

        level = np.pad(self.level, [(0, 0), (1, 1)])
        group = np.searchsorted(self.breaks, ages)
        crossed = np.cumsum(-np.diff(level) * at_unit_level(self.breaks), axis=-1)
        earlier = np.pad(crossed, [(0, 0), (0, 0), (1, 0)])[..., group]
        steady, by_sine, by_cosine = earlier + level[:, group] * at_unit_level(ages)
        return steady, by_sine, by_cosine


def as_printed(force: Force) -> PrintedForce:
    """The same parameters in the printed formula. It takes ages of shape (nodes,) only."""
    return PrintedForce(**vars(force))


def sample_as_printed(survey: Prevalence, settings: Settings, seed: int) -> Posterior:
    """The cycle model's posterior, had the printed formula been used."""
    rows = choose_rows(survey, settings)
    cells, _, tested = rows.training()
    cycle, by_quadrature = (
        Cycle(settings, cells, tested),
        quadrature_likelihood(rows, settings, ORDER),
    )

    def likelihood(force: Force) -> Array:
        return by_quadrature(as_printed(force))

    limits = Limits(settings.ess)
    return with_phase(sample(cycle.target(likelihood), cycle.starts(likelihood), seed, limits))
