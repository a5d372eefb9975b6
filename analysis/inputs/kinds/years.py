"""The year of a survey, from a column of years or of sample dates."""

import pandas as pd

from analysis.arrays import Array
from analysis.inputs.cells.dates import parse_date
from analysis.inputs.records import Records
from analysis.inputs.values import read_years

LONG_SAMPLING_DAYS = 550  # a year and a half: one season may well straddle New Year


def read_survey_years(records: Records) -> Array:
    role = "survey_year" if "survey_year" in records.table.roles else "sample_date"
    years = read_years(records.table, role)
    if role == "sample_date":
        records.table.notes.append("Each calendar year of the sample dates is one survey year.")
    records.leave_out_missing(role, pd.isna(years), "survey year")
    return years


def warn_of_long_sampling(records: Records) -> None:
    """Dates can pool several years as silently as a column of years."""
    table = records.table
    read = [table.roles["sample_date"]] if "sample_date" in table.roles else []
    for column in read + table.spare("sample_date"):
        labels = table.cells(column).labels
        dates = [parse_date(text, True) or parse_date(text, False) for text in labels[:20_000]]
        known = sorted(filter(None, dates))
        if known and (known[-1] - known[0]).days > LONG_SAMPLING_DAYS:
            table.warnings.append(
                f"The dates in column {table.title(column)} run from {known[0].year} to "
                f"{known[-1].year}, and were pooled. To keep years apart, add a column of years."
            )
