"""Decide which column plays each role."""

import math
import re
from collections.abc import Mapping

import numpy as np

from analysis.antigens import ANTIGENS
from analysis.inputs.layout.contents import holds_no_results, is_serological, result_columns
from analysis.inputs.layout.design import assign_design, design_columns
from analysis.inputs.layout.roles import (
    AGE_FORMS,
    KINDS,
    RESULTS,
    SHARES,
    STATE_ROLES,
    TIMES,
    diseases_in,
    header_key,
    is_igm,
    roles_of,
)
from analysis.inputs.names import fold
from analysis.inputs.parsing.numbers import is_number, plain_number
from analysis.inputs.parsing.units import AGE_WORD, unit_of
from analysis.inputs.problems import listing, quote
from analysis.inputs.table import Table

# For serology and vaccination: the count of yes, the count of no, and one person's answer.
ANSWERS = {
    "serology": ("n_seropositive", "n_seronegative", "status"),
    "vaccination": ("n_vaccinated", "n_unvaccinated", "vaccinated"),
}

NUMBERING = re.compile("n|(n|no|num)?cas")  # these also head the row numbers of a line list
_ONSET = re.compile("onset|eruption|debut|inicio")

Candidates = dict[str, list[int]]


def numbers_rows(table: Table, column: int) -> bool:
    """Whether the column is a running number, in any order, or with gaps but rising."""
    values = table.cells(column).map(plain_number, float)
    values = values[~np.isnan(values)]
    consecutive = len(values) >= 5 and (np.diff(np.sort(values)) == 1).all()
    return bool(consecutive or (len(values) >= 20 and (np.diff(values) > 0).all()))


def stated_columns(table: Table, named: Mapping[str, tuple[str, str]]) -> Candidates:
    """The columns of ``--column``. An empty name says that the table has no such column."""
    request, stated = table.request, Candidates()
    for role, (typed, header) in named.items():
        # Positions are for the file that has no header, not for the others of the command.
        general = request.shared and ":" not in typed
        if general and header.isdecimal() and header not in table.headers and any(table.headers):
            continue
        column = table.find(header) if header else None
        if column is not None or not header:
            stated[role] = [] if column is None else [column]
            request.applied.add(f"--column {typed}={header}")
        elif not general:
            table.lack(f"the column {quote(header)} of --column {typed}", "Check its spelling.")
    return stated


def _holds_units(table: Table, column: int) -> bool:
    """Whether a column of any name says "years" or "months" in each row."""
    words = [fold(label).removesuffix("(s)") for label in table.categories(column)]
    units = set(map(unit_of, words))
    if not words or any(map(math.isnan, units)) or units == {1}:
        return False
    return 1 in units or max(map(len, words)) > 1  # a lone M is a sex


def _ends_in_letter(table: Table, column: int) -> bool:
    return bool(re.fullmatch(f"({AGE_WORD})[amy]", header_key(table.headers[column])))


def _year_role(found: Candidates) -> str:
    return "sample_date" if found["sample_date"] and not found["survey_year"] else "survey_year"


def _time_roles(table: Table, found: Candidates, stated: Candidates) -> list[str]:
    """Days, else dates, else weeks. Weeks that start again each year need the year too."""
    if "day" not in stated:
        columns = next(filter(None, map(table.spare, TIMES)), [])
        onsets = [i for i in columns if _ONSET.search(fold(table.headers[i]))]
        found["day"] = onsets or columns
    years = [i for i in table.spare("survey_year") if len(table.categories(i)) > 1]
    if years and len(found["day"]) == 1 and "week" in roles_of(table.headers[found["day"][0]]):
        weeks = table.cells(found["day"][0]).labels
        if not any(plain_number(re.sub(r"\D", "", week)) > 53 for week in weeks):
            found["survey_year"] = years
            return ["day", "survey_year"]
    return ["day"]


def _age_roles(table: Table, found: Candidates, stated: Candidates) -> list[str]:
    by_cohort = table.request.kind == "trivariate"
    forms = [("birth_cohort",), *AGE_FORMS] if by_cohort else [*AGE_FORMS, ("birth_cohort",)]
    asked = [form for form in forms if any(map(stated.get, form))]
    complete = [form for form in forms if (all if "age_min" in form else any)(map(found.get, form))]
    if not (asked or complete) and not any(map(found.get, AGE_FORMS[0])):
        table.lack("a column of ages", "Name it with --column age=NAME.")
        return []
    form = (asked or complete or AGE_FORMS)[0]
    if form == ("birth_date",):
        return [*form] if by_cohort else [*form, "sample_date"]
    if form == ("birth_cohort",) and not by_cohort:
        return [*form, _year_role(found)]
    if "age" in form:
        if found["age"] and not asked and not _ends_in_letter(table, found["age"][0]):
            # Beside "age", "age_m" may be the mother's.
            found["age_months"] = [i for i in found["age_months"] if not _ends_in_letter(table, i)]
        form = tuple(filter(stated.get if asked else found.get, form))
    if not found["age_unit"] and "age_unit" not in stated:
        found["age_unit"] = [column for column in table.spare() if _holds_units(table, column)]
    return [*form, *filter(found.get, ["age_unit"])]


def _titre_columns(table: Table, role: str) -> list[int]:
    """The columns whose header announces IgG titres, of this antigen if the role is one."""
    columns = [i for i in table.spare("titre") if not is_igm(table.headers[i])]
    own = [i for i in columns if diseases_in(table.headers[i]) == {role}]
    return columns if role == "status" else own


def _titre_advice(table: Table, role: str) -> str:
    columns = _titre_columns(table, role)
    if not columns:
        return ""
    return (
        f"Column {table.title(columns[0])} seems to hold titres: give the least that is positive, "
        f"with --cutoff {f'{role}=' * (role != 'status')}NUMBER. Or is there a column of results? "
    )


def _prefer_titres(table: Table, found: Candidates, stated: Candidates) -> None:
    """With ``--cutoff``, the result is in a column of numbers, even beside one of words."""
    for role in found.keys() - stated.keys():
        columns = sorted({*found[role], *_titre_columns(table, role)})
        if columns and table.request.cutoff(role):
            found[role] = [i for i in columns if not _holds_codes(table, i)] or columns


def _answer_roles(table: Table, found: Candidates, stated: Candidates) -> list[str]:
    yes, no, answer = ANSWERS[table.request.kind]
    others = list(filter(found.get, (no, "n_sample", "n_equivocal")))
    if found[answer] and table.request.cutoff(answer):
        return [answer, *filter(found.get, ["n_sample"])]
    if stated.get(SHARES[yes]) or (not found[yes] + found[answer] and found[SHARES[yes]]):
        found[yes] = found[SHARES[yes]]
        return [yes, "n_sample"]
    unnamed = result_columns(table) if answer == "status" and not found[yes] + found[answer] else []
    if answer not in stated:
        found[answer] += [i for i in unnamed if is_serological(table.headers[i])]
    if found[yes] + found[answer] == []:
        igm = any(map(is_igm, table.headers)) and table.request.kind == "serology"
        table.lack(
            f"a column of results ({answer}, or {yes} with n_sample)",
            "IgM shows recent infection, and is never read as immunity. " * igm
            + _titre_advice(table, answer)
            + "".join(
                f"Column {table.title(i)} seems to hold some test's results. " for i in unnamed
            )
            + f"Name it with --column {answer}=NAME, or --column {yes}=NAME for counts.",
        )
        return []
    # A column called "positive" or "vaccinated" holds counts if the table says out of how many.
    if not stated.get(answer) and (found[no] or found["n_sample"]):
        counted = found[yes] or [i for i in found[answer] if not _has_words(table, i)]
        if counted and (answer == "vaccinated" or found[yes]):
            found[yes] = counted
            return [yes, *others]
    if stated.get(yes) or (not found[answer] and not _holds_answers(table, found[yes][0])):
        return [yes, "n_sample"]
    if found[answer] and not found["n_sample"]:
        found["n_sample"] = [i for i in found[yes] if header_key(table.headers[i]) == "counts"]
    found[answer] = found[answer] or found[yes]
    return [answer, *filter(found.get, ["n_sample"])]


def _has_words(table: Table, column: int) -> bool:
    return all(np.isnan(plain_number(label)) for label in table.cells(column).labels)


def _holds_answers(table: Table, column: int) -> bool:
    """Whether a column such as "seropositive" has one person's result in each row."""
    if header_key(table.headers[column]).startswith(("n", "counts", "total")):
        return False
    codes = {plain_number(label) for label in table.cells(column).labels if is_number(label)}
    return codes <= {0, 1, 2, 9} or bool(table.request.options.value)


def _value_roles(table: Table, found: Candidates, stated: Candidates) -> list[str]:
    kind = table.request.kind
    if kind in ANSWERS:
        return _answer_roles(table, found, stated)
    if kind == "trivariate":
        listed = any(found[role] or _titre_columns(table, role) for role in ANTIGENS)
        if any(map(found.get, STATE_ROLES)) or not listed:
            return [*STATE_ROLES]
        return [*ANTIGENS, *filter(found.get, ["n_sample"])]
    return [*filter(found.get, ["cases"])] if kind != "population" else ["population"]


def _needed(table: Table, found: Candidates, stated: Candidates) -> list[str]:
    kind = table.request.kind
    roles = (_time_roles if kind == "incidence" else _age_roles)(table, found, stated)
    if kind == "trivariate" or table.request.by_year:
        roles.append(_year_role(found))
        if table.request.dated and found["sample_date"]:
            roles.append("sample_date")
    return list(dict.fromkeys(roles + _value_roles(table, found, stated)))


def _candidates(table: Table, role: str, taken: list[int]) -> list[int]:
    columns = [i for i in table.spare(role) if i not in taken]
    # "Nombre" is a count in French, and a name in Spanish.
    names = [i for i in columns if header_key(table.headers[i]) == "nombre"]
    columns = [i for i in columns if i not in names or not _has_words(table, i)]
    if role == "status":  # a form's own status, beside the test's result
        results = [i for i in columns if not holds_no_results(table, i)]
        beside = results or table.spare("n_seropositive") or result_columns(table)
        columns = results if beside else columns
    numbering = [i for i in columns if NUMBERING.fullmatch(header_key(table.headers[i]))]
    return [i for i in columns if i not in numbering or not numbers_rows(table, i)]


def _likeliest(table: Table, role: str, columns: list[int]) -> list[int]:
    if role in RESULTS:
        # Prefer a column of codes to one of titres. Two columns of codes are left to the user.
        return [i for i in columns if _holds_codes(table, i)] or columns
    exact = [i for i in columns if header_key(table.headers[i]) == header_key(role)]
    plain = [i for i in columns if not {"cases", "population"} <= roles_of(table.headers[i])]
    return exact or plain or columns


def _holds_codes(table: Table, column: int) -> bool:
    labels = table.categories(column)
    return bool(labels) and all(plain_number(x) in range(10) for x in labels if is_number(x))


def _choose(table: Table, role: str, columns: list[int]) -> None:
    columns = _likeliest(table, role, columns) if len(columns) > 1 else columns
    if len(columns) == 1:
        table.roles[role] = columns[0]
    elif columns:
        names = listing(f"{table.title(i)} (column {i + 1})" for i in columns)
        table.fail(f"{names} could each be {role}. Choose one with --column {role}=NAME.")
    else:
        signs = role.translate(str.maketrans("pn", "+-")) + " or " if role in STATE_ROLES else ""
        remedy = f"{_titre_advice(table, role)}Add it, or name it with --column {role}=NAME."
        table.lack(f"the column {signs}{role}", remedy)


def assign_roles(table: Table) -> None:
    """Fill ``table.roles`` with the columns to read, and no others."""
    stated, design = stated_columns(table, table.request.columns()), design_columns(table)
    taken = [column for role, columns in stated.items() if role != "by" for column in columns]
    taken += [design["weight"]] if "weight" in design else []
    found = {
        role: stated[role] if role in stated else _candidates(table, role, taken)
        for role in KINDS[table.request.kind]
    }
    _prefer_titres(table, found, stated)
    for role in _needed(table, found, stated):
        _choose(table, role, found[role])
    for column in {*table.roles.values()}:
        roles = [role for role in table.roles if table.roles[role] == column]
        if len(roles) > 1:
            table.fail(f"column {table.title(column)} is given as {' and '.join(roles)}. Keep one.")
        if is_igm(table.headers[column]) and table.request.kind in ("serology", "trivariate"):
            table.fail(
                f"column {table.title(column)} holds IgM, which shows recent infection and not "
                "immunity. Give the IgG result."
            )
    if by := table.request.options.by:
        column_by = stated["by"][0] if stated.get("by") else table.find(by)
        if column_by is None:
            table.lack(
                f"the column {quote(by)} of --by",
                f"Each table needs its rows by group. If the column has another name here, add "
                f"--column {by}=NAME.",
            )
        else:
            table.roles["by"] = column_by
    assign_design(table, design)
    read = (
        f"{table.title(role)} as {'the group' if role == 'by' else role}" for role in table.roles
    )
    table.notes.append(f"Columns read: {', '.join(read)}.")
