"""Summaries of draws that carry their own Monte Carlo errors, for tails that are not normal."""

import numpy as np

from analysis.arrays import Array

LEVELS = {"estimate": 0.5, "lower": 0.025, "upper": 0.975}
# The error of any share of a sampler's draws is at least this, whatever the bulk ESS: one chain of
# the 128 can rest in a thin tail for a quarter of a run.
RESTING = 0.002


def median_and_range(values: Array, ess: float | None = None) -> dict[str, float]:
    """The median and the central 95%. ``ess`` defaults to the count, for independent values.

    A quantile's error is half the way between the quantiles one binomial error to either side.
    """
    summary: dict[str, float] = {}
    for name, level in LEVELS.items():
        reach = np.sqrt(level * (1 - level) / (ess or values.size))
        reach = np.hypot(reach, RESTING if ess else 0)
        low, middle, high = np.quantile(
            values, np.clip([level - reach, level, level + reach], 0, 1)
        )
        summary |= {name: float(middle), f"{name}_error": float(high - low) / 2}
    return summary


def histogram(shares: Array, edges: Array, ess: float) -> dict[str, Array]:
    """The density in each bin and its error, from the bins' shares of ``ess`` effective draws."""
    error = np.sqrt(shares / ess + RESTING**2)
    return {"density": shares / np.diff(edges), "density_error": error / np.diff(edges)}
