"""A column of sampling weights: its checks, and one scale for the surveys that share it."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.records import Records
from analysis.inputs.values import read_numbers, refuse, require

UNEVEN_WEIGHTS = 5  # Kish's design effect, above which a few people decide the answer
OTHER_SCALE = 5  # the ratio of mean weights beyond which two years cannot be halves of one survey


def read_weights(records: Records, used: Array) -> Array:
    table = records.table
    if "weight" not in table.roles:
        return np.ones(len(table.rows))
    weight = read_numbers(table, "weight")
    refuse(table, "weight", weight < 0, "is negative. A sampling weight is 0 or more: correct it.")
    require(table, "weight", used, "Give each person a weight, or 0 to leave the person out.")
    records.leave_out(weight == 0, "a weight of 0")
    return weight


def _by_year(records: Records, weight: Array, years: Array, rows: Array) -> pd.DataFrame:
    """The people and their total weight, by group and year, and where the weights change scale."""
    columns = {"group": records.group, "year": years, "people": records.people}
    frame = pd.DataFrame(columns | {"total": records.people * weight})[rows]
    sums = frame.groupby(["group", "year"]).sum()
    steps = np.log(sums["total"] / sums["people"]).groupby("group").diff()
    return sums.assign(jumps=steps.abs() > np.log(OTHER_SCALE))


def _scaled_by_survey(records: Records, weight: Array, years: Array, rows: Array) -> Array:
    """Weights with a mean of 1 in each survey of a group, if a group has several.

    Otherwise a survey whose weights are in smaller units would count for almost nothing. Years in
    a row with like weights may be one survey, whose weights must keep their proportions.
    """
    sums = _by_year(records, weight, years, rows)
    gap = sums.index.to_frame().groupby(level="group")["year"].diff()
    later = (gap > 1) | sums["jumps"]
    if not later.any():
        return weight
    records.table.notes.append(
        "The weights of each survey were scaled to a mean of 1. Years in a row count as one "
        f"survey, unless their mean weights differ more than {OTHER_SCALE}-fold."
    )
    survey = sums.groupby((later | gap.isna()).cumsum()).transform("sum")
    mean = (survey["total"] / survey["people"]).reindex(
        pd.MultiIndex.from_arrays([records.group, years])
    )
    return weight / mean.fillna(1).to_numpy()


def _warn_of_pooled_scales(records: Records, weight: Array, rows: Array) -> None:
    """Pooled years are weighted as the user gave them, since their populations may differ."""
    table = records.table
    for column in table.spare("survey_year"):
        if _by_year(records, weight, table.cells(column).codes, rows)["jumps"].any():
            table.warnings.append(
                f"The mean weight differs more than {OTHER_SCALE}-fold between values of column "
                f"{table.title(column)}, so some years count for little. If their weights are in "
                "different units, put them on one scale."
            )


def settled_weights(records: Records, weight: Array, years: Array | None, rows: Array) -> Array:
    """The weights to fit with. The table's account says what they were, and what was done."""
    table, given, people = records.table, weight[rows], records.people[rows]
    each = " Each is the weight of every person in its row." * records.counted
    table.notes.append(f"The weights run from {given.min():,.6g} to {given.max():,.6g}.{each}")
    if years is None:
        _warn_of_pooled_scales(records, weight, rows)
    else:
        weight = _scaled_by_survey(records, weight, years, rows)
    relative = weight[rows] / weight[rows].max()
    effective = (people @ relative) ** 2 / (people @ relative**2)
    if people.sum() > UNEVEN_WEIGHTS * effective:
        table.warnings.append(
            f"The weights in column {table.title('weight')} are so uneven that the "
            f"{people.sum():,.0f} people count as about {effective:,.0f}. Check the largest ones."
        )
    return weight
