"""The options of an age-time fit, and its priors."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from analysis.errors import InputError, require_ess
from analysis.inference.priors import Exponential, Prior, parse_priors
from analysis.inputs.limits import MAX_AGE
from analysis.models.observation import Observation

MOST_GROUPS = 12
LEVEL, FREQUENCY, BASELINE = Exponential(1 / 10), Exponential(1 / 0.8), Exponential(1.0)


@dataclass(frozen=True)
class PseudoMarginal:
    """A run of Algorithm 2 on an estimated likelihood. The defaults are the paper's."""

    draws: int = 250  # M: times and ages drawn for each person
    temperatures: int = 5
    iterations: int = 500_000  # with the burn-in
    burn_in: int = 50_000
    replicas: int = 2  # the paper has one, but R-hat needs two
    smooth_edges: bool = True


@dataclass(frozen=True)
class Settings:
    breaks: tuple[float, ...] = (1, 3, 7, 15, 20)
    holdout: int | None = None
    priors: Mapping[str, Any] | None = None  # a priors file, loaded
    observation: Observation = field(default_factory=Observation)
    ess: int = 400
    pseudo_marginal: PseudoMarginal | None = None  # in place of quadrature and the fast samplers

    def __post_init__(self) -> None:
        try:
            breaks = () if isinstance(self.breaks, str) else tuple(map(float, self.breaks))
        except (TypeError, ValueError):
            breaks = ()
        object.__setattr__(self, "breaks", breaks)
        rising = all(low < high for low, high in pairwise(breaks))
        if len(breaks) < 2 or not rising:
            raise InputError(
                "--breaks needs two or more rising ages in years, from the start of the youngest "
                "group to the end of the oldest, such as 1,3,7,15,20."
            )
        if breaks[0] < 0 or breaks[-1] > MAX_AGE:
            raise InputError(f"--breaks must lie between 0 and {MAX_AGE} years.")
        if len(breaks) - 1 > MOST_GROUPS:
            raise InputError(f"--breaks makes too many age groups: the most is {MOST_GROUPS}.")
        if len(set(self.groups)) < len(self.groups):
            raise InputError("--breaks has ages too close together to tell apart.")
        if self.holdout is not None and self.holdout not in range(1, 10_000):
            raise InputError(f"--holdout is {self.holdout}. Give a calendar year, such as 2004.")
        require_ess(self.ess)
        self.parameter_priors()

    @property
    def groups(self) -> list[str]:
        """The age groups as they appear in parameter names, such as ``[1-3]``."""
        return [f"[{low:g}-{high:g}]" for low, high in pairwise(self.breaks)]

    def parameter_priors(self) -> dict[str, Prior]:
        """In order: each level, the baseline, and ``angular_frequency`` or ``cycle_years``."""
        entries = {} if self.priors is None else self.priors
        levels = [f"level{group}" for group in self.groups]
        defaults = dict.fromkeys(["level", *levels], LEVEL) | {"baseline": BASELINE}
        defaults |= dict.fromkeys(["angular_frequency", "cycle_years"], FREQUENCY)
        given = parse_priors(entries, defaults)
        if "cycle_years" in entries and "angular_frequency" in entries:
            raise InputError("--priors: give cycle_years or angular_frequency, not both.")
        pace = "cycle_years" if "cycle_years" in entries else "angular_frequency"
        priors = {name: given[name if name in entries else "level"] for name in levels}
        return priors | {name: given[name] for name in ("baseline", pace)}
