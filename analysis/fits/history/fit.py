"""Fit the histories of one group, and select one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from analysis.errors import CannotFitError
from analysis.fits.catalytic.remarks import maternal_antibody
from analysis.fits.engine.comparison import Comparison, S, best_score, compare_models, selecting
from analysis.fits.engine.fit import tabulate
from analysis.fits.engine.gradient import no_u_turn
from analysis.fits.engine.sampled import Sampled, Sampling
from analysis.fits.history import by_year, remarks
from analysis.fits.history.age import against_age
from analysis.fits.history.models import Change, Constant, HistoryModel, Outbreak
from analysis.fits.history.rows import Rows, choose_rows
from analysis.fits.history.settings import Settings
from analysis.fits.history.walk import Walk
from analysis.fits.result import Fit
from analysis.fits.ties import choice_sentence
from analysis.inference import nuts
from analysis.inference.diagnostics import Limits
from analysis.inputs.surveys import Prevalence

# A change must gain this much elpd over a constant rate. With three models that can chase noise,
# the best score alone would announce one in many surveys that had none.
LEAST_GAIN = 4
# Within this much elpd, which Monte Carlo error can nearly span, the earlier of these is selected.
# An outbreak goes before a change, which would claim that the new rate has lasted.
AS_GOOD, PREFERRED = 1, ("outbreak", "change", "walk")
LEAST_ROWS = 3  # to show a change


def select(solutions: Mapping[str, S], criterion: str) -> Comparison[S]:
    """The model that predicts best, unless a plainer account is nearly as good."""
    best = best_score(solutions, criterion).selected
    margins = {"constant": LEAST_GAIN} | dict.fromkeys(PREFERRED, AS_GOOD)
    close = (
        each
        for name, margin in margins.items()
        if (each := solutions.get(name)) and each.converged and each.score < best.score + 2 * margin
    )
    return selecting(next(close, best), solutions, criterion)


def choose_models(rows: Rows, settings: Settings) -> tuple[list[HistoryModel], list[str]]:
    """The models to fit, and a warning about any that are left out."""
    every: list[type[HistoryModel]] = [Constant, Change, Outbreak, Walk]
    kinds, left_out = [each for each in every if settings.model in ("all", each.kind)], []
    if len(rows.sera.survey.tested) < LEAST_ROWS and kinds != [Constant]:
        reason = f"A change over time cannot be seen in fewer than {LEAST_ROWS} age groups."
        if settings.model != "all":
            raise CannotFitError(f"{reason} Give finer ages, or use --model constant.")
        kinds, left_out = [Constant], [f"{reason} Only the constant model was fitted."]
    elif settings.model == "all" and not nuts.available():
        kinds.remove(Walk)
        left_out = [f"The walk model was left out. To fit it, {nuts.HOW_TO_INSTALL}."]
    return [kind(rows, settings) for kind in kinds], left_out


def compare(models: Sequence[HistoryModel], settings: Settings, seed: int) -> Comparison[Sampled]:
    sampling = Sampling(Limits(settings.ess))
    by_gradient = replace(sampling, sampler=no_u_turn, maximised=False)
    methods = {each.name: by_gradient if isinstance(each, Walk) else sampling for each in models}
    return compare_models(models, methods, seed, select)


def fit(survey: Prevalence, settings: Settings, seed: int) -> Fit:
    rows = choose_rows(survey, settings)
    models, left_out = choose_models(rows, settings)
    comparison = compare(models, settings, seed)
    yearly = pd.concat(map(by_year.by_year, comparison.solutions.values()), ignore_index=True)
    tables, test, selected = {"foi_by_year": yearly}, None, comparison.selected
    if rows.several_surveys and selected.name != "constant":
        test = against_age(rows, settings, selected.score)
        tables["age_or_year"] = test.table

    result = tabulate(comparison, seed)
    # The walk's yearly rates have a table of their own.
    described = [(name, x.name) for name, own in result.quantities.items() for x in own if x.label]
    named = pd.MultiIndex.from_frame(result.estimates[["model", "parameter"]]).isin(described)
    result = replace(
        result,
        estimates=result.estimates[named | ~result.estimates["parameter"].str.startswith("foi[")],
        curves=by_year.as_curves(yearly),
        charts={"foi": by_year.CHART},
        tables=tables,
    )
    choice = [choice_sentence(result, comparison.tied, comparison.criterion)] * (len(models) > 1)
    return replace(
        result,
        answer=(*choice, *remarks.answer(result, comparison, rows, test)),
        notes=(*rows.notes, *result.notes, *remarks.notes(models, settings)),
        warnings=(
            *maternal_antibody(rows.sera, settings.maternal),
            *result.warnings,
            *remarks.warnings(test),
            *left_out,
        ),
    )
