"""Dates in figures or with English, French, Spanish or Portuguese month names."""

import datetime
import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice

from analysis.inputs.names import fold

_MONTHS = (
    "jan(?:uary|v|vier|eiro)?|ene(?:ro)?",
    "feb(?:ruary|rero)?|fev(?:r|rier|ereiro)?",
    "mar(?:ch|s|zo|co)?",
    "apr(?:il)?|avr(?:il)?|abr(?:il)?",
    "mayo?|maio?",
    "jun(?:e|io|ho)?|juin",
    "jul(?:y|io|ho)?|juil(?:l|let)?",
    "aug(?:ust)?|aout?|ago(?:sto)?",
    "sep(?:t|tember|tembre|tiembre)?|set(?:embro|iembre)?",
    "oct(?:ober|obre|ubre)?|out(?:ubro)?",
    "nov(?:ember|embre|iembre|embro)?",
    "dec(?:ember|embre)?|dic(?:iembre)?|dez(?:embro)?",
)
_MONTH = re.compile("(?<![a-z])(?:" + "|".join(f"({name})" for name in _MONTHS) + ")(?![a-z])")
_TIME = re.compile(r"[ t,]+\d{1,2}:\d\d.*")
_YEAR_FIRST = re.compile(r"(\d{4})([-/.]?)(\d\d|(?<=\D)\d)\2(\d\d|(?<=\D)\d)")
_YEAR_LAST = re.compile(r"(\d{1,2})[-/. ](\d{1,2})[-/. ](\d{4})")
_WEEK = re.compile(r"((?:19|20)\d\d)[-_/ ]?(?:w|s|se)?[- ]?(\d\d?)")
MOST_DATES = 20_000  # distinct ones, that are read only for a note or a warning
LONG_SAMPLING_DAYS = 550  # a year and a half: one season may well straddle New Year
# A date that has lost its format is a count of days, from a day that depends on the program.
SPREADSHEET_ORIGIN = datetime.date(1899, 12, 30)
OTHER_ORIGINS = {"Stata or SAS": datetime.date(1960, 1, 1), "R": datetime.date(1970, 1, 1)}


@lru_cache(maxsize=2**16)  # a century of days
def _without_time(text: str) -> str:
    return _TIME.sub("", fold(text))


def looks_like_date(text: str) -> bool:
    """Whether a spreadsheet may have made this of an age group: 1-4 becomes 04-Jan or 1/4/2024."""
    text = _without_time(text)
    in_figures = re.fullmatch(r"\d+([-/.])\d+\1\d+|\d+/\d+|[34]\d{4}", text)
    return bool(in_figures or (_MONTH.search(text) and re.search(r"\d", text)))


def day_orders(texts: Iterable[str]) -> set[bool]:
    """The answers to "is the day first?" that these dates prove: 25/03/2020 proves True."""
    orders = set()
    for text in texts:
        if parts := _YEAR_LAST.fullmatch(_without_time(text)):
            first, second = int(parts[1]), int(parts[2])
            if min(first, second) <= 12 < max(first, second):
                orders.add(first > 12)
    return orders


def half_converted(texts: Iterable[str]) -> bool:
    """Whether a spreadsheet converted just the dates that it could read in the wrong order."""
    converted, left = 0, 0
    for text in map(_without_time, texts):
        if parts := _YEAR_LAST.fullmatch(text):
            if max(int(parts[1]), int(parts[2])) <= 12:
                return False
            left += 1
        elif date := parse_date(text, True):
            if date.day > 12:
                return False
            converted += 1
    return converted >= 3 and left >= 3


def is_day_count(text: str) -> bool:
    """Whether the text can be a date that has lost its format, such as 45092."""
    return bool(re.fullmatch(r"[1-6]\d{4}([.,]\d+)?", text))


def end_of_week(text: str) -> datetime.date | None:
    """The Sunday that ends an ISO week written with its year: 2021-W05, 2021W5 or 202105."""
    parts = _WEEK.fullmatch(fold(text))
    try:
        return datetime.date.fromisocalendar(int(parts[1]), int(parts[2]), 7) if parts else None
    except ValueError:
        return None


def likely_dates(texts: Iterable[str]) -> list[datetime.date | None]:
    """Dates for a note or a warning. Where none shows the order of day and month, the order that
    puts them closest together is taken."""
    every = list(texts)
    readings = [
        [parse_date(text, first) or parse_date(text, not first) for text in every]
        for first in day_orders(every) or (True, False)
    ]

    def span(dates: list[datetime.date | None]) -> int:
        days = [each.toordinal() for each in dates if each]
        return max(days, default=0) - min(days, default=0)

    return min(readings, key=span)


def sampled_over_years(texts: Iterable[str]) -> tuple[int, int] | None:
    """The first and last year of dates that are too far apart to be one survey's."""
    known = sorted(filter(None, likely_dates(islice(texts, MOST_DATES))))
    if known and (known[-1] - known[0]).days > LONG_SAMPLING_DAYS:
        return known[0].year, known[-1].year
    return None


def year_of_period(text: str) -> int | None:
    """The year of a period such as 2019, 201901, 2019Q1, 2019-W05 or "January 2019"."""
    text = fold(text)
    found = re.fullmatch(r"((?:19|20)\d\d)(?:[0-5]\d|[.,]0|[-/](?:19|20)\d\d)?", text)
    if not found and not re.fullmatch(r"[\d.,]+", text) and not parse_date(text, True):
        found = re.fullmatch(r"\D{0,24}(?:\d\d?\D{1,16})?((?:19|20)\d\d)(?:\D{1,8}\d{0,2})?", text)
    return int(found[1]) if found else None


def parse_date(text: str, day_first: bool) -> datetime.date | None:
    """The date, or None. A two-digit year is not read, since its century would be a guess."""
    text = _without_time(text)
    if is_day_count(text):
        return SPREADSHEET_ORIGIN + datetime.timedelta(int(text[:5]))
    if parts := _YEAR_FIRST.fullmatch(text):
        year, month, day = map(int, parts.group(1, 3, 4))
    elif parts := _YEAR_LAST.fullmatch(text):
        day, month, year = map(int, parts.groups())
        if not day_first:
            day, month = month, day
    elif (named := _MONTH.search(text)) and len(figures := re.findall(r"\d{1,4}", text)) == 2:
        day, year = sorted(map(int, figures))
        month = named.lastindex or 0
    else:
        return None
    try:
        return datetime.date(year, month, day) if year >= 1800 else None
    except ValueError:
        return None
