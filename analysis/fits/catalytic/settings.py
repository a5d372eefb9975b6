"""The options of ``serofit catalytic``."""

from dataclasses import dataclass, field
from itertools import pairwise

from analysis.errors import InputError, require_choice, require_ess, require_maternal
from analysis.inputs.limits import MAX_AGE
from analysis.models.hazards import HAZARDS
from analysis.models.observation import Observation

METHODS = ("mle", "lsq", "mcmc")
MOST_BREAKS = 120  # one for each year of age


@dataclass(frozen=True)
class Settings:
    model: str = "constant"
    breaks: tuple[float, ...] = (15.0,)  # of the piecewise model
    method: str = "mle"
    maternal: float = 0.0
    seroreversion: bool = False
    life_expectancy: float = 60.0
    observation: Observation = field(default_factory=Observation)
    ess: int = 400

    def __post_init__(self) -> None:
        require_choice("model", self.model, (*HAZARDS, "all"))
        require_choice("method", self.method, METHODS)
        if not len(self.breaks) or not all(a < b for a, b in pairwise([0, *self.breaks, MAX_AGE])):
            raise InputError(
                f"--breaks must be rising ages between 0 and {MAX_AGE} years, such as 5,15. "
                "Leave out birth and the oldest age."
            )
        if len(self.breaks) > MOST_BREAKS:
            raise InputError(f"--breaks has {len(self.breaks):,} ages. The most is {MOST_BREAKS}.")
        if len({f"{age:g}" for age in self.breaks}) < len(self.breaks):
            raise InputError("--breaks has ages too close together to tell apart.")
        require_maternal(self.maternal)
        if not self.maternal < self.life_expectancy <= MAX_AGE:
            raise InputError(
                f"--life-expectancy is {self.life_expectancy:g}. Give years, such as 60."
            )
        require_ess(self.ess)
