"""The options and priors of a cohort fit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from analysis.errors import InputError, require_ess
from analysis.fits.immunity import require_bands, require_target
from analysis.inference.priors import Beta, Exponential, LogNormal, Normal, Prior, parse_priors
from analysis.inputs.programme.values import DATE_FORMS, FIRST_YEAR, LAST_YEAR, decimal_year
from analysis.models.birth_cohorts import MATERNAL
from analysis.models.observation import Observation

_HALF_NORMAL = Normal(0, 0.5, lower=0)
PRIORS: dict[str, Prior] = {
    "vaccine_effectiveness": Beta(17, 3),
    "waning": Exponential(0.02),
    "campaign_reach": Beta(2, 2),
    "routine_shift": Normal(0, 0.5),
    "foi": LogNormal(0.03, 1.5),
    "walk_sd": _HALF_NORMAL,
    "cohort_sd": _HALF_NORMAL,
    "group_sd": _HALF_NORMAL,
}
# With no table of routine coverage, the first dose reaches between 17% and 99% of children.
UNKNOWN_COVERAGE, UNKNOWN_SHIFT = 0.8, Normal(0, 1.5)
LARGEST_FIXED = 10.0
OLDEST_DOSE = 20.0  # years


def date_option(option: str, text: str) -> float:
    """A date that the user typed, as a decimal year."""
    date, other = decimal_year(text, day_first=True), decimal_year(text, day_first=False)
    if not FIRST_YEAR <= (date := other if math.isnan(date) else date) <= LAST_YEAR:
        raise InputError(
            f"--{option} is {text!r}, which is no date from {FIRST_YEAR} to {LAST_YEAR}. "
            f"{DATE_FORMS}"
        )
    if other < date or other > date:
        raise InputError(f"--{option} {text} could have the day or the month first. {DATE_FORMS}")
    return date


@dataclass(frozen=True)
class Settings:
    at: str | None = None  # the date of the answers; by default that of the last survey
    survey_date: str | None = None  # of all the sera
    dose_ages: tuple[float, ...] = (0.75, 1.5)  # years
    no_pooling: bool = False
    fix: Mapping[str, float] = field(default_factory=dict)
    priors: Mapping[str, Any] | None = None
    observation: Observation = field(default_factory=Observation)
    ess: int = 400
    target: float = 0.95  # the share that should be immune
    age_bands: tuple[float, ...] = (1, 2, 5, 10, 15)

    def __post_init__(self) -> None:
        require_ess(self.ess)
        require_target(self.target)
        require_bands(self.age_bands, youngest=MATERNAL)
        for option, text in (("at", self.at), ("survey-date", self.survey_date)):
            if text is not None:
                date_option(option, text)
        ages = self.dose_ages
        if len(ages) != 2 or not MATERNAL <= ages[0] < ages[1] <= OLDEST_DOSE or ages[0] > 3:
            raise InputError(
                "--dose-ages needs the ages of the first and the second dose in years, such as "
                f"0.75,1.5. The first must be from {MATERNAL} to 3, and the second later, up to "
                f"{OLDEST_DOSE:g}."
            )
        for name, value in self.fix.items():
            if name not in PRIORS:
                raise InputError(
                    f"--fix {name}: no such parameter. Choose from {', '.join(PRIORS)}."
                )
            low, high = PRIORS[name].bounds
            low, high = max(low, -LARGEST_FIXED), min(high, LARGEST_FIXED)
            if not low <= value <= high:
                raise InputError(
                    f"--fix {name} is {value:g}. Give a value from {low:g} to {high:g}."
                )
        for name, prior in self.free_priors(routine_known=True).items():
            if prior.bounds[0] < PRIORS[name].bounds[0]:
                raise InputError(f"--priors, {name}: it cannot be below 0. Set `lower` to 0.")

    @property
    def survey_time(self) -> float | None:
        """``survey_date`` as a decimal year."""
        return None if self.survey_date is None else date_option("survey-date", self.survey_date)

    def free_priors(self, routine_known: bool) -> dict[str, Prior]:
        """The priors of the parameters that are not fixed."""
        defaults = PRIORS if routine_known else PRIORS | {"routine_shift": UNKNOWN_SHIFT}
        priors = parse_priors(self.priors or {}, defaults)
        return {name: prior for name, prior in priors.items() if name not in self.fix}
