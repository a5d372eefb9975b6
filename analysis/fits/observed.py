"""Observed data, as a fit sees them. Test error and survey design are applied here alone.

A model says what it expects of each row, as (..., rows). These types turn that into a likelihood,
into the shares that a survey would show, and into replicated surveys.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import autograd.numpy as anp
import numpy as np

from analysis import words
from analysis.arrays import Array
from analysis.fits import weighting
from analysis.fits.predictive import (
    Prediction,
    predict_cases,
    predict_prevalence,
    replicate_binomial,
)
from analysis.fits.rows import take
from analysis.inference.design import Share, design_share, simple_share
from analysis.inputs.surveys import Cases, Prevalence
from analysis.models.observation import TINY, BinomialCounts, Observation


@dataclass(frozen=True, eq=False)
class ObservedTable(ABC):
    """What every table has, also where its model keeps a solver of its own."""

    survey: Any  # its counts are as they were read, and unweighted

    def take(self, rows: Array) -> Self:
        """Some of the rows, given as a mask or as distinct indices."""
        return replace(self, survey=take(self.survey, rows))

    @property
    def weighted(self) -> bool:
        """Whether the survey has a design: weights, clusters or strata."""
        return getattr(self.survey, "design", None) is not None

    @property
    @abstractmethod
    def effective_size(self) -> float:
        """The people in a simple random sample that would be as informative."""

    def notes(self, series: str) -> tuple[str, ...]:
        if not self.weighted:
            return ()
        people = self.survey.design.counts.sum()
        return (
            f"The {series} counts are weighted by the survey design. Its design effect is "
            f"{people / self.effective_size:.2f}, so the {people:,} people count as "
            f"{self.effective_size:,.0f}.",
        )


@dataclass(frozen=True, eq=False)
class Observed(ObservedTable):
    """A table that the engine can fit."""

    @property
    @abstractmethod
    def observed_share(self) -> Array:
        """(rows,)"""

    @abstractmethod
    def share(self, expected: Array) -> Array:
        """What ``observed_share`` would be on average, (..., rows)."""

    @abstractmethod
    def log_likelihood(self, expected: Array) -> Array:
        """Of all the rows, (...), without its combinatorial constant."""

    @abstractmethod
    def outcomes(self, expected: Array) -> tuple[Array, Array]:
        """The probability, (draws, kinds), and effective count of each kind of single result."""

    @abstractmethod
    def information(self, expected: Array, slopes: Array) -> Array:
        """The expected (Fisher) information, with the arguments of ``score_covariance``."""

    @abstractmethod
    def score_covariance(self, expected: Array, slopes: Array) -> Array:
        """The covariance of the log-likelihood's gradient, (parameters, parameters).

        ``slopes``, (rows, parameters), are the derivatives of ``expected``, (rows,).
        """

    @abstractmethod
    def predict(self, shares: Array, rng: np.random.Generator, band: Array) -> Prediction:
        """Check the data against draws of ``share``, (draws, rows), summarised by ``band``."""


@dataclass(frozen=True, eq=False)
class Binomial(Observed):
    """People positive among those tested. A model expects the share who are truly negative:
    those who are susceptible or, in a survey of vaccination, unvaccinated."""

    survey: Prevalence
    test: Observation = field(default_factory=Observation)
    # The fit takes its variances from the design, and so needs no effective size for each part.
    robust: bool = False

    @classmethod
    def of_records(cls, survey: Prevalence, test: Observation) -> Self:
        """Answers that no assay measured, such as vaccination: only the design effect applies."""
        return cls(survey, Observation(design_effect=test.design_effect))

    @cached_property
    def _weighted(self) -> Array:
        """People positive and negative, (2, rows). Weighted counts add up to the people tested."""
        survey = self.survey
        if survey.design is None:
            return np.array([survey.positive, survey.tested - survey.positive], float)
        return weighting.row_counts(survey.design, len(survey.tested)).T

    @property
    def weighted_tested(self) -> Array:
        """The people that each row stands for. They add up to the people tested."""
        return self._weighted.sum(axis=0)

    @property
    def _ages(self) -> Array:
        return (self.survey.age_min + self.survey.age_max) / 2

    @cached_property
    def design_effect(self) -> float:
        """The one that the user stated, times the one that the survey's design shows."""
        survey = self.survey
        if survey.design is None:
            return self.test.design_effect
        found = weighting.design_effect(survey.design, self._ages, survey.survey_year)
        return self.test.design_effect * found

    @cached_property
    def _overrated(self) -> list[weighting.Part]:
        survey = self.survey
        if survey.design is None or self.robust:
            return []
        found = self.design_effect / self.test.design_effect
        return list(weighting.overrated_parts(survey.design, self._ages, survey.survey_year, found))

    @cached_property
    def _divisors(self) -> Array:
        """Each row's weighted count over its effective one, (rows,)."""
        divisors = np.full(len(self.survey.tested), self.design_effect)
        for part in self._overrated:
            size = part.effective_size / self.test.design_effect
            divisors[part.rows] = self.weighted_tested[part.rows].sum() / size
        return divisors

    def notes(self, series: str) -> tuple[str, ...]:
        parts = [
            f"the {x.people:,} aged {words.ages(*x.ages)}{f' in {x.year}' * (x.year is not None)} "
            f"count as {x.effective_size / self.test.design_effect:,.0f}"
            for x in self._overrated
        ]
        own = f"Clusters or weights matter more at some ages, so {words.some_of(parts)}."
        return tuple(f"{note} {own}" if parts else note for note in super().notes(series))

    @cached_property
    def counts(self) -> BinomialCounts:
        """The effective counts and the test, as arrays that JAX can take as arguments."""
        positive, negative = self._weighted / self._divisors
        return BinomialCounts(positive, negative, self.test.sensitivity, self.test.specificity)

    @property
    def effective_tested(self) -> Array:
        return self.counts.positive + self.counts.negative

    @property
    def effective_size(self) -> float:
        return float(self.effective_tested.sum())

    @cached_property
    def observed_share(self) -> Array:
        with np.errstate(invalid="ignore"):  # a row may hold nobody
            return self._weighted[0] / self.weighted_tested

    def share(self, expected: Array) -> Array:
        return self.test.positive_share(expected)

    def log_likelihood(self, expected: Array) -> Array:
        return self.counts.log_likelihood(expected).sum(axis=-1)

    def outcomes(self, expected: Array) -> tuple[Array, Array]:
        shares = np.hstack([self.share(expected), self.test.negative_share(expected)])
        return shares, np.append(self.counts.positive, self.counts.negative)

    def _total_covariance(self, expected: Array, factors: Array) -> Array:
        """Of the sum over rows of factors (rows, p) x (effective positives - their expectation)."""
        share, design = self.share(expected), self.survey.design
        if design is None:
            variance = self.effective_tested * np.maximum(share * (1 - share), 1e-9)
            return factors.T * variance @ factors
        counts = weighting.record_counts(design) / self._divisors[design.row, None]
        residuals = counts[:, 0] - counts.sum(axis=1) * share[design.row]
        scores = residuals[:, None] * factors[design.row]
        return self.test.design_effect * weighting.robust_covariance(design, scores)

    def share_slopes(self, slopes: Array) -> Array:
        """The derivatives of ``share``, from those of ``expected``."""
        return (1 - self.test.sensitivity - self.test.specificity) * slopes

    def _logit_slopes(self, expected: Array, slopes: Array) -> Array:
        variance = np.maximum(self.share(expected) * self.test.negative_share(expected), TINY)
        return self.share_slopes(slopes) / variance[:, None]

    def information(self, expected: Array, slopes: Array) -> Array:
        weighted = self.share_slopes(slopes).T * self.effective_tested
        return weighted @ self._logit_slopes(expected, slopes)

    def score_covariance(self, expected: Array, slopes: Array) -> Array:
        return self._total_covariance(expected, self._logit_slopes(expected, slopes))

    def share_covariance(self, expected: Array, factors: Array) -> Array:
        """The covariance, (p, p), of ``observed_share @ factors``."""
        return self._total_covariance(expected, factors / self.effective_tested[:, None])

    def share_variance(self, expected: Array) -> Array:
        """Of each row's ``observed_share``."""
        share = self.share(expected)
        return np.maximum(share * (1 - share), 1e-9) * self.design_effect / self.survey.tested

    def pooled_share(self, shares: Array, rows: Array) -> Array:
        """The mean of ``shares``, (..., rows), over the people in some rows, with their weights."""
        return np.average(shares[..., rows], axis=-1, weights=self.weighted_tested[rows])

    def direct(self, rows: Array) -> Share:
        """The share positive in some rows, with no model and no correction for test error."""
        part, stated = take(self.survey, rows), self.test.design_effect
        if (design := part.design) is None:
            return simple_share(part.positive.sum(), part.tested.sum(), stated)
        found = design_share(design.counts, design.weight, design.cluster, design.cluster_stratum)
        return found.inflated(stated)

    def replicate(self, shares: Array, rng: np.random.Generator) -> Array:
        """The numbers positive in new surveys of the same size, (draws, rows)."""
        return replicate_binomial(shares, self.survey.tested, rng, self.design_effect)

    def predict(self, shares: Array, rng: np.random.Generator, band: Array) -> Prediction:
        survey, weights = self.survey, None
        if self.weighted:
            survey = replace(survey, positive=self.observed_share * survey.tested)
            weights = self.weighted_tested
        effect = self.design_effect
        return predict_prevalence(
            survey, shares, rng, design_effect=effect, band=band, weights=weights
        )


@dataclass(frozen=True, eq=False)
class Multinomial(Observed):
    """Reported cases by age. A model expects each row's share of them. They are no survey, so
    neither test error nor a design effect applies."""

    survey: Cases

    @property
    def effective_size(self) -> float:
        return float(self.survey.cases.sum())

    @property
    def observed_share(self) -> Array:
        return self.survey.cases / self.effective_size

    def share(self, expected: Array) -> Array:
        return expected

    def log_likelihood(self, expected: Array) -> Array:
        return anp.dot(anp.log(anp.maximum(expected, TINY)), self.survey.cases)

    def outcomes(self, expected: Array) -> tuple[Array, Array]:
        return expected, self.survey.cases

    def information(self, expected: Array, slopes: Array) -> Array:
        return self.effective_size * slopes.T / np.maximum(expected, TINY) @ slopes

    def score_covariance(self, expected: Array, slopes: Array) -> Array:
        return self.information(expected, slopes)

    def predict(self, shares: Array, rng: np.random.Generator, band: Array) -> Prediction:
        return predict_cases(self.survey, shares, rng, band=band)
