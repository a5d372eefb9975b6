"""What the reader makes of a file, with nothing fitted."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from analysis.antigens import ANTIGENS
from analysis.errors import InputError, require_choice
from analysis.inputs.files.sources import Source
from analysis.inputs.layout.contents import telling_headers
from analysis.inputs.layout.opening import open_table
from analysis.inputs.layout.request import Request
from analysis.inputs.layout.roles import KINDS, kind_of
from analysis.inputs.options import ReadOptions
from analysis.inputs.problems import listing
from analysis.inputs.programme import check as programme
from analysis.inputs.programme.layout import kind_of as programme_kind
from analysis.inputs.surveys import Cases, Dataset, Incidence, Population, Prevalence, Trivariate
from analysis.inputs.table import Table
from analysis.inputs.tables import DEFAULTS, finish


@dataclass(frozen=True, eq=False)
class Check:
    kind: str
    dataset: Dataset[Any]  # its left_out, notes and warnings say what was not read, and why
    summary: pd.DataFrame  # one row a group


def _summary(kind: str, survey: Any) -> dict[str, object]:
    match survey:
        case Trivariate(year, cohort, counts):
            return {
                "survey years": listing(np.unique(year)),
                "birth cohorts": f"{cohort.min()} to {cohort.max()}",
                "people": counts.sum(),
            }
        case Incidence(start, day, cases):
            return {"days": f"{start[0]:g} to {day[-1]:g}", "rows": len(day), "cases": cases.sum()}
    ages = {
        "ages (years)": f"{survey.age_min.min():.4g} to {survey.age_max.max():.4g}",
        "rows": len(survey.age_min),
    }
    match survey:
        case Prevalence(positive=positive, tested=tested):
            yes = "seropositive" if kind == "serology" else "vaccinated"
            ages |= {"people": tested.sum(), yes: positive.sum()}
            if design := survey.design:
                weighted = design.weight @ design.counts
                ages["weighted share"] = f"{weighted[0] / weighted.sum():.1%}"
        case Cases(cases=cases):
            ages["cases"] = cases.sum()
        case Population(population=population):
            ages["people"] = round(population.sum())
    return ages


def _programme(source: Source, options: ReadOptions, kind: str | None) -> Check | None:
    found = programme.recognise(source, options, kind)
    return None if found is None else Check(*found, programme.summary(found[1]))


def _open_curve(source: Source, options: ReadOptions) -> Table | None:
    """The table, if it is laid out by dates or weeks and has no results."""
    try:
        table = open_table(source, Request("incidence", options, shared=True, checking=True))
    except InputError:
        return None
    return table if kind_of(telling_headers(table)) == "incidence" else None


def check(source: Source, options: ReadOptions = DEFAULTS, kind: str | None = None) -> Check:
    """Read a table as ``kind``, or as the kind that its header suggests.

    Where a fit would refuse to pool several years or groups, this only warns.
    """
    require_choice("kind", kind, (None, *KINDS))
    roles = [role.rpartition(":")[2] for role in options.column]
    if options.cutoff:
        roles += ANTIGENS if options.cutoff.keys() & {*ANTIGENS} else ["titre"]
    guess = kind or kind_of(["age"] * ("day" not in roles) + roles) or "serology"
    if kind in ("routine", "campaigns", "plan") and (found := _programme(source, options, kind)):
        return found
    table: Table | None
    try:
        table = open_table(source, Request(guess, options, shared=True, checking=kind is None))
    except InputError:  # a table by year has no column of ages
        if found := _programme(source, options, kind):
            return found
        if kind is not None or (table := _open_curve(source, options)) is None:
            raise
    if programme_kind(table.headers + roles) and (found := _programme(source, options, kind)):
        return found
    if kind is None:
        kind = kind_of(telling_headers(table) + roles) or guess
        table.notes.append(f"Read as a {kind} table, from its header. --kind chooses another.")
    table.request = replace(table.request, kind=kind, shared=False, checking=True)
    dataset = finish(table)
    rows = [{"group": name, **_summary(kind, survey)} for name, survey in dataset.groups.items()]
    return Check(kind, dataset, pd.DataFrame(rows))
