"""Which rows of a survey the model can speak of, and which of them it is fitted to."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.fits.age_time.settings import Settings
from analysis.fits.rows import pool, take
from analysis.inputs.surveys import Prevalence
from analysis.models.lexis import LexisCells
from analysis.models.observation import past_maternal

MOST_EXACT_AGES = 500  # rows; more are pooled by month of age, so that time stays bounded
MUCH_LEFT_OUT = 0.25  # a share of the people that earns a warning


@dataclass(frozen=True, eq=False)
class Rows:
    survey: Prevalence  # the rows within the breaks, held out or not
    years: Array
    held_out: Array
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def first_year(self) -> int:
        """Time is counted from its start."""
        return int(self.years.min())

    @property
    def span(self) -> float:
        """The years from the start of the first fitted survey to the end of the last."""
        return float(np.ptp(self.years[~self.held_out]) + 1)

    def cells(self, chosen: Array | slice = slice(None)) -> LexisCells:
        start = self.years - self.first_year
        return LexisCells(self.survey.age_min[chosen], self.survey.age_max[chosen], start[chosen])

    def training(self) -> tuple[LexisCells, Array, Array]:
        """The cells that are fitted, and their numbers positive and tested."""
        used = ~self.held_out
        return self.cells(used), self.survey.positive[used], self.survey.tested[used]


def _by_month(survey: Prevalence, first: float, last: float) -> Prevalence:
    """Pool exact ages by month of age, within the ages ``first`` to ``last``."""
    low, high = survey.age_min, survey.age_max
    month, exact = np.floor(12 * low), low == high
    low, high = np.where(exact, month / 12, low), np.where(exact, (month + 1) / 12, high)
    places = np.column_stack([np.asarray(survey.survey_year), low, high])
    keys, bins = np.unique(places, axis=0, return_inverse=True)
    return pool(survey, bins.ravel(), np.maximum(keys[:, 1], first), np.minimum(keys[:, 2], last))


def _check_informative(rows: Rows, holdout: int | None) -> None:
    if holdout is not None and not rows.held_out.any():
        years = ", ".join(f"{year:.0f}" for year in np.unique(rows.years))
        raise CannotFitError(f"--holdout {holdout} is not a survey year. The years are {years}.")
    if len(np.unique(rows.years[~rows.held_out])) < 2:
        cause = "The data have one survey year"
        if holdout is not None:
            cause = f"--holdout {holdout} leaves fewer than two survey years"
        raise CannotFitError(
            f"{cause}. One survey cannot tell a change over time from a difference between ages, "
            "so it says nothing about a cycle. Add years, or fit by age alone with "
            "`serofit catalytic --model piecewise`."
        )
    _, positive, tested = rows.training()
    if positive.sum() in (0, tested.sum()):
        result, bound = ("positive", "lower") if positive.any() else ("negative", "upper")
        raise CannotFitError(
            f"Every result is {result}. That gives only the {bound} limit of the force of "
            "infection, and says nothing about a cycle."
        )


def choose_rows(survey: Prevalence, settings: Settings) -> Rows:
    """Keep the rows that lie wholly within the breaks, and count the people in the others.

    The model has no infection below the first break, where a positive result may be the mother's
    antibody, and no level above the last.
    """
    if survey.survey_year is None:
        raise CannotFitError("The age-time model needs a survey_year column, with several years.")
    first, last = settings.breaks[0], settings.breaks[-1]
    young = ~past_maternal(survey.age_min, survey.age_max, first)
    old = ~young & (survey.age_max > last)
    notes = [
        f"Left out: {survey.tested[rows].sum():,.0f} people in rows that reach {where}."
        for rows, where in (
            (young, f"below the first break (age {first:g})"),
            (old, f"above the last break (age {last:g})"),
        )
        if survey.tested[rows].any()
    ]
    kept = ~young & ~old & (survey.tested > 0)
    if not kept.any():
        raise CannotFitError(
            f"No row lies wholly between ages {first:g} and {last:g}. The data cover ages "
            f"{survey.age_min.min():g} to {survey.age_max.max():g}: set --breaks to match."
        )
    warnings = []
    if (lost := 1 - survey.tested[kept].sum() / survey.tested.sum()) > MUCH_LEFT_OUT:
        warnings.append(
            f"{lost:.0%} of the people tested are left out, because their rows are not wholly "
            f"between ages {first:g} and {last:g}. Widen --breaks to use them."
        )

    within = take(survey, kept)
    if (within.age_min == within.age_max).sum() > MOST_EXACT_AGES:
        within = _by_month(within, first, last)
        notes.append("Exact ages are pooled by month of age.")
    years = np.asarray(within.survey_year)
    rows = Rows(within, years, years == settings.holdout, tuple(notes), tuple(warnings))
    _check_informative(rows, settings.holdout)
    return rows
