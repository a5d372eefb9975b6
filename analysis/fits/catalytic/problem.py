"""One catalytic model set against one survey, and what any method makes of the two."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import autograd.numpy as anp
import numpy as np

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.fits.catalytic.settings import Settings
from analysis.inference.mle import criteria
from analysis.inputs.surveys import Prevalence
from analysis.models.catalytic import Catalytic
from analysis.models.hazards import HAZARDS
from analysis.models.observation import AgeQuadrature

if TYPE_CHECKING:
    from analysis.inference.loo import Loo

DRAWS = 1000  # behind bands and predictive checks


@dataclass(frozen=True, eq=False)
class Problem:
    """``values`` are the model's free parameters, (..., parameters), all positive."""

    name: str
    survey: Prevalence
    settings: Settings

    def __post_init__(self) -> None:
        groups = np.count_nonzero(self.survey.age_max > self.settings.maternal)
        if self.size > groups:
            raise CannotFitError(
                f"The {self.name} model has {self.size} parameters here, and the data have only "
                f"{groups} age group(s) to set them. Choose a simpler model, or give finer ages."
            )
        hazard = self.model.hazard
        for age in hazard.breaks:
            if not self.settings.maternal < age < hazard.oldest:
                raise CannotFitError(
                    f"The piecewise model has a break at {age:g} years, but the data cover risk "
                    f"only from {self.settings.maternal:g} to {hazard.oldest:g}. Change --breaks."
                )

    @cached_property
    def model(self) -> Catalytic:
        breaks = tuple(self.settings.breaks) if self.name == "piecewise" else ()
        hazard = HAZARDS[self.name](float(self.survey.age_max.max()), breaks)
        return Catalytic(hazard, self.settings.maternal, self.settings.seroreversion)

    @property
    def size(self) -> int:
        return len(self.model.typical())

    @cached_property
    def _rule(self) -> AgeQuadrature:
        return self.model.age_rule(self.survey.age_min, self.survey.age_max)

    def susceptible(self, values: Array) -> Array:
        """The mean susceptible share of each row, (..., rows)."""
        return self._rule.mean(self.model.susceptible(values, self._rule.ages))

    def positive_share(self, values: Array) -> Array:
        return self.settings.observation.positive_share(self.susceptible(values))

    def log_likelihood(self, values: Array) -> Array:
        rows = self.settings.observation.log_likelihood(
            self.susceptible(values), self.survey.positive, self.survey.tested
        )
        return anp.sum(rows, axis=-1)

    def sum_of_squares(self, values: Array) -> Array:
        """Of unweighted proportions."""
        observed = self.survey.positive / self.survey.tested
        return anp.sum((self.positive_share(values) - observed) ** 2, axis=-1)

    def criteria(self, minus2_loglik: float) -> dict[str, float]:
        """BIC counts people, so that it does not depend on how they were grouped."""
        people = self.survey.tested.sum() / self.settings.observation.design_effect
        return criteria(minus2_loglik, self.size, people)


@dataclass(frozen=True, eq=False)
class Solution:
    problem: Problem
    estimates: list[dict[str, Any]]  # rows of ESTIMATES
    measures: dict[str, Any]  # its cells of MODELS
    score: float  # what models are compared on; lower is better
    values: Array  # (DRAWS, parameters), spread as their uncertainty
    best: Array | None = None  # (parameters,), where the answer is an optimum and not a mean
    as_good: Array | None = None  # (points, parameters): `best`, and any that fit as well
    warnings: tuple[str, ...] = ()
    draws: Mapping[str, Array] = field(default_factory=dict)
    loo: "Loo | None" = None
