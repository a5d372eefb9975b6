"""Sera, a population and a programme's tables, read with one set of options."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from analysis.errors import InputError
from analysis.inputs.files.sources import Source
from analysis.inputs.layout.request import Request
from analysis.inputs.layout.spellings import name_finder
from analysis.inputs.options import ReadOptions
from analysis.inputs.problems import quoted
from analysis.inputs.programme.kinds import read_programme
from analysis.inputs.programme.layout import ROLES
from analysis.inputs.surveys import ALL, Dataset
from analysis.inputs.tables import read_one
from analysis.inputs.together import align_groups, read_each

WITHOUT_ROWS = {
    "campaigns": "are taken to have had no campaign",
    "incidence": "are taken to have had average incidence in every year",
}


def _in_groups_of(sera: Dataset[Any], kind: str, dataset: Dataset[Any]) -> Dataset[Any]:
    """The table with the sera's spelling of each group, and a warning where the groups differ."""
    find = name_finder(sera.groups)
    found = {name: find(name) or name for name in dataset.groups}
    shared = Counter(found.values())  # two names of this table are never one group of the sera
    groups = {found[x] if shared[found[x]] == 1 else x: rows for x, rows in dataset.groups.items()}
    warnings, remedy = dataset.warnings, "If a name is spelt in two ways, make them the same."
    if unknown := [name for name in groups if name != ALL and name not in sera.groups]:
        warnings += (
            f"There are no sera for {quoted(unknown)}, so those rows are not used. {remedy}",
        )
    absent = [name for name in sera.groups if name not in groups]
    if absent and ALL not in groups and kind in WITHOUT_ROWS:
        warnings += (f"{quoted(absent)} have no rows, and {WITHOUT_ROWS[kind]}. {remedy}",)
    return replace(dataset, groups=groups, warnings=warnings)


def read_with_programme(
    sources: Mapping[str, Source], options: ReadOptions, *, dated: bool
) -> dict[str, Dataset[Any]]:
    """Read one table of each kind. With ``dated``, the sera must have a year or a date."""

    def read(source: Source, request: Request) -> Dataset[Any]:
        if request.kind in ROLES:
            return read_programme(source, request)
        timed = dated and request.kind == "serology"
        try:
            return read_one(source, replace(request, by_year=timed, dated=timed))
        except InputError as error:
            if timed and "survey_year is missing" in str(error):
                raise InputError(
                    f"{error} If all the sera have one date, give --survey-date."
                ) from None
            raise

    found = dict(zip(sources, read_each(list(sources.items()), options, read), strict=True))
    found |= align_groups({kind: x for kind, x in found.items() if kind not in ROLES})
    own = {
        kind: _in_groups_of(found["serology"], kind, x)
        for kind, x in found.items()
        if kind in ROLES
    }
    return found | own
