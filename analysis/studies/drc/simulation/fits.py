"""Fits to the simulated surveys: a posterior for each gamma, and the modes of many replicates."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from analysis.fits.competing.fit import fit, maximum_posterior
from analysis.fits.competing.model import GAMMA
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.streams import Streams
from analysis.fits.groups import fit_groups
from analysis.fits.result import Fit
from analysis.models import competing
from analysis.seeds import derive_seed
from analysis.studies.drc.monte_carlo import summary_errors
from analysis.studies.drc.simulation.epidemic import take_surveys
from analysis.studies.drc.simulation.msirv import FinalYear
from analysis.studies.parallel import in_order, on_all_cores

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


def maxima(surveys: Mapping[tuple[int, float], Streams], config: Mapping[str, Any]) -> pd.DataFrame:
    priors, seed = config["priors"], config["seed"]
    tasks = {
        key: partial(fit_designs, streams, priors, derive_seed(seed, "mode", *key))
        for key, streams in surveys.items()
    }
    return pd.DataFrame(
        {"replicate": replicate, "gamma": gamma, **row}
        for (replicate, gamma), rows in on_all_cores(tasks).items()
        for row in rows
    )


def replicate_surveys(
    year: FinalYear, config: Mapping[str, Any]
) -> dict[tuple[int, float], Streams]:
    """Independent surveys by replicate and gamma, as if of four places."""
    return {
        key: take_surveys(
            year, key[1], config["sizes"], np.random.default_rng(derive_seed(config["seed"], *key))
        )
        for key in product(range(config["replicates"]), config["gammas"])
    }


def _rates(result: Fit) -> pd.DataFrame:
    """A fit's force of infection and vaccination hazard by age, with Monte Carlo errors."""
    values = {key.split("/")[1]: x.ravel()[::10] for key, x in result.draws.items()}
    parts = []
    for rate in (competing.foi, competing.vaccination_hazard):
        rows = result.curves[result.curves["quantity"] == rate.__name__]
        errors = summary_errors(rate(values, rows["age"].to_numpy()))
        parts.append(rows.assign(estimate_error=errors["estimate_error"]))
    return pd.concat(parts)


def posteriors(
    surveys: Mapping[float, Streams], config: Mapping[str, Any], seed: int
) -> tuple[dict[str, pd.DataFrame], dict[str, Any]]:
    """Tables and draws of gamma from the draft's fit, in groups named ``subset/gamma``."""
    runs = {}
    for gamma, streams in surveys.items():
        runs[f"all/{gamma}"] = replace(streams, population=None)
        runs[f"vaccination_cases/{gamma}"] = replace(streams, population=None, serology=None)
    settings = Settings(foi=MODEL, effectiveness="hazard", priors=config["priors"])
    fits = fit_groups(fit, runs, settings, seed, run=in_order)
    if fits.failed:
        raise RuntimeError(f"Simulated surveys could not be fitted: {fits.failed}")
    tables = {
        "estimates": fits.estimates(),
        "models": fits.models(),
        "curves": fits.stack(_rates),
        "fitted": fits.stack(lambda result: result.fitted),
    }
    return tables, {name: result.draws[f"{MODEL}/{GAMMA}"] for name, result in fits.groups.items()}


def large_surveys(year: FinalYear, config: Mapping[str, Any]) -> dict[tuple[int, float], Streams]:
    """For each gamma, the expected counts of a survey LARGE times the usual size."""
    sizes = {stream: LARGE * size for stream, size in config["sizes"].items()}
    return {(0, gamma): take_surveys(year, gamma, sizes, None) for gamma in config["gammas"]}
