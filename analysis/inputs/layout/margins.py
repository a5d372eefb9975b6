"""Drop the rows around and among the data: notes, ruled lines and repeated headers."""

import re

import numpy as np

from analysis.inputs.layout.roles import COUNTS
from analysis.inputs.layout.totals import says_total
from analysis.inputs.names import fold
from analysis.inputs.parsing.age_labels import parse_age
from analysis.inputs.parsing.dates import looks_like_date, parse_date
from analysis.inputs.parsing.numbers import is_missing, is_number
from analysis.inputs.table import Table

TAIL_ROWS = 200  # notes and a line list's totals are looked for in these

_NOTE = re.compile(
    r"[*†]|#[ a-z]|//|(notes?|sources?|nb|n\.b\.|remarques?|notas?|fuentes?|fontes?)\b"
    r"|[^:]*[a-z] ?:"
)
_RULE = re.compile(r"[-=_:+]{4,}|:?---:?")


def _is_value(text: str) -> bool:
    dated = len(text.split()) <= 3 and text[:1].isdigit() and looks_like_date(text)
    return is_number(text) or bool(parse_age(text) or parse_date(text, True)) or dated


def _is_note(table: Table, cells: list[str], set_apart: bool) -> bool:
    first, *others = [cell for cell in cells if cell] or [""]
    if first.endswith(":") and len(others) < 2:
        return True
    anchor = cells[table.roles[table.anchor]]
    is_prose = len(first.split()) > 2 or bool(_NOTE.match(fold(first)))
    if is_prose and not others and not _is_value(first) and not is_missing(first):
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
        if says_total(next(filter(None, texts), "")):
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
    if len(lengths) and (lengths == header_length + 1).all():
        remedy += " If the first cells are R's row names, save the table with row.names = FALSE."
    wrong = grid.filled(header_length)[table.rows]
    last = header_length - 1
    if grid.separator == "," and last in table.spare() and header_length in lengths:
        # An unquoted 12,500 pushes its 500 into a last column that would have been empty.
        wrong |= (lengths > header_length) & grid.filled(last)[table.rows]
    if grid.separator == " ":
        wrong |= (lengths < header_length) & ~table.cells(0).map(says_total)
    table.complain(
        wrong,
        None,
        lambda row: f"{lengths[row]} cells where the table has {header_length} columns. {remedy}",
    )
