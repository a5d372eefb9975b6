"""Pool neighbouring ages for a plot, so that no point stands for one person."""

import numpy as np
import pandas as pd

from analysis.arrays import Array

LEAST_PEOPLE = 10  # behind each point
MOST_POINTS = 40
VALUES = ["observed", "fitted", "lower", "upper"]


def _bins(people: Array) -> Array:
    """A bin number for each row. Each bin holds enough people, if the whole table does."""
    crowded = len(people) > MOST_POINTS
    enough = max(LEAST_PEOPLE, people.sum() / MOST_POINTS if crowded else 0)
    bins, current, held = np.empty(len(people), int), 0, 0.0
    for row, count in enumerate(people):
        bins[row], held = current, held + count
        if held >= enough - 1e-6:
            current, held = current + 1, 0.0
    return np.minimum(bins, max(current - 1, 0))  # a short last bin joins the one before


def pool_shares(rows: pd.DataFrame) -> pd.DataFrame:
    """``age`` and VALUES of FITTED rows, as means over the people in each bin."""
    rows = rows[rows["n"] > 0].assign(age=(rows["age_min"] + rows["age_max"]) / 2)
    rows = rows.sort_values("age")
    people = rows["n"].to_numpy(float)
    bins = _bins(people)
    sums = rows[["age", *VALUES]].astype(float).mul(people, axis=0).groupby(bins).sum(min_count=1)
    return sums.div(np.bincount(bins, people), axis=0)


def pool_cases(rows: pd.DataFrame) -> pd.DataFrame:
    """``age`` and VALUES of a case table's FITTED rows, in cases per year of age."""
    counts = rows[VALUES].astype(float).mul(rows["n"], axis=0)
    bins = _bins(counts["observed"].to_numpy())
    low, high = rows["age_min"].groupby(bins).min(), rows["age_max"].groupby(bins).max()
    return counts.groupby(bins).sum().div(high - low, axis=0).assign(age=(low + high) / 2)
