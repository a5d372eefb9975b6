"""Find the sheet, and the header row under any titles."""

import math
import re
from collections.abc import Callable

from analysis.errors import InputError
from analysis.inputs.layout.request import Request
from analysis.inputs.layout.roles import ANCHORS, KINDS, TIMES, header_key, kind_of, roles_of
from analysis.inputs.names import fold, group_key
from analysis.inputs.parsing.age_labels import parse_age
from analysis.inputs.parsing.numbers import is_number
from analysis.inputs.parsing.units import header_unit
from analysis.inputs.problems import quote, quoted

Rows = list[list[str]]
_ROLES = frozenset().union(*KINDS.values())
NO_HEADER = -1
# What stands under a header and is no data: a dash, "n", or a tag of the HXL standard.
_NO_UNIT = re.compile(r"[-–]?|\(?(n|no\.?|nb|number|nombre|count)\)?|#[a-z]+( ?\+\w+)*")


def named_header(rows: Rows, request: Request) -> int | None:
    """The first row that names the ages and another column; else the longest that names ages."""
    given = {
        header_key(header): role
        for role, (_, header) in request.columns().items()
        if header and not header.isdecimal()
    }
    times = TIMES if request.kind == "incidence" else ()
    known, anchors = _ROLES.union(times), (*ANCHORS, *times)
    best, best_size = None, 0
    for index, row in enumerate(rows):
        roles = [
            roles_of(cell) & known or {given.get(header_key(cell), "")} - {""}
            for cell in row
            if cell
        ]
        if not any(role in anchors for found in roles for role in found):
            continue
        if sum(map(bool, roles)) > 1:
            return index
        # "Age:, 1-15 years" describes a survey, and "day" may be the unit of a person's age.
        size = sum(not parse_age(cell) for cell in row if cell)
        if size > best_size and (best is None or not _holds_ages(rows, best)):
            best, best_size = index, size
    return best


def _holds_ages(rows: Rows, header: int) -> bool:
    """Whether the next row has an age under this row's header of ages."""
    columns = [i for i, cell in enumerate(rows[header]) if roles_of(cell).intersection(ANCHORS)]
    below = rows[header + 1]
    return any(parse_age(below[column]) for column in columns if column < len(below))


def positional_header(rows: Rows, request: Request) -> int | None:
    """With columns given by position: the row over the first data, or ``NO_HEADER``."""
    headers = [header for _, header in request.columns().values()]
    columns = [int(header) - 1 for header in headers if header.isdecimal() and len(header) < 5]
    above: list[str] = []
    for index, row in enumerate(rows):
        cells = [row[column] for column in columns if 0 <= column < len(row)]
        if any(map(parse_age, cells)):
            is_header = (
                len(above) == len(cells) and all(above) and sum(map(bool, rows[index - 1])) > 1
            )
            return index - 1 if is_header else NO_HEADER
        above = cells
    return None


def _with_units(names: list[str], below: list[str]) -> list[str] | None:
    """The names with their units, if that is all that the row under them holds."""
    if any(map(parse_age, below)):
        return None
    joined, aged = [], False
    for name, cell in zip(names, below, strict=True):
        roles = roles_of(name) & _ROLES
        is_age = bool(roles.intersection(ANCHORS))
        aged |= is_age and bool(cell)
        is_unit = is_age and cell.strip("()[]").isalpha() and not math.isnan(header_unit(cell))
        if "%" in cell or (is_unit and header_unit(name) != header_unit(cell)):
            name = name if "%" in name else f"{name} {cell}".strip()
        elif roles and not is_unit and not _NO_UNIT.fullmatch(fold(cell)):
            return None
        joined.append(name)
    dashes = "-" in below and all(map(_NO_UNIT.fullmatch, below))
    return joined if aged or dashes or "%" in below else None


def header_names(rows: Rows, header: int) -> tuple[list[str], int]:
    """The names of the columns, and the first row of data. A header may have a second row."""
    names = rows[header]
    below = rows[header + 1] if header + 1 < len(rows) else []
    under_ages = [
        (name, cell)
        for name, cell in zip(names, below, strict=False)
        if roles_of(name).intersection(ANCHORS)
    ]
    if (
        all(cell in ("", name) for name, cell in under_ages)
        and not any(map(is_number, below))
        and sum(bool(roles_of(cell) & _ROLES) for cell in below if cell not in names) > 1
        and any(cell and not name for name, cell in zip(names, below, strict=False))
    ):
        return [cell or name for name, cell in zip(names, below, strict=False)], header + 2
    if below and (joined := _with_units(names, below)):
        return joined, header + 2
    return names, header + 1


def no_header(name: str, rows: Rows, kind: str) -> str:
    """Say why no header was found."""
    filled = [[cell for cell in row if cell] for row in rows if any(row)]
    if not filled:
        return f"{name} is empty. Give a table with a header row and rows of data."
    role, example = ("day", "day,cases") if kind == "incidence" else ("age", "age,pos,tot")
    if all(map(is_number, filled[0])):
        return (
            f"{name}, row {next(i for i, row in enumerate(rows) if any(row)) + 1}: there is no "
            f"header, only {quoted(filled[0])}. Add a first row that names the columns, such as "
            f"{example}, or give each by its position, as in --column {role}=1."
        )
    fullest = max(filled[:10], key=lambda row: sum(not is_number(cell) for cell in row))
    return (
        f"{name}: the column {quote(role)} is missing. The header seems to be "
        f"{quoted(fullest, 20)}. Rename the column, or name it with "
        f"--column {role}=NAME. The header must be one row, with the data in the rows under it."
    )


def choose_part(
    name: str,
    request: Request,
    heads: dict[str, Rows],
    hidden: set[str],
    part: str,
    *,
    find_header: Callable[[Rows, Request], int | None] = named_header,
    kind_of: Callable[[list[str]], str | None] = kind_of,
) -> str:
    """The sheet, data frame or packed file asked for, or the only one with this kind of table."""
    if wanted := request.options.sheet:
        for title in heads:
            if group_key(title) == group_key(wanted):
                request.applied.add(f"--sheet {wanted}")
                return title
        if not request.shared:
            raise InputError(
                f"{name} has no {part} {quote(wanted)}. Give --sheet one of {quoted(heads)}."
            )
    shown = [title for title in heads if title not in hidden and any(map(any, heads[title]))]
    headers = {title: find_header(heads[title], request) for title in shown}
    kinds = {title: kind_of(heads[title][row]) for title, row in headers.items() if row is not None}
    fitting = [title for title, kind in kinds.items() if kind == request.kind]
    titles = (not request.checking and fitting) or list(kinds) or shown or list(heads)[:1]
    if len(titles) > 1:
        raise InputError(
            f"{name} has several {part}s that may hold the table: {quoted(titles)}. "
            f"Choose one with --sheet NAME, or keep the table in one {part} of a file of its own."
        )
    return titles[0]
