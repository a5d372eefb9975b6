"""The options of ``serofit coverage``."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real

from analysis.errors import InputError, require_choice
from analysis.fits.coverage.likelihood import SMOOTH
from analysis.models.observation import Observation

WITHOUT_WANING = ("saturated", *SMOOTH)
MODELS = ("all", *WITHOUT_WANING, "waning")


@dataclass(frozen=True)
class Settings:
    model: str = "all"
    fix: Mapping[str, float] = field(default_factory=dict)  # as {"waning[mumps]": 0.035}
    observation: Observation = field(default_factory=Observation)

    def __post_init__(self) -> None:
        require_choice("model", self.model, MODELS)
        fix: dict[str, float] = {}
        for given, value in self.fix.items():
            name = "".join(str(given).lower().split())
            if not isinstance(value, Real) or not 0 <= float(value) <= 1:
                raise InputError(
                    f"--fix {given} is {value!r}. Give a share from 0 to 1, such as 0.95 for 95%."
                )
            if name in fix:
                raise InputError(f"--fix names {name} twice. Give it once.")
            if name.startswith("exposure[") and self.model != "saturated":
                raise InputError(
                    f"--fix {given} needs --model saturated: no other model has that parameter."
                )
            fix[name] = float(value)
        object.__setattr__(self, "fix", fix)
