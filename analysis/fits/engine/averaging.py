"""Add to a fit the estimates and curves that average over its models."""

from dataclasses import replace

import pandas as pd

from analysis.arrays import Array
from analysis.fits.engine.comparison import Comparison
from analysis.fits.engine.evidence import averaged_draws, reported_draws
from analysis.fits.engine.sampled import CURVE_DRAWS, Sampled
from analysis.fits.predictive import curve_rows
from analysis.fits.quantities import Quantity
from analysis.fits.result import Fit

AVERAGED = "averaged"
NOTABLE_WEIGHT = 0.25  # a model with this probability passes its caveats on to the average


def _shared(comparison: Comparison[Sampled]) -> list[Quantity]:
    """The main results that every model has, each with the caveat of any probable model."""
    assert comparison.weights
    every = {name: {q.name: q for q in s.quantities} for name, s in comparison.solutions.items()}
    probable = [every[name] for name, x in comparison.weights.items() if x >= NOTABLE_WEIGHT]
    return [
        max((own[each.name] for own in probable), key=lambda q: len(q.caveat), default=each)
        for each in comparison.selected.quantities
        if each.label and all(each.name in other.draws for other in comparison.solutions.values())
    ]


def _curves(comparison: Comparison[Sampled]) -> list[pd.DataFrame]:
    """The models must declare the same curves, in the same order."""
    curves = {name: list(each.model.curves()) for name, each in comparison.solutions.items()}

    def draws(k: int) -> Array:
        return reported_draws(
            comparison, lambda each, n: each.draws_of(curves[each.name][k].function, n), CURVE_DRAWS
        )

    return [
        curve_rows(AVERAGED, curve.quantity, curve.age, draws(k), survey_year=curve.survey_year)
        for k, curve in enumerate(curves[comparison.selected.name])
    ]


def with_average(fit: Fit, comparison: Comparison[Sampled]) -> Fit:
    quantities = _shared(comparison)
    draws = {each.name: averaged_draws(comparison, each.name) for each in quantities}
    rows = pd.DataFrame(
        {"model": AVERAGED, "parameter": q.name, **q.summary(draws[q.name]), "note": q.remark}
        for q in quantities
    )
    return replace(
        fit,
        estimates=pd.concat([fit.estimates, rows], ignore_index=True),
        curves=pd.concat([fit.curves, *_curves(comparison)], ignore_index=True),
        draws={**fit.draws, **{f"{AVERAGED}/{name}": x[None] for name, x in draws.items()}},
        quantities={**fit.quantities, AVERAGED: quantities},
        average=AVERAGED,
    )
