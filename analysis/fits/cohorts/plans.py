"""What each planned campaign would add, in one group and over all groups."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.cohorts.outlook import Outlook
from analysis.fits.cohorts.places import Place, Rows
from analysis.fits.immunity import ROUNDING, WIDEST, people_between
from analysis.fits.quantities import summarise
from analysis.fits.result import PLANS, YIELD, Fit
from analysis.fits.rows import take
from analysis.inputs.surveys import Population
from analysis.models.birth_cohorts import Campaign

FURTHEST_AGE = 5  # years beyond a population table, to which its nearest row is carried on


def key(plan: str) -> str:
    """The name of a plan's draws, which is a file name inside draws.npz."""
    return f"{YIELD}[{quote(plan, safe=' ')}]"


def _reached(each: Campaign, date: float) -> tuple[float, float]:
    """The ages on ``date`` of the people to whom a round was offered."""
    return each.age_min + date - each.date, each.age_max + date - each.date


def _people(population: Population | None, edges: Array) -> Array | None:
    """People between ``edges``. Those whom a round reached may since have outgrown the table."""
    if population is None or (counted := people_between(population, edges)) is not None:
        return None if population is None else counted
    narrow = np.cumsum(population.age_max - population.age_min > WIDEST + ROUNDING) == 0
    if not narrow.any():
        return None
    rows = take(population, narrow)
    ends = np.concatenate(
        [[rows.age_min[0] - 1], rows.age_min, rows.age_max[-1] + [0, FURTHEST_AGE]]
    )
    density = np.pad(rows.population / (rows.age_max - rows.age_min), 1, "edge")
    return people_between(Population(ends[:-1], ends[1:], density * np.diff(ends)), edges)


def _edges(place: Place) -> Array:
    """Ages that cut the population's rows, and the ages of the answers and of every round."""
    date, bands = place.calendar.plan_date, place.settings.age_bands
    ends = [bands[0], bands[-1]]
    ends += [age for plan in place.plans.values() for each in plan for age in _reached(each, date)]
    if place.population is not None:
        ends += place.population.age_min.clip(min(ends), max(ends)).tolist()
    return np.unique(np.round(ends, 10))


def _with_interval(name: str, draws: Array) -> dict[str, float]:
    return dict(
        zip((name, f"{name}_lower", f"{name}_upper"), summarise(draws).values(), strict=True)
    )


def _ranked(rows: list[dict[str, Any]]) -> pd.DataFrame:
    table = pd.DataFrame(rows)
    table.insert(1, "rank", table[YIELD].rank(method="min", ascending=False).astype("Int64"))
    return table.sort_values("rank", kind="stable", ignore_index=True)


def compare(outlook: Outlook) -> tuple[pd.DataFrame, dict[str, Array]]:
    """A row for each plan, the best first, and the draws of what it protects for 100 doses.

    "Before" is the same date without the plan. The susceptible and the target are those of the
    age bands, and the newly protected are of any age.
    """
    place, date = outlook.place, outlook.place.calendar.plan_date
    edges, bands = _edges(place), place.settings.age_bands
    counted, middle = _people(place.population, edges), (edges[:-1] + edges[1:]) / 2
    in_bands = (bands[0] < middle) & (middle < bands[-1])
    known = counted is not None and counted[in_bands].any()
    people, unit = (np.asarray(counted), 1.0) if known else (np.diff(edges), np.nan)
    ages = Rows.between(date, edges)
    before, rows, yields = outlook.susceptible(ages), [], {}
    for name, rounds in place.plans.items():
        after, doses = outlook.susceptible(ages, rounds) if rounds else before, 0.0
        offered = np.zeros(len(middle), bool)
        for each in rounds:
            low, high = _reached(each, date)
            offered |= (aged := (low < middle) & (middle < high))
            doses += each.coverage * people[aged].sum()
        protected = (before - after) @ (people * offered)
        left = [share @ (people * in_bands) for share in (before, after)]
        immune = [1 - x / people[in_bands].sum() for x in left]
        yields[name] = 100 * protected / (doses or np.nan)
        row = {"plan": name, "date": date, "doses": doses * unit}
        row |= _with_interval("susceptible_before", left[0] * unit)
        row |= _with_interval("susceptible_after", left[1] * unit)
        row |= _with_interval("newly_protected", protected * unit) | _with_interval(
            YIELD, yields[name]
        )
        row |= _with_interval("immunity_before", immune[0]) | _with_interval(
            "immunity_after", immune[1]
        )
        rows.append(row | {"probability_meets_target": np.mean(immune[1] >= place.settings.target)})
    return _ranked(rows), yields


def over_all_groups(fits: Mapping[str, Fit]) -> pd.DataFrame:
    """Each plan's totals, the best first. Without counts of people, groups weigh the same."""
    rows, yields = [], []
    every = pd.concat({name: fit.tables[PLANS] for name, fit in fits.items()}).droplevel(1)
    counted = every["doses"].notna().all()
    for plan, own in every.dropna(subset=YIELD).groupby("plan"):
        draws = [fits[x].draws[f"{fits[x].reported}/{key(str(plan))}"].ravel() for x in own.index]
        yields.append(np.average(draws, axis=0, weights=own["doses"] if counted else None))
        doses = own["doses"].sum() if counted else np.nan
        row = {"plan": plan, "date": own["date"].iloc[0], "groups": len(own), "doses": doses}
        row |= _with_interval("newly_protected", yields[-1] * doses / 100)
        rows.append(row | _with_interval(YIELD, yields[-1]))
    for row, total in zip(rows, yields, strict=True):
        row["probability_best"] = np.mean(total >= np.max(yields, axis=0))
    return _ranked(rows) if rows else pd.DataFrame()
