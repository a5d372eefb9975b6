"""Each group's sera, programme and population, joined from the tables of a run."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import CannotFitError, InputError
from analysis.fits.cohorts.settings import UNKNOWN_COVERAGE, Settings, date_option
from analysis.fits.observed import Binomial
from analysis.inputs.problems import quoted
from analysis.inputs.programme.kinds import Campaigns, YearlyCases
from analysis.inputs.surveys import ALL, Dataset, Population, Prevalence
from analysis.models.birth_cohorts import ROUNDING, Campaign, Programme, exposure
from analysis.words import month

AFTER_FIRST_DOSE = 0.25  # years, by when most children who get the dose have antibody from it
MOST_POOLED = 500  # groups in one fit
FURTHEST = 20  # years from a survey to the date of an answer


@dataclass(frozen=True)
class Calendar:
    """What the groups of a run share. Dates are decimal years."""

    first_birth: float  # of the people tested
    last_birth: float
    last_sample: float
    campaigns: int  # distinct rounds, each with its own error of coverage
    at: float
    plan_date: float  # on which plans are compared
    earliest: float  # the first birth date that an answer needs

    @property
    def years(self) -> Array:
        """The calendar years that the people tested have lived in."""
        return np.arange(int(self.first_birth), int(self.last_sample) + 1)


class Rows(NamedTuple):
    """People aged ``[age_min, age_max)`` on the date ``time``. Each is (rows,)."""

    time: Array
    age_min: Array
    age_max: Array

    @classmethod
    def between(cls, time: float, edges: Array) -> "Rows":
        return cls(np.full(len(edges) - 1, time), edges[:-1], edges[1:])


@dataclass(frozen=True, eq=False)
class Place:
    calendar: Calendar
    survey: Prevalence  # as it was read, infants included
    programme: Programme
    routine_known: bool
    cases: YearlyCases | None
    population: Population | None
    plans: Mapping[str, tuple[Campaign, ...]]  # every plan of the run, with its rounds here
    settings: Settings

    @cached_property
    def sera(self) -> Binomial:
        """The sera that are fitted. In younger children the timing of a dose decides the result."""
        usable = _old_enough(self.survey, self.settings)
        if not usable.any():
            raise CannotFitError(_too_young(self.settings))
        return Binomial(self.survey, self.settings.observation).take(usable)

    @property
    def sample_time(self) -> Array:
        assert self.sera.survey.sample_time is not None
        return self.sera.survey.sample_time

    @cached_property
    def cells(self) -> tuple[Rows, Array]:
        """The distinct dates and ages of the sera, and which of them each row of sera has.

        Dates and exact ages are rounded to the month, but never across a campaign's date.
        """
        survey, time = self.sera.survey, self.sample_time
        dates, monthly = [each.date for each in self.programme.campaigns], np.round(12 * time) / 12
        same_side = np.searchsorted(dates, time, "right") == np.searchsorted(
            dates, monthly, "right"
        )
        exact, ages = survey.age_min == survey.age_max, np.array([survey.age_min, survey.age_max])
        ages = np.where(exact, np.round(12 * ages) / 12, ages)
        columns = np.vstack([np.where(same_side, monthly, time), ages])
        distinct, index = np.unique(columns, axis=1, return_inverse=True)
        return Rows(*distinct), index.ravel()

    def at_risk(self, birth: Array, time: Array, years: Array) -> Array:
        """Years at risk in each calendar year, (lives, years), times that year's relative cases.

        Nobody is infected after the last survey, except in a year whose cases are given.
        """
        surveyed = exposure(birth, np.minimum(time, self.calendar.last_sample), years)
        if self.cases is None:
            return surveyed
        given = np.isin(years, self.cases.year)
        return np.where(given, exposure(birth, time, years), surveyed) * self.relative_cases(years)

    def relative_cases(self, years: Array) -> Array:
        """(cases + 1) / (mean cases + 1), the mean being over the lives of the people tested."""
        if (cases := self.cases) is None:
            return np.ones(len(years))
        lived = np.isin(cases.year, self.calendar.years)
        mean = cases.cases[lived if lived.any() else ~lived].mean()
        counts = np.where(
            np.isin(years, cases.year), np.interp(years, cases.year, cases.cases), mean
        )
        return (counts + 1) / (mean + 1)


def _old_enough(survey: Prevalence, settings: Settings) -> Array:
    youngest = settings.dose_ages[0] + AFTER_FIRST_DOSE
    return (survey.age_min > youngest - ROUNDING) & (survey.tested > 0)


def _too_young(settings: Settings) -> str:
    return (
        f"No sera are from age groups that start at {settings.dose_ages[0] + AFTER_FIRST_DOSE:g} "
        "years or later, 3 months after the first dose. Give finer ages, or check their unit."
    )


def survey_near(time: Array, date: float) -> Array:
    """Which rows belong to the last survey by ``date``, or to the first if all are later.

    A survey is the sera of twelve months.
    """
    earlier = time[time < date + 0.5]
    end = earlier.max() if len(earlier) else time[time < time.min() + 1 - ROUNDING].max()
    return (time <= end) & (time > end - 1 + ROUNDING)


def _rounds(dataset: Dataset[Campaigns] | None, name: str) -> list[tuple[str, Campaign]]:
    """A group's own rounds and those of every group, in order of date, each with its plan."""
    tables = [dataset.groups[x] for x in {name, ALL} if x in dataset.groups] if dataset else []
    rounds = [
        (plan, Campaign._make([*map(float, numbers), 0]))
        for x in tables
        for plan, *numbers in zip(x.plan, x.date, x.age_min, x.age_max, x.coverage, strict=True)
    ]
    return sorted(rounds, key=lambda pair: pair[1])


def _own(dataset: Dataset[Any] | None, name: str) -> Any:
    return dataset and dataset.groups.get(name, dataset.groups.get(ALL))


def _dated(survey: Prevalence, settings: Settings) -> Prevalence:
    if settings.survey_time is None:
        return survey
    time = np.full(len(survey.tested), settings.survey_time)
    return replace(survey, sample_time=time, survey_year=time.astype(int))


def _calendar(
    surveys: Iterable[Prevalence],
    campaigns: list[float],
    planned: list[Campaign],
    settings: Settings,
) -> Calendar:
    time, youngest, oldest, tested = np.hstack(
        [
            np.array([x.sample_time, x.age_min, x.age_max, x.tested])[:, _old_enough(x, settings)]
            for x in surveys
        ]
    )
    if not len(time):
        raise CannotFitError(_too_young(settings))
    last = survey_near(time, np.inf)
    at = float(np.average(time[last], weights=tested[last]).round(9))
    if any(at < date <= time.max() for date in campaigns):
        at = float(time.max())  # the middle of the fieldwork would leave that campaign out
    if settings.at is not None:
        at = date_option("at", settings.at)
    if not time.min() - FURTHEST <= at <= time.max() + FURTHEST:
        raise InputError(
            f"--at {settings.at} is over {FURTHEST} years from any survey, and the sera say "
            "nothing about it. Give a nearer date."
        )
    for each in planned:
        if not time.max() < each.date <= time.max() + FURTHEST:
            raise InputError(
                f"--plan has a round in {month(each.date)}, and the last sera are dated "
                f"{month(time.max())}. A plan must come after them, by at most {FURTHEST} years. A "
                "campaign that has taken place belongs in --campaigns."
            )
    first = float((time - oldest).min()) - 1 / 12  # dates and ages are rounded to the month
    needed = [first, at - settings.age_bands[-1], *(x.date - x.age_max for x in planned)]
    plan_date = max([at, *(each.date for each in planned)])
    last_birth = float((time - youngest).max())
    rounds = len(campaigns)
    return Calendar(first, last_birth, float(time.max()), rounds, at, plan_date, min(needed))


def gather(inputs: Mapping[str, Dataset[Any]], settings: Settings) -> dict[str, Place]:
    """One place for each group that has sera. ``inputs`` are by kind of table."""
    surveys = {name: _dated(x, settings) for name, x in inputs["serology"].groups.items()}
    if not settings.no_pooling and len(surveys) > MOST_POOLED:
        raise InputError(
            f"--by makes {len(surveys):,} groups, and one fit holds at most {MOST_POOLED}. Give "
            "--by a coarser column, fit one region at a time with --where, or add --no-pooling."
        )
    routine = inputs.get("routine")
    if routine and (lacking := [name for name in surveys if not _own(routine, name)]):
        raise InputError(
            f"{routine.name} has no coverage for {quoted(lacking)}. Add their rows, or rows for "
            "the "
            'group "all", which serve every group that has none. Check the spelling of the names.'
        )
    held = {name: [x for _, x in _rounds(inputs.get("campaigns"), name)] for name in surveys}
    planned = {name: _rounds(inputs.get("plan"), name) for name in surveys}
    # A round on one date for the same ages has the same error of coverage in every group.
    shifts = {x: i for i, x in enumerate(sorted({x[:3] for own in held.values() for x in own}))}
    every = [pair for pairs in planned.values() for pair in pairs]
    calendar = _calendar(surveys.values(), [x[0] for x in shifts], [x for _, x in every], settings)
    dose_ages, titles = (settings.dose_ages[0], settings.dose_ages[1]), sorted(dict(every))

    def place(name: str) -> Place:
        campaigns = tuple(x._replace(shift=shifts[x[:3]]) for x in held[name])
        programme = Programme(0, (UNKNOWN_COVERAGE,), (0.0,), dose_ages, campaigns)
        if own := _own(routine, name):
            coverage = {"mcv1": tuple(own.mcv1), "mcv2": tuple(own.mcv2)}
            programme = replace(programme, first_year=int(own.year[0]), **coverage)
        # The first rounds of all plans share one error, so that luck does not decide between them.
        plans = {
            title: tuple(
                each._replace(shift=len(shifts) + order)
                for order, each in enumerate(x for plan, x in planned[name] if plan == title)
            )
            for title in titles
        }
        population = inputs["population"].groups.get(name) if "population" in inputs else None
        cases = _own(inputs.get("incidence"), name)
        return Place(
            calendar, surveys[name], programme, bool(own), cases, population, plans, settings
        )

    return {name: place(name) for name in surveys}
