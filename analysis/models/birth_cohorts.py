"""Immunity of a birth cohort under routine doses, campaigns, waning and infection.

Follow people born at the date b to the date t, both in decimal years. Z is the share never dosed
and V the share with antibody from the vaccine. They start at 1 and 0. Between doses V falls by
exp(-waning x time). A dose reaches the never-dosed with probability z and the others with f:

    V += vaccine_effectiveness (Z z + (1 - Z - V) f),    then    Z *= 1 - z

Infection gives lasting antibody, so the seronegative share is exp(-H) (1 - V), where H integrates
a yearly force of infection from 6 months of age.

What does not depend on the parameters is worked out once, as ``Doses`` and ``exposure``. The
functions of parameters take leading batch axes, and arrays of NumPy or of JAX.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, namespace

MATERNAL = 0.5  # years, before which nobody is infected
COHORT_CORRELATION = 0.8  # between the deviations of neighbouring birth years
WIDEST_PIECE = 0.5  # years of births that one node of a quadrature may stand for
ROUNDING = 1e-9  # years


def year_of(date: Array) -> Array:
    return np.floor(date + ROUNDING).astype(int)


class Campaign(NamedTuple):
    """One round, offered on ``date`` to the ages ``[age_min, age_max)`` in years."""

    date: float
    age_min: float
    age_max: float
    coverage: float
    shift: int = 0  # which of the ``campaign_shifts`` moves its coverage


@dataclass(frozen=True)
class Programme:
    """Coverage in each year from ``first_year``. Other years take the nearest one's value."""

    first_year: int
    mcv1: tuple[float, ...]
    mcv2: tuple[float, ...]
    dose_ages: tuple[float, float] = (0.75, 1.5)
    campaigns: tuple[Campaign, ...] = ()

    def _in_year_of(self, coverage: tuple[float, ...], date: Array) -> Array:
        return np.take(coverage, year_of(date) - self.first_year, mode="clip")

    def routine(self, birth: Array) -> tuple[Array, Array]:
        """First-dose coverage of each birth date, and the second dose's among the dosed."""
        first = self._in_year_of(self.mcv1, birth + self.dose_ages[0])
        second = self._in_year_of(self.mcv2, birth + self.dose_ages[1])
        return first, np.minimum(second / np.maximum(first, ROUNDING), 1)

    def breaks(self, earliest: float, time: float) -> Array:
        """The birth dates at which immunity on the date ``time`` jumps, in order."""
        years = np.arange(np.floor(earliest), time + 2)
        found = [years, *(years - age for age in self.dose_ages)]
        found.append(time - np.array([MATERNAL, *self.dose_ages]))
        for each in self.campaigns:
            if each.date <= time:  # at a routine dose's age, the order of two doses changes
                found.append(each.date - np.array([each.age_min, each.age_max, *self.dose_ages]))
        return np.unique(np.concatenate(found).round(9))


class Doses(NamedTuple):
    """The doses offered in each of several lives, in order of date. Each is (doses, lives).

    A life with fewer doses than the others ends with doses of no coverage.
    """

    coverage: Array  # as reported
    source: Array  # 0 and 1 for the routine doses, and 2 + its ``shift`` for a campaign
    wait: Array  # years until the next dose, or after the last until the life is observed


def doses_offered(programme: Programme, birth: Array, time: Array | float) -> Doses:
    """The doses of people born at ``birth``, (lives,), up to and including the date ``time``."""
    dates = [birth + age for age in programme.dose_ages]
    coverage, source = [*programme.routine(birth)], [0, 1]
    for each in programme.campaigns:
        age = each.date - birth + ROUNDING
        dates.append(np.full(len(birth), each.date))
        coverage.append(each.coverage * ((each.age_min <= age) & (age < each.age_max)))
        source.append(2 + each.shift)
    offered = (np.array(dates) <= time + ROUNDING) & (np.array(coverage) > 0)
    order = np.argsort(np.where(offered, dates, np.inf), axis=0, kind="stable")
    order = order[: offered.sum(axis=0).max(initial=1)]
    given = np.take_along_axis(np.where(offered, dates, time), order, axis=0)
    return Doses(
        np.take_along_axis(np.where(offered, coverage, 0), order, axis=0),
        np.array(source)[order],
        np.diff(given, axis=0, append=np.broadcast_to(time, birth.shape)[None]),
    )


def join_doses(parts: Sequence[Doses]) -> Doses:
    """The lives of several programmes, side by side."""
    most = max(len(part.wait) for part in parts)
    padded = [[np.pad(x, ((0, most - len(x)), (0, 0))) for x in part] for part in parts]
    return Doses(*(np.concatenate(columns, axis=1) for columns in zip(*padded, strict=True)))


def shifted(share: Array, odds_ratio: Array) -> Array:
    """The share whose odds are ``odds_ratio`` times as high. Shares of 0 and 1 stay as they are."""
    return share * odds_ratio / (1 - share + share * odds_ratio)


class Vaccine(NamedTuple):
    """The parameters of vaccination, each (...), but for ``campaign_shifts``, (..., campaigns)."""

    vaccine_effectiveness: Array
    waning: Array  # per year
    campaign_reach: Array  # z over f in a campaign
    routine_shift: Array  # of first-dose coverage, on the logit scale
    campaign_shifts: Array  # of each campaign's coverage, on the logit scale


def without_vaccine_antibody(doses: Doses, vaccine: Vaccine) -> Array:
    """1 - V at the end of each life, (..., lives)."""
    xp = namespace(*vaccine)
    effectiveness, waning, reach, routine_shift = (xp.asarray(x)[..., None] for x in vaccine[:4])
    shifts = [routine_shift, xp.zeros_like(routine_shift), vaccine.campaign_shifts]
    odds_ratios = xp.exp(xp.concatenate(shifts, axis=-1))
    never, antibody = 1.0, 0.0
    for coverage, source, wait in zip(*doses, strict=True):
        f = shifted(coverage, odds_ratios[..., source])
        z = f * ((source == 0) + (source > 1) * reach)
        antibody = antibody + effectiveness * (never * z + (1 - never - antibody) * f)
        antibody, never = antibody * xp.exp(-waning * wait), never * (1 - z)
    return 1 - xp.asarray(antibody)


def exposure(birth: Array, time: Array | float, years: Array) -> Array:
    """The time at risk in each calendar year, (lives, years). H is this times the yearly rates."""
    end = np.broadcast_to(time, birth.shape)[:, None]
    return (np.minimum(end, years + 1) - np.maximum(birth[:, None] + MATERNAL, years)).clip(0)


def seronegative(doses: Doses, at_risk: Array, vaccine: Vaccine, foi: Array) -> Array:
    """exp(-H) (1 - V), (..., lives), from ``exposure`` and the yearly ``foi``, (..., years)."""
    return namespace(foi).exp(-foi @ at_risk.T) * without_vaccine_antibody(doses, vaccine)


class Births(NamedTuple):
    """Nodes that average over the birth dates of several rows. Each is (nodes,)."""

    birth: Array
    weight: Array  # summing to 1 within a row
    row: Array


def birth_nodes(programme: Programme, time: Array, age_min: Array, age_max: Array) -> Births:
    """The midpoint rule for people aged ``[age_min, age_max)`` on the date ``time``, each (rows,).

    Rows are cut wherever immunity jumps, so that it is smooth within a piece. An exact age is
    one node.
    """
    earliest = float((time - age_max).min())
    halves = np.arange(np.floor(earliest), time.max(), WIDEST_PIECE)
    breaks = {t: np.union1d(programme.breaks(earliest, t), halves) for t in np.unique(time)}
    births, weights = [], []
    for date, first, last in zip(time, time - age_max, time - age_min, strict=True):
        cuts = breaks[date]
        inside = cuts[(cuts > first + 10 * ROUNDING) & (cuts < last - 10 * ROUNDING)]
        edges = np.concatenate([[first], inside, [last]])
        births.append((edges[:-1] + edges[1:]) / 2)
        weights.append(np.diff(edges) / (last - first) if last > first else np.ones(1))
    row = np.repeat(np.arange(len(time)), [len(nodes) for nodes in births])
    return Births(np.concatenate(births), np.concatenate(weights), row)


def walk_factor(years: int) -> Array:
    """The matrix, (years, years - 1), from steps to a random walk whose mean is 0."""
    sums = np.tri(years, years - 1, -1)
    return sums - sums.mean(axis=0)


def cohort_factor(years: int) -> Array:
    """The matrix, (years, years), from independent standard normals to a stationary AR(1)."""
    lags = np.abs(np.subtract.outer(np.arange(years), np.arange(years)))
    return np.linalg.cholesky(COHORT_CORRELATION**lags)


def continued(series: Array, correlation: float, before: Array, after: Array) -> Array:
    """An AR(1) series, (..., years), carried on both ways by innovations, each (..., more years).

    A stationary AR(1) and a random walk (``correlation`` 1) look the same backwards in time.
    """

    def onward(last: Array, innovations: Array) -> Array:
        values = np.empty_like(innovations)
        for step in range(innovations.shape[-1]):
            last = values[..., step] = correlation * last + innovations[..., step]
        return values

    earlier = onward(series[..., 0], before)[..., ::-1]
    return np.concatenate([earlier, series, onward(series[..., -1], after)], axis=-1)
