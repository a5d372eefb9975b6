"""Run every fit of the study, and the few sums that need the counts themselves."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import entr

from analysis.fits.catalytic.fit import fit as fit_catalytic
from analysis.fits.catalytic.model import CatalyticModel
from analysis.fits.catalytic.settings import Settings
from analysis.fits.engine.optimised import sum_of_squares
from analysis.fits.result import Fit, table
from analysis.fits.seir import settings as seir_settings
from analysis.fits.seir.fit import fit as fit_seir
from analysis.fits.seir.search import search
from analysis.inputs.surveys import Incidence, Prevalence
from analysis.models.seir import Seir
from analysis.seeds import derive_seed
from analysis.studies.outputs import Outputs
from analysis.studies.parallel import on_all_cores

Case = tuple[str, str, str]
KEYS = ("data", "variant", "method")


def _fits(surveys: dict[str, Prevalence], measles: Incidence, config: Any) -> dict[Case, Fit]:
    base = Settings(breaks=(config["break"],), life_expectancy=config["life_expectancy"])
    variants = {
        "constant": base,
        "maternal": replace(base, maternal=config["maternal"]),
        "two_groups": replace(base, model="piecewise"),
        "hazards": replace(base, model="all"),
    }
    tasks: dict[Case, Callable[[], Fit]] = {}
    for case in [
        *product(
            ("uk", "uk_hens", "china"), ("constant", "maternal", "two_groups"), ("lsq", "mle")
        ),
        *product(("bulgaria", "uk_hens"), ["hazards"], ["mle"]),
    ]:
        data, variant, method = case
        settings = replace(variants[variant], method=method)
        seed = derive_seed(config["seed"], *case)
        tasks[case] = partial(fit_catalytic, surveys[data], settings, seed)
    for method in seir_settings.METHODS:
        chosen = seir_settings.Settings(**config["seir"], method=method)
        seed = derive_seed(config["seed"], method)
        tasks["measles", "seir", method] = partial(fit_seir, measles, chosen, seed)
    return on_all_cores(tasks)


def _estimate(fit: Fit, parameter: str) -> float:
    return fit.estimates.set_index("parameter").loc[parameter, "estimate"]


def _with_deviance(fit: Fit) -> pd.DataFrame:
    """The models table, with the deviance in place of a p-value that has Monte Carlo error."""
    if "predictive_p" not in fit.models:
        return fit.models
    rows = fit.fitted[fit.fitted["model"] == fit.models["model"].iloc[0]]
    share = rows["observed"]
    saturated = 2 * rows["n"] @ (entr(share) + entr(1 - share))
    deviance = fit.models["minus2_loglik"] - saturated
    freedom = (len(rows) - fit.models["n_parameters"]).where(deviance.notna())
    return fit.models.drop(columns="predictive_p").assign(deviance=deviance, freedom=freedom)


def _bend(survey: Prevalence) -> float:
    """The age at which two joined lines from the origin best follow -ln(susceptible share)."""
    finite = survey.positive < survey.tested
    ages, hazard = survey.age_min[finite], -np.log1p(-(survey.positive / survey.tested)[finite])

    def misfit(age: float) -> float:
        design = np.column_stack([ages, np.maximum(ages - age, 0)])
        return np.linalg.lstsq(design, hazard)[1][0]

    return min(np.arange(ages[1], ages[-2], 0.1), key=misfit)


def _exercise(survey: Prevalence, fit: Fit, config: Any) -> dict[str, Any]:
    guess = np.array([config["first_guess"]])
    short = (fit.fitted["observed"] - fit.fitted["fitted"]).to_numpy()
    young = survey.age_min < config["break"]
    return {
        "l2_at_guess": np.sqrt(
            sum_of_squares(CatalyticModel("constant", survey, Settings()), guess)
        ),
        "bend": _bend(survey),
        "residuals": {
            name: {"mean": short[rows].mean(), "above": np.sum(short[rows] > 0), "of": rows.sum()}
            for name, rows in {"young": young, "old": ~young}.items()
        },
    }


def _standard_errors(survey: Prevalence, foi: float) -> dict[str, float]:
    """Of a constant foi at exact ages, from the two forms of Fisher information."""
    ages, infected = survey.age_min, -np.expm1(-foi * survey.age_min)
    each = ages**2 * (1 - infected) / infected
    return {
        "expected": (survey.tested @ each) ** -0.5,
        "observed": (survey.positive @ (each / infected)) ** -0.5,
    }


def _epidemic(measles: Incidence, r0: float, config: Any) -> tuple[dict[str, Any], pd.DataFrame]:
    """The fit that takes the counts for prevalence, as the exercise says; and both curves."""
    model = Seir(**config["seir"])
    days = np.append(measles.day_start[0], measles.day)

    def loss(r0s: np.ndarray) -> np.ndarray:
        return ((model.solve(r0s, days)["infectious"][:, 1:] - measles.cases) ** 2).sum(axis=1)

    found = search(loss)
    numbers = {
        "cases": measles.cases.sum(),
        "as_prevalence": {
            "transmission_rate_per_day": model.transmission_rate(np.array(found.r0)),
            "r0": found.r0,
            "herd_immunity_threshold": 1 - 1 / found.r0,
            "l2_error": np.sqrt(found.least),
        },
    }
    daily = np.arange(days[0], days[-1] + 1)
    states = model.solve(np.array([r0, found.r0]), daily)
    curves = {"day": daily} | {name: people[0] for name, people in states.items()}
    return numbers, pd.DataFrame(curves | {"as_prevalence": states["infectious"][1]})


def run(surveys: dict[str, Prevalence], measles: Incidence, config: Any) -> Outputs:
    fits = {
        case: replace(fit, models=_with_deviance(fit))
        for case, fit in _fits(surveys, measles, config).items()
    }
    outputs: Outputs = {}
    for name in ("estimates", "models", "fitted", "curves"):
        parts = [
            getattr(fit, name).assign(**dict(zip(KEYS, case, strict=True)))
            for case, fit in fits.items()
            if len(getattr(fit, name))
        ]
        outputs[f"{name}.csv"] = table(pd.concat(parts, ignore_index=True), KEYS)
    epidemic, curves = _epidemic(measles, _estimate(fits["measles", "seir", "lsq"], "r0"), config)
    foi = _estimate(fits["bulgaria", "hazards", "mle"], "foi")
    sums = {
        "settings": config,
        "people": {name: survey.tested.sum() for name, survey in surveys.items()},
        **{
            name: _exercise(surveys[name], fits[name, "constant", "lsq"], config)
            for name in ("uk", "china")
        },
        "bulgaria": {"standard_error": _standard_errors(surveys["bulgaria"], foi)},
        "measles": epidemic,
    }
    return outputs | {"epidemic.csv": curves, "sums.json": sums}
