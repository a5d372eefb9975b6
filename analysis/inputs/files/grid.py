"""A rectangle of text, held so that each distinct text is parsed once."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.inputs.limits import MAX_COLUMNS, MAX_ROWS

CHUNK_ROWS = 512  # few enough to stay in the processor's cache
HEAD_ROWS = 200  # the header is looked for in these

Block = tuple[list[int], list[Array]]  # some rows: the length of each, and their texts by column
# Picks one of a file's tables, given the first rows of each, the hidden ones, and what they are
# called in such a file ("sheet").
ChoosePart = Callable[[dict[str, list[list[str]]], set[str], str], str]


def tidy(text: str) -> str:
    """A cell without padding, or the marks that make a spreadsheet keep it as text."""
    text = text.strip().strip("\ufeff\u200b")
    if "\x1b" in text:  # colours, in text copied from a terminal
        text = re.sub(r"\x1b(\[[\d;]*m)?", "", text)
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    if text.startswith("'"):
        return text[1:].removesuffix("'").strip()
    return text


@dataclass(frozen=True, eq=False)
class Cells:
    """Some rows of one column: row ``i`` holds ``labels[codes[i]]``. Labels are distinct."""

    codes: Array
    labels: list[str]

    def __getitem__(self, row: int) -> str:
        return self.labels[self.codes[row]]

    def map(self, function: Callable[[str], Any], dtype: type = bool) -> Array:
        """The function's value in each row."""
        return np.array([function(label) for label in self.labels], dtype)[self.codes]


@dataclass(frozen=True, eq=False)
class Grid:
    """Every cell of one sheet. Row 0 is the row that a spreadsheet numbers 1."""

    codes: Sequence[Array]  # for each column, (rows,) indices into its texts
    texts: Sequence[Array]
    lengths: Array  # (rows,), cells in each row as written
    separator: str | None = None  # of a text file; " " where columns are aligned with spaces
    sheet: str | None = None
    merged: dict[int, list[int]] = field(default_factory=dict)  # column -> rows copied from above
    hidden: Sequence[int] = ()  # rows that the spreadsheet does not show
    descriptions: dict[int, str] = field(default_factory=dict)  # column -> Stata's variable label
    notes: Sequence[str] = ()  # how the file was opened
    encoding_doubt: str | None = None  # why the guessed encoding seems wrong, with the remedy
    quoted_first: bool = False  # each line of a text file starts with a quotation mark
    derived: int = 0  # how many columns, at the right, were worked out and are not in the file

    def __len__(self) -> int:
        return len(self.lengths)

    @property
    def width(self) -> int:
        return len(self.codes)

    def row(self, row: int) -> list[str]:
        columns = zip(self.codes, self.texts, strict=True)
        return [tidy(texts[codes[row]]) for codes, texts in columns]

    def head(self) -> list[list[str]]:
        return [self.row(row) for row in range(min(len(self), HEAD_ROWS))]

    def filled(self, first_column: int = 0) -> Array:
        """Whether each row has any text, from that column on."""
        filled = np.zeros(len(self), bool)
        written = slice(first_column, self.width - self.derived)
        for codes, texts in zip(self.codes[written], self.texts[written], strict=True):
            filled |= ((texts != "") & ~np.strings.isspace(texts))[codes]
        return filled

    def untidied(self, column: int, rows: Array) -> tuple[Array, Array]:
        """Each row's index into the distinct texts, and those texts as they were written."""
        codes, present = pd.factorize(self.codes[column][rows])
        # Each chunk of rows has its own texts, so most are still repeated here.
        same, texts = pd.factorize(self.texts[column][present].astype(object))
        return same[codes], texts

    def cells(self, column: int, rows: Array) -> Cells:
        codes, texts = self.untidied(column, rows)
        distinct, labels = pd.factorize(np.array([tidy(text) for text in texts], object))
        return Cells(distinct[codes], labels.tolist())


def pack(texts: Sequence[str] | Array) -> Array:
    """Texts at 16 bytes each, a quarter of what Python's own strings take."""
    return np.array(texts, np.dtypes.StringDType())


def check_size(name: str, rows: int, columns: int = 0) -> None:
    if rows > MAX_ROWS + 1:
        raise InputError(
            f"{name} has more than {MAX_ROWS // 10**6} million rows, which is the limit. "
            "Give counts by age in place of one row a person, or split the file."
        )
    if columns > MAX_COLUMNS:
        raise InputError(
            f"{name} has more than {MAX_COLUMNS:,} columns, which is the limit. "
            "Keep one row a person or age group, and delete the columns that are not needed."
        )


def blocks_of(name: str, rows: Iterable[Sequence[str]]) -> Iterator[Block]:
    """Rows of any lengths, a chunk at a time so that their strings do not pile up."""
    rows = iter(rows)
    while chunk := list(islice(rows, CHUNK_ROWS)):
        widths = list(map(len, chunk))
        check_size(name, 0, max(widths))
        yield widths, [np.array(cells, object) for cells in zip_longest(*chunk, fillvalue="")]


def grid_of(name: str, blocks: Iterable[Block], **details: Any) -> Grid:
    codes: list[list[Array]] = []
    texts: list[list[Array]] = []
    sizes: list[int] = []
    lengths: list[int] = []
    for widths, columns in blocks:
        check_size(name, len(lengths) + len(widths))
        while len(codes) < len(columns):
            codes.append([np.zeros(len(lengths), np.int32)])
            texts.append([pack([""])])
            sizes.append(1)
        for column, cells in enumerate(columns):
            indices, distinct = pd.factorize(cells)
            codes[column].append((indices + sizes[column]).astype(np.int32))
            texts[column].append(pack(distinct))
            sizes[column] += len(distinct)
        for column in range(len(columns), len(codes)):
            codes[column].append(np.zeros(len(widths), np.int32))
        lengths += widths
    return Grid(
        [np.concatenate(parts) for parts in codes],
        [np.concatenate(parts) for parts in texts],
        np.array(lengths, int),
        **details,
    )
