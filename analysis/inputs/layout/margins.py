"""Drop the rows around and among the data: notes, totals and repeated headers."""

import re
from functools import partial

import numpy as np
import pandas as pd

from analysis.inputs.cells.age_labels import parse_age
from analysis.inputs.cells.dates import looks_like_date, parse_date
from analysis.inputs.cells.numbers import is_missing, is_number, number
from analysis.inputs.layout.roles import COUNTS, roles_of
from analysis.inputs.names import fold
from analysis.inputs.problems import quote
from analysis.inputs.table import Table

TAIL_ROWS = 200  # notes and a line list's totals are looked for in these

_TOTAL = r"(grand |sub[- ]?|sous[- ])?(totals?|totale|totaux)"
_ALL = (
    r"(ensemble|overall|all|both|tous|toutes)"
    r"( (les )?(ages?|age groups|groups?|sexes|provinces|districts|regions))?( confondus)?"
)
_BARE_TOTAL = re.compile(f"{_TOTAL}( general)?|{_ALL}")
_NAMED_TOTAL = re.compile(rf"{_TOTAL}\b.*|.* {_TOTAL}|{_ALL}|sum")
_NOTE = re.compile(r"[*†]|#[ a-z]|//|(notes?|sources?|nb|n\.b\.|remarques?)\b|[^:]*[a-z] ?:")
_RULE = re.compile(r"[-=_:+]{4,}|:?---:?")


def _is_total(text: str, pattern: re.Pattern[str] = _NAMED_TOTAL) -> bool:
    return not text[:1].isdigit() and bool(pattern.fullmatch(fold(text).strip("*:() ")))


def _is_value(text: str) -> bool:
    dated = len(text.split()) <= 3 and text[:1].isdigit() and looks_like_date(text)
    return is_number(text) or bool(parse_age(text) or parse_date(text, True)) or dated


def _is_note(table: Table, cells: list[str], set_apart: bool) -> bool:
    first, *others = [cell for cell in cells if cell] or [""]
    if first.endswith(":") and len(others) < 2:
        return True
    anchor = cells[table.roles[table.anchor]]
    is_prose = len(first.split()) > 2 or bool(_NOTE.match(fold(first)))
    if is_prose and not others and not parse_age(first) and not is_missing(first):
        return len(cells) > 1 or len(first.split()) > 1
    if _is_value(anchor) or is_missing(first):
        return False
    if set_apart and is_prose:  # a sentence that its own commas cut into cells
        counts = [cells[column] for role, column in table.roles.items() if role in COUNTS]
        is_data = len(others) == len(cells) - 1 or (bool(counts) and all(map(is_number, counts)))
        return not is_data or bool(_NOTE.match(fold(first)))
    if any(_is_value(cells[column]) for column in table.roles.values()):
        return False
    is_short = not others or (set_apart and len(others) == 1)
    return is_prose or (is_short and (set_apart or len(cells) > 1) and not looks_like_date(first))


def drop_margins(table: Table) -> None:
    """Drop ruled lines, the header where it is repeated, and the notes at the foot."""
    column = table.roles[table.anchor]
    cells = table.cells(column)
    table.keep(~cells.map(lambda text: bool(_RULE.fullmatch(text))))
    if table.headers[column]:
        repeated = table.cells(column).map(table.headers[column].__eq__)
        for other in table.roles.values() if repeated.any() else ():
            repeated &= table.cells(other).map(table.headers[other].__eq__)
        if repeated.any():
            table.warnings.append(
                f"The header comes again in row {table.rows[repeated][0] + 1}. "
                "The rows under it were read as more of the same table."
            )
        table.skip(repeated, "a repeated header")

    notes = np.zeros(len(table.rows), bool)
    gaps = np.flatnonzero(np.diff(table.rows) > 1) + 1
    last_gaps = gaps[gaps >= len(notes) - 10]
    apart = last_gaps[0] if len(last_gaps) else len(notes)
    for row in range(len(notes) - 1, max(len(notes) - TAIL_ROWS, 0), -1):
        texts = table.grid.row(table.rows[row])
        if _is_total(next(filter(None, texts), "")):
            continue
        if not _is_note(table, texts, row >= apart):
            break
        notes[row] = True
        table.captions.append(" ".join(filter(None, texts)))
    table.skip(notes, "notes")


def check_lengths(table: Table, header_length: int) -> None:
    """Refuse rows whose cells may have slipped into the wrong columns."""
    grid = table.grid
    if grid.separator is None:
        return
    lengths = grid.lengths[table.rows]
    remedy = {
        ",": "Put quotation marks around any cell with a comma, or use a decimal point.",
        " ": "Write NA in empty cells and quote names with spaces, or save the table as CSV.",
    }.get(grid.separator, "Give every column a header, and quote any cell with a separator.")
    wrong = grid.filled(header_length)[table.rows]
    last = header_length - 1
    if grid.separator == "," and last in table.spare() and header_length in lengths:
        # An unquoted 12,500 pushes its 500 into a last column that would have been empty.
        wrong |= (lengths > header_length) & grid.filled(last)[table.rows]
    if grid.separator == " ":
        wrong |= (lengths < header_length) & ~table.cells(0).map(_is_total)
    table.complain(
        wrong,
        None,
        lambda row: f"{lengths[row]} cells where the table has {header_length} columns. {remedy}",
    )


def drop_totals(table: Table, counted: bool) -> None:
    """Drop totals and subtotals. ``counted`` says that rows hold counts, not single people."""
    column = table.roles[table.anchor]
    totals = table.cells(column).map(_is_total)
    if "by" in table.roles:
        named = table.cells("by").map(_is_total)
        totals |= named & ~named.all()
    if counted:
        no_age = table.cells(column).map(lambda text: not text)
        keys = [table.cells(column).codes]
        keys += [table.cells("by").codes] if "by" in table.roles else []
        for other in range(table.grid.width):
            named = table.cells(other).map(_is_total)
            # "Total revised in May" is a comment, unless it stands where a place would.
            marked = named & no_age | table.cells(other).map(
                partial(_is_total, pattern=_BARE_TOTAL)
            )
            if "group" in roles_of(table.headers[other]):
                marked = named
            if marked.any() and not marked.all():
                # A row for sex "Total" is a sum only where the same age has other rows.
                has_parts = pd.Series(~marked).groupby(keys).transform("any").to_numpy()
                totals |= marked & (has_parts | no_age)
    last = table.grid.row(table.rows[-1]) if len(table.rows) else []
    if marks := [i for i, text in enumerate(last) if text][:1]:
        totals[-1] |= _is_total(last[marks[0]]) and table.cells(marks[0]).map(_is_total).sum() == 1
    table.skip(totals, "totals")
    if counted:
        _drop_sums(table)


def _drop_sums(table: Table) -> None:
    """Drop the rows of a value, such as a country's name, that sum the others at every age."""
    roles = [role for role in table.roles if role in COUNTS]
    counts = np.nan_to_num(
        [table.cells(role).map(partial(number, decimal_mark=" "), float) for role in roles]
    )
    ages = table.cells(table.anchor)
    if len(ages.labels) < 3 or counts.sum() < 100:  # a sum could then be chance
        return
    for column in [*table.spare(), *(i for role, i in table.roles.items() if role == "by")]:
        cells = table.cells(column)
        sums = np.bincount(cells.codes, counts.sum(axis=0))
        largest = cells.codes == sums.argmax()
        whole, parts = (
            [np.bincount(ages.codes, count * rows) for count in counts]
            for rows in (largest, ~largest)
        )
        rounding = 1e-3 * (roles == ["population"])
        if (sums > 0).sum() > 2 and np.allclose(whole, parts, rtol=rounding):
            table.warnings.append(
                f"The rows with {quote(cells.labels[sums.argmax()])} in column "
                f"{table.title(column)} are the sum of the others, and were skipped as totals."
            )
            table.skip(largest, "totals")
            return
