"""Made-up places whose true immunity is known, for the example, the tests and the benchmark."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.models import birth_cohorts as model
from analysis.models.birth_cohorts import Campaign, Programme


@dataclass(frozen=True)
class Truth:
    """Campaigns reach exactly the coverage that they report."""

    programme: Programme
    foi: float = 0.01  # per year, until ``last_infection``
    last_infection: float = np.inf
    vaccine_effectiveness: float = 0.9
    waning: float = 0.005
    campaign_reach: float = 0.6
    effect: float = 0.0  # added to the logit of immunity

    def after(self, *campaigns: Campaign) -> "Truth":
        every = (*self.programme.campaigns, *campaigns)
        return replace(self, programme=replace(self.programme, campaigns=every))

    def immune(self, time: float, ages: Array) -> Array:
        """The share with antibody at exact ``ages``, in years, on the date ``time``."""
        birth = time - ages
        numbers = np.array([self.vaccine_effectiveness, self.waning, self.campaign_reach, 0])
        vaccine = model.Vaccine(*numbers, campaign_shifts=np.zeros(1))  # type: ignore[misc]
        at_risk = (min(time, self.last_infection) - birth - model.MATERNAL).clip(0)
        unprotected = model.without_vaccine_antibody(
            model.doses_offered(self.programme, birth, time), vaccine
        )
        return model.shifted(1 - np.exp(-self.foi * at_risk) * unprotected, np.exp(self.effect))

    def immune_between(self, time: float, low: float, high: float) -> float:
        """The mean over the ages ``[low, high)``."""
        return float(self.immune(time, low + (high - low) * (np.arange(2000) + 0.5) / 2000).mean())

    def sera(
        self, rng: np.random.Generator, time: float, people: int, oldest: int = 15
    ) -> pd.DataFrame:
        """One row a person, of any age from 1 year: the exact ``age`` and whether ``positive``."""
        ages = rng.uniform(1, oldest, people)
        return pd.DataFrame({"age": ages, "positive": rng.random(people) < self.immune(time, ages)})

    def routine(self) -> pd.DataFrame:
        years = self.programme.first_year + np.arange(len(self.programme.mcv1))
        return pd.DataFrame(
            {"year": years, "mcv1": self.programme.mcv1, "mcv2": self.programme.mcv2}
        )
