"""The options of ``serofit seir``."""

import math
from dataclasses import dataclass

from analysis.errors import InputError, require_choice

METHODS = ("lsq", "poisson")


@dataclass(frozen=True)
class Settings:
    population: float
    latent_days: float
    infectious_days: float
    method: str = "lsq"
    initial_infectious: float = 1.0

    def __post_init__(self) -> None:
        require_choice("method", self.method, METHODS)
        for name in ("population", "latent_days", "infectious_days", "initial_infectious"):
            if not 0 < (value := getattr(self, name)) < math.inf:
                flag = name.replace("_", "-")
                raise InputError(f"--{flag} is {value:g}. Give a number above 0.")
        if self.initial_infectious >= self.population:
            raise InputError(
                f"--population is {self.population:g}. It must be more than the "
                f"{self.initial_infectious:g} infectious at the start (--initial-infectious)."
            )
