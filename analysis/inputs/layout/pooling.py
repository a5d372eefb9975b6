"""The refusal to add up rows that may not belong together."""

import re

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.layout.repeats import check_repeated_people, columns_repeating_ages, is_sex
from analysis.inputs.layout.roles import ANCHORS, diseases_in, header_key, is_igm, roles_of
from analysis.inputs.layout.spellings import spelling_keys
from analysis.inputs.names import fold
from analysis.inputs.parsing.dates import parse_date, sampled_over_years, year_of_period
from analysis.inputs.parsing.numbers import is_missing, is_number
from analysis.inputs.parsing.results import names_results
from analysis.inputs.problems import listing, quote, quoted
from analysis.inputs.table import Table

_CLASSES = re.compile(
    r"confirm|discard|ecarte|descart|suspect|sospech|suspeit|probable|provavel|compatib|compativ"
    r"|rejete|rejected|ruled out|not a case|epi.?link|nexo"
)
_CLASSIFICATION = re.compile("[ck]las+[iy]fi")
_PLACES = re.compile("distri[ct]|provinc|region|zone|country|county|depart[ae]?ment|territo")
_OTHER_YEARS = re.compile("birth|born|naiss|nas?cim|coh?ort|yob|vac+[iu]n|vacc|dos[ei]")
_ADDITIVE = re.compile("(epi)?(week|semaine|semana|month|mois|mes|quarter|trimestre)")
FEW_VALUES = 6  # in a column that may classify people


def _mixed_values(table: Table, column: int, group: Array, blank_counts: bool) -> list[str]:
    """The column's values, if some group has more than one."""
    cells = table.cells(column)
    spelt = zip(spelling_keys(table, column), cells.labels, strict=True)
    keys = [None if is_missing(label) and not blank_counts else key for key, label in spelt]
    codes = pd.factorize(np.array(keys, object))[0][cells.codes]
    pairs = pd.DataFrame({"group": group, "value": codes})[(codes >= 0) & (group >= 0)]
    if not pairs.drop_duplicates()["group"].duplicated().any():
        return []
    return sorted({key: x for key, x in zip(keys, cells.labels, strict=True) if key}.values())


def _pooled_on_purpose(table: Table) -> set[int]:
    request, pooled = table.request, set()
    for header in request.options.pool:
        if (column := table.find(header)) is not None:
            request.applied.add(f"--pool {header}")
            pooled.add(column)
        elif not request.shared:
            table.lack(f"the column {quote(header)} of --pool", "Check its spelling.")
    return pooled


def _classifies(table: Table, column: int) -> bool:
    """Whether the column says which rows are true cases."""
    header = table.headers[column]
    if table.request.kind not in ("cases", "incidence"):
        return False
    if roles_of(header) & {"classification", "status"} or is_igm(header):
        return True
    labels = table.categories(column)
    if (labels and _CLASSIFICATION.search(fold(header))) or names_results(labels):
        return True
    if header_key(header) in ("case", "iscase") and len(labels) == 2 < len(table.rows):
        return True
    return 2 * sum(bool(_CLASSES.search(fold(label))) for label in labels) > len(labels)


def _spans_years(table: Table, column: int) -> bool:
    """Whether the column holds periods, such as 201901 or "March 2019", of more than one year."""
    has_years = table.request.by_year or table.request.kind in ("trivariate", "incidence")
    if has_years or _OTHER_YEARS.search(fold(table.headers[column])):
        return False
    labels = table.cells(column).labels if table.counted else table.categories(column)
    if table.counted and not is_number(labels[0]) and sampled_over_years(labels):
        return True
    years = set()
    for label in labels:
        if not is_missing(label):
            years.add(year_of_period(label))
        if None in years:
            return False
    return len(years) > 1


def _may_divide(table: Table, column: int) -> bool:
    """Whether a column with an unknown header looks like one of places, years or diseases."""
    labels = table.categories(column)
    return (
        bool(_PLACES.search(fold(table.headers[column])))
        or (bool(labels) and _spans_years(table, column))
        or len(set().union(*map(diseases_in, labels))) > 1
    )


def _warn_of_unknown_language(table: Table, settled: set[int]) -> None:
    """Where even the header of the ages is unknown, no other header can have been understood."""
    header = table.headers[table.roles[table.anchor]]
    if (
        table.counted
        or not header
        or roles_of(header).intersection(ANCHORS)
        or table.anchor == "day"
    ):
        return
    unknown = [
        f"{table.title(column)} ({quoted(sorted(labels))})"
        for column in table.spare()
        if column not in settled
        and not roles_of(table.headers[column])
        and 2 <= len(labels := table.categories(column)) <= min(FEW_VALUES, len(table.rows) / 3)
        and not (is_sex(table, column) or all(map(is_number, labels)))
    ]
    if unknown:
        table.warnings.append(
            f"Rows were pooled over columns whose meaning is not known: {listing(unknown)}. If one "
            "marks rows that do not belong, such as discarded cases, use --where. If not, --pool."
        )


def check_pooling(table: Table, group: Array, selected: set[int]) -> None:
    """Stop at a year, group or classification column with several values inside one group."""
    request, spare = table.request, table.spare()
    agreed = selected | (pooled := _pooled_on_purpose(table))
    classifying = [column for column in spare if _classifies(table, column)]
    repeating = columns_repeating_ages(table, group) if table.counted else []
    dated = table.anchor == "day" and any(parse_date(x, True) for x in table.cells("day").labels)
    strict = table.spare(
        "group", *["survey_year"] * (not dated), *["assay"] * (request.kind == "serology")
    )
    strict += classifying + [column for column in repeating if _spans_years(table, column)]
    if "survey_year" in table.roles and table.anchor == "birth_cohort" and not request.by_year:
        strict += [table.roles["survey_year"]] * (request.kind != "trivariate")
    doubtful = [column for column in spare if _may_divide(table, column)]
    doubtful += [x for x in repeating if not _ADDITIVE.fullmatch(header_key(table.headers[x]))]
    judged = {*strict, *doubtful, *table.spare("place"), *agreed.intersection(spare)}
    for column in sorted(judged):
        values = _mixed_values(table, column, group, column in classifying)
        if not values:
            continue
        found = f"column {table.title(column)} has several values ({quoted(values, 12)})"
        name = table.flag(column)
        remedy = (
            f"Fit each with --by {name}, keep some with --where {name}=VALUE, "
            f"or add them together with --pool {name}."
        )
        if column in classifying and all(map(is_number, values)):
            remedy += f" If it holds counts, add --column cases={name}."
        if column in agreed or column not in strict + doubtful:
            table.notes.append(f"The {found}, which were pooled.")
        elif request.checking or column not in strict:
            table.warnings.append(f"The {found}, which were pooled. {remedy}")
        else:
            table.fail(f"{found}. {remedy}")
    if not table.counted:
        check_repeated_people(table, group, pooled | selected)
    _warn_of_unknown_language(table, judged)
