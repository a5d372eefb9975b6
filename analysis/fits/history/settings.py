"""The options of ``serofit history``, and its priors."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from analysis.errors import InputError, require_choice, require_ess, require_maternal
from analysis.inference import nuts
from analysis.inference.priors import (
    Beta,
    Exponential,
    LogNormal,
    Normal,
    Prior,
    Uniform,
    parse_priors,
)
from analysis.models.observation import Observation

MODELS = ("constant", "change", "outbreak", "walk")
MOST_OUTBREAKS = 3
RATE = LogNormal(0.01, 2.5)  # per year: 95% lies between 0.00007 and 1.3
RATES = ("foi", "foi_before", "foi_after", "foi_background", "foi_mean")


def outbreak_names(stem: str, count: int) -> list[str]:
    return [f"outbreak_{stem}[{index + 1}]" for index in range(count)]


@dataclass(frozen=True)
class Settings:
    model: str = "all"
    outbreaks: int = 1
    seroreversion: bool = False
    maternal: float = 0.0
    priors: Mapping[str, Any] | None = None  # the content of a priors file
    observation: Observation = field(default_factory=Observation)
    ess: int = 400

    def __post_init__(self) -> None:
        require_choice("model", self.model, ("all", *MODELS))
        if not 1 <= self.outbreaks <= MOST_OUTBREAKS:
            raise InputError(f"--outbreaks is {self.outbreaks}. Give 1 to {MOST_OUTBREAKS}.")
        if self.outbreaks > 1 and self.model not in ("all", "outbreak"):
            raise InputError(f"The {self.model} model has no outbreaks. Add --model outbreak.")
        require_maternal(self.maternal)
        require_ess(self.ess)
        self._stated()
        if self.model == "walk":
            nuts.require("--model walk")

    @property
    def dates(self) -> list[str]:
        return ["change_year", *outbreak_names("year", self.outbreaks)]

    def _defaults(self) -> dict[str, Prior]:
        """Of every parameter but the dates, whose priors depend on the survey."""
        return {
            **dict.fromkeys(RATES, RATE),
            **dict.fromkeys(outbreak_names("attack_rate", self.outbreaks), Beta(1, 1)),
            "walk_sd": Normal(0, 0.5, lower=0),
            **({"seroreversion": LogNormal(0.02, 1.5)} if self.seroreversion else {}),
        }

    def _stated(self) -> dict[str, Prior]:
        # A prior must keep to the range of the family given here: any date, and no negative spread.
        ranges = dict.fromkeys(self.dates, Normal(0, 1)) | {"walk_sd": Exponential(1)}
        parsed = parse_priors(self.priors or {}, self._defaults() | ranges)
        return {name: parsed[name] for name in self.priors or {}}

    def prior(self, name: str, first: float, last: float) -> Prior:
        """A date lies in the years lived, from ``first`` to ``last``, whatever its prior."""
        stated = self._stated().get(name)
        if name not in self.dates:
            return stated or self._defaults()[name]
        if stated is None:
            return Uniform(first, last)
        try:
            return replace(stated, lower=max(stated.lower, first), upper=min(stated.upper, last))
        except InputError:
            raise InputError(
                f"--priors, {name}: the prior lies outside the years in which the people surveyed "
                f"were at risk, {first:.1f} to {last:.1f}. Give calendar years."
            ) from None
