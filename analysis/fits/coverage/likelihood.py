"""One model on one survey: its named probabilities, and the likelihood of the counts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import expit, logit

from analysis.antigens import ANTIGENS
from analysis.arrays import Array
from analysis.fits.coverage.observed import JointResults
from analysis.inference.bounded import Bounded
from analysis.inputs.surveys import Trivariate
from analysis.models.jets import Jet
from analysis.models.observation import Observation
from analysis.models.splines import age_basis
from analysis.models.trivariate import Mixture, seropositivity
from analysis.models.waning import Chain

# Coefficients of the logit of exposure, for each antigen.
SMOOTH = {"constant": 1, "linear": 2, "rcs3": 3, "rcs4": 4, "rcs5": 5}


@dataclass(frozen=True)
class Probability:
    """A probability of the model. ``year`` is the survey that ends a period of exposure."""

    kind: str
    antigen: str | None = None
    cohort: int | None = None
    year: int | None = None

    def __str__(self) -> str:
        parts = (self.antigen, self.cohort, self.year)
        return f"{self.kind}[{','.join(str(part) for part in parts if part is not None)}]"


@dataclass(frozen=True, eq=False)
class CoverageLikelihood:
    """The parameters are the ``quantities``, except that under a smooth model the coefficients of
    ``basis`` stand in for the exposures, which come last.
    """

    model: str
    data: JointResults
    quantities: tuple[Probability, ...]
    index: Array  # (rows, local): the quantities of each row, in the order that Mixture takes
    seropositivity: Callable[[Array], Jet]
    basis: Array  # (smooth exposures, coefficients), giving their logits; empty for other models
    fixed: Mapping[int, float]  # by the quantity's position
    absent: frozenset[int] = frozenset()  # quantities that do not enter the likelihood

    @property
    def survey(self) -> Trivariate:
        return self.data.survey

    @property
    def direct(self) -> int:
        """How many quantities are parameters themselves."""
        return len(self.quantities) - len(self.basis)

    @property
    def n_parameters(self) -> int:
        return self.direct + self.basis.shape[1] - len(self.fixed)

    def values(self, x: Array) -> Array:
        """The quantities at the parameters ``x``."""
        return np.concatenate([x[: self.direct], expit(self.basis @ x[self.direct :])])

    def parameters(self, values: Array) -> Array:
        """The parameters that come closest to the quantities ``values``."""
        logits = logit(np.clip(values[self.direct :], 1e-6, 1 - 1e-6))
        return np.concatenate([values[: self.direct], np.linalg.pinv(self.basis) @ logits])

    def slopes(self, values: Array) -> Array:
        """d quantities / d parameters, (quantities, parameters)."""
        smooth = values[self.direct :, None]
        slopes = np.eye(len(values), self.direct + self.basis.shape[1])
        slopes[self.direct :, self.direct :] = smooth * (1 - smooth) * self.basis
        return slopes

    def mixture(self, values: Array) -> Mixture:
        """The distribution of test results in each row, given the quantities."""
        local = values[self.index]
        positive = self.seropositivity(local[:, 1:].reshape(len(local), len(ANTIGENS), -1))
        return Mixture(local[:, 0], self.data.testing_positive(positive))

    def of_simulated(self, counts: Array) -> "CoverageLikelihood":
        """The same model, for a simple random sample with these counts."""
        return replace(self, data=self.data.simulated(counts))

    def by_row(self, values: Array) -> Jet:
        """Minus the log-likelihood of each row, given the quantities."""
        return self.mixture(values).minus_log_likelihood(self.data.counts)

    @cached_property
    def _pairs(self) -> Array:
        return (self.index[:, :, None] * len(self.quantities) + self.index[:, None]).ravel()

    def __call__(self, x: Array) -> tuple[float, Array, Array]:
        values, size, direct = self.values(x), len(self.quantities), self.direct
        rows = self.by_row(values)
        gradient = np.bincount(self.index.ravel(), rows.first.ravel(), size)
        hessian = np.bincount(self._pairs, rows.second.ravel(), size**2).reshape(size, size)
        if len(self.basis):
            slopes, smooth = self.slopes(values), values[direct:]
            bend = gradient[direct:] * smooth * (1 - smooth) * (1 - 2 * smooth)
            gradient, hessian = gradient @ slopes, slopes.T @ hessian @ slopes
            hessian[direct:, direct:] += (self.basis.T * bend) @ self.basis
        return float(rows.value.sum()), gradient, hessian

    @cached_property
    def problem(self) -> Bounded:
        sizes = [self.direct, self.basis.shape[1]]
        lower, upper = np.repeat([0, -np.inf], sizes), np.repeat([1, np.inf], sizes)
        for position, value in (dict.fromkeys(self.absent, 0.0) | dict(self.fixed)).items():
            lower[position] = upper[position] = value
        return Bounded(self, lower, upper)


def _positions(
    quantities: list[Probability], rows: list[list[Probability]], fix: Mapping[str, float]
) -> tuple[Array, dict[int, float]]:
    position = {quantity: i for i, quantity in enumerate(quantities)}
    fixed = {i: fix[str(quantity)] for quantity, i in position.items() if str(quantity) in fix}
    return np.array([[position[quantity] for quantity in row] for row in rows]), fixed


def without_waning(
    model: str, survey: Trivariate, observation: Observation, fix: Mapping[str, float]
) -> CoverageLikelihood:
    """The saturated or a smooth model, for one survey year."""
    cohorts = survey.birth_cohort.tolist()
    quantities = [Probability("coverage", cohort=cohort) for cohort in cohorts]
    quantities += [Probability("seroconversion", antigen) for antigen in ANTIGENS]
    quantities += [Probability("exposure", antigen, c) for antigen in ANTIGENS for c in cohorts]
    rows = [[Probability("coverage", cohort=cohort)] for cohort in cohorts]
    for row, cohort in zip(rows, cohorts, strict=True):
        for antigen in ANTIGENS:
            row += [
                Probability("seroconversion", antigen),
                Probability("exposure", antigen, cohort),
            ]
    basis: Array = np.zeros((0, 0))
    if model in SMOOTH:
        ages = (survey.survey_year - survey.birth_cohort).astype(float)
        basis = np.kron(np.eye(len(ANTIGENS)), age_basis(ages, SMOOTH[model]))
    index, fixed = _positions(quantities, rows, fix)
    return CoverageLikelihood(
        model,
        JointResults(survey, observation),
        tuple(quantities),
        index,
        seropositivity,
        basis,
        fixed,
    )


def with_waning(
    survey: Trivariate, observation: Observation, fix: Mapping[str, float]
) -> CoverageLikelihood:
    """The waning model. Vaccination is at age 1, and each survey of a cohort ends a period."""
    seen: dict[int, list[int]] = {}
    keys = list(zip(survey.birth_cohort.tolist(), survey.survey_year.tolist(), strict=True))
    for cohort, year in sorted(keys):
        seen.setdefault(cohort, []).append(year)
    periods = max(map(len, seen.values()))

    quantities = [Probability("coverage", cohort=cohort) for cohort in seen]
    quantities += [Probability(kind, d) for kind in ("seroconversion", "waning") for d in ANTIGENS]
    quantities += [
        Probability("annual_exposure", d, *key) for d in ANTIGENS for key in sorted(keys)
    ]
    rows, years = [], []
    for cohort, year in keys:
        # Periods that a row has not reached last no time, so they leave it as it is.
        ends = [min(end, year) for end in seen[cohort]] + [year] * (periods - len(seen[cohort]))
        years.append(np.diff([cohort + 1, *ends]))
        row = [Probability("coverage", cohort=cohort)]
        for antigen in ANTIGENS:
            row += [Probability("seroconversion", antigen), Probability("waning", antigen)]
            row += [Probability("annual_exposure", antigen, cohort, end) for end in ends]
        rows.append(row)
    index, fixed = _positions(quantities, rows, fix)
    absent = frozenset(i for i, q in enumerate(quantities) if q.year and q.year - 1 == q.cohort)
    chain, basis = Chain(np.array(years)), np.zeros((0, 0))
    return CoverageLikelihood(
        "waning",
        JointResults(survey, observation),
        tuple(quantities),
        index,
        chain,
        basis,
        fixed,
        absent,
    )
