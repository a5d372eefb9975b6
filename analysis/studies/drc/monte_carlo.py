"""Monte Carlo standard errors, by which a second run of the sampler may differ from this one."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.predictive import interval
from analysis.fits.ranking import ROUNDS

ESS = 400  # the least that a converged fit has, so these errors are on the safe side
REDRAWS, RERUNS = 30, 200
WHOLE = 12**-0.5  # of a rank or a count, which moves by whole steps: that of rounding


def quantile_errors(draws: Array, levels: Array, ess: float = ESS) -> Array:
    """Half the gap between the quantiles one standard error of each level below and above it.

    ``draws`` is (draws, ...), ``levels`` is (levels,), and the result is (levels, ...).
    """
    step = np.sqrt(levels * (1 - levels) / ess)
    below, above = np.quantile(draws, np.clip([levels - step, levels + step], 0, 1), axis=0)
    return (above - below) / 2


def summary_errors(draws: Array, ess: float = ESS) -> dict[str, Array]:
    """Of the mean and the 95% interval of draws (draws, ...), however skewed they are."""
    lower, upper = quantile_errors(draws, np.array([0.025, 0.975]), ess)
    mean = draws.std(axis=0) / np.sqrt(ess)
    return {"estimate_error": mean, "lower_error": lower, "upper_error": upper}


def _rank_limit_errors(draws: list[Array]) -> Array:
    """Of the 95% limits of each group's rank, (2, groups), from runs of ESS resampled draws.

    A limit can jump by many places, where a second mode holds about 2.5% of a posterior.
    """
    rng = np.random.default_rng(0)
    runs = np.stack([rng.choice(np.ravel(values), (ESS, RERUNS)) for values in draws], axis=-1)
    return np.hypot(interval((-runs).argsort().argsort()).std(axis=1), WHOLE)


def rank_errors(ranked: pd.DataFrame, draws: list[Array]) -> pd.DataFrame:
    """A table of ``rank_groups``, with the standard deviation of each row's draws, and errors."""
    own = pd.DataFrame(map(summary_errors, draws), index=ranked.index)
    spreads = np.array([values.std() for values in draws])
    squares = np.array([((values - values.mean()) ** 2).std() for values in draws])
    shape = (RERUNS, len(ranked))
    means = np.random.default_rng(0).normal(ranked["estimate"], own["estimate_error"], shape)
    best, worst = _rank_limit_errors(draws)
    return ranked.assign(
        sd=spreads,
        sd_error=squares / np.sqrt(ESS) / (2 * spreads),
        **own,
        rank_error=np.hypot(means.argsort().argsort().std(axis=0), WHOLE),
        rank_lower_error=best,
        rank_upper_error=worst,
        **dict.fromkeys(
            ("probability_highest_error", "probability_lowest_error"), 0.5 / ROUNDS**0.5
        ),
    )


def redrawn(rows: pd.DataFrame, keys: list[str], rng: np.random.Generator) -> pd.DataFrame:
    """``rows`` as another run might give them. Estimates with the same ``keys`` move together."""
    groups = rows.groupby(keys).ngroup().to_numpy()
    steps = rng.normal(size=groups.max() + 1)[groups]
    return rows.assign(estimate=rows["estimate"] + steps * rows["estimate_error"])


def from_estimates(
    statistic: Callable[[pd.DataFrame], dict[str, float]], ranked: pd.DataFrame
) -> dict[str, float]:
    """The numbers that ``statistic`` takes from a table of rankings, each with its error."""
    rng, keys = np.random.default_rng(0), ["quantity", "province", "subset"]
    again = pd.DataFrame(statistic(redrawn(ranked, keys, rng)) for _ in range(REDRAWS))
    return statistic(ranked) | again.std().add_suffix("_error").to_dict()
