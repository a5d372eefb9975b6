"""Fit one set of sera: every year, all but the year to be predicted, and by the printed formula."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, cpu_count, delayed

from analysis.errors import InputError
from analysis.fits.age_time.cycle import cycle_estimates
from analysis.fits.age_time.fit import fit
from analysis.fits.age_time.rows import choose_rows
from analysis.fits.age_time.settings import Settings
from analysis.fits.posterior import keyed_draws
from analysis.inputs.surveys import Prevalence
from analysis.seeds import derive_seed
from analysis.stages.files import (
    DRAWS,
    RESOLVED,
    origin_of,
    params,
    write_csv,
    write_folder,
    write_json,
)
from analysis.stages.poland.as_printed import sample_as_printed
from analysis.stages.poland.sources import VARIANTS, sera, settings_of


def _fit(folder: Path, variant: str, survey: Prevalence, settings: Settings, seed: int) -> None:
    draws: Any
    if variant == "as_printed":
        posterior = sample_as_printed(survey, settings, seed)
        tables = {
            "estimates": pd.DataFrame(cycle_estimates(posterior, [])),
            "models": pd.DataFrame({"model": ["cycle"], "converged": posterior.converged}),
        }
        draws = keyed_draws("cycle", posterior)
    else:
        result = fit(survey, settings, seed)
        tables = {"estimates": result.estimates, "models": result.models}
        tables, draws = tables | dict(result.tables), result.draws
    for name, rows in tables.items():
        write_csv(rows, folder / f"{variant}_{name}.csv")
    np.savez(folder / f"{variant}_draws.npz", **draws)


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


def run(folder: Path, name: str, config: Any, seed: int) -> None:
    survey, settings = sera(name, *config["years"]), settings_of(config)
    held = replace(settings, holdout=config["holdout"])
    write_json({"settings": config, "design": _design(survey, held)}, folder / "facts.json")
    Parallel(min(len(VARIANTS), cpu_count()))(
        delayed(_fit)(
            folder.resolve(),
            variant,
            survey,
            held if variant == "holdout" else settings,
            derive_seed(seed, name, variant),
        )
        for variant in VARIANTS
    )


def main(name: str) -> None:
    config = params("poland")
    write_folder(
        DRAWS / f"poland_{name}",
        origin_of(RESOLVED / name),
        lambda folder: run(folder, name, config["fit"], config["seed"]),
    )


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except InputError as error:
        sys.exit(str(error))
