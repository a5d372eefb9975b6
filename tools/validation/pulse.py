"""The likelihood of one outbreak, in closed form and with none of serofit's code.

The separate program tried dates half a year apart. On the Chagas survey that misses the maximum,
so this calculation is held to that program on its grid, and serofit to this one between the dates.
"""

import numpy as np
import pandas as pd
from scipy.optimize import minimize, minimize_scalar

from analysis.arrays import Array

STEP = 0.5  # years


def least_deviances(survey: pd.DataFrame) -> tuple[float, float]:
    """The least -2 log L over dates STEP apart, and over all dates beside the best of those.

    The share negative at age a is exp(-rate a), times exp(-pulse) if born before the outbreak.
    It is averaged from ``age_min`` up to ``age_max`` + 1.
    """
    columns = ["age_min", "age_max", "n_sample", "n_seropositive"]
    low, high, tested, positive = survey[columns].to_numpy(float).T
    high = high + 1

    def deviance(logs: Array, years_ago: float) -> float:
        rate, pulse = np.exp(logs)
        young, cut, old = np.exp(-rate * np.array([low, np.clip(years_ago, low, high), high]))
        negative = (young - cut + np.exp(-pulse) * (cut - old)) / (rate * (high - low))
        return -2 * (positive @ np.log1p(-negative) + (tested - positive) @ np.log(negative))

    def profile(years_ago: float) -> float:
        return minimize(deviance, [-5, -1], (years_ago,), bounds=[(-12, 0), (-12, 3)]).fun

    on_grid, best = min((profile(date), date) for date in np.arange(STEP, high.max(), STEP))
    return on_grid, minimize_scalar(profile, bounds=(best - STEP, best + STEP)).fun
