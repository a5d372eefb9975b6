"""From a source to a table whose header is found and whose columns have roles."""

from collections import Counter
from functools import partial

import numpy as np

from analysis.inputs.files.sources import Source, name_of, read_grid
from analysis.inputs.layout.columns import assign_roles
from analysis.inputs.layout.header import (
    NO_HEADER,
    choose_part,
    header_names,
    named_header,
    no_header,
    positional_header,
)
from analysis.inputs.layout.implied_year import add_implied_year
from analysis.inputs.layout.margins import check_lengths, drop_margins
from analysis.inputs.layout.request import Request
from analysis.inputs.layout.row_names import align_row_names
from analysis.inputs.parsing.age_labels import parse_age
from analysis.inputs.parsing.numbers import is_number
from analysis.inputs.problems import refusal
from analysis.inputs.table import Table


def open_table(source: Source, request: Request) -> Table:
    """The rows under the header that are not blank. No column has a role yet."""
    name = name_of(source)
    grid, sha256 = read_grid(
        source,
        partial(named_header, request=request),
        partial(choose_part, name, request),
        request.options.encoding,
    )
    head = grid.head()
    header = named_header(head, request)
    if header is None and (header := positional_header(head, request)) is None:
        raise refusal([no_header(name, head, request.kind), *filter(None, [grid.encoding_doubt])])
    filled = np.flatnonzero(grid.filled())
    if header == NO_HEADER:
        names = [""] * grid.width
        first = next(index for index, row in enumerate(head) if any(map(parse_age, row)))
    else:
        names, first = header_names(head, header)
    table = Table(name, sha256, grid, request, names, filled[filled >= first], header)
    table.note_opening(first if header == NO_HEADER else header)
    if header != NO_HEADER and first > header + 1:
        table.notes.append(f"Row {first} was read as part of the header.")
    align_row_names(table)
    return table


def _check_above(table: Table) -> None:
    """Sorting a sheet can move its header down, among the data."""
    for index in range(table.header_row):
        row = table.grid.row(index)
        columns = table.roles.values()
        if (
            parse_age(row[table.roles[table.anchor]])
            and all(row[i] for i in columns)
            and (len(columns) > 1 or sum(map(is_number, row)) == sum(map(bool, row)))
        ):
            table.fail(
                f"row {index + 1} looks like data, but the header is in row "
                f"{table.header_row + 1}. Move the header above all the data."
            )
            return


def lay_out(table: Table) -> None:
    """Give the columns their roles, and leave only rows of data or totals."""
    if table.request.kind != "trivariate":
        add_implied_year(table)
    assign_roles(table)
    table.raise_problems()
    _check_above(table)
    drop_margins(table)
    lengths = table.grid.lengths
    if table.header_row == NO_HEADER:
        check_lengths(table, Counter(lengths[table.rows].tolist()).most_common(1)[0][0])
    else:
        check_lengths(table, lengths[table.header_row])
    if not len(table.rows):
        table.fail("there are no rows under the header. Check that this is the right file.")
        table.raise_problems()
