"""Several tables of one command: one set of options, and one spelling for each group."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.inputs.design import join_designs
from analysis.inputs.files.sources import Source
from analysis.inputs.layout.request import Request, check_applied
from analysis.inputs.layout.spellings import accents_conflict, best_spelling, value_key
from analysis.inputs.names import accented_key
from analysis.inputs.options import ReadOptions
from analysis.inputs.problems import listing, quote, quoted, refusal
from analysis.inputs.surveys import Dataset, Trivariate
from analysis.inputs.tables import DEFAULTS, read_one


def read_each(
    sources: Sequence[tuple[str, Source]],
    options: ReadOptions,
    read: Callable[[Source, Request], Dataset[Any]] = read_one,
) -> list[Dataset[Any]]:
    """Read tables, each given with its kind. One error lists the problems of them all."""
    requests = [Request(kind, options, shared=len(sources) > 1) for kind, _ in sources]
    datasets, problems = [], []
    for request, (kind, source) in zip(requests, sources, strict=True):
        try:
            datasets.append(read(source, request))
        except InputError as error:
            problems += str(error).replace("DataFrame", f"DataFrame of {kind}").splitlines()
    if problems:
        raise refusal(problems)
    if datasets:
        check_applied(requests, [dataset.name for dataset in datasets])
    return datasets


def _group_keys(datasets: Sequence[Dataset[Any]]) -> dict[str, str]:
    """A key for each group's name. Accents count where a table keeps two such names apart."""
    alike = defaultdict(list)
    for index, dataset in enumerate(datasets):
        for name in dataset.groups:
            alike[value_key(name)].append((index, name))
    keys: dict[str, str] = {}
    for key, found in alike.items():
        apart = any(
            table == other_table or accents_conflict(accented_key(name), accented_key(other))
            for (table, name), (other_table, other) in combinations(found, 2)
        )
        keys |= {name: accented_key(name) if apart else key for _, name in found}
    return keys


def _aligned(datasets: Sequence[Dataset[Any]]) -> list[Dataset[Any]]:
    keys, spellings = _group_keys(datasets), defaultdict(list)
    for name, key in keys.items():
        spellings[key].append(name)
    names = {key: best_spelling(spellings[key]) for key in sorted(spellings)}
    aligned = []
    for dataset in datasets:
        groups = {names[keys[name]]: survey for name, survey in dataset.groups.items()}
        notes = dataset.notes + tuple(
            f"The group {quote(name)} was matched with {quote(names[keys[name]])} of another table."
            for name in dataset.groups
            if name != names[keys[name]]
        )
        warnings = dataset.warnings
        if absent := [name for name in names.values() if name not in groups]:
            warnings += (
                f"This table has no rows for {quoted(absent)}, which another table has. "
                "If a name is spelt in two ways, make them the same.",
            )
        aligned.append(replace(dataset, groups=groups, notes=notes, warnings=warnings))
    return aligned


def align_groups(datasets: Mapping[str, Dataset[Any]]) -> dict[str, Dataset[Any]]:
    """Give names that differ in accent, case or hyphen one spelling. Warn of absent groups."""
    return dict(zip(datasets, _aligned(list(datasets.values())), strict=True))


def read_together(
    sources: Mapping[str, Source],
    options: ReadOptions = DEFAULTS,
    read: Callable[[Source, Request], Dataset[Any]] = read_one,
) -> dict[str, Dataset[Any]]:
    """Read one table of each kind, such as ``{"serology": path, "cases": path}``.

    ``--column``, ``--where``, ``--pool``, ``--sheet`` and the design apply to each table that has
    the column or sheet, and must apply to one. Every table needs the column of ``--by``.
    """
    return align_groups(
        dict(zip(sources, read_each(list(sources.items()), options, read), strict=True))
    )


def read_surveys(
    sources: Sequence[Source], options: ReadOptions = DEFAULTS
) -> list[Dataset[Trivariate]]:
    """Read trivariate tables, with the options shared as in ``read_together``."""
    return _aligned(read_each([("trivariate", source) for source in sources], options))


def join_surveys(datasets: Sequence[Dataset[Trivariate]]) -> dict[str, Trivariate]:
    """One survey for each group of ``read_surveys``. A year may come from only one table."""
    parts = defaultdict(list)
    for dataset in datasets:
        for name, survey in dataset.groups.items():
            parts[name].append(survey)
    joined = {}
    for name, surveys in parts.items():
        years = np.concatenate([np.unique(survey.survey_year) for survey in surveys])
        if twice := [year for year in np.unique(years) if (years == year).sum() > 1]:
            raise InputError(
                f"{' and '.join(dataset.name for dataset in datasets)} both have the survey_year "
                f"{listing(twice)}. Give surveys of different years, or put the rows of one "
                "survey in one file."
            )
        year = np.concatenate([survey.survey_year for survey in surveys])
        cohort = np.concatenate([survey.birth_cohort for survey in surveys])
        counts = np.concatenate([survey.counts for survey in surveys])
        order = np.lexsort((cohort, year))
        designs = [survey.design for survey in surveys if survey.design]
        rows = [len(survey.counts) for survey in surveys]
        design = join_designs(designs, rows).take(order) if designs else None
        joined[name] = Trivariate(year[order], cohort[order], counts[order], design)
    return joined
