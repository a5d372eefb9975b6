"""``--where``, and the refusal to pool rows that may not belong together."""

import re

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.cells.age_labels import parse_age
from analysis.inputs.cells.numbers import is_missing, is_number
from analysis.inputs.cells.results import names_results
from analysis.inputs.layout.roles import COUNTS, diseases_in, header_key, is_igm, roles_of
from analysis.inputs.names import fold, group_key
from analysis.inputs.problems import quote, quoted, row_list
from analysis.inputs.table import Table

_CLASSES = re.compile(r"confirm|discard|ecarte|suspect|probable|compatible|rejete|epi.?link")
_PLACES = re.compile("district|provinc|region|zone|country|county|departe?ment|territo")
_YEAR = re.compile(r"(19|20)\d\d([-/](19|20)?\d\d|[.,]0)?")
_OTHER_YEARS = re.compile("birth|born|naiss|cohort|yob|vacc|dose")
_SEX = ("sex", "sexe", "gender", "genre")
_ADDITIVE = re.compile("(epi)?(week|semaine|month|mois|quarter|trimestre)|(comment|note|remar).*")


def value_key(text: str) -> str:
    """Equal for two spellings of one value: 2004 and 2004.0, or Kasaï and KASAI."""
    whole = re.fullmatch(r"0*(-?\d+)(?:[.,]0+)?", text.strip())
    return whole[1] if whole else group_key(text)


def apply_where(table: Table) -> set[int]:
    """Keep the rows asked for. Return the columns that were used."""
    request, used = table.request, set()
    wanted = np.ones(len(table.rows), bool)
    for header, (typed, values) in request.mine(request.options.where).items():
        column = table.roles["by"] if header == request.options.by else table.find(header)
        if column is None:
            if request.shared and typed == header:
                said = table.warnings if "group" in roles_of(header) else table.notes
                said.append(f"--where {header} does not apply: this table has no such column.")
            else:
                table.lack(f"the column {quote(header)} of --where", "Check its spelling.")
            continue
        request.applied.add(f"--where {typed}")
        used.add(column)
        cells = table.cells(column)
        keys = [value_key(label) for label in cells.labels]
        if absent := [value for value in values if value_key(value) not in keys]:
            text = f"no row has {quoted(absent)} in column {table.title(column)}"
            if len(absent) < len(values):
                table.warnings.append(f"In --where, {text}.")
            else:
                table.fail(f"{text}. Give --where one of {quoted(sorted(cells.labels))}.")
        if "" in cells.labels and "" not in values and "classification" not in roles_of(header):
            aged = table.cells(table.anchor).map(lambda text: bool(parse_age(text)))
            if len(empty := table.rows[cells.map(lambda text: not text) & aged] + 1):
                table.warnings.append(
                    f"Column {table.title(column)} is empty in {row_list(empty)}, which --where "
                    'left out. If an empty cell means "as above", fill it in.'
                )
        wanted &= np.isin(keys, [value_key(value) for value in values])[cells.codes]
    table.left_out["rows not selected by --where"] += int((~wanted).sum())
    table.keep(wanted)
    return used


def _mixed_values(table: Table, column: int, group: Array, blank_counts: bool) -> list[str]:
    """The column's values, if some group has more than one."""
    cells = table.cells(column)
    keys = [None if is_missing(x) and not blank_counts else value_key(x) for x in cells.labels]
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
    if header_key(header) in ("case", "iscase") and len(labels) == 2 < len(table.rows):
        return True
    return 2 * sum(bool(_CLASSES.search(fold(label))) for label in labels) > len(labels)


def _may_divide(table: Table, column: int) -> bool:
    """Whether a column with an unknown header looks like one of places, years or diseases."""
    header, labels = fold(table.headers[column]), table.categories(column)
    has_years = table.request.by_year or table.request.kind == "trivariate"
    is_years = bool(labels) and all(map(_YEAR.fullmatch, labels))
    return (
        bool(_PLACES.search(header))
        or (is_years and not has_years and not _OTHER_YEARS.search(header))
        or len(set().union(*map(diseases_in, labels))) > 1
        or (table.request.kind == "cases" and names_results(labels))
    )


def _added_across(table: Table, group: Array) -> list[int]:
    """In a table of counts, the columns of words that tell apart the rows of one age.

    Two sexes can be added up. Two doses, or cases and deaths, cannot.
    """
    keys = {role: table.cells(role).codes for role in table.roles if role not in COUNTS}
    keys.pop("by", None)
    cell = pd.DataFrame({"group": group, **keys}).groupby(["group", *keys]).ngroup().to_numpy()
    aged = table.cells(table.anchor).map(bool)
    if not pd.Series(cell[aged]).duplicated().any():
        return []
    found = []
    for column in table.spare():
        labels, header = table.categories(column), header_key(table.headers[column])
        if _ADDITIVE.fullmatch(header) or (header in _SEX and len(labels) <= 2):
            continue
        if len(labels) < 2 or (all(map(is_number, labels)) and "dose" not in header):
            continue
        only_headings = not (table.cells(column).map(bool) & aged).any()
        if only_headings or _mixed_values(table, column, cell, False):
            found.append(column)
    return found


def check_pooling(table: Table, group: Array, selected: set[int], counted: bool) -> None:
    """Stop at a year, group or classification column with several values inside one group."""
    agreed = selected | _pooled_on_purpose(table)
    kind = table.request.kind
    classifying = [column for column in table.spare() if _classifies(table, column)]
    doubtful = [column for column in table.spare() if _may_divide(table, column)]
    doubtful += _added_across(table, group) if counted else []
    strict = table.spare("group", "survey_year", *["assay"] * (kind == "serology")) + classifying
    for column in sorted({*strict, *doubtful, *table.spare("place"), *agreed} & {*table.spare()}):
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
        elif table.request.checking or column not in strict:
            table.warnings.append(f"The {found}, which were pooled. {remedy}")
        else:
            table.fail(f"{found}. {remedy}")
