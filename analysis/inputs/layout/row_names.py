"""R's write.table puts a name before each row, and no header over those names."""

import math

import numpy as np

from analysis.inputs.layout.roles import header_key, is_remark, roles_of
from analysis.inputs.parsing.age_labels import parse_age
from analysis.inputs.parsing.numbers import is_missing, is_number, number, plain_number
from analysis.inputs.table import Table

_SAMPLED_ROWS = 200
_AGES = {"age", "age_months", "age_group", "age_min"}


def _suits(headers: list[str], columns: list[list[str]]) -> bool:
    """Whether every column with a known header holds what that header announces."""
    counts: dict[str, list[float]] = {}
    for header, texts in zip(headers, columns, strict=True):
        roles, known = roles_of(header), [text for text in texts if not is_missing(text)]
        if roles - {"identifier"} and not known:
            return False
        if roles & _AGES and not all(map(parse_age, known)):
            return False
        if roles & {"n_sample", "n_seropositive"} and any(map(is_number, known)):
            values = [number(text, ".") for text in texts]
            if any(value % 1 > 0 for value in values):
                return False
            counts["n_sample" if "n_sample" in roles else "n_seropositive"] = values
        elif "n_sample" in roles:
            return False
        elif "status" in roles and any(number(text, ".") in range(10, 200) for text in known):
            return "igg" in header_key(header)  # a titre, or else an age that has slipped
    positive, tested = counts.get("n_seropositive", -math.inf), counts.get("n_sample", math.inf)
    return not np.greater(positive, tested).any()


def _counts_rows(table: Table, column: int, first: int = 1) -> bool:
    """Whether the column's numbers count up from ``first``, in any order."""
    values = table.cells(column).map(plain_number, float)
    values = np.sort(values[~np.isnan(values)])
    return len(values) >= 3 and bool((values == first + np.arange(len(values))).all())


def _warn_of_hidden_shift(table: Table) -> None:
    """A spreadsheet pads the header of such a file, and its columns or rows may then be moved.

    What is left to show it is a column with no header, and row numbers under another's header.
    """
    headers = table.headers
    unnamed = (i for i, header in enumerate(headers) if not header)
    bare = [i for i in unnamed if table.cells(i).map(bool).mean() > 0.5]
    # Row names belong under no header. Those of pandas start at 0.
    if not bare or any(_counts_rows(table, i, first) for i in bare for first in (0, 1)):
        return
    counting = next((i for i, x in enumerate(headers) if x and _counts_rows(table, i)), None)
    if counting is None:
        return
    if counting == 0 and not any(
        headers[bare[0] :]
    ):  # in their first order, the shift can be tried
        rows = table.rows[table.cells(0).map(is_number)][:_SAMPLED_ROWS]
        shifted = zip(*(table.grid.row(row)[1 : bare[0] + 1] for row in rows), strict=True)
        if not _suits(headers[: bare[0]], list(map(list, shifted))):
            return
    table.warnings.append(
        f"Column {table.title(counting)} counts 1, 2, 3, and column {bare[0] + 1} has no "
        "header. If those are R's row names, each header stands over the wrong column: save the "
        "table again with row.names = FALSE. If not, give that column a header."
    )


def align_row_names(table: Table) -> None:
    """Read past R's row names, or warn where they may have moved the columns unseen."""
    if table.header_row >= 0 and len(table.rows):
        warnings = len(table.warnings)
        _move_headers(table)
        if len(table.warnings) == warnings:
            _warn_of_hidden_shift(table)


def _move_headers(table: Table) -> None:
    """Move the headers one column to the right, where the rows start with R's row names.

    Every row is then one cell longer than the header. So it is too where rows end in a separator
    or hold a decimal comma, and the cells must tell these apart.
    """
    grid = table.grid
    if grid.separator is None:
        return
    written = grid.lengths[table.header_row]
    lengths = grid.lengths[table.rows]
    lengths = lengths[lengths > 1]  # without the notes at the foot
    width = max((i + 1 for i, header in enumerate(table.headers) if header), default=0)
    if width < 2 or not len(lengths) or lengths.min() <= width:
        return
    headers = table.headers[:width]
    rows = table.rows[grid.lengths[table.rows] > 1][:_SAMPLED_ROWS]
    columns = [list(texts) for texts in zip(*(grid.row(row) for row in rows), strict=True)]
    numbered = [number(text, ".") for text in columns[0]] == list(range(1, len(rows) + 1))
    if (lengths != written + 1).any():
        # A spreadsheet that saves such a file pads its header, which hides the shift.
        if numbered and is_remark(headers[-1]) and all(map(is_number, columns[width - 1])):
            table.warnings.append(
                f"The first column counts 1, 2, 3, and column {table.title(width - 1)} holds only "
                "numbers. If the first holds R's row names, move the headers one to the right."
            )
        return
    if len(set(columns[0])) < len(rows) or not _suits(headers, columns[1 : width + 1]):
        return
    overhangs = grid.filled(width)[table.rows].any()
    fits_unmoved = _suits(headers, columns[:width])
    if grid.quoted_first:
        moved = overhangs or numbered or not fits_unmoved
    elif overhangs:
        moved = grid.separator != "," and (numbered or not fits_unmoved)
    else:
        moved = not fits_unmoved and all(map(is_number, columns[0]))
        if fits_unmoved and numbered and all(map(is_number, columns[width - 1])):
            moved = is_remark(headers[-1])
            if not moved:
                table.fail(
                    "each row has one more cell than the header, and the first cells are 1, 2, 3. "
                    "If those are R's row names, save the table with row.names = FALSE. If not, "
                    "remove the separator at the end of each row."
                )
    if moved:
        table.headers = ["", *table.headers[:-1]]
        grid.lengths[table.header_row] += 1
        said = table.warnings if fits_unmoved and not grid.quoted_first else table.notes
        said.append(
            "Each row has one more cell than the header, so the first was read as R's row name."
        )
