"""What any method makes of one model."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

import numpy as np

from analysis.arrays import Array
from analysis.fits.engine.model import Function, Model
from analysis.fits.predictive import posterior_band
from analysis.fits.quantities import Quantity
from analysis.fits.ties import TIED_AIC

PREDICTIVE_DRAWS = 1000


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution(ABC):
    model: Model
    quantities: Sequence[Quantity]
    estimates: list[dict[str, Any]]  # its rows of ESTIMATES
    measures: dict[str, Any]  # its cells of MODELS
    score: float  # on the scale of -2 log L, so lower is better
    converged: bool
    draws: Mapping[str, Array] = field(default_factory=dict)  # by quantity, (chain, draw)
    warnings: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()  # warnings that matter only if this model is selected

    @property
    def name(self) -> str:
        return self.model.name

    @abstractmethod
    def band(self, function: Function) -> Array:
        """The estimate and the 95% limits, (3, ...), of a function of the parameters."""

    @abstractmethod
    def plausible(self, function: Function, rng: np.random.Generator) -> Array:
        """Values of a function that vary as its uncertainty does: (PREDICTIVE_DRAWS, ...)."""

    def fitted_band(self, function: Function, plausible: Array) -> Array:
        """The band of a fitted share, whose ``plausible`` values are already at hand."""
        return posterior_band(plausible)

    def ties(self, best: "Solution") -> bool:
        """Whether the data cannot tell this model from the one with the best score."""
        return self.score < best.score + TIED_AIC

    def against(self, best: "Solution") -> dict[str, float]:
        """Further cells of MODELS, which compare this model with the selected one."""
        return {}


Solved = TypeVar("Solved", bound=Solution, covariant=True)


class Method(Protocol[Solved]):
    """A way to fit one model: see ``optimised`` and ``sampled``."""

    @property
    def criterion(self) -> str:
        """What its score is called in a sentence."""

    def solve(self, model: Model, seed: int) -> Solved: ...
