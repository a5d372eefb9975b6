"""An epidemic curve: the cases in the interval that ends on each day."""

import re

import numpy as np

from analysis.arrays import Array
from analysis.inputs.kinds.line_lists import refuse_hidden_counts
from analysis.inputs.kinds.times import read_days
from analysis.inputs.layout.roles import header_key
from analysis.inputs.percentages import refuse_shares
from analysis.inputs.records import Records
from analysis.inputs.surveys import Incidence
from analysis.inputs.table import Table
from analysis.inputs.values import read_counts, require


def _may_be_cumulative(cases: Array) -> bool:
    """Counts that never fall, and level off. New cases seldom do both."""
    rises = np.diff(cases)
    return len(rises) >= 4 and rises.min() >= 0 and rises[-1] < rises.max() / 2


def _with_empty_days(days: Array, cases: Array) -> tuple[Array, Array]:
    """A list of cases has no row for a day without any. Weekly dates keep a step of 7 days."""
    steps = np.diff(days)
    step = 7 if len(steps) and not (steps % 7).any() else 1
    every = np.arange(days[0], days[-1] + 1, step)
    return every, np.bincount((days - days[0]) // step, cases).astype(int)


def _curve(table: Table, days: Array, cases: Array) -> Incidence:
    steps = np.diff(days)
    if table.counted and _may_be_cumulative(cases):
        table.warnings.append(
            f"The counts in column {table.title('cases')} never fall, and were read as new "
            "cases. If they are running totals, give the differences between them."
        )
    if len(steps) and not np.allclose(steps, steps[0]):
        table.warnings.append(
            "The days are not evenly spaced. Each row was read as all the cases since the "
            "row before. If a row is absent, add it, with 0 if it had no cases."
        )
    start = days[0] - steps[0] if len(steps) else min(days[0] - 1, 0)
    return Incidence(np.append(start, days[:-1]), days, cases)


def build_incidence(table: Table) -> dict[str, Incidence]:
    records = Records(table)
    if table.counted:
        refuse_shares(table, "cases")
        if re.search("cumul|^cum|running", header_key(table.headers[table.roles["cases"]])):
            table.fail(
                f"column {table.title('cases')} holds running totals. Give the new cases in each "
                "interval, which are the differences between them."
            )
        records.weigh(read_counts(table, "cases"))
        require(table, "day", records.kept, "Write the day on which the interval ends.")
        require(table, "cases", records.kept, "Write the count, or 0 for none.")
    day = read_days(records)
    if not table.counted:
        refuse_hidden_counts(records, "cases")
        records.leave_out(np.isnan(day), "no date")
        day = np.ceil(day)
        table.notes.append("Each row is one case. Days with no row have no cases.")
    whole = ["cases", "day"] if (day[records.kept] % 1 == 0).all() else ["cases"]
    groups = {}
    for name, rows in records.add_up({"day": day}, {"cases": records.people}, whole).items():
        counts = rows["day"], rows["cases"]
        groups[name] = _curve(table, *(counts if table.counted else _with_empty_days(*counts)))
    table.notes.append("The first interval is assumed to be as long as the second.")
    return groups
