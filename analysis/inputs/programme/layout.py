"""Find the header of a programme's table, and the column that plays each role.

These tables are laid out by year or date, where a survey's are laid out by age.
"""

import re
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analysis.errors import InputError
from analysis.inputs.files.sources import Source, name_of, read_grid
from analysis.inputs.layout.columns import stated_columns
from analysis.inputs.layout.header import Rows, choose_part
from analysis.inputs.layout.margins import check_lengths, drop_margins
from analysis.inputs.layout.request import Request
from analysis.inputs.layout.roles import KINDS, header_key, roles_of
from analysis.inputs.layout.row_names import align_row_names
from analysis.inputs.names import fold
from analysis.inputs.problems import listing, quote, quoted
from analysis.inputs.table import Table

ROLES = {kind: KINDS[kind] for kind in ("routine", "campaigns", "plan")}
ROLES["incidence"] = ("year", "cases")
EXAMPLES = {
    "routine": "year,mcv1,mcv2",
    "campaigns": "date,ages,coverage",
    "plan": "plan,date,ages,coverage",
    "incidence": "year,cases",
}

# Patterns match a whole header, as header_key leaves it.
_COVERAGE = "(coverage|couverture(vaccinale)?|cobertura|cv)"
_PERCENT = "((in|en)?(pct|percent))?"
_VACCINE = "(mcv|mr|mmr|var|rr|ror|srp|measles|rougeole)(dose)?"
_CAMPAIGN = "(campaign|sia|campagne|campana|campanha)"
_PATTERNS = {
    "year": "(calendar)?(year|yr)|annee|ano|anio|period",
    "date": f"({_CAMPAIGN}|start|planned)*(date|month)|start|debut|fecha|data"
    f"|date(de)?(debut|(la)?{_CAMPAIGN})",
    "mcv1": f"{_COVERAGE}?({_VACCINE}1|mcv|dose1|firstdose){_COVERAGE}?{_PERCENT}",
    "mcv2": f"{_COVERAGE}?({_VACCINE}2|dose2|seconddose){_COVERAGE}?{_PERCENT}",
    "antigen": "antigene?|antigeno|vaccine?|vacuna|vacina|dose|interventions?",
    "coverage": f"({_CAMPAIGN}|admin(istrative)?|reported|expected|planned|target)?{_COVERAGE}"
    f"(administrative|prevue)?{_PERCENT}|(pct|percent)reached|wuenic",
    "survey_coverage": f"(survey({_COVERAGE}|results?)|{_COVERAGE}(by|par)?(survey|enquete))"
    + _PERCENT,
    "age_group": "target(ed)?age(s|groups?|range)?|ages?cibles?|edad(es)?|idades?",
    "plan": "(plan|scenario|option|strategy|strategie)(name)?",
}
# The roles of a survey's columns whose headers serve here too.
_BORROWED = {
    "age_group": {"age", "age_months", "age_group"},
    "age_min": {"age_min"},
    "age_max": {"age_max"},
    "cases": {"cases"},
}
_UNIT = re.compile(
    r"[(\[]?(|-|%|n|count|number|share|percent|units?|text|date|years?|y{4}\S*)[)\]]?"
)
_YEAR = re.compile(r"[xX]?((?:19|20)\d\d)(?:\.0)?")  # R writes the header 2019 as X2019


@dataclass(eq=False)
class DatedTable(Table):
    """With a column for each year, those columns have their years as their roles."""

    @property
    def anchor(self) -> str:
        return next(iter(self.roles))

    @property
    def year_columns(self) -> list[str]:
        return [role for role in self.roles if role.isdecimal()]


def _announces(header: str, role: str) -> bool:
    by_pattern = role in _PATTERNS and re.fullmatch(_PATTERNS[role], header_key(header[:100]))
    return bool(by_pattern or roles_of(header) & _BORROWED.get(role, set()))


def _years_in(headers: list[str]) -> dict[str, int]:
    """The columns of a table with one for each year. Two years in a row may well be data."""
    years = {found[1]: i for i, header in enumerate(headers) if (found := _YEAR.fullmatch(header))}
    return years if len(years) > 2 and max(map(int, years)) - min(map(int, years)) < 80 else {}


def kind_of(headers: list[str]) -> str | None:
    """The kind of programme table that has these headers, if they are plainly of one."""
    found = {role for role in (*_PATTERNS, *_BORROWED) if any(_announces(x, role) for x in headers)}
    of_surveys = frozenset().union(*map(roles_of, headers))
    if of_surveys & {"day", "birth_date", "birth_cohort", "n_seronegative"}:
        return None
    if found & {"age_group", "age_min"}:
        planned = any(
            re.match(f"ages$|targetage|start|{_CAMPAIGN}", header_key(x)) for x in headers
        )
        counted = of_surveys & {"n_sample", "n_seropositive", "n_vaccinated", "cases"}
        if counted or not found & {"date", "year"}:
            return None
        if "plan" in found:
            return "plan"
        covered = found & {"coverage", "survey_coverage"}
        return "campaigns" if covered or (planned and "status" not in of_surveys) else None
    if _years_in(headers):
        return "routine" if "antigen" in found else "incidence"
    if "year" in found and found & {"mcv1", "coverage"}:
        return "routine"
    return "incidence" if {"year", "cases"} <= found else None


def _stated(request: Request) -> dict[str, tuple[str, str]]:
    """``--column`` by role, for the roles of this table and for the column of ``--by``."""
    by, chosen = header_key(request.options.by or ""), {}
    for name, (typed, header) in request.mine(request.options.column).items():
        role = next((x for x in ROLES[request.kind] if x == name or _announces(name, x)), None)
        if role := "by" if by and header_key(name) == by else role:
            chosen[role] = typed, header
        elif not request.shared or ":" in typed:
            raise InputError(
                f"--column has the role {quote(name)}. The roles in a {request.kind} table are "
                f"{', '.join(ROLES[request.kind])}."
            )
    return chosen


def _header_row(rows: Rows, request: Request) -> int | None:
    """The first row to name two of the table's columns; else the first to name one."""
    stated = {header_key(header) for _, header in _stated(request).values() if header}
    roles = ROLES[request.kind]
    if request.checking:
        roles = tuple({role for each in ROLES.values() for role in each})

    def named(row: list[str]) -> int:
        known = [x for x in row if header_key(x) in stated or any(_announces(x, r) for r in roles)]
        return len(known) + len(_years_in(row))

    counts = [named(row) if sum(map(bool, row)) > 1 else 0 for row in rows]
    return next((i for least in (2, 1) for i, count in enumerate(counts) if count >= least), None)


def open_dated(source: Source, request: Request) -> DatedTable:
    """The rows under the header that are not blank. No column has a role yet."""
    name = name_of(source)
    find = partial(_header_row, request=request)
    choose = partial(choose_part, name, request, find_header=_header_row, kind_of=kind_of)
    grid, sha256 = read_grid(source, find, choose, request.options.encoding)
    head = grid.head()
    if (header := find(head)) is None:
        fullest = max(([cell for cell in row if cell] for row in head[:10]), key=len, default=[])
        seen = f"The header seems to be {quoted(fullest, 20)}." if fullest else "It is empty."
        raise InputError(
            f"{name} has no header of a {request.kind} table, such as {EXAMPLES[request.kind]}. "
            f"{seen} Rename the columns, or name them with --column ROLE=NAME."
        )
    filled = np.flatnonzero(grid.filled())
    table = DatedTable(name, sha256, grid, request, head[header], filled[filled > header], header)
    table.note_opening(header)
    align_row_names(table)
    return table


def _columns(table: DatedTable) -> dict[str, list[int]]:
    """The columns that could play each role. ``--column`` settles a role, and takes its column."""
    request = table.request
    stated = stated_columns(table, _stated(request))
    free = [i for i in table.spare() if [i] not in stated.values()]
    found = {x: [i for i in free if _announces(table.headers[i], x)] for x in ROLES[request.kind]}
    for role, columns in found.items():
        found[role] = [i for i in columns if header_key(table.headers[i]) == role] or columns
    return found | stated


def _needed(table: DatedTable, found: dict[str, list[int]]) -> list[str]:
    def optional(*roles: str) -> list[str]:
        return [role for role in roles if found[role]]

    kind = table.request.kind
    if kind in ("campaigns", "plan"):
        ages = ["age_min", "age_max"] if optional("age_min", "age_max") else ["age_group"]
        when = optional("date", "year") or ["date"]
        extra = optional("coverage", "survey_coverage", "antigen")
        return [*when, *["plan"] * (kind == "plan"), *ages, *extra]
    if not found["year"] and (years := _years_in(table.headers)):
        found |= {year: [column] for year, column in years.items()}
        return [*years, *["antigen"] * (kind == "routine")]
    if kind == "incidence":
        return ["year", "cases"]
    if found["coverage"] and not found["mcv1"]:
        return ["year", "coverage", *optional("antigen")]
    return ["year", "mcv1", *optional("mcv2")]


def _drop_units_and_totals(table: DatedTable) -> None:
    """Neither kind of row has a year or a date, so neither can be mistaken for data."""
    first = table.grid.row(table.rows[0]) if len(table.rows) > 1 else []
    if (
        first
        and not re.search(r"\d", "".join(first))
        and all(map(_UNIT.fullmatch, map(fold, first)))
    ):
        table.skip(table.rows == table.rows[0], "units")
    totals = table.cells(0).map(lambda text: fold(text) == "total")
    table.skip(
        totals & table.cells(table.anchor).map(lambda text: fold(text) in ("", "total")), "totals"
    )


def lay_out(table: DatedTable) -> None:
    """Give the columns their roles, and leave only rows of data."""
    found, options = _columns(table), table.request.options
    for role in _needed(table, found):
        if len(columns := found[role]) == 1:
            table.roles[role] = columns[0]
        elif columns:
            names = listing(f"{table.title(i)} (column {i + 1})" for i in columns)
            table.fail(f"{names} could each be {role}. Choose one with --column {role}=NAME.")
        else:
            remedy = f"Add it, or name it with --column {table.request.kind}:{role}=NAME."
            table.lack(f"the column {role}", remedy)
    table.raise_problems()
    by = table.find(options.by) if options.by else None
    by = found["by"][0] if found.get("by") else by
    if by is not None and by not in table.roles.values():
        table.roles["by"] = by
    elif options.by:
        table.request = replace(table.request, options=replace(options, by=None))
        table.notes.append(f"With no column {quote(options.by)}, it applies to every group.")
    read = [
        f"{table.title(role)} as {'the group' if role == 'by' else role}"
        for role in table.roles
        if role not in table.year_columns
    ]
    read += [f"{len(table.year_columns)} columns of years"] * bool(table.year_columns)
    table.notes.append(f"Columns read: {', '.join(read)}.")
    _drop_units_and_totals(table)
    drop_margins(table)
    check_lengths(table, table.grid.lengths[table.header_row])
    if not len(table.rows):
        table.fail("there are no rows under the header. Check that this is the right file.")
    table.raise_problems()
