"""How often 95% intervals hold the truth in a stratified, weighted survey of clusters."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from analysis.fits.catalytic.model import CatalyticModel
from analysis.fits.catalytic.settings import Settings
from analysis.fits.engine.optimised import MaximumLikelihood
from analysis.fits.observed import Binomial
from analysis.inputs.surveys import Design, Prevalence
from benchmarks.measure import Measure

SURVEYS = 1000
FOI = 0.1  # per year
AGES = np.arange(1.0, 15)  # completed years, equally common
PEOPLE = 25  # in a cluster
# Two strata of equal size. The second, where infection is more common, gets twice the clusters.
STRATUM = np.repeat([0, 1], [10, 20])
CORRELATION = 0.17  # of people's latent risks within a cluster
BY_STRATUM = 0.5  # the correlation of a cluster's risk with the variable that defines the strata
SEROPOSITIVE = 1 - (np.exp(-FOI * AGES) - np.exp(-FOI * (AGES + 1))) / FOI


def simulate(rng: np.random.Generator) -> Prevalence:
    """Latent risks are standard normal in the population, so the catalytic model holds there."""
    place, own = rng.normal(size=(2, len(STRATUM)))
    shared = BY_STRATUM * np.abs(place) * (1 - 2 * STRATUM) + np.sqrt(1 - BY_STRATUM**2) * own
    cluster = np.repeat(np.arange(len(STRATUM)), PEOPLE)
    risk = np.sqrt(CORRELATION) * shared[cluster]
    risk += np.sqrt(1 - CORRELATION) * rng.normal(size=len(cluster))
    row = rng.integers(0, len(AGES), len(cluster))
    positive = ndtr(risk) < SEROPOSITIVE[row]
    weight = 1 / np.bincount(STRATUM)[STRATUM[cluster]]
    design = Design(row, np.column_stack([positive, ~positive]) * 1, weight, cluster, STRATUM)
    return Prevalence(AGES, AGES + 1, np.bincount(row, positive), np.bincount(row), design=design)


def _holds(survey: Prevalence) -> tuple[bool, bool]:
    """Whether the intervals of seroprevalence and of the force of infection hold the truth."""
    lower, upper = Binomial(survey).direct(np.ones(len(AGES), bool)).interval()
    solution = MaximumLikelihood().solve(CatalyticModel("constant", survey, Settings()), 0)
    rate = next(row for row in solution.estimates if row["parameter"] == "foi")
    return lower <= SEROPOSITIVE.mean() <= upper, rate["lower"] <= FOI <= rate["upper"]


def run() -> Iterator[Measure]:
    surveys = [simulate(np.random.default_rng(index)) for index in range(SURVEYS)]
    shares = [Binomial(survey).direct(np.ones(len(AGES), bool)) for survey in surveys]
    yield Measure("Mean design effect", np.mean([share.design_effect for share in shares]), "")
    names = ("seroprevalence", "a constant force of infection")
    for name, held in zip(names, np.mean([_holds(x) for x in surveys], axis=0), strict=True):
        yield Measure(f"Intervals of {name} that hold the truth", 100 * held, "%", 97, 92)
    plain = [_holds(replace(survey, design=None)) for survey in surveys[: SURVEYS // 5]]
    for name, held in zip(names, np.mean(plain, axis=0), strict=True):
        yield Measure(f"The same for {name}, with the design ignored", 100 * held, "%")
