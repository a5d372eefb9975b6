"""What a report is built from. All text here is plain: the template escapes it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from analysis.inputs.surveys import Dataset
from analysis.words import percent

MOST_ROWS = 300  # a longer table is no use to a reader, who has the CSV file


@dataclass(frozen=True)
class Cell:
    text: str
    detail: str = ""  # set small, under the text
    tone: str = ""  # a CSS class


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: list[list[Cell]]
    note: str = ""

    @classmethod
    def of(
        cls,
        title: str,
        header: Sequence[str],
        rows: Iterable[Sequence[str | Cell]],
        note: str,
        file: str,
    ) -> "Table":
        """A table cut to MOST_ROWS, which then points to the ``file`` that has them all."""
        kept = list(islice(rows, MOST_ROWS + 1))
        if len(kept) > MOST_ROWS:
            note += f" These are the first {MOST_ROWS} rows: {file} has them all."
        cells = [[c if isinstance(c, Cell) else Cell(c) for c in row] for row in kept[:MOST_ROWS]]
        return cls(title, header, cells, note)


@dataclass(frozen=True)
class Picture:
    description: str
    uri: str  # a data URI


def rank_cells(row: Any) -> list[Cell]:
    """The rank and the share of one row of a ranking, each over its interval."""
    return [
        Cell(f"{row.rank}", f"{row.rank_lower} to {row.rank_upper}"),
        Cell(percent(row.estimate), f"{percent(row.lower)} to {percent(row.upper)}"),
    ]


def reading_lines(dataset: Dataset[Any]) -> list[str]:
    """How a table was read, and what was left out."""
    left_out = [f"Left out: {count:,} {reason}." for reason, count in dataset.left_out.items()]
    label = ["The file labels its data as synthetic."] * dataset.synthetic
    return [f"{dataset.rows_read:,} rows read.", *label, *left_out, *dataset.notes]
