"""A table while it is being read: its rows and columns, and the account of the reading."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from analysis.arrays import Array
from analysis.inputs.files.grid import Cells, Grid
from analysis.inputs.layout.request import Request
from analysis.inputs.layout.roles import ANCHORS, COUNTS, header_key, roles_of
from analysis.inputs.names import fold
from analysis.inputs.parsing.numbers import is_missing
from analysis.inputs.problems import quote, quoted, refusal, row_list
from analysis.inputs.surveys import Dataset

Survey = TypeVar("Survey")
SHOWN_ROWS = 8  # of each kind of problem
MOST_CATEGORIES = 30


@dataclass(eq=False)
class Table:
    """Masks and parsed columns have one entry for each of ``rows``."""

    name: str
    sha256: str
    grid: Grid
    request: Request
    headers: list[str]  # empty texts in a file with no header
    rows: Array  # indices into the grid
    header_row: int  # index into the grid; negative in a file with no header
    rows_read: int = 0
    captions: list[str] = field(default_factory=list)  # the sheet's name, titles and notes
    roles: dict[str, int] = field(default_factory=dict)  # role -> column
    problems: list[tuple[int, str]] = field(default_factory=list)  # with their rows, to sort by
    left_out: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    unusable: list[str] = field(default_factory=list)  # groups with every row left out
    derived: dict[int, str] = field(default_factory=dict)  # column -> how it was worked out
    _cells: dict[int, Cells] = field(default_factory=dict)

    @property
    def place(self) -> str:
        return f"{self.name}, sheet {quote(self.grid.sheet)}" if self.grid.sheet else self.name

    @property
    def anchor(self) -> str:
        """The role that the table is laid out by: a form of age, or the day."""
        return next(role for role in self.roles if role in ANCHORS)

    @property
    def counted(self) -> bool:
        """Whether a row holds counts, as opposed to one person."""
        return any(role in COUNTS for role in self.roles)

    def index(self, column: str | int) -> int:
        """A column is given by its role or its index."""
        return self.roles[column] if isinstance(column, str) else column

    def title(self, column: str | int) -> str:
        index = self.index(column)
        if index in self.derived:
            return f"{quote(self.headers[index])} ({self.derived[index]})"
        return quote(self.headers[index]) if self.headers[index] else str(index + 1)

    def flag(self, column: str | int) -> str:
        """The column as it would be typed after an option."""
        header = self.headers[self.index(column)]
        return header if header.isidentifier() else self.title(column)

    def above(self, column: str | int) -> str:
        """The cell over a column's header."""
        return self.grid.row(self.header_row - 1)[self.index(column)] if self.header_row > 0 else ""

    def cells(self, column: str | int) -> Cells:
        index = self.index(column)
        if index not in self._cells:
            self._cells[index] = self.grid.cells(index, self.rows)
        return self._cells[index]

    def categories(self, column: int) -> list[str]:
        """The column's values apart from missing ones; none if there are many."""
        some = self.rows[:: len(self.rows) // 500 + 1]  # a sample shows a column of names quickly
        if len(self.grid.cells(column, some).labels) > MOST_CATEGORIES:
            return []
        return [label for label in self.cells(column).labels if not is_missing(label)]

    def spare(self, *roles: str) -> list[int]:
        """The columns that are not read. With ``roles``, only those whose header has one."""
        return [
            column
            for column, header in enumerate(self.headers)
            if column not in self.roles.values() and (not roles or roles_of(header) & {*roles})
        ]

    def find(self, name: str) -> int | None:
        """The column that an option names: by header, else by position, else by role."""
        same = [i for i, header in enumerate(self.headers) if header == name]
        same = same or [i for i, x in enumerate(self.headers) if header_key(x) == header_key(name)]
        if len(same) > 1:
            self.fail(f"several columns are called {quote(name)}. Rename all but one.")
        if same:
            return same[0]
        if name.isdecimal():
            return int(name) - 1 if len(name) < 5 and 1 <= int(name) <= len(self.headers) else None
        roles = roles_of(name) & {"survey_year", "birth_cohort", "classification"}
        alike = [i for i, header in enumerate(self.headers) if roles & roles_of(header)]
        return alike[0] if len(alike) == 1 else None

    def note_opening(self, top: int) -> None:
        """Say how the file was opened. What stands above row ``top`` is kept as titles."""
        grid = self.grid
        self.notes += grid.notes
        self.warnings += filter(None, [grid.encoding_doubt])
        if grid.sheet:
            self.notes.append(f"Sheet read: {quote(grid.sheet)}.")
            self.captions.append(grid.sheet)
        texts = {row + 1: " ".join(filter(None, grid.row(row))) for row in range(top)}
        if titles := {number: text for number, text in texts.items() if text}:
            self.notes.append(f"Skipped as titles: {row_list(list(titles))}.")
            self.captions += titles.values()

    def keep(self, wanted: Array) -> None:
        if not wanted.all():
            self.rows = self.rows[wanted]
            self._cells.clear()

    def skip(self, unwanted: Array, what: str) -> None:
        """Drop rows that are no part of the data, such as totals."""
        if unwanted.any():
            self.notes.append(f"Skipped as {what}: {row_list(self.rows[unwanted] + 1)}.")
            self.keep(~unwanted)

    def fail(self, problem: str) -> None:
        """Record a problem of the table as a whole."""
        self.problems.append((-1, f"{self.place}: {problem}"))

    def object_to_pooling(self, problem: str) -> None:
        """Refuse, unless the table is only being checked."""
        if self.request.checking:
            self.warnings.append(f"The {problem}")
        else:
            self.fail(problem)

    def lack(self, what: str, remedy: str) -> None:
        headers = quoted(filter(None, self.headers), 20) or "no header"
        self.fail(f"{what} is missing. {remedy} The table has {headers}.")

    def complain(
        self, wrong: Array, column: str | int | None, problem: str | Callable[[int], str]
    ) -> None:
        """Record a problem for the first few wrong rows, and count the others."""
        found = np.flatnonzero(wrong)
        where = "" if column is None else f", column {self.title(column)}"
        for row in found[:SHOWN_ROWS]:
            text = problem if isinstance(problem, str) else problem(row)
            number = self.rows[row] + 1
            self.problems.append((number, f"{self.place}, row {number}{where}: {text}"))
        if len(others := self.rows[found[SHOWN_ROWS:]] + 1):
            text = f"{self.place}{where}: the same kind of problem in {row_list(others)}."
            self.problems.append((others[0], text))

    def raise_problems(self) -> None:
        if self.problems:
            texts = [text for _, text in sorted(self.problems, key=lambda found: found[0])]
            raise refusal([*texts, *filter(None, [self.grid.encoding_doubt])])

    def dataset(self, groups: dict[str, Survey]) -> Dataset[Survey]:
        origins = [label for i in self.spare("data_origin") for label in self.cells(i).labels]
        places = [*self.spare("group", "place"), *(self.roles[x] for x in {"by"} & {*self.roles})]
        return Dataset(
            groups,
            self.name,
            self.sha256,
            self.rows_read,
            {reason: count for reason, count in self.left_out.items() if count},
            tuple(dict.fromkeys(self.notes)),
            tuple(dict.fromkeys(self.warnings)),
            synthetic=any(fold(origin) in ("synthetic", "synthetique") for origin in origins),
            unusable=tuple(self.unusable),
            places={self.flag(i): tuple(self.cells(i).labels) for i in places},
        )
