"""What ``serofit check`` makes of a programme's table."""

from dataclasses import replace
from typing import Any

import pandas as pd

from analysis.errors import InputError
from analysis.inputs.files.sources import Source
from analysis.inputs.layout.request import Request
from analysis.inputs.options import ReadOptions
from analysis.inputs.programme.kinds import Campaigns, Routine, finish
from analysis.inputs.programme.layout import ROLES, kind_of, open_dated
from analysis.inputs.surveys import Dataset
from analysis.words import day


def recognise(
    source: Source, options: ReadOptions, kind: str | None
) -> tuple[str, Dataset[Any]] | None:
    """The kind and content of a programme's table, or None if the source is some other table."""
    if kind not in (None, *ROLES):
        return None
    sure = kind not in (None, "incidence")  # incidence may also be an outbreak's, by day
    try:
        table = open_dated(source, Request(kind or "routine", options, True, checking=not kind))
    except InputError:
        if sure:
            raise
        return None
    roles = [role.rpartition(":")[2] for role in options.column]
    unnamed = [header for header in table.headers if header not in options.column.values()]
    found = kind if sure else kind_of(unnamed + roles)
    if found is None or kind not in (None, found):
        return None
    if kind is None:
        table.notes.append(f"Read as a table of {found}, from its header. --kind chooses another.")
    table.request = replace(table.request, kind=found, shared=False)
    return found, finish(table)


def _rows(table: Any) -> list[dict[str, object]]:
    if isinstance(table, Campaigns):
        return [
            ({"plan": plan} if plan else {})
            | {"date": str(day(date)), "ages (years)": f"{low:.4g} to {high:.4g}"}
            | {"coverage": f"{100 * coverage:.4g}%"}
            for date, low, high, coverage, plan in zip(*vars(table).values(), strict=True)
        ]
    row: dict[str, object] = {"years": f"{table.year[0]} to {table.year[-1]}"}
    if not isinstance(table, Routine):
        return [row | {"rows": len(table.year), "cases": round(table.cases.sum())}]
    for dose, shares in (("mcv1", table.mcv1), ("mcv2", table.mcv2)):
        row[dose] = f"{shares.min():.1%} to {shares.max():.1%}, last {shares[-1]:.1%}"
    return [row]


def summary(dataset: Dataset[Any]) -> pd.DataFrame:
    """One row a group, or for campaigns one row a round."""
    groups = dataset.groups.items()
    return pd.DataFrame([{"group": name, **row} for name, table in groups for row in _rows(table)])
