"""Which spellings in a column name the same group."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import combinations

import numpy as np

from analysis.inputs.names import accented_key, group_key
from analysis.inputs.table import Table


def value_key(text: str) -> str:
    """Equal for two spellings of one value: 2004 and 2004.0, or Kasaï and KASAI."""
    whole = re.fullmatch(r"0*(-?\d+)(?:[.,]0+)?", text.strip())
    return whole[1] if whole else group_key(text)


def best_spelling(spellings: Iterable[str]) -> str:
    """Prefer mixed case, then accents, then hyphens. The order of the rows plays no part."""
    return max(
        sorted(spellings),
        key=lambda name: (not (name.isupper() or name.islower()), not name.isascii(), "-" in name),
    )


def _lacks_accents_of(plainer: str, fuller: str) -> bool:
    """Whether one name is the other with some of its accents left off."""
    letters = iter(unicodedata.normalize("NFD", fuller))
    return plainer.isascii() or all(x in letters for x in unicodedata.normalize("NFD", plainer))


def accents_conflict(one: str, other: str) -> bool:
    """Whether each of two accented keys has an accent that the other lacks."""
    return not (_lacks_accents_of(one, other) or _lacks_accents_of(other, one))


def name_finder(known: Iterable[str]) -> Callable[[str], str | None]:
    """A function from any spelling to the known name that it means, or to None.

    Accents count only between known names that differ in nothing else.
    """
    alike = defaultdict(list)
    for name in known:
        alike[value_key(name)].append(name)

    def find(spelling: str) -> str | None:
        names = alike.get(value_key(spelling), [])
        if len(names) > 1:
            names = [name for name in names if accented_key(name) == accented_key(spelling)]
        return names[0] if names else None

    return find


def _are_two_places(table: Table, column: int, names: dict[str, list[int]]) -> bool:
    """Whether names that differ only in their accents each have their own series of ages.

    ``names`` gives the codes of each. In a list of people, where ages repeat anyway, the accents
    must also conflict, since typists often leave them off.
    """
    codes, ages = table.cells(column).codes, table.cells(table.anchor).codes
    series = {name: set(ages[np.isin(codes, own)].tolist()) for name, own in names.items()}
    for one, other in combinations(names, 2):
        shared = len(series[one] & series[other])
        repeated = shared >= max(2, min(len(series[one]), len(series[other])) / 2)
        conflict = accents_conflict(one, other)
        if (repeated and table.counted) or (conflict and (shared or not table.counted)):
            return True
    return False


def spelling_keys(table: Table, column: str | int) -> list[str]:
    """A key for each of a column's distinct texts, equal for those that name one group."""
    labels = table.cells(column).labels
    keys = [value_key(label) for label in labels]
    accented = {key for key, label in zip(keys, labels, strict=True) if not label.isascii()}
    variants: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for code, key in enumerate(keys):
        if key in accented:
            variants[key][accented_key(labels[code])].append(code)
    for names in variants.values():
        if len(names) > 1 and _are_two_places(table, table.index(column), names):
            for name, codes in names.items():
                for code in codes:
                    keys[code] = name
    return keys
