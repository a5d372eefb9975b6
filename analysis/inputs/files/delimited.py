"""CSV, TSV and space-aligned text to a grid."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from analysis.errors import InputError
from analysis.inputs.files.decoding import as_utf8, lines_of
from analysis.inputs.files.grid import HEAD_ROWS, Grid, check_size, grid_of, tidy

FindHeader = Callable[[list[list[str]]], int | None]

# In order of trust: a comma can also be a decimal mark, and a space part of a name.
MARKS = ("\t", ";", ",", "|")
SPACES = ("  ", " ")


def _split(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    if separator == "  ":
        return (re.split(r"\s{2,}|\t", line.strip()) for line in lines)
    if separator == " ":
        lines = (line.strip().replace("\t", " ") + "\n" for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _merit(lines: list[str], separator: str, find_header: FindHeader) -> tuple[bool, bool, float]:
    """Whether the separator reveals a header, and the share of rows that it cuts alike."""
    try:
        rows = [[tidy(cell) for cell in row] for row in _split(lines, separator)]
    except csv.Error:
        return False, False, 0
    header = find_header(rows)
    widths = [len(row) for row in rows[header or 0 :] if any(row)]
    if header is None:
        alike = max(Counter(width for width in widths if width > 1).values(), default=0)
        share = alike / max(len(widths), 1)
        return False, share > 0.5 and separator in MARKS, share
    # A title such as "Age, sex and result" is a header to the wrong separator, with no rows.
    share = widths[1:].count(widths[0]) / max(len(widths) - 1, 1)
    return True, share > 0.5 and separator in MARKS, share + 0.5 * (widths[0] > 1)


def _checked(
    name: str, rows: Iterator[list[str]], separator: str, quoted: bool
) -> Iterator[list[str]]:
    """Refuse a stray quotation mark, which swallows the rows up to the next one."""
    number = 0
    try:
        for row in rows:
            broken = quoted and "\n" in "".join(row)
            if broken and any(_holds_rows(cell, separator, len(row)) for cell in row):
                raise csv.Error
            number += 1
            yield row
    except csv.Error:
        raise InputError(
            f'{name}, row {number + 1}: a quotation mark (") is not closed, or a cell is far too '
            "long. Remove the mark, or save the file again from a spreadsheet."
        ) from None


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    cut = cell.count(separator) >= max(width - 1, 1)
    return "\n" in cell and (cut or (width == 1 and cell.count("\n") > 2))


def read_delimited(name: str, content: bytes, find_header: FindHeader) -> Grid:
    content = as_utf8(name, content)
    check_size(name, max(content.count(b"\n"), content.count(b"\r")))
    head = list(islice(lines_of(content), HEAD_ROWS))
    lines = lines_of(content)
    if head and (stated := re.fullmatch(r'"?sep=([\t;,|])"?[\t;,]*\s*', head[0], re.IGNORECASE)):
        separator = stated[1]
        next(lines)  # Excel obeys this line, and does not show it
    else:
        separator = max(MARKS + SPACES, key=lambda mark: _merit(head, mark, find_header))
    rows = _checked(name, _split(lines, separator), separator, quoted=b'"' in content)
    return grid_of(name, rows, separator=separator[0])
