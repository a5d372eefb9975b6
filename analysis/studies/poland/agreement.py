"""Sample one small posterior three ways: by quadrature, and by Algorithms 1 and 2."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from analysis.fits.age_time.model import cycle_model
from analysis.fits.age_time.rows import Rows, choose_rows
from analysis.fits.age_time.sampling import run_as_published
from analysis.fits.age_time.settings import PseudoMarginal, Settings
from analysis.fits.age_time.targets import AsPublished
from analysis.fits.engine.sampled import jumping_chains
from analysis.inference.diagnostics import Limits
from analysis.inference.target import Posterior
from analysis.inputs.surveys import ALL, Prevalence
from analysis.inputs.tables import read_serology
from analysis.models.lexis import LikelihoodEstimator
from analysis.seeds import derive_seed
from analysis.studies.outputs import Outputs
from analysis.studies.parallel import on_all_cores
from analysis.studies.poland.metropolis import metropolis
from analysis.studies.poland.stand_in import simulate


def _by_quadrature(rows: Rows, settings: Settings, seed: int) -> Posterior:
    return jumping_chains(cycle_model(rows, settings), seed, Limits(settings.ess))


def _sample(method: str, rows: Rows, settings: Settings, config: Any, seed: int) -> Posterior:
    if method == "quadrature":
        return _by_quadrature(rows, replace(settings, **config[method]), seed)
    if method == "tempering":
        run = PseudoMarginal(**config[method], smooth_edges=False)
        return run_as_published(rows, settings, run, seed)
    walk, rng = config[method], np.random.default_rng(derive_seed(seed, "estimates"))
    target = AsPublished(settings).target(LikelihoodEstimator(*rows.training(), walk["draws"], rng))
    starts = target.draw_prior(rng, walk["chains"])
    return metropolis(target, starts, seed, np.array(walk["step"]), walk["iterations"])


def sample_two_ways(
    survey: Prevalence, settings: Settings, plan: Any, seed: int
) -> dict[str, Posterior]:
    """By Algorithm 2 on the estimated likelihood, as ``plan`` sizes it, and by quadrature."""
    rows = choose_rows(survey, settings)
    return {
        "tempering": run_as_published(rows, settings, PseudoMarginal(**plan), seed),
        "quadrature": _by_quadrature(rows, settings, derive_seed(seed, "quadrature")),
    }


def moments(posteriors: Mapping[str, Posterior]) -> pd.DataFrame:
    """Each parameter's mean and standard deviation, with Monte Carlo errors and diagnostics."""
    return pd.DataFrame(
        {
            "method": method,
            "parameter": name,
            "mean": draws.mean(),
            "mean_error": draws.std() / np.sqrt(posterior.ess[name]),
            "sd": draws.std(),
            "rhat": posterior.rhat[name],
            "ess": posterior.ess[name],
            "converged": posterior.converged,
            "sd_error": np.std((draws - draws.mean()) ** 2)
            / (2 * draws.std() * np.sqrt(posterior.ess[name])),
        }
        for method, posterior in posteriors.items()
        for name, draws in posterior.draws.items()
        if name != "cycle_years"  # which has no mean
    )


def agreement(means: pd.DataFrame) -> dict[str, Any]:
    """How far each sampler's means lie from those by quadrature, in Monte Carlo errors."""
    runs = {method: rows.set_index("parameter") for method, rows in means.groupby("method")}
    exact = runs.pop("quadrature")
    return {
        method: {
            "largest_gap": (
                (rows["mean"] - exact["mean"]) / np.hypot(rows["mean_error"], exact["mean_error"])
            )
            .abs()
            .max(),
            "largest_gap_error": 1,  # its unit is the error
            "rhat": rows["rhat"].max(),
            "ess": rows["ess"].min(),
            "converged": bool(rows["converged"].all() and exact["converged"].all()),
        }
        for method, rows in runs.items()
    }


def run(config: Any, data_seed: int, seed: int) -> Outputs:
    counts = simulate(config["survey"], data_seed)
    settings = Settings(config["survey"]["breaks"], priors=config["priors"])
    rows = choose_rows(read_serology(counts, by_year=True).groups[ALL], settings)
    tasks = {
        method: partial(_sample, method, rows, settings, config, derive_seed(seed, method))
        for method in ("tempering", "metropolis", "quadrature")
    }
    means = moments(on_all_cores(tasks))
    facts = config | {"sera": counts["n_sample"].sum()}
    return {"means.csv": means, "settings.json": facts}
