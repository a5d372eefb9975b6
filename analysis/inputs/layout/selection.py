"""The rows that ``--where`` keeps."""

from collections.abc import Callable, Sequence

import numpy as np

from analysis.arrays import Array
from analysis.inputs.layout.roles import roles_of
from analysis.inputs.layout.spellings import spelling_keys, value_key
from analysis.inputs.names import accented_key
from analysis.inputs.parsing.age_labels import parse_age
from analysis.inputs.problems import quote, quoted, row_list
from analysis.inputs.table import Table


def _matches(table: Table, column: int, values: Sequence[str]) -> Array:
    """Whether each value names each of the column's distinct texts, (values, texts).

    Accents count only between two groups that differ in nothing else.
    """
    labels, keys = table.cells(column).labels, np.array(spelling_keys(table, column), object)
    loose = np.array([value_key(label) for label in labels], object)
    rows = []
    for value in values:
        alike, exact = loose == value_key(value), keys == accented_key(value)
        rows.append(exact if len(set(keys[alike])) > 1 else alike)
    return np.array(rows, bool).reshape(len(values), len(labels))


def apply_where(table: Table, implied: Callable[[int, Array], Array] | None = None) -> set[int]:
    """Keep the rows asked for. Return the columns that were used.

    ``implied(column, named)`` gives the rows that hold for the named ones too, as a mask.
    """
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
        matches = _matches(table, column, values)
        named = np.asarray(matches.any(axis=0))[cells.codes]
        further = np.zeros_like(named) if implied is None else implied(column, named) & ~named
        if further.any():
            table.notes.append(
                f"--where {header} also keeps {row_list(table.rows[further] + 1)}, for every group."
            )
        if absent := [value for value, row in zip(values, matches, strict=True) if not row.any()]:
            text = f"no row has {quoted(absent)} in column {table.title(column)}"
            if len(absent) < len(values) or further.any():
                table.warnings.append(f"In --where, {text}.")
            else:
                table.fail(f"{text}. Give --where one of {quoted(sorted(cells.labels))}.")
        if "" in cells.labels and "" not in values and "classification" not in roles_of(header):
            aged = table.cells(table.anchor).map(lambda text: bool(parse_age(text)))
            if len(empty := table.rows[cells.map(lambda text: not text) & aged] + 1):
                table.warnings.append(
                    f"Column {table.title(column)} is empty in {row_list(empty)}, which --where "
                    'left out. If an empty cell means "as above", fill it in.'
                )
        wanted &= named | further
    table.left_out["rows not selected by --where"] += int((~wanted).sum())
    table.keep(wanted)
    return used
