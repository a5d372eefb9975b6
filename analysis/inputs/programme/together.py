"""Sera, a population and a programme's tables, read with one set of options."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.inputs.files.sources import Source
from analysis.inputs.layout.request import Request
from analysis.inputs.layout.roles import header_key
from analysis.inputs.layout.spellings import name_finder, value_key
from analysis.inputs.options import ReadOptions
from analysis.inputs.parsing.numbers import is_missing
from analysis.inputs.problems import listing, quote, quoted, refusal
from analysis.inputs.programme.kinds import read_programme
from analysis.inputs.programme.layout import ROLES
from analysis.inputs.surveys import ALL, Dataset
from analysis.inputs.tables import read_one
from analysis.inputs.together import align_groups, read_each

WITHOUT_ROWS = {
    "campaigns": "no campaign is assumed there",
    "incidence": "average incidence is assumed there in every year",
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
        warnings += (f"There are no rows for {quoted(absent)}, so {WITHOUT_ROWS[kind]}. {remedy}",)
    return replace(dataset, groups=groups, warnings=warnings)


def _of_other_places(sera: Dataset[Any], kind: str, dataset: Dataset[Any]) -> Iterator[str]:
    """One district's campaign must not be credited to the others, where nothing would show it."""
    for header, names in dataset.places.items():
        keys = set(map(value_key, names))
        # A province may share its name with one of its districts, so a like header decides.
        same = [x for x in sera.places if header_key(x) == header_key(header)]
        for column in same or sera.places:
            places = sera.places[column]
            others = sorted(x for x in places if value_key(x) not in keys and not is_missing(x))
            if keys and others and (same or keys & {*map(value_key, places)}):
                renamed = f" --column {kind}:{column}={header}" * (header != column)
                yield (
                    f"{dataset.name}: column {header} names {quoted(names)}, but its rows would be "
                    f"applied to the sera of {quoted(others)}. To keep the places apart, give "
                    f"--by {column}{renamed}. If the rows hold for all the sera, say so with "
                    f"--where {kind}:{header}={quote(names[0])}, or delete the column."
                )
                break


def _refuse_other_dates(source: Source, request: Request, date: float) -> None:
    """A date far from the table's own would move every birth cohort, and nothing would show it."""
    try:
        sera = read_one(source, replace(request, by_year=True, dated=True, applied=set()))
    except InputError:
        return  # it has no dates that can be read, which is what --survey-date is for
    years = np.concatenate([x.survey_year for x in sera.groups.values()])
    if len(far := np.unique(years[np.abs(years + 0.5 - date) > 1.5])):
        raise InputError(
            f"{sera.name} has sera of {listing(far)}, over a year from --survey-date. Leave that "
            "option out to use the table's dates, or set them aside with --column survey_year= "
            "or --column sample_date= and no name."
        )


def read_with_programme(
    sources: Mapping[str, Source], options: ReadOptions, *, survey_date: float | None = None
) -> dict[str, Dataset[Any]]:
    """Read one table of each kind. Without ``survey_date``, a decimal year, the sera must have a
    year or a date of their own."""

    def read(source: Source, request: Request) -> Dataset[Any]:
        if request.kind in ROLES:
            return read_programme(source, request)
        timed = request.kind == "serology" and survey_date is None
        if request.kind == "serology" and survey_date is not None:
            _refuse_other_dates(source, request, survey_date)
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
    sera, own = found["serology"], {kind: x for kind, x in found.items() if kind in ROLES}
    if problems := [text for kind, x in own.items() for text in _of_other_places(sera, kind, x)]:
        raise refusal(problems)
    return found | {kind: _in_groups_of(sera, kind, x) for kind, x in own.items()}
