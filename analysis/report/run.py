"""One run of a command: what went in, and what came out."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from analysis.fits.groups import Fits
from analysis.fits.ranking import rank_groups
from analysis.fits.result import Fit, Overview
from analysis.inputs.surveys import ALL, Dataset
from analysis.words import some_of


@dataclass(frozen=True, eq=False)
class Run:
    command: str
    title: str  # of its report
    settings: Mapping[str, Any]  # every option that can change a number
    seed: int
    inputs: Mapping[str, Dataset[Any]]  # by role, such as "serology"
    fits: Fits
    boundaries: Any = None  # an inputs.boundaries.Boundaries
    cautions: tuple[str, ...] = ()  # warnings about the run as a whole
    overview: Overview = field(default_factory=Overview)

    @property
    def synthetic(self) -> bool:
        return any(dataset.synthetic for dataset in self.inputs.values())

    @property
    def grouped(self) -> bool:
        return [*self.fits.groups, *self.fits.failed] != [ALL]

    def name_of(self, group: str) -> str:
        """A group as tables name it, so that a doubtful row cannot be read without its flag."""
        doubt = "" if self.fits.groups[group].models["converged"].all() else " (not converged)"
        return (group if self.grouped else "Everyone") + doubt

    @cached_property
    def ranking(self) -> pd.DataFrame | None:
        """Groups from the most to the least susceptible, where the model estimates that."""
        fits = self.fits.groups.items()
        draws = {name: x for name, fit in fits if (x := fit.susceptible_share) is not None}
        stated = {name: fit.susceptible_interval for name, fit in fits if fit.susceptible_interval}
        joint = any(fit.pooled for _, fit in fits)
        return rank_groups(draws, stated, joint=joint) if draws else None

    def ranked_tables(self, table: str) -> dict[str, pd.DataFrame]:
        """That table of each group that has it, the most susceptible group first."""
        names = [] if self.ranking is None else self.ranking["group"]
        fits = {name: self.fits.groups[name] for name in names}
        return {name: fit.tables[table] for name, fit in fits.items() if table in fit.tables}

    def _by_text(self, pick: Callable[[Fit], Iterable[str]]) -> dict[str, list[str]]:
        groups = defaultdict(list)
        for name, fit in self.fits.groups.items():
            for text in dict.fromkeys(pick(fit)):
                groups[text].append(name)
        return groups

    def shared_notes(self) -> list[str]:
        """The notes that hold for every group."""
        notes = self._by_text(lambda fit: fit.notes)
        return [text for text, names in notes.items() if len(names) == len(self.fits.groups)]

    def warnings(self) -> list[str]:
        """Every warning, each once, with the groups or the file that it is about."""
        lines = [f"{name} was not fitted. {why}" for name, why in self.fits.failed.items()]
        for read in filter(None, (*self.inputs.values(), self.boundaries)):
            lines += [f"{read.name}: {text}" for text in read.warnings]
        lines += self.cautions
        for text, names in self._by_text(lambda fit: fit.warnings).items():
            everywhere = len(names) == len(self.fits.groups) and not self.fits.failed
            lines.append(text if everywhere else f"{some_of(names)}: {text}")
        return lines
