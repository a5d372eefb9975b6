"""Survey weights, clusters and strata, read into the ``Design`` of each group."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.files.grid import Cells
from analysis.inputs.layout.roles import COUNTS, DESIGN_ROLES
from analysis.inputs.layout.spellings import value_key
from analysis.inputs.limits import MAX_ROWS
from analysis.inputs.parsing.numbers import number, unreadable
from analysis.inputs.problems import quoted
from analysis.inputs.records import Records, names_no_group
from analysis.inputs.surveys import Design
from analysis.inputs.table import Table
from analysis.inputs.values import refuse
from analysis.inputs.weights import read_weights, settled_weights

FEW_DEGREES = 8  # of freedom: with fewer, a variance is itself too uncertain to rely on


@dataclass(frozen=True, eq=False)
class Sample:
    """The weight, cluster and stratum of each of a table's selected rows.

    The units are the clusters of the whole table, or its people if no cluster is named. They
    include those that have no usable result, or that ``--where`` leaves out.
    """

    records: Records
    weight: Array
    cluster: Array | None
    stratum: Array
    unit_stratum: Array  # (units,), in rising order

    def _own_clusters(self, stratum: Array) -> Array:
        """A different unit for each person, within the person's stratum."""
        rank = pd.Series(stratum).groupby(stratum).cumcount().to_numpy()
        return np.searchsorted(self.unit_stratum, stratum) + rank

    def designs(self, used: Array, keys: Mapping[str, Array], counts: Array) -> dict[str, Design]:
        """Each group's design, for a survey whose rows are the distinct ``keys`` in order.

        ``used`` marks the table's rows to take, and ``counts`` (rows, k) are theirs by outcome.
        """
        frame = pd.DataFrame({"group": self.records.group, **keys})[used]
        row = frame.groupby(["group", *keys]).ngroup().to_numpy()
        source, counts = np.flatnonzero(used), counts[used].astype(int)
        if self.cluster is None:
            cells = np.repeat(np.arange(counts.size), counts.ravel())
            record, outcome = np.divmod(cells, counts.shape[1])
            source, row = source[record], row[record]
            counts = np.eye(counts.shape[1], dtype=int)[outcome]
        unit = self.stratum if self.cluster is None else self.cluster
        # Sorted, so that the order of the table's rows changes nothing.
        order = np.lexsort((*counts.T, self.weight[source], unit[source], row))
        source, row, counts = source[order], row[order], counts[order]
        cluster = self._own_clusters(unit[source]) if self.cluster is None else unit[source]
        groups, starts = np.unique(self.records.group[source], return_index=True)
        parts = (np.split(x, starts[1:]) for x in (row, counts, self.weight[source], cluster))
        return {
            self.records.names[group]: Design(
                rows - rows[0], people, weights, clusters, self.unit_stratum
            )
            for group, rows, people, weights, clusters in zip(groups, *parts, strict=False)
        }


def _codes(cells: Cells) -> Array:
    """A code for each row, in the order of the sorted labels, or -1 where there is no label."""
    keys = [None if names_no_group(x, cells.labels) else value_key(x) for x in cells.labels]
    return pd.factorize(np.array(keys, object), sort=True)[0][cells.codes]


def _people(table: Table, rows: Array) -> Array:
    """How many people each row of the grid holds, whether or not the row was selected."""
    roles = ["n_sample"] if "n_sample" in table.roles else table.roles.keys() & {*COUNTS}
    read = partial(number, decimal_mark=" ")  # a count is whole, so any mark is of thousands
    counts = [table.grid.cells(table.roles[role], rows).map(read, float) for role in roles]
    return np.nansum(counts, axis=0).clip(0) if counts else np.ones(len(rows))


def _describe_units(table: Table, unit_stratum: Array, stratum_names: Mapping[int, str]) -> None:
    size, clustered = np.bincount(unit_stratum), "cluster" in table.roles
    units, strata = len(unit_stratum), int(np.count_nonzero(size))
    if clustered and units == 1:
        table.fail(
            f"column {table.title('cluster')} has one value, and a variance needs two clusters or "
            "more. Name the column of primary sampling units, or leave out --cluster."
        )
    within = f" in {strata:,} strata" * (strata > 1)
    if clustered:
        nested = " One label in two strata is two clusters." * (strata > 1)
        table.notes.append(f"The design has {units:,} clusters{within}.{nested}")
    else:
        table.notes.append(f"The design has no clusters: people were sampled one by one{within}.")
    alone = [stratum_names[x] for x in np.flatnonzero(size == 1).tolist() if stratum_names]
    if alone:
        table.warnings.append(
            f"In column {table.title('stratum')}, there is only one "
            f"{'cluster' if clustered else 'person'} in {quoted(alone)}. It was compared with the "
            "mean of the whole sample, which tends to widen the intervals. To avoid that, merge "
            "such a stratum with a similar one."
        )
    if clustered and units - strata + max(len(alone) - 1, 0) < FEW_DEGREES:
        table.warnings.append(
            f"The design has only {units:,} clusters{within}, so the variances are rough and the "
            "intervals wide."
            + " If clusters are numbered within strata, add --stratum."
            * (not stratum_names)
        )


def read_sample(records: Records, years: Array | None, also: Array | bool = False) -> Sample | None:
    """The design, if the options name one. Call this last before the rows are added up.

    Rows that are kept, or marked by ``also``, need all of the design's values. The people with a
    weight of 0 are left out. ``years`` are the rows' survey years, where they are kept apart.
    """
    table = records.table
    if not table.roles.keys() & {*DESIGN_ROLES}:
        return None
    used = (records.kept | also) & (records.group >= 0)
    weight = read_weights(records, used)
    used &= weight != 0
    whole = np.union1d(table.rows, records.unselected)
    selected = np.searchsorted(whole, table.rows)
    codes = {role: np.zeros(len(whole), int) for role in ("stratum", "cluster")}
    stratum_names: dict[int, str] = {}
    for role in codes.keys() & table.roles.keys():
        cells = table.grid.cells(table.roles[role], whole)
        codes[role] = _codes(cells)
        problem = partial(unreadable, expected=f"a {role}", remedy=f"Give every row its {role}.")
        refuse(table, role, used & (codes[role][selected] < 0), problem)
        if role == "stratum":
            distinct, first = np.unique(codes[role], return_index=True)
            stratum_names = {code: cells[row] for code, row in zip(distinct, first, strict=True)}
    stratum, known = codes["stratum"], (codes["stratum"] >= 0) & (codes["cluster"] >= 0)
    if "cluster" in table.roles:
        nested = stratum * len(whole) + codes["cluster"]
        pairs, index = np.unique(nested[known], return_inverse=True)
        cluster = np.full(len(whole), -1)
        cluster[known] = index
        sample = Sample(records, weight, cluster[selected], stratum[selected], pairs // len(whole))
    else:
        people = _people(table, whole)
        people[selected] = np.maximum(people[selected], records.people)
        if people.sum() > MAX_ROWS:
            table.fail(
                f"with a design and no --cluster, the limit is {MAX_ROWS:,} people, and the table "
                f"counts {people.sum():,.0f}. Give the numbers tested, not weighted totals."
            )
            table.raise_problems()
        units = np.sort(np.repeat(stratum[known], people[known].astype(int)))
        sample = Sample(records, weight, None, stratum[selected], units)
    if not table.problems and (rows := records.kept & used).any():
        if "weight" in table.roles:
            sample = replace(sample, weight=settled_weights(records, weight, years, rows))
        _describe_units(table, sample.unit_stratum, stratum_names)
    return sample


def join_designs(designs: Sequence[Design], rows: Sequence[int]) -> Design:
    """One design for independent surveys, whose ``rows`` are stacked in this order.

    Each survey's weights are scaled to a mean of 1, since they may be in different units.
    """
    first_row = np.cumsum([0, *rows])
    first_cluster = np.cumsum([0, *(len(x.cluster_stratum) for x in designs)])
    first_stratum = np.cumsum([0, *(x.cluster_stratum.max() + 1 for x in designs)])
    parts = [
        (
            x.row + first_row[i],
            x.counts,
            x.weight / np.average(x.weight, weights=x.counts.sum(axis=1)),
            x.cluster + first_cluster[i],
            x.cluster_stratum + first_stratum[i],
        )
        for i, x in enumerate(designs)
    ]
    return Design(*map(np.concatenate, zip(*parts, strict=True)))
