"""One group's competing-rates fit, as the tables that a report needs."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.competing import remarks
from analysis.fits.competing.immunity import OVERALL, immunity_table
from analysis.fits.competing.inference import Inference, infer
from analysis.fits.competing.likelihood import Likelihood
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.streams import Streams, usable, without_infants
from analysis.fits.posterior import estimate_rows, keyed_draws, repeats_prior, summarise
from analysis.fits.predictive import Prediction, curve_rows, predict_cases, predict_prevalence
from analysis.fits.result import ESTIMATES, MODELS, Fit, table
from analysis.inference.evidence import Estimate
from analysis.models import competing
from analysis.seeds import derive_seed

AVERAGED = "averaged"
SUMMARY_DRAWS, CURVE_DRAWS, PREDICTIVE_DRAWS = 4000, 1000, 500
NO_WEIBULL = {"foi_height": 0.0, "foi_shape": 1.0, "foi_scale": 1.0}
# Years: close together where vaccination and the peak of infection fall.
CURVE_AGES = np.concatenate([np.arange(1, 24) / 12, np.arange(2, 6, 0.25), np.arange(6, 121.0)])

Draws = Mapping[str, Array]


def _mixed(inference: Inference, count: int) -> Draws:
    """Draws of every parameter, from each model in proportion to its probability."""
    if not inference.averaged:
        return inference.posteriors[inference.selected].pick(count)
    # Neither model may run short of draws, or the proportions would be wrong.
    count = min(count, *(run.draws["risk"].size for run in inference.posteriors.values()))
    share = round(count * inference.weights["constant"])
    constant = inference.posteriors["constant"].pick(share)
    constant |= {name: np.full(share, value) for name, value in NO_WEIBULL.items()}
    weibull = inference.posteriors["weibull"].pick(count - share)
    return {name: np.append(constant[name], weibull[name]) for name in weibull}


def _estimates(inference: Inference, streams: Streams) -> Iterator[dict[str, Any]]:
    def note(model: str, name: str, draws: Array) -> str:
        priors = inference.priors[model]
        caveat = remarks.caveat(name, streams, remarks.GAMMA in priors)
        if (
            caveat != remarks.NOT_IDENTIFIED
            and name in priors
            and repeats_prior(draws, priors[name])
        ):
            return remarks.REPEATS_PRIOR
        return caveat

    for model, posterior in inference.posteriors.items():
        notes = {name: note(model, name, draws) for name, draws in posterior.draws.items()}
        yield from estimate_rows(model, posterior, notes)
    for name in (remarks.GAMMA, "risk"):
        if (draws := inference.averaged.get(name)) is not None:
            row = {"model": AVERAGED, "parameter": name, **summarise(draws)}
            yield row | {"note": note(inference.selected, name, draws)}


def _with_error(name: str, estimate: Estimate | None) -> dict[str, float]:
    value, error = (np.nan, np.nan) if estimate is None else (estimate.value, estimate.error)
    return {name: value, f"{name}_error": error}


def _models(inference: Inference, p_values: Mapping[str, float]) -> Iterator[dict[str, Any]]:
    for model, posterior in inference.posteriors.items():
        yield {
            "model": model,
            "n_parameters": len(inference.priors[model]),
            "minus2_loglik": inference.minus2_loglik[model],
            **_with_error("log_evidence", inference.log_evidence[model]),
            **_with_error("log_bf_constant", inference.bridge),
            **_with_error("log_bf_savage_dickey", inference.savage_dickey),
            "selected": model == inference.selected,
            "converged": posterior.converged,
            "probability": inference.weights[model],
            "predictive_p": p_values[model],  # of the table that it fits worst
            "sampler": posterior.sampler,
            "sampler_steps": posterior.points[..., 0].size * posterior.thin,  # of all walkers
        }


def curve_draws(draws: Draws, ages: Array, form: str) -> dict[str, Array]:
    """Each curve that the parameters determine, (draws, ages)."""
    curves = {}
    if "foi_constant" in draws:
        curves["foi"] = competing.foi(draws, ages)
        curves["immunity"] = 1 - competing.susceptible(draws, ages, form)
    if "vaccination_height" in draws:
        curves["coverage"] = competing.vaccinated(draws, ages)
        curves["vaccination_hazard"] = competing.vaccination_hazard(draws, ages)
    return curves


def _curves(model: str, draws: Draws, ages: Array, form: str) -> Iterator[pd.DataFrame]:
    curves = curve_draws(draws, ages, form)
    return (curve_rows(model, name, ages, values) for name, values in curves.items())


def _curve_ages(streams: Streams, settings: Settings) -> Array:
    """Up to the oldest age in the data or in the immunity table."""
    tables = streams.serology, streams.vaccination, streams.cases
    oldest = max(settings.age_bands[-1], *(rows.age_max.max() for rows in tables if rows))
    return CURVE_AGES[: np.searchsorted(CURVE_AGES, oldest) + 1]


def _predictions(likelihood: Likelihood, draws: Draws, seed: int) -> dict[str, Prediction]:
    rng = np.random.default_rng(seed)
    effect = likelihood.settings.observation.design_effect
    predictions = {}
    for series, shares in likelihood.expected(draws).items():
        data = getattr(likelihood.streams, series)
        if series == "cases":
            predictions[series] = predict_cases(data, shares, rng)
        else:
            predictions[series] = predict_prevalence(data, shares, rng, design_effect=effect)
    return predictions


def _tabulate(inference: Inference, streams: Streams, settings: Settings, seed: int) -> Fit:
    """Each model's own tables and draws, and the warnings of poor fit."""
    likelihood, ages = Likelihood(streams, settings), _curve_ages(streams, settings)
    fitted, p_values = [], {}
    curves: list[pd.DataFrame] = []
    misfits: list[str] = []
    draws: dict[str, Array] = {}
    for model, posterior in inference.posteriors.items():
        draws |= keyed_draws(model, posterior)
        curves += _curves(model, posterior.pick(CURVE_DRAWS), ages, settings.effectiveness)
        picked, own_seed = posterior.pick(PREDICTIVE_DRAWS), derive_seed(seed, model, "predictive")
        predictions = _predictions(likelihood, picked, own_seed)
        p_values[model] = min(prediction.p_value for prediction in predictions.values())
        for series, prediction in predictions.items():
            fitted.append(prediction.rows(model, series))
            misfits += prediction.warnings(model, series) if model == inference.selected else ()
    if inference.averaged:
        curves += _curves(AVERAGED, _mixed(inference, CURVE_DRAWS), ages, settings.effectiveness)
    estimates = table(_estimates(inference, streams), ESTIMATES)
    for name in estimates.loc[estimates["model"] == AVERAGED, "parameter"]:
        draws[f"{AVERAGED}/{name}"] = inference.averaged[name]
    return Fit(
        estimates=estimates,
        models=table(_models(inference, p_values), MODELS),
        fitted=pd.concat(fitted, ignore_index=True),
        curves=pd.concat(curves, ignore_index=True),
        draws=draws,
        warnings=tuple(misfits),
    )


def _with_immunity(result: Fit, inference: Inference, streams: Streams, settings: Settings) -> Fit:
    model = AVERAGED if inference.averaged else inference.selected
    immunity, overall = immunity_table(model, _mixed(inference, SUMMARY_DRAWS), streams, settings)
    note = f"Ages {settings.age_bands[0]:g} to {settings.age_bands[-1]:g}."
    row = {"model": model, "parameter": OVERALL, **summarise(overall), "note": note}
    return replace(
        result,
        estimates=pd.concat([result.estimates, pd.DataFrame([row])], ignore_index=True),
        tables={"immunity": immunity},
        draws={**result.draws, f"{model}/{OVERALL}": overall[None]},
    )


def fit(data: Streams, settings: Settings, seed: int) -> Fit:
    """Fit any subset of serology, vaccination and cases."""
    streams = usable(data)
    inference = infer(streams, settings, seed)
    result = _tabulate(inference, streams, settings, seed)
    if inference.selected != "vaccination":
        result = _with_immunity(result, inference, streams, settings)
    immunity = result.tables.get("immunity")
    notes = list(remarks.notes(inference, streams, settings, immunity))
    if infants := without_infants(data)[1]:
        notes.append(
            f"{infants:,} sera are left out, from age groups that start under 6 months, where a "
            "positive result may be the mother's antibody."
        )
    doubts = remarks.warnings(inference, streams, result.estimates, immunity)
    return replace(result, notes=tuple(notes), warnings=(*result.warnings, *doubts))
