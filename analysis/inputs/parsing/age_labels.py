"""The text of an age or age group: 7, <1, 1-4, 15+, 9-11 months, [5, 10)."""

import math
import re
from enum import IntEnum
from typing import NamedTuple

from analysis.inputs.names import fold
from analysis.inputs.parsing.numbers import plain_number
from analysis.inputs.parsing.units import ANY_UNIT, UNIT_WORDS, unit_of


class Form(IntEnum):
    SINGLE = 0  # 7
    RANGE = 1  # 1-4: whether 4 is included depends on the other groups
    BOUNDS = 2  # <1, [1, 5), 1-<5: the upper end is excluded
    THROUGH = 3  # <=4, [1, 4]: the upper end is included
    FROM = 4  # 15+
    ABOVE = 5  # >15
    RIGHT_CLOSED = 6  # (0, 5], as R and pandas cut ages


class AgeLabel(NamedTuple):
    """Each end has its own unit, as units a year; NaN where the text names none."""

    form: int
    low: float
    high: float
    low_unit: float = math.nan
    high_unit: float = math.nan


def _end(name: str, marks: str = ".,") -> str:
    return rf"(?P<{name}>\d+(?:[{marks}]\d+)?|\.\d+) ?(?P<{name}_unit>{ANY_UNIT})?\.?"


_LOW, _HIGH = _end("low"), _end("high")
_UNIT = rf"(?: ?(?P<high_unit>{ANY_UNIT}))?"
_PAIR = f"{_end('low', '.')} ?[,;-] ?{_end('high', '.')}"
_MORE = r"\+|plus|(?:and|or|&) (?:over|above|older|more|up)|(?:et|ou|[yoe]) (?:plus|mas|mais|\+)"
_UNDER = "<|under|less than|below|moins d[e']|menor(?:es)?(?: de| que)?|menos de"
_OVER = ">|over|above|more than|plus de|ma[iy]or(?:es)? (?:de|que)|mai?s de"
_PATTERNS = [
    (form, re.compile(pattern))
    for form, pattern in (
        (Form.SINGLE, _LOW),
        (Form.RANGE, rf"(?:de |from )?{_LOW} ?(?:-+|to|a|_|\.\.) ?{_HIGH}"),
        (Form.BOUNDS, rf"(?:>= ?)?{_LOW} ?(?:-|to|a)? ?(?:<|under|moins de) ?{_HIGH}"),
        (Form.BOUNDS, rf"(?:{_UNDER}) ?{_HIGH}"),
        (Form.FROM, rf"\[{_LOW} ?[,;] ?\+?inf[)\[\]]"),
        (Form.ABOVE, rf"\({_LOW} ?[,;] ?\+?inf[)\]]"),
        (Form.BOUNDS, rf"\[{_PAIR}[)\[]"),
        (Form.THROUGH, rf"\[{_PAIR}\]"),
        (Form.RIGHT_CLOSED, rf"[(\]]{_PAIR}\]"),
        (Form.THROUGH, rf"(?:<=|up to|hasta|ate) ?{_HIGH}"),
        (Form.THROUGH, rf"{_HIGH} (?:and under|or less|or younger|et moins|ou moins|ou? menos)"),
        (Form.FROM, rf"{_LOW} ?(?:{_MORE}){_UNIT}"),
        (Form.FROM, rf">= ?{_LOW}"),
        (Form.ABOVE, rf"(?:{_OVER}) ?{_LOW}"),
    )
]
_YEARS_AND_MONTHS = re.compile(
    rf"(\d+) ?(?:{UNIT_WORDS['years']}),? ?(?:and |et |y |e )?(\d+) ?(?:{UNIT_WORDS['months']})"
)
_SIGNS = str.maketrans({"≤": "<=", "≥": ">=", "’": "'", **dict.fromkeys("‐‑‒–—−", "-")})


def parse_age(text: str) -> AgeLabel | None:
    text = re.sub(r"^aged? |\(s\)| old$", "", fold(text).translate(_SIGNS))
    if (both := _YEARS_AND_MONTHS.fullmatch(text)) and int(both[2]) < 12:
        months = 12 * float(both[1]) + float(both[2])
        return AgeLabel(Form.SINGLE, months, months, 12, 12)
    for form, pattern in _PATTERNS:
        if found := pattern.fullmatch(text):
            parts = {name: part for name, part in found.groupdict().items() if part}
            low = plain_number(parts.get("low", "0"))
            high = low if form is Form.SINGLE else plain_number(parts.get("high", ""))
            # In "9-11 months", the one unit serves both ends.
            low_unit = parts.get("low_unit", parts.get("high_unit", ""))
            high_unit = parts.get("high_unit", low_unit)
            return AgeLabel(form, low, high, unit_of(low_unit), unit_of(high_unit))
    return None
