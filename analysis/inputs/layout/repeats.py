"""Unread columns that split the rows into repeats of the same ages or the same people.

They are found from the pattern of the rows, so their headers may be in any language.
"""

import math
import re

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.layout.roles import COUNTS, RESULTS, is_remark, roles_of
from analysis.inputs.names import fold
from analysis.inputs.parsing.age_labels import parse_age
from analysis.inputs.parsing.dates import parse_date
from analysis.inputs.parsing.numbers import is_missing, is_number
from analysis.inputs.problems import quote, quoted, row_list
from analysis.inputs.table import Table

_SHARED_ID = re.compile(
    "house|hh|menage|famil|mother|mere|site|village|facility|plate|plaque|hogar|domicil|vivienda"
)
_SEXES = re.compile(
    "m|f|h|male|female|boys?|girls?|masculino?|feminino?|femenino|hombres?|mujer(es)?"
)
LEAST_DISTINCT = 0.3  # of the cells of a column that identifies people
LEAST_REPEATED = 0.3  # of the rows, to show repeated people where one of the two headers is unknown
MOST_VISITS = 24
MOST_ROWS_SEARCHED = 200_000  # for an identifier under an unknown header, which reads every column


def is_sex(table: Table, column: int) -> bool:
    labels = table.categories(column)
    named = "sex" in roles_of(table.headers[column])
    return len(labels) <= 2 and (named or all(_SEXES.fullmatch(fold(x)) for x in labels))


def _crosses(series: Array, codes: Array, group: Array) -> bool:
    """Whether most ages come equally often with most of a column's values, as measures do not."""
    rows = pd.DataFrame({"group": group, "series": series, "value": codes})
    pairs = rows.value_counts()
    sizes = rows.groupby("group").nunique()
    crossed = len(pairs) >= 0.7 * (sizes["series"] * sizes["value"]).sum()
    return crossed and pairs.value_counts(normalize=True).iloc[0] >= 0.8


def columns_repeating_ages(table: Table, group: Array) -> list[int]:
    """In a table of counts, the unread columns that tell apart the rows of one age.

    Two sexes can be added up. Two rounds, two doses, or cases and deaths, cannot.
    """
    keys = {role: table.cells(role).codes for role in table.roles if role not in COUNTS}
    keys["by"] = group
    series = pd.DataFrame(keys).groupby(list(keys)).ngroup().to_numpy()
    aged = table.cells(table.anchor).map(bool) & (group >= 0)
    if not pd.Series(series[aged]).duplicated().any():
        return []
    found = []
    for column in table.spare():
        cells, header = table.cells(column), table.headers[column]
        labels = [label for label in cells.labels if not is_missing(label)]
        if (
            len(labels) < 2
            or is_remark(header)
            or (table.categories(column) and is_sex(table, column))
        ):
            continue
        if not (cells.map(bool) & aged).any():  # headings between the blocks of rows
            found.append(column)
            continue
        used = aged & ~cells.map(is_missing)
        pairs = pd.DataFrame({"series": series, "value": cells.codes})[used].drop_duplicates()
        if not pairs["series"].duplicated().any():
            continue
        in_words = table.categories(column) and not all(map(is_number, labels))
        is_measure = roles_of(header).intersection(COUNTS)
        crossed = not is_measure and _crosses(series[used], cells.codes[used], group[used])
        if in_words or crossed or "dose" in fold(header):
            found.append(column)
    return found


def _age_order(text: str) -> float:
    """A number that rises with the age or date that a cell holds."""
    if age := parse_age(text):
        return age.low / (1 if math.isnan(age.low_unit) else age.low_unit)
    date = parse_date(text, True) or parse_date(text, False)
    return date.toordinal() if date else math.nan


def _age_alike(rows: pd.DataFrame, least: int) -> bool:
    """Whether rows with one identifier have the ages of one person, and not of a household.

    From one visit to the next everyone ages by about as much, which is little beside the range of
    ages in the table.
    """
    steps = rows.sort_values("age").groupby("person")["age"].diff().dropna()
    alike = (steps - steps.median()).abs() <= 0.25 * rows["age"].std()
    return len(steps) >= least and rows["age"].nunique() > 2 and alike.mean() >= 0.8


def _sex_alike(table: Table, rows: pd.DataFrame) -> bool:
    """Whether the rows of one identifier have one sex, where the table gives it."""
    for column in table.spare("sex"):
        known = ~table.cells(column).map(is_missing)[rows.index]
        sexes = rows.assign(sex=table.cells(column).codes[rows.index])[known]
        if (sexes.groupby("person")["sex"].nunique() > 1).mean() > 0.2:
            return False
    return True


def _visit_column(table: Table, rows: pd.DataFrame, identifier: int) -> int | None:
    """The unread column, with the fewest values, in which each person's rows all differ."""
    visits, found = rows["person"].value_counts().max(), {}
    for column in table.spare():
        if column != identifier and 2 <= len(table.categories(column)) <= 2 * visits:
            pairs = rows.assign(visit=table.cells(column).codes[rows.index])
            if pairs.duplicated(["person", "visit"]).mean() <= 0.01:
                found[column] = len(table.categories(column))
    return min(found, key=found.__getitem__, default=None)


def _age_with_visits(rows: pd.DataFrame, visits: Array) -> bool:
    """Whether one visit comes before another, by age, for nearly everyone who had both."""
    ages = rows.assign(visit=visits).pivot_table("age", "person", "visit")
    steps = ages.iloc[:, :2].diff(axis=1).iloc[:, -1].dropna()
    if len(steps) >= 2 and not steps.any():
        return True
    return len(steps) >= 10 and max((steps >= 0).mean(), (steps <= 0).mean()) >= 0.95


def _are_visits(
    table: Table, rows: pd.DataFrame, visit: int | None, named: bool, many: bool
) -> bool:
    """Whether rows that share an identifier are one person's visits.

    Less evidence is needed where the identifier's header is known (``named``), or where ``many``
    rows share one.
    """
    if visit is None:
        if not (named and many and _age_alike(rows, 3)):
            return False
        every = pd.DataFrame({i: table.cells(i).codes[rows.index] for i in range(table.grid.width)})
        return every.duplicated().mean() < 0.25  # else the rows were pasted twice
    if "visit" in roles_of(table.headers[visit]) and named:
        return True
    ordered = named and _age_with_visits(rows, table.cells(visit).codes[rows.index])
    return ordered or _age_alike(rows, 3 if named else 8)


def _may_identify(table: Table, column: int) -> bool:
    header = table.headers[column]
    if _SHARED_ID.search(fold(header)) or (table.categories(column) and len(table.rows) > 200):
        return False
    roles = roles_of(header)
    return "identifier" in roles or (not roles and len(table.rows) <= MOST_ROWS_SEARCHED)


def _usable_rows(table: Table, group: Array) -> pd.DataFrame:
    """The group, year and age of each row that has an age and a result."""
    year = table.cells("survey_year").codes if "survey_year" in table.roles else 0
    age = table.cells(table.anchor).map(_age_order, float)
    for role in table.roles.keys() & {*RESULTS}:
        age[table.cells(role).map(is_missing)] = np.nan
    for role in table.roles.keys() & {"cluster", "stratum"}:  # numbers may restart in each
        group = pd.MultiIndex.from_arrays([group, table.cells(role).codes]).factorize()[0]
    return pd.DataFrame({"group": group, "year": year, "age": age}).dropna()


def check_repeated_people(table: Table, group: Array, pooled: set[int]) -> None:
    """In a list of people, refuse one row a visit, and warn of a row that appears twice."""
    usable = None
    for column in filter(lambda column: _may_identify(table, column), table.spare()):
        codes, texts = table.grid.untidied(column, table.rows)
        if not len(codes) / MOST_VISITS <= len(texts) < len(codes):
            continue
        usable = _usable_rows(table, group) if usable is None else usable
        rows = usable.assign(id=codes[usable.index])
        rows = rows[rows.duplicated(["id", "group", "year"], keep=False)]
        rows = rows[~rows["id"].isin([x for x in rows["id"].unique() if is_missing(texts[x])])]
        if rows.empty:
            continue
        rows["person"] = rows.groupby(["id", "group", "year"]).ngroup()
        header = table.headers[column]
        named, many = bool(header and roles_of(header)), len(rows) >= LEAST_REPEATED * len(usable)
        # In a list sorted by age, any numbering of neighbours joins rows of one age.
        many &= named or not usable["age"].is_monotonic_increasing
        if (named or many) and _sex_alike(table, rows):
            visit = _visit_column(table, rows, column)
            if _are_visits(table, rows, visit, named, many):
                if pooled & {column, visit}:
                    title = table.title(column)
                    table.notes.append(f"People who recur in column {title} count once a row.")
                else:
                    _refuse_visits(table, column, visit, texts[rows["id"].iloc[0]])
                return
        again = rows.index[rows.duplicated(["person", "age"])]
        if named and len(again) and len(texts) >= LEAST_DISTINCT * len(codes):
            table.warnings.append(
                f"Column {table.title(column)} repeats an earlier identifier, with the same age, "
                f"in {row_list(table.rows[again] + 1)}. Each row was counted: "
                "keep one row a person."
            )


def _refuse_visits(table: Table, identifier: int, visit: int | None, example: str) -> None:
    found = f"people in column {table.title(identifier)}, such as {quote(example)}, have"
    if visit is None:
        problem = (
            f"{found} several rows, and would each be counted several times. Keep one row a "
            f"person, or count every row with --pool {table.flag(identifier)}."
        )
    else:
        name = table.flag(visit)
        problem = (
            f"{found} a row for each value of column {table.title(visit)} "
            f"({quoted(sorted(table.categories(visit)))}), and would be counted once for each. "
            f"Keep one with --where {name}=VALUE, fit each with --by {name}, or count every row "
            f"with --pool {name}."
        )
    table.object_to_pooling(problem)
