"""A fitted model, and a 95% interval for each of its quantities."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit, logit

from analysis.arrays import Array
from analysis.fits.coverage.likelihood import Likelihood
from analysis.fits.coverage.search import INFECTED, start_at
from analysis.inference.bounded import Point
from analysis.inference.intervals import NOT_IDENTIFIED, WIDEST, Interval, Z
from analysis.inference.mle import criteria

FIXED = "Fixed."
ABSENT = "Not identified: the cohort was sampled at the age of vaccination, before any exposure."
PROFILE = "Profile-likelihood interval."
BOUNDARY = f"On the boundary. {PROFILE}"
MOST_RESTARTS = 4  # optima from which each profile limit is checked
LAST_LOGIT = 12.0  # a smooth exposure beyond this logit counts as 0 or 1


def wald(values: Array, errors: Array) -> Array:
    """Limits, (2, ...), on the logit scale, for probabilities and their standard errors.

    They are missing where there is no error to speak of, as on a boundary.
    """
    with np.errstate(all="ignore"):
        half = np.where(errors > 0, Z * errors / (values * (1 - values)), np.nan)
        return expit(logit(values) + np.array([-half, half]))


@dataclass(frozen=True, eq=False)
class ModelFit:
    likelihood: Likelihood
    optima: list[Point]  # distinct, best first

    @property
    def best(self) -> Point:
        return self.optima[0]

    @property
    def rivals(self) -> list[Point]:
        """The other optima that a likelihood-ratio test could not tell from the best."""
        return [point for point in self.optima[1:] if 2 * (point.value - self.best.value) < Z**2]

    @property
    def people(self) -> int:
        return int(self.likelihood.survey.counts.sum())

    def criteria(self) -> dict[str, float]:
        effective = self.people / self.likelihood.observation.design_effect
        return criteria(2 * self.best.value, self.likelihood.n_parameters, effective)

    @cached_property
    def values(self) -> Array:
        """The estimate of each quantity."""
        return self.likelihood.values(self.best.x)

    @cached_property
    def spread(self) -> Array:
        """R, with R R' the covariance of the quantities. Those on a boundary are held there."""
        return self.likelihood.slopes(self.values) @ self.likelihood.problem.spread(self.best)

    @cached_property
    def errors(self) -> Array:
        return np.linalg.norm(self.spread, axis=1)

    @cached_property
    def _suits_wald(self) -> Array:
        values = self.values
        suits = (self.errors > 0) & (self.errors < WIDEST * values * (1 - values))
        lower, upper = wald(values, self.errors)
        for rival in self.rivals:
            other = self.likelihood.values(rival.x)
            suits &= (lower <= other) & (other <= upper)
        return suits

    def profile(self, k: int) -> Interval:
        """The profile-likelihood interval of quantity ``k``. It takes in the rival optima."""
        likelihood, points = self.likelihood, [self.best, *self.rivals]
        problem, index, ends = likelihood.problem, k, (0.0, 1.0)
        restarts = [start_at(likelihood, INFECTED), *(point.x for point in points[:MOST_RESTARTS])]
        restarts = restarts if self.rivals else restarts[:1]
        if smooth := k >= likelihood.direct:
            weights = np.r_[np.zeros(likelihood.direct), likelihood.basis[k - likelihood.direct]]
            (problem, index), ends = problem.along(weights), (-LAST_LOGIT, LAST_LOGIT)
            held = np.arange(len(weights)) == index
            points = [problem.at(np.where(held, weights @ point.x, point.x)) for point in points]
            restarts = [np.where(held, weights @ x, x) for x in restarts]

        limits = []
        for side, (sign, end) in enumerate(zip((-1, 1), ends, strict=True)):
            start = points[int(np.argmax([sign * point.x[index] for point in points]))]
            limit = end
            if sign * start.x[index] < sign * end:
                limit = problem.profile_limit(self.best.value, start, index, end, restarts)
            limits.append(float(side if limit == end else expit(limit) if smooth else limit))

        estimate, (lower, upper) = float(self.values[k]), limits
        if smooth and abs(logit(estimate)) > LAST_LOGIT:
            estimate = float(round(estimate))
        if limits == [0, 1]:
            return Interval(np.nan, lower, upper, NOT_IDENTIFIED)
        return Interval(estimate, lower, upper, BOUNDARY if estimate in (0, 1) else PROFILE)

    def interval(self, k: int) -> Interval:
        """Wald's interval on the logit scale where it suits quantity ``k``, else the profile's."""
        if k in self.likelihood.fixed:
            return Interval(self.likelihood.fixed[k], note=FIXED)
        if k in self.likelihood.absent:
            return Interval(np.nan, note=ABSENT)
        if self._suits_wald[k]:
            return Interval(float(self.values[k]), *wald(self.values[k], self.errors[k]).tolist())
        return self.profile(k)

    @cached_property
    def intervals(self) -> list[Interval]:
        found: list[Interval] = []
        for k, quantity in enumerate(self.likelihood.quantities):
            # A constant exposure is one number for every cohort.
            repeats = self.likelihood.model == "constant" and k > self.likelihood.direct
            same = repeats and quantity.antigen == self.likelihood.quantities[k - 1].antigen
            found.append(found[-1] if same else self.interval(k))
        return found
