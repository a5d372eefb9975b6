"""From a sampled posterior to the rows, draws and warnings of a fit."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.inference.priors import Prior
from analysis.inference.target import Posterior


def summarise(draws: Array) -> dict[str, float]:
    """The mean and the central 95% interval of all of ``draws``."""
    lower, upper = np.quantile(draws, [0.025, 0.975])
    return {"estimate": float(np.mean(draws)), "lower": float(lower), "upper": float(upper)}


def estimate_rows(
    model: str, posterior: Posterior, notes: Mapping[str, str] | None = None
) -> list[dict[str, Any]]:
    """One row of the estimates table for each quantity."""
    return [
        {
            "model": model,
            "parameter": name,
            **summarise(draws),
            "rhat": posterior.rhat[name],
            "ess": posterior.ess[name],
            "note": (notes or {}).get(name, ""),
        }
        for name, draws in posterior.draws.items()
    ]


def keyed_draws(model: str, posterior: Posterior) -> dict[str, Array]:
    return {f"{model}/{name}": draws for name, draws in posterior.draws.items()}


def convergence_warnings(model: str, posterior: Posterior) -> tuple[str, ...]:
    """A warning if the sampler missed its limits, and otherwise none."""
    if posterior.converged:
        return ()
    unsettled = max(posterior.rhat, key=lambda name: posterior.rhat[name])
    scarce = min(posterior.ess, key=lambda name: posterior.ess[name])
    return (
        f"Sampling of the {model} model did not converge (R-hat {posterior.rhat[unsettled]:.3f} "
        f"for {unsettled}; {posterior.ess[scarce]:.0f} effective draws of {scarce}). Do not rely "
        "on its estimates. A simpler model, narrower priors or more data may help.",
    )


def repeats_prior(draws: Array, prior: Prior) -> bool:
    """Whether the data neither moved nor narrowed a parameter to speak of.

    True when the two distribution functions are nowhere 0.15 apart, and the posterior's central
    90% interval keeps three quarters of the prior's width on the unbounded scale.
    """
    levels = np.linspace(0.01, 0.99, 99)
    below = np.searchsorted(np.sort(draws, axis=None), prior.quantile(levels)) / draws.size
    ends = np.array([0.05, 0.95])
    after, before = (
        np.ptp(prior.to_unbounded(x)) for x in (np.quantile(draws, ends), prior.quantile(ends))
    )
    return bool(np.abs(below - levels).max() < 0.15 and after > 0.75 * before)
