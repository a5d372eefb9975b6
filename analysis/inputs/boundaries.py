"""Match the areas of a map to the groups of a survey."""

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from analysis.errors import InputError
from analysis.inputs.layout.spellings import name_finder
from analysis.inputs.map_files import read_map
from analysis.inputs.names import fold
from analysis.inputs.problems import listing

MOST_LISTED = 30
OPENSTREETMAP = "© OpenStreetMap contributors (ODbL)"


@dataclass(frozen=True, eq=False)
class Boundaries:
    """Areas to draw, and an account of how they were matched."""

    areas: Any  # GeoDataFrame: name, group (missing where no group matches), geometry
    name: str  # the file's name without its folder
    sha256: str
    column: str  # the one that holds the names
    credit: str  # to print on the map; empty where the file does not show its source
    unmatched_groups: tuple[str, ...]
    unmatched_areas: tuple[str, ...]

    @property
    def notes(self) -> tuple[str, ...]:
        notes = [f"{self.name}: areas are named by the column {self.column}."]
        if self.unmatched_areas:
            notes.append(f"Areas with no data, in grey: {_listed(self.unmatched_areas)}.")
        return tuple(notes)

    @property
    def warnings(self) -> tuple[str, ...]:
        found = []
        if self.unmatched_groups:
            names = [self._with_hint(group) for group in self.unmatched_groups]
            found.append(
                f"Not on the map, because no area in {self.name} has the name: "
                f"{', '.join(names)}. Spell each the same way in both files."
            )
        shapes = self.areas["group"].value_counts()
        if shared := sorted(shapes.index[shapes > 1]):
            found.append(
                f"Several shapes in {self.name} have the same name, and so the same colour: "
                f"{_listed(shared)}. Check that they are parts of one place."
            )
        return tuple(found)

    def _with_hint(self, group: str) -> str:
        if len(self.unmatched_groups) > MOST_LISTED:
            return group
        areas = {fold(area): area for area in self.unmatched_areas}
        near = difflib.get_close_matches(fold(group), areas, n=1, cutoff=0.7)
        return f"{group} (is it {areas[near[0]]}?)" if near else group


def _listed(names: Sequence[str]) -> str:
    return listing(names, MOST_LISTED)


def _names(column: pd.Series) -> pd.Series:
    """Cells as text. A code such as 12 is often stored as 12.0."""
    cells = column.astype(object).where(column.notna(), "")
    return cells.map(lambda x: str(int(x) if isinstance(x, float) and x.is_integer() else x))


def _conflict(first: pd.Series, second: pd.Series) -> bool:
    """Whether two matchings contradict each other, and do not merely miss different groups."""
    in_both = set(first.dropna()) & set(second.dropna())
    compared = first.isin(in_both) | second.isin(in_both) | (first.notna() & second.notna())
    return bool((first != second)[compared].any())


def _best_match(
    file: str, layers: list[Any], groups: list[str], wanted: str | None
) -> tuple[Any, str, pd.Series]:
    """The layer and column that name the most groups, and the group of each of its shapes."""
    columns = [(layer, name) for layer in layers for name in layer if name != layer.geometry.name]
    if not columns:
        raise InputError(f"{file} has no names for its areas. A .shp file needs its .dbf file.")
    offered = [(layer, name) for layer, name in columns if not wanted or fold(name) == fold(wanted)]
    if not offered:
        known = _listed(list(dict.fromkeys(name for _, name in columns)))
        raise InputError(f"--boundaries-column {wanted}: the columns of {file} are {known}.")
    find = name_finder(groups)
    matches = [(layer, name, _names(layer[name]).map(find)) for layer, name in offered]
    # Districts also carry their province's name, so of two equal layers take the coarser.
    layer, name, best = max(matches, key=lambda match: (match[2].nunique(), -len(match[0])))
    if not best.nunique():
        examples = [f"{name} ({_names(layer[name]).iloc[0][:40]})" for layer, name in offered]
        raise InputError(
            f"No area in {file} is named like a group ({_listed(groups)}). Its "
            f"columns, each with an example: {_listed(examples)}. Use --by with the same names."
        )
    rivals = [
        other
        for same, other, found in matches
        if same is layer and found.nunique() == best.nunique() and _conflict(found, best)
    ]
    if rivals:
        raise InputError(
            f"{file}: the columns {_listed([name, *rivals])} match the groups equally well, but "
            "put them in different places. Choose one with --boundaries-column."
        )
    return layer, name, best


def _credit(columns: Iterable[str]) -> str:
    """The credit that a source asks for, where the column names identify that source."""
    names = {name.lower() for name in columns}
    if {"shapename", "shapegroup"} <= names:
        return f"Boundaries: geoBoundaries, whose sources include {OPENSTREETMAP}"
    return f"Boundaries: {OPENSTREETMAP}" if names & {"osm_id", "@id"} else ""


def read_boundaries(
    source: str | Path, groups: Iterable[str], name_column: str | None = None
) -> Boundaries:
    """Read a map, whose names match ``groups`` whatever their accents, case and hyphens.

    Without ``name_column``, the column that names the most groups is used.
    """
    path, groups = Path(source), list(groups)
    layers, sha256 = read_map(path)
    layer, column, matched = _best_match(path.name, layers, groups, name_column)
    names = _names(layer[column])
    areas = layer.geometry.to_frame("geometry").assign(name=names, group=matched)
    return Boundaries(
        areas=areas.reset_index(drop=True),
        name=path.name,
        sha256=sha256,
        column=column,
        credit=_credit(layer.columns),
        unmatched_groups=tuple(sorted(set(groups) - set(matched))),
        unmatched_areas=tuple(sorted(set(names[matched.isna()]) - {""})),
    )
