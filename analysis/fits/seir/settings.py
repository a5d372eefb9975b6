"""The options of ``serofit seir``."""

from dataclasses import dataclass

from analysis.errors import InputError, require_between, require_choice
from analysis.inputs.limits import MAX_COUNT

METHODS = ("lsq", "poisson")
# A quarter of an hour to a century. Shorter periods make the equations too stiff to solve quickly.
PERIOD_DAYS = (0.01, 36_500)
FEWEST_INFECTIOUS = 0.000_001  # any fewer would be lost in the solver's tolerance


@dataclass(frozen=True)
class Settings:
    population: float
    latent_days: float
    infectious_days: float
    method: str = "lsq"
    initial_infectious: float = 1.0

    def __post_init__(self) -> None:
        require_choice("method", self.method, METHODS)
        for name in ("latent_days", "infectious_days"):
            require_between(name, getattr(self, name), *PERIOD_DAYS, "a number of days")
        for name, fewest in (("population", 1), ("initial_infectious", FEWEST_INFECTIOUS)):
            require_between(name, getattr(self, name), fewest, MAX_COUNT, "a number of people")
        if self.initial_infectious >= self.population:
            raise InputError(
                f"--population is {self.population:g}. It must be more than the "
                f"{self.initial_infectious:g} infectious at the start (--initial-infectious)."
            )
