"""What a cohort fit says in words: its answer, what it assumes, and reasons for doubt."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from analysis.fits import immunity
from analysis.fits.cohorts import plans
from analysis.fits.cohorts.places import AFTER_FIRST_DOSE, Place
from analysis.fits.immunity import LIKELY
from analysis.fits.result import (
    BIRTH_YEARS,
    PLAN_RANKING,
    PLANS,
    SURVEY_BANDS,
    YIELD,
    Fit,
    Overview,
)
from analysis.words import ages, chance, counted, month, people, percent, ranged, some_of

Tables = Mapping[str, pd.DataFrame]
FEW = 30  # sera
FAR_BACK = 5  # years before a routine table, over which its first value is a poor guess
SOON = 0.1  # years after the last sera, within which an answer is no forecast
NEAR = 0.5  # years from a campaign, within which sera on both sides of it are of one survey
STANDING = (
    "Immune means having antibody. Loss of antibody is not always loss of protection, and a change "
    "of assay between surveys looks like waning.",
    "Vaccine effectiveness, coverage, the reach of campaigns and infection can make up for each "
    "other: the sera determine immunity far better than its causes.",
    "Everyone of one age and group runs the same risk of infection, from 6 months of age. Maternal "
    "antibody and migration are not counted.",
)


def _runs(years: Iterable[int]) -> str:
    """``2011 to 2013 and 2018``."""
    every = np.array(sorted(years))
    runs = np.split(every, np.flatnonzero(np.diff(every) > 1) + 1)
    return some_of(f"{run[0]}" + f" to {run[-1]}" * (len(run) > 1) for run in runs)


def _yield(row: Any) -> str:
    return ranged(row[YIELD], row[f"{YIELD}_lower"], row[f"{YIELD}_upper"], "{:.1f}".format)


def _protected(row: Any) -> str:
    name = "newly_protected"
    return ranged(row[name], row[f"{name}_lower"], row[f"{name}_upper"], people)


def _best_plan(rows: pd.DataFrame) -> Iterator[str]:
    """From the totals over all groups, with the best plan first."""
    if (rows := rows.dropna(subset=YIELD)).empty:
        return
    best, has_doses = rows.iloc[0], rows["doses"].notna().all()
    start = "The plan that protects the most per dose is" if len(rows) > 1 else "The plan is"
    text = f'{start} "{best["plan"]}": 100 doses newly protect {_yield(best)} people.'
    if has_doses:
        text += f" Its {people(best['doses'])} doses protect {_protected(best)}."
    if len(rows) > 1:
        sure = chance(best["probability_best"])
        text += f" The chance that it is the best of the {len(rows)} is {sure}."
    yield text
    if has_doses and (most := rows.iloc[rows["newly_protected"].argmax()])["plan"] != best["plan"]:
        yield (
            f'"{most["plan"]}" protects the most people: {_protected(most)} with '
            f"{people(most['doses'])} doses, or {_yield(most)} for 100 doses."
        )


def answer(tables: Tables) -> Iterator[str]:
    rows = tables[BIRTH_YEARS]
    low = rows.iloc[rows["estimate"].argmin()]
    share = ranged(low["estimate"], low["lower"], low["upper"], percent)
    beyond = ", by the programme's records alone" if low["extrapolated"] else ""
    yield f"The least immune were born in {low['birth_year']}{beyond}: {share}."


def _cohorts_short(fits: Mapping[str, Fit]) -> Iterator[str]:
    every = pd.concat([fit.tables[BIRTH_YEARS] for fit in fits.values()])
    years = every.assign(short=every["probability_below_target"] >= LIKELY).groupby("birth_year")
    share, means = years["short"].mean(), years["estimate"].mean()
    start = "Birth years very likely below the target"
    if (share >= 0.5).any():
        where = " in half of the groups or more" * (len(fits) > 1)
        yield f"{start}{where}: {_runs(share.index[share >= 0.5])}."
    elif share.any():
        yield f"{start} in some groups: {_runs(share.index[share > 0])}."
    if len(fits) > 1 and len(means) > 3:
        lowest = means.nsmallest(3)
        yield (
            f"The three least immune cohorts were born in {_runs(lowest.index)}: "
            f"{percent(lowest.mean())} immune in the average group, against "
            f"{percent(means.drop(lowest.index).mean())} of the others."
        )


def _meeting_target(fits: Mapping[str, Fit]) -> str:
    every = pd.concat([fit.tables[PLANS] for fit in fits.values()])
    if len(fits) == 1:
        said = (f'"{x.plan}" {chance(x.probability_meets_target)}' for x in every.itertuples())
        return f"The chance of meeting the target after each plan: {'; '.join(said)}."
    met = (every["probability_meets_target"] >= LIKELY).groupby(every["plan"]).sum()
    if not met.any():
        return "No plan is very likely to bring any group to the target."
    counts = (f'"{plan}" {count:,} of {len(fits):,}' for plan, count in met.items())
    return f"Groups very likely to meet the target after each plan: {'; '.join(counts)}."


def overview(places: Mapping[str, Place], fits: Mapping[str, Fit]) -> Overview:
    """The date of a run's answers, its weakest cohorts, and its plans over all groups."""
    place = next(iter(places.values()))
    calendar, totals = (
        place.calendar,
        plans.over_all_groups(fits) if place.plans else pd.DataFrame(),
    )
    opening = f"Immunity is for {month(calendar.at)}."
    if calendar.at > calendar.last_sample + SOON:
        opening = (
            f"Immunity is a forecast for {month(calendar.at)} from sera of "
            f"{month(calendar.last_sample)} or earlier. It assumes no infection since then"
            + ", but in years whose cases are given" * any(x.cases for x in places.values())
            + "."
        )
    closing = list(_cohorts_short(fits))
    if len(totals):
        closing += _best_plan(totals)
        if calendar.plan_date > calendar.at + SOON:
            closing[-1] += f" Plans are compared in {month(calendar.plan_date)}."
        if any(x.quantity.caveat for fit in fits.values() for x in fit.estimated("campaign_reach")):
            closing.append(
                "Caution on the plans: these sera say little about how many of the never "
                "vaccinated a campaign reaches, so what a plan adds rests partly on a prior."
            )
        checks = pd.concat([fit.tables[immunity.TABLE] for fit in fits.values()])
        if checks.filter(like="disagrees").any(axis=None):
            closing.append(
                "Where the sera disagree with the model, it misjudges what a plan would add and "
                "cannot say that the target would be met."
            )
        else:
            closing.append(_meeting_target(fits))
    tables = {PLAN_RANKING: totals} if len(totals) else {}
    return Overview((opening,), tuple(closing), tables)


def _routine_years(place: Place) -> tuple[int, int, int, int]:
    """The first and last year of the routine table, and of the doses that the answers need."""
    calendar, programme = place.calendar, place.programme
    needed = int(calendar.earliest + programme.dose_ages[0]), int(calendar.plan_date)
    return programme.first_year, programme.first_year + len(programme.mcv1) - 1, *needed


def notes(place: Place, tables: Tables, *, pooled: int) -> Iterator[str]:
    calendar, programme, bands = place.calendar, place.programme, tables[immunity.TABLE]
    yield from STANDING
    first, second = (f"{12 * age:.3g}" for age in programme.dose_ages)
    yield (
        f"Routine doses are given at exactly {first} and {second} months, the second only to "
        "children who had the first. A campaign's true coverage may differ much from the reported "
        "one: 90% stands for 56% to 98%. It reaches the never vaccinated less often than others."
    )
    if pooled:
        yield (
            "The groups are one fit. They share the vaccine, the level of infection and each birth "
            "year's deviation, and differ by their own records and one effect each. So a group "
            "with few sera leans on the rest, and a gap in one cohort of one group is understated. "
            "--no-pooling fits them apart."
        )
    if place.routine_known:
        start, end, earliest, latest = _routine_years(place)
        if earliest < start:
            yield f"Routine coverage before {start} is taken to be that of {start}."
        if latest > end:
            yield f"Routine coverage after {end} is taken to be that of {end}."
    if not programme.campaigns:
        yield "No campaign is given, so none is taken to have been held."
    if ahead := [month(x.date) for x in programme.campaigns if x.date > calendar.last_sample]:
        yield f"No sera test the campaign of {some_of(ahead)}. It counts from its date."
    if place.cases is not None and len(lacking := np.setdiff1d(calendar.years, place.cases.year)):
        yield f"No cases are given for {_runs(lacking)}, which count as years of average incidence."
    if bands["extrapolated"].any():
        yield (
            "Cohorts with no sera rest on the programme's records. Their intervals allow for "
            "deviations as large as those of the cohorts that were tested."
        )
    if elapsed := bands["years_since_sera"].iloc[0]:
        age = f"{counted(abs(elapsed), 'year')} {'younger' if elapsed > 0 else 'older'}"
        yield (
            f"The sera beside each band are of the same birth cohorts, {age}. Doses and waning in "
            "between can set them apart."
        )
    if bands["population"].isna().iloc[-1]:
        yield (
            "Every age weighs the same, and so does every group in the total of a plan. For counts "
            "of people, give a --population that covers the age bands."
        )
    if place.plans:
        yield (
            f"Plans are compared in {month(calendar.plan_date)}, with and without each. Doses are "
            "the people of the ages offered times the planned coverage. The newly protected are of "
            "any age, and the susceptible and the target are those of the age bands."
        )
    if infants := place.survey.tested.sum() - place.sera.survey.tested.sum():
        youngest = 12 * (programme.dose_ages[0] + AFTER_FIRST_DOSE)
        yield f"{infants:,} sera are left out, of ages that start under {youngest:.3g} months."


def _undated(place: Place) -> Iterator[str]:
    """A survey with only its year is dated in mid-year, perhaps on the wrong side of a campaign."""
    if place.settings.survey_date is None and (place.sample_time % 1 == 0.5).all():
        for each in place.programme.campaigns:
            if int(each.date) + 0.5 in place.sample_time:
                side = "after" if each.date % 1 <= 0.5 else "before"
                yield (
                    f"The survey of {int(each.date)} has no date, and is taken to come {side} the "
                    f"campaign of {month(each.date)}. If that is wrong, so is the answer: give "
                    "sample dates or, for a single survey, --survey-date."
                )


def _during_fieldwork(place: Place) -> Iterator[str]:
    for each in place.programme.campaigns:
        since = place.sample_time - each.date
        if ((since > -NEAR) & (since < 0)).any() and ((since >= 0) & (since < NEAR)).any():
            side = "after" if place.calendar.at >= each.date else "before"
            yield (
                f"The campaign of {month(each.date)} fell during the fieldwork. The model allows "
                f"for each serum's date, and its answer is for {side} the campaign. The measured "
                "shares beside it mix sera from before and after."
            )


def warnings(place: Place, tables: Tables, *, pooled: int) -> Iterator[str]:
    calendar, programme = place.calendar, place.programme
    yield from _undated(place)
    yield from _during_fieldwork(place)
    start, _, earliest, _ = _routine_years(place)
    if not place.routine_known:
        yield (
            "With no --routine table, first-dose coverage is taken to be unknown and the same in "
            "every year, with no second dose. Cohorts with no sera are then a guess."
        )
    elif earliest < start - FAR_BACK and programme.mcv1[0] > 0:
        yield (
            f"Routine coverage starts in {start}, and its first value is carried back to "
            f"{earliest}. Add the earlier years, with 0 for those before the vaccine."
        )
    if place.sera.effective_size < FEW:
        rest = "the other groups" if pooled else "the priors"
        how = ", allowing for the design" * bool(place.sera.survey.tested.sum() >= FEW)
        yield (
            f"There are fewer than {FEW} sera{how}, so the estimates rest "
            f"largely on {rest} and on the programme's records."
        )
    bands = tables[SURVEY_BANDS]
    shown = tables[immunity.TABLE]["years_since_sera"].iloc[0] == 0  # the answer names these first
    for row in bands[bands["disagrees"]].itertuples() if len(bands) else ():
        if not (shown and abs(row.survey_year + 0.5 - calendar.at) < 1):
            yield (
                f"In {row.survey_year}, the sera at {ages(row.age_min, row.age_max)} disagree with "
                f"the model: {row.n_sera:,} sera show {percent(row.observed)} immune, where it "
                f"gives {percent(row.estimate)}. Go by the sera for those cohorts."
            )
    for name, rounds in place.plans.items():
        if any(
            x.age_min + calendar.plan_date - x.date < programme.dose_ages[0] - 1e-6 for x in rounds
        ):
            yield (
                f'The plan "{name}" gets credit for infants whom the routine dose would protect '
                "within months. For a fair comparison, set --at a year after it."
            )
    if place.plans and place.population is not None and tables[PLANS]["doses"].isna().any():
        yield "The population table does not cover the ages of the plans, so doses are not counted."
