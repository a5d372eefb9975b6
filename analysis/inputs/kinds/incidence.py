"""An epidemic curve: the cases in the interval that ends on each day."""

import re

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.layout.roles import header_key
from analysis.inputs.records import Records
from analysis.inputs.surveys import Incidence
from analysis.inputs.table import Table
from analysis.inputs.values import read_counts, read_numbers, refuse, require

LAST_DAY = 20_000  # over 50 years; beyond it, a number is a spreadsheet's date
_LONGER_UNIT = re.compile("(epi)?(weeks?|wk|semaines?|months?|mois)(epi|no|number)?")


def _check_days(records: Records, day: Array) -> None:
    """Days must be counted from the start of the outbreak, not of each week or month."""
    table = records.table
    remedy = "Count the days from the start of the outbreak, as in 7, 14, 21."
    if _LONGER_UNIT.fullmatch(header_key(table.headers[table.roles["day"]])):
        table.fail(f"column {table.title('day')} is not in days. {remedy}")
    refuse(table, "day", (day < 0) | (day > LAST_DAY), f"is not a day of an outbreak. {remedy}")
    for column in table.spare():
        if _LONGER_UNIT.fullmatch(header_key(table.headers[column])) or column in table.spare(
            "sample_date"
        ):
            rows = pd.DataFrame({"group": records.group, "day": day})
            periods = rows.assign(period=table.cells(column).codes).dropna().drop_duplicates()
            if periods.duplicated(["group", "day"]).any():
                table.fail(f"days come again for each value of {table.title(column)}. {remedy}")


def _may_be_cumulative(cases: Array) -> bool:
    """Counts that never fall, and level off. New cases seldom do both."""
    rises = np.diff(cases)
    return len(rises) >= 4 and rises.min() >= 0 and rises[-1] < rises.max() / 2


def build_incidence(table: Table) -> dict[str, Incidence]:
    records = Records(table, counted=True)
    records.weigh(read_counts(table, "cases"))
    day = read_numbers(table, "day")
    _check_days(records, day)
    require(table, "day", records.kept, "Write the day on which the interval ends.")
    require(table, "cases", records.kept, "Write the count, or 0 for none.")
    whole = ["cases", "day"] if (day[records.kept] % 1 == 0).all() else ["cases"]
    groups = {}
    for name, rows in records.add_up({"day": day}, {"cases": records.people}, whole).items():
        days, steps = rows["day"], np.diff(rows["day"])
        start = days[0] - steps[0] if len(steps) else min(days[0] - 1, 0)
        groups[name] = Incidence(np.append(start, days[:-1]), days, rows["cases"])
        if _may_be_cumulative(rows["cases"]):
            table.warnings.append(
                f"The counts in column {table.title('cases')} never fall, and were read as new "
                "cases. If they are running totals, give the differences between them."
            )
        if len(steps) and not np.allclose(steps, steps[0]):
            table.warnings.append(
                "The days are not evenly spaced. Each row was read as all the cases since the "
                "row before. If a row is absent, add it, with 0 if it had no cases."
            )
    table.notes.append("The first interval is taken to be as long as the second.")
    return groups
