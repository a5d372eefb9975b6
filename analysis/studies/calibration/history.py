"""Surveys from each model of ``serofit history``, with the hazard summed over each life."""

from functools import partial

import numpy as np

from analysis.arrays import Array
from analysis.fits.history.fit import fit
from analysis.fits.history.rows import choose_rows
from analysis.fits.history.settings import Settings
from analysis.studies.calibration.harness import Case, Config, Named, log_likelihood, serosurvey

ATTACK, OUTBREAK = "outbreak_attack_rate[1]", "outbreak_year[1]"
EVENTS = {"change": "change_year", "outbreak": OUTBREAK}
PARAMETERS = {
    "constant": ("foi",),
    "change": ("foi_before", "foi_after", "change_year"),
    "outbreak": ("foi_background", OUTBREAK, ATTACK),
    "walk": ("foi_mean", "walk_sd"),
}


def _years(first: float, now: float) -> Array:
    return np.arange(int(first), int(now) + 1)


def _lived(years: Array, birth: Array, now: float) -> Array:
    """The time lived in each calendar year, (people, years)."""
    return (np.minimum(now, years + 1) - np.maximum(birth[:, None], years)).clip(0)


def hazard(model: str, values: Named, birth: Array, now: float) -> Array:
    """The cumulative hazard of people born at the dates ``birth``, on the date ``now``."""
    if model == "constant":
        return values["foi"] * (now - birth)
    if model == "change":
        before = (values["change_year"] - birth).clip(0)
        return values["foi_before"] * before + values["foi_after"] * (now - birth - before)
    if model == "outbreak":
        pulse = -np.log1p(-values[ATTACK]) * (birth < values[OUTBREAK])
        return values["foi_background"] * (now - birth) + pulse
    years = _years(birth.min(), now)
    return _lived(years, birth, now) @ np.array([values[f"foi[{year}]"] for year in years])


def draw_walk(values: Named, edges: Array, now: float, rng: np.random.Generator) -> Named:
    """Yearly rates, whose mean over the person-years of equal age groups is ``foi_mean``."""
    years = _years(now - edges[-1], now)
    relative = np.exp(values["walk_sd"] * rng.normal(size=len(years)).cumsum())
    ages = edges[:-1] + np.outer((np.arange(200) + 0.5) / 200, np.diff(edges))
    mean = np.average(relative, weights=_lived(years, now - ages.ravel(), now).sum(axis=0))
    return {
        f"foi[{y}]": values["foi_mean"] * x / mean for y, x in zip(years, relative, strict=True)
    }


def _shared(model: str, year: int, values: Named) -> Named:
    """The latest rate, the cumulative hazard of a person aged 20, and the year of any event."""
    latest = {"constant": "foi", "change": "foi_after", "outbreak": "foi_background"}
    found = {"foi_latest": values[latest.get(model, f"foi[{year}]")]}
    if model == "walk":
        years = np.arange(year - 20, year + 1)
        shares = _lived(years, np.array([year - 19.5]), year + 0.5)[0]
        lifetime = np.stack([values[f"foi[{each}]"] for each in years], axis=-1) @ shares
    else:
        lifetime = hazard(model, values, np.array(year - 19.5), year + 0.5)
    found["hazard_by_age_20"] = lifetime
    if model in EVENTS:
        found["event_year"] = values[EVENTS[model]]
    return found


def simulate(model: str, config: Config, rng: np.random.Generator) -> Case:
    settings, edges, year = Settings(model=model), np.array(config["ages"], float), config["year"]
    now = year + 0.5
    truth = {
        name: settings.prior(name, now - edges[-1], now).quantile(np.array(rng.random()))
        for name in PARAMETERS[model]
    }
    if model == "walk":
        truth |= draw_walk(truth, edges, now, rng)

    def negative(values: Named, time: Array, age: Array) -> Array:
        return np.exp(-hazard(model, values, time - age, now))

    def score(values: Named) -> float:
        return log_likelihood(survey, partial(negative, values))

    survey = serosurvey(rng, edges, np.array([year]), config["people"], partial(negative, truth))
    choose_rows(survey, settings)
    # The walk's yearly rates are too many, and too alike, to be ranked one by one.
    named = {name: truth[name] for name in PARAMETERS[model]} | dict(_shared(model, year, truth))
    derived = partial(_shared, model, year)
    return Case(named, partial(fit, survey, settings), model, derived, score, unranked=truth)
