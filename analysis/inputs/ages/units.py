"""The unit of an age column, from what the file says or else from the user."""

import math
import re
from functools import partial

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.layout.roles import ANCHORS, roles_of
from analysis.inputs.names import fold
from analysis.inputs.parsing.age_labels import Form
from analysis.inputs.parsing.numbers import is_missing, is_number, unreadable
from analysis.inputs.parsing.units import (
    AGE_WORD,
    PER_YEAR,
    UNIT_WORDS,
    header_unit,
    stated_unit,
    unit_of,
    words_of,
)
from analysis.inputs.problems import quote
from analysis.inputs.table import Table
from analysis.inputs.values import refuse

_MONTHS = rf"(?=[a-z]{{4}}|mes\b)(?:{UNIT_WORDS['months']})\b"
_SHORT_UNITS = rf"(?=[a-z]{{4}})(?:{UNIT_WORDS['weeks']}|{UNIT_WORDS['days']})\b"
_SAYS_UNIT = re.compile(
    rf"\b(aged|{AGE_WORD})\b.{{0,25}}\b{_MONTHS}|\d ?(-|to|a) ?\d+ {_MONTHS}"
    rf"|\b({AGE_WORD}) (is |are )?(in |en |em |\(){_SHORT_UNITS}"
)
_REMEDY = "Put the unit in the header, or add --age-unit months or --age-unit years."


def _unit_above(table: Table, column: int) -> float:
    """The unit in a row of units over the header. "Week, 12" describes the survey instead."""
    cell = fold(table.above(column))
    if not cell.endswith(("s", ")", "]")):
        return math.nan
    others = [x for i, x in enumerate(table.grid.row(table.header_row - 1)) if i != column]
    return math.nan if any(map(is_number, others)) else unit_of(cell.strip("()[]"))


def column_unit(table: Table, role: str) -> float:
    """Units a year that a column's header, variable label or the cell over it gives; else NaN."""
    column = table.roles[role]
    units = (
        header_unit(table.headers[column]),
        stated_unit(table.grid.descriptions.get(column, "")),
        _unit_above(table, column),
    )
    return next((unit for unit in units if not math.isnan(unit)), math.nan)


def _check_unknown_words(table: Table, role: str) -> None:
    """A header that the user had to name may give its unit in a word that is not known here."""
    header = table.headers[table.roles[role]]
    words = words_of(header)
    if not words or roles_of(header).intersection(ANCHORS):
        return
    bracketed = re.search(r"[(\[] ?([^\W\d_]+)\.? ?[)\]]$", header)
    if bracketed and len(words) > 1 and not re.fullmatch(AGE_WORD, words[0]):
        table.fail(
            f"in the header {table.title(role)}, {quote(bracketed[1])} may be a unit of age, but "
            "is not a known one. Add --age-unit months or --age-unit years."
        )
    else:
        table.warnings.append(
            f"The header {table.title(role)} names no known unit, so its ages were read as years. "
            "Add --age-unit months if they are months, or --age-unit years to confirm."
        )


def _check_assumed_years(table: Table, role: str, labels: pd.DataFrame) -> None:
    """Look for signs of another unit, where nothing gives one. One row a distinct label."""
    bare = labels[labels["low"].notna() & labels["low_unit"].isna()]
    if bare.empty:
        return
    months = labels[(labels["high_unit"] == PER_YEAR["months"]) & (labels["form"] > Form.SINGLE)]
    groups = bare[bare["form"] > Form.SINGLE]
    # "6-11 months, 12-23", or "6-11, 12-23 months". After "<1 month", "1-4" is still years.
    follow = groups["low"].min() > 2 and groups["low"].min() - months["high"].max() in (0, 1)
    precede = months["low"].min() > 0 and months["low"].min() - groups["high"].max() in (0, 1)
    infants = labels.loc[labels["high_unit"] == PER_YEAR["months"], "high"]
    if follow or precede or (infants.max() < 12 and bare["low"].min() == 12):
        table.fail(
            f"column {table.title(role)} has ages in months, and others with no unit that "
            f"continue them. {_REMEDY}"
        )
        return
    if labels["low_unit"].notna().any():
        return
    captions = [*table.captions, table.grid.descriptions.get(table.roles[role], "")]
    if said := [text for text in captions if _SAYS_UNIT.search(fold(text))]:
        table.fail(f"column {table.title(role)} has no unit, but {quote(said[0])} does. {_REMEDY}")
        return
    _check_unknown_words(table, role)
    if table.request.kind in ("serology", "vaccination"):
        youngest, oldest = bare["low"].min(), bare["high"].max()
        starts = (6, 9, 12) if table.request.kind == "serology" else (0, 6, 9, 12)
        if youngest in starts and oldest in (23, 35, 59):
            table.warnings.append(
                f"Ages run from {youngest:g} to {oldest:g}, as they do in months in surveys of "
                f"young children, but were read as years. {_REMEDY}"
            )


def _from_unit_column(table: Table, role: str, unit: float) -> Array:
    units = table.cells("age_unit").map(lambda text: unit_of(fold(text).removesuffix("(s)")), float)
    aged = ~table.cells(role).map(is_missing)
    if not math.isnan(unit):
        problem = (
            f"is not the unit in the header {table.title(role)}. Take it out of the header, "
            "or set this column aside with --column age_unit= and no name."
        )
        refuse(table, "age_unit", aged & (np.abs(units - unit) > 0), problem)
        return np.full(len(table.rows), float(unit))
    remedy = "Write years, months, weeks or days."
    describe = partial(unreadable, expected="a unit of age", remedy=remedy)
    refuse(table, "age_unit", np.isnan(units) & aged, describe)
    return units


def row_units(table: Table, role: str, labels: pd.DataFrame) -> Array:
    """Units a year in each row, for an age whose own text names no unit.

    ``labels`` has the fields of ``AgeLabel``, with one row for each distinct text of the column.
    """
    unit = PER_YEAR["months"] if role == "age_months" else column_unit(table, role)
    if math.isnan(unit) and role in ("age_min", "age_max"):
        unit = column_unit(table, "age_max" if role == "age_min" else "age_min")
    if "age_unit" in table.roles and (role == table.anchor or math.isnan(unit)):
        return _from_unit_column(table, role, unit)
    if math.isnan(unit):
        if table.request.options.age_unit is None and role != "age_max":
            _check_assumed_years(table, role, labels)
        unit = PER_YEAR[table.request.options.age_unit or "years"]
    return np.full(len(table.rows), float(unit))
