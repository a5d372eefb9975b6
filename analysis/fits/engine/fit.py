"""From declared models to the tables, warnings and answer of a fit."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.engine.comparison import Comparison, Selection, best_score, compare_models
from analysis.fits.engine.model import Model, Values
from analysis.fits.engine.solution import Method, Solution
from analysis.fits.predictive import Prediction, band_rows
from analysis.fits.quantities import state
from analysis.fits.result import CURVES, ESTIMATES, MODELS, Fit, table
from analysis.fits.ties import choice_sentence
from analysis.seeds import derive_seed


def predict(solution: Solution, model: Model, series: str, seed: int) -> Prediction:
    """Predict a series of ``model``, which is the solution's own or the same one on other rows."""
    rows, rng = model.data[series], np.random.default_rng(derive_seed(seed, model.name, series))

    def share(values: Values) -> Array:
        return rows.share(model.expected_of(series, values))

    shares = np.clip(solution.plausible(share, rng), 0, 1)
    return rows.predict(shares, rng, solution.fitted_band(share, shares))


def _model_row(comparison: Comparison[Any], each: Solution, p_value: float) -> dict[str, Any]:
    return {
        "model": each.name,
        "n_parameters": each.model.n_parameters,
        "selected": each is comparison.selected,
        "converged": each.converged,
        **each.measures,
        **each.against(comparison.selected),
        **(comparison.cells or {}).get(each.name, {}),
        "predictive_p": p_value,  # of the series that it fits worst
    }


def tabulate(comparison: Comparison[Any], seed: int) -> Fit:
    """The fit, whose answer says which model is selected and leaves the findings to the caller."""
    solutions: Sequence[Solution] = list(comparison.solutions.values())
    selected: Solution = comparison.selected
    fitted, models, misfits = [], [], []
    for each in solutions:
        predictions = {name: predict(each, each.model, name, seed) for name in each.model.data}
        fitted += [found.rows(each.name, series) for series, found in predictions.items()]
        models.append(_model_row(comparison, each, min(x.p_value for x in predictions.values())))
        if each is selected:
            misfits = [text for s, x in predictions.items() for text in x.warnings(each.name, s)]
    curves = [(each, curve) for each in solutions for curve in each.model.curves()]
    bands = [
        band_rows(
            each.name, curve.quantity, curve.age, each.band(curve.function), curve.survey_year
        )
        for each, curve in curves
    ]
    fit = Fit(
        estimates=table((row for each in solutions for row in each.estimates), ESTIMATES),
        models=table(models, MODELS),
        fitted=pd.concat(fitted, ignore_index=True),
        curves=pd.concat(bands, ignore_index=True) if bands else table([], CURVES),
        draws={f"{each.name}/{name}": x for each in solutions for name, x in each.draws.items()},
        notes=tuple(
            text for name, rows in selected.model.data.items() for text in rows.notes(name)
        ),
        warnings=(*misfits, *(x for each in solutions for x in each.warnings), *selected.doubts),
        quantities={each.name: each.quantities for each in solutions},
        charts={curve.quantity: curve.chart for _, curve in curves if curve.chart},
    )
    if comparison.weights:
        from analysis.fits.engine.averaging import with_average  # an optimised fit needs no sampler

        return with_average(fit, comparison)
    if len(solutions) == 1:
        return fit
    return replace(fit, answer=(choice_sentence(fit, comparison.tied, comparison.criterion),))


def fit_models(
    models: Sequence[Model],
    method: Method[Any] | Mapping[str, Method[Any]],
    seed: int,
    select: Selection = best_score,
) -> Fit:
    """Fit, compare and tabulate, with one plain sentence for each main result."""
    fit = tabulate(compare_models(models, method, seed, select), seed)
    found = (state(each) for each in fit.findings() if pd.notna(each.estimate))
    return replace(fit, answer=(*fit.answer, *found))
