"""The intervals of `cohorts` when a campaign misses whole villages, and only its ages cluster."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from analysis import fit_cohorts
from analysis.arrays import Array
from analysis.studies.parallel import in_order
from benchmarks.measure import Measure

SURVEYS, VILLAGES, CHILDREN = 200, 30, 60
FOI, TAKES, ROUTINE, REACHED = 0.1, 0.9, 0.4, 0.7
SINCE_CAMPAIGN = 0.25  # years, at the survey of mid-2024
PROGRAMME = {
    "routine": pd.DataFrame({"year": [2005], "mcv1": [ROUTINE]}),
    "campaigns": pd.DataFrame({"date": ["2024-04-01"], "ages": ["9-59 M"], "coverage": [REACHED]}),
}


def susceptible(age: Array, reached: Array | float) -> Array:
    """A campaign that reaches a village doses every child there who is of its ages."""
    offered = (age - SINCE_CAMPAIGN >= 0.75) & (age - SINCE_CAMPAIGN < 5)
    return np.exp(-FOI * (age - 0.5)) * (1 - TAKES * ROUTINE) * (1 - TAKES * reached * offered)


def _under_fives(seed: int) -> pd.Series:
    rng, village = np.random.default_rng(seed), np.repeat(np.arange(VILLAGES), CHILDREN)
    age, reached = rng.uniform(1, 15, len(village)), rng.random(VILLAGES) < REACHED
    status = rng.random(len(age)) > susceptible(age, reached[village])
    sera = pd.DataFrame({"year": 2024, "village": village, "age": age // 1, "status": 1 * status})
    result = fit_cohorts(
        sera, **PROGRAMME, cluster="village", age_bands=(1, 5, 15), jobs=1, quiet=True
    )
    return result.tables["immunity"].iloc[0]


def run() -> Iterator[Measure]:
    truth = 1 - susceptible(np.linspace(1, 5, 4000), REACHED).mean()
    found = pd.DataFrame(in_order([partial(_under_fives, seed) for seed in range(SURVEYS)]))
    for name, prefix in {"The model's": "", "Direct": "observed_"}.items():
        held = (found[f"{prefix}lower"] <= truth) & (truth <= found[f"{prefix}upper"])
        yield Measure(f"{name} 95% intervals that hold the truth", 100 * held.mean(), "%")
    yield Measure("The model's mean error", 100 * (found["immunity"].mean() - truth), "points")
