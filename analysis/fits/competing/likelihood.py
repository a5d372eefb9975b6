"""The likelihood of any subset of serology, vaccination and cases, for any age intervals."""

from itertools import pairwise

import numpy as np

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.streams import ROUNDING, Streams
from analysis.inputs.surveys import Cases, Population
from analysis.models import competing
from analysis.models.competing import Parameters
from analysis.models.observation import TINY, AgeQuadrature, age_quadrature, binomial_terms

# A Weibull term's rise has a fixed width in log age, so pieces grow in proportion to age + OFFSET.
OFFSET, GROWTH = 1.0, 0.05
BLOCK = 30_000  # draws x ages evaluated at once: few enough to stay in the processor's cache


def _cuts(low: float, high: float) -> Array:
    """Ages from ``low`` up to, and without, ``high``."""
    pieces = np.ceil(np.log((high + OFFSET) / (low + OFFSET)) / GROWTH)
    cuts = np.geomspace(low + OFFSET, high + OFFSET, int(pieces), endpoint=False) - OFFSET
    return np.append(low, cuts[1:])


def age_rule(age_min: Array, age_max: Array) -> AgeQuadrature:
    """A rule for averaging this model's curves over age intervals."""
    breaks = [cut for ends in zip(age_min, age_max, strict=True) for cut in _cuts(*ends)[1:]]
    return age_quadrature(age_min, age_max, breaks, order=2, max_width=20)


def _density(population: Population, ages: Array) -> Array:
    """People per year of age, even within each row, and none outside the table."""
    row = np.searchsorted(population.age_min, ages, side="right") - 1
    density = population.population / (population.age_max - population.age_min)
    return np.where((row >= 0) & (ages < population.age_max[-1]), density[row], 0.0)


class _CaseWeights:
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


class Likelihood:
    """Binomial serology and vaccination, and multinomial cases, without their coefficients.

    The design effect applies to the two surveys, and not to reported cases.
    """

    def __init__(self, streams: Streams, settings: Settings) -> None:
        self.streams, self.settings = streams, settings
        surveys = {"serology": streams.serology, "vaccination": streams.vaccination}
        self._rules = {
            name: age_rule(survey.age_min, survey.age_max)
            for name, survey in surveys.items()
            if survey is not None
        }
        sizes = [len(rule.ages) for rule in self._rules.values()]
        if streams.cases is not None:
            self._cases = _CaseWeights(streams.cases, streams.population, settings)
            sizes.append(len(self._cases.ages))
        self._block = max(BLOCK // max(sizes), 1)

    def _susceptible(self, parameters: Parameters) -> Array:
        rule = self._rules["serology"]
        return rule.mean(competing.susceptible(parameters, rule.ages, self.settings.effectiveness))

    def _vaccinated(self, parameters: Parameters) -> Array:
        rule = self._rules["vaccination"]
        return rule.mean(competing.vaccinated(parameters, rule.ages)).clip(0, 1)

    def expected(self, parameters: Parameters) -> dict[str, Array]:
        """For each stream present, (..., rows): the share positive, vaccinated, or of all cases."""
        shares = {}
        if self.streams.serology is not None:
            positive = self.settings.observation.positive_share(self._susceptible(parameters))
            shares["serology"] = positive.clip(0, 1)
        if self.streams.vaccination is not None:
            shares["vaccination"] = self._vaccinated(parameters)
        if self.streams.cases is not None:
            shares["cases"] = self._cases.shares(parameters)
        return shares

    def _of_block(self, parameters: Parameters) -> Array:
        observation, totals = self.settings.observation, []
        if (sera := self.streams.serology) is not None:
            susceptible = self._susceptible(parameters)
            terms = observation.log_likelihood(susceptible, sera.positive, sera.tested)
            totals.append(terms.sum(axis=-1))
        if (asked := self.streams.vaccination) is not None:
            share = self._vaccinated(parameters)
            terms = binomial_terms(share, 1 - share, asked.positive, asked.tested - asked.positive)
            totals.append(terms.sum(axis=-1) / observation.design_effect)
        if (cases := self.streams.cases) is not None:
            totals.append(np.log(np.maximum(self._cases.shares(parameters), TINY)) @ cases.cases)
        return np.sum(totals, axis=0)

    def __call__(self, parameters: Parameters) -> Array:
        """The log-likelihood, (draws,), of parameters that are each (draws,) or all numbers."""
        columns = {name: np.atleast_1d(value) for name, value in parameters.items()}
        blocks = (
            {name: column[start : start + self._block] for name, column in columns.items()}
            for start in range(0, max(map(len, columns.values())), self._block)
        )
        return np.concatenate([self._of_block(block) for block in blocks])
