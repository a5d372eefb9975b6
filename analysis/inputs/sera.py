"""Serology as a direct estimate needs it: with its titres, and by year if it has years."""

from dataclasses import replace
from typing import Any

from analysis.inputs.files.sources import Source
from analysis.inputs.layout.implied_year import add_implied_year
from analysis.inputs.layout.opening import open_table
from analysis.inputs.layout.request import Request
from analysis.inputs.surveys import Dataset
from analysis.inputs.table import Table
from analysis.inputs.tables import finish


def _has_years(table: Table) -> bool:
    """Whether there is a column of survey years that is neither pooled nor the groups."""
    options, stated = table.request.options, table.request.columns()
    if "survey_year" in stated:
        return bool(stated["survey_year"][1])
    add_implied_year(table)
    taken = {table.find(header) for header in (*options.pool, options.by) if header}
    return bool(set(table.spare("survey_year")) - taken)


def read_with_years(source: Source, request: Request) -> Dataset[Any]:
    table = open_table(source, request)
    if request.kind == "serology":
        table.request = replace(request, by_year=_has_years(table), keep_titres=True)
    return finish(table)
