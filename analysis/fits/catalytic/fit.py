"""Fit one hazard, or compare them all, on one survey."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.fits.catalytic import optimised
from analysis.fits.catalytic.problem import Problem, Solution
from analysis.fits.catalytic.rows import usable_rows
from analysis.fits.catalytic.settings import Settings
from analysis.fits.predictive import Prediction, curve_rows, predict_prevalence
from analysis.fits.result import ESTIMATES, MODELS, Fit, table
from analysis.inputs.surveys import Prevalence
from analysis.models.hazards import HAZARDS
from analysis.seeds import derive_seed

VACCINATION = (
    "This model counts vaccination as infection. If anyone surveyed was vaccinated, it overstates "
    "the force of infection and R0: use `serofit competing` instead."
)
METHODS = {
    "mle": "Maximum likelihood, with binomial counts.",
    "lsq": "Least squares on proportions, so a small age group weighs as much as a large one. "
    "Maximum likelihood (--method mle) makes better use of the data.",
    "mcmc": "Posterior means, with binomial counts and wide log-normal priors.",
}
CRITERIA = {"mle": "AIC", "lsq": "Mallows's Cp", "mcmc": "leave-one-out cross-validation"}


def _solve(problem: Problem, seed: int) -> Solution:
    if problem.settings.method != "mcmc":
        return optimised.solve(problem)
    from analysis.fits.catalytic import sampled  # emcee and arviz are slow to load

    return sampled.solve(problem, optimised.best_values(problem), seed)


def _problems(survey: Prevalence, settings: Settings) -> tuple[list[Problem], list[str]]:
    """The models that the data can set, and why each other one is left out."""
    problems, reasons = [], []
    for name in HAZARDS if settings.model == "all" else [settings.model]:
        try:
            problems.append(Problem(name, survey, settings))
        except CannotFitError as error:
            reasons.append(str(error))
    if not problems:
        raise CannotFitError(reasons[0])
    return problems, [f"Not fitted: {reason}" for reason in reasons]


def _prediction(solution: Solution, seed: int) -> Prediction:
    problem = solution.problem
    return predict_prevalence(
        problem.survey,
        problem.positive_share(solution.values),
        np.random.default_rng(derive_seed(seed, problem.name, "prediction")),
        design_effect=problem.settings.observation.design_effect,
        estimate=None if solution.best is None else problem.positive_share(solution.best),
    )


def _curve(
    solution: Solution, quantity: str, ages: Array, curve: Callable[[Array, Array], Array]
) -> pd.DataFrame:
    name, draws = solution.problem.name, curve(solution.values, ages)
    if solution.as_good is None:
        return curve_rows(name, quantity, ages, draws)
    best = curve(solution.as_good, ages)
    rows = curve_rows(name, quantity, ages, draws, estimate=best[0])
    # Where equally good fits part, the data do not set the curve.
    rows.loc[np.ptp(best, axis=0) > 0.1 * best[0] + 1e-3, ["estimate", "lower", "upper"]] = np.nan
    return rows


def _curves(solution: Solution) -> list[pd.DataFrame]:
    model = solution.problem.model
    breaks = np.array(model.hazard.breaks)
    even = np.linspace(model.maternal, model.hazard.oldest, 101)
    ages = np.unique(np.concatenate([even, breaks, breaks - 1e-3]))
    return [
        _curve(solution, "foi", ages[1:], model.foi),  # a Weibull hazard may be infinite at birth
        _curve(solution, "seroprevalence", ages, lambda *at: 1 - model.susceptible(*at)),
    ]


def _models(solutions: list[Solution], chosen: Solution) -> pd.DataFrame:
    rows = []
    for each in solutions:
        row = {"model": each.problem.name, "n_parameters": each.problem.size, **each.measures}
        if each.loo and chosen.loo:
            row["elpd_difference_error"] = each.loo.difference_error(chosen.loo)
        rows.append(row | {"selected": each is chosen})
    return table(rows, MODELS)


def _notes(settings: Settings, solutions: list[Solution], chosen: Solution) -> list[str]:
    test = settings.observation
    notes = [
        METHODS[settings.method],
        "The force of infection may change with age but not with time. One survey cannot tell the "
        "two apart: a past epidemic or a falling risk looks like an effect of age.",
        "Antibody is lost at a constant rate, and can be regained. No R0 is given, since that "
        "depends on whether immunity goes with it."
        if settings.seroreversion
        else "Antibody, once gained, lasts for life.",
        f"The test has sensitivity {test.sensitivity:g} and specificity {test.specificity:g}, "
        f"taken as known. The design effect is {test.design_effect:g}.",
    ]
    if settings.maternal:
        notes.append(f"Nobody is infected in the first {settings.maternal:g} years of life.")
    if not settings.seroreversion:
        notes.append(
            "R0 and the herd-immunity threshold are given for the constant model only. They "
            "assume an endemic infection, random mixing, and that everyone lives to the same age."
        )
    if len(solutions) > 1:
        notes.append(
            f"The {chosen.problem.name} model is selected, by {CRITERIA[settings.method]}."
        )
        close = [
            s.problem.name for s in solutions if s is not chosen and s.score < chosen.score + 2
        ]
        if close:
            notes.append(f"These fit about as well: {', '.join(close)}.")
    return notes


def fit(survey: Prevalence, settings: Settings, seed: int) -> Fit:
    """Fit ``settings.model``. A model's numbers do not depend on which others are fitted."""
    survey, changes = usable_rows(survey, settings)
    problems, left_out = _problems(survey, settings)
    solutions = [_solve(problem, derive_seed(seed, problem.name)) for problem in problems]
    chosen = min(solutions, key=lambda each: (not each.measures["converged"], each.score))
    predictions = {each.problem.name: _prediction(each, seed) for each in solutions}
    name = chosen.problem.name
    if settings.model not in ("piecewise", "all") and settings.breaks != Settings().breaks:
        left_out.append(f"The {name} model has no use for --breaks. Add --model piecewise.")
    return Fit(
        estimates=table((row for each in solutions for row in each.estimates), ESTIMATES),
        models=_models(solutions, chosen).assign(
            predictive_p=[each.p_value for each in predictions.values()]
        ),
        fitted=pd.concat(
            [each.rows(model, "serology") for model, each in predictions.items()], ignore_index=True
        ),
        curves=pd.concat([rows for each in solutions for rows in _curves(each)], ignore_index=True),
        draws={key: draws for each in solutions for key, draws in each.draws.items()},
        notes=(*changes, *_notes(settings, solutions, chosen)),
        warnings=(
            *predictions[name].warnings(name, "serology"),
            *(warning for each in solutions for warning in each.warnings),
            *left_out,
            VACCINATION,
        ),
    )
