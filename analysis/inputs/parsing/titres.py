"""Antibody titres and concentrations as written, and the cut-offs that make results of them."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from analysis.antigens import ANTIGENS
from analysis.errors import InputError
from analysis.inputs.parsing.numbers import number, plain_number
from analysis.inputs.parsing.results import Outcome

EVERY = "all"  # the key of a cut-off that names no antigen
_SIGNS = {"≤": "<=", "=<": "<=", "≥": ">=", "=>": ">="}
_WRITTEN = re.compile(r"(<=|>=|=<|=>|[<>≤≥])?\s*(1\s*[:/]\s*)?(.*)", re.DOTALL)
_ONE_NUMBER = re.compile(r"0,\d+|(\d+),\1|\d,\d{3}")  # 0,5 and 1,1 and 1,500 are no ranges

Cutoff = tuple[float, float]  # negative below the first, positive from the second


class Titre(NamedTuple):
    value: float  # NaN where the text is no titre
    sign: str  # "<", "<=", ">" or ">=" where the true value lies beyond the assay's range


def parse_titre(text: str, decimal_mark: str | None) -> Titre:
    """A number, a bound such as <8, or a dilution such as 1:32, which is a titre of 32."""
    written = _WRITTEN.fullmatch(text)
    assert written  # every part is optional
    sign, dilution, figures = written.groups("")
    return Titre(number(figures, " " if dilution else decimal_mark), _SIGNS.get(sign, sign))


def classify(titre: Titre, cutoff: Cutoff) -> Outcome:
    """The result, or ``UNKNOWN`` where a bound allows more than one."""
    (value, sign), (low, high) = titre, cutoff
    if (value < low and not sign.startswith(">")) or (value == low and sign == "<"):
        return Outcome.NEGATIVE
    if value >= high and not sign.startswith("<"):
        return Outcome.POSITIVE
    return Outcome.UNKNOWN if sign or math.isnan(value) else Outcome.EQUIVOCAL


def describe(cutoff: Cutoff) -> str:
    low, high = cutoff
    between = f", equivocal from {low:g} up to that" * (low < high)
    return f"positive at {high:g} or more{between}, and negative below {low:g}"


def _limit(item: object) -> float:
    text = str(item).strip()
    titre = parse_titre(text, ".")
    return plain_number(text) if titre.sign or math.isnan(titre.value) else titre.value


def _cutoff(given: object) -> Cutoff:
    items = given.split(",") if isinstance(given, str) else given
    limits = list(map(_limit, items if isinstance(items, Iterable) else [items]))
    doubtful = isinstance(given, str) and _ONE_NUMBER.fullmatch(given.strip())
    if len(limits) not in (1, 2) or not limits[0] <= limits[-1] or doubtful:
        raise InputError(
            f"--cutoff is {given!r}. Give one number, as in 200 or 1.1, or the lower and upper "
            "ends of the equivocal range, as in 150,200. Use a decimal point, and no separator of "
            "thousands."
        )
    return limits[0], limits[-1]


def parse_cutoffs(given: object) -> dict[str, Cutoff]:
    """``--cutoff`` by antigen, from one cut-off or a dict of them."""
    if given is None:
        return {}
    named = given if isinstance(given, Mapping) else {EVERY: given}
    cutoffs = {str(name).lower(): _cutoff(limits) for name, limits in named.items()}
    if unknown := sorted(cutoffs.keys() - {EVERY, *ANTIGENS}):
        raise InputError(
            f"--cutoff names {unknown[0]!r}. Give the number alone, or in a table of three "
            f"antigens name one of {', '.join(ANTIGENS)}."
        )
    return cutoffs
