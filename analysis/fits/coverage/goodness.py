"""Whether a fitted model could have given the data."""

import numpy as np
from scipy.special import gammaincc, xlogy

from analysis.arrays import Array
from analysis.fits.coverage.estimates import ModelFit
from analysis.fits.predictive import POOR_FIT

REPLICATES = 1000
REFITS = 100
ENOUGH_HITS = 5  # refits as bad as the data, after which more cannot bring a warning


def _deviance(counts: Array, probability: Array) -> Array:
    share = counts / counts.sum(axis=-1, keepdims=True)
    return 2 * (xlogy(counts, share) - xlogy(counts, probability)).sum(axis=(-2, -1))


def _by_refitting(fit: ModelFit, surveys: Array, deviance: float) -> float:
    """The share of simulated ``surveys``, (surveys, rows, 8), that fit as badly once refitted."""
    likelihood, hits, tried = fit.likelihood, 0, 0
    while hits < ENOUGH_HITS and tried < len(surveys):
        again = likelihood.of_simulated(surveys[tried])
        values = again.values(again.problem.minimise(fit.best.x, tolerance=1e-3).x)
        probability = again.mixture(values).probability.clip(0, 1)
        hits += bool(_deviance(surveys[tried], probability) >= deviance)
        tried += 1
    return hits / tried


def goodness_of_fit(fit: ModelFit, rng: np.random.Generator) -> dict[str, float]:
    """The deviance, and the approximate chance of one as large if the model were true.

    Most cells are too sparse for the chi-square rule. So the deviance's mean and spread come from
    simulated surveys, less one for each parameter that a refit would be free to move. That
    can give a false alarm in a very small survey, so actual refits must confirm a poor fit.
    """
    likelihood, n = fit.likelihood, fit.likelihood.data.whole_sizes
    probability = np.clip(likelihood.mixture(fit.values).probability, 0, 1)
    deviance = max(float(_deviance(likelihood.data.counts, probability)), 0)
    surveys = rng.multinomial(n, probability, (REPLICATES, len(n)))
    simulated = _deviance(surveys, probability)
    mean, p_value = simulated.mean() - fit.covariance_root.shape[1], np.nan
    if mean >= 1:  # else the model has about as many parameters as the data have cells
        scale = simulated.var() / simulated.mean()
        p_value = gammaincc(mean / scale, deviance / scale)
    # A refit only lowers a deviance, so none is needed where no simulated survey comes close.
    if p_value < POOR_FIT and simulated[:REFITS].max() >= deviance:
        p_value = max(p_value, _by_refitting(fit, surveys[:REFITS], deviance))
    return {"deviance": deviance, "predictive_p": float(p_value)}
