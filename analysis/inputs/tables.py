"""Read a file or DataFrame as one of the six kinds of table.

Each function raises one ``InputError`` that lists every problem by file, row and column.
"""

from collections.abc import Callable
from typing import Any

from analysis.inputs.files.sources import Source
from analysis.inputs.kinds.by_age import build_cases, build_population
from analysis.inputs.kinds.incidence import build_incidence
from analysis.inputs.kinds.prevalence import build_prevalence
from analysis.inputs.kinds.trivariate import build_trivariate
from analysis.inputs.layout.opening import lay_out, open_table
from analysis.inputs.layout.request import Request, check_applied
from analysis.inputs.options import ReadOptions
from analysis.inputs.surveys import Dataset, Incidence, Prevalence
from analysis.inputs.table import Table

DEFAULTS = ReadOptions()
_BUILDERS: dict[str, Callable[[Table], dict[str, Any]]] = {
    "serology": build_prevalence,
    "vaccination": build_prevalence,
    "cases": build_cases,
    "population": build_population,
    "trivariate": build_trivariate,
    "incidence": build_incidence,
}


def finish(table: Table) -> Dataset[Any]:
    """Read an opened table as the kind that its request names."""
    lay_out(table)
    dataset = table.dataset(_BUILDERS[table.request.kind](table))
    if not table.request.shared:
        check_applied([table.request], [table.name])
    return dataset


def read_one(source: Source, request: Request) -> Dataset[Any]:
    return finish(open_table(source, request))


def read_serology(
    source: Source, options: ReadOptions = DEFAULTS, *, by_year: bool = False
) -> Dataset[Prevalence]:
    """With ``by_year``, survey years are required and kept apart."""
    return read_one(source, Request("serology", options, by_year=by_year))


def read_table(kind: str, source: Source, options: ReadOptions = DEFAULTS) -> Dataset[Any]:
    """Read one table of any kind."""
    return read_one(source, Request(kind, options))


def read_dated_serology(source: Source, options: ReadOptions = DEFAULTS) -> Dataset[Prevalence]:
    """Serology with ``survey_year`` and ``sample_time``, which keeps sample dates apart."""
    return read_one(source, Request("serology", options, by_year=True, dated=True))


def read_incidence(source: Source, options: ReadOptions = DEFAULTS) -> Dataset[Incidence]:
    return read_table("incidence", source, options)
