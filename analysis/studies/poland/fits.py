"""Fit one set of sera: every year, all but the year to be predicted, and by the printed formula."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from analysis.fits.age_time.cycle import circular_summary
from analysis.fits.age_time.fit import fit
from analysis.fits.age_time.rows import choose_rows
from analysis.fits.age_time.settings import Settings
from analysis.fits.posterior import estimate_rows, keyed_draws
from analysis.fits.quantities import Quantity, by_median
from analysis.inputs.surveys import Prevalence
from analysis.seeds import derive_seed
from analysis.studies.outputs import Outputs
from analysis.studies.parallel import on_all_cores
from analysis.studies.poland.as_printed import sample_as_printed
from analysis.studies.poland.sources import VARIANTS, settings_of


def _fit(variant: str, survey: Prevalence, settings: Settings, seed: int) -> Outputs:
    draws: Any
    if variant == "as_printed":
        posterior = sample_as_printed(survey, settings, seed)
        summaries = {"cycle_years": by_median, "phase": circular_summary}
        described = [Quantity(name, summary=summary) for name, summary in summaries.items()]
        tables = {
            "estimates": pd.DataFrame(estimate_rows("cycle", posterior, described)),
            "models": pd.DataFrame({"model": ["cycle"], "converged": posterior.converged}),
        }
        draws = keyed_draws("cycle", posterior)
    else:
        result = fit(survey, settings, seed)
        tables = {"estimates": result.estimates, "models": result.models}
        tables, draws = tables | dict(result.tables), result.draws
    files = {f"{variant}_{name}.csv": rows for name, rows in tables.items()}
    return files | {f"{variant}_draws.npz": draws}


def _design(survey: Prevalence, settings: Settings) -> dict[str, Any]:
    """The totals that section 4 gives of its own sera."""
    rows = choose_rows(survey, settings)
    tested = pd.Series(rows.survey.tested)
    by_year = tested.groupby(rows.years).sum()
    return {
        "first_year": rows.first_year,
        "last_year": rows.years.max(),
        "sera": tested.sum(),
        "positive": rows.survey.positive.sum(),
        "cells": len(tested),
        "fewest_in_a_year": by_year.min(),
        "most_in_a_year": by_year.max(),
        "fewest_in_a_cell": tested.min(),
        "most_in_a_cell": tested.max(),
    }


def run(survey: Prevalence, name: str, config: Any, seed: int) -> Outputs:
    settings = settings_of(config)
    held = replace(settings, holdout=config["holdout"])
    outputs = {"facts.json": {"settings": config, "design": _design(survey, held)}}
    tasks = {
        variant: partial(
            _fit,
            variant,
            survey,
            held if variant == "holdout" else settings,
            derive_seed(seed, name, variant),
        )
        for variant in VARIANTS
    }
    for files in on_all_cores(tasks).values():
        outputs |= files
    return outputs
