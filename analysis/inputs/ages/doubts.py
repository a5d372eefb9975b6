"""Ages that are well formed, but may not mean what they seem to."""

import re

import numpy as np
import pandas as pd

from analysis.inputs.cells.age_labels import PER_YEAR, Form
from analysis.inputs.names import fold
from analysis.inputs.problems import listing, quote
from analysis.inputs.table import Table

_SAYS_MONTHS = re.compile(r"\bage[sd]?\b.{0,25}\b(months?|mois)\b|\d ?(-|to|a) ?\d+ (months|mois)")
_UNKNOWN_CODES = (88, 97, 98, 99)


def check_assumed_years(table: Table, role: str, labels: pd.DataFrame) -> None:
    """Look for signs of months, where nothing gives the unit. One row a distinct label."""
    bare = labels[labels["low"].notna() & labels["low_unit"].isna()]
    if bare.empty:
        return
    remedy = "Put the unit in the header, or add --age-unit months or --age-unit years."
    months = labels[(labels["high_unit"] == PER_YEAR["months"]) & (labels["form"] > Form.SINGLE)]
    groups = bare[bare["form"] > Form.SINGLE]
    # "6-11 months, 12-23", or "6-11, 12-23 months". After "<1 month", "1-4" is still years.
    follow = groups["low"].min() > 2 and groups["low"].min() - months["high"].max() in (0, 1)
    precede = months["low"].min() > 0 and months["low"].min() - groups["high"].max() in (0, 1)
    infants = labels.loc[labels["high_unit"] == PER_YEAR["months"], "high"]
    if follow or precede or (infants.max() < 12 and bare["low"].min() == 12):
        table.fail(
            f"column {table.title(role)} has ages in months, and others with no unit that "
            f"continue them. {remedy}"
        )
    elif labels["low_unit"].notna().any():
        return
    elif said := [text for text in table.captions if _SAYS_MONTHS.search(fold(text))]:
        table.fail(f"column {table.title(role)} has no unit, but {quote(said[0])} does. {remedy}")
    elif table.request.kind in ("serology", "vaccination"):
        youngest, oldest = bare["low"].min(), bare["high"].max()
        starts = (6, 9, 12) if table.request.kind == "serology" else (0, 6, 9, 12)
        if youngest in starts and oldest in (23, 35, 59):
            table.warnings.append(
                f"Ages run from {youngest:g} to {oldest:g}, as they do in months in surveys of "
                f"young children, but were read as years. {remedy}"
            )


def check_whole_ages(table: Table, role: str, ages: pd.DataFrame, counted: bool) -> None:
    """Single whole ages may be codes, or the starts of groups. One row of ``ages`` a row."""
    single = np.unique(ages.loc[ages["form"] == Form.SINGLE, "low"])
    if not len(single):
        return
    is_code = np.isin(single, _UNKNOWN_CODES)
    if is_code.any() and not (ages["high"][~ages["high"].isin(_UNKNOWN_CODES)] >= 75).any():
        table.warnings.append(
            f"The age {listing(f'{code:g}' for code in single[is_code])} in column "
            f"{table.title(role)} is far above the others, and was read as an age. If it is a "
            "code for an unknown age, write NA in its place."
        )
    if (ages["form"] > Form.SINGLE).any() and not ages["form"].isin([Form.FROM, Form.ABOVE]).any():
        return
    if role == "age_group" and not (ages["form"] > Form.SINGLE).any():
        table.fail(
            f"column {table.title(role)} has single numbers, which may be codes of groups. Write "
            f"the groups out, as in 1-4. If they are ages, add --column age={table.flag(role)}."
        )
    steps, older = np.diff(single), single[single >= 5]
    even = len(steps) >= 3 and steps.min() == steps.max() > 1
    if counted and (even or (len(older) >= 3 and not (older % 5).any())):
        table.warnings.append(
            f"The ages {listing(f'{age:g}' for age in single)} were read as single ages, with "
            "nobody between them. If they stand for age groups, write those out, as in 0-4, 5-9."
        )
