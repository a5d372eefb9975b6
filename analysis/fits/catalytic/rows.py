"""The rows of a survey that a catalytic fit uses, and the surveys that it refuses."""

from dataclasses import replace

import numpy as np

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.fits.catalytic.settings import Settings
from analysis.fits.observed import Binomial
from analysis.fits.rows import pool, take
from analysis.inputs.surveys import Prevalence
from analysis.models.observation import Observation, past_maternal

MOST_AGES = 1000  # beyond this, ages that are days apart are pooled
NARROW = 0.05  # years


def _pooled(survey: Prevalence, narrow: Array) -> Prevalence:
    """Pool the ``narrow`` rows at their mean ages, in bins that are finest among the young."""
    ages = (survey.age_min + survey.age_max) / 2
    steps = np.ceil(MOST_AGES * np.sqrt(ages / ages[narrow].max()))
    _, first, bins = np.unique(
        np.where(narrow, steps, -1 - np.arange(len(ages))), return_index=True, return_inverse=True
    )
    mean = np.bincount(bins, ages * survey.tested) / np.bincount(bins, survey.tested)
    low, high = (np.where(narrow[first], mean, x[first]) for x in (survey.age_min, survey.age_max))
    return take(pool(survey, bins, low, high), np.argsort(low, kind="stable"))


def _require_an_answer(sera: Binomial) -> None:
    positive, tested, test = sera.survey.positive.sum(), sera.survey.tested.sum(), sera.test
    share = round(sera.direct(sera.survey.tested > 0).estimate, 12)
    too_high = "The force of infection is too high to measure at these ages"
    too_low = "There is no sign of infection, so no force of infection can be estimated"
    if positive == tested:
        raise CannotFitError(
            f"All {tested:,} people are positive. {too_high}: sample younger children."
        )
    if positive == 0:
        raise CannotFitError(f"All {tested:,} people are negative. {too_low}.")
    if share >= test.sensitivity:
        raise CannotFitError(
            f"{share:.1%} are positive, and with --sensitivity {test.sensitivity:g} no more would "
            f"be if everyone had been infected. {too_high}, or the sensitivity is higher."
        )
    if share <= round(1 - test.specificity, 12):
        raise CannotFitError(
            f"{share:.1%} are positive, which false positives alone explain with --specificity "
            f"{test.specificity:g}. {too_low}. Check the specificity."
        )


def rows_at_risk(
    survey: Prevalence, maternal: float, test: Observation, least_squares: bool = False
) -> tuple[Prevalence, tuple[str, ...]]:
    """The rows past maternal antibody, with a note on the others, or else CannotFitError."""
    notes = []
    past = past_maternal(survey.age_min, survey.age_max, maternal)
    at_risk = survey.age_max > maternal
    used = at_risk if least_squares else past
    if not used.any():
        raise CannotFitError(
            f"No age group lies wholly above {maternal:g} years (--maternal), "
            "so nobody is known to have been at risk."
        )
    _require_an_answer(Binomial(survey, test).take(used))
    if not past.all():
        rows = (
            f"{np.sum(~past):,} row(s) of {survey.tested[~past].sum():,} people, "
            f"{survey.positive[~past].sum():,} of them positive, that include ages of "
            f"{maternal:g} years or less"
        )
        if least_squares:
            notes.append(f"Least squares keeps {rows}, at which the model has nobody infected.")
        else:
            notes.append(f"Left out: {rows}, at which antibody may be the mother's.")
            survey = take(survey, past)
    return survey, tuple(notes)


def usable_rows(survey: Prevalence, settings: Settings) -> tuple[Prevalence, tuple[str, ...]]:
    """The rows to fit, and a note on each change. Raises CannotFitError if they hold no answer."""
    survey, notes = rows_at_risk(
        replace(survey, survey_year=None),
        settings.maternal,
        settings.observation,
        settings.method == "lsq",
    )
    narrow = survey.age_max - survey.age_min < NARROW
    if narrow.sum() > MOST_AGES:
        survey = _pooled(survey, narrow)
        notes += (
            f"{narrow.sum():,} distinct ages were pooled with their nearest neighbours, at their "
            f"mean age, leaving {len(survey.tested):,} rows.",
        )
    return survey, notes
