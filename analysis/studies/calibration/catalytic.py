"""Surveys from each hazard of ``serofit catalytic --method mcmc``.

The hazards are written here a second time, from the coefficients as they are reported.
"""

from functools import partial

import numpy as np

from analysis.arrays import Array
from analysis.fits.catalytic.fit import fit
from analysis.fits.catalytic.rows import usable_rows
from analysis.fits.catalytic.settings import Settings
from analysis.models.hazards import HAZARDS
from analysis.studies.calibration.harness import Case, Config, Named, log_likelihood, serosurvey

BREAK = Settings().breaks[0]
YOUNG, OLD = 5, 25  # the ages at which every hazard is compared


def foi(model: str, values: Named, age: Array | float) -> Array:
    """The force of infection per year."""
    match model:
        case "constant":
            return values["foi"] * np.ones_like(age)
        case "piecewise":
            return np.where(age < BREAK, values[f"foi[0-{BREAK:g}]"], values[f"foi[{BREAK:g}+]"])
        case "linear" | "quadratic":
            slope = values["foi_slope"] + values.get("foi_quadratic", 0) * age
            return values["foi_intercept"] + slope * age
        case "farrington":
            alpha, beta, gamma = (values[f"foi_{name}"] for name in ("alpha", "beta", "gamma"))
            return (alpha * age - gamma) * np.exp(-beta * age) + gamma
        case "weibull":
            return values["foi_shape"] / age * (age / values["foi_scale"]) ** values["foi_shape"]
    raise ValueError(f"The calibration does not know the {model} hazard.")


def _never_infected(model: str, values: Named, ages: Array) -> Array:
    """exp(-H) at rising ``ages`` from 0, by the midpoint rule."""
    if model == "weibull":  # whose hazard may be infinite at birth
        return np.exp(-((ages / values["foi_scale"]) ** values["foi_shape"]))
    steps = foi(model, values, (ages[:-1] + ages[1:]) / 2) * np.diff(ages)
    return np.exp(-np.append(0, steps.cumsum()))


def simulate(model: str, config: Config, rng: np.random.Generator) -> Case:
    settings, edges = Settings(model=model, method="mcmc"), np.array(config["ages"], float)
    hazard = HAZARDS[model](edges[-1], (BREAK,) * HAZARDS[model].takes_breaks)
    free = [np.array(rng.lognormal(np.log(x.size), x.log_sd)) for x in hazard.typical().values()]
    truth = hazard.coefficients(free)
    ages = edges[-1] * np.linspace(0, 1, 20_001) ** 2
    never = _never_infected(model, truth, ages)
    survey = serosurvey(
        rng, edges, np.array([2020]), config["people"], lambda _, age: np.interp(age, ages, never)
    )
    usable_rows(survey, settings)
    # Only under a constant rate is the mean age not cut off at the oldest age seen.
    mean_age = np.average((ages[:-1] + ages[1:]) / 2, weights=-np.diff(never))
    truth["mean_age_of_infection"] = 1 / truth["foi"] if model == "constant" else mean_age

    def derived(values: Named) -> Named:
        return {f"foi_at_age_{age}": foi(model, values, float(age)) for age in (YOUNG, OLD)}

    def score(values: Named) -> float:
        curve = _never_infected(model, values, ages[::20])
        return log_likelihood(survey, lambda _, age: np.interp(age, ages[::20], curve))

    return Case({**truth, **derived(truth)}, partial(fit, survey, settings), model, derived, score)
