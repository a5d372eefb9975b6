"""Reasons to doubt the columns that are read, found in the titles and the other columns."""

import re

import numpy as np

from analysis.inputs.layout.design import warn_of_unused_design
from analysis.inputs.layout.roles import DESIGN_ROLES, is_igm, roles_of
from analysis.inputs.names import fold
from analysis.inputs.parsing.results import names_results
from analysis.inputs.problems import listing, quote, row_list
from analysis.inputs.table import Table

_THOUSANDS = re.compile(
    r"thousands|milliers|\bmiles\b|milhares|millions|\(\W?000s?\)|x ?1[ ,.]?000\b"
)


def _check_igm(table: Table) -> None:
    """IgM may be named over a column, or in each row, as well as in the header."""
    reason = "which shows recent infection and not immunity."
    for column in table.spare():
        tests = [
            label for label in table.categories(column) if re.search(r"ig\W?[gm]", fold(label))
        ]
        says_test = "assay" in roles_of(table.headers[column])
        if says_test or (tests and len(tests) == len(table.categories(column))):
            remedy = f"Keep the IgG rows with --where {table.flag(column)}=VALUE."
            igm = table.cells(column).map(is_igm)
            table.complain(igm, column, f"this is an IgM test, {reason} {remedy}")
    stated = table.request.columns()
    for role in {"status", "n_seropositive"} & table.roles.keys():
        column = table.roles[role]
        if "igg" in fold(table.headers[column]):
            return
        above = table.grid.row(table.header_row - 1)[: column + 1] if table.header_row > 0 else []
        if is_igm(over := next(filter(None, reversed(above)), "")) and role not in stated:
            table.fail(
                f"column {table.title(column)} is under {quote(over)}, so it may hold IgM, "
                f"{reason} Name the IgG column with --column {role}=NAME."
            )
        elif any(map(is_igm, [table.name, *table.captions, *table.headers])):
            table.warnings.append(
                f"The table mentions IgM, {reason} Check that column {table.title(column)} is IgG."
            )


def _check_rivals(table: Table) -> None:
    """R and pandas number a repeated header, as in pos and pos.1, which hides the repeat."""
    for role in table.roles.keys() - table.request.columns().keys() - {"by", *DESIGN_ROLES}:
        copy = re.compile(re.escape(table.headers[table.roles[role]]) + r"(\.+|_| ?)\d")
        for column in table.spare():
            header = table.headers[column]
            answers = role == "status" and not is_igm(header) and not table.request.cutoff(role)
            if copy.fullmatch(header) or (answers and names_results(table.categories(column))):
                table.warnings.append(
                    f"Column {table.title(role)} was read as {role}, and {table.title(column)} "
                    f"was not read. Choose between them with --column {role}=NAME."
                )


def list_unread(table: Table) -> None:
    """Name the columns that were not read, and the hidden rows that were."""
    spare = [column for column in table.spare() if column not in table.spare("data_origin")]
    if unread := [table.title(column) for column in spare if table.headers[column]]:
        table.notes.append(f"Columns not read: {listing(unread, 12)}.")
    if hidden := table.rows[np.isin(table.rows, table.grid.hidden)].tolist():
        table.warnings.append(
            f"Hidden or filtered rows were read too: {row_list([row + 1 for row in hidden])}. "
            "To leave them out, delete them or use --where."
        )


def check_unread(table: Table) -> None:
    kind = table.request.kind
    list_unread(table)
    warn_of_unused_design(table)
    if kind in ("serology", "trivariate"):
        _check_igm(table)
    _check_rivals(table)
    if kind == "population":
        texts = [table.headers[table.roles["population"]], *table.captions]
        if scaled := [text for text in texts if _THOUSANDS.search(fold(text))]:
            table.warnings.append(
                f"The table says {quote(scaled[0])}, but its numbers were read as single people. "
                "Give numbers of people, or the numbers of susceptible people will be too small."
            )
