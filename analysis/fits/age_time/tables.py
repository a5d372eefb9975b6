"""Fitted values, predictions of a held-out year, and curves, from draws of the force."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.age_time.rows import Rows
from analysis.fits.predictive import (
    Prediction,
    curve_rows,
    interval,
    predict_prevalence,
    replicate_binomial,
)
from analysis.inputs.surveys import Prevalence
from analysis.models.age_time import Force
from analysis.models.observation import Observation

HOLDOUT_LEVEL = 0.9
REPLICATED_COUNTS = 1_000_000


def predict(
    rows: Rows,
    chosen: Array,
    probability: Array,
    test: Observation,
    rng: np.random.Generator,
) -> Prediction:
    """Predict the ``chosen`` rows, from draws (draws, rows) of every row's P(positive result)."""
    survey = rows.survey
    columns = survey.age_min, survey.age_max, survey.positive, survey.tested, rows.years
    part = Prevalence(*(column[chosen] for column in columns))
    return predict_prevalence(part, probability[:, chosen], rng, design_effect=test.design_effect)


def holdout_rows(
    model: str, rows: Rows, probability: Array, test: Observation, rng: np.random.Generator
) -> pd.DataFrame:
    """The held-out rows with 90% intervals, and whether each lies outside the predictive one.

    ``tail_probability`` is the chance of a count as far out as the one seen, on its own side.
    """
    survey, chosen = rows.survey, rows.held_out
    seen, tested, held = survey.positive[chosen], survey.tested[chosen], probability[:, chosen]
    # Several surveys for each draw, so that a row near an end of its interval rarely changes side.
    repeats = max(REPLICATED_COUNTS // held.size, 1)
    new = replicate_binomial(np.tile(held, (repeats, 1)), tested, rng, test.design_effect)
    (lower, upper), (least, most) = interval(held, HOLDOUT_LEVEL), interval(new, HOLDOUT_LEVEL)
    return pd.DataFrame(
        {
            "model": model,
            "survey_year": rows.years[chosen],
            "age_min": survey.age_min[chosen],
            "age_max": survey.age_max[chosen],
            "n": tested,
            "observed": seen / tested,
            "fitted": held.mean(axis=0),
            "lower_90": lower,
            "upper_90": upper,
            "predicted_lower_90": least / tested,
            "predicted_upper_90": most / tested,
            "outside": (seen < least) | (seen > most),
            "tail_probability": np.minimum((new <= seen).mean(axis=0), (new >= seen).mean(axis=0)),
        }
    )


def curves(model: str, rows: Rows, force: Force) -> pd.DataFrame:
    """``foi`` by age, ``foi_over_time`` for each age group, and ``seroprevalence`` at mid-year."""
    breaks, first = force.breaks, rows.first_year
    steps = np.repeat(breaks, 2)[1:-1]
    parts = [curve_rows(model, "foi", steps, np.repeat(force.mean_foi, 2, axis=1))]

    times = np.linspace(0, rows.years.max() + 1 - first, 101)
    for age in (breaks[:-1] + breaks[1:]) / 2:
        ages = np.full_like(times, age)
        rate = force.rate(times, ages)
        parts.append(curve_rows(model, "foi_over_time", ages, rate, survey_year=first + times))

    ages = np.union1d(np.linspace(breaks[0], breaks[-1], 58), breaks)
    for year in np.unique(rows.years):
        immune = 1 - force.susceptible(year - first + 0.5, ages)
        parts.append(curve_rows(model, "seroprevalence", ages, immune, survey_year=year))
    return pd.concat(parts, ignore_index=True)
