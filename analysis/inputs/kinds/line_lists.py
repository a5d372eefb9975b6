"""A guard against reading a table of counts as one row a person."""

import re

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.cells.numbers import is_missing, number
from analysis.inputs.layout.columns import numbers_rows
from analysis.inputs.layout.roles import header_key, roles_of
from analysis.inputs.records import Records

_COUNTING = re.compile("cases|^cas|count|nombre|total|freq|effectif|notifi|reported")
_SAMPLED_ROWS = 50


def _could_be_counts(records: Records, column: int) -> bool:
    table = records.table
    if roles_of(table.headers[column]) - {
        "n_sample",
        "n_seropositive",
        "n_seronegative",
        "population",
    }:
        return False
    for rows in (table.rows[:_SAMPLED_ROWS], table.rows):
        labels = [text for text in table.grid.cells(column, rows).labels if not is_missing(text)]
        if not all(number(text, ".") % 1 == 0 for text in labels):
            return False
    return len(labels) > 1 and not numbers_rows(table, column)


def refuse_hidden_counts(records: Records, role: str, *keys: Array) -> None:
    """Ask about a column of whole numbers, where the rows are as regular as a table of counts.

    ``keys`` are what such a table would have one row for, beside the group.
    """
    table = records.table
    if role in table.request.columns():
        return
    sizes = pd.DataFrame(np.column_stack([records.group, *keys])).value_counts()
    regular = len(sizes) >= 3 and sizes.nunique() == 1
    if len(keys) > 1:  # a table of results has a row for each result at most ages
        regular &= len(sizes) >= 1.5 * len(sizes.index.droplevel(-1).unique())
    for column in table.spare():
        named = role == "cases" and _COUNTING.search(header_key(table.headers[column]))
        if (regular or named) and _could_be_counts(records, column):
            table.fail(
                f"no column is known to hold counts, but {table.title(column)} may. If it does, "
                f"add --column {role}={table.flag(column)}. If each row is one person, add "
                f"--column {role}= with nothing after the sign."
            )
            return
