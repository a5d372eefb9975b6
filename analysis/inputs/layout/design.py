"""The columns of a survey's design: those that the options name, and those that look like one."""

from analysis.inputs.layout.roles import DESIGN_ROLES, RESULT_KINDS, roles_of
from analysis.inputs.problems import listing, quote
from analysis.inputs.table import Table

# What a column may hold, and what follows if it does and is not used.
_UNUSED = {
    "weight": ("survey weights", "Every person counts the same, so estimates may be biased."),
    "cluster": ("the survey's clusters", "The intervals may then be too narrow."),
    "stratum": ("the survey's strata", "The intervals may then be wrong."),
}


def design_columns(table: Table) -> dict[str, int]:
    """The columns that ``--weight``, ``--cluster`` and ``--stratum`` name in this table.

    Beside another kind of table, this one may lack them all, since it may be another survey.
    """
    request = table.request
    named = request.design() if request.kind in RESULT_KINDS else {}
    found = {role: table.find(header) for role, (_, header) in named.items()}
    columns = {role: column for role, column in found.items() if column is not None}
    request.applied.update(f"--{role} {named[role][0]}" for role in columns)
    absent = {role: pair for role, pair in named.items() if role not in columns}
    general = all(typed == header for typed, header in absent.values())
    if absent and not columns and general and request.shared and request.kind != "trivariate":
        options = listing(f"--{role} {header}" for role, (_, header) in absent.items())
        role, (_, header) = next(iter(absent.items()))
        other = "vaccination" if request.kind == "serology" else "serology"
        table.warnings.append(
            f"This table has no column for {options}, so it is taken as a simple random sample. "
            f"If that is right, name the other table, as in --{role} {other}:{header}."
        )
        return {}
    for role, (_, header) in absent.items():
        place = f" in row {table.header_row + 1}" * (table.header_row >= 0)
        table.lack(
            f"the column {quote(header)} of --{role}",
            f"Check its spelling against the header{place}.",
        )
    return columns


def assign_design(table: Table, columns: dict[str, int]) -> None:
    """Give the design's columns their roles. Strata and clusters may also be groups or years."""
    for role, column in columns.items():
        free = () if role == "weight" else ("by", "survey_year", "age", "age_group", "birth_cohort")
        if clash := [x for x, its in table.roles.items() if its == column and x not in free]:
            table.fail(
                f"column {table.title(column)} is given as {clash[0]} and as --{role}. Keep one."
            )
        table.roles[role] = column
    if "weight" in columns and "n_sample" in roles_of(table.headers[columns["weight"]]):
        table.warnings.append(
            f"Column {table.title('weight')} was read as sampling weights, which do not add to the "
            f"sample size. If it counts people, use --column n_sample={table.flag('weight')}."
        )


def warn_of_unused_design(table: Table) -> None:
    """A design is never assumed, since a column called "weight" may be in kilograms."""
    if table.request.kind not in RESULT_KINDS:
        for column in table.spare("weight"):
            table.warnings.append(
                f"The column {table.title(column)} may hold weights, and is not used. "
                "To use them, give this table as weighted totals."
            )
        return
    for role in DESIGN_ROLES:
        columns = [i for i in table.spare(role) if len(table.cells(i).labels) > 1]
        if role == "cluster" and len(table.rows) > 20 and "n_sample" not in table.roles:
            # With one person a household, there is no clustering.
            columns = [i for i in columns if len(table.cells(i).labels) < len(table.rows)]
        if role in table.roles or not columns:
            continue
        holds, consequence = _UNUSED[role]
        titles, several = listing(map(table.title, columns)), len(columns) > 1
        table.warnings.append(
            f"The {'columns' if several else 'column'} {titles} may hold {holds}, and "
            f"{'are' if several else 'is'} not used. {consequence} "
            f"To use {'one' if several else 'it'}, add --{role} "
            f"{'COLUMN' if several else table.flag(columns[0])}."
        )
