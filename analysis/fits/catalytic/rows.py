"""The rows of a survey that a catalytic fit uses, and the surveys that it refuses."""

import numpy as np

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.fits.catalytic.settings import Settings
from analysis.inputs.surveys import Prevalence
from analysis.models.observation import Observation, past_maternal

MOST_AGES = 1000  # beyond this, ages that are days apart are pooled
NARROW = 0.05  # years


def _pick(survey: Prevalence, rows: Array) -> Prevalence:
    return Prevalence(
        survey.age_min[rows], survey.age_max[rows], survey.positive[rows], survey.tested[rows]
    )


def _pooled(survey: Prevalence, narrow: Array) -> Prevalence:
    """Pool the ``narrow`` rows at their mean ages, in bins that are finest among the young."""
    near, wide = _pick(survey, narrow), _pick(survey, ~narrow)
    ages = (near.age_min + near.age_max) / 2
    _, bins = np.unique(np.ceil(MOST_AGES * np.sqrt(ages / ages.max())), return_inverse=True)
    positive, tested, years = (
        np.bincount(bins, weights) for weights in (near.positive, near.tested, ages * near.tested)
    )
    joined = Prevalence(
        np.append(years / tested, wide.age_min),
        np.append(years / tested, wide.age_max),
        np.append(positive, wide.positive).astype(int),
        np.append(tested, wide.tested).astype(int),
    )
    return _pick(joined, np.argsort(joined.age_min, kind="stable"))


def _require_an_answer(survey: Prevalence, test: Observation) -> None:
    positive, tested = survey.positive.sum(), survey.tested.sum()
    share = round(positive / tested, 12)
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


def usable_rows(survey: Prevalence, settings: Settings) -> tuple[Prevalence, tuple[str, ...]]:
    """The rows to fit, and a note on each change. Raises CannotFitError if they hold no answer."""
    notes = []
    past = past_maternal(survey.age_min, survey.age_max, settings.maternal)
    at_risk = survey.age_max > settings.maternal
    used = at_risk if settings.method == "lsq" else past
    if not used.any():
        raise CannotFitError(
            f"No age group lies wholly above {settings.maternal:g} years (--maternal), "
            "so nobody is known to have been at risk."
        )
    _require_an_answer(_pick(survey, used), settings.observation)
    if not past.all():
        rows = (
            f"{np.sum(~past):,} row(s) of {survey.tested[~past].sum():,} people, "
            f"{survey.positive[~past].sum():,} of them positive, that include ages of "
            f"{settings.maternal:g} years or less"
        )
        if settings.method == "lsq":
            notes.append(f"Least squares keeps {rows}, at which the model has nobody infected.")
        else:
            notes.append(f"Left out: {rows}, at which antibody may be the mother's.")
            survey = _pick(survey, past)
    narrow = survey.age_max - survey.age_min < NARROW
    if narrow.sum() > MOST_AGES:
        survey = _pooled(survey, narrow)
        notes.append(
            f"{narrow.sum():,} distinct ages were pooled with their nearest neighbours, at their "
            f"mean age, leaving {len(survey.tested):,} rows."
        )
    return survey, tuple(notes)
