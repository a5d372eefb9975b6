"""Age bands that split no row of a survey."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.fits.immunity import ROUNDING, cuts
from analysis.inputs.surveys import Prevalence
from analysis.words import ages, some_of

MOST_CHOSEN = 10  # bands, where the user gives none
ENOUGH_SERA = 20  # in a chosen band, on average over the groups and years
# Round edges in years, from the finest set to the coarsest.
_LADDERS = (
    (0.25, 0.5, 0.75, 1, 1.5, *range(2, 121)),
    range(1, 121),
    (1, 2, *range(5, 121, 5)),
    (1, 5, 10, 15, *range(20, 121, 10)),
    (5, 15, 30, 45, 60, 75, 90),
)


def band_name(low: float, high: float) -> str:
    """As it stands in the name of a parameter: ``6-12``."""
    return f"{low:g}-{high:g}"


def placed(age_min: Array, age_max: Array, blurred: bool) -> tuple[Array, Array]:
    """The ages by which rows are put in bands: their middles, if ages are known only roughly."""
    return ((age_min + age_max) / 2,) * 2 if blurred else (age_min, age_max)


def band_of(age_min: Array, age_max: Array, edges: Sequence[float]) -> Array:
    """The index of each row's band, or -1 outside them all. No row may straddle an edge."""
    band = np.searchsorted(edges, (age_min + age_max) / 2 + ROUNDING) - 1
    return np.where(band < len(edges) - 1, band, -1)


@dataclass(frozen=True, eq=False)
class Ages:
    """The distinct ages of all groups together, so that every group gets the same bands."""

    low: Array
    high: Array
    people: Array
    surveys: int  # groups and years
    blurred: bool  # ages are known to within a year, and so overlap: they come from birth years

    @classmethod
    def of(cls, surveys: Iterable[Prevalence]) -> Self:
        every = list(surveys)
        low, high, tested = (
            np.concatenate([getattr(survey, name) for survey in every])
            for name in ("age_min", "age_max", "tested")
        )
        people = pd.Series(tested).groupby([low, high]).sum()
        low, high = (people.index.get_level_values(level).to_numpy() for level in (0, 1))
        overlap = (low[1:] < high[:-1]).any()
        blurred = bool(overlap and ((high - low == 2) | ((low == 0) & (high == 1))).all())
        count = sum(1 if x.survey_year is None else len(set(x.survey_year)) for x in every)
        return cls(*placed(low, high, blurred), people.to_numpy(), count, blurred)

    def straddling(self, edge: float) -> Array:
        return (self.low < edge - ROUNDING) & (self.high > edge + ROUNDING)

    def _ends(self) -> tuple[float, float]:
        """Exact ages get round ends, and groups of ages keep their own."""
        exact, unit = self.low == self.high, 0.25 if self.high.max() < 2 else 1
        low = np.where(exact, np.floor(self.low / unit) * unit, self.low)
        high = np.where(exact, (np.floor(self.high / unit) + 1) * unit, self.high)
        return float(low.min()), float(high.max())

    def _candidates(self) -> list[float]:
        first, last = self._ends()

        def clean(edges: Iterable[float]) -> list[float]:
            inner = (x for x in edges if cuts(np.array(x), first, last))
            return [float(x) for x in inner if not self.straddling(x).any()]

        grouped = (self.high > self.low).all() and len(self.low) < 1000
        own = clean(np.unique(self.low)) if grouped else []
        if grouped and len(own) < MOST_CHOSEN:
            return [first, *own, last]
        inner = next(x for x in map(clean, _LADDERS) if len(x) < MOST_CHOSEN)
        if len(inner) < 2 and own:  # groups of ages whose ends are not round
            inner = own[:: len(own) // MOST_CHOSEN + 1]
        return [first, *inner, last]

    def choose(self) -> tuple[float, ...]:
        """The table's own groups if they are few, or else round bands. Thin bands are joined."""
        edges = self._candidates()
        sera = list(np.bincount(band_of(self.low, self.high, edges), self.people, len(edges) - 1))
        enough = min(ENOUGH_SERA * self.surveys, max(self.people.sum() / 6, ENOUGH_SERA / 2))
        while len(sera) > 1 and min(sera) < enough:
            thin = int(np.argmin(sera))
            padded = [np.inf, *sera, np.inf]
            left = thin - 1 if padded[thin] <= padded[thin + 2] else thin  # the thinner neighbour
            sera[left : left + 2] = [sera[left] + sera[left + 1]]
            del edges[left + 1]
        return tuple(edges)

    def check(self, edges: Sequence[float]) -> None:
        """Refuse an edge inside a row, since nobody knows on which side the row's people are."""
        if split := [edge for edge in edges if self.straddling(edge).any()]:
            row = self.straddling(split[0]).argmax()
            raise InputError(
                f"--age-bands has {some_of(f'{edge:g}' for edge in split)}, which would split rows "
                f"of the table, such as that for ages {ages(self.low[row], self.high[row])}. Give "
                f"edges between the rows, such as {','.join(f'{x:.10g}' for x in self.choose())}, "
                "or leave the option out."
            )
        if (band_of(self.low, self.high, edges) < 0).all():
            first, last = self._ends()
            raise InputError(
                f"--age-bands holds none of the sera, whose ages are {ages(first, last)}. "
                "Give the edges in years."
            )
