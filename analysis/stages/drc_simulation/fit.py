"""Fit the simulated surveys: a posterior for each gamma, and the maxima of many replicates."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from analysis.fits.competing.fit import fit
from analysis.fits.competing.posterior import maximum_posterior
from analysis.fits.competing.remarks import GAMMA
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.streams import Streams
from analysis.fits.groups import fit_groups
from analysis.models.msirv import FinalYear
from analysis.seeds import derive_seed
from analysis.stages.drc_simulation.epidemic import (
    load_country,
    run_epidemic,
    take_surveys,
    true_curves,
)
from analysis.stages.files import DRAWS, params, write_csv, write_folder, write_json

MODEL = "weibull"
# Form of effectiveness, population weights, serology: a two by two, and the draft's without sera.
DESIGNS = (*product(("hazard", "take"), (False, True), (True,)), ("hazard", False, False))
LARGE = 100  # times the sample sizes, with no noise: what is left is the model's own bias


def fit_designs(streams: Streams, priors: str, seed: int) -> list[dict[str, Any]]:
    """The most probable gamma in each of DESIGNS."""
    rows = []
    for form, weighted, with_sera in DESIGNS:
        data = replace(
            streams,
            population=streams.population if weighted else None,
            serology=streams.serology if with_sera else None,
        )
        best = maximum_posterior(data, Settings(effectiveness=form, priors=priors), MODEL, seed)
        rows.append(
            {"form": form, "weights": weighted, "serology": with_sera, "fitted": best[GAMMA]}
        )
    return rows


def _maxima(
    surveys: Mapping[tuple[int, float], Streams], config: Mapping[str, Any]
) -> pd.DataFrame:
    found = Parallel(-1)(
        delayed(fit_designs)(streams, config["priors"], derive_seed(config["seed"], "mode", *key))
        for key, streams in surveys.items()
    )
    return pd.DataFrame(
        {"replicate": replicate, "gamma": gamma, **row}
        for (replicate, gamma), rows in zip(surveys, found, strict=True)
        for row in rows
    )


def _surveys(year: FinalYear, config: Mapping[str, Any]) -> dict[tuple[int, float], Streams]:
    """Independent surveys by replicate and gamma, as if of four places."""
    return {
        key: take_surveys(
            year, key[1], config["sizes"], np.random.default_rng(derive_seed(config["seed"], *key))
        )
        for key in product(range(config["replicates"]), config["gammas"])
    }


def _write_posteriors(
    surveys: Mapping[float, Streams], config: Mapping[str, Any], folder: Path
) -> None:
    """Fit as the draft does, with and without serology. Groups are named ``subset/gamma``."""
    runs = {}
    for gamma, streams in surveys.items():
        runs[f"all/{gamma}"] = replace(streams, population=None)
        runs[f"vaccination_cases/{gamma}"] = replace(streams, population=None, serology=None)
    settings = Settings(foi=MODEL, effectiveness="hazard", priors=config["priors"])
    fits = fit_groups(fit, runs, settings, config["seed"])
    if fits.failed:
        raise RuntimeError(f"Simulated surveys could not be fitted: {fits.failed}")
    write_csv(fits.estimates(), folder / "estimates.csv")
    write_csv(fits.models(), folder / "models.csv")
    write_csv(fits.stack(lambda result: result.curves), folder / "curves.csv")
    write_csv(fits.stack(lambda result: result.fitted), folder / "fitted.csv")
    draws: dict[str, Any] = {
        name: result.draws[f"{MODEL}/{GAMMA}"] for name, result in fits.groups.items()
    }
    np.savez(folder / "gamma.npz", **draws)


def main() -> None:
    config = params("drc_simulation")
    demography, transmission = load_country(config)
    year = run_epidemic(demography, transmission, config)
    surveys = _surveys(year, config)
    sizes = {stream: LARGE * size for stream, size in config["sizes"].items()}
    large = {(0, gamma): take_surveys(year, gamma, sizes, None) for gamma in config["gammas"]}

    def fill(folder: Path) -> None:
        write_json({"growth_rate": demography.growth_rate}, folder / "epidemic.json")
        write_csv(true_curves(year), folder / "truth.csv")
        write_csv(_maxima(surveys, config), folder / "replicates.csv")
        write_csv(_maxima(large, config), folder / "large_sample.csv")
        _write_posteriors({gamma: surveys[0, gamma] for gamma in config["gammas"]}, config, folder)

    write_folder(DRAWS / "drc_simulation", "synthetic", fill, sampled=True)


if __name__ == "__main__":
    main()
