"""An epidemic curve: the cases in the interval that ends on each day."""

import numpy as np

from analysis.inputs.records import Records
from analysis.inputs.surveys import Incidence
from analysis.inputs.table import Table
from analysis.inputs.values import read_counts, read_numbers, refuse, require

LAST_DAY = 20_000  # over 50 years; beyond it, a number is a spreadsheet's date


def build_incidence(table: Table) -> dict[str, Incidence]:
    records = Records(table, counted=True)
    records.weigh(read_counts(table, "cases"))
    day = read_numbers(table, "day")
    problem = "is not a day of an outbreak. Count the days from its start, as in 7, 14, 21."
    refuse(table, "day", (day < 0) | (day > LAST_DAY), problem)
    require(table, "day", records.kept, "Write the day on which the interval ends.")
    require(table, "cases", records.kept, "Write the count, or 0 for none.")
    whole = ["cases", "day"] if (day[records.kept] % 1 == 0).all() else ["cases"]
    groups = {}
    for name, rows in records.add_up({"day": day}, {"cases": records.people}, whole).items():
        days, steps = rows["day"], np.diff(rows["day"])
        start = days[0] - steps[0] if len(steps) else min(days[0] - 1, 0)
        groups[name] = Incidence(np.append(start, days[:-1]), days, rows["cases"])
        if len(steps) and not np.allclose(steps, steps[0]):
            table.warnings.append(
                "The days are not evenly spaced. Each row was read as all the cases since the "
                "row before. If a row is absent, add it, with 0 if it had no cases."
            )
    table.notes.append("The first interval is taken to be as long as the second.")
    return groups
