"""The time column of an epidemic curve as days, whether it holds days, weeks, months or dates."""

import math
import re

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.ages.units import column_unit
from analysis.inputs.layout.roles import header_key, roles_of
from analysis.inputs.names import fold
from analysis.inputs.parsing.age_labels import Form, parse_age
from analysis.inputs.parsing.dates import end_of_week, is_day_count, parse_date
from analysis.inputs.parsing.numbers import is_missing, is_number, unreadable
from analysis.inputs.parsing.units import PER_YEAR, UNIT_NAMES, stated_unit, unit_of, words_of
from analysis.inputs.problems import quote
from analysis.inputs.records import Records
from analysis.inputs.table import Table
from analysis.inputs.values import read_dates, read_numbers, read_years, refuse, unexplained

LAST_DAY = 20_000  # over 50 years; beyond it, a number is a spreadsheet's date
DAYS, WEEKS, MONTHS = (PER_YEAR[unit] for unit in ("days", "weeks", "months"))
_REMEDY = "Count the days from the start of the outbreak, as in 7, 14, 21, or give dates."
# These may be joined to other words, as in "absweek".
_INSIDE = {WEEKS: "week|wk|semaine|semana|woche", MONTHS: "month|mois"}
_OTHER_UNIT = re.compile("biweek|fortnight|quinzaine|quin[cz]ena|hour|quarter|trimestre")
_SAYS_LONGER = re.compile(r"week|hebdo|semaine|semana|month|mensu[ea]l|par mois|por mes")


def _unit(table: Table) -> float:
    """Units a year that the file gives for the time column; else NaN."""
    header = table.headers[table.roles["day"]]
    if DAYS in (unit_of(word) for word in words_of(header) if len(word) > 1):
        return DAYS
    if "week" in roles_of(header):
        return WEEKS
    inside = [unit for unit, words in _INSIDE.items() if re.search(words, header_key(header))]
    return inside[0] if inside else column_unit(table, "day")


def _assumed_unit(table: Table, values: Array) -> float:
    """Days, unless the rows are numbered 1, 2, 3 and the file speaks of weeks or months."""
    steps = np.diff(np.unique(values[~np.isnan(values)]))
    if not len(steps) or steps.min() > 1:
        return DAYS
    counts = [table.headers[table.roles["cases"]]] if table.counted else []
    texts = [*table.captions, *counts, *table.grid.descriptions.values()]
    remedy = 'Put the unit in its header, as in "days" or "weeks".'
    if said := [text for text in texts if _SAYS_LONGER.search(fold(text))]:
        table.fail(f"column {table.title('day')} has no unit, but {quote(said[0])} does. {remedy}")
    elif not any(stated_unit(text) == DAYS for text in texts):
        table.warnings.append(f"Column {table.title('day')} was read as days. {remedy}")
    return DAYS


def _from_dates(table: Table, dates: Array) -> Array:
    """Days counted so that the first interval starts at 0."""
    known = np.unique(dates[~np.isnat(dates)])
    if not len(known):
        return np.full(len(dates), np.nan)
    steps = np.diff(known).astype(int)
    weekly = len(steps) and not (steps % 7).any()
    origin = known[0] - (steps[0] if table.counted and len(steps) else 7 if weekly else 1)
    table.notes.append(f"Days are counted from {origin}, which is day 0.")
    days = (dates - origin) / np.timedelta64(1, "D")
    refuse(
        table, "day", days > LAST_DAY, f"is over 50 years after {known[0]}. Correct one of them."
    )
    if not table.counted and len(steps) and steps.max() > 365:
        gap = known[steps.argmax() :][:2]
        table.warnings.append(f"There is no case between {gap[0]} and {gap[1]}. Check those dates.")
    return days


def _from_year_and_week(table: Table) -> Array:
    cells = table.cells("day")
    texts = np.array(cells.labels, object)[cells.codes]
    if "survey_year" in table.roles:
        years = read_years(table, "survey_year")
        numbers = (re.sub(r"^\D*", "", text) for text in texts)
        texts = np.array([f"{y:.0f}-W{week}" for y, week in zip(years, numbers, strict=True)])
    codes, distinct = pd.factorize(texts)
    dates = np.array([end_of_week(text) for text in distinct], "M8[D]")[codes]
    unread = unexplained(table, "day", np.isnat(dates))
    refuse(table, "day", unread, lambda text: unreadable(text, "an ISO week of its year", _REMEDY))
    table.notes.append("Weeks were read as ISO weeks, which end on a Sunday.")
    return _from_dates(table, dates)


def _check_restarts(records: Records, values: Array, unit: float) -> None:
    """Time must run on from the start of the outbreak, and not start again each month or year."""
    table = records.table
    rows = pd.DataFrame({"group": records.group, "time": values})
    for column in table.spare("week", "month", "sample_date"):
        periods = rows.assign(period=table.cells(column).codes).dropna().drop_duplicates()
        if unit == DAYS and periods.duplicated(["group", "time"]).any():
            table.fail(f"days come again for each value of {table.title(column)}. {_REMEDY}")
    last = math.floor(unit)
    ordered = np.unique(values[~np.isnan(values)])
    if (
        unit != DAYS
        and len(ordered) > 1
        and ordered[0] <= 2
        and last - 1 <= ordered[-1] <= last + 1
    ):
        falls = table.counted and (rows.groupby("group")["time"].diff() <= 2 - last).any()
        series = rows.dropna().groupby("group")["time"].first()
        if np.diff(ordered).max() > last / 6 or (falls and (series > 2).any()):
            table.fail(
                f"the {UNIT_NAMES[unit]} in column {table.title('day')} seem to start again at New "
                f"Year. {'Add a column of years.' if unit == WEEKS else _REMEDY}"
            )


def read_days(records: Records) -> Array:
    """The day on which each row's interval ends; NaN where the cell is missing or wrong."""
    table = records.table
    cells = table.cells("day")
    known = [label for label in cells.labels if not is_missing(label)]
    unit = _unit(table)
    counts_days = unit == DAYS and all(map(is_day_count, known))
    dated = [x for x in known if parse_date(x, True) or parse_date(x, False)]
    weeks = [x for x in known if end_of_week(x) and (unit == WEEKS or not is_number(x))]
    weeks = [x for x in weeks if not is_day_count(x) and (unit == WEEKS or "w" in x.lower())]
    if len(weeks) > len(known) / 2:
        return _from_year_and_week(table)
    if len(dated) > len(known) / 2 and not counts_days:
        return _from_dates(table, read_dates(table, "day"))
    if "survey_year" in table.roles:
        return _from_year_and_week(table)
    written = [parse_age(label) for label in known]
    units = {age.low_unit for age in written if age and age.form == Form.SINGLE}
    if all(written) and len(units) == 1 and not math.isnan(shown := units.pop()):  # "3 weeks"
        unit, values = shown, cells.map(lambda x: (parse_age(x) or [0, math.nan])[1], float)
    elif unit == WEEKS and known and all(re.fullmatch(r"[a-z]+[ .-]?\d+", fold(x)) for x in known):
        values = cells.map(lambda x: int("0" + re.sub(r"\D", "", x)) or math.nan, float)  # "W05"
    elif known and not any(map(is_number, known)):
        first = np.arange(len(table.rows)) == cells.map(known[0].__eq__).argmax()
        refuse(table, "day", first, f"is not a day, a week or a full date. {_REMEDY}")
        return np.full(len(table.rows), np.nan)
    else:
        values = read_numbers(table, "day")
    if _OTHER_UNIT.search(header_key(table.headers[table.roles["day"]])):
        table.fail(f"column {table.title('day')} is not in days, weeks or months. {_REMEDY}")
    unit = _assumed_unit(table, values) if math.isnan(unit) else unit
    _check_restarts(records, values, unit)
    length = round(DAYS / unit, 4)
    if unit != DAYS:
        table.notes.append(
            f"Column {table.title('day')} was read as {UNIT_NAMES[unit]} of {length:.4g} days."
        )
    days = values * length
    refuse(table, "day", (days < 0) | (days > LAST_DAY), f"is not a day of an outbreak. {_REMEDY}")
    return days
