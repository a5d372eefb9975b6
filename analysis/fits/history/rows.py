"""The rows that a history is fitted to, and the years through which their people lived."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.arrays import Array
from analysis.fits.catalytic.rows import NARROW, rows_at_risk
from analysis.fits.history.settings import Settings
from analysis.fits.observed import Binomial
from analysis.fits.rows import pool, take
from analysis.inputs.parsing.dates import LONG_SAMPLING_DAYS
from analysis.inputs.surveys import Prevalence
from analysis.models.history import Lives, lives
from analysis.words import counted

MOST_ROWS = 400  # beyond this, people of nearly the same age and sample date are pooled
# Ever coarser ways to pool: the periods of sampling in a year, and the bins of exact ages.
POOLING = ((12, 200), (12, 100), (4, 100), (2, 70))
APART = 0.999  # years between sample dates that make more than one survey
BREAK = 0.5  # years with no samples, which end a spell of fieldwork
LONGEST_SPELL = LONG_SAMPLING_DAYS / 365  # years; longer fieldwork is a series of surveys


@dataclass(frozen=True, eq=False)
class Rows:
    sera: Binomial
    maternal: float
    notes: tuple[str, ...]
    spells: Array  # the first and last date of each unbroken spell of fieldwork, (spells, 2)
    pooled_months: int  # over which sample dates were pooled, or 0

    @property
    def columns(self) -> tuple[Array, Array, Array]:
        """The time of sampling, and the youngest and oldest age, of each row."""
        survey = self.sera.survey
        assert survey.sample_time is not None
        return survey.sample_time, survey.age_min, survey.age_max

    @cached_property
    def lives(self) -> Lives:
        return lives(*self.columns, self.maternal)

    @property
    def first(self) -> float:
        """When the oldest person became at risk."""
        return float(self.lives.times[0])

    @property
    def last(self) -> float:
        """When the last sample was taken."""
        return float(self.lives.times[-1])

    @property
    def several_surveys(self) -> bool:
        return bool(np.ptp(self.spells) > (APART if len(self.spells) > 1 else LONGEST_SPELL))

    def in_fieldwork(self, dates: Array) -> float:
        """The share of these dates that fall within a spell that is short enough for one survey."""
        start, end = self.spells[np.ptp(self.spells, axis=1) <= LONGEST_SPELL].T
        return float(((start < dates[:, None]) & (dates[:, None] < end)).any(axis=1).mean())

    @cached_property
    def years(self) -> Array:
        """The calendar years in which anyone was at risk."""
        return np.arange(np.floor(self.first), np.ceil(self.last))

    @cached_property
    def person_years(self) -> Array:
        """The time at risk in each of ``years``, summed over the effective sample."""
        sampled, earliest, latest = (self.lives.times[index] for index in self.lives[1:])
        until = np.minimum(np.append(self.years, self.years[-1] + 1)[:, None], sampled)
        # The share of a row that is at risk rises evenly from its earliest time to its latest.
        rising = (np.clip(until, earliest, latest) - earliest) ** 2 / 2
        lived = rising / np.maximum(latest - earliest, 1e-9) + np.maximum(until - latest, 0)
        return np.diff(lived @ self.sera.effective_tested)


def _pooled(survey: Prevalence, periods: int, age_bins: int) -> Prevalence:
    """Pool rows at their mean date, and narrow ones at their mean age, finest among the young."""
    assert survey.sample_time is not None and survey.survey_year is not None
    ages = (survey.age_min + survey.age_max) / 2
    narrow = survey.age_max - survey.age_min < NARROW
    age_bin = np.ceil(age_bins * np.sqrt(ages / ages.max()))
    keys = [survey.survey_year, np.floor(periods * survey.sample_time), narrow * age_bin]
    keys += [~narrow * survey.age_min, ~narrow * survey.age_max]
    _, first, bins = np.unique(
        np.column_stack(keys), axis=0, return_index=True, return_inverse=True
    )
    age, time = (
        np.bincount(bins, x * survey.tested) / np.bincount(bins, survey.tested)
        for x in (ages, survey.sample_time)
    )
    low, high = (np.where(narrow[first], age, x[first]) for x in (survey.age_min, survey.age_max))
    return replace(pool(survey, bins, low, high), sample_time=time)


def _spells(survey: Prevalence) -> Array:
    dates = np.unique(np.asarray(survey.sample_time))
    spells = np.split(dates, np.flatnonzero(np.diff(dates) > BREAK) + 1)
    return np.array([each[[0, -1]] for each in spells])


def choose_rows(survey: Prevalence, settings: Settings) -> Rows:
    """Raises CannotFitError if the survey holds no answer."""
    survey, notes = rows_at_risk(survey, settings.maternal, settings.observation)
    spells, months = _spells(survey), 0
    if (count := len(survey.tested)) > MOST_ROWS:
        for periods, age_bins in POOLING:
            if len((pooled := _pooled(survey, periods, age_bins)).tested) <= MOST_ROWS:
                break
        if len(pooled.tested) < count:
            survey, months = pooled, 12 // periods
            notes += (
                f"People of nearly the same age who were sampled in the same "
                f"{counted(months, 'month')} were pooled at their mean age and date, which made "
                f"{count:,} rows into {len(survey.tested):,}.",
            )
    # Plots and the check of fit pool neighbouring rows, which must be neighbours in age.
    assert survey.survey_year is not None
    survey = take(survey, np.lexsort((survey.age_min, survey.survey_year)))
    return Rows(Binomial(survey, settings.observation), settings.maternal, notes, spells, months)
