"""Whole columns as coverage, as a campaign's date, or as its ages, with problems recorded."""

import math
import re
from collections.abc import Sequence
from functools import partial

import numpy as np

from analysis.arrays import Array
from analysis.inputs.limits import MAX_AGE
from analysis.inputs.names import fold
from analysis.inputs.origins import check_origin
from analysis.inputs.parsing import numbers
from analysis.inputs.parsing.age_labels import AgeLabel, Form, parse_age
from analysis.inputs.parsing.dates import day_orders, parse_date
from analysis.inputs.parsing.units import PER_YEAR, header_unit
from analysis.inputs.problems import listing, quote
from analysis.inputs.table import Table
from analysis.inputs.values import refuse, unexplained

FIRST_YEAR, LAST_YEAR = 1950, 2100  # between which a dose can be dated
YOUNGEST = 0.5  # years: no measles vaccine is given earlier
DATE_FORMS = "Write it as 2019-03-25, 2019-03 or March 2019."


def read_coverage(table: Table, roles: Sequence[str], most: float, remedy: str) -> Array:
    """Shares, (roles, rows), from shares or percentages. Most of the cells decide which they are.

    A share above ``most`` is refused, with the ``remedy``.
    """
    bare = partial(re.sub, r"\s*%$", "")
    values = np.array(
        [table.cells(x).map(lambda t: numbers.plain_number(bare(fold(t))), float) for x in roles]
    )
    signed = np.array([table.cells(role).map(lambda text: "%" in text) for role in roles])
    large, fraction = ~signed & (values >= 2), ~signed & (values > 0) & (values < 1)
    # 1 could be either, and 1.04 is a share where more doses were reported than children.
    in_percent = large.any() and large.sum() >= (~signed & (values > 0) & (values < 2)).sum()
    in_percent = in_percent or large[0].sum() > fraction.sum() + (values[0] == 1).sum()
    shares = values / np.where(signed | in_percent, 100, 1)
    mixed = fraction if in_percent else large
    kinds = ("a share", "percentages") if in_percent else ("a percentage", "shares")
    for row, role in enumerate(roles):
        unread = partial(numbers.unreadable, expected="a coverage", remedy="Write 0.85 or 85%.")
        refuse(table, role, unexplained(table, role, np.isnan(values[row])), unread)
        refuse(table, role, values[row] < 0, "is negative, which no coverage can be. Correct it.")
        problem = "looks like {}, among {}. Write them all alike, or add a % sign.".format(*kinds)
        refuse(table, role, mixed[row], problem)
        refuse(table, role, (shares[row] > most) & ~mixed[row], f"is over {most:.0%}. {remedy}")
    if (~signed & (values > 0)).any():
        table.notes.append(
            f"Coverage was read as {'percentages' if in_percent else 'shares of 1'}."
        )
    return shares


def decimal_year(text: str, day_first: bool = True) -> float:
    """The middle of a day, month or year, as in 2019.5 for "2019"; NaN for other text."""
    text = fold(text)
    if re.fullmatch(r"\d{4}(\.0)?", text):
        return float(text) + 0.5
    if re.fullmatch(r"\d{4}\.(?!(0[1-9]|1[0-2])$)\d+", text):  # 2019.10 may be October
        return float(text)
    if re.fullmatch(r"\d{4}[-/]\d\d?", text):
        text += f"{text[4]}15"
    elif re.fullmatch(r"(\d\d?[-/.]|[a-z]+\W*)\d{4}|\d{4}\W*[a-z]+", text):
        text, day_first = f"15 {text}", True
    if (date := parse_date(text, day_first)) is None:
        return math.nan
    days = date.replace(month=12, day=31).timetuple().tm_yday
    return date.year + (date.timetuple().tm_yday - 0.5) / days


def read_campaign_dates(table: Table) -> Array:
    """Decimal years. A column of years stands in where the date is missing."""
    dates, vague = np.full(len(table.rows), np.nan), np.zeros(len(table.rows), bool)
    given = [role for role in ("date", "year") if role in table.roles]
    wanted = np.ones(len(table.rows), bool)
    for role in given:
        cells = table.cells(role)
        orders = day_orders(cells.labels) or (True, False)
        readings = [cells.map(partial(decimal_year, day_first=order), float) for order in orders]
        first, last = np.fmin(readings[0], readings[-1]), np.fmax(readings[0], readings[-1])
        here = wanted & (~cells.map(numbers.is_missing) | (role == given[-1]))
        unread = partial(numbers.unreadable, expected="a date", remedy=DATE_FORMS)
        refuse(table, role, here & np.isnan(first), unread)
        refuse(
            table,
            role,
            here & (first < last),
            f"could have the day or the month first. {DATE_FORMS}",
        )
        problem = f"is not between {FIRST_YEAR} and {LAST_YEAR}. Correct the date."
        refuse(table, role, here & ((first < FIRST_YEAR) | (first > LAST_YEAR)), problem)
        days = np.array([parse_date(label, True) for label in cells.labels], "M8[D]")
        check_origin(table, role, days[cells.codes])
        vague |= here & cells.map(lambda text: bool(re.fullmatch(r"\d{4}(\.0)?", text)))
        dates[here], wanted = first[here], wanted & ~here
    if vague.any():
        years = listing(f"{year:.0f}" for year in np.unique(np.floor(dates[vague])))
        table.notes.append(f"A campaign with only its year ({years}) is dated in mid-year.")
    return dates


def _one_short(value: float, per_year: float) -> bool:
    """Whether an upper age is like 14 years or 59 months, which people write for "under 15"."""
    return (value + 1) % (5 if per_year == 1 else per_year) == 0


def _unit(table: Table, role: str, written: float) -> float:
    """Units a year, from the cell, the header or ``--age-unit``; NaN if none of them says."""
    units = written, header_unit(table.headers[table.roles[role]])
    asked = PER_YEAR.get(table.request.options.age_unit or "", math.nan)
    return next((unit for unit in units if not math.isnan(unit)), asked)


def _span(table: Table, roles: Sequence[str], texts: Sequence[str]) -> tuple[float, float] | str:
    """``[age_min, age_max)`` in years of one campaign, or what is wrong with its ages."""
    labels = [label for text in texts if (label := parse_age(text))]
    forms = [label.form for label in labels]
    if len(texts) == 2 and forms in ([Form.SINGLE] * 2, [Form.SINGLE, Form.BOUNDS]):
        (low, high), form = labels, Form.BOUNDS if Form.BOUNDS in forms else Form.RANGE
        label = AgeLabel(form, low.low, high.high, low.low_unit, high.high_unit)
    elif len(texts) == 1 and forms in ([Form.RANGE], [Form.BOUNDS], [Form.THROUGH]):
        label = labels[0]
    else:
        return "is not a range of ages with two ends. Write it as 9-59 M or 9 M-14 Y."
    units = [_unit(table, roles[0], label.low_unit), _unit(table, roles[-1], label.high_unit)]
    like_months = label.high > 50 or _one_short(label.high, 12) or label.low in (6, 9)
    if math.isnan(units[1]) and math.isnan(units[0]) and like_months:
        return "may be in months or in years. Add the unit, as in 9-59 M or 9 M-14 Y."
    low_unit, high_unit = np.nan_to_num(units, nan=1)
    as_who_writes = len(texts) == 1 and not math.isnan(label.high_unit)
    completed = as_who_writes or label.form == Form.THROUGH or _one_short(label.high, high_unit)
    extra = completed and label.form != Form.BOUNDS and label.high % 1 == 0
    youngest, oldest = label.low / low_unit, (label.high + extra) / high_unit
    if youngest > label.high / high_unit or oldest <= max(youngest, YOUNGEST):
        return "ends before it starts, or before 6 months of age. Check the ages and their units."
    return f"goes past {MAX_AGE} years. Check the unit." if oldest > MAX_AGE else (youngest, oldest)


def read_campaign_ages(table: Table) -> tuple[Array, Array]:
    """``[age_min, age_max)`` in years for each row. The notes say how each range was read."""
    roles = ["age_group"] if "age_group" in table.roles else ["age_min", "age_max"]
    written = [tuple(table.cells(x)[row] for x in roles) for row in range(len(table.rows))]
    spans = {texts: _span(table, roles, texts) for texts in dict.fromkeys(written)}
    table.complain(
        np.array([isinstance(spans[texts], str) for texts in written]),
        roles[-1],
        lambda row: f"{quote(' to '.join(written[row]))} {spans[written[row]]}",
    )
    read = {
        x: (max(span[0], YOUNGEST), span[1])
        for x, span in spans.items()
        if not isinstance(span, str)
    }
    said = (
        f"{quote(' to '.join(texts))} as {low:.3g} up to, but not including, {high:.3g}"
        for texts, (low, high) in read.items()
    )
    table.notes.append(f"Ages were read in years: {'; '.join(said)}.")
    low, high = np.array([read.get(texts, (np.nan, np.nan)) for texts in written]).T
    return low, high
