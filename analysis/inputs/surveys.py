"""Validated survey tables. Ages are in years.

A row covers ages ``[age_min, age_max)``, or one exact age where the two are equal. Every array has
shape (rows,) unless stated. Rows are sorted, and none is repeated.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from analysis.arrays import Array

ALL = "all"  # the name of the only group, when a table is not split


@dataclass(frozen=True, eq=False)
class Prevalence:
    """People found seropositive (or vaccinated) among those asked, by age."""

    age_min: Array
    age_max: Array
    positive: Array
    tested: Array
    survey_year: Array | None = None  # calendar year, where the model uses time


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
