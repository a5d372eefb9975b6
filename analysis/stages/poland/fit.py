"""Fit one set of sera twice: every year, and all but the year to be predicted."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from joblib import Parallel, delayed

from analysis.fits.age_time.fit import fit
from analysis.fits.age_time.settings import PseudoMarginal, Settings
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
from analysis.stages.poland.sources import sera


def settings_of(config: Any) -> Settings:
    """From the ``fit`` section of the parameters."""
    run = {"quadrature": None, "paper": PseudoMarginal(**config["paper"])}[config["sampler"]]
    return Settings(config["breaks"], None, config["priors"], ess=config["ess"], pseudo_marginal=run)


def run(folder: Path, name: str, config: Any, seed: int) -> None:
    survey, full = sera(name, *config["years"]), settings_of(config)
    variants = {"full": full, "holdout": replace(full, holdout=config["holdout"])}
    fits = Parallel(len(variants))(
        delayed(fit)(survey, settings, derive_seed(seed, name, variant))
        for variant, settings in variants.items()
    )
    for variant, result in zip(variants, fits, strict=True):
        tables = {"estimates": result.estimates, "models": result.models, "fitted": result.fitted}
        for table, rows in (tables | dict(result.tables)).items():
            write_csv(rows, folder / f"{variant}_{table}.csv")
        draws: Any = {key.removeprefix("cycle/"): x for key, x in result.draws.items()}
        np.savez(folder / f"{variant}_draws.npz", **draws)
    write_json(config, folder / "settings.json")


def main(name: str) -> None:
    config = params("poland")
    write_folder(
        DRAWS / f"poland_{name}",
        origin_of(RESOLVED / name),
        lambda folder: run(folder, name, config["fit"], config["seed"]),
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
