"""Routine coverage, campaigns, plans and yearly cases, from their rows.

A table with no column of groups has the one group ``ALL``, and applies to every group.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.files.sources import Source
from analysis.inputs.layout.request import Request, check_applied
from analysis.inputs.layout.roles import header_key
from analysis.inputs.layout.selection import apply_where
from analysis.inputs.layout.spellings import best_spelling, spelling_keys, value_key
from analysis.inputs.layout.unread import list_unread
from analysis.inputs.names import fold
from analysis.inputs.parsing.numbers import is_missing, is_number
from analysis.inputs.problems import listing, quoted, row_list
from analysis.inputs.programme.layout import DatedTable, lay_out, open_dated
from analysis.inputs.programme.values import read_campaign_ages, read_campaign_dates, read_coverage
from analysis.inputs.surveys import ALL, Dataset
from analysis.inputs.values import read_counts, read_years, refuse

USUAL_COVERAGE = 0.9  # of a campaign that reports none
MOST_COVERAGE = 0.95  # reports run higher, since they count doses against an outdated census
MOST_REPORTED = 1.3  # beyond it, a campaign's coverage is a mistake
LEAST_INTERVAL = 27 / 365  # years: two doses are given at least four weeks apart

_DOSE = re.compile(r"(?:mcv|mr|mmr|var|dose|measles\D*|rougeole\D*)?([12])(?:(?:st|nd)dose\D*)?")
_MEASLES = re.compile(r"measles|rougeole|saramp|\b(m|mr|mmr|mmrv|mcv|var|rr|ror|sr|srp|spr)\d?\b")
_EVERYWHERE = re.compile(r"all|national|nationwide|tous|toutes|todos")


@dataclass(frozen=True, eq=False)
class Routine:
    """Coverage of each dose, as a share, in every year from the table's first to its last."""

    year: Array
    mcv1: Array
    mcv2: Array


@dataclass(frozen=True, eq=False)
class Campaigns:
    """One row a round, in order of date. A round is offered to the ages ``[age_min, age_max)``."""

    date: Array  # decimal years
    age_min: Array
    age_max: Array
    coverage: Array  # a share, at most MOST_COVERAGE
    plan: Array  # the name of the round's plan; empty for a campaign that is no plan


@dataclass(frozen=True, eq=False)
class YearlyCases:
    year: Array  # rising, perhaps with gaps
    cases: Array


def _spare_saying(table: DatedTable, pattern: str) -> Iterator[tuple[int, Array]]:
    """Each unread column in which some cells are wholly this pattern, and those rows."""
    for column in table.spare():
        rows = table.cells(column).map(lambda text: bool(re.fullmatch(pattern, fold(text))))
        if rows.any():
            yield column, rows


def _leave_out(table: DatedTable, unwanted: Array, reason: str) -> None:
    table.left_out[f"rows {reason}"] += int(unwanted.sum())
    table.keep(~unwanted)


def _for_every_group(table: DatedTable, column: int) -> Array:
    return table.cells(column).map(lambda text: bool(_EVERYWHERE.fullmatch(fold(text))))


def _serving(table: DatedTable, column: int, named: Array) -> Array:
    """The rows for "all" that apply to the places that ``--where`` names in this column.

    Rounds are added to a place's own. Yearly figures serve only a place that has none.
    """
    by = table.roles.get("by")
    if column != by and column not in table.spare("group"):
        return np.zeros_like(named)
    rows = _for_every_group(table, column)
    if table.request.kind in ("campaigns", "plan"):
        return rows
    groups = np.zeros(len(rows)) if by is None else table.cells(by).map(value_key, object)
    return rows & ~np.isin(groups, groups[named])


def _select(table: DatedTable) -> set[int]:
    """Apply ``--where``, and return its columns. A choice of survey years is not meant for us."""
    request = table.request
    dated = [table.roles[role] for role in ("year", "date") if role in table.roles]
    where = {
        name: values
        for name, values in request.options.where.items()
        if not request.shared or ":" in name or table.find(name) not in dated
    }
    table.request = replace(request, options=replace(request.options, where=where))
    table.rows_read = len(table.rows)
    used = apply_where(table, partial(_serving, table))
    if not table.problems and not len(table.rows):
        table.fail("no row is left. Check the file, and any --where.")
    if request.kind == "campaigns" and request.options.where and not len(table.rows):
        table.fail("if the place of --where had no campaign, leave out --campaigns.")
    table.raise_problems()
    return used


def _groups(table: DatedTable, selected: set[int]) -> Array:
    """Each row's group. Refuses the rows of several places in one group."""
    names = np.full(len(table.rows), ALL, object)
    if "by" in table.roles:
        cells, spellings = table.cells("by"), defaultdict(list)
        keys = dict(zip(cells.labels, spelling_keys(table, "by"), strict=True))
        for label, key in keys.items():
            spellings[key].append(" ".join(label.split()))
        problem = 'the cell is empty. Write the group in every row, or "all" for every group.'
        table.complain(cells.map(lambda text: not text), "by", problem)
        names = cells.map(lambda text: best_spelling(spellings[keys[text]]), object)
        names[_for_every_group(table, table.roles["by"])] = ALL
    for column in set(table.spare("group")) - selected:
        places = pd.Series(table.cells(column).map(value_key, object))
        if (places.groupby(names).nunique() > 1).any():
            name, kind = table.flag(column), table.request.kind
            table.fail(
                f"column {table.title(column)} has several values "
                f"({quoted(sorted(table.cells(column).labels))}). Keep one with --where "
                f"{kind}:{name}=VALUE. If it holds the groups, give --by, and if --by has another "
                f"name, add --column {kind}:THAT_NAME={name}."
            )
    table.raise_problems()
    return names


def _by_year(table: DatedTable, roles: list[str], values: Array, names: Array) -> pd.DataFrame:
    """One row a cell that has a value, from ``values`` (roles, rows) in either layout."""
    if table.year_columns:
        years = np.array(roles, float)[:, None]
    else:
        years = read_years(table, "year")[None]
        undated = table.cells("year").map(is_missing) & ~np.isnan(values).all(axis=0)
        refuse(table, "year", undated, lambda _: "the year is missing. Write it in every row.")
    table.raise_problems()
    columns = {"group": names, "year": years, "role": np.array(roles)[:, None], "value": values}
    columns["row"] = np.arange(len(names))
    cells = pd.DataFrame({x: np.broadcast_to(y, values.shape).ravel() for x, y in columns.items()})
    if (cells := cells.dropna()).empty:
        table.fail("no row has a value. Check that this is the right file.")
        table.raise_problems()
    return cells.astype({"year": int})


def _refuse_repeats(table: DatedTable, cells: pd.DataFrame, keys: list[str]) -> None:
    """Two values for one year come from two sources or places, and cannot be added up."""
    first = cells.groupby(["group", *keys])["row"].transform("first")
    earlier = dict(
        zip(cells["row"][cells["row"] != first], first[cells["row"] != first], strict=True)
    )

    def problem(row: int) -> str:
        differ = [i for i in table.spare() if table.cells(i)[row] != table.cells(i)[earlier[row]]]
        remedy = "Keep one row a year."
        if differ:
            choice = f"{table.request.kind}:{table.flag(differ[0])}=VALUE"
            remedy = f"They differ in {listing(map(table.title, differ))}: add --where {choice}."
        return f"this year is also in row {table.rows[earlier[row]] + 1}. {remedy}"

    table.complain(np.isin(range(len(table.rows)), list(earlier)), table.anchor, problem)
    table.raise_problems()


def _dose_of(text: str) -> int:
    """1 or 2 for a dose of measles vaccine, and 0 for anything else."""
    found = _DOSE.fullmatch(header_key(text))
    return int(found[1]) if found else 0


def _routine_of(table: DatedTable, name: str, cells: pd.DataFrame) -> Routine:
    first, second = (
        cells[cells["dose"] == x].set_index("year")["value"].sort_index() for x in (1, 2)
    )
    if first.empty:
        table.fail(f"there is no first-dose coverage{f' for {name}' * (name != ALL)}. Add it.")
        table.raise_problems()
    years = np.arange(cells["year"].min(), cells["year"].max() + 1)
    if gaps := sorted(set(years) - set(first.index)):
        table.notes.append(f"Years with no coverage take the nearest one's: {listing(gaps)}.")
    mcv2 = np.zeros(len(years))
    if len(second):  # an empty cell before the first value means that there was no second dose
        mcv2 = second.reindex(years, method="nearest").to_numpy() * (years >= second.index[0])
    return Routine(years, first.reindex(years, method="nearest").to_numpy(), mcv2)


def _build_routine(table: DatedTable, selected: set[int]) -> dict[str, Routine]:
    if "antigen" in table.roles:
        found = quoted(sorted(table.cells("antigen").labels))
        _leave_out(table, table.cells("antigen").map(_dose_of, int) == 0, "of other vaccines")
        if not len(table.rows):
            table.fail(f"column {table.title('antigen')} has no MCV1, only {found}. Add its rows.")
            table.raise_problems()
    for column, estimates in _spare_saying(table, r"wuenic|who/unicef estimates.*"):
        if column not in selected and not estimates.all():
            _leave_out(table, ~estimates, "from other sources than WHO and UNICEF's estimates")
        break
    names = _groups(table, selected)
    roles = table.year_columns or [x for x in ("mcv1", "mcv2", "coverage") if x in table.roles]
    remedy = "Give the share of children who were vaccinated, such as WHO and UNICEF's estimate."
    cells = _by_year(table, roles, read_coverage(table, roles, 1, remedy), names)
    cells["dose"] = 1 + (cells["role"] == "mcv2")
    if "antigen" in table.roles:
        cells["dose"] = table.cells("antigen").map(_dose_of, int)[cells["row"]]
    _refuse_repeats(table, cells, ["year", "dose"])
    return {str(x): _routine_of(table, str(x), rows) for x, rows in cells.groupby("group")}


def _build_incidence(table: DatedTable, selected: set[int]) -> dict[str, YearlyCases]:
    names, roles = _groups(table, selected), table.year_columns or ["cases"]
    counts = np.array([read_counts(table, role, whole=False) for role in roles])
    cells = _by_year(table, roles, counts, names).sort_values("year", kind="stable")
    _refuse_repeats(table, cells, ["year"])
    if (cells["value"] % 1 > 0).any():
        table.warnings.append(
            "Some counts of cases are fractions. If they are rates, give numbers of cases."
        )
    return {
        str(name): YearlyCases(rows["year"].to_numpy(), rows["value"].to_numpy())
        for name, rows in cells.groupby("group")
    }


def _check_activities(table: DatedTable, selected: set[int]) -> None:
    """WHO's list holds other vaccines, campaigns that never took place, and local ones."""
    for _, dropped in _spare_saying(table, "cancell?ed|postponed|annulee?|reportee"):
        _leave_out(table, dropped, "of cancelled or postponed campaigns")
    if not len(table.rows):
        table.fail("every campaign was cancelled or postponed. Leave the table out.")
        table.raise_problems()
    if "antigen" in table.roles and table.roles["antigen"] not in selected:
        other = table.cells("antigen").map(lambda x: bool(x) and not _MEASLES.search(fold(x)))
        choice = f"{table.request.kind}:{table.flag('antigen')}=VALUE"
        refuse(
            table, "antigen", other, f"is no measles vaccine. Choose rows with --where {choice}."
        )
    doubts = {
        "planned|prevue?": "was only planned, and is taken to happen on its date",
        r"sub.?national|rollover.*|infranationale?": "did not cover the whole country at once, and "
        "is taken to cover everyone here",
    }
    for pattern, doubt in doubts.items() if table.request.kind == "campaigns" else ():
        for column, rows in _spare_saying(table, pattern):
            if column not in selected and ("by" not in table.roles or "planned" in pattern):
                table.warnings.append(
                    f"By column {table.title(column)}, the campaign of "
                    f"{row_list(table.rows[rows] + 1)} {doubt}. If that is wrong, delete the row."
                )


def _campaign_coverage(table: DatedTable) -> Array:
    coverage = np.full(len(table.rows), np.nan)
    for role in ("coverage", "survey_coverage"):  # a survey overrules the count of doses
        if role in table.roles:
            shares = read_coverage(table, [role], MOST_REPORTED, "Correct it.")[0]
            coverage = np.where(np.isnan(shares), coverage, shares)
    if (unknown := np.isnan(coverage)).any():
        table.warnings.append(
            f"There is no coverage in {row_list(table.rows[unknown] + 1)}, so "
            f"{USUAL_COVERAGE:.0%} is assumed. If the table has it, add --column coverage=NAME."
        )
    if (high := coverage > MOST_COVERAGE).any():
        table.notes.append(
            f"Coverage over {MOST_COVERAGE:.0%} counts as {MOST_COVERAGE:.0%}: "
            f"{row_list(table.rows[high] + 1)}."
        )
    return np.where(unknown, USUAL_COVERAGE, coverage).clip(max=MOST_COVERAGE)


def _refuse_doubled(table: DatedTable, rounds: pd.DataFrame) -> None:
    """One round that is listed twice, as for two provinces, would count as two doses."""
    everywhere, earlier = rounds[rounds["group"] == ALL], {}
    for (name, plan), own in rounds.groupby(["group", "plan"]):
        rows = own if name == ALL else pd.concat([own, everywhere[everywhere["plan"] == plan]])
        date, low, high = (rows[x].to_numpy()[:, None] for x in ("date", "age_min", "age_max"))
        same = (np.abs(date - date.T) < LEAST_INTERVAL) & (low < high.T) & (high > low.T)
        for pair in np.argwhere(np.triu(same, 1)):
            earlier[rows.index[pair].max()] = rows.index[pair].min()
    table.complain(
        np.isin(rounds.index, list(earlier)),
        table.anchor,
        lambda row: (
            f"the same children have a campaign within four weeks, in row "
            f"{table.rows[earlier[row]] + 1}. Keep one row a round. If the rows are for different "
            "places, give their column to --by, or keep one with --where."
        ),
    )


def _build_campaigns(table: DatedTable, selected: set[int]) -> dict[str, Campaigns]:
    _check_activities(table, selected)
    rounds = pd.DataFrame({"group": _groups(table, selected), "date": read_campaign_dates(table)})
    rounds["age_min"], rounds["age_max"] = read_campaign_ages(table)
    rounds["coverage"], rounds["plan"] = _campaign_coverage(table), ""
    if "plan" in table.roles:
        cells = table.cells("plan")
        spelling = {
            value_key(label): " ".join(label.split())
            for label in sorted(cells.labels, reverse=True)
        }
        rounds["plan"] = cells.map(lambda text: spelling[value_key(text)], object)
        table.complain(
            rounds["plan"] == "", "plan", "the cell is empty. Name the plan in each row."
        )
    table.raise_problems()
    _refuse_doubled(table, rounds)
    table.raise_problems()
    ordered = rounds.sort_values(["date", "age_min", "plan"])
    return {
        str(name): Campaigns(**{x: rows[x].to_numpy() for x in rows if x != "group"})
        for name, rows in ordered.groupby("group")
    }


_BUILDERS: dict[str, Callable[[DatedTable, set[int]], dict[str, Any]]] = {
    "routine": _build_routine,
    "campaigns": _build_campaigns,
    "plan": _build_campaigns,
    "incidence": _build_incidence,
}


def _unheeded_places(table: DatedTable, selected: set[int]) -> dict[str, tuple[str, ...]]:
    """The names in unread columns, of the rows that will be applied to every group."""
    general = np.ones(len(table.rows), bool)
    if "by" in table.roles:
        general = _for_every_group(table, table.roles["by"])
    found = {}
    for column in sorted(set(table.spare()) - selected):
        cells = table.cells(column)
        if not _for_every_group(table, column)[general].any():
            names = {cells[row] for row in np.flatnonzero(general).tolist()}
            if column not in table.spare("group", "place"):  # its numbers could be anything
                names = {name for name in names if not is_number(name)}
            found[table.flag(column)] = tuple(sorted(x for x in names if not is_missing(x)))
    return found


def finish(table: DatedTable) -> Dataset[Any]:
    """Read an opened table as the kind that its request names."""
    request = table.request
    lay_out(table)
    selected = _select(table)
    groups = _BUILDERS[request.kind](table, selected)
    list_unread(table)
    if not request.shared:
        check_applied([request], [table.name])
    return replace(table.dataset(groups), places=_unheeded_places(table, selected))


def read_programme(source: Source, request: Request) -> Dataset[Any]:
    """Read a table of the kind ``routine``, ``campaigns``, ``plan`` or yearly ``incidence``."""
    return finish(open_dated(source, request))
