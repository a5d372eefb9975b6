"""Sample one small posterior three ways: by quadrature, and by Algorithms 1 and 2."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from analysis.fits.age_time.model import cycle_model
from analysis.fits.age_time.rows import Rows, choose_rows
from analysis.fits.age_time.sampling import run_as_published
from analysis.fits.age_time.settings import PseudoMarginal, Settings
from analysis.fits.age_time.targets import AsPublished
from analysis.fits.engine.sampled import ensemble
from analysis.inference.diagnostics import Limits
from analysis.inference.target import Posterior
from analysis.inputs.surveys import ALL
from analysis.inputs.tables import read_serology
from analysis.models.cells import LikelihoodEstimator
from analysis.seeds import derive_seed
from analysis.studies.outputs import Outputs
from analysis.studies.poland.metropolis import metropolis
from analysis.studies.poland.stand_in import simulate


def _sample(method: str, rows: Rows, settings: Settings, config: Any, seed: int) -> Posterior:
    if method == "quadrature":
        settings = replace(settings, **config[method])
        return ensemble(cycle_model(rows, settings), seed, Limits(settings.ess))
    if method == "tempering":
        run = PseudoMarginal(**config[method], smooth_edges=False)
        return run_as_published(rows, settings, run, seed)
    walk, rng = config[method], np.random.default_rng(derive_seed(seed, "estimates"))
    target = AsPublished(settings).target(LikelihoodEstimator(*rows.training(), walk["draws"], rng))
    starts = target.draw_prior(rng, walk["chains"])
    return metropolis(target, starts, seed, np.array(walk["step"]), walk["iterations"])


def run(config: Any, seed: int) -> Outputs:
    counts = simulate(config["survey"], seed)
    settings = Settings(config["survey"]["breaks"], priors=config["priors"])
    rows = choose_rows(read_serology(counts, by_year=True).groups[ALL], settings)
    methods = ("tempering", "metropolis", "quadrature")
    posteriors = Parallel(2)(
        delayed(_sample)(method, rows, settings, config, derive_seed(seed, method))
        for method in methods
    )
    means = [
        {
            "method": method,
            "parameter": name,
            "mean": draws.mean(),
            "mean_error": draws.std() / np.sqrt(posterior.ess[name]),
            "sd": draws.std(),
            "rhat": posterior.rhat[name],
            "ess": posterior.ess[name],
            "converged": posterior.converged,
        }
        for method, posterior in zip(methods, posteriors, strict=True)
        for name, draws in posterior.draws.items()
        if name != "cycle_years"  # which has no mean
    ]
    facts = config | {"sera": counts["n_sample"].sum()}
    return {"means.csv": pd.DataFrame(means), "settings.json": facts}
