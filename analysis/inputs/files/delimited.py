"""CSV, TSV and space-aligned text to a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import islice

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.inputs.files.decoding import as_utf8, lines_of
from analysis.inputs.files.grid import HEAD_ROWS, Block, Grid, blocks_of, check_size, grid_of, tidy

FindHeader = Callable[[list[list[str]]], int | None]

# In order of trust: a comma can also be a decimal mark, and a space part of a name.
MARKS = ("\t", ";", ",", "|")
SPACES = ("  ", " ")
_FLAWLESS = (True, True, 1.5)  # the highest merit
PIECE_BYTES = 4 * 10**6


def _split(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    if separator == "  ":
        return (re.split(r"\s{2,}|\t", line.strip()) for line in lines)
    if separator == " ":
        lines = (line.strip().replace("\t", " ") + "\n" for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _merit(lines: list[str], separator: str, find_header: FindHeader) -> tuple[bool, bool, float]:
    """Rank a separator: whether it gives a header, rows of equal length, and how many."""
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
    # The wrong separator can make a header of a title, "Age, sex and result", but no row matches.
    alike = widths[1:].count(widths[0])
    if widths[0] > 1:  # R writes no header over its row names
        alike = max(alike, widths[1:].count(widths[0] + 1))
    share = alike / max(len(widths) - 1, 1)
    if separator in SPACES and max(widths[1:], default=2) == 1 < widths[0]:
        return False, False, 0  # the spaces are inside a name, as in "Age (m),status"
    return True, share > 0.5 and separator in MARKS, share + 0.5 * (widths[0] > 1)


def _separator(lines: list[str], find_header: FindHeader) -> str:
    merit = cache(lambda mark: _merit(lines, mark, find_header))
    # A wrong separator is slow to rank, since every row is searched for the header.
    present = (mark for mark in MARKS if any(mark in line for line in lines))
    return next((x for x in present if merit(x) == _FLAWLESS), "") or max(MARKS + SPACES, key=merit)


def _checked(name: str, rows: Iterator[list[str]], separator: str) -> Iterator[list[str]]:
    """Refuse a stray quotation mark, which swallows the rows up to the next one."""
    number = 0
    try:
        for row in rows:
            if "\n" in "".join(row) and any(_holds_rows(cell, separator, len(row)) for cell in row):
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


def _unquoted_blocks(name: str, content: bytes, separator: str) -> Iterator[Block]:
    """With no quotation marks a line is a row, and pandas splits equal rows faster than csv."""
    stream = io.BytesIO(content.replace(b"\r\n", b"\n").replace(b"\r", b"\n"))
    while piece := stream.read(PIECE_BYTES) + stream.readline():
        letters = np.frombuffer(piece.removesuffix(b"\n") + b"\n", np.uint8)
        marks, ends = (np.flatnonzero(letters == ord(sign)) for sign in (separator, "\n"))
        widths = np.diff(np.searchsorted(marks, ends), prepend=0) + 1
        check_size(name, 0, widths.max())
        if widths.min() == widths.max() > 1:
            frame = pd.read_csv(
                io.BytesIO(piece),
                sep=separator,
                header=None,
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                low_memory=False,
            )
            yield widths.tolist(), [frame[column].to_numpy() for column in frame]
        else:
            lines = piece.decode().removesuffix("\n").split("\n")
            yield from blocks_of(name, (line.split(separator) for line in lines))


def read_delimited(
    name: str, content: bytes, find_header: FindHeader, encoding: str | None = None
) -> Grid:
    content, notes, doubt = as_utf8(name, content, encoding)
    check_size(name, max(content.count(b"\n"), content.count(b"\r")))
    head = list(islice(lines_of(content), HEAD_ROWS))
    if head and (stated := re.fullmatch(r'"?sep=([\t;,|])"?[\t;,]*\s*', head[0], re.IGNORECASE)):
        separator = stated[1]
        content = re.sub(rb"\A.*?(\r\n?|\n|$)", b"", content)  # Excel does not count this line
    else:
        separator = _separator(head, find_header)
    if len(content) > PIECE_BYTES and separator in MARKS and b'"' not in content:
        blocks = _unquoted_blocks(name, content, separator)
    else:
        blocks = blocks_of(name, _checked(name, _split(lines_of(content), separator), separator))
    quoted_first = all(line.startswith('"') for line in head if line.strip())
    return grid_of(
        name,
        blocks,
        separator=separator[0],
        notes=notes,
        encoding_doubt=doubt,
        quoted_first=quoted_first,
    )
