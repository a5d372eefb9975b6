"""What a written age covers: completed units, exact ages, or groups that share their ends."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.ages.doubts import check_whole_ages
from analysis.inputs.ages.written import written_ages
from analysis.inputs.limits import MAX_AGE
from analysis.inputs.parsing.age_labels import Form
from analysis.inputs.parsing.numbers import is_missing
from analysis.inputs.parsing.units import UNIT_NAMES
from analysis.inputs.problems import quote
from analysis.inputs.records import Records
from analysis.inputs.table import Table
from analysis.inputs.values import read_years, refuse

OLD_AGE = 80  # years; where an open group that must hold everyone is closed


def _are_exact(records: Records, role: str, single: pd.DataFrame, need_width: bool) -> bool:
    """Whether single ages are points, as opposed to completed units."""
    table, asked = records.table, records.table.request.options.ages
    fractions = single.index[single["low"] % 1 > 0]
    wrong = np.isin(np.arange(len(table.rows)), fractions[:1])
    if need_width:
        if len(fractions) and records.counted and asked != "completed":
            problem = (
                "is a fraction, and counts need the range of ages that they cover. Give groups "
                "such as 0-4 or 6-11 months, or round ages down with --ages completed."
            )
            refuse(table, role, wrong, problem)
        return False
    if asked != "auto":
        return asked == "exact"
    if role == "birth_date" or len(fractions) > len(single) / 2:
        return True
    problem = (
        f"is a fraction, as {len(fractions):,} of the {len(single):,} ages are, so it is not clear "
        "what the whole numbers mean. Add --ages completed if 7 means from the 7th birthday to "
        "the 8th, or --ages exact if it means 7.0."
    )
    refuse(table, role, wrong, problem)
    return False


def _meets(ends: pd.DataFrame, age: pd.Series, starts: pd.DataFrame) -> Array:
    """Whether some row of ``starts`` begins at each of these ages, in the same series."""
    pairs = pd.MultiIndex.from_arrays([ends["series"], age])
    return pairs.isin(list(zip(starts["series"], starts["start"], strict=True)))


def _includes_end(table: Table, ranges: pd.DataFrame, groups: pd.DataFrame) -> bool:
    """Whether 1-4 runs to the 5th birthday. The groups that follow tell, for each unit."""
    ranges, unit = ranges.drop_duplicates(), ranges["high_unit"].iloc[0]
    starts = groups[groups["form"] != Form.ABOVE]
    shared = _meets(ranges, ranges["high"] / unit, starts)
    if (_meets(ranges, (ranges["high"] + 1) / unit, starts) & ~shared).any():
        return True
    return not shared.any() and table.request.options.ages != "exact"


def _range_ends(table: Table, ages: pd.DataFrame) -> pd.Series:
    """1 for the ranges whose last unit is included, else 0."""
    extra = (ages["form"] == Form.THROUGH) & (ages["high"] % 1 == 0)
    groups = ages[ages["form"] > Form.SINGLE].drop_duplicates()
    for unit, ranges in ages[(ages["form"] == Form.RANGE) & (ages["high"] % 1 == 0)].groupby(
        "high_unit"
    ):
        included = _includes_end(table, ranges, groups)
        extra[ranges.index] = included
        first = ranges.loc[ranges["high"].idxmin()]
        low, high = first["start"] * first["high_unit"], first["high"]
        reading = "are of completed units" if included else "end where the next begins"
        table.notes.append(
            f"Age groups in {UNIT_NAMES[unit]} {reading}: {low:g}-{high:g} means from {low:g} "
            f"up to, but not including, {high + included:g}."
        )
    return extra


def _close_open_groups(
    records: Records, role: str, ages: pd.DataFrame, low: Array, high: Array, need_width: bool
) -> None:
    table = records.table
    # ">15" starts at 16 after "10-15", but people also write it after "10-14".
    above = ages[ages["form"] == Form.ABOVE]
    later = (np.floor(above["low"]) + 1) / above["low_unit"]
    ends = pd.MultiIndex.from_arrays([ages["series"], high]) if len(above) else []
    follows = pd.MultiIndex.from_arrays([above["series"], later]).isin(ends)
    low[above.index[follows]] = later[follows]

    is_open = ages["form"].isin([Form.FROM, Form.ABOVE]).to_numpy()
    start = low[is_open]
    oldest = np.minimum(np.maximum(OLD_AGE, start + 10), MAX_AGE + 1)
    high[is_open] = oldest if need_width else np.clip(2 * start, start + 1, oldest)
    if not need_width:
        high[is_open & (low == 0)] = OLD_AGE
    for row in np.flatnonzero(is_open)[np.unique(start, return_index=True)[1]]:
        (table.notes if need_width else table.warnings).append(
            f"The open age group {quote(table.cells(role)[row])} was closed at {high[row]:g} "
            f"years: ages in it are assumed to be uniform from {low[row]:g} to {high[row]:g}. "
            "If you know the oldest age, write it in the table."
        )


def _from_birth_year(records: Records) -> tuple[Array, Array]:
    """With both dates known only to the year, an age is their difference, give or take a year."""
    table = records.table
    survey = "survey_year" if "survey_year" in table.roles else "sample_date"
    age = read_years(table, survey) - read_years(table, "birth_cohort")
    refuse(table, "birth_cohort", age < 0, "is after the survey year. Correct one of the two.")
    refuse(table, "birth_cohort", age > MAX_AGE, f"gives an age over {MAX_AGE}. Correct it.")
    for role, what in (("birth_cohort", "birth year"), (survey, "survey year")):
        records.leave_out_missing(role, table.cells(role).map(is_missing), what)
    table.warnings.append(
        "The table has no ages, so each is the survey year less the birth year, give or take one "
        "year: a difference of 7 was read as an age from 6 to 8. That is coarse for young children."
    )
    return np.maximum(age - 1, 0), age + 1


def read_ages(
    records: Records, need_width: bool = False, year: Array | None = None
) -> tuple[Array, Array]:
    """``[age_min, age_max)`` in years for each row.

    Counts of cases or people ``need_width``: they have no meaning at an exact age.
    """
    table, role = records.table, records.table.anchor
    if role == "birth_cohort":
        return _from_birth_year(records)
    asked = table.request.options.ages
    ages = written_ages(table, role, need_width or asked == "completed")
    missing = ages["form"].isna().to_numpy()
    records.leave_out_missing(role, missing, "age")
    ages["start"] = ages["low"] / ages["low_unit"]
    # Groups of ages are compared only within one group of rows, and one year.
    ages["series"] = records.group * 10_000 + (0 if year is None else np.nan_to_num(year))
    low, high = ages["low"].copy(), ages["high"] + _range_ends(table, ages)

    single = ages[ages["form"] == Form.SINGLE]
    units = " or ".join(UNIT_NAMES[unit] for unit in sorted(single["low_unit"].unique()))
    if len(single) and _are_exact(records, role, single, need_width):
        table.notes.append(f"Ages were read as exact {units}: 7 means 7.0.")
    elif len(single):
        check_whole_ages(table, role, ages, records.counted)
        low[single.index] = np.floor(single["low"])
        high[single.index] = np.floor(single["low"]) + 1
        table.notes.append(
            f"Ages were read as completed {units}: 7 means from 7 up to, but not including, 8."
            + " Fractions were rounded down." * bool((single["low"] % 1).any())
        )

    right_closed = (ages["form"] == Form.RIGHT_CLOSED).to_numpy()
    if asked == "auto":
        problem = (
            "includes its upper end, so what it covers depends on whether ages were recorded as "
            "whole numbers or exactly. Say which with --ages completed or --ages exact."
        )
        refuse(table, role, right_closed & (right_closed.cumsum() == 1), problem)
    shift = right_closed * (asked == "completed")
    age_min = ((low + shift) / ages["low_unit"]).to_numpy(copy=True)
    age_max = ((high + shift) / ages["high_unit"]).to_numpy(copy=True)
    _close_open_groups(records, role, ages, age_min, age_max, need_width)
    is_group = (ages["form"] > Form.SINGLE).to_numpy()
    _check_overlaps(records, role, ages["series"].to_numpy(), age_min, age_max, is_group)
    return age_min, age_max


def _check_overlaps(
    records: Records, role: str, series: Array, age_min: Array, age_max: Array, is_group: Array
) -> None:
    """Refuse groups that overlap. One person's age may lie inside another's age group."""
    table = records.table
    compared = records.kept & (age_max > age_min) & (is_group | records.counted)
    spans = pd.DataFrame({"series": series, "low": age_min, "high": age_max})[compared]
    spans = spans.drop_duplicates().sort_values(["series", "low", "high"])
    before = spans.groupby("series")["high"].shift()
    previous = pd.Series(np.roll(spans.index, 1), spans.index)
    wrong = np.isin(np.arange(len(series)), spans.index[spans["low"] < before])

    def written(row: int) -> str:
        roles = [role, "age_max"] if role == "age_min" else [role]
        return quote("-".join(table.cells(end)[row] for end in roles))

    table.complain(
        wrong,
        role,
        lambda row: (
            f"the age group {written(row)} overlaps {written(previous[row])} in row "
            f"{table.rows[previous[row]] + 1}. Give groups that do not overlap, such as 0-4, "
            "5-9, or delete the row that is a subtotal."
        ),
    )
