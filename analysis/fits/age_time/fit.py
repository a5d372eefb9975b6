"""Fit the age-time model, beside the same model with no cycle."""

import math
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.age_time import cycle, early, tables
from analysis.fits.age_time.rows import Rows, choose_rows
from analysis.fits.age_time.sampling import QUADRATURE_ERROR, Sampled, sample_cycle, sample_no_cycle
from analysis.fits.age_time.settings import Settings
from analysis.fits.posterior import convergence_warnings, estimate_rows, keyed_draws
from analysis.fits.result import ESTIMATES, MODELS, Fit, table
from analysis.inputs.surveys import Prevalence
from analysis.models.cells import CellQuadrature
from analysis.seeds import derive_seed

CYCLE_BAYES_FACTOR = 3  # the cycle is selected only when the evidence for it is stronger


def _models(runs: dict[str, Sampled], groups: int, log_bf: float, selected: str) -> pd.DataFrame:
    rows = [
        {
            "model": model,
            "n_parameters": groups + 3 * (model == "cycle"),
            "log_evidence": run.log_evidence.value,
            "log_bf_constant": log_bf,
            "selected": model == selected,
            "converged": run.posterior.converged,
            "log_evidence_error": run.log_evidence.error,
        }
        for model, run in runs.items()
    ]
    return table(rows, MODELS)


def _positive_share(run: Sampled, rows: Rows, settings: Settings) -> Array:
    """Draws of each row's P(positive result), (draws, rows)."""
    rule = CellQuadrature(rows.cells(), run.force.breaks, run.order)
    return settings.observation.positive_share(rule.susceptible(run.force))


def _predictions(
    model: str, probability: Array, rows: Rows, settings: Settings, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame | None, tuple[str, ...]]:
    """A model's fitted rows, its account of the held-out year, and any warning of poor fit."""
    test, rng = settings.observation, np.random.default_rng(derive_seed(seed, model, "predictions"))
    training = tables.predict(rows, ~rows.held_out, probability, test, rng)
    fitted = training.rows(model, "serology").assign(held_out=False)
    warnings = training.warnings(model, "serology")
    if settings.holdout is None:
        return fitted, None, warnings
    held = tables.predict(rows, rows.held_out, probability, test, rng)
    fitted = pd.concat([fitted, held.rows(model, "serology").assign(held_out=True)])
    return (
        fitted.sort_values("survey_year", kind="stable"),
        tables.holdout_rows(model, rows, probability, test, rng),
        warnings + held.warnings(model, "held-out"),
    )


def _notes(rows: Rows, settings: Settings, holdout: pd.DataFrame | None) -> list[str]:
    priors = (f"{name}: {prior.describe()}" for name, prior in settings.parameter_priors().items())
    notes = [
        *rows.notes,
        f"Nobody is infected before age {settings.breaks[0]:g}, immunity lasts for life, and "
        "nobody is vaccinated. One wave scales every age group, and ran before the first survey "
        "as it did after.",
        f"Time is counted from the start of {rows.first_year}, and `phase` is the wave's angle "
        "then. Sera are taken to be spread evenly over each calendar year.",
        "`mean_foi` is the force of infection averaged over a cycle: level × (1 + baseline).",
        f"Priors: {'; '.join(priors)}; phase: uniform.",
    ]
    if holdout is not None:
        notes += [
            f"{settings.holdout} was held out. Of its {len(held)} rows, {held['outside'].sum()} "
            f"fell outside the {model} model's 90% predictive interval."
            for model, held in holdout.groupby("model", sort=False)
        ]
    return notes


def _doubts(
    runs: dict[str, Sampled], log_bf: float, selected: str, repeated: list[str]
) -> list[str]:
    doubts = [
        f"The {model} model changes too fast within a year of age or time to be averaged "
        "accurately. Narrow the priors of the cycle and the levels."
        for model, run in runs.items()
        if run.quadrature_error > QUADRATURE_ERROR
    ]
    if selected == "constant":
        doubts.append(
            f"The data do not call for a cycle: its Bayes factor over a force of infection that is "
            f"constant in time is {math.exp(-log_bf):.2g}, and {CYCLE_BAYES_FACTOR} is needed."
        )
    if levels := [name for name in repeated if name.startswith("level")]:
        doubts.append(
            f"The data say next to nothing about {', '.join(levels)}: the force of infection at "
            "those ages repeats its prior. Match --breaks to the ages surveyed."
        )
    return doubts


def fit(survey: Prevalence, settings: Settings, seed: int) -> Fit:
    """The models ``cycle`` and ``constant`` (in time), compared by their evidence."""
    rows = choose_rows(survey, settings)
    runs = {
        "cycle": sample_cycle(rows, settings, derive_seed(seed, "cycle")),
        "constant": sample_no_cycle(rows, settings, derive_seed(seed, "constant")),
    }
    wave, steady = cycle.with_phase(runs["cycle"].posterior), runs["constant"].posterior
    log_bf = runs["constant"].log_evidence.value - runs["cycle"].log_evidence.value
    selected = "cycle" if -log_bf > math.log(CYCLE_BAYES_FACTOR) else "constant"

    repeated = cycle.repeated_priors(wave, settings.parameter_priors())
    unseen = {name.replace("level", "foi"): cycle.REPEATS for name in repeated}
    estimates = cycle.cycle_estimates(wave, repeated) + estimate_rows("constant", steady, unseen)
    span, breaks = np.ptp(rows.years[~rows.held_out]) + 1, np.array(settings.breaks)
    for row in estimates:
        if breaks[0] > 0 and row["parameter"].endswith(settings.groups[0]):
            row["note"] = ". ".join(filter(None, (row["note"], early.absorbs(breaks[0]))))
        if row["parameter"] == "cycle_years" and cycle.is_trend(row["estimate"], span):
            row["note"] += f". A trend, not a cycle: the surveys cover {span:.0f} years"
    modes = cycle.cycle_modes(wave.draws["cycle_years"])
    own: dict[str, Any] = {"cycle_modes": modes}

    shares = {name: _positive_share(run, rows, settings) for name, run in runs.items()}
    predictions = {name: _predictions(name, x, rows, settings, seed) for name, x in shares.items()}
    if settings.holdout is not None:
        own["holdout"] = pd.concat([held for _, held, _ in predictions.values()], ignore_index=True)
    curves = [tables.curves(name, rows, run.force) for name, run in runs.items()]
    return Fit(
        estimates=table(estimates, ESTIMATES),
        models=_models(runs, len(settings.groups), log_bf, selected),
        fitted=pd.concat([fitted for fitted, _, _ in predictions.values()], ignore_index=True),
        curves=pd.concat(curves, ignore_index=True),
        tables=own,
        draws=keyed_draws("cycle", wave) | keyed_draws("constant", steady),
        notes=tuple(_notes(rows, settings, own.get("holdout"))),
        warnings=(
            *convergence_warnings("cycle", wave),
            *convergence_warnings("constant", steady),
            *rows.warnings,
            *early.early_warnings(survey, rows, shares[selected], breaks, settings.observation),
            *predictions[selected][2],
            *_doubts(runs, log_bf, selected, repeated),
            *cycle.cycle_warnings(wave.draws["cycle_years"], modes, repeated, span),
        ),
    )
