"""The year of a survey, from a column of years or of sample dates."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.parsing.dates import (
    LONG_SAMPLING_DAYS,
    MOST_DATES,
    likely_dates,
    sampled_over_years,
)
from analysis.inputs.problems import listing, row_list
from analysis.inputs.records import Records
from analysis.inputs.table import Table
from analysis.inputs.values import read_dates, read_years, refuse
from analysis.words import some_of

FEW_STRAYS, STRAY_SHARE = 5, 0.02  # the most people, and share of them, in a mistyped year
BREAK_DAYS = 90  # with no samples, which end a spell of fieldwork


def _date_columns(table: Table) -> list[int]:
    read = [table.roles["sample_date"]] if "sample_date" in table.roles else []
    return read + table.spare("sample_date")


def _fieldwork(records: Records) -> Array:
    """Each kept row's sample date, or NaT, as far as can be told. A note gives their range."""
    table, dates = records.table, np.full(len(records.kept), "NaT", "M8[D]")
    for column in _date_columns(table)[:1]:
        if len((cells := table.cells(column)).labels) <= MOST_DATES:
            read = np.array(likely_dates(cells.labels), "M8[D]")[cells.codes]
            dates[records.kept] = read[records.kept]
        if len(known := dates[~np.isnat(dates)]):
            table.notes.append(
                f"The dates in column {table.title(column)} run from {known.min()} to "
                f"{known.max()}."
            )
    return dates


def _warn_of_split_survey(table: Table, dates: Array, years: Array) -> None:
    """One survey that straddles New Year would pass for two, of which the later may be tiny."""
    rows = (
        pd.DataFrame({"date": dates, "year": years}).dropna().drop_duplicates().sort_values("date")
    )
    for _, spell in rows.groupby((rows["date"].diff().dt.days > BREAK_DAYS).cumsum()):
        (first, last), own = spell["date"].iloc[[0, -1]], np.unique(spell["year"])
        if len(own) > 1 and (last - first).days <= LONG_SAMPLING_DAYS:
            remedy = "give them all one year, in a column survey_year"
            if "survey_year" in table.roles:
                pooling = f"--pool {table.flag(table.roles['survey_year'])}"
                remedy = f"give them all one year or, with `serofit prevalence`, add {pooling}"
            table.warnings.append(
                f"The sera of {first:%Y-%m-%d} to {last:%Y-%m-%d} were taken with no long break, "
                f"but count as separate surveys of {some_of(f'{x:.0f}' for x in own)}. If they are "
                f"one survey, {remedy}."
            )


def _check_sample_years(records: Records, years: Array) -> None:
    """One wrong date would be a survey of its own, and might be taken for the latest."""
    table = records.table
    problem = "is no date of a sample. Correct it, or empty the cell if it is a placeholder."
    refuse(table, "sample_date", (years <= 1900) | (years > 2200), problem)
    people = pd.Series(records.people).groupby(years).sum()
    few = (people <= FEW_STRAYS) & (people <= STRAY_SHARE * people.sum())
    usual = people.index[~few].to_numpy()
    strays = [year for year in people.index[few] if (np.abs(usual - year) > 1).all()]
    if strays and len(usual):
        table.warnings.append(
            f"Few people are dated {listing(f'{year:.0f}' for year in strays)} in column "
            f"{table.title('sample_date')}, far from the others, and each such year is a survey of "
            f"its own. Check {row_list(table.rows[np.isin(years, strays)] + 1)} for a wrong date."
        )


def read_survey_years(records: Records) -> Array:
    role = "survey_year" if "survey_year" in records.table.roles else "sample_date"
    years = read_years(records.table, role)
    if role == "sample_date":
        records.table.notes.append("Each calendar year of the sample dates is one survey year.")
        _check_sample_years(records, years)
    records.leave_out_missing(role, pd.isna(years), "survey year")
    dates = _fieldwork(records)
    if not records.table.request.dated:  # a fit that reads the dates is not misled by the years
        _warn_of_split_survey(records.table, dates, years)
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
    if table.request.kind == "serology":
        _fieldwork(records)
    for column in _date_columns(table):
        if years := sampled_over_years(table.cells(column).labels):
            table.warnings.append(
                f"The dates in column {table.title(column)} run from {years[0]} to "
                f"{years[1]}, and were pooled. To keep years apart, add a column of years."
            )
