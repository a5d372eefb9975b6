"""Cases and population: one count for each of a run of age intervals."""

import numpy as np

from analysis.arrays import Array
from analysis.inputs.ages.rules import read_ages
from analysis.inputs.kinds.line_lists import refuse_hidden_counts, refuse_numbering
from analysis.inputs.kinds.years import warn_of_long_sampling
from analysis.inputs.layout.roles import roles_of
from analysis.inputs.parsing.numbers import plain_number
from analysis.inputs.percentages import refuse_shares
from analysis.inputs.problems import quote
from analysis.inputs.records import Records
from analysis.inputs.surveys import ALL, Cases, Population
from analysis.inputs.table import Table
from analysis.inputs.values import read_counts, require

Rows = tuple[Array, Array, Array]  # age_min, age_max, count


def _refuse_denominator(table: Table, role: str) -> None:
    """Beside a count of the positive or vaccinated, "total" counts those who were asked."""
    parts = [i for i in table.spare("n_seropositive", "n_vaccinated") if i not in table.spare(role)]
    bare = "n_sample" in roles_of(table.headers[table.roles[role]])
    if parts and bare and role not in table.request.columns():
        table.fail(
            f"beside {table.title(parts[0])}, column {table.title(role)} may count people tested "
            f"or asked. Check that this is the {role} file, and add --column {role}=NAME."
        )


def _read(table: Table, role: str) -> dict[str, Rows]:
    records = Records(table)
    if records.counted:
        _refuse_denominator(table, role)
        if role == "cases":
            refuse_numbering(records, role)
            refuse_shares(table, role)
        records.weigh(read_counts(table, role, whole=role == "cases"))
        require(table, role, records.kept, "Write the count, or 0 for none.")
    else:
        refuse_hidden_counts(records, role)
        table.notes.append("Each row is one case.")
    warn_of_long_sampling(records)
    age_min, age_max = read_ages(records, need_width=True)
    groups = records.add_up(
        {"age_min": age_min, "age_max": age_max},
        {role: records.people},
        whole=[role] if (records.people % 1 == 0).all() else [],
    )
    return {name: (rows["age_min"], rows["age_max"], rows[role]) for name, rows in groups.items()}


def _merge_overlaps(age_min: Array, age_max: Array, cases: Array) -> Rows:
    """Put a case of 18 months with those of 1 year, when the list has both."""
    starts = np.flatnonzero(np.append(True, age_min[1:] >= np.maximum.accumulate(age_max)[:-1]))
    return age_min[starts], np.maximum.reduceat(age_max, starts), np.add.reduceat(cases, starts)


def _fill_gaps(age_min: Array, age_max: Array, cases: Array) -> Rows:
    """Add the ages with no cases: one by one between single ages, else as one row."""
    edges = [age_min, age_max]
    for row in np.flatnonzero(age_min[1:] > age_max[:-1]):
        for per_year in (1, 12):
            ends = per_year * np.array([age_min[row : row + 2], age_max[row : row + 2]])
            if np.allclose(ends[1] - ends[0], 1) and np.allclose(ends, ends.round()):
                edges.append(np.arange(round(ends[1, 0]), round(ends[0, 1])) / per_year)
    cuts = np.unique(np.concatenate(edges))
    filled = np.zeros(len(cuts) - 1, cases.dtype)
    filled[np.searchsorted(cuts, age_min)] = cases
    return cuts[:-1], cuts[1:], filled


def build_cases(table: Table) -> dict[str, Cases]:
    groups = {}
    for name, rows in _read(table, "cases").items():
        age_min, age_max, cases = _merge_overlaps(*rows)
        if len(cases) < len(rows[0]):
            table.notes.append("Ages that lie inside a wider age of the list were merged with it.")
        if (age_min[1:] > age_max[:-1]).any():
            table.notes.append("Ages that are absent inside the covered range have no cases.")
        groups[name] = Cases(*_fill_gaps(age_min, age_max, cases))
    return groups


def build_population(table: Table) -> dict[str, Population]:
    groups = _read(table, "population")
    for name, (age_min, age_max, _) in groups.items():
        for row in np.flatnonzero(age_min[1:] > age_max[:-1])[:1]:
            table.fail(
                f"column {table.title(table.anchor)} has no row from age {age_max[row]:g} to "
                f"{age_min[row + 1]:g}{'' if name == ALL else f' in {quote(name)}'}. A population "
                "must cover its ages with no gap: add the rows, or write groups as 0-4, 5-9."
            )
    table.raise_problems()
    fractions = [x for x in table.cells("population").labels if plain_number(x) % 1 > 0]
    in_thousands = fractions and all(x[-4:-3] in (".", ",") for x in fractions)
    read_whole = all((people % 1 == 0).all() for _, _, people in groups.values())
    if not read_whole and (in_thousands or max(x[2].sum() for x in groups.values()) <= 101):
        table.warnings.append(
            f"Column {table.title('population')} was read as people, fractions included. If it "
            "holds shares or thousands, give numbers of people, with no thousands separator."
        )
    return {name: Population(*rows) for name, rows in groups.items()}
