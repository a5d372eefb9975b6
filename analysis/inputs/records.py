"""The rows that go into a fit: in groups, with those left out counted, and added up."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.layout.pooling import check_pooling
from analysis.inputs.layout.selection import apply_where
from analysis.inputs.layout.spellings import best_spelling, spelling_keys
from analysis.inputs.layout.totals import drop_totals
from analysis.inputs.layout.unread import check_unread
from analysis.inputs.limits import MAX_GROUPS
from analysis.inputs.names import accented_key, fold
from analysis.inputs.parsing.numbers import is_missing
from analysis.inputs.problems import quoted
from analysis.inputs.surveys import ALL
from analysis.inputs.table import Table
from analysis.inputs.values import require

MUCH_LEFT_OUT = 0.2


def names_no_group(label: str, labels: list[str]) -> bool:
    if label == "NA" and all(len(other) in (0, 2) and other == other.upper() for other in labels):
        return False  # Namibia, among country codes
    return is_missing(label) and fold(label) not in ("nd", "dk", "nan", "unknown", "inconnu")


def _warn_of_near_names(table: Table, names: list[str]) -> None:
    alike = defaultdict(list)
    for name in names:
        alike[" ".join(sorted(re.findall(r"[^\W\d_]+|\d[\d\W]*", fold(name))))].append(name)
    for words, same in alike.items():
        if words and len(same) > 1:
            table.warnings.append(
                f"The groups {quoted(same)} were kept apart. If they are one, use one spelling."
            )


def _tell_of_merges(table: Table, merged: list[list[str]]) -> None:
    """List every merge. One across accents gets a warning, since accents can tell places apart."""
    accents = [labels for labels in merged if len(set(map(accented_key, labels))) > 1]
    if plain := [quoted(labels, len(labels)) for labels in merged if labels not in accents]:
        table.notes.append(f"Spellings taken as one group: {'; '.join(plain)}.")
    if accents:
        table.warnings.append(
            "These names differ only in their accents, and were taken as one group: "
            f"{'; '.join(quoted(labels, len(labels)) for labels in accents)}. If they are "
            "different places, make their names differ in some other way."
        )


def _groups(table: Table) -> tuple[Array, list[str]]:
    """Each row's group, or -1 where it has none, and the names of the groups."""
    if "by" not in table.roles:
        return np.zeros(len(table.rows), int), [ALL]
    cells = table.cells("by")
    spellings = defaultdict(list)
    for label, key in zip(cells.labels, spelling_keys(table, "by"), strict=True):
        if not names_no_group(label, cells.labels):
            spellings[key].append(label)
        if len(spellings) > MAX_GROUPS:
            table.fail(
                f"column {table.title('by')} has more than {MAX_GROUPS:,} groups, which is the "
                "limit. Give --by a coarser column."
            )
            table.raise_problems()
    ordered = [spellings[key] for key in sorted(spellings)]
    names = [unicodedata.normalize("NFC", " ".join(best_spelling(x).split())) for x in ordered]
    _warn_of_near_names(table, names)
    _tell_of_merges(table, [sorted(labels) for labels in ordered if len(labels) > 1])
    index = {label: group for group, labels in enumerate(ordered) for label in labels}
    return cells.map(lambda label: index.get(label, -1), int), names


class Records:
    """The selected rows of a table. ``counted`` says that a row holds counts, not one person."""

    def __init__(self, table: Table) -> None:
        self.table, self.counted = table, table.counted
        table.rows_read = len(table.rows)
        every = table.rows
        selected = apply_where(table)
        self.unselected = np.setdiff1d(every, table.rows, True)  # they still belong to the design
        before = len(table.rows)
        drop_totals(table, whole=before == len(every))
        table.rows_read -= before - len(table.rows)
        if not len(table.rows):
            if not table.problems:
                table.fail("no row of data is left. Check the file, and any --where.")
            table.raise_problems()
        self.group, self.names = _groups(table)
        check_pooling(table, self.group, selected)
        check_unread(table)
        self.kept = np.ones(len(table.rows), bool)
        self.people = np.ones(len(table.rows))  # in each row

    def weigh(self, people: Array) -> None:
        """Say how many people each row holds, and drop a totals row that has no label."""
        self.people = np.nan_to_num(people)
        blank = self.table.cells(self.table.anchor).map(lambda text: not text)
        total = blank & (self.people == self.people[~blank].sum())
        if total.any():
            self.table.notes.append(f"Skipped as totals: row {self.table.rows[total][0] + 1}.")
            self.kept &= ~total

    def leave_out(self, unwanted: Array, reason: str) -> None:
        self.table.left_out[f"people with {reason}"] += int(self.people[unwanted & self.kept].sum())
        self.kept &= ~unwanted

    def leave_out_missing(self, role: str, missing: Array, what: str) -> None:
        """In a table of counts, an empty cell usually means "as above", so it is refused."""
        if self.counted:
            empty = self.table.cells(role).map(lambda text: not text) & self.kept & missing
            require(self.table, role, empty, f"Write the {what} in every row, or NA if unknown.")
        self.leave_out(missing, f"no {what}")

    def add_up(
        self, keys: Mapping[str, Array], counts: Mapping[str, Array], whole: Collection[str]
    ) -> dict[str, dict[str, Array]]:
        """For each group, the distinct ``keys`` in order and the sums of ``counts``.

        The columns named in ``whole`` become integers. Any problem found so far is raised.
        """
        table = self.table
        if "by" in table.roles:
            self.leave_out_missing("by", self.group < 0, "group")
        table.raise_problems()
        self._account()
        frame = pd.DataFrame({"group": self.group, **keys, **counts})[self.kept]
        sums = frame.groupby(["group", *keys]).sum().reset_index()
        sums = sums.astype({name: int for name in whole if name in sums})
        if self.counted and len(sums) < len(frame):
            if len(sums) >= 3 and self._all_copies():
                table.warnings.append(
                    "Every row appears at least twice, and all were added up. "
                    "If the table was pasted twice, delete the copy."
                )
            table.notes.append(f"{len(frame):,} rows were added up to {len(sums):,} distinct ones.")
        present, starts = np.unique(sums["group"], return_index=True)
        parts = {name: np.split(sums[name].to_numpy(copy=True), starts[1:]) for name in sums}
        return {
            self.names[group]: {name: parts[name][index] for name in (*keys, *counts)}
            for index, group in enumerate(present)
        }

    def _all_copies(self) -> bool:
        columns = {i: self.table.cells(i).codes for i in range(self.table.grid.width)}
        return bool(pd.DataFrame(columns)[self.kept].duplicated(keep=False).all())

    def _account(self) -> None:
        table = self.table
        lost = Counter({why: n for why, n in table.left_out.items() if why.startswith("people")})
        reasons = ", ".join(f"{count:,} {why}" for why, count in lost.items() if count)
        if not self.kept.any():
            table.fail(f"no row can be used ({reasons or 'all counts are 0'}). Check the columns.")
            table.raise_problems()
        share = lost.total() / max(lost.total() + self.people[self.kept].sum(), 1)
        if share > MUCH_LEFT_OUT:
            table.warnings.append(
                f"{share:.0%} of the people were left out ({reasons}). "
                "The answer is biased if they differ from the rest."
            )
        if emptied := np.setdiff1d(range(len(self.names)), self.group[self.kept]).tolist():
            table.unusable = [self.names[group] for group in emptied]
            table.warnings.append(f"No row can be used for {quoted(table.unusable)}.")
