"""The year of a survey, from a column of years or of sample dates."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.parsing.dates import sampled_over_years
from analysis.inputs.records import Records
from analysis.inputs.table import Table
from analysis.inputs.values import read_dates, read_years, refuse


def read_survey_years(records: Records) -> Array:
    role = "survey_year" if "survey_year" in records.table.roles else "sample_date"
    years = read_years(records.table, role)
    if role == "sample_date":
        records.table.notes.append("Each calendar year of the sample dates is one survey year.")
    records.leave_out_missing(role, pd.isna(years), "survey year")
    return years


def read_sample_times(table: Table, years: Array) -> Array:
    """Noon of each sample date as a decimal year. With no date, the middle of the survey year."""
    if "sample_date" not in table.roles:
        table.notes.append("Sera are taken to date from the middle of their survey year.")
        return years + 0.5
    dates = read_dates(table, "sample_date")
    year = dates.astype("M8[Y]")
    first, last = year.astype("M8[D]"), (year + 1).astype("M8[D]")
    times = 1970 + year.astype(float) + (dates - first + np.timedelta64(12, "h")) / (last - first)
    refuse(
        table,
        "sample_date",
        np.abs(times - years - 0.5) > 1.5,
        "is more than a year from this row's survey year. Correct one of the two, or set the dates "
        "aside with --column sample_date= and no name.",
    )
    if undated := int((np.isnan(times) & ~np.isnan(years)).sum()):
        table.notes.append(f"{undated:,} row(s) with no date take the middle of their survey year.")
    return np.where(np.isnan(times), years + 0.5, times)


def warn_of_long_sampling(records: Records) -> None:
    """Dates can pool several years as silently as a column of years."""
    table = records.table
    read = [table.roles["sample_date"]] if "sample_date" in table.roles else []
    for column in read + table.spare("sample_date"):
        if years := sampled_over_years(table.cells(column).labels):
            table.warnings.append(
                f"The dates in column {table.title(column)} run from {years[0]} to "
                f"{years[1]}, and were pooled. To keep years apart, add a column of years."
            )
