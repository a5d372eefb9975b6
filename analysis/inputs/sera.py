"""Serology as a direct estimate needs it: with its titres, and by year if it has years."""

from dataclasses import replace
from typing import Any

from analysis.inputs.files.sources import Source
from analysis.inputs.layout.implied_year import add_implied_year
from analysis.inputs.layout.opening import open_table
from analysis.inputs.layout.request import Request
from analysis.inputs.parsing.numbers import number
from analysis.inputs.surveys import Dataset
from analysis.inputs.table import Table
from analysis.inputs.tables import finish


def _holds_years(table: Table, column: int) -> bool:
    """Periods such as 2001-03 are no years. Like any column, they must then not be pooled."""
    years = [number(label, " ") for label in table.cells(column).labels if label[:1].isdigit()]
    return bool(years) and all(year >= 1800 for year in years)


def _has_years(table: Table) -> bool:
    """Whether there is a column of survey years that is neither pooled nor the groups."""
    options, stated = table.request.options, table.request.columns()
    if "survey_year" in stated:
        return bool(stated["survey_year"][1])
    add_implied_year(table)
    taken = {table.find(header) for header in (*options.pool, options.by) if header}
    return any(_holds_years(table, column) for column in set(table.spare("survey_year")) - taken)


def read_with_years(source: Source, request: Request) -> Dataset[Any]:
    table = open_table(source, request)
    if request.kind == "serology":
        table.request = replace(request, by_year=_has_years(table), keep_titres=True)
    return finish(table)
