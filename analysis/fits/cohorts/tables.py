"""One group's immunity by age band, by birth year and over time, beside its sera."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.cohorts.outlook import Outlook
from analysis.fits.cohorts.places import Calendar, Place, Rows, survey_near
from analysis.fits.immunity import MOST_OUTSIDE, measured, modelled, within
from analysis.fits.predictive import curve_rows, posterior_band
from analysis.fits.quantities import summarise
from analysis.fits.result import BandCheck

SLIVER = 0.05  # years of births, too few to stand for their birth year
DIAGRAM_DRAWS = 200


def _extrapolated(calendar: Calendar, low: float, high: float) -> bool:
    """Whether people of these ages, on the date of the answers, are of cohorts with no sera."""
    first = max(calendar.at - high, calendar.first_birth)
    last = min(calendar.at - low, calendar.last_birth)
    return bool(1 - (last - first) / (high - low) > MOST_OUTSIDE)


def nearest_survey(place: Place) -> tuple[Array, int]:
    """The rows of the survey that stands beside the answers, and the whole years since it."""
    rows = survey_near(place.sample_time, place.calendar.at)
    date = np.average(place.sample_time[rows], weights=place.sera.survey.tested[rows])
    return rows, round(place.calendar.at - date)


def immunity(
    outlook: Outlook, expected: Array, rng: np.random.Generator
) -> tuple[pd.DataFrame, list[BandCheck | None]]:
    """A row for each age band and one for all. Beside it are the sera of the same birth cohorts.

    ``expected`` holds draws of the susceptible share of each row of sera.
    """
    place = outlook.place
    breaks, (surveyed, elapsed) = place.settings.age_bands, nearest_survey(place)
    rows, checks = [], []
    for band, (low, high) in enumerate([*pairwise(breaks), (breaks[0], breaks[-1])]):
        same_people = surveyed & within(place.sera.survey, low - elapsed, high - elapsed)
        direct, check = measured(place.sera, same_people, expected, rng)
        row = {"age_min": float(low), "age_max": float(high), "overall": band == len(breaks) - 1}
        beyond = _extrapolated(place.calendar, low, high)
        row |= modelled(*outlook.band(low, high), place.settings.target, beyond)
        rows.append(row | direct | {"date": place.calendar.at, "years_since_sera": elapsed})
        checks.append(check)
    return pd.DataFrame(rows), checks


def survey_bands(place: Place, expected: Array, rng: np.random.Generator) -> pd.DataFrame:
    """Each survey's sera by their age when tested, beside the model's immunity for those people."""
    sera, rows = place.sera, []
    for year in np.unique(np.asarray(sera.survey.survey_year)):
        for low, high in pairwise(place.settings.age_bands):
            if (chosen := (sera.survey.survey_year == year) & within(sera.survey, low, high)).any():
                row = {"survey_year": year, "age_min": float(low), "age_max": float(high)}
                row |= summarise(1 - sera.pooled_share(expected, chosen))
                rows.append(row | measured(sera, chosen, expected, rng)[0])
    return pd.DataFrame(rows)


def birth_years(outlook: Outlook) -> pd.DataFrame:
    """Immunity on the date of the answers, in each birth year's people within the age bands."""
    calendar, settings = outlook.place.calendar, outlook.place.settings
    years, (youngest, *_, oldest) = outlook.years, settings.age_bands
    low, high = (np.clip(calendar.at - x, youngest, oldest) for x in (years + 1, years))
    kept = high - low > min(SLIVER, (oldest - youngest) / 3)
    years, low, high = years[kept], low[kept], high[kept]
    immune = 1 - outlook.susceptible(Rows(np.full(len(years), calendar.at), low, high))
    columns: dict[str, Any] = {"birth_year": years}
    columns |= zip(("estimate", "lower", "upper"), posterior_band(immune), strict=True)
    columns["probability_below_target"] = np.mean(immune < settings.target, axis=0)
    columns["extrapolated"] = [_extrapolated(calendar, *x) for x in zip(low, high, strict=True)]
    return pd.DataFrame(columns)


def curves(outlook: Outlook, model: str) -> pd.DataFrame:
    """Immunity in the middle of each year by year of age, and each year's force of infection."""
    place, calendar = outlook.place, outlook.place.calendar
    oldest = max(place.settings.age_bands[-1], place.sera.survey.age_max.max())
    time, age = (x.ravel() for x in np.meshgrid(outlook.years + 0.5, np.arange(np.ceil(oldest))))
    kept = time - age - 1 >= outlook.years[0]
    rows = Rows(time[kept], age[kept], age[kept] + 1)
    immune = 1 - outlook.thinned(DIAGRAM_DRAWS).susceptible(rows)
    lived = calendar.years[calendar.years + 1 > calendar.first_birth + 0.5]
    foi = outlook.foi[:, lived - outlook.years[0]] * place.relative_cases(lived)
    by_age = curve_rows(model, "immunity", age[kept] + 0.5, immune, survey_year=time[kept])
    by_year = curve_rows(model, "foi", np.full(len(lived), np.nan), foi, survey_year=lived)
    return pd.concat([by_age, by_year], ignore_index=True)


def timeline(place: Place) -> pd.DataFrame:
    """The campaigns and surveys, as the fit dates them."""
    survey, names = place.sera.survey, ["event", "date", "age_min", "age_max", "coverage"]
    rows = [("campaign", *each[:4]) for each in place.programme.campaigns]
    for year in np.unique(np.asarray(survey.survey_year)):
        own = survey.survey_year == year
        date = np.average(place.sample_time[own], weights=survey.tested[own])
        rows.append(("survey", date, survey.age_min[own].min(), survey.age_max[own].max(), np.nan))
    return pd.DataFrame(rows, columns=names).sort_values("date", kind="stable", ignore_index=True)
