"""Fit the coverage models to one group's surveys."""

from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.errors import CannotFitError, InputError
from analysis.fits.coverage import answer, remarks, rows
from analysis.fits.coverage.estimates import ModelFit
from analysis.fits.coverage.goodness import goodness_of_fit
from analysis.fits.coverage.likelihood import (
    SMOOTH,
    CoverageLikelihood,
    with_waning,
    without_waning,
)
from analysis.fits.coverage.search import find_optima
from analysis.fits.coverage.settings import WITHOUT_WANING, Settings
from analysis.fits.result import MODELS, Fit, table
from analysis.fits.rows import take
from analysis.inputs.problems import listing
from analysis.inputs.surveys import Trivariate
from analysis.seeds import derive_seed
from analysis.words import some_of


def _followed(survey: Trivariate) -> Array:
    """The rows of cohorts that were sampled more than once from the age of vaccination."""
    old_enough = survey.survey_year > survey.birth_cohort
    cohorts, surveys = np.unique(survey.birth_cohort[old_enough], return_counts=True)
    return old_enough & np.isin(survey.birth_cohort, cohorts[surveys > 1])


def likelihood_of(survey: Trivariate, settings: Settings) -> CoverageLikelihood:
    """The likelihood of one model. Unless that is ``waning``, the survey is of one year."""
    model = settings.model
    if model == "waning":
        if not (followed := _followed(survey)).any():
            raise CannotFitError(
                "The waning model needs the same birth cohorts, aged 1 or more, in two survey "
                "years. Add a second survey, or choose another --model."
            )
        survey = take(survey, followed)
    elif (needed := SMOOTH.get(model, 1)) > len(survey.counts):
        raise CannotFitError(
            f"The {model} model needs {needed} birth cohorts, and the survey of "
            f"{survey.survey_year[0]} has {len(survey.counts)}. Choose a simpler --model."
        )
    for state, word in ((0, "seropositive"), (-1, "seronegative")):
        if survey.counts[:, state].sum() == survey.counts.sum():
            raise CannotFitError(
                f"Everyone sampled in {listing(np.unique(survey.survey_year).tolist())} is {word} "
                "for all three antigens. Coverage is inferred from mixed results, so these data "
                "cannot give it."
            )
    if model == "waning":
        return with_waning(survey, settings.observation, settings.fix)
    return without_waning(model, survey, settings.observation, settings.fix)


def fit_model(likelihood: CoverageLikelihood, seed: int | None) -> ModelFit:
    """The best optimum of a wide search or, with no ``seed``, the one nearest a typical start."""
    rng = None if seed is None else np.random.default_rng(derive_seed(seed, likelihood.model))
    return ModelFit(likelihood, find_optima(likelihood, rng))


def _asked_for(survey: Trivariate, model: str) -> Iterator[tuple[str, str, Trivariate]]:
    """The name, model and data of each fit. With several surveys, a name holds the year."""
    years = np.unique(survey.survey_year)
    for year in years:
        for each in WITHOUT_WANING:
            if model in ("all", each):
                name = each if len(years) == 1 else f"{each}[{year}]"
                yield name, each, take(survey, survey.survey_year == year)
    if model == "waning" or (model == "all" and len(years) > 1):
        yield "waning", "waning", survey


def _check_fixed(settings: Settings, likelihoods: list[CoverageLikelihood]) -> None:
    known = sorted({str(quantity) for each in likelihoods for quantity in each.quantities})
    for name in settings.fix:
        if name not in known:
            nearest = get_close_matches(name, known, 3, cutoff=0)
            remedy = f"The nearest names are {', '.join(nearest)}."
            if name.startswith(("waning", "annual")) and likelihoods[-1].model != "waning":
                remedy = "It belongs to --model waning, which needs two survey years."
            raise InputError(f"--fix {name}: the models fitted have no such parameter. {remedy}")


def _likelihoods(
    survey: Trivariate, settings: Settings
) -> tuple[dict[str, CoverageLikelihood], list[str]]:
    """The models that the data can support, and why the others were left out."""
    found, reasons = {}, []
    for name, model, data in _asked_for(survey, settings.model):
        try:
            found[name] = likelihood_of(data, Settings(model, settings.fix, settings.observation))
        except CannotFitError as error:
            if settings.model != "all":
                raise
            reasons.append(str(error))
    if not found:
        raise CannotFitError(reasons[0])
    _check_fixed(settings, list(found.values()))
    # Only the first sentence: the remedy is for someone who asked for that model.
    return found, [f"Not fitted: {reason.split('. ')[0]}." for reason in dict.fromkeys(reasons)]


def _model_rows(fits: dict[str, ModelFit], rng: np.random.Generator) -> pd.DataFrame:
    models = pd.DataFrame(
        {
            "model": name,
            "n_parameters": fit.likelihood.n_parameters,
            **fit.criteria(),
            "converged": fit.best.converged,
            "survey_year": np.nan if name == "waning" else fit.likelihood.survey.survey_year[0],
            "n_sample": fit.people,
            **goodness_of_fit(fit, rng),
        }
        for name, fit in fits.items()
    )
    # Only fits to the same sera compete. Rounding makes a tie go to the earlier model everywhere.
    best = models["aic"].round(4).groupby(models["survey_year"]).idxmin()
    return table(models.assign(selected=models.index.isin(best) | (len(models) == 1)), MODELS)


def _notes(survey: Trivariate, fits: dict[str, ModelFit]) -> Iterator[str]:
    yield from remarks.METHOD
    for fit in {tuple(x.likelihood.survey.survey_year): x for x in fits.values()}.values():
        years = some_of(map(str, np.unique(fit.likelihood.survey.survey_year)))
        yield from fit.likelihood.data.notes(years)
    if any(name.startswith("rcs") for name in fits):
        yield (
            "In rcs3, rcs4 and rcs5, exposure to infection is a smooth curve of age: a restricted "
            "cubic spline with that many knots."
        )
    if set(fits) - {"waning"}:
        yield remarks.NO_WANING
    if len({fit.likelihood.model for fit in fits.values()} - {"waning"}) > 1:
        yield "The model with the lowest AIC is selected, for each survey year on its own."
    if "waning" in fits:
        yield remarks.WANING
        if left_out := survey.counts.sum() - fits["waning"].people:
            cohorts = np.unique(survey.birth_cohort[~_followed(survey)]).tolist()
            yield (
                f"The waning model leaves out {left_out} people, born in {listing(cohorts)}: it "
                "follows only cohorts sampled twice from the age of 1."
            )


def fit(survey: Trivariate, settings: Settings, seed: int) -> Fit:
    likelihoods, not_fitted = _likelihoods(survey, settings)
    fits = {name: fit_model(likelihood, seed) for name, likelihood in likelihoods.items()}
    rng = np.random.default_rng(seed)
    models = _model_rows(fits, rng)
    fitted = {name: rows.fitted_rows(name, each, rng) for name, each in fits.items()}

    notes, warnings = [*_notes(survey, fits), *not_fitted], list(remarks.of_survey(survey))
    for row in models.itertuples():
        name = row.model
        warnings += remarks.of_search(name, fits[name])
        if row.selected or name == "waning":  # the fits that a reader will act on
            warnings += remarks.of_exposure(fits[name])
            warnings += remarks.of_design(fits[name].likelihood.data)
            warnings += remarks.of_fit(name, row.predictive_p, fitted[name])
            warnings += remarks.of_identification(name, fits[name])
            warnings += remarks.of_boundary(name, fits[name])
    result = Fit(
        estimates=pd.concat(
            [rows.estimate_rows(*each) for each in fits.items()], ignore_index=True
        ),
        models=models,
        fitted=pd.concat(fitted.values(), ignore_index=True),
        curves=pd.concat([rows.curve_rows(*each) for each in fits.items()], ignore_index=True),
        notes=tuple(notes),
        warnings=tuple(warnings),
        quantities={name: answer.described(each) for name, each in fits.items()},
        charts={"coverage": answer.BY_COHORT},
        uncompared=("waning",),
    )
    return replace(result, answer=tuple(answer.sentences(result)))
