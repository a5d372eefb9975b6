"""The options of a competing-rates fit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from analysis.errors import InputError, require_choice, require_ess
from analysis.fits.competing.priors import resolve_priors
from analysis.fits.competing.streams import MATERNAL_AGE
from analysis.fits.immunity import require_bands, require_target
from analysis.models.observation import Observation

CHOICES = {
    "foi": ("select", "constant", "weibull"),
    "effectiveness": ("take", "hazard"),
    "case_weights": ("integral", "upper_end"),
}


@dataclass(frozen=True)
class Settings:
    foi: str = "select"
    effectiveness: str = "take"
    priors: str | Mapping[str, Any] = "bounded"
    observation: Observation = field(default_factory=Observation)
    ess: int = 400  # vaccine effectiveness and risk always need at least 1,000
    bayes_factor: float = 3.0  # what `weibull` must exceed to be selected
    case_weights: str = "integral"  # or `upper_end`, as in the authors' code
    always_vaccine: bool = False  # keep the vaccine in a fit to one table, as the authors do
    target: float = 0.95  # the share that should be immune
    age_bands: tuple[float, ...] = (0.5, 1, 2, 5, 10, 15)  # break points of the immunity table

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            require_choice(name, getattr(self, name), choices)
        require_ess(self.ess)
        if not 1 <= self.bayes_factor < math.inf:
            raise InputError(f"bayes_factor is {self.bayes_factor:g}. It must be at least 1.")
        require_target(self.target)
        require_bands(self.age_bands, youngest=MATERNAL_AGE)
        resolve_priors(self.priors)
