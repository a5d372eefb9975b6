"""Validated survey tables. Ages are in years.

A row covers ages ``[age_min, age_max)``, or one exact age where the two are equal. Every array has
shape (rows,) unless stated. Rows are sorted, and none is repeated.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import numpy as np

from analysis.arrays import Array

ALL = "all"  # the name of the only group, when a table is not split


@dataclass(frozen=True, eq=False)
class Design:
    """The m records behind a survey's rows, with their weights, clusters and strata.

    The people of one record share a row, a weight and a cluster. Where no cluster column is named,
    each person is a record and a cluster. The C clusters are those of the whole table, so that a
    subgroup keeps the whole design.
    """

    row: Array  # (m,) index of the record's row in the survey
    counts: Array  # (m, k) unweighted people by outcome: positive and negative, or the 8 profiles
    weight: Array  # (m,) sampling weight of each of the record's people, above 0, on any scale
    cluster: Array  # (m,) index into cluster_stratum
    cluster_stratum: Array  # (C,) code of each cluster's stratum, from 0

    def take(self, rows: Array) -> "Design":
        """The records of some of the survey's rows, given as a mask or as distinct indices."""
        rows = np.flatnonzero(rows) if np.asarray(rows).dtype == bool else np.asarray(rows, int)
        position = np.full(max(self.row.max(initial=0), rows.max(initial=0)) + 1, -1)
        position[rows] = np.arange(len(rows))
        row = position[self.row]
        kept = row >= 0
        return Design(
            row[kept],
            self.counts[kept],
            self.weight[kept],
            self.cluster[kept],
            self.cluster_stratum,
        )


@dataclass(frozen=True, eq=False)
class Titres:
    """The people with a titre, equivocal ones included. Its rows are not those of its survey."""

    age_min: Array
    age_max: Array
    titre: Array
    censored: Array  # -1 where the true titre is below that value, 1 where it is above, else 0
    people: Array
    survey_year: Array | None = None
    design: Design | None = None  # with the people as its one column of counts


@dataclass(frozen=True, eq=False)
class Prevalence:
    """People found seropositive (or vaccinated) among those asked, by age."""

    age_min: Array
    age_max: Array
    positive: Array
    tested: Array
    survey_year: Array | None = None  # calendar year, where the model uses time
    design: Design | None = None  # the counts above stay unweighted
    sample_time: Array | None = None  # the sample date as a decimal year, or else mid-year
    titres: Titres | None = None  # only where they were asked for


@dataclass(frozen=True, eq=False)
class Cases:
    """Reported cases by age. Rows have width, and tile the covered range with no gap."""

    age_min: Array
    age_max: Array
    cases: Array


@dataclass(frozen=True, eq=False)
class Population:
    """People alive, by age. Rows have width, and tile the covered range with no gap."""

    age_min: Array
    age_max: Array
    population: Array


@dataclass(frozen=True, eq=False)
class Trivariate:
    """Joint measles, mumps and rubella results, one row a survey year and birth cohort."""

    survey_year: Array
    birth_cohort: Array
    counts: Array  # (rows, 8), in the order of analysis.antigens.STATES
    design: Design | None = None  # the counts above stay unweighted


@dataclass(frozen=True, eq=False)
class Incidence:
    """Cases in the interval of days ``(day_start, day]``."""

    day_start: Array
    day: Array
    cases: Array


Survey = TypeVar("Survey")


@dataclass(frozen=True)
class Dataset(Generic[Survey]):
    """One input table, split into groups, with an account of how it was read."""

    groups: Mapping[str, Survey]
    name: str  # the file's name without its folder, or "DataFrame"
    sha256: str
    rows_read: int
    left_out: Mapping[str, int] = field(default_factory=dict)  # reason -> rows or people
    notes: tuple[str, ...] = ()  # readings chosen, such as the age rule and the columns used
    warnings: tuple[str, ...] = ()
    synthetic: bool = False  # the table labels itself: a `data_origin` column says "synthetic"
    unusable: tuple[str, ...] = ()  # groups that the table names, all of whose rows were left out
    # By header, the values of columns that may name places, to check that tables belong together.
    places: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
