"""Fit several models of the same data, select one, and weigh them for an average."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from analysis.fits.engine.model import Model
from analysis.fits.engine.solution import Method, Solution
from analysis.seeds import derive_seed

S = TypeVar("S", bound=Solution)


@dataclass(frozen=True, eq=False)
class Comparison(Generic[S]):
    """Mappings are by model."""

    solutions: Mapping[str, S]
    selected: S
    criterion: str  # as a sentence names it
    tied: tuple[str, ...] = ()  # other models that the data cannot tell from the selected one
    weights: Mapping[str, float] | None = None  # posterior probabilities, if models are averaged
    cells: Mapping[str, Mapping[str, float]] | None = None  # further cells of MODELS


class Selection(Protocol):
    def __call__(self, solutions: Mapping[str, S], criterion: str) -> Comparison[S]: ...


def selecting(chosen: S, solutions: Mapping[str, S], criterion: str) -> Comparison[S]:
    """Select one model, and find those that tie with it."""
    others = (each for each in solutions.values() if each is not chosen and each.converged)
    tied = tuple(each.name for each in others if each.ties(chosen))
    return Comparison(solutions, chosen, criterion, tied)


def best_score(solutions: Mapping[str, S], criterion: str) -> Comparison[S]:
    """Select the converged model with the best score."""
    best = min(solutions.values(), key=lambda each: (not each.converged, each.score))
    return selecting(best, solutions, criterion)


def compare_models(
    models: Sequence[Model],
    method: Method[S] | Mapping[str, Method[S]],
    seed: int,
    select: Selection = best_score,
) -> Comparison[S]:
    """Fit each model by ``method``, or by its own. No model's numbers depend on the others."""
    methods = method if isinstance(method, Mapping) else {each.name: method for each in models}
    solutions = {
        each.name: methods[each.name].solve(each, derive_seed(seed, each.name)) for each in models
    }
    return select(solutions, methods[models[0].name].criterion)
