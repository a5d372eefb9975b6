"""Whole columns as counts, years, dates or results, with their problems recorded.

A cell that is missing or wrong is NaN. Only a wrong one is a problem.
"""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from analysis.arrays import Array
from analysis.inputs.layout.roles import header_key
from analysis.inputs.limits import MAX_COUNT
from analysis.inputs.origins import check_origin
from analysis.inputs.parsing import numbers
from analysis.inputs.parsing.dates import day_orders, half_converted, parse_date
from analysis.inputs.parsing.results import Outcome, parse_results, stated_codes
from analysis.inputs.parsing.titres import parse_titre
from analysis.inputs.problems import quote, quoted
from analysis.inputs.table import Table

_OPPOSITE = re.compile(
    "(is)?((s[eo]ro)?neg(ati[fv][eo]?)?|susce.*|(un|no[nt]?|nao)vac+[iu]n.*|zerodose)"
)


def refuse(table: Table, role: str, wrong: Array, problem: str | Callable[[str], str]) -> None:
    """Record a problem of single cells. A plain ``problem`` follows the cell's text."""
    cells = table.cells(role)
    describe = problem if callable(problem) else lambda text: f"{quote(text)} {problem}"
    table.complain(wrong, role, lambda row: describe(cells[row]))


def unexplained(table: Table, role: str, unread: Array) -> Array:
    """The unread cells that do not say that the value is missing."""
    cells = table.cells(role)
    missing = [
        code for code in np.unique(cells.codes[unread]) if numbers.is_missing(cells.labels[code])
    ]
    return unread & ~np.isin(cells.codes, missing)


def decimal_mark(table: Table, role: str) -> str | None:
    """The decimal mark that the column proves, or else the rest of the file."""
    marks = numbers.decimal_marks(table.cells(role).labels)
    if not marks:
        head = table.grid.head()[table.header_row + 1 :]
        marks = numbers.decimal_marks(cell for row in head for cell in row)
    if not marks and table.grid.separator == ",":
        marks = {"."}
    return marks.pop() if len(marks) == 1 else None


def read_numbers(table: Table, role: str) -> Array:
    cells = table.cells(role)
    ambiguous = cells.map(numbers.is_ambiguous)
    mark = decimal_mark(table, role) if ambiguous.any() else None
    values = cells.map(partial(numbers.number, decimal_mark=mark), float)
    refuse(
        table,
        role,
        ambiguous & np.isnan(values),
        "may have a decimal mark or a thousands separator. Save it with no thousands separator.",
    )
    refuse(
        table,
        role,
        unexplained(table, role, np.isnan(values)) & ~ambiguous,
        partial(numbers.unreadable, expected="a number", remedy="Write it in figures alone."),
    )
    return values


def read_counts(table: Table, role: str, whole: bool = True) -> Array:
    values = read_numbers(table, role)
    merged = np.isin(table.rows, table.grid.merged.get(table.roles[role], []))
    checks = {
        "is negative. A count is 0 or more: correct it, or delete the row.": values < 0,
        "is too large to be a count. Correct it.": values > MAX_COUNT,
        "is not a whole number. Give counts of people, not shares or weighted counts.": whole
        & (values > 0)
        & (values % 1 > 0),
        "is merged with the cell above. Give each row its own count.": merged,
    }
    for problem, wrong in checks.items():
        refuse(table, role, wrong, problem)
        values[wrong] = np.nan
    return values


def require(table: Table, role: str, among: Array | bool, remedy: str) -> None:
    """Refuse missing cells, where leaving the row out would change the meaning of the rest."""
    missing = table.cells(role).map(numbers.is_missing) & among
    refuse(table, role, missing, partial(numbers.unreadable, expected="a number", remedy=remedy))


def read_years(table: Table, role: str) -> Array:
    """Calendar years, from a column of years or of dates."""
    if role.endswith("_date"):
        dates = read_dates(table, role)
        check_origin(table, role, dates)
        return np.where(np.isnat(dates), np.nan, dates.astype("M8[Y]").astype(float) + 1970)
    cells = table.cells(role)
    # In a year, the mark in 2,004 can only be a thousands separator.
    years = cells.map(partial(numbers.number, decimal_mark=" "), float)
    years[(years % 1 > 0) | (years < 1800) | (years > 2200)] = np.nan
    remedy = "Write one year in four figures, or keep other rows with --where."
    wrong = unexplained(table, role, np.isnan(years))
    refuse(table, role, wrong, partial(numbers.unreadable, expected="a year", remedy=remedy))
    return years


def read_dates(table: Table, role: str) -> Array:
    """Dates as datetime64, with the order of day and month that the table's dates prove."""
    cells = table.cells(role)
    dated = [other for other in table.roles if other.endswith("_date") or other == role]
    orders = day_orders(label for other in dated for label in table.cells(other).labels)
    readings = [
        np.array([parse_date(label, day_first) for label in cells.labels], "M8[D]")[cells.codes]
        for day_first in orders or (True, False)
    ]
    remedy = "Write dates as YYYY-MM-DD, or save the table as xlsx."
    if half_converted(cells.labels):
        table.fail(
            f"column {table.title(role)} has real dates only up to the 12th of a month, and text "
            "for the rest. A spreadsheet does this when it mistakes the day for the month. Import "
            "the original again, with the right order of day and month."
        )
    unread = np.isnat(readings[0]) & np.isnat(readings[-1])
    unsure = (readings[0] < readings[-1]) | (readings[0] > readings[-1])
    refuse(table, role, unsure, f"could have the day or the month first. {remedy}")
    wrong = unexplained(table, role, unread)
    refuse(table, role, wrong, partial(numbers.unreadable, expected="a full date", remedy=remedy))
    return np.where(np.isnat(readings[0]), readings[-1], readings[0])


def stated_results(table: Table) -> dict[str, Outcome]:
    """What ``--value`` says of this table's codes."""
    own = table.request.mine(table.request.options.value)
    general = {key: codes for key, (typed, codes) in own.items() if typed == key}
    scoped = {key: codes for key, (typed, codes) in own.items() if typed != key}
    return stated_codes(general) | stated_codes(scoped)


def read_outcomes(table: Table, role: str) -> Array:
    """One ``Outcome`` a row, after ``--value`` and ``--equivocal``."""
    cells, stated = table.cells(role), stated_results(table)
    if not stated and _OPPOSITE.fullmatch(header_key(table.headers[table.roles[role]])):
        table.fail(
            f"in column {table.title(role)}, yes or 1 may mean the opposite of positive. Say "
            "which, as in --value negative=1 --value positive=0."
        )
    meanings = parse_results(cells.labels, stated, of_vaccination=role == "vaccinated")
    by_meaning = {
        outcome: sorted(x for x, its in zip(cells.labels, meanings, strict=True) if its is outcome)
        for outcome in (Outcome.POSITIVE, Outcome.NEGATIVE, Outcome.EQUIVOCAL, Outcome.UNKNOWN)
    }
    outcomes = np.array(meanings, int)[cells.codes]
    unknown = by_meaning.pop(Outcome.UNKNOWN)
    remedy = (
        f"The column holds {quoted(sorted(filter(None, cells.labels)))}: say what each code means, "
        "as in --value positive=1 --value negative=2 --value missing=9."
    )
    if len(unknown) > 10:
        remedy = f"The column must hold results: see --column {role}=NAME."
    if role != "vaccinated" and any(parse_titre(text, ".").value >= 0 for text in unknown):
        antigen = f"{role}=" * (role != "status")
        remedy += f" For titres, give the least that is positive with --cutoff {antigen}NUMBER."
    first_of_each = np.zeros(len(outcomes), bool)
    first_of_each[np.unique(cells.codes, return_index=True)[1]] = True
    refuse(
        table,
        role,
        first_of_each & (outcomes == Outcome.UNKNOWN),
        partial(numbers.unreadable, expected="a known result", remedy=remedy),
    )
    if by_meaning[Outcome.POSITIVE] and not (unknown or by_meaning[Outcome.NEGATIVE]):
        # A tick box is left empty for "no", and ND may be "not detected".
        unexplained_codes = {"", "nd"} - set(map(header_key, stated))
        doubtful = cells.map(lambda text: header_key(text) in unexplained_codes)
        refuse(
            table,
            role,
            doubtful & first_of_each & (outcomes == Outcome.MISSING),
            lambda text: (
                f"no result is negative, so {quote(text) if text else 'an empty cell'} may mean "
                f"that. Add --value negative={text} if so, or else --value missing={text}."
            ),
        )
    read_as = (
        f"{quoted(codes)} as {its.name.lower()}" for its, codes in by_meaning.items() if codes
    )
    table.notes.append(f"In column {table.title(role)}, read {'; '.join(read_as)}.")
    return apply_equivocal_rule(table, outcomes)


def apply_equivocal_rule(table: Table, outcomes: Array) -> Array:
    """Turn equivocal outcomes into what ``--equivocal`` says that they count as."""
    rule, equivocal = table.request.options.equivocal, outcomes == Outcome.EQUIVOCAL
    if rule != "drop" and equivocal.any():
        outcomes[equivocal] = Outcome[rule.upper()]
        table.notes.append(f"Equivocal results in {equivocal.sum():,} rows count as {rule}.")
    return outcomes
