"""The force of infection in each calendar year, beside its prior."""

import numpy as np
import pandas as pd

from analysis.fits.engine.sampled import CURVE_DRAWS, Sampled
from analysis.fits.history.models import HistoryModel
from analysis.fits.predictive import interval
from analysis.fits.result import CURVES, Chart, table

CHART = Chart(
    "Force of infection by year",
    "Rate per year",
    "The force of infection",
    x="survey_year",
    log=True,
)
# The data say little about a year in which few were at risk, or whose interval holds most of what
# the prior allows.
LEAST_PERSON_YEARS, MOST_PRIOR_MASS = 10, 0.6


def by_year(solution: Sampled) -> pd.DataFrame:
    model = solution.model
    assert isinstance(model, HistoryModel)
    draws = solution.draws_of(model.yearly, CURVE_DRAWS)
    points = model.coordinates.draw(np.random.default_rng(0), CURVE_DRAWS)
    prior = model.yearly(model.coordinates.to_natural(points))
    (lower, upper), (prior_lower, prior_upper) = interval(draws), interval(prior)
    narrowed = ((lower <= prior) & (prior <= upper)).mean(axis=0) < MOST_PRIOR_MASS
    return pd.DataFrame(
        {
            "model": model.name,
            "year": model.rows.years.astype(int),
            "estimate": model.typical(draws),
            "lower": lower,
            "upper": upper,
            "prior_lower": prior_lower,
            "prior_upper": prior_upper,
            "informed": narrowed & (model.rows.person_years >= LEAST_PERSON_YEARS),
        }
    )


def as_curves(yearly: pd.DataFrame) -> pd.DataFrame:
    """The same rows in the curves table, from which the report draws them."""
    return table(yearly.rename(columns={"year": "survey_year"}).assign(quantity="foi"), CURVES)
