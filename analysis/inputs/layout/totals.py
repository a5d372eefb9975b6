"""Rows of totals: found by their words, and confirmed by their sums."""

import re
from functools import partial

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.layout.roles import COUNTS, roles_of
from analysis.inputs.names import fold
from analysis.inputs.parsing.age_labels import parse_age
from analysis.inputs.parsing.numbers import number
from analysis.inputs.percentages import holds_shares
from analysis.inputs.problems import quote, quoted, row_list
from analysis.inputs.table import Table

_TOTAL = r"(grand? |sub[- ]?|sous[- ])?(totals?|totale|totaux|totales|totais)"
_ALL = (
    r"(ensemble|overall|all|both|tous|toutes|tod[oa]s|ambos)( (les|l?[oa]s))?"
    r"( (ages?|age groups|groups?|sexes|provinces|districts|regions|edades|idades|sexos))?"
    r"( confondus)?"
)
_BARE_TOTAL = re.compile(f"{_TOTAL}( general| geral)?|{_ALL}")
_NAMED_TOTAL = re.compile(rf"{_TOTAL}\b.*|.* {_TOTAL}|{_ALL}|sum|somme|suma|soma")


def says_total(text: str, pattern: re.Pattern[str] = _NAMED_TOTAL) -> bool:
    return not text[:1].isdigit() and bool(pattern.fullmatch(fold(text).strip("*:() ")))


def _counts(table: Table) -> Array:
    """The columns that can be added up, (rows, columns). A cell that is no number is NaN."""
    roles = [role for role in table.roles if role in COUNTS and not holds_shares(table, role)]
    columns = [table.cells(role).map(partial(number, decimal_mark=" "), float) for role in roles]
    return np.array(columns).reshape(len(roles), len(table.rows)).T


def _equal(table: Table, totals: Array, sums: Array) -> Array:
    """Whether each row of ``totals`` equals its sums. Populations are often rounded."""
    close = np.isclose(totals, sums, rtol=1e-3 * ("population" in table.roles))
    return (close | np.isnan(totals)).all(axis=1)


def _sums_by(parts: Array, keys: list[Array]) -> Array:
    """For each row, the sums of ``parts`` over the rows that share its keys."""
    return pd.DataFrame(parts).groupby(keys or np.zeros(len(parts))).transform("sum").to_numpy()


def _marks(table: Table) -> dict[int, Array]:
    """For each column with a word for a total, the rows that have it."""
    anchor = table.roles[table.anchor]
    no_age = table.cells(anchor).map(lambda text: not text)
    marks = {}
    for column in range(table.grid.width) if table.counted else {anchor, table.roles.get("by")}:
        if column is None:
            continue
        marked = table.cells(column).map(says_total)
        names_place = column == table.roles.get("by") or "group" in roles_of(table.headers[column])
        if column != anchor and not names_place:  # "Total revised in May" is a remark
            marked &= no_age | table.cells(column).map(partial(says_total, pattern=_BARE_TOTAL))
        if marked.any() and (column == anchor or not marked.all()):
            marks[column] = marked
    last = table.grid.row(table.rows[-1])
    first = next((column for column, text in enumerate(last) if text), None)
    if first is not None and first not in marks and says_total(last[first]):
        marked = table.cells(first).map(says_total)
        if marked.sum() == 1:
            marks[first] = marked
    return marks


def _adds_up(table: Table, marks: dict[int, Array], counts: Array) -> Array:
    """Whether each row is the sum of the rows with its other labels, or of those next to it."""
    marked = np.any(list(marks.values()), axis=0)
    parts = np.nan_to_num(counts) * ~marked[:, None]
    run = np.cumsum(marked)
    adds_up = _equal(table, counts, parts.sum(axis=0))
    for neighbours in (run, run - marked):
        adds_up |= _equal(table, counts, _sums_by(parts, [neighbours]))
    read = {table.roles[role] for role in table.roles if role not in COUNTS}
    labelled = sorted({*read, *marks, *(i for i in table.spare() if table.categories(i))})
    # A column tells which rows a total covers if the total has a label there that they share.
    covers = np.column_stack(
        [
            np.isin(table.cells(i).codes, table.cells(i).codes[~marked]) & table.cells(i).map(bool)
            for i in labelled
        ]
    )
    keys = np.isin(labelled, [*read, *marks, *table.spare("group", "place", "survey_year", "sex")])
    for pattern in np.unique(covers[marked], axis=0)[:50]:
        for used in (pattern, pattern & keys):
            codes = [table.cells(i).codes for i in np.compress(used, labelled)]
            sums = _sums_by(parts, codes)
            adds_up |= (covers == pattern).all(axis=1) & _equal(table, counts, sums)
    return adds_up


def _totals_with_ages(table: Table, column: int, rows: Array, adds_up: Array) -> Array:
    """Of the rows with an age and a word for a total in this column, those that are totals.

    The rows of one label are judged together, since any one of them may add up by chance.
    """
    cells, totals = table.cells(column), np.zeros(len(rows), bool)
    keys = [table.cells(role).codes for role in {table.anchor, "by"} & table.roles.keys()]
    counts = np.nan_to_num(_counts(table))
    others = _sums_by(counts * ~cells.map(says_total)[:, None], keys)
    for code in np.unique(cells.codes[rows]):
        own, label = rows & (cells.codes == code), cells.labels[code]
        found = f"The rows with {quote(label)} in column {table.title(column)}"
        is_group = column == table.roles.get("by")
        # An age with no other row has nothing to be the total of.
        summing = own if is_group else own & (others.any(axis=1) | adds_up)
        if not summing.any():
            continue
        exceeds = (_sums_by(counts * own[:, None], keys) >= others)[summing].all()
        if adds_up[summing].all():
            totals |= summing
        elif exceeds and not is_group and says_total(label, _BARE_TOTAL):
            totals |= summing
            table.warnings.append(
                f"{found} were skipped as totals, but exceed the sum of the other rows. Check "
                f'that none is missing, or read these alone with --where "{table.headers[column]}'
                f'={label}".'
            )
        else:
            table.warnings.append(
                f"{found} are not the sum of the other rows, so they were read as data. If they "
                "are totals, delete them."
            )
    return totals


def drop_totals(table: Table, whole: bool = True) -> None:
    """Drop totals and subtotals. ``whole`` says that no row has been left out by ``--where``.

    A row that could be data is dropped only where it adds up. One with no age cannot be data.
    """
    if len(table.rows) and (marks := _marks(table)):
        marked = np.any(list(marks.values()), axis=0)
        ageless = table.cells(table.anchor).map(
            lambda text: not text[:1].isdigit() and not parse_age(text)
        )
        totals = marked & ageless
        if table.counted:
            adds_up = _adds_up(table, marks, _counts(table))
            if whole and (wrong := totals & ~adds_up).any():
                labels = {
                    table.cells(i)[row]
                    for i in marks
                    for row in np.flatnonzero(wrong & marks[i]).tolist()
                }
                table.warnings.append(
                    f"{quoted(sorted(labels))} in {row_list(table.rows[wrong] + 1)} is not the sum "
                    "of the rows that were read. Check that no row is missing or mistyped."
                )
            for column, rows in marks.items():
                totals |= _totals_with_ages(table, column, rows & ~ageless, adds_up)
        else:  # the last row of a list may give the number of people, or their mean age
            named = [*table.spare("group", "place"), table.roles.get("by")]
            totals[-1] |= any(rows[-1] for column, rows in marks.items() if column not in named)
        table.skip(totals, "totals")
    if table.counted:
        _drop_sums(table)


def _drop_sums(table: Table) -> None:
    """Drop the rows of a value, such as a country's name, that sum the others at every age."""
    counts, ages = np.nan_to_num(_counts(table)), table.cells(table.anchor)
    if len(ages.labels) < 3 or counts.sum() < 100:  # a sum could then be chance
        return
    for column in [*table.spare(), *(i for role, i in table.roles.items() if role == "by")]:
        cells = table.cells(column)
        sums = np.bincount(cells.codes, counts.sum(axis=1))
        largest = cells.codes == sums.argmax()
        whole, parts = (
            np.column_stack([np.bincount(ages.codes, count * rows) for count in counts.T])
            for rows in (largest, ~largest)
        )
        if (sums > 0).sum() > 2 and _equal(table, whole, parts).all():
            table.warnings.append(
                f"The rows with {quote(cells.labels[sums.argmax()])} in column "
                f"{table.title(column)} are the sum of the others, and were skipped as totals."
            )
            table.skip(largest, "totals")
            return
