"""Mean age of infection, R0 and the herd-immunity threshold, where they mean something."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import autograd.numpy as anp
import numpy as np

from analysis.arrays import Array
from analysis.fits.catalytic.problem import Problem

NEARLY_ALL = 0.95  # ever infected; with fewer, a mean age depends on where it is cut off


@dataclass(frozen=True)
class Derived:
    functions: dict[str, Callable[[Array], Array]] = field(default_factory=dict)  # of `values`
    notes: dict[str, str] = field(default_factory=dict)  # also for those that are withheld

    def withheld(self, model: str) -> list[dict[str, Any]]:
        """Rows of the estimates table that hold a reason in place of a number."""
        return [
            {"model": model, "parameter": name, "note": note}
            for name, note in self.notes.items()
            if name not in self.functions
        ]


def _under_constant_foi(problem: Problem, foi: float) -> Derived:
    life, maternal = problem.settings.life_expectancy, problem.settings.maternal
    functions = {
        "mean_age_of_infection": lambda values: maternal + 1 / values[..., 0],
        "r0": lambda values: life * values[..., 0],
        "herd_immunity_threshold": lambda values: 1 - 1 / anp.maximum(life * values[..., 0], 1),
    }
    notes = {
        "mean_age_of_infection": f"{maternal:g} + 1 / foi." if maternal else "1 / foi.",
        "r0": f"foi x a life expectancy of {life:g} years (--life-expectancy).",
        "herd_immunity_threshold": "1 - 1 / R0.",
    }
    if problem.settings.seroreversion:
        del notes["r0"], notes["herd_immunity_threshold"]
    escaping = np.exp(-life * foi)
    if life * foi <= 1:
        reason = (
            f"Not given: {escaping:.0%} would never be infected in a life of {life:g} years, "
            "and the formula needs nearly everyone to be."
        )
        return Derived(notes=dict.fromkeys(notes, reason))
    if escaping > 1 - NEARLY_ALL:
        caution = f" Rough: it takes everyone to be infected, but {escaping:.0%} never are."
        notes = {name: note + caution for name, note in notes.items()}
    return Derived({name: functions[name] for name in notes}, notes)


def derive(problem: Problem, best: Array) -> Derived:
    """What follows from a model whose best fit is at ``best``, (parameters,)."""
    if problem.name == "constant":
        return _under_constant_foi(problem, best[0])
    model, name = problem.model, "mean_age_of_infection"
    oldest = model.hazard.oldest
    infected = 1 - model.never_infected(best, np.array([oldest]))[0]
    if infected < NEARLY_ALL:
        reason = f"Not given: only {infected:.1%} are infected by {oldest:g}, the oldest age seen."
        return Derived(notes={name: reason})
    note = f"Among the {infected:.1%} who are infected by {oldest:g}, the oldest age seen."
    return Derived({name: model.mean_age_of_infection}, {name: note})
