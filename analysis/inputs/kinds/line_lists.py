"""A guard against reading a table of counts as one row a person."""

import re

import numpy as np
import pandas as pd

from analysis.antigens import ANTIGENS
from analysis.arrays import Array
from analysis.inputs.layout.columns import NUMBERING, numbers_rows
from analysis.inputs.layout.roles import COUNTS, header_key, roles_of
from analysis.inputs.parsing.numbers import is_missing, number, plain_number
from analysis.inputs.records import Records
from analysis.inputs.table import Table

_COUNTING = re.compile(
    r"cases|^cas|cas$|casos|count(?!r?y)|nombre|total|freq|effectif|notifi|reported"
    r"|^(obs)?val(ue|eur)?$|^(19|20)\d\d$"
)
_SAMPLED_ROWS = 50


def _could_be_counts(table: Table, column: int) -> bool:
    for rows in (table.rows[:_SAMPLED_ROWS], table.rows):
        labels = [text for text in table.grid.cells(column, rows).labels if not is_missing(text)]
        if not all(number(text, ".") % 1 == 0 for text in labels):
            return False
    return len(labels) > 1 and not numbers_rows(table, column)


def _rows_of_each(records: Records, results: Array | None) -> int | None:
    """How many rows each age (and result) has, if all have as many, as in a table of counts."""
    ages = records.table.cells(records.table.anchor)
    if records.table.anchor == "birth_date" or any(plain_number(x) % 1 > 0 for x in ages.labels):
        return None
    keys = [records.group, ages.codes] + ([] if results is None else [results])
    sizes = pd.DataFrame(np.column_stack(keys)).value_counts()
    if results is not None and len(sizes) < 1.5 * len(sizes.index.droplevel(-1).unique()):
        return None
    return int(sizes.iloc[0]) if len(sizes) >= 3 and sizes.nunique() == 1 else None


def refuse_numbering(records: Records, role: str) -> None:
    """A column "N" that never repeats, where ages do, may number a list's rows, in any order."""
    table = records.table
    header, rows = header_key(table.headers[table.roles[role]]), len(table.rows)
    if role in table.request.columns() or not NUMBERING.fullmatch(header) or rows < 20:
        return
    ages = pd.DataFrame({"group": records.group, "age": table.cells(table.anchor).codes})
    if len(table.cells(role).labels) == rows and ages.duplicated().any():
        table.fail(
            f"column {table.title(role)} may hold counts, or number the rows. For counts, add "
            f"--column {role}={table.flag(role)}. If not, add --column {role}= with no name."
        )


def refuse_hidden_counts(records: Records, role: str, results: Array | None = None) -> None:
    """Ask about a column of whole numbers that may say how many people each row stands for."""
    table = records.table
    if role in table.request.columns():
        return
    each = _rows_of_each(records, results)
    escape = f"If each row is one person, add --column {role}= with no name."
    for column in table.spare():
        header = table.headers[column]
        named = role == "cases" and bool(_COUNTING.search(header_key(header)))
        known = roles_of(header) - {*COUNTS, *ANTIGENS}
        suspect = each and named if known else each or named or table.anchor == "day"
        if suspect and _could_be_counts(table, column):
            table.fail(
                f"no column is known to hold counts, but {table.title(column)} may. If it does, "
                f"add --column {role}={table.flag(column)}. {escape}"
            )
            return
    if role == "cases" and each == 1:
        if table.anchor in ("age_min", "age_group"):
            table.lack("the column cases", f"Each age group has one row, with no count. {escape}")
        elif table.anchor == "day":
            table.lack("the column cases", f"Each day has one row, with no count. {escape}")
        else:
            table.warnings.append(
                "Each age has one row, which was read as one case. "
                "Check that no column of counts is missing."
            )
