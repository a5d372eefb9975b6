"""Simulation-based calibration of the competing-rates fit (Talts et al. 2018).

Parameters are drawn from the prior, data from them, and the data are fitted. If the fit is right,
the truth's rank among the posterior draws is uniform.
"""

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from analysis.arrays import Array
from analysis.fits.competing.fit import compare, limits
from analysis.fits.competing.model import CompetingModel
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.simulate import simulate, survey_design
from analysis.fits.engine.evidence import averaged_draws, log_bayes_factor
from analysis.inference.target import evenly_spaced
from analysis.seeds import derive_seed
from analysis.studies.outputs import Outputs

# Data sets take these in turn, so the two models are equally likely, as model averaging assumes.
DESIGNS = tuple(product(("hazard", "take"), ("constant", "weibull")))
Row = dict[str, Any]


def locate(truth: float, draws: Array, ranked: int) -> Row:
    """The truth's rank among ``ranked`` draws, and the central 90% interval of them all."""
    draws = draws.ravel()
    lower, upper = np.quantile(draws, [0.05, 0.95])
    rank = int((draws[evenly_spaced(draws.size, ranked)] < truth).sum())
    return {"truth": truth, "rank": rank, "lower": lower, "upper": upper}


def replicate(index: int, config: Mapping[str, Any]) -> tuple[Row, list[Row]]:
    """Simulate and fit one data set: a row for the fit, and one for each quantity."""
    form, model = DESIGNS[index % len(DESIGNS)]
    settings = Settings(effectiveness=form, priors=config["priors"])
    rng = np.random.default_rng(derive_seed(config["seed"], "data", index))
    design = survey_design(**config["sizes"])
    joint = CompetingModel(model, design, settings).coordinates
    point = joint.draw(rng, 1)
    data = simulate(joint.to_natural(point[0]), design, settings, rng)
    comparison = compare(data, settings, derive_seed(config["seed"], "fit", index))
    runs = [each.posterior for each in comparison.solutions.values()]
    log_bf, true = log_bayes_factor(comparison.solutions, "constant"), comparison.solutions[model]

    target, posterior = true.model.target(), true.posterior
    truth = target.quantities(point) | {"log_likelihood": target.log_likelihood(point)}
    # A fit that ignored the data would pass on every parameter, but not on the log-likelihood
    # (Modrák et al. 2023).
    fit = {"log_likelihood": target.log_likelihood(posterior.pick_points(2000))}
    posteriors = {
        model: posterior.draws | fit,
        "averaged": {
            name: averaged_draws(comparison, name) for name in ("vaccine_effectiveness", "risk")
        },
    }
    ranks = [
        {"data_set": index, "model": label, "quantity": name}
        | locate(truth[name][0], draws, config["ranked_draws"])
        for label, quantities in posteriors.items()
        for name, draws in quantities.items()
    ]
    return {
        "data_set": index,
        "effectiveness": form,
        "model": model,
        "converged": all(run.converged for run in runs),
        "tempered": any(run.sampler == "tempering" for run in runs),
        "selected": comparison.selected.name,
        "log_bf_constant": log_bf and log_bf.value,
    }, ranks


def simulate_and_fit(config: Mapping[str, Any]) -> Outputs:
    jobs = (delayed(replicate)(index, config) for index in range(config["data_sets"]))
    fits, ranks = zip(*Parallel(-1, verbose=5)(jobs), strict=True)
    usual = limits(Settings())
    required = {"rhat": usual.rhat, "ess": usual.ess, "headline_ess": usual.ess_of["risk"]}
    return {
        "settings.json": config,
        "limits.json": required,
        "fits.csv": pd.DataFrame(fits),
        "ranks.csv": pd.DataFrame(row for rows in ranks for row in rows),
    }
