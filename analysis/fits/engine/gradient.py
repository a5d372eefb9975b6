"""NUTS as a sampler of the engine, for a model with too many parameters for Metropolis chains.

Give it to ``Sampling(sampler=no_u_turn)``. It needs the extra ``nuts``.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from analysis.fits.engine.model import Model
from analysis.inference.diagnostics import Limits
from analysis.inference.nuts import Density, Tuning, sample_nuts
from analysis.inference.target import Posterior

LEAST_SIZE = 128


class Differentiable(ABC):
    """What a model adds so that NUTS can sample it. Each of its ``starts`` begins a chain."""

    tuning = Tuning()

    @abstractmethod
    def traced(self) -> tuple[Callable[[Any, Any], Any], Any]:
        """The log posterior of one point and the data, and those data: see ``nuts.Density``."""


def padded_size(rows: int) -> int:
    """The size to pad data to, so that groups of like size share one compiled program.

    It depends on the group's own rows alone, and so do its draws.
    """
    size = LEAST_SIZE
    while size < rows:
        size *= 2 if size > LEAST_SIZE else 4
    return size


def no_u_turn(model: Model, seed: int, limits: Limits) -> Posterior:
    assert isinstance(model, Differentiable)
    density = Density(*model.traced(), model.target().quantities)
    return sample_nuts(density, model.starting_points, seed, limits, model.tuning)
