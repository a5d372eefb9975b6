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
    ages, people = ((rows["age_min"] + rows["age_max"]) / 2).to_numpy(), rows["n"].to_numpy(float)
    order = ages.argsort(kind="stable")
    order = order[people[order] > 0]
    people = people[order]
    bins = _bins(people)
    columns = {"age": ages} | {name: rows[name].to_numpy(float) for name in VALUES}
    total = np.bincount(bins, people)
    return pd.DataFrame(
        {name: np.bincount(bins, people * each[order]) / total for name, each in columns.items()}
    )


def pool_cases(rows: pd.DataFrame) -> pd.DataFrame:
    """``age`` and VALUES of a case table's FITTED rows, in cases per year of age."""
    counts = rows[VALUES].astype(float).mul(rows["n"], axis=0)
    bins = _bins(counts["observed"].to_numpy())
    low, high = rows["age_min"].groupby(bins).min(), rows["age_max"].groupby(bins).max()
    return counts.groupby(bins).sum().div(high - low, axis=0).assign(age=(low + high) / 2)
