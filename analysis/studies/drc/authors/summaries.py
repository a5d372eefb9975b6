"""Summaries of one chain, with Monte Carlo errors from its own autocorrelation."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.competing.model import curve_functions
from analysis.inference.diagnostics import diagnose, mean_ess
from analysis.studies.drc.monte_carlo import quantile_errors


def effective_size(draws: Array) -> float:
    """How many independent draws would estimate the mean of a chain, (draws,), as well."""
    return mean_ess(np.asarray(draws, float))


def mean_error(draws: Array) -> float:
    return float(draws.std() / np.sqrt(effective_size(draws)))


def quantile_error(draws: Array, level: float) -> float:
    ess = effective_size(draws <= np.quantile(draws, level))
    return float(quantile_errors(draws, np.array([level]), ess)[0])


def summary(draws: Array, *, median: bool = False) -> dict[str, float]:
    """The mean or the median, the central 95% interval, the standard deviation, and errors."""
    lower, middle, upper = np.quantile(draws, [0.025, 0.5, 0.975])
    return {
        "estimate": middle if median else draws.mean(),
        "lower": lower,
        "upper": upper,
        "sd": draws.std(),
        "estimate_error": quantile_error(draws, 0.5) if median else mean_error(draws),
        "lower_error": quantile_error(draws, 0.025),
        "upper_error": quantile_error(draws, 0.975),
    }


def convergence(draws: Array) -> tuple[float, float]:
    """R-hat between the four quarters of one chain, and its bulk effective sample size."""
    return diagnose(draws[len(draws) % 2 :].reshape(2, 1, -1))


def curve(values: Mapping[str, Array], quantity: str, ages: Array) -> pd.DataFrame:
    """The posterior mean by age, its 95% interval, and the full range of the draws."""
    drawn = curve_functions(values, "hazard")[quantity](values, ages)
    ends = np.quantile(drawn, [0.025, 0.975, 0, 1], axis=0)
    columns = dict(zip(("lower", "upper", "least", "most"), ends, strict=True))
    return pd.DataFrame({"quantity": quantity, "age": ages, "estimate": drawn.mean(0), **columns})
