"""``--where``, and the refusal to pool rows that may not belong together."""

import re

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.cells.numbers import is_missing
from analysis.inputs.layout.roles import is_igm, roles_of
from analysis.inputs.names import group_key
from analysis.inputs.problems import quote, quoted
from analysis.inputs.table import Table


def value_key(text: str) -> str:
    """Equal for two spellings of one value: 2004 and 2004.0, or Kasaï and KASAI."""
    whole = re.fullmatch(r"0*(-?\d+)(?:[.,]0+)?", text.strip())
    return whole[1] if whole else group_key(text)


def apply_where(table: Table) -> set[int]:
    """Keep the rows asked for. Return the columns that were used."""
    request, used = table.request, set()
    wanted = np.ones(len(table.rows), bool)
    for header, (typed, values) in request.mine(request.options.where).items():
        column = table.roles["by"] if header == request.options.by else table.find(header)
        if column is None:
            if request.shared and typed == header:
                said = table.warnings if "group" in roles_of(header) else table.notes
                said.append(f"--where {header} does not apply: this table has no such column.")
            else:
                table.lack(f"the column {quote(header)} of --where", "Check its spelling.")
            continue
        request.applied.add(f"--where {typed}")
        used.add(column)
        cells = table.cells(column)
        keys = [value_key(label) for label in cells.labels]
        if absent := [value for value in values if value_key(value) not in keys]:
            text = f"no row has {quoted(absent)} in column {table.title(column)}"
            if len(absent) < len(values):
                table.warnings.append(f"In --where, {text}.")
            else:
                table.fail(f"{text}. Give --where one of {quoted(sorted(cells.labels))}.")
        wanted &= np.isin(keys, [value_key(value) for value in values])[cells.codes]
    table.left_out["rows not selected by --where"] += int((~wanted).sum())
    table.keep(wanted)
    return used


def _mixed_values(table: Table, column: int, group: Array, blank_counts: bool) -> list[str]:
    """The column's values, if some group has more than one."""
    cells = table.cells(column)
    keys = [None if is_missing(x) and not blank_counts else value_key(x) for x in cells.labels]
    codes = pd.factorize(np.array(keys, object))[0][cells.codes]
    pairs = pd.DataFrame({"group": group, "value": codes})[(codes >= 0) & (group >= 0)]
    if not pairs.drop_duplicates()["group"].duplicated().any():
        return []
    return sorted({key: x for key, x in zip(keys, cells.labels, strict=True) if key}.values())


def _pooled_on_purpose(table: Table) -> set[int]:
    request, pooled = table.request, set()
    for header in request.options.pool:
        if (column := table.find(header)) is not None:
            request.applied.add(f"--pool {header}")
            pooled.add(column)
        elif not request.shared:
            table.lack(f"the column {quote(header)} of --pool", "Check its spelling.")
    return pooled


def check_pooling(table: Table, group: Array, selected: set[int]) -> None:
    """Stop at a year, group or classification column with several values inside one group."""
    agreed = selected | _pooled_on_purpose(table)
    kind = table.request.kind
    classifying = table.spare("classification", "status") if kind in ("cases", "incidence") else []
    if kind == "cases":
        classifying += [column for column in table.spare() if is_igm(table.headers[column])]
    strict = table.spare("group", "survey_year", *["assay"] * (kind == "serology")) + classifying
    for column in dict.fromkeys(strict + table.spare("place") + sorted(agreed & {*table.spare()})):
        values = _mixed_values(table, column, group, column in classifying)
        if not values:
            continue
        found = f"column {table.title(column)} has several values ({quoted(values, 12)})"
        name = table.flag(column)
        remedy = (
            f"Fit each with --by {name}, keep some with --where {name}=VALUE, "
            f"or add them together with --pool {name}."
        )
        if column in agreed or column not in strict:
            table.notes.append(f"The {found}, which were pooled.")
        elif table.request.checking:
            table.warnings.append(f"The {found}, pooled in this account. {remedy}")
        else:
            table.fail(f"{found}. {remedy}")


def check_other_columns(table: Table) -> None:
    """Look at the columns that are not read for reasons to doubt those that are."""
    kind = table.request.kind
    for column in table.spare("design"):
        table.warnings.append(
            f"The column {table.title(column)} may hold survey weights or clusters, and is not "
            "used: every person counts once. Estimates may then be biased, and intervals too "
            "narrow. --design-effect widens the intervals."
        )
    titles = [cell for row in range(table.header_row) for cell in table.grid.row(row)]
    if kind == "serology" and is_igm(" ".join([table.grid.sheet or "", *titles, *table.headers])):
        table.warnings.append(
            "The table mentions IgM and not IgG. Check that the results read are IgG: "
            "IgM shows recent infection, not immunity."
        )
    for column in table.spare("assay") if kind in ("serology", "trivariate") else ():
        cells = table.cells(column)
        table.complain(
            cells.map(is_igm),
            column,
            "this is an IgM test, which shows recent infection and not immunity. "
            f"Keep the IgG rows with --where {table.flag(column)}=VALUE.",
        )
