"""Ages as the table writes them, before any rule says what they cover."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.ages.units import row_units
from analysis.inputs.limits import MAX_AGE
from analysis.inputs.names import fold
from analysis.inputs.origins import check_origin_of_ages
from analysis.inputs.parsing.age_labels import AgeLabel, Form, parse_age
from analysis.inputs.parsing.dates import looks_like_date
from analysis.inputs.parsing.numbers import is_missing, plain_number, unreadable
from analysis.inputs.parsing.units import PER_YEAR
from analysis.inputs.problems import quote
from analysis.inputs.table import Table
from analysis.inputs.values import read_dates, refuse, unexplained

FIELDS = list(AgeLabel._fields)
_OPEN_ENDS = ("+", "inf", "+inf", "infinity", "plus", "∞")


def _not_an_age(text: str) -> str:
    if looks_like_date(text):
        return (
            f"{quote(text)} looks like an age group that a spreadsheet turned into a date. "
            'Format the column as text and type the group again, or write it as "1 to 4".'
        )
    return unreadable(text, "an age", "Write it as 7, 1-4, <1, 15+ or 9-11 months.")


def _too_old(text: str) -> str:
    if looks_like_date(text):
        return _not_an_age(text)
    return (
        f"{quote(text)} is over {MAX_AGE} years, which is the limit. If ages are in months, add "
        "--age-unit months. If it is a code for an unknown age, empty the cell."
    )


def _column(table: Table, role: str, allowed: Array | bool = False) -> pd.DataFrame:
    """One ``AgeLabel`` a row; NaN where the cell is missing or wrong."""
    cells = table.cells(role)
    labels = np.full((len(cells.labels), len(FIELDS)), np.nan)
    labels[:, 1] = labels[:, 2] = [plain_number(text) for text in cells.labels]
    labels[:, 0] = Form.SINGLE
    for code in np.flatnonzero(np.isnan(labels[:, 1])):
        labels[code] = parse_age(cells.labels[code]) or np.nan
    ages = pd.DataFrame(labels[cells.codes], columns=FIELDS)
    unit = row_units(table, role, pd.DataFrame(labels, columns=FIELDS))
    for end in ("low_unit", "high_unit"):
        ages[end] = np.where(ages[end].isna(), unit, ages[end])

    refuse(
        table,
        role,
        unexplained(table, role, ages["low"].isna().to_numpy() & ~np.array(allowed)),
        _not_an_age,
    )
    low, high = (ages[end].to_numpy() / ages[f"{end}_unit"].to_numpy() for end in ("low", "high"))
    old = np.fmax(low, high) > MAX_AGE
    refuse(
        table, role, low < 0, "is a negative age. Correct it, or empty the cell if it is unknown."
    )
    refuse(table, role, old, _too_old)
    ages[old | (low < 0) | np.isnan(low)] = np.nan
    return ages


def _from_bounds(table: Table) -> pd.DataFrame:
    ages = _column(table, "age_min")
    open_end = table.cells("age_max").map(lambda text: fold(text) in _OPEN_ENDS or is_missing(text))
    upper = _column(table, "age_max", open_end)
    for role, ends in (("age_min", ages), ("age_max", upper)):
        grouped = ~ends["form"].isin([Form.SINGLE, Form.FROM]) & ends["form"].notna()
        refuse(table, role, grouped.to_numpy(), "is a group. Write one number in this column.")
    ages[["high", "high_unit"]] = upper[["high", "high_unit"]]
    open_end |= (upper["form"] == Form.FROM).to_numpy()
    ages["form"] = np.where(open_end, Form.FROM, Form.RANGE)
    ages[ages["low"].isna() | (upper["low"].isna() & ~open_end)] = np.nan
    return ages


def _from_years_and_months(table: Table) -> pd.DataFrame:
    """One age from a column of years and one of months.

    The months may be the whole age, the months since the last birthday, or given for infants only
    with 0 for everyone else. The numbers themselves show which.
    """
    years, months = _column(table, "age"), _column(table, "age_months")
    in_years, in_months = years["low"] / years["low_unit"], months["low"] / months["low_unit"]
    older = (in_years >= 1) & in_months.notna()
    both = f"columns {table.title('age')} and {table.title('age_months')}"
    if older.any() and (in_months[older] == 0).mean() > 0.5:
        months.loc[older & (in_months == 0)] = np.nan
        table.notes.append(f"In {both}, a 0 beside a number was read as an unused cell.")
        if not (in_months[older] > 0).any():
            years.loc[(in_years == 0) & (in_months > 0)] = np.nan
        if unsure := int(((in_years == 0) & (in_months == 0)).sum()):
            table.warnings.append(
                f"Both {both} are 0 in {unsure:,} of the rows, which was read as under one month "
                "old. If it means that the age is unknown, empty those cells."
            )
    whole = (years["form"] == Form.SINGLE) & (in_years % 1 == 0) & (months["form"] == Form.SINGLE)
    if (added := older & whole).any() and in_months.max() < 1:
        total = 12 * in_years + months["low"] * (12 / months["low_unit"])
        months.loc[added, FIELDS[1:]] = np.column_stack([total, total, *[total * 0 + 12] * 2])[
            added
        ]
        table.notes.append(f"The years and the months in {both} were added together.")
    difference = months["low"] / months["low_unit"] - years["low"] / years["low_unit"]
    rounded = (years["low"] % 1 > 0) | (years["form"] > Form.SINGLE)
    differ = (difference >= 1) | (difference < np.where(rounded, -0.1, 0))
    if (differ := differ.to_numpy()).any():
        table.complain(
            differ & (differ.cumsum() == 1),
            "age_months",
            f"the age differs from that in column {table.title('age')}. Correct one of them, or "
            "choose one column with --column age=NAME or --column age_months=NAME.",
        )
    return months.where(months["low"].notna(), years, axis=0)


def _completed_months(birth: Array, sample: Array) -> Array:
    first, last = birth.astype("M8[M]"), sample.astype("M8[M]")
    return (last - first).astype(float) - (sample - last < birth - first)


def _from_dates(table: Table, completed: bool) -> pd.DataFrame:
    birth, sample = read_dates(table, "birth_date"), read_dates(table, "sample_date")
    check_origin_of_ages(table, birth, sample)
    known = ~np.isnat(birth) & ~np.isnat(sample)
    age = np.where(known, (sample - birth).astype(float) / PER_YEAR["days"], np.nan)
    refuse(table, "birth_date", age < 0, "is after the sample date. Correct one of the two dates.")
    refuse(table, "birth_date", age > MAX_AGE, f"gives an age over {MAX_AGE}. Correct the date.")
    blank = (birth <= np.datetime64("1900-01-01")) & (age > 100) & (age <= MAX_AGE)
    refuse(
        table,
        "birth_date",
        blank,
        "is a placeholder that databases write for no date. Empty the cell.",
    )
    age[(age < 0) | (age > MAX_AGE)] = np.nan
    unit = 1.0
    if completed:
        unit = PER_YEAR[table.request.options.age_unit or "years"]
        age = np.where(np.isnan(age), np.nan, _completed_months(birth, sample) // (12 / unit))
    table.notes.append("Ages were worked out from the dates of birth and sampling.")
    ages = pd.DataFrame(dict(zip(FIELDS, (float(Form.SINGLE), age, age, unit, unit), strict=True)))
    ages[np.isnan(age)] = np.nan
    return ages


def written_ages(table: Table, role: str, completed: bool) -> pd.DataFrame:
    """One row of ``AgeLabel`` fields for each row. ``completed`` applies to ages from dates."""
    if role == "birth_date":
        return _from_dates(table, completed)
    if role == "age_min":
        ages = _from_bounds(table)
    elif {"age", "age_months"} <= table.roles.keys():
        ages = _from_years_and_months(table)
    else:
        ages = _column(table, role)
    low, high = ages["low"] / ages["low_unit"], ages["high"] / ages["high_unit"]
    empty = (high == low) & ages["form"].isin([Form.BOUNDS, Form.RIGHT_CLOSED])
    backwards = ((high < low) | empty).to_numpy()
    refuse(table, role, backwards, "starts a group that ends before it begins. Correct its ages.")
    ages.loc[(high == low) & (ages["form"] == Form.RANGE), "form"] = Form.SINGLE
    ages[backwards] = np.nan
    return ages
