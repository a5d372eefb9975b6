"""The boundaries that the maps of the provinces draw."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from analysis.inputs.boundaries import Boundaries, read_boundaries


def read_maps(
    folder: Path, provinces: Iterable[str], names_on_map: Mapping[str, str]
) -> tuple[Boundaries | None, Boundaries | None]:
    """The provinces of 1997-2015 and those of today, if they were downloaded to ``folder``."""
    if not (folder / "cod.json").exists():
        return None, None
    ours = {names_on_map.get(province, province): province for province in provinces}
    former = read_boundaries(folder / "cod.json", ours)
    if former.unmatched_groups:
        raise ValueError(f"Add {', '.join(former.unmatched_groups)} to drc.names_on_map")
    areas = former.areas.assign(group=former.areas["group"].map(ours))
    current = read_boundaries(folder / "geoBoundaries-COD-ADM1_simplified.geojson", ["Kinshasa"])
    return replace(former, areas=areas), current
