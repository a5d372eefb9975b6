"""Geometric mean titres, and the distribution of the titres."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.prevalence.bands import band_name
from analysis.fits.prevalence.direct import geometric_mean
from analysis.fits.prevalence.sera import Sera
from analysis.fits.quantities import Quantity
from analysis.fits.rows import take
from analysis.inputs.surveys import Titres
from analysis.words import ages

MEAN = "geometric_mean_titre"
MOST_BINS = 30
DILUTIONS = 15  # distinct titres: with no more, they are taken as twofold dilutions
MUCH_CENSORED, MUCH_WORDED = 0.2, 0.02  # shares of the results
METHOD = (
    "Geometric mean titres include equivocal results, and are not standardised by age. A titre "
    "below a limit, such as <8, counts as half that limit, and one above a limit as the limit. A "
    "titre of 0 or less counts as half the least positive one."
)
NO_LOGARITHM = "There are no geometric means, since these values seem to be logarithms already."


def values_of(titres: Titres) -> Array:
    """The titres, with a positive number standing in for each that is censored or 0."""
    values = np.where(titres.censored < 0, titres.titre / 2, titres.titre)
    return np.where(values > 0, values, values[values > 0].min() / 2)


@dataclass(frozen=True, eq=False)
class TitreSummary:
    """Of one survey of one group. ``titres`` has only the rows that lie in a band."""

    sera: Sera
    titres: Titres
    values: Array  # (rows,), from ``values_of``
    design_effect: float  # as the user stated it

    @cached_property
    def _weight(self) -> Array:
        """Of all the people in each row."""
        if design := self.titres.design:
            return np.bincount(design.row, design.weight * design.counts[:, 0], len(self.values))
        return self.titres.people

    def _mean(self, name: str, label: str, bands: Sequence[int]) -> tuple[Quantity, dict[str, Any]]:
        rows, survey = np.isin(self.sera.bands(self.titres), bands), self.sera.survey
        own = take(self.titres, rows)
        unmeasured = np.average((own.censored != 0) | (own.titre <= 0), weights=self._weight[rows])
        # Equivocal titres may be missing from the survey, so this is a lower bound.
        tested = survey.tested[np.isin(self.sera.bands(survey), bands)].sum()
        worded = 1 - own.people.sum() / max(tested, 1)
        caveats = [
            f"It is rough, since {unmeasured:.0%} of the titres lie beyond the assay's range."
            * bool(unmeasured > MUCH_CENSORED),
            f"It may be biased, since it leaves out the {worded:.0%} of results that are words."
            * bool(worded > MUCH_WORDED),
        ]
        found = geometric_mean(self.values[rows], own.people, own.design, self.design_effect)
        cells = dict(zip(("estimate", "lower", "upper"), found, strict=True))
        return Quantity(name, label, caveat=" ".join(filter(None, caveats))), cells

    def means(self) -> Iterator[tuple[Quantity, dict[str, Any]]]:
        band, label = self.sera.bands(self.titres), "Geometric mean titre"
        yield self._mean(MEAN, label, range(len(self.sera.edges) - 1))
        for index, span in enumerate(pairwise(self.sera.edges)):
            if (band == index).any():
                name = f"{MEAN}[{band_name(*span)}]"
                yield self._mean(name, f"{label} at {ages(*span)}", [index])

    def distribution(self, year: float) -> pd.DataFrame:
        """Weighted shares in bins that are even on the log scale. The cut-off is an edge."""
        assert self.sera.cutoff
        low, high = self.sera.cutoff
        doublings = np.log2(self.values / high)
        finest = 1 if len(np.unique(self.values)) <= DILUTIONS else 0.25
        step = 2.0 ** np.ceil(np.log2(max(np.ptp(doublings) / MOST_BINS, finest)))
        bins = np.floor(doublings / step + 1e-9).astype(int)
        edges, bins = high * 2 ** (step * np.arange(bins.min(), bins.max() + 2)), bins - bins.min()
        columns = {
            "survey_year": year,
            "titre_min": edges[:-1],
            "titre_max": edges[1:],
            "n": np.bincount(bins, self.titres.people).astype(int),
            "share": np.bincount(bins, self._weight) / self._weight.sum(),
            "equivocal_from": low,
            "positive_from": high,
        }
        return pd.DataFrame(columns)
