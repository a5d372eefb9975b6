"""Numbers as a reader sees them."""

import datetime
import math
from collections.abc import Callable, Iterable

import pandas as pd

MOST_NAMED = 8
NOTHING = "–"


def some_of(names: Iterable[str]) -> str:
    """``A, B and C``, cut short where there are many."""
    every = list(names)
    if len(every) > MOST_NAMED:
        every[MOST_NAMED - 1 :] = [f"{len(every) - MOST_NAMED + 1:,} others"]
    return " and ".join(filter(None, [", ".join(every[:-1]), *every[-1:]]))


def number(value: float) -> str:
    """Three significant digits."""
    if pd.isna(value):
        return NOTHING
    if math.isinf(value):
        return "no limit"
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f}" if 100 <= abs(rounded) < 1e12 or not rounded else f"{value:#.3g}"


def year(value: float) -> str:
    """The calendar year in which a decimal date falls."""
    return NOTHING if pd.isna(value) else f"{math.floor(value)}"


def people(value: float) -> str:
    return NOTHING if pd.isna(value) else f"{float(f'{value:.3g}'):,.0f}"


def counted(count: int, one: str, several: str = "") -> str:
    """``1 year``, ``2 years``."""
    return f"{count:,} {one if count == 1 else several or one + 's'}"


def percent(share: float) -> str:
    return NOTHING if pd.isna(share) else f"{share:.1%}"


def chance(probability: float) -> str:
    """A share of a few thousand draws cannot show that something is certain."""
    if probability > 0.99:
        return "over 99%"
    return "under 1%" if probability < 0.01 else f"{probability:.0%}"


def ranged(
    estimate: float, lower: float, upper: float, show: Callable[[float], str] = number
) -> str:
    """``0.12 (0.10 to 0.14)``."""
    if pd.isna(lower) and pd.isna(upper):
        return show(estimate)
    ends = ("no limit" if pd.isna(end) else show(end) for end in (lower, upper))
    return f"{show(estimate)} ({' to '.join(ends)})"


def ages(low: float, high: float) -> str:
    """From one birthday up to another: ``6 months to under 2 years``."""
    if high <= 1:
        return f"{12 * low:.3g} to under {12 * high:.3g} months"
    start = f"{12 * low:.3g} months" if 0 < low < 1 else f"{low:g}"
    if math.isinf(high):
        return f"{start}{' years' * (not 0 < low < 1)} and over"
    return f"{start} to under {high:g} years"


def day(date: float) -> datetime.date:
    """The day in which a decimal year falls."""
    start, end = (datetime.date(int(date) + years, 1, 1) for years in (0, 1))
    return start + (end - start) * (date % 1)


def month(date: float) -> str:
    """``March 2019``, from a decimal year."""
    names = "January February March April May June July August September October November December"
    return f"{names.split()[day(date).month - 1]} {int(date)}"
