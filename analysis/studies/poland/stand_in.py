"""Simulate sera that stand in for the varicella results, which are not public."""

from typing import Any

import numpy as np
import pandas as pd

from analysis.fits.age_time.settings import Settings
from analysis.models.age_time import Force, one_force


def true_force(truth: Any) -> Force:
    frequency = 2 * np.pi / truth["cycle_years"]
    return one_force(truth["breaks"], truth["level"], frequency, truth["phase"], truth["baseline"])


def true_values(truth: Any) -> dict[str, float]:
    """The parameters behind the sera, under the names of the estimates."""
    force, groups = true_force(truth), Settings(truth["breaks"]).groups
    return {
        **{f"level{group}": x for group, x in zip(groups, force.level[0], strict=True)},
        **{f"mean_foi{group}": x for group, x in zip(groups, force.mean_foi[0], strict=True)},
        **{name: truth[name] for name in ("cycle_years", "phase", "baseline")},
    }


def simulate(truth: Any, seed: int) -> pd.DataFrame:
    """Each year's sera are dealt evenly over completed ages, each at a time and age of its own."""
    rng, sera = np.random.default_rng(seed), truth["sera"]
    completed = np.arange(truth["breaks"][0], truth["breaks"][-1])
    years = np.repeat([int(year) for year in sera], list(sera.values()))
    ages = np.concatenate([np.resize(completed, count) for count in sera.values()])
    in_time, in_age, chance = rng.random((3, len(years)))
    susceptible = true_force(truth).susceptible(years - years.min() + in_time, ages + in_age)[0]
    people = pd.DataFrame({"survey_year": years, "age": ages, "positive": chance > susceptible})
    cells = people.groupby(["survey_year", "age"])["positive"]
    counts = cells.agg(n_seropositive="sum", n_sample="size").reset_index()
    return counts.assign(data_origin="synthetic")
