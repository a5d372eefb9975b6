"""Select between a simple model and a richer one by their Bayes factor, and average over both."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import expit

from analysis.arrays import Array
from analysis.fits.engine.comparison import Comparison
from analysis.fits.engine.sampled import Sampled, with_error
from analysis.inference.evidence import Estimate


def log_bayes_factor(solutions: Mapping[str, Sampled], simple: str) -> Estimate | None:
    """Of the ``simple`` model over the other one, or None if only one was fitted."""
    if len(solutions) == 1:
        return None
    (other,) = (each.evidence for name, each in solutions.items() if name != simple)
    own = solutions[simple].evidence
    assert own and other, "Both models must be scored by their evidence"
    return Estimate(own.value - other.value, math.hypot(own.error, other.error))


@dataclass(frozen=True)
class BayesFactor:
    """Select the ``simple`` model, unless the other's Bayes factor is over ``threshold``."""

    simple: str
    threshold: float
    average: bool = False  # also weigh the models by their probability, from equal prior ones

    def __call__(self, solutions: Mapping[str, Any], criterion: str) -> Comparison[Any]:
        log_bf = log_bayes_factor(solutions, self.simple)
        if log_bf is None:
            (selected,), weights = solutions, dict.fromkeys(solutions, 1.0)
        else:
            (other,) = set(solutions) - {self.simple}
            selected = other if -log_bf.value > math.log(self.threshold) else self.simple
            weights = {self.simple: float(expit(log_bf.value)), other: float(expit(-log_bf.value))}
        ratio = with_error("log_bf_constant", log_bf)
        cells = {name: ratio | {"probability": weights[name]} for name in solutions}
        averaged = weights if self.average and log_bf is not None else None
        return Comparison(solutions, solutions[selected], criterion, (), averaged, cells)


def reported_draws(
    comparison: Comparison[Sampled],
    draw: Callable[[Sampled, int], Array],
    count: int | None = None,
) -> Array:
    """Draws of the reported model: the selected one, or each in proportion to its weight.

    ``draw(solution, count)`` gives that many of one model's. By default there are as many as can
    be had.
    """
    weights = comparison.weights or {comparison.selected.name: 1.0}
    solutions = [comparison.solutions[name] for name in weights]
    # No model may run short of draws, or the proportions would be wrong.
    total = min(count or math.inf, *(each.size for each in solutions))
    counts = np.diff(np.rint(total * np.cumsum([0, *weights.values()]))).astype(int)
    return np.concatenate([draw(each, n) for each, n in zip(solutions, counts, strict=True) if n])


def averaged_draws(comparison: Comparison[Sampled], name: str) -> Array:
    """One quantity's draws under the reported model, (draws,)."""
    return reported_draws(comparison, lambda each, count: each.posterior.pick(count)[name])
