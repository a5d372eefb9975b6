"""Who is still susceptible: by age band, overall, and from group to group."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.competing.likelihood import age_rule
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.streams import ROUNDING, Streams
from analysis.fits.posterior import summarise
from analysis.fits.ranking import rank_groups
from analysis.fits.result import Fit
from analysis.inputs.surveys import Population
from analysis.models.competing import Parameters, susceptible

OVERALL = "susceptible_share"
MOST_OUTSIDE = 0.25  # a band with more of its width outside the data's ages is extrapolated
WIDEST = 15  # years: people are far from evenly spread over a wider population row


def wide_rows(population: Population) -> list[tuple[float, float]]:
    """The ages of the rows that are too wide to divide."""
    ends = zip(population.age_min, population.age_max, strict=True)
    return [(low, high) for low, high in ends if high - low > WIDEST + ROUNDING]


def cuts(ages: Array, low: float, high: float) -> bool:
    return bool(((ages > low + ROUNDING) & (ages < high - ROUNDING)).any())


def _people(population: Population | None, edges: Array) -> Array | None:
    """People between ``edges``, even within each row. None unless the table can count them all."""
    if population is None or any(cuts(edges, *row) for row in wide_rows(population)):
        return None
    ends = np.append(population.age_min, population.age_max[-1])
    if edges[0] < ends[0] - ROUNDING or edges[-1] > ends[-1] + ROUNDING:
        return None
    return np.diff(np.interp(edges, ends, np.append(0, population.population.cumsum())))


def _susceptible_share(
    draws: Parameters, low: float, high: float, population: Population | None, form: str
) -> tuple[Array, float]:
    """The share susceptible between two ages, (draws,), and the people there, or NaN."""
    steps = np.empty(0) if population is None else population.age_min.clip(low, high)
    edges = np.union1d([low, high], steps)
    people = _people(population, edges)
    weights = people if people is not None and people.any() else np.diff(edges)
    rule = age_rule(edges[:-1], edges[1:])
    share = rule.mean(susceptible(draws, rule.ages, form)) @ weights / weights.sum()
    return share.clip(0, 1), np.nan if people is None else people.sum()


def informed_ages(streams: Streams) -> list[tuple[float, float]]:
    """The range of ages in each stream that bears on infection."""
    ranges = []
    if (sera := streams.serology) is not None:
        ranges.append((sera.age_min[sera.tested > 0].min(), sera.age_max[sera.tested > 0].max()))
    if (cases := streams.cases) is not None:
        # Past the oldest case, empty rows cannot tell immunity from a lack of exposure.
        ranges.append((cases.age_min[0], cases.age_max[cases.cases > 0].max()))
    return ranges


def _extrapolated(low: float, high: float, ranges: Sequence[tuple[float, float]]) -> bool:
    ages = np.linspace(low, high, 101)
    inside = np.any([(first <= ages) & (ages <= last) for first, last in ranges], axis=0)
    return bool(1 - inside.mean() > MOST_OUTSIDE)


def immunity_table(
    model: str, draws: Parameters, streams: Streams, settings: Settings
) -> tuple[pd.DataFrame, Array]:
    """A row for each age band and one for all, with the draws of the overall susceptible share."""
    breaks, ranges = settings.age_bands, informed_ages(streams)

    def band(low: float, high: float, overall: bool) -> tuple[dict[str, Any], Array]:
        share, people = _susceptible_share(
            draws, low, high, streams.population, settings.effectiveness
        )
        mean, lower, upper = summarise(share).values()
        row = {
            "model": model,
            "age_min": float(low),
            "age_max": float(high),
            "overall": overall,
            "immunity": 1 - mean,
            "lower": 1 - upper,
            "upper": 1 - lower,
            "probability_below_target": np.mean(1 - share < settings.target),
            "extrapolated": _extrapolated(low, high, ranges),
            "population": people,
            "susceptible": people * mean,
            "susceptible_lower": people * lower,
            "susceptible_upper": people * upper,
        }
        return row, share

    rows = [band(low, high, False)[0] for low, high in pairwise(breaks)]
    last, overall = band(breaks[0], breaks[-1], True)
    return pd.DataFrame([*rows, last]), overall


def rank_by_susceptibility(fits: Mapping[str, Fit]) -> pd.DataFrame | None:
    """Rank the groups that have an overall susceptible share, the most susceptible first."""
    draws = {
        group: fit.draws[f"{fit.reported}/{OVERALL}"]
        for group, fit in fits.items()
        if "immunity" in fit.tables
    }
    return rank_groups(draws) if draws else None
