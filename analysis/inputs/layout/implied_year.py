"""The survey year that a table gives only as year of birth plus age."""

import math
from dataclasses import replace

import numpy as np

from analysis.arrays import Array
from analysis.inputs.files.grid import pack
from analysis.inputs.parsing.age_labels import Form, parse_age
from analysis.inputs.parsing.dates import is_day_count, parse_date
from analysis.inputs.parsing.numbers import plain_number
from analysis.inputs.parsing.units import PER_YEAR, header_unit
from analysis.inputs.table import Table

# One survey's sums span three years: birthdays differ, and sampling may straddle New Year.
ONE_SURVEY = 3
LEAST_SHARE = 0.1  # of the rows, for a second survey. Fewer may be typing errors.


def _birth_year(text: str) -> float:
    if 1800 <= (year := plain_number(text)) <= 2200:
        return year
    date = None if is_day_count(text) else parse_date(text, True) or parse_date(text, False)
    return date.year if date else math.nan


def _ages(table: Table, column: int) -> Array:
    """Single ages in years, and NaN for age groups."""
    unit = header_unit(table.headers[column])
    unit = PER_YEAR[table.request.options.age_unit or "years"] if math.isnan(unit) else unit

    def years(text: str) -> float:
        age = parse_age(text)
        if age is None or age.form != Form.SINGLE:
            return math.nan
        return age.low / (unit if math.isnan(age.low_unit) else age.low_unit)

    return table.cells(column).map(years, float)


def _survey_years(sums: Array) -> Array:
    """Each run of up to three consecutive sums as its last year, which is the survey's."""
    distinct = np.unique(sums[~np.isnan(sums)])
    years = sums.copy()
    for run in np.split(distinct, np.flatnonzero(np.diff(distinct) > 1) + 1):
        if len(run) <= ONE_SURVEY:
            years[np.isin(sums, run)] = run[-1]
    return years


def add_implied_year(table: Table) -> None:
    """Add a column ``survey_year``, where the table lacks one but holds several surveys.

    It is then refused, selected or kept apart like any other column of years.
    """
    stated = table.request.columns()
    if table.spare("survey_year", "sample_date") or stated.keys() & {"survey_year", "sample_date"}:
        return
    named = [
        table.find(x) for role, (_, x) in stated.items() if x and role in ("age", "age_months")
    ]
    ages = [column for column in named if column is not None] or table.spare("age", "age_months")
    births = table.spare("birth_cohort", "birth_date")
    if not ages or not births:
        return
    sums = table.cells(births[0]).map(_birth_year, float) + np.floor(_ages(table, ages[0]))
    known = sums[~np.isnan(sums)]
    if not len(known):
        return
    most = max(((known >= y) & (known < y + ONE_SURVEY)).mean() for y in np.unique(known))
    if 1 - most < LEAST_SHARE:
        return
    distinct, codes = np.unique(np.nan_to_num(_survey_years(sums)), return_inverse=True)
    grid = table.grid
    column = np.zeros(len(grid), np.int32)
    column[table.rows] = codes + 1
    texts = pack(["", *(f"{year:.0f}" if year else "" for year in distinct)])
    table.grid = replace(
        grid, codes=[*grid.codes, column], texts=[*grid.texts, texts], derived=grid.derived + 1
    )
    table.headers = [*table.headers, "survey_year"]
    table.derived[len(table.headers) - 1] = f"{table.title(births[0])} plus {table.title(ages[0])}"
