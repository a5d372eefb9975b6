"""The seroprevalence of one survey of one group: in each age band, and overall."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.fits.observed import Binomial
from analysis.fits.prevalence.direct import standardised_share
from analysis.fits.prevalence.sera import Sera, weighted_by_band
from analysis.inference.design import Share
from analysis.words import ages, percent, some_of

DRAWS = 4000
AGE_MIX = 0.03  # how far the ages of a sample may move its overall share without a warning
BY_WEIGHTS_ALONE = (
    "These sera cannot show the effect of the survey design, since their results are all alike or "
    "they are from one cluster. The interval allows for the weights alone."
)


@dataclass(frozen=True, eq=False)
class Shares:
    """``data`` has only the rows that lie in a band. Shares are before any correction."""

    sera: Sera
    data: Binomial
    year: float  # NaN where the table has none

    @cached_property
    def band(self) -> Array:
        return self.sera.bands(self.data.survey)

    @cached_property
    def by_band(self) -> list[Share | None]:
        masks = (self.band == band for band in range(len(self.sera.edges) - 1))
        return [self.data.direct(rows) if rows.any() else None for rows in masks]

    @cached_property
    def _empty(self) -> str:
        """The bands that have no sera, in words."""
        pairs = zip(pairwise(self.sera.edges), self.by_band, strict=True)
        return some_of(ages(*band) for band, share in pairs if share is None)

    @cached_property
    def population(self) -> Array | None:
        """The people in each band, if the overall share can be standardised to them."""
        people = self.sera.population
        return None if self._empty or people is None or not people.any() else people

    @cached_property
    def overall(self) -> Share:
        if self.population is None:
            return self.data.direct(self.band >= 0)
        stated = self.data.test.design_effect
        return standardised_share(self.data.survey, self.band, self.population, stated)

    def corrected(self, share: Share | None) -> dict[str, float]:
        """The estimate and its limits, after allowing for test error."""
        values = np.array([share.estimate, *share.interval()] if share else [np.nan] * 3)
        found = self.data.test.immune_share(values).tolist()
        return dict(zip(("estimate", "lower", "upper"), found, strict=True))

    def rows(self) -> Iterator[tuple[dict[str, Any], Share | None]]:
        """The rows of ``prevalence.csv``, with their shares. The last is for all the bands."""
        edges, survey = self.sera.edges, self.data.survey
        spans = [*pairwise(edges), (edges[0], edges[-1])]
        for index, share in enumerate([*self.by_band, self.overall]):
            overall = index == len(self.by_band)
            own = (self.band == index) | overall
            cells = {
                "survey_year": self.year,
                "age_min": spans[index][0],
                "age_max": spans[index][1],
                "overall": overall,
                "n": int(survey.tested[own].sum()),
                "positive": int(survey.positive[own].sum()),
                **self.corrected(share),
                "design_effect": share.design_effect if share else np.nan,
            }
            yield cells, share

    def seronegative_draws(self, rng: np.random.Generator) -> Array:
        """From the mid-p confidence distribution of the overall share, for ranking the groups."""
        size, share = self.overall.effective_size, self.overall.estimate
        extra = rng.integers(0, 2, DRAWS)
        yes, no = size * share + extra, size * (1 - share) + 1 - extra
        return 1 - self.data.test.immune_share(
            rng.beta(np.maximum(yes, 1e-9), np.maximum(no, 1e-9))
        )

    def caveat(self) -> str:
        """Why the overall share is not the one that was asked for, or is not for all the bands."""
        if self._empty:
            left = ", and is not standardised to the population" * self.sera.standard
            return f"It leaves out ages {self._empty}, which have no sera{left}."
        if self.sera.standard and self.population is None:
            return (
                "It is not standardised, since the population table cannot count this group's "
                "people in each of the age bands."
            )
        return ""

    def warnings(self) -> Iterator[str]:
        when, test = f"In {self.year:.0f}, t" if self.year > 0 else "T", self.data.test
        if caveat := self.caveat():
            yield f"{when}he overall share{caveat.removeprefix('It')}"
        elif not self.sera.standard:
            shares = np.array([share.estimate for share in self.by_band if share])
            own = weighted_by_band(self.data.survey, self.band, len(shares))
            crude, alike = (np.average(shares, weights=x) for x in (own, self.sera.pooled))
            if abs(crude - alike) > max(AGE_MIX, self.overall.standard_error):
                yield (
                    f"{when}he ages in this sample differ from those of the others: "
                    f"{percent(crude)} tested positive, but {percent(alike)} would with the ages "
                    "of all the sera. Compare the age bands, or standardise with --population."
                )
        beyond = [
            ages(cells["age_min"], cells["age_max"])
            for cells, share in self.rows()
            if share and not _is_possible(share, 1 - test.specificity, test.sensitivity)
        ]
        if beyond:
            yield (
                f"{when}he share that tested positive at ages {some_of(dict.fromkeys(beyond))} is "
                "beyond what the stated sensitivity and specificity allow, so the corrected share "
                "is 0 or 100%, with an interval of no width. Check those two values."
            )


def _is_possible(share: Share, least: float, most: float) -> bool:
    lower, upper = share.interval()
    return lower < most and upper > least
