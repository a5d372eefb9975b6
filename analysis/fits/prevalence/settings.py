"""The options of ``serofit prevalence``."""

from dataclasses import dataclass, field

from analysis.fits.immunity import require_bands, require_target
from analysis.models.observation import Observation


@dataclass(frozen=True)
class Settings:
    age_bands: tuple[float, ...] | None = None  # break points in years; None chooses them
    target: float = 0.95  # the share that should be seropositive
    observation: Observation = field(default_factory=Observation)

    def __post_init__(self) -> None:
        require_target(self.target)
        if self.age_bands is not None:
            require_bands(self.age_bands, youngest=0)
