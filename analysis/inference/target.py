"""What a sampler is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array

LogDensity = Callable[[Array], Array]  # (points, dimensions) -> (points,)


@dataclass(frozen=True)
class Target:
    """A posterior on an unbounded scale."""

    log_likelihood: LogDensity
    log_prior: LogDensity  # normalised, with the Jacobian, so that evidences are right
    draw_prior: Callable[[np.random.Generator, int], Array]  # -> (points, dimensions)
    # (points, dimensions) -> {name: (points,)}: what is reported, and so what must converge
    quantities: Callable[[Array], dict[str, Array]]


@dataclass(frozen=True, eq=False)
class Posterior:
    """Draws after warm-up, with their diagnostics."""

    points: Array  # (chains, draws, dimensions), on the unbounded scale
    draws: dict[str, Array]  # the target's quantities, each (chains, draws)
    rhat: dict[str, float]  # rank-normalised, between independent ensembles or replicas
    ess: dict[str, float]  # bulk
    converged: bool
    sampler: str  # "emcee" or "tempering"
