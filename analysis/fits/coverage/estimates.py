"""A fitted model, and a 95% interval for each of its quantities."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import expit, logit

from analysis.arrays import Array
from analysis.fits.coverage.bias import bias_at
from analysis.fits.coverage.likelihood import CoverageLikelihood
from analysis.fits.coverage.search import INFECTED, start_at
from analysis.inference.bounded import Point
from analysis.inference.intervals import NOT_IDENTIFIED, WIDEST, Interval, Z
from analysis.inference.mle import criteria
from analysis.models.observation import TINY

FIXED = "Fixed."
ABSENT = "Not identifiable: the cohort was sampled at the age of vaccination, before any exposure."
PROFILE = "Profile-likelihood interval."
BOUNDARY = f"On the boundary. {PROFILE}"
UNBIASED = "The lower limit allows for bias."
SHARED = ("seroconversion", "waning")  # the quantities that all cohorts share
NARROW = 0.15  # the largest standard error of a shared quantity's logit that suits Wald's interval
SLIGHT_BIAS = 0.05  # standard errors
MOST_FITTED = 0.5  # parameters a person, beyond which intervals widen no further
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
    likelihood: CoverageLikelihood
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
        effective = self.likelihood.data.effective_size
        return criteria(2 * self.best.value, self.likelihood.n_parameters, effective)

    @cached_property
    def values(self) -> Array:
        """The estimate of each quantity."""
        return self.likelihood.values(self.best.x)

    @cached_property
    def covariance_root(self) -> Array:
        """R, with R R' the covariance of the quantities. Those on a boundary are held there."""
        return self.likelihood.slopes(self.values) @ self.likelihood.problem.covariance_root(
            self.best
        )

    @cached_property
    def errors(self) -> Array:
        return np.linalg.norm(self.covariance_root, axis=1)

    @cached_property
    def _design_ratios(self) -> Array:
        """Each quantity's variance under the survey design, over that from the effective counts.

        It is 1 where it cannot be estimated. No variance falls below that of a random sample.
        """
        likelihood, data, root = self.likelihood, self.likelihood.data, self.covariance_root
        if not data.weighted:
            return np.ones(len(root))
        mixture = likelihood.mixture(self.values)
        scores = mixture.jacobian / np.maximum(mixture.probability, TINY)[..., None]
        influence = (
            np.where(data.counts[..., None] > 0, scores, 0) @ root[likelihood.index] @ root.T
        )
        cohorts = [each.cohort for each in likelihood.quantities[: likelihood.direct]]
        variances = data.robust_variances(influence, cohorts + [None] * len(likelihood.basis))
        ratios = np.divide(variances, self.errors**2, np.ones(len(root)), where=self.errors > 0)
        return np.maximum(
            np.nan_to_num(ratios, nan=1), data.test.design_effect / data.design_effect
        )

    @cached_property
    def reach(self) -> Array:
        """How many standard errors each quantity's reported interval extends, in place of 1.96.

        As in a regression, p parameters fitted to n people understate variances by (n - p) / n.
        Only the people with a negative result count, since they alone separate the parameters.
        """
        likelihood = self.likelihood
        people = likelihood.survey.counts[:, 1:].sum() / likelihood.data.test.design_effect
        fitted = likelihood.n_parameters / max(people, 1)
        return Z * np.sqrt(self._design_ratios / (1 - min(fitted, MOST_FITTED)))

    def _limit(self, k: int, side: int, reach: float) -> float:
        """The lower (0) or upper (1) end of quantity ``k``'s profile, ``reach`` errors away."""
        likelihood, optima = self.likelihood, [point.x for point in (self.best, *self.rivals)]
        factor, sign = (reach / Z) ** 2, 2 * side - 1
        problem, index, end = likelihood.problem.flattened(factor), k, float(side)
        restarts = [start_at(likelihood, INFECTED), *optima[: MOST_RESTARTS * bool(self.rivals)]]
        if smooth := k >= likelihood.direct:
            weights = np.r_[np.zeros(likelihood.direct), likelihood.basis[k - likelihood.direct]]
            (problem, index), end = problem.along(weights), sign * LAST_LOGIT
            held = np.arange(len(weights)) == index
            optima, restarts = (
                [np.where(held, weights @ x, x) for x in each] for each in (optima, restarts)
            )
        start = max(optima, key=lambda x: sign * x[index])
        if sign * start[index] >= sign * end:
            return float(side)
        least = self.best.value / factor
        limit = problem.profile_limit(least, problem.at(start), index, end, restarts)
        return float(side if limit == end else expit(limit) if smooth else limit)

    def profile(self, k: int, reach: float = Z) -> Interval:
        """The profile-likelihood interval of quantity ``k``. It takes in the rival optima."""
        limits, smooth = (
            [self._limit(k, side, reach) for side in (0, 1)],
            k >= self.likelihood.direct,
        )
        estimate, (lower, upper) = float(self.values[k]), limits
        if smooth and abs(logit(estimate)) > LAST_LOGIT:
            estimate = float(round(estimate))
        if limits == [0, 1]:
            return Interval(np.nan, lower, upper, NOT_IDENTIFIED)
        return Interval(estimate, lower, upper, BOUNDARY if estimate in (0, 1) else PROFILE)

    def wald_or_profile(self, k: int, reach: float = Z, widest: float = WIDEST) -> Interval:
        """Quantity ``k``'s interval, by default with no allowance for design, sample size or bias.

        It is Wald's if the logit's error is under ``widest`` and no rival optimum lies outside.
        """
        if k in self.likelihood.fixed:
            return Interval(self.likelihood.fixed[k], note=FIXED)
        if k in self.likelihood.absent:
            return Interval(np.nan, note=ABSENT)
        value, error = float(self.values[k]), self.errors[k] * reach / Z
        if 0 < error < widest * value * (1 - value):
            lower, upper = wald(self.values[k], error).tolist()
            if all(lower <= self.likelihood.values(x.x)[k] <= upper for x in self.rivals):
                return Interval(value, lower, upper)
        return self.profile(k, reach)

    @cached_property
    def _shared_intervals(self) -> dict[int, Interval]:
        """These quantities lie close to 0 or 1, where a few people decide them."""
        likelihood = self.likelihood
        shared = [k for k, each in enumerate(likelihood.quantities) if each.kind in SHARED]
        found = {k: self.wald_or_profile(k, self.reach[k], NARROW) for k in shared}
        lower = {k: each.lower for k, each in found.items() if each.lower > 0}
        if lower and not len(likelihood.basis) and len(likelihood.index) > 1:
            for k, bias in bias_at(likelihood, self.best.x, lower).items():
                if bias > SLIGHT_BIAS:
                    limit = min(lower[k], self._limit(k, 0, self.reach[k] + bias))
                    note = f"{found[k].note} {UNBIASED}".strip()
                    found[k] = replace(found[k], lower=limit, note=note)
        return found

    def interval(self, k: int) -> Interval:
        """The interval that is reported for quantity ``k``."""
        if self.likelihood.quantities[k].kind in SHARED:
            return self._shared_intervals[k]
        return self.wald_or_profile(k, self.reach[k])

    @cached_property
    def intervals(self) -> list[Interval]:
        found: list[Interval] = []
        for k, quantity in enumerate(self.likelihood.quantities):
            # A constant exposure is one number for every cohort.
            repeats = self.likelihood.model == "constant" and k > self.likelihood.direct
            same = repeats and quantity.antigen == self.likelihood.quantities[k - 1].antigen
            found.append(found[-1] if same else self.interval(k))
        return found
