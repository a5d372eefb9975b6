"""Ages that are well formed, but may not mean what they seem to."""

import numpy as np
import pandas as pd

from analysis.inputs.parsing.age_labels import Form
from analysis.inputs.problems import listing
from analysis.inputs.table import Table

_UNKNOWN_CODES = (88, 97, 98, 99)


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
