"""Summaries of draws that carry their own Monte Carlo errors, for tails that are not normal."""

import numpy as np

from analysis.arrays import Array

LEVELS = {"estimate": 0.5, "lower": 0.025, "upper": 0.975}


def median_and_range(values: Array, ess: float | None = None) -> dict[str, float]:
    """The median and the central 95%. ``ess`` defaults to the count, for independent values.

    A quantile's error is half the way between the quantiles one binomial error to either side.
    """
    summary = {}
    for name, level in LEVELS.items():
        reach = np.sqrt(level * (1 - level) / (ess or values.size))
        low, middle, high = np.quantile(
            values, np.clip([level - reach, level, level + reach], 0, 1)
        )
        summary |= {name: float(middle), f"{name}_error": float(high - low) / 2}
    return summary


def histogram(shares: Array, edges: Array, ess: float) -> dict[str, Array]:
    """The density in each bin and its error, from the bins' shares of ``ess`` effective draws."""
    error = np.sqrt((shares + 1 / ess) / ess)
    return {"density": shares / np.diff(edges), "density_error": error / np.diff(edges)}
