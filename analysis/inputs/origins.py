"""Dates that have lost their format: counts of days, from a day that depends on the program.

They are read as a spreadsheet's only where no other program's count gives possible dates.
"""

import numpy as np

from analysis.arrays import Array
from analysis.inputs.parsing.dates import OTHER_ORIGINS, SPREADSHEET_ORIGIN, is_day_count
from analysis.inputs.problems import quote
from analysis.inputs.table import Table

MOST_IMPOSSIBLE = 0.02  # the share of dates that may be typing errors


def check_origin(
    table: Table,
    role: str,
    dates: Array,
    earliest: Array | None = None,
    latest: Array | None = None,
) -> None:
    """Refuse counts of days that are possible dates from another origin too.

    ``dates`` count from the spreadsheet's origin. No date is later than today.
    """
    counted = table.cells(role).map(is_day_count)
    if not counted.any():
        return
    row = int(counted.argmax())
    readings = []
    for program, origin in OTHER_ORIGINS.items():
        shifted = dates + np.timedelta64((origin - SPREADSHEET_ORIGIN).days, "D")
        impossible = np.asarray(shifted > np.datetime64("today"))
        if earliest is not None:
            impossible |= shifted < earliest
        if latest is not None:
            impossible |= shifted > latest
        if impossible[counted].mean() <= MOST_IMPOSSIBLE:
            readings.append(f"{shifted[row]} if counted from {origin.year}, as in {program}")
    if readings:
        table.complain(
            np.arange(len(dates)) == row,
            role,
            f"{quote(table.cells(role)[row])} is a count of days, and the file does not say from "
            f"when. It is {dates[row]} if counted from 1900, as in Excel, or "
            f"{', or '.join(readings)}. Give the column a date format, and save the table again.",
        )


def check_origin_of_ages(table: Table, birth: Array, sample: Array) -> None:
    """The origin cancels out of an age only where both dates are counts of days."""
    births, samples = (table.cells(x).map(is_day_count) for x in ("birth_date", "sample_date"))
    if (births != samples)[~np.isnat(birth) & ~np.isnat(sample)].any():
        check_origin(table, "birth_date", birth, latest=sample)
        check_origin(table, "sample_date", sample, earliest=birth)
