"""What a column holds, judged from its cells and not from its header."""

import re

from analysis.inputs.layout.roles import header_key, is_igm, roles_of
from analysis.inputs.names import fold
from analysis.inputs.parsing.numbers import is_missing
from analysis.inputs.parsing.results import Outcome, names_results, parse_results
from analysis.inputs.table import Table

_OF_TESTS = re.compile(r"^[+-]$|reac|reage|detect|i[mn]?mun|susce|prote")  # unlike yes and no
_SEROLOGICAL = re.compile("igg|s[eo]ro(?!typ|group)|antibod|anticorp|anticuerp|elisa|immunity")


def holds_no_results(table: Table, column: int) -> bool:
    """Whether a column is empty, or has only words that are no result, as a form's status has."""
    if table.request.options.value:
        return False
    labels = table.categories(column)
    if not labels:
        return all(map(is_missing, table.cells(column).labels))
    outcomes = parse_results(labels, {}, of_vaccination=False)
    return all(
        outcome is Outcome.UNKNOWN and not re.search(r"\d|pos|neg|imm", label.lower())
        for label, outcome in zip(labels, outcomes, strict=True)
    )


def result_columns(table: Table) -> list[int]:
    """The unread columns that seem to hold a test's results, under any header. IgM is not one."""
    found = []
    for column in table.spare():
        header, labels = table.headers[column], table.categories(column)
        outcomes = parse_results(labels, {}, of_vaccination=False)
        coded = is_serological(header) and Outcome.POSITIVE in outcomes and len(labels) <= 5
        words = [
            x for label, x in zip(labels, outcomes, strict=True) if _OF_TESTS.search(fold(label))
        ]
        worded = {Outcome.POSITIVE, Outcome.NEGATIVE} <= {*words}
        if not is_igm(header) and (coded or names_results(labels) or worded):
            found.append(column)
    return found


def is_serological(header: str) -> bool:
    return bool(_SEROLOGICAL.search(header_key(header)))


def telling_headers(table: Table) -> list[str]:
    """The headers that say what kind of table this is, corrected by what their columns hold."""
    named = table.request.options.column.values()
    headers = [
        header
        for column, header in enumerate(table.headers)
        if header not in named
        and not (
            "status" in roles_of(header) and len(table.rows) and holds_no_results(table, column)
        )
    ]
    known = frozenset().union(*map(roles_of, headers))
    vaccination = known & {"vaccinated", "n_vaccinated"}
    results = [
        i for i in result_columns(table) if is_serological(table.headers[i]) or not vaccination
    ]
    return headers + ["status"] * bool(results)
