"""Surveys from the competing-rates model, which is also ranked on its average and likelihood."""

from itertools import product

import numpy as np

from analysis.fits.competing.fit import compare, limits
from analysis.fits.competing.model import CompetingModel
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.simulate import simulate, survey_design
from analysis.fits.engine.evidence import averaged_draws, log_bayes_factor
from analysis.seeds import derive_seed
from analysis.studies.calibration.harness import Config, Replicate, rank_rows

# Data sets take these in turn, so the two models are equally likely, as model averaging assumes.
DESIGNS = tuple(product(("hazard", "take"), ("constant", "weibull")))


def replicate(index: int, config: Config) -> Replicate:
    """Simulate and fit one data set."""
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
    # A fit that ignored the data would pass on every parameter, but not on the log-likelihood.
    fit = {"log_likelihood": target.log_likelihood(posterior.pick_points(2000))}
    posteriors = {
        model: posterior.draws | fit,
        "averaged": {
            name: averaged_draws(comparison, name) for name in ("vaccine_effectiveness", "risk")
        },
    }
    ranks = [
        row
        for label, draws in posteriors.items()
        for row in rank_rows(index, label, truth, draws, config["ranked_draws"])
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


def required() -> dict[str, float]:
    """The limits that a fit must meet to count as converged."""
    usual = limits(Settings())
    return {"rhat": usual.rhat, "ess": usual.ess, "headline_ess": usual.ess_of["risk"]}
